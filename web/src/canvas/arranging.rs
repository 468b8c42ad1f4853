//! Selecting and moving by keys, and tidying.

use leptos::prelude::*;
use omnigraph_engine::diagram::Trace;
use omnigraph_engine::session::{Gesture, Session};
use web_sys::KeyboardEvent;

use super::drawer::{Drawer, Request};
use crate::commands::Desk;
use crate::components::{Icon, icon};
use crate::studio::Studio;

const KEY_STEP: f64 = 16.0;

/// Whether the key was one for selecting, entering or moving.
pub fn key(Desk { studio, drawer, camera }: Desk, event: &KeyboardEvent) -> bool {
    let step = |x: f64, y: f64| {
        let ids = untrack(|| studio.selection());
        (event.shift_key() && !ids.is_empty() && studio.peek(Session::can_arrange)).then(|| {
            camera.hold();
            drawer.request(Request::Commit(Gesture::Move(ids, [x * KEY_STEP, y * KEY_STEP])));
        })
    };
    let handled = match &*event.key() {
        key @ ("[" | "]" | "{" | "}") if !event.meta_key() => {
            select_next(studio, matches!(key, "]" | "}"), matches!(key, "{" | "}"))
        }
        "Enter" => studio.selected.get_untracked().map(|id| studio.open_element(id)),
        "ArrowLeft" => step(-1.0, 0.0),
        "ArrowRight" => step(1.0, 0.0),
        "ArrowUp" => step(0.0, -1.0),
        "ArrowDown" => step(0.0, 1.0),
        _ => None,
    };
    handled.inspect(|()| event.prevent_default()).is_some()
}

fn select_next(studio: Studio, is_forward: bool, adds: bool) -> Option<()> {
    let chart = studio.editing.chart.get_value()?;
    let ids: Vec<&String> =
        chart.shapes().iter().filter(|shape| shape.trace != Trace::Frame).map(|shape| &shape.id).collect();
    let (count, selected) = (ids.len(), studio.selected.get_untracked());
    let next = match ids.iter().position(|&id| Some(id) == selected.as_ref()) {
        Some(index) => (index + if is_forward { 1 } else { count - 1 }) % count,
        None if is_forward => 0,
        None => count.checked_sub(1)?,
    };
    let next = (*ids.get(next)?).clone();
    studio.editing.sought.set(Some(next.clone()));
    studio.select_all([next].into_iter().chain(studio.selected_ids().into_iter().filter(|_| adds)).collect());
    Some(())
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
