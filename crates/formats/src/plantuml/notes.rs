//! Notes: beside a class, on a line, or free with a name.

use super::arrows;
use super::read::Parser;
use super::text::unescape;
use crate::uml::cursor::{Cursor, Fault};
use crate::uml::links::Link;
use crate::uml::model::Kind;

impl<'a> Parser<'a, '_> {
    /// `constraint on links: {xor}` is about the last two.
    pub(super) fn constraint_on_links(&mut self, mut line: Cursor) -> Result<(), Fault> {
        let (at, scope) = (line.at, self.scope());
        line.take_while(|c| c != ':');
        line.eat(":");
        let text = format!("{{{}}}", unescape(line.rest.trim_matches(['{', '}'])));
        let note = self.diagram.classes.add(Kind::Note, scope, &text, at);
        self.diagram.links.iter_mut().rev().take(2).for_each(|link| link.notes.push(note));
        Ok(())
    }

    pub(super) fn note(&mut self, mut line: Cursor<'a>, start: Cursor) -> Result<(), Fault> {
        let (mut text, mut subject, scope) = (line.between("\"", "\""), None, self.scope());
        let alias = if line.eat_word("as") { arrows::name(&mut line) } else { None };
        let is_placed = ["left", "right", "top", "bottom"].into_iter().any(|side| line.eat_word(side));
        let is_about = line.eat_word("of") || line.eat_word("on");
        let is_on_link = is_about && line.eat_word("link");
        if is_about && !is_on_link {
            subject = arrows::name(&mut line).map(|name| self.mention(name, start.at)).transpose()?;
        } else if is_placed && !is_on_link {
            subject = self.latest;
        }
        if line.rest.starts_with('#') {
            line.take_while(|c| !c.is_whitespace() && c != ':');
        }
        if text.is_none() {
            text = line.rest.split_once(':').map(|split| split.1.trim());
        }
        let text = match text {
            Some(text) => unescape(text),
            None => self.block(start, if line.rest.ends_with('{') { "}" } else { "end note" })?,
        };
        let owner = subject.map_or(scope, |subject| self.diagram.classes[subject].owner);
        let note = match alias {
            Some(alias) => self.diagram.declare(scope, alias, start.at),
            None => self.diagram.classes.add(Kind::Note, owner, "", start.at),
        };
        let element = &mut self.diagram.classes[note];
        if element.kind != Kind::Note && (element.kind != Kind::Class || element.has_members()) {
            return Err(start.fault("the name of this note is taken"));
        }
        (element.kind, element.name) = (Kind::Note, text);
        self.diagram.links.last_mut().filter(|_| is_on_link).into_iter().for_each(|link| link.notes.push(note));
        self.diagram.links.extend(subject.map(|subject| Link::dashed(note, subject, start.at)));
        Ok(())
    }
}
