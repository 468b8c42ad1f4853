//! Problems, each with its place and cause.

use alloc::{format, string::String, vec::Vec};
use core::{fmt, ops::Range};

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use crate::File;

/// How much a problem matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The text does not describe a model.
    Error,
    /// The graph breaks a constraint, but can still be drawn, edited and rewritten.
    Violation,
    /// Probably not what was meant.
    Warning,
    /// Worth knowing, such as a reference into an absent part.
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Violation => "violation",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

/// A problem at a place in a file. It displays as `file:line:column`, with the source line and a hint.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    /// Where it is.
    pub file: File,
    /// The bytes at fault.
    pub range: Range<usize>,
    /// The line of their start, from 1.
    pub line: usize,
    /// The column of their start, in characters, from 1.
    pub column: usize,
}

impl Diagnostic {
    /// A problem in `file`. O(the text before it).
    pub fn new(severity: Severity, file: &File, range: Range<usize>, message: impl Into<String>) -> Self {
        Self::after(None, severity, file, range, message.into())
    }

    /// Counts lines on from an earlier problem in the same file.
    pub(crate) fn after(
        earlier: Option<&Self>,
        severity: Severity,
        file: &File,
        range: Range<usize>,
        message: String,
    ) -> Self {
        let text = file.text();
        let start = text.floor_char_boundary(range.start);
        let earlier = earlier.filter(|earlier| earlier.range.start <= start);
        let (from, line, column) =
            earlier.map_or((0, 1, 1), |earlier| (earlier.range.start, earlier.line, earlier.column));
        let between = &text[from..start];
        let (line, column) = match between.rfind('\n') {
            Some(last) => (line + between.matches('\n').count(), 1 + between[last + 1..].chars().count()),
            None => (line, column + between.chars().count()),
        };
        let range = start..text.floor_char_boundary(range.end).max(start);
        Self { severity, message, hint: None, file: file.clone(), range, line, column }
    }

    /// The same, with a hint.
    #[must_use]
    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// For a terminal, with or without colours.
    pub fn render(&self, colours: bool) -> String {
        const CONTEXT: usize = 400;
        let (text, at) = (self.file.text(), self.range.start);
        let window = text.floor_char_boundary(at.saturating_sub(CONTEXT))..text.floor_char_boundary(at + CONTEXT);
        let start = text[window.start..at].rfind('\n').map_or(window.start, |newline| window.start + newline + 1);
        let end = text[at..window.end].find(['\r', '\n']).map_or(window.end, |newline| at + newline);

        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Violation => Level::ERROR.with_name("violation"),
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let (title, source) = (level.primary_title(&self.message), &text[start..end]);
        let mut group = if source[..at - start].chars().count() + 1 == self.column {
            let marked = AnnotationKind::Primary.span(at - start..self.range.end.min(end) - start);
            title.element(
                Snippet::source(source).path(self.file.name()).line_start(self.line).fold(false).annotation(marked),
            )
        } else {
            // The renderer counts columns itself, and would count those of a line that is cut short wrongly.
            let origin = Origin::path(self.file.name()).line(self.line).char_column(self.column);
            let excerpt: String = text[at..end].chars().take(60).collect();
            title.element(origin).element(Level::NOTE.with_name("at").message(printable(&excerpt)))
        };
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.with_name("hint").message(printable(hint)));
        }
        if colours { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl core::error::Error for Diagnostic {}

/// Hints quote users' text, and the renderer would pass their control characters on to the terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }).collect()
}

/// "a, b or c", each in backticks.
pub(crate) fn one_of<T: fmt::Display>(choices: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 8;
    let mut quoted: Vec<String> = choices.into_iter().take(MOST + 1).map(|choice| format!("`{choice}`")).collect();
    if quoted.len() > MOST {
        quoted[MOST] = "others".into();
    }
    match quoted.pop() {
        Some(last) if !quoted.is_empty() => format!("{} or {last}", quoted.join(", ")),
        last => last.unwrap_or_default(),
    }
}
