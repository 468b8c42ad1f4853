use alloc::string::String;
use core::fmt;

use omnigraph_graph::GraphError;

/// Why a condition or a rewrite could not be carried out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A number left the range of its type.
    Overflow,
    /// A division or a remainder by zero.
    DivisionByZero,
    /// An open element lacks the named attribute.
    Missing(String),
    /// An operation cannot take the values that it was given; the text says which.
    BadOperand(String),
    /// A string or a collection outgrew its limit.
    TooLarge,
    /// The store refused the change.
    Graph(GraphError),
}

impl Fault {
    /// The most bytes in a computed string, and the most items in a computed collection.
    pub(crate) const MAX_SIZE: usize = 1 << 24;
}

impl From<GraphError> for Fault {
    fn from(error: GraphError) -> Self {
        Self::Graph(error)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overflow => f.write_str("arithmetic overflow"),
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::Missing(name) => write!(f, "the element has no attribute `{name}`"),
            Self::BadOperand(why) => f.write_str(why),
            Self::TooLarge => write!(
                f,
                "a value outgrew the limit of {} bytes or items, or of {} levels of nesting",
                Self::MAX_SIZE,
                omnigraph_graph::MAX_NESTING
            ),
            Self::Graph(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for Fault {}
