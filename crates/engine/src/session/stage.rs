//! Which pieces of a picture are in the page: those in view, in as much detail as can be seen.

use std::collections::HashMap;

use omnigraph_diagram::{Landmark, Poster, Rect, Theme};

use super::{Point, Viewport};

/// A picture of no more groups than this is always in the page as a whole.
pub const FEW_GROUPS: usize = 400;
/// Below this scale no word can be read, and a large picture is shown by its tiles.
const LEGIBLE: f64 = 0.3;
/// Around the canvas, in its pixels: what is there before it comes into view.
const WINGS: f64 = 120.0;
/// In bytes of markup: what a move of the camera adds in one frame.
const PER_FRAME: usize = 30_000;
/// The size of a landmark's name on the screen.
pub const NAME_SIZE: f64 = 12.0;
const MOST_NAMES: usize = 60;

/// What the page has, from the back to the front.
#[derive(Debug, Default)]
pub struct Stage {
    keys: Vec<u64>,
    has_tiles: bool,
}

/// What a stage is to show.
pub struct Scenery<'a> {
    /// The picture.
    pub poster: &'a Poster,
    /// Where the camera is.
    pub viewport: Viewport,
    /// The width and height of the canvas.
    pub canvas: [f64; 2],
    /// The [keys](Poster::key_of) of the elements that are there in full wherever the camera is.
    pub marked: &'a [u64],
    /// Whether what is missing may take several frames. What replaces an earlier picture must not.
    pub is_gradual: bool,
}

/// A step along the page's pieces.
#[derive(Debug, PartialEq, Eq)]
pub enum Cue {
    /// Passes so many.
    Keep(usize),
    /// Takes the next one out.
    Remove,
    /// Puts these in.
    Insert(String),
}

impl Viewport {
    /// Whether it shows this picture by its tiles.
    pub fn is_distant(self, poster: &Poster) -> bool {
        poster.tiles() > 0 && self.scale < LEGIBLE
    }
}

impl Stage {
    /// The steps that lead to this scenery, and whether it is then complete. O(pieces).
    pub fn update(&mut self, scenery: &Scenery) -> (Vec<Cue>, bool) {
        let (poster, pieces) = (scenery.poster, scenery.poster.pieces());
        let places: HashMap<u64, usize> = self.keys.iter().zip(0..).map(|(&key, place)| (key, place)).collect();
        let (is_distant, is_within) = (scenery.viewport.is_distant(poster), scenery.within());
        let (mut cast, mut written, mut is_complete) = (Vec::new(), 0, true);
        for (index, piece) in pieces.iter().enumerate() {
            let is_wanted = is_within[index] && is_distant == (index < poster.tiles());
            if is_wanted || is_within[index] && scenery.marked.contains(&piece.id) {
                let mut markup = String::new();
                if !places.contains_key(&piece.key) {
                    if scenery.is_gradual && written > PER_FRAME {
                        is_complete = false;
                        continue;
                    }
                    poster.write(index, Theme::Page, &mut markup);
                    written += markup.len();
                }
                cast.push((index, markup));
            }
        }
        // The tiles stay behind the details until those are all there.
        if !is_complete && !is_distant && self.has_tiles {
            let tiles = (0..poster.tiles()).filter(|&tile| places.contains_key(&pieces[tile].key));
            cast.splice(0..0, tiles.map(|tile| (tile, String::new())));
        }
        self.has_tiles = cast.first().is_some_and(|first| first.0 < poster.tiles());

        let (mut cues, mut next) = (Vec::new(), 0);
        let keys = cast.iter().map(|(index, _)| pieces[*index].key).collect();
        for (index, mut markup) in cast {
            if let Some(&place) = places.get(&pieces[index].key).filter(|&&place| place >= next) {
                cues.extend((next..place).map(|_| Cue::Remove));
                next = place + 1;
                match cues.last_mut() {
                    Some(Cue::Keep(count)) => *count += 1,
                    _ => cues.push(Cue::Keep(1)),
                }
                continue;
            }
            if markup.is_empty() {
                poster.write(index, Theme::Page, &mut markup);
            }
            match cues.last_mut() {
                Some(Cue::Insert(run)) => run.push_str(&markup),
                _ => cues.push(Cue::Insert(markup)),
            }
        }
        cues.extend((next..self.keys.len()).map(|_| Cue::Remove));
        self.keys = keys;
        (cues, is_complete)
    }
}

impl Scenery<'_> {
    /// By piece: whether it is in view or nearly so.
    fn within(&self) -> Vec<bool> {
        if self.poster.tiles() == 0 {
            return vec![true; self.poster.pieces().len()];
        }
        let [x, y] = self.viewport.to_diagram([-WINGS; 2]);
        let [width, height] = self.canvas.map(|length| (length + 2.0 * WINGS) / self.viewport.scale);
        self.poster.within(Rect { x, y, width, height })
    }
}

/// The landmarks to name from afar, each with the middle of its name on the canvas. No two names are near each other.
pub fn signposts(poster: &Poster, viewport: Viewport, canvas: [f64; 2]) -> Vec<(Point, &Landmark)> {
    let (mut posts, mut has_small_containers) = (Vec::<(Point, &Landmark)>::new(), false);
    for landmark in poster.landmarks().iter().filter(|_| viewport.is_distant(poster)) {
        let Rect { x, y, width, height } = landmark.bounds;
        let ([left, top], [right, bottom]) = (viewport.to_canvas([x, y]), viewport.to_canvas([x + width, y + height]));
        let (length, is_in_view) =
            (landmark.width * NAME_SIZE, right > 0.0 && left < canvas[0] && bottom > 0.0 && top < canvas[1]);
        let (at, air) = match landmark.is_container {
            _ if !is_in_view || posts.len() == MOST_NAMES => continue,
            // It is too small for its name, and so are its contents.
            true if right - left < 0.9 * length => {
                has_small_containers = true;
                continue;
            }
            true => ([left + length / 2.0 + 4.0, top + 0.9 * NAME_SIZE], [8.0, 1.3 * NAME_SIZE]),
            false if has_small_containers && right - left < length / 5.0 => continue,
            false => ([(left + right) / 2.0, (top + bottom) / 2.0], [4.0 * NAME_SIZE, 5.0 * NAME_SIZE]),
        };
        let is_apart = |(other, named): &(Point, &Landmark)| {
            (at[0] - other[0]).abs() > (length + named.width * NAME_SIZE) / 2.0 + air[0]
                || (at[1] - other[1]).abs() > air[1]
        };
        if posts.iter().all(is_apart) {
            posts.push((at, landmark));
        }
    }
    posts
}
