//! Graph variables, and the promise of a shaped rule.

use alloc::{format, string::String, sync::Arc, vec::Vec};

use omnigraph_graph::Schema;
use omnigraph_rewrite::ir::{self, Action, Frame, Shapely, Site, Slot, Sort};
use omnigraph_rewrite::shapes::{Unshapely, check_rule};

use super::Lowering;
use super::pattern::Matched;
use super::rewrite::Draft;
use crate::lower::Cx;
use crate::lower::shapes::count_points;
use crate::source::Span;
use crate::symbols::Meaning;
use crate::syntax::{GraphVariable, Name, Reference, RuleBody, ShapeUse};

/// What is known of a graph variable.
pub(super) struct Usage {
    /// How many points it has.
    points: usize,
    is_moved: bool,
    is_placed: bool,
}

/// Which pattern of a rule is being lowered.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Role {
    #[default]
    Own,
    Extension,
    Negative,
}

impl Lowering<'_, '_> {
    pub(super) fn declare_graph_variable(&mut self, variable: &GraphVariable) {
        let name = self.sigiled(variable.name);
        if self.scope.peek(&name).is_some() {
            let hint = "a pattern cannot ask for two equal subgraphs; give each its own name";
            return self.cx.report.error(variable.name.0, format!("`{name}` stands twice in this pattern")).hint(hint);
        }
        let slot = self.scope.add(Some(name), Sort::Subgraph);
        self.cx.define(variable.name, Meaning::Variable(slot));
        self.declared.insert(variable.name.0, slot);
        self.usages.insert(slot, Usage { points: variable.points.len(), is_moved: false, is_placed: false });
    }

    pub(super) fn constrain_variable(
        &mut self,
        variable: &GraphVariable,
        span: Span,
        matched: &mut Matched,
        nesting: Option<usize>,
    ) {
        let point = |point: &Reference| {
            self.matched_reference(point, matched).and_then(|slot| self.require_element(slot, point.span))
        };
        let points: Vec<Option<Slot>> = variable.points.iter().map(point).collect();
        let shape = variable.shape.map(|shape| self.shapes.find(self.cx, shape, points.len()));
        let (name, is_shaped) = (self.sigiled(variable.name), self.shaped.is_some() && matched.role == Role::Own);
        let nestings = &matched.pattern.nestings;
        let is_apart = |own: &ir::Nesting, frame: &Frame| {
            let is_twin = |it: &ir::Nesting| (it.owner, &it.name) == (own.owner, &own.name) && it.graph != own.graph;
            nestings.iter().any(|other| Some(other.graph) == frame.graph && is_twin(other))
        };
        let problem: Option<(String, String)> = match nesting.map(|nesting| &nestings[nesting]) {
            _ if matched.role == Role::Extension => {
                Some((format!("`{name}` cannot be matched in `each`"), "match it in the rule's own pattern".into()))
            }
            None if !is_shaped => Some((
                format!("`{name}` needs an element to lie in"),
                format!("write `x: T {{ {name}; }}`; only a `shaped` rule may have a variable outside braces"),
            )),
            Some(own) if matched.pattern.frames.iter().any(|frame| is_apart(own, frame)) => Some((
                format!("`{name}` shares its graph with other variables"),
                "put them in one pair of braces".into(),
            )),
            _ if is_shaped && shape.is_none() => Some((
                format!("`{}` is shaped, so `{name}` needs a shape", self.name),
                format!("write `{name}: Shape`, with its points if it has any"),
            )),
            _ => None,
        };
        if let Some((message, hint)) = problem {
            return self.cx.report.error(span, message).hint(hint);
        }
        let (Some(&slot), Some(points)) = (self.declared.get(&variable.name.0), points.into_iter().collect()) else {
            return;
        };
        let (graph, frames) = (nesting.map(|nesting| nestings[nesting].graph), &mut matched.pattern.frames);
        let index = frames.iter().position(|frame| frame.graph == graph).unwrap_or(frames.len());
        frames.extend((index == frames.len()).then(|| Frame { graph, variables: Vec::new() }));
        frames[index].variables.push(ir::GraphVariable { slot, shape: shape.flatten(), points });
    }

    /// The first use in the rule's own rewrite moves the subgraph; every other copies it.
    pub(super) fn place_variable(&mut self, variable: &GraphVariable, span: Span, site: Site, draft: &mut Draft) {
        let point = |point: &Reference| {
            self.kept_reference(point, draft).and_then(|slot| self.require_element(slot, point.span))
        };
        let points: Vec<Option<Slot>> = variable.points.iter().map(point).collect();
        let (name, Some(slot)) = (self.sigiled(variable.name), self.graph_variable(variable.name)) else { return };
        let Some(usage) = self.usages.get_mut(&slot) else { return };
        if let Some(shape) = variable.shape {
            self.cx.report.error(shape.0, "a rewrite tests nothing").hint("demand the shape in `pattern { … }`");
        } else if points.len() != usage.points {
            let message = format!("`{name}` has {} in the pattern, not {}", count_points(usage.points), points.len());
            return self.cx.report.error(span, message).hint("give an element for each point to be glued to");
        }
        let is_copy = draft.block > 0 || core::mem::replace(&mut usage.is_moved, true);
        usage.is_placed = true;
        let points = points.into_iter().collect::<Option<_>>();
        draft.placings.extend(points.map(|points| Action::Place { variable: slot, site, points, is_copy }));
    }

    pub(super) fn graph_variable(&mut self, name: Name) -> Option<Slot> {
        let text = self.sigiled(name);
        let slot = self.scope.mention(&text).filter(|slot| self.usages.contains_key(slot));
        match slot {
            Some(slot) => self.cx.mention(name, Meaning::Variable(slot)),
            None => {
                let message = format!("the pattern of `{}` has no variable `{text}`", self.name);
                let known = self.scope.names().filter(|name| name.starts_with('$'));
                let fallback = "a rewrite can only move or copy what the pattern has matched".into();
                self.cx.report.unknown(name.0, message, &text, known, Some(fallback));
            }
        }
        slot
    }

    /// The variables that `replace` leaves out.
    pub(super) fn unmoved_variables(&self, matched: &Matched) -> Vec<Slot> {
        let slots = matched.pattern.frames.iter().flat_map(|frame| &frame.variables).map(|variable| variable.slot);
        slots.filter(|slot| !self.usages[slot].is_moved).collect()
    }

    pub(super) fn cutouts(&self, matched: &Matched) -> Vec<Action> {
        let variables = matched.pattern.frames.iter().flat_map(|frame| &frame.variables);
        let placed = variables.filter(|variable| self.usages[&variable.slot].is_placed);
        placed.map(|it| Action::CutOut { variable: it.slot, points: it.points.clone() }).collect()
    }

    /// New elements go beside the first that is no point, since a point may lie in another graph than the match.
    pub(super) fn shapely(&mut self, shaped: &ShapeUse, matched: &mut Matched) -> Option<Shapely> {
        let mut points = Vec::new();
        for point in &shaped.points {
            let slot = self.referent(point).and_then(|slot| self.require_element(slot, point.span));
            if point.port.is_some() || matched.pattern.ports.iter().any(|port| Some(port.port) == slot) {
                let hint = "match it on its own, as in `p: Port`";
                self.cx.report.error(point.span, "a point of a rule cannot be found through its owner").hint(hint);
            } else if slot.is_some() && points.contains(&slot) {
                self.cx.report.error(point.span, "the points of a rule must differ");
            }
            points.push(slot);
        }
        let shape = self.shapes.find(self.cx, shaped.name, points.len())?;
        let (points, pattern): (Vec<Slot>, _) = (points.into_iter().collect::<Option<_>>()?, &matched.pattern);
        let is_outermost = |slot: &Slot| {
            matches!(self.scope.variables[*slot].sort, Sort::Element(_))
                && !points.contains(slot)
                && pattern.ports.iter().all(|port| port.port != *slot)
                && pattern.nestings.iter().all(|nesting| !nesting.members.contains(slot))
        };
        let site = match matched.binds.iter().copied().find(is_outermost) {
            None if pattern.frames.iter().any(|frame| frame.graph.is_none()) => {
                let home = self.scope.add(None, Sort::Graph);
                matched.binds.push(home);
                Site::InGraph(home)
            }
            anchor => anchor.or(matched.first).map_or(Site::Top, Site::Beside),
        };
        Some(Shapely { shape, points, site })
    }

    fn sigiled(&self, name: Name) -> String {
        format!("${}", self.cx.name(name))
    }
}

/// Reports it if a rule does not keep the shape that it claims to.
pub(super) fn check_shapely(cx: &mut Cx, schema: &Arc<Schema>, rule: &ir::Rule, shaped: &ShapeUse, body: &RuleBody) {
    let Some(Err(problem)) = rule.shapely.as_ref().map(|it| check_rule(&rule.shapes, schema, rule, it)) else { return };
    let (name, shape) = (&rule.name, cx.sources.text(shaped.span));
    let opening = |block: &crate::syntax::Block| Span { end: block.span.start + 1, ..block.span };
    let derivable = "with each variable standing for its shape, it must derive from the shape's alternatives";
    let (span, why, hint) = match problem {
        Unshapely::Pattern => (opening(&body.pattern), "its pattern does not have that shape".into(), derivable),
        Unshapely::Replacement => {
            let span = body.rewrite.as_ref().map_or(shaped.span, opening);
            (span, "what it leaves does not have that shape".into(), derivable)
        }
        Unshapely::Element(ty, demanded) => {
            let why = format!(
                "it leaves a `{}` that does not have the shape `{}`",
                schema.name(ty),
                rule.shapes.name(demanded)
            );
            (body.rewrite.as_ref().map_or(shaped.span, opening), why, "what a type demands must hold too")
        }
        Unshapely::Point(slot, what) => {
            let point = rule.variables[slot].name.as_deref().unwrap_or_default();
            let hint = "a point belongs to the graph around the match, and must stay as it is";
            (shaped.span, format!("`{point}` is a point, but the rule {what}"), hint)
        }
        Unshapely::Unforeseeable(what) => {
            (shaped.span, format!("that cannot be checked for a rule with {what}"), "leave out `shaped`")
        }
        Unshapely::OutOfBudget => (shaped.span, "the check used up its work budget".into(), "make the rule smaller"),
    };
    cx.report.error(span, format!("`{name}` is not shaped `{shape}`: {why}")).hint(hint);
}
