//! The default notation: which figure or line stands for which element.

mod captions;
mod lines;
mod proxies;

use std::collections::BTreeMap;

use omnigraph_graph::{Direction, ElementId, GraphId, Kind, Labels};

use crate::font::Voice;
use crate::selection::Selection;
use crate::sketch::{Anchor, Area, Figure, Outline, Port, Sketch};
use crate::text::Text;

/// Says what to draw for each element of `view`, which is what collapsing leaves of `whole`.
pub(crate) fn sketch(whole: &Selection, view: &Selection, labels: &Labels) -> Sketch {
    let mut notation = Notation {
        whole,
        view,
        labels,
        surroundings: surroundings(view),
        telling_types: captions::telling_types(view),
        sketch: Sketch { areas: vec![Area::default()], ..Sketch::default() },
        top: 0,
        areas: BTreeMap::new(),
        anchors: BTreeMap::new(),
        plain_lines: Vec::new(),
    };
    let graph = view.graph();
    if let Some(entered) = view.entered {
        notation.add_entered(entered);
    } else if view.elements().any(|element| graph.kind(element) == Kind::Port && view.owner(element).is_none()) {
        notation.add_frame();
    }
    view.elements().filter(|&element| Some(element) != view.entered).for_each(|element| notation.add(element));

    // An end may point at a later element, so lines wait until everything has its anchor.
    for omniedge in std::mem::take(&mut notation.plain_lines) {
        notation.add_line(omniedge);
    }
    for element in view.elements() {
        if let Anchor::Figure(figure) = notation.anchors[&element] {
            notation.add_spokes(element, figure);
        }
    }
    notation.add_proxies();
    notation.sketch
}

/// The elements that the whole picture lies in.
fn surroundings(view: &Selection) -> Vec<ElementId> {
    let graph = view.graph();
    let first = view.entered.or_else(|| view.elements().find(|&element| graph.kind(element) != Kind::Port));
    first.into_iter().flat_map(|element| graph.owners(element)).chain(view.entered).collect()
}

struct Notation<'a> {
    whole: &'a Selection<'a>,
    view: &'a Selection<'a>,
    surroundings: Vec<ElementId>,
    labels: &'a Labels<'a>,
    telling_types: captions::TellingTypes,
    sketch: Sketch,
    /// The area of all that has no owner in the view.
    top: usize,
    areas: BTreeMap<GraphId, usize>,
    anchors: BTreeMap<ElementId, Anchor>,
    /// The omniedges that are one line each, in the order of those lines.
    plain_lines: Vec<ElementId>,
}

impl Notation<'_> {
    const FRAME: usize = 0;

    fn add_frame(&mut self) {
        self.add_figure(None, 0, Outline::Frame, Text::default(), Text::default());
        self.top = self.add_compartment(Self::FRAME, Text::default());
    }

    fn add_entered(&mut self, entered: ElementId) {
        self.add_box(entered, Outline::Frame);
        self.anchors.insert(entered, Anchor::Figure(Self::FRAME));
        if self.sketch.figures[Self::FRAME].compartments.is_empty() {
            self.add_compartment(Self::FRAME, Text::new(Voice::Muted, "nothing inside"));
        }
    }

    fn add_hint(&mut self, element: ElementId) -> usize {
        let graph = self.view.graph();
        let mut heading = match graph.kind(element) {
            Kind::Port => Text::new(Voice::Plain, &captions::full_port_name(graph, self.labels, element)),
            _ => captions::heading(graph, self.labels, element),
        };
        heading.lines.iter_mut().filter(|line| line.0 == Voice::Title).for_each(|line| line.0 = Voice::Untitled);
        self.add_figure(Some(element), 0, Outline::Hint, heading, Text::default())
    }

    fn add(&mut self, element: ElementId) {
        let (view, graph) = (self.view, self.view.graph());
        let anchor = match graph.kind(element) {
            _ if view.is_hinted(element) => Anchor::Figure(self.add_hint(element)),
            Kind::Port => Anchor::Port(self.add_port(element)),
            Kind::Node => Anchor::Figure(self.add_box(element, Outline::Box)),
            _ if view.children(element).next().is_some() => Anchor::Figure(self.add_box(element, Outline::RoundBox)),
            _ if view.ends(element).count() == 2 => {
                self.plain_lines.push(element);
                Anchor::Line(self.plain_lines.len() - 1)
            }
            _ => {
                let (area, label) = (self.area_of(element), self.omniedge_label(element));
                Anchor::Figure(self.add_figure(Some(element), area, Outline::Diamond, label, Text::default()))
            }
        };
        self.anchors.insert(element, anchor);
    }

    fn add_box(&mut self, element: ElementId, outline: Outline) -> usize {
        let (view, graph) = (self.view, self.view.graph());
        let (mut heading, body) = (captions::heading(graph, self.labels, element), captions::body(graph, element));
        let inside = self.whole.contents(element).count() + view.unfocused_in(element);
        let is_collapsed = inside > 0 && view.contents(element).next().is_none();
        if is_collapsed {
            heading.push(Voice::Muted, &format!("{inside} inside"));
        }
        let figure = self.add_figure(Some(element), self.area_of(element), outline, heading, body);
        self.sketch.figures[figure].is_collapsed = is_collapsed;
        for &nested in graph.graphs(element) {
            if graph.contents(nested).any(|content| view.contains(content)) {
                let area = self.add_compartment(figure, captions::compartment_title(graph, nested));
                self.areas.insert(nested, area);
            }
        }
        figure
    }

    fn add_figure(
        &mut self,
        element: Option<ElementId>,
        area: usize,
        outline: Outline,
        heading: Text,
        body: Text,
    ) -> usize {
        let figures = &mut self.sketch.figures;
        figures.push(Figure {
            element,
            area,
            outline,
            heading,
            body,
            ports: Vec::new(),
            compartments: Vec::new(),
            is_collapsed: false,
        });
        figures.len() - 1
    }

    fn add_compartment(&mut self, figure: usize, title: Text) -> usize {
        let Sketch { areas, figures, .. } = &mut self.sketch;
        figures[figure].compartments.push(areas.len());
        areas.push(Area { owner: Some(figure), depth: areas[figures[figure].area].depth + 1, title });
        areas.len() - 1
    }

    fn add_port(&mut self, element: ElementId) -> usize {
        let graph = self.view.graph();
        let figure = match self.view.owner(element).and_then(|owner| self.anchors.get(&owner)) {
            Some(&Anchor::Figure(figure)) => figure,
            _ => Self::FRAME,
        };
        let absent_owner = graph.owner(element).filter(|&owner| Some(owner) != self.view.owner(element));
        let name = match absent_owner {
            Some(_) => Some(captions::full_port_name(graph, self.labels, element)),
            None => captions::name_attribute(graph, element),
        };
        let label = Text::new(Voice::Muted, name.as_deref().or(graph.name(element)).unwrap_or_default());
        // What leaves a neighbour enters the omniedge that joins it.
        let is_neighbours = absent_owner.is_some_and(|owner| !self.surroundings.contains(&owner));
        let direction = match graph.port_direction(element) {
            Direction::In if is_neighbours => Direction::Out,
            Direction::Out if is_neighbours => Direction::In,
            direction => direction,
        };
        let Sketch { ports, figures, .. } = &mut self.sketch;
        figures[figure].ports.push(ports.len());
        ports.push(Port { element, figure, direction, label });
        ports.len() - 1
    }

    fn area_of(&self, element: ElementId) -> usize {
        self.areas.get(&self.view.graph().graph_of(element)).copied().unwrap_or(self.top)
    }

    fn omniedge_label(&self, omniedge: ElementId) -> Text {
        captions::omniedge_label(self.view, self.labels, &self.telling_types, omniedge)
    }
}
