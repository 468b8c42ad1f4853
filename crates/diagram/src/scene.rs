//! A finished picture: marks with their places and their parts to play, but no colours yet.

use omnigraph_graph::ElementId;

use crate::font::Voice;
use crate::geometry::{Point, Rect, Size, point, size};

#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub size: Size,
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

#[derive(Clone, Debug)]
pub(crate) enum Mark {
    Rect {
        bounds: Rect,
        radius: f64,
        paint: Paint,
    },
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
        voice: Voice,
        scale: f64,
        text: String,
    },
}

/// The part that a mark plays, which the theme turns into colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Paint {
    Box,
    Container,
    OmniedgeBox,
    Frame,
    Divider,
    Diamond,
    Line,
    DashedLine,
    Arrow,
    DashedArrow,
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
    pub fn bounds(&self) -> Rect {
        match self {
            Self::Rect { bounds, .. } => *bounds,
            Self::Polygon { corners: points, .. } | Self::Route { points, .. } => Rect::around(points.iter().copied()),
            Self::Text { at, centred, voice, scale, text } => {
                let room = size(voice.width(text) * scale, voice.line_height() * scale);
                Rect::new(*at - point(if *centred { room.width / 2.0 } else { 0.0 }, voice.baseline() * scale), room)
            }
        }
    }
}
