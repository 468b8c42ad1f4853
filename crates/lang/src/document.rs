//! A model's files, and all that they mean.

use alloc::{format, string::String, sync::Arc, vec, vec::Vec};
use core::ops::Range;

use omnigraph_graph::{Graph, Item, Value, ValueType};
use omnigraph_rewrite::ir::Sort;
use omnigraph_rewrite::{Program, Sequence};
use omnigraph_style::Notation;

use crate::edit::{self, Edit, Reprint, SpotChanges, Text};
use crate::lower::{self, Callees, Cx, Loaded, Origins, describe_sort};
use crate::report::Report;
use crate::source::Sources;
use crate::symbols::Use;
use crate::{Diagnostic, File, Files, Severity, syntax};

/// The files of a model, parsed and checked: their problems, their graph and their rules.
///
/// A document never changes. To change a model, clone its [`graph`](Self::graph), change the clone, and ask for the
/// text that says so with [`write_back`](Self::write_back).
#[derive(Debug)]
pub struct Document {
    pub(crate) loaded: Loaded,
    pub(crate) origins: Origins,
    /// With its references into absent parts.
    pub(crate) whole: Graph,
    /// Without them, if there are any.
    clipped: Option<Graph>,
    pub(crate) program: Arc<Program>,
    pub(crate) callees: Callees,
    notation: Notation,
    diagnostics: Vec<Diagnostic>,
    pub(crate) soundness: Soundness,
    has_sound_types: bool,
    /// Whether it names a part whose file could not be read.
    #[doc(hidden)]
    pub lacks_part: bool,
    /// What the names end in that are invented for its elements, so that two people never invent the same.
    #[doc(hidden)]
    pub name_tag: String,
}

/// How much of a text with errors still means what it says.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Soundness {
    Nothing,
    Types,
    Graph,
    Everything,
}

/// A rule or a named sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Runnable {
    pub name: String,
    pub kind: RunnableKind,
    /// Each with its type, and whether that is one of values.
    pub parameters: Vec<(String, String, bool)>,
    /// The comment directly above it.
    pub description: String,
    /// Among the program's rules, or its sequences.
    pub index: usize,
    pub file: File,
    pub range: Range<usize>,
    pub is_built_in: bool,
}

/// What kind of thing a sequence can call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunnableKind {
    /// A rule that rewrites.
    Rule,
    /// A rule with only a pattern.
    Test,
    /// A named sequence.
    Sequence,
}

impl Document {
    /// A model of one file, which can use only built-in languages.
    pub fn parse(file: File) -> Self {
        Self::load(vec![file], &mut &[][..])
    }

    /// A model of these files and all that they name. Bad text gives [`diagnostics`](Self::diagnostics), never a panic.
    pub fn load(roots: Vec<File>, host: &mut dyn Files) -> Self {
        Self::load_noting(roots, host, None)
    }

    pub(crate) fn load_noting(mut roots: Vec<File>, host: &mut dyn Files, uses: Option<&mut Vec<Use>>) -> Self {
        if roots.is_empty() {
            roots.push(File::new("model.omni", ""));
        }
        let mut report = Report::default();
        let loaded = lower::load(roots, host, &mut report);
        let mut cx = Cx { sources: &loaded.sources, report: &mut report, uses };
        let after_parsing = cx.report.failures();
        let schema = lower::lower_types(&mut cx, &loaded.trees);
        let after_types = cx.report.failures();
        let (whole, origins) = lower::lower_graph(&mut cx, &loaded, schema);
        let after_graph = cx.report.failures();
        let clipped = whole.stubs().next().map(|_| whole.clipped());
        let (program, callees) = lower::lower_program(&mut cx, &loaded.trees, clipped.as_ref().unwrap_or(&whole));
        let notation = lower::lower_notation(&mut cx, &loaded.trees, &whole);
        let soundness = match report.failures() {
            0 => Soundness::Everything,
            _ if after_graph == 0 => Soundness::Graph,
            _ if after_types == after_parsing => Soundness::Types,
            _ => Soundness::Nothing,
        };
        let lacks_part = report.lacks_part;
        let diagnostics = report.finish(&loaded.sources);
        let (program, has_sound_types) = (program.into(), after_types == 0);
        Self {
            soundness,
            has_sound_types,
            loaded,
            origins,
            whole,
            clipped,
            program,
            callees,
            notation,
            diagnostics,
            lacks_part,
            name_tag: String::new(),
        }
    }

    /// The same model with new text in some of its files. It reads nothing that it had not read before.
    pub fn reload(&self, changed: &[File]) -> Self {
        self.reload_noting(changed, None)
    }

    pub(crate) fn reload_noting(&self, changed: &[File], uses: Option<&mut Vec<Use>>) -> Self {
        let current = |index: usize| {
            let old = &self.loaded.sources.files[index];
            changed.iter().find(|file| file.name() == old.name()).unwrap_or(old).clone()
        };
        let sources = &self.loaded.sources;
        let known = self.loaded.targets.iter().map(|(&span, &target)| {
            (
                (sources.files[span.file as usize].name().into(), sources.name(syntax::Name(span)).into()),
                current(target),
            )
        });
        let roots = self.loaded.roots.iter().map(|&root| current(root)).collect();
        Self { name_tag: self.name_tag.clone(), ..Self::load_noting(roots, &mut Known(known.collect()), uses) }
    }

    /// The model's own files, in the order of their first mention.
    pub fn files(&self) -> impl Iterator<Item = &File> {
        self.own_files().map(|index| &self.loaded.sources.files[index])
    }

    /// The errors, warnings and notes of the text, in its order. See also [`violations`](Self::violations).
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether the text has errors. Its graph then holds only what could be made of it, and it cannot be run.
    pub fn has_errors(&self) -> bool {
        self.soundness != Soundness::Everything
    }

    /// Whether its syntax and its types are free of errors. What does not fit those types is then in the graph all the
    /// same: an instance of an unknown type is one of a root type.
    #[doc(hidden)]
    pub fn is_editable(&self) -> bool {
        self.has_sound_types && !self.origins.lacks_edges
    }

    /// The graph. References into absent parts are clipped from it.
    pub fn graph(&self) -> &Graph {
        self.clipped.as_ref().unwrap_or(&self.whole)
    }

    /// The rules and named sequences.
    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// The styles and the chosen positions.
    pub fn notation(&self) -> &Notation {
        &self.notation
    }

    /// Compiles a sequence to run on `graph`, which is this document's or a changed clone of it.
    pub fn sequence(&self, text: &File, graph: &Graph) -> Result<Sequence, Vec<Diagnostic>> {
        if self.has_errors() {
            return Err(self
                .diagnostics
                .iter()
                .filter(|problem| problem.severity == Severity::Error)
                .cloned()
                .collect());
        }
        let parse = |report: &mut Report| syntax::parse_sequence(0, text.text(), report);
        snippet(text, parse, |cx, parsed| Some(lower::lower_sequence(cx, graph, &self.callees, parsed)))
    }

    /// The value that `text` spells, as one of type `ty`.
    #[doc(hidden)]
    pub fn value(graph: &Graph, text: &File, ty: &ValueType) -> Result<Value, Vec<Diagnostic>> {
        let parse = |report: &mut Report| syntax::parse_expression(0, text.text(), report);
        snippet(text, parse, |cx, parsed| lower::constant_value(cx, graph, parsed, ty))
    }

    /// Whether `text` is a reference into a part, such as `features::pay.done`.
    #[doc(hidden)]
    pub fn is_part_reference(text: &str) -> bool {
        text.len() <= File::MAX_SIZE && syntax::is_part_reference(text)
    }

    /// The model's files with the smallest edits that make them say `changed`, which began as a clone of
    /// [`graph`](Self::graph). Comments stay, and so do references into absent parts. Loading the result gives
    /// `changed`, except that anonymous elements which had to be referred to have names.
    ///
    /// Text with errors is returned as it is.
    pub fn write_back(&self, changed: &Graph) -> Vec<File> {
        if self.has_errors() { self.files().cloned().collect() } else { self.write_back_editable(changed) }
    }

    /// Likewise for text that has errors but is [editable](Self::is_editable). A statement that has to be printed again
    /// loses what was wrong in it.
    #[doc(hidden)]
    pub fn write_back_editable(&self, changed: &Graph) -> Vec<File> {
        self.rewrite_text(&self.unclip(changed), Reprint::WhatMustBe)
    }

    /// The model's files with these positions in their `layout` blocks, if the text is [editable](Self::is_editable).
    #[doc(hidden)]
    pub fn write_layout(&self, changes: &SpotChanges, is_of_types: bool) -> Vec<File> {
        if self.is_editable() {
            self.edited(edit::layout_edits(&self.loaded, changes, is_of_types))
        } else {
            self.files().cloned().collect()
        }
    }

    /// The model's files with each statement of the graph as the printer writes it. Comments and declarations stay.
    pub fn formatted(&self) -> Vec<File> {
        if self.has_errors() { self.files().cloned().collect() } else { self.rewrite_text(&self.whole, Reprint::All) }
    }

    /// A changed clone of the graph with its references into absent parts put back.
    #[doc(hidden)]
    pub fn unclip<'g>(&self, changed: &'g Graph) -> alloc::borrow::Cow<'g, Graph> {
        use alloc::borrow::Cow::{Borrowed, Owned};
        self.clipped.as_ref().map_or(Borrowed(changed), |clipped| Owned(changed.unclipped(&self.whole, clipped)))
    }

    /// The file and the bytes that declare an item of [`graph`](Self::graph). O(items).
    pub fn locate(&self, item: Item) -> Option<(&File, Range<usize>)> {
        let span = self.origins.items.iter().find(|origin| origin.1 == item)?.0;
        Some((&self.loaded.sources.files[span.file as usize], span.range()))
    }

    /// The item whose declaration ends at this byte of a file. O(items).
    #[doc(hidden)]
    pub fn declared_up_to(&self, file: &str, end: usize) -> Option<Item> {
        let file = self.loaded.sources.files.iter().position(|known| known.name() == file)?;
        let mut origins = self.origins.items.iter();
        origins.find(|(span, _)| (span.file as usize, span.end as usize) == (file, end)).map(|origin| origin.1)
    }

    /// The rules and named sequences, as declared.
    #[doc(hidden)]
    pub fn runnables(&self) -> Vec<Runnable> {
        let schema = self.whole.schema();
        let runnable = |callee: &lower::Callee| {
            let text = Text::new(&self.loaded, callee.item.file);
            let comments = text.comments_in(text.with_comments(callee.item).to(callee.item.before()));
            let lines = comments.iter().flat_map(|&comment| text.slice(comment).lines());
            let words: Vec<&str> =
                lines.flat_map(|line| line.trim().trim_matches(['/', '*']).split_whitespace()).collect();
            let parameter =
                |(name, sort): &(String, Sort)| (name.clone(), describe_sort(schema, sort), sort.ty().is_none());
            Runnable {
                name: callee.name.clone(),
                kind: if callee.is_sequence {
                    RunnableKind::Sequence
                } else if callee.is_test {
                    RunnableKind::Test
                } else {
                    RunnableKind::Rule
                },
                parameters: callee.parameters.iter().map(parameter).collect(),
                description: words.join(" "),
                index: callee.index,
                file: self.loaded.sources.files[callee.span.file as usize].clone(),
                range: callee.span.range(),
                is_built_in: self.loaded.sources.is_built_in[callee.span.file as usize],
            }
        };
        self.callees.all.iter().map(runnable).collect()
    }

    fn rewrite_text(&self, new: &Graph, reprint: Reprint) -> Vec<File> {
        if !self.is_editable() || !Arc::ptr_eq(new.schema(), self.whole.schema()) {
            return self.files().cloned().collect();
        }
        let mut edits = edit::edits(&self.loaded, &self.origins, &self.whole, new, reprint, &self.name_tag);
        // A position goes with its element.
        let is_gone = |name: &&String| self.whole.named(name).is_some() && new.named(name).is_none();
        let gone: SpotChanges =
            self.notation.layout.spots.keys().filter(is_gone).map(|name| (name.clone(), None)).collect();
        if !gone.is_empty() {
            edits
                .iter_mut()
                .zip(edit::layout_edits(&self.loaded, &gone, false))
                .for_each(|(edits, more)| edits.extend(more));
        }
        self.edited(edits)
    }

    pub(crate) fn edited(&self, mut edits: Vec<Vec<Edit>>) -> Vec<File> {
        let edited = |index: usize| {
            let (file, span) = (&self.loaded.sources.files[index], self.loaded.trees[index].block.span);
            match core::mem::take(&mut edits[index]) {
                edits if edits.is_empty() => file.clone(),
                edits => File::new(file.name(), Text::new(&self.loaded, span.file).edited(span, edits)),
            }
        };
        self.own_files().map(edited).collect()
    }

    pub(crate) fn own_files(&self) -> impl Iterator<Item = usize> {
        (0..self.loaded.trees.len()).filter(|&index| !self.loaded.sources.is_built_in[index])
    }
}

/// Parses and checks text that is no part of any file.
fn snippet<P, T>(
    text: &File,
    parse: impl FnOnce(&mut Report) -> Option<P>,
    lower: impl FnOnce(&mut Cx, &P) -> Option<T>,
) -> Result<T, Vec<Diagnostic>> {
    if text.text().len() > File::MAX_SIZE {
        let message = format!("the text is larger than the limit of {} MiB", File::MAX_SIZE >> 20);
        return Err(vec![Diagnostic::new(Severity::Error, text, 0..0, message)]);
    }
    let (sources, mut report) = (Sources { files: vec![text.clone()], ..Sources::default() }, Report::default());
    let lowered = parse(&mut report)
        .and_then(|parsed| lower(&mut Cx { sources: &sources, report: &mut report, uses: None }, &parsed));
    let diagnostics = report.finish(&sources);
    lowered.filter(|_| diagnostics.is_empty()).ok_or(diagnostics)
}

/// The files that were found before, by the file that names each and the path that it gives.
struct Known(hashbrown::HashMap<(String, String), File>);

impl Files for Known {
    fn open(&mut self, from: &str, path: &str) -> Result<File, String> {
        self.0
            .get(&(from.into(), path.into()))
            .cloned()
            .ok_or_else(|| "it was not there when the model was opened".into())
    }
}
