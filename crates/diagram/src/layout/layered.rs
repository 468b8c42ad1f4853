//! Layered placement of one flat, acyclic graph from left to right. No other file knows the library.

use merman_elk_layered as elk;

use super::effort::uncounted_work;
use crate::DrawError;
use crate::geometry::{Point, Rect, Size, point, size};

/// In the library's own units of work, which count alike on every machine.
const WORK_LIMIT: u64 = 4_000_000_000;

/// The room that a node takes.
#[derive(Debug)]
pub(super) struct Block {
    pub size: Size,
    /// Further room to keep clear at each side.
    pub margins: [f64; 4],
    pub sockets: Vec<Socket>,
    /// Whether it stands in the middle of its layer, and not at the front.
    pub is_centred: bool,
}

/// Room on the front or back of a block, which wires leave at its outer side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Socket {
    pub is_back: bool,
    /// How far it sticks out.
    pub length: f64,
    /// How far it reaches above and below the wires.
    pub reach: [f64; 2],
    /// The height of the wires, from the top of the block. If one socket leaves it open, all of the block's must.
    pub height: Option<f64>,
}

#[derive(Debug)]
pub(super) struct Wire {
    /// The block and socket of its start, and of its end.
    pub ends: [(usize, usize); 2],
    pub label: Option<Size>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Spacing {
    pub spread: f64,
    /// Whether the result will be mirrored to flow downwards.
    pub is_down: bool,
    /// Whether a block should rather face the middle of its successors than any one of them.
    pub centres_parents: bool,
}

impl Spacing {
    /// Between the sockets on one side of a block.
    pub fn socket_gap(self) -> f64 {
        (10.0 * self.spread).round()
    }
}

#[derive(Debug, Default)]
pub(super) struct Placed {
    /// By block: its top left corner, and the height of each socket's wires from there.
    pub blocks: Vec<(Point, Vec<f64>)>,
    /// By wire: its bends.
    pub routes: Vec<Vec<Point>>,
    pub labels: Vec<Rect>,
    /// The room of each socket.
    pub reaches: Vec<Rect>,
}

/// The work that one diagram has used, over all its graphs.
#[derive(Debug, Default)]
pub(super) struct Work(u64);

pub(super) fn place(blocks: &[Block], wires: &[Wire], spacing: Spacing, work: &mut Work) -> Result<Placed, DrawError> {
    work.0 = work.0.saturating_add(uncounted_work(blocks.len(), wires));
    if work.0 > WORK_LIMIT {
        return Err(DrawError::TooTangled);
    }
    let mut graph = elk::LGraph::new("graph", options(blocks.len(), wires, spacing));
    graph.graph_properties.non_free_ports = true;
    graph.graph_properties.center_labels = wires.iter().any(|wire| wire.label.is_some());
    graph.layerless_nodes.extend(blocks.iter().enumerate().map(|(index, block)| export_block(index, block)));
    for (index, wire) in wires.iter().enumerate() {
        graph.add_edge(export_wire(index, wire));
    }
    let mut ports = graph.layerless_nodes.iter().flat_map(|node| &node.ports);
    graph.graph_properties.hyperedges = ports.any(|port| port.incoming_edges.len() + port.outgoing_edges.len() > 1);

    elk::execute_ported_processors_with_work_control(&mut graph, work).map_err(|_| DrawError::TooTangled)?;
    import(&graph, blocks).ok_or(DrawError::TooTangled)
}

/// Small graphs get the straightest lines, the longest search for few crossings, and the model's order where that
/// costs none. Large ones get the strategies that do not recurse: the others go one call deeper for each node of a
/// chain, and overflow a 1 MiB stack at about 4,000.
fn options(nodes: usize, wires: &[Wire], spacing: Spacing) -> elk::LayeredOptions {
    let Spacing { spread, is_down, centres_parents } = spacing;
    let labels = wires.iter().filter(|wire| wire.label.is_some()).count();
    elk::LayeredOptions {
        direction: elk::ElkDirection::Right,
        separate_connected_components: false,
        port_alignment_default: elk::PortAlignment::Center,
        edge_label_side_selection: match is_down {
            false => elk::EdgeLabelSideSelection::AlwaysUp,
            true => elk::EdgeLabelSideSelection::AlwaysDown,
        },
        layering_strategy: match nodes + labels {
            0..=1500 => elk::LayeringStrategy::NetworkSimplex,
            _ => elk::LayeringStrategy::LongestPathSource,
        },
        consider_model_order_strategy: match wires.len() {
            0..=100 => elk::OrderingStrategy::PreferNodes,
            _ => elk::OrderingStrategy::None,
        },
        thoroughness: match wires.len() {
            0..=100 => 12,
            101..=2000 => 7,
            _ => 1,
        },
        node_placement_strategy: match nodes + labels + wires.len() {
            0..=120 if !centres_parents => elk::NodePlacementStrategy::NetworkSimplex,
            0..=2600 => elk::NodePlacementStrategy::BrandesKoepf,
            _ => elk::NodePlacementStrategy::LinearSegments,
        },
        node_placement_bk_fixed_alignment: if centres_parents {
            elk::FixedAlignment::Balanced
        } else {
            elk::FixedAlignment::None
        },
        spacing: elk::SpacingOptions {
            node_node: 32.0 * spread,
            edge_node: 18.0 * spread,
            edge_edge: 14.0 * spread,
            edge_label: if is_down { 6.0 } else { 3.0 },
            port_port: spacing.socket_gap(),
            // A layer of labels has this space on both sides.
            node_node_between_layers: spread * if labels == 0 { 30.0 } else { 14.0 },
            edge_node_between_layers: 16.0 * spread,
            edge_edge_between_layers: 12.0 * spread,
            ..Default::default()
        },
        ..Default::default()
    }
}

fn export_block(index: usize, block: &Block) -> elk::LNode {
    let mut exported = elk::LNode::new(index.to_string(), block.size.width, block.size.height, Some(index));
    exported.port_constraints = match block.sockets.iter().all(|socket| socket.height.is_some()) {
        true => elk::PortConstraints::FixedPos,
        false => elk::PortConstraints::FixedSide,
    };
    exported.node_alignment = if block.is_centred { elk::Alignment::Center } else { elk::Alignment::Left };
    let clearing = Rect::new(Point::default(), block.size).padded(block.margins);
    exported.labels.extend((block.margins != [0.0; 4]).then(|| elk::LLabel {
        position: elk::LPoint { x: clearing.x, y: clearing.y },
        ..elk::LLabel::new("clearing", clearing.width, clearing.height)
    }));
    exported.ports.extend(block.sockets.iter().enumerate().map(|(number, socket)| {
        let (side, port_type, anchor) = match socket.is_back {
            false => (elk::PortSide::West, elk::PortType::Input, 0.0),
            true => (elk::PortSide::East, elk::PortType::Output, socket.length),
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

fn export_wire(index: usize, wire: &Wire) -> elk::LayeredEdge {
    let [source, target] = wire.ends.map(|(node, port)| elk::PortRef { node, port });
    elk::LayeredEdge {
        id: index.to_string(),
        source,
        target,
        source_node_id: source.node.to_string(),
        target_node_id: target.node.to_string(),
        labels: Vec::from_iter(wire.label.map(|label| elk::LLabel::new("label", label.width, label.height))),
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

fn import(graph: &elk::LGraph, blocks: &[Block]) -> Option<Placed> {
    let at = |p: elk::LPoint| point(p.x, p.y);
    let mut placed = Placed::default();
    for (block, result) in blocks.iter().zip(&graph.layerless_nodes) {
        // The library reorders ports, so only their ids tell which socket each is.
        let mut heights = vec![0.0; block.sockets.len()];
        for port in &result.ports {
            let number: usize = port.id.rsplit(':').next()?.parse().ok()?;
            *heights.get_mut(number)? = port.position.y + port.anchor.y;
            placed
                .reaches
                .push(Rect::new(at(result.position) + at(port.position), size(port.size.width, port.size.height)));
        }
        placed.blocks.push((at(result.position), heights));
    }
    for edge in &graph.edges {
        placed.routes.push(edge.bend_points.iter().copied().map(at).collect());
        placed.labels.extend(
            edge.labels.iter().map(|label| Rect::new(at(label.position), size(label.size.width, label.size.height))),
        );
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
