//! What a graph will cost to place, known before it is tried.
//!
//! The library counts its work and stops at a limit, but not while it splits long wires or routes between layers,
//! which can take minutes and gigabytes.

use super::layered::Wire;

/// The cost of one wire passing one layer.
const PER_PASSAGE: u64 = 50_000;
/// The cost of one pair of wires between two layers.
const PER_PAIR: u64 = 100;

/// An estimate of the uncounted work, in the library's units. It layers by longest paths, with each source then moved
/// up to its nearest successor. O(nodes + wires).
pub(super) fn uncounted_work(nodes: usize, wires: &[Wire]) -> u64 {
    let layers = layers(nodes, wires);
    let depth = layers.iter().max().map_or(0, |last| last + 1);
    let (mut standing, mut starting, mut ending) = (vec![0_u64; depth], vec![0_u64; depth], vec![0_u64; depth]);
    layers.iter().for_each(|&layer| standing[layer] += 1);
    for wire in wires {
        starting[layers[wire.ends[0].0]] += 1;
        ending[layers[wire.ends[1].0]] += 1;
    }
    let (mut passing, mut work) = (0, 0_u64);
    for layer in 1..depth {
        let between = passing + starting[layer - 1];
        let passed = std::mem::replace(&mut passing, between - ending[layer]);
        // Wires beyond a forest's share close cycles, and the router takes cubic time to break those.
        let surplus = between.saturating_sub(standing[layer - 1] + standing[layer] + passed + passing);
        work += PER_PASSAGE * passing + PER_PAIR * between.pow(2) + surplus.pow(3);
    }
    work
}

fn layers(nodes: usize, wires: &[Wire]) -> Vec<usize> {
    let (mut successors, mut waiting) = (vec![Vec::new(); nodes], vec![0; nodes]);
    for &Wire { ends: [(from, _), (to, _)], label } in wires {
        // A label takes a layer of its own.
        successors[from].push((to, 1 + usize::from(label.is_some())));
        waiting[to] += 1;
    }
    let mut layers = vec![0; nodes];
    let mut order: Vec<usize> = (0..nodes).filter(|&node| waiting[node] == 0).collect();
    let sources = order.len();
    let mut next = 0;
    while let Some(&node) = order.get(next) {
        for &(successor, length) in &successors[node] {
            layers[successor] = layers[successor].max(layers[node] + length);
            waiting[successor] -= 1;
            order.extend((waiting[successor] == 0).then_some(successor));
        }
        next += 1;
    }
    for &source in &order[..sources] {
        layers[source] = successors[source].iter().map(|&(to, length)| layers[to] - length).min().unwrap_or(0);
    }
    layers
}
