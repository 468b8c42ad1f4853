//! Small moves after placement, each made only where there is room.

use super::flat::{Flat, Link, LinkKind};
use crate::geometry::{Point, Rect, Side, point};

/// A larger piece is left as it is, since each move looks at every box.
const MOST_NODES: usize = 200;
const GAP: f64 = 20.0;

pub(super) struct TouchUp<'a> {
    pub flat: &'a Flat<'a>,
    pub rects: &'a mut [Rect],
    /// By node: the room that it needs at each side.
    pub needs: &'a [[f64; 4]],
}

impl TouchUp<'_> {
    /// Moves a parent over the middle of its children, and a box that is joined to a line beside the middle of that
    /// line, unless a straight line would bend.
    pub fn centre(&mut self) {
        for (node, links) in self.nodes() {
            let is_guide = |&&(link, _): &&(usize, usize)| {
                let Link { kind, ends, .. } = self.flat.links[link];
                (kind == LinkKind::Tether && ends[0].node == node)
                    || ends.iter().any(|end| end.node == node && end.bundle().is_some())
            };
            let (guides, others): (Vec<&(usize, usize)>, Vec<_>) = links.iter().partition(is_guide);
            let (span, middle) =
                (Rect::around(guides.iter().map(|guide| self.rects[guide.1].centre())), self.rects[node].centre());
            let way = if span.width >= span.height { point(1.0, 0.0) } else { point(0.0, 1.0) };
            let would_bend = |other: &&(usize, usize)| (self.rects[other.1].centre() - middle).dot(way) == 0.0;
            if guides.len() > 1 && !others.iter().any(would_bend) {
                self.shift(node, way * (span.centre() - middle).dot(way));
            }
        }
    }

    /// Draws a box with one straight line as near to its neighbour as that line allows, and in line with what it
    /// leads to within that.
    pub fn shorten_leaves(&mut self, spread: f64) {
        for (node, links) in self.nodes() {
            let [(link, other)] = links[..] else { continue };
            let (link, own, far) = (self.flat.links[link], self.rects[node], self.rects[other]);
            let step = far.centre() - own.centre();
            if link.kind == LinkKind::Line && (step.x == 0.0 || step.y == 0.0) {
                let side = Side::of(step);
                let excess = own.gap(far) - link.room(side) * spread;
                // A small gain is not worth leaving the row or the column.
                if excess > 60.0 {
                    self.shift(node, side.outward() * excess);
                }
                let offset = link.ends.iter().find(|end| end.node == other).and_then(|end| end.offset);
                let across = side.outward().turned();
                self.shift(
                    node,
                    offset
                        .map_or(Point::default(), |offset| across * (far.origin() + offset - far.centre()).dot(across)),
                );
            }
        }
    }

    fn nodes(&self) -> impl Iterator<Item = (usize, Vec<(usize, usize)>)> + use<> {
        if self.rects.len() <= MOST_NODES { self.flat.neighbours() } else { Vec::new() }.into_iter().enumerate()
    }

    /// As much of the step as there is room for.
    fn shift(&mut self, node: usize, step: Point) {
        let mut moves = [1.0, 0.8, 0.6, 0.4].into_iter().map(|share| self.rects[node].moved((step * share).rounded()));
        self.rects[node] = moves.find(|&moved| self.is_clear(node, moved)).unwrap_or(self.rects[node]);
    }

    fn is_clear(&self, node: usize, rect: Rect) -> bool {
        let room = rect.padded(self.needs[node]);
        (0..self.rects.len()).all(|other| other == node || room.gap(self.rects[other].padded(self.needs[other])) >= GAP)
    }
}
