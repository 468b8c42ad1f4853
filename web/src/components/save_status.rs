//! Whether the model is saved: a word in the header, and a bar under it when something needs attention.

use leptos::prelude::*;
use omnigraph_engine::session::{Origin, Report, Standing};

use super::controls::prose;
use super::{Icon, IconButton, icon};
use crate::studio::Studio;
use crate::{files, saving};

#[component]
pub fn SaveStatus(studio: Studio) -> impl IntoView {
    const ONCE_EDITED: &str = "It is saved in this browser once you edit it";
    let state = Memo::new(move |_| {
        let keeper = studio.saver.keeper.read();
        match (keeper.standing(), keeper.origin()) {
            (Standing::Saving, _) if keeper.failures().next().is_some() => {
                ("failure", "Not saved", "Saving has failed")
            }
            (Standing::Saving, _) => ("neutral", "Saving…", "Saving in this browser"),
            (Standing::Saved, _) => ("success", "Saved", "Saved in this browser"),
            (Standing::Unedited, Origin::Example(_)) => ("neutral", "Example", ONCE_EDITED),
            (Standing::Unedited, Origin::Link(_)) => ("neutral", "From a link", ONCE_EDITED),
            (Standing::Unedited, _) => ("neutral", "Not stored", ONCE_EDITED),
        }
    });
    // A room has a status of its own.
    let is_in_room = move || matches!(studio.saver.keeper.read().origin(), Origin::Room(_));
    let glyph = move || match state.get().0 {
        "success" => Some(icon(Icon::Check)),
        "failure" => Some(icon(Icon::Error)),
        _ => None,
    };
    view! {
        // A screen reader would say it after every word.
        <p class=move || format!("save-status {}", state.get().0) hidden=is_in_room role="status" aria-live="off" aria-label="Saving" title=move || state.get().2>
            {glyph}
            <span class="label">{move || state.get().1}</span>
        </p>
    }
    .into_any()
}

#[component]
pub fn SaveAlerts(studio: Studio) -> impl IntoView {
    let saver = studio.saver;
    let failure = Memo::new(move |_| {
        saver.keeper.read().failures().next().map(|(model, why)| (model.name().to_owned(), why.to_owned()))
    });
    let download = move |_| saver.keeper.read_untracked().failures().for_each(|(model, _)| files::download_all(model));
    let failed = move |(name, why): (String, String)| {
        view! {
            <div class="alert failure">
                {icon(Icon::Error)}
                <p><strong>{name} " is not saved."</strong> " " {why} " Download it to keep your work."</p>
                <button class="button primary" on:click=download>"Download"</button>
                <button class="button" on:click=move |_| saving::show_recent_models(studio)>"Make room…"</button>
                <button class="button" on:click=move |_| saving::retry(studio)>"Try again"</button>
            </div>
        }
        .into_any()
    };
    let news = move |report: Report| {
        view! {
            <div class="alert warning">
                {icon(Icon::Warning)}
                <p><strong>{prose(&report.headline)} "."</strong> " " {report.notes.join(" ")}</p>
                <button class="button" on:click=move |_| saving::show_recent_models(studio)>"Recent models"</button>
                <IconButton glyph=Icon::Close label="Dismiss" on:click=move |_| saver.news.set(None) />
            </div>
        }
        .into_any()
    };
    view! {
        <div class="alerts" role="alert" aria-label="Saving problems">
            {move || failure.get().map(failed)}
            {move || saver.news.get().map(news)}
        </div>
    }
    .into_any()
}
