//! Values to inputs, and back. Values nest only as deep as the language allows, which bounds the recursion.

use omnigraph_graph::{Collection, Graph, Value, ValueType};
use omnigraph_lang::{Document, print_value};

use super::{Input, Writing};
use crate::File;
use crate::session::Refusal;
use crate::session::report::describe;

/// A longer collection is edited as one line of text.
const MOST_ITEMS: usize = 100;

pub(super) fn input(graph: &Graph, ty: &ValueType, value: &Value) -> Input {
    let schema = graph.schema();
    let line = |writing, hint| Input::line(schema.describe_value(value), writing, hint);
    match (ty, value, value.as_collection()) {
        (_, Value::Bool(flag), _) => Input::Flag(*flag),
        (ValueType::Int, ..) => line(Writing::Whole, ""),
        (ValueType::Float, ..) => line(Writing::Number, ""),
        (ValueType::String, ..) => line(Writing::Prose, ""),
        (ValueType::Locator, ..) => line(Writing::Address, "https://…"),
        (ValueType::Enum(id), ..) => Input::choice(&schema.describe_value(value), &schema.enum_type(*id).literals, ""),
        (ValueType::Collection(kind, item), _, Some((_, items))) if items.len() <= MOST_ITEMS => Input::List {
            items: items.iter().map(|value| input(graph, item, value)).collect(),
            blank: Box::new(match input(graph, item, &item.zero()) {
                Input::Line { writing, .. } => Input::line("", writing, "Add…"),
                Input::Choice { among, .. } => Input::choice("", among, "Add…"),
                other => other,
            }),
            is_ordered: *kind == Collection::Seq,
        },
        (ValueType::Tuple(types), Value::Tuple(parts), _) => {
            let cell = |(number, (ty, part)): (usize, (&ValueType, &Value))| {
                (format!("part {number}"), input(graph, ty, part))
            };
            Input::Row((1..).zip(types.iter().zip(parts.iter())).map(cell).collect())
        }
        // An open attribute's text needs its quotes only where it would be read as something else.
        (_, Value::String(text), _) if read_open(graph, text) == *value => line(Writing::Prose, ""),
        _ => Input::line(print_value(schema, value, *ty != ValueType::Any), Writing::Code, ""),
    }
}

pub(in crate::session) fn read_value(graph: &Graph, ty: &ValueType, input: &Input) -> Result<Value, Refusal> {
    let text = input.text();
    match (ty, input) {
        (_, Input::Flag(flag)) => Ok(Value::Bool(*flag)),
        (ValueType::Any, _) => Ok(read_open(graph, text)),
        (ValueType::String, _) => Ok(text.into()),
        (ValueType::Locator, _) => Ok(Value::Locator(text.trim().into())),
        (ValueType::Int | ValueType::Float, _) if text.trim().is_empty() => Ok(ty.zero()),
        (ValueType::Int, _) => {
            text.trim().parse().map(Value::Int).map_err(|_| "this takes a whole number, of at most 19 digits".into())
        }
        (ValueType::Float, _) => {
            let number = text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite());
            number.map(Value::Float).ok_or_else(|| "this takes a number, such as `2.5`".into())
        }
        (ValueType::Enum(id), _) => {
            let position = graph.schema().enum_type(*id).position(text);
            position
                .map(|position| Value::Enum(*id, position))
                .ok_or_else(|| format!("there is no literal `{text}`").into())
        }
        (ValueType::Collection(kind, item), Input::List { items, .. }) => Ok(Value::collection(
            *kind,
            items.iter().map(|input| read_value(graph, item, input)).collect::<Result<_, _>>()?,
        )),
        (ValueType::Tuple(types), Input::Row(cells)) => Ok(Value::Tuple(
            types.iter().zip(cells).map(|(ty, cell)| read_value(graph, ty, &cell.1)).collect::<Result<_, _>>()?,
        )),
        _ => Document::value(graph, &File::new("value", text), ty)
            .map_err(|problems| Refusal::Because(problems.iter().take(1).map(describe).collect())),
    }
}

/// What the text spells if it is a value written out, and else that text: `2020-12` is no difference.
fn read_open(graph: &Graph, text: &str) -> Value {
    let value = Document::value(graph, &File::new("value", text), &ValueType::Any).ok();
    let is_spelled = |value: &Value| {
        let bare = |text: &str| text.split_whitespace().collect::<String>();
        text.starts_with(['"', '[', '{', '(']) || bare(&print_value(graph.schema(), value, false)) == bare(text)
    };
    value.filter(is_spelled).unwrap_or_else(|| text.into())
}
