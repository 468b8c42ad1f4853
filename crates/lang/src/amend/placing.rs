//! Where new declarations go, and moving all of them into a file of their own.

use alloc::{format, string::String, vec, vec::Vec};

use super::type_name;
use crate::edit::Edit;
use crate::source::Span;
use crate::syntax::{Item, ItemKind, PartHome};
use crate::{Document, File};

impl Document {
    /// After the last type or style of the file that has most types.
    pub(super) fn declaration_edit(&self, declaration: &str) -> Edit {
        let items = |file: usize| &self.loaded.trees[file].block.items;
        let types = |file: usize| items(file).iter().filter(|item| type_name(item).is_some()).count();
        let file = self.own_files().min_by_key(|&file| core::cmp::Reverse(types(file))).unwrap_or(0);
        let is_of_types = |item: &&Item| type_name(item).is_some() || matches!(item.kind, ItemKind::Style(..));
        match items(file).iter().rfind(is_of_types) {
            Some(last) => self.text(last.span).addition_after(last.span, &[declaration.into()]),
            None => self.paragraph_edit(declaration, |item| !is_preamble(item)),
        }
    }

    pub(super) fn use_edit(&self, what: &str) -> Edit {
        let line = format!("use {what};");
        match self.loaded.trees[0].block.items.iter().take_while(|item| is_preamble(item)).last() {
            Some(last) => self.text(last.span).addition_after(last.span, &[line]),
            None => self.paragraph_edit(&line, |_| true),
        }
    }

    pub(super) fn rule_edit(&self, rule: &str) -> Edit {
        let items = &self.loaded.trees[0].block.items;
        let last = items.iter().rfind(|item| !matches!(item.kind, ItemKind::Layout(_))).map(|item| item.span);
        self.paragraph_edit(rule, |item| Some(item.span) > last)
    }

    /// Puts a paragraph into the first file, before the first item that is to follow it.
    fn paragraph_edit(&self, paragraph: &str, is_to_follow: impl Fn(&Item) -> bool) -> Edit {
        let block = &self.loaded.trees[0].block;
        let next = block.items.iter().find(|item| is_to_follow(item));
        self.text(block.span).paragraph_in(block, next.map(|next| next.span), &[paragraph.into()])
    }

    /// The model's files without the types, styles and rules of the first, and the text of those with their comments.
    /// `None` if it declares no type.
    #[doc(hidden)]
    pub fn split_off_language(&self) -> Option<(Vec<File>, String)> {
        let block = &self.loaded.trees[0].block;
        let text = self.text(block.span);
        let is_moved = |item: &&Item| match &item.kind {
            ItemKind::Layout(layout) => layout.is_of_types,
            kind => kind.is_declaration(),
        };
        block.items.iter().find_map(type_name)?;
        let (mut language, mut edits, mut last) = (String::new(), vec![], None::<Span>);
        for span in block.items.iter().filter(is_moved).map(|item| text.with_comments(item.span)) {
            let follows_directly =
                last.is_none_or(|last| text.slice(last.after().to(span.before())).matches('\n').count() < 2);
            language.extend([if follows_directly { "" } else { "\n" }, text.slice(span), "\n"]);
            edits.push(text.removal(span));
            last = Some(span);
        }
        let mut files = self.with_edits(edits);
        files[0] = File::new(files[0].name(), files[0].text().trim_start_matches(['\r', '\n']));
        Some((files, language))
    }
}

fn is_preamble(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Part(part) => matches!(part.home, PartHome::ThisFile),
        kind => matches!(kind, ItemKind::UseFile(_) | ItemKind::UseBuiltIn(_) | ItemKind::Discipline(_)),
    }
}
