//! Packages, classifiers and their members.

use super::arrows::name;
use super::read::Parser;
use super::text::{guillemets, unescape};
use crate::findings::excerpt;
use crate::uml::cursor::{Cursor, Fault, is_word};
use crate::uml::links::{Head, Link};
use crate::uml::members::{Member, is_constant, is_operation, without};
use crate::uml::model::{Id, Kind};

/// What a keyword declares, and its stereotype. Some are packages if they have a block.
fn kind_of(keyword: &str, has_block: bool) -> Option<(Kind, &str)> {
    Some(match keyword {
        "class" | "abstract" => (Kind::Class, ""),
        "interface" | "circle" | "()" => (Kind::Interface, ""),
        "enum" => (Kind::Enumeration, ""),
        "diamond" | "<>" => (Kind::Association, ""),
        "package" | "namespace" => (Kind::Package, ""),
        "annotation" | "entity" | "struct" | "protocol" | "exception" | "metaclass" | "stereotype" | "record"
        | "dataclass" | "object" | "map" | "actor" | "usecase" => (Kind::Class, keyword),
        "rectangle" | "folder" | "frame" | "node" | "cloud" | "database" | "component" | "card" | "artifact" => {
            (if has_block { Kind::Package } else { Kind::Class }, keyword)
        }
        _ => return None,
    })
}

/// Takes `<…>`, with all that is nested in it.
fn type_parameters<'a>(line: &mut Cursor<'a>) -> Option<&'a str> {
    let (rest, mut depth) = (line.rest, 0);
    let end = Some(rest).filter(|it| it.starts_with('<') && !it.starts_with("<<"))?.find(|c| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        depth == 0
    })?;
    Some(line.take(end + 1))
}

/// A declared name may hold more signs than one in a link.
fn declared_name<'a>(line: &mut Cursor<'a>) -> Option<&'a str> {
    let bare = |line: &mut Cursor<'a>| line.take_while(|c| !c.is_whitespace() && !"{}<>\"#,".contains(c));
    line.between("\"", "\"").or_else(|| Some(bare(line)).filter(|name| !name.is_empty()))
}

impl<'a> Parser<'a, '_> {
    /// False if the line is no declaration.
    pub(super) fn declaration(&mut self, start: Cursor<'a>) -> Result<bool, Fault> {
        let mut line = start;
        line.take_while(|c| "+-#~".contains(c));
        let mut keyword =
            ["<>", "()"].into_iter().find(|it| line.eat(it)).unwrap_or_else(|| line.take_while(is_word)).to_lowercase();
        let is_abstract = keyword == "abstract";
        if (is_abstract || keyword == "static") && line.eat_word("class") {
            keyword = "class".into();
        }
        let Some((kind, stereotype)) = kind_of(&keyword, line.rest.ends_with('{')) else { return Ok(false) };
        let id = self.named(kind, &mut line, start)?;
        let element = &mut self.diagram.classes[id];
        element.is_abstract |= is_abstract;
        element.add_stereotype(stereotype);
        self.latest = Some(id);
        self.clauses(id, &mut line)?;

        let has_block = line.eat("{") || line.rest.is_empty() && self.eat_brace_below();
        match (has_block, line.rest.strip_suffix('}')) {
            (false, _) if line.rest.is_empty() => {}
            (false, _) if line.eat(":") => self.member(id, line),
            (false, _) => self.findings.count(
                line.span(),
                "ends of declarations left out because they are not understood",
                line.rest,
            ),
            (true, Some(inside)) if kind == Kind::Package => {
                self.one_line_package(id, Cursor { rest: inside.trim_end(), ..line })?
            }
            (true, Some(inside)) => self.member(id, Cursor { rest: inside.trim_end(), ..line }),
            (true, None) if kind == Kind::Package => self.open.push((Some(id), start)),
            (true, None) => self.body(id, line, start)?,
        }
        Ok(true)
    }

    fn one_line_package(&mut self, id: Id, inside: Cursor<'a>) -> Result<(), Fault> {
        self.open.push((Some(id), inside));
        // A further brace would nest without a bound.
        if !inside.rest.is_empty() && (inside.rest.contains('{') || !self.declaration(inside)?) {
            self.findings.count(inside.span(), "lines left out because they are not understood", inside.rest);
        }
        self.open.pop();
        Ok(())
    }

    /// Reads `Name`, `"Shown" as Name` or `Name as "Shown"`, and declares it.
    fn named(&mut self, kind: Kind, line: &mut Cursor<'a>, start: Cursor) -> Result<Id, Fault> {
        let is_quoted = line.rest.starts_with('"');
        let first = declared_name(line).or((kind == Kind::Package && line.rest.starts_with('{')).then_some(""));
        let first = first
            .ok_or_else(|| start.fault(format!("`{}` lacks a name, or its closing quote", excerpt(start.rest))))?;
        let mut parameters = type_parameters(line);
        let (code, shown) = match line.eat_word("as").then(|| (line.rest.starts_with('"'), declared_name(line))) {
            Some((true, Some(second))) if !is_quoted => (first, Some(second)),
            Some((_, Some(second))) => (second, Some(first)),
            _ => (first, None),
        };
        parameters = parameters.or_else(|| type_parameters(line));
        let (qualifier, last) = if shown.is_some() { (None, code) } else { self.qualified(code, start.at)? };
        let id = match (kind, qualifier) {
            (Kind::Package, _) | (_, Some(_)) => {
                self.diagram.child(kind, qualifier.or(self.scope()), last, start.at)?
            }
            _ => self.diagram.declare(self.scope(), last, start.at),
        };
        self.diagram.mark_declared(id);
        let element = &mut self.diagram.classes[id];
        if element.kind == Kind::Class && (kind.is_classifier() || !element.has_members())
            || element.kind == Kind::Package && kind.is_classifier()
        {
            element.kind = kind;
        }
        if shown.is_some() || element.name == last {
            // The name of a diamond is never shown.
            let name = shown.unwrap_or(if kind == Kind::Association { "" } else { last });
            element.name = unescape(name).trim().to_owned() + parameters.unwrap_or_default();
        }
        Ok(id)
    }

    /// Stereotypes, supertypes, colours, links and tags, in any order.
    fn clauses(&mut self, id: Id, line: &mut Cursor<'a>) -> Result<(), Fault> {
        loop {
            let start = *line;
            if let Some(stereotype) = line.between("<<", ">>") {
                // The first `>>` of `<<List<T>>>` comes too early.
                let stereotype = stereotype.to_owned() + line.take_while(|c| c == '>');
                // A letter in a coloured circle may come first.
                let spot = stereotype.trim().strip_prefix('(').and_then(|rest| rest.split_once(')'));
                spot.into_iter().for_each(|_| self.leave_out(start, "the spot of a stereotype"));
                let word = unescape(spot.map_or(&*stereotype, |split| split.1.trim_start_matches([',', ' '])));
                self.diagram.classes[id].annotate(&word);
            } else if line.eat_word("extends") {
                self.supertypes(id, line, false)?;
            } else if line.eat_word("implements") {
                self.supertypes(id, line, true)?;
            } else if line.between("[[", "]]").is_some() {
                self.leave_out(start, "[[link]]");
            } else if line.rest.starts_with(['#', '$']) {
                line.take_while(|c| !c.is_whitespace() && c != '{');
                self.leave_out(start, "the style of a box");
            } else {
                return Ok(());
            }
        }
    }

    fn supertypes(&mut self, id: Id, line: &mut Cursor<'a>, is_dashed: bool) -> Result<(), Fault> {
        loop {
            let (at, name) = (line.at, name(line).ok_or_else(|| line.fault("the name of a supertype is missing"))?);
            if type_parameters(line).is_some() {
                self.findings.count(at..at, "type arguments of supertypes left out", name);
            }
            let mut link = Link { is_dashed, ..Link::dashed(id, self.mention(name, at)?, at) };
            link.sides[1].head = Head::Triangle;
            self.diagram.links.push(link);
            if !line.eat(",") {
                return Ok(());
            }
        }
    }

    fn body(&mut self, id: Id, first: Cursor, start: Cursor) -> Result<(), Fault> {
        self.member(id, first);
        loop {
            // A declaration with a block means that this one was not closed.
            let is_next =
                |line: &Cursor| line.rest.ends_with('{') && kind_of({ *line }.take_while(is_word), true).is_some();
            match self.line()?.filter(|line| !is_next(line)) {
                Some(line) if line.rest == "}" => return Ok(()),
                Some(line) => self.member(id, line),
                None => return Err(start.fault("this class has no closing `}`")),
            }
        }
    }

    pub(super) fn member(&mut self, id: Id, line: Cursor) {
        if ["--", "..", "==", "__"].iter().any(|rule| line.rest.starts_with(rule) && line.rest.ends_with(rule)) {
            return self.findings.count(
                line.span(),
                "dividers between members left out",
                line.rest.trim_matches(['-', '.', '=', '_', ' ']),
            );
        }
        if !self.diagram.classes[id].kind.is_classifier() && !line.rest.is_empty() {
            return self.findings.count(line.span(), "members of what is no class left out", line.rest);
        }
        let words = line.rest.trim_end_matches([',', ';']).split(',').map(str::trim);
        let is_list = line.rest.contains(',') && words.clone().all(|it| !it.is_empty() && it.chars().all(is_word));
        if is_list && self.diagram.classes[id].kind == Kind::Enumeration {
            return words.for_each(|rest| self.member(id, Cursor { rest, ..line }));
        }
        let text = without(&without(line.rest, "{field}"), "{method}").replace("{classifier}", "{static}");
        let mut member = Member::parse(&guillemets(&text));
        let is_literal = self.diagram.classes[id].kind == Kind::Enumeration && member.visibility.is_empty();
        let is_field = line.rest.contains("{field}") || is_literal && is_constant(&member.text);
        let is_operation = line.rest.contains("{method}") || !is_field && is_operation(&member.text);
        member.text = unescape(if is_literal { member.text.trim_end_matches([',', ';']) } else { &member.text });
        member.add_to(&mut self.diagram.classes[id], is_operation);
    }
}
