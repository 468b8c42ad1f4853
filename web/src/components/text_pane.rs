//! The editor, with the files above it and the problems under it.

use leptos::{html::Div, prelude::*};

use super::file_bar::FileBar;
use super::problems::Problems;
use crate::browser;
use crate::browser::editor::{self, Editor, Host};
use crate::studio::Studio;
use crate::writing::{self, TextState, ask};

#[component]
pub fn TextPane(studio: Studio) -> impl IntoView {
    let parent = NodeRef::<Div>::new();
    let owner = Owner::current().expect("components have an owner");
    parent.on_load(move |parent| {
        let editor = Editor::mount(&parent, host(studio));
        studio.text.editor.set_value(Some(editor.clone()));
        owner.with(|| keep_in_step(studio, editor));
    });
    view! {
        <FileBar studio />
        <div class="editor" node_ref=parent></div>
        <Problems studio />
    }
    .into_any()
}

fn host(studio: Studio) -> Host {
    let complete = move |units| {
        ask(studio, |assistant, session, file| {
            editor::completions(file, assistant.complete_in(session, editor::bytes(file, units)))
        })
    };
    let hover = move |units| {
        ask(studio, |assistant, session, file| {
            editor::hover(file, assistant.hover(session.workspace(), file.name(), editor::bytes(file, units)))
        })
    };
    Host {
        typed: Box::new(move |text| studio.type_text(&text)),
        moved: Box::new(move |units| follow_cursor(studio, units)),
        complete: Box::new(complete),
        hover: Box::new(hover),
        go_to_definition: Box::new(move || writing::go_to_definition(studio)),
        rename: Box::new(move || writing::rename(studio)),
        format: Box::new(move || writing::format(studio)),
    }
}

/// On a narrow screen the inspector would cover what is being typed.
fn follow_cursor(studio: Studio, units: usize) {
    if studio.text.library.read_untracked().is_none() && !browser::is_narrow() {
        let id = ask(studio, |assistant, session, file| {
            let shows_graph = session.sight().aspect.shows_graph();
            shows_graph.then(|| assistant.element_at(session, editor::bytes(file, units)))
        });
        id.into_iter().for_each(|id| studio.select_on_canvas(id));
    }
}

/// One effect does it all, because offsets only make sense once the editor has the text that they refer to.
fn keep_in_step(studio: Studio, editor: Editor) {
    let TextState { library, .. } = studio.text;
    let file = studio.watch(|session| session.workspace().active().clone());
    // What others type in a room is no reason to leave a built-in language.
    let name = studio.watch(|session| {
        let file = session.workspace().active();
        (file.name().to_owned(), (!session.is_live()).then(|| file.clone()))
    });
    let problems = studio.watch(|session| session.is_checked().then(|| session.problems().to_vec()));
    let is_locked = studio.watch(|session| session.is_locked(session.workspace().active().name()));
    Effect::watch(move || (name.get(), studio.revealed.track()), move |_, _, _| library.set(None), false);
    Effect::new(move || {
        if let Some(language) = library.get() {
            editor.show(&language, false, false);
            return editor.set_locked(true);
        }
        let (file, problems) = (file.get(), problems.get());
        editor.show(&file, studio.follows_change.get_value(), studio.peek(|session| session.report().is_some()));
        editor.set_locked(studio.is_running.get() | is_locked.get());
        if let Some(problems) = &problems {
            editor.mark_problems(&file, problems);
            editor.was_checked();
        }
        studio.revealed.track();
        if let Some(place) = studio.revealed.write_untracked().take() {
            // By the next frame, a pane that was folded is there to take the focus.
            let editor = editor.clone();
            request_animation_frame(move || editor.reveal(&file, place.range, place.takes_focus));
        }
    });
}
