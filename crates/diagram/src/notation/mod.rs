//! Which figure or line stands for which element, by its style or else by the default notation.

mod captions;
mod figures;
mod lanes;
mod lines;
mod proxies;
mod styled;

use std::collections::BTreeMap;

use omnigraph_graph::{Direction, ElementId, GraphId, Kind, Labels, TypeId};
use omnigraph_style::{Flow, Look, Notation, Outline, Sheet, Stylist};

use crate::Lens;
use crate::selection::Selection;
use crate::sketch::{Anchor, Area, Sketch};
use crate::table::Table;

/// Says what to draw for each element of `view`, which is what collapsing leaves of `whole`.
pub(crate) fn sketch(whole: &Selection, view: &Selection, lens: &Lens, notation: &Notation, labels: &Labels) -> Sketch {
    let (graph, no_styles) = (view.graph(), Sheet::default());
    let mut stylist = Stylist::new(if lens.incidence { &no_styles } else { &notation.sheet }, graph);
    let looks: Table<_> = view.elements().map(|element| (element, stylist.look(element))).collect();
    let mut sketcher = Sketcher {
        whole,
        view,
        labels,
        is_incidence: lens.incidence,
        is_terse: lens.terse,
        flow: notation.layout.flow,
        surroundings: surroundings(view),
        telling_types: captions::telling_types(view, |element| !looks[element].is_styled),
        stylist,
        looks: &looks,
        sketch: Sketch { areas: vec![Area::default()], ..Sketch::default() },
        top: 0,
        areas: BTreeMap::new(),
        is_line: vec![false; graph.element_bound()],
        anchors: Table::default(),
        bundles: BTreeMap::new(),
    };
    sketcher.add_all();
    if lens.strongest_lifted {
        proxies::keep_strongest(&mut sketcher.sketch);
    }
    lanes::assign(&mut sketcher.sketch);
    sketcher.sketch
}

/// The elements that the whole picture lies in.
fn surroundings(view: &Selection) -> Vec<ElementId> {
    let graph = view.graph();
    let first = view.entered.or_else(|| view.elements().find(|&element| graph.kind(element) != Kind::Port));
    first.into_iter().flat_map(|element| graph.owners(element)).chain(view.entered).collect()
}

struct Sketcher<'a> {
    whole: &'a Selection<'a>,
    view: &'a Selection<'a>,
    labels: &'a Labels<'a>,
    is_incidence: bool,
    is_terse: bool,
    /// The way of directed lines whose style names none, or `down`.
    flow: Option<Flow>,
    surroundings: Vec<ElementId>,
    telling_types: captions::TellingTypes,
    stylist: Stylist<'a>,
    looks: &'a Table<Look>,
    sketch: Sketch,
    /// The area of all that has no owner in the view.
    top: usize,
    areas: BTreeMap<GraphId, usize>,
    /// By element: whether it is an omniedge without a figure.
    is_line: Vec<bool>,
    anchors: Table<Anchor>,
    bundles: BTreeMap<(Anchor, Sharing), usize>,
}

/// Why lines share their way to an anchor.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Sharing {
    Port,
    Trunk(TypeId, String),
    Fan(ElementId),
    Chain(ElementId),
}

impl Sketcher<'_> {
    fn add_all(&mut self) {
        let (view, graph) = (self.view, self.view.graph());
        let lines = self.lines_in_order();
        lines.iter().for_each(|line| self.is_line[line.index()] = true);
        if let Some(entered) = view.entered {
            self.add_entered(entered);
        } else if view.elements().any(|element| graph.kind(element) == Kind::Port && view.owner(element).is_none()) {
            self.add_frame();
        }
        for element in view.elements() {
            if Some(element) != view.entered && !self.is_line[element.index()] {
                self.add(element);
            }
        }
        lines.into_iter().for_each(|omniedge| self.add_lines(omniedge));
        for element in view.elements() {
            if let Anchor::Figure(figure) = self.anchors[element] {
                self.add_spokes(element, figure);
            }
        }
        self.add_proxies();
    }

    /// The omniedges that need no figure, each after those that it ends on. Where they end on each other in a circle,
    /// no line could be drawn first, so those are left to be figures.
    fn lines_in_order(&self) -> Vec<ElementId> {
        let view = self.view;
        let is_line = |&element: &ElementId| {
            let fits = match self.looks[element].outline {
                Some(Outline::Fan) => view.ends(element).nth(1).is_some(),
                _ => self.is_single_line(element) || self.is_chain(element),
            };
            fits && self.needs_no_figure(element)
        };
        let mut waiting: Table<usize> = view.elements().filter(is_line).map(|e| (e, 0)).collect();
        let mut order = Vec::new();
        for element in view.elements() {
            let count = view.targets(element).filter(|&target| waiting.get(target).is_some()).count();
            if let Some(own) = waiting.get_mut(element) {
                *own = count;
                order.extend((count == 0).then_some(element));
            }
        }
        let mut next = 0;
        while let Some(&line) = order.get(next) {
            for rider in view.omniedges_at(line) {
                if let Some(count) = waiting.get_mut(rider) {
                    *count -= 1;
                    order.extend((*count == 0).then_some(rider));
                }
            }
            next += 1;
        }
        order
    }

    fn is_single_line(&self, element: ElementId) -> bool {
        matches!(self.looks[element].outline, None | Some(Outline::Row)) && self.view.ends(element).take(3).count() == 2
    }

    /// Whether it only ties lines together. The default notation has a diamond for that, as for any other omniedge.
    fn is_chain(&self, element: ElementId) -> bool {
        let (view, graph, look) = (self.view, self.view.graph(), &self.looks[element]);
        look.is_styled
            && look.outline.is_none()
            && view.ends(element).nth(2).is_some()
            && view.ends(element).all(|end| graph.direction(end) == Direction::None)
            && view.targets(element).all(|target| self.is_single_line(target) && self.needs_no_figure(target))
    }

    fn needs_no_figure(&self, omniedge: ElementId) -> bool {
        let view = self.view;
        let is_plain = !view.is_hinted(omniedge) && Some(omniedge) != view.entered && !self.is_incidence;
        is_plain && view.children(omniedge).next().is_none() && !self.needs_waypoint(omniedge)
    }

    /// Whether a line would not pass through its owner unless it is made to, and the owner would seem empty.
    fn needs_waypoint(&self, omniedge: ElementId) -> bool {
        let (view, graph) = (self.view, self.view.graph());
        view.owner(omniedge).is_some_and(|owner| {
            !view.targets(omniedge).any(|target| view.lineage(target).any(|outer| outer == owner))
                && (graph.kind(owner).has_ends() || view.contents(owner).all(|content| graph.kind(content).has_ends()))
        })
    }

    fn area_of(&self, element: ElementId) -> usize {
        self.areas.get(&self.view.graph().graph_of(element)).copied().unwrap_or(self.top)
    }
}
