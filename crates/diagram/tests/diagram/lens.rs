//! Levels, collapsing, lifting, entering and focus.

use std::collections::BTreeSet;

use omnigraph_diagram::{Diagram, Lens, Theme, draw, draw_with};
use omnigraph_graph::{Direction, ElementId, Graph, Kind, Labels, View};

use crate::geometry::seeds;
use crate::model::{Model, Random, jumble};
use crate::picture::{Picture, between, distance, holds};

/// The values of an attribute in the page's SVG, sorted.
pub fn values(diagram: &Diagram, attribute: &str) -> Vec<String> {
    let svg = diagram.to_svg(Theme::Page);
    assert!(!svg.contains("NaN"));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let mut values: Vec<_> =
        document.descendants().filter_map(|node| node.attribute(attribute)).map(String::from).collect();
    values.sort();
    values
}

pub fn through(graph: &Graph, choose: impl FnOnce(&mut Lens)) -> Diagram {
    let mut lens = Lens::default();
    choose(&mut lens);
    draw_with(&View::new(graph), &lens).unwrap()
}

fn ids(graph: &Graph, elements: impl Iterator<Item = ElementId>) -> Vec<String> {
    let labels = Labels::new(graph);
    Vec::from_iter(elements.map(|element| labels.id(element).into_owned()).collect::<BTreeSet<_>>())
}

fn levelled(seed: u64) -> (Graph, Vec<ElementId>, Random) {
    let (mut graph, mut random) = (jumble(seed).graph, Random(!seed));
    let elements: Vec<_> = graph.elements().collect();
    for &element in &elements {
        if graph.kind(element) != Kind::Port {
            graph.set_level(element, random.pick(&[0, 1, 2, 2, 3]));
        }
    }
    (graph, elements, random)
}

#[test]
fn a_level_shows_its_view_and_moves_nothing() {
    for seed in 0..seeds() {
        let (graph, elements, _) = levelled(seed);
        let nested = elements.iter().flat_map(|&owner| graph.graphs(owner)).take(1);
        for view in nested.map(|&nested| View::new(&graph).in_graph(nested)).chain([View::new(&graph)]) {
            let whole = draw(&view).unwrap();
            for level in 0..5 {
                let (diagram, view) = (whole.at_level(level, seed % 2 == 0), view.clone().at_level(level));
                assert_eq!(values(&diagram, "data-id"), ids(&graph, view.elements()), "seed {seed}, level {level}");
                assert_eq!(diagram.visible_bounds().is_some(), view.elements().next().is_some(), "seed {seed}");
                for element in view.elements() {
                    assert_eq!(diagram.bounds_of(element), whole.bounds_of(element), "seed {seed}");
                }
                if let Some(visible) = diagram.visible_bounds() {
                    assert!(holds(between((0.0, 0.0), (whole.width(), whole.height())), visible), "seed {seed}");
                }
            }
        }
    }
}

#[test]
fn collapsing_hides_contents_and_offers_toggles() {
    for seed in 0..seeds() {
        let (graph, elements, mut random) = levelled(seed);
        let collapsed = [(); 3].map(|()| random.pick(&elements));
        let diagram = through(&graph, |lens| lens.collapsed.extend(collapsed));
        let is_content = |e| graph.kind(e) != Kind::Port;
        let view =
            View::new(&graph).without(|e| is_content(e) && graph.owner(e).is_some_and(|o| collapsed.contains(&o)));
        assert_eq!(values(&diagram, "data-id"), ids(&graph, view.elements()), "seed {seed}");
        let has_contents = |&owner: &ElementId| {
            graph.children(owner).any(|e| is_content(e) && (view.contains(e) || collapsed.contains(&owner)))
        };
        assert_eq!(values(&diagram, "data-toggle"), ids(&graph, view.elements().filter(has_contents)), "seed {seed}");
    }
}

#[test]
fn any_lens_draws_and_lifting_adds_no_element() {
    for seed in 0..2 * seeds() {
        let (graph, elements, mut random) = levelled(seed);
        let diagram = through(&graph, |lens| {
            lens.collapsed.extend([(); 2].map(|()| random.pick(&elements)));
            lens.entered = (seed % 2 == 0).then(|| random.pick(&elements));
            lens.focus = (seed % 3 == 0).then(|| random.pick(&elements));
        });
        for level in [0, 1, 2, u32::MAX] {
            let [plain, lifted] = [false, true].map(|lift| diagram.at_level(level, lift));
            assert_eq!(values(&plain, "data-id"), values(&lifted, "data-id"), "seed {seed}");
            assert_eq!(values(&plain, "data-count"), [""; 0], "seed {seed}");
        }
    }
}

#[test]
fn entering_keeps_all_inside_and_hints_at_every_target() {
    for seed in 0..seeds() {
        let (graph, elements, _) = levelled(seed);
        for &owner in elements.iter().filter(|&&element| !graph.graphs(element).is_empty()).take(2) {
            let diagram = through(&graph, |lens| lens.entered = Some(owner));
            let (drawn, hinted) = (values(&diagram, "data-id"), values(&diagram, "data-outside"));
            assert!(ids(&graph, graph.descendants(owner)).iter().all(|id| drawn.contains(id)), "seed {seed}");
            let targets = graph.descendants(owner).flat_map(|e| graph.ends(e)).map(|end| graph.target(end));
            assert!(ids(&graph, targets).iter().all(|id| drawn.contains(id) != hinted.contains(id)), "seed {seed}");
        }
    }
}

/// Two boxes with three lines between their contents, one more within the first, and one from outside.
fn two_boxes() -> (Graph, [ElementId; 2]) {
    let mut model = Model::new();
    let [left, right, user] = ["left", "right", "user"].map(|name| model.class(name));
    model.enter(left);
    let [a, b] = ["a", "b"].map(|name| model.class(name));
    model.enter(right);
    let [c, d] = ["c", "d"].map(|name| model.class(name));
    model.leave();
    for (from, to) in [(a, c), (b, c), (d, b), (a, b), (user, a), (user, right)] {
        model.edge("Next", from, to);
    }
    [left, right, user].into_iter().for_each(|element| model.graph.set_level(element, 1));
    (model.graph, [left, right])
}

#[test]
fn lifted_lines_are_merged_and_counted() {
    let (graph, [left, right]) = two_boxes();
    let counts = |collapsed: &[ElementId], level| {
        values(&through(&graph, |lens| lens.collapsed.extend(collapsed)).at_level(level, true), "data-count")
    };
    assert_eq!(counts(&[], 0), [""; 0]);
    assert_eq!(counts(&[], 1), ["1", "3"]);
    assert_eq!(counts(&[left, right], 0), ["1", "3"]);
    assert_eq!(counts(&[left], 0), ["1", "1", "2"]);
    assert_eq!(counts(&[left], 1), ["1", "3"]);
    assert_eq!(counts(&[], 2), [""; 0]);
}

#[test]
fn a_hidden_omniedge_is_lifted_as_a_whole() {
    let mut model = Model::new();
    let ends = ["x", "y", "z"].map(|name| {
        model.leave();
        let owner = model.class(name);
        model.graph.set_level(owner, 1);
        model.enter(owner);
        (model.class(""), "", "")
    });
    model.leave();
    model.association(&ends);
    model.association(&ends);
    let diagram = through(&model.graph, |_| {}).at_level(1, true);
    assert_eq!(values(&diagram, "data-count"), ["2"]);
    assert_eq!(diagram.to_svg(Theme::Page).matches("og-lifted-line").count(), 3);
}

#[test]
fn focus_keeps_neighbours_and_their_owners() {
    let (graph, _) = two_boxes();
    let mut drawn = values(&through(&graph, |lens| lens.focus = graph.named("d")), "data-id");
    assert!(drawn.remove(0).starts_with('_'));
    assert_eq!(drawn, ["b", "d", "left", "right"]);
    let svg = through(&graph, |lens| lens.focus = graph.named("user")).to_svg(Theme::Light);
    assert!(svg.contains(">2 inside<"), "a neighbour says what it holds");
}

#[test]
fn elements_of_another_graph_are_ignored() {
    let (graph, other) = (two_boxes().0, crate::model::classes(0, 40).graph);
    let stranger = other.elements().last();
    let diagram = through(&graph, |lens| {
        (lens.entered, lens.focus) = (stranger, stranger);
        lens.collapsed.extend(stranger);
    });
    assert_eq!(diagram.to_svg(Theme::Page), through(&graph, |_| {}).to_svg(Theme::Page));
}

#[test]
fn references_into_absent_parts_are_clipped() {
    let mut model = Model::new();
    let (here, absent) = (model.class("here"), model.graph.add_stub("features::card"));
    model.association(&[(here, "", ""), (absent, "", "")]);
    model.edge("Next", here, absent);
    let svg = |view| draw(&view).unwrap().to_svg(Theme::Page);
    assert_eq!(svg(View::unclipped(&model.graph)), svg(View::new(&model.graph)));
}

#[test]
fn lines_share_a_track_only_if_they_share_a_port() {
    let mut model = Model::new();
    let [a, b, x, y] = [Direction::Out, Direction::Out, Direction::In, Direction::In].map(|direction| {
        let owner = model.class("");
        model.port(Some(owner), "p", direction)
    });
    let [first, _, last] = [(a, x), (a, y), (b, y)].map(|(from, to)| model.edge("Next", from, to));
    let picture = Picture::of(&model.graph);
    for segment in picture.group(first).segments() {
        assert!(picture.group(last).segments().all(|other| distance(segment, other) > 8.0));
    }
}
