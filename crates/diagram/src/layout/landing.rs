//! Finds free places among boxes that stay where they are.

use super::flat::{Flat, Link, LinkKind};
use super::standing::PUSH_GAP;
use crate::geometry::{Point, Rect, Side, longest, point};
use crate::index::Index;
use crate::sketch::Pull;
use crate::sorting::Sorting;

pub(super) const NO_FLOOR: Point = point(f64::MIN, f64::MIN);
/// Around a newcomer.
const GAP: f64 = 32.0;
/// Around a box that a person has dropped.
const DROP_GAP: f64 = 12.0;
/// Around a box that has given way.
const YIELD_GAP: f64 = 20.0;
/// It tries so many places before it takes any.
const MOST_PLACES: usize = 64;
/// More of a newcomer's neighbours suggest no further places.
const MOST_GUIDES: usize = 8;

// In pixels of a line's length.
const BEND: f64 = 60.0;
const BLOCKED: f64 = 90.0;
const COVERED_LINE: f64 = 110.0;
const AGAINST_STYLE: f64 = 600.0;
const AGAINST_FLOW: f64 = 45.0;
const PER_PIXEL_OF_GROWTH: f64 = 0.25;

pub(super) struct Ground<'a> {
    flat: &'a Flat<'a>,
    neighbours: Vec<Vec<(usize, usize)>>,
    rects: Vec<Option<Rect>>,
    boxes: Index<()>,
    routes: Index<()>,
    /// Around all that is placed.
    extent: Option<Rect>,
    /// Nothing may lie left of this, or above it.
    pub floor: Point,
}

impl<'a> Ground<'a> {
    pub fn new(flat: &'a Flat, segments: &[Rect]) -> Self {
        let (rects, mut routes) = (vec![None; flat.nodes.len()], Index::like(segments, segments.len() / 3));
        segments.iter().for_each(|&segment| routes.insert(segment, ()));
        let boxes = Index::like(&[], 0);
        Self { flat, neighbours: flat.neighbours(), rects, boxes, routes, extent: None, floor: NO_FLOOR }
    }

    pub fn rect(&self, node: usize) -> Option<Rect> {
        self.rects[node]
    }

    pub fn put(&mut self, node: usize, rect: Rect) {
        self.rects[node] = Some(rect);
        self.boxes.insert(rect, ());
        self.extent = Some(Rect::union(self.extent.into_iter().chain([rect])));
    }

    pub fn lift(&mut self, node: usize) {
        if let Some(rect) = self.rects[node].take() {
            self.boxes.remove(rect, ());
        }
    }

    pub fn has_room(&self, rect: Rect, gap: f64) -> bool {
        rect.x >= self.floor.x && rect.y >= self.floor.y && self.obstacle(rect, gap).is_none()
    }

    /// Steps round whatever is in the way, to the nearest place with room.
    pub fn nearest_room(&self, rect: Rect) -> Rect {
        let mut start = Rect { x: rect.x.max(self.floor.x), y: rect.y.max(self.floor.y), ..rect };
        let (mut places, mut tried) = (vec![start], Vec::new());
        let distance = |place: &Rect| (place.origin() - rect.origin()).length();
        while let Some(place) = places.pop().filter(|_| tried.len() < MOST_PLACES) {
            let Some(other) = self.obstacle(place, YIELD_GAP) else { return place };
            tried.push(place);
            let beside = Side::ALL.map(|side| place.moved(side.outward() * (YIELD_GAP - other.clearance(side, place))));
            let is_new = |it: &Rect| it.x >= self.floor.x && it.y >= self.floor.y && !tried.contains(it);
            places.extend(beside.into_iter().filter(is_new));
            places.order_by(|a, b| distance(b).total_cmp(&distance(a)));
            places.dedup();
        }
        while let Some(other) = self.obstacle(start, YIELD_GAP) {
            let [right, down] = [Side::Right, Side::Bottom].map(|side| PUSH_GAP - other.clearance(side, start));
            start = start.moved(if right < down { point(right, 0.0) } else { point(0.0, down) });
        }
        start
    }

    /// A box that is nearer than `gap`.
    fn obstacle(&self, rect: Rect, gap: f64) -> Option<Rect> {
        within(&self.boxes, rect.grown(gap, gap)).find(|other| other.gap(rect) < gap)
    }

    /// Each with its link.
    pub fn placed_neighbours(&self, node: usize) -> impl Iterator<Item = (&Link<'a>, Rect)> {
        self.neighbours[node].iter().filter_map(|&(link, other)| Some((&self.flat.links[link], self.rects[other]?)))
    }

    /// Puts the nodes down together, as near as there is room, and tells how far they had to move.
    pub fn drop_near(&mut self, nodes: &[(usize, Rect)]) -> Point {
        let corner = Rect::union(nodes.iter().map(|node| node.1)).origin();
        let start = point(longest([self.floor.x - corner.x]), longest([self.floor.y - corner.y]));
        let shift = self.nearest_free(nodes, start, DROP_GAP, false);
        nodes.iter().for_each(|&(node, rect)| self.put(node, rect.moved(shift)));
        shift
    }

    /// Puts the nodes down together where their links are best, and tells how far they had to move.
    pub fn land(&mut self, nodes: &[(usize, Rect)]) -> Point {
        let (all, flow) = (Rect::union(nodes.iter().map(|node| node.1)), self.flow());
        // In a container, only room to the right and below can be added without moving its corner.
        let is_nested = self.flat.nodes[nodes[0].0].figure.area != 0;
        let mut shifts = self.suggestions(nodes, all);
        let fallback = self.nearest_free(nodes, shifts[0], GAP, is_nested);
        shifts.retain(|&shift| self.is_free(nodes, shift, GAP, is_nested));
        let priced = shifts.into_iter().chain([fallback]).map(|shift| (self.price(nodes, shift, flow), shift));
        let shift = priced.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(fallback, |best| best.1);
        nodes.iter().for_each(|&(node, rect)| self.put(node, rect.moved(shift)));
        shift
    }

    /// Shifts that would bring the nodes beside their neighbours; the first is the least particular.
    fn suggestions(&self, nodes: &[(usize, Rect)], all: Rect) -> Vec<Point> {
        let guides = nodes
            .iter()
            .flat_map(|&(node, rect)| self.placed_neighbours(node).map(move |(link, other)| (rect, link, other)));
        let guides: Vec<_> = guides.take(MOST_GUIDES).collect();
        if guides.is_empty() {
            let earlier = self.rects[..nodes[0].0]
                .iter()
                .rev()
                .flatten()
                .next()
                .or(self.extent.as_ref())
                .copied()
                .unwrap_or_default();
            let extent = self.extent.unwrap_or_default();
            let beside =
                [point(earlier.right() + GAP + 8.0, earlier.y), point(earlier.x, earlier.bottom() + GAP + 8.0)];
            let beyond = [point(extent.right() + GAP + 8.0, extent.y), point(extent.x, extent.bottom() + GAP + 8.0)];
            return beside.into_iter().chain(beyond).map(|corner| corner - all.origin()).collect();
        }
        let mean = guides.iter().fold(Point::default(), |sum, guide| sum + guide.2.centre() - guide.0.centre());
        let mut shifts = vec![(mean * (1.0 / guides.len() as f64)).rounded()];
        for &(rect, link, other) in &guides {
            let aligned = other.centre() - rect.centre();
            shifts.extend(
                guides.iter().map(|second| point(aligned.x, (second.2.centre() - second.0.centre()).y).rounded()),
            );
            for side in Side::ALL {
                let (way, length) = (side.outward(), |rect: Rect| rect.size().along(side.outward()));
                let beyond = (all.edge(side.opposite()).centre() - rect.centre()).dot(way).abs();
                let pitch = all.size().along(way.turned()) / 2.0 + GAP / 2.0 + 8.0;
                for out in [length(rect) / 2.0, beyond, beyond + 60.0, beyond + length(rect) + GAP + 60.0] {
                    let base = aligned + way * (length(other) / 2.0 + link.room(side) + out);
                    shifts.extend(
                        [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0]
                            .map(|steps| (base + way.turned() * (steps * pitch)).rounded()),
                    );
                }
            }
        }
        shifts
    }

    fn is_free(&self, nodes: &[(usize, Rect)], shift: Point, gap: f64, is_nested: bool) -> bool {
        let is_inside = |rect: Rect| !is_nested || (rect.x >= 0.0 && rect.y >= 0.0);
        nodes.iter().all(|node| is_inside(node.1.moved(shift)) && self.has_room(node.1.moved(shift), gap))
    }

    /// Searches outwards from `start`, in rings that grow ever faster.
    fn nearest_free(&self, nodes: &[(usize, Rect)], start: Point, gap: f64, is_nested: bool) -> Point {
        let ring =
            [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0), (0.7, 0.7), (-0.7, 0.7), (0.7, -0.7), (-0.7, -0.7)];
        let radii = std::iter::successors(Some(0.0), |radius: &f64| Some(radius * 1.1 + 4.0));
        let mut shifts = radii.flat_map(|radius| ring.map(|(x, y)| (start + point(x, y) * radius).rounded()));
        shifts.find(|&shift| self.is_free(nodes, shift, gap, is_nested)).unwrap_or(start)
    }

    /// The way that most directed links run, by a sample.
    fn flow(&self) -> Side {
        let (mut votes, directed) = ([0, 1, 0, 0], self.flat.links.iter().filter(|link| link.pull == Pull::Onward));
        for ends in directed.take(50).map(|link| link.ends.map(|end| self.rects[end.node])) {
            if let [Some(tail), Some(head)] = ends {
                votes[Side::of(head.centre() - tail.centre()) as usize] += 2;
            }
        }
        Side::ALL.into_iter().max_by_key(|&side| votes[side as usize]).unwrap_or(Side::Right)
    }

    fn price(&self, nodes: &[(usize, Rect)], shift: Point, flow: Side) -> f64 {
        let mut price = 0.0;
        for (node, rect) in nodes.iter().map(|&(node, rect)| (node, rect.moved(shift))) {
            price += COVERED_LINE * within(&self.routes, rect.grown(10.0, 10.0)).take(4).count() as f64;
            for (link, other) in self.placed_neighbours(node) {
                let ends = if link.ends[0].node == node { [rect, other] } else { [other, rect] };
                price += self.link_price(link, ends, flow);
            }
        }
        let before = self.extent.unwrap_or_default();
        let after = Rect::union(nodes.iter().map(|node| node.1.moved(shift)).chain([before]));
        price + PER_PIXEL_OF_GROWTH * (after.width / 1.4).max(after.height)
    }

    fn link_price(&self, link: &Link, [tail, head]: [Rect; 2], flow: Side) -> f64 {
        let (from, to) = (tail.clamp(head.centre()), head.clamp(tail.centre()));
        let clearance = |side: Side| tail.clearance(side, head);
        let side = Side::ALL.into_iter().max_by(|&a, &b| clearance(a).total_cmp(&clearance(b))).unwrap_or(flow);
        let aside = (head.centre() - tail.centre()).dot(side.outward().turned()).abs();
        let mut price = clearance(side) + aside * 0.7;
        if link.kind == LinkKind::Line {
            let is_blocked = within(&self.boxes, Rect::around([from, to])).any(|other| other != tail && other != head);
            price += if aside > 0.0 { BEND } else { 0.0 } + if is_blocked { BLOCKED } else { 0.0 };
            price += 6.0 * longest([link.room(side) - clearance(side)]);
        }
        price
            + match link.pull {
                Pull::Towards(way) if clearance(way) < GAP => AGAINST_STYLE,
                Pull::Onward if clearance(flow) < GAP => AGAINST_FLOW,
                _ => 0.0,
            }
    }
}

fn within(index: &Index<()>, rect: Rect) -> impl Iterator<Item = Rect> {
    index.within(rect).map(|item| item.rect)
}
