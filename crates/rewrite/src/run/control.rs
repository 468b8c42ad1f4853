//! The control flow of sequences.

use alloc::vec::Vec;

use omnigraph_graph::{Graph, Item};

use super::calls::{Callee, RuleState};
use super::{Frame, Halt, Limit, Loop, Machine, Stop};
use crate::ir::{Call, Combine, Confinement, Instruction, Mode, Program, Sequence};
use crate::scope::Bound;

const MAX_CALL_DEPTH: usize = 1_000_000;

impl Machine {
    pub(super) fn execute(
        &mut self,
        graph: &mut Graph,
        program: &Program,
        rules: &mut [Option<RuleState>],
        main: &Sequence,
    ) -> Halt {
        loop {
            let sequence = self.frame.sequence.map_or(main, |index| &program.sequences[index]);
            if let Err(halt) = self.execute_frame(graph, program, rules, sequence) {
                return halt;
            }
        }
    }

    /// Runs the current frame until another takes its place.
    fn execute_frame(
        &mut self,
        graph: &mut Graph,
        program: &Program,
        rules: &mut [Option<RuleState>],
        sequence: &Sequence,
    ) -> Result<(), Halt> {
        while let Some(instruction) = sequence.code.get(self.frame.next) {
            if self.meter.spent >= self.slice_end {
                return Err(Halt::Paused);
            }
            self.frame.next += 1;
            if let Err(halt) = self.step(graph, program, rules, sequence, instruction) {
                // A paused call is taken up again from its own instruction.
                self.frame.next -= 1;
                return Err(halt);
            }
            self.meter.spent += 1;
            if let Instruction::Enter(_) = instruction {
                return Ok(());
            }
        }
        self.frame = self.callers.pop().ok_or_else(|| Halt::Stopped(Stop::Finished.into()))?;
        Ok(())
    }

    #[inline(always)]
    fn step(
        &mut self,
        graph: &mut Graph,
        program: &Program,
        rules: &mut [Option<RuleState>],
        sequence: &Sequence,
        instruction: &Instruction,
    ) -> Result<(), Halt> {
        match *instruction {
            Instruction::Constant(result) => self.result = result,
            Instruction::Apply(mode, ref call) => {
                let callee = Callee::new(graph, program, rules, call);
                self.result = match mode {
                    Mode::Once | Mode::Test => self.apply(graph, sequence, mode, callee)?,
                    Mode::All | Mode::Random => self.apply_among_all(graph, sequence, mode, callee)?,
                };
            }
            Instruction::Enter(ref call) => self.enter(graph, program, sequence, call)?,
            Instruction::Not => self.result = !self.result,
            Instruction::Jump(target) => self.frame.next = target,
            Instruction::JumpIf(result, target) if result == self.result => self.frame.next = target,
            Instruction::JumpIf(..) => {}
            Instruction::Save => self.saved.push(self.result),
            Instruction::Combine(how) => {
                let left = self.saved.pop() == Some(true);
                self.result = match how {
                    Combine::Left => left,
                    Combine::Or => left | self.result,
                    Combine::Xor => left ^ self.result,
                    Combine::And => left & self.result,
                };
            }
            Instruction::Loop => self.loops.push(Loop { successes: 0, rewrites_before_iteration: self.rewrites }),
            Instruction::Repeat { body, min, max } => self.repeat(body, min, max)?,
            Instruction::Begin => self.savepoints.push(graph.begin()),
            Instruction::End => self.end_transaction(graph),
            Instruction::Choose(ref call) => {
                self.open_choice(graph, sequence, Callee::new(graph, program, rules, call))?
            }
            Instruction::TryNext { exit } => {
                if let Instruction::Choose(call) = &sequence.code[self.frame.next - 2]
                    && !self.try_next(graph, Callee::new(graph, program, rules, call))?
                {
                    (self.result, self.frame.next) = (false, exit);
                }
            }
            Instruction::Retry { next } => {
                self.end_transaction(graph);
                if self.result {
                    self.choices.pop();
                } else {
                    self.frame.next = next;
                }
            }
            Instruction::Confine { ref to, exit } => match self.bound(graph, sequence, to) {
                Some(bound) => self.scope.bounds.push(bound),
                None => (self.result, self.frame.next) = (false, exit),
            },
            Instruction::Release => drop(self.scope.bounds.pop()),
        }
        Ok(())
    }

    #[inline(always)]
    fn repeat(&mut self, body: usize, min: u64, max: u64) -> Result<(), Halt> {
        let Some(current) = self.loops.last_mut() else { return Ok(()) };
        current.successes += u64::from(self.result);
        if !self.result || current.successes >= max {
            self.result = current.successes >= min;
            self.loops.pop();
            return Ok(());
        }
        self.frame.next = body;
        let was_idle = core::mem::replace(&mut current.rewrites_before_iteration, self.rewrites) == self.rewrites;
        if was_idle { self.count_idle_step() } else { Ok(()) }
    }

    pub(super) fn count_idle_step(&mut self) -> Result<(), Halt> {
        self.idle_steps += 1;
        if self.idle_steps > self.options.max_steps { Err(Limit::Steps(self.options.max_steps).into()) } else { Ok(()) }
    }

    #[inline(never)]
    fn enter(&mut self, graph: &Graph, program: &Program, sequence: &Sequence, call: &Call) -> Result<(), Halt> {
        let callee = &program.sequences[call.callee];
        if !self.pass_arguments(graph, sequence, call, &callee.name, &callee.variables)? {
            self.result = false;
            return Ok(());
        }
        if self.callers.len() >= MAX_CALL_DEPTH {
            return Err(Limit::CallDepth(MAX_CALL_DEPTH).into());
        }
        // Recursion can loop too. The margin keeps sequences that merely call each other within a small budget.
        self.calls_since_rewrite += 1;
        if self.calls_since_rewrite > self.options.max_steps.saturating_add(MAX_CALL_DEPTH as u64) {
            return Err(Limit::Steps(self.options.max_steps).into());
        }
        let mut variables: Vec<_> = self.passed.drain(..).map(Some).collect();
        variables.resize(callee.variables.len(), None);
        let caller = core::mem::replace(&mut self.frame, Frame { sequence: Some(call.callee), next: 0, variables });
        self.callers.push(caller);
        Ok(())
    }

    fn end_transaction(&mut self, graph: &mut Graph) {
        match self.savepoints.pop() {
            Some(savepoint) if self.result => graph.commit(savepoint),
            Some(savepoint) => graph.roll_back(savepoint),
            None => {}
        }
    }

    #[inline(never)]
    fn bound(&self, graph: &Graph, sequence: &Sequence, to: &Confinement) -> Option<Bound> {
        match to {
            Confinement::Level(level) => Some(Bound::Level(*level)),
            Confinement::Part(part) => Some(Bound::Part(*part)),
            Confinement::Graph(slot, name) => {
                let Item::Element(owner) = self.item_in(graph, sequence, *slot)? else { return None };
                let mut graphs = graph.graphs(owner).iter().copied();
                let nested = graphs.find(|&nested| name.is_none() || graph.graph_name(nested) == name.as_deref())?;
                Some(Bound::Graph(graph.handle(nested)))
            }
        }
    }
}
