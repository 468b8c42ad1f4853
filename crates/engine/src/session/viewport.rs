//! Which part of a diagram is on the screen.

use omnigraph_diagram::Rect;

const MIN_SCALE: f64 = 0.01;
const MAX_SCALE: f64 = 8.0;
/// Fitting enlarges a small diagram only a little.
const MAX_FITTED_SCALE: f64 = 1.25;

/// A point `p` of the diagram is at `p * scale + (x, y)` on the canvas, in CSS pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// Where the diagram's point (0, 0) is, from the left.
    pub x: f64,
    /// And from the top.
    pub y: f64,
    /// How much it is enlarged.
    pub scale: f64,
}

impl Viewport {
    /// The whole of this part of a diagram, in the middle of a canvas, with a margin on each axis.
    pub fn fitting(part: Rect, canvas: [f64; 2], margin: [f64; 2]) -> Self {
        let (corner, diagram) = ([part.x, part.y], [part.width, part.height]);
        let room = |axis: usize| (canvas[axis] - 2.0 * margin[axis]) / diagram[axis].max(1.0);
        let scale = room(0).min(room(1)).clamp(MIN_SCALE, MAX_FITTED_SCALE);
        let centred = |axis: usize| (canvas[axis] - diagram[axis] * scale) / 2.0 - corner[axis] * scale;
        Self { x: centred(0), y: centred(1), scale }
    }

    /// Where a point of the diagram is on the canvas.
    pub fn to_canvas(self, [x, y]: [f64; 2]) -> [f64; 2] {
        [x * self.scale + self.x, y * self.scale + self.y]
    }

    /// Which point of the diagram is at a point of the canvas.
    pub fn to_diagram(self, [x, y]: [f64; 2]) -> [f64; 2] {
        [(x - self.x) / self.scale, (y - self.y) / self.scale]
    }

    /// With a part of the diagram in view, and large enough to read: as it is if that is so, else with the part in the middle.
    #[must_use]
    pub fn revealing(self, part: Rect, canvas: [f64; 2]) -> Self {
        const READABLE: f64 = 0.4;
        let corners =
            [[part.x, part.y], [part.x + part.width, part.y + part.height]].map(|corner| self.to_canvas(corner));
        let fitted = Self::fitting(part, canvas, [32.0; 2]).scale;
        let scale = if self.scale < READABLE { 1.0 } else { self.scale }.min(fitted.max(MIN_SCALE));
        let is_in_view = corners.iter().all(|corner| (0..2).all(|axis| (0.0..=canvas[axis]).contains(&corner[axis])));
        let [x, y] = [(0, part.x + part.width / 2.0), (1, part.y + part.height / 2.0)]
            .map(|(axis, middle)| canvas[axis] / 2.0 - middle * scale);
        if is_in_view && scale <= self.scale { self } else { Self { x, y, scale } }
    }

    /// Moved by so many pixels.
    #[must_use]
    pub fn panned(self, [dx, dy]: [f64; 2]) -> Self {
        Self { x: self.x + dx, y: self.y + dy, ..self }
    }

    /// Enlarged around a point of the canvas, which stays where it is.
    #[must_use]
    pub fn zoomed(self, factor: f64, [x, y]: [f64; 2]) -> Self {
        let scale = (self.scale * factor).clamp(MIN_SCALE, MAX_SCALE);
        let factor = scale / self.scale;
        Self { x: x - (x - self.x) * factor, y: y - (y - self.y) * factor, scale }
    }

    /// After one finger has moved while another stayed at `pivot`.
    #[must_use]
    pub fn pinched(self, pivot: [f64; 2], from: [f64; 2], to: [f64; 2]) -> Self {
        let spread = |[x, y]: [f64; 2]| (x - pivot[0]).hypot(y - pivot[1]).max(1.0);
        let middle = [(from[0] + pivot[0]) / 2.0, (from[1] + pivot[1]) / 2.0];
        self.zoomed(spread(to) / spread(from), middle).panned([(to[0] - from[0]) / 2.0, (to[1] - from[1]) / 2.0])
    }
}
