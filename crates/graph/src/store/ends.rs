//! The ends of omniedges.

use alloc::vec::Vec;

use hashbrown::HashSet;

use super::chain::{AtOwner, AtTarget};
use super::journal::Change;
use super::records::{Attachment, EndRecord, Links, NONE, flag};
use super::{Graph, Track};
use crate::{Direction, ElementId, EndId, GraphError, Kind, TypeId};

impl Graph {
    /// Adds an end, last at its omniedge and last at its target.
    #[inline]
    pub fn add_end(&mut self, omniedge: ElementId, role: TypeId, target: ElementId) -> Result<EndId, GraphError> {
        match (self.kind(omniedge), self.instantiable(role)?) {
            (Kind::Omniedge, Kind::Role) => {}
            (Kind::Omniedge, _) => return Err(self.wrong_kind(role)),
            (Kind::Edge, _) => return Err(GraphError::EdgeIsBinary),
            _ => return Err(self.wrong_kind(self.type_of(omniedge))),
        }
        let record = EndRecord {
            role,
            flags: flag::ALIVE,
            direction: self.schema.direction(role),
            serial: self.next_serial(),
            owner: omniedge.0,
            row: self.rows.insert(self.schema.row(role)),
            at_owner: Links::LOOSE,
            attachment: Attachment::LOOSE,
        };
        let end = EndId::in_arena(self.ends.insert(record));
        self.append::<AtOwner>(omniedge.0, end.0);
        self.journal.record(|| Change::EndCreated(end));
        self.attach(end, target);
        Ok(end)
    }

    /// Deletes an end. An `edge` goes with it.
    pub fn delete_end(&mut self, end: EndId) {
        match end.as_edge_side() {
            Some((edge, _)) => self.delete(edge),
            None if self.is_alive(end) => {
                self.note_loss(end);
                self.remove_arena_end(end);
                self.delete_starved();
            }
            None => {}
        }
    }

    /// Points an end at `target`, and makes it the last end there.
    pub fn retarget(&mut self, end: EndId, target: ElementId) {
        self.note_loss(end);
        self.detach(end);
        self.attach(end, target);
    }

    /// Puts ends at stated places among the ends at their targets, counted from 1; the others fill the gaps in their
    /// order. A place past the last is the last.
    pub fn place_ends(&mut self, places: &[(EndId, u32)]) {
        let mut stated: Vec<_> = places.iter().map(|&(end, place)| (self.target(end), place, end)).collect();
        stated.sort_by_key(|&(target, place, _)| (target, place));
        for group in stated.chunk_by(|a, b| a.0 == b.0) {
            let target = group[0].0;
            let is_stated: HashSet<EndId> = group.iter().map(|stated| stated.2).collect();
            let others: Vec<EndId> = self.ends_at(target).filter(|end| !is_stated.contains(end)).collect();
            let (mut others, mut stated) = (others.into_iter(), group.iter().peekable());
            for place in 1.. {
                let due = stated.next_if(|next| next.1 <= place || others.len() == 0).map(|next| next.2);
                let Some(end) = due.or_else(|| others.next()) else { break };
                self.detach(end);
                self.attach(end, target);
            }
        }
    }

    /// The ends of an omniedge, in order. Nodes and ports have none.
    pub fn ends(&self, omniedge: ElementId) -> impl Iterator<Item = EndId> + '_ {
        self.members(Track::AtOwner, omniedge.0).map(EndId)
    }

    /// The ends that point at an element, in order.
    pub fn ends_at(&self, target: ElementId) -> impl Iterator<Item = EndId> + '_ {
        self.members(Track::AtTarget, target.0).map(EndId)
    }

    /// Whether an omniedge has an end at `target`. O(the smaller of its arity and the target's degree).
    pub fn joins(&self, omniedge: ElementId, target: ElementId) -> bool {
        if self.arity(omniedge) <= self.degree(target) {
            self.ends(omniedge).any(|end| self.target(end) == target)
        } else {
            self.ends_at(target).any(|end| self.omniedge_of(end) == omniedge)
        }
    }

    /// How many ends an omniedge has. O(1).
    #[inline]
    pub fn arity(&self, omniedge: ElementId) -> usize {
        self.track_start(Track::AtOwner, omniedge.0).1 as usize
    }

    /// How many ends point at an element. O(1).
    #[inline]
    pub fn degree(&self, target: ElementId) -> usize {
        self.elements[target.index()].incident.len as usize
    }

    /// What an end points at.
    #[inline(always)]
    pub fn target(&self, end: EndId) -> ElementId {
        ElementId(self.attachment(end).target)
    }

    /// The source (side 0) or the target (side 1) of an `edge`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn edge_target(&self, edge: ElementId, side: usize) -> ElementId {
        ElementId(self.elements[edge.index()].sides[side & 1].target)
    }

    /// The omniedge that an end belongs to.
    #[inline(always)]
    pub fn omniedge_of(&self, end: EndId) -> ElementId {
        end.as_edge_side().map_or_else(|| ElementId(self.ends[end.arena_slot()].owner), |(edge, _)| edge)
    }

    /// An end's direction: its role's, unless it has been given its own.
    pub fn direction(&self, end: EndId) -> Direction {
        match end.as_edge_side() {
            Some((edge, _)) if self.schema.is_undirected(self.type_of(edge)) => Direction::None,
            Some((_, side)) => [Direction::In, Direction::Out][side],
            None => self.ends[end.arena_slot()].direction,
        }
    }

    /// Gives an end its own direction, if its role is open and has none.
    pub fn set_direction(&mut self, end: EndId, direction: Direction) -> Result<(), GraphError> {
        if self.direction(end) == direction {
            return Ok(());
        }
        let role = self.type_of(end);
        if !self.schema.is_open(role) || self.schema.direction(role) != Direction::None {
            return Err(self.wrong_kind(self.type_of(end)));
        }
        self.replace_direction(end, direction);
        Ok(())
    }

    pub(super) fn replace_direction(&mut self, end: EndId, direction: Direction) {
        let old = core::mem::replace(&mut self.ends[end.arena_slot()].direction, direction);
        self.journal.record(|| Change::Direction { end, old });
    }

    #[inline(always)]
    pub(super) fn attach(&mut self, end: EndId, target: ElementId) {
        self.attachment_mut(end).target = target.0;
        self.append::<AtTarget>(target.0, end.0);
        self.journal.record(|| Change::Attached(end));
    }

    #[inline(always)]
    pub(super) fn detach(&mut self, end: EndId) {
        let target = core::mem::replace(&mut self.attachment_mut(end).target, NONE);
        if target != NONE {
            let next = self.unlink::<AtTarget>(target, end.0);
            self.journal.record(|| Change::Detached { end, target, next });
        }
    }

    pub(super) fn remove_arena_end(&mut self, end: EndId) {
        self.detach(end);
        self.ends[end.arena_slot()].flags &= !flag::ALIVE;
        self.unlink::<AtOwner>(self.omniedge_of(end).0, end.0);
        if self.journal.is_on() {
            self.journal.record(|| Change::EndDeleted(end));
        } else {
            self.release_end(end);
        }
    }

    pub(super) fn release_end(&mut self, end: EndId) {
        let EndRecord { role, row, flags, .. } = self.ends[end.arena_slot()];
        self.rows.release(row, self.schema.row(role).len());
        if flags & flag::EXTRAS != 0 {
            self.open_attributes.remove(&crate::Item::End(end));
        }
        self.ends.release(end.arena_slot());
    }
}
