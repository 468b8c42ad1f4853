//! A long line that has become unfit in one place is routed again only there. Searching all of its way would take as
//! long as everything else that an edit needs.

use super::field::{Field, Hindrance, Thing};
use super::plan::Planner;
use super::shores::Shore;
use super::{PlacedLine, from_tip, is_slanted};
use crate::geometry::{Point, Rect, Side, without_idle_points};

/// A shorter line is routed afresh.
pub(super) const LONG: f64 = 900.0;
/// The line may change so far around the place.
const LEEWAY: f64 = 120.0;

impl Planner {
    /// `None` if `former` is short, or unfit from end to end, or finds no way past the boxes.
    pub fn mend(&mut self, field: &Field, line: usize, former: &PlacedLine) -> Option<PlacedLine> {
        let (route, sketched) = (&former.route, &field.sketch.lines[line]);
        let is_long = (*route.last()? - route[0]).steps() > LONG;
        if !is_long || sketched.is_straight || route.array_windows().any(|&[from, to]| is_slanted(to - from)) {
            return None;
        }
        let window = Rect::union(Some(field.damage(line, route)).filter(|all| !all.is_empty())?).grown(LEEWAY, LEEWAY);
        let reversed = Vec::from_iter(route.iter().rev().copied());
        let stubs = [stub(route, window), stub(&reversed, window)];
        let cuts = stubs
            .each_ref()
            .map(|stub| stub.last_chunk().map(|&[before, cut]| vec![Shore::at(cut, Side::of(cut - before))]));
        let is_cut = cuts.each_ref().map(Option::is_some);
        if is_cut == [false; 2] {
            return None;
        }
        let [start, goal] = [0, 1].map(|tip| cuts[tip].clone().unwrap_or_else(|| field.shores(line, tip)));
        let patch = self.bridge(field, line, [&start, &goal], is_cut)?;
        let [head, tail] = stubs;
        let route = without_idle_points(head.into_iter().chain(patch).chain(tail.into_iter().rev()));
        field.draft_price(line, &route).filter(|price| !price.is_through_box)?;
        Some(field.with_labels(line, route, Some(former)).0)
    }
}

impl Field<'_> {
    /// Where a route no longer meets its anchors, or runs through a box or its words.
    fn damage(&self, line: usize, route: &[Point]) -> Vec<Rect> {
        let mut places = Vec::new();
        for (tip, anchor) in self.sketch.lines[line].anchors().into_iter().enumerate() {
            if let Some(ends) = from_tip(route, tip).filter(|&ends| self.shore_price(line, tip, ends).is_none()) {
                places.extend([self.bounds(anchor), Rect::around([ends[0]])]);
            }
        }
        for (index, &ends) in route.array_windows::<2>().enumerate() {
            // A line touches the boxes at its tips.
            let (segment, room) = (Rect::around(ends), if index == 0 || index + 2 == route.len() { 0.0 } else { 4.0 });
            let hit = self.within(segment.grown(room, room)).filter(|item| {
                (item.thing == Thing::Words || self.hindrance(line, item.thing) == Some(Hindrance::Solid))
                    && segment.grown(room, room).overlaps(item.rect)
            });
            places.extend(hit.map(|item| item.rect));
        }
        places
    }
}

/// The start of a route, up to where it first enters the window. It is empty if the route starts there.
fn stub(route: &[Point], window: Rect) -> Vec<Point> {
    let entering = route.array_windows::<2>().position(|&ends| Rect::around(ends).meets(window));
    let Some(last) = entering.filter(|_| window.clamp(route[0]) != route[0]) else { return Vec::new() };
    [&route[..=last], &[window.clamp(route[last])]].concat()
}
