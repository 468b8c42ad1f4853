//! A model as a class diagram, in the syntax that old versions of PlantUML know too.

use super::text::escape;
use crate::export::Source;
use crate::findings::Findings;
use crate::uml::members::{Member, is_constant, is_operation};
use crate::uml::model::{Element, Kind, Step, enclosed};
use crate::uml::names::Names;
use crate::uml::sketch::{Dialect, Sketch, spell_link};

/// A link that started with one of these, in any case, would be taken for another statement.
const KEYWORDS: &[&str] = &[
    "abstract",
    "as",
    "caption",
    "center",
    "class",
    "end",
    "footer",
    "header",
    "hide",
    "left",
    "legend",
    "mainframe",
    "namespace",
    "newpage",
    "note",
    "o",
    "package",
    "page",
    "remove",
    "restore",
    "right",
    "scale",
    "set",
    "show",
    "skin",
    "skinparam",
    "sprite",
    "title",
    "together",
    "url",
    "x",
];
const DIALECT: Dialect =
    Dialect { escape, stereotype_marks: ("<<", ">>"), has_couples: true, has_lines_at_packages: true };

pub(crate) fn write(source: &Source, findings: &mut Findings) -> String {
    let mut sketch = Sketch::of(source, &DIALECT, findings);
    let is_keyword = |name: &str| KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(name));
    let identifiers = sketch.identifiers(Names::default(), |name| if is_keyword(&name) { name + "_" } else { name });

    // A class has no block for other classes. They stand beside it, and a line says whose they are.
    let (classes, mut nesting) = (&mut sketch.classes, String::new());
    for &id in &sketch.boxes {
        if let Some(owner) = classes[id].owner.filter(|&owner| classes[owner].kind != Kind::Package) {
            if classes[id].kind.is_named_element() {
                nesting += &format!("{} +-- {}\n", identifiers[owner], identifiers[id]);
            }
            let package = classes.owners(id).find(|&it| classes[it].kind == Kind::Package);
            classes[id].owner = package;
        }
    }
    let (mut text, mut indent) = (String::from("@startuml\n"), String::new());
    for step in classes.walk(&sketch.boxes) {
        match step {
            Step::Leave => {
                indent.truncate(indent.len() - 2);
                text += &format!("{indent}}}\n");
            }
            Step::Enter(id) => {
                text += &format!("{indent}{} {{\n", heading(&classes[id], &identifiers[id]));
                indent += "  ";
            }
            Step::Leaf(id) => {
                text += &format!("{indent}{}{}\n", heading(&classes[id], &identifiers[id]), body(&classes[id], &indent))
            }
        }
    }
    text += &nesting;
    // `(A, B)` finds only a line that is there already.
    sketch.links.sort_by_key(|link| link.sides.iter().any(|side| side.partner.is_some()));
    text.extend(sketch.links.iter().map(|link| spell_link(link, &identifiers) + "\n"));
    // Packages and notes alone would make it another kind of diagram.
    let has_class = sketch.boxes.iter().any(|&id| classes[id].kind.is_classifier());
    text + if has_class { "" } else { "hide empty members\n" } + "@enduml\n"
}

/// PlantUML refuses an empty string.
fn quoted(text: &str) -> String {
    format!("\"{}\"", if text.trim().is_empty() { "&#32;".into() } else { escape(text, "<>") })
}

fn heading(element: &Element, identifier: &str) -> String {
    let keyword = match element.kind {
        Kind::Note => return format!("note {} as {identifier}", quoted(&element.name)),
        Kind::Constraint => {
            return format!(
                "note {} as {identifier}",
                quoted(&format!("{{{}}}", element.name)).replacen("<U+007B>", "{", 1)
            );
        }
        Kind::Association => "diamond",
        Kind::Package => "package",
        Kind::Interface => "interface",
        Kind::Enumeration => "enum",
        _ if element.is_abstract => "abstract class",
        _ => "class",
    };
    let is_plain = if element.kind == Kind::Association { element.name.is_empty() } else { element.name == identifier };
    let mut text = if is_plain {
        format!("{keyword} {identifier}")
    } else {
        format!("{keyword} {} as {identifier}", quoted(&element.name))
    };
    let own = [
        (element.kind == Kind::DataType, "dataType"),
        (element.is_abstract && keyword != "abstract class", "abstract"),
    ];
    let words = own.into_iter().filter(|it| it.0).map(|it| it.1).chain(element.stereotype.split(", "));
    text.extend(words.map(|word| enclosed(" <<", &escape(word.trim(), "<>({"), ">>")));
    text
}

fn body(element: &Element, indent: &str) -> String {
    let literal = |text: &String| {
        let mark = if text.contains(['(', ')']) { "{field} " } else { "" };
        format!(
            "{mark}{}",
            escape(text.trim(), if text.contains(',') || text.ends_with([';', '{']) { ",;{" } else { "" })
        )
    };
    let lines = (element.literals.iter().map(literal))
        .chain(element.attributes.iter().map(|attribute| member(attribute, false)))
        .chain(element.operations.iter().map(|operation| member(operation, true)));
    let lines: String = lines.filter(|line| !line.is_empty()).map(|line| format!("{indent}  {line}\n")).collect();
    if lines.is_empty() && element.kind != Kind::Package { lines } else { format!(" {{\n{lines}{indent}}}") }
}

fn member(line: &str, is_method: bool) -> String {
    let Member { visibility, text, is_static, is_abstract } = Member::parse(line);
    // PlantUML tells an operation by any parenthesis.
    let marks = [
        (is_method && (!is_operation(&text) || visibility.is_empty() && is_constant(&text)), "{method} "),
        (!is_method && text.contains(['(', ')']), "{field} "),
        (is_static, "{static} "),
        (is_abstract, "{abstract} "),
    ];
    let marks: String = marks.into_iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
    format!("{marks}{}{}", enclosed("", &visibility, " "), escape(&text, if text.ends_with('{') { "{" } else { "" }))
}
