//! Finds the elements and links of one production among the pieces of a goal.

use alloc::{boxed::Box, collections::VecDeque, vec, vec::Vec};

use hashbrown::HashSet;

use super::super::form::{Anchor, ArcId, VertexId, Way};
use super::super::grammar::{Move, Production};
use super::classes::Group;
use super::pieces::PieceId;
use super::{Tick, World};

#[derive(Debug)]
pub(super) struct Binder {
    /// The points, then the elements found so far.
    pub slots: Vec<Anchor>,
    points: usize,
    /// For each move under way: where its candidates come from, and the one that it has taken.
    sources: Vec<Source>,
    chosen: Vec<Candidate>,
    must_retry: bool,
}

/// A piece of the goal: the so-manyth from the end of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Home {
    group: usize,
    rank: u32,
}

#[derive(Clone, Copy, Debug)]
struct Candidate {
    /// What the move binds, if it binds anything.
    vertex: Option<VertexId>,
    link: Option<u32>,
    home: Home,
}

#[derive(Debug)]
enum Source {
    Listed(vec::IntoIter<Candidate>),
    Walking(Box<Walk>),
}

/// Goes through pieces breadth first.
#[derive(Debug)]
struct Walk {
    queue: VecDeque<(VertexId, u32, Home)>,
    seen: HashSet<VertexId>,
    reach: u32,
}

/// What a binding has taken out of the goal's pieces.
pub(super) struct Taken {
    pub vertices: Vec<VertexId>,
    pub links: Vec<u32>,
    /// Each piece that it has broken into, with the vertices that it took there.
    pub opened: Vec<(PieceId, Vec<VertexId>)>,
    pub untouched: Vec<Group>,
}

impl Binder {
    /// `None` if the points are not what the production demands.
    pub fn new(world: &World, production: &Production, points: &[Anchor]) -> Option<Self> {
        let fits = points.iter().zip(&production.demands).all(|(point, demands)| world.is(point.vertex, demands));
        let mut slots = points.to_vec();
        slots.resize(production.demands.len(), Anchor::at(0));
        fits.then(|| Self { slots, points: points.len(), sources: Vec::new(), chosen: Vec::new(), must_retry: false })
    }

    /// Tries one candidate.
    pub fn step(&mut self, world: &World, production: &Production, groups: &[Group], work: &mut u64) -> Tick {
        if !self.must_retry {
            let Some(&next) = production.plan.get(self.chosen.len()) else {
                self.must_retry = true;
                return Tick::Found;
            };
            self.sources.push(self.source(world, production, next, groups, work));
        }
        self.chosen.truncate(self.sources.len().saturating_sub(1));
        let candidate = match self.sources.last_mut() {
            None => return Tick::Done,
            Some(Source::Listed(candidates)) => candidates.next(),
            Some(Source::Walking(walk)) => walk.next(world, work),
        };
        self.must_retry = !candidate.is_some_and(|candidate| self.take(world, production, candidate, work));
        if candidate.is_none() {
            self.sources.pop();
        }
        Tick::Working
    }

    pub fn taken(&self, world: &World, groups: &[Group]) -> Taken {
        let vertices_in = |home| self.chosen.iter().filter(move |it| it.home == home).filter_map(|it| it.vertex);
        let (mut opened, mut untouched) = (Vec::new(), Vec::new());
        for (index, &group) in groups.iter().enumerate() {
            let homes = (0..self.opened_in(index)).map(|rank| Home { group: index, rank });
            opened.extend(homes.map(|home| (piece_at(world, groups, home), vertices_in(home).collect())));
            untouched.extend(
                Some(group.count - self.opened_in(index)).filter(|&it| it > 0).map(|it| group.part(group.from, it)),
            );
        }
        let vertices = self.chosen.iter().filter_map(|it| it.vertex).collect();
        Taken { vertices, links: self.chosen.iter().filter_map(|it| it.link).collect(), opened, untouched }
    }

    fn source(&self, world: &World, production: &Production, next: Move, groups: &[Group], work: &mut u64) -> Source {
        let form = &world.form;
        let near = match next {
            Move::Follow { known, .. } => Some(known),
            Move::Seek { near, .. } => near.map(|near| near.0),
        };
        // Each arc that starts at that slot, or any tie if there is none, with the piece that it leads into.
        let mut arcs: Vec<(ArcId, Home)> = Vec::new();
        let at = near.map(|slot| self.slots[slot].vertex);
        match self.chosen.iter().find(|it| it.vertex.is_some() && it.vertex == at) {
            Some(&Candidate { vertex: Some(vertex), home, .. }) => {
                arcs.extend(form.arcs_at(vertex).iter().map(|&arc| (arc, home)));
            }
            _ => {
                for home in self.homes(groups) {
                    let ties = &world.pieces[piece_at(world, groups, home)].ties;
                    arcs.extend(ties.iter().flat_map(|&tie| [(tie ^ 1, home), (tie, home)]));
                }
                *work += arcs.len() as u64;
                arcs.retain(|&(arc, _)| Some(form.arc(arc).here) == at);
            }
        }
        *work += 10 + arcs.len() as u64;
        match next {
            Move::Follow { link, known, binds } => {
                let way = if production.links[link].from == known { Way::Out } else { Way::In };
                let along = arcs.into_iter().map(|(arc, home)| (form.arc(arc), home)).filter(|it| it.0.way == way);
                let candidates = along.map(|(arc, home)| Candidate {
                    vertex: binds.map(|_| arc.there.vertex),
                    link: Some(arc.link),
                    home,
                });
                Source::Listed(candidates.collect::<Vec<_>>().into_iter())
            }
            Move::Seek { near, .. } => {
                let mut seen: HashSet<VertexId> = self.slots[..self.points].iter().map(|point| point.vertex).collect();
                let leads = self.homes(groups).map(|home| (world.pieces[piece_at(world, groups, home)].lead, home));
                let neighbours = arcs.into_iter().map(|(arc, home)| (form.arc(arc).there.vertex, home));
                let starts = neighbours.chain(leads.filter(|_| near.is_none()));
                let queue =
                    starts.filter(|start| seen.insert(start.0)).map(|(vertex, home)| (vertex, 1, home)).collect();
                Source::Walking(Box::new(Walk { queue, seen, reach: near.map_or(u32::MAX, |near| near.1) }))
            }
        }
    }

    fn take(&mut self, world: &World, production: &Production, candidate: Candidate, work: &mut u64) -> bool {
        let (binds, pattern) = match production.plan[self.chosen.len()] {
            Move::Follow { link, binds, .. } => (binds, Some(production.links[link])),
            Move::Seek { binds, .. } => (Some(binds), None),
        };
        binds.zip(candidate.vertex).into_iter().for_each(|(slot, vertex)| self.slots[slot] = Anchor::at(vertex));
        let link_fits = pattern.zip(candidate.link).is_none_or(|(pattern, id)| {
            let link = world.form.links[id as usize];
            self.slots[pattern.from] == Anchor::at(link.from)
                && pattern.to.resolve(&self.slots) == Some(link.to)
                && link.label.fits(pattern.label, &world.schema)
                && self.chosen.iter().all(|other| other.link != candidate.link)
        });
        let fits = link_fits
            && binds.zip(candidate.vertex).is_none_or(|(slot, vertex)| {
                *work += world.form.arcs_at(vertex).len() as u64;
                self.slots[..self.points].iter().all(|point| point.vertex != vertex)
                    && self.chosen.iter().all(|other| other.vertex != candidate.vertex)
                    && world.is(vertex, &production.demands[slot])
                    // A link is taken even if its far side has too much attached, so that this is found and told.
                    && (pattern.is_some() || world.has_sockets_for(vertex, &production.sockets[slot]))
            });
        self.chosen.extend(fits.then_some(candidate));
        fits
    }

    /// The pieces that are open already, and one more of each group: the others are just like it.
    fn homes(&self, groups: &[Group]) -> impl Iterator<Item = Home> {
        let ranks = move |index: usize, group: &Group| 0..group.count.min(self.opened_in(index) + 1);
        groups.iter().enumerate().flat_map(move |(group, it)| ranks(group, it).map(move |rank| Home { group, rank }))
    }

    fn opened_in(&self, group: usize) -> u32 {
        self.chosen.iter().filter(|it| it.home.group == group).map(|it| it.home.rank + 1).max().unwrap_or(0)
    }
}

fn piece_at(world: &World, groups: &[Group], home: Home) -> PieceId {
    let members = world.classes.members(groups[home.group]);
    members[members.len() - 1 - home.rank as usize]
}

impl Walk {
    fn next(&mut self, world: &World, work: &mut u64) -> Option<Candidate> {
        let (vertex, distance, home) = self.queue.pop_front()?;
        if distance < self.reach {
            let neighbours = world.form.arcs_at(vertex).iter().map(|&arc| world.form.arc(arc).there.vertex);
            *work += 4 * neighbours.len() as u64;
            self.queue.extend(neighbours.filter(|&it| self.seen.insert(it)).map(|it| (it, distance + 1, home)));
        }
        Some(Candidate { vertex: Some(vertex), link: None, home })
    }
}
