//! Recognises a rewrite that only adds and deletes plain elements beside one element, which the store does in one go.

use omnigraph_graph::{Discipline, Graph, Kind, Splice};

use crate::ir::{Action, Rewrite, Rule, Site, Slot, Sort};

/// `None` if the rule does more than that.
pub(super) fn as_splice(graph: &Graph, rule: &Rule) -> Option<Splice> {
    let [block] = &rule.blocks[..] else { return None };
    let Rewrite { actions, effects, merges, flattenings, deletions, discards } = &block.rewrite;
    let is_deletable =
        |&slot: &Slot| matches!(rule.variables[slot].sort, Sort::Element(ty) if graph.schema().kind(ty) != Kind::Port);
    let does_more = effects.len() + merges.len() + flattenings.len() + discards.len() + rule.returns.len() > 0;
    if does_more || !deletions.iter().all(is_deletable) || graph.has_discipline(Discipline::Poles) {
        return None;
    }
    let mut splice = Splice { deletions: deletions.clone(), ..Splice::default() };
    for action in actions {
        match *action {
            Action::AddElement { element, ty, site: Site::Beside(anchor) }
            | Action::AddEdge { edge: element, ty, site: Site::Beside(anchor) }
                if graph.is_bare(ty) && (splice.additions.is_empty() || splice.anchor == anchor) =>
            {
                splice.anchor = anchor;
                splice.additions.push((element, ty, matches!(action, Action::AddEdge { .. })));
            }
            Action::AttachEdge { edge, sides: [source, target] } => splice.attachments.push([edge, source, target]),
            _ => return None,
        }
    }
    Some(splice)
}

#[inline(never)]
pub(super) fn apply(graph: &mut Graph, splice: &Splice, ids: &mut [u32]) {
    graph.splice(splice, ids);
}
