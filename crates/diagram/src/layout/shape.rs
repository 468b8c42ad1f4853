//! A block as placement sees it, and how to draw it once the heights of its sockets are known.

use super::layered::{Node, SOCKET_GAP};
use super::patch::{Key, Patch};
use super::plan::Side;
use super::sockets::{Fitting, HOOP_SPAN};
use crate::geometry::{Point, Rect, Size, even, longest, point, size};
use crate::sketch::DIAMOND_SIZE;

/// The least distance from a line to the corner of its box.
pub(super) const CORNER_ROOM: f64 = 12.0;
/// Between the lines that end on one line.
pub(super) const TAP_SPACING: f64 = 18.0;

pub(super) struct Shape {
    pub size: Size,
    pub core: Core,
    pub fittings: Vec<Fitting>,
    pub clearing: Option<Rect>,
    /// Whatever does not depend on the sockets.
    pub items: Patch,
}

/// What the lines meet, within the block's room.
#[derive(Clone, Copy)]
pub(super) enum Core {
    /// This figure's box, at least so high. Labels beside the outermost lines may overhang it.
    Box(usize, f64),
    /// This figure's diamond, in the middle.
    Diamond(usize),
    /// A line at this height, which other lines reach one beside the other.
    Line(f64),
    /// Nothing: each line is continued by another.
    Passage,
}

impl Shape {
    /// A shape of at least this size, with room for the sockets.
    pub fn new(least: Size, core: Core, fittings: Vec<Fitting>) -> Self {
        let needed = Side::BOTH.map(|side| {
            let open = fittings.iter().filter(|fitting| fitting.socket.side == side && fitting.socket.height.is_none());
            open.map(|fitting| fitting.breadth() + SOCKET_GAP).reduce(|a, b| a + b).map_or(0.0, |sum| sum + 10.0)
        });
        let size = size(least.width, even(least.height.max(longest(needed))));
        Self { size, core, fittings, clearing: None, items: Patch::default() }
    }

    pub fn node(&self, border: Option<Side>) -> Node {
        let sockets = self.fittings.iter().map(|fitting| fitting.socket).collect();
        Node { size: self.size, sockets, clearing: self.clearing, border }
    }

    /// The block from its top left corner, given the height of each socket.
    pub fn draw(mut self, heights: &[f64]) -> Patch {
        let mut patch = std::mem::take(&mut self.items);
        match self.core {
            Core::Box(figure, least) => patch.add_rect(Key::Figure(figure), self.box_over(heights, least)),
            Core::Diamond(figure) => {
                patch.add_rect(Key::Figure(figure), Rect::centred(self.centre(), size(DIAMOND_SIZE, DIAMOND_SIZE)));
            }
            Core::Line(_) | Core::Passage => {}
        }
        let fittings = std::mem::take(&mut self.fittings);
        let edge = |fitting: &Fitting| if fitting.socket.side == Side::Front { 0.0 } else { self.size.width };
        let feet: Vec<Point> = fittings.iter().zip(heights).map(|(fitting, &y)| point(edge(fitting), y)).collect();
        let passages = match self.core {
            Core::Box(..) | Core::Diamond(_) => 0,
            Core::Line(_) => 1,
            Core::Passage => feet.len() / 2,
        };
        for first in (0..passages).map(|passage| 2 * passage) {
            patch.add(Key::Passage(fittings[first].pins[0]), &feet[first..first + 2]);
        }
        for (index, (fitting, foot)) in fittings.into_iter().zip(feet).enumerate() {
            let lead = self.lead(index, foot, fitting.socket.side);
            fitting.pins.iter().for_each(|&pin| patch.add(Key::Lead(pin), lead.clone()));
            fitting.draw(foot, &mut patch);
        }
        patch
    }

    fn centre(&self) -> Point {
        point(self.size.width / 2.0, self.size.height / 2.0)
    }

    /// As near the middle as it can be while all lines meet it.
    fn box_over(&self, heights: &[f64], least: f64) -> Rect {
        let (mut top, mut bottom) = (self.size.height, 0.0_f64);
        for (fitting, height) in self.fittings.iter().zip(heights) {
            let room = CORNER_ROOM + if fitting.is_hoop { HOOP_SPAN / 2.0 } else { 0.0 };
            (top, bottom) = (top.min(height - room).max(0.0), bottom.max(height + room).min(self.size.height));
        }
        let height = least.max(bottom - top);
        let y = ((self.size.height - height) / 2.0).min(top).max(bottom - height);
        Rect::new(point(0.0, y), size(self.size.width, height))
    }

    /// The way from the core to the foot of a socket.
    fn lead(&self, index: usize, foot: Point, side: Side) -> Vec<Point> {
        let centre = self.centre();
        match self.core {
            Core::Diamond(_) if (foot.y - centre.y).abs() > DIAMOND_SIZE / 2.0 => {
                let corner = centre.y + (DIAMOND_SIZE / 2.0).copysign(foot.y - centre.y);
                vec![point(centre.x, corner), point(centre.x, foot.y), foot]
            }
            // The first two sockets carry the line itself. A later one lies further out, and so further in.
            Core::Line(height) if index >= 2 => {
                let x = foot.x - side.outward() * TAP_SPACING * (index - 1) as f64;
                vec![point(x, height), point(x, foot.y), foot]
            }
            _ => vec![foot],
        }
    }
}
