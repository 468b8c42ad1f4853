//! The styles of a model, and how they are inherited.
#![allow(missing_docs)]

use alloc::{collections::BTreeMap, sync::Arc, vec::Vec};
use core::cmp::Reverse;

use omnigraph_graph::{Graph, Item, TypeId};
use omnigraph_rewrite::{Subject, ir::Expr};

use crate::{Look, Property};

/// One line of a style. Its expressions read the styled element or end as variable 0.
#[derive(Clone, Debug)]
pub struct Setting {
    /// The conditions of the `if`s around it, each with whether it must hold.
    pub conditions: Vec<(Arc<Expr>, bool)>,
    pub property: Property,
    pub value: Expr,
}

/// The settings that each type has of its own. Later ones win.
#[derive(Clone, Debug, Default)]
pub struct Sheet(BTreeMap<TypeId, Vec<Setting>>);

impl Sheet {
    pub fn add(&mut self, ty: TypeId, settings: Vec<Setting>) {
        self.0.entry(ty).or_default().extend(settings);
    }

    /// What a type sets this property to, itself or by inheritance, the strongest first.
    pub fn values(&self, graph: &Graph, ty: TypeId, property: Property) -> impl Iterator<Item = &Expr> {
        let settings = cascade(self, graph, ty).into_iter().flatten().rev();
        settings.filter(move |setting| setting.property == property).map(|setting| &setting.value)
    }
}

/// Applies a sheet to the items of one graph.
pub struct Stylist<'a> {
    sheet: &'a Sheet,
    graph: &'a Graph,
    /// By type: the styles that it has or inherits, the weakest first.
    cascades: BTreeMap<TypeId, Vec<&'a [Setting]>>,
}

impl<'a> Stylist<'a> {
    pub fn new(sheet: &'a Sheet, graph: &'a Graph) -> Self {
        Self { sheet, graph, cascades: BTreeMap::new() }
    }

    /// A setting whose expression fails, as by dividing by zero, is skipped.
    pub fn look(&mut self, item: impl Into<Item>) -> Look {
        let (item, sheet, graph) = (item.into(), self.sheet, self.graph);
        let ty = graph.type_of(item);
        let cascade = self.cascades.entry(ty).or_insert_with(|| cascade(sheet, graph, ty));
        let mut look = Look { is_styled: !cascade.is_empty(), ..Look::default() };
        if look.is_styled {
            let subject = Subject::new(graph, item);
            for setting in cascade.iter().copied().flatten() {
                if setting.conditions.iter().all(|(condition, wanted)| subject.holds(condition) == Ok(*wanted))
                    && let Ok(value) = subject.eval(&setting.value)
                {
                    look.set(setting.property, graph.schema(), &value);
                }
            }
        }
        look
    }
}

/// A subtype wins over its supertypes. Of two others, the more derived wins, then the one that `extends` names first.
fn cascade<'a>(sheet: &'a Sheet, graph: &Graph, ty: TypeId) -> Vec<&'a [Setting]> {
    if sheet.0.is_empty() {
        return Vec::new();
    }
    let schema = graph.schema();
    let mut styled: Vec<_> = schema.ancestors(ty).into_iter().filter(|ty| sheet.0.contains_key(ty)).zip(0..).collect();
    styled.sort_by_cached_key(|&(ty, distance)| (schema.ancestors(ty).len(), Reverse::<usize>(distance)));
    styled.into_iter().map(|(ty, _)| &sheet.0[&ty][..]).collect()
}
