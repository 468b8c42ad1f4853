//! A class model as the `.omni` text that a person would write: in each package its boxes, then the lines between them.

use std::borrow::Cow;

use omnigraph_graph::{Schema, Value};
use omnigraph_lang::{print_name, print_value};

use super::model::{Aggregation, Classes, Element, End, Id, Kind, Step, enclosed};
use super::names::{Names, camel_case};

const WIDTH: usize = 80;
const INDENT: &str = "  ";

pub(super) fn print(classes: &Classes) -> String {
    let mut order: Vec<Id> = Vec::new();
    for group in 0..GROUPS {
        order.extend(classes.ids().filter(|&id| group_of(classes[id].kind) == group));
    }
    let mut printer = Printer {
        classes,
        names: names(classes),
        text: String::new(),
        indent: String::new(),
        schema: Schema::default(),
    };
    printer.text = printer.comment(&classes.title) + "use uml;\n";
    // The group of the statement before, unless a blank line is due in any case.
    let (mut previous, mut is_first) = (None, false);
    for step in classes.walk(&order) {
        match step {
            Step::Leaf(id) | Step::Enter(id) => {
                let opens = matches!(step, Step::Enter(_));
                let statement = printer.statement(id);
                let is_spacious = opens || !classes[id].comment.is_empty();
                let group = Some(group_of(classes[id].kind)).filter(|_| !is_spacious);
                if !is_first && (group.is_none() || group != previous) {
                    printer.text.push('\n');
                }
                let comment = printer.comment(&classes[id].comment);
                printer.text.extend([&*comment, &printer.indent, &statement, if opens { " {\n" } else { "\n" }]);
                printer.indent.push_str(if opens { INDENT } else { "" });
                (previous, is_first) = (group, opens);
            }
            Step::Leave => {
                printer.indent.truncate(printer.indent.len() - INDENT.len());
                printer.text.extend([&printer.indent, "}\n"]);
                previous = None;
            }
        }
    }
    printer.text
}

const GROUPS: u8 = 6;

fn group_of(kind: Kind) -> u8 {
    match kind {
        _ if kind.is_named_element() => 0,
        Kind::Generalization | Kind::Realization | Kind::GeneralizationSet => 1,
        Kind::Association => 2,
        Kind::Dependency => 3,
        Kind::Note | Kind::Annotates => 5,
        _ => 4,
    }
}

/// Puts each relation into the innermost package that holds all that it joins.
pub(super) fn settle_relations(classes: &mut Classes) {
    for id in classes.relations() {
        let mut common: Option<Vec<Id>> = None;
        for end in &classes[id].ends {
            let mut path: Vec<Id> = classes.owners(end.target).collect();
            path.reverse();
            if let Some(other) = common {
                path.truncate(path.iter().zip(other).take_while(|&(&own, other)| own == other).count());
            }
            common = Some(path);
        }
        classes[id].owner = common.unwrap_or_default().into_iter().rfind(|&owner| classes[owner].kind == Kind::Package);
    }
}

/// Classifiers and packages have a name, and so has whatever an end points at.
fn names(classes: &Classes) -> Vec<String> {
    let is_target = classes.targets();
    let (mut names, mut all) = (Names::default(), vec![String::new(); classes.elements.len()]);
    // Classifiers choose first, since it is they that are referred to.
    for classifiers in [true, false] {
        for id in classes.ids().filter(|&id| classes[id].kind.is_classifier() == classifiers) {
            let kind = classes[id].kind;
            if is_target[id] || kind.is_named_element() {
                let wish = if kind == Kind::Note { String::new() } else { camel_case(&classes.describe(id)) };
                let wish = if wish.is_empty() { camel_case(kind.name()) } else { wish };
                all[id] = print_name(&names.claim(&wish));
            }
        }
    }
    all
}

struct Printer<'a> {
    classes: &'a Classes,
    names: Vec<String>,
    text: String,
    indent: String,
    /// Only for printing strings, which any schema does alike.
    schema: Schema,
}

/// An attribute: spelled out already, with a string, or with a list of strings.
enum Setting<'a> {
    Word(&'static str),
    Text(&'static str, Cow<'a, str>),
    List(&'static str, &'a [String]),
}

impl Printer<'_> {
    fn statement(&self, id: Id) -> String {
        let (element, name) = (&self.classes[id], &self.names[id]);
        let (kind, settings) = (element.kind.name(), settings(element));
        let head = format!("{}{kind}", if name.is_empty() { ":".into() } else { format!("{name}: ") });
        let level = if element.level == 0 { String::new() } else { format!(" level {}", element.level) };
        match (element.kind, &element.ends[..]) {
            _ if element.kind.is_node() => with_settings(&self.schema, head, &settings, &self.indent) + &level,
            (Kind::Association | Kind::GeneralizationSet | Kind::Constraint, ends) => {
                let inner = format!("{}{INDENT}", self.indent);
                let end = |end: &End| {
                    with_settings(
                        &self.schema,
                        format!("{} | {kind}End", self.names[end.target]),
                        &end_settings(end),
                        &inner,
                    )
                };
                let lines: String = ends.iter().map(|it| format!("\n{inner}{}", end(it))).collect();
                let space = if settings.is_empty() { "" } else { " " };
                format!(
                    "{}{space}[{lines}\n{}]{level}",
                    with_settings(&self.schema, head, &settings, &self.indent),
                    self.indent
                )
            }
            (_, ends) => {
                let tip = if element.kind == Kind::AssociationClass { "-" } else { "->" };
                let [source, target] = [0, 1].map(|side| ends.get(side).map_or("", |end| &self.names[end.target]));
                let start = with_settings(&self.schema, format!("{source} -{name}:{kind}"), &settings, &self.indent);
                format!("{start}{level}{}{tip} {target}", if level.is_empty() { "" } else { " " })
            }
        }
    }

    /// As `//` lines that are no longer than the others.
    fn comment(&self, comment: &str) -> String {
        let (mut text, room) = (String::new(), WIDTH.saturating_sub(self.indent.len() + 2).max(WIDTH / 2));
        for paragraph in comment.split(['\n', '\r']) {
            let mut used = 0;
            for word in paragraph.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()) {
                if used > 0 && used + word.len() >= room {
                    text.push('\n');
                    used = 0;
                }
                text.extend(if used == 0 { [&self.indent, "// ", word] } else { ["", " ", word] });
                used += word.len() + 1;
            }
            text.push_str(if used > 0 { "\n" } else { "" });
        }
        text
    }
}

fn settings(element: &Element) -> Vec<Setting<'_>> {
    let name = match element.kind {
        Kind::Note => "text",
        Kind::Constraint => "type",
        _ => "name",
    };
    let keyword = enclosed("", element.kind.keyword(), ", ");
    stated(
        [
            string(name, &element.name),
            string("stereotype", enclosed(&keyword, &element.stereotype, "")),
            flag("isAbstract=true", element.is_abstract),
            flag("isCovering=true", element.is_covering),
            flag("isDisjoint=true", element.is_disjoint),
            Setting::List("literals", &element.literals),
            Setting::List("attributes", &element.attributes),
            Setting::List("operations", &element.operations),
        ]
        .into(),
    )
}

fn end_settings(end: &End) -> Vec<Setting<'_>> {
    let aggregation = match end.aggregation {
        Aggregation::None => "",
        Aggregation::Shared => "aggregation=shared",
        Aggregation::Composite => "aggregation=composite",
    };
    stated(vec![
        string("name", &end.name),
        string("multiplicity", &end.multiplicity),
        Setting::Word(aggregation),
        flag("navigable=true", end.is_navigable),
        Setting::List("qualifiers", &end.qualifiers),
        string("modifier", &end.modifier),
    ])
}

fn string<'a>(name: &'static str, value: impl Into<Cow<'a, str>>) -> Setting<'a> {
    Setting::Text(name, value.into())
}

fn flag(spelling: &'static str, is_set: bool) -> Setting<'static> {
    Setting::Word(if is_set { spelling } else { "" })
}

fn stated(mut settings: Vec<Setting>) -> Vec<Setting> {
    settings.retain(|setting| match setting {
        Setting::Word(word) => !word.is_empty(),
        Setting::Text(_, text) => !text.is_empty(),
        Setting::List(_, items) => !items.is_empty(),
    });
    settings
}

/// Settings fill the line. A list that does not fit gets a line of its own, or else one for each item.
fn with_settings(schema: &Schema, mut text: String, settings: &[Setting], indent: &str) -> String {
    let quoted = |text: &str| print_value(schema, &Value::String(text.into()), true);
    let (inner, mut column) = (format!("\n{indent}{INDENT}"), indent.len() + text.len());
    for (index, setting) in settings.iter().enumerate() {
        let piece = match setting {
            Setting::Word(word) => (*word).into(),
            Setting::Text(name, text) => format!("{name}={}", quoted(text)),
            Setting::List(name, items) => {
                let items: Vec<String> = items.iter().map(|item| quoted(item)).collect();
                let flat = format!("{name}=[{}]", items.join(", "));
                let broken = || format!("{name}=[{inner}{INDENT}{}{inner}]", items.join(&format!(",{inner}{INDENT}")));
                if inner.len() + flat.len() <= WIDTH || items.len() == 1 { flat } else { broken() }
            }
        };
        text.push(if index == 0 { '(' } else { ',' });
        let fits = column + piece.len() + 3 <= WIDTH && !piece.contains('\n');
        if fits || index == 0 && !matches!(setting, Setting::List(..)) {
            text.push_str(if index == 0 { "" } else { " " });
            column += piece.len() + 2;
        } else {
            text.push_str(&inner);
            column = inner.len() + piece.len();
        }
        text.push_str(&piece);
    }
    text + if settings.is_empty() { "" } else { ")" }
}
