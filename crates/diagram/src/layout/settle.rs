//! Places an area in which some boxes have positions. They keep them, and the others find room around them.

use std::collections::VecDeque;

use super::flat::{Flat, Patch};
use super::fresh::Placer;
use super::landing::Ground;
use super::standing::{self, Stayer};
use super::{Wish, Wishes};
use crate::DrawError;
use crate::geometry::{Point, Rect};

/// So many newcomers that hang together are laid out among themselves, and land as one.
const SMALLEST_CLUSTER: usize = 5;

/// `shifts` runs parallel to the nodes, and leads from the spot of each to its top left corner.
pub(super) fn settle(
    flat: &Flat,
    wishes: &Wishes,
    shifts: &[Point],
    mut ground: Ground,
    placer: &mut Placer,
    is_large: bool,
) -> Result<Patch, DrawError> {
    let wished =
        || (0..shifts.len()).filter_map(|node| Some((node, wishes.of(flat.nodes[node].index)?.moved(shifts[node]))));
    let rect = |node: usize, corner: Point| Rect::new(corner, flat.nodes[node].size);

    let stayers = wished().filter_map(|(node, wish)| {
        let (corner, former, pin) = match wish {
            Wish::Pin { spot, former, .. } => (former.map_or(spot, |it| it.0), former.map(|it| it.1), Some(spot)),
            Wish::Stay { spot, former, .. } => (spot, Some(former), None),
            _ => return None,
        };
        Some(Stayer {
            node,
            rect: rect(node, corner),
            former,
            pin,
            is_firm: wishes.firm.contains(&flat.nodes[node].index),
        })
    });
    standing::put_all(flat, stayers.collect(), &mut ground, is_large);
    let dragged: Vec<_> = wished()
        .filter_map(
            |(node, wish)| if let Wish::Near { spot, .. } = wish { Some((node, rect(node, spot))) } else { None },
        )
        .collect();
    ground.drop_near(&dragged);

    let (tidied, spots): (Vec<_>, Vec<_>) = wished()
        .filter_map(|(node, wish)| if let Wish::Tidy { spot } = wish { Some((node, rect(node, spot))) } else { None })
        .unzip();
    let mut patch_routes = Vec::new();
    if tidied.len() > 1 {
        let mut patch = placer.place(&flat.among(&tidied, &flat.neighbours()))?;
        patch.shift(
            (Rect::union(spots).centre() - Rect::union(patch.rects.iter().map(|rect| rect.1)).centre()).rounded(),
        );
        let shift = ground.drop_near(&members(flat, &patch));
        patch.shift(shift);
        patch_routes = patch.routes;
    }
    for piece in flat.pieces(|node| ground.rect(node).is_none()) {
        if piece.nodes.len() >= SMALLEST_CLUSTER {
            let mut patch = placer.place_piece(&piece)?;
            patch.shift(ground.land(&members(flat, &patch)));
            patch_routes.append(&mut patch.routes);
        } else {
            land_one_by_one(flat, &piece, &mut ground);
        }
    }
    let rects: Vec<Rect> = (0..flat.nodes.len()).map(|node| ground.rect(node).unwrap_or_default()).collect();
    let mut patch = Patch::new(flat, rects, patch_routes);
    // Margins must not push the owner's corner out, or it would move whenever a label changes.
    let corner = Rect::union(patch.rects.iter().map(|rect| rect.1)).origin();
    patch.extent = Rect::around([corner, patch.extent.corners()[1]]);
    Ok(patch)
}

/// The nodes of `flat` that a patch has placed, with their rectangles.
fn members(flat: &Flat, patch: &Patch) -> Vec<(usize, Rect)> {
    patch.rects.iter().map(|&(figure, rect)| (node_of(flat, figure), rect)).collect()
}

fn node_of(flat: &Flat, figure: usize) -> usize {
    flat.nodes.partition_point(|node| node.index < figure)
}

/// Those with the most placed neighbours go first.
fn land_one_by_one(flat: &Flat, piece: &Flat, ground: &mut Ground) {
    let mut waiting: VecDeque<usize> = piece.nodes.iter().map(|node| node_of(flat, node.index)).collect();
    while let Some(best) =
        (0..waiting.len()).rev().max_by_key(|&index| ground.placed_neighbours(waiting[index]).count())
    {
        let node = waiting.remove(best).unwrap_or_default();
        ground.land(&[(node, Rect::new(Point::default(), flat.nodes[node].size))]);
    }
}
