//! Small copyable names for the things in a schema or a graph.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident($raw:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) $raw);

        impl $name {
            #[doc(hidden)]
            #[inline]
            pub const fn from_raw(raw: $raw) -> Self {
                Self(raw)
            }

            #[doc(hidden)]
            #[inline]
            pub const fn raw(self) -> $raw {
                self.0
            }

            #[doc(hidden)]
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A node, an omniedge or a port. Valid until that element is deleted; keep a [`Handle`] across changes.
    ElementId(u32)
}
id! {
    /// An end of an omniedge. Valid until that end is deleted; keep a [`Handle`] across changes.
    EndId(u32)
}
id! {
    /// The model's top graph, or a graph nested in an element.
    GraphId(u32)
}
id! {
    /// A part of the model.
    PartId(u32)
}
id! {
    /// Where a new element goes: a run of siblings that share a graph and a part.
    Place(u32)
}
id! {
    /// A type of nodes, omniedges, ends, ports or graphs.
    TypeId(u16)
}
id! {
    /// An attribute. Types that declare the same name with the same value type share one.
    AttrId(u32)
}
id! {
    /// An enumeration.
    EnumId(u32)
}

impl GraphId {
    /// The graph that no element owns.
    pub const TOP: Self = Self(0);
}

impl TypeId {
    /// The root of all node types.
    pub const NODE: Self = Self(0);
    /// The root of all omniedge types, `edge` types included.
    pub const OMNIEDGE: Self = Self(1);
    /// The root of all binary `edge` types.
    pub const EDGE: Self = Self(2);
    /// The root of all roles.
    pub const ROLE: Self = Self(3);
    /// The root of all port types.
    pub const PORT: Self = Self(4);
    /// The root of all graph types.
    pub const GRAPH: Self = Self(5);
    /// The role of an edge's first end.
    pub const SOURCE: Self = Self(6);
    /// The role of an edge's second end.
    pub const TARGET: Self = Self(7);

    /// Whether every schema has this type.
    pub const fn is_built_in(self) -> bool {
        self.0 <= Self::TARGET.0
    }
}

impl EndId {
    /// Set for ends in the arena. The ends of an `edge` live in the edge's own record instead.
    const IN_ARENA: u32 = 1 << 31;

    /// The source (side 0) or the target (side 1) of an `edge`.
    #[doc(hidden)]
    #[inline]
    pub const fn of_edge(edge: ElementId, side: usize) -> Self {
        Self(edge.0 << 1 | side as u32)
    }

    /// The edge and side, if this is an end of an `edge`.
    #[doc(hidden)]
    #[inline]
    pub const fn as_edge_side(self) -> Option<(ElementId, usize)> {
        if self.0 & Self::IN_ARENA == 0 { Some((ElementId(self.0 >> 1), (self.0 & 1) as usize)) } else { None }
    }

    pub(crate) const fn in_arena(slot: usize) -> Self {
        Self(slot as u32 | Self::IN_ARENA)
    }

    #[inline]
    pub(crate) const fn arena_slot(self) -> usize {
        (self.0 & !Self::IN_ARENA) as usize
    }
}

/// Anything that has a type and attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    /// A node, an omniedge or a port.
    Element(ElementId),
    /// An end of an omniedge.
    End(EndId),
    /// The top graph or a nested one.
    Graph(GraphId),
}

impl From<ElementId> for Item {
    #[inline]
    fn from(id: ElementId) -> Self {
        Self::Element(id)
    }
}

impl From<EndId> for Item {
    #[inline]
    fn from(id: EndId) -> Self {
        Self::End(id)
    }
}

impl From<GraphId> for Item {
    #[inline]
    fn from(id: GraphId) -> Self {
        Self::Graph(id)
    }
}

/// Names an item across changes: it goes stale when the item is deleted, even if the id is used again.
/// See [`Graph::handle`](crate::Graph::handle) and [`Graph::resolve`](crate::Graph::resolve).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle {
    pub(crate) item: Item,
    pub(crate) serial: u32,
}
