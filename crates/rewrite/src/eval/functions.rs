//! The built-in functions on values. Strings are indexed by character.

use alloc::{format, string::String, vec::Vec};
use core::cmp::Ordering;

use omnigraph_graph::{Collection, Schema, Value};

use super::operators::{self, compare, equal};
use super::{as_float, bad_operands, finite, text, within_limits};
use crate::Fault;
use crate::ir::{BinaryOp, Function};

type Answer = Option<Result<Value, Fault>>;

pub(super) fn call(schema: &Schema, function: Function, arguments: &[Value]) -> Result<Value, Fault> {
    let answer = match (function, arguments) {
        (Function::ToString, [value]) => Some(text(&schema.describe_value(value))),
        (Function::Contains, [whole, part]) => operators::contains(whole, part).map(|found| Ok(found.into())),
        (Function::Min | Function::Max, [_, _, ..]) => extreme(function, arguments),
        (Function::At, [Value::Tuple(parts), Value::Int(index)]) => Some(item_at(parts, *index)),
        (_, [first, rest @ ..]) => match (first.as_str(), first.as_collection()) {
            (Some(string), _) => on_string(function, string, rest),
            (_, Some((kind, items))) => on_collection(schema, function, kind, items, rest),
            _ => on_number(function, first, rest),
        },
        _ => None,
    };
    answer.unwrap_or_else(|| Err(bad_operands(schema, "the function needs other arguments", arguments)))
}

fn on_string(function: Function, string: &str, rest: &[Value]) -> Answer {
    let length = || string.chars().count();
    let substring = |start: usize, end: usize| string.chars().take(end).skip(start).collect::<String>();
    let unreadable = |ty| Fault::BadOperand(format!("{:?} is no {ty}", substring(0, 40)));
    let other = rest.first().and_then(Value::as_str);
    Some(match (function, rest) {
        (Function::Size, []) => Ok(int(length())),
        (Function::IsEmpty, []) => Ok(string.is_empty().into()),
        (Function::Upper, []) => text(&string.to_uppercase()),
        (Function::Lower, []) => text(&string.to_lowercase()),
        (Function::Trim, []) => text(string.trim()),
        (Function::ToLocator, []) => Ok(Value::Locator(string.into())),
        (Function::ToInt, []) => string.trim().parse().map(Value::Int).map_err(|_| unreadable("int")),
        (Function::ToFloat, []) => string.trim().parse().map_err(|_| unreadable("float")).and_then(finite),
        (Function::StartsWith, [_]) => Ok(string.starts_with(other?).into()),
        (Function::EndsWith, [_]) => Ok(string.ends_with(other?).into()),
        (Function::IndexOf, [_]) => {
            Ok(string.find(other?).map_or(Value::Int(-1), |at| int(string[..at].chars().count())))
        }
        (Function::At, [Value::Int(index)]) => position(*index, length()).and_then(|at| text(&substring(at, at + 1))),
        (Function::Slice, _) => {
            let (start, end) = range(rest, length())?;
            text(&substring(start, end))
        }
        (Function::Split, [_]) => {
            let separator = other?;
            let pieces = string.split(separator).filter(|piece| !separator.is_empty() || !piece.is_empty());
            within_limits(Value::collection(Collection::Seq, pieces.map(Value::from).collect()))
        }
        (Function::Replace, [_, new]) => {
            let (old, new) = (other?, new.as_str()?);
            let growth = string.matches(old).count().saturating_mul(new.len());
            if growth > Fault::MAX_SIZE { Err(Fault::TooLarge) } else { text(&string.replace(old, new)) }
        }
        _ => return None,
    })
}

fn on_collection(schema: &Schema, function: Function, kind: Collection, items: &[Value], rest: &[Value]) -> Answer {
    let find = |wanted| items.iter().position(|item| equal(item, wanted));
    Some(match (function, rest) {
        (Function::Size, []) => Ok(int(items.len())),
        (Function::IsEmpty, []) => Ok(items.is_empty().into()),
        (Function::Min | Function::Max, []) => return extreme(function, items),
        (Function::Sum, []) => {
            items.iter().try_fold(Value::Int(0), |sum, item| operators::apply(schema, BinaryOp::Add, &sum, item))
        }
        (Function::At, [Value::Int(index)]) => item_at(items, *index),
        (Function::IndexOf, [wanted]) => Ok(find(wanted).map_or(Value::Int(-1), int)),
        (Function::Count, [wanted]) => Ok(int(items.iter().filter(|item| equal(item, wanted)).count())),
        (Function::Add, [_]) => within_limits(Value::collection(kind, [items, rest].concat())),
        (Function::Remove, [unwanted]) => {
            let mut kept = items.to_vec();
            find(unwanted).map(|at| kept.remove(at));
            Ok(Value::collection(kind, kept))
        }
        (Function::Slice, _) => {
            let (start, end) = range(rest, items.len())?;
            Ok(Value::collection(kind, items[start..end].to_vec()))
        }
        (Function::Join, [separator]) => join(schema, items, separator.as_str()?),
        _ => return None,
    })
}

fn on_number(function: Function, number: &Value, rest: &[Value]) -> Answer {
    let whole = |number: f64| {
        // The upper bound is 2^63, the first float that no int can hold.
        let fits = (i64::MIN as f64..-(i64::MIN as f64)).contains(&number);
        if fits { Ok(Value::Int(number as i64)) } else { Err(Fault::Overflow) }
    };
    Some(match (function, number, rest) {
        (Function::ToInt, Value::Bool(holds), []) => Ok(Value::Int((*holds).into())),
        (Function::ToInt, Value::Enum(_, position), []) => Ok(Value::Int((*position).into())),
        (Function::ToInt | Function::Floor | Function::Ceil | Function::Round, Value::Int(_), []) => Ok(number.clone()),
        (Function::ToInt, Value::Float(x), []) => whole(libm::trunc(*x)),
        (Function::Floor, Value::Float(x), []) => whole(libm::floor(*x)),
        (Function::Ceil, Value::Float(x), []) => whole(libm::ceil(*x)),
        (Function::Round, Value::Float(x), []) => whole(libm::round(*x)),
        (Function::Abs, Value::Int(n), []) => n.checked_abs().map(Value::Int).ok_or(Fault::Overflow),
        (Function::Abs, Value::Float(x), []) => Ok(x.abs().into()),
        (Function::ToFloat, _, []) => Ok(as_float(number)?.into()),
        (Function::Sqrt, _, []) => finite(libm::sqrt(as_float(number).filter(|&x| x >= 0.0)?)),
        (Function::Pow, Value::Int(base), [Value::Int(exponent)]) => {
            base.checked_pow(u32::try_from(*exponent).ok()?).map(Value::Int).ok_or(Fault::Overflow)
        }
        (Function::Pow, _, [exponent]) => finite(libm::pow(as_float(number)?, as_float(exponent)?)),
        _ => return None,
    })
}

fn extreme(function: Function, items: &[Value]) -> Answer {
    let better = if function == Function::Min { Ordering::Less } else { Ordering::Greater };
    let Some(mut best) = items.first() else {
        return Some(Err(Fault::BadOperand("an empty collection has no least or greatest item".into())));
    };
    for item in items {
        if compare(item, best)? == better {
            best = item;
        }
    }
    Some(Ok(best.clone()))
}

fn join(schema: &Schema, items: &[Value], separator: &str) -> Result<Value, Fault> {
    let mut size = 0usize;
    let pieces = items.iter().map(|item| {
        let piece = schema.describe_value(item);
        size += piece.len() + separator.len();
        if size > Fault::MAX_SIZE { Err(Fault::TooLarge) } else { Ok(piece) }
    });
    text(&pieces.collect::<Result<Vec<_>, _>>()?.join(separator))
}

fn item_at(items: &[Value], index: i64) -> Result<Value, Fault> {
    position(index, items.len()).map(|at| items[at].clone())
}

fn position(index: i64, length: usize) -> Result<usize, Fault> {
    let outside = || Fault::BadOperand(format!("the index {index} is out of range for a length of {length}"));
    usize::try_from(index).ok().filter(|&at| at < length).ok_or_else(outside)
}

/// A start and an optional end, cut back to what there is.
fn range(bounds: &[Value], length: usize) -> Option<(usize, usize)> {
    let clamp = |bound: i64| bound.clamp(0, length as i64) as usize;
    match *bounds {
        [Value::Int(start)] => Some((clamp(start), length)),
        [Value::Int(start), Value::Int(end)] => Some((clamp(start), clamp(end.max(start)))),
        _ => None,
    }
}

fn int(count: usize) -> Value {
    Value::Int(count as i64)
}
