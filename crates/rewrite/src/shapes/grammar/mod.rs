//! The normal form in which shapes are parsed.
//!
//! 1. `identify` gives each shape one *variant* for each way in which it can identify its points, so that every
//!    element of a production is an element of its own in the graph.
//! 2. `outline` works out which pieces each variant can derive.
//! 3. `simplify` uses that to take ambiguity out, and to give each self-contained piece a variant of its own.
//! 4. `plan` orders the search for each production's elements.

mod identify;
mod outline;
mod plan;
mod simplify;

use alloc::{collections::BTreeSet, vec::Vec};

use super::form::Anchor;
use super::label::{Label, NameId, Vocabulary};
use crate::ir::Shape;
pub(crate) use outline::{Count, Outline};
pub(crate) use plan::{Move, Socket};

/// Sets of points are bit masks.
pub const MAX_POINTS: usize = 32;

/// A shape that is past a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooIntricate {
    /// It can identify its points and elements in too many ways.
    Identities(usize),
    /// With it, the shapes ask for too many different attribute values.
    Values(usize),
}

#[derive(Debug, Default)]
pub(crate) struct Grammar {
    pub variants: Vec<Variant>,
    pub vocabulary: Vocabulary,
    /// The variants of each shape, with the point that each point is identified with. The first identifies none.
    by_shape: Vec<Vec<(Vec<usize>, usize)>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Variant {
    pub shape: usize,
    /// Whether it derives only a piece of an alternative, and so is no step of a derivation.
    pub is_helper: bool,
    pub points: usize,
    pub productions: Vec<Production>,
    pub outline: Outline,
    /// For each point, the links that a derivation can attach to it.
    pub sockets: Vec<Vec<Socket>>,
    /// If it only ever hands out its pieces one by one: to which variants, in terms of its own points.
    pub leaves: Option<Vec<Call>>,
}

/// Its slots are the variant's points, then its own elements.
#[derive(Clone, Debug, Default)]
pub(crate) struct Production {
    /// The alternative that it comes from; `None` derives a hole.
    pub alternative: Option<usize>,
    /// What each slot must be.
    pub demands: Vec<Vec<Label>>,
    pub links: Vec<LinkPattern>,
    pub calls: Vec<Call>,
    pub contents: Vec<Contents>,
    pub plan: Vec<Move>,
    /// By slot.
    pub sockets: Vec<Vec<Socket>>,
}

/// A slot, or one of its ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub slot: usize,
    pub port: NameId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LinkPattern {
    pub from: usize,
    pub to: Term,
    pub label: Label,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Call {
    pub variant: usize,
    pub points: Vec<Term>,
}

/// A call that derives a nested graph of an element.
#[derive(Clone, Debug)]
pub(crate) struct Contents {
    pub owner: usize,
    pub name: NameId,
    pub call: Call,
}

impl Grammar {
    pub fn new(shapes: &[Shape]) -> Result<Self, TooIntricate> {
        let mut grammar = identify::variants(shapes)?;
        simplify::simplify(&mut grammar.variants);
        plan::plan(&mut grammar.variants);
        Ok(grammar)
    }

    pub fn variants_of(&self, shape: usize) -> impl Iterator<Item = usize> + '_ {
        self.by_shape[shape].iter().map(|variant| variant.1)
    }

    /// What the elements of any derivation from a shape can be.
    pub fn element_labels(&self, shape: usize) -> BTreeSet<Label> {
        let (mut labels, mut pending) = (BTreeSet::new(), Vec::from_iter(self.variants_of(shape)));
        let mut seen = BTreeSet::from_iter(pending.iter().copied());
        while let Some(variant) = pending.pop().map(|variant| &self.variants[variant]) {
            for production in &variant.productions {
                labels.extend(production.demands[variant.points..].iter().flatten());
                pending.extend(production.all_calls().map(|(call, _)| call.variant).filter(|&it| seen.insert(it)));
            }
        }
        labels
    }

    /// The variants of a shape that identify only points which are the same here.
    pub fn variants_for<'a, T: PartialEq>(&'a self, shape: usize, points: &'a [T]) -> impl Iterator<Item = usize> + 'a {
        let agrees = |identified: &[usize]| points.iter().zip(identified).all(|(point, &with)| *point == points[with]);
        self.by_shape[shape].iter().filter(move |variant| agrees(&variant.0)).map(|variant| variant.1)
    }
}

impl Variant {
    pub fn leaves_at(&self, points: &[Anchor]) -> Option<Vec<(usize, Vec<Anchor>)>> {
        Some(self.leaves.as_ref()?.iter().filter_map(|leaf| Some((leaf.variant, leaf.resolve(points)?))).collect())
    }
}

impl Term {
    fn of(slot: usize) -> Self {
        Self { slot, port: 0 }
    }

    /// `None` for a port of a port.
    pub fn resolve(self, slots: &[Anchor]) -> Option<Anchor> {
        let anchor = slots[self.slot];
        (anchor.port == 0 || self.port == 0).then_some(Anchor { port: anchor.port.max(self.port), ..anchor })
    }
}

impl Call {
    pub fn resolve(&self, slots: &[Anchor]) -> Option<Vec<Anchor>> {
        self.points.iter().map(|term| term.resolve(slots)).collect()
    }
}

impl Production {
    /// The calls among its elements, then those inside them with their owners.
    fn all_calls(&self) -> impl Iterator<Item = (&Call, Option<usize>)> {
        let inside = self.contents.iter().map(|contents| (&contents.call, Some(contents.owner)));
        self.calls.iter().map(|call| (call, None)).chain(inside)
    }

    /// Puts another slot wherever one is mentioned. The demands are left to the caller.
    fn renumber(&mut self, mut new: impl FnMut(usize) -> usize) {
        self.links.iter_mut().for_each(|link| (link.from, link.to.slot) = (new(link.from), new(link.to.slot)));
        self.contents.iter_mut().for_each(|contents| contents.owner = new(contents.owner));
        let calls = self.calls.iter_mut().chain(self.contents.iter_mut().map(|contents| &mut contents.call));
        calls.flat_map(|call| &mut call.points).for_each(|term| term.slot = new(term.slot));
    }
}

/// Every way to pick one of so many options for each position, or `None` if there are too many.
fn combinations(options: &[usize]) -> Option<impl Iterator<Item = Vec<usize>> + '_> {
    const MOST: usize = 4096;
    let total = options.iter().fold(1, |total: usize, &count| total.saturating_mul(count));
    let digits = |mut number: usize| {
        let digit = |&count: &usize| (number % count, number /= count).0;
        options.iter().map(digit).collect()
    };
    (total <= MOST).then(|| (0..total).map(digits))
}
