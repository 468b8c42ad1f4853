//! Gives the nodes of a piece sockets for their links, has them layered, and reads boxes and routes back.
//!
//! Layers always run from left to right. For a downward flow, all is mirrored in the diagonal on the way in and out.

use std::collections::BTreeSet;

use omnigraph_style::Outline;

use super::flat::{End, Flat, Link, LinkKind, Node, Patch};
use super::layered::{self, Block, Socket, Spacing, Wire, Work};
use super::orient::Orientation;
use crate::DrawError;
use crate::geometry::{Point, Rect, Side, Size, even, longest, point, size, without_idle_points};

/// From the corner of a box to the nearest line.
const CORNER_ROOM: f64 = 12.0;
/// At each end of a straight line, so that it is not too flat.
const SLOPE_ROOM: f64 = 12.0;

/// `flow` is `Right` or `Bottom`.
pub(super) fn place(
    flat: &Flat,
    orientation: &Orientation,
    flow: Side,
    spread: f64,
    work: &mut Work,
) -> Result<Patch, DrawError> {
    let is_down = flow == Side::Bottom;
    let turn = |rect: Rect| if is_down { rect.transposed() } else { rect };
    let mut fitter = Fitter {
        flow,
        blocks: flat.nodes.iter().map(|node| block(node, is_down)).collect(),
        keys: vec![Vec::new(); flat.nodes.len()],
    };
    let links: Vec<_> = flat.links.iter().filter(|link| orientation.counts(link)).collect();
    // A label takes a layer, so the branches of a trunk end in one row only if all have one.
    let trunk = |link: &Link| link.ends.iter().find_map(|end| end.bundle().filter(|_| end.offset.is_none()));
    let labelled: BTreeSet<usize> =
        links.iter().filter(|link| !link.label.is_empty()).filter_map(|link| trunk(link)).collect();
    let mut wires = Vec::new();
    for link in &links {
        let [first, second] = if orientation.reverses(link) { [link.ends[1], link.ends[0]] } else { link.ends };
        let ends = [(first, second, true), (second, first, false)].map(|(end, other, is_back)| {
            let mut socket = Socket { is_back, length: end.depth(flow), reach: end.reach(flow), height: None };
            if link.is_straight {
                socket.length = socket.length.max(SLOPE_ROOM);
            }
            if is_branching(&flat.nodes[end.node]) {
                // With its lines as far apart as its neighbours, they need no bends.
                let far = flat.nodes[other.node].size.along(flow.outward().turned());
                socket.reach = socket.reach.map(|reach| reach.max(far.clamp(48.0, 160.0) / 2.0 + 12.0));
            }
            fitter.add(&flat.nodes[end.node], &end, socket)
        });
        let has_label = !link.label.is_empty() || trunk(link).is_some_and(|bundle| labelled.contains(&bundle));
        let label = (link.kind == LinkKind::Line && has_label)
            .then(|| if is_down { link.label.transposed() } else { link.label });
        wires.push(Wire { ends, label });
    }
    let spacing = Spacing {
        spread,
        is_down,
        centres_parents: links
            .iter()
            .any(|link| link.ends.iter().any(|end| end.offset.is_none() && end.bundle().is_some())),
    };
    let natural: Vec<Size> = fitter.blocks.iter().map(|block| block.size).collect();
    fitter.blocks.iter_mut().for_each(|block| make_room(block, spacing.socket_gap()));
    let placed = layered::place(&fitter.blocks, &wires, spacing, work)?;

    let fit = |index: usize| {
        fit_box(&fitter.blocks[index], natural[index], flat.nodes[index].can_grow(), &placed.blocks[index])
    };
    let rects: Vec<Rect> = (0..flat.nodes.len()).map(fit).collect();
    let mut routes = Vec::new();
    for ((link, wire), bends) in links.iter().zip(&wires).zip(placed.routes) {
        let [start, end] = wire.ends.map(|(node, socket)| {
            let (origin, heights) = &placed.blocks[node];
            let x = if fitter.blocks[node].sockets[socket].is_back { rects[node].right() } else { rects[node].x };
            point(x, (origin.y + heights[socket]).round())
        });
        let mut route =
            without_idle_points([start].into_iter().chain(bends.into_iter().map(Point::rounded)).chain([end]));
        if orientation.reverses(link) {
            route.reverse();
        }
        if link.ends.iter().all(|end| end.tip.is_some() && !flat.nodes[end.node].figure.is_mark()) {
            routes.push((link.line, route.into_iter().map(|p| if is_down { p.transposed() } else { p }).collect()));
        }
    }
    let mut patch = Patch::new(flat, rects.into_iter().map(turn).collect(), routes);
    patch.extent = Rect::union(placed.labels.into_iter().chain(placed.reaches).map(turn).chain([patch.extent]));
    Ok(patch)
}

/// Whether it is a bar or a diamond, whose lines fan out.
fn is_branching(node: &Node) -> bool {
    node.figure.outline == Outline::Bar || (node.figure.outline == Outline::Diamond && node.figure.is_mark())
}

fn block(node: &Node, is_down: bool) -> Block {
    let [top, right, bottom, left] = node.margins;
    let (mut size, margins) =
        if is_down { (node.size.transposed(), [left, bottom, right, top]) } else { (node.size, node.margins) };
    if node.figure.outline == Outline::Bar && size.width > size.height {
        size = size.transposed();
    }
    Block {
        size,
        margins,
        sockets: Vec::new(),
        is_centred: !node.figure.has_flat_sides() || node.figure.outline == Outline::Bar,
    }
}

struct Fitter {
    flow: Side,
    blocks: Vec<Block>,
    /// By node and socket: the bundle that it serves.
    keys: Vec<Vec<Option<usize>>>,
}

impl Fitter {
    /// The node and the socket for one end of a link.
    fn add(&mut self, node: &Node, end: &End, socket: Socket) -> (usize, usize) {
        let (block, keys) = (&mut self.blocks[end.node], &mut self.keys[end.node]);
        let is_across = self.flow == Side::Right;
        if !is_across && end.is_at_port() {
            // Mirrored, the sides that ports are on are the top and the bottom.
            [0, 2]
                .into_iter()
                .for_each(|side| block.margins[side] = block.margins[side].max(end.depth(Side::Right) + 20.0));
        }
        let is_back = end.side.filter(|_| is_across).map_or(socket.is_back, |side| side == Side::Right);
        let height = (!node.can_grow() && !is_branching(node)).then(|| match end.offset {
            Some(offset) if is_across => offset.y,
            Some(offset) => offset.x,
            None => block.size.height / 2.0,
        });
        let socket = Socket { is_back, height, ..socket };
        let serves = |(other, key): (&Socket, &Option<usize>)| {
            other.is_back == is_back
                && if height.is_some() { other.height == height } else { key.is_some() && *key == end.bundle() }
        };
        let shared = (height.is_some() || end.bundle().is_some())
            .then(|| block.sockets.iter().zip(&*keys).position(serves))
            .flatten();
        if let Some(index) = shared {
            let shared = &mut block.sockets[index];
            shared.length = shared.length.max(socket.length);
            shared.reach = [0, 1].map(|side| shared.reach[side].max(socket.reach[side]));
            return (end.node, index);
        }
        block.sockets.push(socket);
        keys.push(end.bundle());
        (end.node, keys.len() - 1)
    }
}

/// Widens a block until its free sockets fit side by side.
fn make_room(block: &mut Block, gap: f64) {
    for is_back in [false, true] {
        let mut side: Vec<_> =
            block.sockets.iter_mut().filter(|socket| socket.is_back == is_back && socket.height.is_none()).collect();
        if let [only] = &mut side[..] {
            // A single line meets the middle of the side, whatever its labels.
            only.reach = [longest(only.reach); 2];
        }
        let breadth: f64 = side.iter().map(|socket| socket.reach[0] + socket.reach[1] + gap).sum();
        block.size.height = block.size.height.max(even(breadth + 2.0 * CORNER_ROOM - gap - 8.0));
    }
}

/// The box within a block's room: as small as it can be and still meet its lines. Their labels may stand beyond it.
fn fit_box(block: &Block, natural: Size, can_grow: bool, (origin, heights): &(Point, Vec<f64>)) -> Rect {
    let span = Rect::around(heights.iter().map(|&height| point(0.0, height)));
    let is_free = can_grow && block.sockets.iter().any(|socket| socket.height.is_none());
    let height = if is_free {
        natural.height.max(even(span.height + 2.0 * CORNER_ROOM)).min(block.size.height)
    } else {
        natural.height
    };
    let middle = if can_grow { span.centre().y } else { block.size.height / 2.0 };
    let top = (middle - height / 2.0).clamp(0.0, block.size.height - height);
    Rect::new(point(origin.x, origin.y + top).rounded(), size(natural.width, height))
}
