//! A model of several files as one text.

use alloc::{format, string::String, vec::Vec};

use omnigraph_graph::PartId;

use crate::edit::Text;
use crate::lower::top_items;
use crate::print::{INDENT, part_path};
use crate::syntax::{Item, ItemKind, PartHome};
use crate::{Document, File};

/// All that a model declares besides its graph, as text with its comments.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declarations {
    /// Types, disciplines, built-in languages, and where absent parts live.
    pub schema: String,
    /// Rules, sequences and `forbid`s.
    pub rules: String,
}

impl Document {
    /// One text that needs no other file: each file's text in turn, a part's in `part name { … }`.
    pub fn flattened(&self) -> String {
        let mut pieces = Vec::new();
        let is_alone = self.own_files().count() == 1;
        for index in self.own_files() {
            let (tree, header) = (&self.loaded.trees[index], self.loaded.header(index).map(|header| header.0.span));
            let text = Text::new(&self.loaded, tree.block.span.file);
            let is_needless = |item: &&Item| self.leads_to_file(item) || (Some(item.span) == header && !is_alone);
            let removals =
                top_items([tree]).into_iter().filter(is_needless).map(|item| text.removal(item.span)).collect();
            let body = text.edited(tree.block.span, removals);
            let body = body.trim_start_matches(['\u{feff}', '\r', '\n']).trim_end();
            pieces.push(match self.origins.file_parts[index].filter(|_| !is_alone) {
                None => format!("{body}\n"),
                Some(part) => {
                    let lines: String =
                        body.lines().flat_map(|line| [if line.is_empty() { "" } else { INDENT }, line, "\n"]).collect();
                    format!("part {} {{\n{lines}}}\n", part_path(&self.whole, part, 0))
                }
            });
        }
        pieces.join("\n")
    }

    /// The declarations of all files.
    #[doc(hidden)]
    pub fn declarations(&self) -> Declarations {
        let mut declarations = Declarations::default();
        let mut last_end = None;
        for item in top_items(self.own_files().map(|index| &self.loaded.trees[index])) {
            let is_absent_part = matches!(&item.kind, ItemKind::Part(part) if matches!(part.home, PartHome::Elsewhere(_)))
                && !self.leads_to_file(item);
            let out = match item.kind {
                ItemKind::Rule(_) | ItemKind::Sequence(_) | ItemKind::Forbid(_) => &mut declarations.rules,
                _ if item.kind.is_declaration() || is_absent_part => &mut declarations.schema,
                _ => continue,
            };
            let text = Text::new(&self.loaded, item.span.file);
            let span = text.with_comments(item.span);
            let gap = last_end.replace(span.after()).filter(|end| end.file == span.file && end.start <= span.start);
            let follows_directly = gap.is_some_and(|end| text.slice(end.to(span.before())).matches('\n').count() < 2);
            out.extend([if out.is_empty() || follows_directly { "" } else { "\n" }, text.slice(span), "\n"]);
        }
        declarations
    }

    /// The file that is a part, if it holds all of that part and nothing else.
    #[doc(hidden)]
    pub fn file_of_part(&self, part: PartId) -> Option<&File> {
        let index = self.origins.file_parts.iter().position(|&own| own == Some(part))?;
        self.loaded.header(index)?;
        let mut elements = self.origins.items.iter().filter_map(|&(span, item)| match item {
            omnigraph_graph::Item::Element(element) => Some((span.file as usize, element)),
            _ => None,
        });
        let agrees = elements.all(|(file, element)| (file == index) == self.whole.is_in_part(element, part));
        agrees.then(|| &self.loaded.sources.files[index])
    }

    fn leads_to_file(&self, item: &Item) -> bool {
        match &item.kind {
            ItemKind::UseFile(_) => true,
            ItemKind::Part(part) => {
                matches!(part.home, PartHome::Elsewhere(path) if self.loaded.targets.contains_key(&path.0))
            }
            _ => false,
        }
    }
}
