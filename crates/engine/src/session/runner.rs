//! Runs sequences for a session, wherever the host has a thread to spare. A run is deterministic, so going back on its
//! timeline is running it again and stopping earlier.

use omnigraph_graph::{Graph, Item, Value};
use serde::{Deserialize, Serialize};

use super::shelf::Shelf;
use super::{Difference, Report};
use crate::{File, Job, Model, RunOptions};

/// A result has to be printed, parsed and shown in an editor, so a run may grow far less than on the command line.
pub(super) const MAX_ELEMENTS: usize = 20_000;
const MAX_STEPS: u64 = 10_000_000;
/// Few elements can still have millions of ends, or huge values. A result that adds more text than this is dropped.
const MAX_GROWTH: usize = 4 << 20;

/// A run, and how far to take it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Errand {
    /// Tells the frames of one errand from those of the next.
    pub(super) number: u32,
    pub(super) files: Vec<(String, String)>,
    pub(super) sequence: String,
    pub(super) seed: u64,
    /// After how many rewrites to pause.
    pub(super) until: Option<u64>,
    /// What made-up names end in.
    pub(super) tag: String,
}

/// Where a run stands.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Frame {
    pub(super) number: u32,
    /// `None` if they would be too large.
    pub(super) files: Option<Vec<(String, String)>>,
    pub(super) rewrites: u64,
    pub(super) is_over: bool,
    pub(super) report: Report,
}

/// Does one errand at a time.
#[derive(Debug, Default)]
pub struct Runner(Option<Underway>);

#[derive(Debug)]
struct Underway {
    errand: Errand,
    start: Model,
    /// Else why there is none.
    job: Result<Job, Report>,
    is_over: bool,
    /// The graph before the last rewrite that the errand asks for.
    before_last: Option<Graph>,
}

impl Runner {
    /// Goes on with the run under way if that leads there, and else starts over.
    pub fn take(&mut self, errand: Errand) {
        let leads_there = |run: &Underway| {
            let Errand { files, sequence, seed, .. } = &run.errand;
            (files, sequence, *seed) == (&errand.files, &errand.sequence, errand.seed)
                && errand.until.is_none_or(|until| until > run.rewrites())
        };
        self.0 = Some(match self.0.take().filter(leads_there) {
            Some(run) => Underway { errand, before_last: None, ..run },
            None => {
                let files = Vec::from_iter(errand.files.iter().map(|(name, text)| File::new(&**name, &**text)));
                let start = Shelf::load_for(&errand.tag, &files).0;
                let mut options = RunOptions::default();
                (options.seed, options.max_steps, options.max_elements) = (errand.seed, MAX_STEPS, MAX_ELEMENTS);
                let job = start
                    .start(&errand.sequence, options)
                    .map_err(|error| Report::of_refusal(&errand.sequence, &error));
                Underway { errand, start, is_over: job.is_err(), job, before_last: None }
            }
        });
    }

    /// Does about `work` steps. True if the errand asks for more.
    pub fn advance(&mut self, mut work: u64) -> bool {
        let Some(Underway { errand, job: Ok(job), is_over, before_last, .. }) = &mut self.0 else { return false };
        loop {
            let left = errand.until.map_or(u64::MAX, |until| until.saturating_sub(job.rewrites()));
            if *is_over || left == 0 || work == 0 {
                return !*is_over && left > 0;
            } else if left == 1 && before_last.is_none() {
                *before_last = Some(job.graph().clone());
            }
            // A rewrite is at least one step, so this slice cannot overshoot.
            let slice = work.min(left - 1).max(1);
            (*is_over, work) = (job.advance(slice), work - slice);
        }
    }

    /// How many rewrites the run has made.
    pub fn rewrites(&self) -> u64 {
        self.0.as_ref().map_or(0, Underway::rewrites)
    }

    /// Where the run stands now, as text.
    pub fn frame(&mut self) -> Option<Frame> {
        let run = self.0.as_mut()?;
        let Underway { errand: Errand { number, sequence, until, .. }, start, is_over, .. } = run;
        let mut frame = Frame {
            number: *number,
            files: None,
            rewrites: 0,
            is_over: true,
            report: Report::of_oversized_result(sequence, MAX_GROWTH),
        };
        let job = match &mut run.job {
            Ok(job) => job,
            Err(report) => return Some(Frame { report: report.clone(), ..frame }),
        };
        if prints_within(job.graph(), start.files().iter().map(|file| file.text().len()).sum::<usize>() + MAX_GROWTH) {
            let after = start.with_files(&start.document.write_back(job.graph()));
            let before = run
                .before_last
                .as_ref()
                .filter(|_| *until == Some(job.rewrites()) && !*is_over)
                .unwrap_or(start.graph());
            let difference = Difference::new(before, job.graph(), after.graph());
            frame.report = match job.outcome().filter(|_| *is_over) {
                Some(outcome) => Report::of_run(start, sequence, &outcome, difference),
                None => Report::of_pause(sequence, job.rewrites(), job.last_rule(), difference),
            };
            frame.files = Some(after.files().iter().map(|file| (file.name().into(), file.text().into())).collect());
            (frame.rewrites, frame.is_over) = (job.rewrites(), *is_over);
        }
        Some(frame)
    }
}

impl Underway {
    fn rewrites(&self) -> u64 {
        self.job.as_ref().map_or(0, Job::rewrites)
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
