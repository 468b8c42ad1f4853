//! A `modify` or a `replace` to its actions.

use alloc::{format, string::String, vec::Vec};

use omnigraph_graph::{Direction, Kind, TypeId, Value};
use omnigraph_rewrite::ir::{self, Action, Effect, Rewrite, Site, Slot, Sort};

use super::Lowering;
use super::pattern::Matched;
use crate::syntax::{self, Block, Command, End, Head, Item, ItemKind, Name, Reference, Statement, Term, Way};

/// The actions of a rewrite by phase, since each phase may use all that the earlier ones have made.
#[derive(Default)]
pub(super) struct Draft<'t> {
    pub block: usize,
    /// What each pair of braces in the pattern holds.
    siblings: Vec<Vec<Slot>>,
    retypings: Vec<Action>,
    /// New elements, in the order of the text, and what they need to exist.
    pub elements: Vec<Action>,
    /// Ports, with the ones that the rewrite adds first.
    new_ports: Vec<Action>,
    found_ports: Vec<Action>,
    links: Vec<Action>,
    pub placings: Vec<Action>,
    pub moves: Vec<Action>,
    /// Values and levels that are written at the elements; `eval` follows.
    pub settings: Vec<(Slot, &'t syntax::AttributeList)>,
    pub effects: Vec<Effect>,
    pub merges: Vec<(Slot, Slot)>,
    pub flattenings: Vec<Slot>,
    pub deletions: Vec<Slot>,
    pub discards: Vec<Slot>,
    /// `eval` and `return`, which are read once all retyping is known.
    later: Vec<&'t Item>,
}

/// Where the statements of a block put their elements.
#[derive(Clone, Copy)]
struct Braces {
    site: Site,
    owner: Option<Slot>,
}

impl Lowering<'_, '_> {
    pub(super) fn rewrite(&mut self, block: &Block, matched: &Matched, replaces: bool, index: usize) -> Rewrite {
        self.declare_all(block);
        self.scope.kept.clear();
        let siblings = matched.pattern.nestings.iter().map(|nesting| nesting.members.clone()).collect();
        let mut draft = Draft { block: index, siblings, ..Draft::default() };
        let site = self.shapely.as_ref().map_or(self.scope.anchor.map_or(Site::Top, Site::Beside), |it| it.site);
        self.build_all(block, &mut draft, Braces { site, owner: None });
        for (slot, list) in core::mem::take(&mut draft.settings) {
            self.assign_all(slot, list, &mut draft.effects);
        }
        for item in draft.later {
            match &item.kind {
                ItemKind::Eval(assignments) => {
                    draft.effects.extend(assignments.iter().filter_map(|it| self.assignment(it)))
                }
                ItemKind::Return(results) => self.returns(results, item.span, index == 0),
                _ => {}
            }
        }
        let unfound = self.scope.unfound_ports.drain(..);
        draft.found_ports.extend(unfound.map(|(owner, name, port)| Action::FindPort { port, owner, name }));
        if replaces {
            let is_dropped = |&slot: &Slot| {
                let variable = &self.scope.variables[slot];
                let is_own =
                    matches!((&variable.sort, &variable.name), (Sort::Element(_), _) | (Sort::End(_), Some(_)));
                is_own && !self.scope.kept.contains(&slot) && !matched.named_ports.contains(&slot)
            };
            draft.deletions.extend(matched.binds.iter().copied().filter(is_dropped));
            draft.discards.extend(self.unmoved_variables(matched));
        }
        // Edges go first, while deleting them is at its cheapest.
        draft.deletions.sort_by_key(|&slot| self.kind(slot) != Some(Kind::Edge));
        let phases = [
            draft.retypings,
            draft.elements,
            draft.new_ports,
            draft.found_ports,
            draft.links,
            draft.placings,
            draft.moves,
        ];
        Rewrite {
            actions: phases.concat(),
            effects: draft.effects,
            merges: draft.merges,
            flattenings: draft.flattenings,
            deletions: draft.deletions,
            discards: draft.discards,
        }
    }

    fn build_all<'t>(&mut self, block: &'t Block, draft: &mut Draft<'t>, braces: Braces) {
        for item in &block.items {
            match &item.kind {
                ItemKind::Statement(statement) => self.build_statement(statement, draft, braces),
                ItemKind::Variable(variable) => self.place_variable(variable, item.span, braces.site, draft),
                ItemKind::Eval(_) | ItemKind::Return(_) => draft.later.push(item),
                ItemKind::Command(command, names) if *command != Command::Hom => {
                    self.command(*command, names, item.span, draft)
                }
                ItemKind::Ports(list) if braces.owner.is_none() => {
                    list.ports.iter().for_each(|port| self.build_port(None, port, draft))
                }
                ItemKind::Graph(graph) => {
                    if let Some((owner, name, body)) = self.graph_block(graph, item.span, braces.owner) {
                        self.build_contents(owner, name, body, draft);
                    }
                }
                ItemKind::Invalid => {}
                ItemKind::Ports(_) => {
                    self.cx.report.error(item.span, "ports cannot stand here").hint("write `x ports (in a);`")
                }
                _ => self.cx.report.error(item.span, "a rewrite tests nothing").hint("this belongs in `pattern { … }`"),
            }
        }
    }

    fn build_statement<'t>(&mut self, statement: &'t Statement, draft: &mut Draft<'t>, braces: Braces) {
        // An edge's ends come before those of its contents, so its action keeps a place in the order.
        let (mut slots, mut places) = (Vec::new(), Vec::new());
        for (position, term) in statement.terms().enumerate() {
            places.push(draft.links.len());
            slots.push(self.build(term, draft, braces, statement.links.is_empty(), position % 2 == 1));
        }
        let mut inserted = 0;
        for (index, (arrow, _)) in statement.arrows().enumerate() {
            let Some((edge, sides)) = self.arrow(arrow, &slots[2 * index..]) else { continue };
            let is_new = matches!(&arrow.edge.head, Head::Declaration(declaration) if declaration.retyped.is_none());
            if !is_new && braces.owner.is_some() {
                // A known edge moves into the braces, and so do those of its ends that the pattern had beside it.
                let matched = |slot| self.scope.former.get(&slot).copied().unwrap_or(slot);
                let is_beside = |&side: &Slot| {
                    draft.siblings.iter().any(|all| all.contains(&matched(edge)) && all.contains(&matched(side)))
                };
                let moved: Vec<Slot> =
                    [sides[0], edge, sides[1]].into_iter().filter(|slot| *slot == edge || is_beside(slot)).collect();
                draft.moves.extend(moved.into_iter().map(|element| Action::Move { element, site: braces.site }));
            }
            if is_new && arrow.way == Way::Either && !self.ty(edge).is_some_and(|ty| self.schema.is_undirected(ty)) {
                self.cx
                    .report
                    .error(arrow.span, "a new edge of a directed type needs a direction")
                    .hint("end the arrow with `->`");
            } else if is_new || arrow.way != Way::Either {
                let action =
                    if is_new { Action::AttachEdge { edge, sides } } else { Action::RetargetEdge { edge, sides } };
                draft.links.insert(places[2 * index + 1] + inserted, action);
                inserted += 1;
            }
        }
    }

    /// In braces, a known name that `stands_alone` is moved there.
    fn build<'t>(
        &mut self,
        term: &'t Term,
        draft: &mut Draft<'t>,
        braces: Braces,
        stands_alone: bool,
        in_arrow: bool,
    ) -> Option<Slot> {
        let (slot, is_new) = match &term.head {
            Head::Declaration(declaration) => {
                let slot = *self.declared.get(&declaration.span)?;
                match declaration.retyped {
                    Some(old) => self.retype(old, slot, draft)?,
                    None => self.create(slot, term, braces.site, in_arrow, draft)?,
                }
                (slot, declaration.retyped.is_none())
            }
            Head::Reference(reference) => (self.kept_reference(reference, draft)?, false),
        };
        if !is_new && stands_alone && term.ends.is_none() && braces.owner.is_some() {
            let element = self.require_owner(slot, term.head_span())?;
            draft.moves.push(Action::Move { element, site: braces.site });
        }
        draft.settings.extend(term.attributes.as_ref().map(|list| (slot, list)));
        if let Some((level, span)) = term.level {
            let (element, level) = (self.require_owner(slot, span)?, ir::Expr::Constant(Value::Int(level.into())));
            draft.effects.push(Effect::SetLevel { element, level });
        }
        for port in term.ports() {
            let owner = self.require_owner(slot, port.name.0)?;
            self.build_port(Some(owner), port, draft);
        }
        if let Some(list) = term.ends.as_ref().filter(|_| !in_arrow) {
            list.exact.iter().for_each(|&exact| {
                self.cx.report.error(exact, "`exact` has a meaning only in a pattern").hint("leave it out")
            });
            let omniedge =
                self.require(slot, term.head_span(), "an omniedge that is no `edge`", |kind| kind == Kind::Omniedge);
            let place = draft.links.len();
            let targets: Vec<_> =
                list.ends.iter().map(|end| self.build(&end.target, draft, braces, false, false)).collect();
            let ends: Vec<_> = list
                .ends
                .iter()
                .zip(targets)
                .filter_map(|(end, to)| self.build_end(omniedge?, end, to?, draft))
                .collect();
            draft.links.splice(place..place, ends);
        }
        if let Some(body) = &term.body {
            let owner = self.require_owner(slot, term.head_span())?;
            self.build_contents(owner, None, body, draft);
        }
        Some(slot)
    }

    fn create(&mut self, slot: Slot, term: &Term, site: Site, in_arrow: bool, draft: &mut Draft) -> Option<()> {
        let ty = self.ty(slot)?;
        let (problem, hint) = match self.schema.kind(ty) {
            Kind::Port => ("a new port needs an owner", "write `x ports (in name);`".into()),
            Kind::Edge if !in_arrow => {
                ("a new edge needs a source and a target", format!("write `a -:{}-> b;`", self.schema.name(ty)))
            }
            kind => {
                draft.elements.push(if kind == Kind::Edge {
                    Action::AddEdge { edge: slot, ty, site }
                } else {
                    Action::AddElement { element: slot, ty, site }
                });
                return Some(());
            }
        };
        self.cx.report.error(term.head_span(), problem).hint(hint);
        None
    }

    fn retype(&mut self, name: Name, new: Slot, draft: &mut Draft) -> Option<()> {
        let (old, ty) = (self.variable(name)?, self.ty(new)?);
        // Whatever a variable of an omniedge type holds may be an edge; then it is decided when the rule runs.
        let (from, to) = (self.kind(old)?, self.schema.kind(ty));
        let may_be_edge = self.schema.subtypes(self.ty(old)?).intersects(self.schema.subtypes(TypeId::EDGE));
        let problem = if from != to && !(to == Kind::Edge && may_be_edge) {
            format!("`{}` is no {} type, and retyping keeps the kind", self.schema.name(ty), from.keyword())
        } else if self.scope.is_made(old) {
            "only what the pattern matched can be retyped".into()
        } else if self.scope.retyped.insert(old, draft.block).is_some() {
            format!("`{}` is retyped twice", self.cx.name(name))
        } else {
            self.scope.kept.push(old);
            self.scope.former.insert(new, old);
            draft.retypings.push(Action::Retype { old, new, ty });
            return Some(());
        };
        self.cx.report.error(name.0, problem);
        None
    }

    fn build_end<'t>(&mut self, omniedge: Slot, end: &'t End, target: Slot, draft: &mut Draft<'t>) -> Option<Action> {
        let (slot, target) = (self.end_variable(end)?, self.require_element(target, end.target.head_span())?);
        let (role, is_new) = (self.ty(slot)?, self.declared.contains_key(&end.span) && end.retyped.is_none());
        let may_state_direction = |direction| {
            is_new
                && (self.schema.direction(role) == direction
                    || (self.schema.is_open(role) && self.schema.direction(role) == Direction::None))
        };
        let wrong_direction = end.direction.filter(|stated| !may_state_direction(stated.0)).map(|stated| stated.1);
        if let Some(span) = end.place.map(|place| place.1).or(wrong_direction) {
            self.cx.report.error(span, "this end cannot have this in a rewrite");
        }
        draft.settings.extend(end.attributes.as_ref().map(|list| (slot, list)));
        if is_new {
            return Some(Action::AddEnd { end: slot, omniedge, role, target, direction: end.direction.map(|it| it.0) });
        }
        end.retyped.map_or(Some(()), |old| self.retype(old, slot, draft))?;
        if end.retyped.is_none() && self.scope.is_made(slot) {
            self.cx.report.error(end.role.0, "this end is new, and has its target already");
        }
        self.scope.kept.push(slot);
        Some(Action::RetargetEnd { end: slot, omniedge, target })
    }

    fn build_port<'t>(&mut self, owner: Option<Slot>, port: &'t syntax::Port, draft: &mut Draft<'t>) {
        let name: String = self.cx.name(port.name).into();
        let is_fixed = owner.is_some_and(|owner| self.port_type(owner, &name).is_some()) && port.ty.is_none();
        let slot = match owner {
            Some(owner) if is_fixed => {
                self.mention_port(owner, port.name);
                self.found_port(owner, &name, draft)
            }
            _ => {
                let slot = self
                    .declared
                    .get(&port.name.0)
                    .copied()
                    .unwrap_or_else(|| self.scope.add(None, Sort::Element(TypeId::PORT)));
                let (direction, ty) = (port.direction.unwrap_or_default(), self.ty(slot).unwrap_or(TypeId::PORT));
                owner.into_iter().for_each(|owner| self.scope.set_port(owner, &name, slot));
                draft.new_ports.push(Action::AddPort { port: slot, owner, name, direction, ty });
                slot
            }
        };
        draft.settings.extend(port.attributes.as_ref().map(|list| (slot, list)));
    }

    fn found_port(&mut self, owner: Slot, name: &str, draft: &mut Draft) -> Slot {
        self.scope.port(owner, name).unwrap_or_else(|| {
            let port = self.scope.add(None, Sort::Element(self.port_type(owner, name).unwrap_or(TypeId::PORT)));
            self.scope.set_port(owner, name, port);
            draft.found_ports.push(Action::FindPort { port, owner, name: name.into() });
            port
        })
    }

    fn build_contents<'t>(&mut self, owner: Slot, name: Option<String>, body: &'t Block, draft: &mut Draft<'t>) {
        let is_graph = name.is_some() || crate::lower::has_own_graph(body);
        let site = if is_graph { Site::InGraph(self.open_graph(owner, name, &mut draft.elements)) } else { Site::Top };
        self.build_all(body, draft, Braces { site, owner: Some(owner) });
    }

    /// The graph that the pattern matched in, else one that the action finds or adds.
    pub(super) fn open_graph(&mut self, owner: Slot, name: Option<String>, actions: &mut Vec<Action>) -> Slot {
        let matched = self.scope.graph(owner, name.as_deref());
        actions.extend(
            matched.filter(|graph| self.lacking.contains(graph)).map(|graph| Action::EnsureGraph { graph, owner }),
        );
        matched.unwrap_or_else(|| {
            let graph = self.scope.add(None, Sort::Graph);
            actions.push(Action::OpenGraph { graph, owner, name });
            graph
        })
    }

    pub(super) fn kept_reference(&mut self, reference: &Reference, draft: &mut Draft) -> Option<Slot> {
        let slot = self.referent(reference)?;
        self.scope.kept.push(slot);
        let Some(port) = reference.port else { return Some(slot) };
        let owner = self.require_owner(slot, reference.name.0)?;
        self.mention_port(owner, port);
        Some(self.found_port(owner, &self.cx.name(port), draft))
    }
}
