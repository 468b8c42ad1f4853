//! The order in which a production's elements are looked for, and a quick test of each candidate.

use alloc::{vec, vec::Vec};

use omnigraph_graph::Schema;

use super::super::label::Label;
use super::{Production, Variant};

/// One step of the search for a production's elements.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    /// Along a link from the slot `known`, which binds the slot at its other side unless that is bound.
    Follow { link: usize, known: usize, binds: Option<usize> },
    /// An element that no link leads to. It may be known to lie within some distance of a slot.
    Seek { binds: usize, near: Option<(usize, u32)> },
}

/// A kind of link that may be attached to a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Socket {
    is_outgoing: bool,
    link: Label,
    /// The omniedge of an incoming link, unless that is a point.
    omniedge: Option<Label>,
}

impl Socket {
    /// `omniedge` is `None` for an outgoing link.
    pub fn takes(&self, link: Label, omniedge: Option<Label>, schema: &Schema) -> bool {
        self.is_outgoing == omniedge.is_none()
            && link.fits(self.link, schema)
            && omniedge.zip(self.omniedge).is_none_or(|(found, wanted)| found.fits(wanted, schema))
    }
}

pub(super) fn plan(variants: &mut [Variant]) {
    variants.iter_mut().for_each(|variant| variant.sockets = vec![Vec::new(); variant.points]);
    let mut has_grown = true;
    while core::mem::take(&mut has_grown) {
        for index in (0..variants.len()).rev() {
            for position in 0..variants[index].productions.len() {
                let found = sockets(variants, variants[index].points, &variants[index].productions[position]);
                for (known, found) in variants[index].sockets.iter_mut().zip(&found) {
                    found.iter().for_each(|&socket| has_grown |= add(known, socket));
                }
                variants[index].productions[position].sockets = found;
            }
        }
    }
    for index in 0..variants.len() {
        for position in 0..variants[index].productions.len() {
            let plan = moves(variants, variants[index].points, &variants[index].productions[position]);
            variants[index].productions[position].plan = plan;
        }
    }
}

fn add(known: &mut Vec<Socket>, socket: Socket) -> bool {
    let is_new = !known.contains(&socket);
    known.extend(is_new.then_some(socket));
    is_new
}

fn sockets(variants: &[Variant], points: usize, production: &Production) -> Vec<Vec<Socket>> {
    let mut sockets = vec![Vec::new(); production.demands.len()];
    for link in &production.links {
        let omniedge = production.demands[link.from].first().copied().filter(|_| link.from >= points);
        add(&mut sockets[link.from], Socket { is_outgoing: true, link: link.label, omniedge: None });
        add(&mut sockets[link.to.slot], Socket { is_outgoing: false, link: link.label, omniedge });
    }
    for call in &production.calls {
        for (term, inner) in call.points.iter().zip(&variants[call.variant].sockets) {
            for &socket in inner {
                add(&mut sockets[term.slot], socket);
            }
        }
    }
    sockets
}

/// Links from elements come first, since they have the fewest candidates; then links from points; then a search.
fn moves(variants: &[Variant], points: usize, production: &Production) -> Vec<Move> {
    let mut is_bound: Vec<bool> = (0..production.demands.len()).map(|slot| slot < points).collect();
    let (mut open, mut plan): (Vec<usize>, _) = ((0..production.links.len()).collect(), Vec::new());
    loop {
        let ways = open.iter().enumerate().flat_map(|(position, &link)| {
            let (from, to) = (production.links[link].from, production.links[link].to.slot);
            [(from < points, 0, position, from, to), (to < points, 1, position, to, from)]
        });
        let (next, binds) = match ways.filter(|way| is_bound[way.3]).min() {
            Some((.., position, known, other)) => {
                let binds = Some(other).filter(|&other| !is_bound[other]);
                (Move::Follow { link: open.remove(position), known, binds }, binds)
            }
            None => {
                let unbound = (points..is_bound.len()).filter(|&slot| !is_bound[slot]);
                let searches = unbound.map(|slot| (slot, nearest(variants, production, &is_bound, slot)));
                let distance = |near: Option<(usize, u32)>| near.map_or(u64::MAX, |near| near.1.into());
                let Some((binds, near)) = searches.min_by_key(|search| distance(search.1)) else { return plan };
                (Move::Seek { binds, near }, Some(binds))
            }
        };
        binds.into_iter().for_each(|slot| is_bound[slot] = true);
        plan.push(next);
    }
}

/// A bound slot that some call always joins with this one, and how far apart they can then be.
fn nearest(variants: &[Variant], production: &Production, is_bound: &[bool], slot: usize) -> Option<(usize, u32)> {
    let mut found = Vec::new();
    for call in &production.calls {
        let (outline, terms) = (&variants[call.variant].outline, || call.points.iter().enumerate());
        for (sought, _) in terms().filter(|(_, term)| term.slot == slot) {
            let joined = terms().filter(|&(other, term)| is_bound[term.slot] && outline.joins(sought, other));
            found.extend(joined.map(|(_, term)| (term.slot, outline.largest_size().saturating_add(1))));
        }
    }
    found.into_iter().min_by_key(|near| near.1)
}
