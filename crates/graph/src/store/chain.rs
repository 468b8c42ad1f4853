//! The four intrusive lists of the store, behind one pair of O(1) operations.

use super::records::{Attachment, Head, Links, NONE};
use super::{Graph, Track};
use crate::EndId;

/// Says where one kind of list keeps its heads and links.
pub(super) trait Chain {
    /// The bookmarks that can rest on it.
    const TRACK: Track;
    fn head(graph: &mut Graph, list: u32) -> &mut Head;
    fn links(graph: &mut Graph, member: u32) -> &mut Links;
}

/// The elements of exactly one type.
pub(super) struct OfType;
/// The elements of one place.
pub(super) struct Siblings;
/// The ends that point at one element.
pub(super) struct AtTarget;
/// The ends of one omniedge.
pub(super) struct AtOwner;

impl Chain for OfType {
    const TRACK: Track = Track::OfType;
    #[inline(always)]
    fn head(graph: &mut Graph, list: u32) -> &mut Head {
        &mut graph.instances[list as usize]
    }
    #[inline(always)]
    fn links(graph: &mut Graph, member: u32) -> &mut Links {
        &mut graph.elements[member as usize].of_type
    }
}

impl Chain for Siblings {
    const TRACK: Track = Track::Siblings;
    #[inline(always)]
    fn head(graph: &mut Graph, list: u32) -> &mut Head {
        &mut graph.places[list as usize].members
    }
    #[inline(always)]
    fn links(graph: &mut Graph, member: u32) -> &mut Links {
        &mut graph.elements[member as usize].siblings
    }
}

impl Chain for AtTarget {
    const TRACK: Track = Track::AtTarget;
    #[inline(always)]
    fn head(graph: &mut Graph, list: u32) -> &mut Head {
        &mut graph.elements[list as usize].incident
    }
    #[inline(always)]
    fn links(graph: &mut Graph, member: u32) -> &mut Links {
        &mut graph.attachment_mut(EndId(member)).links
    }
}

impl Chain for AtOwner {
    const TRACK: Track = Track::AtOwner;
    #[inline(always)]
    fn head(graph: &mut Graph, list: u32) -> &mut Head {
        graph.own_ends.entry(list as usize)
    }
    #[inline(always)]
    fn links(graph: &mut Graph, member: u32) -> &mut Links {
        &mut graph.ends[EndId(member).arena_slot()].at_owner
    }
}

impl Graph {
    #[inline(always)]
    pub(super) fn append<C: Chain>(&mut self, list: u32, member: u32) {
        let head = C::head(self, list);
        head.len += 1;
        let first = head.first;
        if first == NONE {
            head.first = member;
            *C::links(self, member) = Links { prev: member, next: NONE };
        } else {
            let last = core::mem::replace(&mut C::links(self, first).prev, member);
            C::links(self, last).next = member;
            *C::links(self, member) = Links { prev: last, next: NONE };
        }
    }

    /// Puts `member` before `next`, or last if that is `NONE`.
    pub(super) fn insert<C: Chain>(&mut self, list: u32, member: u32, next: u32) {
        if next == NONE {
            return self.append::<C>(list, member);
        }
        let prev = core::mem::replace(&mut C::links(self, next).prev, member);
        *C::links(self, member) = Links { prev, next };
        let head = C::head(self, list);
        head.len += 1;
        if head.first == next {
            head.first = member;
        } else {
            C::links(self, prev).next = member;
        }
    }

    /// Takes `member` out, and returns the one that followed it. Its own links stay as they were.
    #[inline(always)]
    pub(super) fn unlink<C: Chain>(&mut self, list: u32, member: u32) -> u32 {
        let Links { prev, next } = *C::links(self, member);
        let head = C::head(self, list);
        head.len -= 1;
        let first = head.first;
        if first == member {
            head.first = next;
        } else {
            C::links(self, prev).next = next;
        }
        C::links(self, if next == NONE { first } else { next }).prev = prev;
        if self.is_bookmarked(C::TRACK, member) {
            let neighbour = if next != NONE || first == member { next } else { prev };
            self.shift_bookmarks(C::TRACK, member, neighbour);
        }
        next
    }

    #[inline(always)]
    pub(super) fn attachment(&self, end: EndId) -> &Attachment {
        match end.as_edge_side() {
            Some((edge, side)) => &self.elements[edge.index()].sides[side],
            None => &self.ends[end.arena_slot()].attachment,
        }
    }

    #[inline(always)]
    pub(super) fn attachment_mut(&mut self, end: EndId) -> &mut Attachment {
        match end.as_edge_side() {
            Some((edge, side)) => &mut self.elements[edge.index()].sides[side],
            None => &mut self.ends[end.arena_slot()].attachment,
        }
    }
}
