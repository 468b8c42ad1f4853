//! Nested graphs, parts, and the order of elements.
//!
//! A graph is a list of *places*, each a run of siblings in one part. That is how a new element can go last in its
//! graph *and* part in O(1), while elements pay nothing for parts.

use alloc::{sync::Arc, vec, vec::Vec};

use super::journal::Change;
use super::records::{GraphRecord, Head, NONE, Nest, PartRecord, PlaceRecord, flag};
use super::{Graph, Track};
use crate::{ElementId, GraphError, GraphId, Item, MAX_NESTING, PartId, Place, TypeId};

impl Graph {
    /// Every element in pre-order: an element, its ports, its contents. The model's own ports come first.
    pub fn elements(&self) -> impl Iterator<Item = ElementId> + '_ {
        self.walk([Self::MODEL_PORTS].iter().chain(self.places(GraphId::TOP)).copied().collect())
    }

    /// All that an element owns, at any depth, in pre-order.
    pub fn descendants(&self, owner: ElementId) -> impl Iterator<Item = ElementId> + '_ {
        self.walk(self.places_of(owner).collect())
    }

    /// The elements that lie directly in a graph, in order.
    pub fn contents(&self, graph: GraphId) -> impl Iterator<Item = ElementId> + '_ {
        self.places(graph).iter().flat_map(|&place| self.place_members(place))
    }

    /// An element's ports, then the direct contents of each of its graphs.
    pub fn children(&self, owner: ElementId) -> impl Iterator<Item = ElementId> + '_ {
        self.places_of(owner).flat_map(|place| self.place_members(place))
    }

    /// The element that owns this one, as a port or in one of its graphs.
    #[inline]
    pub fn owner(&self, element: ElementId) -> Option<ElementId> {
        self.place_owner(self.place(element))
    }

    /// The owner, its owner, and so on.
    pub fn owners(&self, element: ElementId) -> impl Iterator<Item = ElementId> + '_ {
        core::iter::successors(self.owner(element), |&owner| self.owner(owner))
    }

    /// The graph that an element lies in. A port lies where its owner does.
    pub fn graph_of(&self, element: ElementId) -> GraphId {
        let lies_in = |element| self.places[self.place(element).index()].graph;
        lies_in(element).or_else(|| lies_in(self.owner(element)?)).unwrap_or(GraphId::TOP)
    }

    /// Whether an element lies in a graph, at any depth. The ports of the graph's owner count as its own, and so do
    /// the ports that the owner joins.
    pub fn lies_within(&self, element: ElementId, graph: GraphId) -> bool {
        let Some(owner) = self.graph_owner(graph) else { return true };
        let lies_in = |inner: ElementId| self.place_graph(self.place(inner)) == Some(graph);
        let is_outer_port = || self.owner(element) == Some(owner) || self.joins(owner, element);
        lies_in(element) || self.owners(element).any(lies_in) || (self.has_flag(element, flag::PORT) && is_outer_port())
    }

    /// The graphs nested in an element.
    #[inline]
    pub fn graphs(&self, owner: ElementId) -> &[GraphId] {
        self.nest(owner).map_or(&[], |nest| &nest.graphs)
    }

    /// The element that a graph is nested in.
    pub fn graph_owner(&self, graph: GraphId) -> Option<ElementId> {
        Some(self.graphs[graph.index()].owner).filter(|&owner| owner != NONE).map(ElementId)
    }

    /// The name of a graph.
    pub fn graph_name(&self, graph: GraphId) -> Option<&str> {
        self.graphs[graph.index()].name.as_deref()
    }

    /// Names a graph.
    pub fn set_graph_name(&mut self, graph: GraphId, name: Option<&str>) {
        let old = core::mem::replace(&mut self.graphs[graph.index()].name, name.map(Arc::from));
        self.journal.record(|| Change::GraphName { graph, old });
    }

    /// Nests a further, empty graph in a node or an omniedge.
    pub fn add_graph(&mut self, owner: ElementId) -> Result<GraphId, GraphError> {
        if self.has_flag(owner, flag::PORT) {
            return Err(GraphError::MisplacedPort);
        }
        if self.owners(owner).count() >= MAX_NESTING {
            return Err(GraphError::TooDeep);
        }
        let graph = self.new_graph(owner.0);
        self.nest_mut(owner).graphs.push(graph);
        self.journal.record(|| Change::GraphAdded(graph));
        Ok(graph)
    }

    /// Where a new element goes to be last in the top graph: outside all parts or, if the model is nothing but parts,
    /// in the first.
    pub fn top(&self) -> Place {
        let first = self.places(GraphId::TOP)[0];
        [None, self.place_part(first)].into_iter().find_map(|part| self.last_place(GraphId::TOP, part)).unwrap_or(first)
    }

    /// Where a new element goes to be last in a graph and a part. `None` is the part of the graph's owner.
    pub fn end_of(&mut self, graph: GraphId, part: Option<PartId>) -> Place {
        if graph == GraphId::TOP && part.is_none() {
            return self.top();
        }
        let part = part.filter(|&part| self.graph_owner(graph).and_then(|owner| self.part(owner)) != Some(part));
        self.last_place(graph, part).unwrap_or_else(|| self.add_place(graph, part))
    }

    /// Where a new element goes to be last in the graph and the part of `element`.
    #[inline]
    pub fn beside(&self, element: ElementId) -> Place {
        let place = self.place(element);
        let record = &self.places[place.index()];
        match record.graph {
            Some(graph) if self.places(graph).len() == 1 => place,
            _ => self.beside_among_parts(element),
        }
    }

    fn beside_among_parts(&self, element: ElementId) -> Place {
        let lies_in = |element| Some(self.places[self.place(element).index()]).filter(|place| place.graph.is_some());
        let place = lies_in(element).or_else(|| lies_in(self.owner(element)?));
        place.and_then(|place| self.last_place(place.graph?, place.part)).unwrap_or_else(|| self.top())
    }

    /// Where a new element goes to be last in an element's first graph, which is added if there is none.
    pub fn inside(&mut self, owner: ElementId) -> Result<Place, GraphError> {
        let graph = match self.graphs(owner).first() {
            Some(&graph) => graph,
            None => self.add_graph(owner)?,
        };
        Ok(self.end_of(graph, None))
    }

    /// All parts, as declared.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = PartId> + use<> {
        (0..self.parts.len() as u32).map(PartId)
    }

    /// The part of this name directly under `parent`, which is added if it is new. Transactions do not take it back.
    pub fn declare_part(&mut self, parent: Option<PartId>, name: &str) -> PartId {
        *self.parts_by_name.entry((parent, name.into())).or_insert_with_key(|(_, name)| {
            self.parts.push(PartRecord { name: name.clone(), parent });
            PartId(self.parts.len() as u32 - 1)
        })
    }

    /// The part that a path of names leads to. Its first name is looked for at the top, then anywhere.
    pub fn part_named(&self, path: &[impl AsRef<str>]) -> Option<PartId> {
        let child = |parent, name: &str| self.parts_by_name.get(&(parent, name.into())).copied();
        let (first, rest) = path.split_first()?;
        let anywhere = self.parts().filter(|&part| self.part_name(part) == first.as_ref());
        let mut starts = child(None, first.as_ref()).into_iter().chain(anywhere);
        starts.find_map(|start| rest.iter().try_fold(start, |part, name| child(Some(part), name.as_ref())))
    }

    /// The names of a part and of those around it, outermost first.
    pub fn part_path(&self, part: PartId) -> Vec<&str> {
        let mut path: Vec<&str> = self.part_ancestry(part).map(|part| self.part_name(part)).collect();
        path.reverse();
        path
    }

    /// The part that an element belongs to.
    pub fn part(&self, element: ElementId) -> Option<PartId> {
        core::iter::once(element).chain(self.owners(element)).find_map(|element| self.place_part(self.place(element)))
    }

    /// Whether an element belongs to a part, or to one of its parts.
    pub fn is_in_part(&self, element: ElementId, part: PartId) -> bool {
        self.part(element).is_some_and(|own| self.part_ancestry(own).any(|outer| outer == part))
    }

    /// The name of a part.
    pub fn part_name(&self, part: PartId) -> &str {
        &self.parts[part.index()].name
    }

    /// The part, the part that it belongs to, and so on.
    pub fn part_ancestry(&self, part: PartId) -> impl Iterator<Item = PartId> + '_ {
        core::iter::successors(Some(part), |part| self.parts[part.index()].parent)
    }

    fn last_place(&self, graph: GraphId, part: Option<PartId>) -> Option<Place> {
        self.places(graph).iter().rev().copied().find(|&place| self.place_part(place) == part)
    }

    fn places_of(&self, owner: ElementId) -> impl Iterator<Item = Place> + '_ {
        let graphs = self.graphs(owner).iter().flat_map(|&graph| self.places(graph)).copied();
        self.nest(owner).and_then(|nest| nest.ports).into_iter().chain(graphs)
    }

    fn walk(&self, places: Vec<Place>) -> impl Iterator<Item = ElementId> + '_ {
        let first = |place: Place| self.track_start(Track::Siblings, place.0).0;
        // The next member of each list that is under way, innermost last.
        let mut pending: Vec<u32> = places.into_iter().rev().map(first).collect();
        core::iter::from_fn(move || {
            let element = ElementId(core::iter::from_fn(|| pending.pop()).find(|&next| next != NONE)?);
            pending.push(self.track_next(Track::Siblings, element.0));
            let outer = pending.len();
            pending.extend(self.places_of(element).map(first));
            pending[outer..].reverse();
            Some(element)
        })
    }

    #[inline]
    pub(super) fn nest(&self, owner: ElementId) -> Option<&Nest> {
        self.nests.get(owner.index())?.as_deref()
    }

    pub(super) fn nest_mut(&mut self, owner: ElementId) -> &mut Nest {
        self.mark_extras(owner);
        self.nests.entry(owner.index()).get_or_insert_default()
    }

    pub(super) fn new_graph(&mut self, owner: u32) -> GraphId {
        let record =
            GraphRecord { ty: TypeId::GRAPH, serial: self.next_serial(), owner, row: NONE, name: None, places: vec![] };
        let graph = GraphId(self.graphs.insert(record) as u32);
        self.new_place(graph, None);
        graph
    }

    fn new_place(&mut self, graph: GraphId, part: Option<PartId>) -> Place {
        let owner = self.graphs[graph.index()].owner;
        let place =
            Place(self.places.insert(PlaceRecord { graph: Some(graph), owner, part, members: Head::default() }) as u32);
        self.graphs[graph.index()].places.push(place);
        place
    }

    pub(super) fn release_graph(&mut self, graph: GraphId) {
        let record = &mut self.graphs[graph.index()];
        record.serial = 0;
        self.rows.release(record.row, self.schema.row(record.ty).len());
        record.places.drain(..).for_each(|place| self.places.release(place.index()));
        self.open_attributes.remove(&Item::Graph(graph));
        self.graphs.release(graph.index());
    }
}

/// Places one by one, for those who map them to text or search them.
#[doc(hidden)]
impl Graph {
    #[inline]
    pub fn place(&self, element: ElementId) -> Place {
        self.elements[element.index()].place
    }

    #[inline]
    pub fn places(&self, graph: GraphId) -> &[Place] {
        &self.graphs[graph.index()].places
    }

    pub fn place_members(&self, place: Place) -> impl Iterator<Item = ElementId> + '_ {
        self.members(Track::Siblings, place.0).map(ElementId)
    }

    #[inline]
    pub fn place_owner(&self, place: Place) -> Option<ElementId> {
        Some(self.places[place.index()].owner).filter(|&owner| owner != NONE).map(ElementId)
    }

    /// `None` for the place of an owner's ports.
    #[inline]
    pub fn place_graph(&self, place: Place) -> Option<GraphId> {
        self.places[place.index()].graph
    }

    /// `None` for the owner's part.
    pub fn place_part(&self, place: Place) -> Option<PartId> {
        self.places[place.index()].part
    }

    /// Gives the empty place that a graph starts with to a part, while the graph is being built.
    pub fn set_place_part(&mut self, place: Place, part: Option<PartId>) {
        self.places[place.index()].part = part;
    }

    /// Starts a new run of siblings at the end of a graph.
    pub fn add_place(&mut self, graph: GraphId, part: Option<PartId>) -> Place {
        self.journal.record(|| Change::PlaceAdded(graph));
        self.new_place(graph, part)
    }
}
