//! Carries out one action or effect of a rewrite.

use alloc::format;

use omnigraph_graph::{ElementId, EndId, Graph, GraphId, Place, TypeId, Value, ports};

use crate::Fault;
use crate::eval::{Bindings, Env};
use crate::ir::{Action, Attr, Effect, Expr, Rule, Site, Slot};
use crate::scope::Scope;
use crate::subgraphs::Subgraph;

pub(super) struct Editor<'a> {
    pub graph: &'a mut Graph,
    pub scope: &'a Scope,
    pub rule: &'a Rule,
    pub bindings: &'a mut Bindings,
}

impl Editor<'_> {
    pub fn act(&mut self, action: &Action) -> Result<(), Fault> {
        match *action {
            Action::AddElement { element, ty, site } => {
                let place = self.place(site);
                let added = self.graph.add_element(ty, place)?;
                self.admit(element, added);
            }
            Action::AddEdge { edge, ty, site } => {
                let place = self.place(site);
                let added = self.graph.add_loose_edge(ty, place)?;
                self.admit(edge, added);
            }
            Action::AttachEdge { edge, sides: [source, target] } => {
                self.graph.attach_edge(self.element(edge), self.element(source), self.element(target));
            }
            Action::AddEnd { end, omniedge, role, target, direction } => {
                let added = self.graph.add_end(self.element(omniedge), role, self.element(target))?;
                self.bindings.ids[end] = added.raw();
                direction.map_or(Ok(()), |direction| self.graph.set_direction(added, direction))?;
            }
            Action::Remember { variable, ref value } => self.bindings.values[variable] = self.eval(value)?,
            Action::Retype { old, new, ty } => {
                self.graph.retype(self.bindings.item(&self.rule.variables, old), ty)?;
                self.bindings.ids[new] = self.bindings.ids[old];
            }
            Action::OpenGraph { graph, owner, ref name } => {
                self.bindings.ids[graph] = self.open_graph(self.element(owner), name.as_deref())?.raw();
            }
            Action::EnsureGraph { graph, owner } if self.bindings.ids[graph] == GraphId::TOP.raw() => {
                self.bindings.ids[graph] = self.open_graph(self.element(owner), None)?.raw();
            }
            Action::EnsureGraph { .. } => {}
            Action::CutOut { variable, ref points } => {
                let points = self.bindings.elements(points);
                self.bindings.subgraph_mut(variable).cut_out(self.graph, &points);
            }
            Action::Place { variable, site, ref points, is_copy } => {
                let (place, points) = (self.place(site), self.bindings.elements(points));
                let put = if is_copy { Subgraph::copy_to } else { Subgraph::move_to };
                put(&self.bindings.subgraphs[variable], self.graph, place, &points)?;
            }
            Action::Decompose { graph, owner, with_links } => {
                let owner = self.element(owner);
                let nested = match with_links {
                    true => ports::decompose_into_links(self.graph, owner, TypeId::EDGE, |_, _| true),
                    false => ports::decompose(self.graph, owner),
                };
                self.bindings.ids[graph] = nested?.raw();
            }
            Action::AddPort { port, owner, ref name, direction, ty } => {
                let owner = owner.map(|owner| self.element(owner));
                self.bindings.ids[port] = ports::add_port(self.graph, owner, name, direction, ty)?.raw();
            }
            Action::FindPort { port, owner, ref name } => {
                let missing = || Fault::BadOperand(format!("the element has no port `{name}`"));
                self.bindings.ids[port] = self.graph.port(self.element(owner), name).ok_or_else(missing)?.raw();
            }
            Action::RetargetEnd { end, omniedge, target } => {
                let end = EndId::from_raw(self.bindings.ids[end]);
                if self.graph.omniedge_of(end) != self.element(omniedge) {
                    return Err(Fault::BadOperand("an end cannot move to another omniedge".into()));
                }
                self.retarget(end, target);
            }
            Action::RetargetEdge { edge, sides } => {
                (0..2).for_each(|side| self.retarget(EndId::of_edge(self.element(edge), side), sides[side]));
            }
            Action::Move { element, site } => {
                let (element, place) = (self.element(element), self.place(site));
                if self.graph.place_graph(self.graph.place(element)) != self.graph.place_graph(place) {
                    self.graph.move_to(element, place)?;
                }
            }
        }
        Ok(())
    }

    pub fn effect(&mut self, effect: &Effect) -> Result<(), Fault> {
        match effect {
            Effect::Assign { item, attr, value } => {
                let (item, value) = (self.bindings.item(&self.rule.variables, *item), self.eval(value)?);
                match attr {
                    Attr::Declared(attr) => self.graph.set_value(item, *attr, value)?,
                    Attr::Open(name) => self.graph.set(item, name, value)?,
                }
            }
            Effect::SetLevel { element, level } => {
                let value = self.eval(level)?;
                let level = if let Value::Int(level) = value { u32::try_from(level).ok() } else { None };
                let no_level =
                    || Fault::BadOperand(format!("{} is no level", self.graph.schema().describe_value(&value)));
                self.graph.set_level(self.element(*element), level.ok_or_else(no_level)?);
            }
        }
        Ok(())
    }

    fn open_graph(&mut self, owner: ElementId, name: Option<&str>) -> Result<GraphId, Fault> {
        let mut graphs = self.graph.graphs(owner).iter().copied();
        if let Some(found) = graphs.find(|&nested| name.is_none() || self.graph.graph_name(nested) == name) {
            return Ok(found);
        }
        let added = self.graph.add_graph(owner)?;
        self.graph.set_graph_name(added, name);
        Ok(added)
    }

    fn retarget(&mut self, end: EndId, target: Slot) {
        if self.graph.target(end) != self.element(target) {
            self.graph.retarget(end, self.element(target));
        }
    }

    /// Binds a new element, and lifts it into the view that the sequence is confined to.
    #[inline(always)]
    fn admit(&mut self, slot: Slot, element: ElementId) {
        self.bindings.ids[slot] = element.raw();
        if !self.scope.bounds.is_empty() {
            let level = self.scope.level().min(*self.graph.schema().levels(self.graph.type_of(element)).end());
            if level > self.graph.level(element) {
                self.graph.set_level(element, level);
            }
        }
    }

    #[inline(always)]
    fn place(&mut self, site: Site) -> Place {
        match site {
            Site::Beside(anchor) => self.graph.beside(self.element(anchor)),
            Site::InGraph(nested) => self.graph.end_of(GraphId::from_raw(self.bindings.ids[nested]), None),
            Site::Top => {
                let (home, part) = self.scope.home(self.graph);
                self.graph.end_of(home, part)
            }
        }
    }

    fn eval(&self, expr: &Expr) -> Result<Value, Fault> {
        Env { graph: self.graph, scope: self.scope, variables: &self.rule.variables, bindings: self.bindings }
            .compute(expr)
    }

    #[inline(always)]
    fn element(&self, slot: Slot) -> ElementId {
        self.bindings.element(slot)
    }
}
