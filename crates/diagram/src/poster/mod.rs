//! A finished picture in pieces, so that a page can show only those in view, and replace only those that change.

mod distant;
mod landmarks;

use serde::{Deserialize, Serialize};

use crate::digest::Digest;
use crate::geometry::Rect;
use crate::packed::{Bytes, pack_into, unpack};
use crate::scene::{Mark, Paint};
use crate::svg::{self, Tag};
use crate::{Diagram, Theme};
pub use landmarks::Landmark;

/// A line that spans more than this both ways is found by its segments, since most of its rectangle is far from it.
const SPRAWLING: f64 = 600.0;

/// It is cheap to send and to receive: a piece becomes SVG only when that is asked for.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Poster {
    bounds: Rect,
    visible_bounds: Option<Rect>,
    /// From the back to the front: the tiles, then the groups.
    pieces: Vec<Piece>,
    tiles: usize,
    /// Where each piece has something, in five words each: its index, and its left, top, right and bottom. They are read where
    /// they lie, since unpacking them would take a page longer than all else.
    extents: Bytes,
    contents: Bytes,
    landmarks: Vec<Landmark>,
    minimap: String,
}

/// An element's `<g>`, another group of marks, or a tile of the picture as it looks from afar.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Piece {
    /// Pieces with the same key have the same markup.
    #[serde(with = "postcard::fixint::le")]
    pub key: u64,
    /// The [key](Poster::key_of) of its element's id; 0 if it has none.
    #[serde(with = "postcard::fixint::le")]
    pub id: u64,
    /// Of its contents.
    end: u32,
}

impl Diagram {
    /// The picture in pieces. If it has more than `few` groups, it also gets tiles and landmarks.
    #[doc(hidden)]
    pub fn poster(&self, few: usize) -> Poster {
        let (scene, mut poster) = (self.scene(), Poster { bounds: self.bounds(), ..Poster::default() });
        if scene.groups.len() > few {
            for (extent, markup) in distant::tiles(scene, &self.placed.cast) {
                poster.contents.0.extend(markup.as_bytes());
                poster.add_extent(extent);
                poster.finish_piece(0);
            }
            (poster.tiles, poster.landmarks) = (poster.pieces.len(), landmarks::of(self));
        }
        for group in &scene.groups {
            let (tag, extent) = (Tag::of(group, &self.placed.cast), Rect::union(group.marks.iter().map(Mark::bounds)));
            pack_into(&(tag, &group.marks), &mut poster.contents.0);
            if extent.width.min(extent.height) > SPRAWLING {
                group.marks.iter().for_each(|mark| poster.add_extents(mark));
            } else {
                poster.add_extent(extent);
            }
            poster.finish_piece(if let Tag::Element { id, .. } = tag { Poster::key_of(id) } else { 0 });
            if !group.marks.is_empty() {
                poster.visible_bounds = Some(Rect::union(poster.visible_bounds.into_iter().chain([extent])));
            }
        }
        Poster { minimap: landmarks::minimap(self), ..poster }
    }
}

impl Poster {
    /// What stands for an element's id in its piece.
    pub fn key_of(id: &str) -> u64 {
        Digest::default().bytes(id.as_bytes()).0
    }

    /// As [`Diagram::bounds`].
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// As [`Diagram::visible_bounds`].
    pub fn visible_bounds(&self) -> Option<Rect> {
        self.visible_bounds
    }

    /// From the back to the front.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// So many of the first pieces are tiles, which show the same as the others, but without words or small signs.
    pub fn tiles(&self) -> usize {
        self.tiles
    }

    /// What is worth naming from afar, the most important first.
    pub fn landmarks(&self) -> &[Landmark] {
        &self.landmarks
    }

    /// Path data for its boxes, as coarse as a small map may be.
    pub fn minimap(&self) -> &str {
        &self.minimap
    }

    /// By piece: whether it may have something in this rectangle.
    pub fn within(&self, view: Rect) -> Vec<bool> {
        let [left, top, right, bottom] = sides(view);
        let mut is_within = vec![false; self.pieces.len()];
        for &[piece, x, y, far_x, far_y] in self.extents.0.as_chunks().0.as_chunks().0 {
            let number = f32::from_le_bytes;
            is_within[u32::from_le_bytes(piece) as usize] |=
                number(x) <= right && number(y) <= bottom && left <= number(far_x) && top <= number(far_y);
        }
        is_within
    }

    /// The `<svg>` for [`Theme::Page`], without any piece.
    pub fn frame(&self) -> String {
        svg::document(self.bounds, Theme::Page, &mut |_| {})
    }

    /// Appends the one element that a piece is. A tile is for [`Theme::Page`] only.
    pub fn write(&self, piece: usize, theme: Theme, markup: &mut String) {
        let start = piece.checked_sub(1).map_or(0, |before| self.pieces[before].end);
        let contents = &self.contents.0[start as usize..self.pieces[piece].end as usize];
        if piece < self.tiles {
            markup.push_str(str::from_utf8(contents).unwrap_or_default());
        } else if let Some((tag, marks)) = unpack::<(Tag, Vec<Mark>)>(contents) {
            svg::write_group(markup, theme, tag, &marks);
        }
    }

    /// As [`Diagram::to_svg`].
    pub fn to_svg(&self, theme: Theme) -> String {
        let mut groups = |out: &mut String| {
            (self.tiles..self.pieces.len()).for_each(|piece| svg::on_own_line(out, |out| self.write(piece, theme, out)))
        };
        svg::document(self.bounds, theme, &mut groups)
    }

    fn add_extents(&mut self, mark: &Mark) {
        match mark {
            Mark::Brushed(_, marks) => marks.iter().for_each(|mark| self.add_extents(mark)),
            Mark::Route { points, .. } | Mark::Stroke { points, paint: Paint::Line | Paint::DashedLine } => {
                points.array_windows::<2>().for_each(|&ends| self.add_extent(Rect::around(ends)));
            }
            _ => self.add_extent(mark.bounds()),
        }
    }

    fn add_extent(&mut self, extent: Rect) {
        self.extents.0.extend_from_slice(&(self.pieces.len() as u32).to_le_bytes());
        self.extents.0.extend_from_slice(sides(extent).map(f32::to_le_bytes).as_flattened());
    }

    fn finish_piece(&mut self, id: u64) {
        let contents = &self.contents.0[self.pieces.last().map_or(0, |last| last.end as usize)..];
        self.pieces.push(Piece { key: Digest::default().bytes(contents).0, id, end: self.contents.0.len() as u32 });
    }
}

fn sides(rect: Rect) -> [f32; 4] {
    [rect.x as f32, rect.y as f32, rect.right() as f32, rect.bottom() as f32]
}
