//! The steps that bind variables. Each goes to its first candidate when `entering`, else to its next.

use hashbrown::HashSet;
use omnigraph_graph::{Direction, ElementId, EndId, Graph, GraphId, Item, Kind, Track};

use super::plan::{Ends, Follow, Scan, Take};
use super::ring::{Lists, Ring, SHORT};
use crate::ir::Slot;
use crate::scope::Scope;

pub(super) struct Binder<'a> {
    pub graph: &'a Graph,
    pub bars: &'a Bars<'a>,
    pub ids: &'a mut [u32],
    pub ring: &'a mut Ring,
    pub entering: bool,
    pub work: &'a mut u64,
}

/// What keeps a candidate out only in some searches.
pub(super) struct Bars<'a> {
    pub is_confined: bool,
    pub scope: &'a Scope,
    pub claimed: &'a HashSet<Item>,
}

impl Bars<'_> {
    #[inline(never)]
    fn admit(&self, graph: &Graph, take: &Take, item: Item) -> bool {
        graph.schema().is_a(graph.type_of(item), take.ty)
            && !(take.is_claim && self.claimed.contains(&item))
            && if let Item::Element(element) = item { self.scope.contains(graph, element) } else { true }
    }
}

impl Binder<'_> {
    #[inline(always)]
    pub fn scan(mut self, scan: &Scan) -> bool {
        // Not through `find`, whose closure would be a call.
        let mut candidate = self.ring.step(self.entering, self.graph, Track::OfType, &*scan.types);
        while candidate != Track::END {
            if self.scanned(scan, ElementId::from_raw(candidate)) {
                return true;
            }
            *self.work += 1;
            candidate = self.ring.advance(self.graph, Track::OfType, &*scan.types);
        }
        false
    }

    #[inline(always)]
    pub fn scanned(&mut self, scan: &Scan, element: ElementId) -> bool {
        self.element(&scan.element, element)
            && match &scan.sides {
                Some(takes) => self.both_sides(element, 0, takes),
                None => true,
            }
    }

    /// Nearly every element has only a few ends, and those need no ring. `None` at a hub.
    #[inline(always)]
    pub fn follow(mut self, follow: &Follow) -> Option<bool> {
        let (graph, from) = (self.graph, self.bound(follow.from));
        let mut end = if self.entering {
            let (mut first, mut length) = graph.track_start(Track::AtTarget, from.raw());
            self.ring.is_flipped = length > SHORT && follow.knows_other;
            if self.ring.is_flipped {
                (first, length) = graph.track_start(Track::AtTarget, self.ids[follow.other.slot]);
            }
            self.ring.is_wide = length > SHORT;
            self.ring.is_long = false;
            *self.work += u64::from(length.min(SHORT) / 2);
            first
        } else if self.ring.is_wide {
            Track::END
        } else {
            graph.track_next(Track::AtTarget, self.ring.at)
        };
        if self.ring.is_wide {
            return None;
        }
        let flip = usize::from(self.ring.is_flipped);
        while end != Track::END {
            if self.followed(follow, from, flip, end) {
                self.ring.at = end;
                return Some(true);
            }
            end = graph.track_next(Track::AtTarget, end);
        }
        Some(false)
    }

    #[inline(never)]
    pub fn follow_from_hub(mut self, follow: &Follow) -> bool {
        let (graph, from) = (self.graph, self.bound(follow.from));
        let Follow { other, types, side, .. } = follow;
        if self.entering {
            let mut length = graph.degree(from);
            self.ring.is_flipped = follow.knows_other && graph.degree(self.bound(other.slot)) < length;
            if self.ring.is_flipped {
                length = graph.degree(self.bound(other.slot));
            }
            let edges = || types.iter().map(|&ty| graph.track_start(Track::OfType, ty).1 as usize).sum::<usize>();
            self.ring.track = if !follow.either_way && edges() < length { Track::OfType } else { Track::AtTarget };
        }
        if self.ring.track == Track::OfType {
            return self.find(Track::OfType, &**types, |binder, edge| {
                let end = EndId::of_edge(ElementId::from_raw(edge), *side);
                graph.target(end) == from && binder.followed(follow, from, 0, end.raw())
            });
        }
        let flip = usize::from(self.ring.is_flipped);
        let anchor = if self.ring.is_flipped { self.bound(other.slot) } else { from };
        self.find(Track::AtTarget, &anchor.raw(), |binder, end| binder.followed(follow, from, flip, end))
    }

    /// `end` is at `from`, or at the other side if `flip` is 1.
    #[inline(always)]
    fn followed(&mut self, follow: &Follow, from: ElementId, flip: usize, end: u32) -> bool {
        let Some((edge, here)) = EndId::from_raw(end).as_edge_side() else { return false };
        (here ^ flip == follow.side || follow.either_way) && self.element(&follow.edge, edge) && {
            let far = self.graph.edge_target(edge, here ^ 1);
            if flip == 0 { self.element(&follow.other, far) } else { far == from }
        }
    }

    #[inline(never)]
    pub fn sides(mut self, edge: Slot, either_way: bool, takes: &[Take; 2]) -> bool {
        let edge = self.bound(edge);
        self.count_up(1 + u32::from(either_way), |binder, flip| binder.both_sides(edge, flip, takes))
    }

    #[inline(always)]
    fn both_sides(&mut self, edge: ElementId, flip: usize, takes: &[Take; 2]) -> bool {
        self.element(&takes[0], self.graph.edge_target(edge, flip))
            && self.element(&takes[1], self.graph.edge_target(edge, flip ^ 1))
    }

    #[inline(never)]
    pub fn ends(mut self, ends: &Ends) -> bool {
        let (graph, Ends { end, omniedge, target, .. }) = (self.graph, ends);
        if !end.is_fresh {
            return self.end(ends, self.ids[end.slot]);
        }
        if self.entering {
            let is_wide =
                || graph.arity(self.bound(omniedge.slot)) > graph.degree(self.bound(target.slot)).max(SHORT as usize);
            self.ring.is_flipped = omniedge.is_fresh || (!target.is_fresh && is_wide());
        }
        let (track, anchor) = if self.ring.is_flipped { (Track::AtTarget, target) } else { (Track::AtOwner, omniedge) };
        self.find(track, &self.bound(anchor.slot).raw(), |binder, candidate| binder.end(ends, candidate))
    }

    #[inline(always)]
    fn end(&mut self, ends: &Ends, candidate: u32) -> bool {
        let (graph, end) = (self.graph, EndId::from_raw(candidate));
        self.item(&ends.end, end.into(), candidate)
            && ends.direction.is_none_or(|wanted| graph.direction(end) == wanted)
            && self.element(&ends.omniedge, graph.omniedge_of(end))
            && self.element(&ends.target, graph.target(end))
    }

    #[inline(never)]
    pub fn graphs(mut self, owner: Slot, slot: Slot, name: Option<&str>, may_lack: bool) -> bool {
        let graph = self.graph;
        let nested = Some(graph.graphs(self.bound(owner))).filter(|all| !(may_lack && all.is_empty()));
        let nested = nested.unwrap_or(&[GraphId::TOP]);
        self.count_up(nested.len() as u32, |binder, index| {
            binder.ids[slot] = nested[index].raw();
            name.is_none() || graph.graph_name(nested[index]) == name
        })
    }

    #[inline(never)]
    pub fn members(mut self, nested: Slot, take: &Take) -> bool {
        let places = self.graph.places(GraphId::from_raw(self.ids[nested]));
        self.find(Track::Siblings, places, |binder, element| binder.element(take, ElementId::from_raw(element)))
    }

    #[inline(never)]
    pub fn enclosing(mut self, element: Slot, nested: &Take, owner: &Take, name: Option<&str>) -> bool {
        let (graph, place) = (self.graph, self.graph.place(self.bound(element)));
        let (Some(found), Some(found_owner)) = (graph.place_graph(place), graph.place_owner(place)) else {
            return false;
        };
        (name.is_none() || graph.graph_name(found) == name)
            && self.item(nested, found.into(), found.raw())
            && self.element(owner, found_owner)
    }

    #[inline(never)]
    pub fn ports(mut self, owner: &Take, port: &Take, name: Option<&str>, direction: Option<Direction>) -> bool {
        let graph = self.graph;
        let fits = |binder: &mut Self, candidate| {
            graph.kind(candidate) == Kind::Port
                && (name.is_none() || graph.name(candidate) == name)
                && direction.is_none_or(|wanted| graph.port_direction(candidate) == wanted)
                && graph.owner(candidate).is_some_and(|found| binder.element(owner, found))
                && binder.element(port, candidate)
        };
        if !port.is_fresh {
            let bound = self.bound(port.slot);
            return fits(&mut self, bound);
        }
        let holder = self.bound(owner.slot);
        if let Some(name) = name {
            return graph.port(holder, name).is_some_and(|candidate| fits(&mut self, candidate));
        }
        graph.ports(Some(holder)).next().is_some_and(|first| {
            self.find(Track::Siblings, &graph.place(first).raw(), |binder, port| {
                fits(binder, ElementId::from_raw(port))
            })
        })
    }

    #[inline(always)]
    fn find(&mut self, track: Track, lists: &(impl Lists + ?Sized), fits: impl Fn(&mut Self, u32) -> bool) -> bool {
        let mut candidate = self.ring.step(self.entering, self.graph, track, lists);
        while candidate != Track::END {
            if fits(self, candidate) {
                return true;
            }
            *self.work += 1;
            candidate = self.ring.advance(self.graph, track, lists);
        }
        false
    }

    #[inline(always)]
    fn count_up(&mut self, count: u32, fits: impl Fn(&mut Self, usize) -> bool) -> bool {
        let first = if self.entering { 0 } else { self.ring.at + 1 };
        for index in first..count {
            if fits(self, index as usize) {
                self.ring.at = index;
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn element(&mut self, take: &Take, element: ElementId) -> bool {
        self.item(take, element.into(), element.raw())
    }

    #[inline(always)]
    fn item(&mut self, take: &Take, item: Item, id: u32) -> bool {
        if !take.is_fresh {
            return self.ids[take.slot] == id;
        }
        if take.type_bits >> (self.graph.type_of(item).raw() % 64) & 1 == 0 {
            return false;
        }
        for &other in &take.unlike {
            if self.ids[other] == id {
                return false;
            }
        }
        if take.needs_second_look | self.bars.is_confined && !self.bars.admit(self.graph, take, item) {
            return false;
        }
        self.ids[take.slot] = id;
        true
    }

    #[inline(always)]
    fn bound(&self, slot: Slot) -> ElementId {
        ElementId::from_raw(self.ids[slot])
    }
}
