//! What to draw, but not yet where. The notation writes a sketch; layout and painting read only that, never the graph.

use omnigraph_graph::{Direction, ElementId};
use omnigraph_style::{Colour, Dash, Head, Outline};
use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Side, Size, size};
use crate::text::Text;

/// The side of a port's square.
pub(crate) const PORT_SIZE: f64 = 12.0;

/// The members refer to each other by their positions in these lists.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sketch {
    /// The canvas first; every other area comes after the one that its owner lies in.
    pub areas: Vec<Area>,
    /// Owners come before their contents.
    pub figures: Vec<Figure>,
    pub ports: Vec<Port>,
    /// A line comes after those that it ends on.
    pub lines: Vec<Line>,
}

/// The canvas, or the room for one nested graph in a figure.
#[derive(Clone, Debug, Default)]
pub(crate) struct Area {
    pub owner: Option<usize>,
    pub depth: usize,
    pub title: Text,
}

#[derive(Clone, Debug)]
pub(crate) struct Figure {
    /// A frame stands for the entered element, or for none.
    pub element: Option<ElementId>,
    pub area: usize,
    pub kind: FigureKind,
    pub outline: Outline,
    pub brush: Brush,
    pub divider: Option<Dash>,
    pub least: Size,
    pub heading: Text,
    /// Under the heading, with rules between them.
    pub sections: Vec<Text>,
    pub outside: Text,
    /// Its rows too.
    pub ports: Vec<usize>,
    pub areas: Vec<usize>,
    /// Whether it has contents that can be collapsed or expanded.
    pub has_toggle: bool,
    /// It has contents, but none of them is placed.
    pub is_collapsed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FigureKind {
    Plain,
    /// An omniedge without an outline of its own that needs a border. A small diamond in its heading says what it is.
    Omniedge,
    /// A point that the line of an omniedge with two ends passes through.
    Waypoint,
    /// The border of the model or of the entered element, for outer ports.
    Frame,
    /// Something outside the entered element.
    Hint,
}

/// What a style has chosen in place of the theme's colours and strokes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Brush {
    pub fill: Option<Colour>,
    pub stroke: Option<Colour>,
    pub ink: Option<Colour>,
    pub dash: Option<Dash>,
    pub thickness: Option<f64>,
    /// The fill of the container behind it, where that is not the theme's.
    pub ground: Option<Colour>,
}

/// A place at the left or right side of a figure for lines to end at.
#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub element: ElementId,
    pub figure: usize,
    pub direction: Direction,
    pub label: Text,
    pub brush: Brush,
    /// A row is a line of text across its figure, and has no square.
    pub is_row: bool,
    /// The least height of its square or row.
    pub span: f64,
}

/// A whole omniedge, or one of several lines that make it up.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub element: ElementId,
    pub area: usize,
    pub kind: LineKind,
    /// The tail and the head.
    pub tips: [Tip; 2],
    pub label: Text,
    pub brush: Brush,
    pub pull: Pull,
    pub is_straight: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineKind {
    /// All of an omniedge with two ends, or one link of a chain.
    Whole,
    /// One end of the omniedge that is this figure.
    Spoke(usize),
    /// One line of a fan.
    Ray,
    /// Stands for so many lines into collapsed elements.
    Proxy(usize),
}

/// Where a line would have its head, seen from its tail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pull {
    Free,
    /// Wherever the other directed lines go.
    Onward,
    Towards(Side),
}

#[derive(Clone, Debug)]
pub(crate) struct Tip {
    pub anchor: Anchor,
    pub head: Head,
    /// Whether the arrowhead points away from the anchor, along the line.
    pub is_leaving: bool,
    /// One for each side of the line.
    pub labels: [Text; 2],
    pub qualifier: Text,
    /// Tips with the same number meet in one point, and their lines share the way to it. The links of a chain
    /// meet from opposite sides.
    pub bundle: Option<usize>,
    /// Among lines between the same two figures, or with different heads at one port: how many pitches from the middle of a side it would be.
    pub lane: f64,
    /// From one such lane to the next, along a horizontal side and along a vertical one.
    pub pitch: Point,
}

/// What a line ends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Anchor {
    Figure(usize),
    Port(usize),
    Line(usize),
}

impl Sketch {
    /// Whether an edit should touch no more of it than it must, even at some cost to the picture.
    pub fn is_large(&self) -> bool {
        self.lines.len() > 160
    }

    /// The area that holds this area's owner. The canvas is its own.
    pub fn outer(&self, area: usize) -> usize {
        self.areas[area].owner.map_or(area, |owner| self.figures[owner].area)
    }

    /// The figures around an area, the innermost first.
    pub fn owners(&self, area: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(self.areas[area].owner, |&figure| self.areas[self.figures[figure].area].owner)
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

    /// The area of `figure` that holds `area`, or is it.
    pub fn area_holding(&self, figure: usize, mut area: usize) -> Option<usize> {
        self.figures[figure].areas.first()?;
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

    /// The figure that an anchor is, or is on.
    pub fn figure_at(&self, anchor: Anchor) -> Option<usize> {
        match anchor {
            Anchor::Figure(figure) => Some(figure),
            Anchor::Port(port) => Some(self.ports[port].figure),
            Anchor::Line(_) => None,
        }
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
    pub fn new(element: Option<ElementId>, area: usize, kind: FigureKind) -> Self {
        Self {
            element,
            area,
            kind,
            outline: Outline::Box,
            brush: Brush::default(),
            divider: None,
            least: Size::default(),
            heading: Text::default(),
            sections: Vec::new(),
            outside: Text::default(),
            ports: Vec::new(),
            areas: Vec::new(),
            has_toggle: false,
            is_collapsed: false,
        }
    }

    /// Its element, if its position is that element's own.
    pub fn movable_element(&self) -> Option<ElementId> {
        self.element.filter(|_| !matches!(self.kind, FigureKind::Frame | FigureKind::Hint))
    }

    /// Whether it is a small sign without text, which lines meet in the middle of a side.
    pub fn is_mark(&self) -> bool {
        matches!(self.outline, Outline::Dot | Outline::Bullseye | Outline::Cross)
            || (self.outline == Outline::Diamond && self.heading.is_empty())
    }

    /// Whether lines may meet it anywhere along its sides.
    pub fn has_flat_sides(&self) -> bool {
        !self.is_mark() && !matches!(self.outline, Outline::Circle | Outline::Ellipse | Outline::Diamond)
    }
}

impl Line {
    pub fn anchors(&self) -> [Anchor; 2] {
        [self.tips[0].anchor, self.tips[1].anchor]
    }
}

impl Tip {
    pub fn bare(anchor: Anchor) -> Self {
        let (labels, qualifier) = Default::default();
        Self {
            anchor,
            head: Head::None,
            is_leaving: false,
            labels,
            qualifier,
            bundle: None,
            lane: 0.0,
            pitch: Point::default(),
        }
    }

    /// The arrowhead's length along the line, and its breadth.
    pub fn head_size(&self) -> Size {
        match self.head {
            Head::None => Size::default(),
            _ if self.is_leaving => size(18.0, 8.0),
            Head::Arrow | Head::Circle | Head::Dot => size(10.0, 10.0),
            Head::Open | Head::Cross | Head::One | Head::Many => size(12.0, 10.0),
            Head::Triangle => size(13.0, 14.0),
            Head::Diamond | Head::FilledDiamond => size(17.0, 10.0),
            Head::ZeroOrOne | Head::OneOrMany | Head::ZeroOrMany => size(20.0, 10.0),
        }
    }

    pub fn qualifier_size(&self) -> Size {
        let text = self.qualifier.size();
        if text.is_empty() { text } else { size(text.width + 12.0, text.height + 6.0) }
    }

    /// How far all at this tip reaches along a line that leaves in this direction.
    pub fn depth(&self, way: Point) -> f64 {
        let labels = self.labels.iter().filter(|label| !label.is_empty()).map(|label| label.size().along(way) + 6.0);
        self.qualifier_size().along(way) + labels.fold(self.head_size().width, f64::max)
    }

    /// How far it reaches to the side of its first label, and to that of its second.
    pub fn reach(&self, way: Point) -> [f64; 2] {
        let (across, head) = (way.turned(), self.head_size().height / 2.0);
        let label = |text: &Text| if text.is_empty() { 0.0 } else { text.size().along(across) + 4.0 };
        let least = self.qualifier_size().along(across).max(self.pitch.dot(across).abs() - 8.0).max(8.0) / 2.0;
        self.labels.each_ref().map(|text| (head + label(text)).max(least))
    }
}
