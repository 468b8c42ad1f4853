//! What the studio offers to do: the lists behind its menus, and the targets that light up.

use omnigraph_graph::{Direction, ElementId, Graph, Kind, Labels, TypeId};

use super::connections::Joiner;
use super::language::{CONNECTORS, KINDS, Revision};
use super::palette::offered_types;
use super::{Command, Link, Offer, Site, caption_attribute, find, find_all, may_contain};
use crate::Model;
use crate::session::chart::graph_index;
use crate::session::sight::title;
use crate::session::{Aspect, Download, Key, Session};

/// Of the pairs of a new node and a line to it, so many are tried.
const MOST_BRANCHES: usize = 60;

/// An element or a type, for people to pick.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    /// Its id in the picture.
    pub id: String,
    /// Its title.
    pub label: String,
    /// Its type, and where it is.
    pub hint: String,
    /// Its values, for a search to look through.
    pub text: String,
}

impl Session {
    /// All that the picture in sight is about, hidden or not.
    pub fn hits(&self) -> Vec<Hit> {
        let Some(model) = self.last_good() else { return Vec::new() };
        if self.sight.aspect == Aspect::Schema {
            let Ok(picture) = model.type_picture() else { return Vec::new() };
            let (schema, labels, mut seen) =
                (model.graph().schema(), Labels::new(&picture.sheet.graph), std::collections::BTreeSet::new());
            let hit = |(&element, meaning): (&ElementId, &crate::pictures::Meaning)| {
                let name = meaning.name(schema).filter(|name| seen.insert(*name))?;
                let kind = meaning.ty().map_or("enum", |ty| schema.kind(ty).keyword());
                Some(Hit { id: labels.id(element).into(), label: name.into(), hint: kind.into(), text: String::new() })
            };
            return picture.meanings.iter().filter_map(hit).collect();
        }
        let (graph, labels) = (model.graph(), Labels::new(model.graph()));
        let hit = |element| {
            let values = graph.stated_attributes(element).map(|(_, value)| graph.schema().describe_value(value));
            let text = values.chain(graph.name(element).map(String::from)).collect::<Vec<_>>().join(" ");
            Hit { id: labels.id(element).into(), label: title(graph, element), hint: whereabouts(graph, element), text }
        };
        graph.elements().map(hit).collect()
    }

    /// What renaming in place starts from; `None` for what has no title.
    pub fn caption(&self, id: &str) -> Option<String> {
        let model = self.editable()?;
        if self.sight.aspect == Aspect::Schema {
            let name = Revision::new(model, None).ok()?.meaning(id).ok()?.name(model.graph().schema())?;
            return Some(name.into());
        }
        let (graph, element) = (model.graph(), find(model.graph(), id).ok()?);
        let text =
            caption_attribute(model, element).map_or(graph.name(element), |name| graph.get(element, &name)?.as_str());
        Some(text.unwrap_or_default().into())
    }

    /// Those of `among` that something can be drawn to from `from`; with a `tool`, something of that type.
    pub fn targets(&self, from: &str, tool: Option<&str>, among: &[String]) -> Vec<String> {
        let Some(model) = self.editable() else { return Vec::new() };
        if self.sight.aspect == Aspect::Schema {
            let Ok(revision) = Revision::new(model, None) else { return Vec::new() };
            return among.iter().filter(|to| !type_links(&revision, from, to, tool).is_empty()).cloned().collect();
        }
        let (graph, mut joiner) = (model.graph(), Joiner::new(model.graph(), tool));
        let Ok(from) = find(graph, from) else { return Vec::new() };
        ids(graph, find_all(graph, among).into_iter().filter(|&to| joiner.can_join(from, to)))
    }

    /// Those of `among` that an end can be moved to.
    pub fn end_targets(&self, id: &str, end: usize, among: &[String]) -> Vec<String> {
        let Some(model) = self.editable() else { return Vec::new() };
        if self.sight.aspect == Aspect::Schema {
            let Ok(revision) = Revision::new(model, None) else { return Vec::new() };
            let fits = |to: &&String| {
                revision
                    .meaning(id)
                    .ok()
                    .zip(revision.type_at(to).ok())
                    .is_some_and(|(line, ty)| revision.can_reconnect(line, end, ty))
            };
            return among.iter().filter(|to| *to != id).filter(fits).cloned().collect();
        }
        let (graph, mut joiner) = (model.graph(), Joiner::new(model.graph(), None));
        let Ok(omniedge) = find(graph, id) else { return Vec::new() };
        ids(graph, find_all(graph, among).into_iter().filter(|&to| joiner.can_reconnect(omniedge, end, to)))
    }

    /// The ways to join two things, the likeliest first.
    pub fn connections(&self, from: &str, to: &str, tool: Option<&str>) -> Vec<Offer> {
        let Some(model) = self.editable() else { return Vec::new() };
        let (links, is_reversed) = match (&self.sight.aspect, find(model.graph(), from), find(model.graph(), to)) {
            (Aspect::Schema, ..) => (
                Revision::new(model, None).map(|revision| type_links(&revision, from, to, tool)).unwrap_or_default(),
                false,
            ),
            (_, Ok(from), Ok(to)) => Joiner::new(model.graph(), tool).links(from, to),
            _ => Default::default(),
        };
        let offer = |link: Link| {
            let (label, hint) = describe(&link);
            Offer {
                is_reversed,
                ..Offer::new(label, Command::Connect { link, from: from.into(), to: to.into() }).hinted(hint)
            }
        };
        links.into_iter().map(offer).collect()
    }

    /// The ways to join something to a new node.
    pub fn branches(&self, from: &str, tool: Option<&str>, site: &Site) -> Vec<Offer> {
        let Some(model) = self.editable() else { return Vec::new() };
        let offer = |node: &str, link: Link| {
            let (label, roles) = describe(&link);
            let hint = if roles.is_empty() { label } else { format!("{label}, {roles}") };
            Offer::new(node, Command::Branch { link, from: from.into(), tool: node.into(), site: site.clone() })
                .hinted(hint)
        };
        if self.sight.aspect == Aspect::Schema {
            let Ok(revision) = Revision::new(model, None) else { return Vec::new() };
            let links = revision.type_at(from).map(|from| revision.links(from, Kind::Node, None)).unwrap_or_default();
            return links
                .into_iter()
                .filter(|link| is_made_by(link, tool))
                .map(|link| offer(KINDS[0].0, link))
                .collect();
        }
        let (graph, mut joiner, mut offers) = (model.graph(), Joiner::new(model.graph(), tool), Vec::new());
        let (Ok(from), owner) = (find(graph, from), site.owner.as_deref().and_then(|id| find(graph, id).ok())) else {
            return offers;
        };
        let mut types: Vec<TypeId> =
            offered_types(graph).into_iter().filter(|&ty| graph.schema().kind(ty) == Kind::Node).collect();
        types.retain(|&ty| owner.is_none_or(|owner| may_contain(graph.schema(), graph.type_of(owner), ty)));
        types.sort_by_key(|&ty| ty != graph.type_of(from));
        for ty in types.into_iter().take(MOST_BRANCHES) {
            let place = owner.map_or(Ok(graph.top()), |owner| joiner.graph.inside(owner));
            let Ok(new) = place.and_then(|place| joiner.graph.add_element(ty, place)) else { continue };
            let (links, is_reversed) = joiner.links(from, new);
            offers.extend(links.into_iter().map(|link| Offer { is_reversed, ..offer(graph.schema().name(ty), link) }));
        }
        offers.sort_by_key(|offer| offer.is_reversed);
        offers
    }

    /// What can be done to the structure of a selection, or without one, to the model's.
    pub fn actions(&self, selection: &[String]) -> Vec<Offer> {
        let Some(graph) = self.editable().map(Model::graph).filter(|_| self.sight.aspect.shows_graph()) else {
            return Vec::new();
        };
        let (elements, labels, mut offers) = (find_all(graph, selection), Labels::new(graph), Vec::new());
        let ports = |owner: Option<String>| {
            let ways = [
                ("Add an input port", Direction::In),
                ("Add an output port", Direction::Out),
                ("Add a two-way port", Direction::None),
            ];
            ways.map(|(label, direction)| Offer::new(label, Command::AddPort { owner: owner.clone(), direction }))
        };
        match elements[..] {
            [] => offers.extend(ports(self.sight.entered.clone())),
            [element] if graph.kind(element) != Kind::Port => {
                let (id, kind, has_graph) =
                    (|| selection[0].clone(), graph.kind(element), !graph.graphs(element).is_empty());
                offers.extend((kind == Kind::Edge).then(|| Offer::new("Reverse", Command::Reverse(id()))));
                let siblings = Vec::from_iter(
                    graph.owner(element).into_iter().flat_map(|_| graph.place_members(graph.place(element))),
                );
                let at = siblings.iter().position(|&sibling| sibling == element).unwrap_or_default();
                offers.extend((at > 0).then(|| Offer::new("Move up in the order", Command::MoveUp(id()))));
                offers.extend(ports(Some(id())));
                offers.push(Offer::new(
                    if has_graph { "Add another graph" } else { "Decompose" },
                    Command::Decompose(id()),
                ));
                offers.extend(
                    (kind == Kind::Omniedge)
                        .then(|| Offer::new("Decompose into links", Command::DecomposeIntoLinks(id()))),
                );
                offers.extend(has_graph.then(|| Offer::new("Flatten", Command::Flatten(id()))));
            }
            _ => {}
        }
        if let Some(owner) =
            elements.first().filter(|&&first| graph.kind(first) != Kind::Port).and_then(|&first| graph.owner(first))
        {
            let into = Site {
                owner: graph.owner(owner).map(|outer| labels.id(outer).into()),
                graph: graph_index(graph, owner),
                at: None,
            };
            let command = Command::Nest { ids: selection.into(), into, by: None };
            offers.push(Offer::new(format!("Move out of {}", title(graph, owner)), command));
        }
        offers.extend(
            (!elements.is_empty())
                .then(|| Offer::new("Make a rule from the selection", Command::MakeRule(selection.into()))),
        );
        offers
    }

    /// The languages that can be brought in, and what else can be done to the model's own.
    pub fn language_actions(&self) -> Vec<Offer> {
        let Some(model) = self.editable() else { return Vec::new() };
        let unused = omnigraph_lang::built_in_languages().filter(|(name, _)| !model.document.uses_built_in(name));
        let offers =
            unused.map(|(name, summary)| Offer::new(format!("Use {name}"), Command::Use(name.into())).hinted(summary));
        let split = Offer::new("Move the language to a file of its own", Command::SplitOffLanguage)
            .hinted("For other models to use");
        offers.chain(model.document.split_off_language().map(|_| split)).collect()
    }

    /// The model's own types, styles and rules, as a file for other models to use; `None` if it declares no type.
    pub fn language_file(&self) -> Option<Download> {
        let document = &self.last_good()?.document;
        let schema = document.graph().schema();
        schema.types().find(|&ty| document.declares(schema.name(ty)))?;
        let declarations = document.declarations();
        let text = [declarations.schema, declarations.rules].join("\n").trim_end().to_owned() + "\n";
        Some(Download { name: format!("{}-language.omni", self.workspace.name()), text })
    }

    /// What else a field that names an element can name.
    pub fn choices(&self, id: &str, key: &Key) -> Vec<Offer> {
        let Some((graph, Ok(element))) = self.editable().map(|model| (model.graph(), find(model.graph(), id))) else {
            return Vec::new();
        };
        let labels = Labels::new(graph);
        if let Key::Target(end) = *key {
            let offer = |to: ElementId| {
                Offer::new(title(graph, to), Command::Reconnect { id: id.into(), end, to: labels.id(to).into() })
                    .hinted(whereabouts(graph, to))
            };
            return find_all(graph, &self.end_targets(id, end, &ids(graph, graph.elements())))
                .into_iter()
                .map(offer)
                .collect();
        }
        let can_own = |&owner: &ElementId| {
            graph.kind(owner) != Kind::Port
                && graph.owners(owner).chain([owner]).all(|outer| outer != element)
                && may_contain(graph.schema(), graph.type_of(owner), graph.type_of(element))
        };
        let nest = |into| Command::Nest { ids: vec![id.into()], into, by: None };
        let offer = |(owner, index): (ElementId, usize)| {
            let which = Some(graph.graphs(owner)).filter(|graphs| graphs.len() > 1).map(|graphs| {
                graph
                    .graph_name(graphs[index])
                    .map_or_else(|| format!(", graph {}", index + 1), |name| format!(", {name}"))
            });
            let into = Site { owner: Some(labels.id(owner).into()), graph: index, at: None };
            Offer::new(title(graph, owner) + &which.unwrap_or_default(), nest(into)).hinted(whereabouts(graph, owner))
        };
        let graphs = graph
            .elements()
            .filter(can_own)
            .flat_map(|owner| (0..graph.graphs(owner).len().max(1)).map(move |index| (owner, index)));
        [Offer::new("The model itself", nest(Site::default()))].into_iter().chain(graphs.map(offer)).collect()
    }

    fn editable(&self) -> Option<&Model> {
        self.last_good().filter(|_| self.can_edit())
    }
}

fn ids(graph: &Graph, elements: impl Iterator<Item = ElementId>) -> Vec<String> {
    let labels = Labels::new(graph);
    elements.map(|element| labels.id(element).into()).collect()
}

fn type_links(revision: &Revision, from: &str, to: &str, tool: Option<&str>) -> Vec<Link> {
    let (Ok(from), Ok(to)) = (revision.type_at(from), revision.type_at(to)) else { return Vec::new() };
    revision.links(from, revision.schema.kind(to), Some(to)).into_iter().filter(|link| is_made_by(link, tool)).collect()
}

fn is_made_by(link: &Link, tool: Option<&str>) -> bool {
    tool.is_none_or(|tool| CONNECTORS.iter().any(|(name, made, _)| *name == tool && made == link))
}

/// A label and a hint.
fn describe(link: &Link) -> (String, String) {
    match link {
        Link::Edge { ty, is_reversed } => (ty.clone(), if *is_reversed { "the other way round" } else { "" }.into()),
        Link::Omniedge { ty, roles: [first, second] } => {
            (ty.clone(), if first == second { String::new() } else { format!("{first} to {second}") })
        }
        Link::End { role, .. } => ("A further end".into(), role.clone()),
        Link::NewMember => ("A further end".into(), String::new()),
        _ => (
            CONNECTORS.iter().find(|connector| connector.1 == *link).map_or("", |connector| connector.0).into(),
            String::new(),
        ),
    }
}

/// Its type, and what tells it from others of that type.
fn whereabouts(graph: &Graph, element: ElementId) -> String {
    let targets: Vec<String> = graph.ends(element).take(4).map(|end| title(graph, graph.target(end))).collect();
    match graph.owner(element) {
        _ if !targets.is_empty() => format!("{}: {}", graph.type_name(element), targets.join(", ")),
        Some(owner) => format!("{} in {}", graph.type_name(element), title(graph, owner)),
        None => graph.type_name(element).into(),
    }
}
