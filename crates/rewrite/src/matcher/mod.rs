//! Finds matches: the planner turns a pattern into a plan, a search runs it, and a finder puts a rule's searches
//! together.

mod finder;
mod found;
mod lookup;
mod plan;
mod planner;
mod ring;
mod search;
mod steps;
mod strategy;

use alloc::boxed::Box;

use omnigraph_graph::Graph;

use crate::Fault;
use crate::ir::Rule;
use crate::scope::Scope;
pub(crate) use finder::{Extent, Finder, Suspended};
pub(crate) use found::Found;

/// What a search reads.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub graph: &'a Graph,
    pub scope: &'a Scope,
    pub rule: &'a Rule,
}

/// Where a search stands when it returns.
#[derive(Debug)]
pub(crate) enum Progress {
    Matched,
    Exhausted,
    /// Out of fuel; it can go on.
    Paused,
    Failed(Box<Fault>),
}

/// Counts steps of work, which are the same on every machine.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Meter {
    pub spent: u64,
    pub pause_at: u64,
}

impl Meter {
    #[inline(always)]
    pub fn is_out(&self) -> bool {
        self.spent >= self.pause_at
    }
}

/// The default work budget of one search: enough to look at every element many times over, and seconds at most beyond.
#[inline(always)]
pub(crate) fn search_budget(graph: &Graph) -> u64 {
    200_000_000 + 64 * graph.len() as u64
}
