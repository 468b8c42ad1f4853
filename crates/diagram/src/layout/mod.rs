//! Decides where everything in a sketch goes.
//!
//! Each area is laid out as a flat graph, the innermost first, so nothing here or in the library recurses over nesting.

mod assemble;
mod boxes;
mod effort;
mod junctions;
mod layered;
mod obstacles;
mod orient;
mod pack;
mod patch;
mod piece;
mod plan;
mod shape;
mod sockets;
mod straighten;
mod wiring;

use boxes::Interiors;
use patch::{Key, Patch};
use piece::Piece;
pub(crate) use wiring::MAX_WIRES;

use crate::DrawError;
use crate::geometry::{Point, Rect, Size};
use crate::sketch::Sketch;

/// The geometry of a sketch. Each list runs parallel to the sketch's own.
#[derive(Debug)]
pub(crate) struct Layout {
    pub size: Size,
    /// The top of each compartment.
    pub area_tops: Vec<f64>,
    pub figures: Vec<PlacedFigure>,
    /// The middle of each port.
    pub ports: Vec<Point>,
    pub lines: Vec<PlacedLine>,
}

#[derive(Debug)]
pub(crate) struct PlacedFigure {
    pub bounds: Rect,
    /// The heading, if it stands outside.
    pub label: Option<Rect>,
}

#[derive(Debug)]
pub(crate) struct PlacedLine {
    /// Horizontal and vertical steps from the first tip to the second.
    pub route: Vec<Point>,
    pub label: Option<Rect>,
    pub tip_labels: [[Option<Rect>; 2]; 2],
}

pub(crate) fn lay_out(sketch: &Sketch) -> Result<Layout, DrawError> {
    let mut plan = wiring::plan(sketch)?;
    let order = orient::orient(&mut plan);
    let mut work = layered::Work::default();
    let mut interiors =
        Interiors { sizes: vec![Size::default(); sketch.areas.len()], gate_heights: vec![0.0; plan.blocks.len()] };
    let mut patches: Vec<Patch> = Vec::new();
    for area in (0..sketch.areas.len()).rev() {
        let pieces = pack::pieces(&plan, area);
        let mut lay_out =
            |blocks| Piece { plan: &plan, order: &order, interiors: &interiors, blocks }.lay_out(&mut work);
        let gated = if pieces[0].is_empty() { None } else { Some(lay_out(&pieces[0])?) };
        let others = pieces[1..].iter().map(|blocks| lay_out(blocks)).collect::<Result<_, _>>()?;
        let patch = pack::pack(gated, others);

        interiors.sizes[area] = patch.size;
        for (key, points) in &patch.items {
            if let Key::Lead(pin) = *key {
                interiors.gate_heights[plan.pins[pin].block] = points[0].y;
            }
        }
        patches.push(patch);
    }
    patches.reverse();
    Ok(assemble::assemble(&plan, &interiors, patches))
}
