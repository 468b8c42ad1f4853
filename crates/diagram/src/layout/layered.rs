//! Layered placement of one flat, acyclic graph from left to right. No other file knows the library.

use merman_elk_layered as elk;

use super::effort::uncounted_work;
use super::patch::Flow;
use super::plan::Side;
use crate::DrawError;
use crate::geometry::{Point, Rect, Size, point, size};

/// Between blocks in one layer.
pub(super) const BLOCK_GAP: f64 = 32.0;
/// Between the sockets on one side of a block.
pub(super) const SOCKET_GAP: f64 = 6.0;

/// In the library's own units of work, which count alike on every machine.
const WORK_LIMIT: u64 = 4_000_000_000;

/// The room that a block takes.
#[derive(Debug, Default)]
pub(super) struct Node {
    pub size: Size,
    pub sockets: Vec<Socket>,
    /// Further room to keep clear, from the node's top left corner.
    pub clearing: Option<Rect>,
    /// Set for a node that must lie before all others, or behind them.
    pub border: Option<Side>,
}

/// Room on the front or back of a node, which links leave at its outer side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Socket {
    pub side: Side,
    /// How far it sticks out.
    pub length: f64,
    /// How far it reaches above and below the links.
    pub reach: [f64; 2],
    /// The height of the links, from the top of the node. If one socket leaves it open, all of the node's must.
    pub height: Option<f64>,
}

#[derive(Debug)]
pub(super) struct Link {
    /// The node and socket of its start, and of its end.
    pub ends: [(usize, usize); 2],
    pub label: Option<Size>,
}

#[derive(Debug)]
pub(super) struct Placed {
    /// By node: its top left corner, and the height of each socket's links from there.
    pub nodes: Vec<(Point, Vec<f64>)>,
    /// By link: its route from socket to socket, and its label.
    pub links: Vec<(Vec<Point>, Option<Rect>)>,
}

/// The work that one diagram has used, over all its graphs.
#[derive(Debug, Default)]
pub(super) struct Work(u64);

pub(super) fn place(nodes: &[Node], links: &[Link], flow: Flow, work: &mut Work) -> Result<Placed, DrawError> {
    work.0 = work.0.saturating_add(uncounted_work(nodes.len(), links));
    if work.0 > WORK_LIMIT {
        return Err(DrawError::TooTangled);
    }
    let mut graph = elk::LGraph::new("graph", options(nodes.len(), links, flow));
    graph.graph_properties.non_free_ports = true;
    graph.graph_properties.center_labels = links.iter().any(|link| link.label.is_some());
    graph.layerless_nodes.extend(nodes.iter().enumerate().map(|(index, node)| export_node(index, node)));
    for (index, link) in links.iter().enumerate() {
        graph.add_edge(export_link(index, link));
    }
    let mut ports = graph.layerless_nodes.iter().flat_map(|node| &node.ports);
    graph.graph_properties.hyperedges = ports.any(|port| port.incoming_edges.len() + port.outgoing_edges.len() > 1);

    elk::execute_ported_processors_with_work_control(&mut graph, work).map_err(|_| DrawError::TooTangled)?;
    import(&graph, nodes, links).ok_or(DrawError::TooTangled)
}

/// Small graphs get the straightest lines, the longest search for few crossings, and the model's order where that
/// costs none. Large ones get the strategies that do not recurse: the others go one call deeper for each node of a
/// chain, and overflow a 1 MiB stack at about 4,000.
fn options(nodes: usize, links: &[Link], flow: Flow) -> elk::LayeredOptions {
    let labels = links.iter().filter(|link| link.label.is_some()).count();
    elk::LayeredOptions {
        direction: elk::ElkDirection::Right,
        separate_connected_components: false,
        port_alignment_default: elk::PortAlignment::Center,
        edge_label_side_selection: match flow {
            Flow::Right => elk::EdgeLabelSideSelection::AlwaysUp,
            Flow::Down => elk::EdgeLabelSideSelection::AlwaysDown,
        },
        layering_strategy: match nodes + labels {
            0..=1500 => elk::LayeringStrategy::NetworkSimplex,
            _ => elk::LayeringStrategy::LongestPathSource,
        },
        consider_model_order_strategy: match links.len() {
            0..=100 => elk::OrderingStrategy::PreferNodes,
            _ => elk::OrderingStrategy::None,
        },
        thoroughness: match links.len() {
            0..=100 => 12,
            101..=400 => 4,
            _ => 1,
        },
        node_placement_strategy: match nodes + labels + links.len() {
            0..=120 => elk::NodePlacementStrategy::NetworkSimplex,
            121..=2600 => elk::NodePlacementStrategy::BrandesKoepf,
            _ => elk::NodePlacementStrategy::LinearSegments,
        },
        spacing: elk::SpacingOptions {
            node_node: BLOCK_GAP,
            edge_node: 18.0,
            edge_edge: 14.0,
            edge_label: if flow == Flow::Down { 6.0 } else { 3.0 },
            port_port: SOCKET_GAP,
            // A layer of labels has this space on both sides.
            node_node_between_layers: if labels == 0 { 40.0 } else { 24.0 },
            edge_node_between_layers: 12.0,
            edge_edge_between_layers: 12.0,
            ..Default::default()
        },
        ..Default::default()
    }
}

fn export_node(index: usize, node: &Node) -> elk::LNode {
    let mut exported = elk::LNode::new(index.to_string(), node.size.width, node.size.height, Some(index));
    exported.port_constraints = match node.sockets.iter().all(|socket| socket.height.is_some()) {
        true => elk::PortConstraints::FixedPos,
        false => elk::PortConstraints::FixedSide,
    };
    if let Some(side) = node.border {
        exported.layer_constraint_explicit = true;
        (exported.layer_constraint, exported.node_alignment) = match side {
            Side::Front => (elk::LayerConstraint::FirstSeparate, elk::Alignment::Left),
            Side::Back => (elk::LayerConstraint::LastSeparate, elk::Alignment::Right),
        };
    }
    exported.labels.extend(node.clearing.map(|clearing| elk::LLabel {
        position: elk::LPoint { x: clearing.x, y: clearing.y },
        ..elk::LLabel::new("clearing", clearing.width, clearing.height)
    }));
    exported.ports.extend(node.sockets.iter().enumerate().map(|(number, socket)| {
        let (side, port_type, anchor) = match socket.side {
            Side::Front => (elk::PortSide::West, elk::PortType::Input, 0.0),
            Side::Back => (elk::PortSide::East, elk::PortType::Output, socket.length),
        };
        elk::LPort {
            side,
            size: elk::LSize { width: socket.length, height: socket.reach[0] + socket.reach[1] },
            anchor: elk::LPoint { x: anchor, y: socket.reach[0] },
            position: elk::LPoint { x: 0.0, y: socket.height.map_or(0.0, |height| height - socket.reach[0]) },
            ..elk::LPort::new(format!("{index}:{number}"), index, port_type)
        }
    }));
    exported
}

fn export_link(index: usize, link: &Link) -> elk::LayeredEdge {
    let [source, target] = link.ends.map(|(node, port)| elk::PortRef { node, port });
    elk::LayeredEdge {
        id: index.to_string(),
        source,
        target,
        source_node_id: source.node.to_string(),
        target_node_id: target.node.to_string(),
        labels: Vec::from_iter(link.label.map(|label| elk::LLabel::new("label", label.width, label.height))),
        minlen: 1,
        reversed: false,
        bend_points: Vec::new(),
        model_order: Some(index),
        priority_direction: 0,
        priority_shortness: 0,
        priority_straightness: 0,
        thickness: 0.0,
        original_opposite_port: None,
        compound_segment: None,
    }
}

fn import(graph: &elk::LGraph, nodes: &[Node], links: &[Link]) -> Option<Placed> {
    let at = |p: elk::LPoint| point(p.x, p.y);
    let mut placed = Placed { nodes: Vec::new(), links: Vec::new() };
    let mut anchors = Vec::new();
    for (node, result) in nodes.iter().zip(&graph.layerless_nodes) {
        // The library reorders ports, so only their ids tell which socket each is.
        let mut offsets = vec![Point::default(); node.sockets.len()];
        for port in &result.ports {
            let number: usize = port.id.rsplit(':').next()?.parse().ok()?;
            *offsets.get_mut(number)? = at(port.position) + at(port.anchor);
        }
        placed.nodes.push((at(result.position), offsets.iter().map(|offset| offset.y).collect()));
        anchors.push(offsets.into_iter().map(|offset| at(result.position) + offset).collect::<Vec<_>>());
    }
    for (link, edge) in links.iter().zip(&graph.edges) {
        let [start, end] = link.ends.map(|(node, socket)| anchors[node][socket]);
        let route = [start].into_iter().chain(edge.bend_points.iter().copied().map(at)).chain([end]).collect();
        let label = edge.labels.first().map(|l| Rect::new(at(l.position), size(l.size.width, l.size.height)));
        placed.links.push((route, label));
    }
    Some(placed)
}

impl elk::WorkControl for Work {
    fn check(&mut self, units: usize) -> Result<(), elk::WorkError> {
        if self.0.saturating_add(units as u64) <= WORK_LIMIT { Ok(()) } else { Err(elk::WorkError::Interrupted) }
    }

    fn charge(&mut self, units: usize) -> Result<(), elk::WorkError> {
        self.check(units)?;
        self.0 += units as u64;
        Ok(())
    }
}
