//! Text to a [`Tree`]. What is ill-formed is refused only if its structure is in doubt.

use std::borrow::Cow;
use std::ops::Range;

use omnigraph_graph::MAX_NESTING;
use omnigraph_lang::{Diagnostic, File, Severity};
use quick_xml::Reader;
use quick_xml::errors::Error;
use quick_xml::events::Event;

use super::entities::{Entities, Within};
use super::tree::{Record, Span, Tree};
use crate::findings::{Findings, excerpt};

/// Room for graphs, at two tags each, and for values inside them, both nested up to their limit.
const MAX_DEPTH: usize = 4 * MAX_NESTING;
/// Attributes are looked up by walking them.
const MAX_ATTRIBUTES: usize = 1000;

pub(super) type Fault = (Range<usize>, String);

struct Parser<'a, 'f> {
    tree: Tree<'a>,
    /// The elements that have not ended yet, each with its text so far.
    open: Vec<(usize, Cow<'a, str>)>,
    entities: Entities<'a>,
    findings: &'f mut Findings,
}

impl<'a> Tree<'a> {
    pub fn parse(file: &'a File, findings: &mut Findings) -> Result<Self, Diagnostic> {
        let source = file.text();
        let tree = Tree { source, unescaped: String::new(), elements: Vec::new(), attributes: Vec::new() };
        let mut parser = Parser { tree, open: Vec::new(), entities: Entities::new(source.len()), findings };
        parser.document().map_err(|(at, message)| Diagnostic::new(Severity::Error, file, at, message))?;
        Ok(parser.tree)
    }
}

impl<'a> Parser<'a, '_> {
    fn document(&mut self) -> Result<(), Fault> {
        let source = self.tree.source;
        let offset = source.find('<').unwrap_or(0);
        let mut reader = Reader::from_str(&source[offset..]);
        let config = reader.config_mut();
        (config.allow_dangling_amp, config.allow_unmatched_ends, config.check_end_names) = (true, true, false);
        loop {
            let start = offset + reader.buffer_position() as usize;
            let event = reader.read_event().map_err(|error| {
                let cause = if let Error::Syntax(cause) = &error { cause.to_string() } else { error.to_string() };
                (start..start + 1, format!("this is not valid XML: {cause}"))
            })?;
            let at = start..offset + reader.buffer_position() as usize;
            let spelled = source.get(at.clone()).unwrap_or_default();
            match event {
                Event::Start(_) => self.start(&spelled[1..spelled.len() - 1], at)?,
                Event::Empty(_) => {
                    self.start(&spelled[1..spelled.len() - 2], at)?;
                    self.close();
                }
                Event::End(name) => self.end(&name, at)?,
                Event::Text(_) | Event::GeneralRef(_) => self.text(spelled, Within::Text, at)?,
                Event::CData(_) => self.text(&spelled["<![CDATA[".len()..spelled.len() - 3], Within::CData, at)?,
                Event::DocType(_) => self.entities.declare(spelled),
                Event::Eof => return self.finish(),
                _ => {}
            }
        }
    }

    /// `tag` is what stands between the angle brackets.
    fn start(&mut self, tag: &'a str, at: Range<usize>) -> Result<(), Fault> {
        let (name, rest) = tag.split_at(tag.bytes().position(|byte| byte <= b' ').unwrap_or(tag.len()));
        if name.is_empty() || name.bytes().any(|byte| matches!(byte, b'<' | b'=' | b'"')) {
            return Err((at, "this `<` starts no tag; in text, it is written `&lt;`".into()));
        } else if self.open.len() == MAX_DEPTH {
            return Err((at, format!("the XML nests deeper than the limit of {MAX_NESTING} graphs or values")));
        } else if self.open.is_empty() && !self.tree.elements.is_empty() {
            return Err((at, "the document has ended, and here a second one starts".into()));
        }
        let span = self.span(Cow::Borrowed(name));
        let parent = self.open.last().map_or(0, |parent| parent.0 as u32);
        self.open.push((self.tree.elements.len(), Cow::Borrowed("")));
        self.tree.elements.push(Record {
            name: span,
            local_start: span.start + name.bytes().position(|byte| byte == b':').map_or(0, |colon| colon as u32 + 1),
            text: Span::default(),
            first_attribute: self.tree.attributes.len() as u32,
            parent,
            after: 0,
        });
        self.attributes(rest.trim_ascii_start())
    }

    fn attributes(&mut self, mut rest: &'a str) -> Result<(), Fault> {
        let first = self.tree.attributes.len();
        while !rest.is_empty() {
            let length = rest.bytes().position(|byte| byte <= b' ' || byte == b'=').unwrap_or(rest.len());
            let (name, after) = rest.split_at(length);
            let key = self.span(Cow::Borrowed(rest)).start as usize;
            let at = key..key + length;
            let quoted = after.trim_ascii_start().strip_prefix('=').map(str::trim_ascii_start).and_then(|quoted| {
                let quote = quoted.bytes().next().filter(|quote| matches!(quote, b'"' | b'\''))?;
                let length = quoted.bytes().skip(1).position(|byte| byte == quote)?;
                Some((&quoted[1..=length], &quoted[length + 2..]))
            });
            let Some((value, after)) = quoted.filter(|_| !name.is_empty()) else {
                return Err((at, "expected an attribute such as `name=\"value\"`, or the end of the tag".into()));
            };
            if self.tree.attributes.len() - first == MAX_ATTRIBUTES {
                return Err((at, format!("the tag has more attributes than the limit of {MAX_ATTRIBUTES}")));
            }
            let is_same = |[other, _]: &[Span; 2]| &self.tree.source[other.start as usize..other.end as usize] == name;
            if self.tree.attributes[first..].iter().any(is_same) {
                self.findings.count(at, "XML attributes left out because their tag has them twice", name);
            } else {
                let value = self.entities.unescape(value, Within::Attribute, at, self.findings)?;
                let pair = [self.span(Cow::Borrowed(name)), self.span(value)];
                self.tree.attributes.push(pair);
            }
            rest = after.trim_ascii_start();
        }
        Ok(())
    }

    fn text(&mut self, spelled: &'a str, within: Within, at: Range<usize>) -> Result<(), Fault> {
        let is_spacing = spelled.trim_ascii_start().is_empty();
        let Some((index, so_far)) = self.open.last_mut() else {
            if !spelled.trim_matches(|c: char| c.is_whitespace() || c.is_control()).is_empty() {
                self.findings.warn(at, "this text outside the document is left out");
            }
            return Ok(());
        };
        // Most spacing stands before or after a child, and is not worth a closer look.
        let next = &self.tree.source.as_bytes()[at.end..];
        let is_at_child = *index + 1 < self.tree.elements.len() || matches!(next, [b'<', b'A'..=b'z', ..]);
        if is_spacing && is_at_child && so_far.is_empty() {
            return Ok(());
        }
        let text = self.entities.unescape(spelled, within, at, self.findings)?;
        if so_far.is_empty() {
            *so_far = text;
        } else {
            so_far.to_mut().push_str(&text);
        }
        Ok(())
    }

    fn end(&mut self, name: &str, at: Range<usize>) -> Result<(), Fault> {
        match self.innermost() {
            Some((_, expected)) if expected == name => {
                self.close();
                Ok(())
            }
            Some((start, expected)) => {
                let line = self.tree.source[..start.start].matches('\n').count() + 1;
                Err((at, format!("expected `</{}>`, to end the tag of line {line}", excerpt(expected))))
            }
            None => Err((at, "this ends a tag that was never started".into())),
        }
    }

    fn close(&mut self) {
        let Some((index, text)) = self.open.pop() else { return };
        let after = self.tree.elements.len();
        if !text.is_empty() && (after == index + 1 || !text.trim_ascii_start().is_empty()) {
            self.tree.elements[index].text = self.span(text);
        }
        self.tree.elements[index].after = after as u32;
    }

    fn finish(&self) -> Result<(), Fault> {
        match self.innermost() {
            Some((at, name)) => Err((at, format!("the file ends before `</{}>`; it is cut short", excerpt(name)))),
            None if self.tree.elements.is_empty() => Err((0..0, "this XML has no element".into())),
            None => Ok(()),
        }
    }

    fn innermost(&self) -> Option<(Range<usize>, &'a str)> {
        let name = self.tree.elements[self.open.last()?.0].name;
        let at = name.start as usize..name.end as usize;
        Some((at.clone(), &self.tree.source[at]))
    }

    /// What is borrowed is a piece of the source.
    fn span(&mut self, text: Cow<str>) -> Span {
        let start = match &text {
            _ if text.is_empty() => 0,
            Cow::Borrowed(piece) => piece.as_ptr().addr() - self.tree.source.as_ptr().addr(),
            Cow::Owned(text) => {
                self.tree.unescaped.push_str(text);
                self.tree.source.len() + self.tree.unescaped.len() - text.len()
            }
        };
        Span { start: start as u32, end: (start + text.len()) as u32 }
    }
}
