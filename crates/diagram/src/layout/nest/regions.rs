//! Keeps the contents of one area from moving what lies in another.

use super::Nest;
use crate::geometry::{Point, Rect, longest, point};
use crate::layout::body::Body;
use crate::layout::landing::NO_FLOOR;
use crate::layout::{Wish, margins};
use crate::sketch::Sketch;

/// Looking for what an overhang hits takes every box, so it is done for no more than so many.
const MOST_OVERHANGS: usize = 100;

/// By area. One that lies under another cannot grow upwards.
pub(super) fn floors(sketch: &Sketch) -> Vec<Point> {
    let mut floors = vec![NO_FLOOR; sketch.areas.len()];
    sketch.figures.iter().flat_map(|figure| figure.areas.iter().skip(1)).for_each(|&area| floors[area].y = 0.0);
    floors
}

impl Nest<'_> {
    /// While a person changes the height of an area, the contents of those under it stay for as long as there is room.
    pub(super) fn steady_regions(&mut self, figure: usize) {
        for (band, &area) in self.sketch.figures[figure].areas.iter().enumerate().skip(1) {
            let Some(&Some(former)) = self.wishes.former_origins.get(area).filter(|_| !self.is_fresh[area]) else {
                continue;
            };
            let now = self.bodies[figure].bands[band].1.y + self.bodies[figure].shift.y;
            let step = point(0.0, (former - now).max(-self.extents[area].y));
            if step.y != 0.0 {
                self.members[area].iter().for_each(|&member| self.rects[member] = self.rects[member].moved(step));
                self.extents[area] = self.extents[area].moved(step);
                self.routes.retain(|route| route.0 != area);
                self.bodies[figure] = Body::new(self.sketch, self.topology, figure, self);
            }
        }
    }

    /// By area: how much higher it would start if the fresh ones above it were placed by their positions alone, without
    /// the room for their lines. Its own positions make up for that.
    pub(super) fn surplus_above(&self) -> Vec<f64> {
        let (mut surplus, mut own) = (vec![0.0; self.sketch.areas.len()], None);
        for &[upper, lower] in self.sketch.figures.iter().flat_map(|figure| figure.areas.array_windows()) {
            let own = own.get_or_insert_with(|| margins::own(self.sketch, self.topology));
            let bottom = longest(self.members[upper].iter().map(|&it| self.rects[it].padded(own[it].margins).bottom()));
            surplus[lower] = if self.is_fresh[upper] { longest([self.extents[upper].bottom() - bottom]) } else { 0.0 };
        }
        surplus
    }

    /// Where the latest box in a container has pushed its left or upper side into a pinned neighbour, that box must give
    /// way, and not the container with all in it. Tells whether there is any such box.
    pub(super) fn confine_overhangs(&mut self) -> bool {
        let (wishes, mut is_any) = (self.wishes, false);
        let is_granted = |figure: usize| wishes.of(figure).is_some_and(Wish::is_granted);
        let pinned = |figure: usize| match wishes.of(figure)? {
            Wish::Pin { spot, .. } => Some(Rect::new(spot + self.bodies[figure].shift, self.rects[figure].size())),
            _ => None,
        };
        let overhangs =
            |&figure: &usize| self.bodies[figure].shift != Point::default() && !wishes.firm.contains(&figure);
        for figure in (0..self.sketch.figures.len()).filter(overhangs).take(MOST_OVERHANGS) {
            let (container, shift) = (&self.sketch.figures[figure], self.bodies[figure].shift);
            let Some(whole) = pinned(figure) else { continue };
            let core = whole.padded([shift.y, 0.0, 0.0, shift.x]);
            for &area in &container.areas {
                let Some((&last, rest)) = self.members[area].split_last() else { continue };
                let is_older =
                    |other: usize| other < last || is_granted(other) || !self.sketch.figures[other].areas.is_empty();
                let is_hit = |&other: &usize| {
                    is_older(other) && pinned(other).is_some_and(|it| it.gap(whole) < 1.0 && it.gap(core) >= 1.0)
                };
                if !is_granted(last) && self.members[container.area].iter().any(is_hit) {
                    let corners = rest.iter().map(|&other| self.rects[other].origin());
                    let (corner, floor) = (Rect::around(corners.chain([Point::default()])), self.floors[area]);
                    (self.floors[area], is_any) = (point(corner.x, corner.y.max(floor.y)), true);
                }
            }
        }
        is_any
    }
}
