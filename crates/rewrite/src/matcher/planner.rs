//! Orders a pattern's constraints into a plan: cheapest step first, and each check as soon as it can be made.

use alloc::{boxed::Box, vec, vec::Vec};

use omnigraph_graph::{Graph, Kind, TypeId};

use super::lookup::{FEW, Key};
use super::plan::{Ends, Follow, Group, NO_STEP, Op, Plan, Scan, Step, Take};
use crate::ir::{Pattern, Rule, Shapely, Site, Slot, Sort};
use crate::subgraphs::Task;

/// Plans one block of a rule. `known` is bound beforehand; `start`, if given, is looked for first.
pub(super) fn plan(graph: &Graph, rule: &Rule, block: usize, known: &[Slot], start: Option<Slot>) -> Plan {
    let block = &rule.blocks[block];
    let mut planner = Planner {
        graph,
        rule,
        claims: &block.claims,
        is_bound: rule.variables.iter().map(|variable| matches!(variable.sort, Sort::Value(_))).collect(),
        unlike: vec![Vec::new(); rule.variables.len()],
        plan: Plan::default(),
        last_choice: NO_STEP,
        first_claim: None,
    };
    known.iter().for_each(|&slot| planner.is_bound[slot] = true);
    planner.pattern(&block.pattern, start);
    if let (Some(Shapely { site: Site::InGraph(home), .. }), 0) = (&rule.shapely, block.depth) {
        planner.push(Op::Task(Box::new(Task::Home(*home))));
    }
    planner.split_frames(&block.pattern, block.binds.clone());
    if rule.shapely.is_some() && block.depth == 0 {
        planner.push(Op::Task(Box::new(Task::InContext)));
    }
    planner.push(Op::Accept);
    // An extension of `each` uses up its claims, so all bindings that keep the first of them can be skipped.
    let steps = &planner.plan.steps;
    let choice_at = |step: usize| if steps[step].op.is_choice() { step } else { steps[step].back };
    planner.plan.resume_at = planner.first_claim.map_or(planner.last_choice, choice_at);
    let mut step = 0;
    while let Some(Step { op, .. }) = steps.get(step) {
        planner.plan.walks.extend(op.is_choice().then_some(step));
        step = if let Op::Negative { after, .. } = op { *after } else { step + 1 };
    }
    planner.plan
}

/// Whether the pattern asks for ends of this variable, so that their written order matters.
pub(super) fn has_ordered_ends(pattern: &Pattern, slot: Slot) -> bool {
    pattern.ends.iter().any(|end| end.omniedge == slot)
}

/// How many times over each instance of a variable's type counts when choosing where to start. An edge brings its
/// targets along, and a condition of its own lets few candidates through.
pub(super) fn start_weight(graph: &Graph, rule: &Rule, pattern: &Pattern, slot: Slot) -> u64 {
    let has_ends = rule.variables[slot].sort.ty().is_some_and(|ty| graph.schema().kind(ty).has_ends());
    let is_filtered = pattern.conditions.iter().any(|condition| {
        let mut reads = Vec::new();
        condition.collect_slots(&mut reads);
        reads.retain(|&read| !matches!(rule.variables[read].sort, Sort::Value(_)));
        !reads.is_empty() && reads.iter().all(|&read| read == slot)
    });
    (if has_ends { 2 } else { 3 }) * if is_filtered { 1 } else { 4 }
}

/// The types that can have instances in a variable, as the store names their lists.
pub(super) fn concrete_types(graph: &Graph, ty: TypeId) -> Box<[u32]> {
    let schema = graph.schema();
    schema.subtypes(ty).iter().filter(|&ty| !schema.decl(ty).is_abstract).map(|ty| ty.raw().into()).collect()
}

struct Planner<'a> {
    graph: &'a Graph,
    rule: &'a Rule,
    claims: &'a [Slot],
    is_bound: Vec<bool>,
    unlike: Vec<Vec<Slot>>,
    plan: Plan,
    last_choice: usize,
    first_claim: Option<usize>,
}

/// A structural constraint that is not planned yet, by its index in the pattern.
#[derive(Clone, Copy)]
enum Link {
    End(usize),
    Arrow(usize),
    Port(usize),
    Member(usize, Slot),
    /// Braces without members, which only name a graph.
    Graph(usize),
}

/// A check that is not planned yet, with the variables that it waits for.
struct Check<'a> {
    needs: Vec<Slot>,
    kind: CheckKind<'a>,
}

enum CheckKind<'a> {
    Simple(Op),
    Negative(&'a Pattern),
}

impl<'a> Planner<'a> {
    fn pattern(&mut self, pattern: &'a Pattern, mut start: Option<Slot>) -> usize {
        let group = self.plan.groups.len();
        self.plan.groups.push(Group { conditions: pattern.conditions.clone(), negatives: Vec::new() });
        for &(a, b) in &pattern.distinct {
            if self.is_bound[a] && self.is_bound[b] {
                self.push(Op::Distinct(a, b));
            }
            self.unlike[a].push(b);
            self.unlike[b].push(a);
        }
        let (mut links, mut checks) = (links(pattern), self.checks(pattern, group));
        loop {
            for check in checks.extract_if(.., |check| self.all_bound(&check.needs)).collect::<Vec<_>>() {
                match check.kind {
                    CheckKind::Simple(op) => self.push(op),
                    CheckKind::Negative(negative) => self.negative(negative, group),
                }
            }
            let costs = links.iter().enumerate().filter_map(|(index, &link)| Some((self.cost(pattern, link)?, index)));
            if let (None, Some((_, index))) = (start, costs.min()) {
                self.link(pattern, links.remove(index));
            } else if let Some(slot) = start.take().or_else(|| self.rarest(pattern)) {
                let key = self.key(pattern, slot);
                let scan =
                    Scan { types: concrete_types(self.graph, self.ty(slot)), element: self.take(slot), sides: None };
                self.push(match key {
                    Some((key, is_telling)) => Op::LookUp(scan, Box::new(key), is_telling),
                    None => Op::Scan(scan),
                });
            } else {
                return group;
            }
        }
    }

    fn negative(&mut self, negative: &'a Pattern, outer: usize) {
        let entry = self.plan.steps.len();
        let outside = (self.last_choice, self.is_bound.clone(), self.plan.enters_sideways);
        self.push(Op::Accept);
        self.last_choice = entry;
        let group = self.pattern(negative, None);
        let mut mentioned = Vec::new();
        negative.collect_slots(&mut mentioned);
        self.split_frames(negative, mentioned);
        let is_one_step = self.plan.steps.len() == entry + 2;
        let only = self.plan.steps.pop_if(|last| is_one_step && matches!(last.op, Op::Follow(_)));
        self.plan.steps[entry].op = if let Some(Step { op: Op::Follow(follow), .. }) = only {
            Op::Absent(follow)
        } else {
            self.push(Op::Refute { group, negative: entry });
            Op::Negative { group, after: self.plan.steps.len() }
        };
        self.plan.groups[outer].negatives.push(group);
        (self.last_choice, self.is_bound, self.plan.enters_sideways) = outside;
    }

    /// Graph variables take what all the rest of their pattern leaves, so they come last.
    fn split_frames(&mut self, pattern: &Pattern, mut named: Vec<Slot>) {
        named.retain(|&slot| self.is_bound[slot] && matches!(self.rule.variables[slot].sort, Sort::Element(_)));
        for frame in &pattern.frames {
            self.push(Op::Task(Box::new(Task::Split(frame.clone(), named.clone()))));
        }
    }

    fn checks(&self, pattern: &'a Pattern, group: usize) -> Vec<Check<'a>> {
        let mut checks = Vec::new();
        for (omniedge, ends) in &pattern.exact {
            let op = Op::Exact { omniedge: *omniedge, ends: ends[..].into() };
            checks.push(Check { needs: [&[*omniedge], &ends[..]].concat(), kind: CheckKind::Simple(op) });
        }
        // A condition must not hide the fault of an earlier one, so it waits for those that can fail.
        let mut fallible_needs = Vec::new();
        for (index, condition) in pattern.conditions.iter().enumerate() {
            let mut needs = fallible_needs.clone();
            condition.collect_slots(&mut needs);
            needs.sort_unstable();
            needs.dedup();
            if condition.can_fail() {
                fallible_needs.clone_from(&needs);
            }
            checks.push(Check { needs, kind: CheckKind::Simple(Op::Condition { group, index }) });
        }
        let ends = pattern.ends.iter().map(|end| end.end);
        let own: Vec<Slot> = pattern.elements.iter().copied().chain(ends).collect();
        for negative in &pattern.negatives {
            let mut needs = Vec::new();
            negative.collect_slots(&mut needs);
            needs.retain(|slot| own.contains(slot));
            checks.push(Check { needs, kind: CheckKind::Negative(negative) });
        }
        checks
    }

    /// About how many bindings a step would yield, in sixteenths; `None` while it touches nothing bound. Ties go to
    /// what is written first.
    fn cost(&self, pattern: &Pattern, link: Link) -> Option<usize> {
        const CHECK: usize = 0;
        const LOOK_UP: usize = 1;
        const OWN_END: usize = 2;
        let bound = |slot: Slot| self.is_bound[slot];
        let fan_out = |from: Slot, over: Slot| 3 + self.count(over).saturating_mul(16) / self.count(from).max(1);
        match link {
            Link::End(index) => match pattern.ends[index] {
                end if bound(end.end) => Some(LOOK_UP),
                end if bound(end.omniedge) => Some(OWN_END),
                end => bound(end.target).then(|| fan_out(end.target, end.omniedge)),
            },
            Link::Arrow(index) => match pattern.arrows[index] {
                arrow if bound(arrow.edge) => Some(LOOK_UP),
                arrow if self.all_bound(&arrow.sides) => Some(CHECK),
                arrow => arrow.sides.into_iter().find(|&side| bound(side)).map(|side| fan_out(side, arrow.edge)),
            },
            Link::Port(index) => {
                Some(&pattern.ports[index]).filter(|p| bound(p.port) || bound(p.owner)).map(|_| LOOK_UP)
            }
            Link::Member(_, member) if bound(member) => Some(LOOK_UP),
            Link::Member(index, member) => {
                let owner = pattern.nestings[index].owner;
                bound(owner).then(|| 16 + fan_out(owner, member))
            }
            Link::Graph(index) => bound(pattern.nestings[index].owner).then_some(LOOK_UP),
        }
    }

    fn link(&mut self, pattern: &Pattern, link: Link) {
        let op = match link {
            Link::End(index) => {
                let end = pattern.ends[index];
                self.plan.enters_sideways |= !self.is_bound[end.omniedge] && pattern.elements.contains(&end.omniedge);
                let (omniedge, target) = (self.take(end.omniedge), self.take(end.target));
                Op::Ends(Ends { omniedge, target, end: self.take(end.end), direction: end.direction })
            }
            Link::Arrow(index) if self.is_bound[pattern.arrows[index].edge] => {
                let arrow = pattern.arrows[index];
                let sides = arrow.sides.map(|side| self.take(side));
                match self.plan.steps.last_mut().map(|last| &mut last.op) {
                    Some(Op::Scan(scan))
                        if scan.element.slot == arrow.edge && scan.sides.is_none() && !arrow.either_way =>
                    {
                        return scan.sides = Some(sides);
                    }
                    _ => Op::Sides { edge: arrow.edge, either_way: arrow.either_way, sides },
                }
            }
            Link::Arrow(index) => {
                let arrow = pattern.arrows[index];
                let side = usize::from(!self.is_bound[arrow.sides[0]]);
                Op::Follow(Follow {
                    from: arrow.sides[side],
                    side,
                    either_way: arrow.either_way,
                    knows_other: self.is_bound[arrow.sides[1 - side]],
                    types: concrete_types(self.graph, self.ty(arrow.edge)),
                    edge: self.take(arrow.edge),
                    other: self.take(arrow.sides[1 - side]),
                })
            }
            Link::Port(index) => {
                let port = &pattern.ports[index];
                let (name, direction) = (port.name.clone(), port.direction);
                Op::Ports { owner: self.take(port.owner), port: self.take(port.port), name, direction }
            }
            Link::Member(index, element) if self.is_bound[element] => {
                let nesting = &pattern.nestings[index];
                let (graph, owner) = (self.take(nesting.graph), self.take(nesting.owner));
                Op::Enclosing { element, graph, owner, name: nesting.name.clone() }
            }
            Link::Member(index, element) => {
                self.choose_graph(pattern, index);
                Op::Members { graph: pattern.nestings[index].graph, element: self.take(element) }
            }
            Link::Graph(index) => return self.choose_graph(pattern, index),
        };
        self.push(op);
    }

    fn choose_graph(&mut self, pattern: &Pattern, nesting: usize) {
        let nesting = &pattern.nestings[nesting];
        let may_lack = nesting.name.is_none() && nesting.members.is_empty();
        if !core::mem::replace(&mut self.is_bound[nesting.graph], true) {
            self.push(Op::Graphs { owner: nesting.owner, graph: nesting.graph, name: nesting.name.clone(), may_lack });
        }
    }

    /// Where to start on a piece of the pattern that nothing bound leads to.
    fn rarest(&self, pattern: &Pattern) -> Option<Slot> {
        let unbound = || pattern.elements.iter().copied().filter(|&slot| !self.is_bound[slot]);
        let rarest = unbound().min_by_key(|&slot| {
            let is_port = self.graph.schema().kind(self.ty(slot)) == Kind::Port;
            let weight = start_weight(self.graph, self.rule, pattern, slot);
            (!has_ordered_ends(pattern, slot), is_port, self.count(slot) as u64 * weight)
        })?;
        let is_joined = |&slot: &Slot| self.count(rarest) > FEW && self.key(pattern, slot).is_some_and(|key| key.1);
        Some(unbound().find(is_joined).unwrap_or(rarest))
    }

    fn key(&self, pattern: &Pattern, slot: Slot) -> Option<(Key, bool)> {
        Key::of(self.graph, self.ty(slot), pattern, slot, &|read| self.is_bound[read])
    }

    fn take(&mut self, slot: Slot) -> Take {
        let is_fresh = !core::mem::replace(&mut self.is_bound[slot], true);
        let is_claim = is_fresh && self.claims.contains(&slot);
        if is_claim {
            self.first_claim.get_or_insert(self.plan.steps.len());
        }
        let unlike = self.unlike[slot].iter().copied().filter(|&other| is_fresh && self.is_bound[other]).collect();
        let (schema, ty) = (self.graph.schema(), self.ty(slot));
        let type_bits = schema.subtypes(ty).iter().fold(0, |bits, ty| bits | 1 << (ty.index() % 64));
        Take {
            slot,
            is_fresh,
            ty,
            type_bits,
            unlike,
            is_claim,
            needs_second_look: is_claim || schema.types().len() > 64,
        }
    }

    fn push(&mut self, op: Op) {
        let back = self.last_choice;
        if op.is_choice() {
            self.last_choice = self.plan.steps.len();
        }
        self.plan.steps.push(Step { op, back });
    }

    fn all_bound(&self, slots: &[Slot]) -> bool {
        slots.iter().all(|&slot| self.is_bound[slot])
    }

    fn ty(&self, slot: Slot) -> TypeId {
        self.rule.variables[slot].sort.ty().unwrap_or(TypeId::GRAPH)
    }

    fn count(&self, slot: Slot) -> usize {
        self.graph.count(self.ty(slot))
    }
}

fn links(pattern: &Pattern) -> Vec<Link> {
    let mut links: Vec<Link> = (0..pattern.ends.len()).map(Link::End).collect();
    links.extend((0..pattern.arrows.len()).map(Link::Arrow));
    links.extend((0..pattern.ports.len()).map(Link::Port));
    for (index, nesting) in pattern.nestings.iter().enumerate() {
        links.extend(nesting.members.iter().map(|&member| Link::Member(index, member)));
        links.extend(nesting.members.is_empty().then_some(Link::Graph(index)));
    }
    links
}
