//! What to show of a graph that is too large or too tangled to draw: its busiest neighbourhood.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use omnigraph_diagram::Lens;
use omnigraph_graph::{ElementId, Graph, Kind, View};

const MOST_NODES: usize = 30;
const MOST_OMNIEDGES: usize = 60;
/// Of one node or omniedge, so many ends are followed.
const MOST_ENDS: usize = 200;

/// Starts at the focus, or else at the node with the most ends, and goes on to the neighbour with the most. It has
/// only what the lens and the level would show. O(elements).
pub(super) fn excerpt<'g>(graph: &'g Graph, lens: &Lens, level: u32) -> View<'g> {
    let leveled = View::new(graph).at_level(level);
    let is_eligible = |&node: &ElementId| {
        graph.kind(node) == Kind::Node
            && leveled.contains(node)
            && graph.owners(node).all(|owner| !lens.collapsed.contains(&owner))
            && lens.entered.is_none_or(|entered| graph.owners(node).any(|owner| owner == entered))
            && !lens.hidden_parts.iter().any(|&part| graph.is_in_part(node, part))
    };
    let omniedges_at = |node: ElementId| {
        let ends = graph.ports(Some(node)).chain([node]).flat_map(|pole| graph.ends_at(pole));
        ends.take(MOST_ENDS).map(|end| graph.omniedge_of(end))
    };
    let targets = |omniedge: ElementId| {
        let all = graph.ends(omniedge).map(|end| graph.target(end));
        all.filter_map(|target| if graph.kind(target) == Kind::Port { graph.owner(target) } else { Some(target) })
    };
    // Those that are joined to what has been chosen come first.
    let rank = |is_joined: bool, node: ElementId| (is_joined, omniedges_at(node).count(), Reverse(node));
    let mut waiting = BinaryHeap::from_iter(graph.elements().filter(is_eligible).map(|node| rank(false, node)));
    waiting.extend(lens.focus.map(|focus| (true, usize::MAX, Reverse(focus))));

    let (mut is_kept, mut chosen) = (vec![false; graph.element_bound()], Vec::new());
    while let Some((.., Reverse(node))) = waiting.pop().filter(|_| chosen.len() < MOST_NODES) {
        if !chosen.contains(&node) {
            chosen.push(node);
            graph.owners(node).chain([node]).for_each(|element| is_kept[element.index()] = true);
            let neighbours = omniedges_at(node).flat_map(|omniedge| targets(omniedge).take(MOST_ENDS));
            waiting.extend(neighbours.filter(is_eligible).map(|other| rank(true, other)));
        }
    }
    let mut count = 0;
    for omniedge in chosen.iter().flat_map(|&node| omniedges_at(node)) {
        let is_among = graph.arity(omniedge) <= MOST_NODES && targets(omniedge).all(|target| is_kept[target.index()]);
        if is_among && count < MOST_OMNIEDGES && !is_kept[omniedge.index()] {
            graph.owners(omniedge).chain([omniedge]).for_each(|element| is_kept[element.index()] = true);
            count += 1;
        }
    }
    // What is folded away stays, so that its owner can say how much it is.
    let is_folded =
        |element| graph.owners(element).any(|owner| is_kept[owner.index()] && lens.collapsed.contains(&owner));
    View::new(graph).without(|it| !is_kept[it.index()] && graph.kind(it) != Kind::Port && !is_folded(it))
}
