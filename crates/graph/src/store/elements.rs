//! Adding, naming and deleting elements.

use alloc::sync::Arc;

use super::chain::{OfType, Siblings};
use super::journal::Change;
use super::records::{ElementRecord, NONE, flag};
use super::{Graph, Track};
use crate::{ElementId, EndId, GraphError, Item, Kind, Place, TypeId};

impl Graph {
    /// Adds a node, or an omniedge without ends, last in `place`. It has its type's ports, defaults and lowest level.
    #[inline]
    pub fn add_element(&mut self, ty: TypeId, place: Place) -> Result<ElementId, GraphError> {
        match self.instantiable(ty)? {
            Kind::Node | Kind::Omniedge => Ok(self.create(ty, 0, place)),
            Kind::Edge => Err(GraphError::EdgeIsBinary),
            _ => Err(self.wrong_kind(ty)),
        }
    }

    /// Adds a binary edge, last in `place`.
    #[inline]
    pub fn add_edge(
        &mut self,
        ty: TypeId,
        place: Place,
        source: ElementId,
        target: ElementId,
    ) -> Result<ElementId, GraphError> {
        let edge = self.add_loose_edge(ty, place)?;
        self.attach_edge(edge, source, target);
        Ok(edge)
    }

    /// Adds an edge whose targets may not exist yet. It must be attached or deleted before the graph is read.
    #[doc(hidden)]
    #[inline]
    pub fn add_loose_edge(&mut self, ty: TypeId, place: Place) -> Result<ElementId, GraphError> {
        match self.instantiable(ty)? {
            Kind::Edge => Ok(self.create(ty, flag::EDGE, place)),
            _ => Err(self.wrong_kind(ty)),
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn attach_edge(&mut self, edge: ElementId, source: ElementId, target: ElementId) {
        self.attach(EndId::of_edge(edge, 0), source);
        self.attach(EndId::of_edge(edge, 1), target);
    }

    /// Deletes an element with its ports, its contents and the ends that point at it. An `edge` goes with either of
    /// its ends; any other omniedge only loses that end. O(what is deleted).
    pub fn delete(&mut self, element: ElementId) {
        let record = &self.elements[element.index()];
        let plain_edge = flag::ALIVE | flag::EDGE;
        if record.flags & (plain_edge | flag::EXTRAS) == plain_edge && record.incident.len == 0 {
            self.detach(EndId::of_edge(element, 0));
            self.detach(EndId::of_edge(element, 1));
            self.retire(element);
        } else {
            self.delete_with_dependents(element);
            self.delete_starved();
        }
    }

    pub(super) fn delete_with_dependents(&mut self, element: ElementId) {
        let mut doomed = core::mem::take(&mut self.doomed);
        doomed.push(element);
        while let Some(element) = doomed.pop() {
            if !self.has_flag(element, flag::ALIVE) {
                continue;
            }
            if self.has_flag(element, flag::EDGE) {
                self.detach(EndId::of_edge(element, 0));
                self.detach(EndId::of_edge(element, 1));
            } else {
                while let (end, 1..) = self.track_start(Track::AtOwner, element.0) {
                    self.remove_arena_end(EndId(end));
                }
            }
            while let (end, 1..) = self.track_start(Track::AtTarget, element.0) {
                match EndId(end).as_edge_side() {
                    Some((edge, _)) => {
                        self.detach(EndId(end));
                        doomed.push(edge);
                    }
                    None => {
                        self.note_loss(EndId(end));
                        self.remove_arena_end(EndId(end));
                    }
                }
            }
            if self.has_flag(element, flag::EXTRAS) {
                doomed.extend(self.children(element));
                self.replace_name(element, None);
            }
            self.retire(element);
        }
        self.doomed = doomed;
    }

    /// Whether the element is a node, an omniedge, an edge or a port.
    #[inline]
    pub fn kind(&self, element: ElementId) -> Kind {
        self.schema.kind(self.type_of(element))
    }

    /// The elements of this type or a subtype, type by type, oldest first.
    pub fn instances(&self, ty: TypeId) -> impl Iterator<Item = ElementId> + '_ {
        self.schema.subtypes(ty).iter().flat_map(|ty| self.members(Track::OfType, ty.0.into())).map(ElementId)
    }

    /// How many elements are of this type or a subtype. O(subtypes).
    pub fn count(&self, ty: TypeId) -> usize {
        self.schema.subtypes(ty).iter().map(|ty| self.instances[ty.index()].len as usize).sum()
    }

    /// The element's name, if it has one. A port's name is unique only at its owner.
    pub fn name(&self, element: ElementId) -> Option<&str> {
        self.names.get(element.index())?.as_deref()
    }

    /// The node, omniedge or port of the model that has this name.
    pub fn named(&self, name: &str) -> Option<ElementId> {
        self.named_in(NONE, name).filter(|&element| self.has_flag(element, flag::ALIVE))
    }

    /// Names an element.
    pub fn set_name(&mut self, element: ElementId, name: &str) -> Result<(), GraphError> {
        if self.named_in(self.name_scope(element), name).is_some_and(|holder| holder != element) {
            return Err(GraphError::NameTaken(name.into()));
        }
        self.replace_name(element, Some(name.into()));
        Ok(())
    }

    /// The element's level; 0 is the most detailed. A port has its owner's.
    pub fn level(&self, element: ElementId) -> u32 {
        let holder = if self.has_flag(element, flag::PORT) { self.owner(element) } else { Some(element) };
        holder.and_then(|holder| self.levels.get(holder.index())).copied().unwrap_or(0)
    }

    /// Sets an element's level.
    pub fn set_level(&mut self, element: ElementId, level: u32) {
        self.mark_extras(element);
        let old = core::mem::replace(self.levels.entry(element.index()), level);
        self.journal.record(|| Change::Level { element, old });
    }

    pub(super) fn named_in(&self, scope: u32, name: &str) -> Option<ElementId> {
        use core::hash::BuildHasher;
        let hash = self.by_name.hasher().hash_one((scope, name));
        self.by_name.raw_entry().from_hash(hash, |key| key.0 == scope && *key.1 == *name).map(|entry| *entry.1)
    }

    fn name_scope(&self, element: ElementId) -> u32 {
        if self.has_flag(element, flag::PORT) { self.places[self.place(element).index()].owner } else { NONE }
    }

    pub(super) fn replace_name(&mut self, element: ElementId, name: Option<Arc<str>>) {
        let (scope, old) = (self.name_scope(element), self.names.take(element.index()));
        if let Some(old) = old.as_ref().filter(|_| !self.is_stub(element)) {
            self.by_name.remove(&(scope, old.clone()));
        }
        if let Some(name) = name {
            self.mark_extras(element);
            self.by_name.insert((scope, name.clone()), element);
            *self.names.entry(element.index()) = Some(name);
        }
        self.journal.record(|| Change::Name { element, old });
    }

    #[inline(always)]
    pub(super) fn instantiable(&self, ty: TypeId) -> Result<Kind, GraphError> {
        let decl = self.schema.decl(ty);
        if decl.is_abstract { Err(GraphError::AbstractType(decl.name.clone())) } else { Ok(decl.kind) }
    }

    #[cold]
    pub(super) fn wrong_kind(&self, ty: TypeId) -> GraphError {
        GraphError::WrongKind(self.schema.name(ty).into())
    }

    pub(super) fn create(&mut self, ty: TypeId, flags: u16, place: Place) -> ElementId {
        let (serial, row) = (self.next_serial(), self.rows.insert(self.schema.row(ty)));
        let record = ElementRecord { ty, flags: flags | flag::ALIVE, serial, place, row, ..ElementRecord::VACANT };
        let element = ElementId(self.elements.insert(record) as u32);
        self.append::<OfType>(ty.0.into(), element.0);
        self.append::<Siblings>(place.0, element.0);
        self.len += 1;
        self.journal.record(|| Change::Created(element));
        self.index(element);
        if let lowest @ 1.. = *self.schema.levels(ty).start() {
            self.set_level(element, lowest);
        }
        if !self.schema.ports(ty).is_empty() {
            self.add_fixed_ports(element);
        }
        element
    }

    /// Takes an element, which nothing refers to any more, out of the graph.
    #[inline(always)]
    pub(super) fn retire(&mut self, element: ElementId) {
        self.unindex(element);
        let record = &mut self.elements[element.index()];
        record.flags &= !flag::ALIVE;
        let (ty, place) = (record.ty, record.place);
        self.unlink::<OfType>(ty.0.into(), element.0);
        self.unlink::<Siblings>(place.0, element.0);
        self.len -= 1;
        if self.journal.is_on() {
            self.journal.record(|| Change::Deleted(element));
        } else {
            self.release_element(element);
        }
    }

    /// Frees what a deleted element held, once no transaction can bring it back.
    #[inline(always)]
    pub(super) fn release_element(&mut self, element: ElementId) {
        let ElementRecord { ty, row, flags, .. } = self.elements[element.index()];
        if row != NONE {
            self.rows.release(row, self.schema.row(ty).len());
        }
        if flags & flag::EXTRAS != 0 {
            self.release_extras(element);
        }
        self.elements.release(element.index());
    }

    fn release_extras(&mut self, element: ElementId) {
        self.levels.take(element.index());
        self.open_attributes.remove(&Item::Element(element));
        if let Some(nest) = self.nests.take(element.index()) {
            nest.ports.into_iter().for_each(|place| self.places.release(place.index()));
            nest.graphs.into_iter().for_each(|graph| self.release_graph(graph));
        }
    }
}
