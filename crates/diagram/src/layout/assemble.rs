//! Puts the areas into their boxes, and joins the wires into lines.

use std::collections::BTreeMap;

use super::boxes::Interiors;
use super::patch::{Key, Patch};
use super::plan::{BlockKind, Plan};
use super::{Layout, PlacedFigure, PlacedLine};
use crate::geometry::{Point, Rect, point, size, without_idle_points};

/// Around the whole diagram.
const MARGIN: f64 = 24.0;

struct Geometry(BTreeMap<Key, Vec<Point>>);

/// `patches` has one patch for each area.
pub(super) fn assemble(plan: &Plan, interiors: &Interiors, patches: Vec<Patch>) -> Layout {
    let sketch = plan.sketch;
    let mut geometry = Geometry(BTreeMap::new());
    let mut origins = vec![point(MARGIN, MARGIN); sketch.areas.len()];
    let mut area_tops = vec![0.0; sketch.areas.len()];
    for (area, mut patch) in patches.into_iter().enumerate() {
        let origin = origins[area];
        patch.map(|p| p + origin);
        geometry.0.extend(patch.items);
        for &figure in plan.blocks_in[area].iter().filter(|&&block| block < sketch.figures.len()) {
            let bounds = geometry.rect(Key::Figure(figure)).unwrap_or_default();
            for band in interiors.bands(sketch, &sketch.figures[figure]) {
                let left = ((bounds.width - interiors.sizes[band.area].width) / 2.0).floor();
                origins[band.area] = bounds.origin() + point(left, band.content_top);
                area_tops[band.area] = bounds.y + band.top;
            }
        }
    }

    let figure = |index| PlacedFigure {
        bounds: geometry.rect(Key::Figure(index)).unwrap_or_default(),
        label: geometry.rect(Key::FigureLabel(index)),
    };
    let line = |index| PlacedLine {
        route: without_idle_points(geometry.route(plan, index)),
        label: geometry.rect(Key::LineLabel(index)),
        tip_labels: [0, 1].map(|tip| [0, 1].map(|label| geometry.rect(Key::TipLabel(index, tip, label)))),
    };
    let canvas = interiors.sizes[0];
    Layout {
        size: size((canvas.width + 2.0 * MARGIN).ceil(), (canvas.height + 2.0 * MARGIN).ceil()),
        area_tops,
        figures: (0..sketch.figures.len()).map(figure).collect(),
        ports: plan.port_pins.iter().map(|&pin| geometry.points(Key::Lead(pin)).next().unwrap_or_default()).collect(),
        lines: (0..sketch.lines.len()).map(line).collect(),
    }
}

impl Geometry {
    fn points(&self, key: Key) -> impl Iterator<Item = Point> {
        self.0.get(&key).into_iter().flatten().copied()
    }

    fn rect(&self, key: Key) -> Option<Rect> {
        self.0.contains_key(&key).then(|| Rect::around(self.points(key)))
    }

    /// A wire that ends at a gate runs on to the border.
    fn border(&self, plan: &Plan, pin: usize) -> Option<Point> {
        let BlockKind::Gate(outside) = plan.block_of(pin).kind else { return None };
        self.points(Key::Lead(outside)).next()
    }

    fn route(&self, plan: &Plan, line: usize) -> Vec<Point> {
        let mut route: Vec<Point> = self.points(Key::Line(line)).collect();
        for &wire in &plan.runs[line] {
            let [from, to] = plan.wires[wire].pins.map(|pin| self.border(plan, pin));
            route.extend(from.into_iter().chain(self.points(Key::Wire(wire))).chain(to));
        }
        route
    }
}
