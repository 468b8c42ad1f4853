//! Keeps lines and words visible in a container whose fill the theme's colours would not suit.

use omnigraph_style::{Colour, Hue};

use super::Painter;
use crate::geometry::{Point, Rect};
use crate::pen::legible_on;
use crate::sketch::{Brush, Sketch};

/// Shows on black and on white, for a line that runs over both.
const MIDDLE_GREY: Colour = Colour::Exact([0x85, 0x85, 0x90]);

/// The containers that hide what is behind them, the outer ones first; none if the theme suits them all.
pub(super) fn filled_containers(sketch: &Sketch) -> Vec<(usize, Colour)> {
    let containers = sketch.figures.iter().enumerate().filter(|(_, figure)| !figure.areas.is_empty());
    let filled = containers.filter_map(|(index, figure)| Some((index, figure.brush.fill?)));
    let filled = Vec::from_iter(filled.filter(|&(_, fill)| fill != Colour::Named(Hue::None)));
    if filled.iter().any(|&(_, fill)| legible_on(fill).is_some()) { filled } else { Vec::new() }
}

impl Painter<'_> {
    /// The brush for marks at these points.
    pub(super) fn grounded(&self, brush: Brush, points: &[Point]) -> Brush {
        let mut grounds = points.iter().map(|&at| self.ground(at));
        let first = grounds.next().flatten();
        let (ground, legible) = match grounds.all(|other| other == first) {
            true => (first, first.and_then(legible_on)),
            false => (None, Some(MIDDLE_GREY)),
        };
        Brush { stroke: brush.stroke.or(legible), ink: brush.ink.or(legible), ground, ..brush }
    }

    fn ground(&self, at: Point) -> Option<Colour> {
        let holds = |figure: usize| self.layout.figures[figure].bounds.grown(-1.0, -1.0).holds(Rect::around([at]));
        let &(_, fill) = self.filled_containers.iter().rfind(|(figure, _)| holds(*figure))?;
        legible_on(fill).map(|_| fill)
    }
}
