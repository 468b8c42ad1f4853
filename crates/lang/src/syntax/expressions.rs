//! Expressions, by precedence climbing.

use alloc::{boxed::Box, vec, vec::Vec};

use omnigraph_graph::Collection;
use omnigraph_rewrite::ir::{BinaryOp, UnaryOp};

use super::lexer::{TokenClass, TokenKind};
use super::parser::{Nest, Parsed, Parser};
use super::{Expr, ExprKind, Name};
use crate::source::Span;

/// With its precedence; of two with the same first sign, the longer comes first.
const OPERATORS: [(BinaryOp, u8); 16] = [
    (BinaryOp::Or, 1),
    (BinaryOp::And, 2),
    (BinaryOp::Equal, 3),
    (BinaryOp::NotEqual, 3),
    (BinaryOp::LessOrEqual, 4),
    (BinaryOp::Less, 4),
    (BinaryOp::GreaterOrEqual, 4),
    (BinaryOp::Greater, 4),
    (BinaryOp::Union, 5),
    (BinaryOp::Xor, 5),
    (BinaryOp::Intersection, 6),
    (BinaryOp::Add, 7),
    (BinaryOp::Subtract, 7),
    (BinaryOp::Multiply, 8),
    (BinaryOp::Divide, 8),
    (BinaryOp::Remainder, 8),
];

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(Nest::Expressions, |parser| {
            if parser.kind(0) == TokenKind::String && matches!(parser.kind(1), TokenKind::Sign(b',' | b')' | b']')) {
                return parser.primary();
            }
            let condition = parser.binary(0)?;
            if parser.eat("?") { parser.conditional(condition) } else { Ok(condition) }
        })
    }

    fn conditional(&mut self, condition: Expr) -> Parsed<Expr> {
        let then = self.expression()?;
        self.expect(":")?;
        let otherwise = self.expression()?;
        Ok(Expr {
            span: self.since(condition.span),
            kind: ExprKind::Conditional(Box::new([condition, then, otherwise])),
        })
    }

    fn binary(&mut self, looser: u8) -> Parsed<Expr> {
        let first = self.unary()?;
        let mut rest = Vec::new();
        while let Some((op, precedence)) = self.operator().filter(|&(_, precedence)| precedence > looser) {
            if !self.eat_keyword("in") {
                self.eat(op.symbol());
            }
            // The first level of operands is free, so that `a + (b + …)` nests as deep as its parentheses.
            let operand = if looser == 0 {
                self.binary(precedence)
            } else {
                self.nested(Nest::Expressions, |p| p.binary(precedence))
            };
            rest.push((op, operand?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(Expr { span: self.since(first.span), kind: ExprKind::Chain(Box::new(first), rest) })
    }

    fn operator(&self) -> Option<(BinaryOp, u8)> {
        // The paper's `%name=` starts the next attribute.
        let starts_attribute = || self.sees(1, "{") || (self.sees(2, "=") && !self.sees(2, "=="));
        match self.kind(0) {
            TokenKind::Word if self.word(0) == "in" => Some((BinaryOp::In, 4)),
            TokenKind::Sign(b',' | b')' | b';' | b']') => None,
            TokenKind::Sign(b'%') if starts_attribute() => None,
            _ => OPERATORS.into_iter().find(|(op, _)| self.at(op.symbol())),
        }
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        // The least int has no positive twin, so its sign belongs to the literal.
        if self.at("-") && self.kind(1) == TokenKind::Int && !self.sees(2, ".") {
            self.bump();
            return self.int(start, true);
        }
        let op = if self.eat("!") {
            UnaryOp::Not
        } else if self.eat("-") {
            UnaryOp::Negate
        } else {
            return self.postfix();
        };
        let operand = self.nested(Nest::Expressions, Self::unary)?;
        Ok(Expr { kind: ExprKind::Unary(op, Box::new(operand)), span: self.since(start) })
    }

    pub(super) fn postfix(&mut self) -> Parsed<Expr> {
        let expr = self.primary()?;
        if self.at(".") || self.at("[") {
            self.nested(Nest::Expressions, |parser| parser.suffixes(expr))
        } else {
            Ok(expr)
        }
    }

    fn suffixes(&mut self, mut expr: Expr) -> Parsed<Expr> {
        let start = expr.span;
        loop {
            let kind = if self.eat("[") {
                let index = self.expression()?;
                self.expect("]")?;
                ExprKind::Index(Box::new([expr, index]))
            } else {
                self.bump();
                let name = self.name("the name of an attribute", Some(TokenClass::Attribute))?;
                if self.eat("(") {
                    let mut arguments = vec![expr];
                    arguments.extend(self.list(")", Self::expression)?);
                    ExprKind::Call(name, arguments)
                } else {
                    ExprKind::Field(Box::new(expr), name)
                }
            };
            expr = Expr { kind, span: self.since(start) };
            if !self.at(".") && !self.at("[") {
                return Ok(expr);
            }
            self.descend(Nest::Expressions)?;
        }
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.kind(0) {
            TokenKind::Int => return self.int(start, false),
            TokenKind::Float => match self.text[self.bump().range()].parse() {
                Ok(number) if f64::is_finite(number) => ExprKind::Float(number),
                _ => return self.fail(start, "this number is too large for a `float`".into(), None),
            },
            TokenKind::String => {
                self.bump();
                ExprKind::String
            }
            TokenKind::Word | TokenKind::QuotedName => self.named()?,
            _ if self.eat("[") => ExprKind::Collection(Collection::Seq, self.list("]", Self::expression)?),
            _ if self.eat("{") => ExprKind::Collection(Collection::Set, self.list("}", Self::expression)?),
            _ if self.eat("(") => match <[Expr; 1]>::try_from(self.list(")", Self::expression)?) {
                Ok([inner]) => ExprKind::Group(Box::new(inner)),
                Err(parts) => ExprKind::Tuple(parts),
            },
            _ if self.at("=") => return self.expected("a value", Some("two values are compared with `==`")),
            _ => return self.expected("a value", None),
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    fn named(&mut self) -> Parsed<ExprKind> {
        if let word @ ("true" | "false") = self.word(0) {
            self.bump_as(TokenClass::Literal);
            return Ok(ExprKind::Bool(word == "true"));
        }
        let kinds = [Collection::Seq, Collection::Set, Collection::Bag];
        if let Some(kind) = kinds.into_iter().find(|kind| self.sees(1, "{") && self.eat_keyword(kind.keyword())) {
            self.bump();
            return Ok(ExprKind::Collection(kind, self.list("}", Self::expression)?));
        }
        let is_tuple = self.sees(1, "(") && self.eat_keyword("tup");
        let name = if is_tuple { None } else { Some(Name(self.bump())) };
        if !self.eat("(") {
            return Ok(ExprKind::Name);
        }
        let arguments = self.list(")", Self::expression)?;
        Ok(match name {
            Some(name) => ExprKind::Call(name, arguments),
            None => ExprKind::Tuple(arguments),
        })
    }

    fn int(&mut self, start: Span, is_negative: bool) -> Parsed<Expr> {
        let magnitude = self.text[self.bump().range()].parse::<i128>().ok();
        let span = self.since(start);
        match magnitude.and_then(|n| i64::try_from(if is_negative { -n } else { n }).ok()) {
            Some(number) => Ok(Expr { kind: ExprKind::Int(number), span }),
            None => self.fail(span, "this number does not fit the 64 bits of an `int`".into(), None),
        }
    }
}
