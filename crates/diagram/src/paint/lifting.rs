//! Lines to hidden elements, lifted to their nearest visible owners. Each keeps a hidden line's own route, up to the
//! owner's border, so it crosses nothing that the line did not.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_graph::ElementId;
use omnigraph_style::Head;

use super::heads::{ARROW_LENGTH, arrow};
use super::{Painter, signs};
use crate::geometry::{Point, Rect, point, size, without_idle_points};
use crate::scene::{Group, Mark, Paint, Subject};
use crate::sketch::{Anchor, LineKind, PORT_SIZE};
use crate::sorting::Sorting;

/// One line, between the deputies of its tips.
struct Strand {
    /// `None` at a hidden omniedge where strands meet.
    goals: [Option<ElementId>; 2],
    arrows: [bool; 2],
    route: Vec<Point>,
    count: usize,
}

/// All that is lifted to one set of visible elements.
#[derive(Default)]
struct Bundle {
    strands: Vec<Strand>,
    /// The goals that any of the merged lines points at.
    pointed_at: BTreeSet<ElementId>,
    count: usize,
}

impl Painter<'_> {
    pub(super) fn lifted_groups(&self) -> Vec<Group> {
        let mut bundles: BTreeMap<BTreeSet<ElementId>, Bundle> = BTreeMap::new();
        let mut add = |strands: Vec<Strand>, count| {
            let bundle = bundles.entry(strands.iter().flat_map(|strand| strand.goals).flatten().collect()).or_default();
            let tips = strands.iter().flat_map(|strand| strand.goals.into_iter().zip(strand.arrows));
            bundle.pointed_at.extend(tips.filter_map(|(goal, is_pointed)| goal.filter(|_| is_pointed)));
            bundle.count += count;
            if bundle.strands.is_empty() || length(&strands) < length(&bundle.strands) {
                bundle.strands = strands;
            }
        };
        let mut stars: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (index, line) in self.sketch.lines.iter().enumerate() {
            if let LineKind::Spoke(hub) = line.kind
                && !self.shows(line.element)
            {
                stars.entry(hub).or_default().push(index);
            }
            for strand in self.lone_strands(index) {
                let count = strand.count;
                add(vec![strand], count);
            }
        }
        stars.into_iter().filter_map(|(hub, spokes)| self.star(hub, &spokes)).for_each(|strands| add(strands, 1));
        bundles.into_values().map(|bundle| self.bundle_group(bundle)).collect()
    }

    fn lone_strands(&self, index: usize) -> Vec<Strand> {
        let line = &self.sketch.lines[index];
        // A visible line shows its own loose ends.
        if line.kind == LineKind::Whole && self.shows(line.element) {
            return Vec::new();
        }
        let mut strands = Vec::from_iter(self.strand(index, None).filter(|_| self.needs_lifting(index, None)));
        // A line that repeats what nesting or a real end shows would add nothing.
        let is_shown = |a, b| self.holds(a, b) || self.cast[a].targets.contains(&b);
        strands.retain(|strand| matches!(strand.goals, [Some(a), Some(b)] if !is_shown(a, b) && !is_shown(b, a)));
        strands
    }

    /// The spokes of a hidden omniedge that has no owner to be lifted to, one for each deputy of its targets.
    fn star(&self, hub: usize, spokes: &[usize]) -> Option<Vec<Strand>> {
        let owner = self.cast.deputy(self.sketch.figures[hub].element?, self.level);
        let mut strands: Vec<_> = spokes.iter().filter_map(|&spoke| self.strand(spoke, Some(hub))).collect();
        let goal = |strand: &Strand| strand.goals[0].or(strand.goals[1]);
        strands.retain(|strand| goal(strand).zip(owner).is_none_or(|(g, owner)| g != owner && self.holds(owner, g)));
        strands.order_by_key(goal);
        strands.dedup_by_key(|strand| goal(strand));
        (strands.len() > 1 && spokes.iter().any(|&spoke| self.needs_lifting(spoke, Some(hub)))).then_some(strands)
    }

    /// A line between visible elements that is hidden only by its own level stays hidden.
    fn needs_lifting(&self, index: usize, hub: Option<usize>) -> bool {
        let line = &self.sketch.lines[index];
        let mut anchors = line.tips.iter().map(|tip| tip.anchor).filter(|&a| Some(a) != hub.map(Anchor::Figure));
        matches!(line.kind, LineKind::Proxy(_))
            || anchors.any(|anchor| !self.shows_anchor(anchor) && self.deputy(anchor).is_some())
    }

    fn strand(&self, index: usize, hub: Option<usize>) -> Option<Strand> {
        let line = &self.sketch.lines[index];
        let (mut route, mut goals) = (self.layout.lines[index].route.clone(), [None; 2]);
        for (tip, goal) in line.tips.iter().zip(&mut goals) {
            let &[end, next] = route.first_chunk()?;
            if let Some(hub) = hub.filter(|&hub| tip.anchor == Anchor::Figure(hub)) {
                let centre = self.layout.figures[hub].bounds.centre();
                let bend = if (end.y - next.y).abs() < 0.01 { point(centre.x, end.y) } else { point(end.x, centre.y) };
                route = without_idle_points([centre, bend].into_iter().chain(route));
            } else {
                *goal = Some(self.deputy(tip.anchor)?);
                if !self.shows_anchor(tip.anchor) {
                    route = self.outside_deputy(tip.anchor, &route)?;
                } else if matches!(tip.anchor, Anchor::Port(port) if !self.sketch.ports[port].is_row) {
                    route[0] = end + end.towards(next) * (PORT_SIZE / 2.0);
                }
            }
            route.reverse();
        }
        let arrows = [0, 1].map(|tip| {
            matches!(line.tips[tip].head, Head::Arrow | Head::Open | Head::Triangle) && !line.tips[tip].is_leaving
        });
        Some(Strand { goals, arrows, route, count: if let LineKind::Proxy(count) = line.kind { count } else { 1 } })
    }

    /// The rest of a route that starts at a hidden anchor, from where it last leaves the box of the anchor's deputy.
    pub(super) fn outside_deputy(&self, anchor: Anchor, route: &[Point]) -> Option<Vec<Point>> {
        let border = self.layout.figures[*self.figures.get(self.deputy(anchor)?)?].bounds;
        let last_inside =
            route.array_windows::<2>().rposition(|&ends| border.grown(0.01, 0.01).meets(Rect::around(ends)))?;
        let next = route[last_inside + 1];
        let exit = point(next.x.clamp(border.x, border.right()), next.y.clamp(border.y, border.bottom()));
        ((next - exit).length() > 0.01).then(|| [&[exit], &route[last_inside + 1..]].concat())
    }

    fn deputy(&self, anchor: Anchor) -> Option<ElementId> {
        self.cast.deputy(self.sketch.element_at(anchor)?, self.level)
    }

    fn holds(&self, outer: ElementId, inner: ElementId) -> bool {
        self.cast.lineage(inner).any(|element| element == outer)
    }

    fn bundle_group(&self, Bundle { strands, pointed_at, count }: Bundle) -> Group {
        let (mut marks, mut junction) = (Vec::new(), None);
        let middle = signs::place_on(&strands[0].route, None);
        for Strand { goals, mut route, .. } in strands {
            for goal in goals {
                match (goal, &mut route[..]) {
                    (None, [end, ..]) => junction = Some(*end),
                    (Some(goal), [end, next, ..]) if pointed_at.contains(&goal) => {
                        let inward = end.towards(*next);
                        marks.push(arrow(*end + inward * 0.5, inward, Paint::LiftedArrow));
                        *end = *end + inward * ARROW_LENGTH.min((*next - *end).length());
                    }
                    _ => {}
                }
                route.reverse();
            }
            marks.insert(0, Mark::Route { points: route, paint: Paint::LiftedLine });
        }
        if count > 1 {
            marks.extend(signs::pill(&count.to_string(), junction.unwrap_or(middle), Paint::Count));
        } else if let Some(at) = junction {
            marks.push(Mark::Rect {
                bounds: Rect::centred(at, size(7.0, 7.0)),
                radius: 3.5,
                paint: Paint::LiftedArrow,
            });
        }
        Group { subject: Subject::Lifted(count), bounds: Rect::default(), marks }
    }
}

fn length(strands: &[Strand]) -> f64 {
    strands.iter().flat_map(|strand| strand.route.array_windows()).map(|&[from, to]| (to - from).length()).sum()
}
