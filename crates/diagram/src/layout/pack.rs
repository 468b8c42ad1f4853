//! Finds the unconnected pieces of an area, and packs them once they are laid out.

use std::collections::BTreeSet;

use super::patch::Patch;
use super::plan::Plan;
use crate::geometry::{longest, point, size};

const GAP: f64 = 32.0;
/// The width that the packing aims at, over its height.
const ASPECT: f64 = 1.8;

/// The blocks of each piece. The gates all count as one, the first, which is empty if there are none.
pub(super) fn pieces(plan: &Plan, area: usize) -> Vec<Vec<usize>> {
    let blocks = &plan.blocks_in[area];
    let gates: Vec<usize> = blocks.iter().copied().filter(|&block| plan.gate_side(block).is_some()).collect();
    let mut seen = BTreeSet::new();
    let mut grow = |mut piece: Vec<usize>| {
        piece.retain(|&block| seen.insert(block));
        let mut next = 0;
        while let Some(&block) = piece.get(next) {
            let neighbours = plan.blocks[block].pins.iter().flat_map(|&pin| plan.neighbours(pin));
            piece.extend(neighbours.filter(|&other| seen.insert(other)));
            next += 1;
        }
        piece.sort_unstable();
        piece
    };
    let mut pieces = vec![grow(gates)];
    pieces.extend(blocks.iter().map(|&block| grow(vec![block])).filter(|piece| !piece.is_empty()));
    pieces
}

/// Fills rows with the pieces, the highest first. The piece with the gates has a row to itself, since its lines run
/// on to the borders.
pub(super) fn pack(gated: Option<Patch>, mut pieces: Vec<Patch>) -> Patch {
    pieces.sort_by(|a, b| b.size.height.total_cmp(&a.size.height));
    let area: f64 = pieces.iter().map(|piece| (piece.size.width + GAP) * (piece.size.height + GAP)).sum();
    let limit = longest(pieces.iter().chain(&gated).map(|piece| piece.size.width)).max((area * ASPECT).sqrt());

    let mut packed = Patch::default();
    let (mut x, mut width) = (0.0, 0.0_f64);
    let mut top = gated.as_ref().map_or(0.0, |gated| gated.size.height + GAP);
    let mut bottom = gated.as_ref().map_or(0.0, |gated| gated.size.height);
    for piece in pieces {
        let room = piece.size;
        if x > 0.0 && x + room.width > limit {
            (x, top) = (0.0, bottom + GAP);
        }
        packed.absorb(piece, point(x, top));
        (width, bottom) = (width.max(x + room.width), bottom.max(top + room.height));
        x += room.width + GAP;
    }
    if let Some(gated) = gated {
        width = width.max(gated.size.width);
        let left = ((width - gated.size.width) / 2.0).floor();
        packed.absorb(gated, point(left, 0.0));
    }
    packed.size = size(width, bottom);
    packed
}
