//! Levels for a model that has none.

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

use crate::{ElementId, Graph, Kind};

/// About this many elements are in the top view.
const TOP_VIEW: usize = 20;
/// Each view below it has about this many times more.
const GROWTH: usize = 4;

/// Sets the level of every node and omniedge, within what its type allows, and gives the highest.
///
/// Nodes come into view by their importance, which is how many ends and elements they and their contents hold, and
/// never before their owner. An omniedge appears once it joins two visible things. The top view has about 20 elements.
/// O(n log n).
pub fn suggest_levels(graph: &mut Graph) -> u32 {
    let steps = order_of_appearance(graph);
    let total: usize = steps.iter().map(Vec::len).sum();
    let mut tiers: Vec<Vec<ElementId>> = vec![Vec::new()];
    let (mut shown, mut quota) = (0, TOP_VIEW);
    for step in steps {
        // A last view that adds next to nothing is not worth a level.
        if shown > 0 && shown + step.len() / 2 >= quota && total - shown > quota / GROWTH {
            tiers.push(Vec::new());
            quota = quota.max(shown) * GROWTH;
        }
        shown += step.len();
        tiers.last_mut().into_iter().for_each(|tier| tier.extend(&step));
    }
    let mut highest = 0;
    for (level, element) in
        tiers.iter().rev().zip(0..).flat_map(|(tier, level)| tier.iter().map(move |&element| (level, element)))
    {
        let allowed = graph.schema().levels(graph.type_of(element));
        let level = u32::clamp(level, *allowed.start(), *allowed.end());
        if level != graph.level(element) {
            graph.set_level(element, level);
        }
        highest = highest.max(level);
    }
    highest
}

/// Each step is one node, with all that it brings into view.
fn order_of_appearance(graph: &Graph) -> Vec<Vec<ElementId>> {
    let all: Vec<ElementId> = graph.elements().collect();
    let mut weights = vec![0usize; graph.element_bound()];
    for &element in all.iter().rev() {
        weights[element.index()] += 1 + graph.degree(element);
        graph.owner(element).into_iter().for_each(|owner| weights[owner.index()] += weights[element.index()]);
    }
    let mut ranked: Vec<ElementId> = all.into_iter().filter(|&element| graph.kind(element) != Kind::Port).collect();
    // Each level of nesting halves the weight, so that one big container does not crowd out its siblings.
    ranked.sort_by_cached_key(|&e| {
        (graph.kind(e) != Kind::Node, Reverse((weights[e.index()] << 8) >> graph.owners(e).count().min(31)))
    });

    let bound = graph.element_bound();
    let mut stage =
        Stage { graph, is_due: vec![false; bound], is_visible: vec![false; bound], visible_ends: vec![0; bound] };
    for end in graph.ports(None).flat_map(|port| graph.ends_at(port)) {
        stage.visible_ends[graph.omniedge_of(end).index()] += 1;
    }
    ranked.into_iter().map(|element| stage.call(element)).filter(|step| !step.is_empty()).collect()
}

/// All by element.
struct Stage<'g> {
    graph: &'g Graph,
    /// Whether it appears as soon as its owner has.
    is_due: Vec<bool>,
    is_visible: Vec<bool>,
    visible_ends: Vec<usize>,
}

impl Stage<'_> {
    fn call(&mut self, element: ElementId) -> Vec<ElementId> {
        let graph = self.graph;
        self.is_due[element.index()] = true;
        let (mut appeared, mut pending) = (Vec::new(), vec![element]);
        while let Some(element) = pending.pop() {
            let has_owner_shown = graph.owner(element).is_none_or(|owner| self.is_visible[owner.index()]);
            if !self.is_due[element.index()]
                || !has_owner_shown
                || core::mem::replace(&mut self.is_visible[element.index()], true)
            {
                continue;
            }
            appeared.push(element);
            pending.extend(graph.children(element));
            for end in graph.ports(Some(element)).chain([element]).flat_map(|pole| graph.ends_at(pole)) {
                let omniedge = graph.omniedge_of(end);
                self.visible_ends[omniedge.index()] += 1;
                if self.visible_ends[omniedge.index()] >= graph.arity(omniedge).min(2) {
                    self.is_due[omniedge.index()] = true;
                    pending.push(omniedge);
                }
            }
        }
        appeared
    }
}
