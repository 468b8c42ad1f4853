//! Moves and copies what a variable holds, and glues it to other points.

use alloc::{format, string::String, vec::Vec};

use hashbrown::{HashMap, HashSet};
use omnigraph_graph::{ElementId, EndId, Graph, GraphId, Item, Kind, Place, Value};

use crate::Fault;
use crate::shapes::capture::holder;

/// What a graph variable holds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Subgraph {
    /// Siblings, in order. They come with all that they own.
    pub roots: Vec<ElementId>,
    /// The ends between it and its points, once it has been cut out.
    joints: Vec<Joint>,
}

#[derive(Clone, Debug)]
struct Joint {
    end: EndId,
    point: usize,
    /// If the end is attached to a port of the point.
    port: Option<String>,
    /// Whether the point is the end's omniedge, not its target.
    is_incoming: bool,
}

impl Subgraph {
    /// The roots and all that they own, in pre-order.
    pub fn elements<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = ElementId> + 'a {
        self.roots.iter().flat_map(|&root| core::iter::once(root).chain(graph.descendants(root)))
    }

    /// Notes how it is attached to its points, before the rewrite changes anything.
    pub fn cut_out(&mut self, graph: &Graph, points: &[ElementId]) {
        self.joints.clear();
        if points.is_empty() {
            return;
        }
        let own: HashSet<ElementId> = self.elements(graph).collect();
        let position = |element| points.iter().position(|&point| point == element);
        let joint = |end: EndId, far: ElementId, is_incoming| match position(far) {
            _ if own.contains(&far) => None,
            Some(point) => Some(Joint { end, point, port: None, is_incoming }),
            None => Some(Joint {
                end,
                point: position(holder(graph, far))?,
                port: graph.name(far).map(String::from),
                is_incoming,
            }),
        };
        let mut joints = Vec::new();
        for element in self.elements(graph) {
            joints.extend(graph.ends(element).filter_map(|end| joint(end, graph.target(end), false)));
            joints.extend(graph.ends_at(element).filter_map(|end| joint(end, graph.omniedge_of(end), true)));
        }
        self.joints = joints;
    }

    /// What stays in its graph, or at its point, keeps its place there.
    pub fn move_to(&self, graph: &mut Graph, place: Place, points: &[ElementId]) -> Result<(), Fault> {
        for &root in &self.roots {
            if graph.place_graph(graph.place(root)) != graph.place_graph(place) {
                graph.move_to(root, place)?;
            }
        }
        for joint in &self.joints {
            let point = joint.at(graph, points)?;
            if joint.is_incoming && graph.omniedge_of(joint.end) != point {
                return Err(Fault::BadOperand("an end cannot move to another omniedge".into()));
            } else if !joint.is_incoming && graph.target(joint.end) != point {
                graph.retarget(joint.end, point);
            }
        }
        Ok(())
    }

    /// The copy has no names, but for those of ports and graphs.
    pub fn copy_to(&self, graph: &mut Graph, place: Place, points: &[ElementId]) -> Result<(), Fault> {
        let originals: Vec<ElementId> = self.elements(graph).collect();
        let mut copy = Copy { graph, twins: HashMap::new(), graphs: HashMap::new(), ends: HashMap::new() };
        originals.iter().try_for_each(|&original| copy.element(original, place))?;
        let mut glued = HashMap::new();
        for joint in self.joints.iter().filter(|joint| !joint.is_incoming) {
            glued.insert(joint.end, joint.at(copy.graph, points)?);
        }
        originals.iter().try_for_each(|&original| copy.ends_of(original, &glued))?;
        for joint in self.joints.iter().filter(|joint| joint.is_incoming) {
            copy.end(joint.end, joint.at(copy.graph, points)?, copy.twin(copy.graph.target(joint.end)))?;
        }
        let in_order = originals.iter().flat_map(|&target| copy.graph.ends_at(target).zip(1..));
        let places: Vec<(EndId, u32)> = in_order.filter_map(|(end, at)| Some((*copy.ends.get(&end)?, at))).collect();
        copy.graph.place_ends(&places);
        Ok(())
    }
}

impl Joint {
    fn at(&self, graph: &Graph, points: &[ElementId]) -> Result<ElementId, Fault> {
        let Some(name) = &self.port else { return Ok(points[self.point]) };
        let missing =
            || Fault::BadOperand(format!("a variable is attached to a port `{name}`, which its new point lacks"));
        graph.port(points[self.point], name).ok_or_else(missing)
    }
}

struct Copy<'g> {
    graph: &'g mut Graph,
    twins: HashMap<ElementId, ElementId>,
    graphs: HashMap<GraphId, GraphId>,
    ends: HashMap<EndId, EndId>,
}

impl Copy<'_> {
    fn element(&mut self, original: ElementId, place_of_roots: Place) -> Result<(), Fault> {
        let (owner, graph) = (self.graph.owner(original).map(|owner| self.twin(owner)), &mut *self.graph);
        let ty = graph.type_of(original);
        let twin = if graph.kind(original) == Kind::Port {
            let name = String::from(graph.name(original).unwrap_or_default());
            let fixed = owner.and_then(|owner| graph.port(owner, &name));
            fixed.map_or_else(|| graph.add_port(owner, &name, graph.port_direction(original), ty), Ok)?
        } else {
            let nested = self.graphs.get(&graph.graph_of(original));
            let place = nested.map_or(place_of_roots, |&nested| graph.end_of(nested, None));
            let is_edge = graph.kind(original) == Kind::Edge;
            let twin = if is_edge { graph.add_loose_edge(ty, place) } else { graph.add_element(ty, place) }?;
            if graph.level(twin) != graph.level(original) {
                graph.set_level(twin, graph.level(original));
            }
            twin
        };
        copy_values(graph, original.into(), twin.into())?;
        for nested in graph.graphs(original).to_vec() {
            let (copy, name) = (graph.add_graph(twin)?, graph.graph_name(nested).map(String::from));
            graph.set_graph_name(copy, name.as_deref());
            graph.retype(copy, graph.type_of(nested))?;
            copy_values(graph, nested.into(), copy.into())?;
            self.graphs.insert(nested, copy);
        }
        self.twins.insert(original, twin);
        Ok(())
    }

    fn ends_of(&mut self, original: ElementId, glued: &HashMap<EndId, ElementId>) -> Result<(), Fault> {
        let target = |end| glued.get(&end).copied().unwrap_or_else(|| self.twin(self.graph.target(end)));
        let ends: Vec<(EndId, ElementId)> = self.graph.ends(original).map(|end| (end, target(end))).collect();
        let twin = self.twin(original);
        if let (Kind::Edge, [source, target]) = (self.graph.kind(original), &ends[..]) {
            self.graph.attach_edge(twin, source.1, target.1);
            self.ends.extend([(source.0, EndId::of_edge(twin, 0)), (target.0, EndId::of_edge(twin, 1))]);
            return Ok(());
        }
        ends.into_iter().try_for_each(|(end, target)| self.end(end, twin, target))
    }

    fn end(&mut self, original: EndId, omniedge: ElementId, target: ElementId) -> Result<(), Fault> {
        let end = self.graph.add_end(omniedge, self.graph.type_of(original), target)?;
        self.graph.set_direction(end, self.graph.direction(original))?;
        self.ends.insert(original, end);
        copy_values(self.graph, original.into(), end.into())
    }

    fn twin(&self, original: ElementId) -> ElementId {
        self.twins.get(&original).copied().unwrap_or(original)
    }
}

fn copy_values(graph: &mut Graph, from: Item, to: Item) -> Result<(), Fault> {
    let values: Vec<(String, Value)> =
        graph.stated_attributes(from).map(|(name, it)| (name.into(), it.clone())).collect();
    Ok(values.into_iter().try_for_each(|(name, value)| graph.set(to, &name, value))?)
}
