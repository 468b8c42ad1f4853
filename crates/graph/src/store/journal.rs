//! Transactions. While one is open, each change is recorded with what it takes to undo it, order included.
//!
//! A deleted record keeps its slot and its links until the outermost transaction commits. Undoing runs backwards, so
//! the neighbour that those links name is always back in its place first.

use alloc::{sync::Arc, vec::Vec};

use super::chain::{AtOwner, AtTarget, OfType, Siblings};
use super::open_values::OpenValues;
use super::records::flag;
use super::{Graph, Track};
use crate::{Direction, ElementId, EndId, GraphId, Item, Place, TypeId, Value};

/// An open transaction. Hand it to [`Graph::commit`] or [`Graph::roll_back`], innermost first.
#[derive(Debug)]
#[must_use = "the graph records every change until the transaction is closed"]
pub struct Savepoint {
    changes: usize,
    depth: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Journal {
    changes: Vec<Change>,
    depth: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Change {
    Created(ElementId),
    Deleted(ElementId),
    EndCreated(EndId),
    EndDeleted(EndId),
    Attached(EndId),
    Detached { end: EndId, target: u32, next: u32 },
    Direction { end: EndId, old: Direction },
    Slot { item: Item, slot: u32, old: Value },
    OpenValue { item: Item, index: u32, old: Option<Value> },
    OpenCleared { item: Item, old: OpenValues },
    Retyped { item: Item, ty: TypeId, row: u32, next: u32 },
    Moved { element: ElementId, place: Place, next: u32 },
    Level { element: ElementId, old: u32 },
    Name { element: ElementId, old: Option<Arc<str>> },
    GraphAdded(GraphId),
    GraphName { graph: GraphId, old: Option<Arc<str>> },
    PlaceAdded(GraphId),
    PortPlaceAdded(ElementId),
    Bookmark { track: Track, index: u32, old: u32 },
}

impl Journal {
    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.depth > 0
    }

    #[inline(always)]
    pub fn record(&mut self, change: impl FnOnce() -> Change) {
        if self.is_on() {
            self.push(change());
        }
    }

    #[cold]
    fn push(&mut self, change: Change) {
        self.changes.push(change);
    }
}

impl Graph {
    /// Opens a transaction. Transactions nest; outside all of them nothing is recorded.
    #[inline]
    pub fn begin(&mut self) -> Savepoint {
        self.journal.depth += 1;
        Savepoint { changes: self.journal.changes.len(), depth: self.journal.depth - 1 }
    }

    /// Keeps the changes since `savepoint`, unless an outer transaction is rolled back.
    pub fn commit(&mut self, savepoint: Savepoint) {
        self.journal.depth = savepoint.depth.min(self.journal.depth);
        if self.journal.is_on() {
            return;
        }
        while let Some(change) = self.journal.changes.pop() {
            match change {
                Change::Deleted(element) => self.release_element(element),
                Change::EndDeleted(end) => self.release_end(end),
                Change::Retyped { ty, row, .. } => self.rows.release(row, self.schema.row(ty).len()),
                _ => {}
            }
        }
    }

    /// Restores everything to how it was at `savepoint`: ids, handles and every order too. O(changes).
    pub fn roll_back(&mut self, savepoint: Savepoint) {
        let depth = savepoint.depth.min(core::mem::take(&mut self.journal.depth));
        while self.journal.changes.len() > savepoint.changes
            && let Some(change) = self.journal.changes.pop()
        {
            self.undo(change);
        }
        self.journal.depth = depth;
        self.thinned.clear();
    }

    /// Runs `change` in a transaction, which is rolled back if it fails.
    pub fn transaction<T, E>(&mut self, change: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        let savepoint = self.begin();
        let outcome = change(self);
        if outcome.is_ok() {
            self.commit(savepoint)
        } else {
            self.roll_back(savepoint)
        }
        outcome
    }

    fn undo(&mut self, change: Change) {
        match change {
            Change::Created(element) => self.retire(element),
            Change::Deleted(element) => {
                self.elements[element.index()].flags |= flag::ALIVE;
                let record = self.elements[element.index()];
                self.insert::<OfType>(record.ty.0.into(), element.0, record.of_type.next);
                self.insert::<Siblings>(record.place.0, element.0, record.siblings.next);
                self.len += 1;
                self.index(element);
            }
            Change::EndCreated(end) => self.remove_arena_end(end),
            Change::EndDeleted(end) => {
                self.ends[end.arena_slot()].flags |= flag::ALIVE;
                let record = self.ends[end.arena_slot()];
                self.insert::<AtOwner>(record.owner, end.0, record.at_owner.next);
            }
            Change::Attached(end) => self.detach(end),
            Change::Detached { end, target, next } => {
                self.attachment_mut(end).target = target;
                self.insert::<AtTarget>(target, end.0, next);
            }
            Change::Direction { end, old } => self.replace_direction(end, old),
            Change::Slot { item, slot, old } => {
                self.rows.values[slot as usize] = old;
                self.reindex(item);
            }
            Change::OpenValue { item, index, old } => {
                self.open_attributes.entry(item).or_default().restore(index as usize, old);
                self.reindex(item);
            }
            Change::OpenCleared { item, old } => {
                self.open_attributes.insert(item, old);
                self.reindex(item);
            }
            Change::Retyped { item, ty, row, next } => self.replace_type(item, ty, row, next),
            Change::Moved { element, place, next } => self.relocate(element, place, next),
            Change::Level { element, old } => self.set_level(element, old),
            Change::Name { element, old } => self.replace_name(element, old),
            Change::GraphAdded(graph) => {
                if let Some(owner) = self.graph_owner(graph) {
                    self.nest_mut(owner).graphs.pop();
                }
                self.release_graph(graph);
            }
            Change::GraphName { graph, old } => self.graphs[graph.index()].name = old,
            Change::PlaceAdded(graph) => {
                let place = self.graphs[graph.index()].places.pop();
                place.into_iter().for_each(|place| self.places.release(place.index()));
            }
            Change::PortPlaceAdded(owner) => {
                let place = self.nest_mut(owner).ports.take();
                place.into_iter().for_each(|place| self.places.release(place.index()));
            }
            Change::Bookmark { track, index, old } => self.set_bookmark(track, index, old),
        }
    }
}
