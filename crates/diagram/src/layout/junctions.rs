//! The shapes of the blocks that are no boxes: diamonds, joints, ladders, turns and gates.

use std::collections::BTreeMap;

use super::layered::{BLOCK_GAP, SOCKET_GAP};
use super::patch::{Flow, Key};
use super::plan::{Plan, Side};
use super::shape::{Core, Shape, TAP_SPACING};
use super::sockets::Fitting;
use crate::geometry::{Rect, Size, even, longest, point, size};
use crate::sketch::{DIAMOND_SIZE, Outline, PORT_SIZE};

/// Lines that part at a junction go no further apart than this to meet their boxes head-on.
const WIDEST_SPREAD: f64 = 180.0;
/// Between two lines that leave a diamond at opposite corners.
const NARROWEST_FORK: f64 = DIAMOND_SIZE + 32.0;
const LABEL_GAP: f64 = 6.0;

pub(super) struct Junctions<'a> {
    pub plan: &'a Plan<'a>,
    pub flow: Flow,
    /// By block: the room that each box of the piece takes across the flow.
    pub box_breadths: BTreeMap<usize, f64>,
}

impl Junctions<'_> {
    /// Two or three lines on the fuller side get a corner each. Otherwise, those of a side share its corner.
    pub fn diamond(&self, figure: usize) -> Shape {
        let [front, back] = Side::BOTH.map(|side| self.plan.pins_on(figure, side).collect::<Vec<_>>());
        let fans_out = |pins: &[usize]| matches!(pins.len(), 2 | 3);
        let fan = match (fans_out(&front), fans_out(&back)) {
            (true, false) => Some(Side::Front),
            (true, true) if front.len() > back.len() => Some(Side::Front),
            (_, true) => Some(Side::Back),
            (false, false) => None,
        };
        let mut fittings = Vec::new();
        for (side, pins) in Side::BOTH.into_iter().zip([front, back]).filter(|(_, pins)| !pins.is_empty()) {
            let is_fan = fan == Some(side);
            let least = match pins.len() {
                _ if !is_fan => 0.0,
                2 => self.spread(&pins).max(NARROWEST_FORK),
                _ => self.spread(&pins).max(DIAMOND_SIZE + 4.0),
            };
            let groups = if is_fan { pins.into_iter().map(|pin| vec![pin]).collect() } else { vec![pins] };
            let mut group: Vec<_> = groups.into_iter().map(|p| Fitting::new(self.plan, self.flow, side, p)).collect();
            // Sockets of one size, centred on their lines, leave the middle one in line with the corner.
            let reach = longest(group.iter().flat_map(|f| f.socket.reach).chain([(least - SOCKET_GAP) / 2.0]));
            group.iter_mut().for_each(|fitting| fitting.socket.reach = [reach; 2]);
            fittings.append(&mut group);
        }
        let mut shape = Shape::new(size(DIAMOND_SIZE, DIAMOND_SIZE), Core::Diamond(figure), fittings);
        self.label_diamond(&mut shape, figure, fan);
        shape
    }

    /// The label goes above the diamond, or, where a line leaves there, in the angle that no line takes.
    fn label_diamond(&self, shape: &mut Shape, figure: usize, fan: Option<Side>) {
        let label = self.flow.size(self.plan.sketch.figures[figure].heading.size());
        if label.is_empty() {
            return;
        }
        let (half, middle) = (DIAMOND_SIZE / 2.0, shape.size.height / 2.0);
        let beside_fan = shape.fittings.iter().filter(|fitting| Some(fitting.socket.side) != fan);
        let above_lines = longest(beside_fan.map(|fitting| fitting.socket.reach[0]).chain([half]));
        let corner = match fan {
            None => point(half - label.width / 2.0, middle - above_lines - 4.0 - label.height),
            Some(Side::Back) => point(half - 8.0 - label.width, middle - above_lines - label.height),
            Some(Side::Front) => point(half + 8.0, middle - above_lines - label.height),
        };
        shape.clearing = Some(Rect::new(corner, label));
        shape.items.add_rect(Key::FigureLabel(figure), Rect::new(corner, label));
    }

    /// The line runs straight through. Those that end on it come from the front above it, and from the back below.
    pub fn joint(&self, block: usize) -> Shape {
        let mut fittings = self.fittings(block);
        let (mut top, mut bottom) = (-TAP_SPACING, TAP_SPACING);
        let mut heights = vec![0.0; 2];
        for Fitting { socket, .. } in &fittings[2..] {
            if socket.side == Side::Front {
                heights.push(top - socket.reach[1]);
                top -= socket.reach[0] + socket.reach[1] + SOCKET_GAP;
            } else {
                heights.push(bottom + socket.reach[0]);
                bottom += socket.reach[0] + socket.reach[1] + SOCKET_GAP;
            }
        }
        fittings.iter_mut().zip(heights).for_each(|(fitting, height)| fitting.socket.height = Some(height - top));
        // A line that is only made to pass through a compartment needs some length to be seen there.
        let length = if fittings.len() == 2 { 3.0 } else { (fittings.len() - 1) as f64 } * TAP_SPACING;
        Shape::new(size(length, bottom - top), Core::Line(-top), fittings)
    }

    pub fn ladder(&self, block: usize, rung: usize) -> Shape {
        let label = self.flow.size(self.plan.sketch.lines[rung].label.size());
        let spreads = Side::BOTH.map(|side| self.spread(&self.plan.pins_on(block, side).collect::<Vec<_>>()));
        let span = even(longest([label.height + 24.0, 48.0, longest(spreads)]));
        let mut fittings = self.fittings(block);
        for (index, fitting) in fittings.iter_mut().enumerate() {
            fitting.socket.height = Some(if index < 2 { 0.0 } else { span });
        }
        let length = even(label.width + 3.0 * LABEL_GAP);
        let mut shape = Shape::new(size(length, span), Core::Passage, fittings);
        // The label is to the right of an upright rung, and above a level one.
        let (x, label_x) = match self.flow {
            Flow::Right => (LABEL_GAP, 2.0 * LABEL_GAP),
            Flow::Down => (length - LABEL_GAP, length - LABEL_GAP - 3.0 - label.width),
        };
        shape.items.add(Key::Line(rung), [point(x, 0.0), point(x, span)]);
        if !label.is_empty() {
            shape.items.add_rect(Key::LineLabel(rung), Rect::new(point(label_x, (span - label.height) / 2.0), label));
        }
        shape
    }

    pub fn turn(&self, block: usize) -> Shape {
        let mut fittings = self.fittings(block);
        let is_diamond =
            |other: usize| self.plan.sketch.figures.get(other).is_some_and(|f| f.outline == Outline::Diamond);
        if self.plan.neighbours(fittings[0].pins[0]).all(is_diamond) {
            fittings.iter_mut().for_each(|fitting| fitting.socket.reach = [(NARROWEST_FORK - SOCKET_GAP) / 2.0; 2]);
        }
        Shape::new(Size::default(), Core::Passage, fittings)
    }

    /// Leaves room for the port's label above the line, and for the labels on the outside of the border.
    pub fn gate(&self, block: usize, outside: usize) -> Shape {
        let port = self.plan.pins[outside].port;
        let label = port.map_or(Size::default(), |port| self.plan.sketch.ports[port].label.size());
        let mut fittings = self.fittings(block);
        let (outer, inner) = (Fitting::of_pin(self.plan, self.flow, outside).socket.reach, fittings[0].socket.reach);
        let above = longest([outer[0], inner[0], label.height + 2.0]);
        let room = size(label.width, even(above + longest([outer[1], inner[1], PORT_SIZE / 2.0])));
        fittings[0].socket.height = Some(above);
        let mut shape = Shape::new(room, Core::Passage, fittings);
        shape.items.add_rect(Key::Gate(block), Rect::new(point(0.0, 0.0), room));
        shape
    }

    fn fittings(&self, block: usize) -> Vec<Fitting> {
        self.plan.blocks[block].pins.iter().map(|&pin| Fitting::of_pin(self.plan, self.flow, pin)).collect()
    }

    /// How far apart the lines from these pins must be to run straight to boxes that stand side by side.
    fn spread(&self, pins: &[usize]) -> f64 {
        let mut targets: Vec<usize> = pins.iter().flat_map(|&pin| self.plan.neighbours(pin)).collect();
        targets.dedup();
        let breadths: Vec<f64> = targets.iter().filter_map(|block| self.box_breadths.get(block).copied()).collect();
        let spread = match breadths[..] {
            [a, b] => (a + b) / 2.0 + BLOCK_GAP,
            [_, _, _] => longest(breadths) + BLOCK_GAP,
            _ => 0.0,
        };
        if spread <= WIDEST_SPREAD { even(spread) } else { 0.0 }
    }
}
