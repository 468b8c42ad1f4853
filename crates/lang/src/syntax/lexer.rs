//! Splits text into tokens. Each sign is a token of its own; the parser joins neighbours into `->`, `<<` and the like,
//! because only it knows whether `<<` opens one thing or two.

use alloc::{format, string::String, vec::Vec};

use logos::{Lexer, Logos};

use super::literal;
use crate::report::Report;
use crate::source::Span;

/// What a token is, for colouring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenClass {
    /// A comment.
    Comment,
    /// A word that is a keyword where it stands.
    Keyword,
    /// The name of a type or a role.
    Type,
    /// The name of an element, a rule or a sequence, where it is declared.
    Definition,
    /// The name of an attribute.
    Attribute,
    /// A string.
    String,
    /// A number, `true` or `false`.
    Literal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Word,
    QuotedName,
    Int,
    Float,
    String,
    Sign(u8),
    /// Reported already.
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub start: u32,
    pub end: u32,
    pub starts_line: bool,
    pub class: Option<TokenClass>,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
enum Lexeme {
    #[regex(r"[ \t\x0B\x0C]+")]
    Space,
    #[regex(r"[\r\n]+")]
    Newline,
    #[token("//", |lexer| skip_while(lexer, |c| !matches!(c, '\r' | '\n')))]
    LineComment,
    #[token("/*", block_comment)]
    BlockComment(bool),
    #[regex(r"[A-Za-z_]", rest_of_word)]
    Word,
    #[regex(r"[0-9]+")]
    Int,
    #[regex(r"[0-9]+(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")]
    Float,
    #[token("\"", |lexer| quoted(lexer, b'"'))]
    String(bool),
    #[token("`", |lexer| quoted(lexer, b'`'))]
    QuotedName(bool),
    #[regex(r"[-+*/%<>=!&|^?:;,.(){}\[\]@$]")]
    Sign,
    /// Unicode's tables would swell the automaton, so whatever else there is gets a second look.
    #[regex(r"[\s\S]", priority = 0)]
    Other,
}

fn skip_while(lexer: &mut Lexer<Lexeme>, keeps: impl Fn(char) -> bool) {
    lexer.bump(lexer.remainder().find(|c| !keeps(c)).unwrap_or(lexer.remainder().len()));
}

fn rest_of_word(lexer: &mut Lexer<Lexeme>) {
    let rest = lexer.remainder().as_bytes();
    let plain = rest.iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_').unwrap_or(rest.len());
    lexer.bump(plain);
    if rest.get(plain).is_some_and(|byte| !byte.is_ascii()) {
        skip_while(lexer, unicode_ident::is_xid_continue);
    }
}

/// Whether it is closed.
fn block_comment(lexer: &mut Lexer<Lexeme>) -> bool {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    end.is_some()
}

/// Whether it is closed on its line.
fn quoted(lexer: &mut Lexer<Lexeme>, quote: u8) -> bool {
    let (rest, mut is_escaped) = (lexer.remainder().as_bytes(), false);
    let ends = |&byte: &u8| {
        let was_escaped = is_escaped;
        is_escaped = byte == b'\\' && !was_escaped;
        matches!(byte, b'\r' | b'\n') || (byte == quote && !was_escaped)
    };
    let end = rest.iter().position(ends).unwrap_or(rest.len());
    let is_closed = rest.get(end) == Some(&quote);
    lexer.bump(end + usize::from(is_closed));
    is_closed
}

/// The tokens, closed by `End`, and the comments.
pub(super) fn lex(file: u32, text: &str, report: &mut Report) -> (Vec<Token>, Vec<Span>) {
    let (mut tokens, mut comments) = (Vec::with_capacity(text.len() / 4), Vec::new());
    let mut lexer = Lexeme::lexer(text);
    let mut starts_line = true;
    let span_of = |lexer: &Lexer<Lexeme>| Span { file, start: lexer.span().start as u32, end: lexer.span().end as u32 };
    while let Some(lexeme) = lexer.next() {
        let span = span_of(&lexer);
        let (kind, class) = match lexeme.unwrap_or(Lexeme::Other) {
            Lexeme::Space => continue,
            Lexeme::Newline => {
                starts_line = true;
                continue;
            }
            comment @ (Lexeme::LineComment | Lexeme::BlockComment(_)) => {
                if comment == Lexeme::BlockComment(false) {
                    report
                        .error(Span { end: span.start + 2, ..span }, "this comment is never closed")
                        .hint("end it with `*/`");
                }
                starts_line |= lexer.slice().contains(['\r', '\n']);
                comments.push(span);
                continue;
            }
            Lexeme::Word => (TokenKind::Word, None),
            Lexeme::Int => (TokenKind::Int, Some(TokenClass::Literal)),
            Lexeme::Float => (TokenKind::Float, Some(TokenClass::Literal)),
            Lexeme::Sign => (TokenKind::Sign(lexer.slice().as_bytes()[0]), None),
            Lexeme::String(is_closed) => {
                (check_quoted(TokenKind::String, is_closed, lexer.slice(), span, report), Some(TokenClass::String))
            }
            Lexeme::QuotedName(is_closed) => {
                (check_quoted(TokenKind::QuotedName, is_closed, lexer.slice(), span, report), None)
            }
            Lexeme::Other => match lexer.slice().chars().next().unwrap_or_default() {
                space if space.is_whitespace() || matches!(space, '\u{feff}' | '\u{200b}') => continue,
                letter if literal::starts_identifier(letter) => {
                    rest_of_word(&mut lexer);
                    (TokenKind::Word, None)
                }
                stray => (report_stray(stray, &mut lexer, span, report), None),
            },
        };
        let Span { start, end, .. } = span_of(&lexer);
        tokens.push(Token { kind, start, end, starts_line: core::mem::take(&mut starts_line), class });
    }
    let end = text.len() as u32;
    tokens.push(Token { kind: TokenKind::End, start: end, end, starts_line: true, class: None });
    (tokens, comments)
}

fn check_quoted(kind: TokenKind, is_closed: bool, token: &str, span: Span, report: &mut Report) -> TokenKind {
    if !is_closed {
        let (what, quote) = if kind == TokenKind::String { ("string", "a `\"`") } else { ("name", "a backtick") };
        let hint = format!("end it with {quote}; a line break in it is written `\\n`");
        report.error(span, format!("this {what} is not closed on its line")).hint(hint);
        return TokenKind::Invalid;
    }
    if let Some(range) = literal::bad_escape(token) {
        let place = Span { start: span.start + range.start as u32, end: span.start + range.end as u32, ..span };
        let hint = "a backslash is written `\\\\`; the other escapes are `\\n`, `\\r`, `\\t`, `\\\"` and `\\u{e9}`";
        report.error(place, format!("`{}` is no escape", &token[range])).hint(hint);
    }
    kind
}

fn report_stray(stray: char, lexer: &mut Lexer<Lexeme>, span: Span, report: &mut Report) -> TokenKind {
    const QUOTES: [char; 9] = ['\'', '“', '”', '„', '‘', '’', '«', '»', '"'];
    let shown = if stray.is_control() { String::new() } else { format!("`{stray}` ") };
    let hint = match stray {
        _ if QUOTES.contains(&stray) => {
            let rest = lexer.remainder();
            let end = rest.find(|c| QUOTES.contains(&c) || c == '\n').filter(|&end| !rest[end..].starts_with('\n'));
            lexer.bump(end.map_or(0, |end| rest.ceil_char_boundary(end + 1)));
            format!(
                "strings go in straight double quotes: `\"{}\"`",
                &rest[..rest.floor_char_boundary(end.unwrap_or(0).min(60))]
            )
        }
        '#' => "a comment starts with `//`".into(),
        '–' | '—' | '−' | '→' | '←' => "an arrow is written with plain signs, as in `a -:Edge-> b`".into(),
        _ => "a name with such characters goes in backticks".into(),
    };
    report.error(span, format!("the character {shown}(U+{:04X}) cannot stand here", u32::from(stray))).hint(hint);
    TokenKind::Invalid
}
