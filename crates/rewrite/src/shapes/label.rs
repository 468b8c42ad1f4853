//! All that a grammar can tell of an element or an end, in a few bytes.

use alloc::{string::String, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{Direction, Graph, Item, Schema, TypeId, Value};

use crate::ir::Demand;

/// What something is, or what a grammar asks it to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Label {
    /// `traits` has a bit for each of the vocabulary's traits.
    Typed { ty: TypeId, traits: u64 },
    /// Stands for whatever derives from a shape.
    Hole(u32),
    /// The link from a hole to one of its points.
    Argument(u32),
}

impl Label {
    pub fn ty(self) -> Option<TypeId> {
        if let Self::Typed { ty, .. } = self { Some(ty) } else { None }
    }

    pub fn fits(self, demand: Self, schema: &Schema) -> bool {
        match (self, demand) {
            (Self::Typed { ty, traits }, Self::Typed { ty: wanted, traits: needed }) => {
                schema.is_a(ty, wanted) && traits & needed == needed
            }
            _ => self == demand,
        }
    }
}

/// Something that a grammar asks for besides a type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Trait {
    Value(String, Value),
    Direction(Direction),
}

/// The number of the name of a port or a graph. 0 is no name.
pub(crate) type NameId = u32;

/// The traits and the names that a grammar mentions.
#[derive(Debug, Default)]
pub(crate) struct Vocabulary {
    traits: Vec<Trait>,
    pub names: HashMap<String, NameId>,
}

impl Vocabulary {
    pub const MAX_TRAITS: usize = 64;

    /// `None` if there is no bit left for a trait.
    pub fn learn(&mut self, demand: &Demand) -> Option<Label> {
        let values = demand.values.iter().map(|(name, value)| Trait::Value(name.clone(), value.clone()));
        let mut traits = 0;
        for wanted in values.chain(demand.direction.map(Trait::Direction)) {
            let index = self.traits.iter().position(|known| *known == wanted).unwrap_or(self.traits.len());
            if index == Self::MAX_TRAITS {
                return None;
            }
            self.traits.extend((index == self.traits.len()).then_some(wanted));
            traits |= 1 << index;
        }
        Some(Label::Typed { ty: demand.ty, traits })
    }

    pub fn learn_name(&mut self, name: Option<&str>) -> NameId {
        let next = self.names.len() as NameId + 1;
        name.map_or(0, |name| *self.names.entry_ref(name).or_insert(next))
    }

    /// The bits of the traits that hold.
    pub fn traits(&self, holds: impl Fn(&Trait) -> bool) -> u64 {
        self.traits.iter().enumerate().filter(|(_, it)| holds(it)).fold(0, |bits, (index, _)| bits | 1 << index)
    }

    pub fn label(&self, graph: &Graph, item: impl Into<Item>) -> Label {
        let item = item.into();
        let traits = self.traits(|it| match it {
            Trait::Value(name, value) => graph.get(item, name) == Some(value),
            Trait::Direction(direction) => matches!(item, Item::End(end) if graph.direction(end) == *direction),
        });
        Label::Typed { ty: graph.type_of(item), traits }
    }
}
