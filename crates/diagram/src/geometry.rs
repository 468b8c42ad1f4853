//! Points, sizes and rectangles, in CSS pixels with y pointing down.

use std::ops::{Add, Mul, Sub};

/// A rectangle in a diagram, in CSS pixels from its top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// Its left side.
    pub x: f64,
    /// Its top.
    pub y: f64,
    /// Its width.
    pub width: f64,
    /// Its height.
    pub height: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Size {
    pub width: f64,
    pub height: f64,
}

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

pub(crate) const fn size(width: f64, height: f64) -> Size {
    Size { width, height }
}

/// The greatest of some lengths, or 0.
pub(crate) fn longest(lengths: impl IntoIterator<Item = f64>) -> f64 {
    lengths.into_iter().fold(0.0, f64::max)
}

/// Rounds a length up so that half of it is a whole number of pixels too.
pub(crate) fn even(length: f64) -> f64 {
    (length / 2.0).ceil() * 2.0
}

/// Keeps the two ends of a route and its bends.
pub(crate) fn without_idle_points(route: impl IntoIterator<Item = Point>) -> Vec<Point> {
    let same = |a: f64, b: f64| (a - b).abs() < 0.01;
    let mut kept: Vec<Point> = Vec::new();
    for next in route {
        while let [.., a, b] = kept[..]
            && ((same(a.x, b.x) && same(b.x, next.x)) || (same(a.y, b.y) && same(b.y, next.y)))
        {
            kept.pop();
        }
        if kept.last().is_none_or(|last| !same(last.x, next.x) || !same(last.y, next.y)) {
            kept.push(next);
        }
    }
    kept
}

impl Rect {
    pub(crate) fn new(origin: Point, size: Size) -> Self {
        Self { x: origin.x, y: origin.y, width: size.width, height: size.height }
    }

    pub(crate) fn centred(centre: Point, size: Size) -> Self {
        Self::new(centre - point(size.width, size.height) * 0.5, size)
    }

    /// The least rectangle that holds the points.
    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        let (low, high) = points.fold((first, first), |(low, high), p| {
            (point(low.x.min(p.x), low.y.min(p.y)), point(high.x.max(p.x), high.y.max(p.y)))
        });
        Self::new(low, size(high.x - low.x, high.y - low.y))
    }

    pub(crate) fn origin(self) -> Point {
        point(self.x, self.y)
    }

    pub(crate) fn size(self) -> Size {
        size(self.width, self.height)
    }

    pub(crate) fn right(self) -> f64 {
        self.x + self.width
    }

    pub(crate) fn bottom(self) -> f64 {
        self.y + self.height
    }

    pub(crate) fn centre(self) -> Point {
        point(self.x + self.width / 2.0, self.y + self.height / 2.0)
    }

    pub(crate) fn moved(self, shift: Point) -> Self {
        Self::new(self.origin() + shift, self.size())
    }

    /// With each side moved outwards.
    pub(crate) fn grown(self, dx: f64, dy: f64) -> Self {
        Self::new(self.origin() - point(dx, dy), size(self.width + 2.0 * dx, self.height + 2.0 * dy))
    }

    /// Whether they overlap or touch.
    pub(crate) fn meets(self, other: Self) -> bool {
        self.x <= other.right() && other.x <= self.right() && self.y <= other.bottom() && other.y <= self.bottom()
    }

    /// The top left and the bottom right corner.
    pub(crate) fn corners(self) -> [Point; 2] {
        [self.origin(), point(self.right(), self.bottom())]
    }
}

impl Point {
    /// The length of a horizontal or vertical step.
    pub fn length(self) -> f64 {
        self.x.abs() + self.y.abs()
    }

    /// The horizontal or vertical step of length 1 that leads to `other`.
    pub fn towards(self, other: Self) -> Self {
        (other - self) * (1.0 / (other - self).length().max(f64::EPSILON))
    }
}

impl Size {
    pub fn is_empty(self) -> bool {
        self.width == 0.0 && self.height == 0.0
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}
