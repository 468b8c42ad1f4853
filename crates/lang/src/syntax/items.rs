//! Files and blocks: telling which item comes next, and finding the next one after an error.

use alloc::{boxed::Box, format, vec::Vec};

use super::lexer::{TokenClass, TokenKind};
use super::parser::{Nest, Parsed, Parser};
use super::{Block, GraphBlock, Item, ItemKind, Name, Part, PartHome, PartPath, literal};
use crate::report::most_similar;
use crate::source::Span;

/// The words that start a declaration when a name follows them.
pub(crate) const DECLARING: [&str; 18] = [
    "node",
    "omniedge",
    "edge",
    "role",
    "port",
    "abstract",
    "open",
    "sealed",
    "in",
    "out",
    "enum",
    "rule",
    "forbid",
    "sequence",
    "shape",
    "style",
    "use",
    "discipline",
];

/// Where a block stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    /// A file, or a part in one.
    Top,
    Nested,
}

impl Parser<'_> {
    pub(super) fn file(&mut self) -> Block {
        let mut items = self.items(Setting::Top);
        while self.kind(0) != TokenKind::End {
            let span = self.bump();
            self.report.error(span, "this `}` closes nothing");
            items.push(Item { kind: ItemKind::Invalid, span });
            items.append(&mut self.items(Setting::Top));
        }
        Block { items, span: Span { start: 0, ..self.span() } }
    }

    pub(super) fn block(&mut self, setting: Setting) -> Parsed<Block> {
        self.nested(Nest::Blocks, |parser| {
            let start = parser.span();
            parser.expect("{")?;
            let items = parser.items(setting);
            parser.close_brace(start);
            Ok(Block { items, span: parser.since(start) })
        })
    }

    /// A missing `}` is reported, and what stands before it is kept.
    pub(super) fn close_brace(&mut self, opening: Span) {
        if !self.eat("}") {
            self.fail::<()>(opening, "this `{` is never closed".into(), Some("add a `}` where it should end")).ok();
        }
    }

    fn items(&mut self, setting: Setting) -> Vec<Item> {
        let mut items = Vec::new();
        loop {
            while self.eat(";") {}
            if self.at_block_end(setting) {
                return items;
            }
            let (first, start) = (self.position, self.span());
            let kind = self.item(setting).unwrap_or_else(|_| {
                self.recover(first);
                ItemKind::Invalid
            });
            self.eat(";");
            items.push(Item { kind, span: self.since(start) });
        }
    }

    /// A declaration at the left margin most likely means that a `}` was forgotten.
    pub(super) fn at_block_end(&self, setting: Setting) -> bool {
        let is_declaration = || self.token(0).starts_line && self.at_declaration() && self.indent(self.position) == 0;
        self.kind(0) == TokenKind::End || self.at("}") || (setting == Setting::Nested && is_declaration())
    }

    fn at_declaration(&self) -> bool {
        let declares = self.is_name(1) && DECLARING.contains(&self.word(0));
        match self.word(0) {
            "use" => declares || self.kind(1) == TokenKind::String,
            "graph" => self.word(1) == "type" && self.is_name(2) && self.word(2) != "as",
            "layout" if self.word(1) == "types" => !self.in_rule && self.sees(2, "{"),
            "pattern" | "layout" => !self.in_rule && self.sees(1, "{"),
            _ => declares,
        }
    }

    fn item(&mut self, setting: Setting) -> Parsed<ItemKind> {
        if self.at_declaration() {
            if setting == Setting::Nested {
                let hint = "move it to the top level of the file";
                return self.fail(self.span(), "a declaration cannot stand inside these braces".into(), Some(hint));
            }
            return self.declaration();
        }
        if self.in_shape
            && let Some(item) = self.shape_item()
        {
            return item;
        }
        if self.in_rule
            && let Some(item) = self.rule_item()
        {
            return item;
        }
        let opens = self.is_name(1) || self.sees(1, "{");
        match self.word(0) {
            "graph" if opens || self.sees(1, "(") => self.graph_block(),
            "part" if !self.in_rule && (self.is_name(1) || self.sees(1, "::") && !self.is_joined(1)) => {
                self.part(setting)
            }
            "ports" if self.sees(1, "(") => Ok(ItemKind::Ports(self.port_list()?)),
            _ if self.at("$") && self.in_rule => self.graph_variable(),
            word @ ("modify" | "replace" | "each") if self.sees(1, "{") && !self.in_rule => {
                self.fail(self.span(), format!("`{word}` must follow a `pattern {{ … }}`"), None)
            }
            word if self.is_name(1) && self.on_same_line(1) && !word.is_empty() && !self.in_rule => {
                let hint = match most_similar(word, DECLARING) {
                    Some(keyword) => format!("did you mean `{keyword}`?"),
                    None => "a type is declared as `node Name;`, and an element as `name: Type`".into(),
                };
                self.fail(self.span(), format!("`{word}` does not start a declaration"), Some(&hint))
            }
            _ => self.statement(),
        }
    }

    fn graph_block(&mut self) -> Parsed<ItemKind> {
        self.bump_as(TokenClass::Keyword);
        let has_name = self.is_name(0) && !(self.word(0) == "as" && self.is_name(1));
        let name = has_name.then(|| Name(self.bump_as(TokenClass::Definition)));
        let ty = if self.on_same_line(0) && self.eat_keyword("as") { Some(self.type_name()?) } else { None };
        let attributes = self.attributes()?;
        let body = if self.at("{") { Some(self.block(Setting::Nested)?) } else { None };
        Ok(ItemKind::Graph(Box::new(GraphBlock { name, ty, attributes, body })))
    }

    fn part(&mut self, setting: Setting) -> Parsed<ItemKind> {
        self.bump_as(TokenClass::Keyword);
        let path = self.part_path()?;
        let home = if self.at("{") {
            PartHome::Here(self.block(setting)?)
        } else if self.on_same_line(0) && self.eat_keyword("from") {
            if self.kind(0) != TokenKind::String {
                return self.expected("a path or a URL in quotes", None);
            }
            PartHome::Elsewhere(Name(self.bump()))
        } else {
            PartHome::ThisFile
        };
        if !matches!(home, PartHome::Here(_)) {
            self.semicolon()?;
        }
        Ok(ItemKind::Part(Box::new(Part { path, home })))
    }

    pub(super) fn part_path(&mut self) -> Parsed<PartPath> {
        let is_absolute = self.eat("::");
        let mut names = Vec::new();
        while names.is_empty() || self.eat("::") {
            names.push(self.name("the name of a part", Some(TokenClass::Definition))?);
        }
        Ok(PartPath { is_absolute, names })
    }

    /// Whether that token touches the one before it.
    pub(super) fn is_joined(&self, ahead: usize) -> bool {
        (self.position + ahead)
            .checked_sub(1)
            .and_then(|last| self.tokens.get(last))
            .is_some_and(|last| last.end == self.token(ahead).start)
    }

    /// Skips the rest of the broken item that starts at the token `first`: to its `;`, the end of its line or of its
    /// brackets, or the next line that is indented no further than it.
    pub(super) fn recover(&mut self, first: usize) {
        let (failed_at, margin) = (self.position, self.indent(first));
        let (mut braces, mut brackets) = (0usize, 0usize);
        self.position = first;
        loop {
            let token = self.token(0);
            let is_closing = matches!(token.kind, TokenKind::Sign(b')' | b']' | b'}'));
            let continues = matches!(token.kind, TokenKind::Sign(b'{' | b'|')) || is_closing;
            let starts_item =
                token.starts_line && !continues && (braces + brackets == 0 || self.indent(self.position) <= margin);
            let is_past = self.position >= failed_at && self.position > first;
            if token.kind == TokenKind::End || (is_past && (starts_item || (braces == 0 && self.at("}")))) {
                return;
            }
            self.note_lost_name(first);
            self.bump();
            match token.kind {
                TokenKind::Sign(b'{') => braces += 1,
                TokenKind::Sign(b'}') => braces = braces.saturating_sub(1),
                TokenKind::Sign(b'(' | b'[') => brackets += 1,
                TokenKind::Sign(b')' | b']') => brackets = brackets.saturating_sub(1),
                TokenKind::Sign(b';') if braces == 0 && is_past && !self.at(">") && !self.at(";") => return,
                _ => {}
            }
        }
    }

    fn note_lost_name(&mut self, first: usize) {
        let follows_keyword = self.position > first && self.position <= first + 3 && {
            let before = self.tokens[self.position - 1];
            before.kind == TokenKind::Word
        };
        if self.is_name(0) && (self.sees(1, ":") || follows_keyword) {
            self.report.lost_names.insert(literal::unquote(&self.text[self.span().range()]).into_owned());
        }
    }

    /// The indentation of the line that a token stands on, if it is near the line's start.
    fn indent(&self, token: usize) -> usize {
        const FARTHEST: usize = 200;
        let start = self.tokens[token].start as usize;
        let before = &self.text.as_bytes()[start.saturating_sub(FARTHEST)..start];
        let line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        line.iter().take_while(|byte| byte.is_ascii_whitespace()).count()
    }
}
