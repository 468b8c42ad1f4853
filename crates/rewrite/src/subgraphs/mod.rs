//! Graph variables: splitting a frame among them, the context of a shaped rule, and moving and copying what they hold.

mod context;
mod cutout;
mod splitter;

use alloc::{boxed::Box, vec, vec::Vec};

use omnigraph_graph::{ElementId, GraphId};

use crate::eval::Bindings;
use crate::ir::{Frame, Slot};
use crate::matcher::{Context, Meter};
use crate::shapes::parse::Paused;
use context::ContextCheck;
pub(crate) use cutout::Subgraph;
use splitter::Splitter;

/// A step of a search that comes once the pattern's elements are bound, and may take long.
#[derive(Debug)]
pub(crate) enum Task {
    /// Each graph that the match of a shaped rule may lie in, for this slot.
    Home(Slot),
    /// Each way to give the rest of a frame to its variables. The slots are all the elements that the pattern names.
    Split(Frame, Vec<Slot>),
    /// The match can be one nonterminal in the derivation of each shaped element around it.
    InContext,
}

/// A task under way.
#[derive(Debug)]
pub(crate) enum Ongoing {
    Home(Slot, vec::IntoIter<GraphId>),
    Split(Box<Splitter>),
    InContext(Box<ContextCheck>),
}

impl Task {
    /// `None` if it is plain at once that it fails.
    pub fn begin(&self, cx: Context, bindings: &Bindings, work: &mut u64) -> Option<Ongoing> {
        match self {
            Self::Split(frame, named) => {
                Splitter::of_frame(cx, bindings, frame, named, work).map(|it| Ongoing::Split(it.into()))
            }
            Self::Home(slot) => Some(Ongoing::Home(*slot, context::possible_homes(cx, bindings, work).into_iter())),
            Self::InContext => ContextCheck::new(cx, bindings, work).map(|check| Ongoing::InContext(Box::new(check))),
        }
    }
}

impl Ongoing {
    /// Whether it succeeds once more.
    pub fn next(&mut self, cx: Context, bindings: &mut Bindings, meter: &mut Meter) -> Result<bool, Paused> {
        match self {
            Self::Home(slot, homes) => Ok(homes.next().map(|home| bindings.ids[*slot] = home.raw()).is_some()),
            Self::Split(splitter) => splitter.next(&cx.rule.shapes.grammar, bindings, meter),
            Self::InContext(check) => check.next(&cx.rule.shapes.grammar, meter),
        }
    }
}

/// Whether a match that was found before the graph changed still has its shapes, and touches the rest only at points.
pub(crate) fn still_holds(cx: Context, bindings: &mut Bindings, meter: &mut Meter) -> Result<bool, Paused> {
    for frame in &cx.rule.blocks[0].pattern.frames {
        for variable in &frame.variables {
            let (roots, home) = (bindings.subgraphs[variable.slot].roots.clone(), splitter::home(cx, bindings, frame));
            let is_at_home = |&root: &ElementId| Some(cx.graph.graph_of(root)) == home;
            let splitter =
                Splitter::among(cx, bindings, &roots, core::slice::from_ref(variable), None, &mut meter.spent);
            if !roots.iter().all(is_at_home) || !{ splitter }.next(&cx.rule.shapes.grammar, bindings, meter)? {
                return Ok(false);
            }
        }
    }
    if cx.rule.shapely.is_none() {
        return Ok(true);
    }
    ContextCheck::new(cx, bindings, &mut meter.spent)
        .map_or(Ok(false), |mut it| it.next(&cx.rule.shapes.grammar, meter))
}
