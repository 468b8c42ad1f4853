//! The store: arenas of fixed-size records, threaded by intrusive lists.

mod arena;
mod attributes;
mod chain;
mod clipping;
mod elements;
mod ends;
mod index;
mod journal;
mod nesting;
mod numbers;
mod open_values;
mod poles;
mod ports;
mod records;
mod reshape;
mod splice;
mod tracks;

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};

use hashbrown::HashMap;

use crate::{ElementId, GraphId, Handle, Item, PartId, Schema, TypeId};
use arena::{Arena, Column, Rows};
pub use index::ValueIndex;
use journal::Journal;
pub use journal::Savepoint;
pub use poles::{Discipline, Polarity};
use records::{ElementRecord, EndRecord, GraphRecord, Head, NONE, Nest, PartRecord, PlaceRecord, flag};
pub use splice::Splice;
pub use tracks::Track;

/// A typed, attributed, ordered and nested omnigraph.
///
/// Adding and deleting an element or an end is O(1). The store keeps the structure sound and the values well typed;
/// multiplicities and the like are left to [`validate`](crate::validate), so that a model can be mended step by step.
///
/// Methods that take an id expect a live one of this graph, and may panic on any other. Across changes, keep a
/// [`Handle`].
#[derive(Clone, Debug)]
pub struct Graph {
    schema: Arc<Schema>,
    elements: Arena<ElementRecord>,
    ends: Arena<EndRecord>,
    graphs: Arena<GraphRecord>,
    places: Arena<PlaceRecord>,
    parts: Vec<PartRecord>,
    parts_by_name: HashMap<(Option<PartId>, Arc<str>), PartId>,
    rows: Rows,
    /// By type.
    instances: Vec<Head>,
    own_ends: Column<Head>,
    names: Column<Option<Arc<str>>>,
    levels: Column<u32>,
    nests: Column<Option<Box<Nest>>>,
    /// A port is found under its owner; everything else, the model's own ports too, under `NONE`.
    by_name: HashMap<(u32, Arc<str>), ElementId>,
    open_attributes: HashMap<Item, open_values::OpenValues>,
    /// By `Track`.
    bookmarks: [Vec<u32>; 4],
    indexes: Vec<ValueIndex>,
    journal: Journal,
    /// One bit for each `Discipline`.
    disciplines: u8,
    /// Under `poles`: losses whose side effects are still to come.
    thinned: Vec<poles::Loss>,
    last_serial: u32,
    numbers: Option<Arc<numbers::Numbers>>,
    len: usize,
    /// The work list of `delete`, kept to spare its allocation.
    doomed: Vec<ElementId>,
}

impl Default for Graph {
    /// An empty graph over the built-in types.
    fn default() -> Self {
        Self::new(Arc::default())
    }
}

impl Graph {
    /// An empty graph over these types.
    pub fn new(schema: Arc<Schema>) -> Self {
        let mut graph = Self {
            instances: vec![Head::default(); schema.types().len()],
            schema,
            elements: Arena::new(),
            ends: Arena::new(),
            graphs: Arena::new(),
            places: Arena::new(),
            parts: Vec::new(),
            parts_by_name: HashMap::new(),
            rows: Rows::default(),
            own_ends: Column::default(),
            names: Column::default(),
            levels: Column::default(),
            nests: Column::default(),
            by_name: HashMap::new(),
            open_attributes: HashMap::new(),
            bookmarks: Default::default(),
            indexes: Vec::new(),
            journal: Journal::default(),
            disciplines: 0,
            thinned: Vec::new(),
            last_serial: 0,
            numbers: None,
            len: 0,
            doomed: Vec::new(),
        };
        // One place for the model's own ports, and one for stubs.
        for _ in 0..2 {
            graph.places.insert(PlaceRecord { graph: None, owner: NONE, part: None, members: Head::default() });
        }
        graph.new_graph(NONE);
        graph
    }

    /// The types of this graph.
    #[inline]
    pub fn schema(&self) -> &Arc<Schema> {
        &self.schema
    }

    /// How many elements there are, at any depth.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// One more than the greatest index of an element, for tables by element.
    #[doc(hidden)]
    pub fn element_bound(&self) -> usize {
        self.elements.bound()
    }

    /// The type of an element or a graph, or the role of an end.
    #[inline(always)]
    pub fn type_of(&self, item: impl Into<Item>) -> TypeId {
        match item.into() {
            Item::Element(element) => self.elements[element.index()].ty,
            Item::End(end) => match end.as_edge_side() {
                Some((_, side)) => [TypeId::SOURCE, TypeId::TARGET][side],
                None => self.ends[end.arena_slot()].role,
            },
            Item::Graph(graph) => self.graphs[graph.index()].ty,
        }
    }

    /// The name of an item's type.
    pub fn type_name(&self, item: impl Into<Item>) -> &str {
        self.schema.name(self.type_of(item))
    }

    /// A name for the item that is safe to keep across changes.
    #[inline]
    pub fn handle(&self, item: impl Into<Item>) -> Handle {
        let item = item.into();
        Handle { item, serial: self.serial(item).unwrap_or(0) }
    }

    /// The item, unless it has been deleted since the handle was taken. Handles stay valid in clones of the graph.
    #[inline]
    pub fn resolve(&self, handle: Handle) -> Option<Item> {
        (self.serial(handle.item) == Some(handle.serial)).then_some(handle.item)
    }

    /// Whether the id names something now. A deleted item's id is given out again by later additions.
    #[inline]
    pub fn is_alive(&self, item: impl Into<Item>) -> bool {
        self.serial(item.into()).is_some()
    }

    /// What tells the item from all others that have had its id, while it lives.
    #[doc(hidden)]
    #[inline(always)]
    pub fn serial(&self, item: Item) -> Option<u32> {
        let of_element = |id: ElementId| self.elements.get(id.index()).map(|record| (record.flags, record.serial));
        let (flags, serial) = match item {
            Item::Element(element) => of_element(element)?,
            Item::End(end) => match end.as_edge_side() {
                Some((edge, _)) => of_element(edge).filter(|(flags, _)| flags & flag::EDGE != 0)?,
                None => self.ends.get(end.arena_slot()).map(|record| (record.flags, record.serial))?,
            },
            Item::Graph(graph) => return self.graph_serial(graph),
        };
        (flags & flag::ALIVE != 0).then_some(serial)
    }

    fn graph_serial(&self, graph: GraphId) -> Option<u32> {
        let record = self.graphs.get(graph.index())?;
        let owner_lives = record.owner == NONE || self.has_flag(ElementId(record.owner), flag::ALIVE);
        (record.serial != 0 && owner_lives).then_some(record.serial)
    }

    #[inline]
    fn next_serial(&mut self) -> u32 {
        self.last_serial = self.last_serial.wrapping_add(1).max(1);
        self.last_serial
    }

    #[inline(always)]
    fn has_flag(&self, element: ElementId, flag: u16) -> bool {
        self.elements[element.index()].flags & flag != 0
    }

    fn mark_extras(&mut self, element: ElementId) {
        self.elements[element.index()].flags |= flag::EXTRAS;
    }
}
