//! A finished picture: marks with their places and their parts to play, but no colours yet.

use omnigraph_graph::ElementId;

use crate::font::Voice;
use crate::geometry::{Point, Rect, Size};

#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub size: Size,
    /// From the back to the front.
    pub groups: Vec<Group>,
}

/// All the marks of one element.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// The model's frame stands for no element.
    pub subject: Option<Subject>,
    pub bounds: Rect,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug)]
pub(crate) struct Subject {
    pub element: ElementId,
    pub id: String,
    pub type_name: String,
    /// `node`, `omniedge` or `port`.
    pub kind: &'static str,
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
}
