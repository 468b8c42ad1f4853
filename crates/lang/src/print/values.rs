//! Values and attribute lists as text.

use alloc::{format, string::String};

use omnigraph_graph::{Collection, Graph, Item, Schema, Value};

use crate::syntax::literal::{write_name, write_quoted};

/// A value as `.omni` text. That of an open attribute must show its own type; a declared one need not.
pub fn print_value(schema: &Schema, value: &Value, is_declared: bool) -> String {
    let mut out = String::new();
    write_value(&mut out, schema, value, is_declared);
    out
}

fn write_value(out: &mut String, schema: &Schema, value: &Value, is_declared: bool) {
    let (open, items, close) = match (value, value.as_collection()) {
        (Value::String(text), _) => return write_quoted(out, '"', text),
        (Value::Locator(text), _) if is_declared => return write_quoted(out, '"', text),
        (Value::Locator(text), _) => ("locator(", &[Value::String(text.clone())][..], ")"),
        (Value::Enum(id, position), _) => {
            if !is_declared {
                write_word(out, &schema.enum_type(*id).name, &["true", "false"]);
                out.push('.');
            }
            return write_word(out, schema.literal(*id, *position), &["true", "false"]);
        }
        (Value::Tuple(parts), _) => (if parts.len() < 2 { "tup(" } else { "(" }, &parts[..], ")"),
        (_, Some((Collection::Seq, items))) => ("[", items, "]"),
        (_, Some((Collection::Bag, items))) if !is_declared => ("bag{", items, "}"),
        (_, Some((_, items))) => ("{", items, "}"),
        _ => return out.push_str(&schema.describe_value(value)),
    };
    out.push_str(open);
    for (index, item) in items.iter().enumerate() {
        out.push_str(if index > 0 { ", " } else { "" });
        write_value(out, schema, item, is_declared);
    }
    out.push_str(close);
}

/// Writes a name where these words would be keywords.
pub(super) fn write_word(out: &mut String, name: &str, keywords: &[&str]) {
    if keywords.contains(&name) { write_quoted(out, '`', name) } else { write_name(out, name) }
}

pub(crate) fn attribute_value(graph: &Graph, item: Item, name: &str, value: &Value) -> String {
    print_value(graph.schema(), value, is_declared(graph, item, name))
}

fn is_declared(graph: &Graph, item: Item, name: &str) -> bool {
    graph.schema().attribute_named(graph.type_of(item), name).is_some()
}

pub(crate) fn attribute(graph: &Graph, item: Item, name: &str, value: &Value) -> String {
    format!("{}={}", super::print_name(name), attribute_value(graph, item, name, value))
}

/// `(a=1, b=2)`, or nothing if all have their defaults.
pub(crate) fn attribute_list(graph: &Graph, item: Item) -> String {
    let mut out = String::new();
    for (name, value) in graph.stated_attributes(item) {
        out.reserve(64);
        out.push_str(if out.is_empty() { "(" } else { ", " });
        write_name(&mut out, name);
        out.push('=');
        write_value(&mut out, graph.schema(), value, is_declared(graph, item, name));
    }
    out.push_str(if out.is_empty() { "" } else { ")" });
    out
}
