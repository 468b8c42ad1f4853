//! Changes that keep an element's identity: moving, retyping and merging.

use alloc::{sync::Arc, vec::Vec};

use super::Graph;
use super::chain::{OfType, Siblings};
use super::journal::Change;
use super::records::{NONE, flag};
use crate::{ElementId, GraphError, Item, Kind, MAX_NESTING, Place, TypeId, Value};

impl Graph {
    /// Moves an element, with all that it owns, to the end of `place`.
    pub fn move_to(&mut self, element: ElementId, place: Place) -> Result<(), GraphError> {
        if self.has_flag(element, flag::PORT) {
            return Err(GraphError::MisplacedPort);
        }
        let new_owners = || core::iter::successors(self.place_owner(place), |&owner| self.owner(owner));
        if new_owners().any(|owner| owner == element) {
            return Err(GraphError::OwnershipCycle);
        }
        let sinks_by = new_owners().count().saturating_sub(self.owners(element).count());
        let too_deep = |inner| !self.graphs(inner).is_empty() && self.owners(inner).count() + sinks_by >= MAX_NESTING;
        if sinks_by > 0 && (too_deep(element) || self.descendants(element).any(too_deep)) {
            return Err(GraphError::TooDeep);
        }
        self.relocate(element, place, NONE);
        Ok(())
    }

    /// Gives an item another type of the same kind. It keeps its name, place, level, ends, contents and ports, and
    /// each attribute that the new type can hold.
    pub fn retype(&mut self, item: impl Into<Item>, ty: TypeId) -> Result<(), GraphError> {
        let item = item.into();
        let old = self.type_of(item);
        if matches!(item, Item::End(end) if end.as_edge_side().is_some()) {
            return Err(GraphError::EdgeIsBinary);
        }
        if self.instantiable(ty)? != self.schema.kind(old) {
            return Err(self.wrong_kind(ty));
        }
        let shared = |name: &str| self.schema.attribute_named(ty, name).is_some();
        let kept: Vec<(Arc<str>, Value)> = (self.attributes(item).filter(|entry| shared(entry.0)))
            .chain(self.open_attributes(item).filter(|entry| !shared(entry.0)))
            .map(|(name, value)| (name.into(), value.clone()))
            .collect();
        if let Some(old) = self.open_attributes.remove(&item) {
            self.journal.record(|| Change::OpenCleared { item, old });
        }
        let row = self.rows.insert(self.schema.row(ty));
        self.replace_type(item, ty, row, NONE);
        for (name, value) in kept {
            // What the new type cannot hold is not shared.
            self.set(item, &name, value).ok();
        }
        match item {
            Item::Element(element) => self.adopt_fixed_ports(element),
            Item::End(end) => self.replace_direction(end, self.schema.direction(ty)),
            Item::Graph(_) => {}
        }
        Ok(())
    }

    /// Merges the node `gone` into the node `kept`, which takes over its ends, ports and contents. Ports of one name
    /// become one. If this fails, some contents may have moved already: use a transaction.
    pub fn merge(&mut self, kept: ElementId, gone: ElementId) -> Result<(), GraphError> {
        if let Some(other) = [kept, gone].into_iter().find(|&element| self.kind(element) != Kind::Node) {
            return Err(self.wrong_kind(self.type_of(other)));
        }
        if kept == gone {
            return Ok(());
        }
        if self.owners(kept).any(|owner| owner == gone) {
            return Err(GraphError::OwnershipCycle);
        }
        for child in self.children(gone).collect::<Vec<_>>() {
            if self.has_flag(child, flag::PORT) {
                self.merge_port(kept, child);
            } else {
                let place = self.inside(kept)?;
                self.move_to(child, place)?;
            }
        }
        self.hand_over_ends(gone, kept);
        self.delete(gone);
        Ok(())
    }

    fn merge_port(&mut self, owner: ElementId, port: ElementId) {
        let name = self.name(port).map(Arc::<str>::from);
        if let Some(namesake) = name.as_deref().and_then(|name| self.port(owner, name)) {
            return self.hand_over_ends(port, namesake);
        }
        self.replace_name(port, None);
        let place = self.port_place(owner);
        self.relocate(port, place, NONE);
        self.replace_name(port, name);
    }

    pub(crate) fn hand_over_ends(&mut self, from: ElementId, to: ElementId) {
        for end in self.ends_at(from).collect::<Vec<_>>() {
            self.retarget(end, to);
        }
    }

    /// After retyping: the type's ports come first and are as it declares them, like those of a new element.
    fn adopt_fixed_ports(&mut self, owner: ElementId) {
        let schema = self.schema.clone();
        let declared = schema.ports(self.type_of(owner));
        if declared.is_empty() {
            return;
        }
        let own: Vec<ElementId> = self.ports(Some(owner)).filter(|&port| !self.is_fixed_port(port)).collect();
        let place = self.port_place(owner);
        for decl in declared {
            let old = self.port(owner, &decl.name);
            match old {
                Some(port) if (self.port_direction(port), self.type_of(port)) == (decl.direction, decl.ty) => {
                    self.relocate(port, place, NONE);
                }
                _ => {
                    old.into_iter().for_each(|port| self.replace_name(port, None));
                    let new = self.add_port(Some(owner), &decl.name, decl.direction, decl.ty);
                    if let (Some(old), Ok(new)) = (old, new) {
                        self.hand_over_ends(old, new);
                        self.delete(old);
                    }
                }
            }
        }
        for port in own {
            self.relocate(port, place, NONE);
        }
    }

    pub(super) fn relocate(&mut self, element: ElementId, place: Place, before: u32) {
        let old = core::mem::replace(&mut self.elements[element.index()].place, place);
        let next = self.unlink::<Siblings>(old.0, element.0);
        self.insert::<Siblings>(place.0, element.0, before);
        self.journal.record(|| Change::Moved { element, place: old, next });
    }

    pub(super) fn replace_type(&mut self, item: Item, ty: TypeId, row: u32, before: u32) {
        let (old_ty, old_row) = (self.type_of(item), self.row(item));
        let mut next = NONE;
        match item {
            Item::Element(element) => {
                self.unindex(element);
                next = self.unlink::<OfType>(old_ty.0.into(), element.0);
                self.insert::<OfType>(ty.0.into(), element.0, before);
                let record = &mut self.elements[element.index()];
                (record.ty, record.row) = (ty, row);
                self.index(element);
            }
            Item::End(end) => {
                let record = &mut self.ends[end.arena_slot()];
                (record.role, record.row) = (ty, row);
            }
            Item::Graph(graph) => {
                let record = &mut self.graphs[graph.index()];
                (record.ty, record.row) = (ty, row);
            }
        }
        if self.journal.is_on() {
            self.journal.record(|| Change::Retyped { item, ty: old_ty, row: old_row, next });
        } else {
            self.rows.release(old_row, self.schema.row(old_ty).len());
        }
    }
}
