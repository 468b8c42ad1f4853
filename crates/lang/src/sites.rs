//! What a problem lies in, and mending what a change of the types has left unfit.

use alloc::{string::String, vec, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::Item;

use crate::edit::{Edit, Text};
use crate::lower::top_items;
use crate::print::print_name;
use crate::source::Span;
use crate::syntax::{AttributeList, Block, ItemKind, Name, PartHome, Port, Term};
use crate::{Diagnostic, Document, File, Severity};

/// The innermost thing around a place in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Holder {
    Item(Item),
    Type(String),
    Style(String),
    /// A rule, a sequence or a `forbid`.
    Rule(String),
}

/// The text that declares an element, an end or a port.
struct Site<'t> {
    /// By which the origins know it.
    key: Span,
    extent: Span,
    ty: Option<Name>,
    attributes: Option<&'t AttributeList>,
}

impl Document {
    /// What each of these problems lies in.
    #[doc(hidden)]
    pub fn holders(&self, problems: &[Diagnostic]) -> Vec<Option<Holder>> {
        if problems.is_empty() {
            return Vec::new();
        }
        let items: HashMap<Span, Item> = self.origins.items.iter().copied().collect();
        let sites =
            self.sites().into_iter().filter_map(|site| Some((site.extent, Holder::Item(*items.get(&site.key)?))));
        let name = |name: Name| self.loaded.sources.name(name).into_owned();
        let types = top_items(&self.loaded.trees).into_iter().filter_map(|item| match &item.kind {
            ItemKind::Type(decl) => Some((item.span, Holder::Type(name(decl.name)))),
            ItemKind::Style(types, _) => Some((item.span, Holder::Style(name(*types.first()?)))),
            ItemKind::Rule(rule) => Some((item.span, Holder::Rule(rule.name.map_or_else(|| "main".into(), name)))),
            ItemKind::Forbid(forbid) => Some((item.span, Holder::Rule(name(forbid.name)))),
            ItemKind::Sequence(sequence) => Some((item.span, Holder::Rule(name(sequence.name)))),
            _ => None,
        });
        let mut all: Vec<(Span, Holder)> = sites.chain(types).collect();
        all.sort_by_key(|(span, _)| (span.file, span.start, core::cmp::Reverse(span.end)));
        let holder = |problem: &Diagnostic| {
            let file = self.loaded.sources.files.iter().position(|file| file.name() == problem.file.name())? as u32;
            let (start, end) = (problem.range.start as u32, problem.range.end as u32);
            let before = &all[..all.partition_point(|(span, _)| (span.file, span.start) <= (file, start))];
            let mut around = before.iter().rev().take_while(|(span, _)| span.file == file);
            around.find(|(span, _)| end <= span.end).map(|found| found.1.clone())
        };
        problems.iter().map(holder).collect()
    }

    /// The type that an item is written with, if that cannot be had.
    #[doc(hidden)]
    pub fn unfit_type(&self, item: Item) -> Option<String> {
        self.origins.stand_ins.get(&item)?;
        Some(self.loaded.sources.name(self.site(item)?.ty?).into())
    }

    /// The values that an item is written with and cannot have, each by its name and as it is written.
    #[doc(hidden)]
    pub fn unfit_values(&self, item: Item) -> Vec<(String, String)> {
        let Some(list) = self.has_errors().then(|| self.site(item)?.attributes).flatten() else { return Vec::new() };
        let sources = &self.loaded.sources;
        let is_at_fault = |entry: Span| {
            let mut errors = self.diagnostics().iter().filter(|problem| problem.severity == Severity::Error);
            errors.any(|error| {
                error.file == sources.files[entry.file as usize] && entry.range().contains(&error.range.start)
            })
        };
        let unfit = list.entries.iter().filter(|(name, value)| is_at_fault(name.0.to(value.span)));
        unfit.map(|(name, value)| (sources.name(*name).into(), sources.text(value.span).into())).collect()
    }

    /// The model's files, with another type written for an item.
    #[doc(hidden)]
    pub fn with_type(&self, item: Item, ty: &str) -> Vec<File> {
        self.with_edit(self.site(item).and_then(|site| Some(Edit::new(site.ty?.0, print_name(ty)))))
    }

    /// The model's files, without what they say of one attribute of an item.
    #[doc(hidden)]
    pub fn without_value(&self, item: Item, attribute: &str) -> Vec<File> {
        let removal = |list: &AttributeList| {
            let index = list.entries.iter().position(|entry| self.loaded.sources.name(entry.0) == attribute)?;
            let span = match (list.entries[..index].last(), &list.entries[index], list.entries.get(index + 1)) {
                (None, _, None) => list.span,
                (Some(before), own, _) => before.1.span.after().to(own.1.span),
                (None, _, Some(after)) => Span { start: list.span.start + 1, ..list.span }.to(after.0.0.before()),
            };
            let (text, own) =
                (Text::new(&self.loaded, span.file), list.entries[index].0.0.to(list.entries[index].1.span));
            if span != list.span && text.line_start(own).is_some() {
                // It has a line of its own, and the comment there stays where it is.
                return Some(Edit::new(text.removal(text.with_sign(own, ',')).span, String::new()));
            }
            // The paper's spellings have more than names and commas, so there the list is written anew.
            if span != list.span && text.slice(list.span).contains('%') {
                let others = list.entries.iter().enumerate().filter(|entry| entry.0 != index);
                let others: Vec<&str> = others.map(|(_, (name, value))| text.slice(name.0.to(value.span))).collect();
                return Some(text.replacing(list.span, &["(", &others.join(", "), ")"].concat()));
            }
            Some(text.replacing(span, ""))
        };
        self.with_edit(self.site(item).and_then(|site| removal(site.attributes?)))
    }

    fn with_edit(&self, edit: Option<Edit>) -> Vec<File> {
        self.with_edits(edit.into_iter().collect())
    }

    pub(crate) fn with_edits(&self, edits: Vec<Edit>) -> Vec<File> {
        let mut files = vec![Vec::new(); self.loaded.trees.len()];
        edits.into_iter().for_each(|edit| files[edit.span.file as usize].push(edit));
        self.edited(files)
    }

    fn site(&self, item: Item) -> Option<Site<'_>> {
        let key = self.origins.items.iter().find(|origin| origin.1 == item)?.0;
        self.sites().into_iter().find(|site| site.key == key)
    }

    fn sites(&self) -> Vec<Site<'_>> {
        let mut sites = Vec::new();
        self.loaded.trees.iter().for_each(|tree| add_block(&tree.block, &mut sites));
        sites
    }
}

fn add_block<'t>(block: &'t Block, sites: &mut Vec<Site<'t>>) {
    for item in &block.items {
        match &item.kind {
            ItemKind::Statement(statement) => {
                statement.terms().for_each(|term| add_term(term, sites));
                // What is wrong with a reference is wrong with its arrow.
                for (arrow, terms) in statement.arrows() {
                    let references = terms.into_iter().filter(|term| term.type_name().is_none());
                    sites.extend(references.map(|term| Site {
                        key: arrow.edge.head_span(),
                        extent: term.span,
                        ty: None,
                        attributes: None,
                    }));
                }
            }
            ItemKind::Graph(graph) => graph.body.iter().for_each(|body| add_block(body, sites)),
            ItemKind::Part(part) => {
                if let PartHome::Here(inner) = &part.home {
                    add_block(inner, sites);
                }
            }
            ItemKind::Ports(list) => sites.extend(list.ports.iter().map(port_site)),
            _ => {}
        }
    }
}

fn add_term<'t>(term: &'t Term, sites: &mut Vec<Site<'t>>) {
    sites.push(Site {
        key: term.head_span(),
        extent: term.span,
        ty: term.type_name(),
        attributes: term.attributes.as_ref(),
    });
    for end in term.ends() {
        sites.push(Site { key: end.span, extent: end.span, ty: Some(end.role), attributes: end.attributes.as_ref() });
        add_term(&end.target, sites);
    }
    sites.extend(term.ports().iter().map(port_site));
    term.body.iter().for_each(|body| add_block(body, sites));
}

fn port_site(port: &Port) -> Site<'_> {
    let last = port.attributes.as_ref().map(|list| list.span).or(port.ty.map(|ty| ty.0)).unwrap_or(port.name.0);
    Site { key: port.name.0, extent: port.name.0.to(last), ty: port.ty, attributes: port.attributes.as_ref() }
}
