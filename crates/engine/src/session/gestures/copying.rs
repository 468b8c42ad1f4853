//! Copying, pasting and duplicating. What is copied is `.omni` text, so it can be pasted into any text too.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use omnigraph_graph::{ElementId, Graph, GraphId, Item, Kind, Labels, Place, ValueType, View};
use omnigraph_lang::{Document, give_names, print_graph, print_name, print_value};
use omnigraph_style::Spot;

use super::ends::holder;
use super::{Draft, Outcome, Site, find, find_all, fresh_name, type_named};
use crate::session::report::describe;
use crate::session::{Chart, Session};
use crate::{File, Severity};

const HEADING: &str = "// Copied from a diagram";
/// Between a selection and its duplicate.
const GAP: i32 = 40;

/// Whether this is text from [`Session::copy`].
pub fn is_copied(text: &str) -> bool {
    text.starts_with(HEADING)
}

impl Session {
    /// These elements as text, with their contents, what they point at, and the lines between all of those.
    pub fn copy(&self, ids: &[String], chart: Option<&Chart>) -> Option<String> {
        let graph = self.last_good().filter(|_| self.sight.aspect.shows_graph())?.graph();
        let elements = closure(graph, &find_all(graph, ids), true);
        let mut copy = Graph::new(graph.schema().clone());
        let top = copy.top();
        let twins =
            transplant(graph, &elements, &mut copy, |_| top, |_| None).ok().filter(|twins| !twins.is_empty())?;
        let (labels, mut layout) = (Labels::new(graph), String::new());
        let corners: BTreeMap<&str, [i32; 2]> = chart
            .into_iter()
            .flat_map(Chart::shapes)
            .map(|shape| (&*shape.id, [shape.bounds.x as i32, shape.bounds.y as i32]))
            .collect();
        for (element, spot) in chart.into_iter().flat_map(|chart| chart.placing.of(graph)) {
            let Some(&twin) = twins.get(&element) else { continue };
            give_names(&mut copy, &[twin]).ok()?;
            let corner = corners.get(&*labels.id(element)).filter(|_| copy.owner(twin).is_none());
            let [x, y] = corner.copied().unwrap_or(spot.at);
            layout += &format!("  {} at ({x}, {y});\n", print_name(copy.name(twin)?));
        }
        let layout = if layout.is_empty() { layout } else { format!("layout {{\n{layout}}}\n") };
        Some(format!("{HEADING}\n{}{layout}", print_graph(&View::new(&copy), None)))
    }
}

impl Draft<'_> {
    pub(super) fn duplicate(&mut self, selected: &[ElementId]) -> Outcome<()> {
        let old = self.model.graph();
        let (elements, labels) = (closure(old, selected, false), Labels::new(old));
        let twins = transplant(old, &elements, &mut self.graph, |root| old.beside(root), Some)?;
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
        let owner = site.owner.as_deref().map(|id| find(&self.graph, id)).transpose()?;
        let (source, place) = (pasted.graph(), self.place_in(owner)?);
        let twins = transplant(source, &Vec::from_iter(source.elements()), &mut self.graph, |_| place, |_| None)?;

        let spot = |element| pasted.notation().layout.spots.get(source.name(element)?).copied();
        let roots: Vec<ElementId> = source.contents(GraphId::TOP).collect();
        let corner = roots
            .iter()
            .filter_map(|&root| spot(root))
            .map(|spot| spot.at)
            .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1])]);
        let shift = corner
            .zip(site.at.and_then(|at| self.spot_at(owner, at)))
            .map(|(from, to)| [0, 1].map(|axis| to.at[axis] - from[axis]));
        for (&element, &twin) in twins.iter().filter(|(element, _)| source.kind(**element) != Kind::Port) {
            let shift = if source.owner(element).is_some() { shift.map(|_| [0, 0]) } else { shift };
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

/// The selected elements, their contents and the lines between them, in order; `with_targets`, what they point at too.
pub(super) fn closure(graph: &Graph, selected: &[ElementId], with_targets: bool) -> Vec<ElementId> {
    let (mut all, mut pending) = (BTreeSet::new(), selected.to_vec());
    pending.retain(|&element| graph.kind(element) != Kind::Port);
    while let Some(element) = pending.pop() {
        if !all.insert(element) {
            continue;
        }
        pending.extend(graph.children(element));
        if with_targets && selected.contains(&element) {
            let targets = graph.ends(element).map(|end| holder(graph, graph.target(end)));
            pending.extend(targets.filter(|&target| graph.kind(target) != Kind::Port));
        }
        let is_between =
            |&line: &ElementId| graph.arity(line) > 1 && graph.ends(line).all(|end| all.contains(&graph.target(end)));
        pending.extend(graph.ends_at(element).map(|end| graph.omniedge_of(end)).filter(is_between));
    }
    graph.elements().filter(|element| all.contains(element)).collect()
}

/// Copies elements, which are in order, and gives the copy of each. `outside` says what an end at any other points at.
fn transplant(
    source: &Graph,
    elements: &[ElementId],
    graph: &mut Graph,
    place_of_root: impl Fn(ElementId) -> Place,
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
            let place = graphs
                .get(&source.graph_of(element))
                .map_or_else(|| place_of_root(element), |&nested| graph.end_of(nested, None));
            let twin = if source.kind(element) == Kind::Edge {
                graph.add_loose_edge(ty, place)
            } else {
                graph.add_element(ty, place)
            }?;
            if let Some(name) = source.name(element) {
                graph.set_name(twin, &fresh_name(name, |name| graph.named(name).is_some()))?;
            }
            graph.set_level(twin, source.level(element));
            twin
        };
        copy_values(source, element.into(), graph, twin.into())?;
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
