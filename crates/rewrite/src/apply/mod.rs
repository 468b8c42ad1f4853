//! Rewrites one match.

mod dropped_ends;
mod editor;
mod splice;

use alloc::{boxed::Box, format, vec::Vec};

use omnigraph_graph::{ElementId, Graph, Item, Kind, Splice, TypeId, ports};

use crate::Fault;
use crate::eval::Env;
use crate::ir::{Action, Attr, Effect, Operand, Rewrite, Rule, Slot, Sort};
use crate::matcher::Finder;
use crate::run::Argument;
use crate::scope::Scope;
use dropped_ends::EndWatch;
use editor::Editor;

/// Applies one rule, again and again.
#[derive(Debug)]
pub(crate) struct Applier {
    splice: Option<Splice>,
    /// Only a rewrite that can fail half-way pays for a transaction.
    can_fail: bool,
    /// Until the rule has been seen to delete an omniedge with ends that it did not match, if it might.
    end_watch: Option<EndWatch>,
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
        let end_watch = EndWatch::new(graph, rule);
        Self {
            splice: splice::as_splice(graph, rule).filter(|_| end_watch.is_none()),
            can_fail: deletes(Kind::Port)
                || rule.blocks.iter().any(|block| can_fail(graph, rule, &block.rewrite))
                || rule.returns.iter().any(|result| matches!(result, Operand::Value(_))),
            end_watch,
            has_dropped_ends: false,
            merges: Vec::new(),
            flattenings: Vec::new(),
            doomed: Vec::new(),
        }
    }

    /// Rewrites the finder's current match. After a fault the graph is as it was.
    #[inline(always)]
    pub fn apply(
        &mut self,
        graph: &mut Graph,
        scope: &Scope,
        rule: &Rule,
        finder: &mut Finder,
        results: &mut Vec<Argument>,
    ) -> Result<(), Box<Fault>> {
        match &self.splice {
            Some(splice) if scope.bounds.is_empty() && graph.can_splice() => {
                splice::apply(graph, splice, &mut finder.bindings.ids);
                Ok(())
            }
            _ => self.apply_in_full(graph, scope, rule, finder, results).map_err(Box::new),
        }
    }

    #[inline(never)]
    fn apply_in_full(
        &mut self,
        graph: &mut Graph,
        scope: &Scope,
        rule: &Rule,
        finder: &mut Finder,
        results: &mut Vec<Argument>,
    ) -> Result<(), Fault> {
        let drops_ends = self.end_watch.as_mut().is_some_and(|watch| watch.drops_ends(graph, rule, finder));
        let savepoint = self.can_fail.then(|| graph.begin());
        let outcome = self.rewrite(graph, scope, rule, finder, results);
        match savepoint {
            Some(savepoint) if outcome.is_ok() => graph.commit(savepoint),
            Some(savepoint) => graph.roll_back(savepoint),
            None => {}
        }
        if drops_ends && outcome.is_ok() {
            (self.has_dropped_ends, self.end_watch) = (true, None);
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
            merges.iter().for_each(|&(kept, gone)| self.merges.push((bindings.element(kept), bindings.element(gone))));
            flattenings.iter().for_each(|&slot| self.flattenings.push(bindings.element(slot)));
            deletions.iter().for_each(|&slot| self.doomed.push(bindings.item(&rule.variables, slot)));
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
