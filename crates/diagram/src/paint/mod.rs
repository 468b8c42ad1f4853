//! Turns a sketch and its layout into marks.

mod figures;
mod ground;
mod heads;
mod lifting;
mod lines;
mod signs;

use omnigraph_graph::ElementId;
use omnigraph_style::Colour;

use crate::Placed;
use crate::cast::Cast;
use crate::geometry::{Point, Rect, point};
use crate::layout::Layout;
use crate::scene::{Group, Mark, Paint, Scene, Subject};
use crate::sketch::{Anchor, LineKind, Sketch};
use crate::sorting::Sorting;
use crate::table::Table;
use crate::text::Text;

/// Containers lie at the back, then come other boxes, lines with their marks, ports, and toggles.
pub(crate) fn paint(Placed { sketch, layout, cast, .. }: &Placed, level: u32, lift: bool) -> Scene {
    let figures = sketch.figures.iter().enumerate().filter_map(|(index, f)| Some((f.element?, index))).collect();
    let painter =
        Painter { sketch, layout, cast, figures, filled_containers: ground::filled_containers(sketch), level };
    let mut groups: Vec<Group> = Vec::new();
    let mut positions = Table::default();
    let mut add = |element: Option<ElementId>, bounds: Rect, marks: Vec<Mark>, is_outline: bool| {
        let position = element.and_then(|element| positions.get(element).copied()).unwrap_or(groups.len());
        element.into_iter().for_each(|element| positions.insert(element, position));
        match groups.get_mut(position) {
            Some(group) => {
                group.marks.extend(marks);
                group.bounds = if is_outline { bounds } else { group.bounds };
            }
            None => groups.push(Group { subject: element.map_or(Subject::Frame, Subject::Element), bounds, marks }),
        }
    };
    let (marks, mut boxes): (Vec<usize>, Vec<usize>) = (0..sketch.figures.len())
        .filter(|&index| painter.shows_anchor(Anchor::Figure(index)))
        .partition(|&index| sketch.figures[index].is_mark());
    boxes.order_by_key(|&index| sketch.figures[index].areas.is_empty());
    for index in boxes {
        add(sketch.figures[index].element, layout.figures[index].bounds, painter.figure_marks(index), true);
    }
    let mut first = 0;
    for lines in sketch.lines.chunk_by(|a, b| (a.kind, a.element) == (b.kind, b.element)) {
        let shown: Vec<usize> = (first..first + lines.len()).filter(|&line| painter.shows_line(line)).collect();
        first += lines.len();
        if !shown.is_empty() {
            let bounds = Rect::around(shown.iter().flat_map(|&line| &layout.lines[line].route).copied());
            let marks = painter.arc(&shown).into_iter().chain(shown.iter().flat_map(|&line| painter.line_marks(line)));
            add(Some(lines[0].element), bounds, marks.collect(), false);
        }
    }
    for index in marks {
        add(sketch.figures[index].element, layout.figures[index].bounds, painter.figure_marks(index), true);
    }
    for (index, port) in sketch.ports.iter().enumerate().filter(|(_, port)| painter.shows(port.element)) {
        add(Some(port.element), layout.ports[index], painter.port_marks(index), true);
    }
    if lift {
        groups.extend(painter.lifted_groups());
    }
    groups.extend(painter.toggles());
    Scene { groups }
}

struct Painter<'a> {
    sketch: &'a Sketch,
    layout: &'a Layout,
    cast: &'a Cast,
    /// The figure of each element that has one.
    figures: Table<usize>,
    filled_containers: Vec<(usize, Colour)>,
    level: u32,
}

impl Painter<'_> {
    fn shows(&self, element: ElementId) -> bool {
        self.cast.shows(element, self.level)
    }

    fn shows_anchor(&self, anchor: Anchor) -> bool {
        self.sketch.element_at(anchor).is_none_or(|element| self.shows(element))
    }

    /// One of several lines goes with its target, but an omniedge's only line, or the first of a fan, stays.
    fn shows_line(&self, index: usize) -> bool {
        let line = &self.sketch.lines[index];
        let is_unclipped = || line.tips.iter().all(|tip| self.shows_anchor(tip.anchor));
        self.shows(line.element)
            && match line.kind {
                LineKind::Whole => true,
                LineKind::Ray => is_unclipped() || index == 0 || self.sketch.lines[index - 1].element != line.element,
                LineKind::Spoke(_) => is_unclipped(),
                LineKind::Proxy(_) => false,
            }
    }
}

fn diamond(bounds: Rect) -> Mark {
    let Point { x, y } = bounds.centre();
    let corners = vec![point(x, bounds.y), point(bounds.right(), y), point(x, bounds.bottom()), point(bounds.x, y)];
    Mark::Polygon { corners, paint: Paint::Diamond }
}

fn write_in(marks: &mut Vec<Mark>, text: &Text, room: Option<Rect>) {
    if let Some(room) = room {
        write(marks, text, point(room.centre().x, room.y), true);
    }
}

fn write(marks: &mut Vec<Mark>, text: &Text, mut top: Point, centred: bool) {
    for (font, line) in text.lines() {
        let at = top + point(0.0, font.baseline());
        marks.extend((!line.is_empty()).then(|| Mark::Text {
            at,
            centred,
            font: *font,
            scale: 1.0,
            text: line.clone(),
        }));
        top.y += font.line_height();
    }
}
