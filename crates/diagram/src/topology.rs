//! How the lines of a sketch relate to its nesting, which placement and routing both need to know.

use std::collections::{BTreeMap, BTreeSet};

use crate::DrawError;
use crate::geometry::{Side, Size, size};
use crate::sketch::{Anchor, Sketch, Tip};

/// A line counts once for each nested box that it runs in.
pub(crate) const MAX_LINES: usize = 20_000;

#[derive(Debug)]
pub(crate) struct Topology {
    /// By line: the innermost area that holds all of it.
    pub homes: Vec<usize>,
    /// By line and tip: whether it reaches the figure at its anchor from the inside.
    pub is_inward: Vec<[bool; 2]>,
    /// By line: the figures that it may run in, sorted.
    pub open: Vec<Vec<usize>>,
    /// By line: those that end on it.
    pub riders: Vec<Vec<usize>>,
    /// By figure: how much of its border the tips at it need.
    pub frontage: Vec<f64>,
    /// By figure: how many lines meet it; a trunk counts once.
    pub degrees: Vec<usize>,
    /// By port: how far the tips at it reach above and below.
    pub port_reach: Vec<f64>,
    /// By bundle, for those at figures.
    pub trunks: BTreeMap<usize, Trunk>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Trunk {
    pub branches: usize,
    /// What each needs for the lines that end on it.
    pub room: Size,
}

impl Topology {
    pub fn new(sketch: &Sketch) -> Result<Self, DrawError> {
        let mut topology = Self {
            homes: Vec::new(),
            is_inward: Vec::new(),
            open: Vec::new(),
            riders: vec![Vec::new(); sketch.lines.len()],
            frontage: vec![0.0; sketch.figures.len()],
            degrees: vec![0; sketch.figures.len()],
            port_reach: vec![0.0; sketch.ports.len()],
            trunks: BTreeMap::new(),
        };
        let mut count = 0;
        for index in 0..sketch.lines.len() {
            topology.add_line(sketch, index);
            count += 1 + topology.open[index].len();
            if count > MAX_LINES {
                return Err(DrawError::TooManyLines { limit: MAX_LINES });
            }
        }
        topology.measure_tips(sketch);
        topology.measure_trunks(sketch);
        Ok(topology)
    }

    /// The trunk at a tip, if several lines share it.
    pub fn shared_trunk(&self, tip: &Tip) -> Option<Trunk> {
        self.trunks.get(&tip.bundle?).copied().filter(|trunk| trunk.branches > 1)
    }

    fn add_line(&mut self, sketch: &Sketch, index: usize) {
        let (line, anchors) = (&sketch.lines[index], sketch.lines[index].anchors());
        let areas = anchors
            .map(|anchor| if let Anchor::Line(other) = anchor { self.homes[other] } else { sketch.area_of(anchor) });
        let figures = anchors.map(|anchor| sketch.figure_at(anchor));
        // A line between two places on one border runs inside if that is where it belongs.
        let approach = |tip: usize| if figures[0] == figures[1] { line.area } else { areas[1 - tip] };
        let inner = [0, 1].map(|tip| sketch.area_holding(figures[tip]?, approach(tip)));
        let [from, to] = [0, 1].map(|tip| inner[tip].unwrap_or(areas[tip]));
        self.homes.push(sketch.common_area(from, to));
        self.is_inward.push(inner.map(|area| area.is_some()));

        let mut open: Vec<usize> = [from, to, line.area].into_iter().flat_map(|area| sketch.owners(area)).collect();
        for anchor in anchors {
            if let Anchor::Line(other) = anchor {
                open.extend(&self.open[other]);
                if self.riders[other].last() != Some(&index) {
                    self.riders[other].push(index);
                }
            }
        }
        open.sort_unstable();
        open.dedup();
        self.open.push(open);
    }

    fn measure_trunks(&mut self, sketch: &Sketch) {
        for (line, riders) in sketch.lines.iter().zip(&self.riders) {
            let trunks = line.tips.iter().filter(|tip| matches!(tip.anchor, Anchor::Figure(_)));
            for bundle in trunks.filter_map(|tip| tip.bundle) {
                let trunk = self.trunks.entry(bundle).or_default();
                trunk.branches += 1;
                for label in riders.iter().map(|&rider| sketch.lines[rider].label.size()) {
                    trunk.room = trunk.room.max(size(label.width + 12.0, label.height + 12.0));
                }
            }
        }
    }

    fn measure_tips(&mut self, sketch: &Sketch) {
        let mut seen = BTreeSet::new();
        for tip in sketch.lines.iter().flat_map(|line| &line.tips) {
            let [above, below] = tip.reach(Side::Right.outward());
            match tip.anchor {
                Anchor::Figure(figure) if tip.bundle.is_none_or(|bundle| seen.insert(bundle)) => {
                    self.frontage[figure] += above + below + 4.0;
                    self.degrees[figure] += 1;
                }
                Anchor::Port(port) => {
                    self.port_reach[port] = self.port_reach[port].max(above.max(below) + tip.pitch.y * tip.lane.abs());
                }
                _ => {}
            }
        }
    }
}
