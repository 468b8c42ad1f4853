//! Routes lines round boxes that have their places, and finds room for their labels.
//!
//! Lines are laid one after the other, each on tracks that are still free, so none needs to be nudged afterwards. A line
//! that came out badly is then taken up and laid again, alone or together with one that is in its way.

mod field;
mod labels;
mod mend;
mod plan;
mod price;
mod search;
mod settled;
mod shores;
mod tracks;

use serde::{Deserialize, Serialize};

use crate::DrawError;
use crate::geometry::{Point, Rect};
use crate::layout::{Former, Layout};
use crate::sketch::{Anchor, Sketch};
use crate::sorting::Sorting;
use crate::topology::Topology;
use field::Field;
pub(crate) use labels::qualifier_bounds;
use plan::Planner;
pub(crate) use price::Price;

/// In steps of search, which count alike on every machine.
const WORK_LIMIT: u64 = 40_000_000;
/// A smaller gain is not worth giving up the even spacing of a draft.
const LEAST_GAIN: f64 = 16.0;
/// The most steps of polish after an edit of a large diagram.
const HASTY_POLISH: u64 = 20_000;
/// Of the lines in its way, a line tries to change places with so many.
const MOST_RIVALS: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlacedLine {
    /// From the bounds of the first tip's anchor to those of the second. Empty until it is routed.
    pub route: Vec<Point>,
    pub label: Option<Rect>,
    pub tip_labels: [[Option<Rect>; 2]; 2],
    /// In a large diagram: a digest of what it was laid for.
    pub premise: u64,
}

/// A route that a line may take without a search, if it still fits.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub line: PlacedLine,
    pub standing: Standing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// Placement has proposed it, and a better one is welcome.
    Rough,
    /// A person has seen it, but elsewhere or for another line. It stays if it overlaps nothing.
    Borrowed,
    /// A person has seen it just so. It stays unless a box or its text has come in the way.
    Own,
}

/// Fills in the lines of a layout and the words beside its figures, and spends up to so many steps of search on
/// `polish`. Tells the price of all that is not as it was, and whether more polish would have changed nothing.
pub(crate) fn route(
    sketch: &Sketch,
    topology: &Topology,
    layout: &mut Layout,
    mut drafts: Vec<Vec<Draft>>,
    former: &[Option<Former>],
    polish: u64,
) -> Result<(Price, bool), DrawError> {
    let count = sketch.lines.len();
    layout.lines = vec![PlacedLine::default(); count];
    let (mut field, news) = Field::new(sketch, topology, layout, former);
    let is_hasty = sketch.is_large() && former.iter().any(Option::is_some);
    let is_settled = if is_hasty { field.lay_settled(&mut drafts, &news) } else { vec![false; count] };
    let unsettled = || (0..count).filter(|&line| !is_settled[line]);

    let kept = Vec::from_iter(drafts.iter().enumerate().map(|(line, drafts)| keep_draft(&mut field, line, drafts)));
    let (mut label_prices, mut is_loose) = (vec![Price::default(); count], vec![false; count]);
    for line in unsettled() {
        if let Some(draft) = kept[line] {
            let route = field.lift(line).route;
            let (placed, price) = field.with_labels(line, route, Some(&draft.line));
            field.lay(line, placed);
            label_prices[line] = price;
        }
        is_loose[line] = label_prices[line].faults > 0 || kept[line].is_none_or(|it| it.standing == Standing::Rough);
    }
    field.place_outside_words();
    let order = order(&field, unsettled().collect());
    let unrouted: Vec<usize> = order.iter().copied().filter(|&line| kept[line].is_none()).collect();
    let planner = Planner::new(if is_hasty { count } else { unrouted.len() });
    let mut router = Router { planner, is_loose, label_prices, field };
    for line in unrouted {
        let mut formers = drafts[line].iter().filter(|draft| is_hasty && draft.standing != Standing::Rough).take(2);
        match formers.find_map(|draft| router.planner.mend(&router.field, line, &draft.line)) {
            Some(placed) => router.field.lay(line, placed),
            None => router.lay(line),
        }
        if router.planner.work > WORK_LIMIT {
            return Err(DrawError::TooTangled);
        }
    }
    for line in unsettled().filter(|_| is_hasty) {
        let span = Rect::around(router.field.layout.lines[line].route.iter().copied());
        router.is_loose[line] &= span.width + span.height <= mend::LONG;
    }
    let is_polished = router.polish(&order, router.planner.work + if is_hasty { HASTY_POLISH } else { polish });
    order.iter().filter(|&&line| router.is_loose[line]).for_each(|&line| router.field.clarify_label(line));
    let words = router.field.place_outside_words();
    for line in unsettled().filter(|_| sketch.is_large()) {
        let start = router.field.layout.lines[line].route.first().copied().unwrap_or_default();
        router.field.layout.lines[line].premise = router.field.premise(line, start);
    }
    Ok((unsettled().fold(words, |sum, line| sum + router.price(line)), is_polished))
}

/// Lays a line, without its labels, if it has a draft which still fits.
fn keep_draft<'d>(field: &mut Field, line: usize, drafts: &'d [Draft]) -> Option<&'d Draft> {
    let is_apt = |draft: &&Draft| {
        field.draft_price(line, &draft.line.route).is_some_and(|price| match draft.standing {
            Standing::Own => !price.is_through_box && price.covered == 0,
            Standing::Borrowed | Standing::Rough => price.faults == 0,
        })
    };
    let draft = drafts.iter().find(is_apt)?;
    field.lay(line, PlacedLine { route: draft.line.route.clone(), ..PlacedLine::default() });
    Some(draft)
}

/// Lines that others end on come before those. Then come the lines that have the least choice: straight ones, trunks,
/// short ones.
fn order(field: &Field, mut lines: Vec<usize>) -> Vec<usize> {
    let mut keys: Vec<(usize, bool, bool, u64)> = Vec::new();
    for line in &field.sketch.lines {
        let depth = |anchor| if let Anchor::Line(host) = anchor { keys[host].0 + 1 } else { 0 };
        let [from, to] = line.anchors().map(|anchor| field.bounds(anchor).centre());
        let is_bundled = line.tips.iter().any(|tip| tip.bundle.is_some());
        keys.push((
            depth(line.tips[0].anchor).max(depth(line.tips[1].anchor)),
            !line.is_straight,
            !is_bundled,
            (to - from).steps() as u64,
        ));
    }
    lines.order_by_key(|&line| keys[line]);
    lines
}

struct Router<'a> {
    field: Field<'a>,
    planner: Planner,
    /// By line: whether it may be laid again.
    is_loose: Vec<bool>,
    /// By line.
    label_prices: Vec<Price>,
}

impl Router<'_> {
    fn lay(&mut self, line: usize) {
        let (placed, labels) = self.planner.plan(&self.field, line);
        self.field.lay(line, placed);
        self.label_prices[line] = labels;
    }

    fn price(&self, line: usize) -> Price {
        self.field.price(line, &self.field.layout.lines[line].route, &mut Vec::new()) + self.label_prices[line]
    }

    /// False if it had to stop at the `limit` of work. Faults are seen to first.
    fn polish(&mut self, order: &[usize], limit: u64) -> bool {
        for _ in 0..3 {
            let loose = order.iter().copied().filter(|&line| self.is_loose[line]);
            let (faulty, sound): (Vec<usize>, Vec<usize>) = loose.partition(|&line| self.price(line).faults > 0);
            let mut has_changed = false;
            for line in [faulty, sound].concat() {
                if self.planner.work > limit {
                    return false;
                }
                has_changed |= self.polish_line(line);
            }
            if !has_changed {
                break;
            }
        }
        true
    }

    fn polish_line(&mut self, line: usize) -> bool {
        let (route, labels, mut rivals) = (&self.field.layout.lines[line].route, self.label_prices[line], Vec::new());
        let faults = self.field.price(line, route, &mut rivals).faults + labels.faults;
        if route.len() == 2 && rivals.is_empty() && faults == 0 && labels.cost < LEAST_GAIN {
            return false;
        }
        if faults > 0 || rivals.is_empty() && route.len() > 3 {
            rivals.extend(self.field.lines_near_tips(line));
        }
        rivals.retain(|&rival| self.is_loose[rival]);
        rivals.dedup();
        self.improve(vec![line])
            || rivals.into_iter().take(MOST_RIVALS + 2 * faults).any(|rival| self.improve(vec![line, rival]))
    }

    /// Takes up these lines and all that end on them, and lays them again in this order if that is better.
    fn improve(&mut self, mut lines: Vec<usize>) -> bool {
        let (topology, mut next) = (self.field.topology, 0);
        let chosen = lines.len();
        while let Some(&line) = lines.get(next) {
            let riders: Vec<usize> =
                topology.riders[line].iter().copied().filter(|rider| !lines.contains(rider)).collect();
            lines.extend(riders);
            next += 1;
            if lines.len() > 12 {
                return false;
            }
        }
        let is_rider = |&line: &usize| {
            self.field.sketch.lines[line].anchors().iter().any(|anchor| matches!(anchor, Anchor::Line(_)))
        };
        let first_rider = if lines[..chosen].iter().any(is_rider) { 0 } else { chosen };
        lines[first_rider..].sort_unstable();

        let (mut gain, mut former) = (0.0, Vec::new());
        for &line in lines.iter().rev() {
            gain += self.price(line).cost;
            former.push((line, self.field.lift(line), self.label_prices[line]));
        }
        for &line in &lines {
            self.lay(line);
            gain -= self.price(line).cost;
        }
        if gain < LEAST_GAIN {
            for (line, placed, labels) in former {
                self.field.lift(line);
                self.field.lay(line, placed);
                self.label_prices[line] = labels;
            }
        }
        gain >= LEAST_GAIN
    }
}

impl Draft {
    /// A route that placement has proposed.
    pub fn rough(route: Vec<Point>) -> Self {
        Self { line: PlacedLine { route, ..PlacedLine::default() }, standing: Standing::Rough }
    }
}

impl PlacedLine {
    pub fn labels(&self) -> impl Iterator<Item = Rect> + '_ {
        self.tip_labels.as_flattened().iter().chain([&self.label]).flatten().copied()
    }

    /// Around its route, and each of its labels.
    pub fn rects(&self) -> impl Iterator<Item = Rect> + '_ {
        self.labels().chain([Rect::around(self.route.iter().copied())])
    }

    pub fn shift(&mut self, by: Point) {
        self.route.iter_mut().for_each(|point| *point = *point + by);
        self.tip_labels
            .as_flattened_mut()
            .iter_mut()
            .chain([&mut self.label])
            .flatten()
            .for_each(|room| *room = room.moved(by));
    }
}

/// The first two points of a route, seen from one of its tips.
pub(crate) fn from_tip(route: &[Point], tip: usize) -> Option<[Point; 2]> {
    if tip == 0 { route.first_chunk().copied() } else { route.last_chunk().map(|&[next, end]| [end, next]) }
}

/// Whether a step is neither horizontal nor vertical.
fn is_slanted(step: Point) -> bool {
    step.x != 0.0 && step.y != 0.0
}
