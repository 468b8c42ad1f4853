//! Gives each piece of a frame to one of its variables, in every way that their points and shapes allow.

use alloc::{vec, vec::Vec};

use omnigraph_graph::{ElementId, Graph, GraphId};

use super::context;
use crate::eval::Bindings;
use crate::ir::{Frame, GraphVariable, Slot};
use crate::matcher::{Context, Meter};
use crate::shapes::capture::{Capture, holder};
use crate::shapes::form::{Anchor, ROOT};
use crate::shapes::grammar::{Count, Grammar};
use crate::shapes::parse::{GoalId, Group, Parser, Paused, Sharing, Sorting, Tick};

#[derive(Debug)]
pub(crate) struct Splitter {
    parser: Parser,
    takers: Vec<Taker>,
    /// Outside braces, pieces may be left to nobody, unless they are attached to one of these.
    spared_unless_at: Option<Vec<Anchor>>,
    stage: Stage,
}

#[derive(Debug)]
struct Taker {
    slot: Slot,
    points: Vec<Anchor>,
    /// Of its shape, if it has one.
    variants: Option<Vec<usize>>,
}

#[derive(Debug)]
enum Stage {
    Sorting(Sorting),
    Sharing(Sharing),
    /// For each variable with a shape, the goals of which one must derive.
    Checking(Sharing, Vec<Vec<GoalId>>),
    /// The numbers are right. For each group: who gets which of its members.
    Dealing(Sharing, Vec<(Group, Vec<usize>)>),
    Done,
}

impl Splitter {
    pub fn of_frame(cx: Context, bindings: &Bindings, frame: &Frame, named: &[Slot], work: &mut u64) -> Option<Self> {
        let (graph, home) = (cx.graph, home(cx, bindings, frame));
        let named = bindings.elements(named);
        let lies_at_home = |element: ElementId| home.is_some() && graph.place_graph(graph.place(element)) == home;
        let is_free = |element: ElementId| lies_at_home(element) && !named.contains(&element);
        // A variable takes an element with all that it holds, so it cannot take one that holds something named.
        let hosts: Vec<ElementId> = named.iter().flat_map(|&it| graph.owners(it)).filter(|&it| is_free(it)).collect();
        let enclosed = if frame.graph.is_some() { named.clone() } else { context::enclosed(cx, bindings) };
        let mut attached = enclosed.iter().filter(|&&element| lies_at_home(element));
        if (frame.graph.is_some() && !hosts.is_empty())
            || !attached.all(|&element| can_be_cut_loose(cx, bindings, frame, element, is_free, work))
        {
            return None;
        }
        let contents = home.into_iter().flat_map(|home| graph.contents(home));
        let roots: Vec<ElementId> = contents.filter(|root| !named.contains(root) && !hosts.contains(root)).collect();
        Some(Self::among(cx, bindings, &roots, &frame.variables, frame.graph.is_none().then_some(&enclosed), work))
    }

    /// Splits these siblings.
    pub fn among(
        cx: Context,
        bindings: &Bindings,
        roots: &[ElementId],
        variables: &[GraphVariable],
        spared_unless_at: Option<&[ElementId]>,
        work: &mut u64,
    ) -> Self {
        let grammar = &cx.rule.shapes.grammar;
        let mut capture = Capture::new(cx.graph, &grammar.vocabulary, roots.iter().copied(), |_| false);
        capture.add_links([capture.own_ends(), capture.incoming_ends()].concat());
        let taker = |variable: &GraphVariable| {
            let points = capture.anchors(&bindings.elements(&variable.points));
            let variants = variable.shape.map(|shape| grammar.variants_for(shape, &points).collect());
            Taker { slot: variable.slot, points, variants }
        };
        let takers: Vec<Taker> = variables.iter().map(taker).collect();
        let spared_unless_at = spared_unless_at.map(|elements| capture.anchors(elements));
        let mut parser = Parser::new(cx.graph.schema().clone(), capture.finish(), work);
        let groups = parser.world.groups_of(ROOT, work);
        let leaves = leaves(grammar, &takers).filter(|_| groups.len() >= Sorting::WORTHWHILE);
        let mut splitter = Self { parser, takers, spared_unless_at, stage: Stage::Done };
        let Parser { world, goals, .. } = &mut splitter.parser;
        splitter.stage = match leaves {
            Some(leaves) => Stage::Sorting(Sorting::new(grammar, world, goals, &groups, leaves, work)),
            None => splitter.share(grammar, groups),
        };
        splitter
    }

    /// Binds the variables to the next split, if there is one.
    pub fn next(&mut self, grammar: &Grammar, bindings: &mut Bindings, meter: &mut Meter) -> Result<bool, Paused> {
        loop {
            if meter.is_out() {
                return Err(Paused);
            }
            let mut derives = true;
            match &mut self.stage {
                Stage::Sorting(sorting) => sorting.try_all(grammar, &mut self.parser, meter)?,
                Stage::Checking(_, demands) => {
                    for goals in demands {
                        derives = derives && self.parser.solve_any(grammar, goals, meter)?.is_some();
                    }
                }
                _ => {}
            }
            meter.spent += 3;
            self.stage = match core::mem::replace(&mut self.stage, Stage::Done) {
                Stage::Sorting(sorting) => {
                    let groups = sorting.finish(&mut self.parser.world, &self.parser.goals);
                    self.share(grammar, groups)
                }
                Stage::Sharing(mut sharing) => match sharing.step() {
                    Tick::Working => Stage::Sharing(sharing),
                    Tick::Found => {
                        let demands = self.demands(sharing.shares(), &mut meter.spent);
                        Stage::Checking(sharing, demands)
                    }
                    Tick::Done => Stage::Done,
                },
                Stage::Checking(sharing, _) if !derives => Stage::Sharing(sharing),
                Stage::Checking(sharing, _) => {
                    let deal = |(taker, count): (usize, u32)| core::iter::repeat_n(taker, count as usize);
                    let hands =
                        sharing.by_group().map(|(group, cells)| (group, cells.flat_map(deal).collect())).collect();
                    Stage::Dealing(sharing, hands)
                }
                Stage::Dealing(sharing, mut hands) => {
                    let has_more = hands.iter_mut().rev().any(|(_, hand)| next_permutation(hand));
                    if has_more { Stage::Dealing(sharing, hands) } else { Stage::Sharing(sharing) }
                }
                Stage::Done => return Ok(false),
            };
            if let Stage::Dealing(_, hands) = &self.stage {
                self.bind(hands, bindings, &mut meter.spent);
                return Ok(true);
            }
        }
    }

    /// Whatever is spared goes to one more taker.
    fn share(&self, grammar: &Grammar, groups: Vec<Group>) -> Stage {
        let outlines = |variants: &'_ [usize]| Vec::from_iter(variants.iter().map(|&it| &grammar.variants[it].outline));
        let limits = self.takers.iter().map(|taker| {
            let counts = taker.variants.as_deref().map(|all| outlines(all).into_iter().map(|it| it.pieces()));
            counts.and_then(|counts| counts.reduce(Count::hull)).unwrap_or(Count::ANY)
        });
        let admits = |taker: usize, group| {
            let anchors = &self.parser.world.sample(group).anchors;
            let is_at = |points: &[Anchor], anchor: Anchor| points.iter().any(|point| point.covers(anchor));
            match self.takers.get(taker) {
                Some(Taker { points, variants: Some(all), .. }) => {
                    outlines(all).iter().any(|it| it.admits(points, anchors))
                }
                Some(Taker { points, .. }) => anchors.iter().all(|&anchor| is_at(points, anchor)),
                None => self.spared_unless_at.iter().all(|points| !anchors.iter().any(|&anchor| is_at(points, anchor))),
            }
        };
        let limits = limits.chain(self.spared_unless_at.iter().map(|_| Count::ANY));
        Sharing::new(groups, limits, admits).map_or(Stage::Done, Stage::Sharing)
    }

    fn demands(&mut self, shares: Vec<Vec<Group>>, work: &mut u64) -> Vec<Vec<GoalId>> {
        *work += shares.iter().map(|share| 10 + share.len() as u64).sum::<u64>();
        let goals = &mut self.parser.goals;
        let of_taker = |(taker, share): (&Taker, Vec<Group>)| {
            Some(taker.variants.as_ref()?.iter().map(|&it| goals.add(it, &taker.points, share.clone(), work)).collect())
        };
        self.takers.iter().zip(shares).filter_map(of_taker).collect()
    }

    fn bind(&self, hands: &[(Group, Vec<usize>)], bindings: &mut Bindings, work: &mut u64) {
        let (world, mut held) = (&self.parser.world, vec![Vec::new(); self.takers.len()]);
        for (&piece, &taker) in hands.iter().flat_map(|(group, hand)| world.classes.members(*group).iter().zip(hand)) {
            held.get_mut(taker).into_iter().for_each(|held| held.extend(world.pieces.members(&world.form, piece)));
            *work += 10;
        }
        for (taker, mut vertices) in self.takers.iter().zip(held) {
            *work += 10 * vertices.len() as u64;
            vertices.sort_unstable();
            let roots = vertices.into_iter().filter_map(|vertex| world.form.vertex(vertex).element);
            bindings.subgraph_mut(taker.slot).roots = roots.collect();
        }
    }
}

/// The graph that a frame's variables lie in. Braces with only variables also match an element that has no graph.
pub(super) fn home(cx: Context, bindings: &Bindings, frame: &Frame) -> Option<GraphId> {
    match frame.graph {
        Some(slot) => Some(GraphId::from_raw(bindings.ids[slot])).filter(|&graph| graph != GraphId::TOP),
        None => Some(context::graph_of_match(cx, bindings)),
    }
}

/// A quick test before the whole frame is read: some variable could take each free omniedge at a named element.
fn can_be_cut_loose(
    cx: Context,
    bindings: &Bindings,
    frame: &Frame,
    element: ElementId,
    is_free: impl Fn(ElementId) -> bool,
    work: &mut u64,
) -> bool {
    let (graph, grammar): (&Graph, _) = (cx.graph, &cx.rule.shapes.grammar);
    let mut ends = graph.ports(Some(element)).chain([element]).flat_map(|target| graph.ends_at(target));
    ends.all(|end| {
        let (omniedge, target) = (graph.omniedge_of(end), graph.target(end));
        let (link, far) = (grammar.vocabulary.label(graph, end), grammar.vocabulary.label(graph, omniedge));
        let takes = |variable: &GraphVariable, index: usize| {
            let sockets = |shape| grammar.variants_of(shape).flat_map(move |it| &grammar.variants[it].sockets[index]);
            [target, holder(graph, target)].contains(&bindings.element(variable.points[index]))
                && variable.shape.is_none_or(|shape| sockets(shape).any(|it| it.takes(link, Some(far), graph.schema())))
        };
        *work += 4;
        !is_free(omniedge) || frame.variables.iter().any(|it| (0..it.points.len()).any(|index| takes(it, index)))
    })
}

/// What the pieces can be sorted by, unless some variable's shape needs to see several of them at once.
fn leaves(grammar: &Grammar, takers: &[Taker]) -> Option<Vec<(usize, Vec<Anchor>)>> {
    let mut found = Vec::new();
    for taker in takers {
        for &variant in taker.variants.iter().flatten() {
            found.extend(grammar.variants[variant].leaves_at(&taker.points)?);
        }
    }
    Some(found).filter(|found| !found.is_empty())
}

/// Steps to the next arrangement in lexicographic order. After the last, it goes back to the first and says false.
fn next_permutation(items: &mut [usize]) -> bool {
    let pivot = items.windows(2).rposition(|pair| pair[0] < pair[1]);
    if let Some(pivot) = pivot {
        items.swap(pivot, items.iter().rposition(|&item| item > items[pivot]).unwrap_or(pivot));
    }
    items[pivot.map_or(0, |pivot| pivot + 1)..].reverse();
    pivot.is_some()
}
