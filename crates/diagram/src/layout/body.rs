//! The size of a figure, and where its ports, rows and areas lie in it.

use omnigraph_graph::Direction;
use omnigraph_style::Outline;

use crate::geometry::{Point, Rect, Side, Size, even, longest, point, size};
use crate::outline::{LID, PADDING, SECTION_PADDING};
use crate::sketch::{Figure, PORT_SIZE, Port, Sketch};
use crate::sorting::Sorting;
use crate::topology::Topology;

/// Around the contents of an area.
pub(super) const CONTENT_PADDING: f64 = 20.0;
const PORT_ROW: f64 = 20.0;

#[derive(Clone, Debug, Default)]
pub(super) struct Body {
    pub size: Size,
    /// From its spot to its top left corner: contents that lie left of their origin, or above it, push it out.
    pub shift: Point,
    /// For each of its areas: where it starts, and its origin.
    pub bands: Vec<(f64, Point)>,
    /// For each of its ports: its middle's height, and its own height.
    pub ports: Vec<(f64, f64)>,
}

/// What the layout of a figure's areas has found out.
pub(super) trait Interior {
    /// Around the contents of an area, from its origin.
    fn extent(&self, area: usize) -> Rect;

    /// The area that a port is joined to from within, and the height there of what it is joined to.
    fn partner(&self, port: usize) -> Option<(usize, f64)>;
}

/// The interior of a figure without areas.
pub(super) struct Hollow;

impl Interior for Hollow {
    fn extent(&self, _: usize) -> Rect {
        Rect::default()
    }

    fn partner(&self, _: usize) -> Option<(usize, f64)> {
        None
    }
}

impl Body {
    pub fn new(sketch: &Sketch, topology: &Topology, index: usize, interior: &impl Interior) -> Self {
        let figure = &sketch.figures[index];
        let mut body =
            Self { size: figure.natural_size(), ports: vec![(0.0, 0.0); figure.ports.len()], ..Self::default() };
        let ports = |is_row| {
            let all = figure.ports.iter().map(|&port| (port, &sketch.ports[port])).enumerate();
            all.filter(move |(_, (_, port))| port.is_row == is_row).map(|(slot, (index, port))| (slot, index, port))
        };
        let lid = if figure.outline == Outline::Cylinder { LID } else { 0.0 };
        let mut bottom = figure.text_size().height + 2.0 * lid;
        for (number, (slot, _, row)) in ports(true).enumerate() {
            let height = even(row.label.size().height.max(row.span) + 4.0);
            let top = if number == 0 { bottom + SECTION_PADDING - 1.0 } else { bottom - SECTION_PADDING + 1.0 };
            (body.ports[slot], bottom) = ((top + height / 2.0, height), top + height + SECTION_PADDING - 1.0);
            body.size = body.size.max(size(row.label.size().width + 2.0 * PADDING.width, bottom));
        }
        let labels = [Side::Left, Side::Right].map(|side| {
            longest(
                ports(false)
                    .filter(|(_, _, port)| is_on(port, side))
                    .map(|(_, _, port)| port.label.size().width + PORT_SIZE),
            )
        });
        body.add_bands(sketch, figure, interior, bottom, labels);

        let mut wishes: Vec<_> =
            ports(false).map(|(slot, index, port)| (slot, index, port, body.wish(figure, interior, index))).collect();
        wishes.order_by(|a, b| a.3.total_cmp(&b.3));
        let mut next = [if figure.areas.is_empty() { bottom - 4.0 } else { bottom + 2.0 }.max(4.0); 2];
        for (slot, index, port, wish) in wishes {
            let sides = || {
                [Side::Left, Side::Right]
                    .into_iter()
                    .enumerate()
                    .filter(|&(_, side)| is_on(port, side))
                    .map(|side| side.0)
            };
            let label =
                if figure.areas.is_empty() { port.label.size().height / 2.0 } else { port.label.size().height + 6.0 };
            let below = topology.port_reach[index].max(if figure.areas.is_empty() { PORT_ROW / 2.0 } else { 0.0 });
            let mut middle = longest(sides().map(|side| next[side] + below.max(label))).max(wish).round();
            for (&area, &(top, _)) in figure.areas.iter().zip(&body.bands) {
                // The rule above an area and its title leave no room for a port or its name.
                let clear = top + sketch.areas[area].title.size().height + 4.0 + below.max(label);
                middle = if (top - PORT_ROW / 2.0..clear).contains(&middle) { clear.round() } else { middle };
            }
            sides().for_each(|side| {
                next[side] = middle + if figure.areas.is_empty() { below.max(label) } else { longest([below - 5.0]) }
            });
            body.ports[slot] = (middle, port.span);
            body.size = body.size.max(size(
                labels[0] + labels[1] + PADDING.width,
                longest(next).max(middle + port.span.max(PORT_ROW) / 2.0) + PADDING.height + lid,
            ));
        }
        body.make_frontage(figure, topology.frontage[index], topology.degrees[index]);
        body.size = body.size.even();
        body
    }

    fn add_bands(
        &mut self,
        sketch: &Sketch,
        figure: &Figure,
        interior: &impl Interior,
        mut bottom: f64,
        labels: [f64; 2],
    ) {
        let overhang = longest(figure.areas.iter().map(|&area| -interior.extent(area).x));
        for &area in &figure.areas {
            let (extent, title) = (interior.extent(area), sketch.areas[area].title.size());
            let rise = longest([-extent.y]);
            let origin = point(labels[0] + CONTENT_PADDING + overhang, bottom + title.height + CONTENT_PADDING + rise);
            if self.bands.is_empty() {
                self.shift = point(-overhang, -rise);
            }
            self.bands.push((bottom, origin));
            bottom = origin.y + extent.bottom().max(0.0) + CONTENT_PADDING;
            let right = origin.x + extent.right().max(0.0) + CONTENT_PADDING + labels[1];
            self.size = self.size.max(size(right.max(title.width + 2.0 * PADDING.width), bottom));
        }
    }

    /// The height at which a port's line would run straight to the contents.
    fn wish(&self, figure: &Figure, interior: &impl Interior, port: usize) -> f64 {
        let band = |(area, y): (usize, f64)| Some(self.bands[figure.areas.binary_search(&area).ok()?].1.y + y);
        interior.partner(port).and_then(band).unwrap_or_default()
    }

    /// Grows a figure whose border is too short for its lines.
    fn make_frontage(&mut self, figure: &Figure, frontage: f64, degree: usize) {
        let half_border = self.size.width + self.size.height;
        let wanted = match figure.outline {
            Outline::Bar => return,
            _ if figure.has_flat_sides() => frontage / 2.0 + 32.0,
            // There is room for a line at each side, whatever its labels.
            _ if degree <= 4 => return,
            _ => (36.0 + 5.0 * degree as f64).max(frontage / 2.5),
        };
        let growth = longest([(wanted - half_border) / 2.0]).round();
        self.size = size(self.size.width + growth, self.size.height + growth);
    }

    /// Its size if it is to reach at least so far from its spot. A bar is as thin as ever, and lies the long way.
    pub fn sized(&self, figure: &Figure, least: Option<Size>) -> Size {
        match least {
            Some(least) if figure.outline == Outline::Bar && least.height > least.width => {
                self.size.transposed().max(least)
            }
            Some(least) => self.size.max(size(least.width - self.shift.x, least.height - self.shift.y)),
            None => self.size,
        }
        .even()
    }
}

/// Whether a port is on that side, or may turn out to be.
pub(super) fn is_on(port: &Port, side: Side) -> bool {
    fixed_side(port).is_none_or(|own| own == side)
}

pub(super) fn fixed_side(port: &Port) -> Option<Side> {
    match port.direction {
        Direction::In => Some(Side::Left),
        Direction::Out => Some(Side::Right),
        Direction::None => None,
    }
}
