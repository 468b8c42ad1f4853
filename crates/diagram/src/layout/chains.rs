//! An omniedge among several lines is a chain from each to the next. Only placement can tell which that is.

use super::Layout;
use crate::geometry::Rect;
use crate::sketch::{Anchor, Line, LineKind, Sketch, Tip};
use crate::sorting::Sorting;

/// The sketch with each chain leading from neighbour to neighbour; `None` if all do already.
pub(crate) fn in_order(sketch: &Sketch, layout: &Layout) -> Option<Sketch> {
    let is_chained = |a: &Line, b: &Line| a.element == b.element && [a.kind, b.kind] == [LineKind::Whole; 2];
    let (middles, mut ordered, mut first) = (layout.line_middles(sketch), None, 0);
    let host = |tip: &Tip| if let Anchor::Line(host) = tip.anchor { host } else { 0 };
    for links in sketch.lines.chunk_by(is_chained) {
        let range = first..first + links.len();
        first = range.end;
        if links.len() == 1 {
            continue;
        }
        let mut members = Vec::from_iter([&links[0].tips[0]].into_iter().chain(links.iter().map(|link| &link.tips[1])));
        let span = Rect::around(members.iter().map(|tip| middles[host(tip)]));
        let place = |tip: &Tip| if span.width >= span.height { middles[host(tip)].x } else { middles[host(tip)].y };
        if members.is_sorted_by(|a, b| place(a) <= place(b)) || members.is_sorted_by(|a, b| place(a) >= place(b)) {
            continue;
        }
        members.order_by(|a, b| place(a).total_cmp(&place(b)));
        let lines = &mut ordered.get_or_insert_with(|| sketch.clone()).lines[range];
        for (index, (link, &[from, to])) in lines.iter_mut().zip(members.array_windows()).enumerate() {
            let from = if index == 0 { from.clone() } else { Tip::bare(from.anchor) };
            link.tips =
                [Tip { bundle: link.tips[0].bundle, ..from }, Tip { bundle: link.tips[1].bundle, ..to.clone() }];
        }
    }
    ordered
}
