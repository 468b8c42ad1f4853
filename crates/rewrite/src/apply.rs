//! Rewrites one match.

use alloc::{format, vec::Vec};

use omnigraph_graph::{ElementId, EndId, Graph, GraphId, Item, Kind, Place, TypeId, Value, ports};

use crate::Fault;
use crate::eval::{Bindings, Env};
use crate::ir::{Action, Attr, Effect, Expr, Operand, Rewrite, Rule, Site, Slot, Sort};
use crate::matcher::Finder;
use crate::run::Argument;
use crate::scope::Scope;
use crate::subgraphs::Subgraph;

/// Applies one rule, again and again.
#[derive(Debug)]
pub(crate) struct Applier {
    /// Only a rewrite that can fail half-way pays for a transaction.
    can_fail: bool,
    /// Whether the rule might delete an omniedge with ends that it did not match, and has not been seen to yet.
    may_drop_ends: bool,
    pub has_dropped_ends: bool,
    merges: Vec<(ElementId, ElementId)>,
    flattenings: Vec<ElementId>,
    doomed: Vec<Item>,
}

impl Applier {
    pub fn new(graph: &Graph, rule: &Rule) -> Self {
        let deletes = |kind| {
            let mut deleted = rule.blocks.iter().flat_map(|block| &block.rewrite.deletions);
            deleted
                .any(|&slot| matches!(rule.variables[slot].sort, Sort::Element(ty) if graph.schema().kind(ty) == kind))
        };
        Self {
            can_fail: deletes(Kind::Port)
                || rule.blocks.iter().any(|block| can_fail(graph, rule, &block.rewrite))
                || rule.returns.iter().any(|result| matches!(result, Operand::Value(_))),
            may_drop_ends: deletes(Kind::Omniedge),
            has_dropped_ends: false,
            merges: Vec::new(),
            flattenings: Vec::new(),
            doomed: Vec::new(),
        }
    }

    /// Rewrites the finder's current match. After a fault the graph is as it was.
    #[inline]
    pub fn apply(
        &mut self,
        graph: &mut Graph,
        scope: &Scope,
        rule: &Rule,
        finder: &mut Finder,
        results: &mut Vec<Argument>,
    ) -> Result<(), Fault> {
        let drops_ends = self.may_drop_ends && drops_ends(graph, rule, finder);
        let savepoint = self.can_fail.then(|| graph.begin());
        let outcome = self.rewrite(graph, scope, rule, finder, results);
        match savepoint {
            Some(savepoint) if outcome.is_ok() => graph.commit(savepoint),
            Some(savepoint) => graph.roll_back(savepoint),
            None => {}
        }
        if drops_ends && outcome.is_ok() {
            (self.has_dropped_ends, self.may_drop_ends) = (true, false);
        }
        outcome
    }

    #[inline]
    fn rewrite(
        &mut self,
        graph: &mut Graph,
        scope: &Scope,
        rule: &Rule,
        finder: &mut Finder,
        results: &mut Vec<Argument>,
    ) -> Result<(), Fault> {
        self.merges.clear();
        self.flattenings.clear();
        self.doomed.clear();
        finder.for_each_block::<Fault>(rule, |block, bindings| {
            let Rewrite { actions, effects, merges, flattenings, deletions, discards } = &block.rewrite;
            let mut editor = Editor { graph, scope, rule, bindings };
            actions.iter().try_for_each(|action| editor.act(action))?;
            effects.iter().try_for_each(|effect| editor.effect(effect))?;
            self.merges.extend(merges.iter().map(|&(kept, gone)| (bindings.element(kept), bindings.element(gone))));
            self.flattenings.extend(flattenings.iter().map(|&slot| bindings.element(slot)));
            self.doomed.extend(deletions.iter().map(|&slot| bindings.item(&rule.variables, slot)));
            discards
                .iter()
                .for_each(|&slot| self.doomed.extend(bindings.subgraphs[slot].roots.iter().copied().map(Item::from)));
            Ok(())
        })?;
        results.clear();
        let env = Env { graph, scope, variables: &rule.variables, bindings: &finder.bindings };
        for result in &rule.returns {
            results.push(Argument::of(&env, result)?);
        }
        for &(kept, gone) in &self.merges {
            if graph.is_alive(kept) && graph.is_alive(gone) {
                graph.merge(kept, gone)?;
            }
        }
        for &element in &self.flattenings {
            if graph.is_alive(element) {
                let first = graph.inside(element).map(|_| graph.graphs(element)[0])?;
                ports::flatten(graph, first)?;
            }
        }
        if self.can_fail {
            self.spare_fixed_ports(graph)?;
        }
        for &item in &self.doomed {
            match item {
                Item::Element(element) => graph.delete(element),
                Item::End(end) => graph.delete_end(end),
                Item::Graph(_) => {}
            }
        }
        graph.delete_starved();
        Ok(())
    }

    /// A port that comes with its owner's type can go only with that owner.
    fn spare_fixed_ports(&self, graph: &Graph) -> Result<(), Fault> {
        for &item in &self.doomed {
            if let Item::Element(port) = item
                && graph.is_alive(port)
                && graph.is_fixed_port(port)
                && !graph.owners(port).any(|owner| self.doomed.contains(&owner.into()))
            {
                let name = graph.name(port).unwrap_or_default();
                return Err(Fault::BadOperand(format!(
                    "the port `{name}` belongs to its owner's type and cannot be deleted"
                )));
            }
        }
        Ok(())
    }
}

fn can_fail(graph: &Graph, rule: &Rule, rewrite: &Rewrite) -> bool {
    let schema = graph.schema();
    let may_be_edge = |slot: Slot| {
        rule.variables[slot].sort.ty().is_some_and(|ty| schema.subtypes(ty).intersects(schema.subtypes(TypeId::EDGE)))
    };
    let action_can_fail = |action: &Action| match *action {
        Action::AddElement { .. } | Action::AddEdge { .. } | Action::AttachEdge { .. } => false,
        Action::AddEnd { omniedge, .. } => may_be_edge(omniedge),
        _ => true,
    };
    let effect_can_fail = |effect: &Effect| match effect {
        Effect::Assign { attr: Attr::Declared(_), value, .. } => value.can_fail(),
        _ => true,
    };
    !rewrite.merges.is_empty()
        || !rewrite.flattenings.is_empty()
        || rewrite.actions.iter().any(action_can_fail)
        || rewrite.effects.iter().any(effect_can_fail)
}

fn drops_ends(graph: &Graph, rule: &Rule, finder: &mut Finder) -> bool {
    let (matched, deleted) = finder.matched_and_deleted(rule);
    let omniedges = deleted.into_iter().filter(|&element| graph.kind(element) == Kind::Omniedge);
    omniedges.flat_map(|omniedge| graph.ends(omniedge)).any(|end| matched.binary_search(&end.into()).is_err())
}

struct Editor<'a> {
    graph: &'a mut Graph,
    scope: &'a Scope,
    rule: &'a Rule,
    bindings: &'a mut Bindings,
}

impl Editor<'_> {
    #[inline(always)]
    fn act(&mut self, action: &Action) -> Result<(), Fault> {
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
            _ => self.reshape(action)?,
        }
        Ok(())
    }

    fn reshape(&mut self, action: &Action) -> Result<(), Fault> {
        match *action {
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
            Action::AddElement { .. } | Action::AddEdge { .. } | Action::AttachEdge { .. } | Action::AddEnd { .. } => {}
        }
        Ok(())
    }

    fn effect(&mut self, effect: &Effect) -> Result<(), Fault> {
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
            .eval(expr)
    }

    #[inline(always)]
    fn element(&self, slot: Slot) -> ElementId {
        self.bindings.element(slot)
    }
}
