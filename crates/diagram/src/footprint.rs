//! Where each element is in a finished picture, for an editor to point at.
#![allow(missing_docs)]

use omnigraph_graph::ElementId;

use crate::sketch::{Anchor, FigureKind, LineKind};
use crate::table::Table;
use crate::{Diagram, Placed, Rect};

#[derive(Clone, Debug)]
pub struct Footprint {
    pub trace: Trace,
    pub bounds: Rect,
    /// Where the room of each of its graphs starts, if each has one.
    pub tops: Vec<f64>,
    pub routes: Vec<Vec<[f64; 2]>>,
    /// Where its lines meet their targets.
    pub tips: Vec<(ElementId, [f64; 2])>,
}

/// What an element is drawn as. An omniedge with a figure has lines besides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Trace {
    Figure,
    /// The border of the element that is seen from within.
    Frame,
    Port,
    Line,
}

impl Diagram {
    /// The elements that are shown.
    #[doc(hidden)]
    pub fn footprints(&self) -> Vec<(ElementId, Footprint)> {
        let Placed { sketch, layout, .. } = &*self.placed;
        let bare = |&(element, bounds): &(ElementId, Rect)| {
            (element, Footprint { trace: Trace::Line, bounds, tops: Vec::new(), routes: Vec::new(), tips: Vec::new() })
        };
        let mut all: Table<Footprint> = self.painted().1.rows().iter().map(bare).collect();
        for (figure, placed) in sketch.figures.iter().zip(&layout.figures) {
            if let Some(footprint) = figure.element.and_then(|element| all.get_mut(element)) {
                footprint.trace = if figure.kind == FigureKind::Frame { Trace::Frame } else { Trace::Figure };
                footprint.bounds = placed.bounds;
                footprint.tops = figure.areas.iter().map(|&area| layout.area_tops[area]).collect();
            }
        }
        for port in &sketch.ports {
            all.get_mut(port.element).into_iter().for_each(|footprint| footprint.trace = Trace::Port);
        }
        for (line, placed) in sketch.lines.iter().zip(&layout.lines) {
            let footprint = all.get_mut(line.element).filter(|_| !matches!(line.kind, LineKind::Proxy(_)));
            let (Some(footprint), [first, .., last]) = (footprint, &placed.route[..]) else { continue };
            footprint.routes.push(placed.route.iter().map(|point| [point.x, point.y]).collect());
            for (anchor, at) in line.anchors().into_iter().zip([first, last]) {
                let is_hub =
                    matches!((line.kind, anchor), (LineKind::Spoke(hub), Anchor::Figure(figure)) if hub == figure);
                footprint
                    .tips
                    .extend(sketch.element_at(anchor).filter(|_| !is_hub).map(|target| (target, [at.x, at.y])));
            }
        }
        all.into_rows()
    }
}
