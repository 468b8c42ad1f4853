//! A search plan: a flat list of steps, each of which binds variables or checks them.

use alloc::{boxed::Box, string::String, vec::Vec};

use omnigraph_graph::{Direction, TypeId};

use super::lookup::Key;
use crate::ir::{Expr, Slot};
use crate::subgraphs::Task;

pub(super) const NO_STEP: usize = usize::MAX;

#[derive(Debug, Default)]
pub(super) struct Plan {
    pub steps: Vec<Step>,
    /// The conditions of the pattern and of each negative in it.
    pub groups: Vec<Group>,
    /// The choices outside all negatives.
    pub walks: Vec<usize>,
    /// Where the search goes on after a match, or [`NO_STEP`].
    pub resume_at: usize,
    /// Whether an omniedge may be reached through another than its first end, so that the first match need not bind
    /// its ends in written order.
    pub enters_sideways: bool,
}

#[derive(Debug)]
pub(super) struct Step {
    pub op: Op,
    /// The step to try again when this one fails, or [`NO_STEP`].
    pub back: usize,
}

#[derive(Debug, Default)]
pub(super) struct Group {
    pub conditions: Vec<Expr>,
    /// The groups of the negatives directly inside.
    pub negatives: Vec<usize>,
}

// With a tag of its own, choosing the step is one jump.
#[derive(Debug)]
#[repr(u8)]
pub(super) enum Op {
    Scan(Scan),
    /// A scan whose candidates must meet a later condition, which an index may answer; and whether few do.
    LookUp(Scan, Box<Key>, bool),
    Follow(Follow),
    /// A negative that is only this one step.
    Absent(Follow),
    /// The source and target of a bound edge, and the reverse if `either_way`.
    Sides {
        edge: Slot,
        either_way: bool,
        sides: [Take; 2],
    },
    Ends(Ends),
    /// Each graph of a bound owner. If it has none and that `may_lack`, the top graph stands for the lack.
    Graphs {
        owner: Slot,
        graph: Slot,
        name: Option<String>,
        may_lack: bool,
    },
    /// Each element in a bound graph.
    Members {
        graph: Slot,
        element: Take,
    },
    /// The graph and the owner of a bound element.
    Enclosing {
        element: Slot,
        graph: Take,
        owner: Take,
        name: Option<String>,
    },
    /// Each port of a bound owner, or the owner of a bound port.
    Ports {
        owner: Take,
        port: Take,
        name: Option<String>,
        direction: Option<Direction>,
    },
    Task(Box<Task>),
    Distinct(Slot, Slot),
    Exact {
        omniedge: Slot,
        ends: Box<[Slot]>,
    },
    Condition {
        group: usize,
        index: usize,
    },
    /// Goes into the steps of a negative; when they are exhausted, on to `after`.
    Negative {
        group: usize,
        after: usize,
    },
    /// The negative has matched: fails to a step before it.
    Refute {
        group: usize,
        negative: usize,
    },
    Accept,
}

impl Op {
    /// Whether it can succeed more than once.
    pub fn is_choice(&self) -> bool {
        match self {
            Self::Scan(_) | Self::LookUp(..) | Self::Follow(_) => true,
            Self::Graphs { .. } | Self::Members { .. } | Self::Task(_) => true,
            Self::Sides { either_way, .. } => *either_way,
            Self::Ends(ends) => ends.end.is_fresh,
            Self::Ports { port, name, .. } => port.is_fresh && name.is_none(),
            _ => false,
        }
    }
}

/// Each element of some types; for edges, with their source and target.
#[derive(Debug)]
pub(super) struct Scan {
    pub types: Box<[u32]>,
    pub element: Take,
    pub sides: Option<[Take; 2]>,
}

/// Each edge at `from`, which is its side `side`. At a hub it walks the shortest of three lists: the ends at `from`,
/// the ends at `other` if that is bound, and the edges of these types.
#[derive(Debug)]
pub(super) struct Follow {
    pub from: Slot,
    pub side: usize,
    pub either_way: bool,
    /// Whether `other` is bound before this step. It may also be the very edge that this step binds.
    pub knows_other: bool,
    pub types: Box<[u32]>,
    pub edge: Take,
    pub other: Take,
}

/// Each end at a bound target or of a bound omniedge.
#[derive(Debug)]
pub(super) struct Ends {
    pub end: Take,
    pub omniedge: Take,
    pub target: Take,
    pub direction: Option<Direction>,
}

/// Binds a candidate to a variable or, if that is bound already, compares the two.
#[derive(Debug)]
pub(super) struct Take {
    pub slot: Slot,
    pub is_fresh: bool,
    pub ty: TypeId,
    /// A bit for each subtype, modulo 64.
    pub type_bits: u64,
    /// Variables bound earlier that must hold something else.
    pub unlike: Box<[Slot]>,
    /// Whether it must be something that no earlier extension of an `each` block has taken.
    pub is_claim: bool,
    /// Whether it is a claim, or other types share those bits.
    pub needs_second_look: bool,
}
