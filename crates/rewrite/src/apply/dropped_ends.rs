//! Notices when a rule deletes an omniedge that has ends which it did not match.

use alloc::vec::Vec;
use core::convert::Infallible;

use omnigraph_graph::{ElementId, Graph, Kind};

use crate::ir::{Rule, Slot, Sort};
use crate::matcher::Finder;

#[derive(Debug)]
pub(super) struct EndWatch {
    /// By slot: whether it is a matched omniedge that may have further ends.
    is_watched: Vec<bool>,
    matched_ends: Vec<u32>,
    deleted: Vec<ElementId>,
}

impl EndWatch {
    /// `None` if the rule cannot drop an end.
    pub fn new(graph: &Graph, rule: &Rule) -> Option<Self> {
        let is_omniedge = |slot: Slot| matches!(rule.variables[slot].sort, Sort::Element(ty) if graph.schema().kind(ty) == Kind::Omniedge);
        let mut is_watched = alloc::vec![false; rule.variables.len()];
        for block in &rule.blocks {
            let is_exact = |slot| block.pattern.exact.iter().any(|exact| exact.0 == slot);
            block.binds.iter().for_each(|&slot| is_watched[slot] = is_omniedge(slot) && !is_exact(slot));
        }
        let mut deletions = rule.blocks.iter().flat_map(|block| &block.rewrite.deletions);
        deletions.any(|&slot| is_watched[slot]).then_some(Self {
            is_watched,
            matched_ends: Vec::new(),
            deleted: Vec::new(),
        })
    }

    /// Whether rewriting the finder's current match would drop one.
    pub fn drops_ends(&mut self, graph: &Graph, rule: &Rule, finder: &mut Finder) -> bool {
        self.matched_ends.clear();
        self.deleted.clear();
        let Ok(()) = finder.for_each_block::<Infallible>(rule, |block, bindings| {
            let ends = block.binds.iter().filter(|&&slot| matches!(rule.variables[slot].sort, Sort::End(_)));
            self.matched_ends.extend(ends.map(|&slot| bindings.ids[slot]));
            let deleted = block.rewrite.deletions.iter().filter(|&&slot| self.is_watched[slot]);
            self.deleted.extend(deleted.map(|&slot| bindings.element(slot)));
            Ok(())
        });
        self.matched_ends.sort_unstable();
        let omniedges = self.deleted.iter().filter(|&&element| graph.kind(element) == Kind::Omniedge);
        omniedges
            .flat_map(|&omniedge| graph.ends(omniedge))
            .any(|end| self.matched_ends.binary_search(&end.raw()).is_err())
    }
}
