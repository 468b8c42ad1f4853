use alloc::{string::String, vec::Vec};

use omnigraph_graph::{Direction, TypeId, Value};

use super::{Site, Slot};

/// A nonterminal of a hyperedge-replacement grammar.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub name: String,
    pub points: usize,
    /// Whether it stands for one pair of braces in the shape of that name. Its points are what those refer to outside.
    pub is_contents: bool,
    pub alternatives: Vec<Alternative>,
}

/// What a shape may be replaced with. All its elements are siblings.
#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub elements: Vec<Demand>,
    /// What it asks of its points.
    pub point_demands: Vec<(usize, Demand)>,
    pub ends: Vec<ShapeEnd>,
    pub calls: Vec<ShapeCall>,
    pub identities: Vec<(Local, Local)>,
}

/// What an element or an end must be.
#[derive(Clone, Debug)]
pub struct Demand {
    pub ty: TypeId,
    pub values: Vec<(String, Value)>,
    pub direction: Option<Direction>,
}

/// A point of the shape, or an element of the alternative, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Local {
    Point(usize),
    Element(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub local: Local,
    pub port: Option<String>,
}

#[derive(Clone, Debug)]
pub struct ShapeEnd {
    pub omniedge: Local,
    pub target: Mention,
    pub demand: Demand,
}

#[derive(Clone, Debug)]
pub struct ShapeCall {
    pub shape: usize,
    pub points: Vec<Mention>,
    /// The element whose contents it derives, and the name of that graph.
    pub inside: Option<(usize, Option<String>)>,
}

/// `node T shaped S(…)`.
#[derive(Clone, Debug)]
pub struct ShapedType {
    pub ty: TypeId,
    pub shape: usize,
    pub points: Vec<OwnPoint>,
}

/// What an element offers its contents to attach to.
#[derive(Clone, Debug)]
pub enum OwnPoint {
    Port(String),
    /// The source or the target of an `edge`.
    Side(usize),
}

/// The variables of one pair of braces in a pattern, or those outside all braces.
#[derive(Clone, Debug)]
pub struct Frame {
    /// `None` outside braces.
    pub graph: Option<Slot>,
    pub variables: Vec<GraphVariable>,
}

/// `$X: Shape(points)`.
#[derive(Clone, Debug)]
pub struct GraphVariable {
    pub slot: Slot,
    pub shape: Option<usize>,
    pub points: Vec<Slot>,
}

/// `rule r shaped S(points)`.
#[derive(Clone, Debug)]
pub struct Shapely {
    pub shape: usize,
    pub points: Vec<Slot>,
    /// Where the match lies. A pattern of nothing but points and variables has a slot for that graph.
    pub site: Site,
}
