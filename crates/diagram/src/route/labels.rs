//! Finds room for text: beside the tips of a line, beside its middle, and beside a figure.

use super::field::{Field, Hindrance, Thing, pieces};
use super::price::Price;
use super::search::Terminal;
use super::{PlacedLine, from_tip};
use crate::geometry::{Point, Rect, Side, Size, point};
use crate::sketch::{Anchor, PORT_SIZE, Tip};
use crate::sorting::Sorting;

/// A label of a tip that finds no room there moves along its line in such steps, and so far at most.
const SLIDE: f64 = 6.0;
const FARTHEST: f64 = 150.0;
/// Another line that is nearer than this to a label could be taken for its own.
const ELBOW_ROOM: f64 = 14.0;
/// The cost of a spot that is worse than one among other lines.
const FAR_FROM_MIDDLE: f64 = 20.0;
/// The cost of a spot past the end of a line. A longer line that has room for its label is better.
const BEYOND: f64 = 400.0;

/// The line whose labels are being placed.
struct Owner<'a> {
    line: Option<usize>,
    route: &'a [Point],
    /// Its labels so far, and its qualifiers.
    taken: Vec<Rect>,
}

impl Field<'_> {
    /// The line with this route and with its labels, and their price. Those of `former` stay where they can.
    pub(super) fn with_labels(
        &self,
        line: usize,
        route: Vec<Point>,
        former: Option<&PlacedLine>,
    ) -> (PlacedLine, Price) {
        let (sketched, reversed) = (&self.sketch.lines[line], Vec::from_iter(route.iter().rev().copied()));
        let qualifier =
            |(tip, route): (&Tip, &Vec<Point>)| qualifier_bounds(tip, route[0], route[0].towards(*route.get(1)?));
        let taken = sketched.tips.iter().zip([&route, &reversed]).filter_map(qualifier).collect();
        let (mut owner, mut placed, mut price) =
            (Owner { line: Some(line), route: &route, taken }, PlacedLine::default(), Price::default());
        let mut choose =
            |owner: &mut Owner, size: Size, former: Option<Rect>, spots: &mut dyn Iterator<Item = (Rect, f64)>| {
                let kept = former.filter(|&room| room.size() == size && self.is_untouched(owner, room));
                let (room, cost) =
                    kept.map(|room| (room, Price::default())).or_else(|| self.first_free(owner, spots))?;
                owner.taken.push(room);
                price = price + cost;
                Some(room)
            };
        for (number, (tip, route)) in sketched.tips.iter().zip([&route, &reversed]).enumerate() {
            // The short multiplicity matters most, and chooses first.
            for side in [1, 0].into_iter().filter(|&side| !tip.labels[side].is_empty()) {
                let (size, former) =
                    (tip.labels[side].size(), former.and_then(|former| former.tip_labels[number][side]));
                placed.tip_labels[number][side] =
                    choose(&mut owner, size, former, &mut tip_spots(tip, route, side, FARTHEST));
            }
        }
        if !sketched.label.is_empty() {
            let size = sketched.label.size();
            let head = |(tip, route): (&Tip, &Vec<Point>)| head_bounds(tip, route[0], route[0].towards(*route.get(1)?));
            owner.taken.extend(sketched.tips.iter().zip([&route, &reversed]).filter_map(head));
            let is_rung = matches!(sketched.anchors(), [Anchor::Line(_), Anchor::Line(_)]);
            let beyond = (0..2).filter(|_| is_rung).filter_map(|tip| from_tip(&route, tip));
            let mut spots =
                middle_spots(&route, size).into_iter().chain(beyond.flat_map(|ends| spots_beyond(ends, size)));
            placed.label = choose(&mut owner, size, former.and_then(|former| former.label), &mut spots);
        }
        (PlacedLine { route, ..placed }, price)
    }

    /// Moves a label that another line has come as near to as its own, if there is a clearer place.
    pub(super) fn clarify_label(&mut self, line: usize) {
        let Some(room) = self.layout.lines[line].label.filter(|&room| self.is_ambiguous(line, room)) else { return };
        let mut placed = self.lift(line);
        let ends = [0, 1].into_iter().filter_map(|tip| Some((tip, from_tip(&placed.route, tip)?)));
        let signs = ends.flat_map(|(tip, [end, next])| {
            let (tip, way) = (&self.sketch.lines[line].tips[tip], end.towards(next));
            [qualifier_bounds(tip, end, way), head_bounds(tip, end, way)]
        });
        let taken = signs.chain(placed.tip_labels.into_iter().flatten()).flatten().collect();
        let owner = Owner { line: Some(line), route: &placed.route, taken };
        let mut spots = middle_spots(&placed.route, room.size()).into_iter().filter(|spot| spot.1 < FAR_FROM_MIDDLE);
        let clear = spots.find(|spot| !self.is_ambiguous(line, spot.0) && self.is_free(&owner, spot.0));
        placed.label = Some(clear.map_or(room, |spot| spot.0));
        self.lay(line, placed);
    }

    fn is_ambiguous(&self, line: usize, room: Rect) -> bool {
        let hosts = self.sketch.lines[line].anchors();
        self.within(room.grown(ELBOW_ROOM, ELBOW_ROOM)).any(|item| {
            matches!(self.hindrance(line, item.thing), Some(Hindrance::Line(other)) if !hosts.contains(&Anchor::Line(other)))
        })
    }

    /// A quick guess at what the labels of a tip would cost at this terminal.
    pub(super) fn terminal_price(&self, line: usize, number: usize, terminal: &Terminal) -> f64 {
        let (tip, way) = (&self.sketch.lines[line].tips[number], terminal.out.outward());
        let route = [terminal.at, terminal.at + way * (tip.depth(way) + 40.0)];
        let mut owner = Owner { line: Some(line), route: &[], taken: Vec::new() };
        let mut cost = if self.tip_overlaps(line, number, terminal.at, way) { Price::OVERLAP.cost } else { 0.0 };
        for side in [1, 0].into_iter().filter(|&side| !tip.labels[side].is_empty()) {
            let spot = tip_spots(tip, &route, side, 3.0 * SLIDE).find(|spot| self.is_free(&owner, spot.0));
            owner.taken.extend(spot.map(|spot| spot.0));
            cost += spot.map_or(250.0, |spot| spot.1);
        }
        // Where lines share a trunk, nobody could tell which of them this one ends on.
        let is_other =
            |thing| matches!((thing, tip.anchor), (Thing::Segment(other), Anchor::Line(host)) if other != host);
        cost + if matches!(tip.anchor, Anchor::Line(_))
            && self.within(Rect::around([terminal.at]).grown(4.0, 4.0)).any(|item| is_other(item.thing))
        {
            500.0
        } else {
            0.0
        }
    }

    /// Gives the words beside each figure their best place. Before there are lines, that is off a corner, where they
    /// are in nobody's way.
    pub(super) fn place_outside_words(&mut self) -> Price {
        let mut price = Price::default();
        for (index, figure) in self.sketch.figures.iter().enumerate().filter(|(_, figure)| !figure.outside.is_empty()) {
            let (placed, size) = (self.layout.figures[index], figure.outside.size());
            self.set_outside(index, None);
            let spot = |way: Point, gap: Point| {
                let reach = point(placed.bounds.width + size.width, placed.bounds.height + size.height) * 0.5 + gap;
                (Rect::centred(placed.bounds.centre() + point(way.x * reach.x, way.y * reach.y), size), 0.0)
            };
            let sides =
                [Side::Bottom, Side::Top, Side::Right, Side::Left].map(|side| spot(side.outward(), point(6.0, 3.0)));
            let corners =
                [(1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (-1.0, 1.0)].map(|(x, y)| spot(point(x, y), point(2.0, 0.0)));
            let spots = if placed.outside.is_some() { [sides, corners] } else { [corners, sides] };
            let owner = Owner { line: None, route: &[], taken: Vec::new() };
            let is_free = |room: Rect| {
                self.within(room.grown(3.0, 1.0))
                    .all(|item| item.thing == Thing::Figure(index) || !self.covers(&owner, room, item.thing, item.rect))
            };
            let found = spots.as_flattened().iter().map(|spot| spot.0).find(|&room| is_free(room));
            price = price + if found.is_some() { Price::default() } else { Price::OVERLAP };
            self.set_outside(index, found.or(placed.outside).or(Some(spots[0][0].0)));
        }
        price
    }

    /// The first spot that is free, with its cost; else the very first, as a fault.
    fn first_free(&self, owner: &Owner, mut spots: impl Iterator<Item = (Rect, f64)>) -> Option<(Rect, Price)> {
        let first = spots.next()?;
        let free = [first].into_iter().chain(spots).find(|spot| self.is_free(owner, spot.0));
        Some(free.map_or((first.0, Price::OVERLAP), |(room, cost)| (room, Price::of(cost))))
    }

    /// Less than free: nothing overlaps it, though a line may have come near.
    fn is_untouched(&self, owner: &Owner, room: Rect) -> bool {
        !owner.taken.iter().any(|other| other.overlaps(room))
            && !self
                .within(room)
                .any(|item| item.rect.overlaps(room) && self.covers(owner, room, item.thing, item.rect))
    }

    fn is_free(&self, owner: &Owner, room: Rect) -> bool {
        let mut own = owner.route.array_windows().flat_map(|&[from, to]| pieces(from, to));
        !owner.taken.iter().any(|other| other.overlaps(room.grown(2.0, 0.0)))
            && !own.any(|piece| piece.overlaps(room))
            && !self.within(room.grown(7.0, 3.0)).any(|item| self.covers(owner, room, item.thing, item.rect))
    }

    /// Whether text in `room` would touch a thing, or be so near to another line that it could be taken for its label.
    fn covers(&self, owner: &Owner, room: Rect, thing: Thing, rect: Rect) -> bool {
        let hindrance = owner.line.map(|line| self.hindrance(line, thing));
        match thing {
            _ if hindrance == Some(None) => false,
            Thing::Figure(figure)
                if !self.sketch.figures[figure].areas.is_empty() && rect.holds(room.grown(2.0, 0.0)) =>
            {
                hindrance == Some(Some(Hindrance::Solid))
            }
            Thing::Segment(_) if hindrance != Some(Some(Hindrance::Kin)) => rect.overlaps(room.grown(7.0, 2.0)),
            _ => rect.overlaps(room.grown(2.0, 0.0)),
        }
    }
}

/// The box between a line and its anchor.
pub(crate) fn qualifier_bounds(tip: &Tip, end: Point, way: Point) -> Option<Rect> {
    let size = tip.qualifier_size();
    (!size.is_empty()).then(|| Rect::centred(end + way * (size.along(way) / 2.0), size))
}

/// The room of an arrowhead, less its very point.
pub(super) fn head_bounds(tip: &Tip, end: Point, way: Point) -> Option<Rect> {
    let head = tip.head_size();
    let (start, wing) = (end + way * tip.qualifier_size().along(way), way.turned() * (head.height / 2.0 - 1.0));
    (!head.is_empty()).then(|| Rect::around([start + way * 3.0 + wing, start + way * head.width - wing]))
}

/// The room of this size beside a point of a line: above or left of it for side 0.
fn beside(at: Point, way: Point, size: Size, side: usize, clearance: f64) -> Rect {
    let normal = if way.turned().x + way.turned().y * 1.01 < 0.0 { way.turned() } else { way.turned() * -1.0 };
    // A line of text has some air above and below it already.
    let gap = clearance + 1.0 + 3.0 * normal.x.abs() + if super::is_slanted(way) { 4.0 } else { 0.0 };
    Rect::centred((at + normal * ((size.along(normal) / 2.0 + gap) * [1.0, -1.0][side])).rounded(), size)
}

/// The spots for one label of the tip that the route starts at, the best first, each with its cost.
fn tip_spots<'a>(
    tip: &'a Tip,
    route: &'a [Point],
    side: usize,
    farthest: f64,
) -> impl Iterator<Item = (Rect, f64)> + 'a {
    let (size, head, twin) = (tip.labels[side].size(), tip.head_size(), tip.labels[1 - side].size());
    let mut travelled = 0.0;
    route.array_windows().enumerate().flat_map(move |(index, &[from, to])| {
        let (way, length) = (from.towards(to), (to - from).length());
        let before = travelled;
        travelled += length;
        let port = if matches!(tip.anchor, Anchor::Port(_)) { PORT_SIZE / 2.0 } else { 0.0 };
        let skipped = if index == 0 { port + tip.qualifier_size().along(way) } else { 0.0 };
        let offsets = (0..).map(move |step| skipped + 2.0 + 3.0 * way.x.abs() + SLIDE * f64::from(step));
        offsets
            .take_while(move |offset| *offset < length.max(skipped + 6.0) && before + offset - skipped < farthest + 6.0)
            .flat_map(move |offset| {
                let clearance = if index == 0 && offset - skipped < head.width { head.height / 2.0 } else { 0.0 };
                let (at, distance) = (
                    from + way * (offset + size.along(way) / 2.0),
                    before + offset - skipped - 2.0 - 3.0 * way.x.abs(),
                );
                // Beside a horizontal line, the two labels can also stand one over the other.
                let stacked = (way.y == 0.0 && !twin.is_empty())
                    .then(|| (beside(at, way, size, 1 - side, clearance + twin.height), 30.0));
                let plain =
                    [(side, 0.0), (1 - side, 2.0)].map(|(side, cost)| (beside(at, way, size, side, clearance), cost));
                plain.into_iter().chain(stacked).map(move |(room, cost)| (room, cost + 6.0 * distance))
            })
    })
}

/// The spots for the label of a line, the best first, each with its cost.
fn middle_spots(route: &[Point], size: Size) -> Vec<(Rect, f64)> {
    let total: f64 = route.array_windows().map(|&[from, to]| (to - from).length()).sum();
    let (mut spots, mut travelled) = (Vec::new(), 0.0);
    for &[from, to] in route.array_windows() {
        let (way, length) = (from.towards(to), (to - from).length());
        let play = (length - size.along(way)) / 2.0 - 4.0;
        let steps = (play.abs() / 8.0).clamp(1.0, 12.0).ceil() as i32;
        for offset in (-steps..=steps).map(|step| length / 2.0 + play * f64::from(step) / f64::from(steps)) {
            let off_centre = 14.0 * ((travelled + offset) / total.max(1.0) - 0.5).abs()
                + 6.0 * (offset / length.max(1.0) - 0.5).abs();
            let cost = off_centre + (-play).clamp(0.0, 40.0);
            let preferred = usize::from(way.y.abs() > way.x.abs());
            spots.extend(
                [(preferred, 0.0), (1 - preferred, 1.5)]
                    .map(|(side, extra)| (beside(from + way * offset, way, size, side, 0.0), cost + extra)),
            );
        }
        travelled += length;
    }
    spots.order_by(|a, b| a.1.total_cmp(&b.1));
    spots
}

/// For a line between two lines that lie too close for its label: spots past one of them.
fn spots_beyond([end, next]: [Point; 2], size: Size) -> [(Rect, f64); 3] {
    let way = next.towards(end);
    let (middle, aside) =
        (end + way * (size.along(way) / 2.0 + 9.0), way.turned() * (size.along(way.turned()) / 2.0 + 3.0));
    [0.0, -1.0, 1.0].map(|step| (Rect::centred((middle + aside * step).rounded(), size), BEYOND))
}
