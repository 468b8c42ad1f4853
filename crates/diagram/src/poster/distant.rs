//! The picture from so far away that no word can be read: outlines, lines, and a stroke for each title. All of one
//! look in a square of the picture is one path, so a page needs some hundred elements for what took a hundred thousand.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::cast::Cast;
use crate::font::Voice;
use crate::geometry::{Point, Rect};
use crate::scene::{Mark, Paint, Scene, Subject};
use crate::sketch::Brush;
use crate::svg::{push_integer, write_path};

/// The side of a tile.
const TILE: f64 = 2048.0;

/// What the marks of one path share. Without a paint, they stand for titles.
type Look = (Option<Paint>, Brush, Option<usize>);

#[derive(Default)]
struct Tile {
    extent: Option<Rect>,
    paths: Vec<(Look, String)>,
}

/// Each with its extent and its markup, from the back to the front.
pub(super) fn tiles(scene: &Scene, cast: &Cast) -> impl Iterator<Item = (Rect, String)> {
    let mut tiles: BTreeMap<(usize, [i32; 2]), Tile> = BTreeMap::new();
    for group in &scene.groups {
        let (tint, depth) = match group.subject {
            Subject::Toggle(_) => continue,
            // A container may be filled, so what it holds must come later.
            Subject::Element(element) if !cast[element].contents.is_empty() => {
                (cast[element].tint.as_ref(), cast.lineage(element).count())
            }
            Subject::Element(element) => (cast[element].tint.as_ref(), usize::MAX),
            _ => (None, usize::MAX),
        };
        let Point { x, y } = group.marks.first().map_or(group.bounds, Mark::bounds).origin() * (1.0 / TILE);
        let tile = tiles.entry((depth, [x.floor() as i32, y.floor() as i32])).or_default();
        group.marks.iter().for_each(|mark| tile.add(mark, &Brush::default(), tint.map(|tint| tint.colour)));
    }
    tiles.into_values().filter_map(Tile::finish)
}

impl Tile {
    fn add(&mut self, mark: &Mark, brush: &Brush, tint: Option<usize>) {
        use Paint::*;
        let corners = |bounds: Rect| [bounds.origin(), bounds.corners()[1]];
        match mark {
            Mark::Brushed(brush, marks) => marks.iter().for_each(|mark| self.add(mark, brush, tint)),
            Mark::Text { font, .. } if font.voice == Voice::Title => {
                let room = mark.bounds();
                push_rect(self.path((None, *brush, None), room), corners(room.grown(0.0, -0.3 * room.height)));
            }
            Mark::Rect { bounds, paint, .. } | Mark::Ellipse { bounds, paint } | Mark::Drum { bounds, paint, .. }
                if !matches!(paint, Row | Detail | HollowHead | FullHead | Port | PortSign | Count | Tag) =>
            {
                push_rect(self.path((Some(*paint), *brush, tint), *bounds), corners(*bounds));
            }
            Mark::Polygon { corners, paint }
                if !matches!(paint, Arrow | HollowHead | FullHead | PortSign | LiftedArrow) =>
            {
                let path = self.path((Some(*paint), *brush, tint), mark.bounds());
                push_points(path, corners);
                path.push('z');
            }
            Mark::Route { points, paint } | Mark::Stroke { points, paint }
                if matches!(paint, Line | DashedLine | LiftedLine) =>
            {
                push_points(self.path((Some(Line), *brush, tint), mark.bounds()), points);
            }
            _ => {}
        }
    }

    fn path(&mut self, (paint, brush, tint): Look, extent: Rect) -> &mut String {
        // The page gives all strokes one width, which follows the zoom.
        let look = (paint, Brush { dash: None, thickness: None, ..brush }, tint);
        self.extent = Some(Rect::union([self.extent.unwrap_or(extent), extent]));
        let index = self.paths.iter().position(|path| path.0 == look).unwrap_or_else(|| {
            self.paths.push((look, String::new()));
            self.paths.len() - 1
        });
        &mut self.paths[index].1
    }

    fn finish(self) -> Option<(Rect, String)> {
        let mut markup = String::from(r#"<g class="og-distant">"#);
        for is_title in [false, true] {
            for ((paint, brush, tint), data) in self.paths.iter().filter(|path| path.0.0.is_none() == is_title) {
                tint.iter().for_each(|tint| _ = write!(markup, r#"<g class="og-part-{tint}">"#));
                write_path(&mut markup, data, *paint, brush);
                markup.push_str(if tint.is_some() { "</g>" } else { "" });
            }
        }
        Some((self.extent?, markup + "</g>"))
    }
}

pub(super) fn push_rect(path: &mut String, [low, high]: [Point; 2]) {
    for (command, number) in [('M', low.x), (' ', low.y), ('H', high.x), ('V', high.y), ('H', low.x)] {
        path.push(command);
        push_integer(path, number as i64);
    }
    path.push('z');
}

fn push_points(path: &mut String, points: &[Point]) {
    for (index, point) in points.iter().enumerate() {
        path.push(if index == 0 { 'M' } else { ' ' });
        push_integer(path, point.x as i64);
        path.push(' ');
        push_integer(path, point.y as i64);
    }
}
