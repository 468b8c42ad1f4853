//! Graph variables in the picture of a rule: a box wherever a subgraph lies before or after, tied to its points.

use std::collections::BTreeMap;

use omnigraph_graph::ElementId;
use omnigraph_rewrite::ir::{Pattern, Site, Slot};

use super::{Cast, Fate};
use crate::pictures::sheet::{Built, Sheet};

pub(super) struct SubgraphBox {
    variable: Slot,
    title: String,
    pub owner: Option<Slot>,
    points: Vec<Slot>,
    fate: Fate,
    header: &'static str,
}

impl Cast<'_> {
    pub(super) fn read_frames(&mut self, pattern: &Pattern, fate: Fate) {
        for (frame, variable) in pattern.frames.iter().flat_map(|it| it.variables.iter().map(move |var| (it, var))) {
            let name = self.speller(None).variable(variable.slot);
            self.subgraphs.push(SubgraphBox {
                variable: variable.slot,
                title: variable.shape.map_or(name.clone(), |shape| format!("{name}: {}", self.rule.shapes.name(shape))),
                owner: frame.graph.and_then(|graph| self.graphs.get(&graph).copied()),
                points: variable.points.clone(),
                fate,
                header: if fate == Fate::Forbidden { "«forbid»" } else { "" },
            });
        }
    }

    pub(super) fn read_shape(&mut self) {
        let Some(shapely) = &self.rule.shapely else { return };
        let names: Vec<String> = shapely.points.iter().map(|&point| self.speller(None).variable(point)).collect();
        let points = if names.is_empty() { String::new() } else { format!("({})", names.join(", ")) };
        self.remarks.push((Fate::Kept, format!("shaped {}{points}", self.rule.shapes.name(shapely.shape))));
        shapely.points.iter().for_each(|&point| self.actor(point).tags.push("point".into()));
    }

    /// A subgraph that stays where it is keeps its one box.
    pub(super) fn place_subgraph(&mut self, variable: Slot, site: Site, points: &[Slot], is_copy: bool) {
        let resolve = |slot: Slot| self.aliases.get(&slot).copied().unwrap_or(slot);
        let (owner, points) = (self.owner_at(site).map(resolve), Vec::from_iter(points.iter().copied().map(resolve)));
        let title = self.speller(None).variable(variable);
        let Some(matched) = self.subgraphs.iter_mut().find(|it| it.variable == variable) else { return };
        if !is_copy && (matched.owner, &matched.points) == (owner, &points) {
            return;
        } else if !is_copy {
            matched.header = "«move from here»";
        }
        let header = if is_copy { "«copy»" } else { "«move to here»" };
        self.subgraphs.push(SubgraphBox { variable, title, owner, points, fate: Fate::Created, header });
    }

    pub(super) fn discard_subgraph(&mut self, variable: Slot) {
        if let Some(matched) = self.subgraphs.iter_mut().find(|it| it.variable == variable) {
            (matched.fate, matched.header) = (Fate::Deleted, "«delete»");
        }
    }

    pub(super) fn draw_subgraphs(&self, sheet: &mut Sheet, drawn: &BTreeMap<Slot, ElementId>) -> Built<()> {
        let figure = |slot: &Slot| drawn.get(self.aliases.get(slot).unwrap_or(slot)).copied();
        for subgraph in &self.subgraphs {
            let (piece, fate) = (sheet.piece("Subgraph", &subgraph.title)?, subgraph.fate.words().0);
            sheet.set(piece, "header", subgraph.header).and(sheet.set(piece, "fate", fate))?;
            if let Some(owner) = subgraph.owner.as_ref().and_then(figure) {
                _ = sheet.graph.inside(owner).and_then(|place| sheet.graph.move_to(piece, place));
            }
            for (number, point) in (1..).zip(subgraph.points.iter().filter_map(figure)) {
                let line = sheet.line("Link", piece, point)?;
                sheet.set(line, "fate", fate)?;
                if subgraph.points.len() > 1 {
                    sheet.set(line, "tailNote", &format!("{number}"))?;
                }
            }
        }
        Ok(())
    }
}
