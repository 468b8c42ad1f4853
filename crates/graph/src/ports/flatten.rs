//! The reverse of decomposition.

use alloc::{sync::Arc, vec, vec::Vec};

use hashbrown::HashSet;

use crate::{ElementId, EndId, Graph, GraphError, GraphId, Item, Kind, Value};

/// Replaces an element by the contents of one of its graphs; its other graphs go with it.
///
/// What flowed through its ports still flows: an omniedge that was fed by one of them is now fed by what fed that
/// port, and one that only fed it is deleted. Ends at the element itself are treated as ends at an `inout` port.
pub fn flatten(graph: &mut Graph, nested: GraphId) -> Result<(), GraphError> {
    let Some(owner) = graph.graph_owner(nested) else { return Ok(()) };
    let border = Border { graph, owner, nested };
    let poles = graph.ports(Some(owner)).chain([owner]);
    let ends = poles.flat_map(|pole| graph.ends_at(pole)).filter(|&end| border.side(graph.omniedge_of(end)).is_some());
    let splices: Vec<(EndId, Vec<ElementId>)> = ends.map(|end| (end, border.sources(end))).collect();
    let mut touched: Vec<ElementId> = splices.iter().map(|splice| graph.omniedge_of(splice.0)).collect();
    touched.sort_by_key(|&omniedge| border.side(omniedge) == Some(Side::Inner));

    graph.transaction(|graph| {
        // All new ends are there before an old one goes, so that nothing starves in between.
        let mut stale = Vec::new();
        for (end, sources) in splices {
            splice(graph, end, &sources, &mut stale)?;
        }
        let place = graph.beside(owner);
        for element in graph.contents(nested).collect::<Vec<_>>() {
            graph.move_to(element, place)?;
        }
        stale.into_iter().for_each(|end| graph.delete_end(end));
        graph.delete(owner);
        drop_idle(graph, &touched);
        Ok(())
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Inner,
    Outer,
}

struct Border<'g> {
    graph: &'g Graph,
    owner: ElementId,
    nested: GraphId,
}

impl Border<'_> {
    /// `None` for what goes with the owner.
    fn side(&self, omniedge: ElementId) -> Option<Side> {
        let is_within = omniedge == self.owner || self.graph.owners(omniedge).any(|outer| outer == self.owner);
        if is_within { self.graph.lies_within(omniedge, self.nested).then_some(Side::Inner) } else { Some(Side::Outer) }
    }

    fn is_on_it(&self, pole: ElementId) -> bool {
        pole == self.owner || (self.graph.kind(pole) == Kind::Port && self.graph.owner(pole) == Some(self.owner))
    }

    /// The poles, away from the border, that feed an omniedge through this end at the border.
    fn sources(&self, end: EndId) -> Vec<ElementId> {
        let graph = self.graph;
        let (mut sources, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = if graph.flow(end).produces { vec![end] } else { Vec::new() };
        while let Some(drain) = pending.pop() {
            let side = self.side(graph.omniedge_of(drain));
            // The contents of a feeder only detail what the feeder does.
            let lies_at_border =
                |feeder| graph.graph_of(feeder) == self.nested || graph.graph_of(feeder) == graph.graph_of(self.owner);
            let feeds = |&inlet: &EndId| {
                let feeder = graph.omniedge_of(inlet);
                graph.flow(inlet).consumes
                    && lies_at_border(feeder)
                    && self.side(feeder).is_some_and(|own| Some(own) != side)
            };
            for inlet in graph.ends_at(graph.target(drain)).filter(feeds) {
                for other in
                    graph.ends(graph.omniedge_of(inlet)).filter(|&other| other != inlet && graph.flow(other).produces)
                {
                    let pole = graph.target(other);
                    if !self.is_on_it(pole) {
                        sources.extend(seen.insert(Item::from(pole)).then_some(pole));
                    } else if seen.insert(other.into()) {
                        pending.push(other);
                    }
                }
            }
        }
        sources
    }
}

/// Makes copies of an end, or of its whole `edge`, that start at the sources instead.
fn splice(graph: &mut Graph, end: EndId, sources: &[ElementId], stale: &mut Vec<EndId>) -> Result<(), GraphError> {
    let omniedge = graph.omniedge_of(end);
    let Some((_, side)) = end.as_edge_side() else {
        for &source in sources {
            if !graph.ends(omniedge).any(|known| graph.target(known) == source && graph.flow(known).produces) {
                let copy = graph.add_end(omniedge, graph.type_of(end), source)?;
                graph.set_direction(copy, graph.direction(end))?;
                copy_attributes(graph, end.into(), copy.into())?;
            }
        }
        stale.push(end);
        return Ok(());
    };
    let Some((&first, others)) = sources.split_first() else {
        stale.push(end);
        return Ok(());
    };
    for &source in others {
        let mut sides = [0, 1].map(|side| graph.target(EndId::of_edge(omniedge, side)));
        sides[side] = source;
        let copy = graph.add_edge(graph.type_of(omniedge), graph.beside(omniedge), sides[0], sides[1])?;
        graph.set_level(copy, graph.level(omniedge));
        copy_attributes(graph, omniedge.into(), copy.into())?;
    }
    graph.without_discipline(|graph| graph.retarget(end, first));
    Ok(())
}

fn copy_attributes(graph: &mut Graph, from: Item, to: Item) -> Result<(), GraphError> {
    let values: Vec<(Arc<str>, Value)> =
        graph.stated_attributes(from).map(|(name, value)| (name.into(), value.clone())).collect();
    values.into_iter().try_for_each(|(name, value)| graph.set(to, &name, value))
}

/// Deletes the omniedges through which nothing flows any more, and those that only repeat another.
fn drop_idle(graph: &mut Graph, touched: &[ElementId]) {
    let (mut done, mut seen) = (HashSet::new(), HashSet::new());
    for &omniedge in touched.iter().filter(|&&omniedge| done.insert(omniedge)) {
        if !graph.is_alive(omniedge) {
            continue;
        }
        let has = |fits: fn(crate::Polarity) -> bool| graph.ends(omniedge).any(|end| fits(graph.flow(end)));
        let is_idle = !has(|flow| flow.produces) || !has(|flow| flow.consumes) || graph.arity(omniedge) < 2;
        let mut poles: Vec<_> = graph.ends(omniedge).map(|end| (graph.target(end), graph.flow(end).produces)).collect();
        poles.sort_unstable();
        let is_bare = graph.degree(omniedge) == 0 && graph.children(omniedge).next().is_none();
        if is_idle || (!seen.insert((graph.graph_of(omniedge), graph.type_of(omniedge), poles)) && is_bare) {
            graph.delete(omniedge);
        }
    }
}
