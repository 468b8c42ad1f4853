//! The marks of lines.

use omnigraph_style::Dash;

use super::heads::{arrow, head};
use super::{Painter, diamond, write_in};
use crate::geometry::{Point, Rect, size};
use crate::route::{from_tip, qualifier_bounds};
use crate::scene::{Mark, Paint};
use crate::sketch::{Anchor, Brush, LineKind, PORT_SIZE, Tip};
use crate::text::Text;

/// The radius of the arc across a fan.
const ARC: f64 = 20.0;

impl Painter<'_> {
    pub(super) fn line_marks(&self, index: usize) -> Vec<Mark> {
        let (line, placed) = (&self.sketch.lines[index], &self.layout.lines[index]);
        let (mut points, mut marks, mut words) = (placed.route.clone(), Vec::new(), Vec::new());
        let brush = Brush { fill: None, ..line.brush };
        // Each tip is worked on as the start of the route, and two reversals restore its direction.
        for (tip, labels) in line.tips.iter().zip(placed.tip_labels) {
            if !self.shows_anchor(tip.anchor) {
                // An omniedge outlives its ends. A diamond shows that the line stops here on purpose.
                points = self.outside_deputy(tip.anchor, &points).unwrap_or(points);
                marks.extend(points.first().map(|&end| diamond(Rect::centred(end, size(11.0, 11.0)))));
            } else if let [end, next, ..] = &mut points[..] {
                *end = self.finish_tip(tip, *end, *next, &mut marks);
                tip.labels.iter().zip(labels).for_each(|(text, room)| words.extend(self.words(text, room, brush)));
            }
            points.reverse();
        }
        let is_on_trunk = |tip: &Tip| tip.bundle.is_some() && !matches!(tip.anchor, Anchor::Port(_));
        if line.tips[1].bundle.is_some() {
            // Dashes that start at the shared end fall on each other.
            points.reverse();
        }
        let paint =
            if line.brush.dash.is_some_and(|dash| dash != Dash::Solid) { Paint::DashedLine } else { Paint::Line };
        marks.insert(
            0,
            if line.tips.iter().any(is_on_trunk) {
                Mark::Stroke { points, paint }
            } else {
                Mark::Route { points, paint }
            },
        );
        words.extend(self.words(&line.label, placed.label, brush));
        let mut marks = Mark::brushed(self.grounded(brush, &placed.route), marks);
        marks.append(&mut words);
        marks
    }

    /// Text that stands free, on whatever is behind it.
    pub(super) fn words(&self, text: &Text, room: Option<Rect>, brush: Brush) -> Vec<Mark> {
        let mut marks = Vec::new();
        write_in(&mut marks, text, room);
        Mark::brushed(self.grounded(brush, room.map(Rect::centre).as_slice()), marks)
    }

    /// Adds the qualifier and the arrowhead, and tells where the line itself ends.
    fn finish_tip(&self, tip: &Tip, end: Point, next: Point, marks: &mut Vec<Mark>) -> Point {
        let back = end.towards(next);
        let mut end = match tip.anchor {
            _ if !tip.qualifier.is_empty() => end,
            Anchor::Port(port) if !self.sketch.ports[port].is_row => end + back * (PORT_SIZE / 2.0),
            // The route stops at the bounds, which a round or slanted outline does not fill.
            Anchor::Figure(figure) if !self.layout.figures[figure].bounds.holds(Rect::around([end + back])) => {
                self.sketch.figures[figure].hit(self.layout.figures[figure].bounds, end, back * -1.0).unwrap_or(end)
            }
            _ => end,
        };
        if let Some(bounds) = qualifier_bounds(tip, end, back) {
            marks.push(Mark::Rect { bounds, radius: 0.0, paint: Paint::HollowHead });
            write_in(marks, &tip.qualifier, Some(Rect::centred(bounds.centre(), tip.qualifier.size())));
            end = end + back * bounds.size().along(back);
        }
        if tip.is_leaving {
            marks.push(arrow(end + back * 18.0, back * -1.0, Paint::Arrow));
            return end;
        }
        let (signs, replaced) = head(tip.head, end, back);
        marks.extend(signs);
        end + back * replaced.min((next - end).dot(back) - 0.5).max(0.0)
    }

    /// The arc across these lines of one fan, if its style fills it.
    pub(super) fn arc(&self, rays: &[usize]) -> Option<Mark> {
        let line = &self.sketch.lines[rays[0]];
        line.brush.fill.filter(|_| line.kind == LineKind::Ray && self.shows_anchor(line.tips[0].anchor))?;
        let starts = rays.iter().filter_map(|&ray| from_tip(&self.layout.lines[ray].route, 0));
        let centre = starts.clone().next()?[0];
        let ways = Vec::from_iter(starts.filter(|start| start[0] == centre).map(|[end, next]| end.towards(next)));
        let middle = Point::default().towards(ways.iter().fold(Point::default(), |sum, &way| sum + way));
        let by_side = |a: &&Point, b: &&Point| a.dot(middle.turned()).total_cmp(&b.dot(middle.turned()));
        let (first, last) = (*ways.iter().min_by(by_side)?, *ways.iter().max_by(by_side)?);
        // Lines that share their start have no angle between them, and get half a disc.
        let ([first, last], radius) =
            if first == last { ([middle.turned() * -1.0, middle.turned()], ARC / 2.0) } else { ([first, last], ARC) };
        let sweep = |from: Point, to: Point| {
            (0..=8).map(move |step| Point::default().towards(from * f64::from(8 - step) + to * f64::from(step)))
        };
        let rim = sweep(first, middle).chain(sweep(middle, last).skip(1)).map(|way| centre + way * radius);
        Some(Mark::Brushed(
            line.brush,
            vec![Mark::Polygon { corners: [centre].into_iter().chain(rim).collect(), paint: Paint::Diamond }],
        ))
    }
}
