//! Edits of text, and fitting them to the lines around.

use alloc::{format, string::String, vec::Vec};

use crate::lower::Loaded;
use crate::print::{INDENT, lines};
use crate::source::Span;
use crate::syntax::Block;

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

/// One file.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    text: &'a str,
    comments: &'a [Span],
}

const BLANKS: [char; 2] = [' ', '\t'];

impl<'a> Text<'a> {
    pub fn new(loaded: &'a Loaded, file: u32) -> Self {
        Self { text: loaded.sources.files[file as usize].text(), comments: &loaded.trees[file as usize].comments }
    }

    pub fn slice(self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// The text of `span` with these edits, which lie in it. Insertions at one place keep their order.
    pub fn edited(self, span: Span, mut edits: Vec<Edit>) -> String {
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        let has_crlf = self.text.find('\n').is_some_and(|newline| self.text[..newline].ends_with('\r'));
        let (mut out, mut done) = (String::with_capacity(span.range().len()), span.start as usize);
        for Edit { span, text } in edits {
            out.push_str(&self.text[done..done.max(span.start as usize)]);
            out.push_str(&if has_crlf { text.replace("\r\n", "\n").replace('\n', "\r\n") } else { text });
            done = done.max(span.end as usize);
        }
        out + &self.text[done..span.end as usize]
    }

    pub fn comments_in(self, span: Span) -> &'a [Span] {
        let from = self.comments.partition_point(|comment| comment.start < span.start);
        &self.comments[from..self.comments.partition_point(|comment| comment.start < span.end).max(from)]
    }

    /// The span with the comments on the lines directly above it, and the one that ends its last line.
    pub fn with_comments(self, mut span: Span) -> Span {
        span.end = self.trailing_comment(span).map_or(span.end, |comment| comment.end);
        for &comment in self.comments_in(Span { start: 0, end: span.start, ..span }).iter().rev() {
            let gap = &self.text[comment.end as usize..span.start as usize];
            if !gap.trim_start().is_empty() || gap.matches('\n').count() > 1 || self.line_start(comment).is_none() {
                break;
            }
            span.start = comment.start;
        }
        span
    }

    /// The indentation of the line where a span starts.
    pub fn indent(self, span: Span) -> &'a str {
        // Far into a long line, the indentation does not matter, and looking for it would take quadratic time.
        let before =
            &self.text[self.text.floor_char_boundary((span.start as usize).saturating_sub(1000))..span.start as usize];
        let line = before.rsplit('\n').next().unwrap_or_default();
        &line[..line.len() - line.trim_start_matches(BLANKS).len()]
    }

    /// Where its line starts, if nothing stands before it.
    pub fn line_start(self, span: Span) -> Option<u32> {
        let before = self.text[..span.start as usize].trim_end_matches(BLANKS);
        (matches!(before, "" | "\u{feff}") || before.ends_with('\n')).then_some(before.len() as u32)
    }

    /// Where the next line starts, if nothing but a comment follows the span.
    pub fn next_line(self, span: Span) -> Option<u32> {
        self.line_end(self.trailing_comment(span).unwrap_or(span))
    }

    /// Removes an item, with its line if it has that to itself.
    pub fn removal(self, span: Span) -> Edit {
        let (span, text) = match (self.line_start(span), self.line_end(span)) {
            (Some(start), Some(end)) => (Span { start, end, ..span }, ""),
            (Some(_), None) => (Span { end: (self.text.len() - self.after(span).len()) as u32, ..span }, ""),
            (None, _) => {
                (self.with_blanks_before(span), if self.is_opened(span) || self.is_closed(span) { "" } else { ";" })
            }
        };
        Edit { span, text: text.into() }
    }

    /// Puts statements, or comments, in the place of an item.
    pub fn replacement(self, span: Span, statements: &[String]) -> Edit {
        let Some((first, rest)) = statements.split_first() else { return self.removal(span) };
        let indent = self.indent(span);
        let mut text = format!("{}{first}{}", if self.is_opened(span) { "" } else { "; " }, lines(rest, indent));
        if self.line_end(span).is_none() && statements.last().is_some_and(|last| last.starts_with('/')) {
            text.extend(["\n", indent]);
        } else if !self.is_closed(span) {
            text.push(';');
        }
        Edit { span, text }
    }

    /// Adds statements after an item.
    pub fn addition_after(self, span: Span, statements: &[String]) -> Edit {
        match self.next_line(span) {
            Some(start) => self.new_lines(Span { start, end: start, ..span }, statements, self.indent(span)),
            None => Edit {
                span: span.after(),
                text: statements
                    .iter()
                    .flat_map(|statement| ["; ", statement])
                    .chain([if self.is_closed(span) { "" } else { ";" }])
                    .collect(),
            },
        }
    }

    /// Adds statements at the end of a file or of braces.
    pub fn addition_in(self, block: &Block, statements: &[String]) -> Edit {
        if block.span.range() == (0..self.text.len()) {
            let edit = self.new_lines(block.span.after(), statements, "");
            let needs_gap = !block.items.is_empty() && !self.text.ends_with("\n\n");
            return Edit { text: if needs_gap { format!("\n{}", edit.text) } else { edit.text }, ..edit };
        }
        let brace = Span { start: block.span.end - 1, ..block.span };
        if let Some(start) = self.line_start(brace) {
            return self.new_lines(Span { start, end: start, ..brace }, statements, &self.inner_indent(block));
        }
        let text = format!("{}\n{}", lines(statements, &self.inner_indent(block)), self.indent(block.span));
        Edit { span: self.with_blanks_before(brace.before()), text }
    }

    /// The indentation for what is added at the end of a block.
    pub fn inner_indent(self, block: &Block) -> String {
        if block.span.range() == (0..self.text.len()) {
            String::new()
        } else {
            format!("{}{INDENT}", self.indent(block.span))
        }
    }

    pub fn with_blanks_before(self, span: Span) -> Span {
        Span { start: self.text[..span.start as usize].trim_end_matches(BLANKS).len() as u32, ..span }
    }

    /// Whether a word put before the span would join the one that is there.
    pub fn touches_word(self, span: Span) -> bool {
        self.text[..span.start as usize].ends_with(unicode_ident::is_xid_continue)
    }

    fn new_lines(self, at: Span, statements: &[String], indent: &str) -> Edit {
        let text: String = statements.iter().flat_map(|statement| [indent, statement, "\n"]).collect();
        let starts_line = at.start == 0 || self.text[..at.start as usize].ends_with('\n');
        Edit { span: at, text: if starts_line { text } else { format!("\n{text}") } }
    }

    /// Whether what comes before the span cannot run into it.
    fn is_opened(self, span: Span) -> bool {
        self.line_start(span).is_some()
            || self.text[..span.start as usize].trim_end_matches(BLANKS).ends_with(['{', ';'])
    }

    /// Whether what comes after the span cannot run into it.
    fn is_closed(self, span: Span) -> bool {
        self.next_line(span).is_some() || self.after(span).starts_with(['}', ';'])
    }

    fn line_end(self, span: Span) -> Option<u32> {
        let after = self.after(span);
        let rest = after.strip_prefix("\r\n").or(after.strip_prefix('\n')).or(after.is_empty().then_some(""))?;
        Some((self.text.len() - rest.len()) as u32)
    }

    fn trailing_comment(self, span: Span) -> Option<Span> {
        let start = (self.text.len() - self.after(span).len()) as u32;
        self.comments_in(Span { start, end: start + 1, ..span }).first().copied()
    }

    fn after(self, span: Span) -> &'a str {
        self.text[span.end as usize..].trim_start_matches(BLANKS)
    }
}
