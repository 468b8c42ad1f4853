//! Resolves references, and attaches all ends in the order that the text gives them.

use alloc::{borrow::Cow, format, string::String, vec, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{Direction, ElementId, EndId, Graph, Item, Kind, PartId, TypeId};

use super::{Cx, Origins};
use crate::Severity;
use crate::diagnostic::one_of;
use crate::symbols::Meaning;
use crate::syntax::{Arrow, End, Reference, Term, Way, literal};

/// What an end is to point at.
#[derive(Clone, Copy)]
pub(super) enum Target<'t> {
    Element(ElementId),
    Named(&'t Reference),
    /// Reported already.
    Broken,
}

pub(super) enum Link<'t> {
    /// With what stands left and right of it.
    Arrow(&'t Arrow, Target<'t>, Target<'t>),
    List(&'t Term, Vec<Target<'t>>),
}

#[derive(Default)]
pub(super) struct Links<'t> {
    pending: Vec<(ElementId, Link<'t>)>,
    unattached: Vec<Target<'t>>,
}

impl<'t> Links<'t> {
    pub fn add(&mut self, cx: &mut Cx, graph: &Graph, omniedge: ElementId, link: Link<'t>) {
        let name = graph.type_name(omniedge);
        let is_as_written = |edge: &Term| edge.type_name().is_none_or(|written| cx.name(written) == name);
        match &link {
            Link::Arrow(arrow, ..)
                if arrow.way == Way::Either
                    && !graph.schema().is_undirected(graph.type_of(omniedge))
                    && is_as_written(&arrow.edge) =>
            {
                let hint =
                    format!("give it a head, `-:{name}->`, or declare an undirected type, `edge Link (Node -- Node);`");
                cx.report.error(arrow.span, format!("`{name}` is directed")).hint(hint);
            }
            Link::Arrow(arrow, ..) if arrow.edge.ends.is_some() => {
                cx.report.error(arrow.span, "an arrow has its two ends already").hint("leave out the `[…]`");
            }
            Link::List(term, _) if !graph.kind(omniedge).has_ends() => {
                cx.report.error(term.head_span(), format!("`{name}` is a node type, so its instances have no ends"));
                return;
            }
            Link::List(term, _) => {
                if let Some(exact) = term.ends.as_ref().and_then(|list| list.exact) {
                    cx.report.error(exact, "`exact` has a meaning only in a pattern");
                }
            }
            Link::Arrow(..) => {}
        }
        self.pending.push((omniedge, link));
    }

    /// References that lead nowhere because of another error, but may be wrong as well.
    pub fn check_later(&mut self, targets: impl IntoIterator<Item = Target<'t>>) {
        self.unattached.extend(targets);
    }

    pub fn attach(mut self, cx: &mut Cx, graph: &mut Graph, origins: &mut Origins, is_only_parts: bool) {
        let mut positions = vec![0; graph.element_bound()];
        graph.elements().enumerate().for_each(|(position, element)| positions[element.index()] = position);
        self.pending.sort_by_key(|(omniedge, _)| positions[omniedge.index()]);

        let mut linker = Linker { cx, graph, origins, is_only_parts, stubs: HashMap::new(), loose: Vec::new() };
        for target in self.unattached {
            linker.resolve(target);
        }
        for (omniedge, link) in self.pending {
            match link {
                Link::Arrow(arrow, left, right) if arrow.way == Way::Backward => {
                    linker.edge(omniedge, [right, left], arrow.places)
                }
                Link::Arrow(arrow, left, right) => linker.edge(omniedge, [left, right], arrow.places),
                Link::List(term, targets) if linker.graph.kind(omniedge) == Kind::Edge => {
                    linker.listed_edge(omniedge, term, &targets)
                }
                Link::List(term, targets) => {
                    term.ends().iter().zip(targets).for_each(|(end, to)| linker.end(omniedge, end, to))
                }
            }
        }
        linker.graph.place_ends(&linker.origins.places);
        linker.origins.lacks_edges = !linker.loose.is_empty();
        for edge in linker.loose {
            graph.delete(edge);
        }
    }
}

struct Linker<'a, 'c> {
    cx: &'a mut Cx<'c>,
    graph: &'a mut Graph,
    origins: &'a mut Origins,
    /// Whether all that lies outside parts may be in a file that was not given.
    is_only_parts: bool,
    stubs: HashMap<String, ElementId>,
    /// Edges that could not be attached.
    loose: Vec<ElementId>,
}

impl Linker<'_, '_> {
    fn edge(&mut self, edge: ElementId, sides: [Target; 2], places: [Option<u32>; 2]) {
        let [Some(source), Some(target)] = sides.map(|side| self.resolve(side)) else { return self.loose.push(edge) };
        self.graph.attach_edge(edge, source, target);
        (0..2).for_each(|side| self.state_place(EndId::of_edge(edge, side), places[side]));
    }

    /// `e: Next[a | source, b | target]`
    fn listed_edge(&mut self, edge: ElementId, term: &Term, targets: &[Target]) {
        let is_plain = |end: &End| end.attributes.is_none() && end.direction.is_none() && end.retyped.is_none();
        let side = |role| term.ends().iter().position(|end| self.cx.name(end.role) == role && is_plain(end));
        if let (2, Some(source), Some(target)) = (targets.len(), side("source"), side("target")) {
            let places = [source, target].map(|side| term.ends()[side].place.map(|place| place.0));
            let ends = [source, target].into_iter().enumerate();
            self.origins
                .items
                .extend(ends.map(|(side, index)| (term.ends()[index].span, EndId::of_edge(edge, side).into())));
            return self.edge(edge, [targets[source], targets[target]], places);
        }
        let name = self.graph.type_name(edge);
        let hint = format!("write it as an arrow: `a -:{name}-> b`");
        self.cx
            .report
            .error(term.head_span(), format!("`{name}` is an edge type, so it needs a source and a target"))
            .hint(hint);
        self.loose.push(edge);
    }

    fn end(&mut self, omniedge: ElementId, end: &End, target: Target) {
        let target = self.resolve(target);
        let role = self.cx.find_concrete_type(self.graph.schema(), end.role, &[Kind::Role]);
        if role.is_none() || target.is_none() {
            self.origins.damaged.insert(omniedge);
        }
        let Some(target) = target else { return };
        let added = self.graph.add_end(omniedge, role.unwrap_or(TypeId::ROLE), target);
        let Some(added) = self.cx.accept(end.span, added) else { return };
        self.origins.stand_ins.extend(role.is_none().then_some(Item::from(added)));
        if let Some(old) = end.retyped {
            self.cx.report.error(old.0, "only a rule can retype an end");
        }
        if let Some((direction, span)) = end.direction
            && self.graph.set_direction(added, direction).is_err()
        {
            let hint = format!(
                "only an open role leaves it to its ends; declare `in role {0}` or `out role {0}`",
                self.graph.type_name(added)
            );
            self.cx.report.error(span, "this end has the direction of its role").hint(hint);
        }
        self.origins.set_attributes(self.cx, self.graph, added.into(), end.attributes.as_ref());
        self.state_place(added, end.place.map(|place| place.0));
        self.origins.items.push((end.span, added.into()));
    }

    fn state_place(&mut self, end: EndId, place: Option<u32>) {
        self.origins.places.extend(place.map(|place| (end, place)));
    }

    fn resolve(&mut self, target: Target) -> Option<ElementId> {
        let reference = match target {
            Target::Element(element) => return Some(element),
            Target::Broken => return None,
            Target::Named(reference) => reference,
        };
        let name = self.cx.name(reference.name);
        let found = self.graph.named(&name);
        if let Some(path) = &reference.path {
            self.cx.mention_parts(path, false);
            let path: Vec<Cow<str>> = path.names.iter().map(|&name| self.cx.name(name)).collect();
            if !found.is_some_and(|element| self.lies_in(element, &path)) {
                let is_absent = if path.is_empty() {
                    found.is_none() && self.is_only_parts
                } else {
                    self.graph.part_named(&path).is_none()
                };
                if is_absent {
                    return Some(self.stub(reference, &path));
                } else if let Some(element) = found {
                    let (spelled, path) = (crate::print::reference(self.graph, element, None, &name), path.join("::"));
                    self.cx
                        .report
                        .error(reference.span, format!("`{name}` is not in the part `{path}`"))
                        .hint(format!("write `{spelled}`"));
                    return None;
                }
            }
        }
        let Some(element) = found else {
            let graph = &*self.graph;
            let known =
                graph.elements().filter_map(|element| graph.name(element).filter(|name| graph.named(name).is_some()));
            let fallback =
                format!("declare it, here or on its own: `{}: Node`", self.cx.sources.text(reference.name.0));
            self.cx.report.unknown(reference.name.0, format!("unknown element `{name}`"), &name, known, Some(fallback));
            return None;
        };
        self.cx.mention(reference.name, Meaning::Element);
        let Some(port) = reference.port else { return Some(element) };
        self.cx.mention(port, Meaning::PortOfElement(element));
        let (graph, port_name) = (&*self.graph, self.cx.name(port));
        let found = graph.port(element, &port_name);
        if self.origins.stand_ins.contains(&Item::from(element)) {
            return found.or_else(|| self.stand_in_port(element, &port_name));
        }
        let is_real = |&port: &ElementId| !self.origins.stand_ins.contains(&Item::from(port));
        if !found.as_ref().is_some_and(is_real) {
            let known = || graph.ports(Some(element)).filter(is_real).filter_map(|port| graph.name(port));
            let fallback = known().next().map(|_| format!("it can be {}", one_of(known())));
            self.cx.report.unknown(
                port.0,
                format!("`{name}` has no port `{port_name}`"),
                &port_name,
                known(),
                fallback,
            );
            return found.or_else(|| self.stand_in_port(element, &port_name));
        }
        found
    }

    fn stand_in_port(&mut self, owner: ElementId, name: &str) -> Option<ElementId> {
        let port = self.graph.add_port(Some(owner), name, Direction::None, TypeId::PORT).ok()?;
        self.origins.stand_ins.insert(port.into());
        Some(port)
    }

    /// Whether the path names the element's part or one around it. The empty path is the whole model.
    fn lies_in(&self, element: ElementId, path: &[Cow<str>]) -> bool {
        let names = |part: PartId| self.graph.part_path(part);
        path.is_empty()
            || self.graph.part(element).is_some_and(|part| names(part).windows(path.len()).any(|run| run == path))
    }

    fn stub(&mut self, reference: &Reference, path: &[Cow<str>]) -> ElementId {
        let mut spelled = String::from(if path.is_empty() { "::" } else { "" });
        for name in path {
            literal::write_name(&mut spelled, name);
            spelled.push_str("::");
        }
        literal::write_name(&mut spelled, &self.cx.name(reference.name));
        if let Some(port) = reference.port {
            spelled.push('.');
            literal::write_name(&mut spelled, &self.cx.name(port));
        }
        let graph = &*self.graph;
        let (message, hint) = match path.first() {
            Some(first) => {
                let similar = self.cx.report.suggest(first, graph.parts().map(|part| graph.part_name(part)));
                (format!("the part `{}` is absent", path.join("::")), similar)
            }
            None => ("what lies outside all parts is absent".into(), None),
        };
        let hint =
            hint.unwrap_or_else(|| "the reference is kept, and resolves once all parts are opened together".into());
        self.cx.report.add(Severity::Note, reference.span, format!("{message}, so this end is clipped")).hint(hint);
        *self.stubs.entry(spelled).or_insert_with_key(|spelled| self.graph.add_stub(spelled))
    }
}
