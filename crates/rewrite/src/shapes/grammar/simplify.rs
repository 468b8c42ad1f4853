//! Changes to a grammar that keep its language and spare the parser work.

use alloc::{vec, vec::Vec};

use super::super::union_find::UnionFind;
use super::outline::outline;
use super::{Call, Count, Outline, Production, Term, Variant};

const MOST_LEAVES: usize = 256;

pub(super) fn simplify(variants: &mut Vec<Variant>) {
    outline(variants);
    for index in 0..variants.len() {
        let productions = core::mem::take(&mut variants[index].productions);
        variants[index].productions = productions.into_iter().filter(|it| !is_idle(variants, index, it)).collect();
    }
    (0..variants.len()).for_each(|index| lean_right(variants, index));
    outline(variants);
    for index in (0..variants.len()).filter(|&index| variants[index].outline.pieces().max > 1).collect::<Vec<_>>() {
        let productions = core::mem::take(&mut variants[index].productions);
        variants[index].productions = productions.into_iter().map(|it| extract_pieces(variants, index, it)).collect();
    }
    (0..variants.len()).for_each(|index| variants[index].leaves = leaves(variants, index));
}

/// Whether a production derives no more than its own variant again.
fn is_idle(variants: &[Variant], index: usize, production: &Production) -> bool {
    let itself = Call { variant: index, points: (0..variants[index].points).map(Term::of).collect() };
    let mut fruitful = production.calls.iter().filter(|call| variants[call.variant].outline.pieces().max > 0);
    only_calls(production, variants[index].points) && fruitful.next() == Some(&itself) && fruitful.next().is_none()
}

fn only_calls(production: &Production, points: usize) -> bool {
    production.demands.len() == points && production.links.is_empty()
}

/// Where `S ::= S S` is associative, its first `S` need not be made the same way. That leaves one way to bracket a
/// chain or a heap in place of exponentially many.
fn lean_right(variants: &mut Vec<Variant>, index: usize) {
    let Variant { points, ref productions, .. } = variants[index];
    let associative: Vec<usize> =
        (0..productions.len()).filter(|&it| is_associative(&productions[it], index, points)).collect();
    let first = variants.len();
    for (offset, &position) in associative.iter().enumerate() {
        variants[index].productions[position].calls[0].variant = first + offset;
    }
    for position in associative {
        let mut prime = variants[index].clone();
        let composition = prime.productions.remove(position);
        // Side by side, the second `S` can as well join an `S` that the first ends in.
        let itself = Call { variant: index, points: (0..points).map(Term::of).collect() };
        prime.productions.retain(|it| composition.calls[1] != itself || !it.calls.contains(&itself));
        variants.push(prime);
    }
}

/// Both calls share a point, or hand over at an element: one has it in place of a point, and the other of another.
fn is_associative(production: &Production, index: usize, points: usize) -> bool {
    let [left, right] = &production.calls[..] else { return false };
    let pairs = || left.points.iter().zip(&right.points).enumerate();
    let stands_in = |element: Term, point: usize| {
        element.slot >= points
            && production.demands[point].iter().all(|it| production.demands[element.slot].contains(it))
    };
    let is_regular = |(point, (&a, &b)): (usize, (&Term, &Term))| match (a.slot == point, b.slot == point) {
        _ if a.port != 0 || b.port != 0 => false,
        (true, true) => true,
        (true, false) => stands_in(b, point),
        (false, true) => stands_in(a, point),
        (false, false) => false,
    };
    let is_used_once =
        |slot| [left, right].iter().all(|it| it.points.iter().filter(|term| term.slot == slot).count() == 1);
    [left.variant, right.variant] == [index; 2]
        && production.links.is_empty()
        && production.contents.is_empty()
        && pairs().all(is_regular)
        && (points..production.demands.len()).all(is_used_once)
}

/// Gives each cluster of elements that always derives exactly one piece a variant of its own. Each piece can then be
/// checked alone, once, whatever lies beside it.
fn extract_pieces(variants: &mut Vec<Variant>, index: usize, production: Production) -> Production {
    let (points, slots) = (variants[index].points, production.demands.len());
    let mut sets = UnionFind::new(slots);
    let mut cluster_of =
        |joined: &mut dyn Iterator<Item = usize>| joined.filter(|&slot| slot >= points).reduce(|a, b| sets.unite(a, b));
    let of_links: Vec<_> =
        production.links.iter().map(|it| cluster_of(&mut [it.from, it.to.slot].into_iter())).collect();
    let of_calls: Vec<_> = production
        .all_calls()
        .map(|(call, owner)| cluster_of(&mut call.points.iter().map(|term| term.slot).chain(owner)))
        .collect();

    // A cluster for each element that names one, and one for each link between points.
    let blank = || Production { alternative: production.alternative, ..Production::default() };
    let (mut clusters, mut rest) = (vec![blank(); slots], blank());
    for (link, cluster) in production.links.iter().zip(of_links) {
        match cluster {
            Some(slot) => clusters[sets.find(slot)].links.push(*link),
            None => clusters.push(Production { links: vec![*link], ..blank() }),
        }
    }
    for (call, cluster) in production.calls.iter().zip(&of_calls) {
        cluster.map_or(&mut rest, |slot| &mut clusters[sets.find(slot)]).calls.push(call.clone());
    }
    production.contents.iter().for_each(|contents| clusters[sets.find(contents.owner)].contents.push(contents.clone()));

    let (mut kept, mut extracted) = (Vec::from_iter(0..points), Vec::new());
    for (name, cluster) in clusters.into_iter().enumerate().skip(points) {
        let elements: Vec<usize> = (points..slots).filter(|&slot| sets.find(slot) == name).collect();
        if name < slots && elements.is_empty() {
            continue;
        }
        let (helper, used) = helper(variants, index, &production, cluster.clone(), &elements);
        if helper.outline.pieces() == Count::ONE {
            extracted.push(Call { variant: variants.len(), points: used.into_iter().map(Term::of).collect() });
            variants.push(helper);
        } else {
            kept.extend(elements);
            rest.links.extend(cluster.links);
            rest.calls.extend(cluster.calls);
            rest.contents.extend(cluster.contents);
        }
    }
    rest.calls.splice(..0, extracted);
    rest.renumber(|slot| kept.iter().position(|&it| it == slot).unwrap_or(slot));
    Production { demands: kept.iter().map(|&slot| production.demands[slot].clone()).collect(), ..rest }
}

/// A variant that derives just this cluster of a production, and the points that it needs.
fn helper(
    variants: &[Variant],
    index: usize,
    whole: &Production,
    mut cluster: Production,
    elements: &[usize],
) -> (Variant, Vec<usize>) {
    let mut used = Vec::new();
    cluster.renumber(|slot| (used.extend((slot < variants[index].points).then_some(slot)), slot).1);
    used.sort_unstable();
    used.dedup();
    cluster.renumber(|slot| used.iter().chain(elements).position(|&it| it == slot).unwrap_or(slot));
    cluster.demands = vec![Vec::new(); used.len()];
    cluster.demands.extend(elements.iter().map(|&slot| whole.demands[slot].clone()));
    let mut outline = Outline::default();
    outline.add(variants, used.len(), &cluster);
    let (shape, points) = (variants[index].shape, used.len());
    (Variant { shape, is_helper: true, points, productions: vec![cluster], outline, ..Variant::default() }, used)
}

/// The variants of at most one piece that all pieces of this one end up with, if that is where they all do.
fn leaves(variants: &[Variant], index: usize) -> Option<Vec<Call>> {
    let mut reached = vec![Call { variant: index, points: (0..variants[index].points).map(Term::of).collect() }];
    let is_leaf = |call: &Call| variants[call.variant].outline.pieces().max <= 1;
    let mut next = 0;
    while let Some(outer) = reached.get(next).cloned() {
        let variant = &variants[outer.variant];
        for production in variant.productions.iter().filter(|_| !is_leaf(&outer)) {
            if !only_calls(production, variant.points) || reached.len() > MOST_LEAVES {
                return None;
            }
            let through = |term: &Term| {
                let given = outer.points[term.slot];
                (given.port == 0 || term.port == 0).then_some(Term { port: given.port.max(term.port), ..given })
            };
            for call in &production.calls {
                let points = call.points.iter().map(through).collect::<Option<_>>();
                let inner = points.map(|points| Call { variant: call.variant, points });
                reached.extend(inner.filter(|inner| !reached.contains(inner)));
            }
        }
        next += 1;
    }
    reached.retain(is_leaf);
    Some(reached)
}
