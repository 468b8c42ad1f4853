//! Adds and deletes plain nodes and edges in one go: the commonest rewrite.
//!
//! It does what the single operations do. But it works on slices that it holds throughout, where those must find each
//! table anew after every write, and so takes half the time.

use alloc::vec::Vec;

use super::records::{Attachment, ElementRecord, EndRecord, Head, Links, NONE, flag};
use super::{Graph, Track};
use crate::{ElementId, EndId, Kind, Place, TypeId};

/// A change in terms of variables, which are indices into a list of raw ids.
#[derive(Debug, Default)]
pub struct Splice {
    /// What the new elements lie beside.
    pub anchor: usize,
    /// Each of a [bare](Graph::is_bare) type, with whether it is an edge.
    pub additions: Vec<(usize, TypeId, bool)>,
    /// Each new edge, its source and its target.
    pub attachments: Vec<[usize; 3]>,
    /// The elements to delete at the end.
    pub deletions: Vec<usize>,
}

#[doc(hidden)]
impl Graph {
    /// Whether a new instance of the type is nothing but its record: no attribute, level or port comes with it.
    pub fn is_bare(&self, ty: TypeId) -> bool {
        let schema = &self.schema;
        let has_more = !schema.row(ty).is_empty() || *schema.levels(ty).start() > 0 || !schema.ports(ty).is_empty();
        !has_more && matches!(self.instantiable(ty), Ok(Kind::Node | Kind::Omniedge | Kind::Edge))
    }

    /// Whether [`splice`](Self::splice) may be used: it keeps no journal and no index.
    #[inline(always)]
    pub fn can_splice(&self) -> bool {
        !self.journal.is_on() && self.indexes.is_empty()
    }

    /// Makes the change, and binds the new elements in `ids`.
    #[inline(always)]
    pub fn splice(&mut self, splice: &Splice, ids: &mut [u32]) {
        if !splice.additions.is_empty() {
            let place = self.beside(ElementId(ids[splice.anchor]));
            self.add_all(splice, place, ids);
        }
        for &variable in &splice.deletions {
            let element = ElementId(ids[variable]);
            if !self.delete_if_plain_edge(element) {
                self.delete(element);
            }
        }
    }

    #[inline(always)]
    fn add_all(&mut self, splice: &Splice, place: Place, ids: &mut [u32]) {
        let (elements, free) = self.elements.with_room(splice.additions.len(), ElementRecord::VACANT);
        let (instances, siblings) = (&mut self.instances[..], &mut self.places[place.index()].members);
        let mut serial = self.last_serial;
        for (&(variable, ty, is_edge), id) in splice.additions.iter().zip(free.iter().copied().rev()) {
            serial = serial.wrapping_add(1).max(1);
            let of_type = append(&mut instances[ty.index()], id, elements, |it| &mut it.of_type);
            let siblings = append(siblings, id, elements, |it| &mut it.siblings);
            let flags = if is_edge { flag::ALIVE | flag::EDGE } else { flag::ALIVE };
            elements[id as usize] =
                ElementRecord { ty, flags, serial, place, of_type, siblings, ..ElementRecord::VACANT };
            ids[variable] = id;
        }
        free.truncate(free.len() - splice.additions.len());
        (self.last_serial, self.len) = (serial, self.len + splice.additions.len());

        let mut incidence = Incidence { elements, ends: self.ends.records_mut() };
        for &[edge, source, target] in &splice.attachments {
            let (edge, source, target) = (ElementId(ids[edge]), ids[source], ids[target]);
            incidence.attach(edge, 0, source);
            incidence.attach(edge, 1, target);
        }
    }

    /// An edge is plain if it has no entry in a side table, no attribute and no end at it.
    #[inline(always)]
    fn delete_if_plain_edge(&mut self, edge: ElementId) -> bool {
        let record = &self.elements[edge.index()];
        if record.row != NONE || record.incident.len != 0 {
            return false;
        }
        if record.flags != flag::ALIVE | flag::EDGE && !self.free_of_bookmarks(edge) {
            return false;
        }
        let mut incidence = Incidence { elements: self.elements.records_mut(), ends: self.ends.records_mut() };
        incidence.detach(edge, 0);
        incidence.detach(edge, 1);
        let elements = incidence.elements;
        let record = &mut elements[edge.index()];
        record.flags = flag::EDGE;
        let ElementRecord { ty, place, of_type, siblings, .. } = *record;
        unlink(&mut self.instances[ty.index()], edge.0, of_type, elements, |it| &mut it.of_type);
        unlink(&mut self.places[place.index()].members, edge.0, siblings, elements, |it| &mut it.siblings);
        self.elements.release(edge.index());
        self.len -= 1;
        true
    }

    /// Moves the bookmarks on, if they are all that keeps the edge from being plain and rest in the list of its type.
    #[inline]
    fn free_of_bookmarks(&mut self, edge: ElementId) -> bool {
        let ElementRecord { flags, ty, of_type: Links { prev, next }, .. } = self.elements[edge.index()];
        let is_plain = flags == flag::ALIVE | flag::EDGE | Track::OfType.flag();
        if is_plain {
            let has_no_prev = self.instances[ty.index()].first == edge.0;
            self.shift_bookmarks(Track::OfType, edge.0, if next != NONE || has_no_prev { next } else { prev });
        }
        is_plain
    }
}

/// Gives the links that the new member must have.
#[inline(always)]
fn append(
    head: &mut Head,
    member: u32,
    elements: &mut [ElementRecord],
    links: fn(&mut ElementRecord) -> &mut Links,
) -> Links {
    head.len += 1;
    let Some(first) = elements.get_mut(head.first as usize) else {
        head.first = member;
        return Links { prev: member, next: NONE };
    };
    let last = core::mem::replace(&mut links(first).prev, member);
    links(&mut elements[last as usize]).next = member;
    Links { prev: last, next: NONE }
}

#[inline(always)]
fn unlink(
    head: &mut Head,
    member: u32,
    own: Links,
    elements: &mut [ElementRecord],
    links: fn(&mut ElementRecord) -> &mut Links,
) {
    head.len -= 1;
    let first = head.first;
    *if first == member { &mut head.first } else { &mut links(&mut elements[own.prev as usize]).next } = own.next;
    links(&mut elements[if own.next == NONE { first } else { own.next } as usize]).prev = own.prev;
}

/// The lists of the ends at targets.
struct Incidence<'a> {
    elements: &'a mut [ElementRecord],
    ends: &'a mut [EndRecord],
}

impl Incidence<'_> {
    #[inline(always)]
    fn attach(&mut self, edge: ElementId, side: usize, target: u32) {
        let (end, head) = (EndId::of_edge(edge, side).0, &mut self.elements[target as usize].incident);
        head.len += 1;
        let mut last = end;
        match head.first {
            NONE => head.first = end,
            first => {
                last = core::mem::replace(&mut self.links(first).prev, end);
                self.links(last).next = end;
            }
        }
        self.elements[edge.index()].sides[side] = Attachment { target, links: Links { prev: last, next: NONE } };
    }

    #[inline(always)]
    fn detach(&mut self, edge: ElementId, side: usize) {
        let attachment = &mut self.elements[edge.index()].sides[side];
        let (target, Links { prev, next }) = (core::mem::replace(&mut attachment.target, NONE), attachment.links);
        let head = &mut self.elements[target as usize].incident;
        head.len -= 1;
        let first = head.first;
        *if first == EndId::of_edge(edge, side).0 { &mut head.first } else { &mut self.links(prev).next } = next;
        self.links(if next == NONE { first } else { next }).prev = prev;
    }

    #[inline(always)]
    fn links(&mut self, end: u32) -> &mut Links {
        // The id of an end in the arena is too great to be that of any edge's.
        match self.elements.get_mut(end as usize / 2) {
            Some(edge) => &mut edge.sides[end as usize % 2].links,
            None => {
                core::hint::cold_path();
                &mut self.ends[EndId(end).arena_slot()].attachment.links
            }
        }
    }
}
