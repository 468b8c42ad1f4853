//! What lowering notes about names, when it is asked to. It alone knows their scopes and types.

use omnigraph_graph::{ElementId, EnumId, TypeId};
use omnigraph_rewrite::ir::Slot;

use crate::lower::Cx;
use crate::syntax::{Name, PartPath};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    pub name: Name,
    pub meaning: Meaning,
    pub is_definition: bool,
}

/// Where a name was looked up. It need not have been found there.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning {
    /// A type or an enumeration.
    Type,
    Literal(EnumId),
    Attribute(TypeId),
    /// An attribute of the type, or else of a subtype.
    AttributeBelow(TypeId),
    PortOfType(TypeId),
    PortOfElement(ElementId),
    Element,
    Callable,
    Forbid,
    Shape,
    Part,
    Graph,
    /// Of the rule, the shape or the sequence that the name stands in.
    Variable(Slot),
}

impl Cx<'_> {
    #[inline]
    pub(crate) fn mention(&mut self, name: Name, meaning: Meaning) {
        if let Some(uses) = &mut self.uses {
            uses.push(Use { name, meaning, is_definition: false });
        }
    }

    #[inline]
    pub(crate) fn define(&mut self, name: Name, meaning: Meaning) {
        if let Some(uses) = &mut self.uses {
            uses.push(Use { name, meaning, is_definition: true });
        }
    }

    pub(crate) fn mention_parts(&mut self, path: &PartPath, defines_last: bool) {
        let Some((&last, outer)) = path.names.split_last() else { return };
        outer.iter().for_each(|&name| self.mention(name, Meaning::Part));
        if defines_last { self.define(last, Meaning::Part) } else { self.mention(last, Meaning::Part) }
    }
}
