//! What all parts of the recursive-descent parser share: looking at tokens, taking them, and reporting.

use alloc::{format, string::String, vec::Vec};
use core::str::FromStr;

use omnigraph_graph::MAX_NESTING;

use super::Name;
use super::lexer::{Token, TokenClass, TokenKind, lex};
use crate::report::Report;
use crate::source::Span;

/// Parsing failed, and the report says why.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

/// The things whose nesting is limited, each on its own.
#[derive(Clone, Copy)]
pub(super) enum Nest {
    Blocks,
    Ends,
    Expressions,
    Sequences,
}

pub(super) struct Parser<'a> {
    file: u32,
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub position: usize,
    pub report: &'a mut Report,
    depths: [usize; 4],
    /// In a rule, statements end in `;`, and ends may have names.
    pub in_rule: bool,
    /// An alternative is written as a rule is, and has some statements of its own.
    pub in_shape: bool,
    /// The token of the last error, which gets no second one.
    last_error: Option<usize>,
}

impl<'a> Parser<'a> {
    pub fn new(file: u32, text: &'a str, report: &'a mut Report) -> Self {
        let (tokens, comments) = lex(file, text, report);
        Self {
            file,
            text,
            tokens,
            comments,
            position: 0,
            report,
            depths: [0; 4],
            in_rule: false,
            in_shape: false,
            last_error: None,
        }
    }

    #[inline]
    pub fn token(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    #[inline]
    pub fn kind(&self, ahead: usize) -> TokenKind {
        self.token(ahead).kind
    }

    pub fn span(&self) -> Span {
        let Token { start, end, .. } = self.token(0);
        Span { file: self.file, start, end }
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: Span) -> Span {
        let end = self.position.checked_sub(1).map_or(0, |last| self.tokens[last].end);
        Span { end: end.max(start.start), ..start }
    }

    /// The word that many tokens ahead, else "".
    #[inline]
    pub fn word(&self, ahead: usize) -> &'a str {
        let token = self.token(ahead);
        if token.kind == TokenKind::Word { &self.text[token.start as usize..token.end as usize] } else { "" }
    }

    #[inline]
    pub fn is_name(&self, ahead: usize) -> bool {
        matches!(self.kind(ahead), TokenKind::Word | TokenKind::QuotedName)
    }

    /// Whether these signs come, without a gap, that many tokens ahead.
    #[inline]
    pub fn sees(&self, ahead: usize, signs: &str) -> bool {
        let (first, [sign, more @ ..]) = (self.token(ahead), signs.as_bytes()) else { return true };
        first.kind == TokenKind::Sign(*sign)
            && (1..).zip(more).all(|(i, &sign)| {
                let token = self.token(ahead + i);
                token.kind == TokenKind::Sign(sign) && token.start == first.start + i as u32
            })
    }

    #[inline]
    pub fn at(&self, signs: &str) -> bool {
        self.sees(0, signs)
    }

    pub fn on_same_line(&self, ahead: usize) -> bool {
        !self.token(ahead).starts_line
    }

    pub fn bump(&mut self) -> Span {
        let span = self.span();
        self.position += usize::from(self.kind(0) != TokenKind::End);
        span
    }

    pub fn bump_as(&mut self, class: TokenClass) -> Span {
        self.tokens[self.position].class = Some(class);
        self.bump()
    }

    #[inline]
    pub fn eat(&mut self, signs: &str) -> bool {
        let found = self.at(signs);
        self.position += if found { signs.len() } else { 0 };
        found
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        let found = self.word(0) == keyword;
        if found {
            self.bump_as(TokenClass::Keyword);
        }
        found
    }

    pub fn expect(&mut self, signs: &str) -> Parsed<()> {
        if self.eat(signs) { Ok(()) } else { self.expected(&format!("`{signs}`"), None) }
    }

    pub fn name(&mut self, what: &str, class: Option<TokenClass>) -> Parsed<Name> {
        if !self.is_name(0) {
            return self.expected(what, None);
        }
        self.tokens[self.position].class = class;
        Ok(Name(self.bump()))
    }

    pub fn type_name(&mut self) -> Parsed<Name> {
        self.name("the name of a type", Some(TokenClass::Type))
    }

    pub fn number<T: FromStr>(&mut self, what: &str) -> Parsed<T> {
        if self.kind(0) != TokenKind::Int {
            return self.expected(what, None);
        }
        let span = self.bump();
        self.text[span.range()].parse().or_else(|_| self.fail(span, "this number is too large".into(), None))
    }

    /// Items between commas, up to and including `close`. A last comma is allowed.
    pub fn list<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            push_snugly(&mut items, item(self)?);
            if !self.eat(",") && !self.at(close) {
                return self.expected(&format!("`,` or `{close}`"), None);
            }
        }
        Ok(items)
    }

    /// A missing `;` is reported, but at the end of a line it does not spoil what stands before it.
    pub fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(";") || self.at("}") {
            return Ok(());
        }
        let hint =
            (self.in_rule && self.at("=")).then_some("compare with `==` in `if { … }`, and assign in `eval { … }`");
        let missing = self.expected("`;`", hint);
        if self.on_same_line(0) { missing } else { Ok(()) }
    }

    /// Parses one level further in, within the limit.
    pub fn nested<T>(&mut self, nest: Nest, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depths[nest as usize];
        let parsed = self.descend(nest).and_then(|()| parse(self));
        self.depths[nest as usize] = depth;
        parsed
    }

    /// Counts one more level, until the enclosing `nested` ends.
    pub fn descend(&mut self, nest: Nest) -> Parsed<()> {
        // An expression or a sequence counts itself, and is not nested in anything yet.
        let (what, allowance) = match nest {
            Nest::Blocks => ("braces", 0),
            Nest::Ends => ("ends", 0),
            Nest::Expressions => ("values and expressions", 1),
            Nest::Sequences => ("sequences", 1),
        };
        self.depths[nest as usize] += 1;
        if self.depths[nest as usize] > MAX_NESTING + allowance {
            return self.fail(self.span(), format!("{what} nest deeper than the limit of {MAX_NESTING}"), None);
        }
        Ok(())
    }

    /// Reports what should have come next. If the line ended too early, the error stands at its end.
    pub fn expected<T>(&mut self, what: &str, hint: Option<&str>) -> Parsed<T> {
        let token = self.token(0);
        let found = &self.text[token.start as usize..token.end as usize];
        let line_end = self.since(Span { start: 0, ..self.span() }).after();
        let (span, found) = match token.kind {
            TokenKind::Invalid => return Err(Reported),
            TokenKind::End => (line_end, "the end of the text".into()),
            _ if token.starts_line && self.position > 0 && what.starts_with('`') => {
                (line_end, "the end of the line".into())
            }
            TokenKind::String => (self.span(), "a string".into()),
            _ => (self.span(), format!("`{}`", &found[..found.floor_char_boundary(40)])),
        };
        let found: String = found;
        self.fail(span, format!("expected {what}, found {found}"), hint)
    }

    pub fn fail<T>(&mut self, span: Span, message: String, hint: Option<&str>) -> Parsed<T> {
        if self.last_error.replace(self.position) != Some(self.position) {
            self.report.error(span, message).maybe_hint(hint.map(String::from));
        }
        Err(Reported)
    }
}

/// Most lists have one or two items, and a tree with room for four in each would be twice as large.
pub(super) fn push_snugly<T>(items: &mut Vec<T>, item: T) {
    if items.len() < 2 {
        items.reserve_exact(1);
    }
    items.push(item);
}
