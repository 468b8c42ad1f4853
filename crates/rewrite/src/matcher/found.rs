//! Matches that are kept while the graph changes.

use alloc::vec::Vec;

use omnigraph_graph::{Graph, Handle, Item, Value};

use super::{Context, Finder, Meter};
use crate::ir::Rule;
use crate::shapes::parse::Paused;
use crate::subgraphs::still_holds;

/// Matches of one rule, as handles, so that one can tell what each has lost since.
#[derive(Debug, Default)]
pub(crate) struct Found {
    /// The block of each row; a row of block 0 starts a match.
    rows: Vec<u32>,
    handles: Vec<Handle>,
    arguments: Vec<Value>,
    /// For each graph variable of each match: how many roots it has, and how many elements in all. Their handles follow
    /// those of the match's first row.
    subgraphs: Vec<(usize, usize)>,
    next_subgraph: usize,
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
        for variable in rule.graph_variables() {
            let (roots, before) = (&finder.bindings.subgraphs[variable.slot].roots, self.handles.len());
            let nested = roots.iter().flat_map(|&root| graph.descendants(root));
            self.handles.extend(roots.iter().copied().chain(nested).map(|element| graph.handle(element)));
            self.subgraphs.push((roots.len(), self.handles.len() - before));
        }
        let mut words = finder.extensions.iter().copied();
        while let Some(block) = words.next() {
            self.rows.push(block);
            self.handles.extend(rule.blocks[block as usize].binds.iter().zip(&mut words).map(|(&s, id)| handle(s, id)));
        }
        self.handles.len() + self.rows.len() + self.subgraphs.len() <= Self::CAPACITY
    }

    /// Makes the next match that has lost nothing the finder's current one, less the extensions that have.
    /// Checking its shapes again cannot be paused: each match gets so much work, and running out is final.
    pub fn load_next(
        &mut self,
        cx: Context,
        finder: &mut Finder,
        budget: u64,
        spent: &mut u64,
    ) -> Result<bool, Paused> {
        let Context { graph, rule, .. } = cx;
        while self.next_row < self.rows.len() {
            let mut meter = Meter { spent: 0, pause_at: budget };
            let holds = self.load(graph, rule, finder)
                && finder.leaves_no_pole_dangling(graph, rule)
                && still_holds(cx, &mut finder.bindings, &mut meter)?;
            *spent += meter.spent;
            if holds {
                finder.bindings.values[..rule.parameters].clone_from_slice(&self.arguments);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn load(&mut self, graph: &Graph, rule: &Rule, finder: &mut Finder) -> bool {
        finder.extensions.clear();
        let is_whole = self.load_row(graph, rule, finder) & self.load_subgraphs(graph, rule, finder);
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

    fn load_subgraphs(&mut self, graph: &Graph, rule: &Rule, finder: &mut Finder) -> bool {
        let mut is_whole = true;
        for variable in rule.graph_variables() {
            let (roots, all) = self.subgraphs[self.next_subgraph];
            let handles = &self.handles[self.next_handle..][..all];
            (self.next_subgraph, self.next_handle) = (self.next_subgraph + 1, self.next_handle + all);
            let element =
                |&handle| if let Item::Element(element) = graph.resolve(handle)? { Some(element) } else { None };
            is_whole &= handles.iter().all(|handle| element(handle).is_some());
            finder.bindings.subgraph_mut(variable.slot).roots = handles[..roots].iter().filter_map(element).collect();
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
