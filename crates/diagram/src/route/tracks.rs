//! The horizontal and vertical tracks that one line may take, and what each step along them costs.

use std::iter::repeat_n;

use super::field::{Field, Hindrance};
use super::price::{BORDER, CROSSING, SHARED, SPACING};
use crate::geometry::{Point, Rect, Side};
use crate::sorting::sort_numbers;

/// From a box to the nearest line that passes it.
const CLEARANCE: f64 = 8.0;
/// A line would rather keep this far from a box.
const HALO: f64 = 17.0;
/// From a line to the track beside it.
const PITCH: f64 = 12.0;
/// Tracks are thinned out so that there are no more than about so many in each direction.
const MOST_TRACKS: f64 = 1200.0;

const SOLID: u8 = 1;
const TEXT: u8 = 2;
const CROWDED: u8 = 4;
const NEAR: u8 = 8;
const KIN: u8 = 16;
const MIDDLE: u8 = 32;
/// In line with a segment of its kin, so that the branches of a trunk form one bar.
const ALIGNED: u8 = 64;

/// The steps along the horizontal tracks; or, mirrored in the diagonal, those along the vertical ones.
#[derive(Default)]
pub(super) struct Plane {
    /// Where the steps start.
    pub along: Vec<f64>,
    /// Where the tracks lie.
    across: Vec<f64>,
    /// Track by track, for the step from each place to the next: its flags, and the price of what it crosses.
    steps: Vec<(u8, u16)>,
}

/// The horizontal plane, then the vertical one.
#[derive(Default)]
pub(super) struct Tracks(pub [Plane; 2]);

pub(super) struct Survey {
    pub window: Rect,
    /// Points that tracks must pass through, both ways.
    pub essentials: Vec<Point>,
    /// Points that they should pass through where there is room.
    pub extras: Vec<Point>,
    /// Half-way between the anchors, where a line looks best.
    pub middle: Point,
    /// The least distance between two tracks.
    pub grain: f64,
}

impl Tracks {
    pub fn survey(&mut self, field: &Field, line: usize, survey: &Survey) {
        let found =
            field.within(survey.window).filter_map(|item| Some((field.hindrance(line, item.thing)?, item.rect)));
        let mut hindrances: Vec<(Hindrance, Rect)> = Vec::new();
        for (hindrance, rect) in found {
            match hindrance {
                Hindrance::Border => hindrances.extend(Side::ALL.map(|side| (hindrance, rect.edge(side)))),
                Hindrance::Text => hindrances.push((hindrance, rect.grown(5.0, 1.0))),
                Hindrance::Line(other) => {
                    hindrances.extend(repeat_n((hindrance, rect), field.crossing_weight(line, other)))
                }
                _ => hindrances.push((hindrance, rect)),
            }
        }
        let turns: [fn(Rect) -> Rect; 2] = [|rect| rect, Rect::transposed];
        let [xs, ys] = turns.map(|turn| coordinates(survey, &hindrances, turn));
        for ((plane, turn), (along, across)) in self.0.iter_mut().zip(turns).zip([(&xs, &ys), (&ys, &xs)]) {
            plane.along.clone_from(along);
            plane.across.clone_from(across);
            plane.steps.clear();
            plane.steps.resize(along.len() * across.len(), (0, 0));
            hindrances.iter().for_each(|&(hindrance, rect)| plane.add(hindrance, turn(rect)));
            let (window, middle) = (turn(survey.window), turn(Rect::around([survey.middle])));
            plane.flag(Rect { y: middle.y - 0.5, height: 1.0, ..window }, MIDDLE);
        }
    }

    pub fn size(&self) -> usize {
        self.0[0].steps.len()
    }
}

/// The x of each vertical track, or with the mirror the y of each horizontal one.
fn coordinates(survey: &Survey, hindrances: &[(Hindrance, Rect)], turn: fn(Rect) -> Rect) -> Vec<f64> {
    let (window, x) = (turn(survey.window), |&point: &Point| turn(Rect::around([point])).x);
    let mut kept: Vec<f64> =
        survey.essentials.iter().chain([&survey.middle]).map(x).chain([window.x, window.right()]).collect();
    let (mut wanted, mut spare) = (Vec::new(), Vec::from_iter(survey.extras.iter().map(x)));
    for (hindrance, rect) in hindrances.iter().map(|&(hindrance, rect)| (hindrance, turn(rect))) {
        let beside = |distance: f64| [(rect.x - distance).floor(), (rect.right() + distance).ceil()];
        match hindrance {
            Hindrance::Solid => {
                wanted.extend(beside(HALO + 1.0));
                spare.extend(beside(CLEARANCE + 1.0));
            }
            Hindrance::Text => spare.extend(beside(1.0)),
            Hindrance::Slant => {}
            _ if rect.width > 0.0 => {}
            Hindrance::Kin => kept.push(rect.x),
            Hindrance::Border => {
                wanted.extend(beside(HALO + 1.0));
                spare.extend(beside(PITCH - 2.0));
            }
            _ => wanted.extend(beside(PITCH)),
        }
    }
    let grain = survey.grain.max(window.width / MOST_TRACKS);
    sort_numbers(&mut kept);
    kept.dedup();
    for mut more in [wanted, spare] {
        sort_numbers(&mut more);
        let mut last = f64::MIN;
        more.retain(|&x| {
            let is_clear =
                kept.get(kept.partition_point(|&other| other <= x - grain)).is_none_or(|&other| other >= x + grain);
            let is_kept = is_clear && x - last >= grain && window.x < x && x < window.right();
            last = if is_kept { x } else { last };
            is_kept
        });
        kept.append(&mut more);
        sort_numbers(&mut kept);
    }
    kept
}

impl Plane {
    /// The cost of the step from `along[place]` to the next place, on one track.
    pub fn cost(&self, track: usize, place: usize) -> f64 {
        let (flags, toll) = self.steps[track * self.along.len() + place];
        let length = self.along[place + 1] - self.along[place];
        f64::from(toll)
            + length
                * match flags {
                    0 => 1.0,
                    _ if flags & SOLID != 0 => 300.0,
                    _ if flags & TEXT != 0 => 50.0,
                    _ if flags & KIN != 0 => SHARED,
                    _ if flags & CROWDED != 0 => 40.0,
                    _ if flags & ALIGNED != 0 => 0.85,
                    _ if flags & NEAR != 0 => 1.5,
                    _ => 0.97,
                }
    }

    fn add(&mut self, hindrance: Hindrance, rect: Rect) {
        match hindrance {
            Hindrance::Solid => {
                self.flag(rect.grown(CLEARANCE - 2.0, CLEARANCE - 2.0), SOLID);
                self.flag(rect.grown(0.0, HALO), NEAR);
            }
            Hindrance::Text => self.flag(rect, TEXT),
            Hindrance::Slant => self.flag(rect.grown(4.0, 4.0), NEAR),
            _ if rect.height == 0.0 => {
                self.flag(rect.grown(if hindrance == Hindrance::Kin { 0.0 } else { SPACING / 2.0 }, SPACING), CROWDED);
                if hindrance == Hindrance::Border {
                    self.flag(rect.grown(0.0, HALO), NEAR);
                }
                if hindrance == Hindrance::Kin {
                    self.flag(rect.grown(0.0, 0.5), KIN);
                    self.flag(rect.grown(400.0, 0.5), ALIGNED);
                }
            }
            Hindrance::Line(_) => self.toll(rect, CROSSING),
            Hindrance::Border => self.toll(rect, BORDER),
            Hindrance::Rule | Hindrance::Kin => {}
        }
    }

    /// Flags every step that reaches into the rectangle.
    fn flag(&mut self, rect: Rect, flag: u8) {
        let tracks = self.across.partition_point(|&y| y <= rect.y)..self.across.partition_point(|&y| y < rect.bottom());
        let (first, end) = (
            self.along.partition_point(|&x| x <= rect.x).saturating_sub(1),
            self.along.partition_point(|&x| x < rect.right()),
        );
        for start in tracks.map(|track| track * self.along.len()) {
            self.steps[start + first..start + end.max(first)].iter_mut().for_each(|step| step.0 |= flag);
        }
    }

    /// Charges every step that crosses a vertical segment.
    fn toll(&mut self, segment: Rect, price: f64) {
        let Some(place) = self.along.partition_point(|&x| x < segment.x).checked_sub(1) else { return };
        for track in self.across.partition_point(|&y| y < segment.y - 2.0)
            ..self.across.partition_point(|&y| y <= segment.bottom() + 2.0)
        {
            let toll = &mut self.steps[track * self.along.len() + place].1;
            *toll = toll.saturating_add(price as u16);
        }
    }
}
