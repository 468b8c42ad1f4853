//! Checks the types of expressions, for values in graphs, rules and sequences alike.

use alloc::{boxed::Box, format, string::String, vec::Vec};

use omnigraph_graph::{EnumId, Graph, Schema, TypeId, Value, ValueType};
use omnigraph_rewrite::ir::{self, Attr, Slot, Sort, UnaryOp};

use super::Cx;
use crate::diagnostic::one_of;
use crate::source::Span;
use crate::symbols::Meaning;
use crate::syntax::{Expr, ExprKind, Name};

pub(super) type Typed = (ir::Expr, ValueType);

/// The variables that an expression can see.
pub(super) trait Names {
    fn find(&mut self, name: &str) -> Option<(Slot, Sort)>;

    fn visible(&self) -> Vec<&str>;

    /// What a name means that is no variable.
    fn implicit(&self, _name: &str) -> Option<Typed> {
        None
    }

    /// The variable for a port of `owner`: one that is known, or one that its type has with the type `fixed`.
    fn port(&mut self, _owner: Slot, _name: &str, _fixed: Option<TypeId>) -> Option<(Slot, Sort)> {
        None
    }

    /// What the name of a variable stands for.
    fn meaning(&self, slot: Slot) -> Option<Meaning> {
        Some(Meaning::Variable(slot))
    }

    /// How to read an attribute of a variable.
    fn read(&mut self, slot: Slot, attr: Attr, _: &ValueType) -> ir::Expr {
        ir::Expr::Attribute(slot, attr)
    }
}

impl Names for () {
    fn find(&mut self, _: &str) -> Option<(Slot, Sort)> {
        None
    }

    fn visible(&self) -> Vec<&str> {
        Vec::new()
    }
}

/// The value of an expression without variables, as one of type `ty`.
pub(crate) fn constant_value(cx: &mut Cx, graph: &Graph, expr: &Expr, ty: &ValueType) -> Option<Value> {
    let text = |expr: &Expr| Value::from(&*cx.name(Name(expr.span)));
    // Most of a big file is texts and lists of them.
    match (&expr.kind, ty) {
        (ExprKind::String, ValueType::String | ValueType::Any) => return Some(text(expr)),
        (ExprKind::Collection(written, items), ValueType::Collection(wanted, item))
            if written == wanted
                && **item == ValueType::String
                && items.iter().all(|it| matches!(it.kind, ExprKind::String)) =>
        {
            return Some(Value::collection(*wanted, items.iter().map(text).collect()));
        }
        _ => {}
    }
    match (Checker { cx, schema: graph.schema(), names: &mut () }).expect(expr, ty)? {
        ir::Expr::Constant(value) => Some(value),
        other => omnigraph_rewrite::constant(graph, &other)
            .map_err(|fault| cx.report.error(expr.span, format!("{fault}")))
            .ok(),
    }
}

pub(super) struct Checker<'a, 'c> {
    pub cx: &'a mut Cx<'c>,
    pub schema: &'a Schema,
    pub names: &'a mut dyn Names,
}

impl Checker<'_, '_> {
    /// The expression as one of type `wanted`.
    pub fn expect(&mut self, expr: &Expr, wanted: &ValueType) -> Option<ir::Expr> {
        let typed = self.check(expr, wanted)?;
        self.convert(typed, wanted, expr.span)
    }

    pub fn convert(&mut self, (lowered, found): Typed, wanted: &ValueType, span: Span) -> Option<ir::Expr> {
        if found == *wanted || *wanted == ValueType::Any {
            return Some(lowered);
        } else if converts(&found, wanted) {
            return Some(ir::Expr::Convert(wanted.clone(), Box::new(lowered)));
        }
        let text = self.cx.sources.text(span);
        let hint = match (wanted, &lowered) {
            (ValueType::String, ir::Expr::Constant(_)) => Some(format!("put it in quotes: `\"{text}\"`")),
            (ValueType::String, _) if text.len() < 60 => Some(format!("convert it: `string({text})`")),
            (ValueType::Enum(id), _) => Some(self.literals(*id)),
            (ValueType::Int, _) if found == ValueType::Float && text.len() < 60 => {
                Some(format!("round it: `round({text})`"))
            }
            _ => None,
        };
        let message =
            format!("expected a value of type {}, found one of type {}", self.show(wanted), self.show(&found));
        self.cx.report.error(span, message).maybe_hint(hint);
        None
    }

    /// `context` is the type that is wanted, if one is known; it only helps to read literals.
    pub fn check(&mut self, expr: &Expr, context: &ValueType) -> Option<Typed> {
        let constant = |value: Value, ty| Some((ir::Expr::Constant(value), ty));
        match &expr.kind {
            ExprKind::Bool(value) => constant((*value).into(), ValueType::Bool),
            ExprKind::Int(value) => constant((*value).into(), ValueType::Int),
            ExprKind::Float(value) => constant((*value).into(), ValueType::Float),
            ExprKind::String => constant((*self.cx.name(Name(expr.span))).into(), ValueType::String),
            ExprKind::Group(inner) => self.check(inner, context),
            ExprKind::Name => self.name(Name(expr.span), context).inspect(|typed| self.mention_value(expr, &typed.0)),
            ExprKind::Field(base, name) => self.field(base, *name),
            ExprKind::Call(name, arguments) => self.call(*name, arguments),
            ExprKind::Index(parts) => self.index(parts, expr.span),
            ExprKind::Unary(op, operand) => self.unary(*op, operand),
            ExprKind::Chain(first, rest) => self.chain(first, rest, context),
            ExprKind::Conditional(parts) => self.conditional(parts, context),
            ExprKind::Collection(kind, items) => self.collection(*kind, items, context),
            ExprKind::Tuple(parts) => self.tuple(parts, context),
        }
    }

    /// The variable that an expression names, if that holds an element or an end; `x.p` may be a port.
    pub fn as_item(&mut self, expr: &Expr) -> Option<(Slot, Sort)> {
        match &expr.kind {
            ExprKind::Name => self.names.find(&self.cx.name(Name(expr.span))).filter(|(_, sort)| sort.ty().is_some()),
            ExprKind::Field(base, name) if matches!(base.kind, ExprKind::Name) => {
                let ((owner, sort), name) = (self.as_item(base)?, self.cx.name(*name));
                let ty = sort.ty().filter(|&ty| self.schema.attribute_named(ty, &name).is_none())?;
                self.names.port(
                    owner,
                    &name,
                    self.schema.ports(ty).iter().find(|port| port.name == name).map(|port| port.ty),
                )
            }
            _ => None,
        }
    }

    /// Like `as_item`, and anything else is an error.
    pub fn item(&mut self, expr: &Expr) -> Option<(Slot, Sort)> {
        let found = self.as_item(expr);
        if found.is_none() {
            let (_, ty) = self.check(expr, &ValueType::Bool)?;
            self.cx.report.error(expr.span, format!("expected an element, found a value of type {}", self.show(&ty)));
        }
        self.mention_item(expr);
        found
    }

    /// Notes the names in `x` or `x.port`, and gives the type of `x`.
    pub fn mention_item(&mut self, expr: &Expr) -> Option<TypeId> {
        self.cx.uses.as_ref()?;
        if let ExprKind::Field(base, port) = &expr.kind {
            let owner = self.mention_item(base)?;
            self.cx.mention(*port, Meaning::PortOfType(owner));
            return None;
        }
        let (slot, sort) = self.names.find(&self.cx.name(Name(expr.span)))?;
        self.names.meaning(slot).into_iter().for_each(|meaning| self.cx.mention(Name(expr.span), meaning));
        sort.ty()
    }

    /// Notes what a bare name has turned out to be.
    fn mention_value(&mut self, name: &Expr, lowered: &ir::Expr) {
        let meaning = match lowered {
            ir::Expr::Constant(Value::Enum(id, _)) => Some(Meaning::Literal(*id)),
            ir::Expr::Variable(slot) => self.names.meaning(*slot),
            ir::Expr::Attribute(..) => self.names.find("self").and_then(|found| found.1.ty()).map(Meaning::Attribute),
            _ => None,
        };
        meaning.into_iter().for_each(|meaning| self.cx.mention(Name(name.span), meaning));
    }

    fn name(&mut self, name: Name, context: &ValueType) -> Option<Typed> {
        let (schema, text) = (self.schema, self.cx.name(name));
        let literal = |id: EnumId| {
            Some((ir::Expr::Constant(Value::Enum(id, schema.enum_type(id).position(&text)?)), ValueType::Enum(id)))
        };
        let wanted_literal = if let ValueType::Enum(id) = context { literal(*id) } else { None };
        match self.names.find(&text) {
            Some((slot, Sort::Value(ty))) => return Some((ir::Expr::Variable(slot), ty)),
            _ if wanted_literal.is_some() => return wanted_literal,
            Some(_) => {
                let hint = format!("use one of its attributes, as in `{text}.name`");
                self.cx.report.error(name.0, format!("`{text}` is an element, but a value is needed here")).hint(hint);
                return None;
            }
            None => {}
        }
        if let Some(typed) = self.names.implicit(&text) {
            return Some(typed);
        }
        if let ValueType::Enum(id) = context {
            return self.literal(*id, name);
        }
        let mut literals = schema.enums().filter_map(literal);
        match (literals.next(), literals.next()) {
            (Some(only), None) if *context != ValueType::String => return Some(only),
            (Some((_, ty)), Some(_)) => {
                let hint = format!("name its type: `{}.{text}`", schema.describe_type(&ty));
                self.cx.report.error(name.0, format!("`{text}` is a literal of several enumerations")).hint(hint);
            }
            _ => {
                let fallback = matches!(context, ValueType::String | ValueType::Any)
                    .then(|| format!("a string goes in quotes: `\"{text}\"`"));
                let known = self.names.visible().into_iter().chain(["true", "false"]);
                self.cx.report.unknown(name.0, format!("unknown name `{text}`"), &text, known, fallback);
            }
        }
        None
    }

    fn literal(&mut self, id: EnumId, name: Name) -> Option<Typed> {
        let (enumeration, text) = (self.schema.enum_type(id), self.cx.name(name));
        let position = enumeration.position(&text);
        if position.is_none() {
            let (message, fallback) = (format!("`{}` has no literal `{text}`", enumeration.name), self.literals(id));
            self.cx.report.unknown(
                name.0,
                message,
                &text,
                enumeration.literals.iter().map(String::as_str),
                Some(fallback),
            );
        }
        Some((ir::Expr::Constant(Value::Enum(id, position?)), ValueType::Enum(id)))
    }

    fn literals(&self, id: EnumId) -> String {
        format!("it can be {}", one_of(&self.schema.enum_type(id).literals))
    }

    fn field(&mut self, base: &Expr, name: Name) -> Option<Typed> {
        if self.as_item(base).is_none()
            && let ExprKind::Name = base.kind
            && let Some(id) = self.schema.enum_named(&self.cx.name(Name(base.span)))
        {
            self.cx.mention(Name(base.span), Meaning::Type);
            self.cx.mention(name, Meaning::Literal(id));
            return self.literal(id, name);
        }
        let (slot, sort) = self.item(base)?;
        let (attr, ty) = self.cx.find_attribute(self.schema, sort.ty()?, name)?;
        Some((self.names.read(slot, attr, &ty), ty))
    }

    fn unary(&mut self, op: UnaryOp, operand: &Expr) -> Option<Typed> {
        let (lowered, ty) = match op {
            UnaryOp::Not => (self.expect(operand, &ValueType::Bool)?, ValueType::Bool),
            UnaryOp::Negate => match self.check(operand, &ValueType::Int)? {
                number @ (_, ValueType::Int | ValueType::Float | ValueType::Any) => number,
                other => (self.convert(other, &ValueType::Float, operand.span)?, ValueType::Float),
            },
        };
        Some((ir::Expr::Unary(op, Box::new(lowered)), ty))
    }

    fn conditional(&mut self, [condition, then, otherwise]: &[Expr; 3], context: &ValueType) -> Option<Typed> {
        let condition = self.expect(condition, &ValueType::Bool);
        let ([then, otherwise], ty) =
            self.alike([then, otherwise], context).and_then(|(all, ty)| Some((<[_; 2]>::try_from(all).ok()?, ty)))?;
        Some((ir::Expr::Conditional(Box::new([condition?, then, otherwise])), ty))
    }

    fn collection(&mut self, kind: omnigraph_graph::Collection, items: &[Expr], context: &ValueType) -> Option<Typed> {
        // Built as what is wanted at once, since a bag's repeats would not survive a detour through a set.
        let kind = if let ValueType::Collection(wanted, _) = context { *wanted } else { kind };
        let (items, item) = match context {
            // The items of an open attribute need not be alike.
            ValueType::Any => self.each_as(items, &ValueType::Any)?,
            ValueType::Collection(_, item) => self.each_as(items, item)?,
            other => self.alike(items, other)?,
        };
        Some((ir::Expr::Collection(kind, items), ValueType::Collection(kind, Box::new(item))))
    }

    fn each_as(&mut self, exprs: &[Expr], ty: &ValueType) -> Option<(Vec<ir::Expr>, ValueType)> {
        let all: Vec<_> = exprs.iter().map(|expr| self.expect(expr, ty)).collect();
        Some((all.into_iter().collect::<Option<_>>()?, ty.clone()))
    }

    fn tuple(&mut self, parts: &[Expr], context: &ValueType) -> Option<Typed> {
        let contexts = if let ValueType::Tuple(types) = context { &types[..] } else { &[] };
        let all: Vec<_> = parts
            .iter()
            .enumerate()
            .map(|(i, part)| self.check(part, contexts.get(i).unwrap_or(&ValueType::Any)))
            .collect();
        let (parts, types) = all.into_iter().collect::<Option<(Vec<_>, Vec<_>)>>()?;
        Some((ir::Expr::Tuple(parts), ValueType::Tuple(types)))
    }

    /// Expressions that must share a type, and that type.
    pub fn alike<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        context: &ValueType,
    ) -> Option<(Vec<ir::Expr>, ValueType)> {
        let all: Vec<_> = exprs.into_iter().map(|expr| Some((self.check(expr, context)?, expr.span))).collect();
        let all = all.into_iter().collect::<Option<Vec<_>>>()?;
        let wider = |a: ValueType, b: ValueType| {
            if b == ValueType::Any || (!converts(&b, &a) || has_unknown_items(&a)) && converts(&a, &b) { b } else { a }
        };
        let ty = all.iter().map(|typed| typed.0.1.clone()).reduce(wider).unwrap_or(ValueType::Any);
        Some((all.into_iter().map(|(typed, span)| self.convert(typed, &ty, span)).collect::<Option<_>>()?, ty))
    }

    pub fn show(&self, ty: &ValueType) -> String {
        format!("`{}`", self.schema.describe_type(ty))
    }
}

/// Whether a value of one type can serve as one of another. For an open attribute that is decided when it is read.
pub(super) fn converts(from: &ValueType, to: &ValueType) -> bool {
    use ValueType::{Any, Collection, Float, Int, Locator, String, Tuple};
    match (from, to) {
        (Any, _) | (_, Any) | (Int, Float) | (String, Locator) => true,
        (Collection(_, a), Collection(_, b)) => converts(a, b),
        (Tuple(a), Tuple(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| converts(a, b)),
        _ => from == to,
    }
}

fn has_unknown_items(ty: &ValueType) -> bool {
    matches!(ty, ValueType::Collection(_, item) if **item == ValueType::Any)
}
