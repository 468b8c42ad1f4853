//! Calls of rules: passing arguments, searching within the budgets, and rewriting.

use alloc::string::ToString;

use omnigraph_graph::{Graph, Item};

use super::{Argument, Halt, Limit, Machine, RuleState, Stop};
use crate::Fault;
use crate::apply::Applier;
use crate::eval::{Bindings, Env};
use crate::ir::{Call, Mode, Program, Rule, Sequence, Slot, Variable};
use crate::matcher::{Context, Extent, Finder, Found, Progress, search_budget};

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

impl Machine {
    #[inline]
    pub(super) fn apply(
        &mut self,
        graph: &mut Graph,
        program: &Program,
        sequence: &Sequence,
        mode: Mode,
        call: &Call,
    ) -> Result<bool, Halt> {
        let rule = &program.rules[call.callee];
        if let Mode::All | Mode::Random = mode {
            return self.apply_among_all(graph, program, sequence, mode, call);
        }
        let deadline = match self.pending {
            Some(Pending { deadline, .. }) => {
                self.pending = None;
                deadline
            }
            None => match self.begin(graph, rule, sequence, call, Extent::First)? {
                Some(deadline) => deadline,
                None => return Ok(false),
            },
        };
        match self.next_match(graph, rule, call, deadline) {
            Ok(true) => {}
            Err(Halt::Paused) => {
                self.pending = Some(Pending { deadline, ..Pending::default() });
                return Err(Halt::Paused);
            }
            other => return other,
        }
        state(&mut self.rules, graph, rule, call).finder.leave_bookmarks(graph, &mut self.marks_in_use);
        if mode == Mode::Once || rule.is_test {
            self.rewrite(graph, rule, call)?;
        }
        Ok(true)
    }

    /// `[r]` and `$[r]`.
    fn apply_among_all(
        &mut self,
        graph: &mut Graph,
        program: &Program,
        sequence: &Sequence,
        mode: Mode,
        call: &Call,
    ) -> Result<bool, Halt> {
        let rule = &program.rules[call.callee];
        let mut pending = self.collect(graph, rule, sequence, call, mode)?;
        while self.load_next(graph, rule, call, &mut pending.found)? {
            self.rewrite(graph, rule, call)?;
            if self.meter.spent >= self.slice_end {
                self.pending = Some(Pending { is_rewriting: true, ..pending });
                return Err(Halt::Paused);
            }
        }
        Ok(pending.matches > 0)
    }

    pub(super) fn find_all(
        &mut self,
        graph: &Graph,
        program: &Program,
        sequence: &Sequence,
        call: &Call,
    ) -> Result<Found, Halt> {
        Ok(self.collect(graph, &program.rules[call.callee], sequence, call, Mode::All)?.found)
    }

    /// Opens a transaction and rewrites the next choice in it, if there is one.
    pub(super) fn try_next(&mut self, graph: &mut Graph, program: &Program, call: &Call) -> Result<bool, Halt> {
        let rule = &program.rules[call.callee];
        let Some(mut found) = self.choices.pop() else { return Ok(false) };
        let has_next = self.load_next(graph, rule, call, &mut found);
        self.choices.push(found);
        if !has_next? {
            return Ok(false);
        }
        if rule.is_test {
            self.count_idle_step()?;
        }
        self.savepoints.push(graph.begin());
        self.rewrite(graph, rule, call).map(|()| true)
    }

    fn load_next(&mut self, graph: &Graph, rule: &Rule, call: &Call, found: &mut Found) -> Result<bool, Halt> {
        let (cx, budget) = (Context { graph, scope: &self.scope, rule }, self.search_budget(graph));
        let loaded =
            found.load_next(cx, &mut state(&mut self.rules, graph, rule, call).finder, budget, &mut self.meter.spent);
        loaded.map_err(|_| Limit::SearchWork(rule.name.clone()).into())
    }

    #[inline(always)]
    fn search_budget(&self, graph: &Graph) -> u64 {
        self.options.max_search_work.unwrap_or_else(|| search_budget(graph))
    }

    /// Finds all matches, and keeps them all or one at random.
    fn collect(
        &mut self,
        graph: &Graph,
        rule: &Rule,
        sequence: &Sequence,
        call: &Call,
        mode: Mode,
    ) -> Result<Pending, Halt> {
        let mut pending = match self.pending.take() {
            Some(pending) => pending,
            None => match self.begin(graph, rule, sequence, call, Extent::All)? {
                Some(deadline) => Pending { deadline, ..Pending::default() },
                None => return Ok(Pending::default()),
            },
        };
        while !pending.is_rewriting {
            match self.next_match(graph, rule, call, pending.deadline) {
                Ok(true) => pending.matches += 1,
                Ok(false) => break,
                Err(halt) => {
                    self.pending = Some(pending);
                    return Err(halt);
                }
            }
            // Reservoir sampling: the n-th match replaces the chosen one with a chance of one in n.
            if mode == Mode::Random {
                if !self.next_random().is_multiple_of(pending.matches) {
                    continue;
                }
                pending.found = Found::default();
            }
            if !pending.found.push(graph, rule, &state(&mut self.rules, graph, rule, call).finder) {
                return Err(Limit::Matches(rule.name.clone()).into());
            }
        }
        Ok(pending)
    }

    /// Starts a search and gives its deadline, or `None` if an argument is missing.
    #[inline(always)]
    fn begin(
        &mut self,
        graph: &Graph,
        rule: &Rule,
        sequence: &Sequence,
        call: &Call,
        extent: Extent,
    ) -> Result<Option<u64>, Halt> {
        if rule.parameters > 0 && !self.pass_arguments(graph, sequence, call, &rule.name, &rule.variables)? {
            return Ok(None);
        }
        let finder = &mut state(&mut self.rules, graph, rule, call).finder;
        for (slot, argument) in self.passed.iter().take(rule.parameters).enumerate() {
            match argument {
                Argument::Item(handle) => {
                    graph.resolve(*handle).into_iter().for_each(|item| finder.bindings.set_item(slot, item))
                }
                Argument::Value(value) => finder.bindings.values[slot] = value.clone(),
            }
        }
        finder.begin(graph, rule, extent);
        Ok(Some(self.meter.spent.saturating_add(self.search_budget(graph))))
    }

    #[inline(always)]
    fn next_match(&mut self, graph: &Graph, rule: &Rule, call: &Call, deadline: u64) -> Result<bool, Halt> {
        self.meter.pause_at = deadline.min(self.slice_end);
        let progress = if self.meter.is_out() {
            Progress::Paused
        } else {
            let cx = Context { graph, scope: &self.scope, rule };
            state(&mut self.rules, graph, rule, call).finder.resume(cx, &mut self.meter)
        };
        match progress {
            Progress::Matched => Ok(true),
            Progress::Exhausted => Ok(false),
            Progress::Paused if self.meter.spent >= deadline => Err(Limit::SearchWork(rule.name.clone()).into()),
            Progress::Paused => Err(Halt::Paused),
            Progress::Failed(fault) => Err(failure(&rule.name, fault)),
        }
    }

    /// Rewrites the rule's current match, and stores what it returns.
    #[inline(always)]
    fn rewrite(&mut self, graph: &mut Graph, rule: &Rule, call: &Call) -> Result<(), Halt> {
        if !rule.is_test && self.rewrites >= self.options.max_steps {
            return Err(Limit::Steps(self.options.max_steps).into());
        }
        let RuleState { finder, applier } = state(&mut self.rules, graph, rule, call);
        self.meter.spent += 8 + finder.extensions.len() as u64;
        applier
            .apply(graph, &self.scope, rule, finder, &mut self.passed)
            .map_err(|fault| failure(&rule.name, fault))?;
        for (&slot, result) in call.results.iter().zip(&self.passed) {
            self.frame.variables[slot] = Some(result.clone());
        }
        if !rule.is_test {
            self.rewrites += 1;
            self.last_rule = call.callee;
            self.calls_since_rewrite = 0;
        }
        if graph.len() > self.max_elements { Err(Limit::Elements(self.options.max_elements).into()) } else { Ok(()) }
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
        let mut bindings = Bindings::new(call.reads.iter().max().map_or(0, |last| last + 1));
        for &slot in &call.reads {
            match (&self.frame.variables[slot], self.item_in(graph, sequence, slot)) {
                (Some(Argument::Value(value)), _) => bindings.values[slot] = value.clone(),
                (_, Some(item)) => bindings.set_item(slot, item),
                _ => return Ok(false),
            }
        }
        let env = Env { graph, scope: &self.scope, variables: &sequence.variables, bindings: &bindings };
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

#[inline(always)]
fn state<'a>(states: &'a mut [Option<RuleState>], graph: &Graph, rule: &Rule, call: &Call) -> &'a mut RuleState {
    states[call.callee]
        .get_or_insert_with(|| RuleState { finder: Finder::new(graph, rule), applier: Applier::new(graph, rule) })
}

#[cold]
fn failure(rule: &str, fault: Fault) -> Halt {
    Halt::Stopped(Stop::Fault { rule: rule.to_string(), fault })
}
