//! A pattern to its constraints.

use alloc::{boxed::Box, format, string::String, vec, vec::Vec};

use hashbrown::HashSet;
use omnigraph_graph::{Kind, TypeId, Value, ValueType};
use omnigraph_rewrite::ir::{self, Arrow, BinaryOp, EndPattern, Nesting, Pattern, PortPattern, Property, Slot, Sort};

use super::Lowering;
use super::variables::Role;
use crate::lower::program::overlaps;
use crate::source::Span;
use crate::syntax::{self, AttributeList, Block, Command, End, Head, ItemKind, Name, Reference, Statement, Term, Way};

/// A pattern, and what its rewrite needs to know of it.
#[derive(Default)]
pub(super) struct Matched {
    pub pattern: Pattern,
    pub role: Role,
    /// Its elements, ends and graphs, with the parameters if it is a rule's own.
    pub binds: Vec<Slot>,
    /// The element that it names first.
    pub first: Option<Slot>,
    /// Ports that it finds by name, which are not its to keep or delete.
    pub named_ports: Vec<Slot>,
    homs: HashSet<(Slot, Slot)>,
    /// They come after the attribute values, which count as structure.
    ifs: Vec<ir::Expr>,
}

impl Lowering<'_, '_> {
    /// The variables from `first` on are the pattern's own. They are distinct from each other and from those `around`;
    /// for a negative, from those that it mentions.
    pub(super) fn pattern(
        &mut self,
        block: &Block,
        first: Slot,
        around: &[Slot],
        role: Role,
        may_return: bool,
    ) -> Matched {
        let (declared_from, mentions_from) = (self.scope.variables.len(), self.scope.mentions.len());
        self.declare_all(block);
        let (mut matched, mut negatives) = (Matched { role, ..Matched::default() }, Vec::new());
        self.constrain_all(block, &mut matched, None, &mut negatives, may_return);
        for (owner, name, port) in self.scope.unfound_ports.drain(..) {
            matched.named_ports.push(port);
            matched.pattern.ports.push(PortPattern { owner, port, name: Some(name), direction: None });
        }
        let is_bound = |&slot: &Slot| !matches!(self.scope.variables[slot].sort, Sort::Value(_) | Sort::Subgraph);
        matched.binds = (first..self.scope.variables.len()).filter(is_bound).collect();
        let is_element =
            |&slot: &Slot| slot >= declared_from && matches!(self.scope.variables[slot].sort, Sort::Element(_));
        matched.pattern.elements = matched.binds.iter().copied().filter(is_element).collect();
        matched.pattern.conditions.append(&mut matched.ifs);

        for negative in negatives {
            self.scope.open();
            let inner = self.pattern(negative, self.scope.variables.len(), &[], Role::Negative, false);
            matched.pattern.negatives.push(inner.pattern);
            self.scope.close();
        }

        let mut others = if role == Role::Negative { &self.scope.mentions[mentions_from..] } else { around }.to_vec();
        others.retain(|&slot| slot < first);
        others.sort_unstable();
        others.dedup();
        self.keep_apart(&mut matched, others);
        matched
    }

    fn keep_apart(&mut self, matched: &mut Matched, mut others: Vec<Slot>) {
        let variables = &self.scope.variables;
        for &slot in matched.binds.iter().filter(|slot| !matched.named_ports.contains(slot)) {
            let may_coincide = |&&other: &&Slot| overlaps(self.schema, &variables[slot].sort, &variables[other].sort);
            let pairs = others.iter().filter(may_coincide).map(|&other| (other, slot));
            matched.pattern.distinct.extend(pairs.filter(|pair| !matched.homs.contains(pair)));
            others.push(slot);
        }
    }

    /// `nesting` is the pair of braces that the block is, if it is one.
    fn constrain_all<'t>(
        &mut self,
        block: &'t Block,
        matched: &mut Matched,
        nesting: Option<usize>,
        negatives: &mut Vec<&'t Block>,
        may_return: bool,
    ) {
        for item in &block.items {
            match &item.kind {
                ItemKind::Statement(statement) => self.constrain_statement(statement, matched, nesting, negatives),
                ItemKind::Variable(variable) => self.constrain_variable(variable, item.span, matched, nesting),
                ItemKind::Negative(inner) => negatives.push(inner),
                ItemKind::If(conditions) => {
                    for condition in conditions {
                        self.checker()
                            .expect(condition, &ValueType::Bool)
                            .into_iter()
                            .for_each(|it| split(it, &mut matched.ifs));
                    }
                }
                ItemKind::Command(Command::Hom, names) => self.hom(names, item.span, matched),
                ItemKind::Return(results) => self.returns(results, item.span, may_return),
                ItemKind::Graph(graph) => {
                    let owner = nesting.map(|nesting| matched.pattern.nestings[nesting].owner);
                    if let Some((owner, name, body)) = self.graph_block(graph, item.span, owner) {
                        self.constrain_contents(owner, name, body, matched, negatives);
                    }
                }
                ItemKind::Invalid => {}
                ItemKind::Ports(_) => self
                    .cx
                    .report
                    .error(item.span, "a pattern finds the model's own ports as elements")
                    .hint("write `p: Port;`"),
                _ => {
                    self.cx.report.error(item.span, "a pattern changes nothing").hint("this belongs in `modify { … }`")
                }
            }
        }
    }

    /// The owner, the name and the contents of `graph name { … }` in a rule.
    pub(super) fn graph_block<'t>(
        &mut self,
        graph: &'t syntax::GraphBlock,
        span: Span,
        owner: Option<Slot>,
    ) -> Option<(Slot, Option<String>, &'t Block)> {
        if let (Some(owner), Some(name), None, None, Some(body)) =
            (owner, graph.name, graph.ty, &graph.attributes, &graph.body)
        {
            self.cx.mention(name, crate::symbols::Meaning::Graph);
            return Some((owner, Some(self.cx.name(name).into()), body));
        }
        self.cx.report.error(span, "in a rule, a nested graph is written `x { graph name { … } }`");
        None
    }

    fn constrain_contents<'t>(
        &mut self,
        owner: Slot,
        name: Option<String>,
        body: &'t Block,
        matched: &mut Matched,
        negatives: &mut Vec<&'t Block>,
    ) {
        let (index, graph) = (matched.pattern.nestings.len(), self.scope.add(None, Sort::Graph));
        matched.pattern.nestings.push(Nesting { owner, graph, name: name.clone(), members: Vec::new() });
        self.constrain_all(body, matched, Some(index), negatives, false);
        let asks_for_graph = name.is_some() || !matched.pattern.nestings[index].members.is_empty();
        if asks_for_graph || matched.pattern.frames.iter().any(|frame| frame.graph == Some(graph)) {
            self.lacking.extend((!asks_for_graph).then_some(graph));
            self.scope.set_graph(owner, name.as_deref(), graph);
            self.scope.set_graph(owner, None, graph);
        } else {
            // Empty braces ask for nothing, not even for a graph.
            matched.pattern.nestings.remove(index);
            self.scope.variables[graph].sort = Sort::Value(ValueType::Bool);
        }
    }

    fn constrain_statement<'t>(
        &mut self,
        statement: &'t Statement,
        matched: &mut Matched,
        nesting: Option<usize>,
        negatives: &mut Vec<&'t Block>,
    ) {
        let stands_alone = statement.links.is_empty();
        let slots: Vec<_> =
            statement.terms().map(|term| self.constrain(term, matched, nesting, stands_alone, negatives)).collect();
        for (index, (arrow, _)) in statement.arrows().enumerate() {
            let Some((edge, sides)) = self.arrow(arrow, &slots[2 * index..]) else { continue };
            let either_way = arrow.way == Way::Either || self.ty(edge).is_some_and(|ty| self.schema.is_undirected(ty));
            matched.pattern.arrows.push(Arrow { edge, sides, either_way });
        }
    }

    /// The edge, the source and the target of an arrow, from the variables left of it, in it and right of it.
    pub(super) fn arrow(&mut self, arrow: &syntax::Arrow, slots: &[Option<Slot>]) -> Option<(Slot, [Slot; 2])> {
        if let Some(span) = arrow.places_span.or(arrow.edge.ends.as_ref().map(|list| list.span)) {
            self.cx.report.error(span, "an arrow in a rule cannot have this");
        }
        let edge = self.require(slots[1]?, arrow.span, "an edge", |kind| kind == Kind::Edge)?;
        let (left, right) =
            (self.require_element(slots[0]?, arrow.span)?, self.require_element(slots[2]?, arrow.span)?);
        Some((edge, if arrow.way == Way::Backward { [right, left] } else { [left, right] }))
    }

    /// In braces, what a term declares lies directly inside, and so does a name that `stands_alone`.
    fn constrain<'t>(
        &mut self,
        term: &'t Term,
        matched: &mut Matched,
        nesting: Option<usize>,
        stands_alone: bool,
        negatives: &mut Vec<&'t Block>,
    ) -> Option<Slot> {
        let (slot, is_member) = match &term.head {
            Head::Declaration(declaration) => {
                declaration.retyped.iter().for_each(|old| {
                    self.cx.report.error(old.0, "a pattern changes nothing").hint("retype in `modify { … }`")
                });
                (*self.declared.get(&declaration.span)?, true)
            }
            Head::Reference(reference) => {
                (self.matched_reference(reference, matched)?, stands_alone && term.ends.is_none())
            }
        };
        if self.kind(slot) != Some(Kind::Role) {
            matched.first.get_or_insert(slot);
        } else if matches!(term.head, Head::Declaration(_)) {
            return None;
        }
        if let Some(nesting) = nesting.filter(|_| is_member) {
            if self.kind(slot) == Some(Kind::Port) {
                let hint = "an element's ports are matched as `x ports (p: Port)`";
                self.cx.report.error(term.head_span(), "a port is no part of its owner's contents").hint(hint);
            }
            matched.pattern.nestings[nesting].members.extend(self.require_element(slot, term.head_span()));
        }
        self.constrain_attributes(slot, term.attributes.as_ref(), matched);
        if let Some((level, span)) = term.level {
            let level = ir::Expr::Constant(Value::Int(level.into()));
            matched
                .pattern
                .conditions
                .push(equal(ir::Expr::Property(self.require_element(slot, span)?, Property::Level), level));
        }
        if let Some(list) = &term.ends {
            let omniedge = self.require(slot, term.head_span(), "an omniedge", Kind::has_ends);
            let targets: Vec<_> =
                list.ends.iter().map(|end| self.constrain(&end.target, matched, nesting, false, negatives)).collect();
            let ends = list
                .ends
                .iter()
                .zip(targets)
                .filter_map(|(end, to)| self.constrain_end(omniedge?, end, to?, matched))
                .collect();
            matched.pattern.exact.extend(list.exact.map(|_| (slot, ends)));
        }
        for port in term.ports() {
            let (owner, direction) = (self.require_owner(slot, port.name.0)?, port.direction);
            let (found, name) = match port.ty {
                Some(_) => (*self.declared.get(&port.name.0)?, None),
                None => (self.matched_port(owner, port.name, matched), Some(self.cx.name(port.name).into())),
            };
            matched.pattern.ports.push(PortPattern { owner, port: found, name, direction });
            self.constrain_attributes(found, port.attributes.as_ref(), matched);
        }
        if let Some(body) = &term.body {
            let owner = self.require_owner(slot, term.head_span())?;
            self.constrain_contents(owner, None, body, matched, negatives);
        }
        Some(slot)
    }

    fn constrain_end(&mut self, omniedge: Slot, end: &End, target: Slot, matched: &mut Matched) -> Option<Slot> {
        if let Some(span) = end.place.map(|place| place.1).or(end.retyped.map(|old| old.0)) {
            self.cx.report.error(span, "an end in a pattern cannot have this");
        }
        let slot = self.end_variable(end)?;
        let target = self.require_element(target, end.target.head_span())?;
        matched.pattern.ends.push(EndPattern { end: slot, omniedge, target, direction: end.direction.map(|it| it.0) });
        self.constrain_attributes(slot, end.attributes.as_ref(), matched);
        Some(slot)
    }

    /// The variable that an end declares, or the known one that it names in place of a role.
    pub(super) fn end_variable(&mut self, end: &End) -> Option<Slot> {
        match self.scope.peek(&self.cx.name(end.role)) {
            Some(Sort::End(_)) if end.name.is_none() && !self.declared.contains_key(&end.span) => {
                self.variable(end.role)
            }
            _ => self.declared.get(&end.span).copied(),
        }
    }

    fn constrain_attributes(&mut self, slot: Slot, list: Option<&AttributeList>, matched: &mut Matched) {
        for (name, value) in self.cx.entries(list) {
            let Some((attr, ty)) = self.ty(slot).and_then(|ty| self.cx.find_attribute(self.schema, ty, *name)) else {
                continue;
            };
            let value = self.checker().expect(value, &ty);
            matched.pattern.conditions.extend(value.map(|value| equal(ir::Expr::Attribute(slot, attr), value)));
        }
    }

    pub(super) fn matched_reference(&mut self, reference: &Reference, matched: &mut Matched) -> Option<Slot> {
        let slot = self.referent(reference)?;
        let Some(port) = reference.port else { return Some(slot) };
        let owner = self.require_owner(slot, reference.name.0)?;
        matched.first.get_or_insert(owner);
        Some(self.matched_port(owner, port, matched))
    }

    fn matched_port(&mut self, owner: Slot, name: Name, matched: &mut Matched) -> Slot {
        let text = self.cx.name(name);
        self.mention_port(owner, name);
        self.scope.port(owner, &text).unwrap_or_else(|| {
            let ty = self.port_type(owner, &text);
            let fixed = self.ty(owner).map_or(&[][..], |ty| self.schema.ports(ty)).iter().map(|port| &*port.name);
            if let Some(hint) = ty.is_none().then(|| self.cx.report.suggest(&text, fixed)).flatten() {
                let message = format!("the type has no port `{text}`, so only an element with its own can match");
                self.cx.report.add(crate::Severity::Warning, name.0, message).hint(hint);
            }
            let port = self.scope.add(None, Sort::Element(ty.unwrap_or(TypeId::PORT)));
            self.scope.set_port(owner, &text, port);
            matched.named_ports.push(port);
            matched.pattern.ports.push(PortPattern { owner, port, name: Some(text.into()), direction: None });
            port
        })
    }

    fn hom(&mut self, names: &[Reference], span: Span, matched: &mut Matched) {
        if names.len() < 2 {
            self.cx.report.error(span, "`hom` needs at least two names");
        }
        let mut slots: Vec<Slot> = names.iter().filter_map(|name| self.referent(name)).collect();
        slots.sort_unstable();
        slots.dedup();
        for (index, &later) in slots.iter().enumerate() {
            matched.homs.extend(slots[..index].iter().map(|&earlier| (earlier, later)));
        }
    }
}

fn equal(left: ir::Expr, right: ir::Expr) -> ir::Expr {
    ir::Expr::Chain(Box::new(left), vec![(BinaryOp::Equal, right)])
}

/// `a && b` as two conditions, so that each is checked as soon as it can be.
fn split(condition: ir::Expr, conditions: &mut Vec<ir::Expr>) {
    let ir::Expr::Chain(first, mut rest) = condition else { return conditions.push(condition) };
    let conjuncts = rest.split_off(rest.iter().rposition(|(op, _)| *op != BinaryOp::And).map_or(0, |last| last + 1));
    if rest.is_empty() {
        split(*first, conditions)
    } else {
        conditions.push(ir::Expr::Chain(first, rest))
    }
    conjuncts.into_iter().for_each(|(_, conjunct)| split(conjunct, conditions));
}
