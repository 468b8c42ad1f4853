//! A modal dialog. The browser keeps the focus in it, closes it on Escape, and gives the focus back.

use leptos::{html, prelude::*};

use super::{Icon, IconButton, prose};
use crate::keys::SHORTCUTS;
use crate::studio::Studio;

/// Opens it once it is in the page.
pub fn modal() -> NodeRef<html::Dialog> {
    let dialog = NodeRef::<html::Dialog>::new();
    dialog.on_load(|dialog| _ = dialog.show_modal());
    dialog
}

pub fn close(dialog: NodeRef<html::Dialog>) {
    dialog.get_untracked().iter().for_each(|dialog| dialog.close());
}

/// A press on the backdrop is one on the dialog itself, and on nothing in it.
pub fn close_from_outside(dialog: NodeRef<html::Dialog>, event: &web_sys::Event) {
    if event.target() == dialog.get_untracked().map(Into::into) {
        close(dialog);
    }
}

/// Asks before a change of the language that affects more than was pointed at.
#[component]
pub fn Question(studio: Studio) -> impl IntoView {
    let question = studio.editing.question;
    let ask = move |effects: Vec<String>| {
        let dialog = modal();
        let confirm = move |_| {
            close(dialog);
            studio.confirm();
        };
        view! {
            <dialog class="sheet-dialog question" node_ref=dialog aria-labelledby="question" on:close=move |_| question.set(None)>
                <div>
                    <h2 id="question">"This affects more of the model"</h2>
                    <ul>{effects.iter().map(|effect| view! { <li>{prose(effect)}</li> }).collect_view()}</ul>
                    <footer>
                        <button class="button" autofocus on:click=move |_| close(dialog)>"Cancel"</button>
                        <button class="button primary" on:click=confirm>"Do it anyway"</button>
                    </footer>
                </div>
            </dialog>
        }
        .into_any()
    };
    view! { <For each=move || question.get().map(|question| question.1) key=Vec::clone children=ask /> }.into_any()
}

#[component]
pub fn KeySheet(studio: Studio) -> impl IntoView {
    let is_shown = studio.editing.shows_keys;
    let group = |(title, keys): (&'static str, &'static [(&'static str, &'static str)])| {
        let row = |&(keys, action): &(&'static str, &'static str)| view! { <dt>{action}</dt><dd>{keys.split(", ").map(key_caps).collect_view()}</dd> };
        view! { <section><h3>{title}</h3><dl>{keys.iter().map(row).collect_view()}</dl></section> }
    };
    let sheet = move || {
        let dialog = modal();
        view! {
            <dialog class="sheet-dialog keys" node_ref=dialog aria-labelledby="keys" on:close=move |_| is_shown.set(false) on:pointerdown=move |event| close_from_outside(dialog, &event)>
                <div>
                    <div class="dialog-head">
                        <h2 id="keys">"Keyboard shortcuts"</h2>
                        <IconButton glyph=Icon::Close label="Close" on:click=move |_| close(dialog) />
                    </div>
                    <div class="columns">{SHORTCUTS.map(group)}</div>
                </div>
            </dialog>
        }
        .into_any()
    };
    view! { <Show when=move || is_shown.get()>{sheet()}</Show> }.into_any()
}

/// As the keyboard at hand has them.
pub fn key_caps(keys: &str) -> AnyView {
    let platform = js_sys::Reflect::get(&window(), &"navigator".into())
        .and_then(|navigator| js_sys::Reflect::get(&navigator, &"platform".into()));
    let is_apple = platform
        .ok()
        .and_then(|platform| platform.as_string())
        .is_some_and(|name| name.starts_with("Mac") || name.starts_with("iP"));
    view! { <kbd>{if is_apple { keys.replace("Ctrl+", "⌘") } else { keys.into() }}</kbd> }.into_any()
}
