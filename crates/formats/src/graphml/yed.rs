//! What yEd says of a node or an edge: its labels, and where it is.

use omnigraph_style::Spot;

use crate::draft::{Datum, Draft, Home, Item};
use crate::findings::Findings;
use crate::xml::{Element, Writer};

/// From the corner of a box to that of its contents, about.
const INSET: [i32; 2] = [16, 44];
/// Our text is larger than yEd's, so positions are spread by this factor.
const SPREAD: f64 = 1.25;

/// The drawing that is in use: a group has a second one for when it is closed.
fn drawing(tag: Element<'_>) -> Option<Element<'_>> {
    let is_drawing = |it: &Element| it.name().ends_with("Node") || it.name().ends_with("Edge");
    let outer = tag.children_named("data").flat_map(Element::children).find(is_drawing)?;
    outer.child("Realizers").map_or(Some(outer), |all| all.children().next())
}

/// Adds the labels as attributes, and gives the corner and the size on the whole canvas.
pub(super) fn read(tag: Element, item: &mut Item, findings: &mut Findings) -> Option<Spot> {
    let drawing = drawing(tag)?;
    findings.count(drawing.range(), "elements whose colours, figures and bends from yEd are left out", "");
    let is_text = |it: &Element| it.name().ends_with("Label") && !it.text().trim().is_empty();
    for (number, label) in (1..).zip(drawing.descendants().filter(is_text)) {
        let stem = if item.get("label").is_some() && number == 1 { "yEd label" } else { "label" };
        let name = if number == 1 { stem.into() } else { format!("label#{number}") };
        item.attributes.push((name, Datum::String(label.text().trim().into())));
    }
    let geometry = drawing.child("Geometry")?;
    let number = |key, factor: f64| {
        let limit = f64::from(Spot::LIMIT / 4);
        Some((geometry.get(key)?.trim().parse::<f64>().ok()? * factor).clamp(-limit, limit).round() as i32)
    };
    let size = number("width", 1.0).zip(number("height", 1.0)).map(|(width, height)| [width.max(1), height.max(1)]);
    Some(Spot { at: [number("x", SPREAD)?, number("y", SPREAD)?], size: size.filter(|_| tag.child("graph").is_none()) })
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

pub(super) fn write_node(out: &mut Writer, label: &str, spot: Option<Spot>, is_group: bool) {
    out.start("data").attribute("key", "yed.node").inline().start(if is_group { "y:GroupNode" } else { "y:ShapeNode" });
    let widest = label.lines().map(|line| line.chars().count()).max().unwrap_or(0).min(100) as i32;
    let Spot { at, size } = spot.unwrap_or_default();
    out.start("y:Geometry");
    let numbers = at.into_iter().chain(size.unwrap_or([30 + 7 * widest, 30]));
    ["x", "y", "width", "height"]
        .into_iter()
        .zip(numbers)
        .for_each(|(key, it)| _ = out.attribute(key, &it.to_string()));
    out.end().start("y:NodeLabel");
    if is_group {
        out.attribute("modelName", "internal").attribute("modelPosition", "t");
    }
    out.text(label).end().end().end();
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
