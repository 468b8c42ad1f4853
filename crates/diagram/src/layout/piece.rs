//! Lays out one connected piece of an area.

use std::collections::BTreeMap;

use super::boxes::{self, Interiors, Wishes};
use super::junctions::Junctions;
use super::layered::{self, Link, Node, Placed, Work};
use super::orient::Order;
use super::patch::{Flow, Key, Patch};
use super::plan::{BlockKind, Pin, Plan};
use super::shape::Shape;
use super::straighten::straighten;
use crate::DrawError;
use crate::geometry::{Point, Size, size, without_idle_points};
use crate::sketch::Outline;

/// A piece that fits this width reads from left to right. A wider one reads downwards if that fits it better.
const PAGE: Size = size(760.0, 640.0);
/// A piece with more pins is laid out only once, and not straightened.
const MOST_PINS_TO_POLISH: usize = 400;

pub(super) struct Piece<'a> {
    pub plan: &'a Plan<'a>,
    pub order: &'a Order,
    pub interiors: &'a Interiors,
    pub blocks: &'a [usize],
}

impl Piece<'_> {
    pub fn lay_out(&self, work: &mut Work) -> Result<Patch, DrawError> {
        let across = self.lay_out_flowing(Flow::Right, work)?;
        if across.size.width <= PAGE.width || !self.is_small() || self.has_fixed_sides() {
            return Ok(across);
        }
        let down = self.lay_out_flowing(Flow::Down, work)?;
        let pages = |patch: &Patch| (patch.size.width / PAGE.width).max(patch.size.height / PAGE.height);
        Ok(if pages(&down) < pages(&across) { down } else { across })
    }

    fn is_small(&self) -> bool {
        self.blocks.iter().map(|&block| self.plan.blocks[block].pins.len()).sum::<usize>() <= MOST_PINS_TO_POLISH
    }

    /// Ports and gates lie on the left and right borders, clear of headings.
    fn has_fixed_sides(&self) -> bool {
        let plan = self.plan;
        self.blocks.iter().any(|&block| {
            let mut pins = plan.blocks[block].pins.iter().map(|&pin| &plan.pins[pin]);
            plan.gate_side(block).is_some() || pins.any(Pin::is_fixed)
        })
    }

    fn lay_out_flowing(&self, flow: Flow, work: &mut Work) -> Result<Patch, DrawError> {
        let plan = self.plan;
        let wires: Vec<usize> = self.blocks.iter().flat_map(|&block| plan.wires_from(block)).collect();
        let shapes = self.shapes(flow, &self.wishes(flow, &wires, work)?);
        let (nodes, links) = (self.nodes(&shapes), self.links(flow, &shapes, &wires));
        let placed = match alone(&nodes) {
            Some(placed) => placed,
            None => layered::place(&nodes, &links, flow, work)?,
        };

        let mut patch = self.draw(shapes, &wires, placed);
        if self.is_small() {
            straighten(plan, &wires, &mut patch);
        }
        patch.map(|p| flow.point(p));
        patch.crop();
        Ok(patch)
    }

    /// The library fixes all of a node's sockets or none. So where ports or gates fix some, a trial without that tells
    /// the best order for the rest.
    fn wishes(&self, flow: Flow, wires: &[usize], work: &mut Work) -> Result<Wishes, DrawError> {
        let plan = self.plan;
        let is_mixed = |block: usize| {
            let pins = &plan.blocks[block].pins;
            (1..pins.len()).contains(&pins.iter().filter(|&&pin| plan.pins[pin].is_fixed()).count())
        };
        if !self.is_small() || !self.blocks.iter().any(|&block| is_mixed(block)) {
            return Ok(Wishes::new());
        }
        let shapes = self.shapes(flow, &Wishes::new());
        let mut nodes = self.nodes(&shapes);
        for (node, _) in nodes.iter_mut().zip(self.blocks).filter(|&(_, &block)| is_mixed(block)) {
            node.sockets.iter_mut().for_each(|socket| socket.height = None);
        }
        let placed = layered::place(&nodes, &self.links(flow, &shapes, wires), flow, work)?;
        let pins = shapes.iter().flat_map(|shape| &shape.fittings).map(|fitting| fitting.pins[0]);
        Ok(pins.zip(placed.nodes.into_iter().flat_map(|(_, heights)| heights)).collect())
    }

    fn draw(&self, shapes: Vec<Shape>, wires: &[usize], placed: Placed) -> Patch {
        let mut patch = Patch::default();
        for (shape, (origin, heights)) in shapes.into_iter().zip(placed.nodes) {
            patch.absorb(shape.draw(&heights), origin);
        }
        let leads: BTreeMap<Key, Vec<Point>> = patch.items.iter().filter(|item| !item.0.is_rect()).cloned().collect();
        for (&index, (mut route, label)) in wires.iter().zip(placed.links) {
            if self.runs_backwards(index) {
                route.reverse();
            }
            let wire = &self.plan.wires[index];
            let [from, to] = wire.pins.map(|pin| leads[&Key::Lead(pin)].iter().copied());
            patch.add(Key::Wire(index), without_idle_points(from.chain(route).chain(to.rev())));
            if let (Some(line), Some(label)) = (wire.label, label) {
                patch.add_rect(Key::LineLabel(line), label);
            }
        }
        patch
    }

    fn shapes(&self, flow: Flow, wishes: &Wishes) -> Vec<Shape> {
        let plan = self.plan;
        let is_box = |block: &&usize| plan.sketch.figures.get(**block).is_some_and(|f| f.outline != Outline::Diamond);
        let box_shape = |&block: &usize| (block, boxes::shape(plan, self.interiors, wishes, flow, block));
        let mut boxes: BTreeMap<usize, Shape> = self.blocks.iter().filter(is_box).map(box_shape).collect();
        let box_breadths = boxes.iter().map(|(&block, shape)| (block, shape.size.height)).collect();
        let junctions = Junctions { plan, flow, box_breadths };
        let shape = |&block: &usize| match plan.blocks[block].kind {
            BlockKind::Figure(figure) => boxes.remove(&block).unwrap_or_else(|| junctions.diamond(figure)),
            BlockKind::Joint => junctions.joint(block),
            BlockKind::Ladder(rung) => junctions.ladder(block, rung),
            BlockKind::Turn => junctions.turn(block),
            BlockKind::Gate(outside) => junctions.gate(block, outside),
        };
        self.blocks.iter().map(shape).collect()
    }

    fn nodes(&self, shapes: &[Shape]) -> Vec<Node> {
        shapes.iter().zip(self.blocks).map(|(shape, &block)| shape.node(self.plan.gate_side(block))).collect()
    }

    fn links(&self, flow: Flow, shapes: &[Shape], wires: &[usize]) -> Vec<Link> {
        let mut sockets = BTreeMap::new();
        for (node, shape) in shapes.iter().enumerate() {
            for (socket, fitting) in shape.fittings.iter().enumerate() {
                sockets.extend(fitting.pins.iter().map(|&pin| (pin, (node, socket))));
            }
        }
        let link = |&index: &usize| {
            let wire = &self.plan.wires[index];
            let mut ends = wire.pins.map(|pin| sockets[&pin]);
            if self.runs_backwards(index) {
                ends.reverse();
            }
            Link { ends, label: wire.label.map(|line| flow.size(self.plan.sketch.lines[line].label.size())) }
        };
        wires.iter().map(link).collect()
    }

    fn runs_backwards(&self, wire: usize) -> bool {
        let [from, to] = self.plan.wires[wire].pins.map(|pin| self.plan.pins[pin].block);
        self.order.compare(from, to).is_gt()
    }
}

/// A single node that leaves nothing to decide needs no placement.
fn alone(nodes: &[Node]) -> Option<Placed> {
    let [node] = nodes else { return None };
    let heights = node.sockets.iter().map(|socket| socket.height).collect::<Option<_>>()?;
    Some(Placed { nodes: vec![(Point::default(), heights)], links: Vec::new() })
}
