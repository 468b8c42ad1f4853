//! Compiles `b = e;` away.
//!
//! Once a shape can identify its points, an element of any alternative that calls it may turn out to be a point, or
//! another element. Each such outcome becomes a production of its own, in which those slots are one.

use alloc::{vec, vec::Vec};

use super::super::label::{Label, Vocabulary};
use super::super::union_find::UnionFind;
use super::{Call, Contents, Grammar, LinkPattern, Production, Term, TooIntricate, Variant, combinations};
use crate::ir::{Alternative, Local, Mention, Shape};

const MOST_VARIANTS: usize = 64;

/// An alternative whose calls still name shapes, not variants.
struct Draft {
    production: Production,
    identities: Vec<(usize, usize)>,
}

pub(super) fn variants(shapes: &[Shape]) -> Result<Grammar, TooIntricate> {
    let mut grammar = Grammar { by_shape: vec![Vec::new(); shapes.len()], ..Grammar::default() };
    let mut drafts = Vec::new();
    for (index, shape) in shapes.iter().enumerate() {
        for (position, alternative) in shape.alternatives.iter().enumerate() {
            let draft = draft(&mut grammar.vocabulary, shape.points, position, alternative);
            drafts.push((index, draft.ok_or(TooIntricate::Values(index))?));
        }
        if !shape.is_contents {
            drafts.push((index, hole(index, shape.points)));
        }
        grammar.variant(shapes, index, (0..shape.points).collect());
    }
    loop {
        let known = grammar.variants.len();
        grammar.variants.iter_mut().for_each(|variant| variant.productions.clear());
        for (shape, draft) in &drafts {
            let options: Vec<usize> =
                draft.production.all_calls().map(|(call, _)| grammar.by_shape[call.variant].len()).collect();
            for choice in combinations(&options).ok_or(TooIntricate::Identities(*shape))? {
                if let Some((identified, production)) = grammar.outcome(draft, shapes[*shape].points, &choice) {
                    let variant = grammar.variant(shapes, *shape, identified);
                    grammar.variants[variant].productions.push(production);
                }
            }
            if grammar.by_shape[*shape].len() > MOST_VARIANTS {
                return Err(TooIntricate::Identities(*shape));
            }
        }
        if grammar.variants.len() == known {
            return Ok(grammar);
        }
    }
}

impl Grammar {
    /// Finds or adds the variant of a shape that identifies its points so.
    fn variant(&mut self, shapes: &[Shape], shape: usize, identified: Vec<usize>) -> usize {
        if let Some(known) = self.by_shape[shape].iter().find(|known| known.0 == identified) {
            return known.1;
        }
        self.by_shape[shape].push((identified, self.variants.len()));
        let Shape { points, is_contents, .. } = shapes[shape];
        self.variants.push(Variant { shape, is_helper: is_contents, points, ..Variant::default() });
        self.variants.len() - 1
    }

    /// What an alternative comes to if each call takes the chosen variant. Ports cannot become one, and contents
    /// cannot be given to a point or to one element twice.
    fn outcome(&self, draft: &Draft, points: usize, choice: &[usize]) -> Option<(Vec<usize>, Production)> {
        let mut production = draft.production.clone();
        let mut sets = UnionFind::new(production.demands.len());
        for &(a, b) in &draft.identities {
            sets.unite(a, b);
        }
        let calls = production.calls.iter_mut().chain(production.contents.iter_mut().map(|it| &mut it.call));
        for (call, &chosen) in calls.zip(choice) {
            let (identified, variant) = &self.by_shape[call.variant][chosen];
            for (term, &with) in call.points.iter().zip(identified).filter(|(term, with)| **term != call.points[**with])
            {
                if term.port != 0 || call.points[with].port != 0 {
                    return None;
                }
                sets.unite(term.slot, call.points[with].slot);
            }
            call.variant = *variant;
        }

        let mut demands = vec![Vec::new(); points];
        let mut new_slots: Vec<usize> = Vec::new();
        for (slot, own) in production.demands.iter().enumerate() {
            let first = sets.find(slot);
            let new = if first < points { first } else { new_slots.get(first).copied().unwrap_or(demands.len()) };
            demands.resize(demands.len().max(new + 1), Vec::new());
            demands[new].extend(own);
            new_slots.push(new);
        }
        let owners = || production.contents.iter().map(|contents| contents.owner);
        if owners().any(|a| new_slots[a] < points || owners().any(|b| a != b && new_slots[a] == new_slots[b])) {
            return None;
        }
        production.renumber(|slot| new_slots[slot]);
        Some((new_slots[..points].to_vec(), Production { demands, ..production }))
    }
}

fn draft(vocabulary: &mut Vocabulary, points: usize, position: usize, alternative: &Alternative) -> Option<Draft> {
    let slot = |local: Local| match local {
        Local::Point(index) => index,
        Local::Element(index) => points + index,
    };
    let term = |vocabulary: &mut Vocabulary, mention: &Mention| Term {
        slot: slot(mention.local),
        port: vocabulary.learn_name(mention.port.as_deref()),
    };
    let mut production =
        Production { alternative: Some(position), demands: vec![Vec::new(); points], ..Production::default() };
    for (point, demand) in &alternative.point_demands {
        production.demands[*point].push(vocabulary.learn(demand)?);
    }
    for demand in &alternative.elements {
        production.demands.push(vec![vocabulary.learn(demand)?]);
    }
    for end in &alternative.ends {
        let (to, label) = (term(vocabulary, &end.target), vocabulary.learn(&end.demand)?);
        production.links.push(LinkPattern { from: slot(end.omniedge), to, label });
    }
    for written in &alternative.calls {
        let call =
            Call { variant: written.shape, points: written.points.iter().map(|it| term(vocabulary, it)).collect() };
        match &written.inside {
            None => production.calls.push(call),
            Some((owner, name)) => {
                let name = vocabulary.learn_name(name.as_deref());
                production.contents.push(Contents { owner: points + owner, name, call });
            }
        }
    }
    Some(Draft { production, identities: alternative.identities.iter().map(|&(a, b)| (slot(a), slot(b))).collect() })
}

/// Every shape derives a hole of its own name. That is how rules and their contexts are checked.
fn hole(shape: usize, points: usize) -> Draft {
    let mut demands = vec![Vec::new(); points];
    demands.push(vec![Label::Hole(shape as u32)]);
    let link = |point| LinkPattern { from: points, to: Term::of(point), label: Label::Argument(point as u32) };
    let links = (0..points).map(link).collect();
    Draft { production: Production { demands, links, ..Production::default() }, identities: Vec::new() }
}
