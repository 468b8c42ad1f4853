//! A rule in GrGen's rule language. Every rewrite becomes a `modify`, and each `each` a subpattern with an `iterated`.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_graph::{Discipline, Kind, TypeId};
use omnigraph_rewrite::ir::{Action, Attr, Block, Effect, Expr, Operand, Pattern, Rule, Slot, Sort};

use super::Lacking;
use super::expressions::Speller;
use super::model::Mapping;

const NESTING: &str = "nested contents, ports or graph variables";

pub(super) fn rule(mapping: &Mapping, rule: &Rule, name: &str) -> Lacking<String> {
    if rule.shapely.is_some() {
        return Err("a shape");
    } else if rule.blocks.iter().any(|block| block.depth > 1) {
        return Err("an `each` within an `each`");
    } else if !rule.variables.iter().filter_map(|it| it.sort.ty()).all(|ty| mapping.is_uniform(ty)) {
        return Err("a type whose subtypes are of different kinds in GrGen, such as `Omniedge` beside an `edge`");
    }
    if !pointed_at(rule).into_iter().filter_map(|slot| rule.variables[slot].sort.ty()).all(|ty| mapping.is_node(ty)) {
        return Err("an end at an edge that stays an edge");
    }
    let mut scope = mapping.scope.clone();
    let stem = |it: &omnigraph_rewrite::ir::Variable| {
        it.name.clone().or(it.sort.ty().map(|ty| mapping.name(ty).to_lowercase()))
    };
    let names = rule.variables.iter().map(|it| scope.add(&stem(it).unwrap_or_default())).collect();
    let writer = Writer { speller: Speller { mapping, variables: &rule.variables, names }, mapping, rule };
    let own = &rule.blocks[0];
    let (mut pattern, mut rewrite) =
        (writer.pattern(&own.pattern, &BTreeSet::from_iter(0..rule.parameters), &[])?, writer.rewrite(own)?);
    let mut subpatterns = String::new();
    for (number, block) in rule.blocks.iter().enumerate().skip(1) {
        let (subpattern, usage) = (format!("{name}_each{number}"), scope.add("each"));
        let [matched, made] = writer.outer_variables(block)?;
        subpatterns += &writer.extension(&subpattern, block, &matched, &made)?;
        pattern.push(format!("{usage}:{subpattern}({});", writer.list(&matched)));
        rewrite.push(format!("{usage}({});", writer.list(&made)));
    }
    let result = |operand: &Operand| match operand {
        Operand::Item(slot) => Ok((writer.name(*slot).to_owned(), mapping.name(writer.speller.ty(*slot)).to_owned())),
        Operand::Value(_) => Err("a value among its results"),
    };
    let (results, types): (Vec<_>, Vec<_>) = rule.returns.iter().map(result).collect::<Lacking<_>>()?;
    let returns = (!results.is_empty()).then(|| format!("return({});", results.join(", ")));
    if rule.is_test {
        pattern.extend(returns);
    } else {
        pattern.extend(braced("modify", rewrite.into_iter().chain(returns).collect()));
    }
    let parameters = Some(writer.declarations(&Vec::from_iter(0..rule.parameters))?).filter(|it| !it.is_empty());
    let parameters = parameters.map(|it| format!("({it})")).unwrap_or_default();
    let types = if types.is_empty() { String::new() } else { format!(" : ({})", types.join(", ")) };
    let head = format!("{} {name}{parameters}{types}", if rule.is_test { "test" } else { "rule" });
    Ok(subpatterns + &braced(&head, pattern).join("\n") + "\n")
}

/// The variables that an end or an arrow points at, or whose ends are spelled out.
pub(super) fn pointed_at(rule: &Rule) -> Vec<Slot> {
    let (mut slots, mut patterns) = (Vec::new(), Vec::from_iter(rule.blocks.iter().map(|block| &block.pattern)));
    while let Some(pattern) = patterns.pop() {
        slots.extend(
            pattern
                .ends
                .iter()
                .flat_map(|it| [it.omniedge, it.target])
                .chain(pattern.arrows.iter().flat_map(|it| it.sides)),
        );
        patterns.extend(&pattern.negatives);
    }
    for action in rule.blocks.iter().flat_map(|block| &block.rewrite.actions) {
        match *action {
            Action::AttachEdge { sides, .. } | Action::RetargetEdge { sides, .. } => slots.extend(sides),
            Action::AddEnd { target, .. } | Action::RetargetEnd { target, .. } => slots.push(target),
            _ => {}
        }
    }
    slots
}

struct Writer<'a> {
    speller: Speller<'a>,
    mapping: &'a Mapping<'a>,
    rule: &'a Rule,
}

impl Writer<'_> {
    /// `known` is declared outside. The `shared` elements may be in other extensions too.
    fn pattern(&self, pattern: &Pattern, known: &BTreeSet<Slot>, shared: &[Slot]) -> Lacking<Vec<String>> {
        if !pattern.nestings.is_empty() || !pattern.ports.is_empty() || !pattern.frames.is_empty() {
            return Err(NESTING);
        }
        let (mut lines, mut declared) = (Vec::new(), known.clone());
        let mut mention =
            |slot: Slot| if declared.insert(slot) { self.declaration(slot) } else { self.name(slot).into() };
        lines.extend(pattern.elements.iter().filter(|&&it| self.is_node(it)).map(|&it| format!("{};", mention(it))));
        for end in &pattern.ends {
            if end.direction.is_some_and(|it| it != self.mapping.schema.direction(self.speller.ty(end.end))) {
                return Err("the direction of a single end");
            }
            lines.push(format!("{} -{}-> {};", self.name(end.omniedge), mention(end.end), self.name(end.target)));
        }
        for arrow in &pattern.arrows {
            let (edge, [from, to]) = (self.name(arrow.edge), arrow.sides.map(|side| self.name(side)));
            lines.push(
                match (
                    self.is_node(arrow.edge),
                    self.mapping.is_undirected(self.speller.ty(arrow.edge)),
                    arrow.either_way,
                ) {
                    (true, _, true) => format!("{from} <-:ROLE- {edge} -:ROLE-> {to};"),
                    (true, _, false) => format!("{from} <-:SOURCE- {edge} -:TARGET-> {to};"),
                    (_, true, _) => format!("{from} -{}- {to};", mention(arrow.edge)),
                    (_, _, true) => format!("{from} <-{}-> {to};", mention(arrow.edge)),
                    _ => format!("{from} -{}-> {to};", mention(arrow.edge)),
                },
            );
        }
        let mut slots = Vec::new();
        Pattern { negatives: Vec::new(), ..pattern.clone() }.collect_slots(&mut slots);
        let slots: BTreeSet<Slot> =
            slots.into_iter().filter(|&slot| self.rule.variables[slot].sort.ty().is_some()).collect();
        let is_joined = |slot: Slot| {
            pattern.arrows.iter().any(|it| it.edge == slot) || pattern.ends.iter().any(|it| it.end == slot)
        };
        let loose = slots.iter().filter(|&&slot| !self.is_node(slot) && !is_joined(slot));
        lines.extend(loose.map(|&slot| format!("{};", self.dangling(slot, &mention(slot)))));
        lines.extend(
            slots
                .iter()
                .filter(|&&it| self.is_node(it) && known.contains(&it))
                .map(|&it| format!("{};", self.name(it))),
        );

        let mut conditions = self.identities(pattern, &slots, known, shared, &mut lines);
        let exact = pattern.exact.iter().filter(|it| self.is_node(it.0));
        conditions
            .extend(exact.map(|(it, ends)| format!("countOutgoing({}, ROLE) == {};", self.name(*it), ends.len())));
        for condition in &pattern.conditions {
            conditions.push(format!("{};", self.speller.expression(condition)?));
        }
        lines.extend(braced("if", conditions).into_iter().filter(|it| it != "if { }"));
        for negative in &pattern.negatives {
            lines.extend(braced("negative", self.pattern(negative, &declared, &[])?));
        }
        Ok(lines)
    }

    /// GrGen's `hom` is transitive and ours is not, so what may coincide with anything is freed, and kept apart from the
    /// rest by conditions. Those are given; the freeing is added to `lines`.
    fn identities(
        &self,
        pattern: &Pattern,
        slots: &BTreeSet<Slot>,
        known: &BTreeSet<Slot>,
        shared: &[Slot],
        lines: &mut Vec<String>,
    ) -> Vec<String> {
        let is_apart = |a: Slot, b: Slot| pattern.distinct.contains(&(a.min(b), a.max(b)));
        let may_meet = |a: Slot, b: Slot| {
            a != b && self.mapping.overlap(self.speller.ty(a), self.speller.ty(b)) && !is_apart(a, b)
        };
        let is_free = |&&slot: &&Slot| shared.contains(&slot) || slots.iter().any(|&other| may_meet(slot, other));
        let free: Vec<Slot> = slots.iter().filter(|it| !known.contains(it)).filter(is_free).copied().collect();
        lines.extend(free.iter().map(|&slot| format!("independent({});", self.name(slot))));
        let pairs = pattern.distinct.iter().filter(|(a, b)| free.contains(a) || free.contains(b) || known.contains(b));
        pairs.map(|&(a, b)| format!("{} != {};", self.name(a), self.name(b))).collect()
    }

    fn rewrite(&self, block: &Block) -> Lacking<Vec<String>> {
        let (rewrite, mut lines, mut aliases) = (&block.rewrite, Vec::new(), BTreeMap::new());
        if !rewrite.merges.is_empty() || !rewrite.flattenings.is_empty() {
            return Err("a `merge` or a `flatten`");
        }
        for action in &rewrite.actions {
            if let Action::Retype { old, new, .. } = *action {
                aliases.insert(new, old);
            }
            lines.extend(self.action(action, &|slot| aliases.get(&slot).copied().unwrap_or(slot))?);
        }
        let assignment = |effect: &Effect| match effect {
            Effect::Assign { item, attr, value } => {
                Ok(format!("{} = {};", self.speller.attribute(*item, attr)?, self.speller.expression(value)?))
            }
            Effect::SetLevel { .. } => Err("a change of level"),
        };
        let assignments: Vec<String> = rewrite.effects.iter().map(assignment).collect::<Lacking<_>>()?;
        lines.extend(braced("eval", assignments).into_iter().filter(|it| it != "eval { }"));
        for &slot in &rewrite.deletions {
            let (ty, mapping) = (self.speller.ty(slot), self.mapping);
            let takes_more_along = mapping.owners.iter().any(|&owner| mapping.schema.is_a(owner, ty))
                || mapping.schema.kind(ty) != Kind::Role && mapping.may_hold_reified(ty)
                || mapping.graph.has_discipline(Discipline::Poles);
            if takes_more_along {
                return Err("a deletion that takes contents, ports or edges on edges along");
            }
        }
        lines.extend((!rewrite.deletions.is_empty()).then(|| format!("delete({});", self.list(&rewrite.deletions))));
        Ok(lines)
    }

    /// `matched` says what a retyped variable was in the pattern.
    fn action(&self, action: &Action, matched: &dyn Fn(Slot) -> Slot) -> Lacking<Option<String>> {
        let (schema, patterns) = (self.mapping.schema, || self.rule.blocks.iter().map(|block| &block.pattern));
        Ok(Some(match *action {
            Action::AddElement { ty, .. } if !schema.ports(ty).is_empty() => return Err(NESTING),
            Action::AddElement { element, .. } => format!("{};", self.declaration(element)),
            Action::AddEdge { edge, .. } if self.is_node(edge) => format!("{};", self.declaration(edge)),
            Action::AddEdge { .. } => return Ok(None),
            Action::AttachEdge { edge, sides } => {
                let [from, to] = sides.map(|side| self.name(side));
                match (self.is_node(edge), self.mapping.is_undirected(self.speller.ty(edge))) {
                    (true, _) => format!("{from} <-:SOURCE- {} -:TARGET-> {to};", self.name(edge)),
                    (_, is_undirected) => {
                        format!("{from} -{}-{} {to};", self.declaration(edge), if is_undirected { "" } else { ">" })
                    }
                }
            }
            Action::AddEnd { end, omniedge, target, .. } => {
                format!("{} -{}-> {};", self.name(omniedge), self.declaration(end), self.name(target))
            }
            Action::Retype { old, new, ty } => {
                // GrGen keeps only the attributes of the supertypes that both have.
                let is_kept = |attr| {
                    schema
                        .ancestors(ty)
                        .into_iter()
                        .any(|it| schema.is_a(self.speller.ty(old), it) && schema.attributes(it).contains(attr))
                };
                let shares =
                    |attr: &&_| schema.attribute_named(self.speller.ty(old), &schema.attribute(**attr).name).is_some();
                if !schema.attributes(ty).iter().filter(shares).all(is_kept) || self.is_node(old) != self.is_node(new) {
                    return Err("a retyping that keeps attributes of unrelated types");
                }
                let retyped = format!("{}<{}>", self.declaration(new), self.name(old));
                format!("{};", if self.is_node(new) { retyped } else { self.dangling(new, &retyped) })
            }
            Action::RetargetEnd { end, omniedge, target } => {
                if patterns().flat_map(|it| &it.ends).any(|it| (it.end, it.target) == (matched(end), matched(target))) {
                    return Ok(None);
                }
                format!("{} -{}->! {};", self.name(omniedge), self.name(end), self.name(target))
            }
            Action::RetargetEdge { edge, sides } => {
                if patterns()
                    .flat_map(|it| &it.arrows)
                    .any(|it| (it.edge, it.sides) == (matched(edge), sides.map(matched)))
                {
                    return Ok(None);
                } else if self.is_node(edge) || self.mapping.is_undirected(self.speller.ty(edge)) {
                    return Err("an edge that it points elsewhere, of a type that is undirected or pointed at");
                }
                format!("{} !-{}->! {};", self.name(sides[0]), self.name(edge), self.name(sides[1]))
            }
            Action::Remember { .. } => return Err("an attribute that it reads after a retyping"),
            _ => return Err(NESTING),
        }))
    }

    /// What an `each` block uses of the rule's own pattern, and of what the rule's own rewrite makes.
    fn outer_variables(&self, block: &Block) -> Lacking<[Vec<Slot>; 2]> {
        let (own, mut slots) =
            (&self.rule.blocks[0], pointed_at(&Rule { blocks: vec![block.clone()], ..self.rule.clone() }));
        block.pattern.collect_slots(&mut slots);
        slots.extend(
            block
                .rewrite
                .actions
                .iter()
                .filter_map(|it| if let Action::AddEnd { omniedge, .. } = it { Some(omniedge) } else { None }),
        );
        let touched = |block: &Block, reads_too: bool| {
            let mut attributes = BTreeSet::new();
            for effect in &block.rewrite.effects {
                let Effect::Assign { item, attr: Attr::Declared(attr), value } = effect else { continue };
                attributes.insert((*item, *attr));
                value.walk(&mut |it| {
                    if let (Expr::Attribute(slot, Attr::Declared(attr)), true) = (it, reads_too) {
                        attributes.insert((*slot, *attr));
                    }
                });
            }
            attributes
        };
        // GrGen rewrites the extensions before it evaluates the rule's own assignments.
        if !touched(own, false).is_disjoint(&touched(block, true))
            || !touched(own, true).is_disjoint(&touched(block, false))
        {
            return Err("an attribute that both its `eval` and an `each` work on");
        } else if block.rewrite.deletions.iter().any(|slot| !block.claims.contains(slot)) {
            return Err("an `each` that deletes what its extensions may share");
        }
        for effect in &block.rewrite.effects {
            if let Effect::Assign { item, value, .. } = effect {
                slots.push(*item);
                value.collect_slots(&mut slots);
            }
        }
        let first = block.binds.iter().copied().min().unwrap_or(0);
        let outer: BTreeSet<Slot> = slots
            .into_iter()
            .filter(|&slot| slot < first && self.rule.blocks[1..].iter().all(|it| !it.binds.contains(&slot)))
            .collect();
        Ok(<[_; 2]>::from(
            outer.into_iter().partition::<Vec<_>, _>(|slot| own.binds.contains(slot) || *slot < self.rule.parameters),
        ))
    }

    fn extension(&self, name: &str, block: &Block, matched: &[Slot], made: &[Slot]) -> Lacking<String> {
        // GrGen's `iterated` blocks keep apart from each other, and ours do not.
        let others =
            self.rule.blocks[1..].iter().filter(|other| !std::ptr::eq(*other, block)).flat_map(|other| &other.claims);
        let meets = |&other: &Slot| {
            block.claims.iter().any(|&it| self.mapping.overlap(self.speller.ty(it), self.speller.ty(other)))
        };
        if block.claims.is_empty() || { others }.any(meets) {
            return Err("an `each` that binds nothing, or two that may bind the same");
        }
        let shared: Vec<Slot> = block.binds.iter().copied().filter(|slot| !block.claims.contains(slot)).collect();
        let mut lines = self.pattern(&block.pattern, &matched.iter().copied().collect(), &shared)?;
        lines.extend(braced("modify", self.rewrite(block)?));
        let head = format!("pattern {name}({}) modify({})", self.declarations(matched)?, self.declarations(made)?);
        Ok(braced(&head, [braced("iterated", lines), braced("modify", Vec::new())].concat()).join("\n") + "\n")
    }

    fn declarations(&self, slots: &[Slot]) -> Lacking<String> {
        let parameter = |&slot: &Slot| match &self.rule.variables[slot].sort {
            Sort::Value(ty) => {
                let by = if matches!(ty, omnigraph_graph::ValueType::Collection(..)) { "ref" } else { "var" };
                Ok(format!("{by} {}:{}", self.name(slot), self.mapping.value_type(ty)?))
            }
            _ if self.is_node(slot) => Ok(self.declaration(slot)),
            _ => Ok(self.dangling(slot, &self.declaration(slot))),
        };
        Ok(slots.iter().map(parameter).collect::<Lacking<Vec<_>>>()?.join(", "))
    }

    fn declaration(&self, slot: Slot) -> String {
        format!("{}:{}", self.name(slot), self.mapping.name(self.speller.ty(slot)))
    }

    /// An edge without its nodes.
    fn dangling(&self, slot: Slot, edge: &str) -> String {
        format!("-{edge}-{}", if self.mapping.is_undirected(self.speller.ty(slot)) { "" } else { ">" })
    }

    fn list(&self, slots: &[Slot]) -> String {
        Vec::from_iter(slots.iter().map(|&slot| self.name(slot))).join(", ")
    }

    fn name(&self, slot: Slot) -> &str {
        &self.speller.names[slot]
    }

    fn is_node(&self, slot: Slot) -> bool {
        self.mapping.is_node(self.rule.variables[slot].sort.ty().unwrap_or(TypeId::NODE))
    }
}

fn braced(head: &str, lines: Vec<String>) -> Vec<String> {
    match &lines[..] {
        [] => vec![format!("{head} {{ }}")],
        [only] => vec![format!("{head} {{ {only} }}")],
        _ => [format!("{head} {{")]
            .into_iter()
            .chain(lines.iter().map(|line| format!("  {line}")))
            .chain(["}".into()])
            .collect(),
    }
}
