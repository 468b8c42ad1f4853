//! The words of the default notation.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_graph::{
    Collection, Direction, ElementId, EndId, Graph, GraphId, Item, Kind, Labels, Schema, TypeId, Value,
};

use crate::font::Voice;
use crate::selection::Selection;
use crate::text::{MAX_CHARS, Text};

const NAME: &str = "name";
const MULTIPLICITY: &str = "multiplicity";
const MAX_ATTRIBUTES: usize = 16;

/// The top of a box: the type, then the name.
pub(super) fn heading(graph: &Graph, labels: &Labels, element: ElementId) -> Text {
    let mut text = Text::new(Voice::Muted, declared_type(graph, element));
    match name_attribute(graph, element).as_deref().or(graph.name(element)) {
        Some(name) if !name.trim().is_empty() => text.push(Voice::Title, name),
        _ if graph.kind(element).has_ends() && !text.is_empty() => {}
        _ => text.push(Voice::Untitled, &labels.id(element)),
    }
    text
}

/// The attributes in a box: for a node all that hold something, for an omniedge those that are not at their default.
pub(super) fn body(graph: &Graph, element: ElementId) -> Text {
    let mut text = Text::default();
    if graph.kind(element) == Kind::Node {
        // A flag that nobody has touched would say `false` on every box of its type.
        let is_stated = |name: &str| graph.stated_attributes(element).any(|stated| stated.0 == name);
        let says_something =
            |&(name, value): &(&str, &Value)| !is_blank(value) && (*value != Value::Bool(false) || is_stated(name));
        push_attributes(&mut text, graph, graph.attributes(element).filter(says_something));
    } else {
        push_attributes(&mut text, graph, graph.stated_attributes(element));
    }
    text
}

/// A port's name after its owner's, for a port that is drawn away from its owner.
pub(super) fn full_port_name(graph: &Graph, labels: &Labels, port: ElementId) -> String {
    let name = |element| name_attribute(graph, element).or_else(|| graph.name(element).map(String::from));
    let own = name(port).unwrap_or_default();
    match graph.owner(port) {
        Some(owner) => format!("{}.{own}", name(owner).unwrap_or_else(|| labels.id(owner).into_owned())),
        None => own,
    }
}

pub(super) fn area_title(graph: &Graph, nested: GraphId) -> Text {
    Text::new(Voice::Muted, graph.graph_name(nested).unwrap_or(declared_type(graph, nested)))
}

/// The label of a line or a diamond.
pub(super) fn omniedge_label(view: &Selection, labels: &Labels, telling: &TellingTypes, omniedge: ElementId) -> Text {
    let graph = view.graph();
    if view.ends(omniedge).next().is_none() {
        // No line says what a lone diamond is about.
        let mut text = heading(graph, labels, omniedge)
            .dressed(|font| if font.voice == Voice::Muted { font } else { Voice::Plain.into() });
        push_attributes(&mut text, graph, graph.stated_attributes(omniedge));
        return text;
    }
    let mut text = Text::default();
    if telling.contains(&(look(view, omniedge), graph.type_of(omniedge))) {
        text.push(Voice::Muted, declared_type(graph, omniedge));
    }
    text.push(Voice::Plain, &name_attribute(graph, omniedge).unwrap_or_default());
    let attributes: Vec<_> = graph.stated_attributes(omniedge).filter(|&(name, _)| name != NAME).collect();
    match attributes[..] {
        // One word about other omniedges is a constraint, and is written as UML writes it: {xor}.
        [(_, word @ (Value::String(_) | Value::Enum(..)))] if view.ends(omniedge).all(|e| is_at_omniedge(graph, e)) => {
            text.push(Voice::Plain, &format!("{{{}}}", describe(graph.schema(), word)));
        }
        _ => push_attributes(&mut text, graph, attributes.into_iter()),
    }
    text
}

/// The end's name, else its role if that is wanted; and its multiplicity.
pub(super) fn end_labels(graph: &Graph, end: EndId, with_role: bool) -> [Text; 2] {
    let name = match name_attribute(graph, end) {
        Some(name) => Text::new(Voice::Plain, &name),
        None if with_role => Text::new(Voice::Muted, declared_type(graph, end)),
        None => Text::default(),
    };
    [name, Text::new(Voice::Plain, &attribute_text(graph, end, MULTIPLICITY).unwrap_or_default())]
}

/// All that there is to say of an end: its role and its attributes.
pub(super) fn end_summary(graph: &Graph, end: EndId) -> Text {
    let mut text = Text::new(Voice::Muted, graph.type_name(end));
    text.push(Voice::Plain, &name_attribute(graph, end).unwrap_or_default());
    push_attributes(&mut text, graph, graph.stated_attributes(end));
    text
}

/// The omniedge types that only their names would tell from some other type in the view.
pub(super) type TellingTypes = BTreeSet<(Look, TypeId)>;

/// Whether an omniedge is dashed, and whether it has arrowheads.
type Look = (bool, bool);

pub(super) fn telling_types(view: &Selection, is_plain: impl Fn(ElementId) -> bool) -> TellingTypes {
    let graph = view.graph();
    let mut by_look: BTreeMap<Look, TellingTypes> = BTreeMap::new();
    for omniedge in view.elements().filter(|&element| graph.kind(element).has_ends() && is_plain(element)) {
        let look = look(view, omniedge);
        by_look.entry(look).or_default().insert((look, graph.type_of(omniedge)));
    }
    by_look.into_values().filter(|types| types.len() > 1).flatten().collect()
}

fn look(view: &Selection, omniedge: ElementId) -> Look {
    let graph = view.graph();
    let dashed = view.ends(omniedge).any(|end| is_at_omniedge(graph, end));
    (dashed, view.ends(omniedge).any(|end| graph.direction(end) != Direction::None))
}

/// Whether the omniedge has ends that differ in their role but not in their direction.
pub(super) fn roles_are_telling(view: &Selection, omniedge: ElementId) -> bool {
    let graph = view.graph();
    [Direction::None, Direction::In, Direction::Out].into_iter().any(|direction| {
        let mut roles = view.ends(omniedge).filter(|&end| graph.direction(end) == direction).map(|e| graph.type_of(e));
        roles.next().is_some_and(|first| roles.any(|role| role != first))
    })
}

pub(super) fn is_at_omniedge(graph: &Graph, end: EndId) -> bool {
    graph.kind(graph.target(end)).has_ends()
}

pub(super) fn name_attribute(graph: &Graph, item: impl Into<Item>) -> Option<String> {
    attribute_text(graph, item, NAME)
}

fn attribute_text(graph: &Graph, item: impl Into<Item>, name: &str) -> Option<String> {
    let value = graph.get(item, name).filter(|value| !is_blank(value))?;
    Some(describe(graph.schema(), value)).filter(|text| !text.trim().is_empty())
}

fn is_blank(value: &Value) -> bool {
    value.as_str() == Some("") || value.as_collection().is_some_and(|(_, items)| items.is_empty())
}

/// The name of the item's type; nothing for a built-in one, which would say nothing.
fn declared_type(graph: &Graph, item: impl Into<Item>) -> &str {
    let ty = graph.type_of(item);
    if ty.is_built_in() { "" } else { graph.schema().name(ty) }
}

fn push_attributes<'g>(text: &mut Text, graph: &Graph, attributes: impl Iterator<Item = (&'g str, &'g Value)>) {
    let mut attributes = attributes.filter(|&(name, _)| name != NAME);
    for (name, value) in attributes.by_ref().take(MAX_ATTRIBUTES) {
        text.push(Voice::Plain, &format!("{name} = {}", describe(graph.schema(), value)));
    }
    match attributes.count() {
        0 => {}
        more => text.push(Voice::Muted, &format!("… {more} more")),
    }
}

/// The start of [`Schema::describe_value`], at a cost that does not grow with the value.
fn describe(schema: &Schema, value: &Value) -> String {
    let mut text = String::new();
    push_value(&mut text, schema, value);
    text
}

/// Each level of recursion writes a bracket, so the limit on length bounds the depth too.
fn push_value(text: &mut String, schema: &Schema, value: &Value) {
    let (brackets, items) = match (value, value.as_collection()) {
        (_, Some((Collection::Seq, items))) => (['[', ']'], items),
        (_, Some((_, items))) => (['{', '}'], items),
        (Value::Tuple(parts), _) => (['(', ')'], &**parts),
        _ if is_blank(value) => return text.push_str(r#""""#),
        (Value::String(string) | Value::Locator(string), _) => return text.extend(string.chars().take(MAX_CHARS + 1)),
        _ => return text.push_str(&schema.describe_value(value)),
    };
    text.push(brackets[0]);
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            text.push_str(", ");
        }
        if text.len() > MAX_CHARS {
            text.push('…');
            break;
        }
        push_value(text, schema, item);
    }
    text.push(brackets[1]);
}
