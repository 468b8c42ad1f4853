//! Each area as a flat graph, which is all that the methods of placement understand.

use crate::geometry::{Point, Rect, Side, Size, size};
use crate::sketch::{Anchor, Figure, PORT_SIZE, Pull, Sketch, Tip};
use crate::sorting::distinct;
use crate::topology::Topology;

#[derive(Clone, Default)]
pub(super) struct Flat<'s> {
    pub nodes: Vec<Node<'s>>,
    pub links: Vec<Link<'s>>,
}

#[derive(Clone, Copy)]
pub(super) struct Node<'s> {
    pub index: usize,
    pub figure: &'s Figure,
    pub size: Size,
    /// Room to keep clear at each side, for what its links do not account for.
    pub margins: [f64; 4],
    /// How many of its lines leave the area through each side.
    pub exits: [u32; 4],
}

#[derive(Clone, Copy)]
pub(super) struct Link<'s> {
    pub line: usize,
    pub kind: LinkKind,
    pub ends: [End<'s>; 2],
    pub pull: Pull,
    pub is_straight: bool,
    /// The room that it needs beside its middle.
    pub label: Size,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LinkKind {
    Line,
    /// Keeps its first end, which is joined to a line, near an end of that line.
    Tether,
    /// Keeps the ends of two lines that are joined near each other.
    Rung,
}

#[derive(Clone, Copy)]
pub(super) struct End<'s> {
    pub node: usize,
    /// `None` if the line goes on into the node, or is not this link's own.
    pub tip: Option<&'s Tip>,
    /// Where in the node it leads, unless any place on the border will do.
    pub offset: Option<Point>,
    /// The side of its port, if that is fixed.
    pub side: Option<Side>,
}

/// A link before the figures have sizes.
pub(super) struct Bond {
    pub line: usize,
    pub kind: LinkKind,
    pub anchors: [Anchor; 2],
    /// The figures in its area that are, or hold, its anchors.
    pub figures: [usize; 2],
}

/// Placed nodes that can still be moved together.
#[derive(Clone, Debug, Default)]
pub(super) struct Patch {
    /// Each with the index of its figure.
    pub rects: Vec<(usize, Rect)>,
    /// Routes for some lines, each with the line's index.
    pub routes: Vec<(usize, Vec<Point>)>,
    /// Around all of it, margins included.
    pub extent: Rect,
}

/// The bonds of each area.
pub(super) fn bonds(sketch: &Sketch) -> Vec<Vec<Bond>> {
    let mut bonds: Vec<Vec<Bond>> = sketch.areas.iter().map(|_| Vec::new()).collect();
    // By line: the figures or ports that stand for its two tips.
    let mut feet: Vec<[Anchor; 2]> = Vec::new();
    for (line, anchors) in sketch.lines.iter().map(|line| line.anchors()).enumerate() {
        let mut add = |kind, anchors: [Anchor; 2]| {
            let area = sketch.common_area(sketch.area_of(anchors[0]), sketch.area_of(anchors[1]));
            if let [Some(a), Some(b)] = anchors.map(|anchor| holder(sketch, anchor, area))
                && a != b
            {
                bonds[area].push(Bond { line, kind, anchors, figures: [a, b] });
            }
        };
        match anchors {
            [Anchor::Line(a), Anchor::Line(b)] => {
                let own = |one: usize, other: usize| {
                    Vec::from_iter(feet[one].into_iter().filter(|foot| !feet[other].contains(foot)))
                };
                own(a, b).into_iter().zip(own(b, a)).for_each(|pair| add(LinkKind::Rung, pair.into()));
            }
            [Anchor::Line(host), rider] | [rider, Anchor::Line(host)] => {
                feet[host].into_iter().for_each(|foot| add(LinkKind::Tether, [rider, foot]));
            }
            _ => add(LinkKind::Line, anchors),
        }
        feet.push([0, 1].map(|tip| if let Anchor::Line(host) = anchors[tip] { feet[host][1] } else { anchors[tip] }));
    }
    bonds
}

fn holder(sketch: &Sketch, anchor: Anchor, area: usize) -> Option<usize> {
    let figure = sketch.figure_at(anchor)?;
    [figure]
        .into_iter()
        .chain(sketch.owners(sketch.figures[figure].area))
        .find(|&outer| sketch.figures[outer].area == area)
}

/// The room that a line needs beside its middle, for its label and for the lines that end on it.
pub(super) fn label_room(sketch: &Sketch, topology: &Topology, line: usize) -> Size {
    let own = sketch.lines[line].label.size();
    let riders = topology.riders[line].iter().map(|&rider| &sketch.lines[rider]);
    riders.fold(own, |room, rider| {
        let label = rider.label.size();
        size(room.width.max(label.width + 24.0).max(32.0), room.height + label.height + 12.0)
    })
}

impl Flat<'_> {
    /// Whether it has no more links than a mesh.
    pub fn is_sparse(&self) -> bool {
        self.links.len() <= 2 * self.nodes.len() + self.nodes.len() / 8
    }

    /// By node: its links, each with the node at the other end.
    pub fn neighbours(&self) -> Vec<Vec<(usize, usize)>> {
        let mut neighbours = vec![Vec::new(); self.nodes.len()];
        for (index, Link { ends: [a, b], .. }) in self.links.iter().enumerate() {
            neighbours[a.node].push((index, b.node));
            neighbours[b.node].push((index, a.node));
        }
        neighbours
    }

    /// By node: the node at the other end of each of its links.
    pub fn adjacent_nodes(&self) -> Vec<Vec<usize>> {
        self.neighbours().into_iter().map(|links| links.into_iter().map(|link| link.1).collect()).collect()
    }

    /// The connected pieces that the chosen nodes form among themselves, in the order of their first nodes.
    pub fn pieces(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<Self> {
        let (neighbours, mut seen, mut pieces) = (self.neighbours(), vec![false; self.nodes.len()], Vec::new());
        let mut claim = |node: usize| is_chosen(node) && !std::mem::replace(&mut seen[node], true);
        for root in 0..self.nodes.len() {
            let (mut members, mut next) = (Vec::from_iter(claim(root).then_some(root)), 0);
            while let Some(&node) = members.get(next) {
                members.extend(neighbours[node].iter().map(|link| link.1).filter(|&other| claim(other)));
                next += 1;
            }
            members.sort_unstable();
            pieces.extend((!members.is_empty()).then(|| self.among(&members, &neighbours)));
        }
        pieces
    }

    /// The graph of these nodes, which are in order.
    pub fn among(&self, members: &[usize], neighbours: &[Vec<(usize, usize)>]) -> Self {
        let place = |node: usize| members.binary_search(&node).ok();
        let renumbered = |index: usize| {
            let mut link = self.links[index];
            (link.ends[0].node, link.ends[1].node) = (place(link.ends[0].node)?, place(link.ends[1].node)?);
            Some(link)
        };
        let links = distinct(members.iter().flat_map(|&node| &neighbours[node]).map(|link| link.0));
        let nodes = members.iter().map(|&node| self.nodes[node]).collect();
        Self { nodes, links: links.into_iter().filter_map(renumbered).collect() }
    }
}

impl Node<'_> {
    /// Whether it may grow to make room for lines.
    pub fn can_grow(&self) -> bool {
        self.figure.has_flat_sides() && self.figure.areas.is_empty() && self.figure.ports.is_empty()
    }
}

impl Link<'_> {
    /// The gap that it needs if it leaves through that side.
    pub fn room(&self, side: Side) -> f64 {
        (self.ends[0].depth(side) + self.ends[1].depth(side) + self.label.along(side.outward()) + 28.0).max(48.0)
    }
}

impl End<'_> {
    /// Whether its line must leave sideways, from a port or a row.
    pub fn is_at_port(&self) -> bool {
        self.tip.is_some() && self.offset.is_some()
    }

    pub fn bundle(&self) -> Option<usize> {
        self.tip?.bundle
    }

    /// How far its arrowhead and labels reach from that side.
    pub fn depth(&self, side: Side) -> f64 {
        self.tip.map_or(0.0, |tip| tip.depth(side.outward())) + if self.is_at_port() { PORT_SIZE / 2.0 } else { 0.0 }
    }

    pub fn reach(&self, side: Side) -> [f64; 2] {
        self.tip.map_or([4.0; 2], |tip| tip.reach(side.outward()))
    }
}

impl Patch {
    /// `rects` runs parallel to the nodes.
    pub fn new(flat: &Flat, rects: Vec<Rect>, routes: Vec<(usize, Vec<Point>)>) -> Self {
        let padded = flat.nodes.iter().zip(&rects).map(|(node, rect)| rect.padded(node.margins));
        let extent = Rect::union(padded.chain(routes.iter().map(|route| Rect::around(route.1.iter().copied()))));
        Self { rects: flat.nodes.iter().map(|node| node.index).zip(rects).collect(), routes, extent }
    }

    /// A measure of how hard its routes are to follow. O(segments²).
    pub fn tangle(&self) -> f64 {
        const CROSSING: f64 = 600.0;
        let mut segments: Vec<Rect> =
            self.routes.iter().flat_map(|route| route.1.array_windows::<2>()).map(|&ends| Rect::around(ends)).collect();
        let length: f64 = segments.iter().map(|segment| segment.width + segment.height + 20.0).sum();
        let upright: Vec<Rect> = segments.extract_if(.., |segment| segment.width == 0.0).collect();
        length
            + CROSSING
                * segments
                    .iter()
                    .map(|level| upright.iter().filter(|other| level.overlaps(**other)).count())
                    .sum::<usize>() as f64
    }

    pub fn shift(&mut self, by: Point) {
        self.rects.iter_mut().for_each(|(_, rect)| *rect = rect.moved(by));
        self.routes.iter_mut().flat_map(|(_, route)| route).for_each(|point| *point = *point + by);
        self.extent = self.extent.moved(by);
    }
}
