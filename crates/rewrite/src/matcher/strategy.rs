//! Chooses, for each search of a rule, among its plans: the one that starts at the rarest type as the graph now is.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::ops::Range;

use omnigraph_graph::{Graph, Track};

use super::lookup::{FEW, Key};
use super::plan::{Op, Plan};
use super::planner::{concrete_types, has_ordered_ends, plan, start_weight};
use super::search::Search;
use crate::ir::{Rule, Slot};

/// The searches of one rule, planned when first needed.
#[derive(Debug)]
pub(super) struct Strategy {
    starts: Vec<Start>,
    /// One for each start, one without a start, one that puts ends in written order, and one for each `each` block.
    searches: Vec<Option<Search>>,
    /// The sizes of the graph for which the plans will do.
    planned_for: Range<usize>,
    /// The bookmarks of plans that have been given up.
    spare_marks: Vec<u32>,
}

#[derive(Debug)]
struct Start {
    slot: Slot,
    types: Box<[u32]>,
    weight: u64,
    /// The most instances that count, which are few if an argument picks among them.
    most: u64,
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
                most: u64::MAX,
                keeps_order: !is_ordered || has_ordered_ends(pattern, slot),
            })
        };
        let mut starts: Vec<Start> = Vec::new();
        for new in pattern.elements.iter().filter(|_| !has_anchor).filter_map(start) {
            let is_as_good =
                |old: &Start| old.types == new.types && old.weight <= new.weight && old.keeps_order >= new.keeps_order;
            if has_keys(rule) || !starts.iter().any(is_as_good) {
                starts.push(new);
            }
        }
        starts.sort_by_key(|start| start.weight);
        weigh_keys(graph, rule, &mut starts);
        let searches = (0..starts.len() + 1 + rule.blocks.len()).map(|_| None).collect();
        Self { starts, searches, planned_for: sizes_like(graph), spare_marks: Vec::new() }
    }

    /// Starts a search of the rule's own pattern, and gives its index and whether its first match is in written order.
    #[inline(always)]
    pub fn begin(&mut self, graph: &Graph, rule: &Rule, must_keep_order: bool) -> (usize, bool) {
        if !self.planned_for.contains(&graph.len()) {
            self.give_up_plans(graph, rule);
        }
        let (mut index, mut least) = (self.starts.len(), u64::MAX);
        for (candidate, start) in self.starts.iter().enumerate() {
            let count = |ty| u64::from(graph.track_start(Track::OfType, ty).1);
            let count = if let [ty] = *start.types { count(ty) } else { start.count(graph) }.min(start.most);
            if count * start.weight < least && (start.keeps_order || !must_keep_order || count == 0) {
                (index, least) = (candidate, count * start.weight);
                // Nothing is gained by looking for a better start than a single element.
                if count <= 1 {
                    break;
                }
            }
        }
        let start = self.starts.get(index);
        let search =
            restart(&mut self.searches[index], || plan(graph, rule, 0, &parameters(rule), start.map(|it| it.slot)));
        (index, must_keep_order || start.map_or(!search.plan.enters_sideways, |start| start.keeps_order))
    }

    #[cold]
    fn give_up_plans(&mut self, graph: &Graph, rule: &Rule) {
        weigh_keys(graph, rule, &mut self.starts);
        for search in self.searches.iter_mut().filter_map(Option::take) {
            self.spare_marks.extend(search.marks());
        }
        self.planned_for = sizes_like(graph);
    }

    /// Makes the next search of this index start where its current match is.
    #[inline(always)]
    pub fn leave_bookmarks(&mut self, index: usize, graph: &mut Graph, marks_in_use: &mut u32) {
        let Some(search) = &mut self.searches[index] else { return };
        search.leave_bookmarks(graph, &mut || {
            self.spare_marks.pop().unwrap_or_else(|| core::mem::replace(marks_in_use, *marks_in_use + 1))
        });
    }

    /// Puts a suspended search back.
    pub fn take_up(&mut self, index: usize, mut search: Search) {
        match &self.searches[index] {
            Some(later) if Arc::ptr_eq(&later.plan, &search.plan) => search.catch_up_with(later),
            later => {
                self.spare_marks.extend(later.iter().flat_map(Search::marks));
                self.spare_marks.retain(|&spare| search.marks().all(|mark| mark != spare));
            }
        }
        self.searches[index] = Some(search);
    }

    /// Starts a search that keeps the omniedges of the current match, and binds their ends again in written order.
    pub fn begin_in_order(&mut self, graph: &Graph, rule: &Rule) -> usize {
        let (index, pattern) = (self.starts.len() + 1, &rule.blocks[0].pattern);
        restart(&mut self.searches[index], || {
            let mut known = parameters(rule);
            known.extend(pattern.elements.iter().filter(|&&slot| has_ordered_ends(pattern, slot)));
            plan(graph, rule, 0, &known, None)
        });
        index
    }

    /// Starts the search of an `each` block.
    pub fn begin_extension(&mut self, graph: &Graph, rule: &Rule, block: usize) -> usize {
        let index = self.starts.len() + 1 + block;
        let search = restart(&mut self.searches[index], || {
            let others = rule.blocks.iter().enumerate().filter(|other| other.0 != block);
            let known: Vec<Slot> = others.flat_map(|other| other.1.binds.iter().copied()).collect();
            plan(graph, rule, block, &known, None)
        });
        search.release_claims();
        index
    }

    /// A search that has been begun.
    #[inline(always)]
    pub fn search(&mut self, index: usize) -> &mut Search {
        self.searches[index].get_or_insert_with(|| unreachable!("a search is begun before it is resumed"))
    }
}

impl Start {
    #[inline(never)]
    fn count(&self, graph: &Graph) -> u64 {
        self.types.iter().map(|&ty| u64::from(graph.track_start(Track::OfType, ty).1)).sum()
    }
}

/// Whether it is worth planning from every start to see what its conditions do for each.
fn has_keys(rule: &Rule) -> bool {
    let pattern = &rule.blocks[0].pattern;
    !pattern.conditions.is_empty() && pattern.elements.len() <= 16
}

/// Favours a start that an argument picks, and shuns one that leaves a join without its key: `a.k == b.k + 1` finds
/// `a` from `b`, but not `b` from `a`.
fn weigh_keys(graph: &Graph, rule: &Rule, starts: &mut [Start]) {
    if !has_keys(rule) {
        return;
    }
    let pattern = &rule.blocks[0].pattern;
    let blind_scans = |start: &Start| {
        let plan = plan(graph, rule, 0, &parameters(rule), Some(start.slot));
        plan.walks
            .iter()
            .skip(1)
            .filter(|&&step| matches!(&plan.steps[step].op, Op::Scan(_) | Op::LookUp(_, _, false)))
            .count()
    };
    let blind: Vec<usize> = starts.iter().map(blind_scans).collect();
    for (start, scans) in starts.iter_mut().zip(&blind) {
        let Some(ty) = rule.variables[start.slot].sort.ty() else { continue };
        let is_picked =
            Key::of(graph, ty, pattern, start.slot, &|read| read < rule.parameters).is_some_and(|key| key.1);
        start.most = if is_picked { FEW as u64 } else { u64::MAX };
        start.weight =
            start_weight(graph, rule, pattern, start.slot) << if Some(scans) > blind.iter().min() { 10 } else { 0 };
    }
}

#[inline(always)]
fn restart(search: &mut Option<Search>, plan: impl FnOnce() -> Plan) -> &mut Search {
    #[cold]
    fn first(plan: impl FnOnce() -> Plan) -> Search {
        Search::new(Arc::new(plan()))
    }
    let search = search.get_or_insert_with(|| first(plan));
    search.restart();
    search
}

/// From about an eighth of the graph's size to eight times that.
fn sizes_like(graph: &Graph) -> Range<usize> {
    (graph.len() / 8).saturating_sub(8)..(graph.len() + 9).saturating_mul(8)
}

fn parameters(rule: &Rule) -> Vec<Slot> {
    (0..rule.parameters).collect()
}
