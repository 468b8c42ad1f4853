//! Whether a changed wire, and what moves with it, keeps its distance from the rest of a patch.

use super::patch::{Key, Patch};
use crate::geometry::{Point, Rect};

const FROM_FIGURES: f64 = 11.0;
const FROM_LINES: f64 = 9.0;
const FROM_LABELS: f64 = 3.0;

pub(super) struct Obstacles<'a> {
    pub patch: &'a Patch,
    /// The wire that changes.
    pub wire: Key,
    /// The labels along it.
    pub own_labels: &'a [Key],
    /// The labels and the box that move with it, at their new places.
    pub moved: &'a [(Key, Rect)],
}

impl Obstacles<'_> {
    /// `changed` is the part of the `new` route that the `old` one did not take.
    pub fn allow(&self, old: &[Point], new: &[Point], changed: &[Point]) -> bool {
        segments(changed).all(|segment| self.is_free(segment, new))
            && self.moved.iter().all(|&(key, rect)| self.has_room(key, rect, new))
            && self.contacts(new) <= self.contacts(old)
            && self.keeps_ends_on_it(old, new)
    }

    fn is_free(&self, segment: Rect, route: &[Point]) -> bool {
        let is_level = |segment: Rect| segment.width > segment.height;
        let is_own_end = |rect: Rect| {
            let mut ends = [route[0], route[route.len() - 1]].into_iter().map(|end| Rect::around([end]));
            ends.any(|end| end.meets(segment) && end.meets(rect)) && !segment.meets(rect.grown(-1.0, -1.0))
        };
        let clears = |(key, rect): (Key, Rect)| match key {
            Key::Figure(_) => is_own_end(rect) || !segment.meets(rect.grown(FROM_FIGURES, FROM_FIGURES)),
            _ if self.own_labels.contains(&key) => !segment.meets(rect.grown(1.0, 1.0)),
            // A label must stay nearer to its own line than to any other.
            _ => !segment.meets(rect.grown(FROM_LABELS, FROM_LINES)),
        };
        let runs_along = |other: Rect| {
            let near =
                if is_level(segment) { segment.grown(-1.0, FROM_LINES) } else { segment.grown(FROM_LINES, -1.0) };
            is_level(other) == is_level(segment) && near.meets(other)
        };
        self.rects().all(clears) && !self.other_routes().flat_map(segments).any(runs_along)
    }

    fn has_room(&self, key: Key, rect: Rect, route: &[Point]) -> bool {
        let is_box = matches!(key, Key::Figure(_));
        // Lines end on the left and right of a box.
        let (among_rects, among_lines) = match is_box {
            true => (rect.grown(0.0, 2.0 * FROM_FIGURES), rect.grown(-1.0, FROM_FIGURES)),
            false => (rect.grown(FROM_LABELS, FROM_LINES), rect.grown(FROM_LABELS, FROM_LINES)),
        };
        let is_companion = |other: Key| self.moved.iter().any(|moved| moved.0 == other);
        self.rects().all(|(other, bounds)| is_companion(other) || !among_rects.meets(bounds))
            && !self.other_routes().flat_map(segments).any(|segment| segment.meets(among_lines))
            && !segments(route).any(|segment| segment.meets(rect.grown(-1.0, -1.0)))
    }

    /// How often the route crosses other lines, or comes close to it.
    fn contacts(&self, route: &[Point]) -> usize {
        let others = || self.other_routes().flat_map(segments);
        segments(route).map(|own| others().filter(|other| own.grown(5.0, 5.0).meets(*other)).count()).sum()
    }

    fn keeps_ends_on_it(&self, old: &[Point], new: &[Point]) -> bool {
        let lies_on = |end: Point, route| segments(route).any(|segment| segment.meets(Rect::around([end])));
        let mut ends = self.other_routes().flat_map(|route| route.first().into_iter().chain(route.last()));
        ends.all(|&end| !lies_on(end, old) || lies_on(end, new))
    }

    fn rects(&self) -> impl Iterator<Item = (Key, Rect)> {
        self.patch.items.iter().filter(|(key, _)| key.is_rect()).map(|(key, corners)| {
            let moved = self.moved.iter().find(|moved| moved.0 == *key);
            moved.copied().unwrap_or_else(|| (*key, Rect::around(corners.iter().copied())))
        })
    }

    fn other_routes(&self) -> impl Iterator<Item = &[Point]> {
        let is_other_route =
            |key: Key| matches!(key, Key::Wire(_) | Key::Line(_) | Key::Passage(_)) && key != self.wire;
        self.patch.items.iter().filter(move |item| is_other_route(item.0)).map(|item| &item.1[..])
    }
}

fn segments(route: &[Point]) -> impl Iterator<Item = Rect> {
    route.array_windows::<2>().map(|&ends| Rect::around(ends))
}
