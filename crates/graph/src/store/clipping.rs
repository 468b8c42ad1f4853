//! References into absent parts.
//!
//! A model is first loaded whole, with a *stub* for each element that it refers to but does not have. Clipping then
//! takes the stubs out, and with them exactly what deleting them would. Their slots stay reserved, so that all of it
//! can be put back into the changed graph before that is written.

use alloc::vec::Vec;

use hashbrown::HashSet;

use super::Graph;
use super::chain::{AtOwner, AtTarget, Chain, OfType, Siblings};
use super::records::{NONE, flag};
use crate::{ElementId, EndId, Item, Place, TypeId};

#[doc(hidden)]
impl Graph {
    const STUBS: Place = Place(1);

    /// Adds a stand-in, which lies in no graph. `reference` is how the text spells it.
    pub fn add_stub(&mut self, reference: &str) -> ElementId {
        let stub = self.create(TypeId::NODE, flag::EXTRAS, Self::STUBS);
        *self.names.entry(stub.index()) = Some(reference.into());
        stub
    }

    pub fn is_stub(&self, element: ElementId) -> bool {
        self.place(element) == Self::STUBS
    }

    pub fn stubs(&self) -> impl Iterator<Item = ElementId> + '_ {
        self.place_members(Self::STUBS)
    }

    /// The graph without its stubs.
    pub fn clipped(&self) -> Self {
        let mut clipped = self.clone();
        // An omniedge whose consumer is merely absent must not starve.
        let disciplines = core::mem::take(&mut clipped.disciplines);
        let _never_closed = clipped.begin();
        self.stubs().for_each(|stub| clipped.delete(stub));
        for omniedge in self.elements().filter(|&element| self.arity(element) > 0) {
            if clipped.arity(omniedge) < self.arity(omniedge) {
                clipped.elements[omniedge.index()].flags |= flag::CLIPPED;
            }
        }
        // The names of what is clipped stay taken.
        Self { disciplines, journal: Default::default(), by_name: self.by_name.clone(), ..clipped }
    }

    /// Puts back what was clipped from `whole`, where it was. What hung on something that has been deleted since is
    /// left out. `as_clipped` is what [`clipped`](Self::clipped) gave, before any change.
    pub fn unclipped(&self, whole: &Self, as_clipped: &Self) -> Self {
        let mut graph = Self { disciplines: 0, ..self.clone() };
        let was_clipped = |item: Item| !as_clipped.is_alive(item);
        let lives = |graph: &Self, item: Item| graph.resolve(whole.handle(item)).is_some();
        let everything = || whole.stubs().chain(whole.elements());

        let mut edges = Vec::new();
        let mut seen = HashSet::new();
        let places = everything().filter(|&element| was_clipped(element.into())).map(|element| whole.place(element));
        for place in places.filter(|&place| seen.insert(place)) {
            if whole.place_owner(place).is_none_or(|owner| lives(&graph, owner.into())) {
                graph.restore::<Siblings>(
                    whole,
                    place.0,
                    |id| ElementId(id).into(),
                    |graph, id| was_clipped(ElementId(id).into()) && graph.revive(whole, ElementId(id), &mut edges),
                );
            }
        }
        for omniedge in whole.elements().filter(|&e| !whole.has_flag(e, flag::EDGE) && whole.arity(e) > 0) {
            if lives(&graph, omniedge.into()) {
                graph.restore::<AtOwner>(
                    whole,
                    omniedge.0,
                    |id| EndId(id).into(),
                    |graph, id| {
                        let returns = was_clipped(EndId(id).into()) && lives(graph, whole.target(EndId(id)).into());
                        graph.ends[EndId(id).arena_slot()].flags |= if returns { flag::ALIVE } else { 0 };
                        returns
                    },
                );
            }
        }
        for target in everything() {
            if lives(&graph, target.into()) {
                graph.restore::<AtTarget>(
                    whole,
                    target.0,
                    |id| EndId(id).into(),
                    |graph, id| {
                        let returns = was_clipped(EndId(id).into()) && lives(graph, EndId(id).into());
                        if returns {
                            graph.attachment_mut(EndId(id)).target = target.0;
                        }
                        returns
                    },
                );
            }
        }
        for edge in edges {
            if graph.elements[edge.index()].sides.iter().any(|side| side.target == NONE) {
                graph.delete(edge);
            }
        }
        Self { disciplines: self.disciplines, ..graph }
    }

    /// Goes through a list as it was in `whole`, and links each member that `revives` after the last one still there.
    fn restore<C: Chain>(
        &mut self,
        whole: &Self,
        list: u32,
        item: impl Fn(u32) -> Item,
        mut revives: impl FnMut(&mut Self, u32) -> bool,
    ) {
        let mut previous = NONE;
        for member in whole.members(C::TRACK, list) {
            if revives(self, member) {
                let next = if previous == NONE {
                    self.track_start(C::TRACK, list).0
                } else {
                    self.track_next(C::TRACK, previous)
                };
                self.insert::<C>(list, member, next);
                previous = member;
            } else if self.resolve(whole.handle(item(member))).is_some() && self.track_list(C::TRACK, member) == list {
                previous = member;
            }
        }
    }

    fn revive(&mut self, whole: &Self, element: ElementId, edges: &mut Vec<ElementId>) -> bool {
        self.elements[element.index()].flags |= flag::ALIVE;
        self.append::<OfType>(self.type_of(element).0.into(), element.0);
        self.len += 1;
        match whole.names.get(element.index()).cloned().flatten() {
            name if whole.is_stub(element) => *self.names.entry(element.index()) = name,
            name => self.replace_name(element, name),
        }
        edges.extend(self.has_flag(element, flag::EDGE).then_some(element));
        true
    }
}
