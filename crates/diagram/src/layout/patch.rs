//! Finished geometry that can still be moved and turned.

use crate::geometry::{Point, Rect, Size, point, size};

/// What a list of points is the geometry of. A rectangle is two opposite corners.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    /// The rectangle of a figure.
    Figure(usize),
    /// The rectangle of the heading beside a diamond.
    FigureLabel(usize),
    /// The rectangle that a gate keeps clear for the label of its port.
    Gate(usize),
    /// The way from the outline of a pin's block to the start of its wires.
    Lead(usize),
    /// The route of a wire, from the outline of its first block to that of its second.
    Wire(usize),
    /// The way of a line through a block, from this pin to the next.
    Passage(usize),
    /// The whole route of a line that has no wires.
    Line(usize),
    /// The rectangle of a line's label.
    LineLabel(usize),
    /// The rectangle of a label at a line's tip: by line, tip and label.
    TipLabel(usize, usize, usize),
}

impl Key {
    pub fn is_rect(self) -> bool {
        !matches!(self, Self::Lead(_) | Self::Wire(_) | Self::Passage(_) | Self::Line(_))
    }
}

#[derive(Debug, Default)]
pub(super) struct Patch {
    pub size: Size,
    pub items: Vec<(Key, Vec<Point>)>,
}

impl Patch {
    pub fn add(&mut self, key: Key, points: impl Into<Vec<Point>>) {
        self.items.push((key, points.into()));
    }

    pub fn add_rect(&mut self, key: Key, rect: Rect) {
        self.add(key, rect.corners());
    }

    /// O(items), like [`rect`](Self::rect) and [`replace`](Self::replace).
    pub fn points(&self, key: Key) -> &[Point] {
        self.items.iter().find(|item| item.0 == key).map_or(&[], |item| &item.1)
    }

    pub fn rect(&self, key: Key) -> Option<Rect> {
        self.points(key).first_chunk::<2>().map(|&corners| Rect::around(corners))
    }

    pub fn replace(&mut self, key: Key, points: Vec<Point>) {
        if let Some(item) = self.items.iter_mut().find(|item| item.0 == key) {
            item.1 = points;
        }
    }

    /// Takes in another patch, with its origin at `origin`.
    pub fn absorb(&mut self, mut other: Self, origin: Point) {
        other.map(|p| p + origin);
        self.items.append(&mut other.items);
    }

    /// Moves the items so that they start at the origin, and takes their size.
    pub fn crop(&mut self) {
        let bounds = Rect::around(self.items.iter().flat_map(|(_, points)| points.iter().copied()));
        self.map(|p| p - bounds.origin());
        self.size = bounds.size();
    }

    pub fn map(&mut self, change: impl Fn(Point) -> Point) {
        self.items.iter_mut().flat_map(|(_, points)| points).for_each(|p| *p = change(*p));
    }
}

/// The way that lines run. Blocks are always shaped and placed as if it were `Right`; for `Down`, sizes are mirrored
/// in the diagonal on the way in and points on the way out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    Right,
    Down,
}

impl Flow {
    pub fn size(self, s: Size) -> Size {
        if self == Self::Down { size(s.height, s.width) } else { s }
    }

    pub fn point(self, p: Point) -> Point {
        if self == Self::Down { point(p.y, p.x) } else { p }
    }
}
