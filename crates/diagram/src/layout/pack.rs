//! Packs the unconnected pieces of an area.

use super::flat::Patch;
use crate::geometry::{Rect, longest, point};
use crate::sorting::Sorting;

const GAP: f64 = 32.0;
/// The width that the packing aims at, over its height.
const ASPECT: f64 = 1.7;

/// Fills rows with the pieces, the highest first. Low ones stack up in columns beside a high one.
pub(super) fn pack(mut pieces: Vec<Patch>, spread: f64) -> Patch {
    let gap = (GAP * spread).round();
    pieces.order_by(|a, b| b.extent.height.total_cmp(&a.extent.height));
    let area: f64 = pieces.iter().map(|piece| (piece.extent.width + gap) * (piece.extent.height + gap)).sum();
    let limit = longest(pieces.iter().map(|piece| piece.extent.width)).max((area * ASPECT).sqrt());

    let (mut packed, mut extents) = (Patch::default(), Vec::new());
    // The current row's top and bottom, and the filled part of its last column.
    let (mut top, mut bottom, mut column) = (0.0, -gap, None::<Rect>);
    for mut piece in pieces {
        let room = piece.extent.size();
        let corner = match column {
            Some(last) if last.bottom() + gap + room.height <= bottom && last.x + room.width <= limit => {
                point(last.x, last.bottom() + gap)
            }
            Some(last) if last.right() + gap + room.width <= limit => point(last.right() + gap, top),
            _ => {
                (top, bottom) = (bottom + gap, bottom + gap + room.height);
                point(0.0, top)
            }
        };
        let filled = Rect::new(corner, room);
        column = Some(Rect::union(column.filter(|_| corner.y > top).into_iter().chain([filled])));
        piece.shift((corner - piece.extent.origin()).rounded());
        extents.push(piece.extent);
        packed.rects.append(&mut piece.rects);
        packed.routes.append(&mut piece.routes);
    }
    Patch { extent: Rect::union(extents), ..packed }
}
