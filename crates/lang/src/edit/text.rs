//! Edits of text, and fitting them to the lines around.

use alloc::{format, string::String, vec::Vec};

use crate::lower::Loaded;
use crate::print::{INDENT, lines};
use crate::source::Span;
use crate::syntax::{Block, literal::starts_identifier};

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
    /// Whether it stands among statements, and so may need a `;` on either side. That depends on the edits around it.
    is_item: bool,
}

impl Edit {
    pub fn new(span: Span, text: String) -> Self {
        Self { span, text, is_item: false }
    }

    fn of_item(span: Span, text: String) -> Self {
        Self { span, text, is_item: true }
    }
}

/// Edited text, as it grows.
#[derive(Default)]
struct Joiner {
    text: String,
    is_at_seam: bool,
}

impl Joiner {
    /// At a seam within a line, a `;` keeps two statements apart, unless a wide gap and a name do.
    fn push(&mut self, mut piece: &str) {
        // Where a whole paragraph has gone, the blank lines on its two sides become one.
        if self.is_at_seam && (self.text.ends_with("\n\n") || self.text.ends_with("\n\r\n")) {
            piece = piece.strip_prefix("\r\n").or(piece.strip_prefix('\n')).unwrap_or(piece);
        }
        let next = piece.trim_start_matches(BLANKS);
        if !next.is_empty() && core::mem::take(&mut self.is_at_seam) {
            let last = self.text.trim_end_matches(BLANKS);
            let gap = self.text.len() - last.len() + piece.len() - next.len();
            let is_open = matches!(last, "" | "\u{feff}") || last.ends_with(['{', ';', '\n']);
            let is_closed = next.starts_with(['}', ';', '\r', '\n']) || next.starts_with("//");
            let is_clear =
                gap > 1 && next.starts_with(|c| c == '`' || starts_identifier(c)) && !next.starts_with("ports");
            if !(is_open || is_closed || is_clear) {
                self.text.insert_str(last.len(), if gap == 0 { "; " } else { ";" });
            }
        }
        self.text.push_str(piece);
    }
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
        let (mut out, mut done) = (Joiner::default(), span.start as usize);
        for Edit { span, text, is_item } in edits {
            out.push(&self.text[done..done.max(span.start as usize)]);
            out.is_at_seam |= is_item;
            out.push(&if has_crlf { text.replace("\r\n", "\n").replace('\n', "\r\n") } else { text });
            out.is_at_seam |= is_item;
            done = done.max(span.end as usize);
        }
        out.push(&self.text[done..span.end as usize]);
        out.text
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
        let span = match (self.line_start(span), self.line_end(span)) {
            (Some(start), Some(end)) => Span { start, end, ..span },
            (Some(_), None) => Span { end: (self.text.len() - self.after(span).len()) as u32, ..span },
            (None, _) => self.with_blanks_before(span),
        };
        Edit::of_item(span, String::new())
    }

    /// Like `removal`. At the end of the file, the blank line above the item goes too.
    pub fn removal_with_gap(self, span: Span) -> Edit {
        let mut edit = self.removal(span);
        if edit.span.end as usize == self.text.len() {
            let before = &self.text[..edit.span.start as usize];
            let gap = ["\n\n", "\n\r\n"].into_iter().find(|gap| before.ends_with(gap));
            edit.span.start -= gap.map_or(0, |gap| gap.len() as u32 - 1);
        }
        edit
    }

    /// Puts statements, or comments, in the place of an item.
    pub fn replacement(self, span: Span, statements: &[String]) -> Edit {
        let Some((first, rest)) = statements.split_first() else { return self.removal(span) };
        let mut text = first.clone() + &lines(rest, self.indent(span));
        if self.line_end(span).is_none() && statements.last().is_some_and(|last| last.starts_with('/')) {
            text.extend(["\n", self.indent(span)]);
        }
        Edit::of_item(span, text)
    }

    /// Adds statements after an item.
    pub fn addition_after(self, span: Span, statements: &[String]) -> Edit {
        match self.next_line(span) {
            Some(start) => self.new_lines(Span { start, end: start, ..span }, statements, self.indent(span)),
            None => Edit::of_item(span.after(), format!(" {}", statements.join("; "))),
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
        Edit::new(self.with_blanks_before(brace.before()), text)
    }

    /// Adds statements before an item of a block, as a paragraph, or else at the block's end.
    pub fn paragraph_in(self, block: &Block, next: Option<Span>, statements: &[String]) -> Edit {
        let Some(at) = next.map(|next| self.with_comments(next).before()) else {
            return self.addition_in(block, statements);
        };
        let start = self.line_start(at).unwrap_or(at.start);
        let edit = self.new_lines(Span { start, end: start, ..at }, statements, self.indent(at));
        Edit { text: edit.text + "\n", ..edit }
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

    pub fn with_blanks_after(self, span: Span) -> Span {
        Span { end: (self.text.len() - self.after(span).len()) as u32, ..span }
    }

    pub fn with_semicolon(self, span: Span) -> Span {
        self.with_sign(span, ';')
    }

    /// With this ASCII sign, if that is what follows.
    pub fn with_sign(self, span: Span, sign: char) -> Span {
        if self.after(span).starts_with(sign) {
            Span { end: self.with_blanks_after(span).end + 1, ..span }
        } else {
            span
        }
    }

    /// Replaces text within a declaration, and keeps the comments in it.
    pub fn replacing(self, span: Span, new: &str) -> Edit {
        let comments =
            self.comments_in(span).iter().flat_map(|&comment| [" ", self.slice(comment), "\n", self.indent(span)]);
        Edit::new(span, [new].into_iter().chain(comments).collect())
    }

    /// Adds an entry, with its semicolon, to the first braces in `span`: after the entry `last`, or else first.
    pub fn entry_addition(self, span: Span, last: Option<Span>, entry: &str) -> Edit {
        let is_code =
            |at: &u32| !self.comments_in(span).iter().any(|comment| (comment.start..comment.end).contains(at));
        let brace = self
            .slice(span)
            .match_indices('{')
            .map(|(at, _)| span.start + at as u32)
            .find(is_code)
            .unwrap_or(span.start);
        let Some(last) = last else {
            let brace = Span { start: brace, end: brace + 1, ..span };
            return match self.next_line(brace) {
                Some(start) => self.new_lines(
                    Span { start, end: start, ..span },
                    &[entry.into()],
                    &format!("{}{INDENT}", self.indent(brace)),
                ),
                None => Edit::new(
                    brace.after(),
                    format!(" {entry}{}", if self.text[brace.end as usize..].starts_with(' ') { "" } else { " " }),
                ),
            };
        };
        if self.with_semicolon(last) == last {
            return Edit::new(last.after(), format!("; {entry}"));
        }
        self.addition_after(self.with_semicolon(last), &[entry.into()])
    }

    /// Whether a word put before the span would join the one that is there.
    pub fn touches_word(self, span: Span) -> bool {
        self.text[..span.start as usize].ends_with(unicode_ident::is_xid_continue)
    }

    fn new_lines(self, at: Span, statements: &[String], indent: &str) -> Edit {
        let text: String = statements.iter().flat_map(|statement| [indent, statement, "\n"]).collect();
        let before = &self.text[..at.start as usize];
        let starts_line = matches!(before, "" | "\u{feff}") || before.ends_with('\n');
        Edit::new(at, if starts_line { text } else { format!("\n{text}") })
    }

    fn line_end(self, span: Span) -> Option<u32> {
        let after = self.after(span);
        let rest = after.strip_prefix("\r\n").or(after.strip_prefix('\n')).or(after.is_empty().then_some(""))?;
        Some((self.text.len() - rest.len()) as u32)
    }

    pub fn trailing_comment(self, span: Span) -> Option<Span> {
        let start = (self.text.len() - self.after(span).len()) as u32;
        self.comments_in(Span { start, end: start + 1, ..span }).first().copied()
    }

    fn after(self, span: Span) -> &'a str {
        self.text[span.end as usize..].trim_start_matches(BLANKS)
    }
}
