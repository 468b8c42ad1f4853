//! What a run did to a graph.

use omnigraph_graph::{ElementId, Graph, Item, Labels};
use serde::{Deserialize, Serialize};

/// The elements that a run created, changed and deleted. Ids are those of the new text's diagram.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Difference {
    /// The ids of the new elements.
    pub created: Vec<String>,
    /// The ids of those with another type, level, owner, attribute or end.
    pub changed: Vec<String>,
    /// How many are gone.
    pub deleted: usize,
}

impl Difference {
    /// `after` began as a clone of `before`, so handles tell which elements are the same. `reloaded` is `after` read
    /// back from the text: it has the same elements in the same order, but some may have been given names.
    pub(super) fn new(before: &Graph, after: &Graph, reloaded: &Graph) -> Self {
        let labels = Labels::new(reloaded);
        let deleted = before.elements().filter(|&element| after.resolve(before.handle(element)).is_none()).count();
        let mut difference = Self { deleted, ..Self::default() };
        for (element, shown) in after.elements().zip(reloaded.elements()) {
            if before.resolve(after.handle(element)).is_none() {
                difference.created.push(labels.id(shown).into());
            } else if !is_unchanged(before, after, element) {
                difference.changed.push(labels.id(shown).into());
            }
        }
        difference
    }
}

pub(super) fn is_unchanged(before: &Graph, after: &Graph, element: ElementId) -> bool {
    let reads_alike =
        |item: Item| before.type_of(item) == after.type_of(item) && before.attributes(item).eq(after.attributes(item));
    let ends = |graph: &Graph| -> Vec<_> {
        graph.ends(element).map(|end| (graph.handle(end), graph.handle(graph.target(end)))).collect()
    };
    reads_alike(element.into())
        && (before.level(element), before.owner(element)) == (after.level(element), after.owner(element))
        && (!after.kind(element).has_ends()
            || ends(before) == ends(after) && after.ends(element).all(|end| reads_alike(end.into())))
}
