//! What yEd says of a node or an edge: its labels, and where it is.

use omnigraph_style::Spot;

use super::write::is_node;
use crate::draft::{Datum, Draft, Home, Item, Outline};
use crate::findings::Findings;
use crate::xml::{Element, Writer};

/// From the corner of a box to that of its contents, about.
const INSET: [i32; 2] = [16, 44];
/// Our text is larger than yEd's, so positions are spread by this factor.
const SPREAD: f64 = 1.25;
/// The room for a node that has no position.
const CELL: [i32; 2] = [200, 90];
const LOOKS: &str = "elements whose colours, figures and bends from yEd are left out";

/// The drawing that is in use: a group has a second one for when it is closed.
fn drawing(tag: Element<'_>) -> Option<Element<'_>> {
    let is_drawing = |it: &Element| it.name().ends_with("Node") || it.name().ends_with("Edge");
    let outer = tag.children_named("data").flat_map(Element::children).find(is_drawing)?;
    outer.child("Realizers").map_or(Some(outer), |all| all.children().next())
}

fn labels(drawing: Element<'_>) -> impl Iterator<Item = &str> {
    let labels = drawing.descendants().filter(|it| it.name().ends_with("Label"));
    labels.map(|label| label.text().trim()).filter(|text| !text.is_empty())
}

/// Adds the labels as attributes, and gives the corner and the size on the whole canvas.
pub(super) fn read(tag: Element, item: &mut Item, findings: &mut Findings) -> Option<Spot> {
    let drawing = drawing(tag)?;
    findings.count(drawing.range(), LOOKS, "");
    for (number, label) in (1..).zip(labels(drawing)) {
        let stem = if item.get("label").is_some() && number == 1 { "yEd label" } else { "label" };
        let name = if number == 1 { stem.into() } else { format!("label#{number}") };
        item.attributes.push((name, Datum::String(label.into())));
    }
    spot(tag, SPREAD)
}

/// In a file of ours, takes the labels that are not the one that we have `written`.
pub(super) fn read_edits(tag: Element, written: &str, item: &mut Item, findings: &mut Findings) {
    let Some(drawing) = drawing(tag) else { return };
    if ["Fill", "LineStyle"].iter().any(|look| drawing.child(look).is_some()) {
        findings.count(drawing.range(), LOOKS, "");
    }
    let (written, mut labels) = (written.trim(), labels(drawing));
    let first = labels.next().unwrap_or_default();
    let shows = |name: &&str| item.text(name).is_some_and(|text| text.trim() == written);
    let changed =
        (first != written).then(|| (["name", "label"].into_iter().find(shows).unwrap_or("label").into(), first));
    for (name, label) in changed.into_iter().chain((2..).map(|number| format!("label#{number}")).zip(labels)) {
        findings.count(drawing.range(), "labels that were changed in yEd, read as `name` or `label`", label);
        item.attributes.retain(|attribute| attribute.0 != name);
        item.attributes.push((name, Datum::String(label.into())));
    }
}

/// In a file of ours: where a node is, and whether that is not the box that we have `written`.
pub(super) fn read_move(tag: Element, written: &str, label: &str) -> Option<(Spot, bool)> {
    let spot = spot(tag, 1.0)?;
    // yEd fits a group around its contents, and only groups have no size here.
    let is_moved = spot.size.is_some_and(|size| box_text(spot.at, size) != written.trim());
    Some((Spot { size: spot.size.filter(|&size| size != fitting_size(label)), ..spot }, is_moved))
}

fn spot(tag: Element, spread: f64) -> Option<Spot> {
    let geometry = drawing(tag)?.child("Geometry")?;
    let number = |key, factor: f64| {
        let limit = f64::from(Spot::LIMIT / 4);
        Some((geometry.get(key)?.trim().parse::<f64>().ok()? * factor).clamp(-limit, limit).round() as i32)
    };
    let size = number("width", 1.0).zip(number("height", 1.0)).map(|(width, height)| [width.max(1), height.max(1)]);
    Some(Spot { at: [number("x", spread)?, number("y", spread)?], size: size.filter(|_| tag.child("graph").is_none()) })
}

/// Whether an edge has an arrowhead at its source, and at its target. Diamonds and crow's feet say no direction.
pub(super) fn arrowheads(tag: Element) -> Option<[bool; 2]> {
    let arrows = drawing(tag)?.child("Arrows")?;
    let is_arrow = |side| match arrows.get(side)?.trim() {
        "none" => Some(false),
        "standard" | "delta" | "white_delta" | "plain" | "short" | "concave" | "convex" => Some(true),
        _ => None,
    };
    Some([is_arrow("source")?, is_arrow("target")?])
}

/// Our positions count from the contents of the owner.
pub(super) fn make_relative(draft: &mut Draft) {
    for index in (0..draft.elements.len()).rev() {
        let outer = draft.owner(index).and_then(|owner| draft.elements[owner].spot);
        if let Some((spot, outer)) = draft.elements[index].spot.as_mut().zip(outer) {
            spot.at = [0, 1].map(|axis| (spot.at[axis] - outer.at[axis] - INSET[axis]).max(0));
        }
    }
}

pub(super) fn make_absolute(draft: &mut Draft) {
    for index in 0..draft.elements.len() {
        let outer = draft.owner(index).and_then(|owner| draft.elements[owner].spot);
        let element = &mut draft.elements[index];
        if let (Some(spot), Some(outer), Home::Graph(_)) = (&mut element.spot, outer, element.home) {
            spot.at = [0, 1].map(|axis| spot.at[axis].saturating_add(outer.at[axis]).saturating_add(INSET[axis]));
        }
    }
}

/// yEd lays nothing out when it opens a file, so nodes without a position go into rows below the others.
pub(super) fn fill_grid(draft: &mut Draft, outline: &Outline) {
    let is_drawn = |&index: &usize| {
        is_node(draft, outline, index) && !matches!(draft.elements[index].home, Home::Port(Some(_), _))
    };
    let loose =
        Vec::from_iter((0..draft.elements.len()).filter(is_drawn).filter(|&it| draft.elements[it].spot.is_none()));
    let bottom = |spot: Spot| spot.at[1].saturating_add(spot.size.map_or(0, |size| size[1])).saturating_add(CELL[1]);
    let mut y = draft.elements.iter().filter_map(|element| element.spot.map(bottom)).max().unwrap_or(0);
    let (columns, mut column, mut latest) = (loose.len().isqrt() as i32 + 1, 0, None);
    for index in loose {
        // A group has rows of its own, so that its box holds nothing else.
        let (owner, is_group) = (draft.owner(index), !outline.graphs[index].is_empty());
        if column > 0 && (column == columns || owner != latest || is_group) {
            (column, y) = (0, y.saturating_add(CELL[1]));
        }
        let left = owner.and_then(|owner| draft.elements[owner].spot).map_or(0, |it| it.at[0].saturating_add(INSET[0]));
        draft.elements[index].spot = Some(Spot { at: [left.saturating_add(column * CELL[0]), y], size: None });
        (column, latest) = (column + 1, owner);
    }
}

fn fitting_size(label: &str) -> [i32; 2] {
    [30 + 7 * label.lines().map(|line| line.chars().count()).max().unwrap_or(0).min(100) as i32, 30]
}

fn box_text([x, y]: [i32; 2], [width, height]: [i32; 2]) -> String {
    format!("{x} {y} {width} {height}")
}

/// Gives the box as a text, by which `read_move` tells that it has changed.
pub(super) fn write_node(out: &mut Writer, label: &str, spot: Option<Spot>, is_group: bool) -> String {
    out.start("data").attribute("key", "yed.node").inline().start(if is_group { "y:GroupNode" } else { "y:ShapeNode" });
    let Spot { at, size } = spot.unwrap_or_default();
    // As they are read back.
    let at = at.map(|it| it.clamp(-Spot::LIMIT / 4, Spot::LIMIT / 4));
    let size = size.unwrap_or(fitting_size(label)).map(|it| it.clamp(1, Spot::LIMIT / 4));
    out.start("y:Geometry");
    let numbers = at.into_iter().chain(size);
    ["x", "y", "width", "height"]
        .into_iter()
        .zip(numbers)
        .for_each(|(key, it)| _ = out.attribute(key, &it.to_string()));
    out.end().start("y:NodeLabel");
    if is_group {
        out.attribute("modelName", "internal").attribute("modelPosition", "t");
    }
    out.text(label).end().end().end();
    box_text(at, size)
}

pub(super) fn write_edge(out: &mut Writer, label: &str, is_directed: bool) {
    out.start("data").attribute("key", "yed.edge").inline().start("y:PolyLineEdge");
    out.start("y:Arrows")
        .attribute("source", "none")
        .attribute("target", if is_directed { "standard" } else { "none" })
        .end();
    if !label.is_empty() {
        out.start("y:EdgeLabel").text(label).end();
    }
    out.end().end();
}
