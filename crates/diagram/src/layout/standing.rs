//! Decides who gives way among the boxes that have a place already.

use std::collections::VecDeque;

use super::flat::{Flat, LinkKind};
use super::landing::Ground;
use crate::geometry::{Point, Rect, Side, longest};
use crate::sketch::Pull;
use crate::sorting::Sorting;

/// The gap that a pushed box is given.
pub(super) const PUSH_GAP: f64 = 40.0;
/// A box that is not pinned is pushed if another comes nearer than this.
const LEAST_GAP: f64 = 11.0;
/// The same for a pinned one.
const PINNED_GAP: f64 = 1.0;
/// And for one whose line's style wants it beyond the other.
const DEMANDED_GAP: f64 = 20.0;
/// Each push looks at every box, so there are no more than so many.
const MOST_PUSHES: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Stayer {
    pub node: usize,
    pub rect: Rect,
    /// Where it was in the last picture, unless it is new or the text has moved it.
    pub former: Option<Rect>,
    /// The corner that the text asks for.
    pub pin: Option<Point>,
    /// It holds what a person is moving, so it gives way to nothing.
    pub is_firm: bool,
}

/// Two stayers, and the side of the first that a style wants the second beyond.
type Demand = (usize, usize, Side);

/// Puts them all down, each as near to its place as the others allow.
pub(super) fn put_all(flat: &Flat, mut boxes: Vec<Stayer>, ground: &mut Ground, is_large: bool) {
    let (demands, started) = (demands(flat, &boxes), boxes.clone());
    // Moving half of a large diagram would have hundreds of lines routed again.
    if !is_large {
        make_way(&mut boxes);
    }
    push_aside(&mut boxes, &demands);
    keep_demands_of_new_pins(&mut boxes, &demands);

    let mut order = Vec::from_iter(0..boxes.len());
    order.order_by_key(|&index| (!boxes[index].is_firm, boxes[index].pin.is_none(), boxes[index].former.is_none()));
    // All that can stay are put down first, so that one which cannot takes nobody's place.
    let mut homeless = Vec::new();
    for &index in &order {
        let Stayer { node, rect, .. } = boxes[index];
        if ground.has_room(rect, PINNED_GAP) { ground.put(node, rect) } else { homeless.push(index) }
    }
    for index in homeless {
        boxes[index].rect = ground.nearest_room(boxes[index].rect);
        ground.put(boxes[index].node, boxes[index].rect);
    }
    order.retain(|&index| boxes[index].rect == started[index].rect);
    return_to_pins(&mut boxes, order, &demands, ground);
}

fn demands(flat: &Flat, boxes: &[Stayer]) -> Vec<Demand> {
    let find = |node: usize| boxes.binary_search_by_key(&node, |it| it.node).ok();
    let lines = flat.links.iter().filter(|link| link.kind == LinkKind::Line);
    let demands = lines.filter_map(|link| {
        let (tail, head) = (find(link.ends[0].node)?, find(link.ends[1].node)?);
        match link.pull {
            Pull::Towards(side @ (Side::Bottom | Side::Right)) => Some((tail, head, side)),
            Pull::Towards(side) => Some((head, tail, side.opposite())),
            _ => None,
        }
    });
    demands.collect()
}

impl Stayer {
    /// How far one of its sides has moved outwards.
    fn advance(&self, side: Side) -> f64 {
        self.former
            .map_or(0.0, |former| (self.rect.edge(side).origin() - former.edge(side).origin()).dot(side.outward()))
    }

    fn has_advanced(&self) -> bool {
        Side::ALL.into_iter().any(|side| self.advance(side) > 0.0)
    }
}

/// Where a box has grown into others without a pin, all that lie right of it, or below it, move on. Rows and columns
/// thus stay.
fn make_way(boxes: &mut [Stayer]) {
    let grown = (0..boxes.len()).filter(|&index| !boxes[index].is_firm && boxes[index].has_advanced());
    for index in Vec::from_iter(grown.take(MOST_PUSHES)) {
        let Stayer { rect: grown, former: Some(former), .. } = boxes[index] else { continue };
        for side in [Side::Bottom, Side::Right] {
            let is_beyond =
                |it: &&mut Stayer| it.pin.is_none() && !it.is_firm && former.clearance(side, it.rect) >= 0.0;
            let mut beyond: Vec<_> = boxes.iter_mut().filter(is_beyond).collect();
            let lack =
                |it: &&mut Stayer| former.clearance(side, it.rect).min(PUSH_GAP) - grown.clearance(side, it.rect);
            let step = side.outward() * longest(beyond.iter().filter(|it| grown.gap(it.rect) < LEAST_GAP).map(lack));
            for it in &mut beyond {
                (it.rect, it.former) = (it.rect.moved(step), it.former.map(|former| former.moved(step)));
            }
        }
    }
}

/// A box that has grown pushes those in its way ahead of it, and they push the next.
fn push_aside(boxes: &mut [Stayer], demands: &[Demand]) {
    let mut pushers: VecDeque<usize> = (0..boxes.len()).filter(|&index| boxes[index].has_advanced()).collect();
    for _ in 0..MOST_PUSHES {
        let Some(index) = pushers.pop_front() else { break };
        let pusher = boxes[index];
        let followers = demands.iter().filter(|demand| demand.0 == index).map(|&(_, other, side)| (other, Some(side)));
        for (other, demanded) in followers.chain((0..boxes.len()).map(|other| (other, None))) {
            if let Some(step) = push(&pusher, &boxes[other], demanded) {
                boxes[other].rect = boxes[other].rect.moved(step);
                pushers.push_back(other);
            }
        }
    }
}

/// The shortest step that leaves the other box at a side of the pusher where it was before.
fn push(pusher: &Stayer, other: &Stayer, demanded: Option<Side>) -> Option<Point> {
    let formers = (pusher.former?, other.former.filter(|_| !other.is_firm)?);
    let least = if other.pin.is_some() && !pusher.is_firm { PINNED_GAP } else { LEAST_GAP };
    let is_too_near = match demanded {
        Some(side) => pusher.rect.clearance(side, other.rect) < formers.0.clearance(side, formers.1).min(DEMANDED_GAP),
        None => pusher.rect.gap(other.rect) < formers.0.gap(formers.1).min(least),
    };
    let sides = Side::ALL.into_iter().filter(|&side| is_too_near && demanded.is_none_or(|only| only == side));
    let steps = sides.filter_map(|side| {
        let before = formers.0.clearance(side, formers.1);
        let lack = before.min(PUSH_GAP) - pusher.rect.clearance(side, other.rect);
        (before >= 0.0 && lack > 0.0 && pusher.advance(side) > 0.0).then(|| side.outward() * lack)
    });
    steps.min_by(|a, b| a.steps().total_cmp(&b.steps()))
}

/// Without an earlier picture: a box that reaches into one that should lie beyond it has grown, so all those move on.
fn keep_demands_of_new_pins(boxes: &mut [Stayer], demands: &[Demand]) {
    let depth = |it: &Stayer, side: Side| it.rect.origin().dot(side.outward());
    let mut demands = demands.to_vec();
    demands.retain(|&(a, b, side)| {
        boxes[a].former.or(boxes[b].former).is_none() && depth(&boxes[a], side) < depth(&boxes[b], side)
    });
    demands.order_by(|a, b| depth(&boxes[a.0], a.2).total_cmp(&depth(&boxes[b.0], b.2)));
    let mut is_pushing = vec![false; boxes.len()];
    demands.iter().for_each(|&(a, b, _)| is_pushing[a] |= boxes[a].rect.gap(boxes[b].rect) < PINNED_GAP);
    for (a, b, side) in demands {
        let clearance = boxes[a].rect.clearance(side, boxes[b].rect);
        if is_pushing[a] && clearance < DEMANDED_GAP {
            (boxes[b].rect, is_pushing[b]) = (boxes[b].rect.moved(side.outward() * (PUSH_GAP - clearance)), true);
        }
    }
}

/// Those of the chosen that gave way in an earlier picture go back, if there is room again.
fn return_to_pins(boxes: &mut [Stayer], mut chosen: Vec<usize>, demands: &[Demand], ground: &mut Ground) {
    let is_away = |it: &Stayer| it.pin.is_some_and(|pin| pin != it.rect.origin());
    chosen.retain(|&index| is_away(&boxes[index]) && !boxes[index].is_firm);
    // One may stand on the place of another.
    for _ in 0..MOST_PUSHES {
        let before = chosen.len();
        chosen.retain(|&index| {
            let Stayer { node, rect, pin, .. } = boxes[index];
            let home = Rect::new(pin.unwrap_or_default(), rect.size());
            let would_break = |&(a, b, side): &Demand| {
                let clearance = |own: Rect| boxes[a].rect.clearance(side, own);
                b == index && clearance(home) < PINNED_GAP && clearance(rect) >= PINNED_GAP
            };
            ground.lift(node);
            let returns = ground.has_room(home, PINNED_GAP) && !demands.iter().any(would_break);
            boxes[index].rect = if returns { home } else { rect };
            ground.put(node, boxes[index].rect);
            !returns
        });
        if chosen.len() == before {
            break;
        }
    }
}
