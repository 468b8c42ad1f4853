//! The JSON of what several calls take or give. The keys are those of `ts/types.ts`.

use omnigraph_engine::Diagnostic;
use omnigraph_engine::graph::{self, Graph, Item, Schema, Value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value as Json;

use crate::failure::{Code, Outcome};

/// JavaScript rounds integers past this.
const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

pub fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

pub fn from_json<T: DeserializeOwned>(json: &str) -> Outcome<T> {
    serde_json::from_str(json).map_err(|error| {
        // The caller never saw this JSON, so a place in it would only puzzle.
        let message = error.to_string();
        Code::InvalidArgument.because(message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0))
    })
}

/// Tells `null` from a key that is left out.
pub fn nullable<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Option<String>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    In,
    Out,
    None,
    InOut,
}

impl Direction {
    /// `neither` is how no direction is spelled: `none` for an end, `inout` for a port.
    pub fn of(direction: graph::Direction, neither: Self) -> Self {
        match direction {
            graph::Direction::In => Self::In,
            graph::Direction::Out => Self::Out,
            graph::Direction::None => neither,
        }
    }
}

impl From<Direction> for graph::Direction {
    fn from(direction: Direction) -> Self {
        match direction {
            Direction::In => Self::In,
            Direction::Out => Self::Out,
            Direction::None | Direction::InOut => Self::None,
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Problem {
    severity: String,
    message: String,
    hint: Option<String>,
    file: String,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    pub element: Option<String>,
}

impl Problem {
    pub fn of(problem: &Diagnostic) -> Self {
        let marked = problem.file.text().get(problem.range.clone()).unwrap_or_default();
        let advance = |(line, column), c| if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        let (end_line, end_column) = marked.chars().fold((problem.line, problem.column), advance);
        Self {
            severity: problem.severity.to_string(),
            message: problem.message.clone(),
            hint: problem.hint.clone(),
            file: problem.file.name().into(),
            line: problem.line,
            column: problem.column,
            end_line,
            end_column,
            element: None,
        }
    }
}

pub struct Attributes<'g>(pub &'g Graph, pub Item);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(graph, item) = *self;
        serializer.collect_map(graph.attributes(item).map(|(name, value)| (name, Exact(graph.schema(), value))))
    }
}

/// A value. No value is an object, so `{"$bigint":{"digits":"…"}}` can stand for an integer that a number would round.
pub struct Exact<'g>(pub &'g Schema, pub &'g Value);

impl Serialize for Exact<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(schema, value) = *self;
        match value {
            Value::Bool(value) => serializer.serialize_bool(*value),
            Value::Int(value) if value.unsigned_abs() > MAX_SAFE_INTEGER => {
                serializer.collect_map([("$bigint", Digits { digits: value.to_string() })])
            }
            Value::Int(value) => serializer.serialize_i64(*value),
            Value::Float(value) => serializer.serialize_f64(*value),
            Value::Tuple(items) | Value::Collection { 1: items, .. } => {
                serializer.collect_seq(items.iter().map(|item| Exact(schema, item)))
            }
            _ => serializer.serialize_str(&schema.describe_value(value)),
        }
    }
}

#[derive(Serialize)]
struct Digits {
    digits: String,
}

/// Whether JavaScript sees the same in both.
pub fn looks_like(value: &Exact, json: &str) -> bool {
    fn is_same(a: &Json, b: &Json) -> bool {
        match (a, b) {
            (Json::Array(a), Json::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b)),
            (Json::Number(a), Json::Number(b)) if a.is_f64() => a.as_f64() == b.as_f64(),
            _ => a == b,
        }
    }
    let parse = |json: &str| serde_json::from_str(json).ok();
    parse(&to_json(value)).zip(parse(json)).is_some_and(|(a, b)| is_same(&a, &b))
}
