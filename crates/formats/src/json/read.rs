//! JSON to `.omni` text, by way of a graph.

use std::collections::HashMap;

use omnigraph_graph::{Graph, GraphId, View};
use omnigraph_lang::{Diagnostic, Document, File, Severity, print_graph};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::build::Builder;
use super::infer::infer_types;
use super::shape::{Element, Label, Model};
use super::{FORMAT, VERSION};

pub(super) type RawElement<'a> = Element<'a, &'a RawValue>;

/// Reading stops after this many problems.
const MOST_PROBLEMS: usize = 100;

/// The problems in one file.
pub(super) struct Problems<'a> {
    file: &'a File,
    found: Vec<Diagnostic>,
}

impl<'a> Problems<'a> {
    /// `at` is a slice of the file's text.
    pub fn add(&mut self, at: &str, message: impl Into<String>) {
        if self.found.len() < MOST_PROBLEMS {
            let start = at.as_ptr().addr().saturating_sub(self.file.text().as_ptr().addr());
            self.found.push(Diagnostic::new(Severity::Error, self.file, start..start + at.len(), message));
        }
    }

    fn parse<T: Deserialize<'a>>(&mut self, text: &'a str) -> Option<T> {
        let error = match serde_json::from_str(text) {
            Ok(parsed) => return Some(parsed),
            Err(error) => error,
        };
        let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let at = text.floor_char_boundary(line_start + error.column().saturating_sub(1));
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |split| split.0);
        self.add(
            &text[at..at],
            if error.is_data() { cause.into() } else { format!("this is not valid JSON: {cause}") },
        );
        None
    }

    fn check(&mut self) -> Result<(), Vec<Diagnostic>> {
        if self.found.is_empty() { Ok(()) } else { Err(std::mem::take(&mut self.found)) }
    }
}

pub(crate) fn read_json(file: &File) -> Result<String, Vec<Diagnostic>> {
    let mut problems = Problems { file, found: Vec::new() };
    let text = file.text().trim_start_matches('\u{feff}');
    if let Some(label) = problems.parse(text) {
        check_label(&label, text, &mut problems);
    }
    problems.check()?;
    let Some(model) = problems.parse::<Model>(text) else { return Err(problems.found) };
    let mut parse_all = |list: &[_]| -> Vec<(&str, RawElement)> {
        list.iter().filter_map(|raw: &&RawValue| Some((raw.get(), problems.parse(raw.get())?))).collect()
    };
    let (elements, clipped) = (parse_all(&model.elements), parse_all(&model.clipped));
    let elements = interleave(elements, clipped, |element| element.1.index);
    problems.check()?;

    let mut schema = model.schema.as_deref().unwrap_or_default().to_owned();
    let declared = declarations(file, &schema)?;
    let inferred =
        infer_types(declared.graph().schema(), elements.iter().map(|element| &element.1), model.schema.is_some());
    schema.extend([if schema.is_empty() || schema.ends_with('\n') { "" } else { "\n" }, &inferred]);
    let graph = Graph::new(declarations(file, &schema)?.graph().schema().clone());

    let mut builder =
        Builder { graph, ids: HashMap::new(), stubs: HashMap::new(), places: Vec::new(), problems: &mut problems };
    if let Some(top) = &model.graph {
        builder.describe_graph(GraphId::TOP, top, &text[..1]);
    }
    let graph = builder.build(elements);
    problems.check()?;
    let sections = [schema, print_graph(&View::unclipped(&graph), None), model.rules, model.layout];
    Ok(sections.into_iter().filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n"))
}

fn check_label(label: &Label, text: &str, problems: &mut Problems) {
    let start = &text.trim_start()[..1];
    if label.format.and_then(|format| serde_json::from_str::<String>(format.get()).ok()).as_deref() != Some(FORMAT) {
        let message = format!("this JSON is no Omnigraph model, which would say `\"format\": \"{FORMAT}\"`");
        return problems.add(label.format.map_or(start, RawValue::get), message);
    }
    let version = label.version.map_or(start, RawValue::get);
    match version.trim_end_matches(".0").parse::<u64>() {
        Ok(1..=VERSION) => {}
        Ok(newer @ 1..) => problems
            .add(version, format!("this is version {newer} of the format; a newer program is needed to read it")),
        _ => problems.add(version, format!("expected `\"version\": {VERSION}`")),
    }
}

fn declarations(file: &File, schema: &str) -> Result<Document, Vec<Diagnostic>> {
    let document = Document::parse(File::new(format!("{} (schema)", file.name()), schema));
    if document.has_errors() { Err(document.diagnostics().to_vec()) } else { Ok(document) }
}

/// Puts each of `others` at the position that it states, among `items`.
pub(super) fn interleave<T>(items: Vec<T>, mut others: Vec<T>, position: impl Fn(&T) -> Option<usize>) -> Vec<T> {
    others.sort_by_key(&position);
    let (mut all, mut items) = (Vec::with_capacity(items.len() + others.len()), items.into_iter());
    for other in others {
        let gap = position(&other).unwrap_or(usize::MAX).saturating_sub(all.len());
        all.extend(items.by_ref().take(gap).chain([other]));
    }
    all.extend(items);
    all
}
