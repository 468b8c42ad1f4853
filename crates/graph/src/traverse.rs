//! Traversals of a [`View`]: the whole graph, a level, a nested graph, a part, or any mix of these.
//!
//! A traversal steps over ends, in their order: from an element into the omniedges at it, and from an omniedge to its
//! targets. So it visits omniedges too, and crosses edges on edges. A port stands for its owner, unless the view has
//! only the port. An undirected end at a directed port runs the way that the port does; any other, both ways.
//!
//! ```
//! use omnigraph_graph::traverse::{Way, shortest_path};
//! use omnigraph_graph::{Graph, TypeId, View};
//!
//! let mut graph = Graph::default();
//! let a = graph.add_element(TypeId::NODE, graph.top())?;
//! let b = graph.add_element(TypeId::NODE, graph.top())?;
//! let edge = graph.add_edge(TypeId::EDGE, graph.top(), a, b)?;
//!
//! let view = View::new(&graph);
//! assert_eq!(shortest_path(&view, a, b, Way::Forward), Some(vec![a, edge, b]));
//! assert_eq!(shortest_path(&view, b, a, Way::Forward), None);
//! # Ok::<(), omnigraph_graph::GraphError>(())
//! ```

use alloc::{collections::VecDeque, vec, vec::Vec};

use hashbrown::{HashMap, HashSet};

use crate::{ElementId, EndId, Kind, View};

/// Which ends a traversal may cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// Into an omniedge over its `in` ends, and on over its `out` ends.
    Forward,
    /// The reverse.
    Backward,
    /// All of them, both ways.
    Undirected,
}

/// An element, as a traversal reaches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Visit {
    /// The element.
    pub element: ElementId,
    /// The element that it was reached from, and the end between them; `None` for the start.
    pub from: Option<(ElementId, EndId)>,
    /// How many ends lie between the start and it. From a node to its neighbour there are two.
    pub depth: usize,
}

/// What can be reached from `start`, nearest first. O(the elements and ends that it meets).
pub fn breadth_first<'v>(view: &'v View, start: ElementId, way: Way) -> impl Iterator<Item = Visit> + 'v {
    let mut queue: VecDeque<Visit> = first_visit(view, start).into_iter().collect();
    let mut seen: HashSet<ElementId> = queue.iter().map(|visit| visit.element).collect();
    core::iter::from_fn(move || {
        let visit = queue.pop_front()?;
        queue.extend(steps(view, visit, way).filter(|next| seen.insert(next.element)));
        Some(visit)
    })
}

/// What can be reached from `start`, each element before all that is reached through it. O(the elements and ends that
/// it meets).
pub fn depth_first<'v>(view: &'v View, start: ElementId, way: Way) -> impl Iterator<Item = Visit> + 'v {
    let mut stack: Vec<Visit> = first_visit(view, start).into_iter().collect();
    let mut seen = HashSet::new();
    core::iter::from_fn(move || {
        let visit = core::iter::from_fn(|| stack.pop()).find(|visit| seen.insert(visit.element))?;
        let below = stack.len();
        stack.extend(steps(view, visit, way).filter(|next| !seen.contains(&next.element)));
        stack[below..].reverse();
        Some(visit)
    })
}

/// A path over the fewest ends, from `start` to `goal` with the omniedges between. O(elements + ends).
pub fn shortest_path(view: &View, start: ElementId, goal: ElementId, way: Way) -> Option<Vec<ElementId>> {
    let (goal, mut came_from) = (stand_in(view, goal), HashMap::new());
    breadth_first(view, start, way).find(|visit| {
        came_from.extend(visit.from.map(|(from, _)| (visit.element, from)));
        visit.element == goal
    })?;
    let mut path: Vec<ElementId> =
        core::iter::successors(Some(goal), |element| came_from.get(element).copied()).collect();
    path.reverse();
    Some(path)
}

/// `centre`, and all that lies at most `radius` omniedges away from it, those omniedges included; nearest first.
pub fn neighbourhood(view: &View, centre: ElementId, radius: usize, way: Way) -> Vec<ElementId> {
    // An omniedge is half a step from its targets already.
    let reach = radius.saturating_mul(2).saturating_sub(view.graph().kind(centre).has_ends().into());
    breadth_first(view, centre, way).take_while(|visit| visit.depth <= reach).map(|visit| visit.element).collect()
}

/// The groups of elements that ends hold together, by their first element. Nesting connects nothing. O(elements + ends).
pub fn components(view: &View) -> Vec<Vec<ElementId>> {
    let (mut found, mut is_placed) = (Vec::new(), vec![false; view.graph().element_bound()]);
    for element in view.elements().filter(|&element| stand_in(view, element) == element) {
        if !is_placed[element.index()] {
            let component: Vec<ElementId> =
                breadth_first(view, element, Way::Undirected).map(|visit| visit.element).collect();
            component.iter().for_each(|member| is_placed[member.index()] = true);
            found.push(component);
        }
    }
    found
}

fn first_visit(view: &View, start: ElementId) -> Option<Visit> {
    view.contains(start).then(|| Visit { element: stand_in(view, start), from: None, depth: 0 })
}

fn stand_in(view: &View, element: ElementId) -> ElementId {
    view.owner(element).filter(|_| view.graph().kind(element) == Kind::Port).unwrap_or(element)
}

fn steps<'v>(view: &'v View, visit: Visit, way: Way) -> impl Iterator<Item = Visit> + 'v {
    let (graph, here) = (view.graph(), visit.element);
    let may_cross = move |end: EndId, is_entering: bool| {
        let flow = graph.flow(end);
        way == Way::Undirected || if is_entering == (way == Way::Forward) { flow.produces } else { flow.consumes }
    };
    let outward = view.ends(here).filter(move |&end| may_cross(end, false));
    let poles = core::iter::once(here).chain(graph.ports(Some(here)).filter(|&port| view.contains(port)));
    let inward = poles.flat_map(|pole| view.ends_at(pole)).filter(move |&end| may_cross(end, true));
    let outward = outward.map(move |end| (end, stand_in(view, graph.target(end))));
    let all = outward.chain(inward.map(move |end| (end, graph.omniedge_of(end))));
    all.map(move |(end, element)| Visit { element, from: Some((here, end)), depth: visit.depth + 1 })
}
