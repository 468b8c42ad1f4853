//! What must not be in any picture.

use omnigraph_diagram::Rect;
use omnigraph_graph::{ElementId, Kind};

use crate::picture::{Picture, between, distance, holds, overlap};

pub fn faults(picture: &Picture) -> Vec<String> {
    [shape_faults(picture), text_faults(picture)].concat()
}

pub fn shape_faults(picture: &Picture) -> Vec<String> {
    let mut drawn: Vec<_> = picture.groups.iter().map(|group| group.element).collect();
    let mut elements: Vec<_> = picture.graph.elements().collect();
    drawn.sort();
    elements.sort();
    assert_eq!(drawn, elements, "each element is drawn once");
    [outline_faults(picture), line_faults(picture), end_faults(picture)].concat()
}

fn outlines<'a>(picture: &'a Picture) -> impl Iterator<Item = (ElementId, Rect)> + 'a {
    picture.groups.iter().filter(|group| group.has_outline()).map(|g| (g.element, picture.bounds(g.element)))
}

fn owns(picture: &Picture, owner: ElementId, element: ElementId) -> bool {
    picture.graph.owners(element).any(|other| other == owner)
}

fn canvas(picture: &Picture) -> Rect {
    picture.diagram.bounds()
}

/// Boxes lie in their owners and apart from all else, and ports sit on their owner's border.
pub fn outline_faults(picture: &Picture) -> Vec<String> {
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

/// Lines enter a box only if they, or something that they lead to, lie in it.
pub fn line_faults(picture: &Picture) -> Vec<String> {
    let graph = picture.graph;
    let mut faults = Vec::new();
    for group in &picture.groups {
        let line = group.element;
        let mut related = vec![line];
        for _ in 0..8 {
            let targets: Vec<_> = related.iter().flat_map(|&e| graph.ends(e)).map(|end| graph.target(end)).collect();
            related.extend(targets);
            related.sort();
            related.dedup();
        }
        for segment in group.segments() {
            if !holds(canvas(picture), segment) {
                faults.push(format!("{line:?} has the stray segment {segment:?}"));
            }
            for (other, bounds) in outlines(picture).filter(|&(_, bounds)| overlap(segment, bounds)) {
                let is_container = graph.children(other).any(|child| graph.kind(child) != Kind::Port);
                // A round outline does not fill its bounds, so its own lines reach into them.
                let is_own = other == line || graph.ends(line).any(|end| graph.target(end) == other);
                let is_tip = group.routes.iter().flat_map(|route| [route[0], route[route.len() - 1]]).any(|tip| {
                    distance(between(tip, tip), bounds) < 0.1 && distance(between(tip, tip), segment) < 30.0
                });
                let is_row = graph
                    .owner(other)
                    .is_some_and(|owner| related.iter().any(|&element| owns(picture, owner, element)));
                if !(is_own && is_tip
                    || is_row && bounds.width == picture.bounds(graph.owner(other).unwrap()).width
                    || is_container && related.iter().any(|&element| owns(picture, other, element)))
                {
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
            let reach = if ["og-hollow", "og-solid"].iter().any(|head| picture.count(group.element, head) > 0) {
                110.0
            } else {
                5.1
            };
            if !tips.iter().any(|&tip| goals.iter().any(|&goal| distance(between(tip, tip), goal) < reach)) {
                faults.push(format!("{:?} misses {target:?}", group.element));
            }
        }
    }
    faults
}

/// Text is clear of other text, of lines, and of every border.
pub fn text_faults(picture: &Picture) -> Vec<String> {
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
