//! Calls of rules: passing arguments, searching within the budgets, and rewriting.

use alloc::{boxed::Box, string::ToString};

use omnigraph_graph::{Graph, Item};

use super::{Argument, Halt, Limit, Machine, Stop};
use crate::Fault;
use crate::apply::Applier;
use crate::eval::{Bindings, Env};
use crate::ir::{Call, Mode, Program, Rule, Sequence, Slot, Variable};
use crate::matcher::{Context, Extent, Finder, Found, Progress, Suspended, search_budget};

/// In a graph up to this size, each level of `<<r ;; s>>` tries its matches from the first, as a reader expects.
const SMALL: usize = 1024;

/// What a run keeps for each rule that it has called.
#[derive(Debug)]
pub(super) struct RuleState {
    finder: Finder,
    pub applier: Applier,
}

/// One call of a rule.
pub(super) struct Callee<'a> {
    rule: &'a Rule,
    call: &'a Call,
    state: &'a mut RuleState,
}

impl<'a> Callee<'a> {
    #[inline(always)]
    pub fn new(graph: &Graph, program: &'a Program, states: &'a mut [Option<RuleState>], call: &'a Call) -> Self {
        #[cold]
        fn first(graph: &Graph, rule: &Rule) -> RuleState {
            RuleState { finder: Finder::new(graph, rule), applier: Applier::new(graph, rule) }
        }
        let rule = &program.rules[call.callee];
        Self { rule, call, state: states[call.callee].get_or_insert_with(|| first(graph, rule)) }
    }
}

/// How far a call has got.
#[derive(Debug, Default)]
pub(super) struct Pending {
    /// The reading of the meter at which the search has used up its budget.
    deadline: u64,
    found: Found,
    matches: u64,
    /// Whether the search is over, and `[r]` is rewriting what it found.
    is_rewriting: bool,
}

/// An open `<<r ;; s>>`. Undoing restores the graph exactly, so its search goes on from the match that was tried.
#[derive(Debug)]
pub(super) enum Choice {
    /// An argument is missing.
    Void,
    /// The rule's finder is looking for the next match, until this deadline.
    Searching(u64),
    Tried(Box<Suspended>),
}

impl Machine {
    /// `r` and `?r`.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        graph: &mut Graph,
        sequence: &Sequence,
        mode: Mode,
        mut callee: Callee,
    ) -> Result<bool, Halt> {
        let deadline = match self.pending.take() {
            Some(pending) => pending.deadline,
            None => match self.begin(graph, sequence, &mut callee, Extent::First)? {
                Some(deadline) => deadline,
                None => return Ok(false),
            },
        };
        match self.next_match(graph, &mut callee, deadline) {
            Ok(true) => {}
            Err(Halt::Paused) => return Err(self.pause(Pending { deadline, ..Pending::default() })),
            other => return other,
        }
        callee.state.finder.leave_bookmarks(graph, &mut self.marks_in_use);
        if mode == Mode::Once || callee.rule.is_test {
            self.rewrite(graph, &mut callee)?;
        }
        Ok(true)
    }

    /// `[r]` and `$[r]`.
    #[inline(never)]
    pub(super) fn apply_among_all(
        &mut self,
        graph: &mut Graph,
        sequence: &Sequence,
        mode: Mode,
        mut callee: Callee,
    ) -> Result<bool, Halt> {
        let (mut pending, rule) = (self.collect(graph, sequence, &mut callee, mode)?, callee.rule);
        loop {
            let (cx, budget) = (Context { graph, scope: &self.scope, rule }, self.search_budget(graph));
            let loaded = pending.found.load_next(cx, &mut callee.state.finder, budget, &mut self.meter.spent);
            if !loaded.map_err(|_| Limit::SearchWork(rule.name.clone()))? {
                return Ok(pending.matches > 0);
            }
            self.rewrite(graph, &mut callee)?;
            if self.meter.spent >= self.slice_end {
                return Err(self.pause(Pending { is_rewriting: true, ..pending }));
            }
        }
    }

    #[inline(never)]
    pub(super) fn open_choice(&mut self, graph: &Graph, sequence: &Sequence, mut callee: Callee) -> Result<(), Halt> {
        let deadline = self.begin(graph, sequence, &mut callee, Extent::All)?;
        self.choices.push(deadline.map_or(Choice::Void, Choice::Searching));
        Ok(())
    }

    /// Opens a transaction and rewrites the innermost choice's next match in it. Without one, the choice is closed.
    #[inline(never)]
    pub(super) fn try_next(&mut self, graph: &mut Graph, mut callee: Callee) -> Result<bool, Halt> {
        let deadline = match self.choices.pop() {
            Some(Choice::Searching(deadline)) => deadline,
            Some(Choice::Tried(suspended)) => {
                callee.state.finder.take_up(*suspended);
                self.deadline(graph)
            }
            Some(Choice::Void) | None => return Ok(false),
        };
        if !self
            .next_match(graph, &mut callee, deadline)
            .inspect_err(|_| self.choices.push(Choice::Searching(deadline)))?
        {
            return Ok(false);
        }
        if callee.rule.is_test {
            self.count_idle_step()?;
        }
        self.savepoints.push(graph.begin());
        if graph.len() > SMALL {
            callee.state.finder.leave_bookmarks(graph, &mut self.marks_in_use);
        }
        self.choices.push(Choice::Tried(Box::new(callee.state.finder.suspend())));
        self.rewrite(graph, &mut callee).map(|()| true)
    }

    #[cold]
    fn pause(&mut self, pending: Pending) -> Halt {
        self.pending = Some(Box::new(pending));
        Halt::Paused
    }

    #[inline(always)]
    fn search_budget(&self, graph: &Graph) -> u64 {
        self.options.max_search_work.unwrap_or_else(|| search_budget(graph))
    }

    #[inline(always)]
    fn deadline(&self, graph: &Graph) -> u64 {
        self.meter.spent.saturating_add(self.search_budget(graph))
    }

    /// Finds all matches, and keeps them all or one at random.
    fn collect(
        &mut self,
        graph: &mut Graph,
        sequence: &Sequence,
        callee: &mut Callee,
        mode: Mode,
    ) -> Result<Pending, Halt> {
        let mut pending = match self.pending.take() {
            Some(pending) => *pending,
            None => match self.begin(graph, sequence, callee, Extent::All)? {
                Some(deadline) => Pending { deadline, ..Pending::default() },
                None => return Ok(Pending::default()),
            },
        };
        while !pending.is_rewriting {
            match self.next_match(graph, callee, pending.deadline) {
                Ok(true) => pending.matches += 1,
                Ok(false) => break,
                Err(Halt::Paused) => return Err(self.pause(pending)),
                Err(halt) => return Err(halt),
            }
            // Reservoir sampling: the n-th match replaces the chosen one with a chance of one in n.
            if mode == Mode::Random {
                if !self.next_random().is_multiple_of(pending.matches) {
                    continue;
                }
                pending.found = Found::default();
            }
            if !pending.found.push(graph, callee.rule, &callee.state.finder) {
                return Err(Limit::Matches(callee.rule.name.clone()).into());
            }
        }
        Ok(pending)
    }

    /// Starts a search and gives its deadline, or `None` if an argument is missing.
    #[inline(always)]
    fn begin(
        &mut self,
        graph: &Graph,
        sequence: &Sequence,
        callee: &mut Callee,
        extent: Extent,
    ) -> Result<Option<u64>, Halt> {
        let Callee { rule, call, state: RuleState { finder, .. } } = callee;
        if rule.parameters > 0 && !self.bind_parameters(graph, sequence, call, rule, &mut finder.bindings)? {
            return Ok(None);
        }
        finder.begin(graph, rule, extent);
        Ok(Some(self.deadline(graph)))
    }

    #[inline(never)]
    fn bind_parameters(
        &mut self,
        graph: &Graph,
        sequence: &Sequence,
        call: &Call,
        rule: &Rule,
        bindings: &mut Bindings,
    ) -> Result<bool, Halt> {
        let has_all = self.pass_arguments(graph, sequence, call, &rule.name, &rule.variables)?;
        for (slot, argument) in self.passed.drain(..).enumerate().filter(|_| has_all) {
            match argument {
                Argument::Item(handle) => {
                    graph.resolve(handle).into_iter().for_each(|item| bindings.set_item(slot, item))
                }
                Argument::Value(value) => bindings.values[slot] = value,
            }
        }
        Ok(has_all)
    }

    #[inline(always)]
    fn next_match(&mut self, graph: &mut Graph, callee: &mut Callee, deadline: u64) -> Result<bool, Halt> {
        let (rule, finder) = (callee.rule, &mut callee.state.finder);
        self.meter.pause_at = deadline.min(self.slice_end);
        let progress = if self.meter.is_out() {
            Progress::Paused
        } else {
            finder.resume(Context { graph, scope: &self.scope, rule }, &mut self.meter)
        };
        while let Some(index) = finder.built.pop() {
            graph.keep_index(index);
        }
        match progress {
            Progress::Matched => Ok(true),
            Progress::Exhausted => Ok(false),
            Progress::Paused if self.meter.spent >= deadline => Err(Limit::SearchWork(rule.name.clone()).into()),
            Progress::Paused => Err(Halt::Paused),
            Progress::Failed(fault) => Err(failure(&rule.name, *fault)),
        }
    }

    /// Rewrites the rule's current match, and stores what it returns.
    #[inline(always)]
    fn rewrite(&mut self, graph: &mut Graph, callee: &mut Callee) -> Result<(), Halt> {
        let Callee { rule, call, state: RuleState { finder, applier } } = callee;
        if !rule.is_test && self.rewrites >= self.options.max_steps {
            return Err(Limit::Steps(self.options.max_steps).into());
        }
        self.meter.spent += 8 + finder.extensions.len() as u64;
        applier
            .apply(graph, &self.scope, rule, finder, &mut self.passed)
            .map_err(|fault| failure(&rule.name, *fault))?;
        if !call.results.is_empty() {
            self.store_results(call);
        }
        if !rule.is_test {
            self.rewrites += 1;
            self.last_rule = call.callee;
            self.calls_since_rewrite = 0;
        }
        if graph.len() > self.max_elements { Err(Limit::Elements(self.options.max_elements).into()) } else { Ok(()) }
    }

    #[inline(never)]
    fn store_results(&mut self, call: &Call) {
        for (&slot, result) in call.results.iter().zip(self.passed.drain(..)) {
            self.frame.variables[slot] = Some(result);
        }
    }

    /// Evaluates a call's arguments into `passed`. False if one is unset, gone, or not of its parameter's type.
    pub(super) fn pass_arguments(
        &mut self,
        graph: &Graph,
        sequence: &Sequence,
        call: &Call,
        callee: &str,
        parameters: &[Variable],
    ) -> Result<bool, Halt> {
        self.read.grow_to(sequence.variables.len());
        for &slot in &call.reads {
            match (&self.frame.variables[slot], self.item_in(graph, sequence, slot)) {
                (Some(Argument::Value(value)), _) => self.read.values[slot] = value.clone(),
                (_, Some(item)) => self.read.set_item(slot, item),
                _ => return Ok(false),
            }
        }
        let env = Env { graph, scope: &self.scope, variables: &sequence.variables, bindings: &self.read };
        self.passed.clear();
        for (operand, parameter) in call.arguments.iter().zip(parameters) {
            let argument = Argument::of(&env, operand).map_err(|fault| failure(callee, fault))?;
            if let (Argument::Item(handle), Some(ty)) = (&argument, parameter.sort.ty())
                && !graph.resolve(*handle).is_some_and(|item| graph.schema().is_a(graph.type_of(item), ty))
            {
                return Ok(false);
            }
            self.passed.push(argument);
        }
        Ok(true)
    }

    /// The element or end in a variable of the current sequence, if it is still there.
    pub(super) fn item_in(&self, graph: &Graph, sequence: &Sequence, slot: Slot) -> Option<Item> {
        match self.frame.variables[slot] {
            Some(Argument::Item(handle)) => graph.resolve(handle),
            _ if sequence.globals.contains(&slot) => {
                graph.named(sequence.variables[slot].name.as_ref()?).map(Item::from)
            }
            _ => None,
        }
    }

    /// SplitMix64, whose outputs for a seed can never change: they are part of a run's result.
    fn next_random(&mut self) -> u64 {
        self.random = self.random.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.random ^ (self.random >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }
}

#[cold]
fn failure(rule: &str, fault: Fault) -> Halt {
    Halt::Stopped(Box::new(Stop::Fault { rule: rule.to_string(), fault }))
}
