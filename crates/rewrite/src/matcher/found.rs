//! Matches that are kept while the graph changes.

use alloc::vec::Vec;

use omnigraph_graph::{Graph, Handle, Value};

use super::Finder;
use crate::ir::Rule;

/// Matches of one rule, as handles, so that one can tell what each has lost since.
#[derive(Debug, Default)]
pub(crate) struct Found {
    /// The block of each row; a row of block 0 starts a match.
    rows: Vec<u32>,
    handles: Vec<Handle>,
    arguments: Vec<Value>,
    next_row: usize,
    next_handle: usize,
}

impl Found {
    /// The most variables that may be held in all matches together.
    pub const CAPACITY: usize = 1 << 26;

    /// Keeps the finder's current match. False if there is no room left.
    pub fn push(&mut self, graph: &Graph, rule: &Rule, finder: &Finder) -> bool {
        if self.rows.is_empty() {
            self.arguments = finder.bindings.values[..rule.parameters].to_vec();
        }
        let handle = |slot: usize, id| graph.handle(rule.variables[slot].sort.item(id));
        self.rows.push(0);
        self.handles.extend(rule.blocks[0].binds.iter().map(|&slot| handle(slot, finder.bindings.ids[slot])));
        let mut words = finder.extensions.iter().copied();
        while let Some(block) = words.next() {
            self.rows.push(block);
            self.handles.extend(rule.blocks[block as usize].binds.iter().zip(&mut words).map(|(&s, id)| handle(s, id)));
        }
        self.handles.len() + self.rows.len() <= Self::CAPACITY
    }

    /// Makes the next match that has lost nothing the finder's current one, less the extensions that have.
    pub fn load_next(&mut self, graph: &Graph, rule: &Rule, finder: &mut Finder) -> bool {
        while self.next_row < self.rows.len() {
            if self.load(graph, rule, finder) && finder.leaves_no_pole_dangling(graph, rule) {
                finder.bindings.values[..rule.parameters].clone_from_slice(&self.arguments);
                return true;
            }
        }
        false
    }

    fn load(&mut self, graph: &Graph, rule: &Rule, finder: &mut Finder) -> bool {
        finder.extensions.clear();
        let is_whole = self.load_row(graph, rule, finder);
        let mut lost_depth = if is_whole { usize::MAX } else { 0 };
        while let Some(&index @ 1..) = self.rows.get(self.next_row) {
            let block = &rule.blocks[index as usize];
            if self.load_row(graph, rule, finder) && block.depth <= lost_depth {
                finder.extensions.push(index);
                finder.extensions.extend(block.binds.iter().map(|&slot| finder.bindings.ids[slot]));
                lost_depth = usize::MAX;
            } else {
                lost_depth = lost_depth.min(block.depth);
            }
        }
        is_whole
    }

    /// An element that has been retyped out of its variable's type counts as lost.
    fn load_row(&mut self, graph: &Graph, rule: &Rule, finder: &mut Finder) -> bool {
        let binds = &rule.blocks[self.rows[self.next_row] as usize].binds;
        let handles = &self.handles[self.next_handle..][..binds.len()];
        self.next_row += 1;
        self.next_handle += binds.len();
        binds.iter().zip(handles).all(|(&slot, &handle)| {
            let fits = |item: &_| {
                rule.variables[slot].sort.ty().is_none_or(|ty| graph.schema().is_a(graph.type_of(*item), ty))
            };
            graph.resolve(handle).filter(fits).map(|item| finder.bindings.set_item(slot, item)).is_some()
        })
    }
}
