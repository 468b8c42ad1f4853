//! Chooses which picture of the model the canvas shows.

use leptos::prelude::*;
use omnigraph_engine::session::Aspect;

use crate::components::{Icon, IconButton};
use crate::studio::Studio;

#[component]
pub fn AspectSwitch(studio: Studio) -> impl IntoView {
    let aspect = studio.watch(|session| session.sight().aspect.clone());
    let choice = move |(own, label, title): (Aspect, &'static str, &'static str)| {
        let own = StoredValue::new(own);
        view! {
            <button
                class="button quiet"
                title=title
                aria-pressed=move || (*aspect.read() == *own.read_value()).to_string()
                on:click=move |_| studio.show(own.get_value())
            >
                {label}
            </button>
        }
    };
    let choices = [
        (Aspect::Model, "Model", "The graph, in its own notation"),
        (Aspect::Incidence, "Incidence", "The graph, with each omniedge as a node"),
        (Aspect::Schema, "Types", "The model's language, as a class diagram"),
    ];
    let rule = move || if let Aspect::Rule(name) = aspect.get() { Some(name) } else { None };
    view! {
        <div class="float focus" hidden=move || rule().is_none()>
            <span>"Rule " <strong>{rule}</strong></span>
            <IconButton glyph=Icon::Close label="Back to the model" on:click=move |_| studio.show(Aspect::Model) />
        </div>
        <div class="float aspects" role="group" aria-label="Picture">{choices.map(choice)}</div>
    }
    .into_any()
}
