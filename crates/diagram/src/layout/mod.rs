//! Decides where everything in a sketch goes: first the boxes, then the lines.

mod across;
mod body;
mod cells;
pub(crate) mod chains;
mod clusters;
mod districts;
mod effort;
mod flat;
mod fresh;
mod grid;
mod landing;
mod layered;
mod loose;
mod margins;
mod nest;
mod orient;
mod pack;
mod random;
mod settle;
mod sockets;
mod standing;
mod stress;
mod touch_up;
mod wishes;

use omnigraph_style::Method;

use crate::DrawError;
use crate::geometry::{Point, Rect, Side, Size, point};
use crate::route::{self, PlacedLine};
use crate::sketch::{Anchor, Line, PORT_SIZE, Pull, Sketch};
use crate::topology::Topology;
use across::Across;
pub(crate) use wishes::{Former, Wish, Wishes};

/// Around the whole diagram.
const MARGIN: f64 = 24.0;
/// Up to this many lines, several layouts are made and the best is kept.
const MOST_LINES_TO_COMPARE: usize = 160;
/// Up to this many, a trial placement tells the contents of each box which way their lines leave it.
const MOST_LINES_TO_TRY: usize = 600;
/// In steps of search: for each layout that is made, and for the best of them.
const QUICK_POLISH: u64 = 120_000;
const FULL_POLISH: u64 = 400_000;
/// In choosing among layouts, a crossing is as bad as so many more pixels of line.
const CROSSING: f64 = 500.0;
/// And a bend.
const BEND: f64 = 70.0;
/// Containers that are placed one by one are tighter and more even within, which no price shows.
const ACROSS_HANDICAP: f64 = 1.25;

/// The geometry of a sketch. Each list runs parallel to the sketch's own.
#[derive(Debug, Default)]
pub(crate) struct Layout {
    /// Around all of it, with a margin.
    pub bounds: Rect,
    /// The top of each area.
    pub area_tops: Vec<f64>,
    /// How far below its owner's spot the origin of each area is.
    pub area_origins: Vec<f64>,
    pub figures: Vec<PlacedFigure>,
    /// The square of each port, or the whole of a row.
    pub ports: Vec<Rect>,
    pub lines: Vec<PlacedLine>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PlacedFigure {
    pub bounds: Rect,
    /// The room of the words beside it.
    pub outside: Option<Rect>,
    /// Its position within its area, as a `layout` block would say it.
    pub spot: Point,
    /// From there to its top left corner.
    pub shift: Point,
    /// How far it reaches from its spot, if that is more than it would by itself.
    pub least: Option<Size>,
    /// A digest of the words, rules and ports in it that lines must mind.
    pub inside: u64,
}

/// One way to place the boxes that have no position.
#[derive(Clone, Copy, Debug)]
struct Strategy {
    /// For the pieces that are no plain hierarchy.
    prefers_layers: bool,
    /// Which choice of [`Across`] places the contents of all containers together.
    across: Option<usize>,
    /// Another gives other arrangements on the grid.
    seed: u64,
    /// A factor on all gaps.
    spread: f64,
}

struct Attempt {
    layout: Layout,
    /// Whether a line runs through a box; how much text is overlapped; how many overlaps there are in all.
    faults: (bool, usize, usize),
    score: f64,
    /// Whether the other method would have placed anything differently.
    had_choice: bool,
    is_polished: bool,
}

pub(crate) fn lay_out(sketch: &Sketch, wishes: &Wishes) -> Result<Layout, DrawError> {
    let topology = Topology::new(sketch)?;
    let is_compared = wishes.is_blank() && sketch.lines.len() <= MOST_LINES_TO_COMPARE;
    let is_free = is_compared && wishes.method.is_none_or(|method| method == Method::Auto);
    let across = is_free.then(|| Across::new(sketch, &topology)).flatten();
    let attempt = |strategy: Strategy, polish| {
        let pins =
            across.as_ref().zip(strategy.across).map(|(it, choice)| it.pins(&it.choices[choice], strategy.spread));
        let pinned = pins.map(|figures| Wishes { figures, ..Wishes::default() });
        attempt(sketch, &topology, pinned.as_ref().unwrap_or(wishes), strategy, polish)
    };
    let mut strategy = Strategy { prefers_layers: false, across: None, seed: 0, spread: 1.0 };
    // Positions without an earlier picture get one attempt, and all their lines are new.
    let is_opened = !wishes.is_blank() && wishes.drafts.iter().all(Vec::is_empty);
    let mut best = attempt(strategy, if is_opened { FULL_POLISH } else { QUICK_POLISH })?;
    if !wishes.is_blank() {
        return Ok(best.layout);
    }
    if is_compared {
        let seeds = (1..(60 / sketch.lines.len().max(12) as u64)).map(|seed| Strategy { seed, ..strategy });
        let mut others: Vec<Strategy> =
            seeds.chain([Strategy { prefers_layers: true, ..strategy }]).filter(|_| best.had_choice).collect();
        let choices = 0..across.as_ref().map_or(0, |across| across.choices.len());
        others.extend(choices.map(|choice| Strategy { across: Some(choice), ..strategy }));
        for other in others {
            if let Some(better) = attempt(other, QUICK_POLISH).ok().filter(|other| other.score < best.score) {
                (best, strategy) = (better, other);
            }
        }
        if !best.is_polished {
            best = attempt(strategy, FULL_POLISH)?;
        }
        // Layers keep room for every label, so where more room on the grid does not help, they may.
        let roomier = [
            (1.4, false),
            (1.0, true),
            (1.4, true),
            (2.0, false),
            (2.0, true),
            (3.0, false),
            (5.0, false),
            (5.0, true),
        ];
        for (tries, (spread, is_other)) in roomier.into_iter().enumerate() {
            // Lines that only touch each other are not worth a picture five times as wide.
            if best.faults > (false, 0, if tries < 3 { 0 } else { usize::MAX })
                && (best.had_choice || strategy.across.is_some() || !is_other)
                && let Ok(other) = attempt(
                    Strategy {
                        spread,
                        prefers_layers: strategy.prefers_layers != is_other,
                        across: strategy.across.filter(|_| !is_other),
                        ..strategy
                    },
                    FULL_POLISH,
                )
                && other.faults < best.faults
            {
                best = other;
            }
        }
    }
    best.layout.move_to_origin(sketch);
    Ok(best.layout)
}

fn attempt(
    sketch: &Sketch,
    topology: &Topology,
    wishes: &Wishes,
    strategy: Strategy,
    polish: u64,
) -> Result<Attempt, DrawError> {
    let mut surroundings = margins::own(sketch, topology);
    if wishes.is_blank() && sketch.lines.len() <= MOST_LINES_TO_TRY && margins::has_exits(sketch, topology) {
        let trial = nest::place(sketch, topology, wishes, &surroundings, strategy)?;
        margins::add_exits(&mut surroundings, sketch, topology, &trial.layout);
    }
    let nest::Placement { mut layout, drafts, had_choice } =
        nest::place(sketch, topology, wishes, &surroundings, strategy)?;
    let ordered = chains::in_order(sketch, &layout);
    let ordered_topology = ordered.as_ref().map(Topology::new).transpose()?;
    let (sketch, topology) = (ordered.as_ref().unwrap_or(sketch), ordered_topology.as_ref().unwrap_or(topology));
    let (price, is_polished) = route::route(sketch, topology, &mut layout, drafts, &wishes.former, polish)?;
    let figures = layout.figures.iter().flat_map(|figure| figure.outside.into_iter().chain([figure.bounds]));
    let all = figures.chain(layout.ports.iter().copied()).chain(layout.lines.iter().flat_map(PlacedLine::rects));
    let [low, high] = Rect::union(all).grown(MARGIN, MARGIN).corners();
    layout.bounds = Rect::around([point(low.x.floor(), low.y.floor()), point(high.x.ceil(), high.y.ceil())]);
    // Both lines count a crossing.
    let score = price.cost + CROSSING / 2.0 * price.crossings as f64 + awkwardness(sketch, &layout);
    let score = if strategy.across.is_some() { score * ACROSS_HANDICAP } else { score };
    Ok(Attempt { score, faults: (price.is_through_box, price.covered, price.faults), layout, had_choice, is_polished })
}

/// What the price of the lines leaves out: how far the picture must shrink to fit a page, how restless it looks,
/// lines that run backwards, and siblings in different rows.
fn awkwardness(sketch: &Sketch, layout: &Layout) -> f64 {
    const BACKWARDS: f64 = 60.0;
    const STAGGERED: f64 = 2500.0;
    let page = (layout.bounds.width / 1.4).max(layout.bounds.height);
    let directed = sketch.lines.iter().zip(&layout.lines).filter(|(line, _)| line.pull == Pull::Onward);
    let steps = directed.filter_map(|(_, placed)| Some(*placed.route.last()? - *placed.route.first()?));
    let backwards = steps.filter(|&step| matches!(Side::of(step), Side::Top | Side::Left)).count();
    let bends: usize = layout.lines.iter().map(|line| line.route.len().saturating_sub(2)).sum();
    BEND * bends as f64
        + page * (sketch.figures.len() as f64).sqrt() * 0.6
        + BACKWARDS * backwards as f64
        + STAGGERED * staggered_siblings(sketch, layout) as f64
}

/// How many lines join two branches of a trunk whose boxes do not stand side by side.
fn staggered_siblings(sketch: &Sketch, layout: &Layout) -> usize {
    let is_staggered = |rung: &Line| {
        let [Anchor::Line(a), Anchor::Line(b)] = rung.anchors() else { return None };
        let [a, b] = [a, b].map(|host| &sketch.lines[host]);
        let Pull::Towards(side) = a.pull else { return None };
        let [first, second] = [a, b].map(|line| Some(layout.figures[sketch.figure_at(line.tips[0].anchor)?].bounds));
        let is_apart = first?.clearance(side, second?).max(second?.clearance(side, first?)) > 0.0;
        Some(is_apart && a.tips[1].bundle? == b.tips[1].bundle?)
    };
    sketch.lines.iter().filter(|line| is_staggered(line) == Some(true)).count()
}

impl Layout {
    fn move_to_origin(&mut self, sketch: &Sketch) {
        let shift = self.bounds.origin() * -1.0;
        self.bounds = self.bounds.moved(shift);
        self.area_tops.iter_mut().for_each(|top| *top += shift.y);
        self.ports.iter_mut().for_each(|port| *port = port.moved(shift));
        self.lines.iter_mut().for_each(|line| line.shift(shift));
        for (placed, figure) in self.figures.iter_mut().zip(&sketch.figures) {
            (placed.bounds, placed.outside) =
                (placed.bounds.moved(shift), placed.outside.map(|room| room.moved(shift)));
            placed.spot = if figure.area == 0 { placed.spot + shift } else { placed.spot };
        }
    }

    /// By line: the point half-way between its anchors, whatever its route.
    fn line_middles(&self, sketch: &Sketch) -> Vec<Point> {
        let mut middles = Vec::new();
        for line in &sketch.lines {
            let [tail, head] = line.anchors().map(|anchor| self.middle(anchor, &middles));
            middles.push((tail + head) * 0.5);
        }
        middles
    }

    fn middle(&self, anchor: Anchor, line_middles: &[Point]) -> Point {
        match anchor {
            Anchor::Figure(figure) => self.figures[figure].bounds.centre(),
            Anchor::Port(port) => self.ports[port].centre(),
            Anchor::Line(host) => line_middles[host],
        }
    }

    /// The side of its figure that a port's square is on.
    pub fn port_side(&self, sketch: &Sketch, port: usize) -> Side {
        let middle = self.figures[sketch.ports[port].figure].bounds.centre();
        if self.ports[port].centre().x < middle.x { Side::Left } else { Side::Right }
    }

    /// The room of a port's name, which stands inside its figure.
    pub fn port_label(&self, sketch: &Sketch, index: usize) -> Rect {
        let (port, bounds) = (&sketch.ports[index], self.ports[index]);
        let label = port.label.size();
        if port.is_row {
            return Rect::new(
                point(bounds.x + crate::outline::PADDING.width, bounds.centre().y - label.height / 2.0),
                label,
            );
        }
        // In a container, a line may run inwards from the port.
        let lift = if sketch.figures[port.figure].areas.is_empty() { 0.0 } else { label.height / 2.0 + 4.0 };
        let inward = self.port_side(sketch, index).opposite().outward();
        Rect::centred(bounds.centre() + inward * (PORT_SIZE / 2.0 + 4.0 + label.width / 2.0) - point(0.0, lift), label)
    }
}
