//! A fitting control for each kind of value. A value goes into the model when its control is left, or on Enter.

use std::sync::Arc;

use leptos::prelude::*;
use omnigraph_engine::session::{Input, Writing};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, KeyboardEvent};

use super::{Icon, icon};
use crate::studio::Studio;

/// What a control of a list does to its items, with the value that it gives.
type ListChange = Arc<dyn Fn(&mut Vec<Input>, Input) + Send + Sync>;

#[derive(Clone)]
pub struct Control {
    pub studio: Studio,
    pub label: String,
    /// Tries a new value, and tells whether it was taken.
    pub commit: Arc<dyn Fn(Input) -> bool + Send + Sync>,
    /// Asks for another element.
    pub repoint: Arc<dyn Fn() + Send + Sync>,
}

pub fn control(own: &Control, input: &Input) -> AnyView {
    let (Control { studio, label, commit, repoint }, old) = (own.clone(), input.clone());
    match input.clone() {
        Input::Flag(is_set) => {
            let change = move |event: Event| {
                if !commit(Input::Flag(!is_set)) {
                    event_target::<web_sys::HtmlInputElement>(&event).set_checked(is_set);
                }
            };
            view! { <input type="checkbox" aria-label=label prop:checked=is_set on:change=change /> }.into_any()
        }
        Input::Line { text, writing, hint, suggestions } => line(own, old, text, writing, hint, suggestions),
        Input::Choice { among, hint, .. } => select(own, old, among, hint),
        Input::Colour { chosen, among } => {
            let own_choice = Some(chosen.clone()).filter(|chosen| !chosen.is_empty() && !among.contains(chosen));
            let among = [String::new()].into_iter().chain(among).chain(own_choice).collect();
            let exact = if chosen.len() == 7 && chosen.starts_with('#') { chosen } else { "#888888".into() };
            let menu = select(own, old.clone(), among, "inherited".into());
            let change = move |event| _ = commit(old.with_text(&event_target_value(&event)));
            (menu, view! { <input type="color" aria-label=format!("{label}, any colour") title="Any colour" prop:value=exact on:change=change /> }).into_any()
        }
        Input::List { items, blank, is_ordered } => list(own, items, *blank, is_ordered),
        Input::Row(cells) => {
            let cell = |(index, (name, cell)): (usize, &(String, Input))| {
                let change = move |row: &mut Input, cell| {
                    if let Input::Row(cells) = row {
                        cells[index].1 = cell;
                    }
                };
                control(&own.part(format!("{label} {name}"), &old, change), cell)
            };
            view! { <div class="row">{cells.iter().enumerate().map(cell).collect_view()}</div> }.into_any()
        }
        Input::Element { id, label: title, can_change } => {
            let name = match id {
                Some(id) => {
                    view! { <button class="link" on:click=move |_| studio.go_to_element(id.clone())>{title}</button> }
                        .into_any()
                }
                None => view! { <span class="fixed">{title}</span> }.into_any(),
            };
            let change = view! { <button class="button quiet change" aria-label=format!("Change {label}") on:click=move |_| repoint()>"Change…"</button> };
            (name, can_change.then_some(change)).into_any()
        }
        Input::Fixed(text) => view! { <code class="fixed">{text}</code> }.into_any(),
    }
}

impl Control {
    /// The control of a part of `whole`, which `change` puts into it.
    fn part(&self, label: String, whole: &Input, change: impl Fn(&mut Input, Input) + Send + Sync + 'static) -> Self {
        let (outer, whole) = (self.commit.clone(), whole.clone());
        let commit = Arc::new(move |part| {
            let mut whole = whole.clone();
            change(&mut whole, part);
            outer(whole)
        });
        Self { label, commit, ..self.clone() }
    }
}

fn line(own: &Control, old: Input, text: String, writing: Writing, hint: String, suggestions: Vec<String>) -> AnyView {
    let (Control { label, commit, .. }, former) = (own.clone(), text.clone());
    let submit = Arc::new(move |event: &Event| {
        // Enter has put it in already if it is settled, and leaving must not do so again.
        let field: HtmlElement = event_target(event);
        if !field.has_attribute("data-settled") && commit(old.with_text(&event_target_value(event))) {
            _ = field.set_attribute("data-settled", "");
        }
    });
    let (unsettle, on_enter) =
        (|event: Event| _ = event_target::<HtmlElement>(&event).remove_attribute("data-settled"), submit.clone());
    let key = move |event: KeyboardEvent| match &*event.key() {
        "Enter" if !event.shift_key() && !event.is_composing() => {
            event.prevent_default();
            on_enter(&event);
        }
        "Escape" => {
            let field: HtmlElement = event_target(&event);
            _ = (
                js_sys::Reflect::set(&field, &"value".into(), &former.as_str().into()),
                field.set_attribute("data-settled", ""),
            );
        }
        _ => {}
    };
    let leave = move |event: web_sys::FocusEvent| submit(&event);
    if writing == Writing::Prose {
        let rows = text.lines().count().clamp(1, 8);
        return view! { <textarea rows=rows aria-label=label placeholder=hint data-settled="" prop:value=text on:input=unsettle on:keydown=key on:blur=leave></textarea> }.into_any();
    }
    let mode = match writing {
        Writing::Whole => "numeric",
        Writing::Number => "decimal",
        Writing::Address => "url",
        _ => "text",
    };
    let list = (!suggestions.is_empty()).then(|| format!("for-{}", label.replace(|c: char| !c.is_alphanumeric(), "-")));
    let options = suggestions.into_iter().map(|value| view! { <option value=value></option> }).collect_view();
    view! {
        <input
            type=(writing == Writing::Whole).then_some("number")
            inputmode=mode
            aria-label=label
            placeholder=hint
            list=list.clone()
            spellcheck="false"
            autocapitalize="off"
            data-settled=""
            prop:value=text
            on:input=unsettle
            on:keydown=key
            on:blur=leave
        />
        {list.map(|id| view! { <datalist id=id>{options}</datalist> })}
    }
    .into_any()
}

fn select(own: &Control, old: Input, among: Vec<String>, hint: String) -> AnyView {
    let (Control { label, commit, .. }, chosen) = (own.clone(), old.text().to_owned());
    let option = |value: String| {
        let (is_chosen, shown) = (value == chosen, if value.is_empty() { hint.clone() } else { value.clone() });
        view! { <option value=value prop:selected=is_chosen>{shown}</option> }
    };
    let options = among.into_iter().map(option).collect_view();
    let is_blank = chosen.is_empty();
    let change = move |event: Event| {
        if !commit(old.with_text(&event_target_value(&event))) {
            event
                .target()
                .iter()
                .for_each(|select| select.unchecked_ref::<web_sys::HtmlSelectElement>().set_value(old.text()));
        }
    };
    view! { <select aria-label=label class:blank-choice=is_blank on:change=change>{options}</select> }.into_any()
}

fn list(own: &Control, items: Vec<Input>, blank: Input, is_ordered: bool) -> AnyView {
    let whole = Input::List { items: items.clone(), blank: Box::new(blank.clone()), is_ordered };
    let part = |label: String, change: ListChange| {
        own.part(label, &whole, move |list, item| {
            if let Input::List { items, .. } = list {
                change(items, item);
            }
        })
    };
    let button = |glyph, Control { label, commit, .. }: Control, item: &Input| {
        let item = item.clone();
        view! { <button class="button quiet square" aria-label=label.clone() title=label on:click=move |_| _ = commit(item.clone())>{icon(glyph)}</button> }
    };
    let item = |(index, item): (usize, &Input)| {
        let label = format!("{} {}", own.label, index + 1);
        let raise = part(format!("Move {label} up"), Arc::new(move |items, _| items.swap(index - 1, index)));
        let remove = part(format!("Remove {label}"), Arc::new(move |items, _| drop(items.remove(index))));
        let raise = (is_ordered && index > 0).then(|| button(Icon::Up, raise, item));
        view! { <li>{control(&part(label, Arc::new(move |items, new| items[index] = new)), item)}{raise}{button(Icon::Close, remove, item)}</li> }.into_any()
    };
    let add = part(format!("Add to {}", own.label), Arc::new(Vec::push));
    // Only the first cell of a new row can be filled in, since that is what makes it one.
    let first = if let Input::Row(cells) = &blank { cells.first().map(|cell| &cell.1) } else { Some(&blank) };
    let last = match first {
        Some(first @ (Input::Line { .. } | Input::Choice { .. })) if first.text().is_empty() => {
            let fill = |blank: &mut Input, first| match blank {
                Input::Row(cells) => cells[0].1 = first,
                _ => *blank = first,
            };
            control(&add.part(add.label.clone(), &blank, fill), first)
        }
        _ => button(Icon::Plus, add, &blank).into_any(),
    };
    view! { <div class="list"><ul>{items.iter().enumerate().map(item).collect_view()}</ul><div class="addition">{last}</div></div> }.into_any()
}
