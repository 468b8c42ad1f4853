//! Moving boxes, by pointer and by keys, and tidying them.

use std::collections::BTreeSet;

use leptos::prelude::*;
use omnigraph_engine::session::{Gesture, Session};
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use super::camera::{CLICK_SLACK, Camera};
use super::drawer::{Drawer, Request};
use crate::browser;
use crate::components::{Icon, icon};
use crate::studio::Studio;

const KEY_STEP: f64 = 16.0;

#[derive(Clone, Copy)]
pub struct Arranger {
    studio: Studio,
    drawer: Drawer,
    camera: Camera,
    grip: StoredValue<Option<Grip>>,
    was_dragged: StoredValue<bool>,
}

/// A pointer that went down on a box.
struct Grip {
    pointer: i32,
    ids: BTreeSet<String>,
    start: [f64; 2],
}

impl Arranger {
    pub fn new(studio: Studio, drawer: Drawer, camera: Camera) -> Self {
        Self { studio, drawer, camera, grip: StoredValue::new(None), was_dragged: StoredValue::new(false) }
    }

    /// Whether the latest gesture moved a box, and so was no click.
    pub fn was_dragged(self) -> bool {
        self.was_dragged.get_value()
    }

    /// Whether the pointer has taken hold of a box. A finger pans, unless the box is selected.
    pub fn press(self, event: &PointerEvent) -> bool {
        self.cancel();
        self.was_dragged.set_value(false);
        let id = browser::closest(event, ".og-movable").and_then(|group| group.get_attribute("data-id"));
        let Some(id) = id.filter(|_| event.button() == 0 && event.is_primary() && self.can_arrange()) else {
            return false;
        };
        let selection = untrack(|| self.studio.selection());
        if event.pointer_type() == "touch" && !selection.contains(&id) {
            return false;
        }
        let ids = if selection.contains(&id) { selection } else { [id].into() };
        self.camera.forget_drag();
        self.grip.set_value(Some(Grip { pointer: event.pointer_id(), ids, start: position(event) }));
        true
    }

    pub fn drag(self, canvas: &Element, event: &PointerEvent) {
        let Some((gesture, distance)) = self.gesture(event) else { return };
        if !self.was_dragged() && distance >= CLICK_SLACK {
            self.was_dragged.set_value(true);
            self.camera.hold();
            _ = canvas.set_pointer_capture(event.pointer_id());
        }
        if self.was_dragged() {
            self.drawer.request(Request::Preview(gesture));
        }
    }

    pub fn release(self, event: &PointerEvent) {
        match self.gesture(event) {
            Some((gesture, _)) if self.was_dragged() && event.type_() == "pointerup" => {
                self.grip.set_value(None);
                self.drawer.request(Request::Commit(gesture));
            }
            Some(_) => _ = self.cancel(),
            None => {}
        }
    }

    /// Whether the key was one for selecting, entering or moving.
    pub fn key(self, sheet: &Element, event: &KeyboardEvent) -> bool {
        let (studio, key) = (self.studio, event.key());
        let step = |x: f64, y: f64| {
            let ids = untrack(|| studio.selection());
            (event.shift_key() && !ids.is_empty() && self.can_arrange()).then(|| {
                self.camera.hold();
                self.drawer.request(Request::Commit(Gesture::Move(ids, [x * KEY_STEP, y * KEY_STEP])));
            })
        };
        let handled = match &*key {
            "Escape" => self.cancel().then_some(()),
            "[" | "]" if !event.meta_key() => self.select_next(sheet, key == "]"),
            "Enter" => studio.selected.get_untracked().map(|id| studio.enter_if_nested(&id)),
            "ArrowLeft" => step(-1.0, 0.0),
            "ArrowRight" => step(1.0, 0.0),
            "ArrowUp" => step(0.0, -1.0),
            "ArrowDown" => step(0.0, 1.0),
            _ => None,
        };
        handled.inspect(|()| event.prevent_default()).is_some()
    }

    fn select_next(self, sheet: &Element, is_forward: bool) -> Option<()> {
        let groups = sheet
            .query_selector_all("[data-id]")
            .ok()
            .filter(|_| self.studio.peek(|session| session.sight().aspect.shows_graph()))?;
        let id = |index| groups.item(index)?.unchecked_into::<Element>().get_attribute("data-id");
        let (count, selected) = (groups.length(), self.studio.selected.get_untracked());
        let next = match (0..count).find(|&index| id(index) == selected) {
            Some(index) => (index + if is_forward { 1 } else { count - 1 }) % count,
            None if is_forward => 0,
            None => count.checked_sub(1)?,
        };
        self.studio.select(id(next));
        Some(())
    }

    /// Puts back what is being dragged, and tells whether there was any.
    fn cancel(self) -> bool {
        let was_moving = self.grip.write_value().take().is_some() && self.was_dragged();
        if was_moving {
            self.drawer.request(Request::Refresh);
        }
        was_moving
    }

    fn can_arrange(self) -> bool {
        self.studio.peek(Session::can_arrange) && !self.drawer.is_behind.get_untracked()
    }

    /// The move so far, and how far the pointer has gone on the screen.
    fn gesture(self, event: &PointerEvent) -> Option<(Gesture, f64)> {
        let grip = self.grip.read_value();
        let Grip { ids, start, .. } = grip.as_ref().filter(|grip| grip.pointer == event.pointer_id())?;
        let (step, scale) =
            ([0, 1].map(|axis| position(event)[axis] - start[axis]), self.camera.viewport.get_untracked().scale);
        Some((Gesture::Move(ids.clone(), step.map(|length| length / scale)), step[0].hypot(step[1])))
    }
}

fn position(event: &PointerEvent) -> [f64; 2] {
    [event.client_x(), event.client_y()].map(f64::from)
}

#[component]
pub fn TidyButton(studio: Studio, drawer: Drawer) -> impl IntoView {
    let can_arrange = studio.watch(|session| session.sight().can_be_arranged());
    let selection = Memo::new(move |_| Some(studio.selection()).filter(|ids| can_arrange.get() && !ids.is_empty()));
    let tidy = move |_| match selection.get_untracked() {
        Some(ids) => drawer.request(Request::Commit(Gesture::Tidy(ids))),
        None => studio.tidy(),
    };
    view! {
        <button class="button quiet tidy" title="Lay out the selection again, or with nothing selected, everything" on:click=tidy>
            {icon(Icon::Tidy)}
            {move || if selection.read().is_some() { "Tidy selection" } else { "Tidy" }}
        </button>
    }
}
