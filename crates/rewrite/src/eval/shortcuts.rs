//! The commonest conditions and sums, worked out without making a value. Whatever is unusual, a fault too, gives
//! `None` and is left to the full evaluator.

use omnigraph_graph::Value;

use super::Env;
use super::operators::{equal, on_ints};
use crate::Fault;
use crate::ir::{Attr, BinaryOp, Expr, Property, UnaryOp};

impl Env<'_> {
    /// The same as [`holds`](Self::holds).
    #[inline]
    pub fn test(&self, condition: &Expr) -> Result<bool, Fault> {
        self.truth(condition).map_or_else(|| self.holds(condition), Ok)
    }

    /// The same as [`eval`](Self::eval).
    #[inline]
    pub fn compute(&self, expr: &Expr) -> Result<Value, Fault> {
        match self.stored(expr) {
            Some(value) => Ok(value.clone()),
            None => self.int(expr).map_or_else(|| self.eval(expr), |number| Ok(Value::Int(number))),
        }
    }

    fn truth(&self, condition: &Expr) -> Option<bool> {
        let (left, op, right) = match condition {
            Expr::Chain(left, rest) if rest.len() == 1 => (&**left, rest[0].0, &rest[0].1),
            Expr::Unary(UnaryOp::Not, operand) => return self.truth(operand).map(|holds| !holds),
            _ => return if let Value::Bool(holds) = self.stored(condition)? { Some(*holds) } else { None },
        };
        let order = match (self.stored(left), self.stored(right), op) {
            (Some(Value::Int(a)), Some(Value::Int(b)), _) => a.cmp(b),
            (Some(Value::Bool(a)), Some(Value::Bool(b)), BinaryOp::Equal) => return Some(a == b),
            (Some(a), Some(b), BinaryOp::Equal) => return Some(equal(a, b)),
            (Some(a), Some(b), BinaryOp::NotEqual) => return Some(!equal(a, b)),
            _ => self.int(left)?.cmp(&self.int(right)?),
        };
        Some(match op {
            BinaryOp::Equal => order.is_eq(),
            BinaryOp::NotEqual => order.is_ne(),
            BinaryOp::Less => order.is_lt(),
            BinaryOp::LessOrEqual => order.is_le(),
            BinaryOp::Greater => order.is_gt(),
            BinaryOp::GreaterOrEqual => order.is_ge(),
            _ => return None,
        })
    }

    fn int(&self, expr: &Expr) -> Option<i64> {
        match expr {
            Expr::Chain(first, rest) => {
                rest.iter().try_fold(self.int(first)?, |left, (op, right)| on_ints(*op, left, self.int(right)?)?.ok())
            }
            Expr::Property(slot, Property::Arity) => {
                Some(self.scope.arity(self.graph, self.bindings.element(*slot)) as i64)
            }
            Expr::Property(slot, Property::Degree) => {
                Some(self.scope.degree(self.graph, self.bindings.element(*slot)) as i64)
            }
            _ => {
                if let Value::Int(number) = self.stored(expr)? {
                    Some(*number)
                } else {
                    None
                }
            }
        }
    }

    #[inline(always)]
    fn stored<'a>(&'a self, expr: &'a Expr) -> Option<&'a Value> {
        match expr {
            Expr::Attribute(slot, Attr::Declared(attr)) => self.graph.value(self.item(*slot), *attr),
            Expr::Constant(value) => Some(value),
            Expr::Variable(slot) => Some(&self.bindings.values[*slot]),
            _ => None,
        }
    }
}
