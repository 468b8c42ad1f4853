use alloc::{string::String, sync::Arc, vec::Vec};

use omnigraph_graph::{Direction, ElementId, EndId, GraphId, Item, TypeId, ValueType};

use super::{Attr, Expr, GraphVariable, Pattern, Shapely};
use crate::shapes::Shapes;

/// The index of a variable in its rule or sequence.
pub type Slot = usize;

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub variables: Vec<Variable>,
    /// The first so many variables are the parameters.
    pub parameters: usize,
    /// The rule's own block comes first; the others are its `each` blocks.
    pub blocks: Vec<Block>,
    pub returns: Vec<Operand>,
    /// A test has no `modify` or `replace`, and its matches are no rewrites.
    pub is_test: bool,
    pub shapely: Option<Shapely>,
    /// Those of the whole model.
    pub shapes: Arc<Shapes>,
}

impl Rule {
    /// Those of its own pattern.
    pub fn graph_variables(&self) -> impl Iterator<Item = &GraphVariable> {
        self.blocks[0].pattern.frames.iter().flat_map(|frame| &frame.variables)
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Option<String>,
    pub sort: Sort,
}

/// What a variable holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sort {
    Element(TypeId),
    End(TypeId),
    Graph,
    /// `$X`.
    Subgraph,
    Value(ValueType),
}

impl Sort {
    #[inline]
    pub fn ty(&self) -> Option<TypeId> {
        match *self {
            Self::Element(ty) | Self::End(ty) => Some(ty),
            Self::Graph | Self::Subgraph | Self::Value(_) => None,
        }
    }

    /// The item that a raw id in such a variable stands for.
    #[inline(always)]
    pub(crate) fn item(&self, raw: u32) -> Item {
        match self {
            Self::End(_) => EndId::from_raw(raw).into(),
            Self::Graph => GraphId::from_raw(raw).into(),
            _ => ElementId::from_raw(raw).into(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub pattern: Pattern,
    /// The elements, ends and graphs of one match of this block; for the first block, its parameters too.
    pub binds: Vec<Slot>,
    /// For an `each` block: what two extensions may not share.
    pub claims: Vec<Slot>,
    /// The `each` blocks directly in this one.
    pub extensions: Vec<usize>,
    /// How many blocks lie around this one.
    pub depth: usize,
    pub rewrite: Rewrite,
}

/// The phases of a rewrite, in order. Merges, flattenings and deletions wait until every `each` block has had its turn.
#[derive(Clone, Debug, Default)]
pub struct Rewrite {
    pub actions: Vec<Action>,
    pub effects: Vec<Effect>,
    /// As (kept, gone).
    pub merges: Vec<(Slot, Slot)>,
    pub flattenings: Vec<Slot>,
    pub deletions: Vec<Slot>,
    /// The graph variables that it deletes.
    pub discards: Vec<Slot>,
}

/// Where a new or moved element goes.
#[derive(Clone, Copy, Debug)]
pub enum Site {
    Top,
    Beside(Slot),
    InGraph(Slot),
}

#[derive(Clone, Debug)]
pub enum Action {
    /// Keeps a value that a later action would destroy.
    Remember {
        variable: Slot,
        value: Expr,
    },
    Retype {
        old: Slot,
        new: Slot,
        ty: TypeId,
    },
    /// Finds the owner's graph of that name, or its first; adds it if there is none.
    OpenGraph {
        graph: Slot,
        owner: Slot,
        name: Option<String>,
    },
    /// Gives a graph to an element whose braces matched although it has none.
    EnsureGraph {
        graph: Slot,
        owner: Slot,
    },
    /// Notes how a graph variable is attached to the points that the pattern gave it.
    CutOut {
        variable: Slot,
        points: Vec<Slot>,
    },
    /// Moves or copies a graph variable, and glues it to these points.
    Place {
        variable: Slot,
        site: Site,
        points: Vec<Slot>,
        is_copy: bool,
    },
    /// Adds a further graph, which holds plain links if `with_links`.
    Decompose {
        graph: Slot,
        owner: Slot,
        with_links: bool,
    },
    AddElement {
        element: Slot,
        ty: TypeId,
        site: Site,
    },
    AddEdge {
        edge: Slot,
        ty: TypeId,
        site: Site,
    },
    AttachEdge {
        edge: Slot,
        sides: [Slot; 2],
    },
    AddEnd {
        end: Slot,
        omniedge: Slot,
        role: TypeId,
        target: Slot,
        direction: Option<Direction>,
    },
    /// Adds a port to an element, or to the model.
    AddPort {
        port: Slot,
        owner: Option<Slot>,
        name: String,
        direction: Direction,
        ty: TypeId,
    },
    FindPort {
        port: Slot,
        owner: Slot,
        name: String,
    },
    RetargetEnd {
        end: Slot,
        omniedge: Slot,
        target: Slot,
    },
    RetargetEdge {
        edge: Slot,
        sides: [Slot; 2],
    },
    Move {
        element: Slot,
        site: Site,
    },
}

#[derive(Clone, Debug)]
pub enum Effect {
    Assign { item: Slot, attr: Attr, value: Expr },
    SetLevel { element: Slot, level: Expr },
}

/// An argument or a result.
#[derive(Clone, Debug)]
pub enum Operand {
    Item(Slot),
    Value(Expr),
}
