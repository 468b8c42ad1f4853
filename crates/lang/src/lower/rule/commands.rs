//! `delete`, `merge`, `move`, `decompose` and `flatten`.

use alloc::vec::Vec;

use omnigraph_graph::Kind;
use omnigraph_rewrite::ir::{Action, Site, Slot, Sort};

use super::Lowering;
use super::rewrite::Draft;
use crate::source::Span;
use crate::syntax::{Command, Reference};

impl Lowering<'_, '_> {
    pub(super) fn command(&mut self, command: Command, names: &[Reference], span: Span, draft: &mut Draft) {
        let can_own = |kind: Kind| kind == Kind::Node || kind.has_ends();
        let (usage, arity, what, fits): (_, _, _, fn(Kind) -> bool) = match command {
            Command::Delete | Command::Hom => ("`delete(x);`", 1..=usize::MAX, "an element or an end", |_| true),
            Command::Merge => ("`merge(kept, gone);`", 2..=usize::MAX, "a node", |kind| kind == Kind::Node),
            Command::Move => ("`move(x, owner);`, or `move(x);` for the top", 1..=2, "a node or an omniedge", can_own),
            Command::Decompose => ("`decompose(x);`", 1..=1, "a node or an omniedge", can_own),
            Command::DecomposeIntoLinks => ("`decomposeIntoLinks(w);`", 1..=1, "an omniedge", Kind::has_ends),
            Command::Flatten => ("`flatten(x);`", 1..=1, "a node or an omniedge", can_own),
        };
        if !arity.contains(&names.len()) {
            return self
                .cx
                .report
                .error(span, "this has the wrong number of names")
                .hint(alloc::format!("write {usage}"));
        }
        let (subgraphs, names): (Vec<_>, Vec<_>) =
            names.iter().partition(|it| self.cx.sources.text(it.span).starts_with('$'));
        draft.discards.extend(subgraphs.iter().filter_map(|variable| self.graph_variable(variable.name)));
        let slot = |name: &&Reference| {
            self.kept_reference(name, draft).and_then(|slot| self.require(slot, name.span, what, fits))
        };
        let slots: Vec<Option<Slot>> = names.iter().map(slot).collect();
        let Some(slots) = slots.into_iter().collect::<Option<Vec<Slot>>>() else { return };
        match command {
            Command::Delete | Command::Hom => draft.deletions.extend(slots),
            Command::Merge => draft.merges.extend(slots[1..].iter().map(|&gone| (slots[0], gone))),
            Command::Flatten => draft.flattenings.extend(slots),
            Command::Move => {
                let site = slots
                    .get(1)
                    .map_or(Site::Top, |&owner| Site::InGraph(self.open_graph(owner, None, &mut draft.moves)));
                draft.moves.push(Action::Move { element: slots[0], site });
            }
            Command::Decompose | Command::DecomposeIntoLinks if self.scope.is_made(slots[0]) => {
                self.cx
                    .report
                    .error(names[0].span, "only what the pattern matched can be decomposed")
                    .hint("give a new element its contents in braces");
            }
            Command::Decompose | Command::DecomposeIntoLinks => {
                // Braces that follow fill the new graph.
                let graph = self.scope.add(None, Sort::Graph);
                self.scope.replace_graph(slots[0], graph);
                draft.elements.push(Action::Decompose {
                    graph,
                    owner: slots[0],
                    with_links: command != Command::Decompose,
                });
            }
        }
    }
}
