//! Takes needless steps out of wires. Layered placement keeps every socket where it was put, so a wire often steps
//! aside by a few pixels where sliding one of its segments would let it run straight.

use super::obstacles::Obstacles;
use super::patch::{Key, Patch};
use super::plan::{BlockKind, Pin, Plan};
use super::shape::CORNER_ROOM;
use crate::geometry::{Point, Rect, point};
use crate::sketch::Outline;

/// How much a box may grow to meet a line head-on.
const MOST_GROWTH: f64 = 18.0;
/// Enough for an arrowhead and a bend.
const SHORTEST_SEGMENT: f64 = 16.0;

/// A wire with one step less, and the rectangles that move with it.
struct Proposal {
    route: Vec<Point>,
    rects: Vec<(Key, Rect)>,
}

/// The patch flows to the right. O(wires × items).
pub(super) fn straighten(plan: &Plan, wires: &[usize], patch: &mut Patch) {
    // One wire's change can clear the way for another's.
    for &wire in wires.iter().chain(wires) {
        for end in [0, 1] {
            let mut segment = 0;
            while segment + 3 < patch.points(Key::Wire(wire)).len() {
                let Some(mut proposal) = (Slide { plan, patch, wire, end }).propose(segment) else {
                    segment += 1;
                    continue;
                };
                if end == 1 {
                    proposal.route.reverse();
                }
                patch.replace(Key::Wire(wire), proposal.route);
                proposal.rects.into_iter().for_each(|(key, rect)| patch.replace(key, rect.corners().into()));
            }
        }
    }
}

fn tip_labels(pin: &Pin) -> impl Iterator<Item = Key> {
    pin.tips.iter().flat_map(|&(line, tip)| [0, 1].map(|label| Key::TipLabel(line, tip, label)))
}

/// One wire, seen from one of its ends.
struct Slide<'a> {
    plan: &'a Plan<'a>,
    patch: &'a Patch,
    wire: usize,
    end: usize,
}

impl Slide<'_> {
    /// Slides a segment into line with the next but one, if nothing is in the way.
    fn propose(&self, segment: usize) -> Option<Proposal> {
        let mut old = self.patch.points(Key::Wire(self.wire)).to_vec();
        if self.end == 1 {
            old.reverse();
        }
        let &[a, b, c, d] = old[segment..].first_chunk()?;
        let (shift, is_step) = (c - b, (a.towards(b) - c.towards(d)).length() < 0.5);
        let route = [&old[..segment], &[a + shift], &old[segment + 3..]].concat();
        let mut rects = match segment.checked_sub(1).map(|before| old[before]) {
            None => self.slide_pin(a + shift, d, shift, is_step)?,
            Some(before) => {
                let shortest = SHORTEST_SEGMENT.min((a - before).length());
                let keeps_direction = (before.towards(a) - before.towards(a + shift)).length() < 0.5;
                (is_step && keeps_direction && (a + shift - before).length() >= shortest).then(Vec::new)?
            }
        };
        if let Some(key) = self.plan.wires[self.wire].label.map(Key::LineLabel) {
            let label = self.patch.rect(key)?;
            let is_beside = |from, to| label.grown(0.0, 10.0).meets(Rect::around([from, to]));
            if is_beside(a, b) {
                rects.push((key, label.moved(shift)));
            } else if !route.array_windows().any(|&[from, to]| from.y == to.y && is_beside(from, to)) {
                return None;
            }
        }
        let wire = &self.plan.wires[self.wire];
        let tip_labels = wire.pins.iter().flat_map(|&pin| tip_labels(&self.plan.pins[pin]));
        let own_labels = &tip_labels.chain(wire.label.map(Key::LineLabel)).collect::<Vec<_>>();
        let obstacles = Obstacles { patch: self.patch, wire: Key::Wire(self.wire), own_labels, moved: &rects };
        let changed = &route[segment.saturating_sub(1)..=segment + 1];
        obstacles.allow(&old, &route, changed).then_some(Proposal { route, rects })
    }

    /// What else moves if the wire starts at `start`, and runs from there to `next`.
    fn slide_pin(&self, start: Point, next: Point, shift: Point, is_step: bool) -> Option<Vec<(Key, Rect)>> {
        let plan = self.plan;
        let [near, far] = [self.end, 1 - self.end].map(|end| plan.wires[self.wire].pins[end]);
        let (pin, block) = (&plan.pins[near], plan.block_of(near));
        let moved = |key| Some((key, self.patch.rect(key)?.moved(shift)));
        let mut rects: Vec<_> = tip_labels(pin).filter_map(moved).collect();
        match block.kind {
            BlockKind::Figure(index)
                if is_step && plan.sketch.figures[index].ports.is_empty() && pin.gate.is_none() =>
            {
                let (figure, old) = (&plan.sketch.figures[index], self.patch.rect(Key::Figure(index))?);
                let room = [-CORNER_ROOM, CORNER_ROOM].map(|dy| start + point(0.0, dy));
                let grown = Rect::around(old.corners().into_iter().chain(room));
                let most = match plan.block_of(far).kind {
                    _ if !figure.compartments.is_empty() => 0.0,
                    // The two rails of a ladder are worth a wide box.
                    BlockKind::Ladder(_) => f64::MAX,
                    _ => MOST_GROWTH,
                };
                if grown.height > old.height {
                    rects.push((Key::Figure(index), grown));
                }
                (figure.outline != Outline::Diamond && grown.height - old.height <= most).then_some(rects)
            }
            BlockKind::Joint if !block.pins[..2].contains(&near) && rects.is_empty() => {
                let rails = block.pins[..2].iter().flat_map(|&pin| &plan.pins[pin].wires);
                let mut segments = rails.flat_map(|&wire| self.patch.points(Key::Wire(wire)).array_windows::<2>());
                let is_on_line = segments.any(|&ends| {
                    let inner = Rect::around(ends).grown(-SHORTEST_SEGMENT, 0.0);
                    inner.width >= 0.0 && inner.meets(Rect::around([start]))
                });
                (is_on_line && (next - start).length() >= SHORTEST_SEGMENT).then_some(rects)
            }
            _ => None,
        }
    }
}
