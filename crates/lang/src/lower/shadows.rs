//! A model's own declarations win over those of built-in languages, so that these can grow without breaking it.

use alloc::format;

use hashbrown::HashSet;

use super::{Loaded, top_items};
use crate::syntax::{Item, ItemKind, Name};

/// Renames each built-in type, rule or sequence that the model declares too, from `Note` to `uml.Note`.
pub(super) fn qualify_shadowed(loaded: &mut Loaded) {
    let (sources, trees) = (&loaded.sources, &loaded.trees);
    if !sources.is_built_in.contains(&true) {
        return;
    }
    let (built_in, own): (alloc::vec::Vec<_>, alloc::vec::Vec<_>) = top_items(trees)
        .into_iter()
        .filter_map(declared_name)
        .partition(|name| sources.is_built_in[name.0.file as usize]);
    let own: HashSet<_> = own.into_iter().map(|name| sources.name(name)).collect();
    let qualified = |name: Name| {
        let (text, language) = (sources.text(name.0), sources.files[name.0.file as usize].name());
        own.contains(text).then(|| (text.into(), format!("{}.{text}", language.trim_matches(['<', '>']))))
    };
    let shadowed = built_in.into_iter().filter_map(qualified).collect();
    drop(own);
    loaded.sources.shadowed = shadowed;
}

fn declared_name(item: &Item) -> Option<Name> {
    match &item.kind {
        ItemKind::Type(decl) => Some(decl.name),
        ItemKind::Enum(name, _) => Some(*name),
        ItemKind::Rule(rule) => rule.name,
        ItemKind::Sequence(sequence) => Some(sequence.name),
        _ => None,
    }
}
