//! The dialogs that ask for a name.

use leptos::{html, prelude::*};
use omnigraph_engine::session::{Session, Symbol, counted};

use super::{Modal, refusal};
use crate::studio::Studio;
use crate::writing;

struct Question {
    title: String,
    /// What the field starts with.
    name: String,
    note: String,
    verb: &'static str,
}

pub fn symbol(studio: Studio, symbol: Symbol, mentions: usize) -> AnyView {
    let (name, places) = (symbol.name().to_owned(), counted(mentions as u64, "place", "places"));
    let question =
        Question { title: format!("Rename `{name}`"), name, note: format!("It is named in {places}."), verb: "Rename" };
    ask(studio, question, Box::new(move |session, name| session.rename_in_text(&symbol, name.trim())), |_| {})
}

pub fn model(studio: Studio) -> AnyView {
    let (name, file) = studio.peek(|it| (it.workspace().name().into(), it.workspace().files()[0].name().to_owned()));
    let note = "This is the name of its first file too.".into();
    let question = Question { title: "Rename the model".into(), name, note, verb: "Rename" };
    ask(studio, question, Box::new(move |session, name| session.rename_file(&file, name)), |_| {})
}

pub fn file(studio: Studio, file: String) -> AnyView {
    let name = file.rsplit('/').next().unwrap_or_default().to_owned();
    let note = "The lines that name it change too.".into();
    let question = Question { title: format!("Rename `{name}`"), name, note, verb: "Rename" };
    ask(studio, question, Box::new(move |session, name| session.rename_file(&file, name)), |_| {})
}

pub fn new_file(studio: Studio) -> AnyView {
    let note = "The model's first file will use it.".into();
    let question = Question { title: "Add a file".into(), name: String::new(), note, verb: "Add" };
    ask(studio, question, Box::new(Session::create_file), |studio| writing::with_editor(studio, |it| it.focus()))
}

type Change = Box<dyn Fn(&mut Session, &str) -> Result<(), String> + Send>;

/// It stays open, and says why, for as long as the change is refused.
fn ask(studio: Studio, question: Question, change: Change, afterwards: fn(Studio)) -> AnyView {
    let (modal, field, why) = (Modal::default(), NodeRef::<html::Input>::new(), RwSignal::new(None));
    field.on_load(|field| field.select());
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        let name = field.get_untracked().map(|field| field.value()).unwrap_or_default();
        match studio.edit(|session| change(session, &name)) {
            Ok(()) => {
                modal.close();
                afterwards(studio);
            }
            Err(refused) => why.set(Some(refused)),
        }
    };
    let form = view! {
        <form on:submit=submit>
            <input
                node_ref=field
                aria-label="Name"
                aria-describedby="modal-note modal-refusal"
                aria-invalid=move || why.read().is_some().to_string()
                autocomplete="off"
                spellcheck="false"
                value=question.name
                on:input=move |_| why.set(None)
            />
            <p class="note" id="modal-note">{question.note}</p>
            {refusal(why)}
            <div class="modal-actions">
                <button class="button" type="button" on:click=move |_| modal.close()>"Cancel"</button>
                <button class="button primary">{question.verb}</button>
            </div>
        </form>
    };
    modal.around(studio, &question.title, form.into_any())
}
