//! Rules and sequences with every name resolved and every type checked: what `omnigraph-lang` hands over.
#![allow(missing_docs)]

mod expr;
mod pattern;
mod rule;
mod sequence;
mod shape;

use alloc::{sync::Arc, vec::Vec};

use crate::shapes::Shapes;

pub use expr::{Attr, BinaryOp, Expr, Function, Property, UnaryOp};
pub use pattern::{Arrow, EndPattern, Nesting, Pattern, PortPattern};
pub use rule::{Action, Block, Effect, Operand, Rewrite, Rule, Site, Slot, Sort, Variable};
pub use sequence::{Call, Combine, Confinement, Instruction, Mode, Sequence};
pub use shape::{
    Alternative, Demand, Frame, GraphVariable, Local, Mention, OwnPoint, Shape, ShapeCall, ShapeEnd, ShapedType,
    Shapely,
};

/// The rules and named sequences of a model.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Program {
    #[doc(hidden)]
    pub rules: Vec<Rule>,
    #[doc(hidden)]
    pub sequences: Vec<Sequence>,
    /// Tests whose every match is a violation.
    #[doc(hidden)]
    pub forbidden: Vec<Rule>,
    #[doc(hidden)]
    pub shapes: Arc<Shapes>,
}
