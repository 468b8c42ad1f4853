//! The editor, with a tab for each file and the problems under it.

use leptos::{html::Div, prelude::*};

use super::problems::Problems;
use crate::browser::editor::Editor;
use crate::studio::Studio;

/// A text of up to this many bytes is coloured at every key; a longer one when it is checked.
const COLOURED_AT_ONCE: usize = 20_000;

#[component]
pub fn TextPane(studio: Studio) -> impl IntoView {
    let host = NodeRef::<Div>::new();
    let owner = Owner::current().expect("components have an owner");
    host.on_load(move |host| {
        owner.with(|| keep_in_step(studio, Editor::mount(&host, move |text| studio.type_text(&text))));
    });
    view! {
        <FileTabs studio />
        <div class="editor" node_ref=host></div>
        <Problems studio />
    }
    .into_any()
}

/// One effect does it all, because offsets only make sense once the editor has the text that they refer to.
fn keep_in_step(studio: Studio, editor: Editor) {
    let file = studio.watch(|session| session.workspace().active().clone());
    let problems = studio.watch(|session| session.is_checked().then(|| session.problems().to_vec()));
    Effect::new(move || {
        let (file, problems) = (file.read(), problems.read());
        editor.show(&file, studio.follows_change.get_value(), studio.peek(|session| session.report().is_some()));
        editor.set_locked(studio.is_running.get());
        if problems.is_some() || file.text().len() <= COLOURED_AT_ONCE {
            editor.highlight(&file);
        }
        if let Some(problems) = &*problems {
            editor.mark_problems(&file, problems);
        }
        studio.revealed.track();
        if let Some(place) = studio.revealed.write_untracked().take() {
            // By the next frame, a pane that was folded is there to take the focus.
            let (editor, file) = (editor.clone(), file.clone());
            request_animation_frame(move || editor.reveal(&file, place.range, place.takes_focus));
        }
    });
}

#[component]
fn FileTabs(studio: Studio) -> impl IntoView {
    let names = studio
        .watch(|session| session.workspace().files().iter().map(|file| file.name().to_owned()).collect::<Vec<_>>());
    let active = studio.watch(|session| session.workspace().active().name().to_owned());
    let tab = move |name: String| {
        let (label, own) = (name.clone(), name.clone());
        view! {
            <button
                aria-current=move || (*active.read() == own).to_string()
                on:click=move |_| studio.update(|session| session.activate(&name))
            >
                {label}
            </button>
        }
    };
    view! {
        <nav class="tabs" aria-label="Files" hidden=move || { names.read().len() < 2 }>
            {move || names.get().into_iter().map(tab).collect_view()}
        </nav>
    }
}
