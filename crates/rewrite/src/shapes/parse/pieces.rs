//! Pieces: what hangs together in one graph once some vertices are taken away.
//!
//! A piece is known by the arcs that tie it to those vertices, not by its members. So taking more vertices out of it
//! costs only as much as the smaller fragments are large.

use alloc::{collections::VecDeque, sync::Arc, vec, vec::Vec};

use hashbrown::{HashMap, HashSet};

use super::super::form::{Anchor, ArcId, Form, VertexId, Way};
use super::super::union_find::UnionFind;

pub(crate) type PieceId = u32;

/// What it costs to remember a piece, and each of its ties.
const PIECE_WORK: u64 = 100;
const TIE_WORK: u64 = 4;

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// The arcs that leave it, in order.
    pub ties: Arc<[ArcId]>,
    /// Where they lead.
    pub anchors: Vec<Anchor>,
    /// A member, or the omniedge of a bare link.
    pub lead: VertexId,
    /// How many vertices it has. A link between two points is a piece of none.
    pub size: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Pieces {
    all: Vec<Piece>,
    known: HashMap<(Arc<[ArcId]>, VertexId, u32), PieceId>,
    /// By vertex: the number of the last search that met it, and the seed that it was reached from.
    marks: Vec<(u32, u32)>,
    search: u32,
}

const BLOCKED: u32 = u32::MAX;

impl core::ops::Index<PieceId> for Pieces {
    type Output = Piece;

    fn index(&self, piece: PieceId) -> &Piece {
        &self.all[piece as usize]
    }
}

impl Pieces {
    pub fn new(form: &Form) -> Self {
        Self { marks: vec![(0, 0); form.vertices.len()], ..Self::default() }
    }

    /// The pieces of a whole graph.
    pub fn of_level(&mut self, form: &Form, level: usize, work: &mut u64) -> Vec<PieceId> {
        self.search += 1;
        let members = &form.levels[level].members;
        let arcs = members.iter().flat_map(|&member| form.arcs_at(member)).copied();
        let ties: Vec<ArcId> = arcs.filter(|&arc| form.vertex(form.arc(arc).there.vertex).graph != level).collect();
        ties.iter().for_each(|&tie| self.mark(form.arc(tie).there.vertex, BLOCKED));
        self.fragments(form, members, ties, members.len() as u32, work)
    }

    /// What is left of a piece without some of its vertices and links. `taken` may hold vertices of other pieces too.
    /// Fails with a vertex that something intrudes into, or that intrudes.
    pub fn split(
        &mut self,
        form: &Form,
        piece: PieceId,
        [own, taken]: [&[VertexId]; 2],
        taken_links: &[u32],
        work: &mut u64,
    ) -> Result<Vec<PieceId>, VertexId> {
        self.search += 1;
        let Piece { ties, anchors, size, .. } = self[piece].clone();
        let blocked = anchors.iter().map(|anchor| anchor.vertex).chain(taken.iter().copied());
        blocked.for_each(|vertex| self.mark(vertex, BLOCKED));
        let mut ties: Vec<ArcId> = ties.iter().copied().filter(|&tie| !self.is_blocked(form.arc(tie).here)).collect();
        let (mut seeds, mut found) = (Vec::new(), Vec::new());
        for &id in own.iter().flat_map(|&vertex| form.arcs_at(vertex)) {
            let arc = form.arc(id);
            *work += 2;
            match arc.way {
                Way::Intruding => return Err(arc.here),
                _ if taken_links.contains(&arc.link) => {}
                _ if !self.is_blocked(arc.there.vertex) => {
                    ties.push(id ^ 1);
                    seeds.push(arc.there.vertex);
                }
                Way::Out => found.push(self.bare(form, id, work)),
                Way::In if !taken.contains(&arc.there.vertex) => found.push(self.bare(form, id ^ 1, work)),
                // These are derived with the contents that they start in, or met from their other side.
                Way::In | Way::FromContents | Way::FromTheirContents => {}
            }
        }
        found.extend(self.fragments(form, &seeds, ties, size - own.len() as u32, work));
        Ok(found)
    }

    /// The piece that is just one link between two points.
    pub fn bare(&mut self, form: &Form, outgoing: ArcId, work: &mut u64) -> PieceId {
        self.intern(form, vec![outgoing], form.arc(outgoing).here, 0, work)
    }

    pub fn members(&self, form: &Form, piece: PieceId) -> Vec<VertexId> {
        let Piece { anchors, lead, .. } = &self[piece];
        let mut seen: HashSet<VertexId> = anchors.iter().map(|anchor| anchor.vertex).collect();
        let (mut members, mut next) = (Vec::from_iter(seen.insert(*lead).then_some(*lead)), 0);
        while let Some(&member) = members.get(next) {
            let neighbours = form.arcs_at(member).iter().map(|&arc| form.arc(arc).there.vertex);
            members.extend(neighbours.filter(|&neighbour| seen.insert(neighbour)));
            next += 1;
        }
        members
    }

    /// Floods from all seeds at once until at most one flood is still spreading. That one has all the rest.
    fn fragments(
        &mut self,
        form: &Form,
        seeds: &[VertexId],
        mut ties: Vec<ArcId>,
        size: u32,
        work: &mut u64,
    ) -> Vec<PieceId> {
        let mut queue = VecDeque::new();
        for &seed in seeds {
            if self.marks[seed as usize].0 != self.search {
                self.mark(seed, queue.len() as u32);
                queue.push_back(seed);
            }
        }
        let leads = Vec::from(queue.clone());
        let mut floods = UnionFind::new(leads.len());
        let (mut waiting, mut sizes, mut spreading) = (vec![1u32; leads.len()], vec![1u32; leads.len()], leads.len());
        while let Some(vertex) = queue.pop_front().filter(|_| spreading > 1) {
            let mut flood = floods.find(self.marks[vertex as usize].1 as usize);
            for &arc in form.arcs_at(vertex) {
                let neighbour = form.arc(arc).there.vertex;
                *work += 1;
                match self.marks[neighbour as usize] {
                    (search, _) if search != self.search => {
                        self.mark(neighbour, flood as u32);
                        queue.push_back(neighbour);
                        (waiting[flood], sizes[flood]) = (waiting[flood] + 1, sizes[flood] + 1);
                    }
                    (_, BLOCKED) => {}
                    (_, seed) => {
                        let other = floods.find(seed as usize);
                        if other != flood {
                            let sums = (waiting[flood] + waiting[other], sizes[flood] + sizes[other]);
                            flood = floods.unite(flood, other);
                            (waiting[flood], sizes[flood]) = sums;
                            spreading -= 1;
                        }
                    }
                }
            }
            waiting[flood] -= 1;
            spreading -= usize::from(waiting[flood] == 0);
        }

        let names: Vec<usize> = (0..leads.len()).filter(|&flood| floods.find(flood) == flood).collect();
        let last = names.iter().copied().find(|&flood| waiting[flood] > 0).unwrap_or(0);
        let settled: u32 = names.iter().filter(|&&flood| flood != last).map(|&flood| sizes[flood]).sum();
        let mut own_ties = vec![Vec::new(); leads.len()];
        ties.sort_unstable();
        for tie in ties {
            let (search, seed) = self.marks[form.arc(tie).here as usize];
            own_ties[if search == self.search { floods.find(seed as usize) } else { last }].push(tie);
        }
        let fragment = |flood: usize| {
            let ties = core::mem::take(&mut own_ties[flood]);
            let lead = ties.first().map_or(leads[flood], |&tie| form.arc(tie).here);
            self.intern(form, ties, lead, if flood == last { size - settled } else { sizes[flood] }, work)
        };
        names.into_iter().map(fragment).collect()
    }

    fn intern(&mut self, form: &Form, ties: Vec<ArcId>, lead: VertexId, size: u32, work: &mut u64) -> PieceId {
        *work += 20 + TIE_WORK * ties.len() as u64;
        *self.known.entry((ties.into(), lead, size)).or_insert_with_key(|(ties, ..)| {
            let mut anchors: Vec<Anchor> = ties.iter().map(|&tie| form.arc(tie).there).collect();
            anchors.extend((size == 0).then_some(Anchor::at(lead)));
            anchors.sort_unstable();
            anchors.dedup();
            anchors.shrink_to_fit();
            *work += PIECE_WORK;
            self.all.push(Piece { ties: ties.clone(), anchors, lead, size });
            self.all.len() as PieceId - 1
        })
    }

    fn mark(&mut self, vertex: VertexId, seed: u32) {
        self.marks[vertex as usize] = (self.search, seed);
    }

    fn is_blocked(&self, vertex: VertexId) -> bool {
        self.marks[vertex as usize] == (self.search, BLOCKED)
    }
}
