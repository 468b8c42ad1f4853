//! Shapes and their uses, and graph variables.

use alloc::{boxed::Box, vec::Vec};

use super::items::Setting;
use super::lexer::TokenClass;
use super::parser::{Parsed, Parser};
use super::{GraphVariable, ItemKind, Name, Reference, ShapeDecl, ShapeUse};

impl Parser<'_> {
    pub(super) fn shape_declaration(&mut self) -> Parsed<ItemKind> {
        self.bump_as(TokenClass::Keyword);
        let name = self.shape_name()?;
        let point = |parser: &mut Self| {
            let name = parser.name("the name of a point", Some(TokenClass::Definition))?;
            Ok((name, if parser.eat(":") { Some(parser.type_name()?) } else { None }))
        };
        let points = if self.eat("(") { self.list(")", point)? } else { Vec::new() };
        if !self.eat("::=") {
            return self.expected("`::=`", Some("a shape is written `shape Name(points) ::= { … } | { … }`"));
        }
        (self.in_rule, self.in_shape) = (true, true);
        let alternatives = self.alternatives();
        (self.in_rule, self.in_shape) = (false, false);
        Ok(ItemKind::Shape(Box::new(ShapeDecl { name, points, alternatives: alternatives? })))
    }

    fn alternatives(&mut self) -> Parsed<Vec<super::Block>> {
        self.eat("|");
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat("|") {
            alternatives.push(self.block(Setting::Nested)?);
        }
        Ok(alternatives)
    }

    /// The next statement, if it is one that only shapes have. A shape without points looks like a reference.
    pub(super) fn shape_item(&mut self) -> Option<Parsed<ItemKind>> {
        let is_call = self.sees(1, "(") && !self.sees(3, "=") && !self.sees(2, "%");
        let item = if self.is_name(0) && is_call {
            self.shape_use(true).map(|call| ItemKind::Call(Box::new(call)))
        } else if self.is_name(0) && self.sees(1, "=") {
            self.identity()
        } else {
            return None;
        };
        Some(item.and_then(|item| self.semicolon().map(|()| item)))
    }

    fn identity(&mut self) -> Parsed<ItemKind> {
        let mut names = Vec::new();
        while names.is_empty() || self.eat("=") {
            names.push(self.name("the name of a point", None)?);
        }
        Ok(ItemKind::Identity(names))
    }

    /// `Name(points)`. Unless it `owns_list`, parentheses are its own only if they touch the name.
    pub(super) fn shape_use(&mut self, owns_list: bool) -> Parsed<ShapeUse> {
        let name = self.shape_name()?;
        let points = if owns_list || self.is_joined(0) { self.points()? } else { Vec::new() };
        Ok(ShapeUse { name, points, span: self.since(name.0) })
    }

    /// `$X;`, `$X(p, q);` or `$X: Shape(p, q);`.
    pub(super) fn graph_variable(&mut self) -> Parsed<ItemKind> {
        self.bump_as(TokenClass::Definition);
        let name = self.name("the name of a variable", Some(TokenClass::Definition))?;
        let shape = if self.eat(":") { Some(self.shape_name()?) } else { None };
        let points = self.points()?;
        if self.at(":") {
            return self.expected("`;`", Some("the points follow the shape: `$X: Shape(p, q);`"));
        }
        self.semicolon().map(|()| ItemKind::Variable(Box::new(GraphVariable { name, shape, points })))
    }

    fn points(&mut self) -> Parsed<Vec<Reference>> {
        if self.eat("(") { self.list(")", Self::reference) } else { Ok(Vec::new()) }
    }

    fn shape_name(&mut self) -> Parsed<Name> {
        self.name("the name of a shape", Some(TokenClass::Type))
    }
}
