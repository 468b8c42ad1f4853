//! What the arenas hold.

use alloc::{sync::Arc, vec::Vec};

use crate::{Direction, GraphId, PartId, Place, TypeId};

/// No element, end or row.
pub(super) const NONE: u32 = u32::MAX;

/// A member's neighbours in a list. The first member's `prev` is the last member, which makes appending O(1).
#[derive(Clone, Copy, Debug)]
pub(super) struct Links {
    pub prev: u32,
    pub next: u32,
}

impl Links {
    pub const LOOSE: Self = Self { prev: NONE, next: NONE };
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Head {
    pub first: u32,
    pub len: u32,
}

impl Default for Head {
    fn default() -> Self {
        Self { first: NONE, len: 0 }
    }
}

/// An end's side at its target.
#[derive(Clone, Copy, Debug)]
pub(super) struct Attachment {
    pub target: u32,
    pub links: Links,
}

impl Attachment {
    pub const LOOSE: Self = Self { target: NONE, links: Links::LOOSE };
}

pub(super) mod flag {
    pub const ALIVE: u16 = 1;
    pub const EDGE: u16 = 1 << 1;
    pub const PORT: u16 = 1 << 2;
    pub const PORT_IN: u16 = 1 << 3;
    pub const PORT_OUT: u16 = 1 << 4;
    /// It has an entry in a side table: a name, a level, ports, graphs or open attributes.
    pub const EXTRAS: u16 = 1 << 5;
    /// It has further ends in absent parts.
    pub const CLIPPED: u16 = 1 << 6;
    /// A bookmark may rest on it; one bit for each `Track`, from here up.
    pub const BOOKMARKED: u16 = 1 << 7;
}

/// All that matching and rewriting touch. An `edge` keeps both its ends here, so it needs nothing else.
#[derive(Clone, Copy, Debug)]
pub(super) struct ElementRecord {
    pub ty: TypeId,
    pub flags: u16,
    pub serial: u32,
    pub place: Place,
    pub row: u32,
    pub of_type: Links,
    pub siblings: Links,
    pub incident: Head,
    pub sides: [Attachment; 2],
}

impl ElementRecord {
    pub const VACANT: Self = Self {
        ty: TypeId::NODE,
        flags: 0,
        serial: 0,
        place: Place(0),
        row: NONE,
        of_type: Links::LOOSE,
        siblings: Links::LOOSE,
        incident: Head { first: NONE, len: 0 },
        sides: [Attachment::LOOSE; 2],
    };
}

const _: () = assert!(size_of::<ElementRecord>() == 64);

/// An end of an omniedge that is no `edge`.
#[derive(Clone, Copy, Debug)]
pub(super) struct EndRecord {
    pub role: TypeId,
    pub flags: u16,
    pub direction: Direction,
    pub serial: u32,
    pub owner: u32,
    pub row: u32,
    pub at_owner: Links,
    pub attachment: Attachment,
}

/// A run of siblings in one graph and one part, or the ports of one owner.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlaceRecord {
    /// `None` for ports.
    pub graph: Option<GraphId>,
    pub owner: u32,
    /// `None` stands for the owner's part.
    pub part: Option<PartId>,
    pub members: Head,
}

#[derive(Clone, Debug)]
pub(super) struct GraphRecord {
    pub ty: TypeId,
    /// Zero once the graph is gone.
    pub serial: u32,
    pub owner: u32,
    pub row: u32,
    pub name: Option<Arc<str>>,
    /// Never empty while the graph lives.
    pub places: Vec<Place>,
}

#[derive(Clone, Debug)]
pub(super) struct PartRecord {
    pub name: Arc<str>,
    pub parent: Option<PartId>,
}

/// What an element owns.
#[derive(Clone, Debug, Default)]
pub(super) struct Nest {
    pub ports: Option<Place>,
    pub graphs: Vec<GraphId>,
}
