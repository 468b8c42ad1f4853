//! The marks that say what is not shown, and which part an element is in. None takes room in the layout.

use omnigraph_graph::ElementId;
use omnigraph_style::Outline;

use super::{Painter, write};
use crate::font::{Font, Voice};
use crate::geometry::{Point, Rect, Side, even, longest, point, size};
use crate::outline::{PADDING, TOGGLE_ROOM};
use crate::scene::{Group, Mark, Paint, Subject};
use crate::sketch::{Figure, FigureKind, LineKind, PORT_SIZE};
use crate::text::Text;

const TOGGLE_SIZE: f64 = 14.0;
const PILL_HEIGHT: f64 = 14.0;
/// A box that is large for its hidden contents is read from afar, so its title grows, as a district's does on a map.
const MOST_MAGNIFICATION: f64 = 2.0;

impl Painter<'_> {
    /// The number of an element's direct contents that the level hides.
    pub(super) fn hidden_in(&self, element: ElementId) -> usize {
        self.cast[element].contents.iter().filter(|&&content| !self.shows(content)).count()
    }

    /// The words of a box whose contents are all hidden, in its middle.
    pub(super) fn cover(&self, figure: &Figure, bounds: Rect, hidden: usize) -> Vec<Mark> {
        let mut text = figure.heading.clone();
        figure.sections.iter().for_each(|section| text.append(section.clone()));
        text.push(Voice::Muted, &format!("{hidden} inside"));
        let ports = longest(figure.ports.iter().map(|&port| self.sketch.ports[port].label.size().width + PORT_SIZE));
        let (needed, room) =
            (text.size(), figure.text_bounds(bounds).grown(-ports.max(TOGGLE_ROOM) - PADDING.width, -PADDING.width));
        let fit = (room.width / needed.width).min(room.height / needed.height);
        let scale = (fit.clamp(1.0, MOST_MAGNIFICATION) * 4.0).floor() / 4.0;
        let (mut marks, top) = (Vec::new(), bounds.centre() - point(0.0, needed.height * scale / 2.0));
        write(&mut marks, &text, Point::default(), true);
        for mark in &mut marks {
            if let Mark::Text { at, scale: own, .. } = mark {
                (*at, *own) = (top + *at * scale, scale);
            }
        }
        marks
    }

    /// Beside the toggle of a box with some of its contents hidden, if the heading leaves room.
    pub(super) fn remainder(&self, figure: &Figure, bounds: Rect, hidden: usize) -> Vec<Mark> {
        let (text, mut marks) = (Text::new(Voice::Muted, &format!("{hidden} more inside")), Vec::new());
        if hidden > 0
            && !figure.areas.is_empty()
            && figure.outline != Outline::Folder
            && figure.text_size().width + text.size().width <= bounds.width
        {
            let left = bounds.right() - PADDING.width - TOGGLE_ROOM - text.size().width;
            write(&mut marks, &text, point(left, bounds.y + PADDING.height), false);
        }
        marks
    }

    /// They lie in front of everything, so that no line takes their clicks.
    pub(super) fn toggles(&self) -> Vec<Group> {
        let figures = self.sketch.figures.iter().zip(&self.layout.figures).filter_map(|(figure, placed)| {
            let is_tabbed = figure.outline == Outline::Folder && !figure.areas.is_empty();
            let head = if is_tabbed { figure.tab(placed.bounds) } else { figure.text_bounds(placed.bounds) };
            match figure.kind {
                FigureKind::Frame | FigureKind::Hint => None,
                _ if figure.has_toggle && figure.has_flat_sides() => {
                    Some((figure.element?, point(head.right() - TOGGLE_SIZE, head.y + TOGGLE_SIZE + 2.0)))
                }
                _ if figure.has_toggle => {
                    Some((figure.element?, head.edge(Side::Right).centre() - point(TOGGLE_SIZE, 0.0)))
                }
                _ => Some((figure.element?, placed.bounds.centre())),
            }
        });
        let lines = self.sketch.lines.iter().zip(&self.layout.lines);
        let lines = lines.filter(|(line, _)| line.kind == LineKind::Whole);
        let places = figures.chain(lines.map(|(line, placed)| (line.element, place_on(&placed.route, placed.label))));
        places
            .filter(|&(element, _)| self.shows(element))
            .filter_map(|(element, at)| self.toggle(element, at))
            .collect()
    }

    fn toggle(&self, element: ElementId, at: Point) -> Option<Group> {
        let member = &self.cast[element];
        // What the level has emptied has nothing to collapse.
        if !member.is_collapsed && self.hidden_in(element) == member.contents.len() {
            return None;
        }
        let bounds = Rect::centred(at, size(TOGGLE_SIZE, TOGGLE_SIZE));
        let bar = |reach: Point| Mark::Stroke { points: vec![at - reach, at + reach], paint: Paint::ToggleSign };
        let mut marks =
            vec![Mark::Rect { bounds, radius: TOGGLE_SIZE / 2.0, paint: Paint::Toggle }, bar(point(3.5, 0.0))];
        marks.extend(member.is_collapsed.then(|| bar(point(0.0, 3.5))));
        Some(Group { subject: Subject::Toggle(element), bounds, marks })
    }

    /// The name of a box's tinted part, unless its owner says so already, at a corner where no line ends.
    pub(super) fn tag(&self, element: ElementId, bounds: Rect) -> Vec<Mark> {
        let member = &self.cast[element];
        let is_news = member.owner.is_none_or(|owner| self.cast[owner].tint != member.tint);
        let Some(tint) = member.tint.as_ref().filter(|_| is_news) else { return Vec::new() };
        let name = shortened(&tint.name, bounds.width - 8.0);
        let room = size(pill_width(&name), PILL_HEIGHT);
        let (left, right) = (bounds.x + room.width / 2.0 - 4.0, bounds.right() - room.width / 2.0 + 4.0);
        let (top, bottom) = (bounds.y - 2.0, bounds.bottom() + 2.0);
        let corners = [point(left, top), point(right, top), point(left, bottom), point(right, bottom)];
        let is_free = |&at: &Point| {
            let mut ends =
                self.layout.lines.iter().flat_map(|line| line.route.first().into_iter().chain(line.route.last()));
            !ends.any(|&end| Rect::centred(at, room).grown(3.0, 0.0).meets(Rect::around([end])))
        };
        pill(&name, corners.into_iter().find(is_free).unwrap_or(corners[0]), Paint::Tag).into()
    }
}

pub(super) fn pill(word: &str, middle: Point, paint: Paint) -> [Mark; 2] {
    let bounds = Rect::centred(middle, size(pill_width(word), PILL_HEIGHT));
    let at = point(middle.x, bounds.y + Font::from(Voice::Badge).baseline());
    let text = Mark::Text { at, centred: true, font: Voice::Badge.into(), scale: 1.0, text: word.into() };
    [Mark::Rect { bounds, radius: PILL_HEIGHT / 2.0, paint }, text]
}

fn pill_width(word: &str) -> f64 {
    even(Font::from(Voice::Badge).width(word) + 9.0)
}

fn shortened(word: &str, width: f64) -> String {
    let font = Font::from(Voice::Badge);
    let mut left = width - font.advance('…');
    let fits = |&c: &char| {
        left -= font.advance(c);
        left >= 0.0
    };
    if font.width(word) <= width { word.into() } else { word.chars().take_while(fits).chain(['…']).collect() }
}

/// A place for a sign on a route's longest segment: as near its middle as the label allows.
pub(super) fn place_on(route: &[Point], label: Option<Rect>) -> Point {
    let longest = route.array_windows::<2>().max_by(|a, b| (a[1] - a[0]).length().total_cmp(&(b[1] - b[0]).length()));
    let [from, to] = longest.copied().unwrap_or_default();
    let places = [0.5, 0.65, 0.35, 0.8, 0.2].map(|share| from + (to - from) * share);
    let is_clear = |&at: &Point| {
        label.is_none_or(|label| !label.grown(4.0, 4.0).meets(Rect::centred(at, size(TOGGLE_SIZE, TOGGLE_SIZE))))
    };
    places.into_iter().find(is_clear).unwrap_or(places[0])
}
