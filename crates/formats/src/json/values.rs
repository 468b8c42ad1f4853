//! Attribute values as JSON, both ways.

use omnigraph_graph::{Collection, MAX_NESTING, Schema, Value, ValueType};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

/// JavaScript rounds integers past this.
const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

pub(super) struct Json<'a>(pub &'a Schema, pub &'a Value);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(schema, value) = *self;
        match (value, items(value)) {
            (Value::Bool(value), _) => serializer.serialize_bool(*value),
            (Value::Int(value), _) => serializer.serialize_i64(*value),
            (Value::Float(value), _) => serializer.serialize_f64(*value),
            (_, Some(items)) => serializer.collect_seq(items.iter().map(|item| Json(schema, item))),
            _ => serializer.serialize_str(&schema.describe_value(value)),
        }
    }
}

fn items(value: &Value) -> Option<&[Value]> {
    match value {
        Value::Tuple(parts) => Some(parts),
        other => other.as_collection().map(|collection| collection.1),
    }
}

/// Whether its JSON, after a trip through JavaScript, might be read as another value.
pub(super) fn is_blurred(value: &Value, is_declared: bool) -> bool {
    let is_plain_kind = match (value, value.as_collection()) {
        (Value::Int(number), _) => return number.unsigned_abs() > MAX_SAFE_INTEGER,
        (Value::Float(number), _) => number.fract() != 0.0,
        (Value::Bool(_) | Value::String(_), _) | (_, Some((Collection::Seq, _))) => true,
        _ => false,
    };
    !(is_declared || is_plain_kind)
        || items(value).is_some_and(|items| items.iter().any(|item| is_blurred(item, is_declared)))
}

/// Whether `plain` is what the JSON of `exact` may have become. If not, someone has edited it, and their edit wins.
pub(super) fn agrees(schema: &Schema, exact: &Value, plain: &Value) -> bool {
    let number = |value: &Value| match *value {
        Value::Int(number) => Some(number as f64),
        Value::Float(number) => Some(number),
        _ => None,
    };
    match (items(exact), items(plain)) {
        (Some(exact), Some(plain)) => {
            exact.len() == plain.len() && exact.iter().zip(plain).all(|(a, b)| agrees(schema, a, b))
        }
        (None, None) if number(exact).is_some() => number(exact) == number(plain),
        (None, None) => schema.describe_value(exact) == schema.describe_value(plain),
        _ => false,
    }
}

/// The value of type `ty` that a JSON text spells; else what is wrong with it.
pub fn value_from_json(schema: &Schema, json: &str, ty: &ValueType) -> Result<Value, String> {
    let raw = serde_json::from_str(json).map_err(|error| error.to_string())?;
    read_value(schema, raw, ty, 0).map_err(|(_, why)| why)
}

/// On failure, the part that is at fault and what is wrong with it.
pub(super) fn read_value<'a>(
    schema: &Schema,
    raw: &'a RawValue,
    ty: &ValueType,
    depth: usize,
) -> Result<Value, (&'a str, String)> {
    let text = raw.get();
    let string = || serde_json::from_str::<String>(text).ok();
    let float = || text.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Float);
    let whole =
        || text.parse().ok().filter(|number: &f64| number.fract() == 0.0 && number.abs() <= MAX_SAFE_INTEGER as f64);
    let value = match (ty, text.as_bytes().first()) {
        (_, Some(b'[')) if depth >= MAX_NESTING => {
            return Err((text, format!("values nest deeper than the limit of {MAX_NESTING}")));
        }
        (_, Some(b'[')) => {
            let parts: Vec<&RawValue> = serde_json::from_str(text).unwrap_or_default();
            let all = |types: &mut dyn Iterator<Item = &ValueType>| {
                parts
                    .iter()
                    .zip(types)
                    .map(|(part, ty)| read_value(schema, part, ty, depth + 1))
                    .collect::<Result<Vec<_>, _>>()
            };
            match ty {
                ValueType::Any => Some(Value::collection(Collection::Seq, all(&mut std::iter::repeat(ty))?)),
                ValueType::Collection(kind, item) => {
                    Some(Value::collection(*kind, all(&mut std::iter::repeat(&**item))?))
                }
                ValueType::Tuple(types) if types.len() == parts.len() => {
                    Some(Value::Tuple(all(&mut types.iter())?.into()))
                }
                _ => None,
            }
        }
        (ValueType::Bool | ValueType::Any, Some(b't' | b'f')) => Some(Value::Bool(text == "true")),
        (ValueType::String | ValueType::Any, Some(b'"')) => string().map(|text| Value::String(text.into())),
        (ValueType::Locator, _) => string().map(|text| Value::Locator(text.into())),
        (ValueType::Enum(id), _) => {
            string().and_then(|text| schema.enum_type(*id).position(&text)).map(|at| Value::Enum(*id, at))
        }
        (ValueType::Int, _) => text.parse().ok().or_else(|| whole().map(|number| number as i64)).map(Value::Int),
        (ValueType::Float, _) => float(),
        (ValueType::Any, _) => text.parse().ok().map(Value::Int).or_else(float),
        _ => None,
    };
    value.ok_or_else(|| match ty {
        ValueType::Any => (text, "a value must be a boolean, a number, a string or an array".into()),
        _ => (text, format!("expected a value of type `{}`", schema.describe_type(ty))),
    })
}
