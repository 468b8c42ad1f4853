//! How a shaped element's contents derive from its shape.

use std::ops::Range;

use omnigraph_graph::{ElementId, Graph, Labels};
use omnigraph_rewrite::shapes::{Demanded, Shapes, Step, Verdict};

use crate::Model;
use crate::session::report::sentence;
use crate::session::sight::title;
use crate::session::{CHECK_WORK, Crumb, counted};

/// Of more steps, the first are listed.
const MOST_STEPS: usize = 300;
/// Of more elements in one step, the first are named.
const MOST_NAMED: usize = 6;

/// The derivation of one graph of an element from one shape, as a tree.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Derivation {
    /// Which shape, and which graph if there are several.
    pub title: String,
    /// In pre-order.
    pub steps: Vec<DerivationStep>,
    /// The ids of all that it derives, step by step.
    pub ids: Vec<String>,
    /// Why there are no steps, or not all. Code stands between backticks.
    pub note: Option<String>,
    /// Where it got stuck, if it did.
    pub stuck_at: Option<Crumb>,
}

/// One use of an alternative.
#[derive(Clone, Debug, PartialEq)]
pub struct DerivationStep {
    /// How many steps lie above it.
    pub depth: usize,
    /// The shape at its points.
    pub shape: String,
    /// Which alternative it takes, and the elements that this spells out.
    pub yields: String,
    /// Where among the derivation's ids lies what it and the steps below it derive.
    pub derived: Range<usize>,
}

pub(super) fn derivations(model: &Model, labels: &Labels, element: ElementId) -> Vec<Derivation> {
    let (graph, shapes) = (model.graph(), &model.document.program().shapes);
    let derivation = |demand: Demanded| {
        let which = demand.graph.and_then(|nested| graph.graph_name(nested)).map(|name| format!(" of {name}"));
        let blank = Derivation {
            title: format!("Derivation{} from {}", which.unwrap_or_default(), shapes.name(demand.shape)),
            ..Derivation::default()
        };
        match shapes.derive(graph, &demand, Some(CHECK_WORK)) {
            Verdict::Derived(steps) => tree(graph, shapes, labels, &steps, blank),
            Verdict::Stuck(stuck) => Derivation {
                note: Some(sentence(&shapes.explain(graph, &stuck, ""))),
                stuck_at: Some(Crumb { id: labels.id(stuck.element).into(), label: title(graph, stuck.element) }),
                ..blank
            },
            Verdict::OutOfBudget => Derivation { note: Some("The search takes too long to do here.".into()), ..blank },
        }
    };
    shapes.demanded_of(graph, element).map(derivation).collect()
}

fn tree(graph: &Graph, shapes: &Shapes, labels: &Labels, steps: &[Step], mut tree: Derivation) -> Derivation {
    let names = |elements: &[ElementId]| {
        let named = elements.iter().take(MOST_NAMED).map(|&element| title(graph, element));
        named.chain((elements.len() > MOST_NAMED).then(|| "…".into())).collect::<Vec<_>>().join(", ")
    };
    for step in steps {
        let points = if step.points.is_empty() { String::new() } else { format!("({})", names(&step.points)) };
        let elements = if step.elements.is_empty() { String::new() } else { format!(": {}", names(&step.elements)) };
        tree.steps.push(DerivationStep {
            depth: step.parent.map_or(0, |parent| tree.steps[parent].depth + 1),
            shape: format!("{}{points}", shapes.name(step.shape)),
            yields: format!("#{}{elements}", step.alternative + 1),
            derived: tree.ids.len()..tree.ids.len() + step.elements.len(),
        });
        tree.ids.extend(step.elements.iter().map(|&element| labels.id(element).into_owned()));
    }
    for (index, parent) in steps.iter().enumerate().rev().filter_map(|(index, step)| Some((index, step.parent?))) {
        tree.steps[parent].derived.end = tree.steps[parent].derived.end.max(tree.steps[index].derived.end);
    }
    let unlisted = steps.len().saturating_sub(MOST_STEPS) as u64;
    tree.steps.truncate(MOST_STEPS);
    Derivation {
        note: (unlisted > 0).then(|| format!("And {}.", counted(unlisted, "more step", "more steps"))),
        ..tree
    }
}
