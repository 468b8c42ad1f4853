//! From text to a tree. The parser always gives a tree, and the tree loses nothing: each node is a range of the text,
//! the comments are listed, and what could not be parsed is an item too.

mod ast;
mod declarations;
mod expressions;
mod items;
mod lexer;
pub(crate) mod literal;
mod notation;
mod parser;
mod rules;
mod sequences;
mod shapes;
mod statements;

use alloc::vec::Vec;
use core::ops::Range;

use crate::report::Report;
pub(crate) use ast::*;
pub(crate) use items::DECLARING;
pub use lexer::TokenClass;
use parser::Parser;

pub(crate) fn parse_file(file: u32, text: &str, report: &mut Report) -> Tree {
    let mut parser = Parser::new(file, text, report);
    let block = parser.file();
    Tree { block, comments: parser.comments }
}

pub(crate) fn parse_sequence(file: u32, text: &str, report: &mut Report) -> Option<Seq> {
    Parser::new(file, text, report).whole_sequence().ok()
}

pub(crate) fn parse_expression(file: u32, text: &str, report: &mut Report) -> Option<Expr> {
    let mut parser = Parser::new(file, text, report);
    let expr = parser.expression().ok()?;
    if parser.kind(0) == lexer::TokenKind::End {
        Some(expr)
    } else {
        parser.expected("the end of the value", None).ok()
    }
}

pub(crate) fn is_part_reference(text: &str) -> bool {
    let mut report = Report::default();
    let mut parser = Parser::new(0, text, &mut report);
    let is_whole = |reference: Reference| reference.path.is_some() && reference.span.range() == (0..text.len());
    parser.reference().is_ok_and(is_whole) && parser.comments.is_empty() && report.failures() == 0
}

/// A token. Each sign is one of its own.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Word<'t> {
    pub text: &'t str,
    pub start: usize,
    pub starts_line: bool,
}

/// The tokens of a text that need not parse, and its comments.
pub(crate) fn words(text: &str) -> (Vec<Word<'_>>, Vec<crate::source::Span>) {
    let (tokens, comments) = lexer::lex(0, text, &mut Report::default());
    let word = |token: &lexer::Token| {
        let (start, end) = (token.start as usize, token.end as usize);
        (start < end).then(|| Word { text: &text[start..end], start, starts_line: token.starts_line })
    };
    (tokens.iter().filter_map(word).collect(), comments)
}

/// The byte ranges to colour in `.omni` text, in order. It works on broken text too.
pub fn highlight(text: &str) -> Vec<(Range<usize>, TokenClass)> {
    if text.len() > crate::File::MAX_SIZE {
        return Vec::new();
    }
    let mut report = Report::default();
    let mut parser = Parser::new(0, text, &mut report);
    parser.file();
    let tokens =
        parser.tokens.iter().filter_map(|token| Some((token.start as usize..token.end as usize, token.class?)));
    let mut ranges: Vec<_> =
        tokens.chain(parser.comments.iter().map(|span| (span.range(), TokenClass::Comment))).collect();
    ranges.sort_by_key(|(range, _)| range.start);
    ranges
}
