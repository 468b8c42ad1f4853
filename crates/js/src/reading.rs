//! The calls that read the graph, each through the options of a view.

use std::borrow::Cow;
use std::collections::HashMap;

use omnigraph_engine::graph::traverse::{self, Visit, Way};
use omnigraph_engine::graph::{ElementId, EndId, Item, Kind, Labels, View};
use omnigraph_lang::Holder;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::Core;
use crate::failure::{Code, Outcome};
use crate::wire::{Attributes, Direction, Problem, from_json, nullable, to_json};

#[derive(Serialize)]
struct Element<'g> {
    id: Cow<'g, str>,
    kind: &'static str,
    #[serde(rename = "type")]
    ty: &'g str,
    name: Option<&'g str>,
    attrs: Attributes<'g>,
    level: u32,
    parent: Option<Cow<'g, str>>,
    graph: usize,
    part: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graphs: Option<Vec<Option<&'g str>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ends: Option<Vec<End<'g>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    direction: Option<Direction>,
}

#[derive(Serialize)]
struct End<'g> {
    omniedge: Cow<'g, str>,
    index: usize,
    role: &'g str,
    target: Cow<'g, str>,
    direction: Direction,
    attrs: Attributes<'g>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
struct Filter {
    #[serde(rename = "type")]
    ty: Option<String>,
    #[serde(default, deserialize_with = "nullable")]
    parent: Option<Option<String>>,
}

#[wasm_bindgen]
impl Core {
    pub fn size(&self, view: &str) -> Outcome<usize> {
        let view = self.state.view(view)?;
        Ok(if view.is_whole() { view.graph().len() } else { view.elements().count() })
    }

    /// `null` if the view lacks it.
    pub fn element(&self, view: &str, id: &str) -> Outcome<String> {
        let view = self.state.view(view)?;
        Ok(to_json(&self.state.lookup(id).filter(|&found| view.contains(found)).map(|found| element(&view, found))))
    }

    pub fn elements(&self, view: &str, filter: &str) -> Outcome<String> {
        let (view, filter, graph) = (self.state.view(view)?, from_json::<Filter>(filter)?, self.state.graph());
        let ty = filter.ty.map(|name| self.state.find_type(&name)).transpose()?;
        let mut found: Vec<ElementId> = match filter.parent {
            Some(Some(parent)) => view.children(self.find_in(&view, &parent)?).collect(),
            Some(None) => view.elements().filter(|&it| view.owner(it).is_none()).collect(),
            None => view.elements().collect(),
        };
        found.retain(|&it| ty.is_none_or(|ty| graph.schema().is_a(graph.type_of(it), ty)));
        let all: Vec<String> = found.into_iter().map(|it| to_json(&element(&view, it))).collect();
        Ok(format!("[{}]", all.join(",")))
    }

    #[wasm_bindgen(js_name = endsAt)]
    pub fn ends_at(&self, view: &str, id: &str) -> Outcome<String> {
        let (view, graph) = (self.state.view(view)?, self.state.graph());
        let index = |at: EndId| graph.ends(graph.omniedge_of(at)).position(|other| other == at).unwrap_or_default();
        Ok(to_json(&view.ends_at(self.find_in(&view, id)?).map(|at| end(&view, at, index(at))).collect::<Vec<_>>()))
    }

    pub fn traverse(&self, view: &str, start: &str, way: &str, order: &str) -> Outcome<String> {
        let view = self.state.view(view)?;
        let (start, way) = (self.find_in(&view, start)?, way_named(way)?);
        let spell =
            |visit: Visit| (self.state.id(visit.element), visit.from.map(|it| self.state.id(it.0)), visit.depth);
        let visits: Vec<_> = match order {
            "breadth-first" => traverse::breadth_first(&view, start, way).map(spell).collect(),
            "depth-first" => traverse::depth_first(&view, start, way).map(spell).collect(),
            _ => return Err(Code::InvalidArgument.because("`order` is `breadth-first` or `depth-first`")),
        };
        Ok(to_json(&visits))
    }

    #[wasm_bindgen(js_name = shortestPath)]
    pub fn shortest_path(&self, view: &str, from: &str, to: &str, way: &str) -> Outcome<String> {
        let view = self.state.view(view)?;
        let path =
            traverse::shortest_path(&view, self.find_in(&view, from)?, self.find_in(&view, to)?, way_named(way)?);
        Ok(to_json(&path.map(|path| self.ids(path))))
    }

    pub fn neighbourhood(&self, view: &str, centre: &str, radius: &str, way: &str) -> Outcome<String> {
        let view = self.state.view(view)?;
        let near = traverse::neighbourhood(&view, self.find_in(&view, centre)?, from_json(radius)?, way_named(way)?);
        Ok(to_json(&self.ids(near)))
    }

    pub fn components(&self, view: &str) -> Outcome<String> {
        let groups = traverse::components(&self.state.view(view)?);
        Ok(to_json(&groups.into_iter().map(|group| self.ids(group)).collect::<Vec<_>>()))
    }

    pub fn parts(&self) -> String {
        let graph = self.state.graph();
        to_json(&graph.parts().map(|part| graph.part_path(part).join("::")).collect::<Vec<_>>())
    }

    #[wasm_bindgen(js_name = maxLevel)]
    pub fn max_level(&self) -> u32 {
        let graph = self.state.graph();
        graph.elements().map(|element| graph.level(element)).max().unwrap_or(0)
    }

    #[wasm_bindgen(js_name = hasErrors)]
    pub fn has_errors(&self) -> bool {
        self.state.live().has_errors()
    }

    pub fn diagnostics(&self) -> String {
        let all = self.import_warnings.iter().chain(self.state.written().diagnostics());
        to_json(&all.map(Problem::of).collect::<Vec<_>>())
    }

    pub fn validate(&self) -> String {
        let written = self.state.written();
        let (violations, graph) = (written.violations(), written.graph());
        let twins: HashMap<ElementId, ElementId> = graph.elements().zip(self.state.graph().elements()).collect();
        let culprit = |holder| match holder {
            Some(Holder::Item(Item::Element(element))) => twins.get(&element),
            Some(Holder::Item(Item::End(end))) if graph.is_alive(end) => twins.get(&graph.omniedge_of(end)),
            _ => None,
        };
        let mut problems: Vec<Problem> = violations.iter().map(Problem::of).collect();
        for (problem, holder) in problems.iter_mut().zip(written.document().holders(&violations)) {
            problem.element = culprit(holder).map(|&element| self.state.id(element));
        }
        to_json(&problems)
    }
}

impl Core {
    fn find_in(&self, view: &View, id: &str) -> Outcome<ElementId> {
        let hidden = || Code::UnknownElement.because(format!("`{id}` is not in this view"));
        Some(self.state.find(id)?).filter(|&element| view.contains(element)).ok_or_else(hidden)
    }

    fn ids(&self, elements: Vec<ElementId>) -> Vec<String> {
        elements.into_iter().map(|element| self.state.id(element)).collect()
    }
}

fn way_named(name: &str) -> Outcome<Way> {
    match name {
        "forward" => Ok(Way::Forward),
        "backward" => Ok(Way::Backward),
        "both" => Ok(Way::Undirected),
        _ => Err(Code::InvalidArgument.because("`way` is `forward`, `backward` or `both`")),
    }
}

fn element<'g>(view: &View<'g>, element: ElementId) -> Element<'g> {
    let graph = view.graph();
    let (labels, kind, parent) = (Labels::new(graph), graph.kind(element), view.owner(element));
    let ends = graph.ends(element).enumerate().filter(|&(_, at)| view.contains(graph.target(at)));
    let siblings = parent.map_or(&[][..], |parent| graph.graphs(parent));
    Element {
        id: labels.id(element),
        kind: if kind.has_ends() { Kind::Omniedge } else { kind }.keyword(),
        ty: graph.type_name(element),
        name: graph.name(element),
        attrs: Attributes(graph, element.into()),
        level: graph.level(element),
        parent: parent.map(|parent| labels.id(parent)),
        graph: siblings.iter().position(|&nested| nested == graph.graph_of(element)).unwrap_or(0),
        part: graph.part(element).map(|part| graph.part_path(part).join("::")),
        graphs: (kind != Kind::Port).then(|| graph.graphs(element).iter().map(|&it| graph.graph_name(it)).collect()),
        ends: kind.has_ends().then(|| ends.map(|(index, at)| end(view, at, index)).collect()),
        direction: (kind == Kind::Port).then(|| Direction::of(view.port_direction(element), Direction::InOut)),
    }
}

fn end<'g>(view: &View<'g>, end: EndId, index: usize) -> End<'g> {
    let (graph, labels) = (view.graph(), Labels::new(view.graph()));
    End {
        omniedge: labels.id(graph.omniedge_of(end)),
        index,
        role: graph.type_name(end),
        target: labels.id(graph.target(end)),
        direction: Direction::of(graph.direction(end), Direction::None),
        attrs: Attributes(graph, end.into()),
    }
}
