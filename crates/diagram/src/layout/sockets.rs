//! The room where lines meet a block. The labels at their tips lie within it, so they overlap nothing and stay
//! beside their own end.

use super::layered::Socket;
use super::patch::{Flow, Key, Patch};
use super::plan::{Plan, Side};
use crate::geometry::{Point, Rect, Size, longest, point};
use crate::sketch::{Arrow, PORT_SIZE};

/// From a line to a label beside it; enough for an arrowhead.
const LABEL_GAP: f64 = 6.0;
/// From a block's outline to a label.
const LABEL_INSET: f64 = 5.0;
/// Between the two legs of a hoop.
pub(super) const HOOP_SPAN: f64 = 20.0;
const HOOP_LENGTH: f64 = 28.0;

/// The pins that share one socket, with their labels.
pub(super) struct Fitting {
    pub pins: Vec<usize>,
    pub socket: Socket,
    pub is_hoop: bool,
    /// From the point where the socket's lines meet the block.
    items: Patch,
}

impl Fitting {
    pub fn new(plan: &Plan, flow: Flow, side: Side, pins: Vec<usize>) -> Self {
        let socket = Socket { side, length: 4.0, reach: [LABEL_GAP - 1.0; 2], height: None };
        let mut fitting = Self { pins, socket, is_hoop: false, items: Patch::default() };
        for pin in fitting.pins.clone() {
            let pin = &plan.pins[pin];
            if let Some(line) = pin.hoop {
                fitting.add_hoop(plan, flow, line);
            }
            let inset = if pin.port.is_some() { PORT_SIZE / 2.0 } else { 0.0 };
            for &(line, number) in &pin.tips {
                fitting.add_tip(plan, flow, (line, number), inset, [0, 1]);
            }
        }
        fitting
    }

    pub fn of_pin(plan: &Plan, flow: Flow, pin: usize) -> Self {
        Self::new(plan, flow, plan.side(pin), vec![pin])
    }

    pub fn breadth(&self) -> f64 {
        self.socket.reach[0] + self.socket.reach[1]
    }

    /// Draws the labels, for a socket whose lines meet the block at `foot`.
    pub fn draw(self, foot: Point, patch: &mut Patch) {
        patch.absorb(self.items, foot);
    }

    /// Stacks a tip's labels outwards, each on the given side of the line: 0 is above it.
    fn add_tip(&mut self, plan: &Plan, flow: Flow, (line, number): (usize, usize), inset: f64, sides: [usize; 2]) {
        let tip = &plan.sketch.lines[line].tips[number];
        let straight = tip.arrow.map_or(4.0, |arrow| if arrow == Arrow::Leaving { 16.0 } else { 6.0 });
        self.socket.length = self.socket.length.max(inset + straight);
        // The letters of a line of text leave more air above and below than at its ends.
        let (gap, air) = if flow == Flow::Down { (1.0, 7.0) } else { (-2.0, 4.0) };
        let (reach, mut along) = (self.socket.reach, inset + LABEL_INSET);
        for (index, label) in tip.labels.iter().enumerate().filter(|(_, label)| !label.is_empty()) {
            let (label, side) = (flow.size(label.size()), sides[index]);
            // Two labels on one side stand one above the other on the page.
            let in_file = flow == Flow::Down && sides[0] == sides[1];
            let near = gap + if in_file { reach[side] } else { self.socket.reach[side] };
            let top = if side == 0 { -near - label.height } else { near };
            self.add_label(Key::TipLabel(line, number, index), point(along, top), label);
            self.socket.reach[side] = self.socket.reach[side].max(near + label.height + air);
            along += if in_file { label.width } else { 0.0 };
        }
    }

    fn add_hoop(&mut self, plan: &Plan, flow: Flow, line: usize) {
        let half = HOOP_SPAN / 2.0;
        self.is_hoop = true;
        self.socket.reach = self.socket.reach.map(|reach| reach + half);
        for number in [0, 1] {
            self.add_tip(plan, flow, (line, number), 0.0, [number; 2]);
        }
        let length = self.socket.length.max(HOOP_LENGTH);
        let far = length * self.socket.side.outward();
        self.items.add(Key::Line(line), [point(0.0, -half), point(far, -half), point(far, half), point(0.0, half)]);
        self.socket.length = length;

        let label = flow.size(plan.sketch.lines[line].label.size());
        if !label.is_empty() {
            self.add_label(Key::LineLabel(line), point(length + LABEL_INSET, -label.height / 2.0), label);
            self.socket.reach = self.socket.reach.map(|reach| longest([reach, label.height / 2.0]));
        }
    }

    /// The x of `corner` counts outwards.
    fn add_label(&mut self, key: Key, corner: Point, label: Size) {
        let left = if self.socket.side == Side::Back { corner.x } else { -corner.x - label.width };
        self.items.add_rect(key, Rect::new(point(left, corner.y), label));
        self.socket.length = self.socket.length.max(corner.x + label.width);
    }
}
