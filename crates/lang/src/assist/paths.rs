//! Keeps `use "…"` and `part … from "…"` right when a file comes, goes or gets another name.

use alloc::{format, string::String, vec::Vec};

use crate::edit::Text;
use crate::lower::top_items;
use crate::source::Span;
use crate::syntax::literal::write_quoted;
use crate::syntax::{Item, ItemKind};
use crate::{Document, File};

impl Document {
    /// The model's files, the first of which now uses the file at this path.
    #[doc(hidden)]
    pub fn with_use_of(&self, path: &str) -> Vec<File> {
        let (items, line) = (&self.loaded.trees[0].block.items, format!("use {};", quoted(path)));
        let text = self.loaded.sources.files[0].text();
        let is_use = |item: &&Item| matches!(item.kind, ItemKind::UseFile(_) | ItemKind::UseBuiltIn(_));
        let with_comments = |item: &Item| Text::new(&self.loaded, 0).with_comments(item.span);
        let insertion = match (items.iter().take_while(is_use).last(), items.first()) {
            (Some(last), _) => (with_comments(last).after(), format!("\n{line}")),
            (None, Some(first)) => (with_comments(first).before(), format!("{line}\n\n")),
            (None, None) => {
                let gap = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
                (self.loaded.trees[0].block.span.after(), format!("{gap}{line}\n"))
            }
        };
        self.replaced(Vec::from([insertion]))
    }

    /// The model's files, where each path that leads to the file `name` ends in `last_step` instead.
    #[doc(hidden)]
    pub fn with_paths_ending(&self, name: &str, last_step: &str) -> Vec<File> {
        let respell = |path: Span| {
            let old = self.loaded.sources.name(crate::syntax::Name(path));
            (path, quoted(&format!("{}{last_step}", &old[..old.rfind('/').map_or(0, |slash| slash + 1)])))
        };
        self.replaced(
            self.loaded.targets.keys().copied().filter(|&path| self.leads_to(path, name)).map(respell).collect(),
        )
    }

    /// The model's files without their `use` of the file `name`. A part that it holds stays declared, as an absent one.
    #[doc(hidden)]
    pub fn without_use_of(&self, name: &str) -> Vec<File> {
        let is_its_use = |item: &&Item| matches!(item.kind, ItemKind::UseFile(path) if self.leads_to(path.0, name));
        let removal = |item: &Item| {
            let text = self.loaded.sources.files[item.span.file as usize].text();
            let (before, after) = (&text[..item.span.range().start], &text[item.span.range().end..]);
            let is_paragraph = (before.is_empty() || before.ends_with("\n\n")) && after.starts_with("\n\n");
            let is_line = (before.is_empty() || before.ends_with('\n')) && after.starts_with('\n');
            (Span { end: item.span.end + u32::from(is_line) + u32::from(is_paragraph), ..item.span }, String::new())
        };
        self.replaced(top_items(&self.loaded.trees).into_iter().filter(is_its_use).map(removal).collect())
    }

    fn leads_to(&self, path: Span, name: &str) -> bool {
        self.loaded.targets.get(&path).is_some_and(|&file| self.loaded.sources.files[file].name() == name)
    }

    fn replaced(&self, mut replacements: Vec<(Span, String)>) -> Vec<File> {
        replacements.sort();
        let replace = |index: usize| {
            let file = &self.loaded.sources.files[index];
            let mut text = String::from(file.text());
            for (span, new) in replacements.iter().rev().filter(|(span, _)| span.file as usize == index) {
                text.replace_range(span.range(), new);
            }
            File::new(file.name(), text)
        };
        self.own_files().map(replace).collect()
    }
}

fn quoted(path: &str) -> String {
    let mut text = String::new();
    write_quoted(&mut text, '"', path);
    text
}
