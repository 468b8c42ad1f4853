//! The class model in a view. Nodes of other languages become classes, and their omniedges associations.

use omnigraph_graph::{self as graph, ElementId, EndId, Graph, Item, TypeId, Value, View};
use omnigraph_lang::print_value;

use super::model::{Aggregation, Classes, End, Id, Kind};
use crate::export::Source;
use crate::findings::Findings;

pub(super) fn extract(source: &Source, findings: &mut Findings) -> Classes {
    let (view, graph) = (source.view, source.view.graph());
    let types = Kind::NAMED.iter().filter_map(|&(kind, name)| Some((kind, graph.schema().type_named(name)?))).collect();
    let mut extraction = Extraction { view, graph, types, classes: Classes::default(), findings };
    let mut ids = vec![None; graph.element_bound()];
    for element in view.elements() {
        let owner = view.owner(element).and_then(|owner| ids[owner.index()]);
        ids[element.index()] = if graph.kind(element) == graph::Kind::Port {
            extraction
                .findings
                .lose("ports left out, whose lines end at their owners", graph.name(element).unwrap_or_default());
            owner
        } else {
            Some(extraction.element(element, owner))
        };
    }
    for element in view.elements().filter(|&element| graph.kind(element).has_ends()) {
        let ends =
            view.ends(element).filter_map(|end| Some(extraction.end(end, ids[graph.target(end).index()]?))).collect();
        if let Some(id) = ids[element.index()] {
            extraction.classes[id].ends = ends;
        }
    }
    if !source.document.declarations().layout.is_empty() {
        extraction.findings.warn(0..0, "the positions of the layout are left out");
    }
    extraction.classes
}

struct Extraction<'a> {
    view: &'a View<'a>,
    graph: &'a Graph,
    types: Vec<(Kind, TypeId)>,
    classes: Classes,
    findings: &'a mut Findings,
}

impl Extraction<'_> {
    fn element(&mut self, element: ElementId, owner: Option<Id>) -> Id {
        let (graph, ty, is_node) = (self.graph, self.graph.type_of(element), !self.graph.kind(element).has_ends());
        let known = self.types.iter().copied().find(|it| it.0.is_node() == is_node && graph.schema().is_a(ty, it.1));
        let kind = known.map_or(if is_node { Kind::Class } else { Kind::Association }, |known| known.0);
        let owner = owner.and_then(|owner| {
            [owner].into_iter().chain(self.classes.owners(owner)).find(|&it| self.classes[it].kind.is_named_element())
        });
        let name = graph.name(element).filter(|_| kind.is_named_element()).unwrap_or_default();
        let id = self.classes.add(kind, owner, name, 0);
        let type_name = graph.type_name(element);
        if type_name != kind.name() && !matches!(type_name, "Node" | "Edge" | "Omniedge") {
            self.classes[id].add_stereotype(type_name);
            self.findings.lose("elements whose type is written as a stereotype", type_name);
        }
        for (attribute, value) in graph.attributes(element) {
            let (it, text) = (&mut self.classes[id], value.as_str());
            match (attribute, text, kind) {
                ("name", Some(text), _) | ("text", Some(text), Kind::Note) | ("type", Some(text), Kind::Constraint) => {
                    if !text.is_empty() {
                        it.name = text.into();
                    }
                }
                ("stereotype", Some(text), _) => text.split(", ").for_each(|word| it.add_stereotype(word)),
                ("isAbstract", ..) => it.is_abstract = *value == Value::Bool(true),
                ("isCovering" | "isDisjoint", _, Kind::GeneralizationSet) => {}
                ("attributes", None, _) if known.is_some() => it.attributes.extend(strings(value)),
                ("operations", None, _) if known.is_some() => it.operations.extend(strings(value)),
                ("literals", None, Kind::Enumeration) => it.literals = strings(value),
                _ if self.is_default(element.into(), attribute, value) => {}
                _ if kind.is_classifier() => {
                    self.classes[id]
                        .attributes
                        .push(format!("{attribute} = {}", print_value(graph.schema(), value, true)));
                }
                _ => self.findings.lose("attributes of lines, packages and notes left out", attribute),
            }
        }
        if graph.level(element) > 0 {
            self.findings.lose("levels left out", &self.classes.describe(id));
        }
        if graph.part(element).is_some() {
            self.findings.lose("elements written without their part", &self.classes.describe(id));
        }
        if !self.classes[id].kind.is_named_element() && self.view.children(element).next().is_some() {
            self.findings.lose("lines and notes whose contents are written beside them", &self.classes.describe(id));
        }
        id
    }

    fn end(&mut self, end: EndId, target: Id) -> End {
        let (graph, role, mut found) = (self.graph, self.graph.type_name(end), End::at(target));
        found.is_navigable = graph.direction(end) == graph::Direction::Out;
        if !matches!(role, "AssociationEnd" | "source" | "target" | "Role") {
            found.name = role.into();
        }
        for (attribute, value) in graph.attributes(end) {
            match (attribute, value) {
                ("name", Value::String(text)) if !text.is_empty() => found.name = text.to_string(),
                ("multiplicity", Value::String(text)) => found.multiplicity = text.to_string(),
                ("modifier", Value::String(text)) => found.modifier = text.to_string(),
                ("navigable", &Value::Bool(is_navigable)) => found.is_navigable = is_navigable,
                ("qualifiers", _) => found.qualifiers = strings(value),
                ("aggregation", &Value::Enum(id, position)) => match graph.schema().literal(id, position) {
                    "shared" => found.aggregation = Aggregation::Shared,
                    "composite" => found.aggregation = Aggregation::Composite,
                    _ => {}
                },
                _ if self.is_default(end.into(), attribute, value) => {}
                _ => self.findings.lose("attributes of ends left out", attribute),
            }
        }
        found
    }

    fn is_default(&self, item: Item, attribute: &str, value: &Value) -> bool {
        let (schema, ty) = (self.graph.schema(), self.graph.type_of(item));
        schema.attribute_named(ty, attribute).and_then(|attribute| schema.default_value(ty, attribute)) == Some(value)
    }
}

fn strings(value: &Value) -> Vec<String> {
    let items = value.as_collection().map_or(&[][..], |collection| collection.1);
    items.iter().filter_map(Value::as_str).map(str::to_owned).collect()
}
