//! A rule as one picture, in which each element says what becomes of it.

mod drawing;
mod subgraphs;

use std::collections::BTreeMap;

use omnigraph_graph::{Direction, Schema};
use omnigraph_rewrite::ir::{Action, Block, Effect, Expr, Pattern, Rule, Site, Slot, Sort};

use super::sheet::{Built, Sheet};
use super::spelling::Speller;
use subgraphs::SubgraphBox;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Fate {
    #[default]
    Kept,
    Created,
    Deleted,
    Forbidden,
}

/// An element, a port or an end.
#[derive(Clone, Debug, Default)]
struct Actor {
    fate: Fate,
    /// Words for its header, besides its fate.
    tags: Vec<String>,
    conditions: Vec<String>,
    effects: Vec<String>,
    owner: Option<Slot>,
    /// For a port: its name and its direction.
    port: Option<(String, Direction)>,
    /// For an edge or an end: what it joins, and whether it has an arrowhead at the one and at the other.
    joins: Option<([Slot; 2], [bool; 2])>,
}

struct Cast<'a> {
    schema: &'a Schema,
    rule: &'a Rule,
    actors: BTreeMap<Slot, Actor>,
    /// The lines that an edge or an end has after it has been pointed elsewhere.
    redirected: Vec<(Slot, Actor)>,
    /// What a variable that a retyping has made stands for.
    aliases: BTreeMap<Slot, Slot>,
    /// The owner of each graph.
    graphs: BTreeMap<Slot, Slot>,
    subgraphs: Vec<SubgraphBox>,
    /// What concerns no single element, by the fate of its pattern.
    remarks: Vec<(Fate, String)>,
}

pub(super) fn sheet(schema: &Schema, rule: &Rule) -> Built<Sheet> {
    let mut cast = Cast {
        schema,
        rule,
        actors: BTreeMap::new(),
        redirected: Vec::new(),
        aliases: BTreeMap::new(),
        graphs: BTreeMap::new(),
        subgraphs: Vec::new(),
        remarks: Vec::new(),
    };
    for slot in (0..rule.parameters).filter(|&slot| matches!(rule.variables[slot].sort, Sort::Element(_))) {
        cast.introduce(slot, Fate::Kept, &["given"]);
    }
    for block in &rule.blocks {
        let tags: &[&str] = if block.depth > 0 { &["each"] } else { &[] };
        cast.read_pattern(&block.pattern, Fate::Kept, tags);
        block.rewrite.actions.iter().for_each(|action| cast.read_action(action, tags));
        cast.read_outcome(block);
    }
    cast.read_shape();
    cast.spread_deletion();
    cast.draw()
}

impl Cast<'_> {
    fn actor(&mut self, slot: Slot) -> &mut Actor {
        self.actors.entry(self.aliases.get(&slot).copied().unwrap_or(slot)).or_default()
    }

    fn introduce(&mut self, slot: Slot, fate: Fate, tags: &[&str]) -> &mut Actor {
        self.actors.entry(slot).or_insert_with(|| Actor {
            fate,
            tags: tags.iter().map(|&tag| tag.into()).collect(),
            ..Actor::default()
        })
    }

    fn speller(&self, own: Option<Slot>) -> Speller<'_> {
        Speller { schema: self.schema, rule: self.rule, own }
    }

    /// Negatives nest no deeper than braces do.
    fn read_pattern(&mut self, pattern: &Pattern, fate: Fate, tags: &[&str]) {
        pattern.elements.iter().for_each(|&slot| _ = self.introduce(slot, fate, tags));
        for port in &pattern.ports {
            let fixed = self.rule.variables[port.owner]
                .sort
                .ty()
                .and_then(|ty| self.schema.ports(ty).iter().find(|own| Some(&own.name) == port.name.as_ref()));
            let direction = port.direction.or(fixed.map(|fixed| fixed.direction)).unwrap_or_default();
            let name = port.name.clone().unwrap_or_else(|| self.speller(None).variable(port.port));
            let actor = self.introduce(port.port, fate, tags);
            (actor.owner, actor.port) = (Some(port.owner), Some((name, direction)));
            actor.fate = if fixed.is_some() { Fate::Kept } else { actor.fate };
        }
        for end in &pattern.ends {
            self.introduce(end.end, fate, tags).joins =
                Some(([end.omniedge, end.target], self.heads(end.end, end.direction)));
        }
        for arrow in &pattern.arrows {
            self.introduce(arrow.edge, fate, tags).joins.get_or_insert((arrow.sides, [false, !arrow.either_way]));
        }
        for nesting in &pattern.nestings {
            self.graphs.insert(nesting.graph, nesting.owner);
            for &member in &nesting.members {
                if self.actor(member).fate == fate {
                    self.actor(member).owner = Some(nesting.owner);
                } else {
                    let speller = self.speller(None);
                    let remark = format!("{} lies in {}", speller.variable(member), speller.variable(nesting.owner));
                    self.remarks.push((fate, remark));
                }
            }
        }
        self.read_frames(pattern, fate);
        pattern.exact.iter().for_each(|exact| self.actor(exact.0).tags.push("exact".into()));
        pattern.conditions.iter().for_each(|condition| self.read_condition(condition, fate));
        for negative in &pattern.negatives {
            // What a negative forbids in turn is needed.
            let (inner, tags): (_, &[&str]) =
                if fate == Fate::Forbidden { (Fate::Kept, &["unless"]) } else { (Fate::Forbidden, &[]) };
            self.read_pattern(negative, inner, tags);
        }
    }

    fn heads(&self, end: Slot, stated: Option<Direction>) -> [bool; 2] {
        let direction = stated.or(self.rule.variables[end].sort.ty().map(|role| self.schema.direction(role)));
        [direction == Some(Direction::In), direction == Some(Direction::Out)]
    }

    /// It goes into the box of the one element that it is about, if that is of its own pattern.
    fn read_condition(&mut self, condition: &Expr, fate: Fate) {
        let mut slots = Vec::new();
        condition.collect_slots(&mut slots);
        slots.retain(|slot| self.actors.contains_key(slot));
        slots.dedup();
        match slots[..] {
            [slot] if self.actors[&slot].fate == fate && self.actors[&slot].port.is_none() => {
                let text = self.speller(Some(slot)).expression(condition);
                self.actor(slot).conditions.push(text);
            }
            _ => self.remarks.push((fate, format!("if {}", self.speller(None).expression(condition)))),
        }
    }

    fn read_action(&mut self, action: &Action, tags: &[&str]) {
        match *action {
            Action::Remember { .. } | Action::EnsureGraph { .. } | Action::CutOut { .. } => {}
            Action::Place { variable, site, ref points, is_copy } => {
                self.place_subgraph(variable, site, points, is_copy)
            }
            Action::Retype { old, new, ty } => {
                self.aliases.insert(new, self.aliases.get(&old).copied().unwrap_or(old));
                let effect = format!(
                    "becomes {}: {}",
                    self.rule.variables[new].name.as_deref().unwrap_or_default(),
                    self.schema.name(ty)
                );
                self.actor(old).effects.push(effect);
            }
            Action::OpenGraph { graph, owner, .. } => _ = self.graphs.insert(graph, owner),
            Action::Decompose { graph, owner, .. } => {
                self.graphs.insert(graph, owner);
                self.actor(owner).effects.push("is decomposed".into());
            }
            Action::AddElement { element, site, .. } | Action::AddEdge { edge: element, site, .. } => {
                self.introduce(element, Fate::Created, tags).owner = self.owner_at(site);
            }
            Action::AttachEdge { edge, sides } => {
                let is_directed = self.rule.variables[edge].sort.ty().is_some_and(|ty| !self.schema.is_undirected(ty));
                self.actor(edge).joins = Some((sides, [false, is_directed]));
            }
            Action::AddEnd { end, omniedge, target, direction, .. } => {
                self.introduce(end, Fate::Created, tags).joins = Some(([omniedge, target], self.heads(end, direction)));
            }
            Action::AddPort { port, owner, ref name, direction, .. } => {
                let actor = self.introduce(port, Fate::Created, tags);
                (actor.owner, actor.port) = (owner, Some((name.clone(), direction)));
            }
            Action::FindPort { port, owner, ref name } => {
                let ports = self.rule.variables[owner].sort.ty().map_or(&[][..], |ty| self.schema.ports(ty));
                let direction = ports.iter().find(|own| own.name == *name).map_or(Direction::None, |own| own.direction);
                let actor = self.introduce(port, Fate::Kept, tags);
                (actor.owner, actor.port) = (Some(owner), Some((name.clone(), direction)));
            }
            Action::RetargetEnd { end, omniedge, target } => self.redirect(end, [omniedge, target]),
            Action::RetargetEdge { edge, sides } => self.redirect(edge, sides),
            Action::Move { element, site }
                if self.owner_at(site).is_some_and(|it| self.actor(element).owner == Some(it)) => {}
            Action::Move { element, site } => {
                let owner = self.owner_at(site).map(|owner| format!("into {}", self.speller(None).variable(owner)));
                self.actor(element).effects.push(format!("moves {}", owner.as_deref().unwrap_or("to the top")));
            }
        }
    }

    fn owner_at(&self, site: Site) -> Option<Slot> {
        match site {
            Site::Top => None,
            Site::Beside(sibling) => self.actors.get(&sibling)?.owner,
            Site::InGraph(graph) => self.graphs.get(&graph).copied(),
        }
    }

    fn redirect(&mut self, slot: Slot, sides: [Slot; 2]) {
        let joins = self.actor(slot).joins;
        if joins.is_none_or(|(former, _)| former != sides.map(|side| self.aliases.get(&side).copied().unwrap_or(side)))
        {
            self.actor(slot).fate = if joins.is_some() { Fate::Deleted } else { Fate::Kept };
            let joins = Some((sides, joins.map_or([false, true], |joins| joins.1)));
            self.redirected.push((slot, Actor { fate: Fate::Created, joins, ..Actor::default() }));
        }
    }

    fn read_outcome(&mut self, Block { rewrite, .. }: &Block) {
        for effect in &rewrite.effects {
            let (slot, text) = match effect {
                Effect::Assign { item, attr, value } => {
                    let speller = self.speller(Some(*item));
                    (*item, format!("{} := {}", speller.attribute(*item, attr), speller.expression(value)))
                }
                Effect::SetLevel { element, level } => {
                    (*element, format!("level := {}", self.speller(Some(*element)).expression(level)))
                }
            };
            self.actor(slot).effects.push(text);
        }
        for &(kept, gone) in &rewrite.merges {
            let effect = format!("merges into {}", self.speller(None).variable(kept));
            self.actor(gone).effects.push(effect);
        }
        rewrite.flattenings.iter().for_each(|&slot| self.actor(slot).effects.push("is flattened".into()));
        rewrite.deletions.iter().for_each(|&slot| self.actor(slot).fate = Fate::Deleted);
        rewrite.discards.iter().for_each(|&slot| self.discard_subgraph(slot));
    }

    /// Lines go with what they join, unless they are pointed elsewhere, and ports with their owner.
    fn spread_deletion(&mut self) {
        for slot in Vec::from_iter(self.actors.keys().copied()) {
            let actor = self.actors[&slot].clone();
            let supports =
                actor.joins.into_iter().flat_map(|joins| joins.0).chain(actor.owner.filter(|_| actor.port.is_some()));
            if actor.fate == Fate::Kept && supports.into_iter().any(|other| self.actor(other).fate == Fate::Deleted) {
                self.actor(slot).fate = Fate::Deleted;
            }
        }
    }
}
