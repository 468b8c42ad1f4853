//! Decides which way each wire runs, and so which side of its block each pin is on.
//!
//! The library could break cycles itself, but a block's size depends on the labels along each of its sides, and a
//! compartment is laid out before the area that decides where lines leave it.

use std::cmp::Ordering;

use super::plan::{BlockKind, Plan, Side};

/// An order of the blocks within each area. Every wire runs from an earlier block to a later one.
pub(super) struct Order(Vec<f64>);

impl Order {
    pub fn compare(&self, a: usize, b: usize) -> Ordering {
        self.0[a].total_cmp(&self.0[b]).then(a.cmp(&b))
    }
}

/// Gives every pin its side.
pub(super) fn orient(plan: &mut Plan) -> Order {
    let mut order = Order(vec![0.0; plan.blocks.len()]);
    for (rank, block) in flow_order(plan).into_iter().enumerate() {
        order.0[block] = rank as f64;
    }
    let beyond = 2.0 * plan.blocks.len() as f64;
    // Outer areas first, since they decide the sides of the gates within.
    for area in 0..plan.blocks_in.len() {
        let blocks = plan.blocks_in[area].clone();
        for &block in &blocks {
            if let Some(side) = plan.gate_side(block) {
                order.0[block] = side.outward() * beyond;
                let pin = plan.blocks[block].pins[0];
                plan.pins[pin].side = Some(side.opposite());
            }
        }
        for &block in &blocks {
            if let Some(rank) = rank_on_the_way(plan, &order, block) {
                order.0[block] = rank.clamp(1.0 - beyond, beyond - 1.0);
            }
        }
        blocks.iter().for_each(|&block| choose_sides(plan, &order, block));
    }
    order
}

/// Where a block that lines only pass through spares them a detour.
fn rank_on_the_way(plan: &Plan, order: &Order, block: usize) -> Option<f64> {
    let pins = &plan.blocks[block].pins;
    let span = |lane: &[usize]| {
        let ranks = lane.iter().flat_map(|&pin| plan.neighbours(pin)).map(|other| order.0[other]);
        ranks.fold((f64::MAX, f64::MIN), |(low, high), rank| (low.min(rank), high.max(rank)))
    };
    let (low, high) = match plan.blocks[block].kind {
        BlockKind::Joint | BlockKind::Turn => span(&pins[..2]),
        BlockKind::Ladder(_) => {
            let (a, b) = (span(&pins[..2]), span(&pins[2..]));
            (a.0.max(b.0), a.1.min(b.1))
        }
        BlockKind::Figure(_) | BlockKind::Gate(_) => return None,
    };
    let wants_front = |pin: usize| {
        let mut far_pins = plan.pins[pin].wires.iter().flat_map(|&wire| plan.wires[wire].pins).filter(|&p| p != pin);
        far_pins.all(|far| plan.pins[far].side == Some(Side::Front))
    };
    Some(match low.total_cmp(&high) {
        Ordering::Less if low < order.0[block] && order.0[block] < high => order.0[block],
        Ordering::Equal if wants_front(pins[0]) && wants_front(pins[1]) => low - 0.5,
        Ordering::Equal => low + 0.5,
        _ => (low + high) / 2.0 + 0.25,
    })
}

fn choose_sides(plan: &mut Plan, order: &Order, block: usize) {
    let pins = plan.blocks[block].pins.clone();
    let lanes = match plan.blocks[block].kind {
        BlockKind::Joint => 1,
        BlockKind::Ladder(_) => 2,
        _ => 0,
    };
    // A line goes straight through a joint or a ladder, in from the side of its earlier neighbour.
    for lane in pins.chunks_exact(2).take(lanes) {
        let neighbours = plan.neighbours(lane[0]).zip(plan.neighbours(lane[1])).next();
        let side = if neighbours.is_some_and(|(a, b)| order.compare(a, b).is_gt()) { Side::Back } else { Side::Front };
        plan.pins[lane[0]].side = Some(side);
        plan.pins[lane[1]].side = Some(side.opposite());
    }
    for pin in pins {
        let lead: isize = plan.neighbours(pin).map(|other| order.compare(other, block) as isize).sum();
        plan.pins[pin].side.get_or_insert(if lead < 0 { Side::Front } else { Side::Back });
    }
}

/// The blocks in an order that only wires within cycles run against: Kosaraju's components, each breadth first.
fn flow_order(plan: &Plan) -> Vec<usize> {
    let count = plan.blocks.len();
    let (mut after, mut before) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (from, to) in wished_steps(plan) {
        after[from].push(to);
        before[to].push(from);
    }
    let (mut grouped, mut ordered) = (vec![false; count], vec![false; count]);
    let mut order = Vec::with_capacity(count);
    for root in finishing_order(&after).into_iter().rev() {
        let members = spread(root, &before, |block| !std::mem::replace(&mut grouped[block], true));
        let entry = members.iter().copied().find(|&block| before[block].iter().any(|&other| ordered[other]));
        if let Some(start) = entry.or(members.iter().copied().min()) {
            order
                .extend(spread(start, &after, |block| grouped[block] && !std::mem::replace(&mut ordered[block], true)));
        }
    }
    order
}

/// Each wire as its line flows, except that the two lines through a ladder flow alike at an end that they share.
fn wished_steps(plan: &Plan) -> Vec<(usize, usize)> {
    let mut steps: Vec<_> =
        plan.wires.iter().map(|w| (plan.pins[w.pins[0]].block, plan.pins[w.pins[1]].block)).collect();
    for block in plan.blocks.iter().filter(|block| matches!(block.kind, BlockKind::Ladder(_))) {
        let far = |index: usize| plan.neighbours(block.pins[index]).next();
        if far(0) == far(3) || far(1) == far(2) {
            for &wire in block.pins[2..].iter().flat_map(|&pin| &plan.pins[pin].wires) {
                steps[wire] = (steps[wire].1, steps[wire].0);
            }
        }
    }
    steps
}

/// The blocks in the order in which a depth-first search is done with them.
fn finishing_order(after: &[Vec<usize>]) -> Vec<usize> {
    let mut seen = vec![false; after.len()];
    let mut finished = Vec::with_capacity(after.len());
    for root in 0..after.len() {
        let mut path = Vec::new();
        if !std::mem::replace(&mut seen[root], true) {
            path.push((root, after[root].iter()));
        }
        while let Some((block, rest)) = path.last_mut() {
            if let Some(&next) = rest.find(|&&next| !std::mem::replace(&mut seen[next], true)) {
                path.push((next, after[next].iter()));
            } else {
                finished.push(*block);
                path.pop();
            }
        }
    }
    finished
}

/// All that `claim` lets a breadth-first search reach.
fn spread(root: usize, links: &[Vec<usize>], mut claim: impl FnMut(usize) -> bool) -> Vec<usize> {
    let mut found = Vec::from_iter(claim(root).then_some(root));
    let mut next = 0;
    while let Some(&block) = found.get(next) {
        found.extend(links[block].iter().copied().filter(|&other| claim(other)));
        next += 1;
    }
    found
}
