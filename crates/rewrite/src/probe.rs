//! Goes through a rule's matches one at a time, for a person to look at them and choose one.
#![allow(missing_docs)]

use alloc::vec::Vec;

use omnigraph_graph::{ElementId, Graph, GraphId, Item, Value};

use crate::apply::Applier;
use crate::eval::Env;
use crate::ir::{Expr, Rule, Slot};
use crate::matcher::{Context, Extent, Finder, Meter, Progress};
use crate::scope::Scope;
use crate::{Fault, Matches};

/// An argument, of its parameter's type.
#[derive(Clone, Debug)]
pub enum Given {
    Item(Item),
    Value(Value),
}

/// A search for all matches. It must be shown the same graph throughout, or clones of it.
pub struct Probe<'r> {
    rule: &'r Rule,
    finder: Finder,
    meter: Meter,
}

impl<'r> Probe<'r> {
    /// `arguments` has one for each parameter.
    pub fn new(graph: &Graph, rule: &'r Rule, arguments: &[Given], budget: u64) -> Self {
        let mut finder = Finder::new(graph, rule);
        for (slot, argument) in arguments.iter().enumerate() {
            match argument {
                Given::Item(item) => finder.bindings.set_item(slot, *item),
                Given::Value(value) => finder.bindings.values[slot] = value.clone(),
            }
        }
        finder.begin(graph, rule, Extent::All);
        Self { rule, finder, meter: Meter { spent: 0, pause_at: budget } }
    }

    /// Goes on to the next match, or says why there is none.
    pub fn advance(&mut self, graph: &Graph) -> Result<(), Matches> {
        let cx = Context { graph, scope: &Scope::default(), rule: self.rule };
        while !self.meter.is_out() {
            match self.finder.resume(cx, &mut self.meter) {
                Progress::Matched => return Ok(()),
                Progress::Exhausted => return Err(Matches::Complete),
                Progress::Paused => {}
                Progress::Failed(fault) => return Err(Matches::Failed(*fault)),
            }
        }
        Err(Matches::OutOfBudget)
    }

    /// What a variable of the rule's own pattern is bound to.
    pub fn item(&self, slot: Slot) -> Item {
        self.finder.bindings.item(&self.rule.variables, slot)
    }

    /// What each of them is bound to, which tells one match from all others.
    pub fn bound(&self) -> Vec<Item> {
        let mut bound: Vec<Item> = self.rule.blocks[0].binds.iter().map(|&slot| self.item(slot)).collect();
        for variable in self.rule.graph_variables() {
            // No variable holds the top graph, so it can part one from the next.
            bound.extend(
                self.finder.bindings.subgraphs[variable.slot]
                    .roots
                    .iter()
                    .map(|&root| Item::from(root))
                    .chain([GraphId::TOP.into()]),
            );
        }
        bound
    }

    /// Each graph variable of the rule's own pattern, with all that it holds.
    pub fn subgraphs(&self, graph: &Graph) -> Vec<(Slot, Vec<ElementId>)> {
        let held = |slot: Slot| self.finder.bindings.subgraphs[slot].elements(graph).collect();
        self.rule.graph_variables().map(|variable| (variable.slot, held(variable.slot))).collect()
    }

    /// All that the match names, its extensions included.
    pub fn items(&mut self) -> Vec<Item> {
        self.finder.matched_and_deleted(self.rule).0
    }

    pub fn eval(&self, graph: &Graph, expr: &Expr) -> Result<Value, Fault> {
        Env { graph, scope: &Scope::default(), variables: &self.rule.variables, bindings: &self.finder.bindings }
            .eval(expr)
    }

    /// Rewrites the match. After a fault the graph is as it was.
    pub fn rewrite(mut self, graph: &mut Graph) -> Result<(), Fault> {
        let mut applier = Applier::new(graph, self.rule);
        applier.apply(graph, &Scope::default(), self.rule, &mut self.finder, &mut Vec::new()).map_err(|fault| *fault)
    }
}
