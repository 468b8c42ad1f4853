//! A draft to `.omni` text, by way of a graph.

use std::borrow::Cow;
use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use omnigraph_graph::{
    ElementId, EndId, Graph, GraphError, GraphId, Item, Kind, MAX_NESTING, Place, TypeId, ValueType, View,
    suggest_levels,
};
use omnigraph_lang::{Diagnostic, Document, File, Severity, print_graph, print_name};

use super::typing::Typing;
use super::{Draft, Extras, Home, Language, Names, labels, sort_stated};
use crate::findings::Findings;

/// A foreign graph of more elements is given levels.
const MOST_IN_ONE_VIEW: usize = 150;

/// `file` is where the draft's places are.
pub(crate) fn to_text(
    file: &File,
    mut draft: Draft,
    mut language: Language,
    extras: &Extras,
    findings: &mut Findings,
) -> Result<String, Diagnostic> {
    let mut blank = empty_graph(file, &language);
    if let (Err(problem), "") = (&blank, &*language.fixed) {
        findings.warn(0..0, &format!("the schema cannot be used, so types are inferred: {}", problem.message));
        language = Language::default();
        blank = empty_graph(file, &language);
    }
    let blank = blank?;
    loosen_dangling_edges(&mut draft);
    let mut typing = Typing::new(&blank, &mut language, findings);
    typing.fit(&mut draft);
    let enums = typing.enums;

    let graph = empty_graph(file, &language)?;
    let mut builder = Builder {
        draft: &draft,
        graph,
        enums,
        findings,
        ids: Vec::new(),
        graphs: vec![GraphId::TOP; draft.graphs.len()],
    };
    builder.build().map_err(|(at, error)| Diagnostic::new(Severity::Error, file, at, error.to_string()))?;
    let (layout, mut graph) = (builder.layout(), builder.graph);
    let styles = if extras.is_own || !language.fixed.is_empty() { String::new() } else { labels::styles(&graph) };
    if !extras.is_own && graph.len() > MOST_IN_ONE_VIEW && draft.elements.iter().all(|element| element.level.is_none())
    {
        suggest_levels(&mut graph);
    }
    let statements = print_graph(&View::unclipped(&graph), None);
    let sections = [&*language.text(), &styles, &statements, &extras.rules, &extras.layout, &layout];
    Ok(Vec::from_iter(sections.into_iter().filter(|section| !section.is_empty())).join("\n"))
}

/// An `edge` cannot lack an end, but an omniedge can.
fn loosen_dangling_edges(draft: &mut Draft) {
    let dangles = |it: &&mut super::Element| {
        it.kind == Kind::Edge && (it.ends.len() != 2 || it.ends.iter().any(|end| end.target.is_none()))
    };
    for edge in draft.elements.iter_mut().filter(dangles) {
        for (end, role) in edge.ends.iter_mut().zip(["source", "target"]).filter(|_| !edge.is_undirected) {
            (end.item.ty, end.direction) = (Some(role.into()), None);
        }
        (edge.kind, edge.is_undirected) = (Kind::Omniedge, false);
        edge.item.ty = edge.item.ty.take().map(|ty| format!("{ty} (dangling)"));
    }
}

fn empty_graph(file: &File, language: &Language) -> Result<Graph, Diagnostic> {
    let document = Document::parse(File::new(format!("{} (schema)", file.name()), language.text()));
    match document.diagnostics().iter().find(|problem| problem.severity == Severity::Error) {
        Some(error) => Err(error.clone()),
        None => Ok(Graph::new(document.graph().schema().clone())),
    }
}

type Refusal = (std::ops::Range<usize>, GraphError);

struct Builder<'a> {
    draft: &'a Draft,
    graph: Graph,
    enums: HashMap<String, String>,
    findings: &'a mut Findings,
    /// By the draft's elements and graphs.
    ids: Vec<ElementId>,
    graphs: Vec<GraphId>,
}

impl<'a> Builder<'a> {
    fn build(&mut self) -> Result<(), Refusal> {
        let (draft, outline, names) = (self.draft, self.draft.outline(), self.unique_names());
        self.describe(super::TOP, GraphId::TOP)?;
        for ((index, element), name) in draft.elements.iter().enumerate().zip(names) {
            let refusal = |error| (element.item.at.clone(), error);
            let id = self.element(index, name.as_deref()).map_err(refusal)?;
            self.ids.push(id);
            for &nested in &outline.graphs[index] {
                let added = self.graph.add_graph(id).map_err(refusal)?;
                self.describe(nested, added)?;
            }
        }
        let mut at_targets: BTreeMap<usize, Vec<(EndId, Option<i64>)>> = BTreeMap::new();
        let has_orders = draft.elements.iter().flat_map(|element| &element.ends).any(|end| end.order.is_some());
        let mut note = |target, end, order| {
            if has_orders {
                at_targets.entry(target).or_default().push((end, order));
            }
        };
        for (element, id) in draft.elements.iter().zip(self.ids.clone()) {
            let ends = element.ends.iter().filter_map(|end| Some((end, end.target?)));
            let mut sides = ends.clone();
            if let (Kind::Edge, Some(source), Some(target)) = (element.kind, sides.next(), sides.next()) {
                self.graph.attach_edge(id, self.ids[source.1], self.ids[target.1]);
                for (side, (end, target)) in [source, target].into_iter().enumerate() {
                    note(target, EndId::of_edge(id, side), end.order);
                }
                continue;
            }
            for (end, target) in ends.filter(|_| element.kind == Kind::Omniedge) {
                let refusal = |error| (end.item.at.clone(), error);
                let added = self.graph.add_end(id, self.ty(&end.item), self.ids[target]).map_err(refusal)?;
                end.direction
                    .map_or(Ok(()), |direction| self.graph.set_direction(added, direction))
                    .map_err(refusal)?;
                self.attributes(added.into(), &end.item);
                note(target, added, end.order);
            }
        }
        let mut places = Vec::new();
        for mut ends in at_targets.into_values().filter(|ends| !ends.iter().filter_map(|end| end.1).is_sorted()) {
            sort_stated(&mut ends, |end| end.1);
            places.extend(ends.into_iter().map(|end| end.0).zip(1..));
        }
        self.graph.place_ends(&places);
        Ok(())
    }

    /// Nodes have the first claim to a name, since it is they that references mean.
    fn unique_names(&mut self) -> Vec<Option<Cow<'a, str>>> {
        let elements = &self.draft.elements;
        let mut names: Vec<_> = elements.iter().map(|element| element.name.as_deref().map(Cow::from)).collect();
        let shared = |are_nodes: bool| {
            let is_shared = |it: &super::Element| !matches!(it.home, Home::Port(Some(_), _) | Home::Absent);
            let all = elements
                .iter()
                .enumerate()
                .filter(move |(_, it)| is_shared(it) && (it.kind == Kind::Node) == are_nodes);
            all.filter_map(|(index, element)| Some((index, element.name.as_deref()?)))
        };
        let mut seen = HashSet::with_capacity(elements.len());
        let repeated: Vec<_> = shared(true).chain(shared(false)).filter(|(_, name)| !seen.insert(*name)).collect();
        let mut taken = Names::default();
        seen.into_iter().filter(|_| !repeated.is_empty()).for_each(|name| _ = taken.take(name));
        for (index, name) in repeated {
            self.findings.count(elements[index].item.at.clone(), "repeated ids, told apart by a number", name);
            names[index] = Some(taken.fresh(name, "_").into());
        }
        names
    }

    fn element(&mut self, index: usize, name: Option<&str>) -> Result<ElementId, GraphError> {
        let element = &self.draft.elements[index];
        let id = match element.home {
            Home::Absent => return Ok(self.graph.add_stub(name.unwrap_or_default())),
            Home::Port(owner, direction) => {
                let (owner, name) = (owner.map(|owner| self.ids[owner]), name.unwrap_or("port"));
                let known = owner.and_then(|owner| self.graph.port(owner, name));
                known.map_or_else(|| self.graph.add_port(owner, name, direction, self.ty(&element.item)), Ok)?
            }
            Home::Graph(graph) => {
                let (ty, place) = (self.ty(&element.item), self.place(self.graphs[graph], element.part.as_deref()));
                let is_edge = element.kind == Kind::Edge;
                let id =
                    if is_edge { self.graph.add_loose_edge(ty, place)? } else { self.graph.add_element(ty, place)? };
                name.map_or(Ok(()), |name| self.graph.set_name(id, name))?;
                if let Some(level) = element.level.filter(|&level| level != self.graph.level(id)) {
                    self.graph.set_level(id, level);
                }
                id
            }
        };
        self.attributes(id.into(), &element.item);
        Ok(id)
    }

    /// The very end of the graph, so that the order stays as it is in the file.
    fn place(&mut self, nested: GraphId, part: Option<&[String]>) -> Place {
        let path = part.unwrap_or_default().iter().take(MAX_NESTING);
        let part = path.fold(None, |parent, name| Some(self.graph.declare_part(parent, name)));
        let last = self.graph.places(nested).last().copied().filter(|&last| self.graph.place_part(last) == part);
        last.unwrap_or_else(|| self.graph.add_place(nested, part))
    }

    fn describe(&mut self, index: usize, nested: GraphId) -> Result<(), Refusal> {
        let graph = &self.draft.graphs[index];
        self.graphs[index] = nested;
        self.graph.set_graph_name(nested, graph.name.as_deref());
        self.graph.retype(nested, self.ty(&graph.item)).map_err(|error| (graph.item.at.clone(), error))?;
        self.attributes(nested.into(), &graph.item);
        Ok(())
    }

    /// A value that its attribute cannot hold is kept beside it.
    fn attributes(&mut self, target: Item, item: &super::Item) {
        let schema = self.graph.schema().clone();
        for (name, datum) in &item.attributes {
            let literals = self.enums.get(name).and_then(|enumeration| schema.enum_named(enumeration));
            let declared =
                schema.attribute_named(self.graph.type_of(target), name).map(|attr| &schema.attribute(attr).ty);
            let outcome = match datum.value(&self.graph, declared.unwrap_or(&ValueType::Any), literals) {
                Some(value) => self.graph.set(target, name, value).ok(),
                None => {
                    self.findings.count(
                        item.at.clone(),
                        "values that do not fit their schema, kept as `NAME#unfit`",
                        name,
                    );
                    let value = datum.value(&self.graph, &ValueType::Any, literals);
                    value.and_then(|value| self.graph.set(target, &format!("{name}#unfit"), value).ok())
                }
            };
            if outcome.is_none() {
                self.findings.count(item.at.clone(), "attributes left out, since their type does not have them", name);
            }
        }
    }

    fn ty(&self, item: &super::Item) -> TypeId {
        item.ty.as_deref().and_then(|name| self.graph.schema().type_named(name)).unwrap_or(TypeId::NODE)
    }

    fn layout(&self) -> String {
        let entry = |(element, &id): (&super::Element, &ElementId)| {
            let (spot, name) = (element.spot?, self.graph.name(id)?);
            let size = spot.size.map(|[width, height]| format!(" size ({width}, {height})")).unwrap_or_default();
            Some(format!("  {} at ({}, {}){size};\n", print_name(name), spot.at[0], spot.at[1]))
        };
        let entries: String = self.draft.elements.iter().zip(&self.ids).filter_map(entry).collect();
        if entries.is_empty() { entries } else { format!("layout {{\n{entries}}}\n") }
    }
}
