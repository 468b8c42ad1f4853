//! The handle that resizes the text pane.

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

/// The text pane's width, in percent of the window's.
pub const INITIAL_SHARE: f64 = 28.0;
const MIN_SHARE: f64 = 15.0;
const MAX_SHARE: f64 = 65.0;
const KEY_STEP: f64 = 2.0;

#[component]
pub fn Splitter(share: RwSignal<f64>) -> impl IntoView {
    let resize = move |wanted: f64| share.set(wanted.clamp(MIN_SHARE, MAX_SHARE));
    let grab = |event: PointerEvent| {
        event.prevent_default();
        _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
    };
    let drag = move |event: PointerEvent| {
        let is_grabbed = event_target::<Element>(&event).has_pointer_capture(event.pointer_id());
        if let Some(body) = document().body().filter(|_| is_grabbed) {
            resize(100.0 * f64::from(event.client_x()) / f64::from(body.client_width()));
        }
    };
    let nudge = move |event: KeyboardEvent| match &*event.key() {
        "ArrowLeft" => resize(share.get_untracked() - KEY_STEP),
        "ArrowRight" => resize(share.get_untracked() + KEY_STEP),
        _ => {}
    };
    view! {
        <div
            class="splitter"
            role="separator"
            aria-label="Width of the text pane"
            aria-orientation="vertical"
            aria-valuemin=MIN_SHARE
            aria-valuemax=MAX_SHARE
            aria-valuenow=move || share.get().round()
            tabindex="0"
            on:pointerdown=grab
            on:pointermove=drag
            on:keydown=nudge
            on:dblclick=move |_| resize(INITIAL_SHARE)
        ></div>
    }
    .into_any()
}
