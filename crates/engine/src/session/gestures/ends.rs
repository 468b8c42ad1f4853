//! Gestures on ends: connecting, reconnecting, reordering and removing.

use omnigraph_graph::{ElementId, EndId, Graph, GraphError, Item, Kind, TypeId};

use super::connections::join;
use super::{Draft, Link, Outcome};

impl Draft<'_> {
    pub(super) fn connect(&mut self, link: &Link, from: ElementId, to: ElementId) -> Outcome<()> {
        let omniedge = join(&mut self.graph, link, from, to)?;
        self.bring_into_sight(omniedge);
        self.selected = vec![omniedge];
        self.require_fit_around(omniedge)
    }

    pub(super) fn reconnect(&mut self, omniedge: ElementId, index: usize, target: ElementId) -> Outcome<()> {
        let end = self.end(omniedge, index)?;
        if self.graph.target(end) != target {
            self.graph.retarget(end, target);
        }
        self.selected = vec![omniedge];
        self.require_fit_around(omniedge)
    }

    pub(super) fn reverse(&mut self, edge: ElementId) -> Outcome<()> {
        let ends = [self.end(edge, 0)?, self.end(edge, 1)?];
        let [source, target] = ends.map(|end| self.graph.target(end));
        self.graph.retarget(ends[0], target);
        self.graph.retarget(ends[1], source);
        self.selected = vec![edge];
        self.require_fit_around(edge)
    }

    /// The store adds ends only last, so those from the first one out of order onwards are made again.
    pub(super) fn move_end(&mut self, omniedge: ElementId, index: usize, to: usize) -> Outcome<()> {
        let graph = &mut self.graph;
        let mut order: Vec<EndId> = graph.ends(omniedge).collect();
        if index.max(to) >= order.len() {
            return Err("there is no such end any more".into());
        }
        let moved = order.remove(index);
        order.insert(to, moved);
        let first_made = if to < index { to + 1 } else { to };
        let mut places = Vec::new();
        for &old in &order[first_made..] {
            let target = graph.target(old);
            let place = graph.ends_at(target).position(|end| end == old).unwrap_or_default();
            places.push((copy_end(graph, old, omniedge)?, place as u32 + 1));
        }
        order[first_made..].iter().for_each(|&old| graph.delete_end(old));
        graph.place_ends(&places);
        self.selected = vec![omniedge];
        Ok(())
    }

    pub(super) fn remove_end(&mut self, omniedge: ElementId, index: usize) -> Outcome<()> {
        self.graph.delete_end(self.end(omniedge, index)?);
        self.selected = vec![omniedge];
        Ok(())
    }

    fn require_fit_around(&self, omniedge: ElementId) -> Outcome<()> {
        self.require_fit(&with_targets(&self.graph, omniedge))
    }
}

/// All that an omniedge's ends count at: itself, its targets, and the owners of the ports among them.
pub(super) fn with_targets(graph: &Graph, omniedge: ElementId) -> Vec<ElementId> {
    let targets = graph.ends(omniedge).map(|end| graph.target(end));
    targets.flat_map(|target| [target, holder(graph, target)]).chain([omniedge]).collect()
}

/// The owner of a port, and any other element itself.
pub(super) fn holder(graph: &Graph, element: ElementId) -> ElementId {
    graph.owner(element).filter(|_| graph.kind(element) == Kind::Port).unwrap_or(element)
}

/// Replaces a plain edge by a plain omniedge that says the same, and can take further ends.
pub(super) fn widen(graph: &mut Graph, edge: ElementId) -> Result<ElementId, GraphError> {
    let omniedge = graph.add_element(TypeId::OMNIEDGE, graph.beside(edge))?;
    for end in Vec::from_iter(graph.ends(edge)) {
        let added = graph.add_end(omniedge, TypeId::ROLE, graph.target(end))?;
        graph.set_direction(added, graph.direction(end))?;
    }
    copy_values(graph, edge.into(), omniedge.into())?;
    graph.set_level(omniedge, graph.level(edge));
    Vec::from_iter(graph.ends_at(edge)).into_iter().for_each(|end| graph.retarget(end, omniedge));
    let name = graph.name(edge).map(String::from);
    graph.delete(edge);
    name.map_or(Ok(()), |name| graph.set_name(omniedge, &name))?;
    Ok(omniedge)
}

/// Whether [`widen`] would lose nothing.
pub(super) fn can_widen(graph: &Graph, element: ElementId) -> bool {
    graph.type_of(element) == TypeId::EDGE
        && graph.graphs(element).is_empty()
        && graph.ports(Some(element)).next().is_none()
}

fn copy_end(graph: &mut Graph, end: EndId, omniedge: ElementId) -> Result<EndId, GraphError> {
    let copy = graph.add_end(omniedge, graph.type_of(end), graph.target(end))?;
    if graph.direction(copy) != graph.direction(end) {
        graph.set_direction(copy, graph.direction(end))?;
    }
    copy_values(graph, end.into(), copy.into()).map(|()| copy)
}

fn copy_values(graph: &mut Graph, from: Item, to: Item) -> Result<(), GraphError> {
    let values: Vec<_> = graph.stated_attributes(from).map(|(name, value)| (name.to_owned(), value.clone())).collect();
    values.into_iter().try_for_each(|(name, value)| graph.set(to, &name, value))
}
