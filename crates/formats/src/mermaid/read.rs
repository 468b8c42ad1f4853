//! The statements of a class diagram.

use super::arrows::arrow;
use super::text::{angle_brackets, unescape};
use crate::findings::{Findings, excerpt};
use crate::uml::cursor::{Cursor, Fault, entity, is_word};
use crate::uml::links::{Link, Side};
use crate::uml::members::{Member, is_operation};
use crate::uml::model::{Classes, Id, Kind, append, enclosed};
use crate::uml::scopes::Diagram;

pub(super) const SETTINGS: &str = "styles, links and settings left out";

struct Parser<'a, 'f> {
    cursor: Cursor<'a>,
    diagram: Diagram<'a>,
    /// The namespaces that are open, each with its place.
    open: Vec<(Id, Cursor<'a>)>,
    findings: &'f mut Findings,
}

/// The cursor stands after `classDiagram`.
pub(super) fn parse(cursor: Cursor, findings: &mut Findings) -> Result<Classes, Fault> {
    let mut parser = Parser { cursor, diagram: Diagram::default(), open: Vec::new(), findings };
    loop {
        parser.cursor.take_while(|c| c.is_whitespace() || c == ';');
        if parser.cursor.rest.is_empty() {
            break;
        }
        parser.statement()?;
    }
    if let Some((_, start)) = parser.open.last() {
        return Err(start.fault("this namespace has no closing `}`"));
    }
    parser.diagram.classes.elements.iter_mut().for_each(|element| {
        // These stand for what Mermaid cannot draw.
        match (element.kind, &*element.stereotype) {
            (Kind::Class, _) if element.has_members() => {}
            (Kind::Class, "constraint") if element.name.starts_with('{') => {
                (element.kind, element.stereotype) = (Kind::Note, String::new())
            }
            (Kind::Class, "note") => (element.kind, element.stereotype) = (Kind::Note, String::new()),
            (Kind::Class, words) if words.split(", ").next() == Some("association") => {
                element.stereotype = words.split_once(", ").map_or("", |split| split.1).into();
                element.kind = Kind::Association;
            }
            _ => {}
        }
    });
    Ok(parser.diagram.finish(unescape, parser.findings))
}

pub(super) fn skip_comment(cursor: &mut Cursor) -> bool {
    if !cursor.rest.starts_with("%%") {
        return false;
    }
    // A directive may go on over several lines, up to the next `%%`.
    let end =
        cursor.rest.strip_prefix("%%{").and_then(|rest| rest.find("%%").filter(|&end| rest[..end].ends_with('}')));
    match end {
        Some(end) => cursor.take(end + "%%{%%".len()),
        None => cursor.rest_of_line(),
    };
    true
}

impl<'a> Parser<'a, '_> {
    fn statement(&mut self) -> Result<(), Fault> {
        let start = self.cursor;
        if skip_comment(&mut self.cursor) {
            return Ok(());
        }
        if self.cursor.eat("}") {
            return self.open.pop().map(|_| ()).ok_or_else(|| start.fault("this `}` closes nothing"));
        }
        if self.cursor.rest.starts_with("<<") {
            let annotation = self.delimited("<<", ">>")?.unwrap_or_default();
            let id = self.class()?;
            self.diagram.classes[id].annotate(&unescape(annotation));
            return Ok(());
        }
        let keyword = self.cursor.take_while(|c| is_word(c) || c == '-');
        // A class may be called like a keyword that Mermaid does not reserve.
        let has_argument = self.cursor.rest.starts_with(|c| is_word(c) || c == '"' || c == '`')
            && arrow(&mut { self.cursor }).is_none();
        match keyword {
            "class" => self.declaration(),
            "namespace" => self.namespace(start),
            "note" => self.note(start),
            "accDescr" if self.cursor.rest.starts_with('{') => {
                self.delimited("{", "}").map(|_| self.leave_out(start, keyword))
            }
            "accTitle" | "accDescr" | "style" | "classDef" | "cssClass" | "click" | "link" | "callback"
            | "direction" | "title"
                if has_argument || keyword.starts_with("acc") =>
            {
                self.cursor.rest_of_line();
                self.leave_out(start, keyword);
                Ok(())
            }
            _ => {
                self.cursor = start;
                self.link_or_member()
            }
        }
    }

    fn leave_out(&mut self, start: Cursor, keyword: &str) {
        self.findings.count(start.at..start.at, SETTINGS, keyword);
    }

    fn scope(&self) -> Option<Id> {
        self.open.last().map(|open| open.0)
    }

    /// `None` if the opening mark is not next.
    fn delimited(&mut self, open: &str, close: &str) -> Result<Option<&'a str>, Fault> {
        match self.cursor.between(open, close) {
            None if self.cursor.rest.starts_with(open) => {
                Err(self.cursor.fault(format!("this `{open}` has no closing `{close}`")))
            }
            inside => Ok(inside),
        }
    }

    fn name(&mut self) -> Result<&'a str, Fault> {
        if let Some(name) = self.delimited("`", "`")? {
            return Ok(name);
        }
        let rest = self.cursor.rest;
        let ends_name =
            |&(at, c): &(usize, char)| !(is_word(c) || matches!(c, '-' | '.') && rest[at + 1..].starts_with(is_word));
        match rest.char_indices().find(ends_name).map_or(rest.len(), |end| end.0) {
            0 => Err(self.expected("a name")),
            length => Ok(self.cursor.take(length)),
        }
    }

    fn expected(&self, what: &str) -> Fault {
        let found = excerpt({ self.cursor }.rest_of_line());
        self.cursor.fault(format!(
            "expected {what}, found {}",
            if found.is_empty() { "the end of the line".into() } else { format!("`{found}`") }
        ))
    }

    /// A class by its name, with its type parameters. Names are global, whatever the namespace.
    fn class(&mut self) -> Result<Id, Fault> {
        let (at, name) = (self.cursor.at, self.name()?);
        let (id, is_new) = self.diagram.global(name, at);
        if is_new {
            self.diagram.classes[id].name = unescape(name);
        }
        if self.cursor.rest.starts_with('~') {
            let (rest, mut depth) = (self.cursor.rest, 0);
            let end = rest.match_indices(['~', '\n']).find(|&(at, mark)| {
                depth += if depth == 0 || rest[at + 1..].starts_with(is_word) { 1 } else { -1 };
                depth == 0 || mark == "\n"
            });
            let end = end.filter(|end| end.1 == "~").ok_or_else(|| self.cursor.fault("this `~` has no closing `~`"))?;
            let parameters = unescape(&angle_brackets(self.cursor.take(end.0 + 1)));
            let element = &mut self.diagram.classes[id];
            if !element.name.ends_with('>') {
                element.name += &parameters;
            } else if !element.name.ends_with(&parameters) {
                self.findings.count(at..at, "type arguments left out", &format!("{name}{parameters}"));
            }
        }
        Ok(id)
    }

    fn label(&mut self, id: Id) -> Result<(), Fault> {
        if let Some(label) = self.delimited("[\"", "\"]")? {
            self.diagram.classes[id].name = unescape(label.trim());
        }
        Ok(())
    }

    fn declaration(&mut self) -> Result<(), Fault> {
        let id = self.class()?;
        self.diagram.mark_declared(id);
        self.diagram.classes[id].owner = self.scope().or(self.diagram.classes[id].owner);
        self.label(id)?;
        loop {
            let start = self.cursor;
            if let Some(annotation) = self.delimited("<<", ">>")? {
                self.diagram.classes[id].annotate(&unescape(annotation));
            } else if self.cursor.eat(":::") {
                self.name()?;
                self.leave_out(start, ":::");
            } else {
                break;
            }
        }
        let mut next = self.cursor;
        next.skip_blank_lines();
        if next.rest.starts_with('{') {
            self.cursor = next;
            return self.body(id);
        }
        self.end_of_statement()
    }

    fn end_of_statement(&self) -> Result<(), Fault> {
        let has_ended =
            self.cursor.is_at_line_end() || ["}", ";", "%%"].iter().any(|it| self.cursor.rest.starts_with(it));
        if has_ended { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    fn body(&mut self, id: Id) -> Result<(), Fault> {
        let start = self.cursor;
        self.cursor.eat("{");
        loop {
            self.cursor.skip_blank_lines();
            if self.cursor.eat("}") {
                return Ok(());
            }
            if skip_comment(&mut self.cursor) {
                continue;
            }
            let (rest, mut depth) = (self.cursor.rest, 0);
            let end = rest.find(|c| {
                depth += i32::from(c == '{') - i32::from(c == '}');
                depth < 0 || c == '\n' || c == '\r'
            });
            // An opening brace means that the next class has begun.
            let Some(end) = end.filter(|_| depth <= 0) else {
                return Err(start.fault("this class has no closing `}`"));
            };
            let line = self.cursor.take(end);
            self.member(id, line.trim());
        }
    }

    fn member(&mut self, id: Id, line: &str) {
        let class = &mut self.diagram.classes[id];
        if let Some(annotation) = line.strip_prefix("<<").and_then(|rest| rest.strip_suffix(">>")) {
            return unescape(annotation).split(", ").for_each(|word| class.annotate(word));
        }
        // `#` is a visibility, but also starts an escape.
        let is_escape = |text: &str| text.strip_prefix('#').and_then(entity).is_some();
        let mut member = Member::parse(line);
        if is_escape(line) {
            member.text.insert_str(0, &std::mem::take(&mut member.visibility));
        } else if let Some(text) = member.text.strip_prefix('#').filter(|text| is_escape(text)) {
            (member.visibility, member.text) = ("#".into(), text.into());
        }
        let is_operation = is_operation(&member.text);
        let text = angle_brackets(&member.text);
        let (head, mut tail) = text.split_at(if is_operation { text.rfind(')').map_or(0, |end| end + 1) } else { 0 });
        for (mark, is_set) in [('$', &mut member.is_static), ('*', &mut member.is_abstract)] {
            if let Some(rest) = tail.strip_prefix(mark).filter(|_| is_operation).or(tail.strip_suffix(mark)) {
                (tail, *is_set) = (rest, true);
            }
        }
        let result = tail.trim_start_matches([' ', ':']).trim_start_matches("->").trim();
        member.text = match is_operation {
            true if result.starts_with("#123;") => unescape(&format!("{head} {result}")),
            true => unescape(&(head.to_owned() + &enclosed(": ", result, ""))),
            false => unescape(tail.trim()),
        };
        member.add_to(class, is_operation);
    }

    fn namespace(&mut self, start: Cursor<'a>) -> Result<(), Fault> {
        let mut owner = self.scope();
        for step in self.name()?.split('.') {
            let id = self.diagram.child(Kind::Package, owner, step, start.at)?;
            if self.diagram.classes[id].name == step {
                self.diagram.classes[id].name = unescape(step);
            }
            owner = Some(id);
        }
        let Some(id) = owner else { return Ok(()) };
        self.diagram.mark_declared(id);
        self.label(id)?;
        self.cursor.skip_blank_lines();
        self.open.push((id, start));
        if self.cursor.eat("{") { Ok(()) } else { Err(self.expected("`{`")) }
    }

    fn note(&mut self, start: Cursor) -> Result<(), Fault> {
        let subject = if self.cursor.eat_word("for") { Some(self.class()?) } else { None };
        let text = self.delimited("\"", "\"")?.ok_or_else(|| self.expected("the note's text in quotes"))?;
        let mut lines = String::new();
        text.replace("\\n", "\n").lines().for_each(|line| append(&mut lines, "\n", line.trim()));
        let scope = self.scope();
        let note = self.diagram.classes.add(Kind::Note, scope, &unescape(&lines), start.at);
        self.diagram.links.extend(subject.map(|subject| Link::dashed(note, subject, start.at)));
        self.end_of_statement()
    }

    fn link_or_member(&mut self) -> Result<(), Fault> {
        let (at, left) = (self.cursor.at, self.class()?);
        if self.cursor.eat(":::") {
            self.leave_out(self.cursor, ":::");
            self.name()?;
        }
        if self.cursor.eat(":") {
            let line = self.cursor.rest_of_line();
            self.member(left, line);
            return Ok(());
        }
        if self.end_of_statement().is_ok() {
            return Ok(());
        }
        let left_label = self.delimited("\"", "\"")?;
        let (heads, is_dashed) =
            arrow(&mut self.cursor).ok_or_else(|| self.expected("an arrow such as `-->`, or `:` and a member"))?;
        let (right_label, right) = (self.delimited("\"", "\"")?, self.class()?);
        let label = if self.cursor.eat(":") { self.cursor.rest_of_line() } else { "" };
        let side = |target, head, label: Option<&str>| Side {
            target,
            partner: None,
            head,
            label: label.unwrap_or_default().into(),
        };
        let sides = [side(left, heads[0], left_label), side(right, heads[1], right_label)];
        let label = label.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(label);
        self.diagram.links.push(Link { sides, is_dashed, label: label.into(), notes: Vec::new(), at });
        self.end_of_statement()
    }
}
