//! Other tools allow what `uml` forbids. Each such thing becomes the nearest that is allowed, and is reported.

use std::collections::HashSet;

use super::model::{Aggregation, Classes, End, Id, Kind, append};
use crate::findings::Findings;

pub(super) fn conform(classes: &mut Classes, findings: &mut Findings) {
    fold_diamonds(classes, findings);
    notes_to_constraints(classes);
    break_circles(classes, findings);
    // What goes in one round may leave a relation without its end in the next.
    loop {
        let (mut is_gone, mut tied) = (vec![false; classes.elements.len()], HashSet::new());
        for id in classes.relations() {
            if !mend(classes, id, &mut tied, findings) {
                classes.report(id, "relations left out because `uml` cannot join their ends", findings);
                is_gone[id] = true;
            }
        }
        if !is_gone.contains(&true) {
            return;
        }
        classes.remove(&is_gone);
    }
}

/// An association without ends is a diamond: the lines that meet at it are its ends.
fn fold_diamonds(classes: &mut Classes, findings: &mut Findings) {
    let is_diamond: Vec<bool> =
        classes.elements.iter().map(|it| it.kind == Kind::Association && it.ends.is_empty()).collect();
    let mut is_gone = vec![false; is_diamond.len()];
    for id in classes.ids() {
        let (Kind::Association, [first, second]) = (classes[id].kind, &classes[id].ends[..]) else { continue };
        let (near, far) = if is_diamond[first.target] { (first, second) } else { (second, first) };
        if !is_diamond[near.target] || is_diamond[far.target] {
            continue;
        }
        let (diamond, mut end) = (near.target, far.clone());
        // A line to a diamond has one end only, wherever its labels stand.
        end.multiplicity = if end.multiplicity.is_empty() { near.multiplicity.clone() } else { end.multiplicity };
        append(&mut end.name, " ", &near.name);
        append(&mut end.name, " ", &classes[id].name);
        if near.is_navigable || near.aggregation != Aggregation::None {
            classes.report(id, "arrowheads at the diamond of an association left out", findings);
        }
        classes[diamond].ends.push(end);
        is_gone[id] = true;
    }
    classes.remove(&is_gone);
}

/// UML draws a constraint on several elements as a note in braces.
fn notes_to_constraints(classes: &mut Classes) {
    let mut lines = vec![Vec::new(); classes.elements.len()];
    for id in classes.ids().filter(|&id| classes[id].kind == Kind::Annotates) {
        if let [note, subject] = &classes[id].ends[..] {
            lines[note.target].push((id, subject.target));
        }
    }
    let mut is_gone = vec![false; lines.len()];
    for (note, lines) in lines.into_iter().enumerate().filter(|(_, lines)| lines.len() > 1) {
        let text = classes[note].name.trim();
        let condition = braced(text).or(text.eq_ignore_ascii_case("xor").then_some(text)).map(str::to_owned);
        if let Some(condition) = condition.filter(|_| lines.iter().all(|line| can_be_constrained(classes[line.1].kind)))
        {
            lines.iter().for_each(|line| is_gone[line.0] = true);
            let note = &mut classes[note];
            (note.kind, note.name, note.ends) =
                (Kind::Constraint, condition, lines.iter().map(|it| End::at(it.1)).collect());
        }
    }
    classes.remove(&is_gone);
}

pub(super) fn braced(text: &str) -> Option<&str> {
    text.strip_prefix('{')?.strip_suffix('}').map(str::trim)
}

fn can_be_constrained(kind: Kind) -> bool {
    kind.is_classifier() || matches!(kind, Kind::Association | Kind::Generalization)
}

/// A depth-first search, in which each generalization that closes a circle becomes a dependency.
fn break_circles(classes: &mut Classes, findings: &mut Findings) {
    let mut upward = vec![Vec::new(); classes.elements.len()];
    for id in classes.ids().rev().filter(|&id| classes[id].kind == Kind::Generalization) {
        if let [special, general] = &classes[id].ends[..] {
            upward[special.target].push((id, general.target));
        }
    }
    let mut is_on_path = vec![false; upward.len()];
    for start in classes.ids() {
        let mut path = vec![start];
        while let Some(&here) = path.last() {
            is_on_path[here] = true;
            match upward[here].pop() {
                Some((id, general)) if is_on_path[general] => {
                    classes.report(id, "generalizations that close a circle, read as dependencies", findings);
                    to_dependency(classes, id, "extends");
                }
                Some((_, general)) => path.push(general),
                None => {
                    is_on_path[here] = false;
                    path.pop();
                }
            }
        }
    }
}

fn to_dependency(classes: &mut Classes, id: Id, stereotype: &str) {
    classes[id].kind = Kind::Dependency;
    classes[id].add_stereotype(stereotype);
}

/// False if the relation cannot stay. `tied` holds the associations and classes that are paired already.
fn mend(classes: &mut Classes, id: Id, tied: &mut HashSet<Id>, findings: &mut Findings) -> bool {
    let kinds: Vec<Kind> = classes[id].ends.iter().map(|end| classes[end.target].kind).collect();
    let all = |test: fn(Kind) -> bool| kinds.iter().copied().all(test);
    let is_named_pair = kinds.len() == 2 && all(Kind::is_named_element);
    match (classes[id].kind, &kinds[..]) {
        (Kind::Association, [_, _, ..]) if all(Kind::is_classifier) => mend_wholes(classes, id, findings),
        (Kind::Generalization, [_, _]) if all(Kind::is_classifier) => {}
        (Kind::Generalization | Kind::Subsets, [Kind::Association, Kind::Association]) => {
            // Its style writes the one word that it may have had as a name.
            (classes[id].kind, classes[id].name) = (Kind::Subsets, String::new());
        }
        (Kind::Realization, [source, Kind::Interface]) if source.is_classifier() => {}
        (Kind::Realization, _) if is_named_pair => {
            classes.report(id, "realizations of what is no interface, read as dependencies", findings);
            to_dependency(classes, id, "realize");
        }
        (Kind::Association | Kind::Generalization, _) if is_named_pair => {
            classes.report(id, "lines at packages, read as dependencies", findings);
            if classes[id].ends[0].is_navigable && !classes[id].ends[1].is_navigable {
                classes[id].ends.reverse();
            }
            to_dependency(classes, id, "");
        }
        (Kind::Dependency, _) if is_named_pair => {}
        // Tools that have no constraint between lines draw it as a dependency.
        (Kind::Dependency, [Kind::Association, Kind::Association]) => {
            let element = &mut classes[id];
            let stereotype = std::mem::take(&mut element.stereotype);
            element.name = braced(&element.name).unwrap_or(&element.name).into();
            append(&mut element.name, ", ", &stereotype);
            element.kind = if element.name == "subsets" { Kind::Subsets } else { Kind::Constraint };
            return mend(classes, id, tied, findings);
        }
        (Kind::AssociationClass, [Kind::Association, Kind::Class]) => {
            return classes[id].ends.iter().all(|end| tied.insert(end.target));
        }
        (Kind::GeneralizationSet, [_, ..]) if all(|kind| kind == Kind::Generalization) => {
            let general = |end: &End| classes[end.target].ends.get(1).map(|general| general.target);
            return classes[id].ends.iter().all(|end| general(end) == general(&classes[id].ends[0]));
        }
        (Kind::Constraint, [_, ..]) if all(can_be_constrained) => {
            if classes[id].name.eq_ignore_ascii_case("xor") {
                classes[id].name.make_ascii_lowercase();
                return kinds.len() > 1;
            }
        }
        (Kind::Annotates, [Kind::Note, _]) => {}
        _ => return false,
    }
    true
}

fn mend_wholes(classes: &mut Classes, id: Id, findings: &mut Findings) {
    let mut may_be_whole = classes[id].ends.len() == 2;
    for side in 0..classes[id].ends.len() {
        let end = &mut classes[id].ends[side];
        if end.aggregation == Aggregation::None {
            continue;
        }
        if !std::mem::take(&mut may_be_whole) {
            end.aggregation = Aggregation::None;
            classes.report(id, "aggregations left out at a second end or in an n-ary association", findings);
        } else if end.aggregation == Aggregation::Composite && !matches!(&*end.multiplicity, "" | "1" | "0..1" | "1..1")
        {
            end.aggregation = Aggregation::Shared;
            classes.report(id, "compositions with several wholes, read as shared aggregations", findings);
        }
    }
}
