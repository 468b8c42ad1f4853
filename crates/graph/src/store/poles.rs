//! Disciplines, and the one that acts on its own: under `poles`, an omniedge that loses its last producer or its last
//! consumer is deleted.

use super::Graph;
use crate::{Direction, ElementId, EndId, Item, Kind};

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
        while let Some((handle, lost)) = self.thinned.pop() {
            if let Some(Item::Element(omniedge)) = self.resolve(handle) {
                let left = self.supply(omniedge);
                if (lost.produces && !left.produces) || (lost.consumes && !left.consumes) {
                    self.delete_with_dependents(omniedge);
                }
            }
        }
    }

    /// Call before an end leaves its target.
    #[inline]
    pub(super) fn note_loss(&mut self, end: EndId) {
        if self.has_discipline(Discipline::Poles) {
            let omniedge = self.omniedge_of(end);
            self.thinned.push((self.handle(omniedge), self.polarity(omniedge, self.target(end))));
        }
    }
}
