//! Gives each node a cell of a grid, so that links are short, straight, and seldom cross. Stress gives the overall
//! shape, and annealing the details.

use super::random::Random;
use super::stress;
use crate::geometry::{Point, Rect};
use crate::sorting::Sorting;

/// A column and a row.
pub(super) type Cell = [i32; 2];

const BEND: f64 = 0.6;
/// A step up or down, against one across. All else being equal, a chain lies in a row.
const UPRIGHT: f64 = 1.03;
/// For a straight link that must go round a node.
const DETOUR: f64 = 1.6;
const CROSSING: f64 = 2.5;
/// For a directed link that runs up or to the left.
const BACKWARDS: f64 = 0.25;
/// With more links, only their lengths and bends count: looking for crossings would take quadratic time.
const MOST_LINKS_TO_UNTANGLE: usize = 170;

#[derive(Clone, Copy, Debug)]
pub(super) struct Tie {
    pub nodes: [usize; 2],
    pub kind: TieKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TieKind {
    Free,
    Directed,
    /// Its first node must be in a higher row than its second.
    Downward,
    /// Draws a box towards a line that it is joined to.
    Tether,
    /// Draws the ends of two joined lines together.
    Rung,
}

impl Tie {
    /// By node: the ties at it.
    pub fn by_node(ties: &[Self], nodes: usize) -> Vec<Vec<usize>> {
        let mut ties_at = vec![Vec::new(); nodes];
        ties.iter()
            .enumerate()
            .for_each(|(index, tie)| tie.nodes.into_iter().for_each(|node| ties_at[node].push(index)));
        ties_at
    }

    /// The upper and the lower node of each downward tie.
    pub fn demands(ties: &[Self]) -> Vec<(usize, usize)> {
        ties.iter().filter(|tie| tie.kind == TieKind::Downward).map(|tie| tie.nodes.into()).collect()
    }

    fn is_drawn(&self) -> bool {
        !matches!(self.kind, TieKind::Tether | TieKind::Rung)
    }
}

/// `order` lists the nodes so that each downward tie runs forwards. `exits` are the lines that leave the board, each
/// as its node and the step towards the border.
pub(super) fn assign(ties: &[Tie], exits: &[(usize, Cell)], order: &[usize], seed: u64) -> Vec<Cell> {
    let ties_at = Tie::by_node(ties, order.len());
    let others = |(node, own): (usize, &Vec<usize>)| {
        own.iter().map(|&tie| ties[tie].nodes[0] + ties[tie].nodes[1] - node).collect()
    };
    let neighbours: Vec<Vec<usize>> = ties_at.iter().enumerate().map(others).collect();
    let (demands, room) = (Tie::demands(ties), if order.len() <= 100 { 2.0 } else { 1.3 });
    let tries = (0..if ties.len() <= 40 { 2 } else { 1 }).map(|round| {
        let mut random = Random(2 * seed + round + 1);
        let mut positions = stress::positions(&neighbours, &demands, &mut random);
        if demands.is_empty() {
            positions = stress::squared_up(&positions, &neighbours);
        }
        let mut board = Board { exits, ..Board::new(ties, &ties_at, &positions, order, room) };
        // A start that is nearly perfect, as that of a mesh is, must not be melted.
        let excess = ties.iter().map(|&tie| board.shape_cost(tie) - 1.0).sum::<f64>() / ties.len() as f64;
        board.anneal(&mut random, if round == 0 { (3.0 * excess).clamp(0.2, 5.0) } else { 2.5 });
        ((0..order.len()).map(|node| board.cost_at(node)).sum::<f64>(), board.cells)
    });
    tries.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1).unwrap_or_default()
}

pub(super) struct Board<'a> {
    ties: &'a [Tie],
    ties_at: &'a [Vec<usize>],
    exits: &'a [(usize, Cell)],
    pub cells: Vec<Cell>,
    rows: i32,
    /// Column by column.
    occupants: Vec<Option<u32>>,
}

impl<'a> Board<'a> {
    /// Snaps each node to the nearest free cell that keeps the downward ties, which run forwards in `order`. There are
    /// about `room` cells for each node.
    pub fn new(ties: &'a [Tie], ties_at: &'a [Vec<usize>], positions: &[Point], order: &[usize], room: f64) -> Self {
        let below = |node: usize| {
            ties_at[node]
                .iter()
                .map(|&tie| ties[tie])
                .filter(move |tie| tie.kind == TieKind::Downward && tie.nodes[0] == node)
        };
        let mut depths = vec![0; order.len()];
        for &node in order.iter().rev() {
            depths[node] = below(node).map(|tie| depths[tie.nodes[1]] + 1).max().unwrap_or(0);
        }
        let room = order.len() as f64 * room;
        let (extent, least_rows) =
            (Rect::around(positions.iter().copied()), depths.iter().max().map_or(0, |deepest| deepest + 2));
        // Points that fill their rectangle about evenly keep their distances. Others are spread out or drawn together.
        let is_even = order.len() > 12
            && (0.8..1.3).contains(&((extent.width + 1.0) * (extent.height + 1.0) / order.len() as f64));
        let rows = (if is_even { extent.height + 2.0 } else { (room * 1.1).sqrt() }.round() as i32).max(least_rows);
        let columns =
            if is_even { extent.width.round() as i32 + 2 } else { (room / f64::from(rows)).ceil() as i32 + 1 };
        let mut board = Self {
            ties,
            ties_at,
            exits: &[],
            cells: vec![[0, 0]; order.len()],
            rows,
            occupants: vec![None; (rows * columns) as usize],
        };

        let [xs, ys] = [(Point::transposed as fn(Point) -> Point, columns), (|p| p, rows)].map(|(turn, places)| {
            let values = positions.iter().map(|&p| turn(p - extent.origin()).y);
            if is_even { values.map(|value| value.round() as i32).collect() } else { evened(values, places) }
        });
        let mut highest = vec![0; order.len()];
        for &node in order {
            let cell = board.nearest_free([xs[node], ys[node]], highest[node], rows - 1 - depths[node]);
            board.put(node, cell);
            below(node).for_each(|tie| highest[tie.nodes[1]] = highest[tie.nodes[1]].max(cell[1] + 1));
        }
        board
    }

    fn columns(&self) -> i32 {
        self.occupants.len() as i32 / self.rows
    }

    pub fn contains(&self, [column, row]: Cell) -> bool {
        (0..self.columns()).contains(&column) && (0..self.rows).contains(&row)
    }

    pub fn occupant(&self, [column, row]: Cell) -> Option<usize> {
        self.occupants[(column * self.rows + row) as usize].map(|node| node as usize)
    }

    fn put(&mut self, node: usize, cell: Cell) {
        self.cells[node] = cell;
        self.occupants[(cell[0] * self.rows + cell[1]) as usize] = Some(node as u32);
    }

    /// Within these rows. If they are full, the board grows by a column.
    fn nearest_free(&mut self, [column, row]: Cell, first: i32, last: i32) -> Cell {
        let (row, columns) = (row.clamp(first, last), self.columns());
        for distance in 0..columns + self.rows {
            for y in (row - distance).max(first)..=(row + distance).min(last) {
                let aside = distance - (y - row).abs();
                let is_free = |&x: &i32| (0..columns).contains(&x) && self.occupant([x, y]).is_none();
                if let Some(x) = [column - aside, column + aside].into_iter().find(is_free) {
                    return [x, y];
                }
            }
        }
        self.occupants.extend((0..self.rows).map(|_| None));
        [columns, row]
    }

    /// At first, a move may raise the cost by up to `start`.
    fn anneal(&mut self, random: &mut Random, start: f64) {
        let count = self.cells.len();
        let moves = if self.ties.len() <= MOST_LINKS_TO_UNTANGLE { count * 350 } else { (count * 1500).min(1_200_000) };
        for step in 0..moves {
            let heat = (1.0 - step as f64 / moves as f64 * 1.1).max(0.0);
            if let Some((node, to)) = self.node_move(random) {
                self.try_move(node, to, start * heat * heat * random.share());
            }
        }
    }

    /// Some node, and another cell for it.
    pub fn node_move(&self, random: &mut Random) -> Option<(usize, Cell)> {
        let node = random.below(self.cells.len());
        // Half of the moves lead to the side of a neighbour.
        let guide = self.ties_at[node].get(random.below(2 * self.ties_at[node].len()));
        let centre = self.cells[guide.map_or(node, |&tie| self.ties[tie].nodes[0] + self.ties[tie].nodes[1] - node)];
        let radius = 1 + random.below(2);
        let to = centre.map(|place| place + random.below(2 * radius + 1) as i32 - radius as i32);
        (self.contains(to) && to != self.cells[node]).then_some((node, to))
    }

    /// Swaps the node with whatever is in that cell, unless the cost rises by more than `tolerance`.
    fn try_move(&mut self, node: usize, to: Cell, tolerance: f64) {
        let (from, other) = (self.cells[node], self.occupant(to));
        let pair = || [node].into_iter().chain(other);
        self.swap(from, to);
        let is_allowed = pair().all(|node| self.keeps_demands(node));
        let after: f64 = if is_allowed { pair().map(|node| self.cost_at(node)).sum() } else { 0.0 };
        self.swap(from, to);
        if is_allowed && after - pair().map(|node| self.cost_at(node)).sum::<f64>() < tolerance {
            self.swap(from, to);
        }
    }

    pub fn swap(&mut self, a: Cell, b: Cell) {
        self.occupants.swap((a[0] * self.rows + a[1]) as usize, (b[0] * self.rows + b[1]) as usize);
        for cell in [a, b] {
            if let Some(node) = self.occupant(cell) {
                self.cells[node] = cell;
            }
        }
    }

    pub fn keeps_demands(&self, node: usize) -> bool {
        let mut ties = self.ties_at[node].iter().map(|&tie| self.ties[tie]);
        ties.all(|tie| tie.kind != TieKind::Downward || self.cells[tie.nodes[0]][1] < self.cells[tie.nodes[1]][1])
    }

    /// All the cost that depends on where this node is.
    pub fn cost_at(&self, node: usize) -> f64 {
        let own = || self.ties_at[node].iter().map(|&tie| self.ties[tie]);
        let mut cost: f64 = own().map(|tie| self.shape_cost(tie)).sum();
        if self.ties.len() <= MOST_LINKS_TO_UNTANGLE {
            let here = self.cells[node];
            for other in self.ties.iter().filter(|tie| tie.is_drawn() && !tie.nodes.contains(&node)) {
                let [c, d] = other.nodes.map(|node| self.cells[node]);
                let is_between = |axis: usize| (c[axis] - here[axis]) * (d[axis] - here[axis]) <= 0;
                cost += if (c[0] == d[0] || c[1] == d[1]) && is_between(0) && is_between(1) { DETOUR } else { 0.0 };
                let crossed =
                    own().filter(|tie| tie.is_drawn() && cross(tie.nodes.map(|node| self.cells[node]), [c, d]));
                cost += CROSSING * crossed.count() as f64;
            }
            cost += DETOUR * own().filter(|tie| tie.is_drawn()).map(|tie| self.obstacles(tie)).sum::<usize>() as f64;
            for &(owner, step) in self.exits.iter().take(MOST_LINKS_TO_UNTANGLE) {
                let from = self.cells[owner];
                let way = (1..).map(|steps| [from[0] + steps * step[0], from[1] + steps * step[1]]);
                let passed = way.take_while(|&cell| self.contains(cell)).filter_map(|cell| self.occupant(cell));
                cost += DETOUR * passed.filter(|&other| owner == node || other == node).count() as f64;
            }
        }
        cost
    }

    fn shape_cost(&self, Tie { nodes, kind }: Tie) -> f64 {
        let [a, b] = nodes.map(|node| self.cells[node]);
        let (across, down) = (f64::from(b[0] - a[0]), f64::from(b[1] - a[1]));
        let bend = if across != 0.0 && down != 0.0 { BEND } else { 0.0 };
        let plain = across.abs() + UPRIGHT * down.abs() + bend;
        match kind {
            // Siblings belong side by side, right under their parent.
            TieKind::Downward => 0.7 * across.abs() + 1.6 * down,
            TieKind::Tether => 0.7 * (across.abs() + down.abs()),
            TieKind::Rung => 1.2 * (across.abs() + down.abs()) + 1.5 * (across.abs().max(down.abs()) + bend),
            TieKind::Directed if across + down < 0.0 => plain + BACKWARDS,
            TieKind::Directed | TieKind::Free => plain,
        }
    }

    /// How many nodes lie on a straight tie.
    fn obstacles(&self, tie: Tie) -> usize {
        let [a, b] = tie.nodes.map(|node| self.cells[node]);
        let between = |axis: usize| a[axis].min(b[axis]) + 1..a[axis].max(b[axis]);
        match (a[0] == b[0], a[1] == b[1]) {
            (true, _) => between(1).filter(|&row| self.occupant([a[0], row]).is_some()).count(),
            (_, true) => between(0).filter(|&column| self.occupant([column, a[1]]).is_some()).count(),
            _ => 0,
        }
    }
}

/// Whether two segments cross away from their ends.
fn cross([a, b]: [Cell; 2], [c, d]: [Cell; 2]) -> bool {
    let side = |p: Cell, q: Cell, r: Cell| ((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])).signum();
    side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0
}

/// The place of each value among so many, if they are spread evenly in their order.
fn evened(values: impl Iterator<Item = f64>, places: i32) -> Vec<i32> {
    let mut sorted: Vec<(usize, f64)> = values.enumerate().collect();
    sorted.order_by(|a, b| a.1.total_cmp(&b.1));
    let mut evened = vec![0; sorted.len()];
    for (rank, &(index, _)) in sorted.iter().enumerate() {
        evened[index] = ((rank as f64 + 0.5) / sorted.len() as f64 * f64::from(places)) as i32;
    }
    evened
}
