//! `<key>` and `<data>`, read.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::{NOTE, SPELLED};
use crate::draft::{Datum, Item, Names};
use crate::findings::Findings;
use crate::xml::Element;

pub(super) struct Keys<'t> {
    all: IndexMap<&'t str, Element<'t>>,
    with_defaults: Vec<Element<'t>>,
    /// Whether the ids are still ours. yEd and NetworkX keep only the names.
    has_own_ids: bool,
}

/// Each default is given to every element, so only so many are.
const MOST_DEFAULTS: usize = 256;

impl<'t> Keys<'t> {
    pub fn new(root: Element<'t>, findings: &mut Findings) -> Self {
        let all: IndexMap<_, _> =
            root.children_named("key").map(|key| (key.get("id").unwrap_or_default().trim(), key)).collect();
        let has_default = |key: &Element| key.child("default").is_some_and(|it| !it.text().is_empty());
        let mut with_defaults: Vec<Element> = all.values().copied().filter(has_default).collect();
        for key in with_defaults.split_off(with_defaults.len().min(MOST_DEFAULTS)) {
            findings.count(key.range(), "defaults left out, since there are more than 256", name_of(key));
        }
        Self { has_own_ids: all.contains_key(&*format!("{NOTE}version")), all, with_defaults }
    }

    /// What we wrote under `omni.NAME`.
    pub fn note(&self, tag: Element, name: &str) -> Option<String> {
        let data =
            tag.children_named("data").find(|data| data.get("key").and_then(|id| self.note_of(id)) == Some(name));
        // yEd writes blanks for keys that an element does not have.
        data.map(Element::text).filter(|text| self.has_own_ids || !text.is_empty()).map(String::from)
    }

    pub fn has_note(&self, name: &str) -> bool {
        self.all.keys().any(|id| self.note_of(id) == Some(name))
    }

    /// An id says more than a name, which one of the model's attributes may have too.
    fn note_of<'a>(&'a self, id: &'a str) -> Option<&'a str> {
        let key = self.all.get(id.trim()).filter(|_| !self.has_own_ids);
        key.map_or(id, |&key| name_of(key)).strip_prefix(NOTE)
    }

    /// The attributes of a graph, a node, an edge, a port or an endpoint. yEd's drawing is left to its own reader.
    pub fn item(&self, tag: Element, findings: &mut Findings) -> Item {
        let (mut item, mut names) =
            (Item { at: tag.range(), ty: self.note(tag, "type"), attributes: Vec::new() }, Names::default());
        let spelled = self.note(tag, SPELLED).unwrap_or_default();
        let spelled: HashSet<&str> = spelled.lines().collect();
        for data in tag.children_named("data") {
            let id = data.get("key").unwrap_or_default().trim();
            let key = self.all.get(id).copied();
            let name = key.map_or(id, name_of);
            if self.note_of(id).is_some() || key.is_some_and(|key| key.get("yfiles.type").is_some()) {
                continue;
            } else if data.children().next().is_some() {
                findings.count(data.range(), "data that is XML, left out", name);
                continue;
            } else if key.is_none() {
                findings.count(data.range(), "data whose key is not declared, read as text", id);
            }
            // yEd writes a blank for each of its standard keys.
            if !data.text().is_empty() || data.get("xml:space").is_none() && !matches!(name, "description" | "url") {
                let is_spelled = if self.has_own_ids { id.starts_with(SPELLED) } else { spelled.contains(name) };
                let datum = if is_spelled { Datum::Written(data.text().into()) } else { datum(key, data, findings) };
                item.attributes.push((names.fresh(name, "#"), datum));
            }
        }
        for &key in self
            .with_defaults
            .iter()
            .filter(|key| key.get("for").is_none_or(|it| [tag.name(), "all"].contains(&it.trim())))
        {
            let default = key.child("default").filter(|_| names.take(name_of(key)));
            item.attributes.extend(default.map(|default| (name_of(key).into(), datum(Some(key), default, findings))));
        }
        let description = tag.child("desc").map(|desc| Datum::String(desc.text().trim().into()));
        item.attributes.extend(description.map(|text| (names.fresh("description", "#"), text)));
        let locator = tag.child("locator").and_then(|locator| locator.get_local("href"));
        item.attributes.extend(locator.map(|address| (names.fresh("locator", "#"), Datum::Locator(address.into()))));
        item
    }
}

fn name_of(key: Element<'_>) -> &str {
    key.get("attr.name").or(key.get("id")).unwrap_or_default()
}

fn datum(key: Option<Element>, data: Element, findings: &mut Findings) -> Datum {
    let (text, name) = (data.text(), key.map_or("", name_of));
    match Datum::parse(key.and_then(|key| key.get("attr.type")).unwrap_or("string").trim(), text) {
        Some(Ok(datum)) => {
            datum.doubt(text).into_iter().for_each(|doubt| findings.count(data.range(), doubt, name));
            datum
        }
        Some(Err(datum)) => {
            let what =
                Datum::infinity(text).unwrap_or("values that contradict their key's type, read as what they are");
            findings.count(data.range(), what, name);
            datum
        }
        None => {
            findings.count(data.range(), "values of an unknown type, read as text", name);
            Datum::String(text.into())
        }
    }
}
