//! Starts a rule from some elements of the model.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_graph::{ElementId, Graph, Kind};
use omnigraph_lang::print_name;

use super::ends::holder;
use super::{Outcome, find_all, fresh_name, made_up_name};
use crate::Model;

/// A pattern of more could hardly be read.
const MOST_ELEMENTS: usize = 50;

/// The name and the text of a rule that matches these elements, what they point at and the lines between them.
pub(super) fn rule_like(model: &Model, ids: &[String]) -> Outcome<(String, String)> {
    let graph = model.graph();
    let elements = completed(graph, find_all(graph, ids));
    match elements.len() {
        0 => return Err("select the elements that the rule should look for".into()),
        1..=MOST_ELEMENTS => {}
        _ => return Err(format!("a pattern is started from at most {MOST_ELEMENTS} elements").into()),
    }
    let mut names: BTreeMap<ElementId, String> = BTreeMap::new();
    for &element in &elements {
        let initial = graph.type_name(element).chars().next().filter(char::is_ascii_alphabetic).unwrap_or('x');
        let name =
            fresh_name(&initial.to_ascii_lowercase().to_string(), |name| names.values().any(|taken| taken == name));
        names.insert(element, name);
    }
    let refer = |target: ElementId| match (
        names.get(&holder(graph, target)),
        graph.name(target).filter(|_| graph.kind(target) == Kind::Port),
    ) {
        (Some(owner), Some(port)) => format!("{owner}.{}", print_name(port)),
        (Some(name), None) => name.clone(),
        (None, _) => format!(":{}", print_name(graph.type_name(target))),
    };
    let statement = |&element: &ElementId| {
        let (name, ty) = (&names[&element], print_name(graph.type_name(element)));
        let targets: Vec<String> = graph.ends(element).map(|end| refer(graph.target(end))).collect();
        match (graph.kind(element), &targets[..]) {
            (Kind::Edge, [source, target]) => format!("{source} -{name}:{ty}-> {target};"),
            (_, []) => format!("{name}: {ty};"),
            _ => {
                let ends = targets
                    .iter()
                    .zip(graph.ends(element))
                    .map(|(target, end)| format!("{target} | {}", print_name(graph.type_name(end))));
                format!("{name}: {ty}[{}];", ends.collect::<Vec<_>>().join(", "))
            }
        }
    };
    let nesting =
        |element: &ElementId| Some(format!("{} {{ {}; }}", names.get(&graph.owner(*element)?)?, names[element]));
    let (lines, nodes): (Vec<ElementId>, Vec<_>) =
        elements.iter().partition(|&&element| graph.kind(element).has_ends());
    let statements = nodes.iter().chain(&lines).map(statement).chain(elements.iter().filter_map(nesting));
    let pattern: String = statements.map(|statement| format!("    {statement}\n")).collect();

    let runnables = model.runnables();
    let name = made_up_name(model, "newRule", |name| runnables.iter().any(|known| known.name == name));
    let advice =
        format!("// Say what happens to a match, such as: delete({});", names[lines.last().unwrap_or(&elements[0])]);
    let text = format!("rule {name} {{\n  pattern {{\n{pattern}  }}\n  modify {{\n    {advice}\n  }}\n}}");
    Ok((name, text))
}

fn completed(graph: &Graph, mut pending: Vec<ElementId>) -> Vec<ElementId> {
    let mut all = BTreeSet::new();
    while let Some(element) = pending.pop().map(|element| holder(graph, element)) {
        if graph.kind(element) != Kind::Port && all.insert(element) {
            pending.extend(graph.ends(element).map(|end| graph.target(end)));
        }
    }
    let is_between = |element: ElementId| {
        graph.arity(element) > 1 && graph.ends(element).all(|end| all.contains(&holder(graph, graph.target(end))))
    };
    graph.elements().filter(|element| all.contains(element) || is_between(*element)).collect()
}
