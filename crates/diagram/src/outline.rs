//! The geometry of figures: how large each outline must be for its text, and where its border runs.

use omnigraph_style::Outline;

use crate::geometry::{Point, Rect, Size, even, longest, point, size};
use crate::sketch::{Figure, FigureKind};
use crate::text::Text;

/// The space between a box's border and its text.
pub(crate) const PADDING: Size = size(12.0, 7.0);
/// Above and below the text of a section.
pub(crate) const SECTION_PADDING: f64 = 5.0;
/// The room for the small diamond before the heading of an omniedge's box.
pub(crate) const BADGE_ROOM: f64 = 18.0;
/// The room for the toggle behind the heading of a box with contents.
pub(crate) const TOGGLE_ROOM: f64 = 14.0;
/// A bar that lies across a downward flow.
pub(crate) const BAR: Size = size(48.0, 6.0);
/// How far the corners of a hexagon, a parallelogram and a note are cut back.
pub(crate) const SLANT: f64 = 12.0;
/// Half the height of a cylinder's lid.
pub(crate) const LID: f64 = 7.0;
/// The tab of a folder that has its heading in its body.
const EMPTY_TAB: Size = size(36.0, 10.0);

impl Figure {
    /// The room that a box's text takes, above its ports and areas.
    pub fn text_size(&self) -> Size {
        let badge = if self.kind == FigureKind::Omniedge { BADGE_ROOM } else { 0.0 };
        // A centred heading needs the room on both sides.
        let toggle = f64::from(self.has_toggle) * if self.areas.is_empty() { 2.0 * TOGGLE_ROOM } else { TOGGLE_ROOM };
        let widths = self.sections.iter().map(|section| section.size().width);
        let width = longest(widths.chain([self.heading.size().width + badge + toggle]));
        size(
            even(width + 2.0 * PADDING.width),
            self.heading_height() + self.sections.iter().map(section_height).sum::<f64>(),
        )
    }

    pub fn heading_height(&self) -> f64 {
        if self.heading.is_empty() { 0.0 } else { self.heading.size().height + 2.0 * PADDING.height }
    }

    /// The least size of the outline around its text.
    pub fn natural_size(&self) -> Size {
        let (words, Size { width, height }) = (self.heading.size(), self.text_size());
        let square = |side: f64| size(side, side);
        let natural = match self.outline {
            Outline::Bar => BAR,
            Outline::Dot => square(16.0),
            Outline::Bullseye | Outline::Cross => square(22.0),
            Outline::Diamond if self.is_mark() => square(28.0),
            Outline::Diamond => size(words.width * 1.6 + 20.0, words.height * 2.7),
            Outline::Circle => square((point(words.width, words.height).length() + 8.0).max(38.0)),
            Outline::Ellipse => size(words.width * 1.42 + 16.0, words.height * 1.42 + 14.0).max(size(64.0, 38.0)),
            Outline::None if self.areas.is_empty() && self.ports.is_empty() && self.sections.is_empty() => {
                size(words.width + 8.0, words.height + 4.0)
            }
            Outline::Pill => size(width + height / 3.0, height).max(size(64.0, 32.0)),
            Outline::Hexagon | Outline::Parallelogram => size(width + SLANT * 1.5, height).max(size(64.0, 32.0)),
            Outline::Note => size(width + SLANT / 2.0, height).max(size(40.0, 32.0)),
            Outline::Cylinder => size(width, height + 2.5 * LID).max(size(64.0, 48.0)),
            Outline::Folder if self.areas.is_empty() => size(width, height + EMPTY_TAB.height).max(size(72.0, 48.0)),
            Outline::Folder => size(width + 2.0 * SLANT, height),
            _ => size(width, height).max(size(64.0, 32.0)),
        };
        // A style's size replaces that of a mark, which has no text to hold.
        let is_bare = self.heading.is_empty() && self.sections.is_empty() && self.ports.is_empty();
        let chosen =
            |least: f64, natural: f64| if is_bare && least > 0.0 { least.max(4.0) } else { natural.max(least) };
        let sized = size(chosen(self.least.width, natural.width), chosen(self.least.height, natural.height));
        match self.outline {
            Outline::Circle | Outline::Dot | Outline::Bullseye | Outline::Cross
                if is_bare && !self.least.is_empty() =>
            {
                square(self.least.width.max(self.least.height).max(4.0))
            }
            Outline::Circle => square(sized.width.max(sized.height)),
            _ => sized,
        }
        .even()
    }

    /// The tab of a folder.
    pub fn tab(&self, bounds: Rect) -> Rect {
        let room = if self.areas.is_empty() { EMPTY_TAB } else { size(self.text_size().width, self.heading_height()) };
        Rect::new(bounds.origin(), room.max(EMPTY_TAB))
    }

    /// The part of its bounds that its text may take.
    pub fn text_bounds(&self, bounds: Rect) -> Rect {
        match self.outline {
            Outline::Folder if self.areas.is_empty() => bounds.padded([-EMPTY_TAB.height, 0.0, 0.0, 0.0]),
            Outline::Cylinder => bounds.padded([-2.0 * LID, 0.0, -0.5 * LID, 0.0]),
            _ => bounds,
        }
    }

    pub fn corner_radius(&self, bounds: Rect) -> f64 {
        match self.outline {
            Outline::Pill => bounds.height.min(bounds.width).min(56.0) / 2.0,
            Outline::Rounded => 10.0,
            Outline::Bar => 1.5,
            _ if self.kind == FigureKind::Frame => 8.0,
            _ => 2.0,
        }
    }

    /// Its border as a polygon; curves are approximated.
    pub fn contour(&self, bounds: Rect) -> Vec<Point> {
        let ([Point { x: left, y: top }, Point { x: right, y: bottom }], middle) = (bounds.corners(), bounds.centre());
        let corners = |list: &[(f64, f64)]| list.iter().map(|&(x, y)| point(x, y)).collect();
        match self.outline {
            Outline::Diamond => corners(&[(middle.x, top), (right, middle.y), (middle.x, bottom), (left, middle.y)]),
            Outline::Hexagon => {
                let (near, far) = (left + SLANT, right - SLANT);
                corners(&[(near, top), (far, top), (right, middle.y), (far, bottom), (near, bottom), (left, middle.y)])
            }
            Outline::Parallelogram => {
                corners(&[(left + SLANT, top), (right, top), (right - SLANT, bottom), (left, bottom)])
            }
            Outline::Note => {
                corners(&[(left, top), (right - SLANT, top), (right, top + SLANT), (right, bottom), (left, bottom)])
            }
            Outline::Folder => {
                let Point { x, y } = self.tab(bounds).corners()[1];
                corners(&[(left, top), (x, top), (x, y), (right, y), (right, bottom), (left, bottom)])
            }
            Outline::Circle | Outline::Ellipse | Outline::Dot | Outline::Bullseye | Outline::Cross => {
                rounded(bounds, size(bounds.width / 2.0, bounds.height / 2.0))
            }
            Outline::Cylinder => rounded(bounds, size(bounds.width / 2.0, LID)),
            _ => rounded(bounds, size(self.corner_radius(bounds), self.corner_radius(bounds))),
        }
    }

    /// Where a ray from outside, or from its bounds, first meets its border.
    pub fn hit(&self, bounds: Rect, from: Point, way: Point) -> Option<Point> {
        // Most lines end on the straight part of a side.
        let (radius, outside) = (self.corner_radius(bounds), from - way);
        let is_on_side =
            [bounds.grown(0.0, -radius), bounds.grown(-radius, 0.0)].iter().any(|it| it.clamp(from) == from);
        if matches!(self.outline, Outline::Box | Outline::Rounded) && is_on_side && bounds.clamp(outside) == from {
            return Some(from);
        }
        let contour = self.contour(bounds);
        let distances = contour.iter().zip(contour.iter().cycle().skip(1)).filter_map(|(&a, &b)| {
            let (side, offset) = (b - a, a - from);
            let slope = way.turned().dot(side);
            let (distance, share) = (offset.turned().dot(side) / slope, offset.turned().dot(way) / slope);
            (slope.abs() > 1e-9 && distance > -0.01 && (-1e-6..=1.0 + 1e-6).contains(&share)).then_some(distance)
        });
        distances.min_by(f64::total_cmp).map(|distance| from + way * distance)
    }
}

pub(crate) fn section_height(text: &Text) -> f64 {
    text.size().height + 2.0 * SECTION_PADDING
}

/// A rectangle whose corners are quarters of an ellipse with these half axes.
fn rounded(bounds: Rect, radii: Size) -> Vec<Point> {
    const STEPS: u8 = 6;
    let (core, mut start, mut contour) = (bounds.grown(-radii.width, -radii.height), point(1.0, 0.0), Vec::new());
    for _ in 0..4 {
        let end = start.turned();
        let centre = core.clamp(core.centre() + (start + end) * (core.width + core.height));
        for step in 0..=STEPS {
            let share = f64::from(step) / f64::from(STEPS);
            let way = Point::default().towards(start * (1.0 - share) + end * share);
            contour.push(centre + point(way.x * radii.width, way.y * radii.height));
        }
        start = end;
    }
    contour
}
