//! The names and types of the built-in functions.

use alloc::{boxed::Box, format, vec, vec::Vec};

use omnigraph_graph::ValueType::{self, Any, Bool, Enum, Float, Int, Locator, String, Tuple};
use omnigraph_graph::{Collection, Value};
use omnigraph_rewrite::ir::{self, Function, Property, Sort};

use super::expressions::{Checker, Typed, converts};
use crate::source::Span;
use crate::symbols::Meaning;
use crate::syntax::{Expr, ExprKind, Name};

const PROPERTIES: [&str; 6] = ["arity", "degree", "level", "nameof", "typeof", "has"];

/// With how each is called.
const FUNCTIONS: [(&str, Function, &str); 35] = [
    ("size", Function::Size, "string or collection"),
    ("length", Function::Size, "string or collection"),
    ("isEmpty", Function::IsEmpty, "string or collection"),
    ("contains", Function::Contains, "string or collection, part"),
    ("indexOf", Function::IndexOf, "string or collection, part"),
    ("slice", Function::Slice, "string or collection, start, end"),
    ("substring", Function::Slice, "string, start, end"),
    ("startsWith", Function::StartsWith, "string, prefix"),
    ("endsWith", Function::EndsWith, "string, suffix"),
    ("replace", Function::Replace, "string, old, new"),
    ("upper", Function::Upper, "string"),
    ("toUpper", Function::Upper, "string"),
    ("lower", Function::Lower, "string"),
    ("toLower", Function::Lower, "string"),
    ("trim", Function::Trim, "string"),
    ("split", Function::Split, "string, separator"),
    ("join", Function::Join, "collection, separator"),
    ("add", Function::Add, "collection, item"),
    ("remove", Function::Remove, "collection, item"),
    ("count", Function::Count, "collection, item"),
    ("sum", Function::Sum, "collection of numbers"),
    ("min", Function::Min, "a, b, …"),
    ("max", Function::Max, "a, b, …"),
    ("abs", Function::Abs, "number"),
    ("floor", Function::Floor, "number"),
    ("ceil", Function::Ceil, "number"),
    ("round", Function::Round, "number"),
    ("sqrt", Function::Sqrt, "number"),
    ("pow", Function::Pow, "base, exponent"),
    ("string", Function::ToString, "value"),
    ("int", Function::ToInt, "number, string, bool or literal"),
    ("float", Function::ToFloat, "number or string"),
    ("locator", Function::ToLocator, "string"),
    ("at", Function::At, "string or collection, index"),
    ("toString", Function::ToString, "value"),
];

impl Checker<'_, '_> {
    pub fn call(&mut self, name: Name, arguments: &[Expr]) -> Option<Typed> {
        let text = self.cx.name(name);
        if PROPERTIES.contains(&&*text) {
            return self.property(name, arguments);
        }
        let Some(&(_, function, usage)) = FUNCTIONS.iter().find(|known| known.0 == text) else {
            let known = FUNCTIONS.iter().map(|known| known.0).chain(PROPERTIES);
            self.cx.report.unknown(name.0, format!("unknown function `{text}`"), &text, known, None);
            return None;
        };
        if let (Function::Min | Function::Max, [_, _, ..]) = (function, arguments) {
            let (lowered, ty) = self.alike(arguments, &Any)?;
            self.result(&ty, ir::BinaryOp::Less, &ty, name.0)?;
            return Some((ir::Expr::Call(function, lowered), ty));
        }
        let (mut lowered, mut types) = (Vec::new(), Vec::<ValueType>::new());
        for argument in arguments {
            let takes_item = matches!(
                function,
                Function::Add | Function::Remove | Function::Count | Function::Contains | Function::IndexOf
            );
            let (expr, ty) = match types.first() {
                Some(ValueType::Collection(_, item)) if takes_item => (self.expect(argument, item)?, (**item).clone()),
                _ => self.check(argument, &Bool)?,
            };
            lowered.push(expr);
            types.push(ty);
        }
        let Some(ty) = result_type(function, &types) else {
            let given: Vec<_> = types.iter().map(|ty| self.schema.describe_type(ty)).collect();
            let hint = format!("it is called as `{text}({usage})`");
            self.cx.report.error(name.0, format!("`{text}` cannot take `({})`", given.join(", "))).hint(hint);
            return None;
        };
        // The sum of no floats is an int until it is converted.
        let call = ir::Expr::Call(function, lowered);
        Some((if function == Function::Sum { ir::Expr::Convert(ty.clone(), Box::new(call)) } else { call }, ty))
    }

    pub fn index(&mut self, [base, index]: &[Expr; 2], span: Span) -> Option<Typed> {
        let (base, position) = (self.check(base, &Bool), self.expect(index, &Int));
        let ((base, ty), position) = (base?, position?);
        let (item, hint) = match (&ty, &position) {
            (Tuple(parts), ir::Expr::Constant(Value::Int(at))) => {
                (usize::try_from(*at).ok().and_then(|at| parts.get(at)).cloned(), "its parts count from 0")
            }
            (Tuple(_), _) => (None, "a tuple's index must be a plain number"),
            _ => (result_type(Function::At, &[ty.clone(), Int]), "only strings, collections and tuples have parts"),
        };
        if item.is_none() {
            self.cx.report.error(span, format!("a value of type {} has no such part", self.show(&ty))).hint(hint);
        }
        Some((ir::Expr::Call(Function::At, vec![base, position]), item?))
    }

    fn property(&mut self, name: Name, arguments: &[Expr]) -> Option<Typed> {
        let text = self.cx.name(name);
        let (property, ty) = match (&*text, arguments) {
            ("arity", [_]) => (Property::Arity, Int),
            ("degree", [_]) => (Property::Degree, Int),
            ("level", [_]) => (Property::Level, Int),
            ("nameof", [_]) => (Property::Name, String),
            ("typeof", [_]) => (Property::TypeName, String),
            ("has", [_, Expr { kind: ExprKind::String, span }]) => {
                (Property::Has(self.cx.name(Name(*span)).into()), Bool)
            }
            _ => {
                let usage = if text == "has" { "x, \"attribute\"" } else { "x" };
                self.cx.report.error(name.0, format!("`{text}` is called as `{text}({usage})`"));
                return None;
            }
        };
        let (slot, sort) = self.item(&arguments[0])?;
        if let (Some(ty), [_, attribute]) = (sort.ty(), arguments) {
            self.cx.mention(Name(attribute.span), Meaning::AttributeBelow(ty));
        }
        let needs = match (&property, sort) {
            (Property::TypeName | Property::Has(_), _) => None,
            (Property::Arity, Sort::Element(ty)) => (!self.schema.kind(ty).has_ends()).then_some("an omniedge"),
            (_, Sort::Element(_)) => None,
            _ => Some("an element, not an end"),
        };
        if let Some(needs) = needs {
            self.cx.report.error(arguments[0].span, format!("`{text}` needs {needs}"));
            return None;
        }
        Some((ir::Expr::Property(slot, property), ty))
    }
}

fn result_type(function: Function, arguments: &[ValueType]) -> Option<ValueType> {
    use Function as F;
    let (first, rest) = arguments.split_first()?;
    let item = if let ValueType::Collection(_, item) = first { Some(&**item) } else { (*first == Any).then_some(&Any) };
    let (is_text, is_number) = (matches!(first, String | Locator | Any), matches!(first, Int | Float | Any));
    let has_parts = is_text || item.is_some();
    let rest_is =
        |types: &[ValueType]| rest.len() == types.len() && rest.iter().zip(types).all(|(a, b)| converts(a, b));
    let takes_part = rest.len() == 1 && (item.is_some() || (is_text && rest_is(&[String])));
    let like_first = if *first == Locator { String } else { first.clone() };
    let (fits, ty) = match function {
        F::Size => (has_parts && rest_is(&[]), Int),
        F::IsEmpty => (has_parts && rest_is(&[]), Bool),
        F::Contains => (takes_part, Bool),
        F::IndexOf => (takes_part, Int),
        F::At => (has_parts && rest_is(&[Int]), item.cloned().unwrap_or(String)),
        F::Slice => (has_parts && (rest_is(&[Int]) || rest_is(&[Int, Int])), like_first),
        F::StartsWith | F::EndsWith => (is_text && rest_is(&[String]), Bool),
        F::Replace => (is_text && rest_is(&[String, String]), String),
        F::Upper | F::Lower | F::Trim => (is_text && rest_is(&[]), String),
        F::Split => (is_text && rest_is(&[String]), ValueType::Collection(Collection::Seq, Box::new(String))),
        F::Join => (item.is_some() && rest_is(&[String]), String),
        F::Add | F::Remove => (item.is_some() && rest.len() == 1, like_first),
        F::Count => (item.is_some() && rest.len() == 1, Int),
        F::Sum => (matches!(item?, Int | Float | Any) && rest_is(&[]), item?.clone()),
        F::Min | F::Max => (matches!(item?, Int | Float | String | Enum(_) | Any) && rest_is(&[]), item?.clone()),
        F::Abs => (is_number && rest_is(&[]), like_first),
        F::Floor | F::Ceil | F::Round => (is_number && rest_is(&[]), Int),
        F::Sqrt => (is_number && rest_is(&[]), Float),
        F::Pow if arguments.contains(&Any) => (is_number && rest_is(&[Float]), Any),
        F::Pow => (is_number && rest_is(&[Float]), if arguments == [Int, Int] { Int } else { Float }),
        F::ToString => (rest_is(&[]), String),
        F::ToInt => ((is_text || is_number || matches!(first, Bool | Enum(_))) && rest_is(&[]), Int),
        F::ToFloat => ((is_text || is_number) && rest_is(&[]), Float),
        F::ToLocator => (is_text && rest_is(&[]), Locator),
    };
    fits.then_some(ty)
}
