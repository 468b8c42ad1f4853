//! Places a large piece as districts: groups of nodes that have few links to each other. In one set of layers it would
//! be a band a hundred screens wide, in which neighbours lie far apart.

use std::collections::BTreeMap;

use super::flat::{End, Flat, Link, Node, Patch};
use super::fresh::Placer;
use crate::DrawError;
use crate::geometry::Rect;
use crate::sketch::{Figure, FigureKind, Pull};

/// A piece with fewer links is placed as a whole.
const LEAST_LINKS: usize = 400;
/// In nodes: what still makes a good picture by itself.
const LARGEST: usize = 48;
/// With a greater share of the links between districts, they would mean nothing, and those links would jam the streets.
const MOST_BETWEEN: f64 = 0.2;
/// Around a district.
const STREET: f64 = 24.0;

/// `None` if the piece is small, or does not fall into districts.
pub(super) fn place(piece: &Flat, placer: &mut Placer) -> Result<Option<Patch>, DrawError> {
    if piece.links.len() < LEAST_LINKS {
        return Ok(None);
    }
    let homes = partition(piece);
    let between = || piece.links.iter().filter(|link| homes[link.ends[0].node] != homes[link.ends[1].node]);
    let mut members = vec![Vec::new(); homes.iter().max().map_or(0, |last| last + 1)];
    if members.len() < 2 || between().count() as f64 > MOST_BETWEEN * piece.links.len() as f64 {
        return Ok(None);
    }
    homes.iter().enumerate().for_each(|(node, &home)| members[home].push(node));
    let neighbours = piece.neighbours();
    let districts: Vec<Patch> =
        members.iter().map(|nodes| placer.place(&piece.among(nodes, &neighbours))).collect::<Result<_, _>>()?;

    let block = Figure::new(None, 0, FigureKind::Plain);
    let node = |(index, district): (usize, &Patch)| {
        let size = district.extent.grown(STREET, STREET).size().even();
        Node { index, figure: &block, size, margins: [0.0; 4], exits: [0; 4] }
    };
    let link = |link: &Link| Link {
        line: link.line,
        kind: link.kind,
        ends: link.ends.map(|end| End { node: homes[end.node], tip: None, offset: None, side: None }),
        pull: if link.pull == Pull::Onward { Pull::Free } else { link.pull },
        is_straight: false,
        label: link.label,
    };
    let town = Flat { nodes: districts.iter().enumerate().map(node).collect(), links: between().map(link).collect() };
    let mut whole = placer.place_on_grid(&town);
    for ((_, lot), mut district) in std::mem::take(&mut whole.rects).into_iter().zip(districts) {
        district.shift((lot.centre() - district.extent.centre()).rounded());
        whole.extent = Rect::union([whole.extent, district.extent]);
        whole.rects.append(&mut district.rects);
        whole.routes.append(&mut district.routes);
    }
    Ok(Some(whole))
}

/// By node: its district. As in the Louvain method, each group joins the neighbouring one that it has the most links
/// to, beyond what their degrees would lead one to expect; then the same is done with the groups that have formed.
fn partition(piece: &Flat) -> Vec<usize> {
    let mut homes = Vec::from_iter(0..piece.nodes.len());
    loop {
        let count = homes.iter().max().map_or(0, |last| last + 1);
        let (mut sizes, mut degrees, mut neighbours) = (vec![0; count], vec![0.0; count], vec![Vec::new(); count]);
        homes.iter().for_each(|&home| sizes[home] += 1);
        for [a, b] in piece.links.iter().map(|link| link.ends.map(|end| homes[end.node])) {
            for (own, other) in [(a, b), (b, a)] {
                degrees[own] += 1.0;
                neighbours[own].extend((own != other).then_some(other));
            }
        }
        let leaders = gather(&neighbours, &sizes, &degrees);
        let mut numbers = BTreeMap::new();
        for home in &mut homes {
            let next = numbers.len();
            *home = *numbers.entry(leaders[*home]).or_insert(next);
        }
        if numbers.len() == count {
            return homes;
        }
    }
}

/// By group: the one that it has joined.
fn gather(neighbours: &[Vec<usize>], sizes: &[usize], degrees: &[f64]) -> Vec<usize> {
    const SWEEPS: usize = 6;
    let (mut leaders, total) = (Vec::from_iter(0..sizes.len()), degrees.iter().sum::<f64>());
    let (mut joint_sizes, mut joint_degrees, mut ties) = (sizes.to_vec(), degrees.to_vec(), vec![0.0; sizes.len()]);
    for group in (0..SWEEPS).flat_map(|_| 0..sizes.len()) {
        let mut best = leaders[group];
        joint_sizes[best] -= sizes[group];
        joint_degrees[best] -= degrees[group];
        neighbours[group].iter().for_each(|&other| ties[leaders[other]] += 1.0);
        let gain = |leader: usize| ties[leader] - degrees[group] * joint_degrees[leader] / total;
        for leader in neighbours[group].iter().map(|&other| leaders[other]) {
            if gain(leader) > gain(best) && joint_sizes[leader] + sizes[group] <= LARGEST {
                best = leader;
            }
        }
        neighbours[group].iter().for_each(|&other| ties[leaders[other]] = 0.0);
        joint_sizes[best] += sizes[group];
        joint_degrees[best] += degrees[group];
        leaders[group] = best;
    }
    leaders
}
