//! Sorts pieces by what they derive from.
//!
//! The subtrees below one node all differ, but to a grammar they are of a few kinds. Where a variant only hands its
//! pieces out one by one, each is tried alone first, and those that fare alike become one class.

use alloc::vec::Vec;

use super::super::form::Anchor;
use super::super::grammar::Grammar;
use super::classes::Group;
use super::goals::{GoalId, Goals};
use super::{Parser, Paused, World};
use crate::matcher::Meter;

#[derive(Debug)]
pub(crate) struct Sorting {
    groups: Vec<Group>,
    /// For each group, a goal for each leaf that admits it.
    trials: Vec<Vec<Option<GoalId>>>,
    /// How many groups have been tried.
    tried: usize,
}

impl Sorting {
    /// Fewer groups are as quickly shared out in every way.
    pub const WORTHWHILE: usize = 4;

    pub fn new(
        grammar: &Grammar,
        world: &World,
        goals: &mut Goals,
        groups: &[Group],
        leaves: Vec<(usize, Vec<Anchor>)>,
        work: &mut u64,
    ) -> Self {
        let mut trial = |group: Group, (variant, points): &(usize, Vec<Anchor>)| {
            let is_admitted = grammar.variants[*variant].outline.admits(points, &world.sample(group).anchors);
            is_admitted.then(|| goals.add(*variant, points, [group.part(group.from, 1)].into(), work))
        };
        let trials = groups.iter().map(|&group| leaves.iter().map(|leaf| trial(group, leaf)).collect()).collect();
        Self { groups: groups.to_vec(), trials, tried: 0 }
    }

    /// A trial is smaller than the goal that it is for, so it never waits for that one.
    pub fn untried(&mut self, goals: &Goals) -> Option<GoalId> {
        loop {
            let mut trials = self.trials.get(self.tried)?.iter().flatten().copied();
            if let Some(goal) = trials.find(|&goal| !goals.is_derived(goal) && !goals.has_failed(goal)) {
                return Some(goal);
            }
            self.tried += 1;
        }
    }

    pub fn try_all(&mut self, grammar: &Grammar, parser: &mut Parser, meter: &mut Meter) -> Result<(), Paused> {
        while let Some(goal) = self.untried(&parser.goals) {
            parser.solve(grammar, goal, meter)?;
        }
        Ok(())
    }

    /// A group that no leaf derives, with the goals that failed on it.
    pub fn underivable(&self, goals: &Goals) -> Option<(Group, impl Iterator<Item = GoalId>)> {
        let is_lost = |trials: &[Option<GoalId>]| !trials.iter().flatten().any(|&goal| goals.is_derived(goal));
        let (group, trials) = self.groups.iter().zip(&self.trials).find(|(_, trials)| is_lost(trials))?;
        Some((*group, trials.iter().flatten().copied()))
    }

    pub fn finish(self, world: &mut World, goals: &Goals) -> Vec<Group> {
        let kind = |(&group, trials): (&Group, &Vec<Option<GoalId>>)| {
            let fates: Vec<bool> =
                trials.iter().map(|trial| trial.is_some_and(|goal| goals.is_derived(goal))).collect();
            ((world.sample(group).anchors.clone(), fates), group)
        };
        let kinds: Vec<_> = self.groups.iter().zip(&self.trials).map(kind).collect();
        world.classes.merged(kinds.into_iter())
    }
}
