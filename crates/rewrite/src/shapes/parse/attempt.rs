//! The search for one step that derives a goal: a production, its elements, and a share of the rest for each call.

use alloc::{vec, vec::Vec};

use super::super::form::{Anchor, VertexId};
use super::super::grammar::{Grammar, Production};
use super::binder::Binder;
use super::classes::Group;
use super::goals::{Blame, GoalId, Goals, Obstacle, Witness};
use super::sharing::{Sharing, Unshared};
use super::sorting::Sorting;
use super::{Tick, World};

#[derive(Debug)]
pub(super) struct Attempt {
    pub goal: GoalId,
    variant: usize,
    points: Vec<Anchor>,
    groups: Vec<Group>,
    sorting: Option<Sorting>,
    /// The production under way, and how far it has got.
    production: usize,
    binder: Option<Binder>,
    sharing: Option<(Sharing, Vec<Vec<Anchor>>)>,
    /// The goals that the current choices lead to: the contents of the elements first, then the calls.
    needs: Vec<Need>,
    contents: usize,
    met: usize,
    is_waiting: bool,
    pub blame: Blame,
}

#[derive(Clone, Copy, Debug)]
struct Need {
    goal: GoalId,
    /// How many vertices it derives.
    size: u32,
    owner: Option<VertexId>,
}

pub(super) enum Turn {
    Working,
    /// It cannot go on until this goal has been tried.
    Needs(GoalId),
    Derived,
    Failed,
}

impl Attempt {
    pub fn new(goal: GoalId, grammar: &Grammar, world: &World, goals: &mut Goals, work: &mut u64) -> Self {
        let (variant, points, groups) = goals.spelled_out(goal);
        // The pieces of a whole graph come unchecked, and the search must not stray beyond the points.
        let is_covered = |anchor: &Anchor| points.iter().any(|point| point.covers(*anchor));
        let stray = groups.iter().find(|&&group| !world.sample(group).anchors.iter().all(is_covered));
        let production = if stray.is_some() { usize::MAX } else { 0 };
        let blame = match stray.or(groups.first()) {
            Some(&group) => Blame::new(0, variant, Obstacle::Misfit, Some(world.sample(group).lead)),
            None => Blame::new(0, variant, Obstacle::Missing, points.first().map(|point| point.vertex)),
        };
        let leaves = (groups.len() >= Sorting::WORTHWHILE).then(|| grammar.variants[variant].leaves_at(&points));
        let sorting = leaves.flatten().map(|leaves| Sorting::new(grammar, world, goals, &groups, leaves, work));
        Self {
            goal,
            variant,
            points,
            groups,
            sorting,
            production,
            binder: None,
            sharing: None,
            needs: Vec::new(),
            contents: 0,
            met: 0,
            is_waiting: false,
            blame,
        }
    }

    pub fn advance(&mut self, grammar: &Grammar, world: &mut World, goals: &mut Goals, work: &mut u64) -> Turn {
        if self.sorting.is_some() {
            return self.sort(world, goals);
        }
        let Some(production) = grammar.variants[self.variant].productions.get(self.production) else {
            return Turn::Failed;
        };
        if self.is_waiting {
            return self.meet_needs(grammar, production, world, goals, work);
        }
        if let Some((sharing, points)) = &mut self.sharing {
            match sharing.step() {
                Tick::Working => {}
                Tick::Done => self.sharing = None,
                Tick::Found => {
                    self.needs.truncate(self.contents);
                    for ((call, points), share) in production.calls.iter().zip(&*points).zip(sharing.shares()) {
                        let size = world.size(&share);
                        self.needs.push(Need { goal: goals.add(call.variant, points, share, work), size, owner: None });
                    }
                    (self.met, self.is_waiting) = (self.contents, true);
                }
            }
            return Turn::Working;
        }
        if self.binder.is_none() {
            *work += 10;
            self.binder = Binder::new(world, production, &self.points);
        }
        match self.binder.as_mut().map(|binder| binder.step(world, production, &self.groups, work)) {
            Some(Tick::Working) => {}
            Some(Tick::Found) => self.open_contents(production, world, goals, work),
            Some(Tick::Done) | None => (self.production, self.binder) = (self.production + 1, None),
        }
        Turn::Working
    }

    /// The step that has derived the goal.
    pub fn witness(&self) -> Witness {
        let elements = self.slots()[self.points.len()..].iter().map(|anchor| anchor.vertex).collect();
        Witness { production: self.production, elements, children: self.needs.iter().map(|need| need.goal).collect() }
    }

    fn sort(&mut self, world: &mut World, goals: &mut Goals) -> Turn {
        if let Some(goal) = self.sorting.as_mut().and_then(|sorting| sorting.untried(goals)) {
            return Turn::Needs(goal);
        }
        let Some(sorting) = self.sorting.take() else { return Turn::Working };
        if let Some((group, tried)) = sorting.underivable(goals) {
            self.blame = Blame::new(0, self.variant, Obstacle::Spare, Some(world.sample(group).lead));
            tried.for_each(|goal| self.blame.prefer(goals.blame(goal)));
            return Turn::Failed;
        }
        self.groups = sorting.finish(world, goals);
        Turn::Working
    }

    fn meet_needs(
        &mut self,
        grammar: &Grammar,
        production: &Production,
        world: &mut World,
        goals: &mut Goals,
        work: &mut u64,
    ) -> Turn {
        while let Some(&Need { goal, owner, .. }) = self.needs.get(self.met) {
            match goals.consult(goal) {
                None => return Turn::Needs(goal),
                Some(true) => self.met += 1,
                Some(false) => {
                    let blame = goals.blame(goal);
                    let progress = blame.progress + self.progress();
                    self.blame.prefer(Blame { progress, vertex: blame.vertex.or(owner), ..blame });
                    self.is_waiting = false;
                    return Turn::Working;
                }
            }
        }
        if self.sharing.is_some() {
            return Turn::Derived;
        }
        self.is_waiting = false;
        if let Err((obstacle, vertex)) = self.share_out(grammar, production, world, work) {
            self.blame.prefer(Blame::new(self.progress(), self.variant, obstacle, vertex));
        }
        Turn::Working
    }

    /// Sets the goals for the contents of the elements just found. Unnamed braces get the graph that no name claims.
    fn open_contents(&mut self, production: &Production, world: &mut World, goals: &mut Goals, work: &mut u64) {
        self.needs.clear();
        self.met = 0;
        for slot in self.points.len()..production.demands.len() {
            let owner = self.slots()[slot].vertex;
            let mut unclaimed = world.form.vertex(owner).nested.clone();
            unclaimed.retain(|&level| !world.form.levels[level].members.is_empty());
            let mut wanted: Vec<_> = production.contents.iter().filter(|contents| contents.owner == slot).collect();
            wanted.sort_by_key(|contents| contents.name == 0);
            for contents in wanted {
                let Some(points) = contents.call.resolve(self.slots()) else { return };
                let is_named = |&level: &usize| contents.name == 0 || world.form.levels[level].name == contents.name;
                let level = unclaimed.iter().position(is_named).map(|position| unclaimed.remove(position));
                let groups = level.map(|level| world.groups_of(level, work)).unwrap_or_default();
                let size = world.size(&groups);
                self.needs.push(Need {
                    goal: goals.add(contents.call.variant, &points, groups, work),
                    size,
                    owner: Some(owner),
                });
            }
            if let Some(&level) = unclaimed.first() {
                let member = world.form.levels[level].members[0];
                return self.blame.prefer(Blame::new(self.progress(), self.variant, Obstacle::Spare, Some(member)));
            }
        }
        (self.contents, self.is_waiting) = (self.needs.len(), true);
    }

    /// Takes the elements out, and prepares to share what is left among the calls.
    fn share_out(
        &mut self,
        grammar: &Grammar,
        production: &Production,
        world: &mut World,
        work: &mut u64,
    ) -> Result<(), (Obstacle, Option<VertexId>)> {
        let Some(binder) = &self.binder else { return Ok(()) };
        let points: Option<Vec<_>> = production.calls.iter().map(|call| call.resolve(&binder.slots)).collect();
        let Some(points) = points else { return Ok(()) };
        let (taken, mut fragments) = (binder.taken(world, &self.groups), vec![]);
        for (piece, own) in &taken.opened {
            let split = world.pieces.split(&world.form, *piece, [own, &taken.vertices], &taken.links, work);
            fragments.extend(split.map_err(|vertex| (Obstacle::Intrusion, Some(vertex)))?);
        }
        let mut groups = taken.untouched;
        groups.extend(world.classes.of_copies(&world.form, &world.pieces, &fragments, work));
        *work += 20 + 4 * (groups.len() * points.len().max(1)) as u64;

        let outline = |call: usize| &grammar.variants[production.calls[call].variant].outline;
        let admits = |call, group| outline(call).admits(&points[call], &world.sample(group).anchors);
        match Sharing::new(groups, (0..points.len()).map(|call| outline(call).pieces()), admits) {
            Ok(sharing) => self.sharing = Some((sharing, points)),
            Err(Unshared::Spare(group)) => return Err((Obstacle::Spare, Some(world.sample(group).lead))),
            Err(Unshared::Wanting(call)) => return Err((Obstacle::Missing, points[call].first().map(|it| it.vertex))),
        }
        Ok(())
    }

    fn slots(&self) -> &[Anchor] {
        self.binder.as_ref().map_or(&self.points, |binder| &binder.slots)
    }

    /// How many vertices the current choices have accounted for.
    fn progress(&self) -> u32 {
        (self.slots().len() - self.points.len()) as u32 + self.needs[..self.met].iter().map(|it| it.size).sum::<u32>()
    }
}
