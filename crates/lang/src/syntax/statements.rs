//! Elements, ends and arrows, as graphs and rules both write them.

use alloc::{boxed::Box, format, vec::Vec};

use omnigraph_graph::Direction;

use super::items::Setting;
use super::lexer::{TokenClass, TokenKind};
use super::parser::{Nest, Parsed, Parser, push_snugly};
use super::{
    Arrow, AttributeList, Declaration, End, EndList, Expr, Head, ItemKind, Name, PartPath, Port, PortList, Reference,
    Statement, Term, Way,
};
use crate::source::Span;

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Parsed<ItemKind> {
        let first = self.term()?;
        let mut links = Vec::new();
        while self.at("-") || self.at("<-") {
            push_snugly(&mut links, (self.arrow()?, self.term()?));
        }
        if self.in_rule && links.last().map_or(&first, |link| &link.1).body.is_none() {
            self.semicolon()?;
        }
        Ok(ItemKind::Statement(Box::new(Statement { first, links })))
    }

    fn arrow(&mut self) -> Parsed<Arrow> {
        let start = self.span();
        let is_backward = self.eat("<");
        self.bump();
        if self.at(">") || (is_backward && self.is_name(0) && !self.is_joined(0)) {
            let hint = "an arrow names its type, as in `a -:Next-> b`; `a --> b` is a plain `Edge`";
            return self.fail(start.to(self.span()), "this arrow is too short".into(), Some(hint));
        }
        let edge = if self.at("-") {
            let span = self.span().before();
            bare(Head::Declaration(Declaration { name: None, ty: None, retyped: None, span }), span)
        } else {
            self.term()?
        };
        let (places_start, mut places) = (self.span(), [None; 2]);
        let places_span = if self.eat_keyword("at") {
            for (place, (before, after)) in places.iter_mut().zip([("(", ","), ("", ")")]) {
                self.expect(before)?;
                *place = if self.eat_keyword("_") { None } else { Some(self.place()?) };
                self.expect(after)?;
            }
            Some(self.since(places_start))
        } else {
            None
        };
        let way = match is_backward {
            true if self.at("->") => {
                return self.expected("`-`", Some("an arrow points one way; `-:Type-` points neither"));
            }
            false if self.eat("->") => Way::Forward,
            true if self.eat("-") => Way::Backward,
            false if self.eat("-") => Way::Either,
            _ => return self.expected(if is_backward { "`-`" } else { "`->`" }, None),
        };
        Ok(Arrow { edge, way, places, places_span, span: self.since(start) })
    }

    fn term(&mut self) -> Parsed<Term> {
        let start = self.span();
        let head = self.head()?;
        let mut term = bare(head, start);
        while self.at_piece() {
            match self.word(0) {
                "level" if self.kind(1) == TokenKind::Int && term.level.is_none() => {
                    let keyword = self.bump_as(TokenClass::Keyword);
                    term.level = Some((self.number("a level")?, self.since(keyword)));
                }
                "ports" if self.sees(1, "(") && term.ports.is_none() => term.ports = Some(Box::new(self.port_list()?)),
                "exact" if self.sees(1, "[") && term.ends.is_none() => term.ends = Some(Box::new(self.end_list()?)),
                _ if self.at("[") && term.ends.is_none() => term.ends = Some(Box::new(self.end_list()?)),
                _ if self.at("(") && term.attributes.is_none() => term.attributes = self.attributes()?,
                _ if self.at("{") => {
                    term.body = Some(Box::new(self.block(Setting::Nested)?));
                    break;
                }
                _ => break,
            }
        }
        Ok(Term { span: self.since(start), ..term })
    }

    /// In a graph a new line starts a new statement; in a rule only `;` does.
    fn at_piece(&self) -> bool {
        self.on_same_line(0) || (self.in_rule && matches!(self.kind(0), TokenKind::Sign(b'(' | b'[' | b'{')))
    }

    fn head(&mut self) -> Parsed<Head> {
        let start = self.span();
        let has_name = self.at_named_colon();
        if has_name || (self.at(":") && !self.at("::")) {
            let name = has_name.then(|| Name(self.bump_as(TokenClass::Definition)));
            self.bump();
            if !self.on_same_line(0) && (self.sees(1, ":") || !self.is_name(0)) {
                return self.fail(self.since(start).after(), "expected the name of a type after `:`".into(), None);
            }
            let (ty, retyped) = (Some(self.type_name()?), self.retyped()?);
            return Ok(Head::Declaration(Declaration { name, ty, retyped, span: self.since(start) }));
        }
        if self.is_name(0) || self.at("@") || self.at("::") {
            return Ok(Head::Reference(self.reference()?));
        }
        let hint = match self.kind(0) {
            TokenKind::Sign(b'(' | b'[' | b'{') if !self.on_same_line(0) => {
                "each piece of an element starts on the line where the one before it ends"
            }
            TokenKind::Sign(b'$') => "a graph variable is a statement of its own in a rule: `$X(p, q);`",
            TokenKind::String | TokenKind::Int => "a name that is no identifier goes in backticks",
            _ => "an element is written `name: Type`, or just `:Type`",
        };
        self.expected("an element", Some(hint))
    }

    fn at_named_colon(&self) -> bool {
        self.is_name(0) && self.sees(1, ":") && !self.sees(1, "::") && self.on_same_line(1)
    }

    fn retyped(&mut self) -> Parsed<Option<Name>> {
        if !(self.at("<") && self.is_name(1)) {
            return Ok(None);
        }
        self.bump();
        let name = Name(self.bump());
        self.expect(">").map(|()| Some(name))
    }

    pub(super) fn reference(&mut self) -> Parsed<Reference> {
        let start = self.span();
        self.eat("@");
        let is_absolute = self.eat("::");
        let (mut name, mut names) = (self.name("a name", None)?, Vec::new());
        while self.is_joined(0) && self.eat("::") {
            names.push(core::mem::replace(&mut name, self.name("a name", None)?));
        }
        let path = (is_absolute || !names.is_empty()).then(|| Box::new(PartPath { is_absolute, names }));
        let port = if self.eat(".") { Some(self.name("the name of a port", None)?) } else { None };
        Ok(Reference { path, name, port, span: self.since(start) })
    }

    fn end_list(&mut self) -> Parsed<EndList> {
        let exact = (self.word(0) == "exact").then(|| self.bump_as(TokenClass::Keyword));
        let start = self.bump();
        self.nested(Nest::Ends, |parser| {
            let mut ends = Vec::with_capacity(2);
            while !parser.eat("]") {
                if parser.at(";") || parser.at("}") || parser.kind(0) == TokenKind::End {
                    return parser.fail(start, "this `[` is never closed".into(), Some("add a `]` after the last end"));
                }
                ends.push(parser.end()?);
            }
            Ok(EndList { exact, ends, span: parser.since(start) })
        })
    }

    fn end(&mut self) -> Parsed<End> {
        let start = self.span();
        let target = self.term()?;
        if !self.eat("|") {
            return self
                .expected("`|` and a role", Some("an end is written `target | Role`; is a `]` missing before it?"));
        }
        let direction = match self.word(0) {
            way @ ("in" | "out") if (self.is_name(1) || self.in_rule && self.sees(1, ":")) && self.on_same_line(1) => {
                Some((if way == "in" { Direction::In } else { Direction::Out }, self.bump_as(TokenClass::Keyword)))
            }
            _ => None,
        };
        let name = (self.in_rule && self.at_named_colon()).then(|| Name(self.bump_as(TokenClass::Definition)));
        self.eat(":");
        let (role, retyped) = (self.name("a role", Some(TokenClass::Type))?, self.retyped()?);
        let attributes = self.attributes()?;
        let place = if self.word(0) == "at" && self.kind(1) == TokenKind::Int {
            let keyword = self.bump_as(TokenClass::Keyword);
            Some((self.place()?, self.since(keyword)))
        } else {
            None
        };
        if self.in_rule && name.is_some() && self.at("|") {
            let hint = "in a rule, `| x: Role` names the end, so an anonymous target needs a comma before it";
            return self.expected("the next end", Some(hint));
        }
        let span = self.since(start);
        let comma = self.at(",").then(|| self.bump());
        Ok(End { target, direction, name, role, retyped, attributes, place, comma, span })
    }

    fn place(&mut self) -> Parsed<u32> {
        let span = self.span();
        match self.number("a place")? {
            0 => self.fail(span, "places count from 1".into(), None),
            place => Ok(place),
        }
    }

    /// `(a=1, b=2)`, or the paper's `(%a=1)` and `(%{a=1, b=2})`.
    pub(super) fn attributes(&mut self) -> Parsed<Option<AttributeList>> {
        let start = self.span();
        if !self.at_piece() || !self.eat("(") {
            return Ok(None);
        }
        let mut entries = Vec::new();
        while !self.eat(")") {
            if self.eat("%") && self.eat("{") {
                entries.extend(self.list("}", Self::attribute)?);
            } else {
                push_snugly(&mut entries, self.attribute()?);
            }
            if !self.eat(",") && !self.at(")") && !self.at("%") {
                return self.expected("`,` or `)`", None);
            }
        }
        Ok(Some(AttributeList { entries, span: self.since(start) }))
    }

    fn attribute(&mut self) -> Parsed<(Name, Expr)> {
        let name = self.name("the name of an attribute", Some(TokenClass::Attribute))?;
        if !self.eat("=") {
            let name = &self.text[name.0.range()];
            return self.expected("`=`", Some(&format!("an attribute is set as `{name}=value`")));
        }
        Ok((name, self.expression()?))
    }

    pub(super) fn port_list(&mut self) -> Parsed<PortList> {
        let start = self.bump_as(TokenClass::Keyword);
        self.expect("(")?;
        Ok(PortList { ports: self.list(")", Self::port)?, span: self.since(start) })
    }

    fn port(&mut self) -> Parsed<Port> {
        let direction = [("in", Direction::In), ("out", Direction::Out), ("inout", Direction::None)]
            .into_iter()
            .find_map(|(keyword, direction)| (self.is_name(1) && self.eat_keyword(keyword)).then_some(direction));
        let name = self.name("the name of a port", Some(TokenClass::Definition))?;
        let ty = if self.eat(":") { Some(self.type_name()?) } else { None };
        Ok(Port { direction, name, ty, attributes: self.attributes()? })
    }
}

fn bare(head: Head, span: Span) -> Term {
    Term { head, ends: None, attributes: None, level: None, ports: None, body: None, span }
}
