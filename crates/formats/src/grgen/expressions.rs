//! Expressions in GrGen's rule language.

use omnigraph_graph::{Kind, TypeId, ValueType};
use omnigraph_rewrite::ir::{Attr, BinaryOp, Expr, Function, Property, Slot, UnaryOp, Variable};

use super::Lacking;
use super::model::Mapping;

pub(super) struct Speller<'a> {
    pub mapping: &'a Mapping<'a>,
    pub variables: &'a [Variable],
    pub names: Vec<String>,
}

impl Speller<'_> {
    pub fn ty(&self, slot: Slot) -> TypeId {
        self.variables[slot].sort.ty().unwrap_or(TypeId::NODE)
    }

    pub fn attribute(&self, slot: Slot, attr: &Attr) -> Lacking<String> {
        let Attr::Declared(attr) = attr else { return Err("an attribute that no type declares") };
        Ok(format!("{}.{}", self.names[slot], self.mapping.attribute(*attr)?))
    }

    pub fn expression(&self, expr: &Expr) -> Lacking<String> {
        let text = self.operand(expr)?;
        Ok(if matches!(expr, Expr::Chain(..)) { text[1..text.len() - 1].into() } else { text })
    }

    /// Whatever has an operator comes in parentheses, so precedence cannot differ.
    fn operand(&self, expr: &Expr) -> Lacking<String> {
        Ok(match expr {
            Expr::Constant(value) => self.mapping.atom(value)?,
            Expr::Variable(slot) => self.names[*slot].clone(),
            Expr::Attribute(slot, attr) => self.attribute(*slot, attr)?,
            Expr::Property(slot, property) => self.property(*slot, property)?,
            Expr::Same(a, b) if self.mapping.is_node(self.ty(*a)) != self.mapping.is_node(self.ty(*b)) => {
                "false".into()
            }
            Expr::Same(a, b) => format!("({} == {})", self.names[*a], self.names[*b]),
            Expr::Unary(op, inner) => {
                format!("({}{})", if *op == UnaryOp::Not { "!" } else { "-" }, self.operand(inner)?)
            }
            Expr::Chain(first, rest) => {
                let (mut text, mut last) = (self.operand(first)?, None);
                for (op, operand) in rest {
                    text = if last.replace(*op).is_some_and(|last| last != *op) { format!("({text})") } else { text };
                    text = match (op, self.is_text(operand)) {
                        (BinaryOp::In, true) => format!("{}.indexOf({text}) >= 0", self.operand(operand)?),
                        _ => format!("{text} {} {}", op.symbol(), self.operand(operand)?),
                    };
                }
                format!("({text})")
            }
            Expr::Conditional(parts) => {
                format!("({} ? {} : {})", self.operand(&parts[0])?, self.operand(&parts[1])?, self.operand(&parts[2])?)
            }
            Expr::Convert(ValueType::Float, inner) => format!("((double){})", self.operand(inner)?),
            Expr::Convert(ValueType::Locator, inner) => self.operand(inner)?,
            Expr::Call(function, arguments) => self.call(*function, arguments)?,
            Expr::Collection(..) | Expr::Tuple(_) | Expr::Convert(..) => {
                return Err("a collection or a tuple that it builds");
            }
        })
    }

    fn property(&self, slot: Slot, property: &Property) -> Lacking<String> {
        let (name, mapping) = (&self.names[slot], self.mapping);
        let has_undirected = mapping.schema.types().any(|ty| mapping.is_undirected(ty) && !mapping.is_node(ty));
        match (property, mapping.is_node(self.ty(slot))) {
            (Property::Arity, true) => Ok(format!("((long)countOutgoing({name}, ROLE))")),
            (Property::Arity, false) => Ok("2L".into()),
            (Property::Degree, false) => Ok("0L".into()),
            (Property::Degree, true) if mapping.is_node(TypeId::EDGE) => {
                Ok(format!("((long)countIncoming({name}, ROLE))"))
            }
            (Property::Degree, true) if !has_undirected && mapping.schema.kind(self.ty(slot)) != Kind::Role => {
                Ok(format!(
                    "((long)(countIncoming({name}, ROLE) + countIncoming({name}, EDGE) + countOutgoing({name}, EDGE)))"
                ))
            }
            _ => Err("a question for a level, a name, a type's name, or the degree among undirected edges"),
        }
    }

    fn call(&self, function: Function, arguments: &[Expr]) -> Lacking<String> {
        let all: Vec<String> = arguments.iter().map(|argument| self.operand(argument)).collect::<Lacking<_>>()?;
        let is_text = arguments.first().is_some_and(|first| self.is_text(first));
        Ok(match (function, &all[..]) {
            (Function::Size, [of]) => format!("((long){of}.{}())", if is_text { "length" } else { "size" }),
            (Function::IsEmpty, [of]) if is_text => format!("({of}.length() == 0)"),
            (Function::IsEmpty, [of]) => format!("{of}.empty()"),
            (Function::Contains, [of, part]) if is_text => format!("({of}.indexOf({part}) >= 0)"),
            (Function::Contains, [of, item]) => format!("({item} in {of})"),
            (Function::IndexOf, [of, part]) => format!("((long){of}.indexOf({part}))"),
            (Function::StartsWith, [of, part]) => format!("{of}.startsWith({part})"),
            (Function::EndsWith, [of, part]) => format!("{of}.endsWith({part})"),
            (Function::Upper, [of]) => format!("{of}.toUpper()"),
            (Function::Lower, [of]) => format!("{of}.toLower()"),
            (Function::Slice, [of, from, to]) if is_text => {
                format!("{of}.substring((int){from}, (int)({to} - {from}))")
            }
            (Function::Min, [a, b]) => format!("Math::min({a}, {b})"),
            (Function::Max, [a, b]) => format!("Math::max({a}, {b})"),
            (Function::Abs, [of]) => format!("Math::abs({of})"),
            (Function::Sqrt, [of]) => format!("Math::sqrt((double){of})"),
            (Function::ToString | Function::ToLocator, [of]) => format!("((string){of})"),
            (Function::ToInt, [of]) if !is_text => format!("((long){of})"),
            (Function::ToFloat, [of]) if !is_text => format!("((double){of})"),
            _ => return Err("a function that GrGen lacks, or defines otherwise"),
        })
    }

    fn is_text(&self, expr: &Expr) -> bool {
        use Function::{Lower, Replace, Slice, ToLocator, ToString, Trim, Upper};
        let is_text = |ty: &ValueType| matches!(ty, ValueType::String | ValueType::Locator);
        match expr {
            Expr::Constant(value) => value.as_str().is_some(),
            Expr::Variable(slot) => {
                matches!(&self.variables[*slot].sort, omnigraph_rewrite::ir::Sort::Value(ty) if is_text(ty))
            }
            Expr::Attribute(_, Attr::Declared(attr)) => is_text(&self.mapping.schema.attribute(*attr).ty),
            Expr::Chain(first, rest) => self.is_text(first) || rest.iter().any(|it| self.is_text(&it.1)),
            Expr::Conditional(parts) => self.is_text(&parts[1]),
            Expr::Call(Slice, arguments) => self.is_text(&arguments[0]),
            Expr::Call(function, _) => matches!(function, Lower | Replace | ToLocator | ToString | Trim | Upper),
            _ => false,
        }
    }
}
