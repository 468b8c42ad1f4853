//! Matches that are kept while the graph changes.

use alloc::vec::Vec;

use omnigraph_graph::{ElementId, Graph, Value};

use super::{Context, Finder, Meter};
use crate::ir::{Action, Rule, Slot};
use crate::shapes::parse::Paused;
use crate::subgraphs::still_holds;

/// Matches of one rule. Each id has its serial number, so that one can tell what a match has lost since.
#[derive(Debug, Default)]
pub(crate) struct Found {
    /// The block of each row; a row of block 0 starts a match.
    rows: Vec<u32>,
    handles: Vec<(u32, u32)>,
    may_retype: bool,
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
            let mut actions = rule.blocks.iter().flat_map(|block| &block.rewrite.actions);
            self.may_retype = actions.any(|action| matches!(action, Action::Retype { .. }));
        }
        let handle = |slot: Slot, id| (id, graph.serial(rule.variables[slot].sort.item(id)).unwrap_or(0));
        self.rows.push(0);
        for &slot in &rule.blocks[0].binds {
            self.handles.push(handle(slot, finder.bindings.ids[slot]));
        }
        for variable in rule.graph_variables() {
            let (roots, before) = (&finder.bindings.subgraphs[variable.slot].roots, self.handles.len());
            let nested = roots.iter().flat_map(|&root| graph.descendants(root));
            self.handles
                .extend(roots.iter().copied().chain(nested).map(|element| handle(variable.slot, element.raw())));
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
        let has_shapes = rule.shapely.is_some() || !rule.blocks[0].pattern.frames.is_empty();
        while self.next_row < self.rows.len() {
            let mut meter = Meter { spent: 0, pause_at: budget };
            let holds = self.load(graph, rule, finder)
                && finder.leaves_no_pole_dangling(graph, rule)
                && (!has_shapes || still_holds(cx, &mut finder.bindings, &mut meter)?);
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
                |&(id, serial)| Some(ElementId::from_raw(id)).filter(|&it| graph.serial(it.into()) == Some(serial));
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
        for (&slot, &(id, serial)) in binds.iter().zip(handles) {
            let sort = &rule.variables[slot].sort;
            let is_retyped = || sort.ty().is_some_and(|ty| !graph.schema().is_a(graph.type_of(sort.item(id)), ty));
            if graph.serial(sort.item(id)) != Some(serial) || (self.may_retype && is_retyped()) {
                return false;
            }
            finder.bindings.ids[slot] = id;
        }
        true
    }
}
