//! What rules can see while a sequence is confined to a view, a part or a nested graph.

use alloc::{vec, vec::Vec};

use hashbrown::HashSet;
use omnigraph_graph::{ElementId, Graph, GraphId, Handle, Item, Kind, PartId};

/// Decided element by element, unlike a `View`, because the graph changes under it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub bounds: Vec<Bound>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Bound {
    Level(u32),
    Part(PartId),
    Graph(Handle),
}

impl Scope {
    #[inline(always)]
    pub fn contains(&self, graph: &Graph, element: ElementId) -> bool {
        self.bounds.is_empty() || self.contains_with_support(graph, element)
    }

    pub fn arity(&self, graph: &Graph, omniedge: ElementId) -> usize {
        if self.bounds.is_empty() {
            return graph.arity(omniedge);
        }
        graph.ends(omniedge).filter(|&end| self.contains(graph, graph.target(end))).count()
    }

    pub fn degree(&self, graph: &Graph, target: ElementId) -> usize {
        if self.bounds.is_empty() {
            return graph.degree(target);
        }
        graph.ends_at(target).filter(|&end| self.contains(graph, graph.omniedge_of(end))).count()
    }

    /// The lowest level at which a new element is still in view.
    pub fn level(&self) -> u32 {
        self.bounds.iter().map(|bound| if let Bound::Level(level) = bound { *level } else { 0 }).max().unwrap_or(0)
    }

    /// The innermost graph and part, for new elements that have no other place.
    pub fn home(&self, graph: &Graph) -> (GraphId, Option<PartId>) {
        self.bounds.iter().fold((GraphId::TOP, None), |(home, part), bound| match *bound {
            Bound::Part(part) => (home, Some(part)),
            Bound::Graph(handle) => (nested_graph(graph, handle).unwrap_or(home), part),
            Bound::Level(_) => (home, part),
        })
    }

    /// An `edge` is in view only with both its targets, and these may be edges in turn.
    fn contains_with_support(&self, graph: &Graph, element: ElementId) -> bool {
        let passes = |element| self.bounds.iter().all(|&bound| admits(graph, bound, element));
        let edges_around = |element| {
            let around = core::iter::once(element).chain(graph.owners(element));
            around.filter(|&outer| graph.kind(outer) == Kind::Edge && passes(outer))
        };
        if !passes(element) || edges_around(element).next().is_none() {
            return passes(element);
        }
        let (mut pending, mut seen) = (vec![element], HashSet::new());
        while let Some(element) = pending.pop() {
            if !passes(element) {
                return false;
            }
            let targets = edges_around(element).flat_map(|edge| graph.ends(edge)).map(|end| graph.target(end));
            pending.extend(targets.filter(|&target| seen.insert(target)));
        }
        true
    }
}

fn admits(graph: &Graph, bound: Bound, element: ElementId) -> bool {
    let mut around = core::iter::once(element).chain(graph.owners(element));
    match bound {
        Bound::Level(level) => around.all(|outer| graph.level(outer) >= level || graph.kind(outer) == Kind::Port),
        Bound::Part(part) => graph.is_in_part(element, part),
        Bound::Graph(handle) => nested_graph(graph, handle).is_some_and(|nested| graph.lies_within(element, nested)),
    }
}

fn nested_graph(graph: &Graph, handle: Handle) -> Option<GraphId> {
    match graph.resolve(handle)? {
        Item::Graph(nested) => Some(nested),
        _ => None,
    }
}
