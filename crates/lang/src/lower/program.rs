//! Rules, `forbid`s and named sequences to a program.

use alloc::{format, string::String, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{Graph, Kind, Schema};
use omnigraph_rewrite::ir::{Program, Sort};

use super::rule::{Signature, lower_rule};
use super::sequence::lower_named_sequence;
use super::shapes::lower_shapes;
use super::types::value_type;
use super::{Cx, top_items};
use crate::source::Span;
use crate::syntax::{ItemKind, Name, Tree, TypeExpr};

/// What a sequence can call.
#[derive(Debug, Default)]
pub(crate) struct Callees {
    /// As declared.
    pub all: Vec<Callee>,
    by_name: HashMap<String, usize>,
    /// The message and the place of each of the program's `forbidden`.
    pub forbidden: Vec<(String, Span)>,
}

#[derive(Debug)]
pub(crate) struct Callee {
    pub name: String,
    pub span: Span,
    /// The whole declaration.
    pub item: Span,
    pub is_sequence: bool,
    pub is_test: bool,
    /// Among the program's rules, or its sequences.
    pub index: usize,
    pub parameters: Vec<(String, Sort)>,
    pub results: Vec<Sort>,
}

impl Callees {
    pub fn find(&self, name: &str) -> Option<&Callee> {
        self.by_name.get(name).map(|&index| &self.all[index])
    }

    fn add(&mut self, cx: &mut Cx, callee: Callee) {
        if self.by_name.contains_key(&callee.name) {
            let hint = (callee.name == "main")
                .then(|| "a bare `pattern` is the rule `main`; name others with `rule name { … }`".into());
            cx.report
                .error(callee.span, format!("there is a rule or a sequence `{}` already", callee.name))
                .maybe_hint(hint);
        } else {
            self.by_name.insert(callee.name.clone(), self.all.len());
            self.all.push(callee);
        }
    }
}

pub(crate) fn lower_program(cx: &mut Cx, trees: &[Tree], graph: &Graph) -> (Program, Callees) {
    let (mut program, mut callees, mut sequences) = (Program::default(), Callees::default(), Vec::new());
    let (schema, shapes) = (graph.schema(), lower_shapes(cx, trees, graph));
    program.shapes = shapes.compiled.clone();
    for item in top_items(trees) {
        let (name, parameters) = match &item.kind {
            ItemKind::Rule(rule) => (rule.name, &rule.parameters),
            ItemKind::Sequence(sequence) => (Some(sequence.name), &sequence.parameters),
            ItemKind::Forbid(forbid) => {
                let name = cx.name(forbid.name);
                let message =
                    forbid.message.map_or_else(|| format!("`{name}` forbids this"), |message| cx.name(message).into());
                let failures = cx.report.failures();
                let (rule, _) =
                    lower_rule(cx, schema, &shapes, Signature { name: &name, ..Signature::default() }, &forbid.body);
                if cx.report.failures() == failures {
                    program.forbidden.push(rule);
                    callees.forbidden.push((message, forbid.name.0));
                }
                continue;
            }
            _ => continue,
        };
        let span = name.map_or(Span { end: item.span.start + "pattern".len() as u32, ..item.span }, |name| name.0);
        let name: String = name.map_or("main".into(), |name| cx.name(name).into());
        let Some(parameters) = lower_parameters(cx, schema, parameters) else {
            cx.report.lost_names.insert(name);
            continue;
        };
        let named_parameters = parameters.iter().map(|(name, sort)| (cx.name(*name).into(), sort.clone())).collect();
        let mut callee = Callee {
            name,
            span,
            item: item.span,
            is_sequence: true,
            is_test: false,
            index: sequences.len(),
            parameters: named_parameters,
            results: Vec::new(),
        };
        match &item.kind {
            ItemKind::Rule(rule) => {
                let (results, shaped) = (rule.results.as_deref(), rule.shaped.as_ref());
                let signature = Signature { name: &callee.name, parameters: &parameters, results, shaped };
                let (lowered, results) = lower_rule(cx, schema, &shapes, signature, &rule.body);
                callee = Callee {
                    is_sequence: false,
                    is_test: lowered.is_test,
                    index: program.rules.len(),
                    results,
                    ..callee
                };
                program.rules.push(lowered);
            }
            ItemKind::Sequence(sequence) => sequences.push((sequence, callee.parameters.clone())),
            _ => {}
        }
        callees.add(cx, callee);
    }
    for (sequence, parameters) in sequences {
        program.sequences.push(lower_named_sequence(cx, graph, &callees, sequence, parameters));
    }
    (program, callees)
}

fn lower_parameters(cx: &mut Cx, schema: &Schema, parameters: &[(Name, TypeExpr)]) -> Option<Vec<(Name, Sort)>> {
    let all: Vec<_> = parameters.iter().map(|(name, ty)| Some((*name, sort(cx, schema, ty)?))).collect();
    all.into_iter().collect()
}

/// The type of a parameter or a result: of elements, of ends, or of values.
pub(super) fn sort(cx: &mut Cx, schema: &Schema, ty: &TypeExpr) -> Option<Sort> {
    let name = cx.name(ty.name);
    let is_like_value =
        !ty.arguments.is_empty() || name.starts_with(char::is_lowercase) || schema.enum_named(&name).is_some();
    if is_like_value && schema.type_named(&name).is_none() {
        return value_type(cx, schema, ty).map(Sort::Value);
    }
    let found = cx.find_type(schema, ty.name, &[Kind::Node, Kind::Omniedge, Kind::Edge, Kind::Port, Kind::Role])?;
    Some(if schema.kind(found) == Kind::Role { Sort::End(found) } else { Sort::Element(found) })
}

/// Whether something of one sort might serve as one of the other.
pub(super) fn overlaps(schema: &Schema, a: &Sort, b: &Sort) -> bool {
    a.ty().zip(b.ty()).is_some_and(|(a, b)| schema.subtypes(a).intersects(schema.subtypes(b)))
}

pub(crate) fn describe_sort(schema: &Schema, sort: &Sort) -> String {
    match sort {
        Sort::Element(ty) | Sort::End(ty) => schema.name(*ty).into(),
        Sort::Value(ty) => schema.describe_type(ty),
        Sort::Graph | Sort::Subgraph => "graph".into(),
    }
}
