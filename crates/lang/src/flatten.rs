//! A model of several files as one text.

use alloc::{format, string::String, vec::Vec};

use omnigraph_graph::PartId;

use crate::Document;
use crate::edit::Text;
use crate::lower::top_items;
use crate::print::{INDENT, part_path};
use crate::syntax::{Item, ItemKind, PartHome};

/// All that a model declares besides its graph, as text with its comments.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declarations {
    /// Types, shapes, styles, disciplines, built-in languages, and where absent parts live.
    pub schema: String,
    /// Rules, sequences and `forbid`s.
    pub rules: String,
    /// `layout` blocks.
    pub layout: String,
}

impl Document {
    /// One text that needs no other file: each file's text in turn, a part's in `part name { … }`.
    pub fn flattened(&self) -> String {
        let is_alone = self.own_files().count() == 1;
        let piece = |index: usize| {
            let body = self.without_links(index, is_alone);
            let Some(part) = self.origins.file_parts[index].filter(|_| !is_alone) else { return body };
            let lines: String =
                body.lines().flat_map(|line| [if line.is_empty() { "" } else { INDENT }, line, "\n"]).collect();
            format!("part {} {{\n{lines}}}\n", part_path(&self.whole, part, 0))
        };
        self.own_files().map(piece).collect::<Vec<_>>().join("\n")
    }

    /// A file's text without the lines that name other files, and without what those say already.
    fn without_links(&self, index: usize, keeps_header: bool) -> String {
        let (tree, header) = (&self.loaded.trees[index], self.loaded.header(index).filter(|_| !keeps_header));
        let text = Text::new(&self.loaded, tree.block.span.file);
        let is_needless = |item: &&Item| {
            self.leads_to_file(item)
                || matches!(item.kind, ItemKind::Repeated)
                || header.is_some_and(|it| it.0.span == item.span)
        };
        let removals = top_items([tree]).into_iter().filter(is_needless).map(|item| text.removal(item.span)).collect();
        format!("{}\n", text.edited(tree.block.span, removals).trim_start_matches(['\u{feff}', '\r', '\n']).trim_end())
    }

    /// The declarations of all files.
    #[doc(hidden)]
    pub fn declarations(&self) -> Declarations {
        self.declarations_of(self.own_files())
    }

    fn declarations_of(&self, files: impl Iterator<Item = usize>) -> Declarations {
        let mut declarations = Declarations::default();
        let mut last_end = None;
        for item in top_items(files.map(|index| &self.loaded.trees[index])) {
            let is_absent_part = matches!(&item.kind, ItemKind::Part(part) if matches!(part.home, PartHome::Elsewhere(_)))
                && !self.leads_to_file(item);
            let out = match item.kind {
                ItemKind::Rule(_) | ItemKind::Sequence(_) | ItemKind::Forbid(_) => &mut declarations.rules,
                ItemKind::Layout(_) => &mut declarations.layout,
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

    /// If one file holds all of a part and nothing else: its text, followed by the declarations of the others.
    #[doc(hidden)]
    pub fn text_of_part(&self, part: PartId) -> Option<String> {
        let index = self.origins.file_parts.iter().position(|&own| own == Some(part))?;
        self.loaded.header(index)?;
        let mut elements = self.origins.items.iter().filter_map(|&(span, item)| match item {
            omnigraph_graph::Item::Element(element) => Some((span.file as usize, element)),
            _ => None,
        });
        let agrees = elements.all(|(file, element)| (file == index) == self.whole.is_in_part(element, part));
        let Declarations { schema, rules, .. } = self.declarations_of(self.own_files().filter(|&other| other != index));
        let sections = [self.without_links(index, true), schema, rules];
        agrees.then(|| sections.into_iter().filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n"))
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
