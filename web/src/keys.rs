//! The keys that work everywhere on the page.

use leptos::{ev, prelude::*};
use omnigraph_engine::session::{Format, Session};

use crate::studio::Studio;
use crate::{browser, files};

pub fn listen(studio: Studio) {
    window_event_listener(ev::keydown, move |event| {
        if event.default_prevented() {
            return;
        }
        let is_command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
        let key = event.key().to_lowercase();
        match &*key {
            "escape" if studio.is_running.get_untracked() => studio.stop(),
            "escape" if studio.selected.read_untracked().is_some() => return studio.select(None),
            "escape" if browser::closest(&event, ".text-pane").is_some() => return,
            "escape" => return studio.update(Session::step_out),
            "s" if is_command => files::export(studio, Format::Text),
            "z" | "y" if is_command && !is_in_field(&event) => {
                if key == "y" || event.shift_key() {
                    studio.redo()
                } else {
                    studio.undo()
                }
            }
            _ => return,
        }
        event.prevent_default();
    });
    // Undo from the browser's own menu, or by a gesture.
    window_event_listener(ev::beforeinput, move |event| {
        match &*event.input_type() {
            "historyUndo" if !is_in_field(&event) => studio.undo(),
            "historyRedo" if !is_in_field(&event) => studio.redo(),
            _ => return,
        }
        event.prevent_default();
    });
}

/// A field for text has an undo history of its own.
fn is_in_field(event: &web_sys::Event) -> bool {
    browser::closest(event, "input:not([type])").is_some()
}
