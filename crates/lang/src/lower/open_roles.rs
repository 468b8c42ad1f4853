//! An open omniedge takes any role, so using an undeclared one there declares it, as an open role.

use alloc::format;

use hashbrown::HashMap;
use omnigraph_graph::{Kind, SchemaBuilder, TypeId};

use super::Cx;
use crate::Severity;
use crate::syntax::{self, Block, Head, ItemKind, PartHome, RuleBody, Term, Tree};

pub(super) fn declare_open_roles(cx: &mut Cx, builder: &mut SchemaBuilder, trees: &[Tree]) {
    let mut roles = OpenRoles { cx, builder, is_open: HashMap::new() };
    trees.iter().for_each(|tree| roles.block(&tree.block));
}

struct OpenRoles<'a, 'c> {
    cx: &'a mut Cx<'c>,
    builder: &'a mut SchemaBuilder,
    is_open: HashMap<TypeId, bool>,
}

impl OpenRoles<'_, '_> {
    fn block(&mut self, block: &Block) {
        for item in &block.items {
            match &item.kind {
                ItemKind::Statement(statement) => statement.terms().for_each(|term| self.term(term)),
                ItemKind::Graph(graph) => graph.body.iter().for_each(|body| self.block(body)),
                ItemKind::Negative(inner) => self.block(inner),
                ItemKind::Rule(rule) => self.rule(&rule.body),
                ItemKind::Forbid(forbid) => self.rule(&forbid.body),
                ItemKind::Shape(shape) => shape.alternatives.iter().for_each(|alternative| self.block(alternative)),
                ItemKind::Part(part) => {
                    if let PartHome::Here(inner) = &part.home {
                        self.block(inner);
                    }
                }
                _ => {}
            }
        }
    }

    fn rule(&mut self, body: &RuleBody) {
        core::iter::once(&body.pattern).chain(&body.rewrite).for_each(|block| self.block(block));
        body.extensions.iter().for_each(|extension| self.rule(extension));
    }

    fn term(&mut self, term: &Term) {
        for end in term.ends() {
            let role = self.cx.name(end.role);
            if self.builder.declared().type_named(&role).is_none() && self.takes_any_role(term) {
                let schema = self.builder.declared();
                let declared = schema.types().filter(|&ty| schema.kind(ty) == Kind::Role && !schema.decl(ty).open);
                if let Some(hint) = self.cx.report.suggest(&role, declared.map(|ty| schema.name(ty))) {
                    self.cx
                        .report
                        .add(Severity::Warning, end.role.0, format!("the role `{role}` is not declared"))
                        .hint(hint);
                }
                if let Some(ty) = self.builder.declare(&role, Kind::Role) {
                    self.builder.decl_mut(ty).open = true;
                }
            }
            self.term(&end.target);
        }
        term.body.iter().for_each(|body| self.block(body));
    }

    fn takes_any_role(&mut self, term: &Term) -> bool {
        let schema = self.builder.declared();
        let Head::Declaration(syntax::Declaration { ty: Some(name), .. }) = term.head else { return false };
        let is_open =
            |&ty: &TypeId| ty == TypeId::OMNIEDGE || schema.ancestors(ty).iter().any(|&ty| schema.decl(ty).open);
        schema.type_named(&self.cx.name(name)).is_some_and(|ty| *self.is_open.entry(ty).or_insert_with_key(is_open))
    }
}
