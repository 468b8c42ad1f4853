//! The card over the canvas that follows a run, goes back and forth in it, and says how it ended.

use leptos::prelude::*;
use omnigraph_engine::session::{Report, Session, Tone, counted};

use super::matches::Matches;
use super::{Icon, IconButton, icon, prose};
use crate::studio::Studio;

#[component]
pub fn RunStatus(studio: Studio) -> impl IntoView {
    let report = studio.watch(move |session| studio.notice.get().or_else(|| session.report().cloned()));
    let has_timeline = studio.watch(|session| session.timeline().is_some());
    view! {
        <div class="run-status">
            <div class="results" role="status" aria-label="Result">
                {move || report.get().map(|report| result(studio, report))}
                <Show when=move || has_timeline.get()><Timeline studio /></Show>
            </div>
            <Matches studio />
        </div>
    }
    .into_any()
}

#[component]
fn Timeline(studio: Studio) -> impl IntoView {
    let timeline = studio.watch(|session| session.timeline().cloned());
    let read = move |read: fn(&omnigraph_engine::session::Timeline) -> u64| timeline.read().as_ref().map_or(0, read);
    let (position, furthest) = (move || read(|it| it.position), move || read(|it| it.furthest));
    let is_at_end = move || timeline.read().as_ref().is_some_and(|it| it.is_at_end);
    let is_running = studio.is_running;
    let count = move || {
        counted(
            if is_running.get() { studio.rewrites.get().max(position()) } else { position() },
            "rewrite",
            "rewrites",
        )
    };
    let play = move |_| match (is_running.get_untracked(), untrack(is_at_end)) {
        (true, _) => studio.pause(),
        (_, false) => studio.seek(None),
        _ => {}
    };
    let back = move |_| untrack(position).checked_sub(1).into_iter().for_each(|earlier| studio.seek(Some(earlier)));
    let forward = move |_| {
        (!untrack(is_at_end)).then(|| untrack(position) + 1).into_iter().for_each(|later| studio.seek(Some(later)))
    };
    let play_label = move || if is_running.get() { "Pause" } else { "Run on" };
    view! {
        <div class="card timeline" class:late=move || is_running.get() && furthest() == 0 role="group" aria-label="Timeline">
            <button class="button quiet square" aria-label="Step back" title="Step back" aria-disabled=move || (position() == 0).to_string() on:click=back>{icon(Icon::Back)}</button>
            <button class="button quiet square" aria-label=play_label title=play_label aria-disabled=move || (is_at_end() && !is_running.get()).to_string() on:click=play>
                {move || icon(if is_running.get() { Icon::Pause } else { Icon::Play })}
            </button>
            <button class="button quiet square" aria-label="Step forward" title="Step forward" aria-disabled=move || is_at_end().to_string() on:click=forward>{icon(Icon::Forward)}</button>
            <input type="range" min="0" max=furthest prop:value=position aria-label="Rewrites" on:input=move |event| studio.seek(event_target_value(&event).parse().ok()) />
            // A screen reader would never stop counting.
            <span class="position" aria-live="off">{move || is_running.get().then_some("Running: ")}{count}</span>
            <button class="button quiet" title="Ends the run where it stands" on:click=move |_| studio.stop()>
                {move || if is_at_end() && !is_running.get() { "Done" } else { "Stop" }}
            </button>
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
                {tally([difference.created.len(), difference.changed.len(), difference.deleted], ["created", "changed", "deleted"])}
                {notes.iter().map(|note| view! { <p class="note">{prose(note)}</p> }).collect_view()}
            </div>
            <IconButton glyph=Icon::Close label="Dismiss" on:click=dismiss />
        </div>
    }
    .into_any()
}

/// How many elements are created, changed and deleted, in these words.
pub fn tally(counts: [usize; 3], words: [&'static str; 3]) -> Option<AnyView> {
    let item = |index: usize| view! { <span class=["created", "changed", "deleted"][index]>{counted(counts[index] as u64, words[index], words[index])}</span> };
    let items: Vec<_> = (0..3).filter(|&index| counts[index] > 0).map(item).collect();
    (!items.is_empty()).then(|| view! { <p class="tally">{items}</p> }.into_any())
}
