//! All that can be observed of a graph, as lines to compare.

use std::collections::HashMap;

use omnigraph_engine::graph::{ElementId, Graph, GraphId, Item, Kind, View};

/// One line for each element, which refers to others by their position.
pub fn dump(view: &View) -> Vec<String> {
    let graph = view.graph();
    let positions: HashMap<ElementId, usize> = view.elements().zip(0..).collect();
    let target =
        |element| positions.get(&element).map_or_else(|| graph.name(element).unwrap().to_owned(), usize::to_string);
    let mut lines = vec![describe_graph(graph, GraphId::TOP)];
    for element in view.elements() {
        let is_port = graph.kind(element) == Kind::Port;
        let home = graph
            .owner(element)
            .map(|owner| (target(owner), graph.graphs(owner).iter().position(|&g| g == graph.graph_of(element))));
        let port = is_port.then(|| (graph.name(element), graph.port_direction(element)));
        let graphs: Vec<_> = graph.graphs(element).iter().map(|&nested| describe_graph(graph, nested)).collect();
        let ends: Vec<_> = view
            .ends(element)
            .map(|end| (describe(graph, end.into()), graph.direction(end), target(graph.target(end))))
            .collect();
        let place =
            |end| (target(graph.omniedge_of(end)), view.ends(graph.omniedge_of(end)).position(|own| own == end));
        let incident: Vec<_> = view.ends_at(element).map(place).collect();
        let part = graph.part(element).map(|part| graph.part_path(part));
        let (own, level) = (describe(graph, element.into()), graph.level(element));
        lines.push(format!(
            "{own} level {level} in {home:?} {part:?} {port:?} {graphs:?} ends {ends:?} at {incident:?}"
        ));
    }
    lines
}

/// Anonymous elements of `expected` may have got a name in `actual`.
pub fn assert_same(expected: &View, actual: &View, context: &str) {
    let (wanted, found) = (dump(expected), dump(actual));
    for (position, (wanted, found)) in wanted.iter().zip(&found).enumerate() {
        assert_eq!(wanted, found, "at element {position} of\n{context}");
    }
    assert_eq!(wanted.len(), found.len(), "{context}");
    for (a, b) in expected.elements().zip(actual.elements()) {
        let name = expected.graph().name(a);
        assert!(name.is_none() || name == actual.graph().name(b), "{name:?} is lost in\n{context}");
    }
}

fn describe_graph(graph: &Graph, nested: GraphId) -> String {
    format!("{:?} {}", graph.graph_name(nested), describe(graph, nested.into()))
}

fn describe(graph: &Graph, item: Item) -> String {
    format!("{}{:?}", graph.type_name(item), graph.attributes(item).collect::<Vec<_>>())
}
