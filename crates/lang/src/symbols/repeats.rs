//! A declaration that another file makes too is not lowered, but it has the same names, and must keep them.

use alloc::{string::String, vec::Vec};

use hashbrown::HashMap;

use super::{Entry, Symbol};
use crate::lower::{Loaded, top_items};
use crate::report::Report;
use crate::source::Span;
use crate::syntax::{Item, ItemKind, parse_file};

pub(super) fn copy_into_repeats(loaded: &Loaded, entries: &mut Vec<Entry>) {
    let (repeats, items): (Vec<&Item>, Vec<&Item>) =
        top_items(&loaded.trees).into_iter().partition(|item| matches!(item.kind, ItemKind::Repeated));
    if repeats.is_empty() {
        return;
    }
    // The two may be indented differently.
    let ink = |span: Span| {
        let characters = loaded.sources.text(span).char_indices().filter(|(_, c)| !c.is_whitespace());
        characters.map(|(at, c)| (span.start + at as u32, c)).unzip::<_, _, Vec<u32>, String>()
    };
    let declarations = items.iter().filter(|item| item.kind.is_declaration());
    let originals: HashMap<String, Span> = declarations.map(|item| (ink(item.span).1, item.span)).collect();

    let mut copies = Vec::new();
    for repeat in repeats {
        let (offsets, text) = ink(repeat.span);
        let Some(&original) = originals.get(&text) else {
            copies.extend(bare_type(loaded, repeat.span));
            continue;
        };
        let original_offsets = ink(original).0;
        let from = entries.partition_point(|entry| entry.span < original.before());
        for entry in entries[from..].iter().take_while(|entry| entry.span < original.after()) {
            let start = offsets[original_offsets.partition_point(|&at| at < entry.span.start)];
            let span = Span { file: repeat.span.file, start, end: start + (entry.span.end - entry.span.start) };
            copies.push(Entry { span, symbol: entry.symbol.clone(), is_definition: false });
        }
    }
    entries.extend(copies);
    entries.sort_by_key(|entry| entry.span);
}

/// The `T` of an `open node T;` that has yielded to a full declaration.
fn bare_type(loaded: &Loaded, item: Span) -> Option<Entry> {
    let tree = parse_file(item.file, loaded.sources.text(item), &mut Report::default());
    let ItemKind::Type(decl) = &tree.block.items.first()?.kind else { return None };
    let span = Span { start: item.start + decl.name.0.start, end: item.start + decl.name.0.end, ..item };
    Some(Entry {
        span,
        symbol: Symbol::Type(loaded.sources.name(crate::syntax::Name(span)).into()),
        is_definition: false,
    })
}
