//! Copying elements to the system's clipboard, and pasting them from it.

use leptos::{ev, prelude::*, task::spawn_local};
use omnigraph_engine::session::{Command, Point, is_copied};
use wasm_bindgen::prelude::*;

use crate::commands::Desk;
use crate::keys::is_typing;
use crate::studio::Studio;

const PLAIN: &str = "text/plain";

#[wasm_bindgen]
extern "C" {
    type ClipboardEvent;
    type Transfer;

    #[wasm_bindgen(method, getter, js_name = clipboardData)]
    fn transfer(this: &ClipboardEvent) -> Option<Transfer>;
    #[wasm_bindgen(method, js_name = getData)]
    fn get(this: &Transfer, format: &str) -> String;
    #[wasm_bindgen(method, js_name = setData)]
    fn set(this: &Transfer, format: &str, text: &str);

    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    async fn write_text(text: &str) -> Result<(), JsValue>;
}

pub fn listen(desk: Desk) {
    let transfer = |event: &web_sys::Event| event.unchecked_ref::<ClipboardEvent>().transfer().filter(|_| !is_typing());
    let put = move |event: &web_sys::Event| {
        // Words that are marked in a message are what is meant, if there are any.
        let is_on_canvas = document().active_element().is_some_and(|focused| focused.matches(".surface") == Ok(true));
        let (transfer, text) = (transfer(event).filter(|_| is_on_canvas)?, selection_text(desk.studio)?);
        transfer.set(PLAIN, &text);
        event.prevent_default();
        Some(())
    };
    window_event_listener(ev::copy, move |event| _ = put(&event));
    window_event_listener(ev::cut, move |event| put(&event).into_iter().for_each(|()| desk.delete()));
    window_event_listener(ev::paste, move |event| {
        if let Some(text) = transfer(&event).map(|transfer| transfer.get(PLAIN)).filter(|text| is_copied(text)) {
            event.prevent_default();
            paste(desk, text, desk.studio.editing.pointer.get_value());
        }
    });
}

/// From a menu. Where the browser refuses, the menu's own Paste still works.
pub fn copy(studio: Studio) {
    selection_text(studio).into_iter().for_each(|text| spawn_local(async move { _ = write_text(&text).await }));
}

pub fn cut(desk: Desk) {
    copy(desk.studio);
    desk.delete();
}

pub fn paste_again(desk: Desk, point: Option<Point>) {
    desk.studio.editing.copied.get_value().into_iter().for_each(|text| paste(desk, text, point));
}

fn paste(desk: Desk, text: String, point: Option<Point>) {
    point.inspect(|_| desk.camera.hold());
    desk.studio.perform(&Command::Paste { text, site: desk.site(point) });
}

fn selection_text(studio: Studio) -> Option<String> {
    let (ids, chart) = (studio.selected_ids(), studio.editing.chart.get_value());
    studio
        .peek(|session| session.copy(&ids, chart.as_deref()))
        .inspect(|text| studio.editing.copied.set_value(Some(text.clone())))
}
