//! Read-only selections from a graph.

use alloc::{vec, vec::Vec};

use crate::{Direction, ElementId, EndId, Graph, GraphId, Kind, PartId};

/// A graph, or some of it, to read. Narrowing a view costs one pass and one flag for each element; nothing is copied.
///
/// What a hidden element owns is hidden too. Ends at hidden targets are clipped, and an `edge` that loses one is
/// hidden.
///
/// ```
/// use omnigraph_graph::{Graph, TypeId, View};
///
/// let mut graph = Graph::default();
/// let overview = graph.add_element(TypeId::NODE, graph.top())?;
/// let detail = graph.add_element(TypeId::NODE, graph.top())?;
/// let line = graph.add_edge(TypeId::EDGE, graph.top(), overview, detail)?;
/// graph.set_level(overview, 1);
/// graph.set_level(line, 1);
/// assert_eq!(View::new(&graph).at_level(1).elements().collect::<Vec<_>>(), [overview]);
/// # Ok::<(), omnigraph_graph::GraphError>(())
/// ```
#[derive(Clone, Debug)]
pub struct View<'g> {
    graph: &'g Graph,
    /// By element; empty while nothing is hidden.
    hidden: Vec<bool>,
    top: GraphId,
}

impl<'g> View<'g> {
    /// The whole graph.
    pub fn new(graph: &'g Graph) -> Self {
        let mut view = Self { graph, hidden: Vec::new(), top: GraphId::TOP };
        view.hide(graph.stubs().collect());
        view
    }

    /// The whole graph with its references into absent parts, for writing it without loss.
    #[doc(hidden)]
    pub fn unclipped(graph: &'g Graph) -> Self {
        Self { graph, hidden: Vec::new(), top: GraphId::TOP }
    }

    /// Keeps the elements whose level is at least `level`. Ports follow their owner. Owners that lie
    /// outside this view have no say.
    #[must_use]
    pub fn at_level(self, level: u32) -> Self {
        let graph = self.graph;
        self.without(|element| graph.kind(element) != Kind::Port && graph.level(element) < level)
    }

    /// Keeps the elements of a part and of its parts. One whose owner is in another part lies at the top of the view.
    #[must_use]
    pub fn in_part(self, part: PartId) -> Self {
        let graph = self.graph;
        self.cut_out(|element| graph.is_in_part(element, part))
    }

    /// Keeps what lies in one graph, at any depth, and the ports that count as that graph's own.
    #[must_use]
    pub fn in_graph(mut self, nested: GraphId) -> Self {
        let graph = self.graph;
        if graph.graph_owner(nested).is_some_and(|owner| graph.lies_within(owner, self.top)) {
            self.top = nested;
        }
        self.cut_out(|element| graph.lies_within(element, nested))
    }

    /// Hides what is not `wanted`, without taking its contents along.
    fn cut_out(mut self, wanted: impl Fn(ElementId) -> bool) -> Self {
        let graph = self.graph;
        let (inside, outside): (Vec<_>, Vec<_>) = graph.elements().partition(|&element| wanted(element));
        self.hidden.resize(graph.element_bound(), false);
        outside.iter().for_each(|element| self.hidden[element.index()] = true);
        let is_cut =
            |&e: &ElementId| graph.kind(e) == Kind::Edge && graph.ends(e).any(|end| !wanted(graph.target(end)));
        self.hide(inside.into_iter().filter(is_cut).collect());
        self
    }

    /// The graph that is at the top of this view.
    pub fn top(&self) -> GraphId {
        self.top
    }

    /// Which way a port points in this view. An `out` port that feeds an omniedge is an `in` port of its contents.
    pub fn port_direction(&self, port: ElementId) -> Direction {
        let (graph, direction) = (self.graph, self.graph.port_direction(port));
        let around = graph
            .graph_owner(self.top)
            .filter(|&around| self.owner(port).is_none() && graph.owner(port) != Some(around));
        match around.map(|omniedge| graph.polarity(omniedge, port)) {
            Some(polarity) if polarity.produces != polarity.consumes => {
                if polarity.produces {
                    Direction::In
                } else {
                    Direction::Out
                }
            }
            _ => direction,
        }
    }

    /// The owner of an element, unless it lies at the top of this view.
    pub fn owner(&self, element: ElementId) -> Option<ElementId> {
        self.graph.owner(element).filter(|&owner| self.contains(owner))
    }

    /// The graph behind the view, for types, names and attributes.
    pub fn graph(&self) -> &'g Graph {
        self.graph
    }

    /// Whether nothing is hidden.
    pub fn is_whole(&self) -> bool {
        self.hidden.is_empty()
    }

    /// Whether the element is in the view. O(1).
    pub fn contains(&self, element: ElementId) -> bool {
        self.hidden.get(element.index()) != Some(&true)
    }

    /// The elements of the view, in pre-order.
    pub fn elements(&self) -> impl Iterator<Item = ElementId> + '_ {
        self.graph.elements().filter(|&element| self.contains(element))
    }

    /// An element's ports and direct contents in the view.
    pub fn children(&self, owner: ElementId) -> impl Iterator<Item = ElementId> + '_ {
        self.graph.children(owner).filter(|&element| self.contains(element))
    }

    /// The ends of an omniedge that are not clipped.
    pub fn ends(&self, omniedge: ElementId) -> impl Iterator<Item = EndId> + '_ {
        self.graph.ends(omniedge).filter(|&end| self.contains(self.graph.target(end)))
    }

    /// The ends at an element whose omniedges are in the view.
    pub fn ends_at(&self, target: ElementId) -> impl Iterator<Item = EndId> + '_ {
        self.graph.ends_at(target).filter(|&end| self.contains(self.graph.omniedge_of(end)))
    }

    /// Hides the elements that are `unwanted`.
    #[must_use]
    pub fn without(mut self, unwanted: impl Fn(ElementId) -> bool) -> Self {
        self.hide(self.elements().filter(|&element| unwanted(element)).collect());
        self
    }

    fn hide(&mut self, mut pending: Vec<ElementId>) {
        let graph = self.graph;
        if pending.is_empty() {
            return;
        }
        self.hidden.resize(graph.element_bound(), false);
        // What has been cut away may still own what is in view.
        let mut is_done = vec![false; graph.element_bound()];
        while let Some(element) = pending.pop() {
            if !core::mem::replace(&mut is_done[element.index()], true) {
                self.hidden[element.index()] = true;
                pending.extend(graph.children(element));
                pending.extend(graph.ends_at(element).filter_map(|end| Some(end.as_edge_side()?.0)));
            }
        }
    }
}
