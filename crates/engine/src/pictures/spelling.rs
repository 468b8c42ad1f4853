//! The expressions of a rule, as text again.

use omnigraph_graph::{Collection, Schema};
use omnigraph_lang::print_value;
use omnigraph_rewrite::ir::{Attr, Expr, Function, Property, Rule, Slot, UnaryOp};

pub(crate) struct Speller<'a> {
    pub schema: &'a Schema,
    pub rule: &'a Rule,
    /// The variable in whose box the text will stand, so that its attributes go by their bare names.
    pub own: Option<Slot>,
}

impl Speller<'_> {
    /// Its name, else its type.
    pub fn variable(&self, slot: Slot) -> String {
        let variable = &self.rule.variables[slot];
        variable
            .name
            .clone()
            .unwrap_or_else(|| variable.sort.ty().map_or("…".into(), |ty| format!(":{}", self.schema.name(ty))))
    }

    pub fn attribute(&self, slot: Slot, attr: &Attr) -> String {
        let name = match attr {
            Attr::Declared(attr) => &self.schema.attribute(*attr).name,
            Attr::Open(name) => name,
        };
        if self.own == Some(slot) { name.clone() } else { format!("{}.{name}", self.variable(slot)) }
    }

    pub fn expression(&self, expr: &Expr) -> String {
        let list = |items: &[Expr]| items.iter().map(|item| self.expression(item)).collect::<Vec<_>>().join(", ");
        match expr {
            Expr::Constant(value) => print_value(self.schema, value, true),
            Expr::Variable(slot) => self.variable(*slot),
            Expr::Attribute(slot, attr) => self.attribute(*slot, attr),
            Expr::Property(slot, property) => self.property(*slot, property),
            Expr::Same(a, b) => format!("{} == {}", self.variable(*a), self.variable(*b)),
            Expr::Unary(op, operand) => {
                format!("{}{}", if *op == UnaryOp::Not { "!" } else { "-" }, self.operand(operand))
            }
            Expr::Chain(first, rest) => rest.iter().fold(self.operand(first), |left, (op, right)| {
                format!("{left} {} {}", op.symbol(), self.operand(right))
            }),
            Expr::Conditional(parts) => format!(
                "{} ? {} : {}",
                self.expression(&parts[0]),
                self.expression(&parts[1]),
                self.expression(&parts[2])
            ),
            Expr::Call(function, arguments) => format!("{}({})", function_name(*function), list(arguments)),
            Expr::Collection(Collection::Seq, items) => format!("[{}]", list(items)),
            Expr::Collection(_, items) => format!("{{{}}}", list(items)),
            Expr::Tuple(parts) => format!("({})", list(parts)),
            Expr::Convert(_, inner) => self.expression(inner),
        }
    }

    fn operand(&self, expr: &Expr) -> String {
        match expr {
            Expr::Convert(_, inner) => self.operand(inner),
            Expr::Chain(..) | Expr::Conditional(_) | Expr::Same(..) => format!("({})", self.expression(expr)),
            _ => self.expression(expr),
        }
    }

    fn property(&self, slot: Slot, property: &Property) -> String {
        let word = match property {
            Property::Has(name) => return format!("has({}, {name:?})", self.variable(slot)),
            Property::Arity => "arity",
            Property::Degree => "degree",
            Property::Level => "level",
            Property::Name => "nameof",
            Property::TypeName => "typeof",
        };
        if self.own == Some(slot) { word.into() } else { format!("{word}({})", self.variable(slot)) }
    }
}

/// `StartsWith` is called `startsWith`, and `ToInt` `int`.
fn function_name(function: Function) -> String {
    let name = format!("{function:?}");
    let (first, rest) = name.strip_prefix("To").unwrap_or(&name).split_at(1);
    first.to_lowercase() + rest
}
