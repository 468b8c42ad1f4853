//! Evaluates expressions. Types are checked beforehand, except those of open attributes.

mod functions;
mod operators;
mod shortcuts;

use alloc::{format, string::String, vec::Vec};

use omnigraph_graph::{ElementId, Graph, Item, MAX_NESTING, Schema, Value};

use crate::Fault;
use crate::ir::{Attr, BinaryOp, Expr, Property, Slot, Sort, UnaryOp, Variable};
use crate::scope::Scope;
use crate::subgraphs::Subgraph;

/// The value of an expression that reads no variable.
pub fn constant(graph: &Graph, expr: &Expr) -> Result<Value, Fault> {
    Env { graph, scope: &Scope::default(), variables: &[], bindings: &Bindings::default() }.eval(expr)
}

/// An element or an end, for expressions that read it as variable 0.
pub struct Subject<'g> {
    graph: &'g Graph,
    scope: Scope,
    variable: [Variable; 1],
    bindings: Bindings,
}

#[allow(missing_docs)]
impl<'g> Subject<'g> {
    pub fn new(graph: &'g Graph, item: Item) -> Self {
        let sort = if matches!(item, Item::End(_)) { Sort::End } else { Sort::Element };
        let mut bindings = Bindings::new(1);
        bindings.set_item(0, item);
        Self {
            graph,
            scope: Scope::default(),
            variable: [Variable { name: None, sort: sort(graph.type_of(item)) }],
            bindings,
        }
    }

    pub fn eval(&self, expr: &Expr) -> Result<Value, Fault> {
        self.env().eval(expr)
    }

    pub fn holds(&self, condition: &Expr) -> Result<bool, Fault> {
        self.env().holds(condition)
    }

    fn env(&self) -> Env<'_> {
        Env { graph: self.graph, scope: &self.scope, variables: &self.variable, bindings: &self.bindings }
    }
}

/// What the variables of one rule or sequence hold.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bindings {
    /// Raw ids, for variables that hold an item.
    pub ids: Vec<u32>,
    pub values: Vec<Value>,
    /// As long as it needs to be for the graph variables that have been bound.
    pub subgraphs: Vec<Subgraph>,
}

impl Bindings {
    pub fn new(variables: usize) -> Self {
        Self {
            ids: alloc::vec![0; variables],
            values: alloc::vec![Value::Bool(false); variables],
            subgraphs: Vec::new(),
        }
    }

    pub fn grow_to(&mut self, variables: usize) {
        if self.ids.len() < variables {
            *self = Self::new(variables);
        }
    }

    pub fn subgraph_mut(&mut self, slot: Slot) -> &mut Subgraph {
        self.subgraphs.resize_with(self.subgraphs.len().max(slot + 1), Subgraph::default);
        &mut self.subgraphs[slot]
    }

    pub fn elements(&self, slots: &[Slot]) -> Vec<ElementId> {
        slots.iter().map(|&slot| self.element(slot)).collect()
    }

    #[inline(always)]
    pub fn element(&self, slot: Slot) -> ElementId {
        ElementId::from_raw(self.ids[slot])
    }

    #[inline(always)]
    pub fn item(&self, variables: &[Variable], slot: Slot) -> Item {
        variables[slot].sort.item(self.ids[slot])
    }

    #[inline]
    pub fn set_item(&mut self, slot: Slot, item: Item) {
        self.ids[slot] = match item {
            Item::Element(id) => id.raw(),
            Item::End(id) => id.raw(),
            Item::Graph(id) => id.raw(),
        };
    }
}

pub(crate) struct Env<'a> {
    pub graph: &'a Graph,
    pub scope: &'a Scope,
    pub variables: &'a [Variable],
    pub bindings: &'a Bindings,
}

impl Env<'_> {
    /// A condition on an attribute that an open element lacks does not hold.
    pub fn holds(&self, condition: &Expr) -> Result<bool, Fault> {
        match self.eval(condition) {
            Ok(value) => truth(self.graph.schema(), &value),
            Err(Fault::Missing(_)) => Ok(false),
            Err(fault) => Err(fault),
        }
    }

    pub fn eval(&self, expr: &Expr) -> Result<Value, Fault> {
        let schema = &**self.graph.schema();
        match expr {
            Expr::Constant(value) => Ok(value.clone()),
            Expr::Variable(slot) => Ok(self.bindings.values[*slot].clone()),
            Expr::Attribute(slot, attr) => self.attribute(*slot, attr).cloned(),
            Expr::Property(slot, property) => Ok(self.property(*slot, property)),
            Expr::Same(a, b) => Ok((self.item(*a) == self.item(*b)).into()),
            Expr::Unary(UnaryOp::Not, operand) => self.holds(operand).map(|holds| (!holds).into()),
            Expr::Unary(UnaryOp::Negate, operand) => operators::negate(schema, &self.eval(operand)?),
            Expr::Chain(first, rest) => {
                rest.iter().fold(self.eval(first), |left, (op, right)| self.binary(left, *op, right))
            }
            Expr::Conditional(parts) => self.eval(if self.holds(&parts[0])? { &parts[1] } else { &parts[2] }),
            Expr::Call(function, arguments) => functions::call(schema, *function, &self.eval_all(arguments)?),
            Expr::Collection(kind, items) => within_limits(Value::collection(*kind, self.eval_all(items)?)),
            Expr::Tuple(parts) => within_limits(Value::Tuple(self.eval_all(parts)?.into())),
            Expr::Convert(ty, operand) => {
                let value = self.eval(operand)?;
                let wanted = || format!("a value of type `{}` is needed", schema.describe_type(ty));
                ty.convert(value.clone()).ok_or_else(|| bad_operands(schema, &wanted(), &[value]))
            }
        }
    }

    fn binary(&self, left: Result<Value, Fault>, op: BinaryOp, right: &Expr) -> Result<Value, Fault> {
        let schema = &**self.graph.schema();
        if let BinaryOp::And | BinaryOp::Or = op {
            let left = match left {
                Err(Fault::Missing(_)) => false,
                other => truth(schema, &other?)?,
            };
            return Ok(if left == (op == BinaryOp::Or) { left } else { self.holds(right)? }.into());
        }
        match left.and_then(|left| operators::apply(schema, op, &left, &self.eval(right)?)) {
            Err(Fault::Missing(_)) if op == BinaryOp::NotEqual => Ok(true.into()),
            result => result,
        }
    }

    fn eval_all(&self, exprs: &[Expr]) -> Result<Vec<Value>, Fault> {
        exprs.iter().map(|expr| self.eval(expr)).collect()
    }

    #[inline]
    fn attribute(&self, slot: Slot, attr: &Attr) -> Result<&Value, Fault> {
        let (graph, item) = (self.graph, self.item(slot));
        match attr {
            Attr::Declared(attr) => {
                graph.value(item, *attr).ok_or_else(|| Fault::Missing(graph.schema().attribute(*attr).name.clone()))
            }
            Attr::Open(name) => graph.get(item, name).ok_or_else(|| Fault::Missing(name.clone())),
        }
    }

    fn property(&self, slot: Slot, property: &Property) -> Value {
        let (graph, element) = (self.graph, self.bindings.element(slot));
        match property {
            Property::Arity => Value::Int(self.scope.arity(graph, element) as i64),
            Property::Degree => Value::Int(self.scope.degree(graph, element) as i64),
            Property::Level => Value::Int(graph.level(element).into()),
            Property::Name => graph.name(element).unwrap_or("").into(),
            Property::TypeName => graph.type_name(self.item(slot)).into(),
            Property::Has(name) => graph.get(self.item(slot), name).is_some().into(),
        }
    }

    #[inline(always)]
    fn item(&self, slot: Slot) -> Item {
        self.bindings.item(self.variables, slot)
    }
}

fn truth(schema: &Schema, value: &Value) -> Result<bool, Fault> {
    match value {
        Value::Bool(holds) => Ok(*holds),
        other => Err(bad_operands(schema, "a `bool` is needed", core::slice::from_ref(other))),
    }
}

#[cold]
fn bad_operands(schema: &Schema, problem: &str, operands: &[Value]) -> Fault {
    let show = |value: &Value| {
        let text: String = schema.describe_value(value).chars().take(40).collect();
        if value.as_str().is_some() { format!("{text:?}") } else { text }
    };
    Fault::BadOperand(format!("{problem}, but got {}", operands.iter().map(show).collect::<Vec<_>>().join(" and ")))
}

/// Open attributes let a loop wrap a value in itself again and again; this keeps its size and depth bounded.
fn within_limits(value: Value) -> Result<Value, Fault> {
    fn fits(value: &Value, depth: usize, room: &mut usize) -> bool {
        let items = match value {
            Value::Tuple(parts) => parts,
            other => other.as_collection().map_or(&[][..], |collection| collection.1),
        };
        let Some(left) = room.checked_sub(items.len()) else { return false };
        *room = left;
        items.is_empty() || (depth < MAX_NESTING && items.iter().all(|item| fits(item, depth + 1, room)))
    }
    let mut room = Fault::MAX_SIZE;
    if fits(&value, 0, &mut room) { Ok(value) } else { Err(Fault::TooLarge) }
}

fn text(text: &str) -> Result<Value, Fault> {
    if text.len() > Fault::MAX_SIZE { Err(Fault::TooLarge) } else { Ok(text.into()) }
}

fn finite(number: f64) -> Result<Value, Fault> {
    if number.is_finite() { Ok(number.into()) } else { Err(Fault::Overflow) }
}

fn as_float(value: &Value) -> Option<f64> {
    match *value {
        Value::Int(number) => Some(number as f64),
        Value::Float(number) => Some(number),
        _ => None,
    }
}
