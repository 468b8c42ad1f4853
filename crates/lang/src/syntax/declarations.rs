//! Declarations of types, and the choice among all declarations.

use alloc::{boxed::Box, format, vec::Vec};
use core::ops::RangeInclusive;

use omnigraph_graph::{Direction, Kind, Multiplicity};

use super::items::Setting;
use super::lexer::{TokenClass, TokenKind};
use super::parser::{Nest, Parsed, Parser};
use super::{Expr, ItemKind, Name, TypeDecl, TypeExpr, TypeSpans};

impl Parser<'_> {
    pub(super) fn declaration(&mut self) -> Parsed<ItemKind> {
        let item = match self.word(0) {
            "rule" | "pattern" | "forbid" => return self.rule_declaration(),
            "shape" => return self.shape_declaration(),
            "style" => return self.style(),
            "layout" => return self.layout(),
            "enum" => {
                self.bump_as(TokenClass::Keyword);
                let name = self.type_name()?;
                self.expect("{")?;
                let literals =
                    self.list("}", |parser| parser.name("the name of a literal", Some(TokenClass::Literal)))?;
                return Ok(ItemKind::Enum(name, literals));
            }
            "sequence" => self.sequence_declaration()?,
            "use" => {
                self.bump_as(TokenClass::Keyword);
                if self.is_name(0) {
                    ItemKind::UseBuiltIn(Name(self.bump()))
                } else {
                    ItemKind::UseFile(Name(self.bump()))
                }
            }
            "discipline" => {
                self.bump_as(TokenClass::Keyword);
                ItemKind::Discipline(Name(self.bump()))
            }
            _ => return Ok(ItemKind::Type(Box::new(self.type_declaration()?))),
        };
        self.semicolon()?;
        Ok(item)
    }

    fn type_declaration(&mut self) -> Parsed<TypeDecl> {
        let mut decl = self.type_head()?;
        let joins = matches!(decl.kind, Kind::Omniedge | Kind::Edge | Kind::Role);
        let owns = matches!(decl.kind, Kind::Node | Kind::Omniedge | Kind::Edge);
        loop {
            // On a line of its own, such a word may as well be the name of an element after a forgotten `;`.
            let word = if self.sees(1, ":") { "" } else { self.word(0) };
            let is_allowed = match word {
                "extends" => true,
                "redefines" => decl.kind == Kind::Role,
                "level" | "contains" | "ports" | "shaped" => owns,
                _ if self.at("(") => joins,
                _ => break,
            };
            if !is_allowed {
                let what = if word.is_empty() { "a list in parentheses".into() } else { format!("`{word}`") };
                let hint = word.is_empty().then_some("attributes go in braces: `{ name : string; }`");
                return self.fail(self.span(), format!("a {} type cannot have {what}", decl.kind.keyword()), hint);
            }
            let start = self.span();
            self.type_clause(&mut decl, word)?;
            decl.spans.clauses.push(self.since(start));
        }
        if self.at("{") {
            let start = self.span();
            let entries = self.braced(|parser| {
                let attribute = parser.attribute_declaration()?;
                Ok((parser.since(attribute.0.0), attribute))
            })?;
            (decl.spans.attributes, decl.attributes) = entries.into_iter().unzip();
            decl.spans.braces = Some(self.since(start));
        } else {
            self.semicolon()?;
        }
        Ok(decl)
    }

    fn type_head(&mut self) -> Parsed<TypeDecl> {
        let mut modifiers = Vec::new();
        while let word @ ("abstract" | "open" | "sealed" | "in" | "out") = self.word(0) {
            modifiers.push((word, self.bump_as(TokenClass::Keyword)));
        }
        let kinds = [Kind::Node, Kind::Omniedge, Kind::Edge, Kind::Role, Kind::Port, Kind::Graph];
        let Some(kind) = kinds.into_iter().find(|kind| self.eat_keyword(kind.keyword())) else {
            return self.expected("the kind of type: `node`, `omniedge`, `edge`, `role` or `port`", None);
        };
        if kind == Kind::Graph && !self.eat_keyword("type") {
            return self.expected("`type`", None);
        }
        for &(word, span) in &modifiers {
            let fits = match word {
                "in" | "out" => kind == Kind::Role,
                "sealed" => matches!(kind, Kind::Node | Kind::Omniedge | Kind::Edge),
                _ => true,
            };
            if !fits {
                self.report.error(span, format!("a {} type cannot be `{word}`", kind.keyword()));
            }
        }
        let has = |modifier| modifiers.iter().any(|found| found.0 == modifier);
        let name = self.type_name()?;
        let direction = match (has("in"), has("out")) {
            (true, true) => return self.fail(name.0, "a role cannot be both `in` and `out`".into(), None),
            (true, _) => Direction::In,
            (_, true) => Direction::Out,
            _ => Direction::None,
        };
        Ok(TypeDecl {
            kind,
            name,
            is_abstract: has("abstract"),
            open: has("open"),
            sealed: has("sealed"),
            direction,
            supers: Vec::new(),
            redefines: Vec::new(),
            members: Vec::new(),
            sources: Vec::new(),
            undirected: false,
            levels: None,
            contains: None,
            shapes: Vec::new(),
            ports: Vec::new(),
            attributes: Vec::new(),
            spans: TypeSpans {
                modifiers: modifiers.iter().map(|modifier| modifier.1).collect(),
                ..TypeSpans::default()
            },
        })
    }

    fn type_clause(&mut self, decl: &mut TypeDecl, word: &str) -> Parsed<()> {
        if word == "ports" {
            decl.ports.extend(self.port_list()?.ports);
        } else if self.eat_keyword("extends") {
            decl.supers.extend(self.separated(Self::type_name)?);
        } else if self.eat_keyword("redefines") {
            decl.redefines.extend(self.separated(Self::type_name)?);
        } else if self.eat_keyword("level") {
            decl.levels = Some(self.levels()?);
        } else if self.eat_keyword("shaped") {
            decl.shapes.push(self.shape_use(decl.kind == Kind::Node)?);
        } else if self.eat_keyword("contains") {
            self.expect("(")?;
            decl.contains.get_or_insert_default().extend(self.list(")", Self::type_name)?);
        } else {
            self.expect("(")?;
            if decl.kind == Kind::Edge {
                decl.sources = self.separated(Self::bounded)?;
                decl.undirected = self.eat("--");
                if !decl.undirected && !self.eat("->") {
                    return self
                        .expected("`->` or `--`", Some("an edge type is written `edge Name (Source -> Target)`"));
                }
            }
            decl.members.extend(self.list(")", Self::bounded)?);
        }
        Ok(())
    }

    fn separated<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while items.is_empty() || self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn levels(&mut self) -> Parsed<RangeInclusive<u32>> {
        self.bounds("a level").map(|Multiplicity { min, max }| min..=max.unwrap_or(u32::MAX))
    }

    fn bounded(&mut self) -> Parsed<(Name, Option<Multiplicity>)> {
        let name = self.type_name()?;
        let count = if self.eat("?") {
            Multiplicity { min: 0, max: Some(1) }
        } else if self.eat("*") || self.eat("[*]") {
            Multiplicity::ANY
        } else if self.eat("+") {
            Multiplicity { min: 1, max: None }
        } else if self.eat("[") {
            let count = self.bounds("a number")?;
            self.expect("]")?;
            count
        } else {
            return Ok((name, None));
        };
        Ok((name, Some(count)))
    }

    /// `2`, `2..3` or `2..*`.
    fn bounds(&mut self, what: &str) -> Parsed<Multiplicity> {
        let start = self.span();
        let min = self.number(what)?;
        let max = match self.eat("..") {
            false => Some(min),
            true if self.eat("*") => None,
            true => Some(self.number(&format!("{what} or `*`"))?),
        };
        if max.is_some_and(|max| max < min) {
            self.report.error(self.since(start), "this range is empty").hint("the lower bound comes first");
        }
        Ok(Multiplicity { min, max: max.map(|max| max.max(min)) })
    }

    fn attribute_declaration(&mut self) -> Parsed<(Name, TypeExpr, Option<Expr>)> {
        let name = self.name("the name of an attribute", Some(TokenClass::Attribute))?;
        if !self.eat(":") {
            return self.expected("`:`", Some("an attribute is declared as `name : string;`"));
        }
        Ok((name, self.type_expr()?, if self.eat("=") { Some(self.expression()?) } else { None }))
    }

    pub(super) fn type_expr(&mut self) -> Parsed<TypeExpr> {
        self.nested(Nest::Expressions, |parser| {
            let name = parser.type_name()?;
            let arguments = if parser.eat("<") { parser.list(">", Self::type_expr)? } else { Vec::new() };
            Ok(TypeExpr { name, arguments })
        })
    }

    /// Entries in braces, each closed by `;`. A broken one is left out.
    pub(super) fn braced<T>(&mut self, entry: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let start = self.span();
        self.expect("{")?;
        let mut entries = Vec::new();
        while !self.at_block_end(Setting::Nested) {
            let first = self.position;
            if self.kind(0) == TokenKind::Sign(b';') {
                self.bump();
            } else if entry(self).map(|parsed| entries.push(parsed)).and_then(|()| self.semicolon()).is_err() {
                self.recover(first);
            }
        }
        self.close_brace(start);
        Ok(entries)
    }
}
