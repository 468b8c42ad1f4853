//! Puts the nodes of a piece in an order that as few links as possible run against.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::MOST_LINES_TO_COMPARE;
use super::flat::{Flat, Link, LinkKind};
use super::random::Random;
use super::stress;
use crate::geometry::Side;
use crate::sketch::Pull;
use crate::sorting::Sorting;

/// How often `shortened` visits each node in each direction. More gains next to nothing.
const SWEEPS: usize = 4;

/// How to order nodes whose links have no way of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FreeOrder {
    /// From the first end of each link to its second.
    AsWritten,
    /// By distance from the first node.
    Outward,
    /// By height in a stress layout with this seed.
    ByStress(u64),
}

pub(super) struct Orientation {
    /// By node. Every link is laid from its lower rank to its higher one.
    ranks: Vec<f64>,
    /// The links whose style demands a way and gets it, each as its earlier and its later node.
    pub demands: Vec<(usize, usize)>,
    /// Whether next to all links have a way and get it.
    pub is_hierarchy: bool,
    /// By node: whether it has any of the demands.
    is_reached: Vec<bool>,
}

impl Orientation {
    /// For a flow towards `side`, which is `Right` or `Bottom`. Styles come first, then directions, then nearness.
    pub fn new(flat: &Flat, side: Side, free: FreeOrder) -> Self {
        let count = flat.nodes.len();
        let step = |link: &Link| {
            let (tail, head) = (link.ends[0].node, link.ends[1].node);
            match link.pull {
                Pull::Towards(way) if way == side => Some((tail, head)),
                Pull::Towards(way) if way == side.opposite() => Some((head, tail)),
                Pull::Onward => Some((tail, head)),
                // Lines leave a port on the right and reach one on the left, whichever way they are written.
                _ if side != Side::Right => None,
                _ if link.ends[0].side == Some(Side::Right) || link.ends[1].side == Some(Side::Left) => {
                    Some((tail, head))
                }
                _ if link.ends[0].side == Some(Side::Left) || link.ends[1].side == Some(Side::Right) => {
                    Some((head, tail))
                }
                _ => None,
            }
        };
        let directed: Vec<_> = flat.links.iter().filter_map(step).collect();
        let styled: Vec<_> =
            flat.links.iter().filter(|link| matches!(link.pull, Pull::Towards(_))).filter_map(step).collect();
        let forward = |steps: &[(usize, usize)], ranks: &[usize]| {
            Vec::from_iter(steps.iter().copied().filter(|&(a, b)| ranks[a] < ranks[b]))
        };
        let demands = forward(&styled, &depth_first_ranks(count, &styled));
        let followed = forward(&directed, &topological_ranks(&demands, &depth_first_ranks(count, &directed)));
        let preferred = match free {
            FreeOrder::AsWritten => {
                let written = flat.links.iter().filter(|link| link.kind != LinkKind::Rung);
                let steps: Vec<_> =
                    written.map(|link| step(link).unwrap_or((link.ends[0].node, link.ends[1].node))).collect();
                greedy_ranks(count, &steps)
            }
            FreeOrder::Outward => breadth_first_ranks(flat),
            FreeOrder::ByStress(seed) => stress_ranks(flat, &followed, seed),
        };
        let mut ranks = topological_ranks(&followed, &preferred);
        if free == FreeOrder::AsWritten && flat.links.len() > MOST_LINES_TO_COMPARE && !flat.is_sparse() {
            ranks = shortened(flat, &followed, &ranks);
        }

        let lines = flat.links.iter().filter(|link| link.kind == LinkKind::Line).count();
        let is_hierarchy = lines > 0 && (followed.len() == lines || 4 * styled.len() >= 3 * lines);
        let mut is_reached = vec![false; count];
        demands.iter().for_each(|&(upper, lower)| (is_reached[upper], is_reached[lower]) = (true, true));
        let mut orientation =
            Self { ranks: ranks.into_iter().map(|rank| rank as f64).collect(), demands, is_hierarchy, is_reached };
        orientation.put_riders_beside_their_lines(flat);
        orientation
    }

    fn put_riders_beside_their_lines(&mut self, flat: &Flat) {
        for (node, links) in flat.neighbours().into_iter().enumerate() {
            let is_tether = |&(link, _): &(usize, usize)| {
                flat.links[link].kind == LinkKind::Tether && flat.links[link].ends[0].node == node
            };
            if !links.is_empty() && links.iter().all(is_tether) {
                self.ranks[node] = links.iter().map(|link| self.ranks[link.1]).sum::<f64>() / links.len() as f64 + 0.25;
            }
        }
    }

    /// Whether a link should have a say in the layers. One that runs freely across a hierarchy would only distort it.
    pub fn counts(&self, link: &Link) -> bool {
        let is_across = link.pull == Pull::Free && link.ends.iter().all(|end| self.is_reached[end.node]);
        link.kind != LinkKind::Rung && !(self.is_hierarchy && is_across)
    }

    /// Whether a link is laid from its second end to its first.
    pub fn reverses(&self, link: &Link) -> bool {
        let [a, b] = link.ends.map(|end| end.node);
        self.ranks[a].total_cmp(&self.ranks[b]).then(a.cmp(&b)).is_gt()
    }

    /// The nodes, the earliest first.
    pub fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.ranks.len()).collect();
        order.order_by(|&a, &b| self.ranks[a].total_cmp(&self.ranks[b]));
        order
    }
}

/// Each node's successors, and its number of predecessors.
fn adjacency(count: usize, steps: &[(usize, usize)]) -> (Vec<Vec<usize>>, Vec<usize>) {
    let (mut after, mut waiting) = (vec![Vec::new(); count], vec![0; count]);
    for &(from, to) in steps {
        after[from].push(to);
        waiting[to] += 1;
    }
    (after, waiting)
}

/// Only the steps that close a cycle run against these ranks.
fn depth_first_ranks(count: usize, steps: &[(usize, usize)]) -> Vec<usize> {
    let ((after, waiting), mut seen, mut ranks, mut unranked) =
        (adjacency(count, steps), vec![false; count], vec![0; count], count);
    for root in (0..count).filter(|&node| waiting[node] == 0).chain(0..count) {
        let mut path = Vec::from_iter((!std::mem::replace(&mut seen[root], true)).then(|| (root, after[root].iter())));
        while let Some((node, rest)) = path.last_mut() {
            if let Some(&next) = rest.find(|&&next| !std::mem::replace(&mut seen[next], true)) {
                path.push((next, after[next].iter()));
            } else {
                unranked -= 1;
                ranks[*node] = unranked;
                path.pop();
            }
        }
    }
    ranks
}

/// Few steps run against these ranks, by the heuristic of Eades, Lin and Smyth: sinks go last, sources first, and
/// otherwise the node with most steps out over steps in.
fn greedy_ranks(count: usize, steps: &[(usize, usize)]) -> Vec<usize> {
    let reversed: Vec<_> = steps.iter().map(|&(from, to)| (to, from)).collect();
    let ((after, mut ins), (before, mut outs)) = (adjacency(count, steps), adjacency(count, &reversed));
    let key = |node: usize, ins: usize, outs: usize| (outs > 0, ins > 0, ins as isize - outs as isize, node);
    let mut waiting = BTreeSet::new();
    waiting.extend((0..count).map(|node| key(node, ins[node], outs[node])));
    let (mut ranks, mut free) = (vec![0; count], 0..count);
    while let Some((has_outs, _, _, node)) = waiting.pop_first() {
        ranks[node] = if has_outs { free.next() } else { free.next_back() }.unwrap_or_default();
        for (other, is_after) in
            after[node].iter().map(|&next| (next, true)).chain(before[node].iter().map(|&last| (last, false)))
        {
            if waiting.remove(&key(other, ins[other], outs[other])) {
                *if is_after { &mut ins[other] } else { &mut outs[other] } -= 1;
                waiting.insert(key(other, ins[other], outs[other]));
            }
        }
    }
    ranks
}

/// Ranks that follow the steps, which form no cycle, and otherwise the `preferred` ones.
fn topological_ranks(steps: &[(usize, usize)], preferred: &[usize]) -> Vec<usize> {
    let ((after, mut waiting), mut ranks) = (adjacency(preferred.len(), steps), vec![0; preferred.len()]);
    let entry = |node: usize| Reverse((preferred[node], node));
    let mut ready: BinaryHeap<_> = (0..preferred.len()).filter(|&node| waiting[node] == 0).map(entry).collect();
    for rank in 0.. {
        let Some(Reverse((_, node))) = ready.pop() else { break };
        ranks[node] = rank;
        for &next in &after[node] {
            waiting[next] -= 1;
            ready.extend((waiting[next] == 0).then(|| entry(next)));
        }
    }
    ranks
}

/// Layers for these ranks in which links are short: each node in turn moves to where its own are shortest, past
/// neighbours too unless `steps` forbid it. Short links cross fewer others.
fn shortened(flat: &Flat, steps: &[(usize, usize)], ranks: &[usize]) -> Vec<usize> {
    let (neighbours, mut order, mut layers) =
        (flat.adjacent_nodes(), Vec::from_iter(0..ranks.len()), vec![0; ranks.len()]);
    order.order_by_key(|&node| ranks[node]);
    for &node in &order {
        layers[node] = neighbours[node]
            .iter()
            .filter(|&&other| ranks[other] < ranks[node])
            .map(|&other| layers[other] + 1)
            .max()
            .unwrap_or(ranks.len());
    }
    let reversed: Vec<_> = steps.iter().map(|&(from, to)| (to, from)).collect();
    let ((after, _), (before, _)) = (adjacency(ranks.len(), steps), adjacency(ranks.len(), &reversed));
    for &node in order.iter().rev().chain(&order).cycle().take(2 * SWEEPS * order.len()) {
        let mut around: Vec<usize> = neighbours[node].iter().map(|&other| layers[other]).collect();
        around.sort_unstable();
        let is_allowed = |layer: &usize| {
            around.binary_search(layer).is_err()
                && before[node].iter().all(|&other| layers[other] < *layer)
                && after[node].iter().all(|&other| layers[other] > *layer)
        };
        let (own, middle) = (layers[node], around[around.len() / 2]);
        let near = (middle.saturating_sub(3)..=middle + 3).chain([own.saturating_sub(1), own + 1]).filter(is_allowed);
        layers[node] = [own]
            .into_iter()
            .chain(near)
            .min_by_key(|layer| around.iter().map(|other| other.abs_diff(*layer)).sum::<usize>())
            .unwrap_or(own);
    }
    layers
}

fn stress_ranks(flat: &Flat, demands: &[(usize, usize)], seed: u64) -> Vec<usize> {
    let at = stress::positions(&flat.adjacent_nodes(), demands, &mut Random(seed));
    let (mut order, mut ranks) = (Vec::from_iter(0..at.len()), vec![0; at.len()]);
    order.order_by(|&a, &b| at[a].y.total_cmp(&at[b].y));
    order.into_iter().enumerate().for_each(|(rank, node)| ranks[node] = rank);
    ranks
}

fn breadth_first_ranks(flat: &Flat) -> Vec<usize> {
    let (neighbours, mut ranks, mut order) = (flat.neighbours(), vec![usize::MAX; flat.nodes.len()], vec![0]);
    ranks[0] = 0;
    for next in 0.. {
        let Some(&node) = order.get(next) else { break };
        for &(link, other) in &neighbours[node] {
            if ranks[other] == usize::MAX && flat.links[link].kind != LinkKind::Rung {
                ranks[other] = order.len();
                order.push(other);
            }
        }
    }
    ranks
}
