//! Places the boxes one area at a time, the innermost first, so that nothing recurses over nesting.

mod regions;

use super::body::{Body, Interior, fixed_side};
use super::flat::{self, Bond, End, Flat, Link, LinkKind, Node, Patch};
use super::fresh::Placer;
use super::landing::Ground;
use super::margins::Surroundings;
use super::{Layout, PlacedFigure, Strategy, Wish, Wishes, settle};
use crate::DrawError;
use crate::geometry::{Point, Rect, Side, Size, point, size};
use crate::route::{Draft, Standing};
use crate::sketch::{Anchor, PORT_SIZE, Sketch};
use crate::topology::Topology;

/// A port looks at so many boxes for a clear way to its partner.
const MOST_OBSTACLES: usize = 100;

pub(super) struct Placement {
    /// Without lines.
    pub layout: Layout,
    pub drafts: Vec<Vec<Draft>>,
    pub had_choice: bool,
}

struct Nest<'a> {
    sketch: &'a Sketch,
    topology: &'a Topology,
    wishes: &'a Wishes,
    surroundings: &'a [Surroundings],
    /// By area: its figures.
    members: &'a [Vec<usize>],
    /// By port: what it is joined to, from within and from without.
    partners: Vec<[Option<Anchor>; 2]>,
    /// By figure.
    bodies: Vec<Body>,
    /// By figure, from the origin of its area.
    rects: Vec<Rect>,
    /// By area.
    extents: Vec<Rect>,
    /// By area: nothing in it may lie left of this, or above it.
    floors: Vec<Point>,
    /// By area: whether none of its figures has a wish.
    is_fresh: Vec<bool>,
    /// Each with its area and its line.
    routes: Vec<(usize, usize, Vec<Point>)>,
}

pub(super) fn place(
    sketch: &Sketch,
    topology: &Topology,
    wishes: &Wishes,
    surroundings: &[Surroundings],
    strategy: Strategy,
) -> Result<Placement, DrawError> {
    let mut members = vec![Vec::new(); sketch.areas.len()];
    sketch.figures.iter().enumerate().for_each(|(index, figure)| members[figure.area].push(index));
    let mut nest = Nest {
        members: &members,
        sketch,
        topology,
        wishes,
        surroundings,
        partners: partners(sketch, topology),
        bodies: vec![Body::default(); sketch.figures.len()],
        rects: vec![Rect::default(); sketch.figures.len()],
        extents: vec![Rect::default(); sketch.areas.len()],
        floors: regions::floors(sketch),
        is_fresh: members.iter().map(|all| all.iter().all(|&figure| wishes.of(figure).is_none())).collect(),
        routes: Vec::new(),
    };
    let mut had_choice = nest.place_areas(strategy)?;
    if nest.confine_overhangs() {
        had_choice = nest.place_areas(strategy)?;
    }
    Ok(nest.finish(had_choice))
}

fn partners(sketch: &Sketch, topology: &Topology) -> Vec<[Option<Anchor>; 2]> {
    let mut partners = vec![[None; 2]; sketch.ports.len()];
    for (line, is_inward) in sketch.lines.iter().zip(&topology.is_inward) {
        for (tip, anchor) in line.anchors().into_iter().enumerate() {
            if let Anchor::Port(port) = anchor {
                partners[port][usize::from(!is_inward[tip])].get_or_insert(line.tips[1 - tip].anchor);
            }
        }
    }
    partners
}

impl Interior for Nest<'_> {
    fn extent(&self, area: usize) -> Rect {
        self.extents[area]
    }

    fn partner(&self, port: usize) -> Option<(usize, f64)> {
        let anchor = self.partners[port][0]?;
        let area = self.sketch.area_holding(self.sketch.ports[port].figure, self.sketch.area_of(anchor))?;
        let (mut at, own) = (self.locate(anchor, area)?, self.sketch.figure_at(anchor)?);
        let way = fixed_side(&self.sketch.ports[port]).map_or(0.0, |side| side.outward().x);
        // A line that would have to go round a box had better end beyond it.
        for rect in self.members[area]
            .iter()
            .take(MOST_OBSTACLES)
            .filter(|&&other| other != own)
            .map(|&other| self.rects[other])
        {
            if (rect.clamp(at).x - at.x) * way > 0.0 && (rect.y - 8.0..rect.bottom() + 8.0).contains(&at.y) {
                at.y = rect.bottom() + 18.0;
            }
        }
        Some((area, at.y))
    }
}

impl<'a> Nest<'a> {
    /// Tells whether any piece could have had either method.
    fn place_areas(&mut self, strategy: Strategy) -> Result<bool, DrawError> {
        let (sketch, mut placer) = (self.sketch, Placer::new(strategy, self.wishes));
        self.routes.clear();
        for (area, (bonds, members)) in flat::bonds(sketch).iter().zip(self.members).enumerate().rev() {
            for &figure in members {
                self.bodies[figure] = Body::new(sketch, self.topology, figure, self);
                self.steady_regions(figure);
            }
            let flat = self.flat(members, bonds, strategy.spread);
            let patch = if self.is_fresh[area] {
                self.framed(placer.place(&flat)?, area, strategy.spread)
            } else {
                let mut ground = Ground::new(&flat, &self.former_routes(members));
                ground.floor = self.floors[area];
                let shifts = Vec::from_iter(members.iter().map(|&figure| self.bodies[figure].shift));
                settle::settle(&flat, self.wishes, &shifts, ground, &mut placer, sketch.is_large())?
            };
            patch.rects.into_iter().for_each(|(figure, rect)| self.rects[figure] = rect);
            self.routes.extend(patch.routes.into_iter().map(|(line, route)| (area, line, route)));
            self.extents[area] = patch.extent;
        }
        Ok(placer.had_choice)
    }

    fn least(&self, figure: usize) -> Option<Size> {
        self.wishes.of(figure)?.least()
    }

    fn size(&self, figure: usize) -> Size {
        self.bodies[figure].sized(&self.sketch.figures[figure], self.least(figure))
    }

    fn flat(&self, members: &[usize], bonds: &[Bond], spread: f64) -> Flat<'a> {
        let sketch = self.sketch;
        let node = |&index: &usize| {
            let Surroundings { margins, exits } = self.surroundings[index];
            let margins = margins.map(|margin| (margin * spread.sqrt()).round());
            Node { index, figure: &sketch.figures[index], size: self.size(index), margins, exits }
        };
        let link = |bond: &Bond| {
            let (line, is_own) = (&sketch.lines[bond.line], bond.kind == LinkKind::Line);
            let end = |tip: usize| {
                let (anchor, figure) = (bond.anchors[tip], bond.figures[tip]);
                let is_direct = sketch.figure_at(anchor) == Some(figure);
                let lane =
                    if is_own && is_direct { line.tips[tip].pitch * line.tips[tip].lane } else { Point::default() };
                End {
                    node: members.partition_point(|&other| other < figure),
                    tip: (is_own && is_direct).then_some(&line.tips[tip]),
                    offset: self.offset(anchor, figure).map(|offset| offset + lane),
                    side: if let (Anchor::Port(port), true) = (anchor, is_direct) {
                        fixed_side(&sketch.ports[port])
                    } else {
                        None
                    },
                }
            };
            let pull = if is_own { line.pull } else { crate::sketch::Pull::Free };
            Link {
                line: bond.line,
                kind: bond.kind,
                ends: [end(0), end(1)],
                pull,
                is_straight: line.is_straight,
                label: flat::label_room(sketch, self.topology, bond.line),
            }
        };
        Flat { nodes: members.iter().map(node).collect(), links: bonds.iter().map(link).collect() }
    }

    /// The middle of an anchor, from the top left corner of a figure that it is on or in.
    fn offset(&self, anchor: Anchor, figure: usize) -> Option<Point> {
        match anchor {
            Anchor::Port(port) if self.sketch.ports[port].figure == figure => {
                let (own, width) = (&self.sketch.figures[figure].ports, self.size(figure).width);
                let x = fixed_side(&self.sketch.ports[port])
                    .map_or(width / 2.0, |side| if side == Side::Left { 0.0 } else { width });
                Some(point(x, self.bodies[figure].ports[own.binary_search(&port).ok()?].0))
            }
            _ => {
                let area = self.sketch.area_holding(figure, self.sketch.area_of(anchor))?;
                Some(self.origin(area)? + self.locate(anchor, area)?)
            }
        }
    }

    /// The middle of an anchor, from the origin of an area that holds it and has been placed.
    fn locate(&self, anchor: Anchor, area: usize) -> Option<Point> {
        let figure = self.sketch.figure_at(anchor)?;
        let rect = self.rects[figure];
        let mut at = if anchor == Anchor::Figure(figure) {
            rect.centre()
        } else {
            rect.origin() + self.offset(anchor, figure)?
        };
        let mut inner = self.sketch.figures[figure].area;
        while inner != area {
            at = at + self.origin(inner)? + self.rects[self.sketch.areas[inner].owner?].origin();
            inner = self.sketch.outer(inner);
        }
        Some(at)
    }

    /// The origin of an area, from the top left corner of its owner.
    fn origin(&self, area: usize) -> Option<Point> {
        let owner = self.sketch.areas[area].owner?;
        Some(self.bodies[owner].bands[self.sketch.figures[owner].areas.binary_search(&area).ok()?].1)
    }

    /// Moves fresh contents to their origin, or to the middle under a wider heading.
    fn framed(&self, mut patch: Patch, area: usize, spread: f64) -> Patch {
        let heading =
            self.sketch.areas[area].owner.map_or(0.0, |owner| self.sketch.figures[owner].natural_size().width - 40.0);
        let room = (12.0 * (spread - 1.0)).round();
        patch.extent = patch.extent.grown(room, room);
        patch.shift((point(((heading - patch.extent.width) / 2.0).max(0.0), 0.0) - patch.extent.origin()).rounded());
        patch
    }

    /// The segments of the earlier picture, from the origin of the area of these figures, if a newcomer must avoid them.
    fn former_routes(&self, members: &[usize]) -> Vec<Rect> {
        let shift = |&figure: &usize| match self.wishes.of(figure)? {
            Wish::Pin { spot, .. } | Wish::Stay { spot, .. } => {
                Some(spot + self.bodies[figure].shift - (*self.wishes.former.get(figure)?)?.bounds.origin())
            }
            _ => None,
        };
        let has_newcomer = members.iter().any(|&figure| self.wishes.of(figure).is_none());
        let Some(shift) = members.iter().find_map(shift).filter(|_| has_newcomer) else { return Vec::new() };
        let routes = self.wishes.drafts.iter().filter_map(|drafts| drafts.first());
        let segments = routes.flat_map(|draft| draft.line.route.array_windows::<2>());
        segments.map(|&ends| Rect::around(ends).moved(shift)).collect()
    }

    fn finish(self, had_choice: bool) -> Placement {
        let sketch = self.sketch;
        let (zeros, surplus) = (vec![0.0; sketch.areas.len()], self.surplus_above());
        let mut layout = Layout { area_tops: zeros.clone(), area_origins: zeros, ..Layout::default() };
        let mut origins = vec![Point::default(); sketch.areas.len()];
        for (index, ((figure, body), rect)) in sketch.figures.iter().zip(&self.bodies).zip(&self.rects).enumerate() {
            let bounds = rect.moved(origins[figure.area]);
            for (&area, &(top, origin)) in figure.areas.iter().zip(&body.bands) {
                (layout.area_tops[area], origins[area]) = (bounds.y + top, bounds.origin() + origin);
                layout.area_origins[area] = origin.y + body.shift.y - surplus[area];
            }
            // Fresh contents leave room for lines too, which their positions alone would not.
            let is_roomy = figure.areas.iter().any(|&area| self.is_fresh[area]);
            let reach = size(rect.width + body.shift.x, rect.height + body.shift.y);
            let least = if is_roomy || rect.size() != self.size(index) { Some(reach) } else { self.least(index) };
            let spot = rect.origin() - body.shift + point(0.0, surplus[figure.area]);
            layout.figures.push(PlacedFigure { bounds, outside: None, spot, shift: body.shift, least, inside: 0 });
        }
        layout.ports = (0..sketch.ports.len()).map(|port| self.port_bounds(&layout, port)).collect();

        let mut drafts: Vec<Vec<Draft>> = (0..sketch.lines.len()).map(|line| self.kept_drafts(&layout, line)).collect();
        for (area, line, route) in &self.routes {
            drafts[*line].push(Draft::rough(route.iter().map(|&point| point + origins[*area]).collect()));
        }
        Placement { layout, drafts, had_choice }
    }

    /// A port without a direction faces what it is joined to.
    fn port_bounds(&self, layout: &Layout, index: usize) -> Rect {
        let port = &self.sketch.ports[index];
        let (bounds, slot) = (
            layout.figures[port.figure].bounds,
            self.sketch.figures[port.figure].ports.partition_point(|&other| other < index),
        );
        let (y, height) = self.bodies[port.figure].ports[slot];
        if port.is_row {
            return Rect::centred(point(bounds.centre().x, bounds.y + y), size(bounds.width, height));
        }
        let partner = self.partners[index].into_iter().rev().flatten().find_map(|anchor| self.sketch.figure_at(anchor));
        let is_left = partner.is_some_and(|other| layout.figures[other].bounds.centre().x < bounds.centre().x);
        let side = fixed_side(port).unwrap_or(if is_left { Side::Left } else { Side::Right });
        Rect::centred(point(bounds.edge(side).x, bounds.y + y), size(PORT_SIZE, height))
    }

    /// The earlier routes of a line, as they were and as they would be if they had moved with its first figure.
    fn kept_drafts(&self, layout: &Layout, line: usize) -> Vec<Draft> {
        let mut drafts = self.wishes.drafts.get(line).cloned().unwrap_or_default();
        let figure = self.sketch.lines[line].anchors().into_iter().find_map(|anchor| self.sketch.figure_at(anchor));
        let shift = figure.and_then(|figure| {
            Some(layout.figures[figure].bounds.origin() - (*self.wishes.former.get(figure)?)?.bounds.origin())
        });
        if let Some(shift) = shift.filter(|&shift| shift != Point::default()) {
            let mut moved = drafts.clone();
            moved.iter_mut().for_each(|draft| draft.line.shift(shift));
            moved.iter_mut().chain(&mut drafts).for_each(|draft| draft.standing = Standing::Borrowed);
            drafts.splice(0..0, moved);
        }
        drafts
    }
}
