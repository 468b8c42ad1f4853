//! Names of attributes, in graphs and in rules.

use alloc::{format, vec::Vec};

use hashbrown::HashSet;
use omnigraph_graph::{Graph, Item, Schema, TypeId, ValueType};
use omnigraph_rewrite::ir::Attr;

use super::{Cx, constant_value};
use crate::diagnostic::one_of;
use crate::symbols::Meaning;
use crate::syntax::{AttributeList, Expr, Name};

/// Up to so many entries, comparing each pair of names beats a set.
const FEW: usize = 6;

impl Cx<'_> {
    /// An attribute that instances of `ty` have or may have, and the type of its values.
    pub(super) fn find_attribute(&mut self, schema: &Schema, ty: TypeId, name: Name) -> Option<(Attr, ValueType)> {
        let text = self.name(name);
        self.mention(name, Meaning::Attribute(ty));
        if let Some(attr) = schema.attribute_named(ty, &text) {
            return Some((Attr::Declared(attr), schema.attribute(attr).ty.clone()));
        }
        if schema.is_open(ty) {
            return Some((Attr::Open(text.into()), ValueType::Any));
        }
        let known = || schema.attributes(ty).iter().map(|&attr| &*schema.attribute(attr).name);
        let fallback = match known().next() {
            Some(_) => format!("it has {}", one_of(known()).replace("` or ", "` and ")),
            None => format!("declare it in the type: `{{ {} : string; }}`", self.sources.text(name.0)),
        };
        self.report.unknown(
            name.0,
            format!("`{}` has no attribute `{text}`", schema.name(ty)),
            &text,
            known(),
            Some(fallback),
        );
        None
    }

    /// The entries of a list, less those that repeat a name.
    pub(super) fn entries<'t>(&mut self, list: Option<&'t AttributeList>) -> Vec<&'t (Name, Expr)> {
        let entries = list.map_or(&[][..], |list| &list.entries);
        let mut seen = HashSet::new();
        let is_new = |entry: &&(Name, Expr)| {
            let is_new = seen.insert(self.name(entry.0));
            if !is_new {
                self.report.error(entry.0.0, format!("`{}` is set twice", self.name(entry.0)));
            }
            is_new
        };
        entries.iter().filter(is_new).collect()
    }

    pub(super) fn set_attributes(&mut self, graph: &mut Graph, item: Item, list: Option<&AttributeList>) {
        let entries = list.map_or(&[][..], |list| &list.entries);
        let is_new = |index: usize| entries[..index].iter().all(|it| self.name(it.0) != self.name(entries[index].0));
        if entries.len() <= FEW && (1..entries.len()).all(is_new) {
            entries.iter().for_each(|entry| self.set_attribute(graph, item, entry));
        } else {
            self.entries(list).into_iter().for_each(|entry| self.set_attribute(graph, item, entry));
        }
    }

    fn set_attribute(&mut self, graph: &mut Graph, item: Item, (name, value): &(Name, Expr)) {
        let Some((attr, ty)) = self.find_attribute(graph.schema(), graph.type_of(item), *name) else { return };
        let Some(value) = constant_value(self, graph, value, &ty) else { return };
        let outcome = match attr {
            Attr::Declared(attr) => graph.set_value(item, attr, value),
            Attr::Open(name) => graph.set(item, &name, value),
        };
        self.accept(name.0, outcome);
    }
}
