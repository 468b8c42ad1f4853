//! Disciplines, and the one that acts on its own: under `poles`, an omniedge that loses its last producer or its last
//! consumer is deleted.

use alloc::vec::Vec;

use super::Graph;
use super::records::flag;
use crate::{Direction, ElementId, EndId, Handle, Item, Kind};

/// A restriction that a model chooses for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Discipline {
    /// No end points at an omniedge, and what is connected across an element's border is of that element's kind.
    Dhht,
    /// Everything is sealed, ends point at ports, and every omniedge has a producer and a consumer.
    Poles,
}

impl Discipline {
    /// All of them.
    pub const ALL: &[Self] = &[Self::Dhht, Self::Poles];

    /// Its name in `.omni` text.
    pub const fn keyword(self) -> &'static str {
        match self {
            Self::Dhht => "dhht",
            Self::Poles => "poles",
        }
    }
}

/// What a pole does for an omniedge. An `inout` port, and a node without ports, do both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Polarity {
    /// It feeds the omniedge: an `out` port beside it, or an `in` port of something around it.
    pub produces: bool,
    /// The reverse.
    pub consumes: bool,
}

/// An end that an omniedge has just lost, and what that did for it.
#[derive(Clone, Debug)]
pub(super) struct Loss {
    omniedge: Handle,
    pole: Handle,
    polarity: Polarity,
}

impl Graph {
    /// Whether the model follows a discipline.
    #[inline(always)]
    pub fn has_discipline(&self, discipline: Discipline) -> bool {
        self.disciplines & 1 << discipline as u8 != 0
    }

    /// Makes the model follow a discipline. Transactions do not take it back.
    pub fn add_discipline(&mut self, discipline: Discipline) {
        self.disciplines |= 1 << discipline as u8;
    }

    /// What `pole` does, or would do, as a target of `omniedge`.
    pub fn polarity(&self, omniedge: ElementId, pole: ElementId) -> Polarity {
        match self.kind(pole) {
            Kind::Port => {
                let seen_from_inside = self.owner(pole).is_none_or(|owner| self.owners(omniedge).any(|o| o == owner));
                let direction = self.port_direction(pole);
                let feeds = if seen_from_inside { Direction::In } else { Direction::Out };
                Polarity { produces: direction == feeds || direction == Direction::None, consumes: direction != feeds }
            }
            Kind::Node if self.ports(Some(pole)).next().is_none() => Polarity { produces: true, consumes: true },
            _ => Polarity::default(),
        }
    }

    /// Which way an end runs: as its direction says, else as its port does, else both ways. Under `poles` the port
    /// decides first.
    pub fn flow(&self, end: EndId) -> Polarity {
        let (target, direction) = (self.target(end), self.direction(end));
        let follows_pole = self.has_discipline(Discipline::Poles) && self.kind(target) == Kind::Port;
        let of_port = (self.kind(target) == Kind::Port).then(|| self.polarity(self.omniedge_of(end), target));
        let directed_port =
            of_port.filter(|port| port.produces != port.consumes && (follows_pole || direction == Direction::None));
        directed_port
            .unwrap_or(Polarity { produces: direction != Direction::Out, consumes: direction != Direction::In })
    }

    /// The innermost sealed element whose border an end from `omniedge` to `target` would cross away from its ports.
    pub fn breached_border(&self, omniedge: ElementId, target: ElementId) -> Option<ElementId> {
        let poles = self.has_discipline(Discipline::Poles);
        let (holder, left, entered) = self.borders_between(omniedge, target);
        let is_pole =
            self.kind(target) == Kind::Port || (poles && self.polarity(omniedge, target) != Polarity::default());
        let is_own_pole = |border| is_pole && (holder == Some(border) || self.joins(border, target));
        let mut crossed = left.into_iter().filter(|&border| !is_own_pole(border)).chain(entered);
        crossed.find(|&border| poles || self.schema.is_sealed(self.type_of(border)))
    }

    /// What holds the target, which for a port is its owner; then the elements that an end leaves and those that it
    /// enters, innermost first.
    pub(crate) fn borders_between(
        &self,
        omniedge: ElementId,
        target: ElementId,
    ) -> (Option<ElementId>, Vec<ElementId>, Vec<ElementId>) {
        let holder = if self.kind(target) == Kind::Port { self.owner(target) } else { Some(target) };
        let mut left: Vec<ElementId> = self.owners(omniedge).collect();
        let mut entered: Vec<ElementId> = holder.into_iter().flat_map(|holder| self.owners(holder)).collect();
        while !left.is_empty() && left.last() == entered.last() {
            left.pop();
            entered.pop();
        }
        (holder, left, entered)
    }

    /// Whether some end of an omniedge produces, and whether some end consumes.
    pub fn supply(&self, omniedge: ElementId) -> Polarity {
        let mut supply = Polarity::default();
        for end in self.ends(omniedge) {
            let Polarity { produces, consumes } = self.polarity(omniedge, self.target(end));
            supply = Polarity { produces: supply.produces || produces, consumes: supply.consumes || consumes };
            if supply.produces && supply.consumes {
                break;
            }
        }
        supply
    }

    /// Under `poles`, deletes the omniedges that [`retarget`](Self::retarget) has left without a producer or a consumer.
    /// Deleting does this by itself.
    #[inline(always)]
    pub fn delete_starved(&mut self) {
        if !self.thinned.is_empty() {
            self.delete_thinned();
        }
    }

    fn delete_thinned(&mut self) {
        while let Some(Loss { omniedge, pole, polarity: lost }) = self.thinned.pop() {
            let Some(Item::Element(omniedge)) = self.resolve(omniedge) else { continue };
            let left = self.supply(omniedge);
            let is_starved = (lost.produces && !left.produces) || (lost.consumes && !left.consumes);
            // What it lacks may be in an absent part.
            if is_starved && !self.has_flag(omniedge, flag::CLIPPED) {
                self.delete_with_dependents(omniedge);
            } else if let Some(Item::Element(pole)) = self.resolve(pole).filter(|_| !self.graphs(omniedge).is_empty()) {
                self.withdraw_outer_port(omniedge, pole);
            }
        }
    }

    /// A pole that an omniedge no longer joins is no outer port of its contents any more.
    fn withdraw_outer_port(&mut self, omniedge: ElementId, pole: ElementId) {
        let is_stranded = |&end: &EndId| {
            let inner = self.omniedge_of(end);
            self.owners(inner).any(|owner| owner == omniedge) && self.breached_border(inner, pole).is_some()
        };
        for end in self.ends_at(pole).filter(is_stranded).collect::<Vec<_>>() {
            match end.as_edge_side() {
                Some((edge, _)) => self.delete_with_dependents(edge),
                None if self.is_alive(end) => {
                    self.note_loss(end);
                    self.remove_arena_end(end);
                }
                None => {}
            }
        }
    }

    /// For changes whose steps, one by one, would starve an omniedge.
    pub(crate) fn without_discipline(&mut self, change: impl FnOnce(&mut Self)) {
        let disciplines = core::mem::take(&mut self.disciplines);
        change(self);
        self.disciplines = disciplines;
    }

    /// Call before an end leaves its target.
    #[inline]
    pub(super) fn note_loss(&mut self, end: EndId) {
        if self.has_discipline(Discipline::Poles) {
            let (omniedge, pole) = (self.omniedge_of(end), self.target(end));
            let polarity = self.polarity(omniedge, pole);
            self.thinned.push(Loss { omniedge: self.handle(omniedge), pole: self.handle(pole), polarity });
        }
    }
}
