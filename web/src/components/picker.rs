//! A list to choose from: a menu at the pointer, or in the middle of the page with a field to search it.

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::dialog::{close, close_from_outside, key_caps, modal};
use crate::editing::{Choice, Picker};
use crate::studio::Studio;

/// A longer list is narrowed by typing.
const MAX_LISTED: usize = 60;
/// A menu of more needs a field to search it.
const MAX_IN_MENU: usize = 18;
/// About what a menu takes, for keeping it on the screen.
const MENU_WIDTH: f64 = 300.0;
const ROW_HEIGHT: f64 = 30.0;

#[component]
pub fn PickerDialog(studio: Studio) -> impl IntoView {
    let key = |picker: &Picker| Arc::as_ptr(&picker.choices).addr();
    view! { <For each=move || studio.editing.picker.get() key children=move |picker| dialog(studio, picker) /> }
        .into_any()
}

fn dialog(studio: Studio, Picker { title, choices, at }: Picker) -> AnyView {
    let (dialog, at) = (modal(), at.filter(|_| choices.len() <= MAX_IN_MENU));
    let place = at.map(|[x, y]| {
        let height = (choices.len() + 1) as f64 * ROW_HEIGHT + 16.0;
        format!("left: clamp(0px, {x}px, 100vw - {MENU_WIDTH}px); top: clamp(0px, {y}px, 100dvh - {height}px)")
    });
    let (query, active, choices) = (RwSignal::new(String::new()), RwSignal::new(0_usize), StoredValue::new(choices));
    let listed = Memo::new(move |_| matching(&choices.read_value(), &query.read()));
    let choose = move |index: usize| {
        let act = choices.read_value()[index].act.clone();
        close(dialog);
        studio.editing.picker.set(None);
        act();
    };
    // The event comes a moment after closing, when a choice may have opened the next picker.
    let forget = move |_| {
        let own = choices.try_get_value();
        studio.editing.picker.maybe_update(|picker| {
            picker.take_if(|it| own.is_some_and(|own| Arc::ptr_eq(&own, &it.choices))).is_some()
        });
    };
    let key = move |event: KeyboardEvent| {
        let (count, now) = (listed.read_untracked().len().clamp(1, MAX_LISTED), active.get_untracked());
        match &*event.key() {
            "ArrowDown" => active.set((now + 1) % count),
            "ArrowUp" => active.set((now + count - 1) % count),
            "Enter" if !event.is_composing() => {
                listed.get_untracked().get(now).into_iter().for_each(|&index| choose(index))
            }
            _ => return,
        }
        event.prevent_default();
        crate::browser::scroll_to(&format!("#choice-{}", active.try_get_untracked().unwrap_or_default()));
    };
    let row = move |(position, index): (usize, usize)| {
        let Choice { label, hint, keys, .. } = choices.read_value()[index].clone();
        let is_active = move || active.get() == position;
        view! {
            <li
                id=format!("choice-{position}")
                role=if at.is_some() { "menuitem" } else { "option" }
                class:active=is_active
                aria-selected=move || at.is_none().then(|| is_active().to_string())
                on:pointermove=move |_| active.set(position)
                on:click=move |_| choose(index)
            >
                <span class="label">{label}</span> " " <span class="hint">{hint.replace('`', "")}</span>
                {(!keys.is_empty()).then(|| view! { <span aria-hidden="true">{key_caps(keys)}</span> })}
            </li>
        }
        .into_any()
    };
    let active_id = move || (!listed.read().is_empty()).then(|| format!("choice-{}", active.get()));
    let remark = move || match listed.read().len() {
        0 if choices.read_value().is_empty() => Some("There is nothing to choose here.".into()),
        0 => Some("Nothing matches.".into()),
        1..=MAX_LISTED => None,
        count => Some(format!("And {} more. Type to narrow the list.", count - MAX_LISTED)),
    };
    let head = match at {
        Some(_) => view! { <p class="title">{title.clone()}</p> }.into_any(),
        None => view! {
            <input
                role="combobox"
                aria-label=title.clone()
                aria-expanded="true"
                aria-controls="choices"
                aria-activedescendant=active_id
                placeholder=format!("{title}…")
                spellcheck="false"
                autocapitalize="off"
                autofocus
                on:input=move |event| {
                    active.set(0);
                    query.set(event_target_value(&event));
                }
            />
        }
        .into_any(),
    };
    view! {
        <dialog
            class="picker"
            class:anchored=at.is_some()
            style=place
            node_ref=dialog
            aria-label=title.clone()
            on:close=forget
            on:keydown=key
            on:pointerdown=move |event| close_from_outside(dialog, &event)
            on:contextmenu=|event| event.prevent_default()
        >
            <div>
                {head}
                <ul
                    id="choices"
                    role=if at.is_some() { "menu" } else { "listbox" }
                    aria-label=title.clone()
                    aria-activedescendant=move || active_id().filter(|_| at.is_some())
                    tabindex="0"
                    hidden=move || listed.read().is_empty()
                >
                    {move || listed.get().into_iter().take(MAX_LISTED).enumerate().map(row).collect_view()}
                </ul>
                <p class="remark" role="status">{remark}</p>
            </div>
        </dialog>
    }
    .into_any()
}

/// The indices of the choices that have every word of the query, those whose labels fit best first.
fn matching(choices: &[Choice], query: &str) -> Vec<usize> {
    let query = query.trim().to_lowercase();
    let rank = |(index, choice): (usize, &Choice)| {
        let label = choice.label.to_lowercase();
        let all = format!("{label} {} {}", choice.hint, choice.text).to_lowercase();
        let rank = [label == query, label.starts_with(&query), label.contains(&query)].map(|fits| !fits);
        query.split_whitespace().all(|word| all.contains(word)).then_some((rank, index))
    };
    let mut ranked: Vec<_> = choices.iter().enumerate().filter_map(rank).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|ranked| ranked.1).collect()
}
