//! Runs a job, with a line of progress on a terminal once it takes a while.

use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar};
use omnigraph_engine::Job;

const SLICE: u64 = 2_000_000;
const PATIENCE: Duration = Duration::from_millis(400);

/// How long it took.
pub fn run_to_end(job: &mut Job) -> Duration {
    let start = Instant::now();
    // It draws nothing unless standard error is a terminal.
    let mut spinner = None;
    while !job.advance(SLICE) {
        if start.elapsed() > PATIENCE {
            let (rewrites, elements) = (HumanCount(job.rewrites()), HumanCount(job.graph().len() as u64));
            let spinner = spinner.get_or_insert_with(ProgressBar::new_spinner);
            spinner.set_message(format!("{rewrites} rewrites, {elements} elements, {} s", start.elapsed().as_secs()));
            spinner.tick();
        }
    }
    let elapsed = start.elapsed();
    spinner.iter().for_each(ProgressBar::finish_and_clear);
    elapsed
}
