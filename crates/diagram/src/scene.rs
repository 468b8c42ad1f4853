//! A finished picture: marks with their places and their parts to play, but no colours yet.

use omnigraph_graph::ElementId;
use serde::{Deserialize, Serialize};

use crate::font::Font;
use crate::geometry::{Point, Rect, point, size};
use crate::sketch::Brush;

#[derive(Clone, Debug)]
pub(crate) struct Scene {
    /// From the back to the front.
    pub groups: Vec<Group>,
}

/// All the marks of one subject.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub subject: Subject,
    pub bounds: Rect,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Subject {
    Element(ElementId),
    /// The border for outer ports, unless it is the entered element's.
    Frame,
    /// The mark that collapses or expands this element.
    Toggle(ElementId),
    /// This many lines, lifted and merged.
    Lifted(usize),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Mark {
    Rect {
        bounds: Rect,
        radius: f64,
        paint: Paint,
    },
    Ellipse {
        bounds: Rect,
        paint: Paint,
    },
    /// The outline of an upright cylinder whose lids reach so far above and below their middles.
    Drum {
        bounds: Rect,
        lid: f64,
        paint: Paint,
    },
    /// Straight steps with sharp bends.
    Stroke {
        points: Vec<Point>,
        paint: Paint,
    },
    /// Marks in the colours and strokes that a style has chosen.
    Brushed(Brush, Vec<Mark>),
    Polygon {
        corners: Vec<Point>,
        paint: Paint,
    },
    /// Horizontal and vertical steps, drawn with round bends.
    Route {
        points: Vec<Point>,
        paint: Paint,
    },
    /// One line of text, from its start on the baseline or, if `centred`, from its middle.
    Text {
        at: Point,
        centred: bool,
        font: Font,
        scale: f64,
        text: String,
    },
}

/// The part that a mark plays, which the theme turns into colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Paint {
    Box,
    Container,
    OmniedgeBox,
    Frame,
    Divider,
    /// Between two nested graphs.
    Rule,
    /// A figure that is filled with the colour of lines.
    Solid,
    /// An area without a border.
    Row,
    /// A stroke within a figure or an arrowhead.
    Detail,
    Diamond,
    Line,
    DashedLine,
    Arrow,
    HollowHead,
    FullHead,
    Port,
    PortSign,
    /// A node whose contents are all hidden.
    Closed,
    ClosedOmniedge,
    Hint,
    LiftedLine,
    LiftedArrow,
    Count,
    Toggle,
    ToggleSign,
    Tag,
}

impl Mark {
    /// Without any marks, a brush has no place.
    pub fn brushed(brush: Brush, marks: Vec<Self>) -> Vec<Self> {
        if marks.is_empty() || brush == Brush::default() { marks } else { vec![Self::Brushed(brush, marks)] }
    }

    pub fn bounds(&self) -> Rect {
        match self {
            Self::Rect { bounds, .. } | Self::Ellipse { bounds, .. } | Self::Drum { bounds, .. } => *bounds,
            Self::Polygon { corners: points, .. } | Self::Route { points, .. } | Self::Stroke { points, .. } => {
                Rect::around(points.iter().copied())
            }
            Self::Brushed(_, marks) => Rect::union(marks.iter().map(Self::bounds)),
            Self::Text { at, centred, font, scale, text } => {
                let room = size(font.width(text) * scale, font.line_height() * scale);
                Rect::new(*at - point(if *centred { room.width / 2.0 } else { 0.0 }, font.baseline() * scale), room)
            }
        }
    }
}
