//! Matching without rewriting.

use alloc::vec::Vec;

use omnigraph_graph::{Graph, Item};

use crate::Fault;
use crate::ir::{Rule, Slot};
use crate::matcher::{Context, Extent, Finder, Meter, Progress, search_budget};
use crate::scope::Scope;

/// What each variable of a rule's own pattern is bound to, in the order of the variables.
pub type Match = Vec<(Slot, Item)>;

/// How a search for all matches ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matches {
    /// All were visited.
    Complete,
    /// The visitor had enough.
    Stopped,
    /// The work budget ran out, so there may be more.
    OutOfBudget,
    /// A condition failed.
    Failed(Fault),
}

/// Shows `visit` the matches of a rule without parameters, for as long as it returns true.
pub fn find_matches(graph: &Graph, rule: &Rule, budget: Option<u64>, mut visit: impl FnMut(&Match) -> bool) -> Matches {
    if rule.parameters > 0 {
        return Matches::Complete;
    }
    let cx = Context { graph, scope: &Scope::default(), rule };
    let mut meter = Meter { spent: 0, pause_at: budget.unwrap_or_else(|| search_budget(graph)) };
    let (mut finder, mut found) = (Finder::new(graph, rule), Match::new());
    finder.begin(graph, rule, Extent::All);
    while !meter.is_out() {
        match finder.resume(cx, &mut meter) {
            Progress::Matched => {
                found.clear();
                found.extend(
                    rule.blocks[0].binds.iter().map(|&slot| (slot, finder.bindings.item(&rule.variables, slot))),
                );
                if !visit(&found) {
                    return Matches::Stopped;
                }
            }
            Progress::Exhausted => return Matches::Complete,
            Progress::Paused => {}
            Progress::Failed(fault) => return Matches::Failed(*fault),
        }
    }
    Matches::OutOfBudget
}
