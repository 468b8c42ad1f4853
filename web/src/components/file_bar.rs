//! Above the editor: a tab for each file, and the menu of what the text pane can do.

use leptos::prelude::*;
use omnigraph_engine::File;
use omnigraph_engine::session::title;

use super::dialog::key_caps;
use super::menu::Menu;
use super::{Icon, IconButton};
use crate::studio::Studio;
use crate::writing;

/// A title, a key and what it does.
type Tool = (&'static str, &'static str, fn(Studio));

const TOOLS: [Tool; 6] = [
    // Not ⌘ on a Mac, where that is taken.
    ("Complete", "Control+Space", writing::complete),
    ("Explain", "F1", writing::explain),
    ("Go to definition", "F12", writing::go_to_definition),
    ("Rename…", "F2", writing::rename),
    ("Format", "Ctrl+Shift+F", writing::format),
    ("Find and replace", "Ctrl+F", writing::find),
];

#[component]
pub fn FileBar(studio: Studio) -> impl IntoView {
    let library = studio.text.library;
    let names = studio
        .watch(|session| session.workspace().files().iter().map(|file| file.name().to_owned()).collect::<Vec<_>>());
    let active = studio.watch(|session| session.workspace().active().name().to_owned());
    let is_removable = move || library.read().is_none() && names.read().first() != Some(&*active.read());
    let tab = move |name: String| {
        let (label, own) = (title(&name), name.clone());
        let show = move |_| {
            library.set(None);
            studio.update(|session| session.activate(&name));
        };
        view! {
            <button
                class="tab"
                aria-current=move || (*active.read() == own && library.read().is_none()).to_string()
                on:click=show
                on:dblclick=move |_| writing::rename_file(studio)
            >
                {label}
            </button>
        }
    };
    let language_tab = move |language: File| {
        let close = move |_| {
            library.set(None);
            writing::with_editor(studio, |editor| editor.focus());
        };
        view! {
            <span class="tab language" aria-current="true">
                {language.name().trim_matches(['<', '>']).to_owned()}
                <span class="tag">"Read-only"</span>
                <IconButton glyph=Icon::Close label="Close the built-in language" on:click=close />
            </span>
        }
    };
    let tool = move |(title, key, action): Tool| {
        view! { <button class="menu-command" on:click=move |_| action(studio)>{title} " " {key_caps(key)}</button> }
    };
    view! {
        <div class="file-bar">
            <nav class="tabs" aria-label="Files">
                {move || names.get().into_iter().map(tab).collect_view()}
                {move || library.get().map(language_tab)}
                <IconButton glyph=Icon::Plus label="Add a file" on:click=move |_| writing::add_file(studio) />
            </nav>
            <Menu glyph=Icon::Braces label="Tools">
                {TOOLS.into_iter().map(tool).collect_view()}
                <Show when=move || library.read().is_none()>
                    <button class="menu-command apart" on:click=move |_| writing::rename_file(studio)>"Rename this file…"</button>
                </Show>
                <Show when=is_removable>
                    <button class="menu-command" on:click=move |_| writing::remove_file(studio)>"Remove this file"</button>
                </Show>
            </Menu>
        </div>
    }
    .into_any()
}
