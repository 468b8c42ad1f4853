//! Draws what the reader has chosen to see.

use std::collections::BTreeSet;

use omnigraph_diagram::{Adjustment, Diagram, Easel};
use omnigraph_graph::{ElementId, Graph, Kind, Labels, View};
use omnigraph_style::Stylist;

use super::excerpt::excerpt;
use super::gestures::is_container;
use super::matching::preview;
use super::shelf::Shelf;
use super::{Aspect, Chart, FEW_GROUPS, Gesture, Order, Outline, Placing, Preview, Sight, Viewpoint};
use crate::{Error, File, Model};

/// Keeps the last model and its placement, so that a drag parses nothing and a change of level places nothing.
#[derive(Debug, Default)]
pub struct Painter {
    model: Option<(Vec<(String, String)>, Model)>,
    /// With what was asked for, but without the choices that need no new placement.
    placed: Option<((Sight, Viewpoint), Diagram)>,
    /// What the last picture has replaced.
    litter: (Option<Model>, Option<Diagram>),
}

/// A finished picture.
#[derive(Debug)]
pub struct Painting {
    /// At the level that was asked for.
    pub diagram: Diagram,
    /// After a gesture: what to write into the text.
    pub placing: Option<Placing>,
    /// What lies where. A draft has none, nor has a large picture in the midst of a gesture.
    pub chart: Chart,
    /// If it shows what a rewrite would do.
    pub preview: Option<Preview>,
    /// Whether it shows only a sample, since all that was asked for cannot be drawn.
    pub is_excerpt: bool,
}

impl Painter {
    /// `None` if there is nothing to draw, or if it is a draft that must be checked first.
    pub fn paint(&mut self, order: &Order) -> Option<Result<Painting, Error>> {
        let model = self.load(order)?;
        let (foreseen, preview) = order.preview.as_ref().and_then(|inquiry| preview(&model, inquiry)).unzip();
        let (model, sight) = (&Model { changed: foreseen, ..model }, &order.sight);
        let (diagram, is_excerpt) = match self.place(model, order) {
            Ok(placed) => placed,
            Err(error) => return Some(Err(error)),
        };
        let is_empty =
            if sight.aspect.shows_graph() { model.graph().is_empty() } else { diagram.visible_bounds().is_none() };
        let level = if sight.aspect.shows_graph() { sight.level } else { 0 };
        let diagram = Some(diagram).filter(|_| !is_empty)?.at_level(level, !sight.drops_hidden_lines);
        let is_passing = order.is_draft || order.is_fleeting && model.graph().len() > FEW_GROUPS;
        let chart = if is_passing { Chart::default() } else { chart(model, sight, &diagram) };
        let placing = order.gesture.as_ref().map(|_| chart.placing.clone());
        Some(Ok(Painting { placing, diagram, chart, preview, is_excerpt }))
    }

    /// Frees what the last picture has replaced. That takes milliseconds, which are best spent after it has been sent.
    pub fn clear_up(&mut self) {
        self.litter = (None, None);
    }

    fn load(&mut self, order: &Order) -> Option<Model> {
        let known = self.model.as_ref().filter(|known| known.0 == order.files).map(|known| known.1.clone());
        let is_known = known.is_some();
        let model = known.unwrap_or_else(|| {
            Shelf::load(&Vec::from_iter(order.files.iter().map(|(name, text)| File::new(&**name, &**text)))).0
        });
        let keeps_sight = || {
            let mut sight = order.sight.clone();
            sight.fit_to(&model, &Outline::of(model.graph()));
            sight == order.sight
        };
        if order.is_draft && (model.has_errors() || !keeps_sight()) {
            return None;
        }
        if !is_known {
            let former = self.model.replace((order.files.clone(), model.clone()));
            self.litter = (former.map(|former| former.1), self.placed.take().map(|placed| placed.1));
        }
        Some(model)
    }

    /// Also tells whether it is an excerpt.
    fn place(&mut self, model: &Model, order: &Order) -> Result<(Diagram, bool), Error> {
        let (sight, is_plain) = (&order.sight, order.gesture.is_none() && order.preview.is_none());
        let key = (Sight { level: 0, drops_hidden_lines: false, ..sight.clone() }, order.viewpoint.clone());
        let kept = self.placed.take().filter(|placed| placed.0 == key && is_plain);
        let whole = kept.map_or_else(|| draw(model, order, sight.compact_level(), false), |placed| Ok(placed.1));
        self.placed = whole.as_ref().ok().filter(|_| is_plain).map(|diagram| (key, diagram.clone()));
        // Too big to place as a whole, but an overview of it may not be.
        let is_overview = sight.level > sight.compact_level();
        match whole.or_else(|error| if is_overview { draw(model, order, sight.level, false) } else { Err(error) }) {
            Err(Error::Draw(_)) if sight.aspect.shows_graph() => Ok((draw(model, order, sight.level, true)?, true)),
            drawn => Ok((drawn?, false)),
        }
    }
}

fn chart(model: &Model, sight: &Sight, diagram: &Diagram) -> Chart {
    let (graph, mut stylist) = (model.graph(), Stylist::new(&model.document.notation().sheet, model.graph()));
    match sight.aspect {
        Aspect::Model | Aspect::Incidence => {
            Chart::new(graph, diagram, sight.entered.clone(), |element| is_container(graph, &mut stylist, element))
        }
        Aspect::Schema => model
            .type_picture()
            .map(|picture| Chart::new(&picture.sheet.graph, diagram, None, |_| false))
            .unwrap_or_default(),
        Aspect::Rule(_) => Chart::default(),
    }
}

/// Lays out what the level shows; at level 0, that is all.
fn draw(model: &Model, order: &Order, level: u32, is_excerpt: bool) -> Result<Diagram, Error> {
    let (graph, easel) = (model.graph(), Easel::default().after(order.earlier.get()));
    match &order.sight.aspect {
        Aspect::Schema => {
            let picture = model.type_picture()?;
            return model
                .draw_types(&picture, adjustment(&picture.sheet.graph, order).iter().fold(easel, Easel::adjusted));
        }
        Aspect::Rule(name) => return model.rule_sheet(name)?.draw(easel),
        Aspect::Model | Aspect::Incidence => {}
    }
    let (mut lens, mut notation, mut view) =
        (order.sight.lens(graph), model.document.notation().clone(), View::new(graph));
    if is_excerpt {
        view = excerpt(graph, &lens, level);
    } else if level > 0 {
        notation.layout.spots.clear();
        lens.terse = graph.len() > super::sight::BIG_MODEL;
        let (emptied, rest) = overview(graph, level);
        lens.collapsed.extend(emptied.into_iter().filter(|&owner| Some(owner) != lens.entered));
        view = rest;
    }
    Ok(adjustment(graph, order).iter().fold(easel.styled(&notation).through(&lens), Easel::adjusted).draw(&view)?)
}

fn adjustment(graph: &Graph, order: &Order) -> Option<Adjustment> {
    let find = |ids: &BTreeSet<String>| {
        let labels = Labels::new(graph);
        graph.elements().filter(|&element| ids.contains(&*labels.id(element))).collect()
    };
    order.gesture.as_ref().map(|gesture| match gesture {
        Gesture::Move(ids, by) => Adjustment::Move { elements: find(ids), by: *by },
        Gesture::Tidy(ids) => Adjustment::Tidy(find(ids)),
    })
}

/// The elements whose contents the level hides altogether, and the graph without what else it hides. Those contents
/// stay, to be collapsed, so that the lines to them can be lifted.
fn overview(graph: &Graph, level: u32) -> (BTreeSet<ElementId>, View<'_>) {
    let shown = View::new(graph).at_level(level);
    let is_emptied = |&owner: &ElementId| {
        !graph.graphs(owner).is_empty() && shown.children(owner).all(|child| graph.kind(child) == Kind::Port)
    };
    let emptied: BTreeSet<ElementId> = shown.elements().filter(is_emptied).collect();
    let is_folded = |element| graph.owners(element).any(|owner| emptied.contains(&owner));
    let is_kept = |element| shown.contains(element) || is_folded(element);
    let is_lifted = |element| {
        let targets = || graph.ends(element).map(|end| graph.target(end));
        graph.arity(element) == 2 && targets().all(is_kept) && targets().any(is_folded)
    };
    let view = View::new(graph).without(|element| !is_kept(element) && !is_lifted(element));
    (emptied, view)
}
