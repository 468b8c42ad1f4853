//! Searches for derivations, top down, with a memo over pieces.
//!
//! For a goal, it tries each production: it finds the production's elements, takes them out, and shares the pieces
//! that are left among the calls, which gives further goals. All its state is on the heap, so it can pause anywhere
//! and never recurses.

mod attempt;
mod binder;
mod classes;
mod goals;
mod pieces;
mod sharing;
mod sorting;

use alloc::{sync::Arc, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::Schema;

use super::form::{Form, ROOT, VertexId, Way};
use super::grammar::{Grammar, Socket};
use super::label::Label;
use crate::matcher::Meter;
use attempt::{Attempt, Turn};
use classes::Classes;
pub(crate) use classes::Group;
pub use goals::Obstacle;
pub(crate) use goals::{Blame, GoalId, Goals};
use pieces::{Piece, Pieces};
pub(crate) use sharing::Sharing;
pub(crate) use sorting::Sorting;

/// What one step of an enumeration has brought.
pub(crate) enum Tick {
    Working,
    Found,
    Done,
}

/// The meter has run out. Asking again goes on from there.
#[derive(Debug)]
pub(crate) struct Paused;

#[derive(Debug)]
pub(crate) struct Parser {
    pub world: World,
    pub goals: Goals,
    attempts: Vec<Attempt>,
}

/// A form, and the pieces that have been found in it.
#[derive(Debug)]
pub(crate) struct World {
    schema: Arc<Schema>,
    pub form: Form,
    pub pieces: Pieces,
    pub classes: Classes,
    by_level: HashMap<usize, Vec<Group>>,
}

impl Parser {
    pub fn new(schema: Arc<Schema>, form: Form, work: &mut u64) -> Self {
        *work += 20 * (form.vertices.len() + form.links.len()) as u64;
        let (pieces, classes, by_level) = (Pieces::new(&form), Classes::default(), HashMap::new());
        Self { world: World { schema, form, pieces, classes, by_level }, goals: Goals::default(), attempts: Vec::new() }
    }

    /// Whether a goal derives. After a pause, the same goal must be asked for again.
    pub fn solve(&mut self, grammar: &Grammar, goal: GoalId, meter: &mut Meter) -> Result<bool, Paused> {
        if self.attempts.is_empty() && self.goals.consult(goal).is_none() {
            self.begin(grammar, goal, &mut meter.spent);
        }
        while let Some(attempt) = self.attempts.last_mut() {
            if meter.is_out() {
                return Err(Paused);
            }
            meter.spent += 3;
            let outcome = match attempt.advance(grammar, &mut self.world, &mut self.goals, &mut meter.spent) {
                Turn::Working => continue,
                Turn::Needs(goal) => {
                    self.begin(grammar, goal, &mut meter.spent);
                    continue;
                }
                Turn::Derived => {
                    self.goals.witnesses.iter_mut().for_each(|all| _ = all.insert(attempt.goal, attempt.witness()));
                    Ok(())
                }
                Turn::Failed => Err(attempt.blame),
            };
            self.goals.end(attempt.goal, outcome);
            self.attempts.pop();
        }
        Ok(self.goals.is_derived(goal))
    }

    /// The first of these goals that derives.
    pub fn solve_any(
        &mut self,
        grammar: &Grammar,
        goals: &[GoalId],
        meter: &mut Meter,
    ) -> Result<Option<GoalId>, Paused> {
        for &goal in goals {
            if !self.goals.has_failed(goal) && (self.goals.is_derived(goal) || self.solve(grammar, goal, meter)?) {
                return Ok(Some(goal));
            }
        }
        Ok(None)
    }

    fn begin(&mut self, grammar: &Grammar, goal: GoalId, work: &mut u64) {
        self.goals.begin(goal);
        self.attempts.push(Attempt::new(goal, grammar, &self.world, &mut self.goals, work));
    }
}

impl World {
    /// The pieces of a whole graph, copies together.
    pub fn groups_of(&mut self, level: usize, work: &mut u64) -> Vec<Group> {
        let find = || {
            let mut found = self.pieces.of_level(&self.form, level, work);
            let bare = self.form.bare_arcs.iter().filter(|_| level == ROOT);
            found.extend(bare.map(|&arc| self.pieces.bare(&self.form, arc, work)));
            self.classes.of_copies(&self.form, &self.pieces, &found, work)
        };
        self.by_level.entry(level).or_insert_with(find).clone()
    }

    /// One piece of a group.
    pub fn sample(&self, group: Group) -> &Piece {
        &self.pieces[self.classes.members(group)[0]]
    }

    /// About how many vertices these have: pieces that merely fare alike may differ in size.
    fn size(&self, groups: &[Group]) -> u32 {
        groups.iter().fold(0, |sum, &group| sum.saturating_add(self.sample(group).size.saturating_mul(group.count)))
    }

    fn is(&self, vertex: VertexId, demands: &[Label]) -> bool {
        demands.iter().all(|&demand| self.form.vertex(vertex).label.fits(demand, &self.schema))
    }

    /// Whether each link at a vertex could be derived there.
    fn has_sockets_for(&self, vertex: VertexId, sockets: &[Socket]) -> bool {
        self.form.arcs_at(vertex).iter().all(|&arc| {
            let link = self.form.link_of(arc);
            let omniedge = match self.form.arc(arc).way {
                Way::Out => None,
                Way::In => Some(self.form.vertex(link.from).label),
                _ => return true,
            };
            sockets.iter().any(|socket| socket.takes(link.label, omniedge, &self.schema))
        })
    }
}
