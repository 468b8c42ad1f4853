//! Types as they are declared, before inheritance.

use alloc::{string::String, vec::Vec};
use core::{fmt, ops::RangeInclusive};

use hashbrown::HashMap;

use crate::{TypeId, Value, ValueType};

/// What a type is a type of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A node.
    Node,
    /// An omniedge with any number of ends.
    Omniedge,
    /// An omniedge with exactly the ends `source` and `target`.
    Edge,
    /// An end.
    Role,
    /// A port.
    Port,
    /// A graph.
    Graph,
}

impl Kind {
    /// The word that declares such a type.
    pub const fn keyword(self) -> &'static str {
        match self {
            Self::Node => "node",
            Self::Omniedge => "omniedge",
            Self::Edge => "edge",
            Self::Role => "role",
            Self::Port => "port",
            Self::Graph => "graph",
        }
    }

    /// The built-in type that all types of this kind extend.
    pub const fn root(self) -> TypeId {
        match self {
            Self::Node => TypeId::NODE,
            Self::Omniedge => TypeId::OMNIEDGE,
            Self::Edge => TypeId::EDGE,
            Self::Role => TypeId::ROLE,
            Self::Port => TypeId::PORT,
            Self::Graph => TypeId::GRAPH,
        }
    }

    /// Whether elements of this kind have ends.
    pub const fn has_ends(self) -> bool {
        matches!(self, Self::Omniedge | Self::Edge)
    }
}

/// Which way an end or a port points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Direction {
    /// An undirected end, or an `inout` port.
    #[default]
    None,
    /// Into the omniedge, or into the port's owner.
    In,
    /// Out of it.
    Out,
}

/// How many of something there may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Multiplicity {
    /// The least number.
    pub min: u32,
    /// The greatest number, if there is one.
    pub max: Option<u32>,
}

impl Multiplicity {
    /// Any number.
    pub const ANY: Self = Self { min: 0, max: None };
    /// Exactly one.
    pub const ONE: Self = Self { min: 1, max: Some(1) };

    /// Whether `count` is within the bounds.
    pub fn allows(self, count: usize) -> bool {
        count >= self.min as usize && self.max.is_none_or(|max| count <= max as usize)
    }
}

impl fmt::Display for Multiplicity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (min, None) => write!(f, "at least {min}"),
            (min, Some(max)) if min == max => write!(f, "exactly {min}"),
            (0, Some(max)) => write!(f, "at most {max}"),
            (min, Some(max)) => write!(f, "{min} to {max}"),
        }
    }
}

/// A type, and how many of it there may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounded {
    /// The type; its subtypes count too.
    pub ty: TypeId,
    /// The bounds.
    pub count: Multiplicity,
}

/// An attribute, as one type declares it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AttributeDecl {
    /// Its name.
    pub name: String,
    /// The type of its values.
    pub ty: ValueType,
    /// Its value when unset; else the inherited default, else the type's zero.
    pub default: Option<Value>,
}

impl AttributeDecl {
    /// An attribute with these properties.
    pub fn new(name: impl Into<String>, ty: ValueType, default: Option<Value>) -> Self {
        Self { name: name.into(), ty, default }
    }
}

/// A port that every instance of a type has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PortDecl {
    /// Its name, unique at its owner.
    pub name: String,
    /// Its direction.
    pub direction: Direction,
    /// Its port type.
    pub ty: TypeId,
}

impl PortDecl {
    /// A port with these properties.
    pub fn new(name: impl Into<String>, direction: Direction, ty: TypeId) -> Self {
        Self { name: name.into(), direction, ty }
    }
}

/// What a type says of itself. [`Schema`](crate::Schema) adds what it inherits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeDecl {
    /// Its name.
    pub name: String,
    /// Its kind.
    pub kind: Kind,
    /// Its direct supertypes. In a finished schema they include the root of its kind.
    pub supers: Vec<TypeId>,
    /// Whether only its subtypes have instances.
    pub is_abstract: bool,
    /// Whether its instances take any attribute and any role.
    pub open: bool,
    /// Whether no end may cross the border of its instances, except at their ports.
    pub sealed: bool,
    /// Its own attributes.
    pub attributes: Vec<AttributeDecl>,
    /// For an omniedge: its roles, and how many ends of each it has.
    pub roles: Vec<Bounded>,
    /// For a role or an edge: what it may point at, and how many such ends each of those has. Empty allows anything.
    pub targets: Vec<Bounded>,
    /// For an edge: the same, for its source.
    pub sources: Vec<Bounded>,
    /// For an edge: whether its two ends are alike.
    pub undirected: bool,
    /// For a role: the direction of its ends.
    pub direction: Direction,
    /// For a role: those of its supertypes that it replaces in every omniedge type that lists it.
    pub redefines: Vec<TypeId>,
    /// The levels that its instances may have.
    pub levels: Option<RangeInclusive<u32>>,
    /// What its instances may contain.
    pub contains: Option<Vec<TypeId>>,
    /// The ports of its instances.
    pub ports: Vec<PortDecl>,
}

impl TypeDecl {
    pub(super) fn new(name: String, kind: Kind) -> Self {
        Self {
            name,
            kind,
            supers: Vec::new(),
            is_abstract: false,
            open: false,
            sealed: false,
            attributes: Vec::new(),
            roles: Vec::new(),
            targets: Vec::new(),
            sources: Vec::new(),
            undirected: false,
            direction: Direction::None,
            redefines: Vec::new(),
            levels: None,
            contains: None,
            ports: Vec::new(),
        }
    }
}

/// An enumeration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EnumType {
    /// Its name.
    pub name: String,
    /// Its literals; the first is its zero.
    pub literals: Vec<String>,
    positions: HashMap<String, u32>,
}

impl EnumType {
    pub(super) fn new(name: String, literals: Vec<String>) -> Self {
        Self { name, positions: literals.iter().cloned().zip(0..).collect(), literals }
    }

    /// The position of a literal.
    pub fn position(&self, literal: &str) -> Option<u32> {
        self.positions.get(literal).copied()
    }
}
