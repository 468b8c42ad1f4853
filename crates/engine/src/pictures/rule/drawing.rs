//! Turns what has been read of a rule into boxes and lines.

use std::collections::BTreeMap;

use omnigraph_graph::{ElementId, Kind};
use omnigraph_rewrite::ir::Slot;

use super::{Actor, Cast, Fate};
use crate::pictures::sheet::{Built, Sheet};

impl Cast<'_> {
    pub(super) fn draw(&self) -> Built<Sheet> {
        let (mut sheet, mut drawn) = (Sheet::new(), BTreeMap::<Slot, ElementId>::new());
        let resolve = |slot: Slot| self.aliases.get(&slot).copied().unwrap_or(slot);
        let owners = self.actors.values().map(|actor| actor.owner).chain(self.subgraphs.iter().map(|it| it.owner));
        let owners: Vec<Slot> = owners.flatten().map(resolve).collect();
        let is_line = |slot: Slot, actor: &Actor| actor.joins.is_some() && !owners.contains(&slot);
        for (&slot, actor) in self.actors.iter().filter(|(_, actor)| actor.port.is_none()) {
            let element = match is_line(slot, actor) {
                true => sheet.graph.add_loose_edge(sheet.ty("Link"), sheet.graph.top())?,
                false => self.piece(&mut sheet, slot, actor, owners.contains(&slot))?,
            };
            drawn.insert(slot, element);
        }
        for (&slot, actor) in &self.actors {
            let owner = actor.owner.and_then(|owner| drawn.get(&resolve(owner)).copied());
            if let Some((name, direction)) = &actor.port {
                let port = sheet.graph.add_port(owner, &format!("p{slot}"), *direction, sheet.ty("Pole"))?;
                sheet.set(port, "name", name).and(sheet.set(port, "fate", actor.fate.words().0))?;
                drawn.insert(slot, port);
            } else if let Some(owner) = owner.filter(|_| !is_line(slot, actor)) {
                // A pattern may ask for a circle of owners. It never matches, and is drawn as far as it can be.
                _ = sheet.graph.inside(owner).and_then(|place| sheet.graph.move_to(drawn[&slot], place));
            }
        }
        let lines = self.actors.iter().map(|(&slot, actor)| (slot, actor, Some(drawn[&slot])));
        for (slot, actor, own) in lines.chain(self.redirected.iter().map(|(slot, actor)| (*slot, actor, None))) {
            let Some((sides, heads)) = actor.joins else { continue };
            let [from, to] = sides.map(|side| drawn[&resolve(side)]);
            let lines = match own {
                Some(figure) if !is_line(slot, actor) => {
                    vec![sheet.line("Link", from, figure)?, sheet.line("Link", figure, to)?]
                }
                Some(edge) => {
                    sheet.graph.attach_edge(edge, from, to);
                    vec![edge]
                }
                None => vec![sheet.line("Link", from, to)?],
            };
            let is_implied = sides.iter().any(|&side| {
                self.actors[&resolve(side)].fate == actor.fate
                    && actor.tags.iter().all(|tag| self.actors[&resolve(side)].tags.contains(tag))
            });
            self.dress(&mut sheet, &lines, slot, actor, heads, is_implied)?;
        }
        self.draw_subgraphs(&mut sheet, &drawn)?;
        self.add_remarks(&mut sheet)?;
        Ok(sheet)
    }

    fn piece(&self, sheet: &mut Sheet, slot: Slot, actor: &Actor, is_owner: bool) -> Built<ElementId> {
        let is_omniedge = self.rule.variables[slot].sort.ty().is_some_and(|ty| self.schema.kind(ty) != Kind::Node);
        let is_bare = is_omniedge && !is_owner && actor.conditions.is_empty() && actor.effects.is_empty();
        let piece = sheet.piece(if is_bare { "Hub" } else { "Card" }, &self.title(slot))?;
        sheet.set(piece, "header", &header(actor, false)).and(sheet.set(piece, "fate", actor.fate.words().0))?;
        if !is_bare {
            sheet.graph.set(piece, "isRound", is_omniedge.into())?;
            sheet.set_lines(piece, "upper", &actor.conditions).and(sheet.set_lines(piece, "lower", &actor.effects))?;
        }
        // Names in different blocks may be alike, and only the first gets to be an id.
        _ = self.rule.variables[slot].name.as_ref().map(|name| sheet.graph.set_name(piece, name));
        Ok(piece)
    }

    /// `is_implied` says that something which the lines join has their fate and their tags too.
    fn dress(
        &self,
        sheet: &mut Sheet,
        lines: &[ElementId],
        slot: Slot,
        actor: &Actor,
        heads: [bool; 2],
        is_implied: bool,
    ) -> Built<()> {
        for &line in lines {
            sheet.set(line, "fate", actor.fate.words().0)?;
            ["tail", "head"]
                .into_iter()
                .zip(heads)
                .try_for_each(|(tip, has)| sheet.set(line, tip, if has { "open" } else { "none" }))?;
        }
        if let [line] = *lines {
            let title = self.title(slot).trim_start_matches(": ").to_owned();
            sheet.set_lines(line, "name", &[&[title][..], &actor.conditions, &actor.effects].concat())?;
            sheet.set(line, "header", &header(actor, is_implied))?;
        }
        Ok(())
    }

    fn title(&self, slot: Slot) -> String {
        let variable = &self.rule.variables[slot];
        format!(
            "{}: {}",
            variable.name.as_deref().unwrap_or_default(),
            variable.sort.ty().map_or("", |ty| self.schema.name(ty))
        )
    }

    fn add_remarks(&self, sheet: &mut Sheet) -> Built<()> {
        for fate in [Fate::Kept, Fate::Forbidden] {
            let lines: Vec<&str> =
                self.remarks.iter().filter(|remark| remark.0 == fate).map(|remark| &*remark.1).collect();
            for chunk in lines.chunks(2) {
                let remark = sheet.piece("Remark", &chunk.join("\n"))?;
                sheet.set(remark, "header", &header(&Actor { fate, ..Actor::default() }, false)).and(sheet.set(
                    remark,
                    "fate",
                    fate.words().0,
                ))?;
            }
        }
        Ok(())
    }
}

impl Fate {
    /// Its literal in the notation, and its word in a header.
    pub(super) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Kept => ("kept", ""),
            Self::Created => ("created", "create"),
            Self::Deleted => ("deleted", "delete"),
            Self::Forbidden => ("forbidden", "forbid"),
        }
    }
}

fn header(actor: &Actor, is_fate_implied: bool) -> String {
    let fate = Some(actor.fate.words().1).filter(|word| !word.is_empty() && !is_fate_implied);
    let words: Vec<&str> =
        fate.into_iter().chain(actor.tags.iter().map(String::as_str).filter(|_| !is_fate_implied)).collect();
    if words.is_empty() { String::new() } else { format!("«{}»", words.join(", ")) }
}
