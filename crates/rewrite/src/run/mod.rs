//! Runs a sequence, in slices.

mod calls;
mod control;
mod outcome;

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};

use omnigraph_graph::{Graph, Savepoint};

use crate::eval::Bindings;
use crate::ir::{Program, Sequence};
use crate::matcher::Meter;
use crate::scope::Scope;
use calls::{Choice, Pending, RuleState};
pub(crate) use outcome::Argument;
pub use outcome::{Limit, Outcome, RunOptions, Stop};

/// A sequence under way on one graph.
///
/// Between slices the graph may be read, but not changed. The result does not depend on how the run is sliced.
#[derive(Debug)]
pub struct Run {
    program: Arc<Program>,
    main: Sequence,
    machine: Machine,
    rules: Vec<Option<RuleState>>,
    outcome: Option<Outcome>,
}

impl Run {
    /// Prepares a run. The program and the sequence must have been compiled for this graph's schema.
    pub fn new(graph: &mut Graph, program: Arc<Program>, sequence: Sequence, options: RunOptions) -> Self {
        graph.clear_bookmarks();
        let machine = Machine {
            frame: Frame { sequence: None, next: 0, variables: vec![None; sequence.variables.len()] },
            random: options.seed,
            max_elements: options.max_elements.max(graph.len()),
            options,
            ..Machine::default()
        };
        Self { rules: program.rules.iter().map(|_| None).collect(), program, main: sequence, machine, outcome: None }
    }

    /// Does about `work` steps, and gives the outcome if the run has ended. A million steps take some milliseconds.
    pub fn advance(&mut self, graph: &mut Graph, work: u64) -> Option<Outcome> {
        if self.outcome.is_none() {
            self.machine.slice_end = self.machine.meter.spent.saturating_add(work.max(1));
            match self.machine.execute(graph, &self.program, &mut self.rules, &self.main) {
                Halt::Paused => return None,
                Halt::Stopped(stop) => return Some(self.end(graph, *stop)),
            }
        }
        self.outcome.clone()
    }

    /// Runs to the end.
    pub fn finish(mut self, graph: &mut Graph) -> Outcome {
        loop {
            // A wasm engine switches to its optimised code only between calls.
            if let Some(outcome) = self.advance(graph, 100_000) {
                return outcome;
            }
        }
    }

    /// Ends the run where it stands.
    pub fn cancel(mut self, graph: &mut Graph) -> Outcome {
        self.outcome.take().unwrap_or_else(|| self.end(graph, Stop::Cancelled))
    }

    /// How many times a rule has been applied so far.
    pub fn rewrites(&self) -> u64 {
        self.machine.rewrites
    }

    /// How the run ended, once it has.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref()
    }

    /// The name of the rule that was applied last.
    pub fn last_rule(&self) -> Option<&str> {
        (self.machine.rewrites > 0).then(|| &*self.program.rules[self.machine.last_rule].name)
    }

    fn end(&mut self, graph: &mut Graph, stop: Stop) -> Outcome {
        let machine = &mut self.machine;
        machine.savepoints.drain(..).rev().for_each(|savepoint| graph.commit(savepoint));
        graph.clear_bookmarks();
        let rules = self.program.rules.iter().zip(&self.rules);
        let droppers = rules.filter(|(_, state)| state.as_ref().is_some_and(|state| state.applier.has_dropped_ends));
        let outcome = Outcome {
            success: stop == Stop::Finished && machine.result,
            rewrites: machine.rewrites,
            stop,
            dropped_ends: droppers.map(|(rule, _)| rule.name.clone()).collect(),
        };
        self.outcome.insert(outcome).clone()
    }
}

/// Why the machine returns.
enum Halt {
    Paused,
    Stopped(Box<Stop>),
}

impl From<Limit> for Halt {
    #[cold]
    fn from(limit: Limit) -> Self {
        Self::Stopped(Box::new(Stop::Budget(limit)))
    }
}

/// All the state of a run, on the heap, so that it can pause anywhere and never recurses.
#[derive(Debug, Default)]
struct Machine {
    options: RunOptions,
    /// A graph that starts out over the limit may still be rewritten, but not grow.
    max_elements: usize,
    result: bool,
    frame: Frame,
    callers: Vec<Frame>,
    saved: Vec<bool>,
    loops: Vec<Loop>,
    savepoints: Vec<Savepoint>,
    choices: Vec<Choice>,
    scope: Scope,
    /// The call under way, if the run paused in it.
    pending: Option<Box<Pending>>,
    /// The variables that the arguments of a call read.
    read: Bindings,
    /// The arguments of a call, then its results.
    passed: Vec<Argument>,
    meter: Meter,
    slice_end: u64,
    rewrites: u64,
    last_rule: usize,
    idle_steps: u64,
    calls_since_rewrite: u64,
    marks_in_use: u32,
    random: u64,
}

/// One call of a sequence.
#[derive(Debug, Default)]
struct Frame {
    /// `None` for the sequence that the run started with.
    sequence: Option<usize>,
    next: usize,
    variables: Vec<Option<Argument>>,
}

#[derive(Debug)]
struct Loop {
    successes: u64,
    rewrites_before_iteration: u64,
}
