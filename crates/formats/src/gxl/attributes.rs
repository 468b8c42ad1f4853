//! `<attr>` and its values, both ways.

use std::collections::HashMap;

use omnigraph_graph::{Collection, MAX_NESTING};

use super::NOTE;
use crate::draft::{Datum, Names};
use crate::findings::Findings;
use crate::xml::{Element, Writer, lowered};

/// Attributes of attributes are named by their whole path, so that is kept short.
const DEEPEST_ATTRIBUTE: usize = 16;
const FEW: usize = 8;

/// An XML attribute of any case, without its padding.
pub(super) fn field<'t>(element: Element<'t>, name: &str) -> Option<&'t str> {
    element.get_in_any_case(name).map(str::trim).filter(|value| !value.is_empty())
}

pub(super) fn is_note(element: Element) -> bool {
    element.has_name("attr") && element.get("kind") == Some(NOTE)
}

pub(super) fn note(element: Element, name: &str) -> Option<Datum> {
    let is_it =
        |child: &Element| is_note(*child) && child.get("name").and_then(|it| it.strip_prefix("omni.")) == Some(name);
    element.children().find(is_it).map(|note| datum(note, &mut Findings::default()))
}

pub(super) fn text_note(element: Element, name: &str) -> Option<String> {
    note(element, name)?.exact_text()
}

pub(super) fn read(owner: Element, findings: &mut Findings) -> Vec<(String, Datum)> {
    let mut attributes = Vec::with_capacity(owner.children_named("attr").count());
    if let Some(names) = plain_names(owner) {
        let attrs = owner.children_named("attr").zip(names);
        attributes.extend(attrs.map(|(attr, name)| (name.into(), datum(attr, findings))));
        return attributes;
    }
    read_into(owner, "", 0, &mut attributes, findings);
    attributes
}

/// The names of the attributes, if there are only a few, all different, and each is nothing but a name and an atom.
fn plain_names(owner: Element<'_>) -> Option<[&str; FEW]> {
    let mut names = [""; FEW];
    for (index, attr) in owner.children_named("attr").enumerate() {
        let (mut fields, mut inside) = (attr.attributes(), attr.descendants());
        let (Some(("name", name)), None, Some(value), None) =
            (fields.next(), fields.next(), inside.next(), inside.next())
        else {
            return None;
        };
        // An empty name is found among the unused ones.
        if index == FEW || names.contains(&name.trim()) || matches!(value.name(), "attr" | "type") {
            return None;
        }
        names[index] = name.trim();
    }
    Some(names)
}

fn read_into(owner: Element, path: &str, depth: usize, attributes: &mut Vec<(String, Datum)>, findings: &mut Findings) {
    let mut names = Names::default();
    for attr in owner.children_named("attr").filter(|&attr| !is_note(attr)) {
        let written = field(attr, "name").or_else(|| {
            let guess = field(attr, "key").or(field(attr, "id")).unwrap_or("unnamed");
            findings.count(attr.range(), "attributes without a `name`, called by their key", guess);
            Some(guess)
        });
        let written = text_note(attr, "name").or(written.map(String::from)).unwrap_or_default();
        if depth == DEEPEST_ATTRIBUTE {
            findings.count(attr.range(), "attributes left out, since they lie in more than 16 others", &written);
            continue;
        }
        let own = names.fresh(&written, "#");
        if own != written {
            findings.count(attr.range(), "repeated attributes, kept as `NAME#2` and so on", &written);
        }
        let name = format!("{path}{own}");
        attributes.push((name.clone(), datum(attr, findings)));
        let link = attr.child("type").and_then(|link| link.get_local("href"));
        let id = field(attr, "id").filter(|_| field(attr, "name").is_some());
        for (suffix, text) in [("kind", field(attr, "kind")), ("id", id), ("type", link)] {
            attributes.extend(text.map(|text| (format!("{name}#{suffix}"), text.into())));
        }
        read_into(attr, &format!("{name}@"), depth + 1, attributes, findings);
    }
}

fn datum(attr: Element, findings: &mut Findings) -> Datum {
    let name = field(attr, "name").unwrap_or_default();
    let mut values = attr.children().filter(|child| !matches!(child.name(), "attr" | "type"));
    let plain = match (values.next(), values.next()) {
        (Some(only), None) => value(only, name, 0, findings),
        (None, _) => {
            findings.count(attr.range(), "attributes without a value tag, read as text", name);
            Datum::String(field(attr, "value").unwrap_or(attr.text().trim()).into())
        }
        (Some(first), Some(second)) => {
            findings.count(attr.range(), "attributes with several values, read as a `seq`", name);
            let all = [first, second].into_iter().chain(values);
            Datum::Collection(Collection::Seq, all.map(|it| value(it, name, 1, findings)).collect())
        }
    };
    let spelling = attr.children().find(|&child| is_note(child) && child.get("name") == Some("omni.value"));
    match spelling.and_then(|note| note.child("string")) {
        Some(text) => Datum::Spelled(plain.into(), text.text().into()),
        None => plain,
    }
}

fn value(tag: Element, name: &str, depth: usize, findings: &mut Findings) -> Datum {
    let kind = match &*lowered(tag.name()) {
        "locator" => return Datum::Locator(tag.get_local("href").unwrap_or(tag.text()).trim().into()),
        "seq" | "list" | "array" => Some(Collection::Seq),
        "set" => Some(Collection::Set),
        "bag" => Some(Collection::Bag),
        "tup" | "tuple" => None,
        _ => return atom(tag, name, findings),
    };
    if depth >= MAX_NESTING {
        findings.count(tag.range(), "values cut off, since they nest deeper than the limit of 256", name);
        return Datum::String(String::new());
    }
    let items = tag.children().map(|item| value(item, name, depth + 1, findings)).collect();
    match kind {
        Some(kind) => Datum::Collection(kind, items),
        None => Datum::Tuple(items),
    }
}

fn atom(tag: Element, name: &str, findings: &mut Findings) -> Datum {
    if tag.children().next().is_some() {
        findings.count(tag.range(), "values whose inner markup is left out", name);
    }
    match Datum::parse(tag.name(), tag.text()) {
        Some(Ok(datum)) => {
            if !matches!(tag.name(), "bool" | "int" | "float" | "string" | "enum") {
                findings.count(tag.range(), "value tags that GXL does not have, read by their meaning", tag.name());
            }
            datum.doubt(tag.text()).into_iter().for_each(|doubt| findings.count(tag.range(), doubt, name));
            datum
        }
        Some(Err(datum)) => {
            let what = Datum::infinity(tag.text()).unwrap_or("values that contradict their tag, read as what they are");
            findings.count(tag.range(), what, name);
            datum
        }
        None => {
            findings.count(tag.range(), "unknown value tags, read as text", tag.name());
            Datum::String(tag.text().into())
        }
    }
}

pub(super) fn write_note(out: &mut Writer, name: &str, datum: &Datum) {
    out.start("attr").attribute("name", &format!("omni.{name}")).attribute("kind", NOTE).inline();
    write_datum(out, datum);
    out.end();
}

/// `is_id` says which ids an attribute may refer to.
pub(super) fn write(out: &mut Writer, attributes: &[(String, Datum)], is_id: &dyn Fn(&str) -> bool) {
    let mut tree: Vec<Attr> = attributes.iter().map(|(name, datum)| Attr { name, datum, ..Attr::BLANK }).collect();
    let (mut positions, mut outermost) = (HashMap::<&str, usize>::new(), Vec::new());
    for (index, (name, datum)) in attributes.iter().enumerate() {
        let about = |sign| name.rsplit_once(sign).and_then(|(path, rest)| Some((*positions.get(path)?, rest)));
        match (about('#'), about('@'), datum) {
            (Some((outer, "kind")), _, Datum::String(kind)) if *kind == Names::token(kind) && kind != NOTE => {
                tree[outer].kind = Some(kind)
            }
            (Some((outer, "id")), _, Datum::String(id)) if is_id(id) => tree[outer].id = Some(id),
            (Some((outer, "type")), _, Datum::String(link)) => tree[outer].link = Some(link),
            (_, Some((outer, own)), _) if tree[outer].depth + 1 < DEEPEST_ATTRIBUTE => {
                (tree[index].name, tree[index].depth) = (own, tree[outer].depth + 1);
                tree[outer].inner.push(index);
                positions.insert(&**name, index);
            }
            _ => {
                outermost.push(index);
                positions.insert(name, index);
            }
        }
    }
    outermost.into_iter().for_each(|index| write_attr(out, &tree, index));
}

struct Attr<'a> {
    name: &'a str,
    datum: &'a Datum,
    kind: Option<&'a str>,
    id: Option<&'a str>,
    link: Option<&'a str>,
    depth: usize,
    inner: Vec<usize>,
}

impl Attr<'_> {
    const BLANK: Self =
        Self { name: "", datum: &Datum::Bool(false), kind: None, id: None, link: None, depth: 0, inner: Vec::new() };
}

fn write_attr(out: &mut Writer, tree: &[Attr], index: usize) {
    let Attr { name, datum, kind, id, link, ref inner, .. } = tree[index];
    let first = name.rsplit_once('#').filter(|it| it.1.parse::<u32>().is_ok()).map_or(name, |it| it.0);
    // A colon may stand in a token, though not in our ids.
    let token = Vec::from_iter(first.split(':').map(Names::token)).join(":");
    out.start("attr").attribute("name", &token);
    [("kind", kind), ("id", id)]
        .into_iter()
        .filter_map(|it| Some((it.0, it.1?)))
        .for_each(|(key, text)| _ = out.attribute(key, text));
    if inner.is_empty() {
        out.inline();
    }
    link.into_iter().for_each(|link| _ = out.start("type").attribute("xlink:href", link).end());
    if token != name {
        write_note(out, "name", &name.into());
    }
    inner.iter().for_each(|&inner| write_attr(out, tree, inner));
    write_datum(out, datum);
    out.end();
}

fn write_datum(out: &mut Writer, datum: &Datum) {
    if let Datum::Spelled(_, text) = datum {
        let text = text.replace('\u{fffe}', "\\u{fffe}").replace('\u{ffff}', "\\u{ffff}");
        write_note(out, "value", &Datum::String(text));
    }
    let tag = match datum.plain() {
        Datum::Locator(address) => {
            out.start("locator").attribute("xlink:href", address).end();
            return;
        }
        Datum::Bool(_) => "bool",
        Datum::Int(_) => "int",
        Datum::Float(_) => "float",
        Datum::Literal(_) => "enum",
        Datum::Collection(kind, _) => kind.keyword(),
        Datum::Tuple(_) => "tup",
        Datum::String(_) | Datum::Spelled(..) | Datum::Written(_) => "string",
    };
    out.start(tag).inline();
    datum.atom().into_iter().for_each(|text| _ = out.text(&text));
    datum.items().iter().for_each(|item| write_datum(out, item));
    out.end();
}
