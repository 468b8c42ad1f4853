//! Places a piece that is no hierarchy: on a grid whose columns and rows are as wide as their boxes, labels and lines
//! need. For a flow to the right, all is mirrored in the diagonal on the way to the cells and back.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_style::Outline;

use super::cells::{self, Cell, Tie, TieKind};
use super::flat::{Flat, Link, LinkKind, Patch};
use super::orient::Orientation;
use super::touch_up::TouchUp;
use crate::geometry::{Rect, Side, Size, even, point, size};
use crate::sketch::Pull;
use crate::sorting::{Sorting, distinct};

/// Between boxes that need no more.
const GAP: f64 = 40.0;
/// For each line that runs along a gap.
const TRACK: f64 = 12.0;
/// The best width over height. The areas of a box stand one above the other, so they had better lie flat.
const PAGE_ASPECT: f64 = 1.6;
const NESTED_ASPECT: f64 = 3.5;
/// The share of a side for a line that leaves the area.
const EXIT: f64 = 24.0;

/// Mirrors the cells along an axis if directed links, and else the order of the text, would run against it.
pub(super) fn put_in_reading_order(cells: &mut [Cell], flat: &Flat, axis: usize) {
    let directed = flat.links.iter().filter(|link| link.pull == Pull::Onward);
    let flow: i32 =
        directed.map(|link| (cells[link.ends[1].node][axis] - cells[link.ends[0].node][axis]).signum()).sum();
    let text: i64 =
        (0..).zip(&*cells).map(|(node, cell)| (2 * node + 1 - cells.len() as i64) * i64::from(cell[axis])).sum();
    if (flow, text) < (0, 0) {
        let last = cells.iter().map(|cell| cell[axis]).max().unwrap_or(0);
        cells.iter_mut().for_each(|cell| cell[axis] = last - cell[axis]);
    }
}

pub(super) fn ties(flat: &Flat, orientation: &Orientation) -> Vec<Tie> {
    let demands = distinct(orientation.demands.iter().copied());
    let tie = |link: &Link| {
        let [a, b] = link.ends.map(|end| end.node);
        let (nodes, kind) = match (link.kind, link.pull) {
            (LinkKind::Rung, _) => ([a, b], TieKind::Rung),
            (LinkKind::Tether, _) => ([a, b], TieKind::Tether),
            (_, Pull::Towards(_)) if demands.binary_search(&(a, b)).is_ok() => ([a, b], TieKind::Downward),
            (_, Pull::Towards(_)) if demands.binary_search(&(b, a)).is_ok() => ([b, a], TieKind::Downward),
            (_, Pull::Onward) => ([a, b], TieKind::Directed),
            _ => ([a, b], TieKind::Free),
        };
        Tie { nodes, kind }
    };
    flat.links.iter().map(tie).collect()
}

/// Without empty columns and rows.
pub(super) fn compacted(cells: Vec<Cell>) -> Vec<Cell> {
    let used = [0, 1].map(|axis| distinct(cells.iter().map(|cell| cell[axis])));
    cells
        .into_iter()
        .map(|cell| [0, 1].map(|axis| used[axis].partition_point(|&other| other < cell[axis]) as i32))
        .collect()
}

pub(super) struct Grid<'a> {
    flat: &'a Flat<'a>,
    /// By node.
    cells: Vec<Cell>,
    /// Whether nothing decides which way is down.
    can_turn: bool,
}

/// By node: the size of its box, and the room that it needs at each side.
struct Needs {
    sizes: Vec<Size>,
    margins: Vec<[f64; 4]>,
}

impl<'a> Grid<'a> {
    /// `flow` is `Right` or `Bottom`.
    pub fn new(flat: &'a Flat, orientation: &Orientation, flow: Side, seed: u64) -> Self {
        let demands = &orientation.demands;
        let step = |side: Side| if flow == Side::Right { side.outward().transposed() } else { side.outward() };
        let sides = (0..flat.nodes.len()).flat_map(|node| Side::ALL.map(|side| (node, side)));
        let exits: Vec<_> = sides
            .filter(|&(node, side)| flat.nodes[node].exits[side as usize] > 0)
            .map(|(node, side)| (node, [step(side).x as i32, step(side).y as i32]))
            .collect();
        let mut cells = compacted(cells::assign(&ties(flat, orientation), &exits, &orientation.order(), seed));
        if exits.is_empty() {
            (0..if demands.is_empty() { 2 } else { 1 }).for_each(|axis| put_in_reading_order(&mut cells, flat, axis));
        }
        if flow == Side::Right {
            cells.iter_mut().for_each(|cell| cell.reverse());
        }
        Self { flat, cells, can_turn: exits.is_empty() && demands.is_empty() }
    }

    pub fn with_cells(flat: &'a Flat, cells: Vec<Cell>) -> Self {
        Self { flat, cells, can_turn: false }
    }

    /// How many cells a link spans, on average.
    pub fn mean_link(&self) -> f64 {
        let lengths = self.lines().map(|(_, [a, b])| f64::from((a[0] - b[0]).abs() + (a[1] - b[1]).abs()));
        lengths.sum::<f64>() / self.flat.links.len() as f64
    }

    /// Lying or standing, whichever fits a page better.
    pub fn place(&self, spread: f64) -> Patch {
        let turned = self.can_turn.then(|| Self { cells: self.cells.iter().map(|&[x, y]| [y, x]).collect(), ..*self });
        let aspect = if self.flat.nodes[0].figure.area == 0 { PAGE_ASPECT } else { NESTED_ASPECT };
        let pages = |patch: &Patch| (patch.extent.width / aspect).max(patch.extent.height);
        let own = self.place_as_it_lies(spread);
        turned.map(|grid| grid.place_as_it_lies(spread)).filter(|other| pages(other) < pages(&own)).unwrap_or(own)
    }

    /// By node: its rectangle in the middle of its cell, and the room that it needs at each side.
    pub fn rects(&self, spread: f64) -> (Vec<Rect>, Vec<[f64; 4]>) {
        let needs = self.needs(spread);
        let [xs, ys] = [0, 1].map(|axis| self.middles(axis, &needs, spread));
        let rect =
            |(cell, &size): (&Cell, &Size)| Rect::centred(point(xs[cell[0] as usize], ys[cell[1] as usize]), size);
        (self.cells.iter().zip(&needs.sizes).map(rect).collect(), needs.margins)
    }

    fn place_as_it_lies(&self, spread: f64) -> Patch {
        let (mut rects, needs) = self.rects(spread);
        let mut touch_up = TouchUp { flat: self.flat, rects: &mut rects, needs: &needs };
        touch_up.centre();
        touch_up.shorten_leaves(spread);
        Patch::new(self.flat, rects, Vec::new())
    }

    fn lines(&self) -> impl Iterator<Item = (&Link<'_>, [Cell; 2])> {
        let lines = self.flat.links.iter().filter(|link| link.kind == LinkKind::Line);
        lines.map(|link| (link, link.ends.map(|end| self.cells[end.node])))
    }

    /// Guesses the side that each line will take, and makes room there.
    fn needs(&self, spread: f64) -> Needs {
        let mut sizes: Vec<Size> = self.flat.nodes.iter().map(|node| node.size).collect();
        let (mut needs, mut loads, mut bundles) = (
            Vec::from_iter(self.flat.nodes.iter().map(|node| node.margins)),
            vec![[0.0; 4]; sizes.len()],
            BTreeSet::new(),
        );
        loads
            .iter_mut()
            .zip(&self.flat.nodes)
            .for_each(|(loads, node)| *loads = node.exits.map(|count| EXIT * f64::from(count.min(8))));
        let mut overhangs = vec![[0.0_f64; 4]; sizes.len()];
        let mut tips: Vec<_> = self
            .lines()
            .flat_map(|(link, [a, b])| [(link, 0, [b[0] - a[0], b[1] - a[1]]), (link, 1, [a[0] - b[0], a[1] - b[1]])])
            .collect();
        tips.order_by_key(|(_, _, step)| step[0] != 0 && step[1] != 0);
        for (link, tip, [across, down]) in tips {
            let end = link.ends[tip];
            let breadth = |side: Side| end.reach(side).into_iter().sum::<f64>() * spread.sqrt() + 10.0 * spread;
            let fullness = |side: Side| {
                (loads[end.node][side as usize] + breadth(side)) / sizes[end.node].along(side.outward().turned())
            };
            let ways = [point(f64::from(across), 0.0), point(0.0, f64::from(down))]
                .into_iter()
                .filter(|way| way.steps() > 0.0)
                .map(Side::of);
            let is_apt =
                |side: &Side| !matches!(link.pull, Pull::Towards(way) if way.is_sideways() != side.is_sideways());
            let side = ways
                .min_by(|a, b| is_apt(b).cmp(&is_apt(a)).then(fullness(*a).total_cmp(&fullness(*b))))
                .unwrap_or(Side::Right);
            let side = end.side.unwrap_or(if end.is_at_port() && !side.is_sideways() { Side::Right } else { side });
            if end.bundle().is_none_or(|bundle| bundles.insert(bundle)) {
                loads[end.node][side as usize] += breadth(side);
            }
            let (need, overhang) = (&mut needs[end.node][side as usize], &mut overhangs[end.node][side as usize]);
            (*need, *overhang) = (need.max(end.depth(side)), overhang.max(breadth(side) - 24.0));
        }
        for (index, node) in self.flat.nodes.iter().enumerate().filter(|(_, node)| node.can_grow()) {
            let load = |side: Side| even(loads[index][side as usize] - overhangs[index][side as usize]);
            let wanted = size(load(Side::Top).max(load(Side::Bottom)), load(Side::Left).max(load(Side::Right)));
            sizes[index] = match node.figure.outline {
                Outline::Bar if wanted.height > wanted.width => {
                    size(node.size.height, node.size.width.max(wanted.height))
                }
                Outline::Bar => size(node.size.width.max(wanted.width), node.size.height),
                _ => node.size.max(wanted),
            };
        }
        Needs { sizes, margins: needs }
    }

    /// The middle of each column, for axis 0, or of each row.
    fn middles(&self, axis: usize, needs: &Needs, spread: f64) -> Vec<f64> {
        let (side, count) = (
            [Side::Right, Side::Bottom][axis],
            self.cells.iter().map(|cell| cell[axis] as usize + 1).max().unwrap_or(0),
        );
        let length = |size: Size| size.along(side.outward());
        let mut breadths = vec![0.0_f64; count];
        self.cells
            .iter()
            .zip(&needs.sizes)
            .for_each(|(cell, &size)| breadths[cell[axis] as usize] = breadths[cell[axis] as usize].max(length(size)));

        // By gap, and by the row or column across it: the room that is needed there.
        let mut rooms: BTreeMap<Cell, f64> = BTreeMap::new();
        for (node, cell) in self.cells.iter().enumerate() {
            let slack = (breadths[cell[axis] as usize] - length(needs.sizes[node])) / 2.0;
            *rooms.entry([cell[axis], cell[1 - axis]]).or_default() += needs.margins[node][side as usize] - slack;
            *rooms.entry([cell[axis] - 1, cell[1 - axis]]).or_default() +=
                needs.margins[node][side.opposite() as usize] - slack;
        }
        let mut labels: BTreeMap<Cell, f64> = BTreeMap::new();
        for (link, [a, b]) in
            self.lines().filter(|(link, [a, b])| !link.label.is_empty() && (a[axis] - b[axis]).abs() == 1)
        {
            let room = labels.entry([a[axis].min(b[axis]), a[1 - axis]]).or_default();
            *room = room.max(length(link.label) + 8.0);
        }
        let (mut gaps, traffic) = (vec![GAP; count], self.traffic(axis, count));
        for (&key, room) in &rooms {
            if let Some(gap) = usize::try_from(key[0]).ok().and_then(|gap| gaps.get_mut(gap)) {
                *gap = gap.max(room + labels.get(&key).unwrap_or(&0.0) + 20.0);
            }
        }
        // The label of a rung stands between the two lines that it joins.
        for link in self.flat.links.iter().filter(|link| link.kind == LinkKind::Rung) {
            let [a, b] = link.ends.map(|end| self.cells[end.node][axis] as usize);
            if a.abs_diff(b) == 1 {
                gaps[a.min(b)] = gaps[a.min(b)].max(length(link.label) + 24.0 - (breadths[a] + breadths[b]) / 2.0);
            }
        }
        let mut front = 0.0;
        let middle = |index: usize| {
            let middle = front + breadths[index] / 2.0;
            front += breadths[index] + even((gaps[index] + TRACK * traffic[index]) * spread);
            middle
        };
        (0..count).map(middle).collect()
    }

    /// By gap: the most lines that are likely to run along it at any one place.
    fn traffic(&self, axis: usize, count: usize) -> Vec<f64> {
        let places = self.cells.iter().map(|cell| cell[1 - axis] as usize + 2).max().unwrap_or(0);
        let mut changes = vec![vec![0.0; places]; count];
        for (_, [a, b]) in self.lines().filter(|(_, [a, b])| (a[0] - b[0]).abs() + (a[1] - b[1]).abs() > 1) {
            let span = |axis: usize| (a[axis].min(b[axis]) as usize, a[axis].max(b[axis]) as usize);
            let ((first, last), (from, to)) = (span(axis), span(1 - axis));
            let gaps = if first < last { first..last } else { first.saturating_sub(1)..first + 1 };
            let share = 1.0 / gaps.len() as f64;
            for gap in gaps {
                changes[gap][from] += share;
                changes[gap][to] -= share;
            }
        }
        let peak = |changes: Vec<f64>| {
            changes.into_iter().fold((0.0, 0.0_f64), |(now, most), change| (now + change, most.max(now + change))).1
        };
        changes.into_iter().map(peak).collect()
    }
}
