//! Whether an element has its shape: its derivation, or where that got stuck.

use alloc::{format, string::String, vec, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{ElementId, Graph, describe};

use super::capture::Capture;
use super::form::{Anchor, OUTSIDE, ROOT, Vertex};
use super::parse::{Blame, GoalId, Obstacle, Parser, Paused};
use super::{Demanded, Shapes};
use crate::matcher::Meter;

/// The budget of a check, unless it is given, and what each element adds so that size alone never exhausts it.
const WORK: u64 = 200_000_000;
const WORK_PER_ELEMENT: u64 = 4_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict<T = ()> {
    Derived(T),
    Stuck(Stuck),
    /// Nothing is known.
    OutOfBudget,
}

/// The furthest that any derivation got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stuck {
    /// The shape that it was deriving there.
    pub shape: usize,
    pub obstacle: Obstacle,
    pub element: ElementId,
}

/// A tree, in pre-order.
pub type Derivation = Vec<Step>;

/// One use of an alternative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub parent: Option<usize>,
    pub shape: usize,
    pub alternative: usize,
    /// A port is given as its owner.
    pub points: Vec<ElementId>,
    /// Those that the alternative itself spells out.
    pub elements: Vec<ElementId>,
}

impl Shapes {
    pub fn check(&self, graph: &Graph, demand: &Demanded, budget: Option<u64>) -> Verdict {
        match self.parse(graph, demand, budget, false) {
            Verdict::Derived(_) => Verdict::Derived(()),
            Verdict::Stuck(stuck) => Verdict::Stuck(stuck),
            Verdict::OutOfBudget => Verdict::OutOfBudget,
        }
    }

    /// Like [`check`](Self::check), and gives one of the derivations.
    pub fn derive(&self, graph: &Graph, demand: &Demanded, budget: Option<u64>) -> Verdict<Derivation> {
        // Keeping the steps makes failures dearer, so they are found without.
        match self.parse(graph, demand, budget, false) {
            Verdict::Derived(_) => self.parse(graph, demand, budget, true),
            other => other,
        }
    }

    /// Where a derivation got stuck, for people. `place` follows the element.
    pub fn explain(&self, graph: &Graph, stuck: &Stuck, place: &str) -> String {
        let element = describe(graph, stuck.element) + place;
        let why = match stuck.obstacle {
            Obstacle::Misfit => format!("no alternative fits {element}"),
            Obstacle::Spare => format!("{element} is left over"),
            Obstacle::Missing => format!("something is missing at {element}"),
            Obstacle::Intrusion => format!("at {element}, an end leads into nested contents"),
        };
        format!("the derivation got stuck in `{}`: {why}", self.name(stuck.shape))
    }

    fn parse(&self, graph: &Graph, demand: &Demanded, budget: Option<u64>, keeps_steps: bool) -> Verdict<Derivation> {
        let roots = demand.graph.into_iter().flat_map(|nested| graph.contents(nested));
        let mut capture = Capture::new(graph, &self.grammar.vocabulary, roots, |_| false);
        capture.add_links(capture.own_ends());
        let (points, form) = (capture.anchors(&demand.points), capture.finish());
        let pause_at = budget.unwrap_or(WORK).saturating_add(WORK_PER_ELEMENT * form.vertices.len() as u64);
        let mut meter = Meter { spent: 0, pause_at };
        let mut parser = Parser::new(graph.schema().clone(), form, &mut meter.spent);
        parser.goals.witnesses = keeps_steps.then(HashMap::new);
        let goals = self.goals_for(&mut parser, ROOT, demand.shape, &points, &mut meter.spent);
        match parser.solve_any(&self.grammar, &goals, &mut meter) {
            Ok(Some(goal)) => self.steps(&parser, goal, &mut meter).map_or(Verdict::OutOfBudget, Verdict::Derived),
            Ok(None) => Verdict::Stuck(self.stuck(graph, &parser, goals[0], demand)),
            Err(Paused) => Verdict::OutOfBudget,
        }
    }

    /// The goals of which one must derive for one graph of the form to have a shape. The first identifies no points.
    pub(crate) fn goals_for(
        &self,
        parser: &mut Parser,
        level: usize,
        shape: usize,
        points: &[Anchor],
        work: &mut u64,
    ) -> Vec<GoalId> {
        let groups = parser.world.groups_of(level, work);
        let variants = self.grammar.variants_for(shape, points);
        variants.map(|variant| parser.goals.add(variant, points, groups.clone(), work)).collect()
    }

    /// An element that no alternative has at all is surely at fault, however far a derivation got.
    fn stuck(&self, graph: &Graph, parser: &Parser, goal: GoalId, demand: &Demanded) -> Stuck {
        let (Blame { variant, obstacle, vertex, .. }, form) = (parser.goals.blame(goal), &parser.world.form);
        let derivable = self.grammar.element_labels(demand.shape);
        let is_alien =
            |it: &&Vertex| it.graph != OUTSIDE && !derivable.iter().any(|&label| it.label.fits(label, graph.schema()));
        let (obstacle, vertex) = match (form.vertices.iter().find(is_alien), vertex.map(|vertex| form.vertex(vertex))) {
            (Some(alien), blamed) if !blamed.is_some_and(|it| is_alien(&it)) => (Obstacle::Misfit, Some(alien)),
            (_, blamed) => (obstacle, blamed),
        };
        Stuck {
            shape: self.grammar.variants[variant].shape,
            obstacle,
            element: vertex.and_then(|it| it.element).unwrap_or(demand.owner),
        }
    }

    /// Empty derivations can be exponentially large, so this counts against the budget too.
    fn steps(&self, parser: &Parser, root: GoalId, meter: &mut Meter) -> Option<Derivation> {
        let element = |vertex| parser.world.form.vertex(vertex).element;
        let (mut steps, mut pending) = (Derivation::new(), vec![(root, None)]);
        while let Some((goal, mut parent)) = pending.pop() {
            let Some(witness) = parser.goals.witnesses.as_ref().and_then(|all| all.get(&goal)) else { continue };
            meter.spent += 200;
            if meter.is_out() {
                return None;
            }
            let (variant, points, _) = parser.goals.spelled_out(goal);
            let variant = &self.grammar.variants[variant];
            if let (false, Some(alternative)) = (variant.is_helper, variant.productions[witness.production].alternative)
            {
                let points = points.iter().filter_map(|point| element(point.vertex)).collect();
                steps.push(Step { parent, shape: variant.shape, alternative, points, elements: Vec::new() });
                parent = Some(steps.len() - 1);
            }
            steps[parent?].elements.extend(witness.elements.iter().filter_map(|&vertex| element(vertex)));
            pending.extend(witness.children.iter().rev().map(|&child| (child, parent)));
        }
        Some(steps)
    }
}
