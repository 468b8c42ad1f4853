//! Parts that were saved alone each carry the declarations that they need, and must still open together.

use alloc::{string::String, vec::Vec};

use hashbrown::{HashMap, HashSet};
use omnigraph_graph::Direction;

use super::{Loaded, top_items};
use crate::source::Span;
use crate::syntax::{Block, Item, ItemKind, PartHome, TypeDecl};

/// Marks each declaration that an earlier file makes word for word, and each bare `open node T;` of a type that
/// another file declares in full.
pub(super) fn mark_repeats(loaded: &mut Loaded) {
    if loaded.trees.len() < 2 {
        return;
    }
    let sources = &loaded.sources;
    let items: Vec<&Item> = top_items(&loaded.trees)
        .into_iter()
        .filter(|item| item.kind.is_declaration() && !matches!(item.kind, ItemKind::UseBuiltIn(_)))
        .collect();
    let type_of = |item: &'_ Item| match &item.kind {
        ItemKind::Type(decl) => Some((sources.name(decl.name), is_bare(decl, item.span))),
        _ => None,
    };
    let in_full: HashMap<_, u32> =
        items.iter().filter_map(|item| Some((type_of(item).filter(|it| !it.1)?.0, item.span.file))).collect();

    let (mut first_files, mut repeats) = (HashMap::<String, u32>::new(), HashSet::new());
    for item in items {
        let words = sources.text(item.span).lines().map(str::trim).collect::<Vec<_>>().join("\n");
        let yields = type_of(item)
            .is_some_and(|(name, is_bare)| is_bare && in_full.get(&name).is_some_and(|&file| file != item.span.file));
        if yields || *first_files.entry(words).or_insert(item.span.file) != item.span.file {
            repeats.insert(item.span);
        }
    }
    loaded.trees.iter_mut().for_each(|tree| mark(&mut tree.block, &repeats));
}

/// Whether it says no more than `open node T;`.
fn is_bare(decl: &TypeDecl, item: Span) -> bool {
    decl.open
        && !decl.is_abstract
        && !decl.sealed
        && decl.direction == Direction::None
        && item.end == decl.name.0.end + 1
}

fn mark(block: &mut Block, repeats: &HashSet<Span>) {
    for item in &mut block.items {
        if repeats.contains(&item.span) {
            item.kind = ItemKind::Repeated;
        } else if let ItemKind::Part(part) = &mut item.kind
            && let PartHome::Here(inner) = &mut part.home
        {
            mark(inner, repeats);
        }
    }
}
