//! The matcher's way into the store's lists: walking them by raw id, and bookmarks in them.
//!
//! A bookmark lets a loop resume where its last match was. The store holds them because only it can move one to a
//! neighbour when the member under it is deleted, and put it back when a transaction fails.

use super::Graph;
use super::journal::Change;
use super::records::{NONE, flag};
use crate::{ElementId, EndId};

/// One kind of list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Track {
    /// The elements of exactly one type; the list is named by the type.
    OfType,
    /// The elements of one place.
    Siblings,
    /// The ends at one element.
    AtTarget,
    /// The ends of one omniedge.
    AtOwner,
}

impl Track {
    /// What follows the last member.
    pub const END: u32 = NONE;

    #[inline(always)]
    pub(super) const fn flag(self) -> u16 {
        flag::BOOKMARKED << self as u16
    }
}

#[doc(hidden)]
impl Graph {
    /// The first member of a list, and its length.
    #[inline(always)]
    pub fn track_start(&self, track: Track, list: u32) -> (u32, u32) {
        let head = match track {
            Track::OfType => self.instances[list as usize],
            Track::Siblings => self.places[list as usize].members,
            Track::AtTarget => self.elements[list as usize].incident,
            Track::AtOwner if self.has_flag(ElementId(list), flag::EDGE) => {
                return (EndId::of_edge(ElementId(list), 0).0, 2);
            }
            Track::AtOwner => self.own_ends.get(list as usize).copied().unwrap_or_default(),
        };
        (head.first, head.len)
    }

    #[inline(always)]
    pub fn track_next(&self, track: Track, member: u32) -> u32 {
        match track {
            Track::OfType => self.elements[member as usize].of_type.next,
            Track::Siblings => self.elements[member as usize].siblings.next,
            Track::AtTarget => self.attachment(EndId(member)).links.next,
            Track::AtOwner => match EndId(member).as_edge_side() {
                Some((edge, 0)) => EndId::of_edge(edge, 1).0,
                Some(_) => NONE,
                None => self.ends[EndId(member).arena_slot()].at_owner.next,
            },
        }
    }

    /// The list that a member is in.
    #[inline(always)]
    pub fn track_list(&self, track: Track, member: u32) -> u32 {
        match track {
            Track::OfType => self.elements[member as usize].ty.0.into(),
            Track::Siblings => self.elements[member as usize].place.0,
            Track::AtTarget => self.target(EndId(member)).0,
            Track::AtOwner => self.omniedge_of(EndId(member)).0,
        }
    }

    pub(super) fn members(&self, track: Track, list: u32) -> impl Iterator<Item = u32> + '_ {
        let some = |member| (member != NONE).then_some(member);
        core::iter::successors(some(self.track_start(track, list).0), move |&member| {
            some(self.track_next(track, member))
        })
    }

    /// Drops the indexes too.
    pub fn clear_bookmarks(&mut self) {
        self.indexes.clear();
        self.bookmarks.iter_mut().for_each(alloc::vec::Vec::clear);
    }

    /// The member that a bookmark rests on, or [`Track::END`].
    #[inline(always)]
    pub fn bookmark(&self, track: Track, index: u32) -> u32 {
        self.bookmarks[track as usize].get(index as usize).copied().unwrap_or(NONE)
    }

    #[inline(always)]
    pub fn set_bookmark(&mut self, track: Track, index: u32, member: u32) {
        if self.bookmark(track, index) != member {
            self.move_bookmark(track, index, member);
        }
    }

    #[inline]
    fn move_bookmark(&mut self, track: Track, index: u32, member: u32) {
        let marks = &mut self.bookmarks[track as usize];
        if marks.len() <= index as usize {
            marks.resize(index as usize + 1, NONE);
        }
        let old = core::mem::replace(&mut marks[index as usize], member);
        self.journal.record(|| Change::Bookmark { track, index, old });
        if member != NONE {
            *self.flags_mut(track, member) |= track.flag();
        }
    }

    #[inline(always)]
    pub(super) fn is_bookmarked(&mut self, track: Track, member: u32) -> bool {
        *self.flags_mut(track, member) & track.flag() != 0
    }

    #[inline]
    pub(super) fn shift_bookmarks(&mut self, track: Track, from: u32, to: u32) {
        let mut has_moved = false;
        for (index, mark) in (0..).zip(&mut self.bookmarks[track as usize]).filter(|mark| *mark.1 == from) {
            (*mark, has_moved) = (to, true);
            self.journal.record(|| Change::Bookmark { track, index, old: from });
        }
        if has_moved && to != NONE {
            *self.flags_mut(track, to) |= track.flag();
        }
    }

    #[inline(always)]
    fn flags_mut(&mut self, track: Track, member: u32) -> &mut u16 {
        match (track, EndId(member).as_edge_side()) {
            (Track::OfType | Track::Siblings, _) => &mut self.elements[member as usize].flags,
            (_, Some((edge, _))) => &mut self.elements[edge.index()].flags,
            (_, None) => &mut self.ends[EndId(member).arena_slot()].flags,
        }
    }
}
