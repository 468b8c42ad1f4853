//! Pan and zoom, by pointer, wheel and keys.

use leptos::prelude::*;
use omnigraph_engine::diagram::Rect;
use omnigraph_engine::session::Viewport;
use web_sys::{Element, KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use super::Drawer;

pub const ZOOM_STEP: f64 = 1.25;
const KEY_STEP: f64 = 48.0;
/// A pointer that moves less than this has clicked.
pub const CLICK_SLACK: f64 = 4.0;

#[derive(Clone, Copy)]
pub struct Camera {
    pub canvas_size: RwSignal<[f64; 2]>,
    pub viewport: Memo<Viewport>,
    /// How many times larger than fitted the diagram is.
    pub enlargement: Memo<f64>,
    /// Whether the picture is large, and so far away that its elements are not in the page.
    pub is_distant: Memo<bool>,
    /// `None` keeps the whole diagram in view, however it or the canvas changes.
    chosen: RwSignal<Option<Viewport>>,
    gesture: StoredValue<Gesture>,
}

#[derive(Default)]
struct Gesture {
    /// Each pointer that is down, and where it last was.
    pointers: Vec<(i32, [f64; 2])>,
    is_drag: bool,
}

impl Camera {
    pub fn new(drawer: Drawer) -> Self {
        let bounds = Memo::new(move |_| drawer.with_picture(|picture| picture.poster.bounds()).unwrap_or_default());
        let (canvas_size, chosen) = (RwSignal::new([0.0; 2]), RwSignal::new(None));
        let fitted = move || fitting(bounds.get(), canvas_size.get());
        let viewport = Memo::new(move |_| chosen.get().unwrap_or_else(fitted));
        let enlargement = Memo::new(move |_| viewport.get().scale / fitted().scale);
        let is_distant =
            Memo::new(move |_| drawer.with_picture(|it| viewport.get().is_distant(&it.poster)) == Some(true));
        Self { canvas_size, viewport, enlargement, is_distant, chosen, gesture: StoredValue::default() }
    }

    pub fn fit(self) {
        self.chosen.set(None);
    }

    /// Fits this part of the diagram, once.
    pub fn show(self, part: Rect) {
        self.chosen.set(Some(fitting(part, self.canvas_size.get_untracked())));
    }

    /// Moves no more than it takes to have this part of the diagram in view.
    pub fn reveal(self, part: Rect) {
        let now = self.viewport.get_untracked();
        Some(now.revealing(part, self.canvas_size.get_untracked()))
            .filter(|&new| new != now)
            .inspect(|&new| self.chosen.set(Some(new)));
    }

    pub fn centre_on(self, point: [f64; 2]) {
        let size = self.canvas_size.get_untracked();
        self.change(|viewport| viewport.panned([0, 1].map(|axis| size[axis] / 2.0 - viewport.to_canvas(point)[axis])));
    }

    /// Where in the diagram an event is.
    pub fn point(self, canvas: &Element, event: &MouseEvent) -> [f64; 2] {
        self.viewport.get_untracked().to_diagram(position(canvas, event))
    }

    /// So many pixels of the screen, in those of the diagram.
    pub fn length(self, pixels: f64) -> f64 {
        pixels / self.viewport.get_untracked().scale
    }

    /// Stays where it is, however the diagram changes.
    pub fn hold(self) {
        self.change(|viewport| viewport);
    }

    /// Zooms around the middle of the canvas.
    pub fn zoom(self, factor: f64) {
        self.change(|viewport| viewport.zoomed(factor, self.canvas_size.get_untracked().map(|length| length / 2.0)));
    }

    pub fn zoom_to_actual_size(self) {
        self.zoom(1.0 / self.viewport.get_untracked().scale);
    }

    pub fn press(self, canvas: &Element, event: &PointerEvent) {
        let mut gesture = self.gesture.write_value();
        gesture.is_drag = !gesture.pointers.is_empty();
        gesture.pointers.push((event.pointer_id(), position(canvas, event)));
    }

    pub fn drag(self, canvas: &Element, event: &PointerEvent) {
        let mut gesture = self.gesture.write_value();
        let Some(index) = gesture.pointers.iter().position(|&(id, _)| id == event.pointer_id()) else { return };
        let (from, to) = (gesture.pointers[index].1, position(canvas, event));
        let step = [to[0] - from[0], to[1] - from[1]];
        if !gesture.is_drag && step[0].hypot(step[1]) < CLICK_SLACK {
            return;
        }
        // Capturing any earlier would turn a click on an element into one on the canvas.
        _ = canvas.set_pointer_capture(event.pointer_id());
        gesture.is_drag = true;
        gesture.pointers[index].1 = to;
        match gesture.pointers[..] {
            [_] => self.change(|viewport| viewport.panned(step)),
            [(_, first), (_, second)] => {
                self.change(|viewport| viewport.pinched(if index == 0 { second } else { first }, from, to));
            }
            _ => {}
        }
    }

    pub fn release(self, event: &PointerEvent) {
        self.gesture.write_value().pointers.retain(|&(id, _)| id != event.pointer_id());
    }

    pub fn forget_drag(self) {
        self.gesture.write_value().is_drag = false;
    }

    /// Whether the latest gesture moved the diagram, and so was no click.
    pub fn was_dragged(self) -> bool {
        self.gesture.read_value().is_drag
    }

    /// Scrolling pans. With Ctrl or ⌘ it zooms; browsers report a pinch on a touchpad that way too.
    pub fn wheel(self, canvas: &Element, event: &WheelEvent) {
        event.prevent_default();
        let unit = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { -1.0 } else { -16.0 };
        let (dx, dy) = (event.delta_x() * unit, event.delta_y() * unit);
        if event.ctrl_key() || event.meta_key() {
            self.change(|viewport| viewport.zoomed((dy.clamp(-24.0, 24.0) / 100.0).exp(), position(canvas, event)));
        } else {
            self.change(|viewport| viewport.panned(if event.shift_key() && dx == 0.0 { [dy, 0.0] } else { [dx, dy] }));
        }
    }

    pub fn key(self, event: &KeyboardEvent, fit: impl Fn()) {
        if event.ctrl_key() || event.meta_key() || event.alt_key() {
            return;
        }
        let pan = |step| self.change(|viewport| viewport.panned(step));
        match &*event.key() {
            "+" | "=" => self.zoom(ZOOM_STEP),
            "-" => self.zoom(1.0 / ZOOM_STEP),
            "0" => fit(),
            "1" => self.zoom_to_actual_size(),
            "ArrowLeft" => pan([KEY_STEP, 0.0]),
            "ArrowRight" => pan([-KEY_STEP, 0.0]),
            "ArrowUp" => pan([0.0, KEY_STEP]),
            "ArrowDown" => pan([0.0, -KEY_STEP]),
            _ => return,
        }
        event.prevent_default();
    }

    fn change(self, change: impl FnOnce(Viewport) -> Viewport) {
        self.chosen.set(Some(change(self.viewport.get_untracked())));
    }
}

/// The margin leaves room for the controls that float over the canvas.
fn fitting(part: Rect, canvas: [f64; 2]) -> Viewport {
    Viewport::fitting(part, canvas, [canvas[0] * 0.02, (canvas[1] * 0.12).min(72.0)])
}

fn position(canvas: &Element, event: &MouseEvent) -> [f64; 2] {
    let frame = canvas.get_bounding_client_rect();
    [f64::from(event.client_x()) - frame.left(), f64::from(event.client_y()) - frame.top()]
}
