//! Stand-ins for classifiers that a file only refers to. Those of one other file share a package.

use std::collections::HashMap;
use std::ops::Range;

use super::members::type_name;
use super::model::{Classes, EXTERNAL, Id, Kind};
use crate::findings::Findings;

#[derive(Default)]
pub(crate) struct Stubs {
    files: HashMap<String, Id>,
    classifiers: HashMap<String, Id>,
}

/// What is known of an element that is not in the file.
pub(crate) struct Absent<'a> {
    /// `file#fragment`, or a bare fragment that points at nothing.
    pub reference: &'a str,
    pub name: String,
    pub kind: Kind,
    pub at: Range<usize>,
}

impl Stubs {
    pub fn get(&mut self, absent: Absent, classes: &mut Classes, findings: &mut Findings) -> Id {
        if let Some(&id) = self.classifiers.get(absent.reference) {
            return id;
        }
        let mut add = |kind, owner, name: &str| {
            let id = classes.add(kind, owner, name, absent.at.start);
            classes[id].add_stereotype(EXTERNAL);
            id
        };
        let file = split_reference(absent.reference).0;
        let owner = (!file.is_empty())
            .then(|| *self.files.entry(file.into()).or_insert_with(|| add(Kind::Package, None, &last_step(file))));
        let id = add(absent.kind, owner, &absent.name);
        findings.count(absent.at, "elements that are not in this file, shown as «external» stubs", &absent.name);
        self.classifiers.insert(absent.reference.into(), id);
        id
    }
}

/// The file, which may be empty, and the fragment.
pub(crate) fn split_reference(reference: &str) -> (&str, &str) {
    reference.split_once('#').unwrap_or(("", reference))
}

/// Whether a reference's file is the one that is being read.
pub(crate) fn is_own_file(file: &str, own_name: &str) -> bool {
    file.is_empty() || !file.contains('/') && Some(&*percent_decoded(file)) == own_name.rsplit(['/', '\\']).next()
}

/// The name at the end of a path or a URL.
pub(crate) fn last_step(path: &str) -> String {
    type_name(&percent_decoded(path.rsplit(['/', '#']).find(|step| !step.is_empty()).unwrap_or(path)))
}

pub(crate) fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let byte = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(&piece.as_bytes()[if byte.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
