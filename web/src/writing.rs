//! What the text pane can be asked to do, by its keys, its menu or anything else.

use leptos::prelude::*;
use omnigraph_engine::File;
use omnigraph_engine::session::{Assistant, Report, Session, Tone};

use crate::browser::editor::Editor;
use crate::components::Dialog;
use crate::studio::Studio;

/// The state of the text pane.
#[derive(Clone, Copy)]
pub struct TextState {
    pub editor: StoredValue<Option<Editor>, LocalStorage>,
    /// A built-in language that is shown, read-only, in place of the active file.
    pub library: RwSignal<Option<File>>,
    assistant: StoredValue<Assistant>,
}

impl Default for TextState {
    fn default() -> Self {
        Self { editor: StoredValue::new_local(None), library: RwSignal::new(None), assistant: StoredValue::default() }
    }
}

/// Asks about the file that is shown.
pub fn ask<T>(studio: Studio, question: impl FnOnce(&mut Assistant, &Session, &File) -> T) -> T {
    let TextState { library, assistant, .. } = studio.text;
    studio.peek(|session| {
        let file = library.get_untracked().unwrap_or_else(|| session.workspace().active().clone());
        question(&mut assistant.write_value(), session, &file)
    })
}

pub fn go_to_definition(studio: Studio) {
    let found = ask(studio, |assistant, session, file| {
        assistant.definition(session.workspace(), file.name(), cursor(studio, file))
    });
    let Some((file, range)) = found else {
        let note = "Put the cursor in a name that the model or one of its languages declares.";
        return tell(studio, Tone::Neutral, "No definition to go to", note.into());
    };
    if studio.peek(|session| session.workspace().files().contains(&file)) {
        studio.go_to(&file, range);
    } else {
        studio.text.library.set(Some(file.clone()));
        with_editor(studio, move |editor| editor.reveal(&file, range, true));
    }
}

/// Asks for another name for what the cursor is in.
pub fn rename(studio: Studio) {
    let found = ask(studio, |assistant, session, file| {
        assistant.renamable(session.workspace(), file.name(), cursor(studio, file))
    });
    match found {
        Ok((symbol, mentions)) => studio.dialog.set(Some(Dialog::RenameSymbol(symbol, mentions))),
        Err(why) => tell(studio, Tone::Neutral, "Cannot rename", why),
    }
}

pub fn format(studio: Studio) {
    studio.text.library.set(None);
    match studio.edit(Session::format_text) {
        Ok(true) => {}
        Ok(false) => {
            let note = "Formatting changes the graph's statements. Declarations and comments stay as they are.";
            tell(studio, Tone::Neutral, "Formatted already", note.into());
        }
        Err(why) => tell(studio, Tone::Failure, "Cannot format", why),
    }
}

pub fn complete(studio: Studio) {
    with_editor(studio, |editor| editor.complete());
}

/// Shows the hover of the name at the cursor.
pub fn explain(studio: Studio) {
    with_editor(studio, |editor| editor.explain());
}

pub fn find(studio: Studio) {
    with_editor(studio, |editor| editor.find());
}

pub fn add_file(studio: Studio) {
    studio.dialog.set(Some(Dialog::AddFile));
}

pub fn rename_file(studio: Studio) {
    studio.dialog.set(Some(Dialog::RenameFile(active_name(studio))));
}

pub fn remove_file(studio: Studio) {
    let name = active_name(studio);
    match studio.edit(|session| session.remove_file(&name)) {
        Ok(()) => tell(studio, Tone::Neutral, format!("Removed `{name}`"), "Undo brings it back.".into()),
        Err(why) => tell(studio, Tone::Failure, format!("Cannot remove `{name}`"), why),
    }
}

/// By the next frame, a pane that was folded is there, and the editor has the text that is to be shown.
pub fn with_editor(studio: Studio, act: impl FnOnce(Editor) + 'static) {
    studio.show_pane(studio.shows_text, true);
    request_animation_frame(move || studio.text.editor.get_value().map(act).unwrap_or_default());
}

fn cursor(studio: Studio, file: &File) -> usize {
    studio.text.editor.get_value().map_or(0, |editor| editor.cursor_in(file))
}

fn active_name(studio: Studio) -> String {
    studio.peek(|session| session.workspace().active().name().into())
}

fn tell(studio: Studio, tone: Tone, headline: impl Into<String>, note: String) {
    studio.notice.set(Some(Report::new(tone, headline, vec![note])));
}
