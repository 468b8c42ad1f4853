//! All that has its place so far, to be found by where it is.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_style::Outline;
use rstar::{AABB, RTree, RTreeObject};

use super::labels::head_bounds;
use super::{PlacedLine, from_tip, is_slanted, qualifier_bounds};
use crate::geometry::{Point, Rect, Side, point, size};
use crate::layout::Layout;
use crate::outline::PADDING;
use crate::sketch::{Anchor, LineKind, Pull, Sketch};
use crate::topology::Topology;

/// A slanted line is indexed in pieces of about this length.
const PIECE: f64 = 8.0;
/// A line can run from a side to a figure that lies so far beyond it.
pub(super) const LEAST_RUN: f64 = 20.0;

pub(super) struct Field<'a> {
    pub sketch: &'a Sketch,
    pub topology: &'a Topology,
    pub layout: &'a mut Layout,
    items: RTree<Item>,
    /// By bundle: the lines that have been laid to it, each with its tip there.
    bundles: BTreeMap<usize, BTreeSet<(usize, usize)>>,
    /// By bundle: the side that a fan of straight lines spreads from.
    fan_sides: BTreeMap<usize, Side>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Item {
    pub rect: Rect,
    pub thing: Thing,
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

impl RTreeObject for Item {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        envelope(self.rect)
    }
}

impl<'a> Field<'a> {
    pub fn new(sketch: &'a Sketch, topology: &'a Topology, layout: &'a mut Layout) -> Self {
        let mut items = Vec::new();
        let mut add = |rect, thing| items.push(Item { rect, thing });
        for (index, (figure, placed)) in sketch.figures.iter().zip(&layout.figures).enumerate() {
            let (bounds, text) = (placed.bounds, figure.text_size());
            add(bounds, Thing::Figure(index));
            if text.height > 0.0 && !figure.areas.is_empty() {
                let room = Rect::new(bounds.origin(), text);
                add(
                    if figure.outline == Outline::Folder { room } else { room.grown(-PADDING.width / 2.0, -3.0) },
                    Thing::Words,
                );
            }
            for &area in &figure.areas {
                let (top, title) = (layout.area_tops[area], sketch.areas[area].title.size());
                add(Rect::new(point(bounds.x, top), size(bounds.width, 0.0)), Thing::Rule);
                if !title.is_empty() {
                    add(Rect::new(point(bounds.x + PADDING.width, top + 4.0), title), Thing::Words);
                }
            }
        }
        for (index, port) in sketch.ports.iter().enumerate() {
            if !port.is_row {
                add(layout.ports[index], Thing::Port(index));
            }
            if !sketch.figures[port.figure].areas.is_empty() && !port.label.is_empty() {
                add(layout.port_label(sketch, index), Thing::Words);
            }
        }
        let fan_sides = fan_sides(sketch, layout);
        Self { sketch, topology, layout, items: RTree::bulk_load(items), bundles: BTreeMap::new(), fan_sides }
    }

    /// All that overlaps or touches the rectangle.
    pub fn within(&self, rect: Rect) -> impl Iterator<Item = &Item> {
        self.items.locate_in_envelope_intersecting(envelope(rect))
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
        others.collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub fn lay(&mut self, line: usize, placed: PlacedLine) {
        self.items_of(line, &placed).into_iter().for_each(|item| self.items.insert(item));
        for (tip, bundle) in self.bundles_of(line) {
            self.bundles.entry(bundle).or_default().insert((line, tip));
        }
        self.layout.lines[line] = placed;
    }

    pub fn lift(&mut self, line: usize) -> PlacedLine {
        let placed = std::mem::take(&mut self.layout.lines[line]);
        for item in self.items_of(line, &placed) {
            self.items.remove(&item);
        }
        for (tip, bundle) in self.bundles_of(line) {
            self.bundles.entry(bundle).or_default().remove(&(line, tip));
        }
        placed
    }

    pub fn set_outside(&mut self, figure: usize, room: Option<Rect>) {
        let item = |rect| Item { rect, thing: Thing::Outside(figure) };
        if let Some(former) = std::mem::replace(&mut self.layout.figures[figure].outside, room) {
            self.items.remove(&item(former));
        }
        room.into_iter().for_each(|room| self.items.insert(item(room)));
    }

    fn bundles_of(&self, line: usize) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        self.sketch.lines[line].tips.iter().enumerate().filter_map(|(number, tip)| Some((number, tip.bundle?)))
    }

    fn items_of(&self, line: usize, placed: &PlacedLine) -> Vec<Item> {
        let mut items = Vec::from_iter(placed.labels().map(|rect| Item { rect, thing: Thing::Label(line) }));
        for &[from, to] in placed.route.array_windows() {
            match is_slanted(to - from) {
                true => items.extend(pieces(from, to).map(|rect| Item { rect, thing: Thing::Slant(line) })),
                false => items.push(Item { rect: Rect::around([from, to]), thing: Thing::Segment(line) }),
            }
        }
        for (number, tip) in self.sketch.lines[line].tips.iter().enumerate() {
            let Some([end, next]) = from_tip(&placed.route, number) else { continue };
            let way = end.towards(next);
            items.extend(qualifier_bounds(tip, end, way).map(|rect| Item { rect, thing: Thing::Label(line) }));
            items.extend(head_bounds(tip, end, way).map(|rect| Item { rect, thing: Thing::Head(line) }));
        }
        items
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

fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([rect.x, rect.y], [rect.right(), rect.bottom()])
}
