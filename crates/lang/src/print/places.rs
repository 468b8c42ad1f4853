//! Which ends must state their place at their target, because the order of the text would give them another.

use alloc::{vec, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{ElementId, EndId, View};

/// As few ends as possible, each with its place from 1, at the targets that are `wanted`.
pub fn stated_places(view: &View, wanted: impl Fn(ElementId) -> bool) -> HashMap<EndId, u32> {
    let graph = view.graph();
    let (mut positions, mut indices) = (vec![0; graph.element_bound()], HashMap::new());
    for (position, element) in view.elements().enumerate() {
        positions[element.index()] = position;
        indices.extend(graph.ends(element).filter(|end| end.as_edge_side().is_none()).zip(0..));
    }
    let rank = |end: EndId| {
        (positions[graph.omniedge_of(end).index()], end.as_edge_side().map_or_else(|| indices[&end], |it| it.1))
    };

    let mut places = HashMap::new();
    for target in view.elements().filter(|&target| !view.ends_at(target).is_sorted_by_key(rank) && wanted(target)) {
        let in_order = longest_ascending(&view.ends_at(target).map(rank).collect::<Vec<_>>());
        places.extend(view.ends_at(target).zip(1..).zip(in_order).filter(|it| !it.1).map(|it| it.0));
    }
    places
}

/// Marks the members of one longest ascending subsequence. O(n log n).
fn longest_ascending<T: Ord>(keys: &[T]) -> Vec<bool> {
    // From the back, so that of two choices the later end, which is the newer, is the one left to state its place.
    let (mut heads, mut next) = (Vec::<usize>::new(), vec![None; keys.len()]);
    for (index, key) in keys.iter().enumerate().rev() {
        let length = heads.partition_point(|&head| keys[head] > *key);
        next[index] = length.checked_sub(1).map(|shorter| heads[shorter]);
        match heads.get_mut(length) {
            Some(head) => *head = index,
            None => heads.push(index),
        }
    }
    let mut marks = vec![false; keys.len()];
    core::iter::successors(heads.last().copied(), |&index| next[index]).for_each(|index| marks[index] = true);
    marks
}
