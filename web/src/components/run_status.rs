//! The card over the canvas that follows a run, and says how it ended.

use leptos::prelude::*;
use omnigraph_engine::session::{Difference, Report, Session, Tone, counted};

use super::controls::prose;
use super::{Icon, IconButton, icon};
use crate::studio::Studio;

#[component]
pub fn RunStatus(studio: Studio) -> impl IntoView {
    let sequence = studio.watch(|session| session.progress().map(|(sequence, _)| sequence.to_owned()));
    let report = studio.watch(move |session| studio.notice.get().or_else(|| session.report().cloned()));
    let progress = move |sequence: String| {
        view! {
            <div class="card">
                <span class="spinner"></span>
                <div class="words">
                    <p class="headline">"Running " <code>{sequence}</code></p>
                    // A screen reader would never stop counting.
                    <p class="note" aria-live="off">{move || counted(studio.rewrites.get(), "rewrite", "rewrites")}</p>
                </div>
                <button class="button" title="Stop (Esc)" on:click=move |_| studio.stop()>{icon(Icon::Stop)} "Stop"</button>
            </div>
        }
        .into_any()
    };
    view! {
        <div class="run-status" role="status" aria-label="Result">
            {move || report.get().map(|report| result(studio, report))}
            {move || sequence.get().map(progress)}
        </div>
    }
    .into_any()
}

fn result(studio: Studio, Report { tone, headline, notes, difference }: Report) -> AnyView {
    let (class, glyph) = match tone {
        Tone::Success => ("success", Icon::Check),
        Tone::Neutral => ("neutral", Icon::Info),
        Tone::Warning => ("warning", Icon::Warning),
        Tone::Failure => ("failure", Icon::Error),
    };
    let dismiss = move |_| {
        studio.notice.set(None);
        studio.update(Session::dismiss_report);
    };
    view! {
        <div class=format!("card {class}")>
            {icon(glyph)}
            <div class="words">
                <p class="headline">{prose(&headline)}</p>
                {tally(&difference)}
                {notes.iter().map(|note| view! { <p class="note">{prose(note)}</p> }).collect_view()}
            </div>
            <IconButton glyph=Icon::Close label="Dismiss" on:click=dismiss />
        </div>
    }
    .into_any()
}

fn tally(difference: &Difference) -> Option<AnyView> {
    let counts =
        [(difference.created.len(), "created"), (difference.changed.len(), "changed"), (difference.deleted, "deleted")];
    let item =
        |(count, word): (usize, &'static str)| view! { <span class=word>{counted(count as u64, word, word)}</span> };
    let items: Vec<_> = counts.into_iter().filter(|&(count, _)| count > 0).map(item).collect();
    (!items.is_empty()).then(|| view! { <p class="tally">{items}</p> }.into_any())
}
