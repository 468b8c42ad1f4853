//! The graph as commands of GrShell.

use std::collections::HashMap;
use std::fmt::Write;

use omnigraph_graph::{Direction, ElementId, Item, Kind, Labels, Value};

use super::model::Mapping;
use super::names::shell_string;
use crate::findings::Findings;

/// `main` is run at its end, if there is one.
pub(super) fn script(mapping: &Mapping, stem: &str, main: Option<&str>, findings: &mut Findings) -> String {
    let (view, graph, labels) = (mapping.view, mapping.graph, Labels::new(mapping.graph));
    let ids: HashMap<ElementId, String> = view.elements().map(|it| (it, quoted(&labels.id(it), findings))).collect();
    let is_node = |&element: &ElementId| mapping.is_node(graph.type_of(element));
    let mut out = format!("new graph \"{stem}.grg\"\nsilence on\n\n");
    for element in view.elements().filter(is_node) {
        _ = writeln!(out, "new :{}", constructor(mapping, element.into(), Some(&ids[&element]), findings));
    }
    for element in view.elements() {
        let targets: Vec<&String> = view.ends(element).map(|end| &ids[&graph.target(end)]).collect();
        if let (false, [from, to]) = (is_node(&element), &targets[..]) {
            let (edge, tip) = (
                constructor(mapping, element.into(), Some(&ids[&element]), findings),
                if mapping.is_undirected(graph.type_of(element)) { "" } else { ">" },
            );
            _ = writeln!(out, "new @({from}) -:{edge}-{tip} @({to})");
        }
        for (end, target) in view.ends(element).zip(targets).filter(|_| is_node(&element)) {
            _ = writeln!(
                out,
                "new @({}) -:{}-> @({target})",
                ids[&element],
                constructor(mapping, end.into(), None, findings)
            );
            if graph.kind(element) != Kind::Edge
                && ![Direction::None, mapping.schema.direction(graph.type_of(end))].contains(&graph.direction(end))
            {
                findings.lose("directions of single ends, left out", graph.type_name(end));
            }
        }
        match view.owner(element) {
            Some(owner) if is_node(&element) => {
                _ = writeln!(out, "new @({}) -:OWNS-> @({})", ids[&owner], ids[&element])
            }
            Some(_) => findings.lose("nested edges, which GrGen.NET cannot give an owner", &labels.id(element)),
            None => {}
        }
        if graph.level(element) > 0 || graph.part(element).is_some() {
            findings.lose("elements whose level or part is left out", &labels.id(element));
        }
    }
    main.into_iter().for_each(|main| _ = writeln!(out, "\nexec {main}"));
    out
}

fn quoted(text: &str, findings: &mut Findings) -> String {
    let (quoted, is_exact) = shell_string(text);
    if !is_exact {
        findings.lose("texts whose line breaks or mixed quotes are replaced, since GrShell has no escapes", text);
    }
    quoted
}

/// The shell reads attribute names in quotes too, which keeps them clear of its keywords.
fn constructor(mapping: &Mapping, item: Item, name: Option<&String>, findings: &mut Findings) -> String {
    let (graph, schema, ty) = (mapping.graph, mapping.schema, mapping.graph.type_of(item));
    let mut settings: Vec<String> = name.map(|name| format!("$={name}")).into_iter().collect();
    for &attr in schema.attributes(ty) {
        let value = graph
            .value(item, attr)
            .filter(|&value| value.as_collection().is_some() || Some(value) != schema.default_value(ty, attr));
        let setting = |value: &Value| {
            Some(format!(
                "\"{}\"={}",
                mapping.attribute(attr).ok()?,
                mapping.value(value, &schema.attribute(attr).ty, &mut |text| quoted(text, findings)).ok()?
            ))
        };
        settings.extend(value.and_then(setting));
    }
    graph.open_attributes(item).for_each(|(name, _)| findings.lose("attributes that no type declares, left out", name));
    format!("\"{}\"({})", mapping.name(ty), settings.join(", "))
}
