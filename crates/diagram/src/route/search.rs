//! The cheapest way along the tracks from any of some terminals to any of some others, by A*.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::tracks::Tracks;
use crate::geometry::{Point, Rect, Side, point, without_idle_points};

/// A place to meet an anchor.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terminal {
    pub at: Point,
    pub out: Side,
    /// The line runs straight for so long, and only then joins the tracks.
    pub lead: f64,
    /// The least that using it costs.
    pub cost: f64,
}

impl Terminal {
    pub fn joint(&self) -> Point {
        self.at + self.out.outward() * self.lead
    }
}

/// The best known way to a crossing of tracks, for one of the two axes to arrive along.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// The search that this belongs to, which spares clearing them all.
    round: u32,
    cost: f32,
    /// The way that it arrived in.
    heading: u8,
    /// The axis that it arrived along at the crossing before; `None` at a start.
    former: Option<bool>,
    is_settled: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    /// A goal, reached in this state, whose whole price is known.
    Finish(u32, u32),
    /// The same, before its surcharge is.
    Arrive(u32, u32),
    Expand(u32),
    Start(u32),
}

/// Keeps its memory from one search to the next.
#[derive(Default)]
pub(super) struct Search {
    visits: Vec<Visit>,
    round: u32,
    queue: BinaryHeap<Reverse<(u32, Task)>>,
    /// What the way so far counts for in a priority, against the estimate of the rest.
    weight: f64,
    /// How many tasks all searches have taken.
    pub work: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub tracks: &'a Tracks,
    /// The starts and the goals.
    pub terminals: [&'a [Terminal]; 2],
    /// Above 1, the search is quicker and may miss the best way.
    pub greed: f64,
    /// Each time that it has taken so many tasks, the search grows as much greedier again.
    pub patience: f64,
    /// The cost of a bend.
    pub bend: f64,
}

impl Search {
    /// `surcharge` tells what else a start (0) or a goal (1) costs. It is slow, so it is asked only of promising ones.
    pub fn find(&mut self, query: &Query, mut surcharge: impl FnMut(usize, &Terminal) -> f64) -> Option<Vec<Point>> {
        let (Query { tracks, terminals: [starts, goals], greed, patience, bend }, grid) = (*query, Grid(query.tracks));
        self.round += 1;
        self.queue.clear();
        self.weight = 1.0;
        let began = self.work;
        self.visits.resize(self.visits.len().max(2 * tracks.size()), Visit::default());
        let target = Rect::around(goals.iter().map(Terminal::joint));
        let least = goals.iter().map(|goal| goal.cost + goal.lead).min_by(f64::total_cmp)?;
        let estimate = |at: Point| {
            let rest = target.clamp(at) - at;
            least + greed * rest.steps() + if rest.x != 0.0 && rest.y != 0.0 { bend } else { 0.0 }
        };
        let mut goals_at: BTreeMap<usize, Vec<u32>> = BTreeMap::new();
        (0..).zip(goals).for_each(|(index, goal)| goals_at.entry(grid.node_at(goal.joint())).or_default().push(index));
        for (index, start) in (0..).zip(starts) {
            self.push(start.cost + start.lead, estimate(start.joint()), Task::Start(index));
        }

        let mut surcharges = vec![None; goals.len()];
        while let Some(Reverse((_, task))) = self.queue.pop() {
            self.work += 1;
            self.weight = 1.0 / (1.0 + ((self.work - began) as f64 / patience * 4.0).floor() / 4.0);
            match task {
                Task::Start(index) => {
                    let start = &starts[index as usize];
                    let cost = start.cost + start.lead + surcharge(0, start);
                    self.reach(grid.node_at(start.joint()), start.out, None, cost, estimate(start.joint()));
                }
                Task::Expand(state) => {
                    let (node, visit) = (state as usize / 2, self.visits[state as usize]);
                    if std::mem::replace(&mut self.visits[state as usize].is_settled, true) {
                        continue;
                    }
                    let heading = Side::ALL[usize::from(visit.heading)];
                    let turning = |way: Side| f64::from(visit.cost) + if way == heading { 0.0 } else { bend };
                    if target.clamp(grid.point(node)) == grid.point(node) {
                        for (index, goal) in
                            goals_at.get(&node).into_iter().flatten().map(|&index| (index, &goals[index as usize]))
                        {
                            if goal.out != heading {
                                self.push(self.arrival(state, goal, bend), 0.0, Task::Arrive(index, state));
                            }
                        }
                    }
                    for way in Side::ALL.into_iter().filter(|&way| way != heading.opposite()) {
                        if let Some((next, cost)) = grid.step(node, way) {
                            self.reach(
                                next,
                                way,
                                Some(heading.is_sideways()),
                                turning(way) + cost,
                                estimate(grid.point(next)),
                            );
                        }
                    }
                }
                Task::Arrive(index, state) => {
                    let extra = *surcharges[index as usize].get_or_insert_with(|| surcharge(1, &goals[index as usize]));
                    self.push(
                        self.arrival(state, &goals[index as usize], bend) + extra,
                        0.0,
                        Task::Finish(index, state),
                    );
                }
                Task::Finish(index, state) => {
                    return Some(self.trace(&grid, state as usize, starts, &goals[index as usize]));
                }
            }
        }
        None
    }

    /// The cost of the whole way to a goal, from a state at its joint.
    fn arrival(&self, state: u32, goal: &Terminal, bend: f64) -> f64 {
        let visit = self.visits[state as usize];
        let bend = if Side::ALL[usize::from(visit.heading)] == goal.out.opposite() { 0.0 } else { bend };
        f64::from(visit.cost) + bend + goal.cost + goal.lead
    }

    fn push(&mut self, cost: f64, estimate: f64, task: Task) {
        self.queue.push(Reverse((((cost * self.weight + estimate) * SCALE) as u32, task)));
    }

    fn reach(&mut self, node: usize, heading: Side, former: Option<bool>, cost: f64, estimate: f64) {
        let state = 2 * node + usize::from(heading.is_sideways());
        let visit = &mut self.visits[state];
        if visit.round != self.round || (!visit.is_settled && (cost as f32) < visit.cost) {
            *visit = Visit { round: self.round, cost: cost as f32, heading: heading as u8, former, is_settled: false };
            self.push(cost, estimate, Task::Expand(state as u32));
        }
    }

    fn trace(&self, grid: &Grid, mut state: usize, starts: &[Terminal], goal: &Terminal) -> Vec<Point> {
        let mut points = vec![goal.at];
        loop {
            let (node, visit) = (state / 2, self.visits[state]);
            let heading = Side::ALL[usize::from(visit.heading)];
            points.push(grid.point(node));
            match visit.former.zip(grid.step(node, heading.opposite())) {
                Some((is_sideways, (former, _))) => state = 2 * former + usize::from(is_sideways),
                None => {
                    points.extend(
                        starts
                            .iter()
                            .find(|start| start.out == heading && start.joint() == grid.point(node))
                            .map(|start| start.at),
                    );
                    return without_idle_points(points.into_iter().rev());
                }
            }
        }
    }
}

/// Priorities are whole numbers, in this fraction of a pixel.
const SCALE: f64 = 16.0;

/// The crossings of the tracks, numbered row by row.
struct Grid<'a>(&'a Tracks);

impl Grid<'_> {
    fn place(&self, node: usize) -> (usize, usize) {
        let columns = self.0.0[0].along.len() as u32;
        ((node as u32 % columns) as usize, (node as u32 / columns) as usize)
    }

    fn point(&self, node: usize) -> Point {
        let ([across, down], (column, row)) = (&self.0.0, self.place(node));
        point(across.along[column], down.along[row])
    }

    fn node_at(&self, at: Point) -> usize {
        let [across, down] = &self.0.0;
        down.along.partition_point(|&y| y < at.y) * across.along.len() + across.along.partition_point(|&x| x < at.x)
    }

    /// The next crossing that way, and the cost of getting there.
    fn step(&self, node: usize, way: Side) -> Option<(usize, f64)> {
        let ([across, down], (column, row)) = (&self.0.0, self.place(node));
        let columns = across.along.len();
        match way {
            Side::Left => (column > 0).then(|| (node - 1, across.cost(row, column - 1))),
            Side::Right => (column + 1 < columns).then(|| (node + 1, across.cost(row, column))),
            Side::Top => (row > 0).then(|| (node - columns, down.cost(column, row - 1))),
            Side::Bottom => (row + 1 < down.along.len()).then(|| (node + columns, down.cost(column, row))),
        }
    }
}
