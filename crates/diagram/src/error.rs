//! Why a view was not drawn.

use std::fmt;

/// Why a view was not drawn. Each is a limit; a level or a part of the same graph may be within it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DrawError {
    /// The view has more than `limit` elements.
    #[non_exhaustive]
    TooManyElements {
        /// The most that are drawn.
        limit: usize,
    },
    /// The view needs more than `limit` lines. A line counts once for each nested box that it runs in.
    #[non_exhaustive]
    TooManyLines {
        /// The most that are drawn.
        limit: usize,
    },
    /// Layout used up its work budget: too many lines would have to cross.
    TooTangled,
}

impl fmt::Display for DrawError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManyElements { limit } => write!(f, "too large to draw: the limit is {limit} elements"),
            Self::TooManyLines { limit } => write!(f, "too large to draw: the limit is {limit} lines"),
            Self::TooTangled => f.write_str("too tangled to draw: layout ran out of its work budget"),
        }
    }
}

impl std::error::Error for DrawError {}
