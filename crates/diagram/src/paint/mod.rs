//! Turns a sketch and its layout into marks.

mod lifting;
mod signs;

use std::collections::BTreeMap;

use omnigraph_graph::{Direction, ElementId};

use crate::Placed;
use crate::cast::Cast;
use crate::geometry::{Point, Rect, point, size};
use crate::layout::Layout;
use crate::scene::{Group, Mark, Paint, Scene, Subject};
use crate::sketch::{Anchor, Arrow, BADGE_ROOM, Outline, PADDING, PORT_SIZE, Sketch, padded_height};
use crate::text::Text;

const ARROW_LENGTH: f64 = 9.0;
const ARROW_HALF_WIDTH: f64 = 3.75;

/// Boxes lie at the back, then come lines with their diamonds, then ports, then toggles.
pub(crate) fn paint(Placed { sketch, layout, cast }: &Placed, level: u32, lift: bool) -> Scene {
    let figures = sketch.figures.iter().enumerate().filter_map(|(index, f)| Some((f.element?, index))).collect();
    let painter = Painter { sketch, layout, cast, figures, level };
    let mut groups: Vec<Group> = Vec::new();
    let mut positions = BTreeMap::new();
    let mut add = |element: Option<ElementId>, bounds: Rect, marks: Vec<Mark>, is_outline: bool| {
        let position = *positions.entry(element).or_insert(groups.len());
        match groups.get_mut(position) {
            Some(group) => {
                group.marks.extend(marks);
                group.bounds = if is_outline { bounds } else { group.bounds };
            }
            None => groups.push(Group { subject: element.map_or(Subject::Frame, Subject::Element), bounds, marks }),
        }
    };
    let (diamonds, boxes): (Vec<usize>, _) = (0..sketch.figures.len())
        .filter(|&index| painter.shows_anchor(Anchor::Figure(index)))
        .partition(|&index| sketch.figures[index].outline == Outline::Diamond);
    for index in boxes {
        add(sketch.figures[index].element, layout.figures[index].bounds, painter.box_marks(index), true);
    }
    for (index, line) in sketch.lines.iter().enumerate() {
        let is_clipped = sketch.hub_of(line).is_some() && !line.tips.iter().all(|tip| painter.shows_anchor(tip.anchor));
        if line.stands_for == 0 && painter.shows(line.element) && !is_clipped {
            let bounds = Rect::around(layout.lines[index].route.iter().copied());
            add(Some(line.element), bounds, painter.line_marks(index), false);
        }
    }
    for index in diamonds {
        add(sketch.figures[index].element, layout.figures[index].bounds, painter.diamond_marks(index), true);
    }
    for (index, port) in sketch.ports.iter().enumerate().filter(|(_, port)| painter.shows(port.element)) {
        add(Some(port.element), painter.port_bounds(index), painter.port_marks(index), true);
    }
    if lift {
        groups.extend(painter.lifted_groups());
    }
    groups.extend(painter.toggles());
    Scene { size: layout.size, groups }
}

struct Painter<'a> {
    sketch: &'a Sketch,
    layout: &'a Layout,
    cast: &'a Cast,
    /// The figure of each element that has one.
    figures: BTreeMap<ElementId, usize>,
    level: u32,
}

impl Painter<'_> {
    fn shows(&self, element: ElementId) -> bool {
        self.cast.shows(element, self.level)
    }

    fn shows_anchor(&self, anchor: Anchor) -> bool {
        self.sketch.element_at(anchor).is_none_or(|element| self.shows(element))
    }

    fn box_marks(&self, index: usize) -> Vec<Mark> {
        let (figure, bounds) = (&self.sketch.figures[index], self.layout.figures[index].bounds);
        let hidden = figure.element.map_or(0, |element| self.hidden_in(element));
        let is_covered = figure.outline != Outline::Frame
            && figure.element.is_some_and(|element| hidden > 0 && hidden == self.cast[element].contents.len());
        let (paint, radius) = match figure.outline {
            Outline::Frame => (Paint::Frame, 8.0),
            Outline::Hint => (Paint::Hint, 4.0),
            Outline::RoundBox if is_covered || figure.is_collapsed => (Paint::ClosedOmniedge, 12.0),
            Outline::RoundBox => (Paint::OmniedgeBox, 12.0),
            _ if is_covered || figure.is_collapsed => (Paint::Closed, 6.0),
            _ if figure.compartments.is_empty() => (Paint::Box, 4.0),
            _ => (Paint::Container, 6.0),
        };
        let mut marks = vec![Mark::Rect { bounds, radius, paint }];
        let more = hidden + figure.element.map_or(0, |element| self.cast[element].unfocused);
        if is_covered {
            marks.extend(self.cover(figure, bounds, more));
            let badge = Rect::new(bounds.origin() + point(PADDING.width, PADDING.width - 5.5), size(11.0, 11.0));
            marks.extend((figure.outline == Outline::RoundBox).then(|| diamond(badge)));
        } else {
            marks.extend(self.text_marks(index));
            marks.extend(self.remainder(figure, bounds, more));
        }
        marks.extend(figure.element.into_iter().flat_map(|element| self.tag(element, bounds)));
        marks
    }

    /// A box's heading, its attributes and the titles of its compartments, with the rules between them.
    fn text_marks(&self, index: usize) -> Vec<Mark> {
        let (figure, bounds) = (&self.sketch.figures[index], self.layout.figures[index].bounds);
        let mut marks = Vec::new();
        let divider =
            |y| Mark::Route { points: vec![point(bounds.x, y), point(bounds.right(), y)], paint: Paint::Divider };

        // A box may be higher than its text, to make room for lines.
        let is_all_text = figure.compartments.is_empty() && figure.ports.is_empty();
        let slack = if is_all_text { bounds.height - figure.text_size().height } else { 0.0 };
        let top = bounds.y + PADDING.height + if figure.body.is_empty() { (slack / 2.0).floor() } else { 0.0 };
        let left = bounds.x + PADDING.width;
        if figure.outline == Outline::RoundBox {
            let middle = point(left + 5.0, top + figure.heading.size().height / 2.0);
            marks.push(diamond(Rect::centred(middle, size(11.0, 11.0))));
            write(&mut marks, &figure.heading, point(left + BADGE_ROOM, top), false);
        } else if figure.compartments.is_empty() {
            write(&mut marks, &figure.heading, point(bounds.centre().x, top), true);
        } else {
            write(&mut marks, &figure.heading, point(left, top), false);
        }
        if !figure.body.is_empty() {
            let y = bounds.y + padded_height(&figure.heading);
            marks.push(divider(y));
            write(&mut marks, &figure.body, point(left, y + PADDING.height), false);
        }
        for &area in figure.compartments.iter().filter(|_| figure.element.is_some()) {
            let y = self.layout.area_tops[area];
            marks.push(divider(y));
            write(&mut marks, &self.sketch.areas[area].title, point(left, y + PADDING.height), false);
        }
        marks
    }

    fn diamond_marks(&self, index: usize) -> Vec<Mark> {
        let placed = &self.layout.figures[index];
        let mut marks = vec![diamond(placed.bounds)];
        write_in(&mut marks, &self.sketch.figures[index].heading, placed.label);
        marks
    }

    fn line_marks(&self, index: usize) -> Vec<Mark> {
        let (line, placed) = (&self.sketch.lines[index], &self.layout.lines[index]);
        let (paint, arrow_paint) =
            if line.dashed { (Paint::DashedLine, Paint::DashedArrow) } else { (Paint::Line, Paint::Arrow) };
        let mut points = placed.route.clone();
        let mut marks = Vec::new();
        // Each tip is worked on as the start of the route, and two reversals restore its direction.
        for (tip, labels) in line.tips.iter().zip(placed.tip_labels) {
            if !self.shows_anchor(tip.anchor) {
                // An omniedge outlives its ends. A diamond shows that the line stops here on purpose.
                points = self.outside_deputy(tip.anchor, &points).unwrap_or(points);
                marks.extend(points.first().map(|&end| diamond(Rect::centred(end, size(11.0, 11.0)))));
                points.reverse();
                continue;
            }
            if let [end, next, ..] = &mut points[..] {
                let inward = end.towards(*next);
                if matches!(tip.anchor, Anchor::Port(_)) {
                    *end = *end + inward * (PORT_SIZE / 2.0);
                }
                match tip.arrow {
                    Some(Arrow::Arriving) => {
                        marks.push(arrowhead(*end + inward * 0.5, inward, arrow_paint));
                        // The line would blunt the arrow's point.
                        *end = *end + inward * (ARROW_LENGTH / 2.0);
                    }
                    Some(Arrow::Leaving) => marks.push(arrowhead(*end + inward * 18.0, inward * -1.0, arrow_paint)),
                    None => {}
                }
            }
            points.reverse();
            tip.labels.iter().zip(labels).for_each(|(text, room)| write_in(&mut marks, text, room));
        }
        marks.insert(0, Mark::Route { points, paint });
        write_in(&mut marks, &line.label, placed.label);
        marks
    }

    fn port_bounds(&self, index: usize) -> Rect {
        Rect::centred(self.layout.ports[index], size(PORT_SIZE, PORT_SIZE))
    }

    /// A square with a triangle that points in or out, or a dot for both. Its name stands inside the owner.
    fn port_marks(&self, index: usize) -> Vec<Mark> {
        let (port, at) = (&self.sketch.ports[index], self.layout.ports[index]);
        let inward = if at.x < self.layout.figures[port.figure].bounds.centre().x { 1.0 } else { -1.0 };
        let triangle = |way: f64| {
            let corners = vec![at + point(3.0 * way, 0.0), at + point(-2.5 * way, -3.25), at + point(-2.5 * way, 3.25)];
            Mark::Polygon { corners, paint: Paint::PortSign }
        };
        let sign = match port.direction {
            Direction::In => triangle(inward),
            Direction::Out => triangle(-inward),
            Direction::None => {
                Mark::Rect { bounds: Rect::centred(at, size(5.0, 5.0)), radius: 2.5, paint: Paint::PortSign }
            }
        };
        let mut marks = vec![Mark::Rect { bounds: self.port_bounds(index), radius: 2.0, paint: Paint::Port }, sign];

        let label = port.label.size();
        // In a container, a line may run inwards from the port.
        let lift =
            if self.sketch.figures[port.figure].compartments.is_empty() { 0.0 } else { label.height / 2.0 + 2.0 };
        let middle = at + point(inward * (PORT_SIZE / 2.0 + 4.0 + label.width / 2.0), -lift);
        write_in(&mut marks, &port.label, Some(Rect::centred(middle, label)));
        marks
    }
}

fn diamond(bounds: Rect) -> Mark {
    let Point { x, y } = bounds.centre();
    let corners = vec![point(x, bounds.y), point(bounds.right(), y), point(x, bounds.bottom()), point(bounds.x, y)];
    Mark::Polygon { corners, paint: Paint::Diamond }
}

/// `back` is a step of length 1 from the arrow's point towards its base.
fn arrowhead(tip: Point, back: Point, paint: Paint) -> Mark {
    let (base, wing) = (tip + back * ARROW_LENGTH, point(-back.y, back.x) * ARROW_HALF_WIDTH);
    Mark::Polygon { corners: vec![tip, base + wing, tip + back * (ARROW_LENGTH * 0.8), base - wing], paint }
}

fn write_in(marks: &mut Vec<Mark>, text: &Text, room: Option<Rect>) {
    if let Some(room) = room {
        write(marks, text, point(room.centre().x, room.y), true);
    }
}

fn write(marks: &mut Vec<Mark>, text: &Text, mut top: Point, centred: bool) {
    for (voice, line) in &text.lines {
        let at = top + point(0.0, voice.baseline());
        marks.push(Mark::Text { at, centred, voice: *voice, scale: 1.0, text: line.clone() });
        top.y += voice.line_height();
    }
}
