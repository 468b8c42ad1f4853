//! Where a shaped rule may match: each shaped element around the match must still derive with a hole in its place.

use alloc::vec::Vec;

use hashbrown::HashSet;
use omnigraph_graph::{ElementId, EndId, GraphId, Kind};

use crate::eval::Bindings;
use crate::ir::{Action, Site, Slot, Sort};
use crate::matcher::{Context, Meter};
use crate::shapes::capture::{Capture, holder};
use crate::shapes::form::ROOT;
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
        if !lies_in_one_place(cx, bindings, home) {
            return None;
        } else if !is_guarded(cx, bindings, home) {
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
                let goals = shapes.goals_for(&mut parser, ROOT, demand.shape, &own_points, work);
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
    match cx.rule.shapely.as_ref().map(|shapely| shapely.site) {
        Some(Site::Beside(anchor)) => cx.graph.graph_of(bindings.element(anchor)),
        Some(Site::InGraph(home)) => GraphId::from_raw(bindings.ids[home]),
        _ => cx.scope.home(cx.graph).0,
    }
}

/// The graphs that a match of nothing but points and variables may lie in: beside or at its first point, else anywhere.
pub(super) fn possible_homes(cx: Context, bindings: &Bindings, work: &mut u64) -> Vec<GraphId> {
    let graph = cx.graph;
    let mut homes: Vec<GraphId> = match cx.rule.shapely.iter().flat_map(|shapely| &shapely.points).next() {
        Some(&point) => {
            let point = bindings.element(point);
            let owner = Some(holder(graph, point)).filter(|&owner| owner != point);
            let inside = owner.into_iter().flat_map(|owner| graph.graphs(owner)).copied();
            let around = graph.ends_at(point).map(|end| graph.graph_of(graph.omniedge_of(end)));
            [graph.graph_of(point)].into_iter().chain(around).chain(inside).collect()
        }
        None => {
            let visible = graph.elements().filter(|&element| cx.scope.contains(graph, element));
            *work += graph.len() as u64;
            [cx.scope.home(graph).0].into_iter().chain(visible.flat_map(|it| graph.graphs(it)).copied()).collect()
        }
    };
    let mut seen = HashSet::new();
    *work += homes.len() as u64;
    homes.retain(|&home| seen.insert(home));
    homes
}

/// The elements at which nothing may be attached but the match: where shapes are at stake, all that are no points.
pub(super) fn enclosed(cx: Context, bindings: &Bindings) -> Vec<ElementId> {
    let is_guarded = is_guarded(cx, bindings, graph_of_match(cx, bindings));
    inner_slots(cx).filter(|_| is_guarded).map(|slot| bindings.element(slot)).collect()
}

/// Whether the match lies in a shaped element, or reaches into one.
fn is_guarded(cx: Context, bindings: &Bindings, home: GraphId) -> bool {
    let is_shaped = |slot| cx.rule.shapes.demanded_of(cx.graph, bindings.element(slot)).next().is_some();
    shaped_graphs(cx, home).next().is_some() || opened_slots(cx).any(is_shaped)
}

/// No element of the match lies in a shaped element that the rest is outside of. And where the rule changes what an
/// element holds, that element demands no shape beyond those of the pattern's type, which were checked on loading.
fn lies_in_one_place(cx: Context, bindings: &Bindings, home: GraphId) -> bool {
    let (graph, shapes, pattern) = (cx.graph, &cx.rule.shapes, &cx.rule.blocks[0].pattern);
    let innermost = |nested| shaped_graphs(cx, nested).next().map(|shaped| shaped.0);
    let is_outermost = |slot: &Slot| pattern.nestings.iter().all(|nesting| !nesting.members.contains(slot));
    let points = cx.rule.shapely.iter().flat_map(|shapely| &shapely.points).copied();
    let changed = inner_slots(cx).chain(points.filter(|&point| graph.kind(bindings.element(point)).has_ends()));
    let is_within = |slot| {
        let own = innermost(graph.graph_of(bindings.element(slot)));
        own.is_none() || shaped_graphs(cx, home).any(|shaped| Some(shaped.0) == own)
    };
    let is_foreseen = |slot: Slot| {
        let count = |ty| shapes.demanded_by(graph.schema(), ty).count();
        cx.rule.variables[slot].sort.ty().map(count) == Some(count(graph.type_of(bindings.element(slot))))
    };
    changed.filter(is_outermost).all(is_within) && opened_slots(cx).all(is_foreseen)
}

/// The pattern's elements that have braces, in the pattern or in the rewrite, or that are retyped.
fn opened_slots(cx: Context) -> impl Iterator<Item = Slot> {
    let block = &cx.rule.blocks[0];
    let is_opened = |slot: Slot, action: &Action| match *action {
        Action::OpenGraph { owner, .. } | Action::Retype { old: owner, .. } => owner == slot,
        _ => false,
    };
    inner_slots(cx).filter(move |&slot| {
        block.pattern.nestings.iter().any(|nesting| nesting.owner == slot)
            || block.rewrite.actions.iter().any(|action| is_opened(slot, action))
    })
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
