//! Copying, pasting and duplicating. What is copied is `.omni` text, so it can be pasted into any text too.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use omnigraph_graph::{ElementId, Graph, GraphId, Item, Kind, Labels, Place, ValueType, View};
use omnigraph_lang::{Document, give_tagged_names, print_graph, print_name, print_value};
use omnigraph_style::Spot;

use super::ends::holder;
use super::{Draft, Outcome, Site, find_all, made_up_name, type_named};
use crate::session::report::describe;
use crate::session::{Chart, Session};
use crate::{File, Model, Severity};

const HEADING: &str = "// Copied from a diagram";
/// Starts the line of each element that is there only for the ends at it.
const POINTED_AT: &str = "// Pointed at: ";
/// Between a selection and its duplicate.
const GAP: i32 = 40;

/// Whether this is text from [`Session::copy`].
pub fn is_copied(text: &str) -> bool {
    text.starts_with(HEADING)
}

impl Session {
    /// These elements as text, with their contents, what they point at, and the lines between all of those.
    pub fn copy(&self, ids: &[String], chart: Option<&Chart>) -> Option<String> {
        let model = self.last_good().filter(|_| self.sight.aspect.shows_graph())?;
        let graph = model.graph();
        let own = closure(graph, &find_all(graph, ids));
        let (around, mut copy) = (pointed_at(graph, &own), Graph::new(graph.schema().clone()));
        let elements: Vec<ElementId> =
            graph.elements().filter(|element| own.contains(element) || around.contains(element)).collect();
        let in_same_part = |copy: &mut Graph, root| {
            let path = graph.part(root).map(|part| graph.part_path(part)).unwrap_or_default();
            let part = path.into_iter().fold(None, |parent, name| Some(copy.declare_part(parent, name)));
            copy.end_of(GraphId::TOP, part)
        };
        let twins = transplant(model, graph, &elements, &mut copy, in_same_part, |_| None)
            .ok()
            .filter(|twins| !twins.is_empty())?;
        let (labels, mut layout) = (Labels::new(graph), String::new());
        let corners: BTreeMap<&str, [i32; 2]> = chart
            .into_iter()
            .flat_map(Chart::shapes)
            .map(|shape| (&*shape.id, [shape.bounds.x as i32, shape.bounds.y as i32]))
            .collect();
        for (element, spot) in chart.into_iter().flat_map(|chart| chart.placing.of(graph)) {
            let Some(&twin) = twins.get(&element) else { continue };
            give_tagged_names(&mut copy, &[twin], self.name_tag()).ok()?;
            let corner = corners.get(&*labels.id(element)).filter(|_| copy.owner(twin).is_none());
            let [x, y] = corner.copied().unwrap_or(spot.at);
            layout += &format!("  {} at ({x}, {y});\n", print_name(copy.name(twin)?));
        }
        let layout = if layout.is_empty() { layout } else { format!("layout {{\n{layout}}}\n") };
        let names = around
            .iter()
            .filter(|&&element| graph.kind(element) != Kind::Port)
            .filter_map(|&element| graph.name(element));
        let notes: String = names.map(|name| format!("{POINTED_AT}{}\n", print_name(name))).collect();
        Some(format!("{HEADING}\n{notes}{}{layout}", print_graph(&View::new(&copy), None)))
    }
}

impl Draft<'_> {
    pub(super) fn duplicate(&mut self, selected: &[ElementId]) -> Outcome<()> {
        let old = self.model.graph();
        let own = closure(old, selected);
        let (elements, labels) =
            (Vec::from_iter(old.elements().filter(|element| own.contains(element))), Labels::new(old));
        let twins = transplant(self.model, old, &elements, &mut self.graph, |_, root| old.beside(root), Some)?;
        let ids = elements.iter().map(|&element| labels.id(element).into()).collect();
        let width = self.chart.and_then(|chart| chart.bounds_of(&ids)).map_or(0, |bounds| bounds.width as i32);
        for (element, Spot { at: [x, y], size }) in self.chart.into_iter().flat_map(|chart| chart.placing.of(old)) {
            let shift =
                if old.owner(element).is_some_and(|owner| twins.contains_key(&owner)) { 0 } else { width + GAP };
            let spot = Spot { at: [x.saturating_add(shift).min(Spot::LIMIT), y], size };
            self.spots.extend(twins.get(&element).map(|&twin| (twin, Some(spot))));
        }
        self.selected = selected.iter().filter_map(|element| twins.get(element).copied()).collect();
        Ok(())
    }

    pub(super) fn paste(&mut self, text: &str, site: &Site) -> Outcome<()> {
        let language = File::new("language.omni", self.model.document.declarations().schema);
        let pasted = Document::load(vec![File::new("pasted.omni", text), language], &mut &[][..]);
        let mut problems = pasted.diagnostics().iter();
        if let Some(error) = problems.find(|it| it.severity == Severity::Error && it.file.name() == "pasted.omni") {
            return Err(format!("these elements do not fit this model. {}", describe(error)).into());
        }
        let (old, source, place) = (self.model.graph(), pasted.graph(), self.place_in(site)?);
        let pointed_at: BTreeSet<&str> = text.lines().filter_map(|line| line.strip_prefix(POINTED_AT)).collect();
        let existing = |element: ElementId| {
            let name = source.name(holder(source, element)).filter(|name| pointed_at.contains(&*print_name(name)))?;
            let same = old.named(name)?;
            if source.kind(element) == Kind::Port { old.port(same, source.name(element)?) } else { Some(same) }
        };
        let in_same_part = |graph: &mut Graph, root| {
            let part = source
                .part(root)
                .filter(|_| site.owner.is_none())
                .and_then(|part| graph.part_named(&source.part_path(part)));
            part.map_or(place, |part| graph.end_of(GraphId::TOP, Some(part)))
        };
        let new: Vec<ElementId> = source.elements().filter(|&element| existing(element).is_none()).collect();
        let twins = transplant(self.model, source, &new, &mut self.graph, in_same_part, existing)?;

        let spot = |element| pasted.notation().layout.spots.get(source.name(element)?).copied();
        let roots: Vec<ElementId> = new
            .iter()
            .copied()
            .filter(|&element| source.owner(element).is_none_or(|owner| !twins.contains_key(&owner)))
            .collect();
        let corner = roots
            .iter()
            .filter_map(|&root| spot(root))
            .map(|spot| spot.at)
            .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1])]);
        let shift = corner
            .zip(site.at.and_then(|at| self.spot_at(site, at)))
            .map(|(from, to)| [0, 1].map(|axis| to.at[axis] - from[axis]));
        for (&element, &twin) in twins.iter().filter(|(element, _)| source.kind(**element) != Kind::Port) {
            let shift = if !roots.contains(&element) { shift.map(|_| [0, 0]) } else { shift };
            if let Some((spot, shift)) = spot(element).zip(shift) {
                let at = [0, 1].map(|axis| (spot.at[axis] + shift[axis]).clamp(-Spot::LIMIT, Spot::LIMIT));
                self.spots.insert(twin, Some(Spot { at, ..spot }));
            }
            self.bring_into_sight(twin);
        }
        self.selected = roots.iter().filter_map(|root| twins.get(root).copied()).collect();
        Ok(())
    }
}

/// The selected elements, their contents, and the lines between them.
fn closure(graph: &Graph, selected: &[ElementId]) -> BTreeSet<ElementId> {
    let (mut all, mut pending) = (BTreeSet::new(), selected.to_vec());
    pending.retain(|&element| graph.kind(element) != Kind::Port);
    while let Some(element) = pending.pop() {
        if all.insert(element) {
            pending.extend(graph.children(element));
            let is_between = |&line: &ElementId| {
                graph.arity(line) > 1 && graph.ends(line).all(|end| all.contains(&graph.target(end)))
            };
            pending.extend(graph.ends_at(element).map(|end| graph.omniedge_of(end)).filter(is_between));
        }
    }
    all
}

/// What else it takes for all ends of these elements to have their targets, with the ports of that.
fn pointed_at(graph: &Graph, own: &BTreeSet<ElementId>) -> BTreeSet<ElementId> {
    let (mut all, mut pending) = (BTreeSet::new(), Vec::from_iter(own.iter().copied()));
    while let Some(element) = pending.pop() {
        for target in graph.ends(element).map(|end| holder(graph, graph.target(end))) {
            if graph.kind(target) != Kind::Port && !own.contains(&target) && all.insert(target) {
                all.extend(graph.ports(Some(target)));
                pending.push(target);
            }
        }
    }
    all
}

/// Copies elements, which are in order, and gives the copy of each. `outside` says what an end at any other points at.
fn transplant(
    model: &Model,
    source: &Graph,
    elements: &[ElementId],
    graph: &mut Graph,
    place_of_root: impl Fn(&mut Graph, ElementId) -> Place,
    outside: impl Fn(ElementId) -> Option<ElementId>,
) -> Outcome<BTreeMap<ElementId, ElementId>> {
    let (mut twins, mut graphs) = (BTreeMap::new(), BTreeMap::new());
    for &element in elements {
        let ty = type_named(graph, source.type_name(element))?;
        let twin = if source.kind(element) == Kind::Port {
            let (name, Some(&owner)) =
                (source.name(element).unwrap_or_default(), source.owner(element).and_then(|owner| twins.get(&owner)))
            else {
                continue;
            };
            graph
                .port(owner, name)
                .map_or_else(|| graph.add_port(Some(owner), name, source.port_direction(element), ty), Ok)?
        } else {
            let place = match graphs.get(&source.graph_of(element)) {
                Some(&nested) => graph.end_of(nested, None),
                None => place_of_root(graph, element),
            };
            let twin = if source.kind(element) == Kind::Edge {
                graph.add_loose_edge(ty, place)
            } else {
                graph.add_element(ty, place)
            }?;
            if let Some(name) = source.name(element) {
                let is_taken = |name: &str| graph.named(name).is_some();
                graph
                    .set_name(twin, &if is_taken(name) { made_up_name(model, name, is_taken) } else { name.into() })?;
            }
            graph.set_level(twin, source.level(element));
            twin
        };
        copy_values(source, element.into(), graph, twin.into())?;
        // Only the outermost copies need another title to be told from their originals.
        let is_inner = source.owner(element).is_some_and(|owner| twins.contains_key(&owner));
        if let Some(name) = source.name(element).filter(|&name| is_inner && graph.name(twin) != Some(name))
            && source.kind(element) == Kind::Node
            && graph.get(twin, "name") == Some(&"".into())
        {
            graph.set(twin, "name", name.into())?;
        }
        for &nested in source.graphs(element) {
            let copy = graph.add_graph(twin)?;
            graph.set_graph_name(copy, source.graph_name(nested));
            graph.retype(copy, type_named(graph, source.type_name(nested))?)?;
            copy_values(source, nested.into(), graph, copy.into())?;
            graphs.insert(nested, copy);
        }
        twins.insert(element, twin);
    }
    let mut loose = Vec::new();
    for (&element, &twin) in elements.iter().filter_map(|element| twins.get_key_value(element)) {
        let target = |end| twins.get(&source.target(end)).copied().or_else(|| outside(source.target(end)));
        if source.kind(element) == Kind::Edge {
            match Vec::from_iter(source.ends(element).filter_map(target))[..] {
                [from, to] => graph.attach_edge(twin, from, to),
                _ => loose.push(twin),
            }
            continue;
        }
        for (end, target) in source.ends(element).filter_map(|end| Some((end, target(end)?))) {
            let copy = graph.add_end(twin, type_named(graph, source.type_name(end))?, target)?;
            if graph.direction(copy) != source.direction(end) {
                graph.set_direction(copy, source.direction(end))?;
            }
            copy_values(source, end.into(), graph, copy.into())?;
        }
    }
    for edge in loose {
        if graph.is_alive(edge) {
            graph.delete(edge);
        }
    }
    twins.retain(|_, twin| graph.is_alive(*twin));
    Ok(twins)
}

fn copy_values(source: &Graph, from: Item, graph: &mut Graph, to: Item) -> Outcome<()> {
    for (name, value) in source.stated_attributes(from) {
        // Literals go by their positions, which only the same schema shares for sure.
        let value = if Arc::ptr_eq(source.schema(), graph.schema()) {
            value.clone()
        } else {
            let text = File::new("value", print_value(source.schema(), value, false));
            Document::value(graph, &text, &ValueType::Any)
                .map_err(|_| format!("this model cannot hold the value of `{name}`"))?
        };
        graph.set(to, name, value)?;
    }
    Ok(())
}
