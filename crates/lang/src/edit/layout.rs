//! Edits of `layout` blocks.

use alloc::{collections::BTreeMap, format, string::String, vec, vec::Vec};

use omnigraph_style::Spot;

use super::{Edit, Text};
use crate::lower::{Loaded, top_items};
use crate::print::{INDENT, lines, print_name};
use crate::syntax::{Block, ItemKind, LayoutBlock, LayoutEntry};

/// New positions by the names of their elements. `None` takes a position away.
pub type SpotChanges = BTreeMap<String, Option<Spot>>;

/// The edits to each file. A position changes where it stands, and new ones go into the first file.
pub(crate) fn layout_edits(loaded: &Loaded, changes: &SpotChanges, is_of_types: bool) -> Vec<Vec<Edit>> {
    let (mut files, mut unwritten) = (vec![Vec::new(); loaded.trees.len()], changes.clone());
    let blocks = top_items(&loaded.trees).into_iter().filter_map(|item| match &item.kind {
        ItemKind::Layout(block) if block.is_of_types == is_of_types => Some((item.span, block)),
        _ => None,
    });
    let blocks: Vec<_> = blocks.collect();
    let change_of = |entry: &LayoutEntry| changes.get(&*loaded.sources.name(entry.element()?));
    for name in blocks.iter().flat_map(|(_, block)| &block.entries).filter_map(LayoutEntry::element) {
        unwritten.remove(&*loaded.sources.name(name));
    }
    let entry = |(name, spot): (String, Option<Spot>)| Some(format!("{} {};", print_name(&name), numbers(spot?)));
    let mut additions: Vec<String> = unwritten.into_iter().filter_map(entry).collect();

    for (span, block) in blocks {
        let (text, edits) = (Text::new(loaded, span.file), &mut files[span.file as usize]);
        let takes_additions = span.file == 0 && !additions.is_empty();
        let is_emptied = !block.entries.is_empty() && block.entries.iter().all(|e| change_of(e) == Some(&None));
        if is_emptied && !takes_additions && text.comments_in(span).is_empty() {
            edits.push(text.removal_with_gap(span));
            continue;
        }
        edits.extend(block.entries.iter().filter_map(|entry| entry_edit(text, entry, *change_of(entry)?)));
        if takes_additions {
            edits.push(text.addition_in(&braces(block), &core::mem::take(&mut additions)));
        }
    }
    if !additions.is_empty() {
        let block = format!("layout {}{{{}\n}}", if is_of_types { "types " } else { "" }, lines(&additions, INDENT));
        files[0].push(Text::new(loaded, 0).addition_in(&loaded.trees[0].block, &[block]));
    }
    files
}

fn entry_edit(text: Text, entry: &LayoutEntry, change: Option<Spot>) -> Option<Edit> {
    let LayoutEntry::Spot { spot, numbers: place, span, .. } = *entry else { return None };
    match change {
        Some(new) => (new != spot).then(|| Edit::new(place, numbers(new))),
        None => Some(text.removal(span)),
    }
}

fn braces(block: &LayoutBlock) -> Block {
    Block { items: Vec::new(), span: block.span }
}

fn numbers(Spot { at: [x, y], size }: Spot) -> String {
    match size {
        Some([width, height]) => format!("at ({x}, {y}) size ({width}, {height})"),
        None => format!("at ({x}, {y})"),
    }
}
