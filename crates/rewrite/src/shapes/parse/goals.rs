//! The memo: each question "do these pieces derive from this variant at these points?", and what is known of it.
//!
//! A goal can depend on itself, through empty or one-call alternatives. It then counts as failed for the time being,
//! and so do the goals that fail because of that. As in Tarjan's algorithm, such failures become final when the oldest
//! goal that they lean on fails too, and are forgotten if one succeeds.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use hashbrown::HashMap;

use super::super::form::{Anchor, VertexId};
use super::classes::Group;

pub(crate) type GoalId = u32;

/// What it costs to remember a goal, which keeps memory within a few bytes for each step of the budget.
const GOAL_WORK: u64 = 200;

#[derive(Debug, PartialEq, Eq, Hash)]
struct Goal {
    variant: usize,
    points: Box<[Anchor]>,
    groups: Box<[Group]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Untried,
    /// Under way, or failed for the time being. It is so far up in `unsettled`.
    Unsettled(usize),
    Derived,
    Failed,
}

/// What a derivation ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    /// No alternative begins with this.
    Misfit,
    /// Nothing derives this.
    Spare,
    /// Something more is needed at or in this.
    Missing,
    /// An end leads into nested contents here.
    Intrusion,
}

/// Of all the ways in which a goal failed, the one that got furthest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blame {
    /// How many vertices were accounted for by then.
    pub progress: u32,
    pub variant: usize,
    pub obstacle: Obstacle,
    pub vertex: Option<VertexId>,
}

impl Blame {
    pub fn new(progress: u32, variant: usize, obstacle: Obstacle, vertex: Option<VertexId>) -> Self {
        Self { progress, variant, obstacle, vertex }
    }

    pub fn prefer(&mut self, other: Self) {
        if (other.progress, other.obstacle) > (self.progress, self.obstacle) {
            *self = other;
        }
    }
}

/// The step by which a goal was derived.
#[derive(Debug)]
pub(crate) struct Witness {
    pub production: usize,
    pub elements: Vec<VertexId>,
    pub children: Vec<GoalId>,
}

#[derive(Debug, Default)]
pub(crate) struct Goals {
    all: Vec<(Arc<Goal>, Status, Blame)>,
    known: HashMap<Arc<Goal>, GoalId>,
    unsettled: Vec<GoalId>,
    /// For each goal under way, innermost last: the oldest unsettled goal that it leans on.
    oldest: Vec<usize>,
    /// Kept only on request, since goals must then tell like pieces apart.
    pub witnesses: Option<HashMap<GoalId, Witness>>,
}

impl Goals {
    pub fn add(&mut self, variant: usize, points: &[Anchor], mut groups: Vec<Group>, work: &mut u64) -> GoalId {
        if self.witnesses.is_none() {
            groups.iter_mut().for_each(|group| group.from = 0);
        }
        groups.sort_unstable();
        *work += 20 + 8 * groups.len() as u64;
        let goal = Goal { variant, points: points.into(), groups: groups.into() };
        self.known.get(&goal).copied().unwrap_or_else(|| {
            let (id, goal) = (self.all.len() as GoalId, Arc::new(goal));
            *work += GOAL_WORK;
            self.all.push((goal.clone(), Status::Untried, Blame::new(0, variant, Obstacle::Misfit, None)));
            self.known.insert(goal, id);
            id
        })
    }

    pub fn spelled_out(&self, goal: GoalId) -> (usize, Vec<Anchor>, Vec<Group>) {
        let goal = &self.all[goal as usize].0;
        (goal.variant, goal.points.to_vec(), goal.groups.to_vec())
    }

    pub fn is_derived(&self, goal: GoalId) -> bool {
        self.all[goal as usize].1 == Status::Derived
    }

    pub fn has_failed(&self, goal: GoalId) -> bool {
        self.all[goal as usize].1 == Status::Failed
    }

    pub fn blame(&self, goal: GoalId) -> Blame {
        self.all[goal as usize].2
    }

    /// The answer that the innermost goal under way may go by, if there is one.
    pub fn consult(&mut self, goal: GoalId) -> Option<bool> {
        match self.all[goal as usize].1 {
            Status::Untried => return None,
            Status::Unsettled(position) => self.lean_on(position),
            Status::Derived | Status::Failed => {}
        }
        Some(self.is_derived(goal))
    }

    pub fn begin(&mut self, goal: GoalId) {
        self.all[goal as usize].1 = Status::Unsettled(self.unsettled.len());
        self.oldest.push(self.unsettled.len());
        self.unsettled.push(goal);
    }

    /// Ends the innermost goal under way.
    pub fn end(&mut self, goal: GoalId, outcome: Result<(), Blame>) {
        let (Status::Unsettled(position), Some(oldest)) = (self.all[goal as usize].1, self.oldest.pop()) else {
            return;
        };
        let (own, others) = match outcome {
            Ok(()) => (Status::Derived, Status::Untried),
            Err(blame) => {
                self.all[goal as usize].2 = blame;
                if oldest < position {
                    return self.lean_on(oldest);
                }
                (Status::Failed, Status::Failed)
            }
        };
        self.unsettled.drain(position..).for_each(|other| self.all[other as usize].1 = others);
        self.all[goal as usize].1 = own;
    }

    fn lean_on(&mut self, position: usize) {
        self.oldest.last_mut().into_iter().for_each(|oldest| *oldest = position.min(*oldest));
    }
}
