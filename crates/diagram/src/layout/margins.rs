//! The room around a figure for what the links of its own area do not account for.

use super::Layout;
use crate::geometry::{Side, point};
use crate::sketch::{Figure, Sketch};
use crate::topology::Topology;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Surroundings {
    /// The room to keep clear at each side.
    pub margins: [f64; 4],
    /// At each side: how many of its lines, or of those of its contents, leave its area that way.
    pub exits: [u32; 4],
}

/// By figure: the room for its words and its loops.
pub(super) fn own(sketch: &Sketch, topology: &Topology) -> Vec<Surroundings> {
    let beside = |figure: &Figure| {
        let words = figure.outside.size();
        let overhang = (words.width - figure.natural_size().width).max(0.0) / 2.0;
        let margins =
            if words.is_empty() { [0.0; 4] } else { [words.height, words.width + 4.0, words.height + 4.0, overhang] };
        Surroundings { margins, ..Surroundings::default() }
    };
    let mut all: Vec<_> = sketch.figures.iter().map(beside).collect();
    for ((line, is_inward), riders) in sketch.lines.iter().zip(&topology.is_inward).zip(&topology.riders) {
        if let ([Some(a), Some(b)], [false, false]) = (line.anchors().map(|anchor| sketch.figure_at(anchor)), is_inward)
            && a == b
        {
            for side in [Side::Top, Side::Right] {
                let depth = line.tips[0].depth(side.outward()).max(line.tips[1].depth(side.outward()));
                all[a].widen(
                    side,
                    depth + line.label.size().along(side.outward()) + 18.0 * (1 + riders.len().min(4)) as f64,
                );
            }
        }
    }
    all
}

/// Whether some line leaves the area of a figure that it ends at, or ends on a line.
pub(super) fn has_exits(sketch: &Sketch, topology: &Topology) -> bool {
    (0..sketch.lines.len()).any(|line| (0..2).any(|tip| exiting_figure(sketch, topology, line, tip).is_some()))
}

/// Adds the lines that leave an area, or end on a line. Only a trial layout can tell which way they go.
pub(super) fn add_exits(all: &mut [Surroundings], sketch: &Sketch, topology: &Topology, trial: &Layout) {
    let middles = trial.line_middles(sketch);
    for (index, line) in sketch.lines.iter().enumerate() {
        let ends = line.anchors().map(|anchor| trial.middle(anchor, &middles));
        for (number, tip) in line.tips.iter().enumerate() {
            let Some(figure) = exiting_figure(sketch, topology, index, number) else { continue };
            let is_crossed = |&owner: &usize| {
                sketch.areas[sketch.figures[owner].area].depth >= sketch.areas[topology.homes[index]].depth
            };
            let nest: Vec<usize> =
                [figure].into_iter().chain(sketch.owners(sketch.figures[figure].area).take_while(is_crossed)).collect();
            let outermost = trial.figures[nest[nest.len() - 1]].bounds;
            let step = ends[1 - number] - outermost.centre();
            let side = Side::of(point(step.x / outermost.width, step.y / outermost.height));
            nest[..nest.len() - 1].iter().for_each(|&inner| all[inner].exits[side as usize] += 1);
            let label = if nest.len() == 1 { line.label.size().along(side.outward()) } else { 0.0 };
            all[figure].widen(side, tip.depth(side.outward()) + label - 12.0);
        }
    }
}

/// The figure at a tip, if no link of its area stands for the tip's line.
fn exiting_figure(sketch: &Sketch, topology: &Topology, line: usize, tip: usize) -> Option<usize> {
    let (figures, is_inward) =
        (sketch.lines[line].anchors().map(|anchor| sketch.figure_at(anchor)), topology.is_inward[line]);
    let figure = figures[tip].filter(|_| !is_inward[tip])?;
    (figures[1 - tip].is_none() || is_inward[1 - tip] || sketch.figures[figure].area != topology.homes[line])
        .then_some(figure)
}

impl Surroundings {
    fn widen(&mut self, side: Side, room: f64) {
        self.margins[side as usize] = self.margins[side as usize].max(room.ceil());
    }
}
