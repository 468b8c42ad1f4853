//! A view as JSON, one element to a line.

use std::borrow::Cow;

use indexmap::IndexMap;
use omnigraph_graph::{ElementId, EndId, GraphId, Item, Kind, Labels, TypeId, View};
use omnigraph_lang::{Declarations, print_value, stated_places};
use serde::Serialize;

use super::shape::{Element, End, Exact, Graph, Way};
use super::values::{Json, is_blurred};
use super::{FORMAT, VERSION};

/// With `keeps_clipped`, what the view hides is written too, under keys of its own.
pub fn write_json(view: &View, declarations: &Declarations, keeps_clipped: bool) -> String {
    let graph = view.graph();
    let places = stated_places(&if keeps_clipped { View::unclipped(graph) } else { view.clone() }, |_| true);
    let writer =
        Writer { view, graph, labels: Labels::new(graph), place_of: &|end| places.get(&end).copied(), keeps_clipped };

    let mut out = format!("{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION}");
    for (key, text) in [("schema", &declarations.schema), ("rules", &declarations.rules)] {
        out += &format!(",\n  \"{key}\": {}", compact(text));
    }
    if !declarations.layout.is_empty() {
        out += &format!(",\n  \"layout\": {}", compact(&declarations.layout));
    }
    let top = compact(&writer.graph(view.top()));
    if top != "{}" {
        out += &format!(",\n  \"graph\": {top}");
    }
    write_list(&mut out, "elements", view.elements().map(|element| writer.element(element, None)));
    if keeps_clipped && !view.is_whole() {
        let hidden = graph.elements().enumerate().filter(|&(_, element)| !view.contains(element));
        write_list(&mut out, "clipped", hidden.map(|(index, element)| writer.element(element, Some(index))));
    }
    out + "\n}\n"
}

fn write_list(out: &mut String, key: &str, items: impl Iterator<Item = impl Serialize>) {
    out.extend([",\n  \"", key, "\": ["]);
    let mut is_empty = true;
    for item in items {
        out.extend([if std::mem::take(&mut is_empty) { "\n    " } else { ",\n    " }, &compact(&item)]);
    }
    out.push_str(if is_empty { "]" } else { "\n  ]" });
}

fn compact(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("all keys are strings, so this cannot fail")
}

struct Writer<'a> {
    view: &'a View<'a>,
    graph: &'a omnigraph_graph::Graph,
    labels: Labels<'a>,
    place_of: &'a dyn Fn(EndId) -> Option<u32>,
    keeps_clipped: bool,
}

impl<'a> Writer<'a> {
    fn element(&self, element: ElementId, index: Option<usize>) -> Element<'a, Json<'a>> {
        let (graph, kind, owner) = (self.graph, self.graph.kind(element), self.view.owner(element));
        let owner = if index.is_some() { graph.owner(element) } else { owner };
        let (mut ends, mut clipped_ends) = (Vec::new(), Vec::new());
        for (position, end) in graph.ends(element).enumerate() {
            if index.is_some() || self.view.contains(graph.target(end)) {
                ends.push(self.end(end, None));
            } else if self.keeps_clipped {
                clipped_ends.push(self.end(end, Some(position)));
            }
        }
        let (attrs, exact) = self.attributes(element.into());
        let is_port = kind == Kind::Port;
        let siblings = owner.filter(|_| !is_port).map_or(&[][..], |owner| graph.graphs(owner));
        Element {
            index,
            id: self.labels.id(element),
            kind: kind.into(),
            ty: Some(graph.type_name(element).into()),
            attrs,
            level: Some(graph.level(element)),
            parent: owner.map(|owner| self.labels.id(owner)),
            exact,
            anonymous: graph.name(element).is_none(),
            name: graph.name(element).filter(|_| is_port && owner.is_some()).map(Cow::from),
            direction: is_port.then(|| Way::of(self.view.port_direction(element), Way::InOut)),
            part: graph.part(element).into_iter().flat_map(|part| graph.part_path(part)).map(Cow::from).collect(),
            graph: siblings
                .iter()
                .position(|&nested| nested == graph.graph_of(element))
                .filter(|&position| position > 0),
            graphs: graph.graphs(element).iter().map(|&nested| self.graph(nested)).collect(),
            ends: kind.has_ends().then_some(ends),
            clipped_ends,
        }
    }

    fn end(&self, end: EndId, index: Option<usize>) -> End<'a, Json<'a>> {
        let (graph, target) = (self.graph, self.graph.target(end));
        let (attrs, exact) = self.attributes(end.into());
        End {
            index,
            role: Some(graph.type_name(end).into()),
            target: (!graph.is_stub(target)).then(|| self.labels.id(target)),
            absent: graph.name(target).filter(|_| graph.is_stub(target)).map(Cow::from),
            direction: Some(Way::of(graph.direction(end), Way::None)),
            attrs,
            exact,
            place: (self.place_of)(end),
        }
    }

    fn graph(&self, nested: GraphId) -> Graph<'a, Json<'a>> {
        let (attrs, exact) = self.attributes(nested.into());
        let ty = (self.graph.type_of(nested) != TypeId::GRAPH).then(|| self.graph.type_name(nested).into());
        Graph { name: self.graph.graph_name(nested).map(Cow::from), ty, attrs, exact }
    }

    fn attributes(&self, item: Item) -> (IndexMap<Cow<'a, str>, Json<'a>>, Exact<'a>) {
        let schema = &**self.graph.schema();
        let declared = schema.attributes(self.graph.type_of(item)).len();
        let (mut attrs, mut exact) = (IndexMap::new(), Exact::new());
        for (position, (name, value)) in self.graph.attributes(item).enumerate() {
            attrs.insert(name.into(), Json(schema, value));
            if is_blurred(value, position < declared) {
                exact.insert(name.into(), print_value(schema, value, position < declared));
            }
        }
        (attrs, exact)
    }
}
