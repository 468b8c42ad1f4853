//! A rule to its intermediate form: names to slots, the pattern to constraints, the rewrite to actions.

mod commands;
mod effects;
mod pattern;
mod rewrite;
mod scope;
mod variables;

use alloc::{format, sync::Arc, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{Kind, Schema, TypeId};
use omnigraph_rewrite::ir::{self, Operand, Slot, Sort};

use super::Cx;
use super::expressions::Checker;
use super::program::{describe_sort, sort};
use super::shapes::ShapeTable;
use crate::source::Span;
use crate::symbols::Meaning;
use crate::syntax::{Block, Expr, Head, ItemKind, Name, Reference, RuleBody, ShapeUse, Term, TypeExpr};
use scope::Scope;
use variables::{Role, Usage};

/// Planning is quadratic in the size of a pattern.
const MAX_VARIABLES: usize = 2000;

/// What stands before a rule's braces.
#[derive(Clone, Copy, Default)]
pub(super) struct Signature<'a> {
    pub name: &'a str,
    pub parameters: &'a [(Name, Sort)],
    pub results: Option<&'a [TypeExpr]>,
    pub shaped: Option<&'a ShapeUse>,
}

/// The rule, and the types of its results.
pub(super) fn lower_rule(
    cx: &mut Cx,
    schema: &Arc<Schema>,
    shapes: &ShapeTable,
    Signature { name, parameters, results, shaped }: Signature,
    body: &RuleBody,
) -> (ir::Rule, Vec<Sort>) {
    let failures = cx.report.failures();
    let mut lowering = Lowering {
        cx,
        schema,
        shapes,
        name,
        shaped,
        shapely: None,
        usages: HashMap::new(),
        lacking: Vec::new(),
        scope: Scope::default(),
        declared: HashMap::new(),
        blocks: Vec::new(),
        returned: None,
        results: None,
    };
    lowering.results = results.map(|types| types.iter().map(|ty| sort(lowering.cx, schema, ty)).collect());
    lowering.scope.open();
    for (name, sort) in parameters {
        lowering.declare(Some(*name), sort.clone());
    }
    lowering.block(body, None, &[]);

    let Lowering { cx, scope, blocks, returned, shapely, .. } = lowering;
    if let (Some([first, ..]), None) = (results, &returned) {
        let hint = "add `return(…);` to its `modify`, or to the pattern of a test";
        cx.report.error(first.name.0, format!("`{name}` declares results, but returns nothing")).hint(hint);
    }
    let (returns, sorts) = returned.unwrap_or_default().into_iter().unzip();
    let is_test = body.rewrite.is_none() && body.extensions.is_empty();
    let rule = ir::Rule {
        name: name.into(),
        variables: scope.variables,
        parameters: parameters.len(),
        blocks,
        returns,
        is_test,
        shapely,
        shapes: shapes.compiled.clone(),
    };
    if let Some(shaped) = shaped.filter(|_| shapes.is_sound && cx.report.failures() == failures) {
        variables::check_shapely(cx, schema, &rule, shaped, body);
    }
    (rule, sorts)
}

struct Lowering<'a, 'c> {
    cx: &'a mut Cx<'c>,
    schema: &'a Schema,
    shapes: &'a ShapeTable,
    name: &'a str,
    shaped: Option<&'a ShapeUse>,
    shapely: Option<ir::Shapely>,
    scope: Scope,
    usages: HashMap<Slot, Usage>,
    /// The graphs of braces that hold only variables, which match even an element that has no graph.
    lacking: Vec<Slot>,
    /// The variable of each declaration, by the span of its head, its end or its port's name.
    declared: HashMap<Span, Slot>,
    blocks: Vec<ir::Block>,
    /// As declared; a wrong one is `None`.
    results: Option<Vec<Option<Sort>>>,
    returned: Option<Vec<(Operand, Sort)>>,
}

impl<'c> Lowering<'_, 'c> {
    /// The rule's own block, or an `each` block in `parent`. `around` is what the enclosing patterns bind.
    fn block(&mut self, body: &RuleBody, parent: Option<usize>, around: &[Slot]) -> usize {
        let index = self.blocks.len();
        self.blocks.push(ir::Block::default());
        let first = if parent.is_some() { self.scope.variables.len() } else { 0 };
        self.scope.open();
        self.scope.in_rewrite = false;
        let role = if parent.is_some() { Role::Extension } else { Role::Own };
        let mut matched = self.pattern(&body.pattern, first, around, role, parent.is_none() && body.rewrite.is_none());
        if let (Some(shaped), None) = (self.shaped, parent) {
            self.shapely = self.shapely(shaped, &mut matched);
        }
        let anchor = self.scope.anchor;
        self.scope.anchor = anchor.or(matched.first);

        self.scope.in_rewrite = true;
        let rewrite = body.rewrite.as_ref().map(|block| self.rewrite(block, &matched, body.replaces, index));
        let around = [around, &matched.binds].concat();
        let extensions = body.extensions.iter().map(|extension| self.block(extension, Some(index), &around)).collect();
        self.scope.close();
        self.scope.anchor = anchor;

        let mut rewrite = rewrite.unwrap_or_default();
        rewrite.actions.splice(..0, [self.cutouts(&matched), self.scope.take_remembered(index)].concat());
        let claims = if parent.is_some() { self.claims(&matched.binds) } else { Vec::new() };
        let depth = self.scope.depth() - 1;
        self.blocks[index] =
            ir::Block { pattern: matched.pattern, binds: matched.binds, claims, extensions, depth, rewrite };
        index
    }

    /// Two extensions overlap if they share an end or an omniedge or, where they bind none, a node.
    fn claims(&self, binds: &[Slot]) -> Vec<Slot> {
        let items = || binds.iter().copied().filter_map(|slot| Some((slot, self.kind(slot)?)));
        let links: Vec<Slot> =
            items().filter(|(_, kind)| *kind == Kind::Role || kind.has_ends()).map(|item| item.0).collect();
        if links.is_empty() { items().map(|item| item.0).collect() } else { links }
    }

    /// Gives a variable to everything that a block declares, so that names can be used before their declaration.
    fn declare_all(&mut self, block: &Block) {
        for item in &block.items {
            match &item.kind {
                ItemKind::Statement(statement) => {
                    for (position, term) in statement.terms().enumerate() {
                        self.declare_term(
                            term,
                            if position % 2 == 1 {
                                &[Kind::Edge]
                            } else {
                                &[Kind::Node, Kind::Omniedge, Kind::Edge, Kind::Port]
                            },
                        );
                    }
                }
                ItemKind::Graph(graph) => graph.body.iter().for_each(|body| self.declare_all(body)),
                ItemKind::Variable(variable) if !self.scope.in_rewrite => self.declare_graph_variable(variable),
                ItemKind::Ports(list) => list.ports.iter().for_each(|port| self.declare_port(port)),
                _ => {}
            }
        }
    }

    fn declare_term(&mut self, term: &Term, kinds: &[Kind]) {
        if let Head::Declaration(declaration) = &term.head {
            // `f: Role<e>;` retypes an end.
            let is_role =
                |name| self.schema.type_named(&self.cx.name(name)).is_some_and(|ty| self.schema.kind(ty) == Kind::Role);
            let kinds = if declaration.retyped.is_some() && declaration.ty.is_some_and(is_role) {
                &[Kind::Role]
            } else {
                kinds
            };
            let ty = declaration.ty.map_or(Some(TypeId::EDGE), |name| self.find_type(name, kinds));
            self.declare_typed(declaration.name, ty, declaration.span);
        }
        term.ports().iter().for_each(|port| self.declare_port(port));
        for end in term.ends() {
            self.declare_term(&end.target, super::TARGETS);
            let is_known_end =
                end.name.is_none() && matches!(self.scope.peek(&self.cx.name(end.role)), Some(Sort::End(_)));
            if !is_known_end {
                let role = self.find_type(end.role, &[Kind::Role]);
                self.declare_typed(end.name, role, end.span);
            }
        }
        term.body.iter().for_each(|body| self.declare_all(body));
    }

    /// `name: Type` among ports declares a variable; a bare name is just the name of a port.
    fn declare_port(&mut self, port: &crate::syntax::Port) {
        if let Some(ty) = port.ty {
            let ty = self.find_type(ty, &[Kind::Port]);
            self.declare_typed(Some(port.name), ty, port.name.0);
        }
    }

    fn find_type(&mut self, name: Name, kinds: &[Kind]) -> Option<TypeId> {
        if self.scope.in_rewrite {
            self.cx.find_concrete_type(self.schema, name, kinds)
        } else {
            self.cx.find_type(self.schema, name, kinds)
        }
    }

    fn declare_typed(&mut self, name: Option<Name>, ty: Option<TypeId>, key: Span) {
        if self.scope.variables.len() == MAX_VARIABLES {
            self.cx.report.error(key, format!("a rule has at most {MAX_VARIABLES} elements and ends"));
            self.scope.add(None, Sort::Graph);
        }
        match ty.filter(|_| self.scope.variables.len() < MAX_VARIABLES) {
            Some(ty) => {
                let slot = self
                    .declare(name, if self.schema.kind(ty) == Kind::Role { Sort::End(ty) } else { Sort::Element(ty) });
                self.declared.insert(key, slot);
            }
            None => self.cx.report.lost_names.extend(name.map(|name| self.cx.sources.name(name).into())),
        }
    }

    fn declare(&mut self, name: Option<Name>, sort: Sort) -> Slot {
        if let Some(name) = name
            && self.scope.peek(&self.cx.name(name)).is_some()
        {
            let hint = format!("to refer to it, write just `{}`", self.cx.sources.text(name.0));
            self.cx.report.error(name.0, format!("`{}` is declared twice in this rule", self.cx.name(name))).hint(hint);
            return self.scope.add(None, sort);
        }
        let slot = self.scope.add(name.map(|name| self.cx.name(name).into()), sort);
        name.into_iter().for_each(|name| self.cx.define(name, Meaning::Variable(slot)));
        slot
    }

    /// The variable of that name, which must hold an element or an end.
    fn variable(&mut self, name: Name) -> Option<Slot> {
        let text = self.cx.name(name);
        let found = self.scope.mention(&text).inspect(|&slot| self.cx.mention(name, Meaning::Variable(slot)));
        let problem = match found {
            Some(slot) if self.kind(slot).is_some() => return Some(slot),
            Some(_) => format!("`{text}` is a value, but an element is needed here"),
            None if self.scope.is_made_later(&text) => {
                format!("`{text}` is created by the rewrite, so no pattern can ask for it")
            }
            None => {
                let fallback = format!("a rule sees only what it declares, as in `{text}: Node`");
                self.cx.report.unknown(
                    name.0,
                    format!("unknown element `{text}`"),
                    &text,
                    self.scope.names(),
                    Some(fallback),
                );
                return None;
            }
        };
        self.cx.report.error(name.0, problem);
        None
    }

    /// The variable that a reference starts with; its port is left to the caller.
    fn referent(&mut self, reference: &Reference) -> Option<Slot> {
        if reference.path.is_some() {
            let hint = "confine the sequence instead: `in part name { … }`";
            self.cx.report.error(reference.span, "a rule cannot refer into a part").hint(hint);
            return None;
        }
        self.variable(reference.name)
    }

    /// The slot, if its variable is of a kind that `fits`.
    fn require(&mut self, slot: Slot, span: Span, what: &str, fits: impl Fn(Kind) -> bool) -> Option<Slot> {
        if self.kind(slot).is_some_and(fits) {
            return Some(slot);
        }
        let found = self.kind(slot).map_or("a value".into(), |kind| {
            if kind == Kind::Role { "an end".into() } else { super::with_article(kind).replace(" type", "") }
        });
        self.cx.report.error(span, format!("{what} is needed here, but this is {found}"));
        None
    }

    fn require_element(&mut self, slot: Slot, span: Span) -> Option<Slot> {
        self.require(slot, span, "an element", |kind| kind != Kind::Role)
    }

    fn require_owner(&mut self, slot: Slot, span: Span) -> Option<Slot> {
        self.require(slot, span, "a node or an omniedge", |kind| kind == Kind::Node || kind.has_ends())
    }

    fn returns(&mut self, exprs: &[Expr], span: Span, is_allowed: bool) {
        let declared = self.results.clone();
        let problem = match &declared {
            _ if !is_allowed => {
                Some("`return` belongs in the rule's own `modify` or `replace`, or in the pattern of a test".into())
            }
            _ if self.returned.is_some() => Some("the rule returns twice".into()),
            Some(sorts) if sorts.len() != exprs.len() => {
                Some(format!("the rule declares {} results, not {}", sorts.len(), exprs.len()))
            }
            _ => None,
        };
        self.returned.get_or_insert_default();
        if let Some(problem) = problem {
            self.cx.report.error(span, problem);
            return;
        }
        let wanted = |index: usize| declared.as_ref().and_then(|sorts| sorts[index].clone());
        self.returned =
            Some(exprs.iter().enumerate().filter_map(|(index, expr)| self.result(expr, wanted(index))).collect());
    }

    fn result(&mut self, expr: &Expr, wanted: Option<Sort>) -> Option<(Operand, Sort)> {
        let (schema, mut checker) = (self.schema, self.checker());
        let (slot, found) = match &wanted {
            Some(Sort::Value(ty)) => return Some((Operand::Value(checker.expect(expr, ty)?), wanted?)),
            None if checker.as_item(expr).is_none() => {
                return checker
                    .check(expr, &omnigraph_graph::ValueType::Bool)
                    .map(|(value, ty)| (Operand::Value(value), Sort::Value(ty)));
            }
            _ => checker.item(expr)?,
        };
        let wanted = wanted.unwrap_or(found.clone());
        if !schema.is_a(found.ty()?, wanted.ty()?) {
            let (wanted, found) = (describe_sort(schema, &wanted), describe_sort(schema, &found));
            self.cx
                .report
                .error(expr.span, format!("expected an element of type `{wanted}`, found one of type `{found}`"));
        }
        self.scope.kept.push(slot);
        Some((Operand::Item(slot), wanted))
    }

    fn checker(&mut self) -> Checker<'_, 'c> {
        Checker { cx: self.cx, schema: self.schema, names: &mut self.scope }
    }

    fn ty(&self, slot: Slot) -> Option<TypeId> {
        self.scope.variables[slot].sort.ty()
    }

    fn kind(&self, slot: Slot) -> Option<Kind> {
        self.ty(slot).map(|ty| self.schema.kind(ty))
    }

    fn mention_port(&mut self, owner: Slot, port: Name) {
        self.ty(owner).into_iter().for_each(|ty| self.cx.mention(port, Meaning::PortOfType(ty)));
    }

    /// The type of a port, if the variable's own type declares it.
    fn port_type(&self, owner: Slot, name: &str) -> Option<TypeId> {
        self.schema.ports(self.ty(owner)?).iter().find(|port| port.name == name).map(|port| port.ty)
    }
}
