//! Finds whole matches of one rule: its pattern, then the extensions of its `each` blocks.

use alloc::vec::Vec;

use hashbrown::HashSet;
use omnigraph_graph::{Discipline, ElementId, Graph, Item, Kind, ValueIndex};

use super::search::Search;
use super::strategy::Strategy;
use super::{Context, Meter, Progress};
use crate::eval::Bindings;
use crate::ir::{Block, Rule};

/// How many matches are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    First,
    All,
}

#[derive(Debug)]
pub(crate) struct Finder {
    /// The arguments, and the current match of the rule's own pattern.
    pub bindings: Bindings,
    /// The extensions of that match, outer before inner: each the index of a block, then the ids that it binds.
    pub extensions: Vec<u32>,
    /// The indexes that its searches have built. The graph must keep them before it changes.
    pub built: Vec<ValueIndex>,
    strategy: Strategy,
    search: usize,
    /// The search that found the match, if `search` then put it in written order.
    scout: Option<usize>,
    is_in_order: bool,
    /// Whether each match of the pattern is a whole one.
    is_plain: bool,
    /// The blocks whose current match is being extended, innermost last.
    extending: Vec<Extending>,
}

/// A search for all matches that stands at one of them, while the finder serves others.
#[derive(Debug)]
pub(crate) struct Suspended {
    index: usize,
    search: Search,
    bindings: Bindings,
}

#[derive(Debug)]
struct Extending {
    block: usize,
    /// Which of the block's `each` blocks is under way, and its search once begun.
    child: usize,
    search: Option<usize>,
}

impl Finder {
    pub fn new(graph: &Graph, rule: &Rule) -> Self {
        Self {
            bindings: Bindings::new(rule.variables.len()),
            extensions: Vec::new(),
            built: Vec::new(),
            strategy: Strategy::new(graph, rule),
            search: 0,
            scout: None,
            is_in_order: true,
            is_plain: rule.blocks.len() == 1 && !graph.has_discipline(Discipline::Poles),
            extending: Vec::new(),
        }
    }

    /// Starts over. The arguments must be in `bindings`.
    #[inline(always)]
    pub fn begin(&mut self, graph: &Graph, rule: &Rule, extent: Extent) {
        // A scout cannot go on once its match has been bound anew, so it serves only where the first match will do.
        let must_keep_order = extent == Extent::All || graph.has_discipline(Discipline::Poles);
        (self.search, self.is_in_order) = self.strategy.begin(graph, rule, must_keep_order);
        self.scout = None;
        self.extending.clear();
    }

    /// Goes on to the next match.
    #[inline(always)]
    pub fn resume(&mut self, cx: Context, meter: &mut Meter) -> Progress {
        if self.is_plain && self.is_in_order {
            return self.strategy.search(self.search).resume(&cx, &mut self.bindings, &mut self.built, meter);
        }
        self.resume_and_complete(cx, meter)
    }

    #[inline(never)]
    fn resume_and_complete(&mut self, cx: Context, meter: &mut Meter) -> Progress {
        loop {
            if self.extending.is_empty() {
                match self.strategy.search(self.search).resume(&cx, &mut self.bindings, &mut self.built, meter) {
                    Progress::Matched => self.extensions.clear(),
                    other => return other,
                }
                if !core::mem::replace(&mut self.is_in_order, true) {
                    self.scout = Some(self.search);
                    self.search = self.strategy.begin_in_order(cx.graph, cx.rule);
                    continue;
                }
                if cx.rule.blocks.len() > 1 {
                    self.extending.push(Extending { block: 0, child: 0, search: None });
                }
            }
            if let Some(interruption) = self.extend(cx, meter) {
                return interruption;
            }
            if self.leaves_no_pole_dangling(cx.graph, cx.rule) {
                return Progress::Matched;
            }
        }
    }

    /// Makes the next search of this rule start where the current match is.
    #[inline(always)]
    pub fn leave_bookmarks(&mut self, graph: &mut Graph, marks_in_use: &mut u32) {
        self.strategy.leave_bookmarks(self.search, graph, marks_in_use);
        if let Some(scout) = self.scout {
            self.strategy.leave_bookmarks(scout, graph, marks_in_use);
        }
    }

    /// Sets a search for all matches aside. The current match can still be rewritten.
    pub fn suspend(&mut self) -> Suspended {
        Suspended {
            index: self.search,
            search: self.strategy.search(self.search).suspend(),
            bindings: self.bindings.clone(),
        }
    }

    /// Returns to a suspended search. The graph must be as it was then.
    pub fn take_up(&mut self, Suspended { index, search, bindings }: Suspended) {
        self.strategy.take_up(index, search);
        (self.search, self.scout, self.is_in_order, self.bindings) = (index, None, true, bindings);
        self.extending.clear();
    }

    /// Under `poles`, a deleted node must have all its omniedges in the match, but for those nested in it or in a
    /// matched omniedge.
    #[inline]
    pub fn leaves_no_pole_dangling(&mut self, graph: &Graph, rule: &Rule) -> bool {
        if !graph.has_discipline(Discipline::Poles) {
            return true;
        }
        let (matched, deleted) = self.matched_and_deleted(rule);
        let held: HashSet<ElementId> = self.held_by_variables(graph, rule).collect();
        let is_matched = |element: ElementId| {
            graph.kind(element).has_ends()
                && (matched.binary_search(&element.into()).is_ok() || held.contains(&element))
        };
        deleted.into_iter().filter(|&element| graph.kind(element) == Kind::Node).all(|node| {
            let ends = graph.ports(Some(node)).chain([node]).flat_map(|pole| graph.ends_at(pole));
            ends.map(|end| graph.omniedge_of(end)).all(|omniedge| {
                is_matched(omniedge) || graph.owners(omniedge).any(|owner| owner == node || is_matched(owner))
            })
        })
    }

    fn held_by_variables<'a>(&'a self, graph: &'a Graph, rule: &'a Rule) -> impl Iterator<Item = ElementId> {
        rule.graph_variables().flat_map(|variable| self.bindings.subgraphs[variable.slot].elements(graph))
    }

    /// All that the current match names, sorted, and those of its elements that the rule deletes.
    pub fn matched_and_deleted(&mut self, rule: &Rule) -> (Vec<Item>, Vec<ElementId>) {
        let (mut matched, mut deleted, mut binds) = (Vec::new(), Vec::new(), Vec::new());
        rule.blocks.iter().for_each(|block| binds.extend(&block.binds));
        let Ok(()) = self.for_each_block::<core::convert::Infallible>(rule, |block, bindings| {
            matched.extend(block.binds.iter().map(|&slot| bindings.item(&rule.variables, slot)));
            for &slot in block.rewrite.deletions.iter().filter(|slot| binds.contains(*slot)) {
                if let Item::Element(element) = bindings.item(&rule.variables, slot) {
                    deleted.push(element);
                }
            }
            Ok(())
        });
        matched.sort_unstable();
        (matched, deleted)
    }

    /// Calls `visit` for the rule's own block and then for each extension, with its variables bound.
    #[inline]
    pub fn for_each_block<E>(
        &mut self,
        rule: &Rule,
        mut visit: impl FnMut(&Block, &mut Bindings) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut block = &rule.blocks[0];
        let mut words = self.extensions.iter().copied();
        loop {
            visit(block, &mut self.bindings)?;
            let Some(next) = words.next() else { return Ok(()) };
            block = &rule.blocks[next as usize];
            block.binds.iter().zip(&mut words).for_each(|(&slot, id)| self.bindings.ids[slot] = id);
        }
    }

    /// Collects the extensions depth first, unless it is interrupted.
    #[inline]
    fn extend(&mut self, cx: Context, meter: &mut Meter) -> Option<Progress> {
        while let Some(current) = self.extending.last_mut() {
            let Some(&child) = cx.rule.blocks[current.block].extensions.get(current.child) else {
                self.extending.pop();
                continue;
            };
            let index = *current.search.get_or_insert_with(|| self.strategy.begin_extension(cx.graph, cx.rule, child));
            let search = self.strategy.search(index);
            match search.resume(&cx, &mut self.bindings, &mut self.built, meter) {
                Progress::Matched => {
                    let block = &cx.rule.blocks[child];
                    search.claim(block.claims.iter().map(|&slot| self.bindings.item(&cx.rule.variables, slot)));
                    self.extensions.push(child as u32);
                    self.extensions.extend(block.binds.iter().map(|&slot| self.bindings.ids[slot]));
                    self.extending.push(Extending { block: child, child: 0, search: None });
                    meter.spent += 16;
                }
                Progress::Exhausted => (current.child, current.search) = (current.child + 1, None),
                interruption => return Some(interruption),
            }
        }
        None
    }
}
