//! Places the contents of all containers on one grid, and draws the containers around them. Where lines cross their
//! borders, that gives shorter and straighter ones than placing each container by itself.

use omnigraph_style::Outline;

use super::body::{Body, CONTENT_PADDING, Hollow};
use super::cells::Cell;
use super::clusters::{self, Cluster};
use super::flat::{self, End, Flat, Link, LinkKind, Node};
use super::orient::{FreeOrder, Orientation};
use super::touch_up::TouchUp;
use super::{Wish, grid, margins};
use crate::geometry::{Point, Rect, Side, point};
use crate::sketch::{Anchor, Figure, FigureKind, Pull, Sketch};
use crate::sorting::Sorting;
use crate::topology::Topology;

/// Annealing looks at all of them for each move.
const MOST_FIGURES: usize = 80;
const MOST_CONTAINERS: usize = 16;
/// Annealing starts afresh until it has placed about so many boxes.
const BOXES_TO_TRY: usize = 120;
const MOST_TRIES: usize = 6;
/// So many of the results are worth routing.
const MOST_CHOICES: usize = 2;
/// Between a container and what lies outside it.
const GAP: f64 = 44.0;

/// Whether lines cross borders, and all boxes are plain enough for a grid that runs down the page.
fn suits(sketch: &Sketch) -> bool {
    let containers = || sketch.figures.iter().filter(|figure| !figure.areas.is_empty());
    let is_filled = |area: usize| sketch.figures.iter().any(|figure| figure.area == area);
    let crosses = |[a, b]: [Anchor; 2]| matches!([a, b], [Anchor::Figure(_), Anchor::Figure(_)] if sketch.area_of(a) != sketch.area_of(b));
    sketch.figures.len() <= MOST_FIGURES
        && containers().count() <= MOST_CONTAINERS
        && sketch.ports.is_empty()
        && sketch.figures.iter().all(|figure| figure.outline != Outline::Bar && figure.kind != FigureKind::Frame)
        && containers().all(|figure| matches!(figure.areas[..], [area] if is_filled(area)))
        && sketch
            .lines
            .iter()
            .all(|line| !line.is_straight && !matches!(line.pull, Pull::Towards(side) if side.is_sideways()))
        && sketch.lines.iter().any(|line| crosses(line.anchors()))
}

pub(super) struct Across<'s> {
    sketch: &'s Sketch,
    /// Figures, the outer ones first. `clusters` runs parallel.
    containers: Vec<usize>,
    clusters: Vec<Cluster>,
    /// The other figures.
    flat: Flat<'s>,
    /// Ways to give them cells, the best first.
    pub choices: Vec<Vec<Cell>>,
}

impl<'s> Across<'s> {
    /// `None` if the sketch does not suit.
    pub fn new(sketch: &'s Sketch, topology: &Topology) -> Option<Self> {
        if !suits(sketch) {
            return None;
        }
        let (containers, leaves): (Vec<usize>, Vec<usize>) =
            (0..sketch.figures.len()).partition(|&figure| !sketch.figures[figure].areas.is_empty());
        let cluster = |&container: &usize| {
            let holds = |&leaf: &usize| sketch.area_holding(container, sketch.figures[leaf].area).is_some();
            let holds = Vec::from_iter(leaves.iter().map(holds));
            Cluster { nodes: (0..leaves.len()).filter(|&node| holds[node]).collect(), holds }
        };
        let clusters = Vec::from_iter(containers.iter().map(cluster));
        let node_of = |figure: usize| match containers.binary_search(&figure) {
            Ok(container) => clusters[container].nodes[0],
            Err(earlier) => figure - earlier,
        };
        let flat = flatten(sketch, topology, &leaves, node_of);
        let orientation = Orientation::new(&flat, Side::Bottom, FreeOrder::AsWritten);
        let (ties, seeds) =
            (grid::ties(&flat, &orientation), 0..(BOXES_TO_TRY / leaves.len()).clamp(1, MOST_TRIES) as u64);
        let mut found =
            Vec::from_iter(seeds.filter_map(|seed| clusters::assign(&ties, &clusters, &orientation.order(), seed)));
        found.order_by(|a, b| a.0.total_cmp(&b.0));
        let mut choices = Vec::from_iter(found.into_iter().take(MOST_CHOICES).map(|it| grid::compacted(it.1)));
        choices.iter_mut().for_each(|cells| grid::put_in_reading_order(cells, &flat, 0));
        Some(Self { sketch, containers, clusters, flat, choices })
    }

    /// By figure: its position, for these cells.
    pub fn pins(&self, cells: &[Cell], spread: f64) -> Vec<Option<Wish>> {
        let Self { sketch, containers, clusters, flat, .. } = self;
        let (rects, needs) = grid::Grid::with_cells(flat, cells.to_vec()).rects(spread);
        let mut plan = Plan { sketch, containers, clusters, flat, rects, needs: &needs };
        plan.widen_gaps(cells, (GAP * spread).round());
        plan.touch_up(|touch_up| touch_up.centre());
        plan.touch_up(|touch_up| touch_up.shorten_leaves(spread));
        plan.pins()
    }
}

/// The graph of all boxes without contents. A line to a container only draws its other end near.
fn flatten<'s>(
    sketch: &'s Sketch,
    topology: &Topology,
    leaves: &[usize],
    node_of: impl Fn(usize) -> usize,
) -> Flat<'s> {
    let surroundings = margins::own(sketch, topology);
    let node = |&index: &usize| {
        let (size, margins) = (Body::new(sketch, topology, index, &Hollow).size, surroundings[index].margins);
        Node { index, figure: &sketch.figures[index], size, margins, exits: [0; 4] }
    };
    let mut unnested = sketch.clone();
    unnested.figures.iter_mut().for_each(|figure| figure.area = 0);
    let link = |bond: flat::Bond| {
        let line = &sketch.lines[bond.line];
        let is_direct = bond.figures.iter().all(|&figure| sketch.figures[figure].areas.is_empty());
        let kind = if is_direct { bond.kind } else { LinkKind::Tether };
        let ends = [0, 1].map(|tip| {
            let node = node_of(bond.figures[tip]);
            End { node, tip: (kind == LinkKind::Line).then_some(&line.tips[tip]), offset: None, side: None }
        });
        let pull = if bond.kind == LinkKind::Line { line.pull } else { Pull::Free };
        let label = flat::label_room(sketch, topology, bond.line);
        Link { line: bond.line, kind, ends, pull, is_straight: line.is_straight, label }
    };
    let links = flat::bonds(&unnested).swap_remove(0).into_iter().map(link);
    Flat {
        nodes: leaves.iter().map(node).collect(),
        links: links.filter(|it| it.ends[0].node != it.ends[1].node).collect(),
    }
}

struct Plan<'a> {
    sketch: &'a Sketch,
    containers: &'a [usize],
    clusters: &'a [Cluster],
    flat: &'a Flat<'a>,
    /// By node, as `needs` is.
    rects: Vec<Rect>,
    needs: &'a [[f64; 4]],
}

impl Plan<'_> {
    /// From the border of a container to its contents.
    fn padding(&self, container: usize) -> [f64; 4] {
        let figure = &self.sketch.figures[container];
        let heading = figure.text_size().height + self.sketch.areas[figure.areas[0]].title.size().height;
        [heading + CONTENT_PADDING, CONTENT_PADDING, CONTENT_PADDING, CONTENT_PADDING]
    }

    /// By figure: its rectangle, and that with the room for its labels.
    fn rooms(&self) -> Vec<[Rect; 2]> {
        let mut rooms = vec![[Rect::default(); 2]; self.sketch.figures.len()];
        for ((leaf, &rect), &needs) in self.flat.nodes.iter().zip(&self.rects).zip(self.needs) {
            rooms[leaf.index] = [rect, rect.padded(needs.map(f64::ceil))];
        }
        for &container in self.containers.iter().rev() {
            let figure = &self.sketch.figures[container];
            let members = self.sketch.figures.iter().zip(&rooms).filter(|(member, _)| member.area == figure.areas[0]);
            let around = Rect::union(members.map(|(_, room)| room[1])).padded(self.padding(container));
            rooms[container] = [Rect::new(around.origin(), around.size().max(figure.natural_size()).even()); 2];
        }
        rooms
    }

    /// Each container with each figure that lies outside it and not around it, by their places in the lists.
    fn strangers(&self) -> impl Iterator<Item = (usize, Stranger)> + '_ {
        self.clusters.iter().enumerate().rev().flat_map(move |(index, own)| {
            let leaves = (0..self.rects.len()).filter(|&node| !own.holds[node]).map(Stranger::Leaf);
            let others = (0..index).filter(|&other| own.is_apart_from(&self.clusters[other])).map(Stranger::Container);
            leaves.chain(others).map(move |stranger| (index, stranger))
        })
    }

    fn figure(&self, stranger: Stranger) -> usize {
        match stranger {
            Stranger::Leaf(node) => self.flat.nodes[node].index,
            Stranger::Container(index) => self.containers[index],
        }
    }

    /// Moves columns and rows apart until there is room for the borders and headings between them.
    fn widen_gaps(&mut self, cells: &[Cell], gap: f64) {
        let mut rooms = self.rooms();
        for (index, stranger) in Vec::from_iter(self.strangers()) {
            let own = (self.clusters[index].span(cells), rooms[self.containers[index]][1]);
            let (other, gap) = match stranger {
                Stranger::Leaf(node) => ([cells[node]; 2], (gap * 0.6).round()),
                Stranger::Container(other) => (self.clusters[other].span(cells), gap),
            };
            let other = (other, rooms[self.figure(stranger)][1]);
            let ways = [(0, Side::Right), (1, Side::Bottom)].into_iter().flat_map(|(axis, side)| {
                let pairs = [(own, other), (other, own)].into_iter().filter(move |(a, b)| a.0[1][axis] < b.0[0][axis]);
                pairs.map(move |(a, b)| (gap - a.1.clearance(side, b.1), axis, a.0[1][axis], side))
            });
            if let Some((lack, axis, last, side)) = ways.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|way| way.0 > 0.0) {
                let beyond = self.rects.iter_mut().zip(cells).filter(|(_, cell)| cell[axis] > last);
                beyond.for_each(|(rect, _)| *rect = rect.moved(side.outward() * lack.ceil()));
                rooms = self.rooms();
            }
        }
    }

    /// Undone if it brings a container too near to a stranger.
    fn touch_up(&mut self, change: impl FnOnce(&mut TouchUp)) {
        let before = self.rects.clone();
        change(&mut TouchUp { flat: self.flat, rects: &mut self.rects, needs: self.needs });
        let rooms = self.rooms();
        let gap = |(index, stranger): (usize, Stranger)| {
            rooms[self.containers[index]][1].gap(rooms[self.figure(stranger)][1])
        };
        if self.strangers().any(|pair| gap(pair) < GAP / 2.0) {
            self.rects = before;
        }
    }

    fn pins(&self) -> Vec<Option<Wish>> {
        let rooms = self.rooms();
        let origin = |owner: usize| {
            let [top, .., left] = self.padding(owner);
            rooms[owner][0].origin() + point(left, top)
        };
        let pin = |(figure, [rect, _]): (&Figure, &[Rect; 2])| {
            let spot = rect.origin() - self.sketch.areas[figure.area].owner.map_or(Point::default(), origin);
            Some(Wish::Pin {
                spot,
                least: Some(rect.size()).filter(|&size| size != figure.natural_size()),
                former: None,
            })
        };
        self.sketch.figures.iter().zip(&rooms).map(pin).collect()
    }
}

#[derive(Clone, Copy)]
enum Stranger {
    Leaf(usize),
    Container(usize),
}
