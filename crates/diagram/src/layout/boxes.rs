//! The shapes of boxes: their text, their ports and their compartments.

use std::collections::BTreeMap;

use super::layered::SOCKET_GAP;
use super::patch::Flow;
use super::plan::{Plan, Side};
use super::shape::{Core, Shape};
use super::sockets::Fitting;
use crate::geometry::{Size, even, longest, size};
use crate::sketch::{Figure, PADDING, PORT_SIZE, Sketch};

const LEAST_WIDTH: f64 = 64.0;
/// Around the contents of a compartment.
const CONTENT_PADDING: f64 = 18.0;
const PORT_ROW: f64 = 20.0;

/// What the layout of the compartments has found out, for the boxes around them.
pub(super) struct Interiors {
    /// By area.
    pub sizes: Vec<Size>,
    /// By block: the height of a gate's line in its area.
    pub gate_heights: Vec<f64>,
}

/// The heights in a box where a compartment starts, where its contents start, and where it ends.
pub(super) struct Band {
    pub area: usize,
    pub top: f64,
    pub content_top: f64,
    pub bottom: f64,
}

impl Interiors {
    pub fn bands(&self, sketch: &Sketch, figure: &Figure) -> Vec<Band> {
        let mut bottom = figure.text_size().height;
        let band = |&area: &usize| {
            let (top, title) = (bottom, sketch.areas[area].title.size().height);
            let content_top = top + title + CONTENT_PADDING;
            bottom = content_top + self.sizes[area].height + CONTENT_PADDING;
            Band { area, top, content_top, bottom }
        };
        figure.compartments.iter().map(band).collect()
    }
}

/// By pin: its height on a box whose sockets could all move. Only the order counts.
pub(super) type Wishes = BTreeMap<usize, f64>;

/// A box with ports or gates has them left and right, so it takes only [`Flow::Right`].
pub(super) fn shape(plan: &Plan, interiors: &Interiors, wishes: &Wishes, flow: Flow, index: usize) -> Shape {
    let (sketch, figure) = (plan.sketch, &plan.sketch.figures[index]);
    let bands = interiors.bands(sketch, figure);
    let widths = bands.iter().flat_map(|band| [interiors.sizes[band.area], sketch.areas[band.area].title.size()]);
    let text = figure.text_size();
    let mut least = size(
        longest(widths.map(|inner| inner.width + 2.0 * CONTENT_PADDING).chain([text.width, LEAST_WIDTH])),
        bands.last().map_or(text.height, |band| band.bottom),
    );

    let pins = &plan.blocks[index].pins;
    let mut fittings: Vec<Fitting> = pins.iter().map(|&pin| Fitting::of_pin(plan, flow, pin)).collect();
    for fitting in &mut fittings {
        fitting.socket.height = plan.pins[fitting.pins[0]].gate.and_then(|gate| {
            let band = bands.binary_search_by_key(&plan.blocks[gate].area, |band| band.area).ok()?;
            Some(bands[band].content_top + interiors.gate_heights[gate])
        });
    }
    if bands.is_empty() && !figure.ports.is_empty() {
        add_port_rows(plan, &mut fittings, &mut least);
    }
    let has_fixed = fittings.iter().any(|fitting| fitting.socket.height.is_some());
    for side in Side::BOTH {
        let mut on_side: Vec<&mut Fitting> = fittings.iter_mut().filter(|f| f.socket.side == side).collect();
        if has_fixed {
            let wish = |fitting: &Fitting| wishes.get(&fitting.pins[0]).copied().unwrap_or_default();
            on_side.sort_by(|a, b| wish(a).total_cmp(&wish(b)));
            fix_open_sockets(&mut on_side, &mut least.height);
        } else if let [only] = &mut on_side[..] {
            // A single line meets the middle of the side, whatever its labels.
            only.socket.reach = [longest(only.socket.reach); 2];
        }
    }
    let least = flow.size(size(even(least.width), even(least.height)));
    Shape::new(least, Core::Box(index, least.height), fittings)
}

/// Lists the ports of a box without contents under its text.
fn add_port_rows(plan: &Plan, fittings: &mut [Fitting], least: &mut Size) {
    let (top, mut width) = (least.height - PADDING.height / 2.0 + 0.5, 2.0 * PORT_SIZE + PADDING.width);
    for side in Side::BOTH {
        let (mut y, mut widest) = (top, 0.0_f64);
        for fitting in fittings.iter_mut().filter(|fitting| fitting.socket.side == side) {
            let Some(port) = plan.pins[fitting.pins[0]].port else { continue };
            let label = plan.sketch.ports[port].label.size();
            let [above, below] = fitting.socket.reach.map(|reach| longest([reach, PORT_ROW / 2.0, label.height / 2.0]));
            fitting.socket.height = Some(y + above);
            y += above + below;
            widest = widest.max(label.width);
        }
        least.height = least.height.max(y + PADDING.height);
        width += widest;
    }
    least.width = least.width.max(width);
}

/// A free stretch of a box's side, and the sockets that go there.
struct Gap {
    top: f64,
    /// What the sockets leave of it.
    spare: f64,
    members: Vec<usize>,
}

impl Gap {
    /// How much room is lacking for one more socket of this breadth.
    fn lack(&self, breadth: f64) -> f64 {
        longest([breadth + SOCKET_GAP * (self.members.len() + 2) as f64 - self.spare])
    }
}

/// Puts each socket without a height into a gap between the others, keeping the order of `side` where there is room.
/// If no later gap has any, the box grows.
fn fix_open_sockets(side: &mut [&mut Fitting], box_height: &mut f64) {
    let span = |f: &&mut Fitting| f.socket.height.map(|y| (y - f.socket.reach[0], y + f.socket.reach[1]));
    let mut taken: Vec<(f64, f64)> = side.iter().filter_map(span).collect();
    taken.sort_by(|a, b| a.0.total_cmp(&b.0));
    let tops = [0.0].into_iter().chain(taken.iter().map(|span| span.1));
    let bottoms = taken.iter().map(|span| span.0).chain([*box_height]);
    let mut gaps: Vec<Gap> =
        tops.zip(bottoms).map(|(top, bottom)| Gap { top, spare: bottom - top, members: Vec::new() }).collect();

    let mut current = 0;
    for (index, fitting) in side.iter().enumerate() {
        let (breadth, last) = (fitting.breadth(), gaps.len() - 1);
        if let Some(height) = fitting.socket.height {
            current = current.max(taken.partition_point(|span| span.0 < height));
            continue;
        }
        current = (current..last).find(|&gap| gaps[gap].lack(breadth) == 0.0).unwrap_or(last);
        let gap = &mut gaps[current];
        let growth = gap.lack(breadth);
        *box_height += growth;
        gap.spare += growth - breadth;
        gap.members.push(index);
    }
    for gap in gaps {
        let (mut y, space) = (gap.top, (gap.spare / (gap.members.len() + 1) as f64).floor());
        for index in gap.members {
            side[index].socket.height = Some((y + space + side[index].socket.reach[0]).floor());
            y += space + side[index].breadth();
        }
    }
}
