//! Violations, each at its place in the text.

use alloc::{format, string::String, vec::Vec};

use hashbrown::{HashMap, HashSet};
use omnigraph_graph::{ElementId, Graph, Item, Violation, ViolationKind, describe, validate};
use omnigraph_rewrite::ir::Rule;
use omnigraph_rewrite::shapes::{Shapes, Verdict};
use omnigraph_rewrite::{Matches, find_matches};

use crate::diagnostic::Diagnostic;
use crate::document::Soundness;
use crate::report::Report;
use crate::source::Span;
use crate::{Document, Severity};

/// A `forbid` is searched until it has this many matches.
const MOST_MATCHES: usize = 1001;
/// Finding the line of an element reads the text before it, so only the first few matches say where theirs are.
const MOST_EXPLAINED: usize = 20;

impl Document {
    /// The constraints that the graph breaks, `forbid`s and shapes included. While the text has errors, only those
    /// are listed that the errors cannot have caused.
    pub fn violations(&self) -> Vec<Diagnostic> {
        self.violations_within(None)
    }

    /// Like [`violations`](Self::violations), with a smaller work budget for each `forbid` and each shaped graph.
    #[doc(hidden)]
    pub fn violations_within(&self, budget: Option<u64>) -> Vec<Diagnostic> {
        if self.soundness == Soundness::Nothing {
            return Vec::new();
        }
        let mut checker = Checker { document: self, spans: None, misshapen: 0, report: Report::default() };
        for violation in validate(&self.whole).into_iter().filter(|violation| self.is_certain(violation)) {
            let span = checker.span(violation.item);
            checker.report.add(Severity::Violation, span, violation.message);
        }
        for (rule, (message, span)) in
            self.program.forbidden.iter().zip(&self.callees.forbidden).filter(|_| self.soundness >= Soundness::Graph)
        {
            checker.forbid(self.graph(), rule, message, *span, budget);
        }
        let (graph, shapes) = (self.graph(), &self.program.shapes);
        if shapes.are_demanded() && self.soundness >= Soundness::Graph {
            graph.elements().for_each(|element| checker.shaped(graph, shapes, element, budget));
        }
        checker.report.finish(&self.loaded.sources)
    }

    /// Errors leave ends and elements out, so too few of them proves nothing.
    fn is_certain(&self, violation: &Violation) -> bool {
        let is_intact = |element| !self.origins.damaged.contains(&element);
        self.soundness >= Soundness::Graph
            || match (violation.item, violation.kind) {
                (Item::Element(element), ViolationKind::Level | ViolationKind::Nesting) => is_intact(element),
                (Item::Element(element), _) => self.whole.kind(element).has_ends() && is_intact(element),
                (Item::End(end), _) => {
                    let target = self.whole.target(end);
                    let involved = [Some(end.into()), Some(target.into()), self.whole.owner(target).map(Item::from)];
                    !involved.iter().flatten().any(|item| self.origins.stand_ins.contains(item))
                }
                _ => true,
            }
    }
}

struct Checker<'a> {
    document: &'a Document,
    spans: Option<HashMap<Item, Span>>,
    misshapen: usize,
    report: Report,
}

impl Checker<'_> {
    fn forbid(&mut self, graph: &Graph, rule: &Rule, message: &str, declaration: Span, budget: Option<u64>) {
        let mut seen = HashSet::new();
        let ending = find_matches(graph, rule, budget, |found| {
            let elements = found.iter().filter(|(_, item)| matches!(item, Item::Element(_)));
            let mut key: Vec<Item> = elements.clone().map(|bound| bound.1).collect();
            key.sort_unstable();
            // A symmetric pattern matches the same elements in several ways.
            if seen.insert(key.clone()) {
                // What is written last is what completed the pattern.
                let span = key.into_iter().map(|item| self.span(item)).max().unwrap_or(declaration);
                let named = elements.filter_map(|&(slot, item)| Some((rule.variables[slot].name.as_ref()?, item)));
                let bindings: Vec<String> = named
                    .take(if seen.len() <= MOST_EXPLAINED { 4 } else { 0 })
                    .map(|(name, item)| format!(", with `{name}` at {}", self.place(item)))
                    .collect();
                self.report.add(Severity::Violation, span, message).hint(format!(
                    "`{}` forbids this{}",
                    rule.name,
                    bindings.concat()
                ));
            }
            seen.len() < MOST_MATCHES
        });
        let why = match ending {
            Matches::Complete | Matches::Stopped => return,
            Matches::OutOfBudget => "the search used up its work budget".into(),
            Matches::Failed(fault) => format!("{fault}"),
        };
        self.report.add(Severity::Violation, declaration, format!("`{}` could not be checked: {why}", rule.name));
    }

    fn shaped(&mut self, graph: &Graph, shapes: &Shapes, element: ElementId, budget: Option<u64>) {
        for demand in shapes.demanded_of(graph, element) {
            let shape = shapes.name(demand.shape);
            let (message, hint) = match shapes.check(graph, &demand, budget) {
                Verdict::Derived(()) => continue,
                Verdict::Stuck(stuck) => {
                    self.misshapen += 1;
                    let place = (self.misshapen <= MOST_EXPLAINED).then(|| self.place(stuck.element.into()));
                    let why = shapes.explain(graph, &stuck, &place.map(|it| format!(" ({it})")).unwrap_or_default());
                    (format!("does not have the shape `{shape}`"), why)
                }
                Verdict::OutOfBudget => (
                    format!("could not be checked for the shape `{shape}`: the search used up its work budget"),
                    "it may have that shape or not; a less ambiguous grammar needs less work".into(),
                ),
            };
            let several = demand.graph.filter(|_| graph.graphs(element).len() > 1);
            let which = several.map(|nested| {
                graph.graph_name(nested).map_or("a graph of ".into(), |it| format!("the graph `{it}` of "))
            });
            let (span, subject) = (self.span(element.into()), which.unwrap_or_default() + &describe(graph, element));
            self.report.add(Severity::Violation, span, format!("{subject} {message}")).hint(hint);
        }
    }

    fn place(&mut self, item: Item) -> String {
        let span = self.span(item);
        let file = &self.document.loaded.sources.files[span.file as usize];
        format!("{}:{}", file.name(), 1 + file.text()[..span.start as usize].matches('\n').count())
    }

    /// An item without text of its own, such as a port of a type, stands where its owner does.
    fn span(&mut self, item: Item) -> Span {
        let Document { origins, whole, .. } = self.document;
        let spans = self.spans.get_or_insert_with(|| origins.items.iter().map(|&(span, item)| (item, span)).collect());
        let outward = |&item: &Item| match item {
            Item::End(end) => Some(whole.omniedge_of(end).into()),
            Item::Element(element) => whole.owner(element).map(Item::from),
            Item::Graph(_) => None,
        };
        core::iter::successors(Some(item), outward).find_map(|item| spans.get(&item).copied()).unwrap_or_default()
    }
}
