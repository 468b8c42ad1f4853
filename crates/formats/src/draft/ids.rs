//! Ids as they are read, which may be missing or repeated, and as they are written, which must be XML names.

use hashbrown::{HashMap, HashSet};
use omnigraph_graph::{Collection, Kind};

use super::{Datum, Draft, Item};
use crate::findings::Findings;

/// Hands out texts that differ from each other.
#[derive(Clone, Default)]
pub(crate) struct Names {
    taken: HashSet<String>,
    /// The last number that was put after each stem.
    numbers: HashMap<String, usize>,
}

impl Names {
    pub fn take(&mut self, name: &str) -> bool {
        !self.taken.contains(name) && self.taken.insert(name.into())
    }

    /// `stem`, or else that with a number.
    pub fn fresh(&mut self, stem: &str, joint: &str) -> String {
        let mut name = String::from(stem);
        while !self.take(&name) {
            let number = self.numbers.entry(stem.into()).or_insert(1);
            *number += 1;
            name = format!("{stem}{joint}{number}");
        }
        name
    }

    /// An XML name that resembles `wanted`.
    pub fn fresh_id(&mut self, wanted: &str) -> String {
        let start = if wanted.starts_with(|c| is_name_start(c) && c != '_') { "" } else { "id" };
        self.fresh(&format!("{start}{}", Self::token(wanted)), "_")
    }

    /// An `NMTOKEN` that resembles a text.
    pub fn token(text: &str) -> String {
        if text.is_empty() { "_".into() } else { text.replace(|c| !is_name_part(c), "_") }
    }

    pub fn is_id(text: &str) -> bool {
        text.starts_with(is_name_start) && text.chars().all(is_name_part)
    }

    /// An XML name, colons included.
    pub fn is_name(text: &str) -> bool {
        text.starts_with(is_name_start) && Self::is_token(text)
    }

    /// An `NMTOKEN`, colons included.
    pub fn is_token(text: &str) -> bool {
        !text.is_empty() && text.chars().all(|c| is_name_part(c) || c == ':')
    }

    /// An id for each element. One that has a name keeps it if it can; only the ids of anonymous ones start with `_`.
    pub fn of_elements(&mut self, draft: &Draft) -> Vec<String> {
        self.keeping(draft, |name| Self::is_id(name) && !name.starts_with('_'))
    }

    /// Like `of_elements`, but each name that `is_valid` is kept.
    pub fn keeping(&mut self, draft: &Draft, is_valid: fn(&str) -> bool) -> Vec<String> {
        let is_free = |index: usize| draft.elements[index].kind != Kind::Port || draft.owner(index).is_none();
        let names = draft.elements.iter().enumerate().map(|(index, it)| it.name.as_ref().filter(|_| is_free(index)));
        let mut ids: Vec<Option<String>> =
            names.map(|name| name.filter(|it| is_valid(it) && self.take(it)).cloned()).collect();
        for (index, element) in draft.elements.iter().enumerate() {
            let owner = draft.owner(index).filter(|_| !is_free(index)).and_then(|owner| ids[owner].clone());
            let id = match (ids[index].take(), &element.name, owner) {
                (Some(id), ..) => id,
                (_, Some(name), Some(owner)) => self.fresh_id(&format!("{owner}.{name}")),
                (_, Some(name), None) => self.fresh_id(name),
                (_, None, _) => self.fresh(&format!("_{}", index + 1), "_"),
            };
            ids[index] = Some(id);
        }
        ids.into_iter().flatten().collect()
    }
}

/// Letters that every edition of XML allows.
fn is_name_start(c: char) -> bool {
    matches!(c, 'A'..='Z' | 'a'..='z' | '_' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ' | 'Α'..='Ρ' | 'Σ'..='ώ' | 'А'..='я' | 'ぁ'..='ゔ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣')
}

fn is_name_part(c: char) -> bool {
    is_name_start(c) || matches!(c, '0'..='9' | '-' | '.')
}

/// The elements of a file by their ids. A *scope* is one of its outermost graphs.
#[derive(Default)]
pub(crate) struct Ids<'t> {
    /// Each with the scope that had it first.
    anywhere: HashMap<&'t str, (usize, usize)>,
    /// Only those that several scopes have.
    in_scope: HashMap<(usize, &'t str), usize>,
}

impl<'t> Ids<'t> {
    /// Of the elements that share an id, references mean the first node, else the first.
    pub fn add(&mut self, draft: &Draft, scope: usize, id: &'t str, element: usize) {
        let is_node = |element: usize| draft.elements[element].kind == Kind::Node;
        let prefer = |known: &mut usize| *known = if is_node(element) && !is_node(*known) { element } else { *known };
        let (first_scope, known) = self.anywhere.entry(id).or_insert((scope, element));
        if *first_scope != scope {
            self.in_scope.entry((*first_scope, id)).or_insert(*known);
            prefer(self.in_scope.entry((scope, id)).or_insert(element));
        }
        prefer(known);
    }

    pub fn find(&self, scope: usize, id: &'t str) -> Option<usize> {
        self.in_scope.get(&(scope, id)).or_else(|| Some(&self.anywhere.get(id)?.1)).copied()
    }

    /// Like `find`, for an end of `omniedge`. An id that is not there is kept as an attribute of that.
    pub fn resolve(&self, scope: usize, id: &'t str, omniedge: &mut Item, findings: &mut Findings) -> Option<usize> {
        let found = self.find(scope, id);
        if found.is_none() {
            findings.count(
                omniedge.at.clone(),
                "ends left out, since their targets are not in the file; see `#missing`",
                id,
            );
            match omniedge.attributes.last_mut() {
                Some((name, Datum::Collection(_, ids))) if name == "#missing" => ids.push(id.into()),
                _ => omniedge.attributes.push(("#missing".into(), Datum::Collection(Collection::Seq, vec![id.into()]))),
            }
        }
        found
    }
}
