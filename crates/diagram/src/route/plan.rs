//! Finds the best route and labels for one line, among all that is laid already.

use super::PlacedLine;
use super::field::Field;
use super::price::{BEND, Price, SHARED};
use super::search::{Query, Search, Terminal};
use super::shores::Shore;
use super::tracks::{Survey, Tracks};
use crate::geometry::{Point, Rect, Side, point, without_idle_points};
use crate::sketch::{Anchor, PORT_SIZE};

/// The least straight piece at an anchor.
const LEAD: f64 = 14.0;
/// The least breadth of a loop.
const LOOP: f64 = 22.0;
const RIDER: f64 = 18.0;
/// A search looks so far around the anchors, and farther only if it finds no clean way.
const MARGINS: [f64; 3] = [80.0, 400.0, 4000.0];

pub(super) struct Planner {
    tracks: Tracks,
    search: Search,
    greed: f64,
    patience: f64,
    grain: f64,
    /// In steps of search.
    pub work: u64,
}

/// One line as it might be laid.
struct Candidate {
    placed: PlacedLine,
    labels: Price,
    route: Price,
}

/// The terms of one search.
struct Attempt<'a> {
    shores: [&'a [Shore]; 2],
    /// Whether the line runs straight for as long as its labels are.
    has_long_leads: bool,
    margin: f64,
    /// By tip: whether its shore is a point along the line, and not on its anchor.
    is_cut: [bool; 2],
}

impl Planner {
    /// The more lines there are to route, the less care each gets.
    pub fn new(lines: usize) -> Self {
        let (greed, patience, grain) = match lines {
            0..=160 => (1.0, 20_000.0, 3.0),
            161..=400 => (1.2, 6000.0, 5.0),
            _ => (1.4, 3000.0, 6.0),
        };
        Self { tracks: Tracks::default(), search: Search::default(), greed, patience, grain, work: 0 }
    }

    /// The line, and the price of its labels.
    pub fn plan(&mut self, field: &Field, line: usize) -> (PlacedLine, Price) {
        if let Some(route) = field.straight_route(line) {
            return field.with_labels(line, route, None);
        }
        let (shores, mut best) = ([0, 1].map(|tip| field.shores(line, tip)), None::<Candidate>);
        let consider = |best: &mut Option<Candidate>, route: Vec<Point>| {
            let price = field.price(line, &route, &mut Vec::new());
            if best.as_ref().is_none_or(|best| price.cost < best.cost()) {
                let (placed, labels) = field.with_labels(line, route, None);
                let candidate = Candidate { placed, labels, route: price };
                if best.as_ref().is_none_or(|best| candidate.cost() < best.cost()) {
                    *best = Some(candidate);
                }
            }
        };
        let [from, to] = field.sketch.lines[line].anchors();
        if from != to {
            direct_routes(&shores).for_each(|route| consider(&mut best, route));
        }
        let has_labels =
            field.sketch.lines[line].tips.iter().flat_map(|tip| &tip.labels).any(|label| !label.is_empty());
        for (margin, has_long_leads) in
            [(MARGINS[0], false), (MARGINS[0], true), (MARGINS[1], false), (MARGINS[2], false)]
        {
            let is_needed = best.as_ref().is_none_or(|best| match (margin == MARGINS[0], has_long_leads) {
                (true, false) => !best.is_flawless(),
                (true, true) => {
                    has_labels && (best.labels.faults > 0 || (self.greed == 1.0 && best.labels.cost > BEND))
                }
                (false, _) => {
                    best.route.is_through_box || (self.greed == 1.0 && margin == MARGINS[1] && best.route.faults > 0)
                }
            });
            if is_needed {
                for pair in if from == to { loop_shores(field, line, &shores[0]) } else { vec![shores.clone()] } {
                    let attempt = Attempt { shores: [&pair[0], &pair[1]], has_long_leads, margin, is_cut: [false; 2] };
                    self.find(field, line, &attempt).into_iter().for_each(|route| consider(&mut best, route));
                }
            }
        }
        best.map_or_else(|| field.with_labels(line, curl(&shores[0]), None), |best| (best.placed, best.labels))
    }

    /// A way for one stretch of a line.
    pub fn bridge(
        &mut self,
        field: &Field,
        line: usize,
        shores: [&[Shore]; 2],
        is_cut: [bool; 2],
    ) -> Option<Vec<Point>> {
        self.find(field, line, &Attempt { shores, has_long_leads: false, margin: MARGINS[0], is_cut })
    }

    fn find(&mut self, field: &Field, line: usize, attempt: &Attempt) -> Option<Vec<Point>> {
        let (tips, anchors) = (&field.sketch.lines[line].tips, field.sketch.lines[line].anchors());
        let lead = |tip: usize, shore: &Shore| {
            if attempt.is_cut[tip] {
                return LEAD;
            }
            let (way, own) = (shore.out.outward(), &tips[tip]);
            let port = if matches!(own.anchor, Anchor::Port(port) if !field.sketch.ports[port].is_row) {
                PORT_SIZE / 2.0
            } else {
                0.0
            };
            let is_long = attempt.has_long_leads || !shore.out.is_sideways();
            let taken = if is_long { own.depth(way) } else { own.qualifier_size().along(way) + own.head_size().width };
            let least = if anchors[0] == anchors[1] || tips[1 - tip].bundle.is_some() { LOOP - 2.0 } else { LEAD };
            // Lines that end on a loop need room on it.
            let riders = if anchors[0] == anchors[1] { field.topology.riders[line].len().min(4) } else { 0 };
            (port + (taken + 6.0).max(least + field.further_lead(line, tip, shore.out)) + RIDER * riders as f64).round()
        };
        let each = || (0..2).flat_map(|tip| attempt.shores[tip].iter().map(move |shore| (tip, shore)));
        let joints = |(tip, shore): (usize, &Shore)| shore.stretch.moved(shore.out.outward() * lead(tip, shore));
        let [a, b] = [0, 1].map(|tip| Rect::union(attempt.shores[tip].iter().map(|shore| shore.stretch)));
        let survey = Survey {
            window: Rect::union(each().map(joints)).grown(attempt.margin, attempt.margin),
            essentials: each().map(|(tip, shore)| shore.best + shore.out.outward() * lead(tip, shore)).collect(),
            extras: each().flat_map(|(_, shore)| spread_over(shore.stretch)).collect(),
            middle: ((a.clamp(b.centre()) + b.clamp(a.centre())) * 0.5).rounded(),
            grain: self.grain,
        };
        self.tracks.survey(field, line, &survey);
        let [starts, goals] = [0, 1].map(|tip| {
            Vec::from_iter(attempt.shores[tip].iter().flat_map(|shore| self.terminals(shore, lead(tip, shore))))
        });
        let greed = if tips.iter().any(|tip| tip.bundle.is_some()) { self.greed * SHARED } else { self.greed };
        // A search floods all that is cheaper than its goal, so it had better start at the busier end.
        let frontage = |anchor| field.sketch.figure_at(anchor).map_or(0.0, |figure| field.topology.frontage[figure]);
        let is_reversed = frontage(anchors[1]) > frontage(anchors[0]);
        let terminals: [&[Terminal]; 2] = if is_reversed { [&goals, &starts] } else { [&starts, &goals] };
        let surcharge = |end: usize, terminal: &Terminal| {
            let tip = if is_reversed { 1 - end } else { end };
            let lead =
                field.segment_price(line, [terminal.at, terminal.joint()], [tip == 0, tip == 1], &mut Vec::new());
            (lead.cost - terminal.lead).max(0.0)
                + if attempt.is_cut[tip] { 0.0 } else { field.terminal_price(line, tip, terminal) }
        };
        let before = self.search.work;
        let route = self.search.find(
            &Query { tracks: &self.tracks, terminals, greed, patience: self.patience, bend: field.bend_price(line) },
            surcharge,
        );
        self.work += self.search.work - before + self.tracks.size() as u64 / 32 + 500;
        route
            .filter(|route| route.len() > 1)
            .map(|route| if is_reversed { route.into_iter().rev().collect() } else { route })
    }

    /// Wherever a track meets the shore.
    fn terminals(&self, shore: &Shore, lead: f64) -> Vec<Terminal> {
        let (stretch, is_upright) = (shore.stretch, shore.out.is_sideways());
        let (tracks, [low, high]) = (
            &self.tracks.0[usize::from(is_upright)].along,
            stretch.corners().map(|p| if is_upright { p.y } else { p.x }),
        );
        let places =
            &tracks[tracks.partition_point(|&track| track < low)..tracks.partition_point(|&track| track <= high)];
        let terminal = |&place: &f64| {
            let at = if is_upright { point(stretch.x, place) } else { point(place, stretch.y) };
            Terminal { at, out: shore.out, lead, cost: shore.price(at) }
        };
        places.iter().map(terminal).collect()
    }
}

impl Field<'_> {
    /// How much longer than others a line runs straight from a tip: to clear the arc of its fan, or to leave room on
    /// the branches of its trunk.
    fn further_lead(&self, line: usize, tip: usize, out: Side) -> f64 {
        if tip == 0 && self.fan_side(line).is_some() {
            return LOOP;
        }
        let tips = &self.sketch.lines[line].tips;
        let Some(trunk) = self.topology.shared_trunk(&tips[1 - tip]) else { return 0.0 };
        let gap = self.bounds(tips[tip].anchor).clearance(out, self.bounds(tips[1 - tip].anchor));
        trunk.room.along(out.outward()).min(gap - 2.0 * LOOP).max(0.0)
    }
}

impl Candidate {
    fn cost(&self) -> f64 {
        self.route.cost + self.labels.cost
    }

    /// Whether it is straight, and costs next to nothing but its length.
    fn is_flawless(&self) -> bool {
        matches!(self.placed.route[..], [from, to] if self.cost() - (to - from).length() < BEND)
    }
}

/// Straight routes between shores that face each other. Where they are near, the leads of a search would overshoot.
fn direct_routes(shores: &[Vec<Shore>; 2]) -> impl Iterator<Item = Vec<Point>> {
    let pairs =
        shores[0].iter().flat_map(|a| shores[1].iter().map(move |b| (a, b))).filter(|(a, b)| a.out == b.out.opposite());
    pairs.flat_map(|(a, b)| {
        let way = a.out.outward();
        let gap = (b.stretch.origin() - a.stretch.origin()).dot(way);
        let facing = b.stretch.moved(way * -gap);
        let common = Rect::around(facing.corners().map(|corner| a.stretch.clamp(corner)));
        let middles = [(a.best + b.best) * 0.5, a.best, b.best].map(|best| common.clamp(best.rounded()));
        let others = spread_over(common).filter(move |_| gap < 200.0);
        middles
            .into_iter()
            .chain(others)
            .filter(move |_| gap > 0.0 && facing.meets(a.stretch))
            .map(move |at| vec![at, at + way * gap])
    })
}

/// Some points all along a stretch.
fn spread_over(stretch: Rect) -> impl Iterator<Item = Point> {
    let ([from, to], steps) = (stretch.corners(), ((stretch.width + stretch.height) / 12.0).clamp(1.0, 12.0).floor());
    (0..=steps as u32).map(move |step| (from + (to - from) * (f64::from(step) / steps)).rounded())
}

/// For a line from an anchor to itself: pairs of shores that lie apart, so that it cannot end where it starts.
fn loop_shores(field: &Field, line: usize, shores: &[Shore]) -> Vec<[Vec<Shore>; 2]> {
    let (tips, mut pairs) = (&field.sketch.lines[line].tips, Vec::new());
    for (index, shore) in shores.iter().enumerate().take(12) {
        let (way, [from, to]) = (shore.out.outward(), shore.stretch.corners());
        let half = ((tips[0].reach(way)[1] + tips[1].reach(way)[0]).max(LOOP) / 2.0).ceil();
        if (to - from).length() >= 2.0 * half && shore.slope < 2.0 {
            let (middle, step) = (shore.stretch.centre().rounded(), from.towards(to) * half);
            pairs.push([[from, middle - step], [middle + step, to]].map(|ends| {
                vec![Shore { stretch: Rect::around(ends), best: Rect::around(ends).clamp(middle), ..*shore }]
            }));
        }
        let is_next = |other: &&Shore| {
            other.out == Side::ALL[(shore.out as usize + 1) % 4] || (shores.len() == 2 && other.out != shore.out)
        };
        let (sames, nexts) = (
            shores.iter().filter(|other| other.out == shore.out),
            Vec::from_iter(shores.iter().filter(is_next).copied()),
        );
        if !nexts.is_empty() && shores[..index].iter().all(|other| other.out != shore.out) {
            pairs.push([sames.copied().collect(), nexts]);
        }
    }
    pairs
}

/// A loop that leaves a point and comes back to it.
fn curl(shores: &[Shore]) -> Vec<Point> {
    let (at, way) = shores
        .first()
        .map_or((Point::default(), point(1.0, 0.0)), |shore| (shore.stretch.centre(), shore.out.outward()));
    let (near, far, aside) = (at + way * 22.0, at + way * 36.0, way.turned() * 14.0);
    without_idle_points([at, far, far + aside, near + aside, near, at])
}
