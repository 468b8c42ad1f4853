//! What each name in the text stands for, and all the places that name the same thing.
#![allow(missing_docs)]

mod rename;
mod repeats;
mod resolve;
mod uses;

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use crate::source::Span;
use crate::syntax::{Item, ItemKind};
use crate::{Document, File, Files};
pub(crate) use uses::{Meaning, Use};

/// Something that has a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Type(String),
    Enum(String),
    /// With its enumeration first.
    Literal(String, String),
    /// With a type that has it first. Where a type inherits two attributes of one name, they are one.
    Attribute(String, String),
    /// An attribute of open types, which nothing declares.
    OpenAttribute(String),
    /// With the type that has it first, or the element whose own it is.
    Port(String, String),
    Element(String),
    /// A rule or a named sequence.
    Callable(String),
    Forbid(String),
    Shape(String),
    /// Every part of that name.
    Part(String),
    /// Every nested graph of that name.
    Graph(String),
    /// Of a rule, a shape or a sequence, with the number of the file and the offset that declare it.
    Variable((u32, u32), String),
}

/// A place that names a symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub file: File,
    /// With its backticks.
    pub range: Range<usize>,
    pub is_definition: bool,
    pub context: Context,
}

/// What a mention stands in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Context {
    Types,
    Graph,
    /// A rule or a `forbid`.
    Rule(String),
    Style,
    Layout,
    Sequence(String),
}

/// A document, with the meaning of each name in it. It covers as much of a broken text as could be checked.
#[derive(Debug)]
pub struct Index {
    pub(crate) document: Document,
    /// In the order of the text. In a style for several types, one name may mean several things.
    pub(crate) entries: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub span: Span,
    pub symbol: Symbol,
    pub is_definition: bool,
}

impl Document {
    /// The mentions in the model's own files, and the definition wherever it is. This loads the model again, so keep
    /// an [`Index`] to ask more than once.
    #[doc(hidden)]
    pub fn mentions(&self, symbol: &Symbol) -> Vec<Mention> {
        self.index().mentions(symbol)
    }

    /// The model's files with every mention renamed; else why that would not give the same model.
    #[doc(hidden)]
    pub fn rename(&self, symbol: &Symbol, new_name: &str) -> Result<Vec<File>, String> {
        self.index().rename(symbol, new_name)
    }

    #[doc(hidden)]
    pub fn index(&self) -> Index {
        Index::of(|uses| self.reload_noting(&[], uses))
    }
}

impl Index {
    /// Like [`Document::load`].
    pub fn load(roots: Vec<File>, host: &mut dyn Files) -> Self {
        Self::of(|uses| Document::load_noting(roots, host, uses))
    }

    fn of(load: impl FnOnce(Option<&mut Vec<Use>>) -> Document) -> Self {
        let mut uses = Vec::new();
        let document = load(Some(&mut uses));
        let mut entries = resolve::entries(&document, uses);
        repeats::copy_into_repeats(&document.loaded, &mut entries);
        Self { document, entries }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    /// Each symbol that the model's own files name, once.
    pub fn symbols(&self) -> Vec<Symbol> {
        let mut seen = hashbrown::HashSet::new();
        let own = self.entries.iter().filter(|entry| !self.is_built_in(entry.span));
        own.map(|entry| &entry.symbol).filter(|&symbol| seen.insert(symbol)).cloned().collect()
    }

    /// The name that holds or touches this byte of a file.
    pub fn symbol_at(&self, file: &str, offset: usize) -> Option<(&Symbol, Range<usize>)> {
        let place = (self.file_number(file)?, u32::try_from(offset).ok()?);
        let after = self.entries.partition_point(|entry| (entry.span.file, entry.span.start) <= place);
        let entry = self.entries[..after].last().filter(|it| it.span.file == place.0 && it.span.end >= place.1)?;
        Some((&entry.symbol, entry.span.range()))
    }

    /// See [`Document::mentions`].
    pub fn mentions(&self, symbol: &Symbol) -> Vec<Mention> {
        let declarations = declarations(&self.document);
        let mention = |entry: &Entry| Mention {
            file: self.file(entry.span).clone(),
            range: entry.span.range(),
            is_definition: entry.is_definition,
            context: item_around(&declarations, entry.span).map_or(Context::Graph, |item| self.context(item)),
        };
        self.entries_of(symbol).filter(|it| it.is_definition || !self.is_built_in(it.span)).map(mention).collect()
    }

    pub(crate) fn entries_of(&self, symbol: &Symbol) -> impl Iterator<Item = &Entry> + use<'_> {
        let symbol = resolve::canonical(self.document.whole.schema(), symbol);
        self.entries.iter().filter(move |entry| entry.symbol == symbol)
    }

    pub(crate) fn file_number(&self, name: &str) -> Option<u32> {
        self.document.loaded.sources.files.iter().position(|file| file.name() == name).map(|index| index as u32)
    }

    pub(crate) fn file(&self, span: Span) -> &File {
        &self.document.loaded.sources.files[span.file as usize]
    }

    pub(crate) fn is_built_in(&self, span: Span) -> bool {
        self.document.loaded.sources.is_built_in[span.file as usize]
    }

    fn context(&self, item: &Item) -> Context {
        let text = |name| self.document.loaded.sources.name(name).into();
        match &item.kind {
            ItemKind::Rule(rule) => Context::Rule(rule.name.map_or("main".into(), text)),
            ItemKind::Forbid(forbid) => Context::Rule(text(forbid.name)),
            ItemKind::Sequence(sequence) => Context::Sequence(text(sequence.name)),
            ItemKind::Style(..) => Context::Style,
            ItemKind::Layout(_) => Context::Layout,
            _ => Context::Types,
        }
    }
}

impl Symbol {
    pub fn name(&self) -> &str {
        match self {
            Self::Type(name)
            | Self::Enum(name)
            | Self::Literal(_, name)
            | Self::Attribute(_, name)
            | Self::OpenAttribute(name)
            | Self::Port(_, name)
            | Self::Element(name)
            | Self::Callable(name)
            | Self::Forbid(name)
            | Self::Shape(name)
            | Self::Part(name)
            | Self::Graph(name)
            | Self::Variable(_, name) => name,
        }
    }
}

/// The items that are no part of the graph, in the order of the text.
pub(crate) fn declarations(document: &Document) -> Vec<&Item> {
    let mut items = crate::lower::top_items(&document.loaded.trees);
    items.retain(|item| item.kind.is_declaration() || matches!(item.kind, ItemKind::Layout(_) | ItemKind::Repeated));
    items
}

pub(crate) fn item_around<'t>(items: &[&'t Item], span: Span) -> Option<&'t Item> {
    let after = items.partition_point(|item| (item.span.file, item.span.start) <= (span.file, span.start));
    items[..after].last().copied().filter(|item| item.span.file == span.file && item.span.end >= span.end)
}
