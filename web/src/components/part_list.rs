//! The model's parts, to show, hide and tint, and those that are at URLs, to load.

use std::collections::BTreeSet;

use leptos::{prelude::*, task::spawn_local};
use omnigraph_engine::session::Sight;

use crate::files;
use crate::studio::Studio;

/// As many as `diagram.css` has.
const TINTS: usize = 6;

#[component]
pub fn PartList(studio: Studio) -> impl IntoView {
    let parts = studio.watch(|session| session.outline().parts.clone());
    let missing = studio.watch(move |session| [session.missing_urls(), studio.together.withheld_of(session)].concat());
    let rows = move || parts.get().into_iter().enumerate().map(|(index, path)| row(studio, index, path)).collect_view();
    view! {
        <section class="parts" aria-label="Parts" hidden=move || parts.read().is_empty() && missing.read().is_empty()>
            <h2>"Parts"</h2>
            <ul>
                {rows}
                <For each=move || missing.get() key=String::clone children=move |url| offer(studio, url) />
            </ul>
        </section>
    }
    .into_any()
}

fn row(studio: Studio, index: usize, path: String) -> AnyView {
    let path = StoredValue::new(path);
    let is_shown = studio.watch(move |session| !session.sight().hidden_parts.contains(&*path.read_value()));
    let is_tinted = studio.watch(move |session| session.sight().tinted_parts.contains(&*path.read_value()));
    let toggle = move |set: fn(&mut Sight) -> &mut BTreeSet<String>| {
        studio.look(|sight| {
            if !set(sight).remove(&*path.read_value()) {
                set(sight).insert(path.get_value());
            }
        });
    };
    view! {
        <li class=format!("og-part-{}", index % TINTS)>
            <label>
                <input
                    type="checkbox"
                    aria-label=format!("Show {}", path.get_value())
                    prop:checked=is_shown
                    on:change=move |_| toggle(|sight| &mut sight.hidden_parts)
                />
                <span>{path.get_value()}</span>
            </label>
            <button
                class="button quiet tint"
                aria-label=format!("Tint {}", path.get_value())
                aria-pressed=move || is_tinted.get().to_string()
                on:click=move |_| toggle(|sight| &mut sight.tinted_parts)
            >
                "Tint"
            </button>
        </li>
    }
    .into_any()
}

/// Another site learns of whoever loads from it, so that is the reader's choice.
fn offer(studio: Studio, url: String) -> AnyView {
    let (url, is_loading) = (StoredValue::new(url), RwSignal::new(false));
    let load = move |_| {
        let url = url.get_value();
        is_loading.set(true);
        spawn_local(async move {
            files::fetch(studio, &url).await;
            is_loading.try_set(false);
        });
    };
    view! {
        <li>
            <code>{url.get_value()}</code>
            <button class="button" aria-label=format!("Load {}", url.get_value()) on:click=load>
                {move || if is_loading.get() { "Loading…" } else { "Load" }}
            </button>
        </li>
    }
    .into_any()
}
