//! Places a piece whose lines are all straight. They need no rows and columns, so its boxes go where stress puts them.

use super::flat::{Flat, Patch};
use super::landing::Ground;
use super::random::Random;
use super::stress;
use crate::geometry::{Rect, Size, point};

/// The least visible length of a line.
const GAP: f64 = 24.0;

pub(super) fn place(flat: &Flat, spread: f64) -> Patch {
    let diagonal = |size: Size| point(size.width, size.height).length();
    let lengths = flat.links.iter().map(|link| {
        let boxes: f64 = link.ends.iter().map(|end| diagonal(flat.nodes[end.node].size) / 2.0).sum();
        boxes + diagonal(link.label) + GAP
    });
    let unit = spread * lengths.sum::<f64>() / flat.links.len() as f64;
    let mut ground = Ground::new(flat, &[]);
    for (node, at) in stress::positions(&flat.adjacent_nodes(), &[], &mut Random(1)).into_iter().enumerate() {
        ground.drop_near(&[(node, Rect::centred((at * unit).rounded(), flat.nodes[node].size))]);
    }
    Patch::new(flat, (0..flat.nodes.len()).filter_map(|node| ground.rect(node)).collect(), Vec::new())
}
