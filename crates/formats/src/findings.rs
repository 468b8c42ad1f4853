//! What a reader or a writer had to guess or to leave out. Each kind is one warning, with a count and a few names.

use std::ops::Range;

use omnigraph_lang::{Diagnostic, File, Severity};

const MOST_NAMES: usize = 5;
const LONGEST_NAME: usize = 60;
/// Past this many kinds, further ones are counted together.
const MOST_KINDS: usize = 100;

#[derive(Default)]
pub(crate) struct Findings(Vec<Finding>);

struct Finding {
    what: String,
    /// Where it was first met.
    at: Range<usize>,
    /// 0 for a warning that is a sentence of its own.
    count: usize,
    names: Vec<String>,
    has_more_names: bool,
}

impl Findings {
    /// A warning as it is. The same words are said once.
    pub fn warn(&mut self, at: Range<usize>, message: &str) {
        self.find(at, message);
    }

    /// One more of a kind, which then reads "`what`: 12 (`a`, `b`, …)". So `what` is a plural, such as "edges left out
    /// because they point at no element". The name may be empty.
    pub fn count(&mut self, at: Range<usize>, what: &str, name: &str) {
        let finding = self.find(at, what);
        finding.count += 1;
        if name.is_empty() || finding.has_more_names {
            return;
        }
        let name = excerpt(name);
        if !finding.names.contains(&name) {
            finding.has_more_names = finding.names.len() == MOST_NAMES;
            finding.names.extend((!finding.has_more_names).then_some(name));
        }
    }

    /// Like [`count`](Self::count), for a writer, which has no place to point at.
    pub fn lose(&mut self, what: &str, name: &str) {
        self.count(0..0, what, name);
    }

    fn find(&mut self, at: Range<usize>, what: &str) -> &mut Finding {
        let position = |what: &str| self.0.iter().position(|finding| finding.what == what);
        let what = if self.0.len() < MOST_KINDS || position(what).is_some() { what } else { "further problems" };
        let index = position(what).unwrap_or(self.0.len());
        if index == self.0.len() {
            self.0.push(Finding { what: what.into(), at, count: 0, names: Vec::new(), has_more_names: false });
        }
        &mut self.0[index]
    }

    pub fn into_messages(self) -> Vec<String> {
        self.0.iter().map(Finding::message).collect()
    }

    /// In the order of the file.
    pub fn into_warnings(mut self, file: &File) -> Vec<Diagnostic> {
        self.0.sort_by_key(|finding| finding.at.start);
        self.0.iter().map(|it| Diagnostic::new(Severity::Warning, file, it.at.clone(), it.message())).collect()
    }
}

impl Finding {
    fn message(&self) -> String {
        let (Self { what, count, .. }, more) = (self, if self.has_more_names { ", …" } else { "" });
        match (count, self.names.join("`, `")) {
            (0, _) => what.clone(),
            (_, names) if names.is_empty() => format!("{what}: {count}"),
            (_, names) => format!("{what}: {count} (`{names}`{more})"),
        }
    }
}

/// Users' text, fit to be quoted in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let kept = &text[..text.floor_char_boundary(LONGEST_NAME)];
    let printable = kept.chars().map(|c| if c.is_control() { ' ' } else { c });
    printable.chain((kept.len() < text.len()).then_some('…')).collect()
}
