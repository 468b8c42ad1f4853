//! Places an area in which some boxes have positions. They keep them, and the others find room around them.

use std::collections::VecDeque;

use super::flat::{Flat, Patch};
use super::fresh::Placer;
use super::landing::Ground;
use super::nest::Wish;
use crate::DrawError;
use crate::geometry::{Point, Rect, Side, Size, longest, point};

/// So many newcomers that hang together are laid out among themselves, and land as one.
const SMALLEST_CLUSTER: usize = 5;
/// The gap that a pushed box is given.
const PUSH_GAP: f64 = 40.0;
/// A box that is not pinned is pushed if another comes nearer than this.
const LEAST_GAP: f64 = 11.0;
/// Making way looks at every box, so it is done for no more than so many that have grown.
const MOST_GROWN: usize = 100;

/// `wishes` runs parallel to the nodes. `routes` are the segments of lines that a newcomer had better not cover.
pub(super) fn settle(
    flat: &Flat,
    wishes: &[Option<Wish>],
    routes: &[Rect],
    placer: &mut Placer,
) -> Result<Patch, DrawError> {
    let mut ground = Ground::new(flat, routes);
    let wished = || wishes.iter().enumerate().filter_map(|(node, wish)| Some((node, (*wish)?)));
    let rect = |node: usize, corner: Point| Rect::new(corner, flat.nodes[node].size);

    let mut staying: Vec<Stayer> = wished()
        .filter_map(|(node, wish)| match wish {
            Wish::Pin { spot, .. } => Some(Stayer { node, rect: rect(node, spot), former: None }),
            Wish::Stay { spot, former, .. } => Some(Stayer { node, rect: rect(node, spot), former: Some(former) }),
            _ => None,
        })
        .collect();
    make_way(&mut staying);
    staying.sort_by(|a, b| (a.rect.x + a.rect.y).total_cmp(&(b.rect.x + b.rect.y)));
    for Stayer { node, rect, former } in staying {
        ground.put(node, pushed_clear(&ground, rect, if former.is_some() { LEAST_GAP } else { 1.0 }));
    }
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

struct Stayer {
    node: usize,
    rect: Rect,
    /// Its size in the last picture, unless it is pinned.
    former: Option<Size>,
}

/// Where a box has grown into others, all that lies right of it, or below it, moves on. Rows and columns thus stay.
fn make_way(boxes: &mut [Stayer]) {
    let has_grown = |it: &Stayer| it.former.is_some_and(|former| it.rect.size().max(former) != former);
    for index in Vec::from_iter((0..boxes.len()).filter(|&index| has_grown(&boxes[index])).take(MOST_GROWN)) {
        let (grown, former) =
            (boxes[index].rect, Rect::new(boxes[index].rect.origin(), boxes[index].former.unwrap_or_default()));
        for side in [Side::Bottom, Side::Right] {
            let lead = |from: Rect, to: Rect| (to.origin() - from.edge(side).origin()).dot(side.outward());
            let mut beyond: Vec<_> =
                boxes.iter_mut().filter(|it| it.former.is_some() && lead(former, it.rect) >= 0.0).collect();
            let lack = |it: &&mut Stayer| {
                if grown.gap(it.rect) < LEAST_GAP {
                    lead(former, it.rect).min(PUSH_GAP) - lead(grown, it.rect)
                } else {
                    0.0
                }
            };
            let step = side.outward() * longest(beyond.iter().map(lack));
            beyond.iter_mut().for_each(|it| it.rect = it.rect.moved(step));
        }
    }
}

/// Right or down, whichever is less, until it is clear. Boxes thus keep their order.
fn pushed_clear(ground: &Ground, mut rect: Rect, gap: f64) -> Rect {
    while let Some(other) = ground.obstacle(rect, gap) {
        let (right, down) = (other.right() + PUSH_GAP - rect.x, other.bottom() + PUSH_GAP - rect.y);
        rect = rect.moved(if right < down { point(right, 0.0) } else { point(0.0, down) });
    }
    rect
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
