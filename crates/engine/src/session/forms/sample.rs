//! A small picture of a new instance of a type, so that a change of its style shows while the types are in sight.

use omnigraph_diagram::{Easel, Theme};
use omnigraph_graph::{Direction, Graph, GraphError, Kind, TypeId, View};

use crate::Model;
use crate::session::gestures::{concrete, roles_of};

/// As SVG for the page; `None` for a type that can have no instance.
pub(super) fn sample(model: &Model, ty: TypeId) -> Option<String> {
    let schema = model.graph().schema();
    let (mut graph, mut notation) = (Graph::new(schema.clone()), model.document.notation().clone());
    add_instance(&mut graph, concrete(schema, ty).next()?).ok()?;
    notation.layout = Default::default();
    Some(Easel::default().styled(&notation).draw(&View::new(&graph)).ok()?.to_svg(Theme::Page))
}

fn add_instance(graph: &mut Graph, ty: TypeId) -> Result<(), GraphError> {
    let (schema, top) = (graph.schema().clone(), graph.top());
    let mut node =
        |ty, name: &str| graph.add_element(ty, top).and_then(|node| graph.set_name(node, name).map(|()| node));
    if schema.kind(ty) == Kind::Node {
        return node(ty, "example").map(drop);
    }
    let first = node(TypeId::NODE, "a")?;
    if schema.kind(ty) == Kind::Port {
        return graph.add_port(Some(first), "example", Direction::Out, ty).map(drop);
    }
    let second = node(TypeId::NODE, "b")?;
    let (omniedge, roles) = match schema.kind(ty) {
        Kind::Edge => return graph.add_edge(ty, top, first, second).map(drop),
        Kind::Role => (TypeId::OMNIEDGE, vec![TypeId::ROLE, ty]),
        _ => (ty, roles_of(&schema, ty)),
    };
    let omniedge = graph.add_element(omniedge, top)?;
    roles
        .into_iter()
        .cycle()
        .zip([first, second])
        .try_for_each(|(role, target)| graph.add_end(omniedge, role, target).map(drop))
}
