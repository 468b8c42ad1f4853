//! A button that opens a list of actions.

use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{EventTarget, HtmlElement, KeyboardEvent};

use super::{Icon, icon};

#[component]
pub fn Menu(glyph: Icon, label: &'static str, children: Children) -> impl IntoView {
    let is_open = RwSignal::new(false);
    let (root, button, list) =
        (NodeRef::<html::Div>::new(), NodeRef::<html::Button>::new(), NodeRef::<html::Div>::new());
    let close_if_outside = move |target: Option<EventTarget>| {
        let node = target.and_then(|target| target.dyn_into::<web_sys::Node>().ok());
        if node.is_some() && root.get_untracked().is_some_and(|root| !root.contains(node.as_ref())) {
            is_open.set(false);
        }
    };
    window_event_listener(ev::pointerdown, move |event| close_if_outside(event.target()));
    let close = move || {
        is_open.set(false);
        _ = button.get_untracked().map(|button| button.focus());
    };
    let on_key = move |event: KeyboardEvent| {
        let Some(list) = list.get_untracked().filter(|_| is_open.get_untracked()) else { return };
        let current = document().active_element().filter(|focused| list.contains(Some(focused)));
        let next = match &*event.key() {
            "ArrowDown" => current.and_then(|item| item.next_element_sibling()).or(list.first_element_child()),
            "ArrowUp" => current.and_then(|item| item.previous_element_sibling()).or(list.last_element_child()),
            "Escape" => {
                close();
                None
            }
            _ => return,
        };
        event.prevent_default();
        _ = next.map(|item| item.unchecked_into::<HtmlElement>().focus());
    };
    view! {
        <div class="menu" node_ref=root on:keydown=on_key on:focusout=move |event| close_if_outside(event.related_target())>
            <button
                class="button quiet"
                node_ref=button
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.set(!is_open.get_untracked())
            >
                {icon(glyph)}
                <span class="label">{label}</span>
                <span class="chevron">{icon(Icon::Chevron)}</span>
            </button>
            <div class="menu-list" node_ref=list hidden=move || !is_open.get() on:click=move |_| close()>
                {children()}
            </div>
        </div>
    }
    .into_any()
}

#[component]
pub fn MenuItem(title: &'static str, summary: &'static str) -> impl IntoView {
    view! { <button class="menu-item"><strong>{title}</strong> " " <span>{summary}</span></button> }
}
