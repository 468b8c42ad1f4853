//! Pieces that can stand in for each other. Of those, only the number matters, which keeps heaps polynomial.

use alloc::{sync::Arc, vec, vec::Vec};
use core::hash::Hash;

use hashbrown::HashMap;

use super::super::form::{Form, VertexId, Way};
use super::super::label::{Label, NameId};
use super::pieces::{Piece, PieceId, Pieces};

/// Some consecutive members of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Group {
    class: u32,
    pub from: u32,
    pub count: u32,
}

impl Group {
    pub fn part(self, from: u32, count: u32) -> Self {
        Self { from, count, ..self }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Classes {
    all: Vec<Arc<[PieceId]>>,
    known: HashMap<Arc<[PieceId]>, u32>,
}

impl Classes {
    pub fn members(&self, group: Group) -> &[PieceId] {
        &self.all[group.class as usize][group.from as usize..][..group.count as usize]
    }

    pub fn group(&mut self, members: &[PieceId]) -> Group {
        let class = self.known.get(members).copied().unwrap_or_else(|| {
            self.all.push(members.into());
            self.known.insert(self.all[self.all.len() - 1].clone(), self.all.len() as u32 - 1);
            self.all.len() as u32 - 1
        });
        Group { class, from: 0, count: members.len() as u32 }
    }

    /// Groups pieces that are copies of each other, attached alike.
    pub fn of_copies(&mut self, form: &Form, pieces: &Pieces, new: &[PieceId], work: &mut u64) -> Vec<Group> {
        if let [only] = new {
            return vec![self.group(&[*only])];
        }
        let mut groups = Vec::new();
        for similar in buckets(new.iter().map(|&piece| ((&pieces[piece].anchors, pieces[piece].size), piece))) {
            let is_alone = similar.len() == 1;
            let mut spelling = |piece| if is_alone { Vec::new() } else { spell(form, &pieces[piece], work) };
            let copies = buckets(similar.iter().map(|&piece| (spelling(piece), piece)));
            groups.extend(copies.iter().map(|members| self.group(members)));
        }
        groups
    }

    /// Joins the groups whose keys are equal.
    pub fn merged<K: Hash + Eq>(&mut self, keyed: impl Iterator<Item = (K, Group)>) -> Vec<Group> {
        let merge = |alike: Vec<Group>| match alike[..] {
            [only] => only,
            _ => self.group(&alike.iter().flat_map(|&group| self.members(group)).copied().collect::<Vec<_>>()),
        };
        buckets(keyed).into_iter().map(merge).collect()
    }
}

/// The values by their keys, as these first appear.
fn buckets<K: Hash + Eq, V>(keyed: impl Iterator<Item = (K, V)>) -> Vec<Vec<V>> {
    let (mut positions, mut buckets) = (HashMap::new(), Vec::new());
    for (key, value) in keyed {
        let position = *positions.entry(key).or_insert(buckets.len());
        buckets.resize_with(buckets.len().max(position + 1), Vec::new);
        buckets[position].push(value);
    }
    buckets
}

#[derive(PartialEq, Eq, Hash)]
enum Word {
    Vertex(Label),
    Arc(Way, Label, NameId, u32),
    Graph(NameId),
    Member(u32),
}

/// A piece with all that it holds, written out as a walk finds it. Pieces that are spelled alike are isomorphic. The
/// reverse holds only if their ends are in the same order, which costs some speed and no answer.
fn spell(form: &Form, piece: &Piece, work: &mut u64) -> Vec<Word> {
    let mut numbers: HashMap<VertexId, u32> = HashMap::new();
    let mut order: Vec<VertexId> = Vec::new();
    let mut number = |vertex: VertexId, order: &mut Vec<VertexId>| {
        *numbers.entry(vertex).or_insert_with(|| (order.push(vertex), order.len() as u32).1)
    };
    piece.anchors.iter().for_each(|anchor| _ = number(anchor.vertex, &mut order));
    let mut next = order.len();
    let mut words = vec![Word::Member(number(piece.lead, &mut order))];
    let mut arcs = if piece.size == 0 { &piece.ties[..] } else { &[] };
    loop {
        for &id in arcs {
            let (arc, link) = (form.arc(id), form.link_of(id));
            words.push(Word::Arc(arc.way, link.label, link.to.port, number(arc.there.vertex, &mut order)));
        }
        let Some(&vertex) = order.get(next) else { break };
        words.push(Word::Vertex(form.vertex(vertex).label));
        for level in form.vertex(vertex).nested.iter().map(|&nested| &form.levels[nested]) {
            words.push(Word::Graph(level.name));
            words.extend(level.members.iter().map(|&member| Word::Member(number(member, &mut order))));
        }
        (arcs, next) = (form.arcs_at(vertex), next + 1);
    }
    *work += 8 * words.len() as u64;
    words
}
