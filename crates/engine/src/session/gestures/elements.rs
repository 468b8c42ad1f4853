//! Gestures on whole elements: placing, nesting, decomposing and deleting them.

use std::collections::BTreeSet;

use omnigraph_graph::{Direction, ElementId, Graph, Kind, Labels, TypeId, ports, validate_only};
use omnigraph_lang::give_tagged_names;

use super::connections::home;
use super::ends::holder;
use super::{Draft, Outcome, Site, made_up_name, type_named};
use crate::session::Point;

impl Draft<'_> {
    /// What branches off a `neighbour` in the same graph gets its part and, if they are alike, its level.
    pub(super) fn add(&mut self, ty: &str, site: &Site, neighbour: Option<ElementId>) -> Outcome<ElementId> {
        let (place, ty) = (self.place_in(site)?, type_named(&self.graph, ty)?);
        let neighbour = neighbour.map(|it| holder(&self.graph, it)).filter(|&it| self.graph.kind(it) != Kind::Port);
        let neighbour = neighbour.filter(|&it| self.graph.place_graph(place) == Some(self.graph.graph_of(it)));
        let element = self.graph.add_element(ty, neighbour.map_or(place, |it| self.graph.beside(it)))?;
        if let Some(alike) = neighbour.filter(|&it| self.graph.type_of(it) == ty) {
            self.graph.set_level(element, self.graph.level(alike));
        }
        give_tagged_names(&mut self.graph, &[element], &self.model.document.name_tag)?;
        self.bring_into_sight(element);
        self.require_fit(&[element])?;
        if let Some(spot) = site.at.and_then(|at| self.spot_at(site, at)) {
            self.spots.insert(element, Some(spot));
        }
        (self.selected, self.wants_name) = (vec![element], true);
        Ok(element)
    }

    pub(super) fn nest(&mut self, elements: &[ElementId], into: &Site, by: Option<Point>) -> Outcome<()> {
        let (old, chosen) = (self.model.graph(), BTreeSet::from_iter(elements));
        let is_carried = |element: ElementId| {
            old.kind(element) == Kind::Port || old.owners(element).any(|owner| chosen.contains(&owner))
        };
        let moved: Vec<ElementId> = elements.iter().copied().filter(|&element| !is_carried(element)).collect();
        let (place, labels) = (self.place_in(into)?, Labels::new(old));
        for &element in &moved {
            if Some(old.graph_of(element)) != self.graph.place_graph(place) {
                self.graph.move_to(element, place)?;
            }
            let bounds = self.chart.and_then(|chart| chart.bounds_of(&[labels.id(element).into()].into()));
            let corner = bounds.zip(by).map(|(bounds, [x, y])| [bounds.x + x, bounds.y + y]);
            self.spots.insert(element, corner.and_then(|corner| self.spot_at(into, corner)));
        }
        let mut touched = self.take_lines_along(&moved)?;
        touched.extend(&moved);
        self.selected = moved;
        self.require_fit(&touched)
    }

    /// A line that lay in the innermost graph around its targets goes on doing so. Gives all lines at these elements.
    fn take_lines_along(&mut self, moved: &[ElementId]) -> Outcome<Vec<ElementId>> {
        let old = self.model.graph();
        let mut lines: Vec<ElementId> =
            moved.iter().flat_map(|&element| old.descendants(element).chain([element])).collect();
        let (mut seen, carried) = (BTreeSet::from_iter(lines.iter().copied()), lines.len());
        let mut next = 0;
        while let Some(&target) = lines.get(next) {
            lines.extend(old.ends_at(target).map(|end| old.omniedge_of(end)).filter(|&line| seen.insert(line)));
            next += 1;
        }
        let lines = lines.split_off(carried);
        for &line in &lines {
            let (ty, targets) = (old.type_of(line), Vec::from_iter(old.ends(line).map(|end| old.target(end))));
            let (was, is) = (home(old, ty, &targets), home(&self.graph, ty, &targets));
            let holds_target = targets.iter().any(|&target| self.graph.owners(target).any(|owner| owner == line));
            if old.place_graph(was) == Some(old.graph_of(line))
                && self.graph.place_graph(is) != Some(self.graph.graph_of(line))
                && !holds_target
            {
                self.graph.move_to(line, is)?;
                self.spots.insert(line, None);
            }
        }
        Ok(lines)
    }

    /// The store moves an element only to the end, so all that follows the two is moved too.
    pub(super) fn move_up(&mut self, element: ElementId) -> Outcome<()> {
        let place = self.graph.place(element);
        let mut siblings: Vec<ElementId> = self.graph.place_members(place).collect();
        let at = siblings
            .iter()
            .position(|&sibling| sibling == element)
            .filter(|&at| at > 0)
            .ok_or("it is the first already")?;
        siblings.swap(at - 1, at);
        self.selected = vec![element];
        Ok(siblings[at..].iter().try_for_each(|&sibling| self.graph.move_to(sibling, place))?)
    }

    pub(super) fn add_port(&mut self, owner: Option<ElementId>, direction: Direction) -> Outcome<()> {
        let graph = &self.graph;
        let is_taken = |name: &str| owner.map_or_else(|| graph.named(name), |owner| graph.port(owner, name)).is_some();
        let name = made_up_name(self.model, ["port", "input", "output"][direction as usize], is_taken);
        let port = ports::add_port(&mut self.graph, owner, &name, direction, TypeId::PORT)?;
        (self.selected, self.wants_name) = (vec![port], true);
        Ok(())
    }

    pub(super) fn decompose(&mut self, element: ElementId) -> Outcome<()> {
        ports::decompose(&mut self.graph, element)?;
        self.selected = vec![element];
        Ok(())
    }

    pub(super) fn decompose_into_links(&mut self, omniedge: ElementId) -> Outcome<()> {
        ports::decompose_into_links(&mut self.graph, omniedge, TypeId::EDGE, |_, _| true)?;
        self.selected = vec![omniedge];
        Ok(())
    }

    pub(super) fn flatten(&mut self, element: ElementId) -> Outcome<()> {
        let nested = *self.graph.graphs(element).first().ok_or("it has no contents")?;
        self.selected = self.graph.contents(nested).collect();
        ports::flatten(&mut self.graph, nested)?;
        self.selected.retain(|&content| self.graph.resolve(self.model.graph().handle(content)).is_some());
        // Their positions were those within the element.
        self.spots.extend(self.selected.iter().map(|&content| (content, None)));
        Ok(())
    }

    /// An omniedge that loses ends and is left with fewer than two, or than its type demands, goes too.
    pub(super) fn delete(&mut self, elements: &[ElementId]) -> Outcome<()> {
        let old = self.model.graph();
        let (mut doomed, faults) = (elements.to_vec(), |graph: &Graph, line| validate_only(graph, &[line], true).len());
        while !doomed.is_empty() {
            for element in doomed {
                match self.graph.is_alive(element).then(|| old.kind(element)) {
                    Some(Kind::Port) => ports::remove_port(&mut self.graph, element)?,
                    Some(_) => self.graph.delete(element),
                    None => {}
                }
            }
            let graph = &self.graph;
            let is_stump = |&line: &ElementId| {
                graph.arity(line) < old.arity(line)
                    && graph.graphs(line).is_empty()
                    && (graph.arity(line) < 2 || faults(graph, line) > faults(old, line))
            };
            doomed = graph.elements().filter(is_stump).collect();
        }
        Ok(())
    }
}
