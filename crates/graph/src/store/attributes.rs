//! Attribute values: declared ones in slots, open ones in a side table.

use super::Graph;
use super::journal::Change;
use super::open_values::OpenValues;
use super::records::{NONE, flag};
use crate::{AttrId, GraphError, Item, Value};

impl Graph {
    /// The value of a declared attribute, if the item's type has it. O(1).
    #[inline(always)]
    pub fn value(&self, item: impl Into<Item>, attr: AttrId) -> Option<&Value> {
        self.slot(item.into(), attr).map(|slot| &self.rows.values[slot])
    }

    /// Sets a declared attribute, [converting](crate::ValueType::convert) the value if it must.
    #[inline]
    pub fn set_value(&mut self, item: impl Into<Item>, attr: AttrId, value: Value) -> Result<(), GraphError> {
        let (item, attribute) = (item.into(), self.schema.attribute(attr));
        let slot = self.slot(item, attr).ok_or_else(|| self.unknown_attribute(item, &attribute.name))?;
        let wrong_value = || GraphError::WrongValue(attribute.name.clone(), self.schema.describe_type(&attribute.ty));
        let value = attribute.ty.convert(value).ok_or_else(wrong_value)?;
        let old = core::mem::replace(&mut self.rows.values[slot], value);
        self.journal.record(|| Change::Slot { item, slot: slot as u32, old });
        self.reindex(item);
        Ok(())
    }

    /// The value of a declared or open attribute.
    pub fn get(&self, item: impl Into<Item>, name: &str) -> Option<&Value> {
        let item = item.into();
        match self.schema.attribute_named(self.type_of(item), name) {
            Some(attr) => self.value(item, attr),
            None => self.open_attributes.get(&item)?.get(name),
        }
    }

    /// Sets a declared attribute, or any attribute of an item whose type is open.
    pub fn set(&mut self, item: impl Into<Item>, name: &str, value: Value) -> Result<(), GraphError> {
        let item = item.into();
        let ty = self.type_of(item);
        if let Some(attr) = self.schema.attribute_named(ty, name) {
            return self.set_value(item, attr, value);
        }
        // An arrow has no place for attributes of its ends.
        let is_edge_side = matches!(item, Item::End(end) if end.as_edge_side().is_some());
        if is_edge_side || !self.schema.is_open(ty) {
            return Err(self.unknown_attribute(item, name));
        }
        match item {
            Item::Element(element) => self.mark_extras(element),
            Item::End(end) => self.ends[end.arena_slot()].flags |= flag::EXTRAS,
            Item::Graph(_) => {}
        }
        let (index, old) = self.open_attributes.entry(item).or_default().set(name, value);
        self.journal.record(|| Change::OpenValue { item, index: index as u32, old });
        self.reindex(item);
        Ok(())
    }

    /// Gives a declared attribute its default again, or takes an open one away.
    #[doc(hidden)]
    pub fn unset(&mut self, item: impl Into<Item>, name: &str) -> Result<(), GraphError> {
        let item = item.into();
        let ty = self.type_of(item);
        let declared = self.schema.attribute_named(ty, name);
        if let Some(default) = declared.and_then(|attr| self.schema.default_value(ty, attr)) {
            return self.set(item, name, default.clone());
        } else if !self.schema.is_open(ty) {
            return Err(self.unknown_attribute(item, name));
        }
        let Some(old) = self.open_attributes.remove(&item) else { return Ok(()) };
        self.journal.record(|| Change::OpenCleared { item, old: old.clone() });
        self.reindex(item);
        old.iter().filter(|entry| entry.0 != name).try_for_each(|(name, value)| self.set(item, name, value.clone()))
    }

    /// Every attribute with its value: the declared ones, then the open ones as they were first set.
    pub fn attributes(&self, item: impl Into<Item>) -> impl Iterator<Item = (&str, &Value)> + '_ {
        let item = item.into();
        self.declared_attributes(item).map(|(_, name, value)| (name, value)).chain(self.open_attributes(item))
    }

    /// Like [`attributes`](Self::attributes), without those that have their default.
    pub fn stated_attributes(&self, item: impl Into<Item>) -> impl Iterator<Item = (&str, &Value)> + '_ {
        let item = item.into();
        let ty = self.type_of(item);
        self.declared_attributes(item)
            .filter(move |&(attr, _, value)| self.schema.default_value(ty, attr) != Some(value))
            .map(|(_, name, value)| (name, value))
            .chain(self.open_attributes(item))
    }

    /// The attributes that the item's type does not declare.
    pub fn open_attributes(&self, item: impl Into<Item>) -> impl Iterator<Item = (&str, &Value)> + '_ {
        self.open_attributes.get(&item.into()).into_iter().flat_map(OpenValues::iter)
    }

    fn declared_attributes(&self, item: Item) -> impl Iterator<Item = (AttrId, &str, &Value)> + '_ {
        let attrs = self.schema.attributes(self.type_of(item)).iter();
        attrs.filter_map(move |&attr| Some((attr, &*self.schema.attribute(attr).name, self.value(item, attr)?)))
    }

    #[inline(always)]
    fn slot(&self, item: Item, attr: AttrId) -> Option<usize> {
        let attribute = self.schema.attribute(attr);
        attribute.owners.contains(self.type_of(item)).then(|| self.row(item) as usize + attribute.slot)
    }

    #[inline(always)]
    pub(super) fn row(&self, item: Item) -> u32 {
        match item {
            Item::Element(element) => self.elements[element.index()].row,
            Item::End(end) if end.as_edge_side().is_some() => NONE,
            Item::End(end) => self.ends[end.arena_slot()].row,
            Item::Graph(graph) => self.graphs[graph.index()].row,
        }
    }

    #[cold]
    fn unknown_attribute(&self, item: Item, name: &str) -> GraphError {
        GraphError::UnknownAttribute(self.type_name(item).into(), name.into())
    }
}
