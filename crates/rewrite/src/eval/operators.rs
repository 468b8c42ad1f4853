//! The unary and binary operators on values.

use alloc::{collections::BTreeMap, format, vec::Vec};
use core::cmp::Ordering;

use omnigraph_graph::{Collection, Schema, Value};

use super::{as_float, bad_operands, finite, text, within_limits};
use crate::Fault;
use crate::ir::BinaryOp::{self, *};

pub(super) fn negate(schema: &Schema, value: &Value) -> Result<Value, Fault> {
    match value {
        Value::Int(number) => number.checked_neg().map(Value::Int).ok_or(Fault::Overflow),
        Value::Float(number) => Ok(Value::Float(-number)),
        other => Err(bad_operands(schema, "`-` needs a number", core::slice::from_ref(other))),
    }
}

#[inline]
pub(super) fn apply(schema: &Schema, op: BinaryOp, left: &Value, right: &Value) -> Result<Value, Fault> {
    let result = match op {
        Equal => Some(Ok(equal(left, right).into())),
        NotEqual => Some(Ok((!equal(left, right)).into())),
        Less => compare(left, right).map(|order| Ok(order.is_lt().into())),
        LessOrEqual => compare(left, right).map(|order| Ok(order.is_le().into())),
        Greater => compare(left, right).map(|order| Ok(order.is_gt().into())),
        GreaterOrEqual => compare(left, right).map(|order| Ok(order.is_ge().into())),
        In => contains(right, left).map(|found| Ok(found.into())),
        _ => combine(schema, op, left, right),
    };
    result.unwrap_or_else(|| {
        let problem = format!("`{}` needs operands that go together", op.symbol());
        Err(bad_operands(schema, &problem, &[left.clone(), right.clone()]))
    })
}

pub(super) fn equal(left: &Value, right: &Value) -> bool {
    compare(left, right).map_or_else(|| left == right, Ordering::is_eq)
}

#[inline]
pub(super) fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Int(a), Value::Int(b)) => Some(a.cmp(b)),
        (Value::Enum(a, i), Value::Enum(b, j)) if a == b => Some(i.cmp(j)),
        (Value::String(a) | Value::Locator(a), Value::String(b) | Value::Locator(b)) => Some(a.cmp(b)),
        _ => as_float(left)?.partial_cmp(&as_float(right)?),
    }
}

pub(super) fn contains(whole: &Value, part: &Value) -> Option<bool> {
    match whole.as_collection() {
        Some((_, items)) => Some(items.iter().any(|item| equal(item, part))),
        None => Some(whole.as_str()?.contains(part.as_str()?)),
    }
}

fn combine(schema: &Schema, op: BinaryOp, left: &Value, right: &Value) -> Option<Result<Value, Fault>> {
    match (left, right) {
        (Value::Int(a), Value::Int(b)) => Some(on_ints(op, *a, *b)?.map(Value::Int)),
        (Value::Bool(a), Value::Bool(b)) => Some(Ok(Value::Bool(match op {
            Xor => a ^ b,
            Union => a | b,
            Intersection => a & b,
            _ => return None,
        }))),
        _ if op == Add && (left.as_str().is_some() || right.as_str().is_some()) => {
            Some(text(&(schema.describe_value(left) + &schema.describe_value(right))))
        }
        _ => match (left.as_collection(), right.as_collection()) {
            (Some((kind, a)), Some((_, b))) => on_collections(op, kind, a, b),
            _ => on_floats(op, as_float(left)?, as_float(right)?),
        },
    }
}

#[inline]
pub(super) fn on_ints(op: BinaryOp, a: i64, b: i64) -> Option<Result<i64, Fault>> {
    let result = match op {
        Divide | Remainder if b == 0 => return Some(Err(Fault::DivisionByZero)),
        Add => a.checked_add(b),
        Subtract => a.checked_sub(b),
        Multiply => a.checked_mul(b),
        Divide => a.checked_div(b),
        Remainder => Some(a.wrapping_rem(b)),
        Xor => Some(a ^ b),
        Union => Some(a | b),
        Intersection => Some(a & b),
        _ => return None,
    };
    Some(result.ok_or(Fault::Overflow))
}

fn on_floats(op: BinaryOp, a: f64, b: f64) -> Option<Result<Value, Fault>> {
    Some(finite(match op {
        Divide | Remainder if b == 0.0 => return Some(Err(Fault::DivisionByZero)),
        Add => a + b,
        Subtract => a - b,
        Multiply => a * b,
        Divide => a / b,
        Remainder => libm::fmod(a, b),
        _ => return None,
    }))
}

/// Repeats count: each item on the right cancels, or pairs with, one on the left.
fn on_collections(op: BinaryOp, kind: Collection, left: &[Value], right: &[Value]) -> Option<Result<Value, Fault>> {
    fn paired<'a>(items: &'a [Value], with: &'a [Value], wanted: bool) -> impl Iterator<Item = &'a Value> {
        let mut unpaired = BTreeMap::<&Value, usize>::new();
        with.iter().for_each(|item| *unpaired.entry(item).or_default() += 1);
        items.iter().filter(move |item| {
            let partners = unpaired.get_mut(item).filter(|count| **count > 0);
            partners.map(|count| *count -= 1).is_some() == wanted
        })
    }
    let items: Vec<Value> = match op {
        Add => left.iter().chain(right).cloned().collect(),
        Union => left.iter().chain(paired(right, left, false)).cloned().collect(),
        Intersection => paired(left, right, true).cloned().collect(),
        Subtract => paired(left, right, false).cloned().collect(),
        _ => return None,
    };
    Some(within_limits(Value::collection(kind, items)))
}
