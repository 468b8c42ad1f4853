//! What is known of a picture before it is laid out.

use std::collections::BTreeSet;

use omnigraph_style::Method;

use crate::geometry::{Point, Rect, Side, Size};
use crate::route::Draft;

#[derive(Debug, Default)]
pub(crate) struct Wishes {
    pub method: Option<Method>,
    /// The way that pieces without any directed line are layered.
    pub flow: Option<Side>,
    /// By figure.
    pub figures: Vec<Option<Wish>>,
    /// The figures around those that a person is moving.
    pub firm: BTreeSet<usize>,
    /// By figure: where it was in the picture that `drafts` come from.
    pub former: Vec<Option<Former>>,
    /// By area: how far below its owner's spot its origin was, if a person is changing that picture.
    pub former_origins: Vec<Option<f64>>,
    /// By line: routes that it may keep.
    pub drafts: Vec<Vec<Draft>>,
}

/// A figure as the lines of an earlier picture met it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Former {
    pub bounds: Rect,
    /// `None` if it was not shown.
    pub inside: Option<u64>,
}

/// Where a figure should be, within its area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wish {
    /// There, as the text says, if there is room. `former` is its spot and its room in the last picture, if the text
    /// said the same then.
    Pin { spot: Point, least: Option<Size>, former: Option<(Point, Rect)> },
    /// There, as in the last picture, where it took the room `former`. It makes way for a box that grows.
    Stay { spot: Point, least: Option<Size>, former: Rect },
    /// At the nearest free place.
    Near { spot: Point, least: Option<Size> },
    /// Laid out again together with the others like it, about where it was.
    Tidy { spot: Point },
}

impl Wishes {
    /// Whether no figure has a wish.
    pub fn is_blank(&self) -> bool {
        self.figures.iter().all(Option::is_none)
    }

    pub fn of(&self, figure: usize) -> Option<Wish> {
        *self.figures.get(figure)?
    }
}

impl Wish {
    pub fn least(self) -> Option<Size> {
        match self {
            Self::Pin { least, .. } | Self::Stay { least, .. } | Self::Near { least, .. } => least,
            Self::Tidy { .. } => None,
        }
    }

    /// Whether the last picture showed it just there.
    pub fn is_granted(self) -> bool {
        match self {
            Self::Pin { spot, former, .. } => former.is_some_and(|former| former.0 == spot),
            _ => matches!(self, Self::Stay { .. }),
        }
    }

    pub fn moved(mut self, by: Point) -> Self {
        let (Self::Pin { spot, .. } | Self::Stay { spot, .. } | Self::Near { spot, .. } | Self::Tidy { spot }) =
            &mut self;
        *spot = *spot + by;
        if let Self::Pin { former: Some((spot, _)), .. } = &mut self {
            *spot = *spot + by;
        }
        self
    }
}
