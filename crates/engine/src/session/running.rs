//! Runs in a session: in slices, within the studio's budgets, and ending as one step of the history.

use omnigraph_graph::{Graph, Item, Value};

use super::{Action, Difference, Report, Session};
use crate::{Job, RunOptions};

/// A result has to be printed, parsed and shown in an editor, so a run may grow far less than on the command line.
pub(super) const MAX_ELEMENTS: usize = 20_000;
const MAX_STEPS: u64 = 10_000_000;
/// Few elements can still have millions of ends, or huge values. A result that adds more text than this is dropped.
const MAX_GROWTH: usize = 4 << 20;

#[derive(Debug)]
pub(super) struct Running {
    sequence: String,
    job: Job,
}

impl Session {
    /// Starts a sequence, unless one is under way. If it cannot start, the [`report`](Self::report) says why.
    pub fn start(&mut self, sequence: &str, seed: u64) {
        if self.running.is_some() {
            return;
        }
        self.check();
        let mut options = RunOptions::default();
        (options.seed, options.max_steps, options.max_elements) = (seed, MAX_STEPS, MAX_ELEMENTS);
        self.report = None;
        match self.checked.start(sequence, options) {
            Ok(job) => self.running = Some(Running { sequence: sequence.into(), job }),
            Err(_) if self.is_broken() => self.report = Some(Report::of_broken_text(sequence)),
            Err(error) => self.report = Some(Report::of_refusal(sequence, &error)),
        }
    }

    /// The sequence under way, and its rewrites so far.
    pub fn progress(&self) -> Option<(&str, u64)> {
        self.running.as_ref().map(|running| (&*running.sequence, running.job.rewrites()))
    }

    /// Does about `work` steps of the run. True if there is more to do.
    pub fn advance(&mut self, work: u64) -> bool {
        if self.running.as_mut().is_some_and(|running| running.job.advance(work)) {
            self.stop();
        }
        self.running.is_some()
    }

    /// Ends the run where it stands, and writes what it did into the text.
    pub fn stop(&mut self) {
        let Some(Running { sequence, job }) = self.running.take() else { return };
        let (before, (after, outcome)) = (self.checked.clone(), job.end());
        if !prints_within(after.graph(), self.workspace.bytes() + MAX_GROWTH) {
            self.report = Some(Report::of_oversized_result(&sequence, MAX_GROWTH));
            return;
        }
        let rewritten = self.workspace.with_files(&after.files());
        if rewritten.files() != self.workspace.files() {
            self.history.record(&self.workspace, Action::Run(sequence.clone()));
            self.replace(rewritten);
            self.check();
        }
        let difference = Difference::new(before.graph(), after.graph(), self.checked.graph());
        self.report = Some(Report::of_run(&before, &sequence, &outcome, difference));
    }
}

/// Whether a low estimate of the graph's text is within so many bytes. It costs no more than that many steps.
fn prints_within(graph: &Graph, mut bytes: usize) -> bool {
    const PER_ITEM: usize = 4;
    let ends = |element| graph.kind(element).has_ends().then(|| graph.ends(element)).into_iter().flatten();
    let mut items = graph.elements().flat_map(|element| ends(element).map(Item::from).chain([element.into()]));
    items.all(|item| {
        spend(&mut bytes, PER_ITEM) && graph.stated_attributes(item).all(|(_, value)| spend_on(&mut bytes, value))
    })
}

/// Values nest only as deep as the language allows, which bounds the recursion.
fn spend_on(bytes: &mut usize, value: &Value) -> bool {
    let parts = match value {
        Value::String(text) | Value::Locator(text) => return spend(bytes, 1 + text.len()),
        Value::Tuple(parts) => &**parts,
        _ => value.as_collection().map_or(&[][..], |(_, items)| items),
    };
    spend(bytes, 1) && parts.iter().all(|part| spend_on(bytes, part))
}

fn spend(bytes: &mut usize, cost: usize) -> bool {
    bytes.checked_sub(cost).map(|left| *bytes = left).is_some()
}
