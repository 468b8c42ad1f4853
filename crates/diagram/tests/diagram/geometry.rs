//! What must be true of every picture, on seeded random graphs.

use omnigraph_diagram::{Rect, Theme, draw};
use omnigraph_graph::{ElementId, Kind, View};

use crate::model::{classes, jumble, league};
use crate::picture::{Picture, between, distance, holds, overlap};

#[test]
fn class_models_are_clean() {
    assert_eq!(faults(&Picture::of(&league().graph)), [""; 0]);
    for seed in 0..30 {
        let model = classes(seed, 2 + 2 * seed as usize);
        assert_eq!(faults(&Picture::of(&model.graph)), [""; 0], "seed {seed}");
    }
}

#[test]
fn senseless_graphs_are_clean() {
    for seed in 0..seeds() {
        assert_eq!(faults(&Picture::of(&jumble(seed).graph)), [""; 0], "seed {seed}");
    }
}

#[test]
fn a_nested_graph_is_drawn_without_its_owner() {
    for seed in 0..seeds() {
        let graph = jumble(seed).graph;
        for &nested in graph.elements().flat_map(|owner| graph.graphs(owner)).take(2) {
            let view = View::new(&graph).in_graph(nested);
            let diagram = draw(&view).unwrap();
            assert!(graph.elements().all(|e| diagram.bounds_of(e).is_some() == view.contains(e)), "seed {seed}");
        }
    }
}

#[test]
fn the_same_graph_gives_the_same_picture() {
    for seed in 0..40 {
        let [first, second] = [(); 2].map(|()| draw(&View::new(&jumble(seed).graph)).unwrap().to_svg(Theme::Light));
        assert_eq!(first, second, "seed {seed}");
    }
}

/// Set `DIAGRAM_SEEDS` for a longer search.
pub fn seeds() -> u64 {
    std::env::var("DIAGRAM_SEEDS").map_or(500, |count| count.parse().unwrap())
}

pub fn faults(picture: &Picture) -> Vec<String> {
    let mut drawn: Vec<_> = picture.groups.iter().map(|group| group.element).collect();
    let mut elements: Vec<_> = picture.graph.elements().collect();
    drawn.sort();
    elements.sort();
    assert_eq!(drawn, elements, "each element is drawn once");
    [outline_faults(picture), line_faults(picture), end_faults(picture), text_faults(picture)].concat()
}

fn outlines<'a>(picture: &'a Picture) -> impl Iterator<Item = (ElementId, Rect)> + 'a {
    picture.groups.iter().filter(|group| group.has_outline()).map(|g| (g.element, picture.bounds(g.element)))
}

fn owns(picture: &Picture, owner: ElementId, element: ElementId) -> bool {
    picture.graph.owners(element).any(|other| other == owner)
}

fn canvas(picture: &Picture) -> Rect {
    between((0.0, 0.0), (picture.diagram.width(), picture.diagram.height()))
}

/// Boxes lie in their owners and apart from all else, and ports sit on their owner's border.
fn outline_faults(picture: &Picture) -> Vec<String> {
    let mut faults = Vec::new();
    for (a, bounds) in outlines(picture) {
        let owner = picture.graph.owner(a).map(|owner| picture.bounds(owner));
        let is_in_place = match owner {
            Some(owner) if picture.graph.kind(a) == Kind::Port => overlap(owner, bounds) && !holds(owner, bounds),
            _ => holds(owner.unwrap_or(canvas(picture)), bounds),
        };
        if !is_in_place {
            faults.push(format!("{a:?} is out of place"));
        }
        for (b, other) in outlines(picture).filter(|&(b, _)| a < b) {
            if overlap(bounds, other) && !owns(picture, a, b) && !owns(picture, b, a) {
                faults.push(format!("{a:?} overlaps {b:?}"));
            }
        }
    }
    faults
}

/// Lines are orthogonal, and enter a box only if they, or something that they lead to, lie in it.
fn line_faults(picture: &Picture) -> Vec<String> {
    let graph = picture.graph;
    let mut faults = Vec::new();
    for group in &picture.groups {
        let line = group.element;
        let mut related = vec![line];
        for _ in 0..2 {
            let targets: Vec<_> = related.iter().flat_map(|&e| graph.ends(e)).map(|end| graph.target(end)).collect();
            related.extend(targets);
        }
        for segment in group.segments() {
            if segment.width.min(segment.height) > 0.02 || !holds(canvas(picture), segment) {
                faults.push(format!("{line:?} has the stray segment {segment:?}"));
            }
            for (other, bounds) in outlines(picture).filter(|&(_, bounds)| overlap(segment, bounds)) {
                let is_container = graph.children(other).any(|child| graph.kind(child) != Kind::Port);
                if !(is_container && related.iter().any(|&element| owns(picture, other, element))) {
                    faults.push(format!("{line:?} runs through {other:?} at {bounds:?}"));
                }
            }
        }
    }
    faults
}

/// Each end has a line that stops at its target, or where its arrowhead starts.
fn end_faults(picture: &Picture) -> Vec<String> {
    let mut faults = Vec::new();
    for group in &picture.groups {
        let tips: Vec<_> = group.routes.iter().flat_map(|route| [route[0], route[route.len() - 1]]).collect();
        for target in picture.graph.ends(group.element).map(|end| picture.graph.target(end)) {
            let goals: Vec<Rect> = match picture.group(target) {
                drawn if drawn.has_outline() => vec![picture.bounds(target)],
                drawn => drawn.segments().collect(),
            };
            if !tips.iter().any(|&tip| goals.iter().any(|&goal| distance(between(tip, tip), goal).abs() < 4.6)) {
                faults.push(format!("{:?} misses {target:?}", group.element));
            }
        }
    }
    faults
}

/// Text is clear of other text, of lines, and of every border.
fn text_faults(picture: &Picture) -> Vec<String> {
    let texts: Vec<_> = picture.groups.iter().flat_map(|g| g.texts.iter().map(|text| (g.element, text))).collect();
    let mut faults = Vec::new();
    for (index, &(element, (text, bounds))) in texts.iter().enumerate() {
        let mut fault = |what: &str| faults.push(format!("{text:?} of {element:?} at {bounds:?} {what}"));
        if !holds(canvas(picture), *bounds) {
            fault("is off the canvas");
        }
        if texts[..index].iter().any(|(_, other)| overlap(*bounds, other.1)) {
            fault("overlaps text");
        }
        if picture.groups.iter().flat_map(|group| group.segments()).any(|segment| overlap(segment, *bounds)) {
            fault("is crossed by a line");
        }
        let may_hold = |other| other == element || picture.graph.children(other).next().is_some();
        if outlines(picture)
            .any(|(other, around)| overlap(around, *bounds) && !(may_hold(other) && holds(around, *bounds)))
        {
            fault("overlaps a box");
        }
    }
    faults
}
