//! Lines between the same two figures get lanes side by side, around the middle of the sides that they meet.
//! So do lines with different heads at one port.

use std::collections::BTreeMap;

use omnigraph_style::Head;

use crate::geometry::{Point, Side, even, longest, point};
use crate::sketch::{Anchor, Sketch};

const LEAST_PITCH: f64 = 18.0;
/// Between two lines that a third joins, besides that one's label.
const RUNG: f64 = 30.0;
/// From one head to the next at a port.
const HEAD_PITCH: f64 = 14.0;

pub(super) fn assign(sketch: &mut Sketch) {
    part_twins(sketch);
    part_heads(sketch);
}

fn part_heads(sketch: &mut Sketch) {
    let (mut heads, mut free_bundle) = (vec![Vec::new(); sketch.ports.len()], 0);
    for tip in sketch.lines.iter().flat_map(|line| &line.tips) {
        free_bundle = free_bundle.max(tip.bundle.map_or(0, |bundle| bundle + 1));
        if let Anchor::Port(port) = tip.anchor
            && !heads[port].contains(&tip.head)
        {
            heads[port].push(tip.head);
        }
    }
    let mut bundles = BTreeMap::new();
    for tip in sketch.lines.iter_mut().flat_map(|line| &mut line.tips) {
        let Anchor::Port(port) = tip.anchor else { continue };
        let (heads, next) = (&heads[port], free_bundle + bundles.len());
        if heads.iter().filter(|&&head| head != Head::None).count() > 1 {
            let place = heads.iter().position(|&head| head == tip.head).unwrap_or_default();
            tip.bundle = Some(*bundles.entry((port, place)).or_insert(next));
            (tip.pitch, tip.lane) = (point(0.0, HEAD_PITCH), place as f64 - (heads.len() - 1) as f64 / 2.0);
            sketch.ports[port].span = HEAD_PITCH * heads.len() as f64;
        }
    }
}

fn part_twins(sketch: &mut Sketch) {
    let (mut twins, mut rungs) = (BTreeMap::<_, Vec<usize>>::new(), BTreeMap::new());
    for (index, line) in sketch.lines.iter().enumerate() {
        match line.anchors() {
            [Anchor::Figure(a), Anchor::Figure(b)] if a != b && line.tips.iter().all(|tip| tip.bundle.is_none()) => {
                twins.entry((a.min(b), a.max(b))).or_default().push(index);
            }
            [Anchor::Line(a), Anchor::Line(b)] => rungs.extend([a, b].map(|host| (host, line.label.size()))),
            _ => {}
        }
    }
    for lines in twins.into_values().filter(|lines| lines.len() > 1) {
        let pitch = |way: Point| {
            let across = way.turned();
            let need = |&index: &usize| {
                let line = &sketch.lines[index];
                // The labels of the outer two can stand on the outside.
                let label = if lines.len() > 2 { line.label.size().along(across) + 10.0 } else { 0.0 };
                let tips = line
                    .tips
                    .iter()
                    .map(|tip| tip.reach(way))
                    .map(|[a, b]| if lines.len() > 2 { a + b } else { 2.0 * a.min(b) } + 8.0);
                longest(tips.chain([label, rungs.get(&index).map_or(0.0, |label| label.along(across) + RUNG)]))
            };
            even(longest(lines.iter().map(need)).max(LEAST_PITCH))
        };
        let pitch = point(pitch(Side::Bottom.outward()), pitch(Side::Right.outward()));
        for (place, &index) in lines.iter().enumerate() {
            for tip in &mut sketch.lines[index].tips {
                (tip.pitch, tip.lane) = (pitch, place as f64 - (lines.len() - 1) as f64 / 2.0);
            }
        }
    }
}
