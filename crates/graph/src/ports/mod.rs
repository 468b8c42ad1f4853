//! The operations of hypergraphs with poles (HP-graphs). Under [`Discipline::Poles`], no sequence of them breaks the
//! discipline: each is refused, or has the side effects that keep it.
//!
//! A *pole* is a port, or a node without ports. For a graph G, a node v, an omniedge w, a port p1 of a node in G and
//! an outer port p2 of G:
//!
//! | operation | here | side effects |
//! | --- | --- | --- |
//! | v + p1, G + p2 | [`add_port`] | a node that was its own pole gets an `inout` port for the ends that it had |
//! | G + v | [`Graph::add_element`] | it has its type's ports |
//! | G + w | [`add_omniedge`] | |
//! | w + p1, w + p2 | [`connect`] | |
//! | v − p1, G − p2 | [`remove_port`] | its ends go, as by w − p |
//! | G − v | [`Graph::delete`] | its ports go, as by v − p1 |
//! | G − w | [`Graph::delete`] | its contents go |
//! | w − p1, w − p2 | [`Graph::delete_end`] | w's contents lose their ends at p; w goes with its last producer or consumer |
//!
//! ```
//! use omnigraph_graph::{Direction, Discipline, Graph, TypeId, ports};
//!
//! let mut graph = Graph::default();
//! graph.add_discipline(Discipline::Poles);
//! let filter = graph.add_element(TypeId::NODE, graph.top())?;
//! let input = ports::add_port(&mut graph, Some(filter), "input", Direction::In, TypeId::PORT)?;
//! let source = ports::add_port(&mut graph, None, "source", Direction::In, TypeId::PORT)?;
//! let top = graph.top();
//! let wire = ports::add_omniedge(&mut graph, TypeId::OMNIEDGE, top, &[(TypeId::ROLE, source), (TypeId::ROLE, input)])?;
//!
//! ports::remove_port(&mut graph, source)?;
//! assert!(!graph.is_alive(wire));
//! # Ok::<(), omnigraph_graph::GraphError>(())
//! ```

mod flatten;

use alloc::{format, string::String, vec::Vec};

use hashbrown::HashSet;

use crate::{Direction, Discipline, ElementId, EndId, Graph, GraphError, GraphId, Kind, Place, Polarity, TypeId};
pub use flatten::flatten;

/// Adds a port to an element, which makes it an outer port of that element's graphs too; without an `owner`, to the
/// model.
pub fn add_port(
    graph: &mut Graph,
    owner: Option<ElementId>,
    name: &str,
    direction: Direction,
    ty: TypeId,
) -> Result<ElementId, GraphError> {
    let is_own_pole = |&node: &ElementId| graph.kind(node) == Kind::Node && graph.ports(Some(node)).next().is_none();
    let node =
        owner.filter(is_own_pole).filter(|&node| graph.has_discipline(Discipline::Poles) && graph.degree(node) > 0);
    graph.transaction(|graph| {
        if let Some(node) = node {
            let pole_name: String = if name == "pole" { format!("{name}2") } else { "pole".into() };
            let pole = graph.add_port(Some(node), &pole_name, Direction::None, TypeId::PORT)?;
            graph.hand_over_ends(node, pole);
        }
        let port = graph.add_port(owner, name, direction, ty)?;
        graph.delete_starved();
        Ok(port)
    })
}

/// Deletes a port, unless its owner has it by its type or, under `poles`, it is a node's last.
pub fn remove_port(graph: &mut Graph, port: ElementId) -> Result<(), GraphError> {
    let is_last = |node| graph.kind(node) == Kind::Node && graph.ports(Some(node)).nth(1).is_none();
    if graph.kind(port) != Kind::Port {
        return Err(GraphError::WrongKind(graph.type_name(port).into()));
    } else if graph.is_fixed_port(port)
        || (graph.has_discipline(Discipline::Poles) && graph.owner(port).is_some_and(is_last))
    {
        return Err(GraphError::PortMustStay(graph.name(port).unwrap_or_default().into()));
    }
    graph.delete(port);
    Ok(())
}

/// Adds an omniedge with these ends, each a role and a pole. It needs a producer and a consumer.
pub fn add_omniedge(
    graph: &mut Graph,
    ty: TypeId,
    place: Place,
    ends: &[(TypeId, ElementId)],
) -> Result<ElementId, GraphError> {
    graph.transaction(|graph| {
        let omniedge = graph.add_element(ty, place)?;
        ends.iter().try_for_each(|&(role, pole)| connect(graph, omniedge, role, pole).map(drop))?;
        let supply = graph.supply(omniedge);
        if supply.produces && supply.consumes { Ok(omniedge) } else { Err(GraphError::Unsupplied) }
    })
}

/// Adds an end at a pole beside the omniedge, or at an outer port of its graph.
pub fn connect(graph: &mut Graph, omniedge: ElementId, role: TypeId, pole: ElementId) -> Result<EndId, GraphError> {
    if graph.polarity(omniedge, pole) == Polarity::default() || graph.breached_border(omniedge, pole).is_some() {
        return Err(GraphError::OutOfReach);
    }
    graph.add_end(omniedge, role, pole)
}

/// Gives a node or an omniedge a new, empty graph. Its outer ports are the element's own, and those that it joins.
pub fn decompose(graph: &mut Graph, element: ElementId) -> Result<GraphId, GraphError> {
    graph.add_graph(element)
}

/// Gives an omniedge a new graph of plain links: an edge of type `ty` from each of its producers to each other pole
/// that consumes, for the pairs that are `wanted`.
pub fn decompose_into_links(
    graph: &mut Graph,
    omniedge: ElementId,
    ty: TypeId,
    wanted: impl Fn(ElementId, ElementId) -> bool,
) -> Result<GraphId, GraphError> {
    /// Each producer is linked to each consumer, so a wide omniedge would fill the memory.
    const MOST_PAIRS: usize = 1_000_000;
    let poles = |fits: fn(Polarity) -> bool| -> Vec<ElementId> {
        let mut seen = HashSet::new();
        graph
            .ends(omniedge)
            .filter(|&end| fits(graph.flow(end)))
            .map(|end| graph.target(end))
            .filter(|&pole| graph.owner(pole) != Some(omniedge) && seen.insert(pole))
            .collect()
    };
    let (producers, consumers) = (poles(|flow| flow.produces), poles(|flow| flow.consumes));
    if !graph.kind(omniedge).has_ends() {
        return Err(GraphError::WrongKind(graph.type_name(omniedge).into()));
    } else if producers.len().saturating_mul(consumers.len()) > MOST_PAIRS {
        return Err(GraphError::TooManyLinks(MOST_PAIRS));
    }
    graph.transaction(|graph| {
        let nested = graph.add_graph(omniedge)?;
        let place = graph.end_of(nested, None);
        for &from in &producers {
            for &to in consumers.iter().filter(|&&to| to != from && wanted(from, to)) {
                graph.add_edge(ty, place, from, to)?;
            }
        }
        Ok(nested)
    })
}
