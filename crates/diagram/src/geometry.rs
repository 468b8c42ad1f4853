//! Points, sizes and rectangles, in CSS pixels with y pointing down.

use std::ops::{Add, Mul, Sub};

use serde::{Deserialize, Serialize};

/// A rectangle in a diagram, in CSS pixels with y pointing down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Size {
    pub width: f64,
    pub height: f64,
}

/// A side of a rectangle, or the way out through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Top,
    Right,
    Bottom,
    Left,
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

    /// The clear space between them; negative if they overlap.
    pub(crate) fn gap(self, other: Self) -> f64 {
        let across = (self.x - other.right()).max(other.x - self.right());
        across.max(self.y - other.bottom()).max(other.y - self.bottom())
    }

    /// How far the other lies beyond one of its sides; negative if it does not.
    pub(crate) fn clearance(self, side: Side, other: Self) -> f64 {
        (other.edge(side.opposite()).origin() - self.edge(side).origin()).dot(side.outward())
    }

    /// Whether one reaches into the other. Touching is not enough.
    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.gap(other) < -0.01
    }

    pub(crate) fn holds(self, inner: Self) -> bool {
        self.x <= inner.x && self.y <= inner.y && inner.right() <= self.right() && inner.bottom() <= self.bottom()
    }

    /// The least rectangle that holds the rectangles.
    pub(crate) fn union(rects: impl IntoIterator<Item = Self>) -> Self {
        Self::around(rects.into_iter().flat_map(Self::corners))
    }

    /// One side, as a rectangle without breadth.
    pub(crate) fn edge(self, side: Side) -> Self {
        match side {
            Side::Top => Self { height: 0.0, ..self },
            Side::Right => Self { x: self.right(), width: 0.0, ..self },
            Side::Bottom => Self { y: self.bottom(), height: 0.0, ..self },
            Side::Left => Self { width: 0.0, ..self },
        }
    }

    /// With each side moved outwards by its own margin, in the order of [`Side::ALL`].
    pub(crate) fn padded(self, [top, right, bottom, left]: [f64; 4]) -> Self {
        Self::new(self.origin() - point(left, top), size(self.width + left + right, self.height + top + bottom))
    }

    /// Its nearest point.
    pub(crate) fn clamp(self, p: Point) -> Point {
        point(p.x.max(self.x).min(self.right()), p.y.max(self.y).min(self.bottom()))
    }

    /// Mirrored in the diagonal.
    pub(crate) fn transposed(self) -> Self {
        Self::new(self.origin().transposed(), self.size().transposed())
    }

    /// The top left and the bottom right corner.
    pub(crate) fn corners(self) -> [Point; 2] {
        [self.origin(), point(self.right(), self.bottom())]
    }
}

impl Point {
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The length of the way there in horizontal and vertical steps.
    pub fn steps(self) -> f64 {
        self.x.abs() + self.y.abs()
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The step of length 1 that leads to `other`.
    pub fn towards(self, other: Self) -> Self {
        let (step, length) = (other - self, (other - self).length().max(f64::EPSILON));
        point(step.x / length, step.y / length)
    }

    /// Turned by a quarter, clockwise.
    pub fn turned(self) -> Self {
        point(-self.y, self.x)
    }

    pub fn rounded(self) -> Self {
        point(self.x.round(), self.y.round())
    }

    pub fn transposed(self) -> Self {
        point(self.y, self.x)
    }
}

impl Size {
    pub fn is_empty(self) -> bool {
        self.width == 0.0 && self.height == 0.0
    }

    pub fn max(self, other: Self) -> Self {
        size(self.width.max(other.width), self.height.max(other.height))
    }

    pub fn even(self) -> Self {
        size(even(self.width), even(self.height))
    }

    pub fn transposed(self) -> Self {
        size(self.height, self.width)
    }

    /// How far a rectangle of this size reaches in the direction of a step of length 1.
    pub fn along(self, way: Point) -> f64 {
        self.width * way.x.abs() + self.height * way.y.abs()
    }
}

impl Side {
    pub const ALL: [Self; 4] = [Self::Top, Self::Right, Self::Bottom, Self::Left];

    /// The side that a step mostly points to.
    pub fn of(step: Point) -> Self {
        match (step.x.abs() > step.y.abs(), step.x > 0.0, step.y > 0.0) {
            (true, true, _) => Self::Right,
            (true, false, _) => Self::Left,
            (false, _, true) => Self::Bottom,
            (false, _, false) => Self::Top,
        }
    }

    /// The step of length 1 that leads out.
    pub fn outward(self) -> Point {
        [point(0.0, -1.0), point(1.0, 0.0), point(0.0, 1.0), point(-1.0, 0.0)][self as usize]
    }

    pub fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// Whether the way out is horizontal.
    pub fn is_sideways(self) -> bool {
        matches!(self, Self::Left | Self::Right)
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
