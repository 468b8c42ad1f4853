//! Where a shaped rule may match: each shaped element around the match must still derive with a hole in its place.

use alloc::vec::Vec;

use hashbrown::HashSet;
use omnigraph_graph::{ElementId, EndId, GraphId, Kind};

use crate::eval::Bindings;
use crate::ir::{Slot, Sort};
use crate::matcher::{Context, Meter};
use crate::shapes::capture::{Capture, holder};
use crate::shapes::grammar::Grammar;
use crate::shapes::parse::{GoalId, Parser, Paused};

#[derive(Debug)]
pub(crate) struct ContextCheck {
    /// For each shape that is yet to be checked, the goals of which one must derive.
    pending: Vec<(Parser, Vec<GoalId>)>,
    has_answered: bool,
}

impl ContextCheck {
    /// `None` if the match cannot be cut out at its points.
    pub fn new(cx: Context, bindings: &Bindings, work: &mut u64) -> Option<Self> {
        let (graph, shapes, shapely) = (cx.graph, &cx.rule.shapes, cx.rule.shapely.as_ref()?);
        let (home, mut pending) = (graph_of_match(cx, bindings), Vec::new());
        if shaped_graphs(cx, home).next().is_none() {
            return Some(Self { pending, has_answered: false });
        }
        let points = bindings.elements(&shapely.points);
        let cut = Cut::new(cx, bindings, home, &points)?;
        for (nested, owner) in shaped_graphs(cx, home) {
            // The dangling ends that are quickly found spare most candidates the work of a parse.
            let mut ends = cut.named.iter().flat_map(|&element| graph.ends_at(element));
            let dangles = |end| !cut.holds_end(cx, end) && graph.lies_within(graph.omniedge_of(end), nested);
            if ends.any(dangles) {
                return None;
            }
            for demand in shapes.demanded_of(graph, owner).filter(|demand| demand.graph == Some(nested)) {
                let left_out = |element| cut.elements.contains(&element);
                let mut capture = Capture::new(graph, &shapes.grammar.vocabulary, graph.contents(nested), left_out);
                let mut ends = capture.own_ends();
                ends.retain(|&end| !cut.holds_end(cx, end));
                if ends.iter().any(|&end| cut.holds(cx, graph.target(end))) {
                    return None;
                }
                capture.add_links(ends);
                capture.add_hole(shapely.shape, home, &points);
                let own_points = capture.anchors(&demand.points);
                let mut parser = Parser::new(graph.schema().clone(), capture.finish(), work);
                let goals = shapes.root_goals(&mut parser, demand.shape, &own_points, work);
                pending.push((parser, goals));
            }
        }
        Some(Self { pending, has_answered: false })
    }

    /// True at most once.
    pub fn next(&mut self, grammar: &Grammar, meter: &mut Meter) -> Result<bool, Paused> {
        let mut holds = !self.has_answered;
        while let Some((parser, goals)) = self.pending.last_mut().filter(|_| holds) {
            holds = parser.solve_any(grammar, goals, meter)?.is_some();
            self.pending.pop();
        }
        self.has_answered = true;
        Ok(holds)
    }
}

/// The graph that the match of a shaped rule lies in.
pub(super) fn graph_of_match(cx: Context, bindings: &Bindings) -> GraphId {
    let anchor = cx.rule.shapely.as_ref().and_then(|shapely| shapely.anchor);
    anchor.map_or(cx.scope.home(cx.graph).0, |anchor| cx.graph.graph_of(bindings.element(anchor)))
}

/// The elements at which nothing may be attached but the match: inside a shaped element, all that are no points.
pub(super) fn enclosed(cx: Context, bindings: &Bindings) -> Vec<ElementId> {
    let is_shaped = shaped_graphs(cx, graph_of_match(cx, bindings)).next().is_some();
    inner_slots(cx).filter(|_| is_shaped).map(|slot| bindings.element(slot)).collect()
}

/// A graph and those around it, as far as their owners are shaped, with these owners.
fn shaped_graphs(cx: Context, innermost: GraphId) -> impl Iterator<Item = (GraphId, ElementId)> {
    let with_owner = move |nested| Some((nested, cx.graph.graph_owner(nested)?));
    let around = core::iter::successors(with_owner(innermost), move |&(_, it)| with_owner(cx.graph.graph_of(it)));
    around.filter(move |&(_, owner)| cx.rule.shapes.demanded_of(cx.graph, owner).next().is_some())
}

/// The pattern's elements, less the rule's points and the ports that it finds at their owners.
fn inner_slots(cx: Context) -> impl Iterator<Item = Slot> {
    let block = &cx.rule.blocks[0];
    block.binds.iter().copied().filter(move |slot| {
        matches!(cx.rule.variables[*slot].sort, Sort::Element(_))
            && cx.rule.shapely.iter().all(|shapely| !shapely.points.contains(slot))
            && block.pattern.ports.iter().all(|port| port.port != *slot)
    })
}

/// What the hole stands in place of.
struct Cut {
    named: Vec<ElementId>,
    /// With the roots of the variables.
    elements: HashSet<ElementId>,
    roots: HashSet<ElementId>,
    ends: HashSet<EndId>,
}

impl Cut {
    /// `None` unless the match is all that the pattern shows: no element twice, no further contents, no further ends.
    fn new(cx: Context, bindings: &Bindings, home: GraphId, points: &[ElementId]) -> Option<Self> {
        let (graph, pattern) = (cx.graph, &cx.rule.blocks[0].pattern);
        let named: Vec<ElementId> = inner_slots(cx).map(|slot| bindings.element(slot)).collect();
        let roots: HashSet<ElementId> =
            cx.rule.graph_variables().flat_map(|it| &bindings.subgraphs[it.slot].roots).copied().collect();
        let elements: HashSet<ElementId> = named.iter().chain(&roots).copied().collect();
        let sides =
            pattern.arrows.iter().flat_map(|it| [0, 1].map(|side| EndId::of_edge(bindings.element(it.edge), side)));
        let ends: Vec<EndId> =
            pattern.ends.iter().map(|it| EndId::from_raw(bindings.ids[it.end])).chain(sides).collect();
        let (written_ends, cut) = (ends.len(), Self { named, elements, roots, ends: ends.into_iter().collect() });

        let is_nested = |slot| pattern.nestings.iter().any(|nesting| nesting.members.contains(&slot));
        let is_whole = |slot: Slot| {
            let element = bindings.element(slot);
            graph.kind(element) != Kind::Port
                && (is_nested(slot) || graph.graph_of(element) == home)
                && graph.children(element).all(|it| graph.kind(it) == Kind::Port || cut.elements.contains(&it))
                && graph
                    .ends(element)
                    .all(|end| cut.ends.contains(&end) || cut.roots.contains(&holder(graph, graph.target(end))))
        };
        let is_straight = |slots: &[Slot]| {
            let elements: HashSet<u32> = slots.iter().map(|&slot| bindings.ids[slot]).collect();
            elements.len() == slots.iter().collect::<HashSet<_>>().len()
        };
        (cut.elements.len() == cut.named.len() + cut.roots.len()
            && cut.ends.len() == written_ends
            && inner_slots(cx).all(is_whole)
            && cx.rule.graph_variables().all(|variable| is_straight(&variable.points))
            && !points.iter().any(|&point| cut.holds(cx, point)))
        .then_some(cut)
    }

    fn holds(&self, cx: Context, element: ElementId) -> bool {
        core::iter::once(element).chain(cx.graph.owners(element)).any(|it| self.elements.contains(&it))
    }

    /// A variable also holds the ends that point into it from its points.
    fn holds_end(&self, cx: Context, end: EndId) -> bool {
        self.ends.contains(&end)
            || self.holds(cx, cx.graph.omniedge_of(end))
            || self.roots.contains(&holder(cx.graph, cx.graph.target(end)))
    }
}
