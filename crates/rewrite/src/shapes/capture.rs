//! Takes a form from a graph.

use alloc::vec::Vec;

use hashbrown::HashMap;
use omnigraph_graph::{ElementId, EndId, Graph, GraphId, Kind};

use super::form::{Anchor, Form, Link, OUTSIDE, ROOT, VertexId};
use super::label::Vocabulary;

pub(crate) struct Capture<'a> {
    graph: &'a Graph,
    vocabulary: &'a Vocabulary,
    form: Form,
    vertices: HashMap<ElementId, VertexId>,
    /// The elements that are not outside, in the order of their vertices.
    inner: Vec<ElementId>,
    levels: HashMap<GraphId, usize>,
}

impl<'a> Capture<'a> {
    /// These siblings with all that they hold, less what is `left_out`. It has no links yet.
    pub fn new(
        graph: &'a Graph,
        vocabulary: &'a Vocabulary,
        roots: impl IntoIterator<Item = ElementId>,
        left_out: impl Fn(ElementId) -> bool,
    ) -> Self {
        let (vertices, levels) = (HashMap::new(), HashMap::new());
        let mut capture = Self { graph, vocabulary, form: Form::new(), vertices, inner: Vec::new(), levels };
        roots.into_iter().filter(|&root| !left_out(root)).for_each(|root| capture.add(root, ROOT));
        let mut next = 0;
        while let Some(&owner) = capture.inner.get(next) {
            for &nested in graph.graphs(owner) {
                let name = capture.form.name_id(vocabulary, graph.graph_name(nested));
                let level = capture.form.add_level(next as VertexId, name);
                capture.levels.insert(nested, level);
                graph.contents(nested).filter(|&member| !left_out(member)).for_each(|it| capture.add(it, level));
            }
            next += 1;
        }
        capture
    }

    /// The ends of the inner elements.
    pub fn own_ends(&self) -> Vec<EndId> {
        self.inner.iter().flat_map(|&omniedge| self.graph.ends(omniedge)).collect()
    }

    /// The ends that point at inner elements from outside.
    pub fn incoming_ends(&self) -> Vec<EndId> {
        let graph = self.graph;
        let targets = self.inner.iter().flat_map(|&element| graph.ports(Some(element)).chain([element]));
        let is_inner = |element| self.vertices.get(&element).is_some_and(|&it| (it as usize) < self.inner.len());
        targets.flat_map(|target| graph.ends_at(target)).filter(|&end| !is_inner(graph.omniedge_of(end))).collect()
    }

    pub fn add_links(&mut self, ends: impl IntoIterator<Item = EndId>) {
        for end in ends {
            let (from, to) = (self.anchor(self.graph.omniedge_of(end)).vertex, self.anchor(self.graph.target(end)));
            self.form.links.push(Link { from, to, label: self.vocabulary.label(self.graph, end) });
        }
    }

    /// Puts a hole into a nested graph or, if that is none of them, among the roots.
    pub fn add_hole(&mut self, shape: usize, graph: GraphId, points: &[ElementId]) {
        let points = self.anchors(points);
        self.form.add_hole(shape, self.levels.get(&graph).copied().unwrap_or(ROOT), points);
    }

    pub fn anchors(&mut self, elements: &[ElementId]) -> Vec<Anchor> {
        elements.iter().map(|&element| self.anchor(element)).collect()
    }

    pub fn finish(self) -> Form {
        self.form.finish()
    }

    fn anchor(&mut self, element: ElementId) -> Anchor {
        let holder = holder(self.graph, element);
        let port = self.form.name_id(self.vocabulary, self.graph.name(element).filter(|_| holder != element));
        let outside = || self.form.add_vertex(self.vocabulary.label(self.graph, holder), OUTSIDE, Some(holder));
        Anchor { vertex: *self.vertices.entry(holder).or_insert_with(outside), port }
    }

    fn add(&mut self, element: ElementId, level: usize) {
        let vertex = self.form.add_vertex(self.vocabulary.label(self.graph, element), level, Some(element));
        self.vertices.insert(element, vertex);
        self.inner.push(element);
    }
}

/// The owner of a port; any other element itself.
pub(crate) fn holder(graph: &Graph, element: ElementId) -> ElementId {
    graph.owner(element).filter(|_| graph.kind(element) == Kind::Port).unwrap_or(element)
}
