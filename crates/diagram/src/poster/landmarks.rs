//! What helps to find one's way in a large picture: the names of its containers and hubs, and a small map.

use serde::{Deserialize, Serialize};

use super::distant::push_rect;
use crate::font::{Font, Voice};
use crate::geometry::{Rect, point};
use crate::sorting::Sorting;
use crate::{Diagram, Placed};

/// Of the containers, and again of the other boxes.
const MOST: usize = 500;
/// In characters.
const LONGEST_NAME: usize = 32;
/// The longer side of the map is so many of its smallest boxes.
const MAP_GRAIN: usize = 72;

/// A box that is worth naming when its own title is too small to read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Landmark {
    /// The first line of its title.
    pub name: String,
    /// The width of that, in ems.
    pub width: f64,
    /// Of its box.
    pub bounds: Rect,
    /// Whether other boxes are shown in it.
    pub is_container: bool,
}

/// The outer containers, then the inner ones, then the boxes with the most lines.
pub(super) fn of(diagram: &Diagram) -> Vec<Landmark> {
    let Placed { sketch, layout, cast, .. } = &*diagram.placed;
    let mut degrees = vec![0_usize; sketch.figures.len()];
    let ends = sketch.lines.iter().flat_map(|line| line.anchors()).filter_map(|anchor| sketch.figure_at(anchor));
    ends.for_each(|figure| degrees[figure] += 1);
    let (mut containers, mut others) = (Vec::new(), Vec::new());
    for (index, figure) in sketch.figures.iter().enumerate() {
        match figure.element.filter(|&element| cast.shows(element, diagram.level)) {
            Some(element) if cast[element].contents.iter().any(|&it| cast.shows(it, diagram.level)) => {
                containers.push(index)
            }
            Some(_) => others.push(index),
            None => {}
        }
    }
    containers.order_by_key(|&figure| sketch.areas[sketch.figures[figure].area].depth);
    others.order_by_key(|&figure| std::cmp::Reverse(degrees[figure]));
    let landmark = |figure: usize, is_container| {
        let title = sketch.figures[figure].heading.lines().iter().find(|line| line.0.voice == Voice::Title)?;
        let (font, mut name) = (Font::from(Voice::Title), String::from_iter(title.1.chars().take(LONGEST_NAME)));
        name.push_str(if name.len() < title.1.len() { "…" } else { "" });
        Some(Landmark {
            width: font.width(&name) / font.size(),
            name,
            bounds: layout.figures[figure].bounds,
            is_container,
        })
    };
    let ranked = [(containers, true), (others, false)];
    ranked.iter().flat_map(|(all, are)| all.iter().take(MOST).filter_map(|&figure| landmark(figure, *are))).collect()
}

/// Boxes that would be specks are one dot wherever there are any.
pub(super) fn minimap(diagram: &Diagram) -> String {
    let (Placed { sketch, layout, cast, .. }, mut path) = (&*diagram.placed, String::new());
    let grain = layout.bounds.width.max(layout.bounds.height) / MAP_GRAIN as f64;
    let mut has_dot = vec![false; MAP_GRAIN * MAP_GRAIN];
    let is_shown = |element| cast.shows(element, diagram.level) && !cast[element].is_hinted;
    for (figure, placed) in sketch.figures.iter().zip(&layout.figures) {
        let (bounds, place) = (placed.bounds, (placed.bounds.centre() - layout.bounds.origin()) * (1.0 / grain));
        let [column, row] = [place.x, place.y].map(|place| (place as usize).min(MAP_GRAIN - 1));
        if !figure.movable_element().is_some_and(is_shown) {
            continue;
        }
        if bounds.width.max(bounds.height) > grain {
            push_rect(&mut path, bounds.corners());
        } else if !std::mem::replace(&mut has_dot[row * MAP_GRAIN + column], true) {
            let corner = layout.bounds.origin() + point(column as f64 + 0.4, row as f64 + 0.4) * grain;
            push_rect(&mut path, [corner, corner + point(0.2, 0.2) * grain]);
        }
    }
    path
}
