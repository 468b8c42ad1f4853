use alloc::string::String;
use core::fmt;

/// Why the store refused a change. The graph is then as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphError {
    /// The named type is abstract, so it has no instances of its own.
    AbstractType(String),
    /// The named type is of a kind that cannot stand here.
    WrongKind(String),
    /// An `edge` has exactly its source and its target.
    EdgeIsBinary,
    /// Another element, or another port of the same owner, has this name.
    NameTaken(String),
    /// The type (first) is not open and does not declare the attribute (second).
    UnknownAttribute(String, String),
    /// The attribute (first) cannot hold the value; it takes values of another type (second).
    WrongValue(String, String),
    /// The element would lie inside itself.
    OwnershipCycle,
    /// Graphs would nest deeper than [`MAX_NESTING`](crate::MAX_NESTING).
    TooDeep,
    /// A port cannot own anything, and cannot leave its owner.
    MisplacedPort,
    /// The named port comes with its owner's type, or is the last pole of a node.
    PortMustStay(String),
    /// The target is no pole, or lies behind a sealed border.
    OutOfReach,
    /// The omniedge would lack a producer or a consumer.
    Unsupplied,
    /// Decomposing would link more than this many pairs.
    TooManyLinks(usize),
}

impl fmt::Display for GraphError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AbstractType(name) => write!(f, "`{name}` is abstract, so it cannot have instances"),
            Self::WrongKind(name) => write!(f, "`{name}` is the wrong kind of type here"),
            Self::EdgeIsBinary => f.write_str("an edge has exactly two ends, its source and its target"),
            Self::NameTaken(name) => write!(f, "the name `{name}` is already taken"),
            Self::UnknownAttribute(ty, name) => write!(f, "`{ty}` has no attribute `{name}`"),
            Self::WrongValue(name, ty) => write!(f, "the attribute `{name}` takes a value of type `{ty}`"),
            Self::OwnershipCycle => f.write_str("an element cannot lie inside itself"),
            Self::TooDeep => write!(f, "graphs would nest deeper than the limit of {}", crate::MAX_NESTING),
            Self::MisplacedPort => f.write_str("a port cannot own anything or leave its owner"),
            Self::PortMustStay(name) => write!(f, "the port `{name}` comes with its owner's type, or is its last"),
            Self::OutOfReach => f.write_str("an end must point at a port beside its omniedge, or at an outer port"),
            Self::Unsupplied => f.write_str("an omniedge needs a producer and a consumer"),
            Self::TooManyLinks(limit) => write!(f, "there would be more links than the limit of {limit}"),
        }
    }
}

impl core::error::Error for GraphError {}
