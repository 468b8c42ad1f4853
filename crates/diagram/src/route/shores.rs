//! Where a line may meet its anchor, and what each place costs.

use omnigraph_style::Outline;

use super::field::{Field, LEAST_RUN, Thing};
use super::is_slanted;
use crate::geometry::{Point, Rect, Side};
use crate::outline::SLANT;
use crate::sketch::{Anchor, Figure, Pull};

/// From the corner of a box to the nearest line.
const CORNER_ROOM: f64 = 8.0;
/// From the end or the bend of a line to the nearest line that ends on it.
const BEND_ROOM: f64 = 10.0;
/// The cost of a pixel from the middle of a side. It is above 1, or lines would cut across to the corners.
const CENTRING: f64 = 1.1;
/// The same for a trunk, whose first line would else draw it aside to save its own bends.
const TRUNK_CENTRING: f64 = 8.0;
/// The further cost of the very end of a long shore.
const AT_CORNER: f64 = 50.0;
/// The cost of a link that does not start where the one before it stops.
const BROKEN_CHAIN: f64 = 250.0;
/// The cost of ending on a trunk, where nobody could tell which of its lines is meant.
const ON_TRUNK: f64 = 500.0;

/// A stretch of a border or of a line, and the way that leads off it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shore {
    /// It has no breadth, and may have no length.
    pub stretch: Rect,
    pub out: Side,
    pub cost: f64,
    /// The place that looks best.
    pub best: Point,
    /// The further cost of each pixel from there.
    pub slope: f64,
}

impl Shore {
    pub fn at(point: Point, out: Side) -> Self {
        Self::along(Rect::around([point]), out, 0.0)
    }

    fn along(stretch: Rect, out: Side, slope: f64) -> Self {
        Self { stretch, out, cost: 0.0, best: stretch.centre().rounded(), slope }
    }

    pub fn price(&self, at: Point) -> f64 {
        let half = (self.stretch.width + self.stretch.height) / 2.0;
        let outward = if half > 16.0 { (at - self.stretch.centre()).steps() / half } else { 0.0 };
        self.cost + self.slope * (at - self.best).steps() + AT_CORNER * (outward * outward) * (outward * outward)
    }
}

impl Field<'_> {
    pub(super) fn shores(&self, line: usize, number: usize) -> Vec<Shore> {
        let (tip, is_inward) = (&self.sketch.lines[line].tips[number], self.topology.is_inward[line][number]);
        let bounds = self.bounds(tip.anchor);
        let trunk =
            tip.bundle.and_then(|bundle| self.trunk(line, bundle)).filter(|&[end, next]| !is_slanted(next - end));
        let lane = tip.pitch * tip.lane;
        let fan_side =
            self.fan_side(line).filter(|_| number == 0 && self.sketch.lines[line].tips[1].anchor != tip.anchor);
        match (tip.anchor, trunk) {
            (Anchor::Port(port), _) if self.sketch.ports[port].is_row => {
                [Side::Left, Side::Right].map(|side| Shore::at(bounds.edge(side).centre() + lane, side)).into()
            }
            (Anchor::Port(port), _) => {
                let side = self.layout.port_side(self.sketch, port);
                vec![Shore::at(bounds.centre() + lane, if is_inward { side.opposite() } else { side })]
            }
            (Anchor::Figure(figure), _) if is_inward => {
                let inside = bounds.padded([
                    bounds.y - self.layout.area_tops[self.sketch.figures[figure].areas[0]],
                    0.0,
                    0.0,
                    0.0,
                ]);
                let shore = |side: Side| Shore::along(shortened(inside.edge(side), 12.0), side.opposite(), 0.02);
                [Side::Left, Side::Right, Side::Bottom].map(shore).into()
            }
            (Anchor::Line(host), Some([end, next])) => {
                let apart =
                    self.line_shores(host).into_iter().map(|shore| Shore { cost: shore.cost + BROKEN_CHAIN, ..shore });
                let shores = [Shore::at(end, Side::of(end - next))].into_iter().chain(apart);
                shores.collect()
            }
            _ if let Some(side) = fan_side => vec![Shore::at(bounds.edge(side).centre(), side)],
            (_, Some([end, next])) => vec![Shore::at(end, Side::of(next - end))],
            // Lines at odd places on so short a side would leave no room for more.
            (Anchor::Figure(figure), None) if self.sketch.figures[figure].is_mark() && bounds.width < 100.0 => {
                let shores =
                    Side::ALL.map(|side| self.side_shore(line, number, &self.sketch.figures[figure], bounds, side));
                let places = |shore: Shore| {
                    let (most, along) =
                        ((shore.stretch.width + shore.stretch.height) as i32 / 20, shore.out.outward().turned());
                    let at = move |step: i32| shore.stretch.centre() + along * f64::from(10 * step);
                    (-most..=most).map(move |step| Shore {
                        cost: shore.cost + 200.0 * f64::from(step.abs()),
                        ..Shore::at(at(step), shore.out)
                    })
                };
                shores.into_iter().flat_map(places).collect()
            }
            (Anchor::Figure(figure), None) => {
                Side::ALL.map(|side| self.side_shore(line, number, &self.sketch.figures[figure], bounds, side)).into()
            }
            (Anchor::Line(host), None) => self.line_shores(host),
        }
    }

    /// What it costs to leave the anchor by these two points; `None` if that is not possible.
    pub(super) fn shore_price(&self, line: usize, tip: usize, [end, next]: [Point; 2]) -> Option<f64> {
        let is_here = |shore: &&Shore| shore.out == Side::of(next - end) && shore.stretch.clamp(end) == end;
        self.shores(line, tip).iter().find(is_here).map(|shore| shore.price(end))
    }

    /// The side that the line's style would have it leave its tail by, if its head does lie that way.
    pub(super) fn demanded_side(&self, line: usize) -> Option<Side> {
        let Pull::Towards(side) = self.sketch.lines[line].pull else { return None };
        let [tail, head] = self.sketch.lines[line].anchors().map(|anchor| self.bounds(anchor));
        (tail.clearance(side, head) >= LEAST_RUN).then_some(side)
    }

    fn side_shore(&self, line: usize, number: usize, figure: &Figure, bounds: Rect, side: Side) -> Shore {
        let (tip, edge) = (&self.sketch.lines[line].tips[number], bounds.edge(side));
        let length = edge.width + edge.height;
        let (margin, slope) = match figure.outline {
            _ if figure.is_mark() => (if length >= 28.0 { 4.0 } else { length }, 14.0),
            Outline::Bar => (5.0, CENTRING),
            Outline::Circle | Outline::Ellipse | Outline::Diamond => ((length / 6.0).round(), 3.0),
            Outline::Hexagon | Outline::Parallelogram | Outline::Note if !side.is_sideways() => (SLANT + 4.0, CENTRING),
            Outline::Pill if !side.is_sideways() => (figure.corner_radius(bounds).round(), CENTRING),
            _ if self.topology.shared_trunk(tip).is_some() => (CORNER_ROOM, TRUNK_CENTRING),
            _ => (
                CORNER_ROOM.max(tip.qualifier_size().along(side.outward().turned()) / 2.0),
                if length < 260.0 || tip.bundle.is_some() { CENTRING } else { 0.4 },
            ),
        };
        let demanded = self.demanded_side(line).map(|side| if number == 0 { side } else { side.opposite() });
        let cost = match demanded {
            _ if figure.outline == Outline::Bar && length < 12.0 => 500.0,
            Some(demanded) if demanded == side => 0.0,
            Some(_) if tip.bundle.is_some() => 500.0,
            Some(demanded) if demanded == side.opposite() => 160.0,
            Some(_) if figure.is_mark() => 0.0,
            Some(_) if self.sketch.lines[line].tips[1 - number].bundle.is_some() => 150.0,
            Some(_) => 50.0,
            None => 0.0,
        };
        let shore = Shore::along(shortened(edge, margin), side, slope);
        Shore { cost, best: shore.stretch.clamp(shore.best + tip.pitch * tip.lane), ..shore }
    }

    fn line_shores(&self, host: usize) -> Vec<Shore> {
        let (route, tips) = (&self.layout.lines[host].route, &self.sketch.lines[host].tips);
        let mut shores = Vec::new();
        for (index, &[from, to]) in route.array_windows().enumerate() {
            let (way, length) = (from.towards(to), (to - from).length());
            if is_slanted(way) {
                shores.extend(Side::ALL.map(|side| Shore::at(((from + to) * 0.5).rounded(), side)));
                continue;
            }
            let taken = |tip: usize, is_there: bool| {
                if is_there { tips[tip].qualifier_size().along(way) + tips[tip].head_size().width } else { 0.0 }
            };
            let [start, end] =
                [taken(0, index == 0), taken(1, index + 2 == route.len())].map(|room| room.min(length / 2.0).floor());
            let free = Rect::around([from + way * start, to - way * end]);
            let (free, surcharge) = self.unshared(host, free).map_or((free, ON_TRUNK), |own| (own, 0.0));
            let cost = surcharge + if free.width + free.height < 2.0 * BEND_ROOM { 150.0 } else { 400.0 / length };
            let shore = |out| Shore {
                cost,
                ..Shore::along(shortened(free, BEND_ROOM), Side::of(out), if length < 200.0 { CENTRING } else { 0.3 })
            };
            shores.extend([way.turned(), way.turned() * -1.0].map(shore));
        }
        shores
    }

    /// The part of a stretch of a line that none of its kin runs on or branches from.
    fn unshared(&self, line: usize, stretch: Rect) -> Option<Rect> {
        let is_kin = |thing| matches!(thing, Thing::Segment(other) if other != line && self.are_kin(line, other));
        let kin = self.within(stretch).filter(|item| is_kin(item.thing));
        let shared = Vec::from_iter(kin.flat_map(|item| item.rect.corners()).map(|corner| stretch.clamp(corner)));
        if shared.is_empty() {
            return Some(stretch);
        }
        let ([first, last], [from, to]) = (stretch.corners(), Rect::around(shared).corners());
        let rest = if (from - first).steps() > (last - to).steps() { [first, from] } else { [to, last] };
        (rest[0] != rest[1]).then(|| Rect::around(rest))
    }
}

/// A stretch without so much at each end, or only its middle.
fn shortened(stretch: Rect, margin: f64) -> Rect {
    let cut = |length: f64| -margin.min(length / 2.0);
    Rect::around(stretch.grown(cut(stretch.width), cut(stretch.height)).corners().map(Point::rounded))
}
