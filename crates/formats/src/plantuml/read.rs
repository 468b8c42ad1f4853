//! The lines of a class diagram: which statement each is, its links, and what its names mean.

use super::arrows::{self, Attempt, Spelled};
use super::text::{has_formatting, unescape};
use crate::findings::{Findings, excerpt};
use crate::uml::cursor::{Cursor, Fault, is_word};
use crate::uml::links::{Link, Side};
use crate::uml::model::{Classes, Id, Kind, append};
use crate::uml::scopes::Diagram;

const SETTINGS: &str = "styles, captions and settings left out";
/// What starts a line in another kind of diagram, and never in this one.
const FOREIGN: &[&str] =
    &["participant", "activate", "deactivate", "autonumber", "start", "stop", "fork", "state", "alt", "loop"];
/// What starts a line both here and in a sequence diagram.
const SHARED: &[&str] = &["actor", "entity", "database", "title", "note", "skinparam", "hide"];

pub(super) struct Parser<'a, 'f> {
    cursor: Cursor<'a>,
    pub diagram: Diagram<'a>,
    /// The blocks that are open, each with the package that its contents go into, and its first line.
    pub open: Vec<(Option<Id>, Cursor<'a>)>,
    /// What divides a qualified name. Empty for nothing.
    pub separator: &'a str,
    /// What a note without a subject is about.
    pub latest: Option<Id>,
    pub findings: &'f mut Findings,
}

/// The cursor stands after `start`, the line with `@startuml`.
pub(super) fn parse<'a>(start: Cursor<'a>, cursor: Cursor<'a>, findings: &mut Findings) -> Result<Classes, Fault> {
    let mut parser =
        Parser { cursor, diagram: Diagram::default(), open: Vec::new(), separator: ".", latest: None, findings };
    let (mut has_messages, mut has_others) = (false, false);
    while let Some(line) = parser.line()? {
        let keyword = { line }.take_while(|c| is_word(c) || c == '!');
        has_messages |= is_message(line.rest);
        has_others |= !is_message(line.rest) && !SHARED.contains(&keyword) && !keyword.starts_with('!');
        parser.statement(line)?;
    }
    if has_messages && !has_others {
        parser
            .findings
            .warn(start.span(), "this declares no class and may be a sequence diagram; it is read as classes");
    }
    if let Some((_, start)) = parser.open.last() {
        return Err(start.fault("this block has no closing `}`"));
    }
    if parser.cursor.rest.is_empty() {
        parser.findings.warn(start.span(), "this has no `@enduml`, so the file may be cut short");
    }
    while let Some(line) = parser.cursor.line() {
        if line.rest.starts_with("@start") {
            parser.findings.count(line.span(), "diagrams after the first left out", line.rest);
        }
    }
    Ok(parser.diagram.finish(unescape, parser.findings))
}

/// Whether a line is an arrow that a sequence diagram has too.
fn is_message(line: &str) -> bool {
    let arrow = line.split(':').next().unwrap_or_default();
    (arrow.contains("->") || arrow.contains("<-")) && !arrow.contains(['|', '*', '"', '{'])
}

impl<'a> Parser<'a, '_> {
    /// The next line that is no comment, up to `@enduml`.
    pub fn line(&mut self) -> Result<Option<Cursor<'a>>, Fault> {
        loop {
            self.cursor.skip_blank_lines();
            if self.cursor.rest.starts_with("@enduml") {
                return Ok(None);
            }
            if self.cursor.rest.starts_with("/'") {
                self.cursor.between("/'", "'/").ok_or_else(|| self.cursor.fault("this comment has no closing `'/`"))?;
                continue;
            }
            match self.cursor.line() {
                Some(line) if line.rest.starts_with('\'') => {}
                Some(line) => {
                    self.count_formatting(line);
                    let code = line.rest.strip_suffix("'/").and_then(|rest| rest.rsplit_once("/'"));
                    return Ok(Some(Cursor { rest: code.map_or(line.rest, |split| split.0.trim_end()), ..line }));
                }
                None => return Ok(None),
            }
        }
    }

    /// Takes a `{` that stands alone on the next line.
    pub fn eat_brace_below(&mut self) -> bool {
        let mut ahead = self.cursor;
        let is_there = ahead.line().is_some_and(|line| line.rest == "{");
        self.cursor = if is_there { ahead } else { self.cursor };
        is_there
    }

    /// The lines up to the one that is `end`, with or without its spaces.
    pub fn block(&mut self, start: Cursor, end: &str) -> Result<String, Fault> {
        let (mut text, letters) = (String::new(), |text: &str| text.replace([' ', '\t'], "").to_lowercase());
        while let Some(line) = self.cursor.line().filter(|line| !line.rest.starts_with("@enduml")) {
            if letters(line.rest) == letters(end) {
                return Ok(text);
            }
            self.count_formatting(line);
            append(&mut text, "\n", &unescape(line.rest));
        }
        Err(start.fault(format!("this has no `{end}`")))
    }

    fn count_formatting(&mut self, line: Cursor) {
        if has_formatting(line.rest) {
            self.leave_out(line, "the formatting of text");
        }
    }

    pub fn scope(&self) -> Option<Id> {
        self.open.last().and_then(|open| open.0)
    }

    pub fn leave_out(&mut self, line: Cursor, name: &str) {
        self.findings.count(line.at..line.at, SETTINGS, name);
    }

    fn statement(&mut self, start: Cursor<'a>) -> Result<(), Fault> {
        let mut line = start;
        if line.rest == "}" {
            return self.open.pop().map(|_| ()).ok_or_else(|| start.fault("this `}` closes nothing"));
        }
        let attempt = arrows::link(line);
        if let Attempt::Link(spelled) = attempt {
            return self.link(spelled, start);
        }
        if let (Some(name), true) = (arrows::name(&mut line), line.eat(":")) {
            let id = self.mention(name, start.at)?;
            self.member(id, line);
            return Ok(());
        }
        line = start;
        let keyword = line.take_while(|c| is_word(c) || c == '!').to_lowercase();
        match &*keyword {
            "note" => self.note(line, start),
            "together" => {
                let _ = line.eat("{") || self.eat_brace_below();
                self.open.push((self.scope(), start));
                Ok(())
            }
            "constraint" if line.eat_word("on") => self.constraint_on_links(line),
            _ if keyword.starts_with('!') => self.directive(&keyword, line, start),
            _ if self.setting(&keyword, line, start)? || self.declaration(start)? => Ok(()),
            _ if FOREIGN.contains(&&*keyword)
                || start.rest.starts_with("[*]")
                || start.rest.starts_with(':') && start.rest.ends_with(';') =>
            {
                Err(start.fault(format!(
                    "`{}` belongs to another kind of diagram, and only class diagrams can be read",
                    excerpt(start.rest)
                )))
            }
            _ if matches!(attempt, Attempt::Broken) => Err(start.fault("this arrow leads to no class")),
            _ => {
                self.findings.count(start.span(), "lines left out because they are not understood", start.rest);
                self.open.extend(start.rest.ends_with('{').then_some((self.scope(), start)));
                Ok(())
            }
        }
    }

    /// The package that a qualified name starts with, and the rest of the name. Missing packages are made.
    pub fn qualified(&mut self, name: &'a str, at: usize) -> Result<(Option<Id>, &'a str), Fault> {
        let is_path = !self.separator.is_empty() && !name.contains([' ', '<', '(']);
        let Some((path, last)) = name.rsplit_once(self.separator).filter(|split| is_path && !split.1.is_empty()) else {
            return Ok((None, name));
        };
        let mut owner = None;
        for step in path.split(self.separator).filter(|step| !step.is_empty()) {
            let known = if owner.is_none() { self.diagram.find(self.scope(), step) } else { None };
            let known = known.filter(|&id| self.diagram.classes[id].kind.is_named_element());
            owner = Some(known.map_or_else(|| self.diagram.child(Kind::Package, owner, step, at), Ok)?);
        }
        Ok((owner, last))
    }

    pub fn mention(&mut self, name: &'a str, at: usize) -> Result<Id, Fault> {
        // `Order::total` is a member, whose line ends at its class.
        let member = name.split_once("::").filter(|_| self.separator != "::");
        if member.is_some() {
            self.findings.count(at..at, "lines and notes at members, moved to their classes", name);
        }
        let name = member.map_or(name, |split| split.0);
        if let Some(id) = self.diagram.find(self.scope(), name) {
            return Ok(id);
        }
        match self.qualified(name, at)? {
            (None, name) => Ok(self.diagram.mention(self.scope(), name, at)),
            (owner, name) => self.diagram.child(Kind::Class, owner, name, at),
        }
    }

    fn link(&mut self, spelled: Spelled<'a>, start: Cursor) -> Result<(), Fault> {
        // A triangle beside the label says which way to read it.
        let label = spelled.label;
        let bare =
            [label.strip_suffix(" >"), label.strip_suffix(" <"), label.strip_prefix("< "), label.strip_prefix("> ")];
        let bare = bare.into_iter().flatten().next().or(matches!(label, "<" | ">").then_some(""));
        if bare.is_some() {
            self.findings.count(start.span(), "reading directions of labels left out", label);
        }
        let label = bare.unwrap_or(label);
        let label = label.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(label);
        let mut link = Link { is_dashed: spelled.is_dashed, label: label.into(), at: start.at, ..Link::default() };
        for (side, spelled) in link.sides.iter_mut().zip(spelled.sides) {
            let target = self.mention(spelled.name, start.at)?;
            let partner = spelled.partner.map(|name| self.mention(name, start.at)).transpose()?;
            *side = Side { target, partner, head: spelled.head, label: spelled.label.trim().into() };
        }
        if spelled.has_style {
            self.leave_out(start, if spelled.is_hidden { "[hidden]" } else { "the style of a line" });
        }
        self.diagram.links.extend((!spelled.is_hidden).then_some(link));
        Ok(())
    }
}
