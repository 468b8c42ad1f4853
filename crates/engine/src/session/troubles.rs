//! The problems of a model, by what they lie in on the picture.

use omnigraph_graph::{Item, Labels};
use omnigraph_lang::Holder;

use super::report::describe;
use super::{Aspect, Session};
use crate::Severity;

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
        grave.filter_map(trouble).collect()
    }
}
