use alloc::{boxed::Box, string::String, vec::Vec};

use omnigraph_graph::{AttrId, Collection, Value, ValueType};

use super::Slot;

#[derive(Clone, Debug)]
pub enum Expr {
    Constant(Value),
    /// A variable that holds a value.
    Variable(Slot),
    Attribute(Slot, Attr),
    Property(Slot, Property),
    /// Whether two variables hold the same element or end.
    Same(Slot, Slot),
    Unary(UnaryOp, Box<Expr>),
    /// Folded from the left, so that a long sum is no deep tree.
    Chain(Box<Expr>, Vec<(BinaryOp, Expr)>),
    Conditional(Box<[Expr; 3]>),
    Call(Function, Vec<Expr>),
    Collection(Collection, Vec<Expr>),
    Tuple(Vec<Expr>),
    Convert(ValueType, Box<Expr>),
}

#[derive(Clone, Debug)]
pub enum Attr {
    Declared(AttrId),
    /// Looked up when the rule runs: the variable's type is open.
    Open(String),
}

/// What can be asked of an element besides its attributes.
#[derive(Clone, Debug)]
pub enum Property {
    Arity,
    Degree,
    Level,
    Name,
    TypeName,
    Has(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Negate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Or,
    And,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    Union,
    Intersection,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl BinaryOp {
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Xor => "^",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::In => "in",
            Self::Union => "|",
            Self::Intersection => "&",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }

    pub const fn is_ordering(self) -> bool {
        matches!(self, Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Size,
    IsEmpty,
    Contains,
    IndexOf,
    At,
    Slice,
    StartsWith,
    EndsWith,
    Replace,
    Upper,
    Lower,
    Trim,
    Split,
    Join,
    Add,
    Remove,
    Count,
    Sum,
    Min,
    Max,
    Abs,
    Floor,
    Ceil,
    Round,
    Sqrt,
    Pow,
    ToString,
    ToInt,
    ToFloat,
    ToLocator,
}

impl Expr {
    /// Calls `visit` on this expression and on all inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::Unary(_, inner) | Self::Convert(_, inner) => inner.walk(visit),
            Self::Chain(first, rest) => {
                first.walk(visit);
                rest.iter().for_each(|(_, operand)| operand.walk(visit));
            }
            Self::Conditional(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Self::Call(_, parts) | Self::Collection(_, parts) | Self::Tuple(parts) => {
                parts.iter().for_each(|part| part.walk(visit));
            }
            _ => {}
        }
    }

    /// Adds the variables that it reads to `slots`.
    pub fn collect_slots(&self, slots: &mut Vec<Slot>) {
        self.walk(&mut |expr| match *expr {
            Self::Variable(slot) | Self::Attribute(slot, _) | Self::Property(slot, _) => slots.push(slot),
            Self::Same(a, b) => slots.extend([a, b]),
            _ => {}
        });
    }

    /// Whether evaluating it might end in a fault. It errs on the side of yes.
    pub fn can_fail(&self) -> bool {
        use BinaryOp::{Add, Divide, Multiply, Remainder, Subtract, Union};
        let mut can_fail = false;
        self.walk(&mut |expr| {
            can_fail |= match expr {
                Self::Chain(_, rest) => rest.iter().any(|(op, right)| match op {
                    Divide | Remainder => !matches!(right, Self::Constant(Value::Int(1..))),
                    _ => matches!(op, Add | Subtract | Multiply | Union),
                }),
                Self::Attribute(_, Attr::Open(_)) | Self::Unary(UnaryOp::Negate, _) | Self::Call(..) => true,
                Self::Collection(..) | Self::Tuple(_) => true,
                _ => false,
            }
        });
        can_fail
    }
}
