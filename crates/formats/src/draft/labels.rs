//! Styles for a graph that comes without any: each type is labelled with its likeliest name.

use std::collections::HashSet;

use indexmap::IndexMap;
use omnigraph_graph::{Graph, Kind, TypeId};
use omnigraph_lang::print_name;

/// With more attributes than this, a box lists none; the inspector has them.
const MOST_LISTED: usize = 3;
/// So many instances of each type are looked at.
const SAMPLE: usize = 500;

#[derive(Default)]
struct Survey<'g> {
    instances: usize,
    most_attributes: usize,
    /// For each attribute: how often it is a short text, and which.
    texts: IndexMap<&'g str, (usize, HashSet<&'g str>)>,
}

pub(super) fn styles(graph: &Graph) -> String {
    let mut surveys: IndexMap<TypeId, Survey> = IndexMap::new();
    for element in graph.elements().filter(|&element| graph.kind(element) != Kind::Port) {
        let survey = surveys.entry(graph.type_of(element)).or_default();
        if survey.instances == SAMPLE {
            continue;
        }
        survey.instances += 1;
        survey.most_attributes = survey.most_attributes.max(graph.attributes(element).count());
        for (name, text) in graph.attributes(element).filter_map(|(name, value)| Some((name, value.as_str()?))) {
            if !text.trim().is_empty() && text.len() <= 200 && !name.contains(['#', '@']) {
                let (count, distinct) = survey.texts.entry(name).or_default();
                *count += 1;
                distinct.insert(text);
            }
        }
    }
    // A style of a root type is inherited, so then the others need one too.
    surveys.sort_by_key(|ty, _| !ty.is_built_in());
    let (schema, mut styled) = (graph.schema(), Vec::new());
    let mut lines = String::new();
    for (&ty, survey) in &surveys {
        let (is_node, name) = (schema.kind(ty) == Kind::Node, survey.likeliest_name(schema.kind(ty) == Kind::Node));
        let is_plain =
            survey.most_attributes <= if is_node { MOST_LISTED } else { 1 } && name.is_none_or(|it| it == "name");
        if is_plain && !styled.iter().any(|&outer| schema.is_a(ty, outer)) {
            continue;
        }
        let is_nameless = ty.is_built_in() || schema.name(ty) == "Undirected";
        let type_name = if is_nameless { "\"\"" } else { "typeof(self)" };
        let fallback = if is_node { "nameof(self)" } else { type_name };
        let label = name.map_or(fallback.into(), |name| {
            let quoted = omnigraph_lang::print_value(schema, &name.into(), false);
            format!("has(self, {quoted}) ? self.{} : {fallback}", print_name(name))
        });
        let header = if is_node && (!is_nameless || !styled.is_empty()) {
            format!(" header = {type_name};")
        } else {
            String::new()
        };
        lines += &format!("style {} {{{header} label = {label}; }}\n", print_name(schema.name(ty)));
        styled.push(ty);
    }
    lines
}

impl<'g> Survey<'g> {
    /// What an attribute is called counts most; then that it is there, and for nodes that it tells them apart.
    fn likeliest_name(&self, is_node: bool) -> Option<&'g str> {
        let score = |name: &str, (count, distinct): &(usize, HashSet<&str>)| {
            let word = name.to_lowercase();
            let has = |parts: &[&str]| parts.iter().any(|part| word.contains(part));
            let is_wordy = distinct.iter().all(|text| text.contains(char::is_alphabetic));
            let by_name = match &*word {
                "name" | "label" => 10.0,
                "title" | "caption" | "text" => 8.0,
                _ if has(&["name", "label"]) && has(&["file", "path", "link", "font", "system"]) => {
                    3.0 * f64::from(is_node)
                }
                _ if has(&["name", "label"]) => 6.0,
                _ if has(&["colo", "style", "shape", "layout", "url", "font"]) => 0.0,
                _ => 1.5 * f64::from(is_node && is_wordy),
            };
            let variety = if is_node { distinct.len() as f64 / *count as f64 } else { 1.0 };
            by_name * (0.3 + 0.7 * variety) * (0.3 + 0.7 * *count as f64 / self.instances as f64)
        };
        let scored = self.texts.iter().rev().map(|(&name, texts)| (score(name, texts), name));
        scored.filter(|it| it.0 >= 1.2).max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
    }
}
