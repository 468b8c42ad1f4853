//! The draft of a model that is to be written.

use std::collections::HashMap;

use omnigraph_graph::{ElementId, EndId, GraphId, Kind, View};

use super::{Datum, Draft, End, Graph, Home, Item, TOP};
use crate::Source;

impl Draft {
    /// All of a model comes with its references into absent parts. Each end has its place at its target, if it is not
    /// alone there.
    pub fn of(source: &Source) -> Self {
        let (graph, schema) = (source.view.graph(), source.view.graph().schema());
        let view = if source.is_whole { View::unclipped(graph) } else { source.view.clone() };
        let describe = |nested: GraphId, owner| Graph {
            owner,
            name: graph.graph_name(nested).map(String::from),
            item: item(graph, nested),
        };
        let mut draft = Self { graphs: vec![describe(view.top(), None)], elements: Vec::new() };
        let (mut indices, mut graphs) = (HashMap::<ElementId, usize>::new(), HashMap::from([(view.top(), TOP)]));
        let elements: Vec<ElementId> = view.elements().chain(graph.stubs().filter(|_| source.is_whole)).collect();
        for &element in &elements {
            let owner = view.owner(element).filter(|owner| indices.contains_key(owner));
            let home = match graph.kind(element) {
                _ if graph.is_stub(element) => Home::Absent,
                Kind::Port => Home::Port(owner.map(|owner| indices[&owner]), view.port_direction(element)),
                _ => Home::Graph(graphs.get(&graph.graph_of(element)).copied().unwrap_or(TOP)),
            };
            let name = graph.name(element).map(String::from);
            let index = draft.add(graph.kind(element), home, name, item(graph, element));
            let (added, ty) = (&mut draft.elements[index], graph.type_of(element));
            added.is_undirected = added.kind == Kind::Edge && schema.is_undirected(ty);
            if let Home::Graph(_) = home {
                added.level = Some(graph.level(element)).filter(|level| level != schema.levels(ty).start());
                let part = graph.part(element).filter(|&part| owner.and_then(|owner| graph.part(owner)) != Some(part));
                added.part = part.map(|part| graph.part_path(part).into_iter().map(String::from).collect());
                added.spot =
                    added.name.as_ref().and_then(|name| source.document.notation().layout.spots.get(name)).copied();
            }
            indices.insert(element, index);
            for &nested in graph.graphs(element) {
                graphs.insert(nested, draft.graphs.len());
                draft.graphs.push(describe(nested, Some(index)));
            }
        }
        let mut orders: HashMap<EndId, i64> = HashMap::new();
        for &target in &elements {
            let ends: Vec<EndId> =
                graph.ends_at(target).filter(|&end| indices.contains_key(&graph.omniedge_of(end))).collect();
            orders.extend(ends.iter().copied().zip(1..).filter(|_| ends.len() > 1));
        }
        for (element, &omniedge) in draft.elements.iter_mut().zip(&elements) {
            let end = |end: EndId| {
                let (target, order) = (Some(*indices.get(&graph.target(end))?), orders.get(&end).copied());
                Some(End { target, item: item(graph, end), direction: Some(graph.direction(end)), order })
            };
            element.ends = graph.ends(omniedge).filter_map(end).collect();
        }
        draft
    }
}

/// An instance of a root type has no type to name.
fn item(graph: &omnigraph_graph::Graph, of: impl Into<omnigraph_graph::Item>) -> Item {
    let (of, schema) = (of.into(), graph.schema());
    let (ty, declared) = (graph.type_of(of), schema.attributes(graph.type_of(of)).len());
    let attributes = graph.attributes(of).enumerate();
    Item {
        at: 0..0,
        ty: (ty != schema.kind(ty).root()).then(|| schema.name(ty).into()),
        attributes: attributes
            .map(|(index, (name, value))| (name.into(), Datum::of(schema, value, index < declared)))
            .collect(),
    }
}
