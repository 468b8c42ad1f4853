//! Sequences.

use alloc::{boxed::Box, vec::Vec};

use omnigraph_rewrite::ir::Mode;

use super::lexer::{TokenClass, TokenKind};
use super::parser::{Nest, Parsed, Parser};
use super::{Call, Confinement, ItemKind, Name, Seq, SeqOp, SequenceDecl};

/// With its precedence; of two with the same first sign, the longer comes first.
const OPERATORS: [(&str, SeqOp, u8); 7] = [
    (";>", SeqOp::ThenRight, 1),
    ("<;", SeqOp::ThenLeft, 1),
    ("||", SeqOp::LazyOr, 2),
    ("&&", SeqOp::LazyAnd, 3),
    ("|", SeqOp::Or, 4),
    ("^", SeqOp::Xor, 5),
    ("&", SeqOp::And, 6),
];

impl Parser<'_> {
    pub(super) fn sequence_declaration(&mut self) -> Parsed<ItemKind> {
        self.bump_as(TokenClass::Keyword);
        let name = Name(self.bump_as(TokenClass::Definition));
        let parameters = self.parameters()?;
        self.expect("=")?;
        Ok(ItemKind::Sequence(Box::new(SequenceDecl { name, parameters, body: self.sequence()? })))
    }

    pub(super) fn whole_sequence(&mut self) -> Parsed<Seq> {
        let sequence = self.sequence()?;
        if self.at(";") && self.kind(1) == TokenKind::End {
            self.bump();
        }
        if self.kind(0) != TokenKind::End {
            return self.expected("an operator", Some("`a && b` runs b if a succeeded, and `a ;> b` runs both"));
        }
        Ok(sequence)
    }

    fn sequence(&mut self) -> Parsed<Seq> {
        self.nested(Nest::Sequences, |parser| parser.operands(0))
    }

    fn operands(&mut self, looser: u8) -> Parsed<Seq> {
        let first = self.negation()?;
        let mut rest = Vec::new();
        while let Some((signs, op, precedence)) =
            OPERATORS.into_iter().find(|op| self.at(op.0)).filter(|op| op.2 > looser)
        {
            self.eat(signs);
            let operand = if looser == 0 {
                self.operands(precedence)
            } else {
                self.nested(Nest::Sequences, |p| p.operands(precedence))
            };
            rest.push((op, operand?));
        }
        Ok(if rest.is_empty() { first } else { Seq::Chain(Box::new(first), rest) })
    }

    fn negation(&mut self) -> Parsed<Seq> {
        if self.eat("!") {
            return Ok(Seq::Not(Box::new(self.nested(Nest::Sequences, Self::negation)?)));
        }
        let atom = self.atom()?;
        if self.at_loop() { self.nested(Nest::Sequences, |parser| parser.loops(atom)) } else { Ok(atom) }
    }

    fn at_loop(&self) -> bool {
        matches!(self.kind(0), TokenKind::Sign(b'*' | b'+' | b'['))
    }

    fn loops(&mut self, mut body: Seq) -> Parsed<Seq> {
        loop {
            let (min, max) = self.repetitions()?;
            body = Seq::Loop { body: Box::new(body), min, max };
            if !self.at_loop() {
                return Ok(body);
            }
            self.descend(Nest::Sequences)?;
        }
    }

    fn repetitions(&mut self) -> Parsed<(u64, u64)> {
        let start = self.span();
        if self.eat("*") || self.eat("[*]") {
            return Ok((0, u64::MAX));
        } else if self.eat("+") || self.eat("[+]") {
            return Ok((1, u64::MAX));
        }
        self.bump();
        let min = self.number("a number of repetitions")?;
        let max = match self.eat(":") {
            false => min,
            true if self.eat("*") => u64::MAX,
            true => self.number("a number or `*`")?,
        };
        self.expect("]")?;
        if max < min {
            self.fail(self.since(start), "the lower bound must come first".into(), None)
        } else {
            Ok((min, max))
        }
    }

    fn atom(&mut self) -> Parsed<Seq> {
        let (sequence, close) = if self.at_backtracking() {
            self.eat("<<");
            let call = self.call()?;
            self.expect(";;")?;
            let body = self.sequence()?;
            self.expect(">")?;
            (Seq::Backtrack(call, Box::new(body)), ">")
        } else if self.eat("<") {
            (Seq::Transaction(Box::new(self.sequence()?)), ">")
        } else if !self.at_results() && self.eat("(") {
            (self.sequence()?, ")")
        } else if self.sees(1, "{") && self.eat_keyword("if") {
            (self.branches()?, "}")
        } else if self.is_name(1) && self.eat_keyword("in") {
            let confinement = self.confinement()?;
            self.expect("{")?;
            (Seq::Confined(Box::new(confinement), Box::new(self.sequence()?)), "}")
        } else if let word @ ("true" | "false") = self.word(0) {
            self.bump_as(TokenClass::Literal);
            return Ok(Seq::Constant(word == "true"));
        } else {
            return self.call().map(Seq::Call);
        };
        if close == "}" {
            self.eat(";");
        }
        self.expect(close).map(|()| sequence)
    }

    /// `<<` may also open two transactions; it is backtracking if one call and `;;` follow.
    fn at_backtracking(&self) -> bool {
        let (mut ahead, mut depth) = (2, 0usize);
        while self.at("<<") {
            match self.kind(ahead) {
                TokenKind::Sign(b'(') if depth < omnigraph_graph::MAX_NESTING => depth += 1,
                TokenKind::Sign(b')') if depth > 0 => depth -= 1,
                TokenKind::Sign(b';') | TokenKind::End => return self.sees(ahead, ";;"),
                TokenKind::Word | TokenKind::QuotedName | TokenKind::Sign(b'=') => {}
                _ if depth > 0 => {}
                _ => break,
            }
            ahead += 1;
        }
        false
    }

    /// Whether `(x, y) =` comes next.
    fn at_results(&self) -> bool {
        let last = (1..).step_by(2).find(|&ahead| !(self.is_name(ahead) && self.sees(ahead + 1, ","))).unwrap_or(1);
        self.at("(") && self.is_name(last) && self.sees(last + 1, ")") && self.sees(last + 2, "=")
    }

    fn branches(&mut self) -> Parsed<Seq> {
        self.expect("{")?;
        let condition = self.sequence()?;
        self.expect(";")?;
        let then = self.sequence()?;
        let otherwise = if self.eat(";") && !self.at("}") { self.sequence()? } else { Seq::Constant(true) };
        Ok(Seq::If(Box::new([condition, then, otherwise])))
    }

    fn confinement(&mut self) -> Parsed<Confinement> {
        if self.kind(1) == TokenKind::Int && self.eat_keyword("level") {
            return self.number("a level").map(Confinement::Level);
        }
        if self.is_name(1) && self.eat_keyword("part") {
            return self.part_path().map(Confinement::Part);
        }
        let owner = Name(self.bump());
        Ok(Confinement::Graph(owner, if self.eat(".") { Some(self.name("the name of a graph", None)?) } else { None }))
    }

    fn call(&mut self) -> Parsed<Box<Call>> {
        let mut results = Vec::new();
        if self.at_results() {
            self.bump();
            results = self.list(")", |parser| parser.name("a variable", Some(TokenClass::Definition)))?;
            self.bump();
        }
        let mode =
            [("?", Mode::Test), ("[", Mode::All), ("$[", Mode::Random)].into_iter().find(|mode| self.eat(mode.0));
        let mode = mode.map_or(Mode::Once, |mode| mode.1);
        let name = self.name("the name of a rule", None)?;
        let arguments = if self.eat("(") { self.list(")", Self::expression)? } else { Vec::new() };
        if let Mode::All | Mode::Random = mode {
            self.expect("]")?;
        }
        Ok(Box::new(Call { results, mode, name, arguments }))
    }
}
