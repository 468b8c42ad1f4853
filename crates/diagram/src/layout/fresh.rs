//! Places boxes that have no positions: chooses a method for each connected piece, and packs the pieces.

use omnigraph_style::{Method, Outline};

use super::flat::{End, Flat, LinkKind, Patch};
use super::grid::Grid;
use super::layered::Work;
use super::orient::{FreeOrder, Orientation};
use super::{MOST_LINES_TO_COMPARE, Strategy, Wishes, districts, loose, pack, sockets};
use crate::DrawError;
use crate::geometry::{Point, Rect, Side, Size, size};
use crate::sketch::Pull;

/// A piece that fits this width reads from left to right. A wider one reads downwards if that fits it better.
const PAGE: Size = size(760.0, 640.0);
/// A large piece stays on the grid if its links span no more cells than this on average. Longer ones would jam the
/// gaps, while layers give each a track of its own.
const LONGEST_MEAN_LINK: f64 = 2.0;

pub(super) struct Placer {
    strategy: Strategy,
    method: Method,
    flow: Option<Side>,
    work: Work,
    /// Whether any piece could have had either method.
    pub had_choice: bool,
}

impl Placer {
    pub fn new(strategy: Strategy, wishes: &Wishes) -> Self {
        let method = wishes.method.unwrap_or(Method::Auto);
        Self { strategy, method, flow: wishes.flow, work: Work::default(), had_choice: false }
    }

    pub fn place(&mut self, flat: &Flat) -> Result<Patch, DrawError> {
        let pieces = flat.pieces(|_| true).iter().map(|piece| self.place_piece(piece)).collect::<Result<_, _>>()?;
        Ok(pack::pack(pieces, self.strategy.spread))
    }

    pub fn place_piece(&mut self, piece: &Flat) -> Result<Patch, DrawError> {
        let (method, spread) = (self.method, self.strategy.spread);
        if let [node] = piece.nodes[..] {
            return Ok(Patch::new(piece, vec![Rect::new(Point::default(), node.size)], Vec::new()));
        }
        let is_loose =
            piece.links.iter().all(|link| link.is_straight && (link.pull == Pull::Free || method == Method::Stress));
        if is_loose && method != Method::Layered {
            return Ok(loose::place(piece, spread));
        }
        let side = demanded_side(piece);
        let orientation = Orientation::new(piece, side.unwrap_or(Side::Bottom), FreeOrder::AsWritten);
        let seed = self.strategy.seed;
        let grid = || Grid::new(piece, &orientation, side.unwrap_or(Side::Bottom), seed);
        // A bar has a front and a back, which only layers respect.
        let has_bar = piece.nodes.iter().any(|node| node.figure.outline == Outline::Bar);
        match method {
            Method::Stress => return Ok(grid().place(spread)),
            Method::Layered => return self.layer(piece, &orientation, side),
            Method::Auto if side == Some(Side::Right) || orientation.is_hierarchy || has_bar => {}
            Method::Auto if piece.links.len() <= MOST_LINES_TO_COMPARE => {
                self.had_choice = true;
                if !self.strategy.prefers_layers {
                    return Ok(grid().place(spread));
                }
            }
            Method::Auto => {
                if let Some(grid) = piece.is_sparse().then(grid).filter(|grid| grid.mean_link() <= LONGEST_MEAN_LINK) {
                    return Ok(grid.place(spread));
                }
                if let Some(patch) = districts::place(piece, self)? {
                    return Ok(patch);
                }
            }
        }
        // What is too tangled for layers may still have room in the plane.
        self.layer(piece, &orientation, side)
            .or_else(|error| if piece.is_sparse() { Ok(grid().place(spread)) } else { Err(error) })
    }

    pub fn place_on_grid(&self, piece: &Flat) -> Patch {
        let orientation = Orientation::new(piece, Side::Bottom, FreeOrder::AsWritten);
        Grid::new(piece, &orientation, Side::Bottom, self.strategy.seed).place(self.strategy.spread)
    }

    /// The best of some ways to layer a piece; the larger it is, the fewer are tried.
    fn layer(&mut self, piece: &Flat, as_written: &Orientation, side: Option<Side>) -> Result<Patch, DrawError> {
        let others: &[FreeOrder] = match piece.links.len() {
            _ if as_written.is_hierarchy => &[],
            0..=10 => &[FreeOrder::Outward],
            11..=80 => &[FreeOrder::Outward, FreeOrder::ByStress(1), FreeOrder::ByStress(2), FreeOrder::ByStress(3)],
            81..=400 => &[FreeOrder::ByStress(1)],
            _ => &[],
        };
        let mut best = self.layer_as(piece, as_written, side)?;
        for &free in others {
            let orientation = Orientation::new(piece, side.unwrap_or(Side::Bottom), free);
            if let Some(other) =
                self.layer_as(piece, &orientation, side).ok().filter(|other| other.tangle() < best.tangle())
            {
                best = other;
            }
        }
        Ok(best)
    }

    fn layer_as(&mut self, piece: &Flat, orientation: &Orientation, side: Option<Side>) -> Result<Patch, DrawError> {
        let mut flowing = |side| sockets::place(piece, orientation, side, self.strategy.spread, &mut self.work);
        if let Some(side) = side.or(self.flow) {
            return flowing(side);
        }
        let across = flowing(Side::Right)?;
        if across.extent.width <= PAGE.width || piece.links.len() > MOST_LINES_TO_COMPARE {
            return Ok(across);
        }
        let down = flowing(Side::Bottom)?;
        let pages = |patch: &Patch| (patch.extent.width / PAGE.width).max(patch.extent.height / PAGE.height);
        Ok(if pages(&down) < pages(&across) { down } else { across })
    }
}

/// `Right` or `Bottom`, if styles or ports decide along which of the two the piece flows.
fn demanded_side(piece: &Flat) -> Option<Side> {
    let (mut across, mut down, mut has_ports) = (0, 0, false);
    for link in piece.links.iter().filter(|link| link.kind == LinkKind::Line) {
        match link.pull {
            Pull::Towards(side) if !side.is_sideways() => down += 1,
            Pull::Towards(_) => across += 1,
            _ => has_ports |= link.ends.iter().any(End::is_at_port),
        }
    }
    (across + down > 0 || has_ports).then_some(if across > down || down == 0 { Side::Right } else { Side::Bottom })
}
