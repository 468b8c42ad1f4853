//! Puts the nodes of a connected graph at distances like those in the graph, by stochastic gradient descent on the
//! stress (Zheng, Pawar and Goodman). The library has a stress layout too, but it is quadratic and keeps nothing above
//! anything.

use super::random::Random;
use crate::geometry::{Point, point};

/// A larger graph measures distances only to so many of its nodes.
const PIVOTS: usize = 40;
/// The rate of learning falls by the 32nd root of its whole range in each round.
const ROUNDS: usize = 32;

/// Two nodes, and how far apart they should be.
#[derive(Clone, Copy)]
struct Term {
    nodes: [u32; 2],
    distance: f32,
}

/// `demands` are pairs whose first should be at least 1 above the second. Neighbours end up about 1 apart.
pub(super) fn positions(neighbours: &[Vec<usize>], demands: &[(usize, usize)], random: &mut Random) -> Vec<Point> {
    let (mut terms, is_sparse) = (terms(neighbours), neighbours.len() > 2 * PIVOTS);
    let mut at: Vec<Point> = neighbours.iter().map(|_| point(random.share(), random.share())).collect();
    let diameter = f64::from(terms.iter().fold(1.0, |most, term| term.distance.max(most)));
    let (mut rate, decay) = (diameter * diameter, (0..5).fold(0.05 / (diameter * diameter), |root, _| f64::sqrt(root)));
    for index in 1..terms.len() {
        terms.swap(index, random.below(index + 1));
    }
    for _ in 0..ROUNDS {
        for &Term { nodes, distance } in &terms {
            let ([a, b], distance) = (nodes.map(|node| node as usize), f64::from(distance));
            let step = at[b] - at[a];
            let length = step.length().max(1e-6);
            let pull = step * ((rate / (distance * distance)).min(1.0) * (length - distance) / length / 2.0);
            at[a] = at[a] + pull;
            // A pivot stands for many nodes, and would be torn about by them all.
            if !is_sparse || distance == 1.0 {
                at[b] = at[b] - pull;
            }
        }
        for &(upper, lower) in demands.iter().chain(demands.iter().rev()) {
            let lack = (at[upper].y + 1.0 - at[lower].y).max(0.0) / 2.0;
            (at[upper].y, at[lower].y) = (at[upper].y - lack, at[lower].y + lack);
        }
        rate *= decay;
    }
    let middle = at.iter().fold(Point::default(), |sum, &p| sum + p) * (1.0 / at.len() as f64);
    let axis = if demands.is_empty() { main_axis(&at, middle) } else { point(1.0, 0.0) };
    at.into_iter().map(|p| point((p - middle).dot(axis), (p - middle).dot(axis.turned()))).collect()
}

fn terms(neighbours: &[Vec<usize>]) -> Vec<Term> {
    let (count, mut terms) = (neighbours.len(), Vec::new());
    let term = |a: usize, b: usize, distance: u32| Term { nodes: [a as u32, b as u32], distance: distance as f32 };
    if count <= 2 * PIVOTS {
        for node in 0..count {
            terms.extend(
                distances(neighbours, node)
                    .into_iter()
                    .take(node)
                    .enumerate()
                    .map(|(other, hops)| term(other, node, hops)),
            );
        }
        return terms;
    }
    for (node, others) in neighbours.iter().enumerate() {
        terms.extend(others.iter().filter(|&&other| other < node).map(|&other| term(other, node, 1)));
    }
    let (mut nearest, mut pivot) = (vec![u32::MAX; count], 0);
    for _ in 0..PIVOTS {
        for (node, hops) in distances(neighbours, pivot).into_iter().enumerate() {
            nearest[node] = nearest[node].min(hops);
            terms.extend((hops > 1).then(|| term(node, pivot, hops)));
        }
        pivot = (0..count).max_by_key(|&node| nearest[node]).unwrap_or_default();
    }
    terms
}

fn distances(neighbours: &[Vec<usize>], root: usize) -> Vec<u32> {
    let (mut hops, mut order) = (vec![u32::MAX; neighbours.len()], vec![root]);
    hops[root] = 0;
    for next in 0.. {
        let Some(&node) = order.get(next) else { break };
        for &other in &neighbours[node] {
            if hops[other] == u32::MAX {
                hops[other] = hops[node] + 1;
                order.push(other);
            }
        }
    }
    hops
}

/// Turns the points by up to an eighth, so that the links between them run level or upright as far as they can, and
/// scales them so that those are about 1 long.
pub(super) fn squared_up(at: &[Point], neighbours: &[Vec<usize>]) -> Vec<Point> {
    let steps = || {
        neighbours.iter().enumerate().flat_map(|(node, others)| others.iter().map(move |&other| at[other] - at[node]))
    };
    // As complex numbers, the fourth powers of two directions agree if they differ by right angles.
    let square = |z: Point| point(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y);
    let root = |z: Point| Point::default().towards(Point::default().towards(z) + point(1.0 + 1e-9, 0.0));
    let axis =
        root(root(steps().fold(Point::default(), |sum, step| sum + square(square(Point::default().towards(step))))));
    let scale = steps().count() as f64 / steps().map(Point::length).sum::<f64>().max(1e-9);
    at.iter().map(|&p| point(p.dot(axis), p.dot(axis.turned())) * scale).collect()
}

/// The direction in which the points spread most. If they spread alike in all, the one that has the farthest on top.
fn main_axis(at: &[Point], middle: Point) -> Point {
    let axis = (0..12).fold(point(0.8, 0.6), |axis, _| {
        let sum = at.iter().fold(axis * 1e-9, |sum, &p| sum + (p - middle) * (p - middle).dot(axis));
        Point::default().towards(sum)
    });
    let variance = |way: Point| at.iter().map(|&p| (p - middle).dot(way) * (p - middle).dot(way)).sum::<f64>();
    let farthest = at.iter().max_by(|&&a, &&b| (a - middle).length().total_cmp(&(b - middle).length()));
    farthest
        .filter(|_| variance(axis) < 1.3 * variance(axis.turned()))
        .map_or(axis, |&top| middle.towards(top).turned())
}
