//! Gives cells to nodes that lie in containers, such that the rectangle around each container's holds no other.

use super::cells::{Board, Cell, Tie, TieKind};
use super::random::Random;
use super::stress;
use crate::sorting::Sorting;

/// For each cell that a container takes, and for each along its border.
const AREA: f64 = 0.35;
const BORDER: f64 = 0.3;
/// For each column and row of the page.
const PAGE: f64 = 0.9;
/// For a link that must go round a container.
const DETOUR: f64 = 2.0;
/// For a cell that is claimed twice, at first and as the heat goes. Containers must pass through each other to find
/// their order, so it is prohibitive only at the very end.
const TRESPASS: [f64; 2] = [1.0, 12.0];
const LAST_TRESPASS: f64 = 40.0;
const LAST_HEAT: f64 = 0.2;
const MOVES_PER_NODE: usize = 600;
/// One move in so many is of a whole container.
const CLUSTER_MOVES: usize = 16;
/// At first, a move may raise the cost by up to so much.
const TOLERANCE: f64 = 6.0;

/// The first and the last cell of a rectangle.
pub(super) type Span = [Cell; 2];

/// The nodes in one container, at any depth.
pub(super) struct Cluster {
    pub nodes: Vec<usize>,
    /// By node.
    pub holds: Vec<bool>,
}

impl Cluster {
    /// Whether neither lies in the other.
    pub fn is_apart_from(&self, other: &Self) -> bool {
        !self.holds[other.nodes[0]] && !other.holds[self.nodes[0]]
    }

    pub fn span(&self, cells: &[Cell]) -> Span {
        span(self.nodes.iter().map(|&node| cells[node]))
    }
}

/// The cells and their cost; `None` if the containers could not be kept apart. `order` is as for [`Board::new`].
pub(super) fn assign(ties: &[Tie], clusters: &[Cluster], order: &[usize], seed: u64) -> Option<(f64, Vec<Cell>)> {
    let (ties_at, mut random) = (Tie::by_node(ties, order.len()), Random(seed + 1));
    let positions = stress::positions(&neighbours(ties, clusters, order.len()), &Tie::demands(ties), &mut random);
    let board = Board::new(ties, &ties_at, &positions[..order.len()], order, 3.0);
    let mut annealer = Annealer { board, ties, clusters, spans: Vec::new(), shape: (0.0, 0), moved: Vec::new() };
    annealer.shape = annealer.shape();
    let moves = order.len() * MOVES_PER_NODE;
    for step in 0..moves {
        let heat = (1.0 - step as f64 / moves as f64 * 1.1).max(0.0);
        let swaps = match random.below(CLUSTER_MOVES) {
            0 => annealer.cluster_move(&mut random),
            _ => {
                Vec::from_iter(annealer.board.node_move(&mut random).map(|(node, to)| [annealer.board.cells[node], to]))
            }
        };
        let trespass =
            if heat < LAST_HEAT { LAST_TRESPASS } else { TRESPASS[1] + (TRESPASS[0] - TRESPASS[1]) * heat.sqrt() };
        annealer.try_swaps(&swaps, trespass, TOLERANCE * heat * heat * random.share());
    }
    // Both of its nodes count a link.
    let links: f64 = (0..order.len()).map(|node| annealer.board.cost_at(node)).sum();
    (annealer.shape.1 == 0).then_some((links / 2.0 + annealer.shape.0, annealer.board.cells))
}

/// With a further node amid each container, and one amid all, so that the graph is connected.
fn neighbours(ties: &[Tie], clusters: &[Cluster], count: usize) -> Vec<Vec<usize>> {
    let (mut neighbours, page) = (vec![Vec::new(); count + clusters.len() + 1], count + clusters.len());
    let spokes =
        (count..).zip(clusters).flat_map(|(hub, it)| it.nodes.iter().chain([&page]).map(move |&node| [hub, node]));
    let strays = (0..count).filter(|&node| !clusters.iter().any(|it| it.holds[node])).map(|node| [page, node]);
    for [a, b] in ties.iter().map(|tie| tie.nodes).chain(spokes).chain(strays) {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    neighbours
}

struct Annealer<'a> {
    board: Board<'a>,
    ties: &'a [Tie],
    clusters: &'a [Cluster],
    /// What the containers and the page cost now, and how many cells are claimed twice.
    shape: (f64, i32),
    // Kept only for their memory.
    spans: Vec<Span>,
    moved: Vec<usize>,
}

impl Annealer<'_> {
    /// The swaps that mirror a container, move it by one cell, or exchange it with a patch of its size.
    fn cluster_move(&self, random: &mut Random) -> Vec<[Cell; 2]> {
        let [first, last] = self.clusters[random.below(self.clusters.len())].span(&self.board.cells);
        let cells = (first[0]..=last[0]).flat_map(|column| (first[1]..=last[1]).map(move |row| [column, row]));
        let (axis, way, kind) = (random.below(2), [-1, 1][random.below(2)], random.below(3));
        let mut step = [0, 0];
        step[axis] = way;
        if kind == 2 {
            step[axis] *= last[axis] - first[axis] + 1 + random.below(2) as i32;
            step[1 - axis] = random.below(7) as i32 - 3;
        }
        let partner = |mut cell: Cell| match kind {
            0 => {
                cell[axis] = first[axis] + last[axis] - cell[axis];
                cell
            }
            _ => [cell[0] + step[0], cell[1] + step[1]],
        };
        let mut swaps = Vec::from_iter(cells.map(|cell| [cell, partner(cell)]).filter(|[a, b]| kind != 0 || a < b));
        swaps.order_by_key(|swap| -way * swap[0][axis]);
        if swaps.iter().all(|swap| self.board.contains(swap[1])) { swaps } else { Vec::new() }
    }

    fn try_swaps(&mut self, swaps: &[[Cell; 2]], trespass: f64, tolerance: f64) {
        if swaps.is_empty() {
            return;
        }
        self.moved.clear();
        self.moved.extend(swaps.iter().flatten().filter_map(|&cell| self.board.occupant(cell)));
        self.moved.sort_unstable();
        self.moved.dedup();
        let links = |it: &Self| it.moved.iter().map(|&node| it.board.cost_at(node)).sum::<f64>();
        let before = links(self) + self.shape.0 + trespass * f64::from(self.shape.1);
        swaps.iter().for_each(|&[a, b]| self.board.swap(a, b));
        if self.moved.iter().all(|&node| self.board.keeps_demands(node)) {
            let shape = self.shape();
            let room = before + tolerance - shape.0 - trespass * f64::from(shape.1);
            if room > 0.0 && links(self) < room {
                self.shape = shape;
                return;
            }
        }
        swaps.iter().rev().for_each(|&[a, b]| self.board.swap(a, b));
    }

    fn shape(&mut self) -> (f64, i32) {
        let cells = &self.board.cells;
        let sides = |[first, last]: Span| [0, 1].map(|axis| f64::from(last[axis] - first[axis] + 1));
        let [columns, rows] = sides(span(cells.iter().copied()));
        let (mut cost, mut claims) = (PAGE * (columns + rows + columns.max(rows)), 0);
        self.spans.clear();
        for (index, cluster) in self.clusters.iter().enumerate() {
            let own = cluster.span(cells);
            let [width, height] = sides(own);
            cost += AREA * width * height + BORDER * (width + height);
            let strangers = cells.iter().zip(&cluster.holds).filter(|(_, is_held)| !**is_held);
            claims += strangers.map(|(&cell, _)| common_cells(own, [cell, cell])).sum::<i32>();
            let others = self.clusters[..index].iter().zip(&self.spans).filter(|(it, _)| it.is_apart_from(cluster));
            claims += others.map(|(_, &other)| common_cells(own, other)).sum::<i32>();
            let is_foreign =
                |tie: &&Tie| tie.kind != TieKind::Rung && !tie.nodes.iter().any(|&node| cluster.holds[node]);
            let foreign = self.ties.iter().filter(is_foreign).map(|tie| tie.nodes.map(|node| cells[node]));
            cost += DETOUR * foreign.filter(|&ends| is_in_the_way(own, ends)).count() as f64;
            self.spans.push(own);
        }
        (cost, claims)
    }
}

fn span(cells: impl Iterator<Item = Cell>) -> Span {
    cells.fold([[i32::MAX; 2], [i32::MIN; 2]], |[first, last], [column, row]| {
        [[first[0].min(column), first[1].min(row)], [last[0].max(column), last[1].max(row)]]
    })
}

fn common_cells(a: Span, b: Span) -> i32 {
    let length = |axis: usize| (a[1][axis].min(b[1][axis]) - a[0][axis].max(b[0][axis]) + 1).max(0);
    length(0) * length(1)
}

/// Whether both ways with one bend between two cells lead through the span.
fn is_in_the_way(obstacle: Span, [a, b]: [Cell; 2]) -> bool {
    let hits = |bend: Cell| [a, b].into_iter().any(|end| common_cells(obstacle, span([end, bend].into_iter())) > 0);
    hits([a[0], b[1]]) && hits([b[0], a[1]])
}
