//! What to draw, but not yet where. The notation writes a sketch; layout and painting read only that, never the graph.

use omnigraph_graph::{Direction, ElementId};

use crate::geometry::{Size, even, longest, size};
use crate::text::Text;

/// The space between a box's border and its text.
pub(crate) const PADDING: Size = size(14.0, 7.0);
/// The side of a port's square.
pub(crate) const PORT_SIZE: f64 = 12.0;
/// From one corner of a diamond to the opposite one.
pub(crate) const DIAMOND_SIZE: f64 = 28.0;
/// The room for the small diamond before the heading of an omniedge's box.
pub(crate) const BADGE_ROOM: f64 = 18.0;
/// The room for the toggle behind the heading of a box with contents.
pub(crate) const TOGGLE_ROOM: f64 = 14.0;

/// The members refer to each other by their positions in these lists.
#[derive(Debug, Default)]
pub(crate) struct Sketch {
    /// The canvas first; every other area comes after the one that its owner lies in.
    pub areas: Vec<Area>,
    /// Owners come before their contents.
    pub figures: Vec<Figure>,
    pub ports: Vec<Port>,
    pub lines: Vec<Line>,
}

/// The canvas, or one compartment of a figure.
#[derive(Debug, Default)]
pub(crate) struct Area {
    pub owner: Option<usize>,
    pub depth: usize,
    pub title: Text,
}

#[derive(Debug)]
pub(crate) struct Figure {
    /// A frame stands for the entered element, or for none.
    pub element: Option<ElementId>,
    pub area: usize,
    pub outline: Outline,
    /// At the top of a box, or beside a diamond.
    pub heading: Text,
    pub body: Text,
    pub ports: Vec<usize>,
    pub compartments: Vec<usize>,
    /// It has contents, but none of them is placed.
    pub is_collapsed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outline {
    Box,
    /// An omniedge that needs a border, for its ports or around its contents.
    RoundBox,
    Diamond,
    /// The border of the model or of the entered element, for outer ports.
    Frame,
    /// Something outside the entered element.
    Hint,
}

#[derive(Debug)]
pub(crate) struct Port {
    pub element: ElementId,
    pub figure: usize,
    pub direction: Direction,
    pub label: Text,
}

/// A whole omniedge, or one end of an omniedge that is a figure.
#[derive(Debug)]
pub(crate) struct Line {
    pub element: ElementId,
    pub area: usize,
    /// The line should flow from the first to the second.
    pub tips: [Tip; 2],
    pub label: Text,
    pub dashed: bool,
    /// How many lines into collapsed elements it replaces; 0 for a real line.
    pub stands_for: usize,
}

#[derive(Debug)]
pub(crate) struct Tip {
    pub anchor: Anchor,
    pub arrow: Option<Arrow>,
    /// One for each side of the line.
    pub labels: [Text; 2],
}

/// What a line ends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Figure(usize),
    Port(usize),
    Line(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrow {
    /// Points at the anchor.
    Arriving,
    /// Points away from it, along the line.
    Leaving,
}

impl Sketch {
    /// The area that holds this area's owner. The canvas is its own.
    pub fn outer(&self, area: usize) -> usize {
        self.areas[area].owner.map_or(area, |owner| self.figures[owner].area)
    }

    /// The innermost area that holds both, or is one of them.
    pub fn common_area(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            if self.areas[a].depth > self.areas[b].depth {
                a = self.outer(a);
            } else {
                b = self.outer(b);
            }
        }
        a
    }

    /// The compartment of `figure` that holds `area`, or is it.
    pub fn compartment_holding(&self, figure: usize, mut area: usize) -> Option<usize> {
        while self.areas[area].owner? != figure {
            area = self.outer(area);
        }
        Some(area)
    }

    pub fn element_at(&self, anchor: Anchor) -> Option<ElementId> {
        match anchor {
            Anchor::Figure(figure) => self.figures[figure].element,
            Anchor::Port(port) => Some(self.ports[port].element),
            Anchor::Line(line) => Some(self.lines[line].element),
        }
    }

    /// The figure of the line's omniedge, if the line is only one of its ends.
    pub fn hub_of(&self, line: &Line) -> Option<usize> {
        line.tips.iter().find_map(|tip| match tip.anchor {
            Anchor::Figure(figure) if self.figures[figure].element == Some(line.element) => Some(figure),
            _ => None,
        })
    }

    pub fn area_of(&self, anchor: Anchor) -> usize {
        match anchor {
            Anchor::Figure(figure) => self.figures[figure].area,
            Anchor::Port(port) => self.figures[self.ports[port].figure].area,
            Anchor::Line(line) => self.lines[line].area,
        }
    }
}

impl Figure {
    /// The room that a box's text takes, above its ports and compartments.
    pub fn text_size(&self) -> Size {
        let badge = if self.outline == Outline::RoundBox { BADGE_ROOM } else { 0.0 };
        // A collapsed node's heading is centred, so it needs the room on both sides.
        let toggle = match self.outline {
            Outline::Box if self.is_collapsed => 2.0 * TOGGLE_ROOM,
            Outline::Box | Outline::RoundBox if self.is_collapsed || !self.compartments.is_empty() => TOGGLE_ROOM,
            _ => 0.0,
        };
        let width = longest([self.heading.size().width + badge + toggle, self.body.size().width]);
        size(even(width + 2.0 * PADDING.width), padded_height(&self.heading) + padded_height(&self.body))
    }
}

pub(crate) fn padded_height(text: &Text) -> f64 {
    if text.is_empty() { 0.0 } else { text.size().height + 2.0 * PADDING.height }
}

impl Tip {
    pub fn bare(anchor: Anchor) -> Self {
        Self { anchor, arrow: None, labels: Default::default() }
    }

    pub fn is_labelled(&self) -> bool {
        self.labels.iter().any(|label| !label.is_empty())
    }
}
