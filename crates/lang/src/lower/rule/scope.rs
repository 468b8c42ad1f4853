//! The variables of a rule, and which of them a name means where it stands.

use alloc::{string::String, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{TypeId, ValueType};
use omnigraph_rewrite::ir::{Action, Attr, Expr, Slot, Sort, Variable};

use crate::lower::expressions::Names;

#[derive(Default)]
pub(super) struct Scope {
    pub variables: Vec<Variable>,
    /// Whether a rewrite, not a pattern, declares each variable.
    is_made: Vec<bool>,
    layers: Vec<Layer>,
    pub in_rewrite: bool,
    /// Every use of a name so far. A negative keeps apart from the names that it uses.
    pub mentions: Vec<Slot>,
    /// What the structure of a rewrite names, and so `replace` keeps.
    pub kept: Vec<Slot>,
    /// The pattern's first element, beside which new elements lie.
    pub anchor: Option<Slot>,
    /// Each retyped variable, with the block that retypes it.
    pub retyped: HashMap<Slot, usize>,
    /// The `x` of each `y: Type<x>`, by `y`.
    pub former: HashMap<Slot, Slot>,
    /// Ports that expressions have named and nothing has looked for yet, as (owner, name, port).
    pub unfound_ports: Vec<(Slot, String, Slot)>,
    remembered: Vec<(usize, Action)>,
}

/// What one block or one negative adds.
#[derive(Default)]
struct Layer {
    names: HashMap<String, Slot>,
    /// Ports by their owner and their name.
    ports: HashMap<(Slot, String), Slot>,
    /// The graph that an owner's braces matched, by its name.
    graphs: HashMap<(Slot, Option<String>), Slot>,
}

impl Scope {
    pub fn open(&mut self) {
        self.layers.push(Layer::default());
    }

    pub fn close(&mut self) {
        self.layers.pop();
    }

    pub fn depth(&self) -> usize {
        self.layers.len()
    }

    pub fn add(&mut self, name: Option<String>, sort: Sort) -> Slot {
        let slot = self.variables.len();
        if let (Some(name), Some(layer)) = (&name, self.layers.last_mut()) {
            layer.names.insert(name.clone(), slot);
        }
        self.variables.push(Variable { name, sort });
        self.is_made.push(self.in_rewrite);
        slot
    }

    pub fn is_made(&self, slot: Slot) -> bool {
        self.is_made[slot]
    }

    /// What a name holds, without counting as a use of it.
    pub fn peek(&self, name: &str) -> Option<&Sort> {
        self.slot(name).map(|slot| &self.variables[slot].sort)
    }

    pub fn mention(&mut self, name: &str) -> Option<Slot> {
        let slot = self.slot(name).filter(|&slot| self.can_see(slot))?;
        self.mentions.push(slot);
        Some(slot)
    }

    /// Whether a pattern asks for something that an enclosing rewrite has yet to create.
    pub fn is_made_later(&self, name: &str) -> bool {
        self.slot(name).is_some_and(|slot| !self.can_see(slot))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.layers.iter().flat_map(|layer| layer.names.keys()).map(String::as_str)
    }

    pub fn port(&self, owner: Slot, name: &str) -> Option<Slot> {
        let key = (owner, name.into());
        self.layers.iter().rev().find_map(|layer| layer.ports.get(&key)).copied().filter(|&slot| self.can_see(slot))
    }

    pub fn set_port(&mut self, owner: Slot, name: &str, port: Slot) {
        self.layers.last_mut().map(|layer| layer.ports.insert((owner, name.into()), port));
    }

    pub fn graph(&self, owner: Slot, name: Option<&str>) -> Option<Slot> {
        let find =
            |owner| self.layers.iter().rev().find_map(|layer| layer.graphs.get(&(owner, name.map(String::from))));
        find(owner).or_else(|| find(*self.former.get(&owner)?)).copied()
    }

    pub fn set_graph(&mut self, owner: Slot, name: Option<&str>, graph: Slot) {
        self.layers.last_mut().map(|layer| layer.graphs.entry((owner, name.map(String::from))).or_insert(graph));
    }

    pub fn replace_graph(&mut self, owner: Slot, graph: Slot) {
        self.layers.last_mut().map(|layer| layer.graphs.insert((owner, None), graph));
    }

    /// The actions that must come first in a block, to keep what its retyping destroys.
    pub fn take_remembered(&mut self, block: usize) -> Vec<Action> {
        self.remembered.extract_if(.., |entry| entry.0 == block).map(|entry| entry.1).collect()
    }

    fn slot(&self, name: &str) -> Option<Slot> {
        self.layers.iter().rev().find_map(|layer| layer.names.get(name)).copied()
    }

    fn can_see(&self, slot: Slot) -> bool {
        self.in_rewrite || !self.is_made[slot]
    }
}

impl Names for Scope {
    fn find(&mut self, name: &str) -> Option<(Slot, Sort)> {
        self.mention(name).map(|slot| (slot, self.variables[slot].sort.clone()))
    }

    fn port(&mut self, owner: Slot, name: &str, fixed: Option<TypeId>) -> Option<(Slot, Sort)> {
        let port = Scope::port(self, owner, name).or_else(|| {
            let port = self.add(None, Sort::Element(fixed?));
            self.set_port(owner, name, port);
            self.unfound_ports.push((owner, name.into(), port));
            Some(port)
        })?;
        Some((port, self.variables[port].sort.clone()))
    }

    fn visible(&self) -> Vec<&str> {
        self.names().collect()
    }

    /// After `y: New<x>`, `x` still shows the attributes as they were.
    fn read(&mut self, slot: Slot, attr: Attr, ty: &ValueType) -> Expr {
        let value = Expr::Attribute(slot, attr);
        let Some(&block) = self.retyped.get(&slot).filter(|_| self.in_rewrite) else { return value };
        let variable = self.add(None, Sort::Value(ty.clone()));
        self.remembered.push((block, Action::Remember { variable, value }));
        Expr::Variable(variable)
    }
}
