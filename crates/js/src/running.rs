//! Matching, and runs. A run works on a copy, which replaces the model when it ends.

use std::ops::ControlFlow;

use omnigraph_engine::graph::Item;
use omnigraph_engine::{Error, Job, Limit, MatchCount, RunOptions, RunnableKind, Stop};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::Core;
use crate::failure::{Code, Failure, Outcome};
use crate::state::State;
use crate::wire::{Problem, from_json, to_json};

/// A wasm instance has 4 GiB at most and dies when they run out, so the command line's 20 million are out of reach.
const MAX_ELEMENTS: usize = 8_000_000;
const DEFAULT_ELEMENTS: usize = 4_000_000;
/// A run that makes the memory grow past this stops while there is still room to double its largest table.
const MAX_MEMORY: usize = 1280 << 20;
const MAX_MATCHES: usize = 1_000_000;
const SEARCH_WORK: u64 = 200_000_000;
/// Steps between two looks at the clock and the memory.
const SLICE: u64 = 20_000;

pub struct Running {
    job: Job,
    memory_before: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase", expecting = "an object")]
struct Budgets {
    seed: Option<u64>,
    max_steps: Option<u64>,
    max_elements: Option<usize>,
    max_search_work: Option<u64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase", expecting = "an object")]
struct MatchOptions {
    limit: Option<usize>,
    max_search_work: Option<u64>,
}

#[derive(Serialize)]
struct RunResult {
    success: bool,
    rewrites: u64,
    stopped: Option<&'static str>,
    diagnostics: Vec<Problem>,
}

/// A name of the pattern, the id of an element and, for an end, its index at that omniedge.
type Binding = (String, String, Option<usize>);

#[wasm_bindgen]
impl Core {
    /// A run in slices outlives the call, and so cannot be part of a transaction.
    pub fn start(&mut self, sequence: &str, budgets: &str, is_blocking: bool) -> Outcome<()> {
        let (budgets, mut options) = (from_json::<Budgets>(budgets)?, RunOptions::default());
        options.seed = budgets.seed.unwrap_or(options.seed);
        options.max_steps = budgets.max_steps.unwrap_or(options.max_steps);
        options.max_elements = budgets.max_elements.unwrap_or(DEFAULT_ELEMENTS).min(MAX_ELEMENTS);
        options.max_search_work = budgets.max_search_work;
        if !is_blocking {
            self.require_rest()?;
        }
        self.prepare_change()?;
        let job = self.state.live().start(sequence, options).map_err(sequence_failure)?;
        self.running = Some(Running { job, memory_before: memory() });
        Ok(())
    }

    /// True once the run has ended, or must.
    pub fn advance(&mut self) -> bool {
        self.running.as_mut().is_none_or(|it| it.job.advance(SLICE) || memory() > it.memory_before.max(MAX_MEMORY))
    }

    pub fn progress(&self) -> String {
        to_json(&self.running.as_ref().map(|it| (it.job.rewrites(), it.job.last_rule(), it.job.graph().len())))
    }

    pub fn abandon(&mut self) {
        self.running = None;
    }

    pub fn finish(&mut self) -> String {
        let Some(Running { job, .. }) = self.running.take() else { return String::new() };
        let (model, outcome) = job.end();
        if outcome.rewrites > 0 {
            self.move_on_to(State::of_live(model));
        }
        let stopped = match &outcome.stop {
            Stop::Finished => None,
            Stop::Budget(Limit::Steps(_)) => Some("maxSteps"),
            Stop::Budget(Limit::Elements(_)) => Some("maxElements"),
            Stop::Budget(Limit::SearchWork(_)) => Some("maxSearchWork"),
            Stop::Budget(Limit::CallDepth(_)) => Some("callDepth"),
            Stop::Fault { .. } => Some("fault"),
            // Too many matches to hold, or cancelled by `advance`.
            _ => Some("memory"),
        };
        // Their places need the text as it now reads, which most runs are spared.
        let has_news = stopped == Some("fault") || !outcome.dropped_ends.is_empty();
        let problems = if has_news { self.state.written().explain(&outcome) } else { Vec::new() };
        let diagnostics = problems.iter().map(Problem::of).collect();
        to_json(&RunResult { success: outcome.success, rewrites: outcome.rewrites, stopped, diagnostics })
    }

    pub fn matches(&self, rule: &str, options: &str) -> Outcome<String> {
        let (options, model, graph) = (from_json::<MatchOptions>(options)?, self.state.live(), self.state.graph());
        model.require_valid()?;
        let (limit, mut found) = (options.limit.unwrap_or(usize::MAX).min(MAX_MATCHES + 1), Vec::<Vec<Binding>>::new());
        let binding = |&(name, item): &(Option<&str>, Item)| match item {
            Item::Element(element) => Some((name?.into(), self.state.id(element), None)),
            Item::End(end) => {
                let omniedge = graph.omniedge_of(end);
                Some((name?.into(), self.state.id(omniedge), graph.ends(omniedge).position(|other| other == end)))
            }
            _ => None,
        };
        let work = options.max_search_work.unwrap_or(SEARCH_WORK + 64 * graph.len() as u64);
        let count = model.for_each_match(rule, work, |named| {
            found.push(named.iter().filter_map(binding).collect());
            if found.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        match count.ok_or_else(|| self.no_such_rule(rule))? {
            MatchCount::Failed(fault) => Err(Code::RuleFailed.because(format!("`{rule}` failed: {fault}"))),
            _ if found.len() > MAX_MATCHES => {
                Err(Code::Limit.because(format!("`{rule}` has more matches than the limit of {MAX_MATCHES}")))
            }
            MatchCount::AtLeast(_) if found.len() < limit => {
                Err(Code::Limit.because(Limit::SearchWork(rule.into()).to_string()))
            }
            _ => Ok(to_json(&&found[..found.len().min(limit)])),
        }
    }
}

impl Core {
    fn no_such_rule(&self, name: &str) -> Failure {
        let rules = self.state.live().runnables().into_iter().filter(|rule| rule.kind != RunnableKind::Sequence);
        let known: Vec<String> = rules.map(|rule| rule.name).collect();
        if known.iter().any(|rule| rule == name) {
            return Code::InvalidArgument
                .because(format!("`{name}` has parameters; test it with a run of `?{name}(…)`"));
        }
        Error::UnknownRule(name.into(), known).into()
    }
}

fn sequence_failure(error: Error) -> Failure {
    match error {
        Error::Invalid(problems) if problems.iter().any(|it| it.message.starts_with("there is no rule")) => {
            Code::UnknownRule.at(&problems)
        }
        Error::Invalid(problems) => Code::InvalidSequence.at(&problems),
        other => other.into(),
    }
}

/// In bytes. It never shrinks.
fn memory() -> usize {
    #[cfg(target_arch = "wasm32")]
    return std::arch::wasm32::memory_size::<0>().saturating_mul(1 << 16);
    #[cfg(not(target_arch = "wasm32"))]
    0
}
