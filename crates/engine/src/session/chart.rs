//! The picture as the pointer meets it: what lies where, and what a moved box lines up with.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_diagram::{Diagram, Footprint, Rect, Trace};
use omnigraph_graph::{ElementId, Graph, Labels};
use serde::{Deserialize, Serialize};

use super::{Placing, Site};

/// A place in the diagram, in its own pixels.
pub type Point = [f64; 2];

/// All that a picture shows, with owners before their contents.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    shapes: Vec<Shape>,
    /// The element that is seen from within.
    entered: Option<String>,
    pub(super) placing: Placing,
}

/// One element in a picture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    /// Its id.
    pub id: String,
    /// The id of its owner.
    pub owner: Option<String>,
    /// The index of the graph that it lies in, among its owner's.
    pub graph: usize,
    /// What it is drawn as.
    pub trace: Trace,
    /// Around its figure, or else its line.
    pub bounds: Rect,
    /// Each of its ends that is drawn, by its index, and where that meets its target.
    pub tips: Vec<(usize, Point)>,
    routes: Vec<Vec<Point>>,
    /// Where the room of each of its graphs starts, if each has one.
    tops: Vec<f64>,
    is_container: bool,
    /// Whether any of its contents are shown.
    is_open: bool,
}

/// A move, corrected so that it lines up with other boxes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alignment {
    /// Right and down.
    pub by: Point,
    /// The lines that show what it lines up with.
    pub guides: Vec<[Point; 2]>,
}

impl Chart {
    pub(super) fn new(
        graph: &Graph,
        diagram: &Diagram,
        entered: Option<String>,
        mut is_container: impl FnMut(ElementId) -> bool,
    ) -> Self {
        let (labels, mut footprints) = (Labels::new(graph), diagram.footprints());
        let (mut places, mut is_open) = (vec![None; graph.element_bound()], vec![false; graph.element_bound()]);
        for (place, (element, footprint)) in footprints.iter().enumerate() {
            places[element.index()] = Some(place);
            let owner = graph.owner(*element).filter(|_| footprint.trace != Trace::Port);
            owner.into_iter().for_each(|owner| is_open[owner.index()] = true);
        }
        let shape = |element: ElementId| {
            let Footprint { trace, bounds, ref mut tops, ref mut routes, ref tips } =
                footprints[places[element.index()]?].1;
            tops.truncate(if tops.len() == graph.graphs(element).len() { usize::MAX } else { 0 });
            let mut ends: BTreeMap<ElementId, Vec<usize>> = BTreeMap::new();
            graph
                .ends(element)
                .enumerate()
                .for_each(|(index, end)| ends.entry(graph.target(end)).or_default().push(index));
            ends.values_mut().for_each(|indices| indices.reverse());
            let tips = tips.iter().filter_map(|&(target, at)| Some((ends.get_mut(&target)?.pop()?, at))).collect();
            let owner = graph.owner(element).map(|owner| labels.id(owner).into());
            let is_container = trace == Trace::Figure && is_container(element);
            Some(Shape {
                id: labels.id(element).into(),
                owner,
                graph: graph_index(graph, element),
                trace,
                bounds,
                tips,
                routes: std::mem::take(routes),
                tops: std::mem::take(tops),
                is_container,
                is_open: is_open[element.index()],
            })
        };
        let shapes = graph.elements().filter_map(shape).collect();
        let placing = diagram.spots().map(|(element, spot)| (labels.id(element).into(), spot.at, spot.size));
        Self { shapes, entered, placing: Placing(placing.collect()) }
    }

    /// All shapes, in the order of their elements.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The shape of the element with this id.
    pub fn shape(&self, id: &str) -> Option<&Shape> {
        self.shapes.iter().find(|shape| shape.id == id)
    }

    /// What a pointer there means, if it may miss by so much: the small before the large, and lines before containers.
    pub fn at(&self, point: Point, slack: f64) -> Option<&Shape> {
        // The lines of a diamond reach beyond its bounds.
        let is_near = |shape: &&Shape| {
            reaches(shape.bounds, point, slack) || shape.trace != Trace::Line && !shape.routes.is_empty()
        };
        let rank = |shape: &Shape| {
            let (gap, area) = (gap(shape.bounds, point), shape.bounds.width * shape.bounds.height);
            let to_line = shape.segments().map(|segment| distance(segment, point)).fold(f64::MAX, f64::min);
            match shape.trace {
                Trace::Port if gap <= slack / 2.0 => Some((0, gap)),
                Trace::Figure if gap == 0.0 && !shape.is_open => Some((1, area)),
                _ if to_line <= slack => Some((2, to_line)),
                Trace::Figure if gap <= slack => Some((3, area)),
                _ => None,
            }
        };
        let ranked = self.shapes.iter().filter(is_near).filter_map(|shape| Some((rank(shape)?, shape)));
        ranked.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|found| found.1)
    }

    /// The ids of what lies wholly between two corners, without what its owner brings along.
    pub fn enclosed(&self, [a, b]: [Point; 2]) -> Vec<String> {
        let frame =
            Rect { x: a[0].min(b[0]), y: a[1].min(b[1]), width: (a[0] - b[0]).abs(), height: (a[1] - b[1]).abs() };
        let is_within = |shape: &&Shape| corners(shape.bounds).into_iter().all(|corner| gap(frame, corner) == 0.0);
        let within: Vec<&Shape> =
            self.shapes.iter().filter(|shape| shape.trace != Trace::Frame).filter(is_within).collect();
        let ids: BTreeSet<&String> = within.iter().map(|shape| &shape.id).collect();
        let outermost = within.iter().filter(|shape| shape.owner.as_ref().is_none_or(|owner| !ids.contains(owner)));
        outermost.map(|shape| shape.id.clone()).collect()
    }

    /// The ids of all that lies directly on the canvas.
    pub fn outermost(&self) -> Vec<String> {
        let at_top = self.shapes.iter().filter(|shape| shape.owner == self.entered && shape.trace != Trace::Port);
        at_top.map(|shape| shape.id.clone()).collect()
    }

    /// The owner and the graph that `moved`, or something new, gets when it is dropped there. With `takes_any`, every box is a container.
    pub fn container_at(&self, point: Point, moved: &BTreeSet<String>, takes_any: bool) -> Site {
        /// A box can be dragged this far over the border of its owner, which then grows.
        const STRETCH: f64 = 24.0;
        let (mut carried, mut found) = (BTreeSet::from_iter(moved), None);
        let homes: BTreeSet<&String> = self.shapes_of(moved).filter_map(|shape| shape.owner.as_ref()).collect();
        // Only a box can hold another.
        for shape in self
            .shapes
            .iter()
            .filter(|shape| shape.trace == Trace::Figure && (shape.is_open || shape.is_container || takes_any))
        {
            if carried.contains(&shape.id) || shape.owner.as_ref().is_some_and(|owner| carried.contains(owner)) {
                carried.insert(&shape.id);
            } else if shape.is_container || takes_any {
                let reach = if homes.contains(&shape.id) { STRETCH } else { 0.0 };
                found = Some(&shape.id).filter(|_| gap(shape.bounds, point) <= reach).or(found);
            }
        }
        let owner = found.or(self.entered.as_ref());
        let tops = owner.and_then(|id| self.shape(id)).map_or(&[][..], |shape| &shape.tops);
        Site {
            owner: owner.cloned(),
            graph: tops.iter().rposition(|&top| top <= point[1]).unwrap_or_default(),
            at: None,
        }
    }

    /// Around the figures among these.
    pub fn bounds_of(&self, ids: &BTreeSet<String>) -> Option<Rect> {
        let figures = self.shapes_of(ids).filter(|shape| shape.trace == Trace::Figure);
        let [low, high] = figures.map(|shape| corners(shape.bounds)).reduce(|[low, high], [a, b]| {
            [[low[0].min(a[0]), low[1].min(a[1])], [high[0].max(b[0]), high[1].max(b[1])]]
        })?;
        Some(Rect { x: low[0], y: low[1], width: high[0] - low[0], height: high[1] - low[1] })
    }

    /// Corrects a move by at most `slack`, so that a side or the middle of what is moved is level with a sibling's.
    pub fn align(&self, moved: &BTreeSet<String>, by: Point, slack: f64) -> Alignment {
        let mut alignment = Alignment { by, guides: Vec::new() };
        let (Some(bounds), Some(first)) = (self.bounds_of(moved), self.shapes_of(moved).next()) else {
            return alignment;
        };
        let is_sibling =
            |shape: &&Shape| shape.trace == Trace::Figure && shape.owner == first.owner && !moved.contains(&shape.id);
        let marks = |rect: Rect, axis: usize| {
            let [low, high] = corners(rect).map(|corner| corner[axis]);
            [(low + high) / 2.0, low, high]
        };
        let is_level = |shape: &&Shape| {
            let (other, x, y) = (shape.bounds, bounds.x + by[0], bounds.y + by[1]);
            other.x - slack <= x + bounds.width && x <= other.x + other.width + slack
                || other.y - slack <= y + bounds.height && y <= other.y + other.height + slack
        };
        let siblings = Vec::from_iter(self.shapes.iter().filter(is_level).filter(is_sibling));
        for (axis, across) in [(0, 1), (1, 0)] {
            let pairs = siblings.iter().flat_map(|other| {
                let levels = marks(bounds, axis).into_iter().zip(marks(other.bounds, axis));
                levels.map(move |(own, level)| (level - own - by[axis], level, other.bounds))
            });
            let nearest = pairs.filter(|pair| pair.0.abs() <= slack).min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
            let Some((correction, level, other)) = nearest else { continue };
            alignment.by[axis] += correction;
            let ([_, own_low, own_high], [_, low, high]) =
                (marks(bounds, across).map(|at| at + by[across]), marks(other, across));
            let tip = |at: f64| if axis == 0 { [level, at] } else { [at, level] };
            alignment.guides.push([tip(low.min(own_low)), tip(high.max(own_high))]);
        }
        alignment
    }

    /// Where the position (0, 0) of one of an owner's graphs is; `None` if none of them is shown.
    pub(super) fn origin(&self, owner: Option<&str>, graph: usize) -> Option<Point> {
        let child = self
            .shapes
            .iter()
            .find(|shape| shape.trace == Trace::Figure && (shape.owner.as_deref(), shape.graph) == (owner, graph))?;
        let [x, y] = self.placing.0.iter().find(|spot| spot.0 == child.id)?.1;
        Some([child.bounds.x - f64::from(x), child.bounds.y - f64::from(y)])
    }

    fn shapes_of<'a>(&'a self, ids: &'a BTreeSet<String>) -> impl Iterator<Item = &'a Shape> {
        // Mostly it is one, and this runs at each move of the pointer.
        let only = ids.first().filter(|_| ids.len() == 1);
        let is_meant = move |shape: &&Shape| only.map_or_else(|| ids.contains(&shape.id), |only| *only == shape.id);
        self.shapes.iter().filter(is_meant).take(ids.len())
    }
}

impl Shape {
    /// The middle of its figure, or of its line's longest stretch.
    pub fn middle(&self) -> Point {
        let length = |[a, b]: &[Point; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
        let longest =
            self.segments().filter(|_| self.trace == Trace::Line).max_by(|a, b| length(a).total_cmp(&length(b)));
        let [a, b] = longest.unwrap_or(corners(self.bounds));
        [(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0]
    }

    /// How far a point is from its bounds.
    pub fn gap(&self, point: Point) -> f64 {
        gap(self.bounds, point)
    }

    /// The other tip of the line that ends in this one.
    pub fn far_tip(&self, tip: Point) -> Point {
        let far = |route: &Vec<Point>| match route[..] {
            [first, .., last] if first == tip => Some(last),
            [first, .., last] if last == tip => Some(first),
            _ => None,
        };
        self.routes.iter().find_map(far).unwrap_or_else(|| self.middle())
    }

    fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        self.routes.iter().flat_map(|route| route.array_windows().copied())
    }
}

/// The index of the graph that an element lies in, among its owner's.
pub(super) fn graph_index(graph: &Graph, element: ElementId) -> usize {
    let graphs = graph.owner(element).map_or(&[][..], |owner| graph.graphs(owner));
    graphs.iter().position(|&nested| nested == graph.graph_of(element)).unwrap_or_default()
}

fn corners(rect: Rect) -> [Point; 2] {
    [[rect.x, rect.y], [rect.x + rect.width, rect.y + rect.height]]
}

fn reaches(rect: Rect, [x, y]: Point, slack: f64) -> bool {
    rect.x - slack <= x && x <= rect.x + rect.width + slack && rect.y - slack <= y && y <= rect.y + rect.height + slack
}

fn gap(rect: Rect, point: Point) -> f64 {
    let [low, high] = corners(rect);
    let [x, y] = [0, 1].map(|axis| (low[axis] - point[axis]).max(point[axis] - high[axis]).max(0.0));
    x.hypot(y)
}

fn distance([a, b]: [Point; 2], point: Point) -> f64 {
    let (way, to) = ([b[0] - a[0], b[1] - a[1]], [point[0] - a[0], point[1] - a[1]]);
    let share = ((way[0] * to[0] + way[1] * to[1]) / (way[0] * way[0] + way[1] * way[1]).max(1e-9)).clamp(0.0, 1.0);
    (to[0] - share * way[0]).hypot(to[1] - share * way[1])
}
