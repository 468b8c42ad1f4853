//! The keys, and the table of them that the studio shows.

use leptos::{ev, prelude::*};
use omnigraph_engine::session::Session;
use web_sys::KeyboardEvent;

use crate::commands::Desk;
use crate::editing::Held;
use crate::studio::Studio;
use crate::{browser, files};

/// By where they work: each key, and what it does. Alternatives stand apart by commas.
pub const SHORTCUTS: [(&str, &[(&str, &str)]); 4] = [
    (
        "Anywhere",
        &[
            ("Ctrl+K", "Command palette"),
            ("Ctrl+Z", "Undo"),
            ("Ctrl+Y, Ctrl+Shift+Z", "Redo"),
            ("Ctrl+S", "Save to disk"),
            ("Esc", "Stop, cancel, deselect, or go out"),
            ("?", "This sheet"),
        ],
    ),
    (
        "Drawing",
        &[
            ("N", "Add a node"),
            ("C", "Connect the selected element"),
            ("F2", "Rename"),
            ("Enter", "Enter, or else rename"),
            ("I", "Go to the inspector"),
            ("Shift+F10", "Context menu"),
            ("Shift+Arrows", "Move the selection"),
            ("Ctrl+C, Ctrl+X, Ctrl+V", "Copy, cut, paste"),
            ("Ctrl+D", "Duplicate"),
            ("Delete", "Delete"),
            ("Alt", "While dragging: no guides, and into any box"),
        ],
    ),
    (
        "Getting around",
        &[
            ("/, Ctrl+F", "Find in the diagram"),
            ("], [", "Select the next, the last element"),
            ("}, {", "Add it to the selection"),
            ("Ctrl+A", "Select all"),
            ("V, H", "Select tool, pan tool"),
            ("Arrows, Space", "Pan; pan while dragging"),
            ("+, -", "Zoom in, zoom out"),
            ("0, 1", "Fit, zoom to 100%"),
        ],
    ),
    (
        "Text",
        &[
            ("Ctrl+Space", "Complete"),
            ("F1", "Explain the name at the cursor"),
            ("F12", "Go to its definition"),
            ("F2", "Rename it everywhere"),
            ("Ctrl+Shift+F", "Format"),
            ("Ctrl+F", "Find and replace"),
            ("Ctrl+/", "Comment lines out or in"),
            ("Ctrl+], Ctrl+[", "Indent more, less"),
        ],
    ),
];

pub fn listen(desk: Desk) {
    let studio = desk.studio;
    window_event_listener(ev::keydown, move |event| {
        let is_free = !event.default_prevented() && browser::closest(&event, "dialog").is_none();
        if is_free && (anywhere(desk, &event) || !is_typing() && on_diagram(desk, &event)) {
            event.prevent_default();
        }
    });
    // A button that a key has pressed may be gone afterwards, and the focus with it.
    window_event_listener(ev::click, move |event| {
        let is_lost = || document().active_element().is_none_or(|focused| focused.tag_name() == "BODY");
        if event.detail() == 0 {
            request_animation_frame(move || is_lost().then(browser::focus_diagram).unwrap_or_default());
        }
    });
    // Undo from the browser's own menu, or by a gesture.
    window_event_listener(ev::beforeinput, move |event| {
        match &*event.input_type() {
            "historyUndo" if !has_own_history(&event) => studio.undo(),
            "historyRedo" if !has_own_history(&event) => studio.redo(),
            _ => return,
        }
        event.prevent_default();
    });
}

/// Whether keys now go to a field, the text or a dialog.
pub fn is_typing() -> bool {
    let typed_in = "input:not([type=checkbox], [type=range]), textarea, select, .text-pane, dialog";
    document().active_element().is_some_and(|focused| matches!(focused.closest(typed_in), Ok(Some(_))))
}

fn anywhere(desk: Desk, event: &KeyboardEvent) -> bool {
    let (studio, key) = (desk.studio, event.key().to_lowercase());
    match (is_command(event), &*key) {
        (_, "escape") => return escape(studio, event),
        (true, "k") if !event.shift_key() => desk.open_command_palette(),
        (true, "s") => {
            browser::settle_field();
            files::save_to_disk(studio);
        }
        (true, "z" | "y") if has_own_history(event) => return false,
        (true, "z") if !event.shift_key() => studio.undo(),
        (true, "z" | "y") => studio.redo(),
        _ => return false,
    }
    true
}

/// Backs out of the innermost thing that is going on.
fn escape(studio: Studio, event: &KeyboardEvent) -> bool {
    if studio.is_running.get_untracked() {
        studio.stop();
    } else if browser::closest(event, ".text-pane").is_some() {
        return false;
    } else if browser::closest(event, ".inspector").is_some() {
        browser::focus_diagram();
    } else if studio.editing.held.get_untracked() != Held::Select {
        studio.editing.held.set(Held::Select);
    } else if studio.selected.read_untracked().is_some() {
        studio.select(None);
    } else if studio.peek(|session| session.inquiry().is_some()) {
        studio.inquire(None);
    } else {
        studio.update(Session::step_out);
    }
    true
}

fn on_diagram(desk: Desk, event: &KeyboardEvent) -> bool {
    let (studio, key) = (desk.studio, event.key().to_lowercase());
    // Some keyboards need AltGr for a sign, which arrives as Ctrl and Alt.
    match (is_command(event), &*key) {
        _ if event.alt_key() && !event.ctrl_key() => return false,
        (true, "a") => desk.select_all(),
        (true, "d") => desk.duplicate(),
        (true, "f") | (false, "/") => desk.search(),
        (false, "?") => studio.editing.shows_keys.set(true),
        (false, "v") => studio.editing.held.set(Held::Select),
        (false, "h") => studio.editing.held.set(Held::Pan),
        (false, "n") => desk.add(None, None),
        (false, "c") => desk.connect(None),
        (false, "i") => desk.inspect(),
        (false, "f2") => studio.selected.get_untracked().into_iter().for_each(|id| studio.rename(id)),
        (false, "delete" | "backspace") => desk.delete(),
        _ => return false,
    }
    true
}

fn is_command(event: &KeyboardEvent) -> bool {
    (event.ctrl_key() || event.meta_key()) && !event.alt_key()
}

/// A field has one while it holds typing that is not yet in the model.
fn has_own_history(event: &web_sys::Event) -> bool {
    browser::closest(event, "input:not([type], [data-settled]), textarea:not([data-settled])").is_some()
}
