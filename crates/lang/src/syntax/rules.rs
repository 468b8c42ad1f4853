//! Rules, `forbid`, and the statements that only they have.

use alloc::{boxed::Box, vec::Vec};

use omnigraph_rewrite::ir::BinaryOp;

use super::items::Setting;
use super::lexer::{TokenClass, TokenKind};
use super::parser::{Nest, Parsed, Parser};
use super::{Assignment, Command, Forbid, ItemKind, Name, Reference, Rule, RuleBody, TypeExpr};

impl Parser<'_> {
    pub(super) fn rule_declaration(&mut self) -> Parsed<ItemKind> {
        self.in_rule = true;
        let item = if self.eat_keyword("forbid") {
            self.forbid().map(|forbid| ItemKind::Forbid(Box::new(forbid)))
        } else {
            self.rule().map(|rule| ItemKind::Rule(Box::new(rule)))
        };
        self.in_rule = false;
        item
    }

    fn forbid(&mut self) -> Parsed<Forbid> {
        let name = Name(self.bump_as(TokenClass::Definition));
        let message = (self.kind(0) == TokenKind::String).then(|| Name(self.bump()));
        let pattern = self.block(Setting::Nested)?;
        Ok(Forbid { name, message, body: RuleBody { pattern, rewrite: None, replaces: false, extensions: Vec::new() } })
    }

    fn rule(&mut self) -> Parsed<Rule> {
        if !self.eat_keyword("rule") {
            return Ok(Rule {
                name: None,
                parameters: Vec::new(),
                results: None,
                shaped: None,
                body: self.rule_body()?,
            });
        }
        let name = Some(Name(self.bump_as(TokenClass::Definition)));
        let parameters = self.parameters()?;
        let results = match self.eat(":") {
            false => None,
            true if self.eat("(") => Some(self.list(")", Self::type_expr)?),
            true => Some(alloc::vec![self.type_expr()?]),
        };
        let shaped = if self.eat_keyword("shaped") { Some(self.shape_use(true)?) } else { None };
        Ok(Rule { name, parameters, results, shaped, body: self.braced_rule_body()? })
    }

    pub(super) fn parameters(&mut self) -> Parsed<Vec<(Name, TypeExpr)>> {
        if !self.eat("(") {
            return Ok(Vec::new());
        }
        self.list(")", |parser| {
            let name = parser.name("the name of a parameter", Some(TokenClass::Definition))?;
            parser.expect(":")?;
            Ok((name, parser.type_expr()?))
        })
    }

    fn braced_rule_body(&mut self) -> Parsed<RuleBody> {
        self.nested(Nest::Blocks, |parser| {
            let start = parser.span();
            parser.expect("{")?;
            let body = parser.rule_body()?;
            if !parser.at_block_end(Setting::Nested) {
                let expected =
                    if body.rewrite.is_some() { "another `each` or `}`" } else { "a `modify`, a `replace` or `}`" };
                return parser.expected(expected, None);
            }
            parser.close_brace(start);
            Ok(body)
        })
    }

    fn rule_body(&mut self) -> Parsed<RuleBody> {
        if !self.eat_section("pattern") {
            return self
                .expected("a `pattern { … }`", Some("a rule is written `rule name { pattern { … } modify { … } }`"));
        }
        let pattern = self.block(Setting::Nested)?;
        let replaces = self.eat_section("replace");
        let rewrite = if replaces || self.eat_section("modify") { Some(self.block(Setting::Nested)?) } else { None };
        let mut extensions = Vec::new();
        while self.eat_section("each") {
            extensions.push(self.braced_rule_body()?);
        }
        while self.at(";") {
            self.bump();
        }
        Ok(RuleBody { pattern, rewrite, replaces, extensions })
    }

    fn eat_section(&mut self, keyword: &str) -> bool {
        let skipped = usize::from(self.at(";"));
        let found = self.word(skipped) == keyword && self.sees(skipped + 1, "{");
        if found {
            self.position += skipped;
            self.bump_as(TokenClass::Keyword);
        }
        found
    }

    /// The next statement, if it is one that only rules have.
    pub(super) fn rule_item(&mut self) -> Option<Parsed<ItemKind>> {
        // `delete(n=1)` sets an attribute of an element called `delete`.
        let is_call = self.sees(1, "(") && (!self.sees(3, "=") || self.sees(3, "=="));
        let parse: fn(&mut Self) -> Parsed<ItemKind> = match (self.word(0), self.sees(1, "{")) {
            ("negative", true) => |parser| parser.block(Setting::Nested).map(ItemKind::Negative),
            ("if", true) => |parser| parser.braced(Self::expression).map(ItemKind::If),
            ("eval", true) => |parser| parser.braced(Self::assignment).map(ItemKind::Eval),
            ("modify" | "replace" | "each", true) => {
                let hint = "close the braces before it with `}`";
                return Some(self.fail(
                    self.span(),
                    "this cannot stand inside a pattern or a rewrite".into(),
                    Some(hint),
                ));
            }
            ("if", _) if self.sees(1, "(") && is_call => {
                return Some(self.fail(
                    self.span(),
                    "a condition goes in braces".into(),
                    Some("write `if { x.n > 0; }`"),
                ));
            }
            (word @ ("delete" | "return" | "hom"), _)
                if self.is_name(1) && !matches!(self.word(1), "level" | "ports" | "exact") =>
            {
                let hint = alloc::format!("write `{word}(…);`");
                return Some(self.fail(self.span(), alloc::format!("`{word}` needs parentheses"), Some(&hint)));
            }
            ("return", _) if is_call => |parser| parser.arguments(Self::expression).map(ItemKind::Return),
            ("hom", _) if is_call => |parser| parser.command(Command::Hom),
            ("delete", _) if is_call => |parser| parser.command(Command::Delete),
            ("merge", _) if is_call => |parser| parser.command(Command::Merge),
            ("move", _) if is_call => |parser| parser.command(Command::Move),
            ("decompose", _) if is_call => |parser| parser.command(Command::Decompose),
            ("decomposeIntoLinks", _) if is_call => |parser| parser.command(Command::DecomposeIntoLinks),
            ("flatten", _) if is_call => |parser| parser.command(Command::Flatten),
            _ => return None,
        };
        self.bump_as(TokenClass::Keyword);
        Some(parse(self))
    }

    fn command(&mut self, command: Command) -> Parsed<ItemKind> {
        let name = |parser: &mut Self| {
            let start = parser.span();
            if command == Command::Delete {
                parser.eat("$");
            }
            parser.reference().map(|it| Reference { span: parser.since(start), ..it })
        };
        self.arguments(name).map(|names| ItemKind::Command(command, names))
    }

    fn arguments<T>(&mut self, argument: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let arguments = self.list(")", argument)?;
        self.semicolon().map(|()| arguments)
    }

    fn assignment(&mut self) -> Parsed<Assignment> {
        use BinaryOp::{Add, Divide, Intersection, Multiply, Remainder, Subtract, Union};
        let target = self.nested(Nest::Expressions, Self::postfix)?;
        let op = [Add, Subtract, Multiply, Divide, Remainder, Union, Intersection]
            .into_iter()
            .find(|op| self.eat(op.symbol()));
        if self.at("==") || !self.eat("=") {
            return self.expected("an assignment", Some("`eval` holds assignments such as `x.name = \"new\";`"));
        }
        Ok(Assignment { target, op, value: self.expression()? })
    }
}
