//! `style` and `layout` blocks.

use alloc::{format, vec::Vec};

use omnigraph_style::Spot;

use super::items::Setting;
use super::lexer::{TokenClass, TokenKind};
use super::parser::{Nest, Parsed, Parser};
use super::{ItemKind, LayoutBlock, LayoutEntry, Name, StyleLine};

impl Parser<'_> {
    pub(super) fn style(&mut self) -> Parsed<ItemKind> {
        self.bump_as(TokenClass::Keyword);
        let mut types = Vec::new();
        while types.is_empty() || self.eat(",") {
            types.push(self.type_name()?);
        }
        Ok(ItemKind::Style(types, self.entries(Self::style_line)?))
    }

    fn style_line(&mut self) -> Parsed<StyleLine> {
        if self.word(0) == "if" && !self.sees(1, "=") {
            self.bump_as(TokenClass::Keyword);
            let (condition, then) = (self.expression()?, self.entries(Self::style_line)?);
            let otherwise = match self.eat_keyword("else") {
                false => Vec::new(),
                true if self.word(0) == "if" => Vec::from([self.nested(Nest::Blocks, Self::style_line)?]),
                true => self.entries(Self::style_line)?,
            };
            return Ok(StyleLine::If(condition, [then, otherwise]));
        }
        let property = self.name("a property, such as `fill`", Some(TokenClass::Attribute))?;
        if !self.eat("=") {
            return self.expected("`=`", Some("a property is set as in `fill = blue;`"));
        }
        let value = self.expression()?;
        self.semicolon()?;
        Ok(StyleLine::Set(property, value))
    }

    pub(super) fn layout(&mut self) -> Parsed<ItemKind> {
        self.bump_as(TokenClass::Keyword);
        let is_of_types = self.eat_keyword("types");
        let start = self.span();
        let entries = self.entries(Self::layout_entry)?;
        Ok(ItemKind::Layout(LayoutBlock { is_of_types, entries, span: self.since(start) }))
    }

    fn layout_entry(&mut self) -> Parsed<LayoutEntry> {
        let class = self.sees(1, "=").then_some(TokenClass::Attribute);
        let name = self.name("the name of an element", class)?;
        if self.eat("=") {
            let word = self.name("a word", Some(TokenClass::Literal))?;
            self.semicolon()?;
            return Ok(LayoutEntry::Option(name, word));
        }
        let start = self.span();
        if !self.eat_keyword("at") {
            return self.expected("`at`", Some("a position is written as in `order at (40, 120);`"));
        }
        let at = self.pair()?;
        let size = if self.on_same_line(0) && self.eat_keyword("size") { Some(self.pair()?) } else { None };
        let numbers = self.since(start);
        self.semicolon()?;
        Ok(LayoutEntry::Spot { name, spot: Spot { at, size }, numbers, span: self.since(name.0) })
    }

    fn pair(&mut self) -> Parsed<[i32; 2]> {
        self.expect("(")?;
        let first = self.pixels()?;
        self.expect(",")?;
        let second = self.pixels()?;
        self.expect(")")?;
        Ok([first, second])
    }

    fn pixels(&mut self) -> Parsed<i32> {
        let (start, sign) = (self.span(), if self.eat("-") { -1 } else { 1 });
        match self.number::<i32>("a whole number of pixels")? {
            pixels if pixels <= Spot::LIMIT => Ok(sign * pixels),
            _ => self.fail(self.since(start), format!("this is beyond the limit of {} pixels", Spot::LIMIT), None),
        }
    }

    /// What stands in braces. A broken entry does not spoil the others.
    fn entries<T>(&mut self, entry: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.nested(Nest::Blocks, |parser| {
            let (start, mut entries) = (parser.span(), Vec::new());
            parser.expect("{")?;
            loop {
                while parser.eat(";") {}
                // `node at (0, 0)` is no declaration.
                let is_spot = parser.word(1) == "at" && parser.kind(2) == TokenKind::Sign(b'(');
                if parser.at_block_end(Setting::Nested) && (!is_spot || parser.at("}")) {
                    break;
                }
                let first = parser.position;
                match entry(parser) {
                    Ok(parsed) => entries.push(parsed),
                    Err(_) => parser.recover(first),
                }
            }
            parser.close_brace(start);
            Ok(entries)
        })
    }
}

impl LayoutEntry {
    pub fn element(&self) -> Option<Name> {
        if let Self::Spot { name, .. } = self { Some(*name) } else { None }
    }
}
