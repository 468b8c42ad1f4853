//! A changed graph on its way into the text.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_graph::{ElementId, EndId, Graph, Item, Labels, Place, Violation, validate_only};
use omnigraph_lang::{Holder, give_tagged_names};
use omnigraph_style::Spot;

use super::{Command, Done, Outcome, Site, errors, find, find_all, require_no_new_errors};
use crate::session::{Chart, Placing, Point, Sight};
use crate::{File, Model};

pub(in crate::session) struct Draft<'a> {
    pub(super) model: &'a Model,
    pub(super) sight: &'a Sight,
    pub(super) chart: Option<&'a Chart>,
    pub graph: Graph,
    /// The new files, where a command has edited the text itself and left the graph alone.
    pub text: Option<Vec<File>>,
    pub(super) selected: Vec<ElementId>,
    pub(super) wants_name: bool,
    /// New positions; `None` takes one away.
    pub(super) spots: BTreeMap<ElementId, Option<Spot>>,
}

impl<'a> Draft<'a> {
    pub(in crate::session) fn new(model: &'a Model, sight: &'a Sight, chart: Option<&'a Chart>) -> Outcome<Self> {
        let graph = model.graph().clone();
        if model.has_errors() && model.document.write_back_editable(&graph) != model.files() {
            return Err("fix the errors in the text first".into());
        }
        let chart = chart.filter(|_| sight.can_be_arranged());
        Ok(Self {
            model,
            sight,
            chart,
            graph,
            text: None,
            selected: Vec::new(),
            wants_name: false,
            spots: BTreeMap::new(),
        })
    }

    pub(super) fn apply(&mut self, command: &Command) -> Outcome<()> {
        let old = self.model.graph();
        let element = |id: &str| find(old, id);
        let owner = |id: &Option<String>| id.as_deref().map(element).transpose();
        match command {
            Command::Add { tool, site } => drop(self.add(tool, site, None)?),
            Command::Connect { link, from, to } => self.connect(link, element(from)?, element(to)?)?,
            Command::Branch { link, from, tool, site } => {
                let new = self.add(tool, site, Some(element(from)?))?;
                self.connect(link, element(from)?, new)?;
                self.selected = vec![new];
            }
            Command::Reconnect { id, end, to } => self.reconnect(element(id)?, *end, element(to)?)?,
            Command::MoveEnd { id, end, to } => self.move_end(element(id)?, *end, *to)?,
            Command::RemoveEnd { id, end } => self.remove_end(element(id)?, *end)?,
            Command::Reverse(id) => self.reverse(element(id)?)?,
            Command::Nest { ids, into, by } => self.nest(&find_all(old, ids), into, *by)?,
            Command::MoveUp(id) => self.move_up(element(id)?)?,
            Command::AddPort { owner: id, direction } => self.add_port(owner(id)?, *direction)?,
            Command::Decompose(id) => self.decompose(element(id)?)?,
            Command::DecomposeIntoLinks(id) => self.decompose_into_links(element(id)?)?,
            Command::Flatten(id) => self.flatten(element(id)?)?,
            Command::Rename { id, text } => self.rename(element(id)?, text)?,
            Command::Set { id, key, input } => self.set(element(id)?, key, input)?,
            Command::SetEach { ids, key, input } => self.set_each(&find_all(old, ids), key, input)?,
            Command::Unset { id, end, name } => self.unset(element(id)?, *end, name)?,
            Command::Delete(ids) => self.delete(&find_all(old, ids))?,
            Command::Duplicate(ids) => self.duplicate(&find_all(old, ids))?,
            Command::Paste { text, site } => self.paste(text, site)?,
            _ => return Err("that is no change of the graph".into()),
        }
        self.keep_ends_in_text_order();
        self.keep_other_positions();
        self.name_what_is_placed()
    }

    /// Gives every box a position.
    pub(in crate::session) fn place(&mut self, placing: &Placing) -> Outcome<()> {
        self.spots.extend(placing.of(&self.graph).into_iter().map(|(element, spot)| (element, Some(spot))));
        self.name_what_is_placed()
    }

    fn name_what_is_placed(&mut self) -> Outcome<()> {
        let placed = self.spots.iter().filter(|(element, spot)| spot.is_some() && self.graph.is_alive(**element));
        let placed: Vec<ElementId> = placed.map(|(element, _)| *element).collect();
        Ok(give_tagged_names(&mut self.graph, &placed, &self.model.document.name_tag)?)
    }

    /// The new files, and the new id of each element that now has another.
    pub(in crate::session) fn finish(self) -> Outcome<(Vec<File>, Done, BTreeMap<String, String>)> {
        let (old, graph) = (self.model.graph(), &self.graph);
        let is_of_graph = self.text.is_none();
        let mut after =
            self.model.with_files(&self.text.unwrap_or_else(|| self.model.document.write_back_editable(graph)));
        let alive = self.spots.iter().filter(|spot| graph.is_alive(*spot.0));
        let mut spots: BTreeMap<String, _> =
            alive.filter_map(|(&element, &spot)| Some((graph.name(element)?.into(), spot))).collect();
        if !spots.is_empty() {
            // With parts or errors, an element that is not in the graph may yet exist.
            let is_whole = graph.parts().next().is_none() && !after.document.lacks_part && !after.has_errors();
            let orphans = after
                .document
                .notation()
                .layout
                .spots
                .keys()
                .filter(|name| is_whole && after.graph().named(name).is_none());
            spots.extend(orphans.map(|name| (name.clone(), None)));
            after = after.with_files(&after.document.write_layout(&spots, false));
        }
        require_no_new_errors(self.model, &after)?;
        if is_of_graph && errors(&after).len() < errors_that_stay(self.model, graph) {
            return Err(
                "that would print a statement again and lose what is wrong in it. Mend the marked elements first"
                    .into(),
            );
        }
        let (old_labels, new_labels) = (Labels::new(old), Labels::new(after.graph()));
        let ids: BTreeMap<ElementId, String> = graph
            .elements()
            .zip(after.graph().elements())
            .map(|(own, read)| (own, new_labels.id(read).into()))
            .collect();
        let selection = self.selected.iter().filter_map(|element| ids.get(element).cloned()).collect();
        let survivors = ids.into_iter().filter(|(element, _)| old.resolve(graph.handle(*element)).is_some());
        let renamed =
            survivors.map(|(element, id)| (old_labels.id(element).into_owned(), id)).filter(|(old, new)| old != new);
        Ok((after.files(), Done { selection, wants_name: self.wants_name, rule: None }, renamed.collect()))
    }

    pub(super) fn end(&self, omniedge: ElementId, index: usize) -> Outcome<EndId> {
        self.graph.ends(omniedge).nth(index).ok_or_else(|| "there is no such end any more".into())
    }

    pub(super) fn place_in(&mut self, site: &Site) -> Outcome<Place> {
        let Some(owner) = site.owner.as_deref().map(|id| find(self.model.graph(), id)).transpose()? else {
            return Ok(self.graph.top());
        };
        Ok(match self.graph.graphs(owner).get(site.graph) {
            Some(&nested) if site.graph > 0 => self.graph.end_of(nested, None),
            _ => self.graph.inside(owner)?,
        })
    }

    /// The position of a point of the picture in a site's graph. A nested graph has no origin until it has contents.
    pub(super) fn spot_at(&self, site: &Site, [x, y]: Point) -> Option<Spot> {
        let origin = self.chart.and_then(|chart| chart.origin(site.owner.as_deref(), site.graph));
        let [left, top] = origin.or(site.owner.is_none().then_some([0.0; 2]))?;
        let at = [x - left, y - top].map(|length| (length.round() as i32).clamp(-Spot::LIMIT, Spot::LIMIT));
        self.sight.can_be_arranged().then_some(Spot { at, size: None })
    }

    /// Gives a new element a level at which it is seen, as far as its type allows.
    pub(super) fn bring_into_sight(&mut self, element: ElementId) {
        let levels = self.graph.schema().levels(self.graph.type_of(element));
        let level = self.sight.level.min(*levels.end()).max(self.graph.level(element));
        self.graph.set_level(element, level);
    }

    /// Refuses if these elements break a constraint that they kept before, and that drawing on cannot mend.
    pub(super) fn require_fit(&self, elements: &[ElementId]) -> Outcome<()> {
        let old = self.model.graph();
        let former: Vec<ElementId> =
            elements.iter().copied().filter(|&element| old.resolve(self.graph.handle(element)).is_some()).collect();
        let known: BTreeSet<_> =
            validate_only(old, &former, false).iter().map(|violation| (violation.item, violation.kind as u8)).collect();
        let is_new = |violation: &Violation| !known.contains(&(violation.item, violation.kind as u8));
        validate_only(&self.graph, elements, false)
            .into_iter()
            .find(is_new)
            .map_or(Ok(()), |violation| Err(violation.message.into()))
    }

    /// Nobody who draws means an order of the ends at a target, so where the text stated none, it goes on stating none.
    fn keep_ends_in_text_order(&mut self) {
        let old = self.model.graph();
        let (before, after) = (ends_as_written(old), ends_as_written(&self.graph));
        let was_plain = |target: ElementId| {
            old.resolve(self.graph.handle(target)).is_none()
                || old.ends_at(target).eq(before[target.index()].iter().copied())
        };
        let is_disturbed = |&target: &ElementId| {
            !self.graph.ends_at(target).eq(after[target.index()].iter().copied()) && was_plain(target)
        };
        let places: Vec<(EndId, u32)> = self
            .graph
            .elements()
            .filter(is_disturbed)
            .flat_map(|target| after[target.index()].iter().copied().zip(1..))
            .collect();
        self.graph.place_ends(&places);
    }

    /// One box with a position would have all others laid out round it when the model is next opened.
    fn keep_other_positions(&mut self) {
        let (old, Some(chart)) = (self.model.graph(), self.chart.filter(|_| self.spots.values().any(Option::is_some)))
        else {
            return;
        };
        for (element, spot) in chart.placing.of(old) {
            if self.graph.resolve(old.handle(element)).is_some()
                && self.graph.graph_of(element) == old.graph_of(element)
            {
                self.spots.entry(element).or_insert(Some(spot));
            }
        }
    }
}

/// By element: the ends at it, in the order that text without stated places gives them.
fn ends_as_written(graph: &Graph) -> Vec<Vec<EndId>> {
    let mut ends = vec![Vec::new(); graph.element_bound()];
    graph.elements().flat_map(|element| graph.ends(element)).for_each(|end| ends[graph.target(end).index()].push(end));
    ends
}

/// How many of a model's errors are not those of an item that `changed` has lost, or has given other values.
fn errors_that_stay(model: &Model, changed: &Graph) -> usize {
    let old = model.graph();
    let stays =
        |item: Item| changed.resolve(old.handle(item)).is_some() && old.attributes(item).eq(changed.attributes(item));
    let holders = model.document.holders(&errors(model));
    holders.into_iter().filter(|holder| !matches!(holder, Some(Holder::Item(item)) if !stays(*item))).count()
}
