//! The problems of a model, by what they lie in on the picture.

use omnigraph_graph::{Item, Labels};
use omnigraph_lang::Holder;
use omnigraph_rewrite::shapes::{Demanded, Verdict};

use super::report::{describe, sentence};
use super::{Aspect, CHECK_WORK, Session};
use crate::{Diagnostic, Model, Severity};

/// A problem of something in the picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trouble {
    /// Its id.
    pub id: String,
    /// Whether it is an error, and not a violation.
    pub is_error: bool,
    /// What is wrong. Code stands between backticks.
    pub message: String,
}

impl Session {
    /// The errors and violations of what the picture in sight is about, the gravest first.
    pub fn troubles(&self) -> Vec<Trouble> {
        let Some(model) = self.last_good().filter(|_| !self.is_outdated() && !self.problems.is_empty()) else {
            return Vec::new();
        };
        let (graph, labels) = (model.graph(), Labels::new(model.graph()));
        let id = |holder: &Holder| match (holder, &self.sight.aspect) {
            (Holder::Type(name) | Holder::Style(name), Aspect::Schema) => Some(name.clone()),
            (&Holder::Item(item), aspect) if !aspect.shows_graph() || !graph.is_alive(item) => None,
            (&Holder::Item(Item::Element(element)), _) => Some(labels.id(element).into()),
            (&Holder::Item(Item::End(end)), _) => Some(labels.id(graph.omniedge_of(end)).into()),
            _ => None,
        };
        let grave = self
            .problems
            .iter()
            .zip(&self.holders)
            .filter(|(problem, _)| matches!(problem.severity, Severity::Error | Severity::Violation));
        let trouble = |(problem, holder): (&crate::Diagnostic, &Option<Holder>)| {
            Some(Trouble {
                id: id(holder.as_ref()?)?,
                is_error: problem.severity == Severity::Error,
                message: describe(problem),
            })
        };
        let stuck = self.stuck.iter().filter(|_| self.sight.aspect.shows_graph()).cloned();
        grave.filter_map(trouble).chain(stuck).collect()
    }
}

/// A violation of a shape is its owner's. This marks the place inside where the derivation got stuck.
pub(super) fn stuck_derivations(model: &Model, problems: &[Diagnostic]) -> Vec<Trouble> {
    let (graph, shapes) = (model.graph(), &model.document.program().shapes);
    if !shapes.are_demanded() || problems.iter().all(|problem| problem.severity != Severity::Violation) {
        return Vec::new();
    }
    let labels = Labels::new(graph);
    let trouble = |demand: Demanded| match shapes.check(graph, &demand, Some(CHECK_WORK)) {
        Verdict::Stuck(stuck) if stuck.element != demand.owner => Some(Trouble {
            id: labels.id(stuck.element).into(),
            is_error: false,
            message: sentence(&shapes.explain(graph, &stuck, "")),
        }),
        _ => None,
    };
    graph.elements().flat_map(|element| shapes.demanded_of(graph, element)).filter_map(trouble).collect()
}
