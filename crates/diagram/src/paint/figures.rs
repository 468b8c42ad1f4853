//! The marks of figures and of their ports.

use omnigraph_graph::Direction;
use omnigraph_style::Outline;

use super::{Painter, diamond, write};
use crate::geometry::{Point, Rect, Side, point, size};
use crate::outline::{BADGE_ROOM, LID, PADDING, SECTION_PADDING, SLANT, section_height};
use crate::scene::{Mark, Paint};
use crate::sketch::{Brush, Figure, FigureKind};

impl Painter<'_> {
    pub(super) fn figure_marks(&self, index: usize) -> Vec<Mark> {
        let (figure, placed) = (&self.sketch.figures[index], self.layout.figures[index]);
        let bounds = placed.bounds;
        let hidden = figure.element.map_or(0, |element| self.hidden_in(element));
        let is_covered = figure.kind != FigureKind::Frame
            && figure.element.is_some_and(|element| hidden > 0 && hidden == self.cast[element].contents.len());
        let paint = match (figure.kind, figure.outline) {
            (FigureKind::Frame, _) => Paint::Frame,
            (FigureKind::Hint, _) => Paint::Hint,
            (FigureKind::Omniedge, _) if is_covered || figure.is_collapsed => Paint::ClosedOmniedge,
            (FigureKind::Omniedge, _) => Paint::OmniedgeBox,
            _ if is_covered || figure.is_collapsed => Paint::Closed,
            (_, Outline::Diamond) => Paint::Diamond,
            _ if figure.areas.is_empty() => Paint::Box,
            _ => Paint::Container,
        };
        let mut marks = outline(figure, bounds, paint);
        let more = hidden + figure.element.map_or(0, |element| self.cast[element].unfocused);
        if is_covered {
            marks.extend(self.cover(figure, bounds, more));
        } else {
            marks.extend(self.text_marks(figure, bounds));
            marks.extend(self.remainder(figure, bounds, more));
        }
        let mut beside = Vec::new();
        if figure.kind == FigureKind::Omniedge {
            let middle = point(PADDING.width + 5.0, if is_covered { 14.0 } else { figure.heading_height() / 2.0 });
            beside.push(diamond(Rect::centred(bounds.origin() + middle, size(11.0, 11.0))));
        }
        let is_see_through = figure.brush.fill.is_none()
            && (!figure.areas.is_empty()
                || matches!(figure.outline, Outline::Dot | Outline::Bar | Outline::Rails | Outline::None));
        let brush = if is_see_through { self.grounded(figure.brush, &[bounds.origin()]) } else { figure.brush };
        let bare = Brush { fill: None, dash: None, ..figure.brush };
        let tag = figure.element.into_iter().flat_map(|element| self.tag(element, bounds));
        let outside = self.words(&figure.outside, placed.outside, bare);
        let mut marks = Mark::brushed(brush, marks);
        marks.extend(Mark::brushed(bare, beside).into_iter().chain(outside).chain(tag));
        marks
    }

    /// A box's heading, its sections and the titles of its areas, with the rules between them.
    fn text_marks(&self, figure: &Figure, bounds: Rect) -> Vec<Mark> {
        let (mut marks, room) = (Vec::new(), figure.text_bounds(bounds));
        let across = |y, paint| Mark::Stroke { points: vec![point(bounds.x, y), point(bounds.right(), y)], paint };
        let rule = |y| across(y, if figure.kind == FigureKind::Frame { Paint::Frame } else { Paint::Divider });

        // A box may be higher than its text, to make room for lines.
        let is_all_heading = figure.areas.is_empty()
            && figure.ports.is_empty()
            && figure.sections.is_empty()
            && figure.kind == FigureKind::Plain;
        let top =
            if is_all_heading { room.centre().y - figure.heading.size().height / 2.0 } else { room.y + PADDING.height };
        let left = room.x + PADDING.width;
        if figure.kind == FigureKind::Omniedge {
            write(&mut marks, &figure.heading, point(left + BADGE_ROOM, top), false);
        } else if figure.areas.is_empty() && figure.outline != Outline::Note {
            write(&mut marks, &figure.heading, point(room.centre().x, top), true);
        } else {
            write(&mut marks, &figure.heading, point(left, top), false);
        }
        let mut y = room.y + figure.heading_height();
        for section in &figure.sections {
            marks.extend((y > room.y).then(|| rule(y)));
            write(&mut marks, section, point(left, y + SECTION_PADDING), false);
            y += section_height(section);
        }
        marks.extend(figure.ports.iter().any(|&port| self.sketch.ports[port].is_row).then(|| rule(y)));
        for (number, &area) in figure.areas.iter().enumerate().filter(|_| figure.element.is_some()) {
            let y = self.layout.area_tops[area];
            if number > 0 {
                let brush = Brush { stroke: figure.brush.stroke, dash: figure.divider, ..Brush::default() };
                marks.push(Mark::Brushed(brush, vec![across(y, Paint::Rule)]));
            } else if y > bounds.y && !matches!(figure.outline, Outline::Folder | Outline::None) {
                marks.push(rule(y));
            }
            write(&mut marks, &self.sketch.areas[area].title, point(left, y + 4.0), false);
        }
        marks
    }

    /// A square with a triangle that points in or out, or a dot for both. Its name stands inside the owner.
    pub(super) fn port_marks(&self, index: usize) -> Vec<Mark> {
        let (port, bounds, label) =
            (&self.sketch.ports[index], self.layout.ports[index], self.layout.port_label(self.sketch, index));
        let owner = self.sketch.figures[port.figure].brush;
        let mut words = Vec::new();
        write(&mut words, &port.label, label.origin(), false);
        if port.is_row {
            let row = Mark::Rect { bounds: bounds.grown(-1.0, 0.0), radius: 0.0, paint: Paint::Row };
            let ink =
                Brush { fill: port.brush.fill.or(owner.fill), ink: port.brush.ink.or(owner.ink), ..Brush::default() };
            return [Mark::brushed(port.brush, vec![row]), Mark::brushed(ink, words)].concat();
        }
        let (at, inward) = (bounds.centre(), self.layout.port_side(self.sketch, index).opposite().outward().x);
        let triangle = |way: f64| {
            let corners = vec![at + point(3.0 * way, 0.0), at + point(-2.5 * way, -3.25), at + point(-2.5 * way, 3.25)];
            Mark::Polygon { corners, paint: Paint::PortSign }
        };
        let sign = match port.direction {
            Direction::In => triangle(inward),
            Direction::Out => triangle(-inward),
            Direction::None => Mark::Ellipse { bounds: Rect::centred(at, size(5.0, 5.0)), paint: Paint::PortSign },
        };
        let square = vec![Mark::Rect { bounds, radius: 2.0, paint: Paint::Port }, sign];
        let ink = Brush { fill: owner.fill, ink: port.brush.ink, ..Brush::default() };
        [Mark::brushed(port.brush, square), Mark::brushed(ink, words)].concat()
    }
}

fn outline(figure: &Figure, bounds: Rect, paint: Paint) -> Vec<Mark> {
    let detail = |points: &[Point]| Mark::Stroke { points: points.into(), paint: Paint::Detail };
    let polygon = || Mark::Polygon { corners: figure.contour(bounds), paint };
    let ([top_left, bottom_right], middle) = (bounds.corners(), bounds.centre());
    match figure.outline {
        Outline::Circle | Outline::Ellipse => vec![Mark::Ellipse { bounds, paint }],
        Outline::Dot => vec![Mark::Ellipse { bounds, paint: Paint::Solid }],
        Outline::Bullseye => vec![
            Mark::Ellipse { bounds, paint },
            Mark::Ellipse { bounds: bounds.grown(-bounds.width / 5.0, -bounds.height / 5.0), paint: Paint::Solid },
        ],
        Outline::Cross => {
            let reach = point(bounds.width, bounds.height) * 0.353;
            let strokes = [reach, point(reach.x, -reach.y)].map(|reach| detail(&[middle - reach, middle + reach]));
            [Mark::Ellipse { bounds, paint }].into_iter().chain(strokes).collect()
        }
        Outline::Bar => vec![Mark::Rect { bounds, radius: figure.corner_radius(bounds), paint: Paint::Solid }],
        Outline::Diamond | Outline::Hexagon | Outline::Parallelogram => vec![polygon()],
        Outline::Note => {
            let fold = point(bottom_right.x - SLANT, top_left.y + SLANT);
            vec![polygon(), detail(&[point(fold.x, top_left.y), fold, point(bottom_right.x, fold.y)])]
        }
        Outline::Folder => vec![polygon(), detail(&figure.tab(bounds).edge(Side::Bottom).corners())],
        Outline::Cylinder => {
            let lid = Rect::new(top_left, size(bounds.width, 2.0 * LID));
            vec![Mark::Drum { bounds, lid: LID, paint }, Mark::Ellipse { bounds: lid, paint: Paint::Detail }]
        }
        Outline::Rails => {
            let rails = [Side::Top, Side::Bottom].map(|side| detail(&bounds.edge(side).corners()));
            [Mark::Rect { bounds, radius: 0.0, paint: Paint::Row }].into_iter().chain(rails).collect()
        }
        Outline::None => vec![Mark::Rect { bounds, radius: 2.0, paint: Paint::Row }],
        _ => vec![Mark::Rect { bounds, radius: figure.corner_radius(bounds), paint }],
    }
}
