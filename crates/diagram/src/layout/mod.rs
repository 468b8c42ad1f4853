//! Decides where everything in a sketch goes: first the boxes, then the lines.

mod body;
mod cells;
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
mod stress;
mod touch_up;

use omnigraph_style::Method;

use crate::DrawError;
use crate::geometry::{Point, Rect, Side, Size, point};
use crate::route::{self, Draft, PlacedLine};
use crate::sketch::{PORT_SIZE, Pull, Sketch};
use crate::topology::Topology;
pub(crate) use nest::Wish;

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

/// The geometry of a sketch. Each list runs parallel to the sketch's own.
#[derive(Debug, Default)]
pub(crate) struct Layout {
    /// Around all of it, with a margin.
    pub bounds: Rect,
    /// The top of each area.
    pub area_tops: Vec<f64>,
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
    /// Its size, if that is more than it would have by itself.
    pub least: Option<Size>,
}

/// What is known of the picture before it is laid out.
#[derive(Debug, Default)]
pub(crate) struct Wishes {
    pub method: Option<Method>,
    /// The way that pieces without any directed line are layered.
    pub flow: Option<Side>,
    /// By figure.
    pub figures: Vec<Option<Wish>>,
    /// By figure: where it was in the picture that `drafts` come from.
    pub former: Vec<Option<Rect>>,
    /// By line: routes that it may keep.
    pub drafts: Vec<Vec<Draft>>,
}

/// One way to place the boxes that have no position.
#[derive(Clone, Copy, Debug)]
struct Strategy {
    /// For the pieces that are no plain hierarchy.
    prefers_layers: bool,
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
    let attempt = |strategy, polish| attempt(sketch, &topology, wishes, strategy, polish);
    let mut strategy = Strategy { prefers_layers: false, seed: 0, spread: 1.0 };
    let mut best = attempt(strategy, QUICK_POLISH)?;
    if !wishes.is_blank() {
        return Ok(best.layout);
    }
    if sketch.lines.len() <= MOST_LINES_TO_COMPARE {
        let seeds = (1..(60 / sketch.lines.len().max(12) as u64)).map(|seed| Strategy { seed, ..strategy });
        let others: Vec<Strategy> =
            seeds.chain([Strategy { prefers_layers: true, ..strategy }]).filter(|_| best.had_choice).collect();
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
                && (best.had_choice || !is_other)
                && let Ok(other) = attempt(
                    Strategy { spread, prefers_layers: strategy.prefers_layers != is_other, ..strategy },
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
    let (price, is_polished) = route::route(sketch, topology, &mut layout, drafts, polish)?;
    let figures = layout.figures.iter().flat_map(|figure| figure.outside.into_iter().chain([figure.bounds]));
    let all = figures.chain(layout.ports.iter().copied()).chain(layout.lines.iter().flat_map(PlacedLine::rects));
    let [low, high] = Rect::union(all).grown(MARGIN, MARGIN).corners();
    layout.bounds = Rect::around([point(low.x.floor(), low.y.floor()), point(high.x.ceil(), high.y.ceil())]);
    // Both lines count a crossing.
    let score = price.cost + CROSSING / 2.0 * price.crossings as f64 + awkwardness(sketch, &layout);
    Ok(Attempt { score, faults: (price.is_through_box, price.covered, price.faults), layout, had_choice, is_polished })
}

/// What the price of the lines leaves out: how far the picture must shrink to fit a page, how restless it looks, and
/// lines that run backwards.
fn awkwardness(sketch: &Sketch, layout: &Layout) -> f64 {
    const BACKWARDS: f64 = 60.0;
    let page = (layout.bounds.width / 1.4).max(layout.bounds.height);
    let directed = sketch.lines.iter().zip(&layout.lines).filter(|(line, _)| line.pull == Pull::Onward);
    let steps = directed.filter_map(|(_, placed)| Some(*placed.route.last()? - *placed.route.first()?));
    let backwards = steps.filter(|&step| matches!(Side::of(step), Side::Top | Side::Left)).count();
    let bends: usize = layout.lines.iter().map(|line| line.route.len().saturating_sub(2)).sum();
    BEND * bends as f64 + page * (sketch.figures.len() as f64).sqrt() * 0.6 + BACKWARDS * backwards as f64
}

impl Wishes {
    /// Whether no figure has a wish.
    pub fn is_blank(&self) -> bool {
        self.figures.iter().all(Option::is_none)
    }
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
