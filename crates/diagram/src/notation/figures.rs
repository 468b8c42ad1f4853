//! The figures that stand for nodes and omniedges, with their ports, rows and areas.

use omnigraph_graph::{Direction, ElementId, Kind};
use omnigraph_style::Outline;

use super::{Sketcher, captions, styled};
use crate::font::Voice;
use crate::geometry::size;
use crate::sketch::{Anchor, Area, Figure, FigureKind, PORT_SIZE, Port};
use crate::text::Text;

/// The frame, where there is one, is the first figure.
const FRAME: usize = 0;
const WAYPOINT: f64 = 6.0;

impl Sketcher<'_> {
    pub(super) fn add_frame(&mut self) {
        self.sketch.figures.push(Figure::new(None, 0, FigureKind::Frame));
        self.top = self.add_area(FRAME, Text::default());
    }

    pub(super) fn add_entered(&mut self, entered: ElementId) {
        let (graph, mut frame) = (self.view.graph(), Figure::new(Some(entered), 0, FigureKind::Frame));
        frame.heading = captions::heading(graph, self.labels, entered);
        frame.sections.extend(self.sections(entered));
        self.sketch.figures.push(frame);
        self.anchors.insert(entered, Anchor::Figure(FRAME));
        self.add_areas(entered, FRAME);
        if self.sketch.figures[FRAME].areas.is_empty() {
            self.add_area(FRAME, Text::new(Voice::Muted, "nothing inside"));
        }
    }

    pub(super) fn add(&mut self, element: ElementId) {
        let anchor = match self.view.graph().kind(element) {
            _ if self.view.is_hinted(element) => Anchor::Figure(self.add_hint(element)),
            Kind::Port => Anchor::Port(self.add_port(element)),
            _ if self.is_row(element) => Anchor::Port(self.add_row(element)),
            _ => Anchor::Figure(self.add_figure(element)),
        };
        self.anchors.insert(element, anchor);
    }

    fn add_hint(&mut self, element: ElementId) -> usize {
        let (graph, mut hint) = (self.view.graph(), Figure::new(Some(element), 0, FigureKind::Hint));
        hint.heading = match graph.kind(element) {
            Kind::Port => Text::new(Voice::Plain, &captions::full_port_name(graph, self.labels, element)),
            _ => captions::heading(graph, self.labels, element),
        };
        hint.heading =
            hint.heading.dressed(|font| if font.voice == Voice::Title { Voice::Untitled.into() } else { font });
        self.sketch.figures.push(hint);
        self.sketch.figures.len() - 1
    }

    fn add_figure(&mut self, element: ElementId) -> usize {
        let (view, look) = (self.view, &self.looks[element]);
        let is_node = view.graph().kind(element) == Kind::Node;
        let inside = self.whole.contents(element).count() + view.unfocused_in(element);
        let has_children = view.children(element).next().is_some();
        let mut figure = Figure::new(Some(element), self.area_of(element), FigureKind::Plain);
        figure.outline = match look.outline.filter(|outline| !matches!(outline, Outline::Row | Outline::Fan)) {
            Some(outline @ (Outline::Box | Outline::Folder | Outline::None)) => outline,
            Some(Outline::Cylinder) if view.contents(element).next().is_none() => Outline::Cylinder,
            Some(_) if has_children => Outline::Rounded,
            Some(outline) => outline,
            None if is_node => Outline::Box,
            None if has_children || self.is_incidence => {
                figure.kind = FigureKind::Omniedge;
                Outline::Rounded
            }
            None if view.ends(element).count() == 2 => {
                figure.kind = FigureKind::Waypoint;
                Outline::Dot
            }
            None => Outline::Diamond,
        };
        (figure.brush, figure.divider) = (styled::brush(look), look.divider);
        figure.least = size(look.width.unwrap_or_default(), look.height.unwrap_or_default());
        match figure.outline {
            _ if figure.kind == FigureKind::Waypoint => {
                (figure.least, figure.outside) = (size(WAYPOINT, WAYPOINT), self.omniedge_label(element));
            }
            Outline::Diamond if !is_node => figure.outside = self.omniedge_label(element),
            Outline::None if !is_node && !has_children => figure.heading = self.omniedge_label(element),
            Outline::Bar | Outline::Dot | Outline::Bullseye | Outline::Cross => {
                figure.outside = styled::label(look, Voice::Plain, Text::default(), self.name_text(element));
            }
            _ => self.write_in(&mut figure, element, inside),
        }
        figure.outside.append(styled::text(look.outside.as_ref(), Voice::Plain).unwrap_or_default());
        self.sketch.figures.push(figure);
        self.add_areas(element, self.sketch.figures.len() - 1);
        self.sketch.figures.len() - 1
    }

    /// Gives a figure that holds text its heading and its sections.
    fn write_in(&self, figure: &mut Figure, element: ElementId, inside: usize) {
        let (graph, look) = (self.view.graph(), &self.looks[element]);
        let (header, name) = if styled::starts_blank(look) {
            let own_name = graph.name(element).filter(|_| graph.kind(element) == Kind::Node).map(String::from);
            (
                Text::default(),
                Text::new(Voice::Title, &captions::name_attribute(graph, element).or(own_name).unwrap_or_default()),
            )
        } else {
            let heading = captions::heading(graph, self.labels, element);
            heading.lines().iter().cloned().partition(|line| line.0.voice == Voice::Muted)
        };
        figure.heading = styled::label(look, Voice::Title, header, name);
        figure.has_toggle = inside > 0;
        figure.is_collapsed = inside > 0 && self.view.contents(element).next().is_none();
        if figure.is_collapsed {
            figure.heading.push(Voice::Muted, &format!("{inside} inside"));
        }
        figure.sections = self.sections(element);
        if !matches!(
            figure.outline,
            Outline::Box | Outline::Rounded | Outline::Folder | Outline::Note | Outline::Rails | Outline::None
        ) {
            std::mem::take(&mut figure.sections).into_iter().for_each(|section| figure.heading.append(section));
        }
    }

    fn sections(&self, element: ElementId) -> Vec<Text> {
        let look = &self.looks[element];
        let mut sections = match &look.compartments {
            _ if self.is_terse => Vec::new(),
            Some(compartments) => compartments.iter().map(|rows| styled::section(look, rows)).collect(),
            None if styled::starts_blank(look) => Vec::new(),
            None => vec![captions::body(self.view.graph(), element)],
        };
        sections.retain(|section: &Text| !section.is_empty());
        sections
    }

    pub(super) fn name_text(&self, element: ElementId) -> Text {
        Text::new(Voice::Plain, &captions::name_attribute(self.view.graph(), element).unwrap_or_default())
    }

    fn add_areas(&mut self, element: ElementId, figure: usize) {
        let graph = self.view.graph();
        for &nested in graph.graphs(element) {
            let shown = graph.contents(nested).filter(|&content| self.view.contains(content));
            let (rows, others): (Vec<_>, Vec<_>) = shown.partition(|&content| self.is_row(content));
            // Lines meet rows from the outside, so they need no room beneath them.
            let area = match others.iter().any(|other| rows.is_empty() || !self.is_line[other.index()]) {
                true => self.add_area(figure, captions::area_title(graph, nested)),
                false => self.sketch.figures[figure].area,
            };
            self.areas.insert(nested, area);
        }
    }

    fn add_area(&mut self, figure: usize, title: Text) -> usize {
        let sketch = &mut self.sketch;
        sketch.figures[figure].areas.push(sketch.areas.len());
        let depth = sketch.areas[sketch.figures[figure].area].depth + 1;
        sketch.areas.push(Area { owner: Some(figure), depth, title });
        sketch.areas.len() - 1
    }

    fn is_row(&self, element: ElementId) -> bool {
        let view = self.view;
        self.looks[element].outline == Some(Outline::Row)
            && view.graph().kind(element) == Kind::Node
            && view.owner(element).is_some_and(|owner| Some(owner) != view.entered)
            && view.children(element).next().is_none()
    }

    fn add_row(&mut self, element: ElementId) -> usize {
        let (graph, look) = (self.view.graph(), &self.looks[element]);
        let name = captions::name_attribute(graph, element).unwrap_or_else(|| self.labels.id(element).into_owned());
        let label = styled::label(look, Voice::Plain, Text::default(), Text::new(Voice::Plain, &name));
        self.attach(element, Direction::None, label, true)
    }

    fn add_port(&mut self, element: ElementId) -> usize {
        let graph = self.view.graph();
        let absent_owner = graph.owner(element).filter(|&owner| Some(owner) != self.view.owner(element));
        let name = match absent_owner {
            Some(_) => Some(captions::full_port_name(graph, self.labels, element)),
            None => captions::name_attribute(graph, element),
        };
        let label = styled::text(self.looks[element].label.as_ref().filter(|_| absent_owner.is_none()), Voice::Muted)
            .unwrap_or_else(|| Text::new(Voice::Muted, name.as_deref().or(graph.name(element)).unwrap_or_default()));
        // What leaves a neighbour enters the omniedge that joins it.
        let is_neighbours = absent_owner.is_some_and(|owner| !self.surroundings.contains(&owner));
        let direction = match graph.port_direction(element) {
            Direction::In if is_neighbours => Direction::Out,
            Direction::Out if is_neighbours => Direction::In,
            direction => direction,
        };
        self.attach(element, direction, label, false)
    }

    fn attach(&mut self, element: ElementId, direction: Direction, label: Text, is_row: bool) -> usize {
        let figure = match self.view.owner(element).and_then(|owner| self.anchors.get(owner)) {
            Some(&Anchor::Figure(figure)) => figure,
            _ => FRAME,
        };
        let (sketch, brush) = (&mut self.sketch, styled::brush(&self.looks[element]));
        sketch.figures[figure].ports.push(sketch.ports.len());
        sketch.ports.push(Port { element, figure, direction, label, brush, is_row, span: PORT_SIZE });
        sketch.ports.len() - 1
    }
}
