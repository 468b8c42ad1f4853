//! References such as `&amp;`, and the entities that a DOCTYPE declares. Their expansion is bounded.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use super::parse::Fault;
use crate::findings::Findings;

const MAX_DEPTH: usize = 16;
/// Declared entities may add this many bytes to a file, and as many as it has.
const ALLOWANCE: usize = 1 << 20;
const LONGEST_REFERENCE: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Within {
    Text,
    CData,
    Attribute,
}

pub(super) struct Entities<'a> {
    /// Only those with a text of their own. One that names a file is as good as unknown.
    declared: HashMap<&'a str, &'a str>,
    budget: usize,
}

impl<'a> Entities<'a> {
    pub fn new(file_size: usize) -> Self {
        Self { declared: HashMap::new(), budget: file_size + ALLOWANCE }
    }

    pub fn declare(&mut self, doctype: &'a str) {
        let entity = |declaration: &'a str| {
            let (name, rest) = declaration.trim_ascii_start().split_once(|c: char| c.is_ascii_whitespace())?;
            let rest = rest.trim_ascii_start();
            let quote = rest.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
            Some((name, rest[1..].split_once(quote)?.0))
        };
        for (name, text) in doctype.split("<!ENTITY").skip(1).filter_map(entity) {
            self.declared.entry(name).or_insert(text);
        }
    }

    /// With its references replaced, and its line ends as XML has them.
    pub fn unescape(
        &mut self,
        spelled: &'a str,
        within: Within,
        at: Range<usize>,
        findings: &mut Findings,
    ) -> Result<Cow<'a, str>, Fault> {
        if !spelled.bytes().any(|byte| is_special(byte, within)) {
            return Ok(Cow::Borrowed(spelled));
        }
        let mut out = String::with_capacity(spelled.len());
        let mut warn = |what: &str, name: &str| findings.count(at.clone(), what, name);
        match self.expand(spelled, within, 0, &mut out, &mut warn) {
            Some(()) => Ok(Cow::Owned(out)),
            None => Err((at, "entities expand past the limit of 1 MiB beyond the file's size, or 16 deep".into())),
        }
    }

    fn expand(
        &mut self,
        mut rest: &str,
        within: Within,
        depth: usize,
        out: &mut String,
        warn: &mut dyn FnMut(&str, &str),
    ) -> Option<()> {
        while let Some(next) = rest.bytes().position(|byte| is_special(byte, within)) {
            out.push_str(&rest[..next]);
            let (special, after) = (rest.as_bytes()[next], &rest[next + 1..]);
            rest = after;
            if special != b'&' {
                rest = if special == b'\r' { after.strip_prefix('\n').unwrap_or(after) } else { after };
                out.push(if within == Within::Attribute { ' ' } else { '\n' });
                continue;
            }
            let name = after.bytes().take(LONGEST_REFERENCE).position(|byte| byte == b';').map(|end| &after[..end]);
            let name = name.filter(|name| !name.contains([' ', '&'])).unwrap_or_default();
            if let Some(c) = character(name) {
                out.push(c);
            } else if let Some(&text) = self.declared.get(name) {
                self.budget = self.budget.checked_sub(text.len() + 1).filter(|_| depth < MAX_DEPTH)?;
                if text.contains('<') {
                    warn("entities whose tags are read as text", name);
                }
                self.expand(text, within, depth + 1, out, warn)?;
            } else {
                warn("`&` kept as text, since it starts no entity that the file itself defines", name);
                out.push('&');
                continue;
            }
            rest = &after[name.len() + 1..];
        }
        out.push_str(rest);
        Some(())
    }
}

fn is_special(byte: u8, within: Within) -> bool {
    match byte {
        b'\r' => true,
        b'&' => within != Within::CData,
        b'\n' | b'\t' => within == Within::Attribute,
        _ => false,
    }
}

fn character(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => {
            let number = name.strip_prefix('#')?;
            let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |digits| (digits, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)
        }
    }
}
