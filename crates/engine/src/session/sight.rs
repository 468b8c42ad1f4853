//! What the reader has chosen to see of a model, and what there is to choose from. None of it changes the model.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_diagram::{Lens, MAX_ELEMENTS};
use omnigraph_graph::{ElementId, Graph, Kind, Labels, PartId, TypeId, suggest_levels};
use serde::{Deserialize, Serialize};

use super::{Action, Report, Session, Tone, counted};
use crate::{Error, Model, RunnableKind};

/// A model of up to this many nodes is read at a glance, and needs no levels.
const SMALL: usize = 25;
/// While the level follows the zoom, each enlargement by this much shows one more.
const ZOOM_PER_LEVEL: f64 = 1.5;
/// In elements.
pub(super) const BIG_MODEL: usize = 150;
const READABLE_VIEW: usize = 80;
/// Finding an element by a generated id takes a pass over the model, so no more of those are collapsed unasked.
const MOST_ANONYMOUS: usize = 20;

/// Elements go by their ids and parts by their paths, since those outlive an edit of the text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sight {
    /// Which picture of the model it is.
    pub aspect: Aspect,
    /// Whether what the level shows is laid out by itself, without the room of what it hides.
    pub is_compact: bool,
    /// The level of detail; 0 shows everything.
    pub level: u32,
    /// Whether lines to hidden elements are left out, and not lifted to their owners.
    pub drops_hidden_lines: bool,
    /// What is drawn without its contents.
    pub collapsed: BTreeSet<String>,
    /// What is drawn from within.
    pub entered: Option<String>,
    /// What is drawn with only its neighbours.
    pub focus: Option<String>,
    /// The parts that are left out.
    pub hidden_parts: BTreeSet<String>,
    /// The parts that are coloured.
    pub tinted_parts: BTreeSet<String>,
}

/// A picture of a model.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Aspect {
    /// Its graph, in its own notation.
    #[default]
    Model,
    /// Its graph, with each omniedge as a node.
    Incidence,
    /// Its types.
    Schema,
    /// Its rule of this name.
    Rule(String),
}

impl Aspect {
    /// Whether the ids in the picture are those of the model's elements.
    pub fn shows_graph(&self) -> bool {
        matches!(self, Self::Model | Self::Incidence)
    }
}

/// What a model offers to choose from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    /// The highest level of any element.
    pub top_level: u32,
    /// Whether it has no levels, and is big enough to gain from some.
    pub wants_levels: bool,
    /// The path of each part, in the order that decides their colours.
    pub parts: Vec<String>,
}

/// An element, for people to pick.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Crumb {
    /// Its id.
    pub id: String,
    /// What its box is titled.
    pub label: String,
}

impl Sight {
    /// Collapses an element, or expands it.
    pub fn toggle(&mut self, id: &str) {
        if !self.collapsed.remove(id) {
            self.collapsed.insert(id.into());
        }
    }

    pub(super) fn lens(&self, graph: &Graph) -> Lens {
        let labels = Labels::new(graph);
        let find = |id: &String| labels.find(id);
        let parts =
            |paths: &BTreeSet<String>| graph.parts().filter(|&part| paths.contains(&path(graph, part))).collect();
        let mut lens = Lens::default();
        (lens.entered, lens.focus) = (self.entered.as_ref().and_then(find), self.focus.as_ref().and_then(find));
        lens.collapsed =
            self.collapsed.iter().filter_map(find).filter(|&element| Some(element) != lens.entered).collect();
        (lens.hidden_parts, lens.tinted_parts) = (parts(&self.hidden_parts), parts(&self.tinted_parts));
        lens.strongest_lifted = graph.len() > MAX_ELEMENTS;
        lens.incidence = self.aspect == Aspect::Incidence;
        lens
    }

    /// Whether it is the picture that the positions in the text are for.
    pub fn can_be_arranged(&self) -> bool {
        self.aspect == Aspect::Schema
            || self.aspect == Aspect::Model && self.focus.is_none() && self.compact_level() == 0
    }

    /// The level whose view is laid out.
    pub(super) fn compact_level(&self) -> u32 {
        if self.is_compact { self.level } else { 0 }
    }

    /// How many elements lie below the level.
    pub(super) fn hides(&self, graph: &Graph) -> usize {
        graph
            .elements()
            .filter(|&element| graph.kind(element) != Kind::Port && graph.level(element) < self.level)
            .count()
    }

    /// The id of an anonymous element is its position, which an edit above it shifts. It is known again by its rank
    /// among the elements that are like it, as long as there are as many of those.
    pub(super) fn follow(&mut self, old: &Graph, new: &Graph) {
        let (old_labels, new_labels) = (Labels::new(old), Labels::new(new));
        let successor = |id: &String| {
            let element = old_labels.find(id).filter(|&element| old.name(element).is_none())?;
            let (before, after) = (lookalikes(old, old, element), lookalikes(new, old, element));
            let rank = before.iter().position(|&other| other == element).filter(|_| before.len() == after.len())?;
            Some(new_labels.id(after[rank]).into_owned())
        };
        let ids = self.collapsed.iter().chain(&self.entered).chain(&self.focus);
        self.rename(&ids.filter_map(|id| Some((id.clone(), successor(id)?))).collect());
    }

    /// Follows elements that have got other ids.
    pub(super) fn rename(&mut self, renamed: &BTreeMap<String, String>) {
        let follow = |id: String| renamed.get(&id).cloned().unwrap_or(id);
        self.collapsed = std::mem::take(&mut self.collapsed).into_iter().map(follow).collect();
        (self.entered, self.focus) = (self.entered.take().map(follow), self.focus.take().map(follow));
    }

    /// Forgets the choices that the model no longer offers.
    pub(super) fn fit_to(&mut self, model: &Model, outline: &Outline) {
        let (graph, labels) = (model.graph(), Labels::new(model.graph()));
        if let Aspect::Rule(name) = &self.aspect
            && !model.runnables().iter().any(|rule| rule.name == *name && rule.kind != RunnableKind::Sequence)
        {
            self.aspect = Aspect::Model;
        }
        let hidden = self.lens(graph).hidden_parts;
        let is_shown = |id: &String| {
            let mut lineage =
                labels.find(id).into_iter().flat_map(|element| graph.owners(element).chain([element])).peekable();
            lineage.peek().is_some()
                && lineage.all(|element| !hidden.iter().any(|&part| graph.is_in_part(element, part)))
        };
        let has_contents = |id: &String| labels.find(id).is_some_and(|element| !graph.graphs(element).is_empty());
        self.collapsed.retain(has_contents);
        self.entered = self.entered.take().filter(has_contents).filter(is_shown);
        self.focus = self.focus.take().filter(is_shown);
        self.level = self.level.min(outline.top_level);
        self.hidden_parts.retain(|path| outline.parts.contains(path));
        self.tinted_parts.retain(|path| outline.parts.contains(path));
    }
}

impl Outline {
    pub(super) fn of(graph: &Graph) -> Self {
        let top_level = graph.elements().map(|element| graph.level(element)).max().unwrap_or(0);
        let size = graph.count(TypeId::NODE);
        Self {
            top_level,
            wants_levels: top_level == 0 && size > SMALL,
            parts: graph.parts().map(|part| path(graph, part)).collect(),
        }
    }
}

impl Session {
    /// What the reader has chosen to see.
    pub fn sight(&self) -> &Sight {
        &self.sight
    }

    /// What the last good model offers to choose from.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// Changes what is seen. A choice that the model does not offer is dropped.
    pub fn look(&mut self, change: impl FnOnce(&mut Sight)) {
        let level = self.sight.level;
        change(&mut self.sight);
        if self.sight.level != level {
            (self.has_hidden_news, self.outer_level) = (false, None);
        }
        if let Some(model) = &self.last_good {
            self.sight.fit_to(model, &self.outline);
        }
    }

    /// Goes into an element, at a level that shows some of its contents, or back to the whole model at its former level.
    pub fn enter(&mut self, id: Option<String>) {
        let outer_level = self.outer_level.unwrap_or(self.sight.level);
        self.look(|sight| (sight.entered, sight.focus) = (id, None));
        self.sight.level = outer_level.min(self.top_level_in_sight());
        self.outer_level = Some(outer_level).filter(|&level| level != self.sight.level);
    }

    /// Changes what is seen just so far that an element is in the picture.
    pub fn bring_into_sight(&mut self, id: &str) {
        let Some(model) = self.last_good.clone().filter(|_| self.sight.aspect.shows_graph()) else { return };
        let (graph, labels) = (model.graph(), Labels::new(model.graph()));
        let Some(element) = labels.find(id) else { return };
        let lineage = || graph.owners(element).chain([element]);
        let owners: Vec<String> = graph.owners(element).map(|owner| labels.id(owner).into()).collect();
        self.look(|sight| {
            sight.level = lineage().map(|own| graph.level(own)).fold(sight.level, u32::min);
            sight.collapsed.retain(|collapsed| !owners.contains(collapsed));
            sight.entered.take_if(|entered| !owners.contains(entered));
            sight.focus.take_if(|focus| focus != id);
            for part in lineage().filter_map(|own| graph.part(own)).flat_map(|part| graph.part_ancestry(part)) {
                sight.hidden_parts.remove(&path(graph, part));
            }
        });
    }

    /// The level for a diagram that is enlarged this many times over its fitted size, as on a street map.
    pub fn level_at_zoom(&self, enlargement: f64) -> u32 {
        self.top_level_in_sight().saturating_sub(enlargement.log(ZOOM_PER_LEVEL).max(0.0) as u32)
    }

    /// The highest level that shows any of the entered element's contents, or else of the model.
    fn top_level_in_sight(&self) -> u32 {
        let inner = self.last_good.as_ref().zip(self.sight.entered.as_ref()).and_then(|(model, id)| {
            let graph = model.graph();
            let contents =
                graph.children(Labels::new(graph).find(id)?).filter(|&child| graph.kind(child) != Kind::Port);
            contents.map(|child| graph.level(child)).max()
        });
        inner.unwrap_or(self.outline.top_level)
    }

    /// Whether the last change added something that the level hides.
    pub fn has_hidden_news(&self) -> bool {
        self.has_hidden_news
    }

    /// The way into the entered element: its owners, outermost first, and itself.
    pub fn trail(&self) -> Vec<Crumb> {
        self.crumbs(&self.sight.entered, true)
    }

    /// The element in focus.
    pub fn focused(&self) -> Option<Crumb> {
        self.crumbs(&self.sight.focus, false).pop()
    }

    /// Goes back to the graph, else leaves the focus, else goes out of the entered element into its owner.
    pub fn step_out(&mut self) {
        if !self.sight.aspect.shows_graph() {
            self.sight.aspect = Aspect::Model;
        } else if self.sight.focus.take().is_none() {
            self.enter(self.trail().into_iter().rev().nth(1).map(|crumb| crumb.id));
        }
    }

    /// A big model that has levels opens on the most detailed one that is still readable. One without,
    /// if it is too big to draw, opens with its containers collapsed.
    pub(super) fn start_on_overview(&mut self) {
        let Some(graph) = self.last_good.as_ref().map(Model::graph).filter(|graph| graph.len() > BIG_MODEL) else {
            return;
        };
        let mut levels: Vec<u32> =
            graph.elements().filter(|&it| graph.kind(it) != Kind::Port).map(|it| graph.level(it)).collect();
        levels.sort_unstable_by_key(|&level| std::cmp::Reverse(level));
        let level = levels.get(READABLE_VIEW).map_or(0, |level| level.saturating_add(1).min(self.outline.top_level));
        let containers = if level == 0 && graph.len() > MAX_ELEMENTS { containers(graph) } else { BTreeSet::new() };
        let note = if level > 0 {
            self.look(|sight| (sight.level, sight.is_compact) = (level, true));
            "Move the level slider for more detail, or search for an element."
        } else if !containers.is_empty() {
            self.look(|sight| sight.collapsed = containers);
            "Weak lines may be left out. Double-click a box to go into it, or search for an element."
        } else {
            return;
        };
        self.report = Some(Report::new(Tone::Neutral, "This is an overview of a big model", vec![note.into()]));
    }

    /// Writes levels into the text, as one step of the history, and shows the top view.
    pub fn suggest_levels(&mut self) {
        self.check();
        let mut model = self.checked.clone();
        let top_level =
            model.edit(|graph| Ok::<_, Error>(suggest_levels(graph))).ok().filter(|_| self.running.is_none());
        self.report = Some(match top_level {
            None => Report::new(
                Tone::Failure,
                "Cannot suggest levels",
                vec!["Fix the errors in the text, or stop the run.".into()],
            ),
            Some(0) => {
                Report::new(Tone::Neutral, "No levels to suggest", vec!["This model has no useful overview.".into()])
            }
            Some(level) => {
                self.history.record(&self.workspace, Action::SuggestLevels);
                self.replace(self.workspace.with_files(&model.files()));
                self.check();
                self.look(|sight| (sight.level, sight.is_compact) = (level, true));
                let headline = format!("Suggested {}", counted(u64::from(level) + 1, "level", "levels"));
                Report::new(
                    Tone::Success,
                    headline,
                    vec!["This is the top view. Move the slider for more detail.".into()],
                )
            }
        });
    }

    fn crumbs(&self, id: &Option<String>, with_owners: bool) -> Vec<Crumb> {
        let (Some(id), Some(model)) = (id, &self.last_good) else { return Vec::new() };
        let (graph, labels) = (model.graph(), Labels::new(model.graph()));
        let outward = std::iter::successors(labels.find(id), |&element| graph.owner(element).filter(|_| with_owners));
        let mut crumbs: Vec<Crumb> =
            outward.map(|element| Crumb { id: labels.id(element).into(), label: title(graph, element) }).collect();
        crumbs.reverse();
        crumbs
    }
}

/// The ids of the elements that have contents.
fn containers(graph: &Graph) -> BTreeSet<String> {
    let (labels, all) = (Labels::new(graph), || graph.elements().filter(|&it| !graph.graphs(it).is_empty()));
    let takes_anonymous = all().filter(|&it| graph.name(it).is_none()).count() <= MOST_ANONYMOUS;
    all().filter(|&it| takes_anonymous || graph.name(it).is_some()).map(|it| labels.id(it).into()).collect()
}

/// The anonymous elements of `graph` that have the type and the title of `element` in `home`, and contents if it has.
fn lookalikes(graph: &Graph, home: &Graph, element: ElementId) -> Vec<ElementId> {
    let look = |graph: &Graph, element| (title(graph, element), graph.graphs(element).is_empty());
    let is_alike = |&other: &ElementId| {
        graph.name(other).is_none()
            && graph.type_name(other) == home.type_name(element)
            && look(graph, other) == look(home, element)
    };
    graph.elements().filter(is_alike).collect()
}

pub(super) fn title(graph: &Graph, element: ElementId) -> String {
    let attribute = graph.get(element, "name").and_then(|name| name.as_str()).filter(|name| !name.is_empty());
    attribute.or(graph.name(element)).unwrap_or(graph.type_name(element)).into()
}

pub(super) fn path(graph: &Graph, part: PartId) -> String {
    graph.part_path(part).join("::")
}
