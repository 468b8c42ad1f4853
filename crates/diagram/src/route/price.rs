//! How bad a route is, in pixels of length.

use std::ops::Add;

use super::field::{Field, Hindrance, LEAST_RUN, Thing, pieces};
use super::labels::{head_bounds, qualifier_bounds};
use super::{from_tip, is_slanted};
use crate::geometry::{Point, Rect, Side};
use crate::sketch::Anchor;

pub(super) const BEND: f64 = 44.0;
pub(super) const CROSSING: f64 = 160.0;
pub(super) const BORDER: f64 = 30.0;
/// The share of its length that a line pays where it runs on its kin.
pub(super) const SHARED: f64 = 0.6;
/// Parallel lines that are nearer than this are hard to tell apart.
pub(super) const SPACING: f64 = 9.5;
/// A step between two bends that is shorter than this looks like a mistake.
const JOG: f64 = 12.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Price {
    pub cost: f64,
    /// How often something overlaps something.
    pub faults: usize,
    /// How many of those are of text.
    pub covered: usize,
    pub crossings: usize,
    pub is_through_box: bool,
}

impl Price {
    pub(super) const THROUGH_BOX: Self =
        Self { cost: 6000.0, faults: 1, covered: 0, crossings: 0, is_through_box: true };
    pub(super) const OVERLAP: Self = Self { cost: 1200.0, faults: 1, covered: 1, crossings: 0, is_through_box: false };

    pub(super) fn of(cost: f64) -> Self {
        Self { cost, ..Self::default() }
    }
}

impl Add for Price {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            cost: self.cost + other.cost,
            faults: self.faults + other.faults,
            covered: self.covered + other.covered,
            crossings: self.crossings + other.crossings,
            is_through_box: self.is_through_box || other.is_through_box,
        }
    }
}

impl Field<'_> {
    /// Without its labels. The lines that it crosses or crowds are added to `rivals`.
    pub(super) fn price(&self, line: usize, route: &[Point], rivals: &mut Vec<usize>) -> Price {
        let last = route.len().saturating_sub(2);
        let mut price = Price::of(self.bend_price(line) * last as f64);
        for (index, &[from, to]) in route.array_windows().enumerate() {
            price = price + self.segment_price(line, [from, to], [index == 0, index == last], rivals);
            if index != 0 && index != last && (to - from).length() < JOG {
                price.cost += BEND;
            }
        }
        let heads = (0..2).filter(|&tip| {
            from_tip(route, tip).is_some_and(|[end, next]| self.tip_overlaps(line, tip, end, end.towards(next)))
                || self.covers_own_qualifier(line, tip, route)
        });
        price = heads.fold(price, |price, _| price + Price::OVERLAP);
        let shore = |tip| self.shore_price(line, tip, from_tip(route, tip)?);
        price + Price::of(shore(0).unwrap_or_default() + shore(1).unwrap_or_default())
    }

    /// A line between two lines is hard to make out unless it is straight.
    pub(super) fn bend_price(&self, line: usize) -> f64 {
        if matches!(self.sketch.lines[line].anchors(), [Anchor::Line(_), Anchor::Line(_)]) { 4.0 * BEND } else { BEND }
    }

    /// How many crossings one of these two lines is as bad as. A line through a loop seems to belong to it.
    pub(super) fn crossing_weight(&self, line: usize, other: usize) -> usize {
        let is_loop = |line: usize| matches!(self.sketch.lines[line].anchors(), [a, b] if a == b);
        if is_loop(line) || is_loop(other) { 2 } else { 1 }
    }

    /// `None` unless the route leads from the line's one anchor to its other, in the manner that its style asks for.
    pub(super) fn draft_price(&self, line: usize, route: &[Point]) -> Option<Price> {
        if let Some(straight) = self.straight_route(line) {
            return (straight == route).then(Price::default);
        }
        let has_shore = |tip| from_tip(route, tip).and_then(|ends| self.shore_price(line, tip, ends)).is_some();
        let is_orthogonal = route.array_windows().all(|&[from, to]| !is_slanted(to - from));
        (is_orthogonal && has_shore(0) && has_shore(1)).then(|| self.price(line, route, &mut Vec::new()))
    }

    /// Whether the arrowhead or the qualifier of a tip would lie on text, or the qualifier on another line.
    pub(super) fn tip_overlaps(&self, line: usize, tip: usize, end: Point, way: Point) -> bool {
        let tip = &self.sketch.lines[line].tips[tip];
        let overlaps = |room: Option<Rect>, minds_lines: bool| {
            let is_minded = |thing| match thing {
                Thing::Outside(_) | Thing::Label(_) => self.hindrance(line, thing).is_some(),
                Thing::Segment(_) | Thing::Head(_) => minds_lines && self.hindrance(line, thing).is_some(),
                _ => false,
            };
            room.is_some_and(|room| self.within(room).any(|item| is_minded(item.thing) && item.rect.overlaps(room)))
        };
        overlaps(head_bounds(tip, end, way), false) || overlaps(qualifier_bounds(tip, end, way), true)
    }

    /// Whether the line turns back and runs through the qualifier at a tip.
    fn covers_own_qualifier(&self, line: usize, tip: usize, route: &[Point]) -> bool {
        let bounds =
            |[end, next]: [Point; 2]| qualifier_bounds(&self.sketch.lines[line].tips[tip], end, end.towards(next));
        let Some(room) = from_tip(route, tip).and_then(bounds) else { return false };
        let rest = if tip == 0 { &route[1..] } else { &route[..route.len() - 1] };
        rest.array_windows::<2>().any(|&ends| Rect::around(ends).overlaps(room))
    }

    /// `at_tips` says whether the segment is the one at the line's first tip, and the one at its second.
    pub(super) fn segment_price(
        &self,
        line: usize,
        [from, to]: [Point; 2],
        at_tips: [bool; 2],
        rivals: &mut Vec<usize>,
    ) -> Price {
        let anchors = self.sketch.lines[line].anchors();
        let is_anchor = |anchor: Anchor| (0..2).any(|tip| at_tips[tip] && anchors[tip] == anchor);
        let is_ashore =
            |figure: usize| (0..2).any(|tip| at_tips[tip] && self.sketch.figure_at(anchors[tip]) == Some(figure));
        let mut price = Price::of((to - from).length());
        if is_slanted(to - from) {
            return price;
        }
        let (own, mut shared) = (Rect::around([from, to]), 0.0_f64);
        for item in self.within(own.grown(SPACING, SPACING)) {
            let Some(hindrance) = self.hindrance(line, item.thing) else { continue };
            let meeting = || Meeting::of(own, item.rect);
            price = price
                + match (hindrance, item.thing) {
                    (_, Thing::Port(port)) if is_anchor(Anchor::Port(port)) => continue,
                    (Hindrance::Solid, Thing::Figure(figure)) if is_ashore(figure) && !own.overlaps(item.rect) => {
                        continue;
                    }
                    (Hindrance::Solid, _) if own.gap(item.rect) < 4.0 => Price::THROUGH_BOX,
                    (_, Thing::Head(_)) if own.overlaps(item.rect) => Price { covered: 0, ..Price::OVERLAP },
                    (Hindrance::Text, _) if own.overlaps(item.rect) => Price::OVERLAP,
                    // A label beside a line would be taken for that line's.
                    (Hindrance::Text, Thing::Label(other))
                        if own.overlaps(item.rect.grown(5.0, 1.0)) && !self.are_kin(line, other) =>
                    {
                        Price::of(CROSSING)
                    }
                    (Hindrance::Border, _) => Side::ALL
                        .map(|side| Meeting::of(own, item.rect.edge(side)).price(BORDER))
                        .into_iter()
                        .fold(Price::default(), Add::add),
                    (Hindrance::Rule, _) => meeting().price(0.0),
                    (Hindrance::Line(other), _) => match meeting() {
                        Meeting::Apart => continue,
                        Meeting::Crossing
                            if is_anchor(Anchor::Line(other)) || self.topology.riders[line].contains(&other) =>
                        {
                            continue;
                        }
                        meeting => {
                            rivals.push(other);
                            Price { crossings: 1, ..meeting.price(CROSSING * self.crossing_weight(line, other) as f64) }
                        }
                    },
                    (Hindrance::Kin, _) => match meeting() {
                        Meeting::Beside { distance: 0.0, length } => {
                            shared = shared.max(length);
                            continue;
                        }
                        // Branches join their trunk, and do not pass through it.
                        meeting => meeting.price(if own.overlaps(item.rect) { CROSSING } else { 0.0 }),
                    },
                    (Hindrance::Slant, _) if own.meets(item.rect) => Price::of(CROSSING / 2.0),
                    _ => continue,
                };
        }
        Price { cost: price.cost - shared * (1.0 - SHARED), ..price }
    }

    /// The direct way between two figures, if the line is to be straight and hits no other.
    pub(super) fn straight_route(&self, line: usize) -> Option<Vec<Point>> {
        let ([Anchor::Figure(a), Anchor::Figure(b)], [false, false]) =
            (self.sketch.lines[line].anchors(), self.topology.is_inward[line])
        else {
            return None;
        };
        let [tail, head] = [a, b].map(|figure| self.layout.figures[figure].bounds);
        let hit = |figure: usize, bounds: Rect, other: Rect| {
            self.sketch.figures[figure].hit(bounds, other.centre(), other.centre().towards(bounds.centre()))
        };
        let [from, to] = match self.fan_side(line).or(self.demanded_side(line)) {
            _ if a == b || !self.sketch.lines[line].is_straight => return None,
            Some(side) if tail.clearance(side, head) < LEAST_RUN => return None,
            Some(side) => [tail.edge(side).centre(), head.edge(side.opposite()).centre()],
            None => [hit(a, tail, head)?, hit(b, head, tail)?],
        };
        let is_in_the_way = |thing| match thing {
            Thing::Figure(figure) => {
                figure != a && figure != b && self.hindrance(line, thing) == Some(Hindrance::Solid)
            }
            _ => matches!(thing, Thing::Words | Thing::Port(_)),
        };
        let is_blocked = pieces(from, to).any(|piece| self.within(piece).any(|item| is_in_the_way(item.thing)));
        (!is_blocked && (to - from).length() > 1.0).then(|| vec![from, to])
    }
}

/// How two horizontal or vertical segments lie to each other.
#[derive(Clone, Copy, Debug)]
enum Meeting {
    Apart,
    Crossing,
    /// Parallel and near, for so long; end to end for a length of 0 or less.
    Beside {
        distance: f64,
        length: f64,
    },
}

impl Meeting {
    fn of(own: Rect, other: Rect) -> Self {
        if (own.height == 0.0) != (other.height == 0.0) {
            return if own.meets(other) { Self::Crossing } else { Self::Apart };
        }
        let (own, other) = if own.height == 0.0 { (own, other) } else { (own.transposed(), other.transposed()) };
        let (distance, length) = ((own.y - other.y).abs(), own.right().min(other.right()) - own.x.max(other.x));
        if distance < SPACING && length > -SPACING / 2.0 { Self::Beside { distance, length } } else { Self::Apart }
    }

    fn price(self, crossing: f64) -> Price {
        match self {
            Self::Apart => Price::default(),
            Self::Crossing => Price::of(crossing),
            Self::Beside { length, .. } => Price { faults: 1, ..Price::of(600.0 + 4.0 * length.max(0.0)) },
        }
    }
}
