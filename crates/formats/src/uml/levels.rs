//! Levels for a big model, so that its top view is an overview: the chief packages and classifiers, and few lines.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::model::{Aggregation, Classes, EXTERNAL, Id, Kind};

/// A model with no more boxes than this is shown whole.
const SMALL: usize = 40;
const TOP_VIEW: usize = 24;
/// Each view has this many times the boxes of the one above.
const GROWTH: usize = 3;

pub(super) fn suggest(classes: &mut Classes) {
    let boxes = order_of_appearance(classes);
    if boxes.len() <= SMALL {
        return;
    }
    // A last view that adds next to nothing is not worth a level.
    let sizes = std::iter::successors(Some(TOP_VIEW), |size| Some(size * GROWTH));
    let sizes: Vec<usize> = sizes.take_while(|size| size + size / 2 <= boxes.len()).collect();
    for (rank, &id) in boxes.iter().enumerate() {
        classes[id].level = sizes.iter().filter(|&&size| rank < size).count() as u32;
    }
    level_lines(classes, &sizes);
}

/// The boxes by importance, each after its owners.
fn order_of_appearance(classes: &Classes) -> Vec<Id> {
    let weights = weights(classes);
    let mut ranked: Vec<Id> = classes.ids().filter(|&id| classes[id].kind.is_node()).collect();
    ranked.sort_by_key(|&id| Reverse(weights[id]));
    // The biggest packages say how the model is divided, even if none of their classes is a chief one.
    let mut sizes = vec![0; weights.len()];
    ranked.iter().flat_map(|&id| classes.owners(id)).for_each(|owner| sizes[owner] += 1);
    let is_division =
        |&id: &Id| classes[id].kind == Kind::Package && classes[id].stereotype != EXTERNAL && sizes[id] > 2;
    let mut packages: Vec<Id> = classes.ids().filter(is_division).collect();
    packages.sort_by_key(|&id| Reverse(sizes[id]));
    packages.truncate(TOP_VIEW / 4);

    let (mut order, mut is_placed) = (Vec::new(), vec![false; weights.len()]);
    for id in packages.into_iter().chain(ranked) {
        let missing: Vec<Id> = [id].into_iter().chain(classes.owners(id)).take_while(|&it| !is_placed[it]).collect();
        missing.iter().for_each(|&it| is_placed[it] = true);
        order.extend(missing.into_iter().rev());
    }
    order
}

/// A classifier counts by its lines and members, and by those of its subclasses, which keeps a hierarchy in one piece.
fn weights(classes: &Classes) -> Vec<usize> {
    let mut own: Vec<usize> =
        classes.elements.iter().map(|it| (it.attributes.len() + it.operations.len()).min(4)).collect();
    for relation in classes.elements.iter().filter(|it| it.kind != Kind::Annotates) {
        relation.ends.iter().for_each(|end| own[end.target] += 4);
    }
    let mut weights = own.clone();
    for _ in 0..4 {
        let below = std::mem::replace(&mut weights, own.clone());
        for relation in &classes.elements {
            if let (Kind::Generalization | Kind::Realization, [special, general]) = (relation.kind, &relation.ends[..])
            {
                weights[general.target] = weights[general.target].saturating_add(below[special.target] / 2);
            }
        }
    }
    classes.ids().filter(|&id| classes[id].stereotype == EXTERNAL).for_each(|id| weights[id] /= 8);
    weights
}

/// A line appears with its last end, unless that view has enough lines or one between the same boxes.
fn level_lines(classes: &mut Classes, sizes: &[usize]) {
    let is_plain =
        |kind| matches!(kind, Kind::Generalization | Kind::Realization | Kind::Association | Kind::Dependency);
    let (mut lines, attached): (Vec<Id>, Vec<Id>) =
        classes.relations().into_iter().partition(|&id| is_plain(classes[id].kind));
    lines.sort_by_key(|&id| match classes[id].kind {
        Kind::Association if classes[id].ends.iter().any(|end| end.aggregation != Aggregation::None) => 1,
        Kind::Association => 2,
        Kind::Dependency => 3,
        _ => 0,
    });
    let lowest_end = |classes: &Classes, id: Id| classes[id].ends.iter().map(|end| classes[end.target].level).min();
    for (&size, level) in sizes.iter().zip((1..=sizes.len() as u32).rev()) {
        let pair = |classes: &Classes, id: Id| {
            let [one, other] = [0, 1].map(|side| classes[id].ends[side].target);
            (one.min(other), one.max(other))
        };
        let shown: Vec<Id> = lines.iter().copied().filter(|&id| classes[id].level > level).collect();
        let mut joined: HashSet<(Id, Id)> = shown.iter().map(|&id| pair(classes, id)).collect();
        let mut is_joined: HashSet<Id> = joined.iter().flat_map(|&(one, other)| [one, other]).collect();
        for &id in &lines {
            let (one, other) = pair(classes, id);
            let has_room = joined.len() < size + size / 4 || !is_joined.contains(&one) || !is_joined.contains(&other);
            if one != other && has_room && lowest_end(classes, id) >= Some(level) && joined.insert((one, other)) {
                classes[id].level = level;
                is_joined.extend([one, other]);
            }
        }
    }
    for id in attached {
        classes[id].level = lowest_end(classes, id).unwrap_or(0);
    }
}
