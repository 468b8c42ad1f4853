//! A model as a class diagram. Diamonds and constraints, which Mermaid lacks, are classes that say what they stand for.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::text::{escape, escape_member};
use crate::export::Source;
use crate::findings::Findings;
use crate::uml::members::{Member, type_name};
use crate::uml::model::{Classes, Element, Id, Kind, append, enclosed};
use crate::uml::names::{Names, ascii_identifier};
use crate::uml::sketch::{Dialect, Sketch, spell_link};

const KEYWORDS: &[&str] = &[
    "accDescr",
    "accTitle",
    "call",
    "callback",
    "class",
    "classDef",
    "classDiagram",
    "click",
    "cssClass",
    "href",
    "link",
    "namespace",
    "note",
    "o",
    "style",
    "title",
];
const DIALECT: Dialect =
    Dialect { escape, stereotype_marks: ("«", "»"), has_couples: false, has_lines_at_packages: false };

pub(crate) fn write(source: &Source, findings: &mut Findings) -> String {
    let sketch = Sketch::of(source, &DIALECT, findings);
    let classes = &sketch.classes;
    // Mermaid finds `direction` anywhere in a line, and drops a semicolon after `style`.
    let mut identifiers = sketch.identifiers(Names::without(KEYWORDS), |it| {
        it.replace("style", "Style").replace("classDef", "ClassDef") + if it.ends_with("direction") { "_" } else { "" }
    });
    let mut subjects: HashMap<Id, Vec<Id>> = HashMap::new();
    for [note, subject] in sketch.links.iter().map(|link| &link.sides) {
        subjects.entry(note.target).or_default().push(subject.target);
    }
    // A note of Mermaid's has one line at most, which ends at a class.
    let is_plain_note = |id: Id| {
        let subjects = subjects.get(&id).map_or(&[][..], Vec::as_slice);
        classes[id].kind == Kind::Note
            && subjects.len() < 2
            && subjects.iter().all(|&it| classes[it].kind != Kind::Note)
    };
    let mut is_plain: Vec<bool> = classes.ids().map(is_plain_note).collect();
    sketch.links.iter().for_each(|link| is_plain[link.sides[1].target] = false);

    let (mut by_package, mut notes) = (IndexMap::<Option<Id>, Vec<Id>>::new(), String::new());
    for &id in sketch.boxes.iter().filter(|&&id| classes[id].kind != Kind::Package) {
        if is_plain[id] {
            let subject = subjects.get(&id).map_or("", |subjects| &identifiers[subjects[0]]);
            notes += &format!("  note {}\"{}\"\n", enclosed("for ", subject, " "), label(&classes[id].name));
            continue;
        }
        if classes[id].owner.is_some_and(|owner| classes[owner].kind != Kind::Package) {
            classes.report(id, "nested classes written beside their owners", findings);
        }
        by_package.entry(classes.owners(id).find(|&it| classes[it].kind == Kind::Package)).or_default().push(id);
    }
    name_packages(classes, by_package.keys().flatten().copied(), &mut identifiers, findings);

    let mut text = String::from("classDiagram\n");
    for (package, members) in &by_package {
        let indent = if package.is_some() { "    " } else { "  " };
        text.extend(package.map(|package| format!("  namespace {} {{\n", identifiers[package])));
        members.iter().for_each(|&id| text += &class(&classes[id], &identifiers[id], indent));
        text += if package.is_some() { "  }\n" } else { "" };
    }
    for link in sketch.links.iter().filter(|link| !is_plain[link.sides[0].target]) {
        text += &format!("  {}\n", spell_link(link, &identifiers));
    }
    // Mermaid refuses a diagram without a statement.
    let filler = if by_package.is_empty() && notes.is_empty() { "  direction TB\n" } else { "" };
    text + &notes + filler
}

/// Gives each package that holds classes its dotted path, which any version of Mermaid takes.
fn name_packages(
    classes: &Classes,
    filled: impl Iterator<Item = Id>,
    identifiers: &mut [String],
    findings: &mut Findings,
) {
    let (mut is_written, mut paths) = (vec![false; identifiers.len()], Names::without(KEYWORDS));
    // Namespaces and classes are nodes of one graph to Mermaid's layout.
    classes.ids().filter(|&id| classes[id].kind != Kind::Package).for_each(|id| _ = paths.claim(&identifiers[id]));
    for id in filled {
        let mut packages: Vec<Id> =
            [id].into_iter().chain(classes.owners(id)).filter(|&it| classes[it].kind == Kind::Package).collect();
        packages.reverse();
        packages.iter().for_each(|&it| is_written[it] = true);
        let names: Vec<String> = packages.iter().map(|&it| type_name(&classes[it].name)).collect();
        let wish = names.iter().map(|it| if it.is_empty() { "Package" } else { it }).collect::<Vec<_>>().join(".");
        let path = paths.claim(&wish);
        if path != wish {
            classes.report(id, "packages that got a number because their name is taken", findings);
        }
        let is_plain = path.split('.').all(|step| ascii_identifier(step, "_") == step && !KEYWORDS.contains(&step))
            && !path.ends_with("direction");
        identifiers[id] = if is_plain { path } else { format!("`{}`", escape(&path, "{}")) };
    }
    for id in classes.ids().filter(|&id| classes[id].kind == Kind::Package) {
        if !is_written[id] {
            classes.report(id, "packages without classes left out", findings);
        } else if !classes[id].stereotype.is_empty() {
            classes.report(id, "stereotypes of packages left out", findings);
        }
    }
}

/// Mermaid refuses an empty string.
fn label(text: &str) -> String {
    if text.is_empty() { " ".into() } else { escape(text, "").replace("#10;", "<br>") }
}

fn class(element: &Element, identifier: &str, indent: &str) -> String {
    let (name, keyword) = match element.kind {
        Kind::Constraint => (format!("{{{}}}", element.name), "constraint"),
        Kind::Association => (element.name.clone(), "association"),
        Kind::Note => (element.name.clone(), "note"),
        kind => (element.name.clone(), kind.keyword()),
    };
    let mut text = format!("{indent}class {identifier}");
    if name != identifier {
        text += &format!("[\"{}\"]", label(&name));
    }
    // Many versions of Mermaid show the first annotation only.
    let mut annotation = keyword.to_owned();
    append(&mut annotation, ", ", if element.is_abstract { "abstract" } else { "" });
    append(&mut annotation, ", ", &escape(&element.stereotype, "{}"));
    let lines = [enclosed("<<", &annotation, ">>")]
        .into_iter()
        .chain(element.literals.iter().map(|literal| escape(literal, "{}()")))
        .chain(element.attributes.iter().map(|attribute| member(attribute, false)))
        .chain(element.operations.iter().map(|operation| member(operation, true)));
    let body: String = lines.filter(|line| !line.trim().is_empty()).map(|line| format!("{indent}  {line}\n")).collect();
    text + &enclosed(" {\n", &body, &format!("{indent}}}")) + "\n"
}

fn member(line: &str, is_operation: bool) -> String {
    let Member { visibility, text, is_static, is_abstract } = Member::parse(line);
    // Mermaid has room for one mark.
    let text = if is_static && is_abstract { text + " {abstract}" } else { text };
    let mark = if is_static {
        "$"
    } else if is_abstract {
        "*"
    } else {
        ""
    };
    // With the visibility `~` in front, tildes would pair up wrongly.
    let escape = if visibility == "~" { escape } else { escape_member };
    if !is_operation {
        return format!("{visibility}{}{mark}", escape(&text, "{}()"));
    }
    let (name, rest) = text.split_once('(').unwrap_or((&text, ")"));
    let mut depth = 1;
    let end = rest.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    });
    let (parameters, result) = end.map_or((rest, ""), |end| (&rest[..end], &rest[end + 1..]));
    let result = escape(result.trim_start_matches([' ', ':']), "{}()");
    format!(
        "{visibility}{}({}){}{mark}",
        escape(name, "{}():="),
        escape(parameters, "{}()"),
        enclosed(" ", &result, "")
    )
}
