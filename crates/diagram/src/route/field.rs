//! All that has its place so far, to be found by where it is.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_style::Outline;

use super::labels::head_bounds;
use super::{PlacedLine, from_tip, is_slanted, qualifier_bounds};
use crate::digest::Digest;
use crate::geometry::{Point, Rect, Side, point, size};
use crate::index::{Index, Within};
use crate::layout::{Former, Layout};
use crate::outline::PADDING;
use crate::sketch::{Anchor, LineKind, Pull, Sketch};
use crate::sorting::distinct;
use crate::topology::Topology;

/// A slanted line is indexed in pieces of about this length.
const PIECE: f64 = 8.0;
/// A line can run from a side to a figure that lies so far beyond it.
pub(super) const LEAST_RUN: f64 = 20.0;

pub(super) struct Field<'a> {
    pub sketch: &'a Sketch,
    pub topology: &'a Topology,
    pub layout: &'a mut Layout,
    items: Index<Thing>,
    /// By bundle: the lines that have been laid to it, each with its tip there.
    bundles: BTreeMap<usize, BTreeSet<(usize, usize)>>,
    /// By bundle: the side that a fan of straight lines spreads from.
    fan_sides: BTreeMap<usize, Side>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Thing {
    Figure(usize),
    Port(usize),
    /// Text within a figure that lines may run in.
    Words,
    /// The words beside a figure.
    Outside(usize),
    /// A rule across a figure that lines may run in.
    Rule,
    Segment(usize),
    /// A piece of a line that is neither horizontal nor vertical.
    Slant(usize),
    Label(usize),
    Head(usize),
}

/// What an item means to one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hindrance {
    /// A figure to stay out of.
    Solid,
    /// Something small to stay off.
    Text,
    /// A figure whose border may be crossed.
    Border,
    Rule,
    Line(usize),
    /// A line that it may run on.
    Kin,
    Slant,
}

impl<'a> Field<'a> {
    /// With the figures, and without lines. It also tells where something has come to lie that was not there in the
    /// `former` picture.
    pub fn new(
        sketch: &'a Sketch,
        topology: &'a Topology,
        layout: &'a mut Layout,
        former: &[Option<Former>],
    ) -> (Self, Vec<Rect>) {
        let boxes = Vec::from_iter(layout.figures.iter().map(|figure| figure.bounds));
        let (mut items, mut news) = (Index::like(&boxes, boxes.len() + 4 * sketch.lines.len()), Vec::new());
        for (index, &bounds) in boxes.iter().enumerate() {
            let details = details(sketch, layout, index);
            items.insert(bounds, Thing::Figure(index));
            details.iter().for_each(|&(rect, thing)| items.insert(rect, thing));
            let inside = details.iter().fold(Digest::default(), |digest, it| digest.rect(it.0, bounds.origin())).0;
            layout.figures[index].inside = inside;
            let former = former.get(index).copied().flatten();
            if former != Some(Former { bounds, inside: Some(inside) }) {
                news.extend(details.iter().map(|it| it.0));
                // The lines within a container do not mind if it grows.
                let was_container = former.and_then(|former| former.inside).is_some_and(|it| it != Digest::default().0);
                match was_container && !sketch.figures[index].areas.is_empty() {
                    true => news.extend(Side::ALL.map(|side| bounds.edge(side))),
                    false => news.push(bounds),
                }
            }
        }
        let fan_sides = fan_sides(sketch, layout);
        (Self { sketch, topology, layout, items, bundles: BTreeMap::new(), fan_sides }, news)
    }

    /// All that overlaps or touches the rectangle.
    pub fn within(&self, rect: Rect) -> Within<'_, Thing> {
        self.items.within(rect)
    }

    pub fn hindrance(&self, line: usize, thing: Thing) -> Option<Hindrance> {
        match thing {
            Thing::Segment(own) | Thing::Slant(own) | Thing::Label(own) | Thing::Head(own) if own == line => None,
            Thing::Figure(figure) if self.topology.open[line].binary_search(&figure).is_ok() => Some(Hindrance::Border),
            Thing::Figure(_) => Some(Hindrance::Solid),
            Thing::Head(other) if self.are_kin(line, other) || self.topology.riders[line].contains(&other) => None,
            Thing::Port(_) | Thing::Words | Thing::Outside(_) | Thing::Label(_) | Thing::Head(_) => {
                Some(Hindrance::Text)
            }
            Thing::Rule => Some(Hindrance::Rule),
            Thing::Segment(other) if self.are_kin(line, other) => Some(Hindrance::Kin),
            Thing::Segment(other) => Some(Hindrance::Line(other)),
            Thing::Slant(_) => Some(Hindrance::Slant),
        }
    }

    pub fn are_kin(&self, a: usize, b: usize) -> bool {
        let others = &self.sketch.lines[b].tips;
        self.sketch.lines[a]
            .tips
            .iter()
            .any(|tip| tip.bundle.is_some() && others.iter().any(|other| other.bundle == tip.bundle))
    }

    /// Where another line of this bundle meets their anchor, and its next point.
    pub fn trunk(&self, line: usize, bundle: usize) -> Option<[Point; 2]> {
        let &(other, tip) = self.bundles.get(&bundle)?.iter().find(|laid| laid.0 != line)?;
        from_tip(&self.layout.lines[other].route, tip)
    }

    /// The side in whose middle the line must start, if it is of a fan of straight lines.
    pub fn fan_side(&self, line: usize) -> Option<Side> {
        self.fan_sides.get(&self.sketch.lines[line].tips[0].bundle?).copied()
    }

    pub fn bounds(&self, anchor: Anchor) -> Rect {
        match anchor {
            Anchor::Figure(figure) => self.layout.figures[figure].bounds,
            Anchor::Port(port) => self.layout.ports[port],
            Anchor::Line(line) => Rect::around(self.layout.lines[line].route.iter().copied()),
        }
    }

    /// The other lines that come near either of its tips.
    pub fn lines_near_tips(&self, line: usize) -> Vec<usize> {
        let ends = [0, 1].into_iter().filter_map(|tip| from_tip(&self.layout.lines[line].route, tip));
        let near = ends.flat_map(|[end, _]| self.within(Rect::around([end]).grown(44.0, 44.0)));
        let others = near.filter_map(|item| match item.thing {
            Thing::Segment(other) | Thing::Label(other) if other != line => Some(other),
            _ => None,
        });
        distinct(others)
    }

    pub fn lay(&mut self, line: usize, placed: PlacedLine) {
        visit_items(self.sketch, line, &placed, &mut |rect, thing| self.items.insert(rect, thing));
        for (tip, bundle) in self.bundles_of(line) {
            self.bundles.entry(bundle).or_default().insert((line, tip));
        }
        self.layout.lines[line] = placed;
    }

    pub fn lift(&mut self, line: usize) -> PlacedLine {
        let placed = std::mem::take(&mut self.layout.lines[line]);
        visit_items(self.sketch, line, &placed, &mut |rect, thing| self.items.remove(rect, thing));
        for (tip, bundle) in self.bundles_of(line) {
            self.bundles.entry(bundle).or_default().remove(&(line, tip));
        }
        placed
    }

    pub fn set_outside(&mut self, figure: usize, room: Option<Rect>) {
        if let Some(former) = std::mem::replace(&mut self.layout.figures[figure].outside, room) {
            self.items.remove(former, Thing::Outside(figure));
        }
        room.into_iter().for_each(|room| self.items.insert(room, Thing::Outside(figure)));
    }

    fn bundles_of(&self, line: usize) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        self.sketch.lines[line].tips.iter().enumerate().filter_map(|(number, tip)| Some((number, tip.bundle?)))
    }
}

/// What lies in a figure and on its border, for lines to mind.
fn details(sketch: &Sketch, layout: &Layout, index: usize) -> Vec<(Rect, Thing)> {
    let (figure, bounds, mut details) = (&sketch.figures[index], layout.figures[index].bounds, Vec::new());
    if let Some(text) = (!figure.areas.is_empty()).then(|| figure.text_size()).filter(|text| text.height > 0.0) {
        let room = Rect::new(bounds.origin(), text);
        let room = if figure.outline == Outline::Folder { room } else { room.grown(-PADDING.width / 2.0, -3.0) };
        details.push((room, Thing::Words));
    }
    for &area in &figure.areas {
        let (top, title) = (layout.area_tops[area], sketch.areas[area].title.size());
        details.push((Rect::new(point(bounds.x, top), size(bounds.width, 0.0)), Thing::Rule));
        if !title.is_empty() {
            details.push((Rect::new(point(bounds.x + PADDING.width, top + 4.0), title), Thing::Words));
        }
    }
    for &port in &figure.ports {
        if !sketch.ports[port].is_row {
            details.push((layout.ports[port], Thing::Port(port)));
        }
        if !figure.areas.is_empty() && !sketch.ports[port].label.is_empty() {
            details.push((layout.port_label(sketch, port), Thing::Words));
        }
    }
    details
}

fn visit_items(sketch: &Sketch, line: usize, placed: &PlacedLine, visit: &mut dyn FnMut(Rect, Thing)) {
    placed.labels().for_each(|rect| visit(rect, Thing::Label(line)));
    for &[from, to] in placed.route.array_windows() {
        match is_slanted(to - from) {
            true => pieces(from, to).for_each(|rect| visit(rect, Thing::Slant(line))),
            false => visit(Rect::around([from, to]), Thing::Segment(line)),
        }
    }
    for (number, tip) in sketch.lines[line].tips.iter().enumerate() {
        let Some([end, next]) = from_tip(&placed.route, number) else { continue };
        let way = end.towards(next);
        qualifier_bounds(tip, end, way).into_iter().for_each(|rect| visit(rect, Thing::Label(line)));
        head_bounds(tip, end, way).into_iter().for_each(|rect| visit(rect, Thing::Head(line)));
    }
}

/// Each fan spreads from the side that most of its heads lie beyond.
fn fan_sides(sketch: &Sketch, layout: &Layout) -> BTreeMap<usize, Side> {
    let mut votes: BTreeMap<usize, [usize; 4]> = BTreeMap::new();
    for line in sketch.lines.iter().filter(|line| line.kind == LineKind::Ray && line.is_straight) {
        if let ([Anchor::Figure(tail), Anchor::Figure(head)], Some(bundle)) = (line.anchors(), line.tips[0].bundle) {
            let [tail, head] = [tail, head].map(|figure| layout.figures[figure].bounds);
            for side in Side::ALL.into_iter().filter(|&side| tail.clearance(side, head) >= LEAST_RUN) {
                votes.entry(bundle).or_default()[side as usize] += if line.pull == Pull::Towards(side) { 5 } else { 2 };
            }
        }
    }
    let winner = |votes: [usize; 4]| Side::ALL.into_iter().max_by_key(|&side| votes[side as usize]);
    votes.into_iter().filter_map(|(bundle, votes)| Some((bundle, winner(votes)?))).collect()
}

/// Rectangles that cover a segment closely, however it slants.
pub(super) fn pieces(from: Point, to: Point) -> impl Iterator<Item = Rect> {
    let count = if is_slanted(to - from) { ((to - from).length() / PIECE).ceil().clamp(1.0, 200.0) } else { 1.0 };
    let at = move |index: u32| from + (to - from) * (f64::from(index) / count);
    (0..count as u32).map(move |index| Rect::around([at(index), at(index + 1)]))
}
