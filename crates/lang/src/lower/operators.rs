//! The types of binary operators.

use alloc::{boxed::Box, format, vec::Vec};

use omnigraph_graph::ValueType;
use omnigraph_rewrite::ir::{self, BinaryOp, UnaryOp};

use super::expressions::{Checker, Typed, converts};
use crate::source::Span;
use crate::symbols::Meaning;
use crate::syntax::{Expr, ExprKind, Name};

impl Checker<'_, '_> {
    pub fn chain(&mut self, first: &Expr, mut rest: &[(BinaryOp, Expr)], context: &ValueType) -> Option<Typed> {
        let mut span = first.span;
        let start = match (self.as_item(first), rest) {
            (Some((left, _)), [(op @ (BinaryOp::Equal | BinaryOp::NotEqual), right), more @ ..]) => {
                self.mention_item(first);
                let same = ir::Expr::Same(left, self.item(right)?.0);
                (rest, span) = (more, span.to(right.span));
                Some((
                    if *op == BinaryOp::Equal { same } else { ir::Expr::Unary(UnaryOp::Not, Box::new(same)) },
                    ValueType::Bool,
                ))
            }
            _ => self.check(first, context),
        };
        // `typeof(x) == "Class"` names a type.
        if let (Some((ir::Expr::Property(_, property), _)), [(BinaryOp::Equal | BinaryOp::NotEqual, right), ..]) =
            (&start, rest)
            && matches!((property, &right.kind), (ir::Property::TypeName, ExprKind::String))
        {
            self.cx.mention(Name(right.span), Meaning::Type);
        }
        let (first, mut ty) = start.unzip();
        let mut operands = Vec::new();
        for (op, right) in rest {
            span = span.to(right.span);
            let operand = self.operand(ty.as_ref(), *op, right);
            ty = ty.zip(operand.as_ref()).and_then(|(left, right)| self.result(&left, *op, &right.1, span));
            operands.extend(operand.map(|operand| (*op, operand.0)));
        }
        Some((ir::Expr::Chain(Box::new(first?), operands), ty?))
    }

    pub fn operand(&mut self, left: Option<&ValueType>, op: BinaryOp, right: &Expr) -> Option<Typed> {
        match left {
            // So that `x.tags == ["a"]` compares two sets.
            Some(left @ (ValueType::Collection(..) | ValueType::Tuple(_))) if op != BinaryOp::In => {
                match self.check(right, left)? {
                    typed if converts(&typed.1, left) => Some((self.convert(typed, left, right.span)?, left.clone())),
                    other => Some(other),
                }
            }
            Some(left @ ValueType::Enum(_)) if op != BinaryOp::Add => self.check(right, left),
            _ => self.check(right, &ValueType::Any),
        }
    }

    pub fn result(&mut self, left: &ValueType, op: BinaryOp, right: &ValueType, span: Span) -> Option<ValueType> {
        let ty = result_type(left, op, right);
        if ty.is_none() {
            let message = format!("`{}` cannot take {} and {}", op.symbol(), self.show(left), self.show(right));
            let hint = (op == BinaryOp::Add && matches!(left, ValueType::Collection(..)))
                .then(|| "`add(collection, item)` adds one item".into());
            self.cx.report.error(span, message).maybe_hint(hint);
        }
        ty
    }
}

fn result_type(left: &ValueType, op: BinaryOp, right: &ValueType) -> Option<ValueType> {
    use BinaryOp::{Add, And, Equal, In, Intersection, NotEqual, Or, Subtract, Union, Xor};
    use ValueType::{Any, Bool, Collection, Enum, Float, Int, Locator, String};
    let comparable = |a, b| converts(a, b) || converts(b, a);
    let is_bitwise = matches!(op, Xor | Union | Intersection);
    match (op, left, right) {
        (And | Or, Bool | Any, Bool | Any) => Some(Bool),
        (And | Or, ..) => None,
        (Equal | NotEqual, ..) => comparable(left, right).then_some(Bool),
        (In, _, Collection(_, item)) => comparable(left, item).then_some(Bool),
        (In, ..) => (*right == Any || matches!((left, right), (String | Any, String | Locator))).then_some(Bool),
        _ if op.is_ordering() => {
            let is_ordered = |ty: &ValueType| matches!(ty, Int | Float | String | Locator | Enum(_) | Any);
            (is_ordered(left) && is_ordered(right) && comparable(left, right)).then_some(Bool)
        }
        (Add, String | Locator, _) | (Add, _, String | Locator) if !matches!(left, Collection(..)) => Some(String),
        (_, Any, _) | (_, _, Any) => Some(Any),
        (Add | Subtract | Union | Intersection, Collection(..), Collection(..)) => {
            converts(right, left).then(|| left.clone())
        }
        (_, Int, Int) => Some(Int),
        (_, Bool, Bool) if is_bitwise => Some(Bool),
        (_, Int | Float, Int | Float) if !is_bitwise => Some(Float),
        _ => None,
    }
}
