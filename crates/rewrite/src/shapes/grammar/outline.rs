//! What can be said beforehand of the pieces that a variant derives.
//!
//! A *piece* is what hangs together once the points are taken away. Only pieces that a variant could derive are ever
//! offered to it, and only in numbers that it could take.

use alloc::{vec, vec::Vec};

use super::super::form::Anchor;
use super::super::union_find::UnionFind;
use super::{Production, Variant, combinations};

const MOST_PROFILES: usize = 64;

/// Bounds on a number. Past a few dozen, the upper one is given up, so that recursion comes to rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub min: u32,
    pub max: u32,
}

impl Count {
    pub const ANY: Self = Self { min: 0, max: u32::MAX };
    pub const ONE: Self = Self { min: 1, max: 1 };
    const NONE: Self = Self { min: 0, max: 0 };
    const LARGEST_EXACT: u32 = 32;

    pub fn hull(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    fn plus(self, other: Self) -> Self {
        let max = Some(self.max.saturating_add(other.max)).filter(|&max| max <= Self::LARGEST_EXACT);
        Self { min: self.min.saturating_add(other.min), max: max.unwrap_or(u32::MAX) }
    }
}

/// One kind of graph that a variant derives.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Profile {
    /// Each set of points that some piece touches.
    masks: Vec<u32>,
    pieces: Count,
    /// How many siblings it has.
    size: Count,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outline {
    /// `None` if there are too many, and so nothing is known.
    profiles: Option<Vec<Profile>>,
}

impl Default for Outline {
    /// That of a variant which derives nothing.
    fn default() -> Self {
        Self { profiles: Some(Vec::new()) }
    }
}

impl Outline {
    pub fn pieces(&self) -> Count {
        self.hull(|profile| profile.pieces)
    }

    pub fn largest_size(&self) -> u32 {
        self.hull(|profile| profile.size).max
    }

    /// Whether a piece that is attached to these anchors could be among what is derived.
    pub fn admits(&self, points: &[Anchor], anchors: &[Anchor]) -> bool {
        let touches_just = |mask: u32| {
            let touched = || points.iter().enumerate().filter(|(index, _)| mask >> index & 1 == 1).map(|it| it.1);
            anchors.iter().all(|&anchor| touched().any(|point| point.covers(anchor)))
                && touched().all(|point| anchors.iter().any(|&anchor| point.covers(anchor)))
        };
        match &self.profiles {
            Some(profiles) => profiles.iter().flat_map(|profile| &profile.masks).any(|&mask| touches_just(mask)),
            None => anchors.iter().all(|&anchor| points.iter().any(|point| point.covers(anchor))),
        }
    }

    /// Whether some piece always joins these two points.
    pub(super) fn joins(&self, a: usize, b: usize) -> bool {
        let both = 1 << a | 1 << b;
        self.profiles.as_ref().is_some_and(|all| all.iter().all(|it| it.masks.iter().any(|mask| mask & both == both)))
    }

    /// Adds what a production derives, going by the outlines that the variants have so far.
    pub(super) fn add(&mut self, variants: &[Variant], points: usize, production: &Production) {
        self.profiles = self.profiles.take().and_then(|mut all| {
            let callees = production.all_calls().map(|(call, _)| variants[call.variant].outline.profiles.as_deref());
            let callees: Vec<&[Profile]> = callees.collect::<Option<_>>()?;
            for choice in combinations(&callees.iter().map(|profiles| profiles.len()).collect::<Vec<_>>())? {
                let new = compose(points, production, callees.iter().zip(choice).map(|(all, index)| &all[index]));
                match all.iter_mut().find(|old| old.masks == new.masks) {
                    Some(old) => (old.pieces, old.size) = (old.pieces.hull(new.pieces), old.size.hull(new.size)),
                    None => all.push(new),
                }
            }
            (all.len() <= MOST_PROFILES).then_some(all)
        });
    }

    fn hull(&self, count: impl Fn(&Profile) -> Count) -> Count {
        self.profiles
            .as_ref()
            .map_or(Count::ANY, |all| all.iter().map(count).reduce(Count::hull).unwrap_or(Count::NONE))
    }
}

/// Works out all outlines, as a least fixed point.
pub(super) fn outline(variants: &mut [Variant]) {
    let mut callers = vec![Vec::new(); variants.len()];
    for (index, variant) in variants.iter_mut().enumerate() {
        variant.outline = Outline::default();
        let calls = variant.productions.iter().flat_map(Production::all_calls);
        calls.for_each(|(call, _)| callers[call.variant].push(index));
    }
    let mut pending: alloc::collections::BTreeSet<usize> = (0..variants.len()).collect();
    while let Some(index) = pending.pop_last() {
        let mut outline = variants[index].outline.clone();
        variants[index].productions.iter().for_each(|it| outline.add(variants, variants[index].points, it));
        if outline != variants[index].outline {
            variants[index].outline = outline;
            pending.extend(&callers[index]);
        }
    }
}

/// The profile of a production whose calls derive these.
fn compose<'a>(points: usize, production: &Production, callees: impl Iterator<Item = &'a Profile>) -> Profile {
    let slots = production.demands.len();
    let (mut sets, mut touched, mut masks) = (UnionFind::new(slots), vec![0; slots], Vec::new());
    // Whether what joins these slots is a piece of its own, since it touches none of the production's elements.
    let mut join = |joined: &[usize]| {
        let mask = joined.iter().filter(|&&slot| slot < points).fold(0, |mask, slot| mask | 1 << slot);
        match joined.iter().copied().filter(|&slot| slot >= points).reduce(|a, b| sets.unite(a, b)) {
            Some(element) => touched[element] |= mask,
            None => masks.push(mask),
        }
        joined.iter().all(|&slot| slot < points)
    };
    let exactly = |count: usize| Count { min: count as u32, max: count as u32 };
    let mut pieces = exactly(production.links.iter().filter(|link| join(&[link.from, link.to.slot])).count());
    let mut size = exactly(slots - points);
    for ((call, owner), callee) in production.all_calls().zip(callees) {
        let slots_of = |mask: u32| {
            let terms = call.points.iter().enumerate().filter(move |(index, _)| mask >> index & 1 == 1);
            terms.map(|(_, term)| term.slot).chain(owner).collect::<Vec<_>>()
        };
        pieces = pieces.plus(match callee.masks.iter().filter(|&&mask| join(&slots_of(mask))).count() {
            0 => Count::NONE,
            passed if passed == callee.masks.len() => callee.pieces,
            passed => Count { min: passed as u32, max: callee.pieces.max },
        });
        size = if owner.is_none() { size.plus(callee.size) } else { size };
    }
    (points..slots).rev().for_each(|slot| touched[sets.find(slot)] |= touched[slot]);
    let own: Vec<u32> = (points..slots).filter(|&slot| sets.find(slot) == slot).map(|slot| touched[slot]).collect();
    pieces = pieces.plus(exactly(own.len()));
    masks.extend(own);
    masks.sort_unstable();
    masks.dedup();
    Profile { masks, pieces, size }
}
