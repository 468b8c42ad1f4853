//! `style` and `layout` blocks to a notation.

use alloc::{format, string::String, sync::Arc, vec, vec::Vec};

use omnigraph_graph::{Collection, Graph, Kind, Schema, TypeId, Value, ValueType};
use omnigraph_rewrite::ir::{self, Attr, Slot, Sort};
use omnigraph_style::{Layout, Notation, Property, Setting, Takes, Word};

use super::expressions::{Checker, Names, Typed};
use super::{Cx, top_items};
use crate::Severity;
use crate::diagnostic::one_of;
use crate::symbols::Meaning;
use crate::syntax::{Expr, ExprKind, ItemKind, LayoutEntry, Name, StyleLine, Tree};

const STYLED: &[Kind] = &[Kind::Node, Kind::Omniedge, Kind::Edge, Kind::Role, Kind::Port];

/// A file comes before those that it names, and overrides them.
pub(crate) fn lower_notation(cx: &mut Cx, trees: &[Tree], graph: &Graph) -> Notation {
    let (mut notation, schema) = (Notation::default(), &**graph.schema());
    for item in top_items(trees.iter().rev()) {
        match &item.kind {
            ItemKind::Style(types, lines) => {
                for &name in types {
                    let Some(ty) = cx.find_type(schema, name, STYLED) else { continue };
                    let mut style = Style { cx, schema, ty, conditions: Vec::new(), settings: Vec::new() };
                    style.lines(lines);
                    notation.sheet.add(ty, style.settings);
                }
            }
            ItemKind::Layout(block) if block.is_of_types => {
                block.entries.iter().for_each(|entry| type_position(cx, entry, &mut notation.layout));
            }
            ItemKind::Layout(block) => {
                block.entries.iter().for_each(|entry| layout_entry(cx, graph, entry, &mut notation.layout));
            }
            _ => {}
        }
    }
    notation
}

fn layout_entry(cx: &mut Cx, graph: &Graph, entry: &LayoutEntry, layout: &mut Layout) {
    match *entry {
        LayoutEntry::Option(name, word) => match &*cx.name(name) {
            "flow" => layout.flow = choice(cx, word),
            "method" => layout.method = choice(cx, word),
            other => {
                let (message, known) = (format!("a layout has no option `{other}`"), ["flow", "method"]);
                cx.report.unknown(name.0, message, other, known, Some("it has `flow` and `method`".into()));
            }
        },
        LayoutEntry::Spot { name, spot, .. } => {
            let text = cx.name(name);
            // With a part absent or an error in the text, the element may well exist.
            let is_whole = graph.parts().next().is_none() && !cx.report.lacks_part && cx.report.failures() == 0;
            if is_whole && graph.named(&text).is_none() {
                let hint = cx.report.suggest(&text, graph.elements().filter_map(|element| graph.name(element)));
                let message = format!("there is no element `{text}`, so this position is not used");
                cx.report.add(Severity::Note, name.0, message).maybe_hint(hint);
            }
            cx.mention(name, Meaning::Element);
            layout.spots.insert(text.into(), spot);
        }
    }
}

/// The picture of the types has boxes that are no types, so any name may stand here.
fn type_position(cx: &mut Cx, entry: &LayoutEntry, layout: &mut Layout) {
    match *entry {
        LayoutEntry::Option(name, _) => drop(cx.report.error(name.0, "`layout types` holds only positions")),
        LayoutEntry::Spot { name, spot, .. } => {
            cx.mention(name, Meaning::Type);
            layout.type_spots.insert(cx.name(name).into(), spot);
        }
    }
}

fn choice<W: Word>(cx: &mut Cx, word: Name) -> Option<W> {
    let text = cx.name(word);
    let found = W::parse(&text);
    if found.is_none() {
        cx.report.error(word.0, format!("`{text}` cannot stand here")).hint(format!("it can be {}", one_of(W::WORDS)));
    }
    found
}

struct Style<'a, 'c> {
    cx: &'a mut Cx<'c>,
    schema: &'a Schema,
    ty: TypeId,
    conditions: Vec<(Arc<ir::Expr>, bool)>,
    settings: Vec<Setting>,
}

impl Style<'_, '_> {
    fn lines(&mut self, lines: &[StyleLine]) {
        for line in lines {
            match line {
                StyleLine::Set(name, value) => {
                    let Some(property) = self.property(*name) else { continue };
                    let Some(value) = self.value(property, value) else { continue };
                    self.settings.push(Setting { conditions: self.conditions.clone(), property, value });
                }
                StyleLine::If(condition, branches) => {
                    let lowered = self.with_checker(&[], |checker| checker.expect(condition, &ValueType::Bool));
                    let lowered = Arc::new(lowered.unwrap_or(ir::Expr::Constant(false.into())));
                    for (branch, wanted) in branches.iter().zip([true, false]) {
                        self.conditions.push((lowered.clone(), wanted));
                        self.lines(branch);
                        self.conditions.pop();
                    }
                }
            }
        }
    }

    fn property(&mut self, name: Name) -> Option<Property> {
        let (text, kind) = (self.cx.name(name), self.schema.kind(self.ty));
        let found = Property::parse(&text).filter(|property| property.applies_to(kind));
        if found.is_none() {
            let all = Property::ALL.iter().zip(Property::WORDS);
            let known: Vec<&str> = all.filter(|known| known.0.applies_to(kind)).map(|known| *known.1).collect();
            let message = format!("the style of {} has no property `{text}`", super::with_article(kind));
            let fallback = format!("it has `{}`", known.join("`, `"));
            self.cx.report.unknown(name.0, message, &text, known, Some(fallback));
        }
        found
    }

    fn value(&mut self, property: Property, expr: &Expr) -> Option<ir::Expr> {
        match property.takes() {
            Takes::Number => self.with_checker(&[], |checker| checker.expect(expr, &ValueType::Float)),
            Takes::Flag => self.with_checker(&[], |checker| checker.expect(expr, &ValueType::Bool)),
            Takes::Text => {
                let lowered = self.with_checker(&[], |checker| checker.expect(expr, &ValueType::Any))?;
                // Without brackets, a list of strings is one compartment, and not one for each.
                let is_lone = property == Property::Compartments && !matches!(expr.kind, ExprKind::Collection(..));
                Some(if is_lone { ir::Expr::Collection(Collection::Seq, vec![lowered]) } else { lowered })
            }
            takes => self.word(takes, expr),
        }
    }

    /// A value that names one of some words. Those that are written out are checked now.
    fn word(&mut self, takes: Takes, expr: &Expr) -> Option<ir::Expr> {
        let choices = || match takes {
            Takes::Colour => format!("it can be `{}`, or such as `\"#1c7ed6\"`", takes.words().join("`, `")),
            _ => format!("it can be `{}`", takes.words().join("`, `")),
        };
        match &expr.kind {
            ExprKind::Group(inner) => self.word(takes, inner),
            ExprKind::Conditional(parts) => {
                let condition = self.with_checker(&[], |checker| checker.expect(&parts[0], &ValueType::Bool));
                let (then, otherwise) = (self.word(takes, &parts[1]), self.word(takes, &parts[2]));
                Some(ir::Expr::Conditional([condition?, then?, otherwise?].into()))
            }
            ExprKind::Name | ExprKind::String => {
                let text = self.cx.name(Name(expr.span));
                if takes.accepts(&text) {
                    return Some(ir::Expr::Constant(Value::from(&*text)));
                }
                if matches!(expr.kind, ExprKind::Name) && self.schema.attribute_named(self.ty, &text).is_some() {
                    return self.computed_word(takes, expr);
                }
                let (message, known) = (format!("`{text}` cannot stand here"), takes.words().iter().copied());
                self.cx.report.unknown(expr.span, message, &text, known, Some(choices()));
                None
            }
            _ => self.computed_word(takes, expr),
        }
    }

    fn computed_word(&mut self, takes: Takes, expr: &Expr) -> Option<ir::Expr> {
        self.with_checker(takes.words(), |checker| match checker.check(expr, &ValueType::String)? {
            (lowered, ValueType::Enum(_)) => Some(lowered),
            typed => checker.convert(typed, &ValueType::String, expr.span),
        })
    }

    fn with_checker<T>(&mut self, words: &[&str], check: impl FnOnce(&mut Checker) -> T) -> T {
        let mut names = Styled { schema: self.schema, ty: self.ty, words };
        check(&mut Checker { cx: self.cx, schema: self.schema, names: &mut names })
    }
}

/// In a style, `self` is the styled element or end, and its attributes go by their bare names.
struct Styled<'a> {
    schema: &'a Schema,
    ty: TypeId,
    words: &'a [&'a str],
}

impl Names for Styled<'_> {
    fn find(&mut self, name: &str) -> Option<(Slot, Sort)> {
        let sort = if self.schema.kind(self.ty) == Kind::Role { Sort::End } else { Sort::Element };
        (name == "self").then(|| (0, sort(self.ty)))
    }

    fn meaning(&self, _: Slot) -> Option<Meaning> {
        None
    }

    fn implicit(&self, name: &str) -> Option<Typed> {
        if let Some(attr) = self.schema.attribute_named(self.ty, name) {
            return Some((ir::Expr::Attribute(0, Attr::Declared(attr)), self.schema.attribute(attr).ty.clone()));
        }
        if self.words.contains(&name) {
            return Some((ir::Expr::Constant(name.into()), ValueType::String));
        }
        let is_literal = self.schema.enums().any(|id| self.schema.enum_type(id).position(name).is_some());
        let open = || (ir::Expr::Attribute(0, Attr::Open(String::from(name))), ValueType::Any);
        (self.schema.is_open(self.ty) && name != "self" && !is_literal).then(open)
    }

    fn visible(&self) -> Vec<&str> {
        let attributes = self.schema.attributes(self.ty).iter().map(|&attr| &*self.schema.attribute(attr).name);
        attributes.chain(["self"]).collect()
    }
}
