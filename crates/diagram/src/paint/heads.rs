//! Arrowheads.

use omnigraph_style::Head;

use crate::geometry::{Point, Rect, size};
use crate::scene::{Mark, Paint};

pub(super) const ARROW_LENGTH: f64 = 9.0;

/// The marks of a head at `tip`, and how much of the line they replace. `back` is a step of length 1 along the line.
pub(super) fn head(kind: Head, tip: Point, back: Point) -> (Vec<Mark>, f64) {
    let at = |along: f64, across: f64| tip + back * along + back.turned() * across;
    let polygon = |corners: &[(f64, f64)], paint| Mark::Polygon {
        corners: corners.iter().map(|&(x, y)| at(x, y)).collect(),
        paint,
    };
    let stroke = |points: &[(f64, f64)]| Mark::Stroke {
        points: points.iter().map(|&(x, y)| at(x, y)).collect(),
        paint: Paint::Detail,
    };
    let ring = |along: f64, paint| Mark::Ellipse { bounds: Rect::centred(at(along, 0.0), size(9.0, 9.0)), paint };
    let bar = |along: f64| stroke(&[(along, -5.0), (along, 5.0)]);
    let foot = || stroke(&[(0.0, -5.0), (10.0, 0.0), (0.0, 5.0)]);
    let rhombus = [(0.6, 0.0), (8.5, 4.8), (16.5, 0.0), (8.5, -4.8)];
    match kind {
        Head::None => (Vec::new(), 0.0),
        // The line would blunt the arrow's point.
        Head::Arrow => (vec![arrow(at(0.5, 0.0), back, Paint::Arrow)], ARROW_LENGTH / 2.0),
        Head::Open => (vec![stroke(&[(10.0, -4.5), (0.8, 0.0), (10.0, 4.5)])], 1.0),
        Head::Triangle => (vec![polygon(&[(0.8, 0.0), (13.0, 7.0), (13.0, -7.0)], Paint::HollowHead)], 13.0),
        Head::Diamond => (vec![polygon(&rhombus, Paint::HollowHead)], 16.0),
        Head::FilledDiamond => (vec![polygon(&rhombus, Paint::FullHead)], 16.0),
        Head::Circle => (vec![ring(4.5, Paint::HollowHead)], 4.0),
        Head::Dot => (vec![ring(4.5, Paint::FullHead)], 4.0),
        Head::Cross => (vec![stroke(&[(4.0, -4.0), (12.0, 4.0)]), stroke(&[(4.0, 4.0), (12.0, -4.0)])], 0.0),
        Head::One => (vec![bar(7.0), bar(11.0)], 0.0),
        Head::ZeroOrOne => (vec![bar(6.0), ring(15.0, Paint::HollowHead)], 0.0),
        Head::Many => (vec![foot()], 0.0),
        Head::OneOrMany => (vec![foot(), bar(13.0)], 0.0),
        Head::ZeroOrMany => (vec![foot(), ring(15.0, Paint::HollowHead)], 0.0),
    }
}

pub(super) fn arrow(tip: Point, back: Point, paint: Paint) -> Mark {
    let (base, wing) = (tip + back * ARROW_LENGTH, back.turned() * 3.75);
    Mark::Polygon { corners: vec![tip, base + wing, tip + back * (ARROW_LENGTH * 0.8), base - wing], paint }
}
