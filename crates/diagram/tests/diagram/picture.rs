//! What an SVG shows, measured from its text and the bundled fonts alone.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_diagram::{Diagram, Easel, FONTS, Rect, Theme, draw};
use omnigraph_graph::{ElementId, Graph, Kind, Labels, View};
use omnigraph_lang::Document;
use skrifa::{FontRef, MetadataProvider, instance};

pub type Point = (f64, f64);

pub struct Picture<'g> {
    pub graph: &'g Graph,
    pub diagram: Diagram,
    pub groups: Vec<Group>,
    places: BTreeMap<ElementId, usize>,
}

/// The marks of one element.
pub struct Group {
    pub element: ElementId,
    /// The class of each mark.
    pub classes: Vec<String>,
    /// The ends and bends of each line.
    pub routes: Vec<Vec<Point>>,
    pub is_figure: bool,
    pub texts: Vec<(String, Rect)>,
}

impl<'g> Picture<'g> {
    pub fn of(graph: &'g Graph) -> Self {
        Self::of_view(&View::new(graph))
    }

    /// With the document's styles and positions.
    pub fn styled(document: &'g Document) -> Self {
        let graph = document.graph();
        Self::new(graph, Easel::default().styled(document.notation()).draw(&View::new(graph)).unwrap())
    }

    pub fn of_view(view: &View<'g>) -> Self {
        Self::new(view.graph(), draw(view).unwrap())
    }

    pub fn new(graph: &'g Graph, diagram: Diagram) -> Self {
        let (svg, labels) = (diagram.to_svg(Theme::Page), Labels::new(graph));
        let document = roxmltree::Document::parse(&svg).unwrap();
        let elements: BTreeMap<_, _> = graph.elements().map(|element| (labels.id(element), element)).collect();
        let figures: BTreeSet<_> = diagram.spots().map(|spot| spot.0).collect();
        let groups = document.descendants().filter(|node| node.has_attribute("data-id")).map(|node| {
            let element = elements[node.attribute("data-id").unwrap()];
            assert_eq!(node.attribute("data-type"), Some(graph.type_name(element)));
            let is_line = |mark: &roxmltree::Node| matches!(mark.attribute("class"), Some("og-line" | "og-dashed"));
            Group {
                element,
                is_figure: figures.contains(&element)
                    || graph.kind(element) == Kind::Port
                    || graph.kind(element) == Kind::Node,
                classes: node.children().filter_map(|mark| mark.attribute("class")).map(String::from).collect(),
                routes: node.children().filter(is_line).map(|mark| route(mark.attribute("d").unwrap())).collect(),
                texts: node.children().filter(|mark| mark.has_tag_name("text")).map(text).collect(),
            }
        });
        let groups: Vec<Group> = groups.collect();
        Self { graph, places: groups.iter().map(|group| group.element).zip(0..).collect(), groups, diagram }
    }

    pub fn group(&self, element: ElementId) -> &Group {
        &self.groups[self.places[&element]]
    }

    pub fn bounds(&self, element: ElementId) -> Rect {
        self.diagram.bounds_of(element).unwrap()
    }

    pub fn named(&self, name: &str) -> ElementId {
        self.graph.named(name).unwrap()
    }

    pub fn words(&self, element: ElementId) -> Vec<&str> {
        self.group(element).texts.iter().map(|text| &*text.0).collect()
    }

    pub fn count(&self, element: ElementId, class: &str) -> usize {
        self.group(element).classes.iter().filter(|other| *other == class).count()
    }
}

impl Group {
    pub fn has_outline(&self) -> bool {
        self.is_figure
    }

    pub fn segments(&self) -> impl Iterator<Item = Rect> {
        self.routes.iter().flat_map(|route| route.windows(2)).flat_map(|ends| {
            // A slanted line is covered by many small rectangles.
            let (whole, (x, y)) = (between(ends[0], ends[1]), ends[0]);
            let count = if whole.width.min(whole.height) > 0.02 { 200 } else { 1 };
            let at = move |step: i32| {
                (
                    x + (ends[1].0 - x) * f64::from(step) / f64::from(count),
                    y + (ends[1].1 - y) * f64::from(step) / f64::from(count),
                )
            };
            (0..count).map(move |step| between(at(step), at(step + 1)))
        })
    }
}

/// A rounded bend is the control point of its curve.
fn route(data: &str) -> Vec<Point> {
    let pair = |step: &str| {
        let mut numbers = step.rsplit('Q').next().unwrap().split(' ').map(|number| number.parse().unwrap());
        (numbers.next().unwrap(), numbers.next().unwrap())
    };
    data[1..].split('L').map(pair).collect()
}

fn text(mark: roxmltree::Node) -> (String, Rect) {
    let [x, y, size] = ["x", "y", "font-size"].map(|name| mark.attribute(name).unwrap().parse::<f64>().unwrap());
    let content = mark.text().unwrap();
    let font = FontRef::new(FONTS[usize::from(mark.has_attribute("font-weight"))]).unwrap();
    let metrics = font.glyph_metrics(instance::Size::new(size as f32), instance::LocationRef::default());
    // Other fonts supply the rest: ideographs are an em wide, Hebrew and Arabic letters under two thirds of one.
    let guess = |c| if c < '\u{800}' { size * 0.65 } else { size };
    let advance = |c| font.charmap().map(c).and_then(|glyph| metrics.advance_width(glyph)).map_or(guess(c), f64::from);
    let width: f64 = content.chars().filter(|c| !('\u{202A}'..='\u{202C}').contains(c)).map(advance).sum();
    let x = if mark.has_attribute("text-anchor") { x - width / 2.0 } else { x };
    (content.into(), Rect { x, y: y - 0.78 * size, width, height: size })
}

pub fn between(a: Point, b: Point) -> Rect {
    Rect { x: a.0.min(b.0), y: a.1.min(b.1), width: (a.0 - b.0).abs(), height: (a.1 - b.1).abs() }
}

/// The gap between two rectangles; negative if one reaches into the other.
pub fn distance(a: Rect, b: Rect) -> f64 {
    let across = (a.x - b.x - b.width).max(b.x - a.x - a.width);
    across.max(a.y - b.y - b.height).max(b.y - a.y - a.height)
}

pub fn overlap(a: Rect, b: Rect) -> bool {
    distance(a, b) < -0.1
}

pub fn holds(outer: Rect, inner: Rect) -> bool {
    let corners = [(inner.x, inner.y), (inner.x + inner.width, inner.y + inner.height)];
    corners.into_iter().all(|corner| distance(outer, between(corner, corner)) < 0.1)
}
