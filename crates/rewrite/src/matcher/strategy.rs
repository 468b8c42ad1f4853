//! Chooses, for each search of a rule, among its plans: the one that starts at the rarest type as the graph now is.

use alloc::{boxed::Box, vec::Vec};

use omnigraph_graph::{Graph, Track};

use super::planner::{concrete_types, has_ordered_ends, plan, start_weight};
use super::search::Search;
use crate::ir::{Rule, Slot};

/// The searches of one rule, planned when first needed.
#[derive(Debug)]
pub(super) struct Strategy {
    starts: Vec<Start>,
    /// One for each start, one without a start, one that puts ends in written order, and one for each `each` block.
    searches: Vec<Option<Search>>,
    /// The size of the graph that the plans were made for.
    planned_for: usize,
}

#[derive(Debug)]
struct Start {
    slot: Slot,
    types: Box<[u32]>,
    weight: u64,
    /// Whether a search from here finds ends in written order.
    keeps_order: bool,
}

impl Strategy {
    pub fn new(graph: &Graph, rule: &Rule) -> Self {
        let pattern = &rule.blocks[0].pattern;
        let has_anchor = rule.variables[..rule.parameters].iter().any(|parameter| parameter.sort.ty().is_some());
        let is_ordered = pattern.elements.iter().any(|&slot| has_ordered_ends(pattern, slot));
        let start = |&slot: &Slot| {
            Some(Start {
                slot,
                types: concrete_types(graph, rule.variables[slot].sort.ty()?),
                weight: start_weight(graph, rule, pattern, slot),
                keeps_order: !is_ordered || has_ordered_ends(pattern, slot),
            })
        };
        let starts: Vec<Start> = pattern.elements.iter().filter(|_| !has_anchor).filter_map(start).collect();
        let searches = (0..starts.len() + 1 + rule.blocks.len()).map(|_| None).collect();
        Self { starts, searches, planned_for: graph.len() }
    }

    /// Starts a search of the rule's own pattern, and gives its index and whether its first match is in written order.
    #[inline]
    pub fn begin(&mut self, graph: &Graph, rule: &Rule, must_keep_order: bool) -> (usize, bool) {
        if graph.len() / 8 > self.planned_for + 8 || self.planned_for / 8 > graph.len() + 8 {
            self.searches.fill_with(|| None);
            self.planned_for = graph.len();
        }
        let (mut index, mut least) = (self.starts.len(), u64::MAX);
        for (candidate, start) in self.starts.iter().enumerate() {
            let count: u64 = start.types.iter().map(|&ty| u64::from(graph.track_start(Track::OfType, ty).1)).sum();
            if count * start.weight < least && (start.keeps_order || !must_keep_order || count == 0) {
                (index, least) = (candidate, count * start.weight);
            }
        }
        let start = self.starts.get(index);
        let (slot, keeps_order) = (start.map(|start| start.slot), start.map(|start| start.keeps_order));
        let search = self.restart(index, || plan(graph, rule, 0, &parameters(rule), slot));
        (index, must_keep_order || keeps_order.unwrap_or(!search.plan.enters_sideways))
    }

    /// Starts a search that keeps the omniedges of the current match, and binds their ends again in written order.
    pub fn begin_in_order(&mut self, graph: &Graph, rule: &Rule) -> usize {
        let (index, pattern) = (self.starts.len() + 1, &rule.blocks[0].pattern);
        self.restart(index, || {
            let mut known = parameters(rule);
            known.extend(pattern.elements.iter().filter(|&&slot| has_ordered_ends(pattern, slot)));
            plan(graph, rule, 0, &known, None)
        });
        index
    }

    /// Starts the search of an `each` block.
    pub fn begin_extension(&mut self, graph: &Graph, rule: &Rule, block: usize) -> usize {
        let index = self.starts.len() + 1 + block;
        let search = self.restart(index, || {
            let others = rule.blocks.iter().enumerate().filter(|other| other.0 != block);
            let known: Vec<Slot> = others.flat_map(|other| other.1.binds.iter().copied()).collect();
            plan(graph, rule, block, &known, None)
        });
        search.release_claims();
        index
    }

    /// A search that has been begun.
    #[inline]
    pub fn search(&mut self, index: usize) -> &mut Search {
        self.searches[index].get_or_insert_with(|| unreachable!("a search is begun before it is resumed"))
    }

    #[inline]
    fn restart(&mut self, index: usize, plan: impl FnOnce() -> super::plan::Plan) -> &mut Search {
        let search = self.searches[index].get_or_insert_with(|| Search::new(plan()));
        search.restart();
        search
    }
}

fn parameters(rule: &Rule) -> Vec<Slot> {
    (0..rule.parameters).collect()
}
