//! The steps that bind variables. Each goes to its first candidate when `entering`, else to its next.

use hashbrown::HashSet;
use omnigraph_graph::{Direction, ElementId, EndId, Graph, GraphId, Item, Kind, Track};

use super::plan::Take;
use super::ring::{Lists, Ring, SHORT};
use crate::ir::Slot;
use crate::scope::Scope;

pub(super) struct Binder<'a> {
    pub graph: &'a Graph,
    pub scope: &'a Scope,
    pub claimed: &'a HashSet<Item>,
    pub ids: &'a mut [u32],
    pub ring: &'a mut Ring,
    pub entering: bool,
    pub work: &'a mut u64,
}

impl Binder<'_> {
    #[inline(always)]
    pub fn scan(&mut self, types: &[u32], take: &Take) -> bool {
        self.find(Track::OfType, types, |binder, element| binder.element(take, ElementId::from_raw(element)))
    }

    #[inline(always)]
    pub fn follow(&mut self, from: Slot, side: Option<usize>, types: &[u32], edge: &Take, other: &Take) -> bool {
        let (graph, from) = (self.graph, self.bound(from));
        if self.entering {
            let mut length = graph.degree(from);
            self.ring.is_flipped = !other.is_fresh && graph.degree(self.bound(other.slot)) < length;
            if self.ring.is_flipped {
                length = graph.degree(self.bound(other.slot));
            }
            let edges = || types.iter().map(|&ty| graph.track_start(Track::OfType, ty).1 as usize).sum::<usize>();
            let by_type = length > SHORT as usize && side.is_some() && edges() < length;
            self.ring.track = if by_type { Track::OfType } else { Track::AtTarget };
        }
        let target = |edge, side| graph.target(EndId::of_edge(edge, side));
        if let (Track::OfType, Some(side)) = (self.ring.track, side) {
            return self.find(Track::OfType, types, |binder, candidate| {
                let candidate = ElementId::from_raw(candidate);
                target(candidate, side) == from
                    && binder.element(edge, candidate)
                    && binder.element(other, target(candidate, 1 - side))
            });
        }
        let flip = usize::from(self.ring.is_flipped);
        let anchor = if self.ring.is_flipped { self.bound(other.slot) } else { from };
        self.find(Track::AtTarget, &anchor.raw(), |binder, end| {
            let Some((candidate, here)) = EndId::from_raw(end).as_edge_side() else { return false };
            let near = here ^ flip;
            side.is_none_or(|side| side == near)
                && (flip == 0 || target(candidate, near) == from)
                && binder.element(edge, candidate)
                && binder.element(other, target(candidate, 1 - near))
        })
    }

    #[inline(always)]
    pub fn sides(&mut self, edge: Slot, either_way: bool, takes: &[Take; 2]) -> bool {
        let (graph, edge) = (self.graph, self.bound(edge));
        self.count_up(1 + u32::from(either_way), |binder, flip| {
            binder.element(&takes[0], graph.target(EndId::of_edge(edge, flip)))
                && binder.element(&takes[1], graph.target(EndId::of_edge(edge, 1 - flip)))
        })
    }

    pub fn ends(&mut self, end: &Take, omniedge: &Take, target: &Take, direction: Option<Direction>) -> bool {
        let graph = self.graph;
        let fits = |binder: &mut Self, candidate| {
            let candidate = EndId::from_raw(candidate);
            binder.item(end, candidate.into(), candidate.raw())
                && direction.is_none_or(|wanted| graph.direction(candidate) == wanted)
                && binder.element(omniedge, graph.omniedge_of(candidate))
                && binder.element(target, graph.target(candidate))
        };
        if !end.is_fresh {
            return fits(self, self.ids[end.slot]);
        }
        if self.entering {
            let is_wide =
                || graph.arity(self.bound(omniedge.slot)) > graph.degree(self.bound(target.slot)).max(SHORT as usize);
            self.ring.is_flipped = omniedge.is_fresh || (!target.is_fresh && is_wide());
        }
        if self.ring.is_flipped {
            self.find(Track::AtTarget, &self.bound(target.slot).raw(), fits)
        } else {
            self.find(Track::AtOwner, &self.bound(omniedge.slot).raw(), fits)
        }
    }

    pub fn graphs(&mut self, owner: Slot, slot: Slot, name: Option<&str>, may_lack: bool) -> bool {
        let graph = self.graph;
        let nested = Some(graph.graphs(self.bound(owner))).filter(|all| !(may_lack && all.is_empty()));
        let nested = nested.unwrap_or(&[GraphId::TOP]);
        self.count_up(nested.len() as u32, |binder, index| {
            binder.ids[slot] = nested[index].raw();
            name.is_none() || graph.graph_name(nested[index]) == name
        })
    }

    pub fn members(&mut self, nested: Slot, take: &Take) -> bool {
        let places = self.graph.places(GraphId::from_raw(self.ids[nested]));
        self.find(Track::Siblings, places, |binder, element| binder.element(take, ElementId::from_raw(element)))
    }

    pub fn enclosing(&mut self, element: Slot, nested: &Take, owner: &Take, name: Option<&str>) -> bool {
        let (graph, place) = (self.graph, self.graph.place(self.bound(element)));
        let (Some(found), Some(found_owner)) = (graph.place_graph(place), graph.place_owner(place)) else {
            return false;
        };
        (name.is_none() || graph.graph_name(found) == name)
            && self.item(nested, found.into(), found.raw())
            && self.element(owner, found_owner)
    }

    pub fn ports(&mut self, owner: &Take, port: &Take, name: Option<&str>, direction: Option<Direction>) -> bool {
        let graph = self.graph;
        let fits = |binder: &mut Self, candidate| {
            graph.kind(candidate) == Kind::Port
                && (name.is_none() || graph.name(candidate) == name)
                && direction.is_none_or(|wanted| graph.port_direction(candidate) == wanted)
                && graph.owner(candidate).is_some_and(|found| binder.element(owner, found))
                && binder.element(port, candidate)
        };
        if !port.is_fresh {
            return fits(self, self.bound(port.slot));
        }
        let holder = self.bound(owner.slot);
        if let Some(name) = name {
            return graph.port(holder, name).is_some_and(|candidate| fits(self, candidate));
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
        (first..count).any(|index| {
            self.ring.at = index;
            fits(self, index as usize)
        })
    }

    #[inline(always)]
    fn element(&mut self, take: &Take, element: ElementId) -> bool {
        self.item(take, element.into(), element.raw()) && (!take.is_fresh || self.scope.contains(self.graph, element))
    }

    #[inline(always)]
    fn item(&mut self, take: &Take, item: Item, id: u32) -> bool {
        if !take.is_fresh {
            return self.ids[take.slot] == id;
        }
        if !take.types.contains(self.graph.type_of(item))
            || take.unlike.iter().any(|&other| self.ids[other] == id)
            || (take.is_claim && self.claimed.contains(&item))
        {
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
