//! Attributes, operations and multiplicities, as UML writes them.

use super::model::{Element, Kind, append, enclosed};

/// A type's name is repeated at each use, so it is cut to this many bytes.
const LONGEST_TYPE: usize = 200;
const STATIC: &str = "{static}";
const ABSTRACT: &str = "{abstract}";

/// An attribute, a parameter or an operation of a model that has them in pieces.
#[derive(Default)]
pub(crate) struct Feature {
    pub visibility: &'static str,
    /// With an operation's parameters.
    pub name: String,
    pub type_name: String,
    pub multiplicity: String,
    pub default: String,
    pub modifiers: Vec<&'static str>,
}

impl Feature {
    pub fn spell(&self) -> String {
        let mut text = enclosed("", self.visibility, " ") + &self.name + &enclosed(": ", &self.type_name, "");
        if self.multiplicity != "1" {
            text += &enclosed(" [", &self.multiplicity, "]");
        }
        text += &enclosed(" = ", &self.default, "");
        // Each has its own braces, since the styles look for "{static}".
        text.extend(self.modifiers.iter().map(|modifier| format!(" {{{modifier}}}")));
        text
    }
}

pub(crate) fn type_name(name: &str) -> String {
    let kept = &name[..name.floor_char_boundary(LONGEST_TYPE)];
    [kept, if kept.len() < name.len() { "…" } else { "" }].concat()
}

/// Tools write "no upper bound" as a negative number.
pub(crate) fn multiplicity(lower: &str, upper: &str) -> String {
    match (lower.trim(), if upper.trim().starts_with('-') { "*" } else { upper.trim() }) {
        (lower, "*") if lower == "0" || lower == "*" || lower.starts_with('-') => "*".into(),
        (lower, upper) if lower == upper => upper.into(),
        (lower, upper) => format!("{lower}..{upper}"),
    }
}

pub(crate) fn is_multiplicity(text: &str) -> bool {
    let is_bound = |bound: &str| {
        matches!(bound, "*" | "n" | "N" | "m" | "M" | "many")
            || !bound.is_empty() && bound.bytes().all(|b| b.is_ascii_digit())
    };
    text.split(',').all(|range| range.splitn(2, "..").all(|bound| is_bound(bound.trim().trim_start_matches('.'))))
}

/// A line in a class box, split into the parts that the diagram languages spell in their own ways.
#[derive(Default)]
pub(crate) struct Member {
    pub visibility: String,
    pub text: String,
    pub is_static: bool,
    pub is_abstract: bool,
}

impl Member {
    pub fn parse(line: &str) -> Self {
        let text = without(&without(line, STATIC), ABSTRACT);
        // A doubled sign is no visibility.
        let rest =
            text.strip_prefix(['+', '-', '#', '~']).filter(|rest| !rest.is_empty() && !rest.starts_with(&text[..1]));
        let rest = rest.unwrap_or(&text);
        let (visibility, is_static, is_abstract) =
            (&text[..text.len() - rest.len()], line.contains(STATIC), line.contains(ABSTRACT));
        Self { visibility: visibility.into(), text: rest.trim().into(), is_static, is_abstract }
    }

    pub fn add_to(self, classifier: &mut Element, is_operation: bool) {
        let mut text = enclosed("", &self.visibility, " ") + &self.text;
        append(&mut text, " ", if self.is_static { STATIC } else { "" });
        append(&mut text, " ", if self.is_abstract { ABSTRACT } else { "" });
        if !text.is_empty() {
            if is_operation { &mut classifier.operations } else { &mut classifier.attributes }.push(text);
        }
    }
}

/// The text without a mark and the space around that.
pub(crate) fn without(text: &str, mark: &str) -> String {
    let mut rest = String::new();
    text.split(mark).for_each(|piece| append(&mut rest, " ", piece.trim()));
    rest
}

/// Whether a line of a diagram has parameters. A parenthesis in a type or a default value does not count.
pub(crate) fn is_operation(text: &str) -> bool {
    text.split_once('(').is_some_and(|(head, tail)| tail.contains(')') && !head.replace("::", "").contains([':', '=']))
}

/// Whether it is named in capitals, as Java names a literal that has arguments: `OPEN("o")`.
pub(crate) fn is_constant(text: &str) -> bool {
    text.split('(').next().is_some_and(|name| name.contains(char::is_uppercase) && !name.contains(char::is_lowercase))
}

/// A diagram lists an enumeration's literals as attributes. Those with a visibility really are.
pub(super) fn separate_literals(element: &mut Element) {
    if element.kind == Kind::Enumeration {
        let lines = std::mem::take(&mut element.attributes).into_iter();
        (element.attributes, element.literals) = lines.partition(|line| line.starts_with(['+', '-', '#', '~']));
    }
}
