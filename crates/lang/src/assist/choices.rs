//! The lists that completion draws on.

use alloc::{format, string::String, vec::Vec};

use omnigraph_graph::{ElementId, Graph, Kind, Schema, TypeId, ValueType};

use super::{Completion, CompletionKind};
use crate::lower::{built_in_languages, function_usages};
use crate::{Document, print_name};

pub(super) struct Choices<'d> {
    document: &'d Document,
    pub graph: &'d Graph,
    pub schema: &'d Schema,
    pub options: Vec<Completion>,
}

impl<'d> Choices<'d> {
    pub fn new(document: &'d Document) -> Self {
        Self { document, graph: document.graph(), schema: document.graph().schema(), options: Vec::new() }
    }

    pub fn add(&mut self, kind: CompletionKind, name: &str, detail: impl Into<String>) -> &mut Completion {
        let (label, insert, detail) = (name.into(), print_name(name), detail.into());
        self.options.push_mut(Completion { label, insert, kind, detail, is_likely: false })
    }

    pub fn keywords(&mut self, words: &[&str]) {
        words.iter().for_each(|word| _ = self.add(CompletionKind::Keyword, word, ""));
    }

    pub fn words(&mut self, words: &[&str]) {
        words.iter().for_each(|word| self.add(CompletionKind::Value, word, "").is_likely = true);
    }

    /// The model's own types come before the roots.
    pub fn types(&mut self, kinds: &[Kind]) {
        self.types_that(kinds, |_| true, |_| true);
    }

    pub fn types_that(&mut self, kinds: &[Kind], fit: impl Fn(TypeId) -> bool, are_likely: impl Fn(TypeId) -> bool) {
        let schema = self.schema;
        let is_wanted = |&ty: &TypeId| {
            kinds.contains(&schema.kind(ty)) && !matches!(ty, TypeId::SOURCE | TypeId::TARGET) && fit(ty)
        };
        for ty in schema.types().filter(is_wanted) {
            let modifier = if schema.decl(ty).is_abstract { "abstract " } else { "" };
            let detail = format!("{modifier}{}", schema.kind(ty).keyword());
            self.add(CompletionKind::Type, schema.name(ty), detail).is_likely = !ty.is_built_in() && are_likely(ty);
        }
    }

    /// The roles that an omniedge of this type may have. A pattern may ask for those of its subtypes, and by a supertype.
    pub fn roles(&mut self, omniedge: Option<TypeId>, is_pattern: bool) {
        let schema = self.schema;
        if omniedge.is_some_and(|ty| schema.kind(ty) == Kind::Edge) {
            return ["source", "target"].into_iter().for_each(|role| _ = self.add(CompletionKind::Type, role, "role"));
        }
        let mut holders = omniedge.map(|ty| schema.ancestors(ty)).unwrap_or_default();
        holders.extend(omniedge.filter(|_| is_pattern).iter().flat_map(|&ty| schema.subtypes(ty).iter()));
        let listed: Vec<TypeId> = holders.iter().flat_map(|&ty| &schema.decl(ty).roles).map(|role| role.ty).collect();
        let is_listed = |role| listed.iter().any(|&it| schema.is_a(role, it) || (is_pattern && schema.is_a(it, role)));
        let is_redefined = |role| {
            let replaces = |&&new: &&TypeId| schema.decl(new).redefines.iter().any(|&old| schema.is_a(role, old));
            let mut replacements = listed.iter().filter(replaces).peekable();
            replacements.peek().is_some() && !replacements.any(|&new| schema.is_a(role, new))
        };
        let takes_any = omniedge.is_none_or(|ty| schema.is_open(ty));
        let can_be_made = |role| !schema.decl(role).is_abstract && !is_redefined(role);
        let fits = |role| (takes_any || is_listed(role)) && (is_pattern || can_be_made(role));
        self.types_that(&[Kind::Role], fits, is_listed);
    }

    pub fn value_types(&mut self) {
        for name in ["bool", "int", "float", "string", "locator", "seq", "set", "bag", "tup"] {
            self.add(CompletionKind::Type, name, "");
        }
        self.enums();
    }

    pub fn enums(&mut self) {
        let schema = self.schema;
        schema.enums().for_each(|id| _ = self.add(CompletionKind::Type, &schema.enum_type(id).name, "enum"));
    }

    /// The values of a type that can be listed.
    pub fn values(&mut self, ty: &ValueType) {
        match ty {
            ValueType::Bool => self.words(&["true", "false"]),
            ValueType::Collection(_, item) => self.values(item),
            ValueType::Enum(id) => {
                let enumeration = self.schema.enum_type(*id);
                for literal in &enumeration.literals {
                    self.add(CompletionKind::Value, literal, &*enumeration.name).is_likely = true;
                }
            }
            _ => {}
        }
    }

    pub fn attributes(&mut self, ty: TypeId, suffix: &str, is_wanted: impl Fn(&str) -> bool) {
        let schema = self.schema;
        for attribute in schema.attributes(ty).iter().map(|&attr| schema.attribute(attr)) {
            if is_wanted(&attribute.name) {
                self.add(CompletionKind::Attribute, &attribute.name, schema.describe_type(&attribute.ty)).insert +=
                    suffix;
            }
        }
    }

    pub fn ports_of_type(&mut self, ty: TypeId) {
        self.schema.ports(ty).iter().for_each(|port| _ = self.add(CompletionKind::Element, &port.name, "port"));
    }

    pub fn ports_of(&mut self, owner: ElementId) {
        let graph = self.graph;
        for name in graph.ports(Some(owner)).filter_map(|port| graph.name(port)) {
            self.add(CompletionKind::Element, name, "port");
        }
    }

    pub fn elements(&mut self, is_wanted: impl Fn(ElementId) -> bool) {
        let graph = self.graph;
        for element in graph.elements().filter(|&element| is_wanted(element)) {
            if let Some(name) = graph.name(element).filter(|name| graph.named(name) == Some(element)) {
                self.add(CompletionKind::Element, name, graph.type_name(element)).is_likely = true;
            }
        }
    }

    pub fn parts(&mut self) {
        let graph = self.graph;
        graph.parts().for_each(|part| self.add(CompletionKind::Element, graph.part_name(part), "part").insert += "::");
    }

    pub fn callables(&mut self) {
        for callee in &self.document.callees.all {
            let detail = if callee.is_sequence { "sequence" } else { "rule" };
            self.add(CompletionKind::Callable, &callee.name, detail).is_likely = true;
        }
    }

    pub fn shapes(&mut self) {
        for name in self.document.program.shapes.names() {
            self.add(CompletionKind::Type, name, "shape").is_likely = true;
        }
    }

    pub fn functions(&mut self) {
        function_usages().for_each(|(name, usage)| _ = self.add(CompletionKind::Callable, name, format!("({usage})")));
    }

    pub fn languages(&mut self) {
        built_in_languages().for_each(|(name, summary)| _ = self.add(CompletionKind::Value, name, summary));
    }
}
