//! The element that was clicked, spelled out.

use leptos::prelude::*;
use omnigraph_engine::session::{Details, EndDetails};

use super::{Icon, IconButton};
use crate::studio::Studio;

const MAX_ENDS: usize = 100;

#[component]
pub fn Inspector(studio: Studio) -> impl IntoView {
    let details = studio.watch(move |session| session.inspect(&studio.selected.get()?));
    move || details.get().map(|details| sheet(studio, details))
}

fn sheet(studio: Studio, Details { id, ty, attributes, ends, .. }: Details) -> AnyView {
    let attribute = |(name, value): (String, String)| view! { <dt>{name}</dt><dd><code>{value}</code></dd> };
    let end = move |EndDetails { role, target }| {
        let label = target.clone();
        view! { <dt>{role}</dt><dd><button class="link" on:click=move |_| studio.select(Some(target.clone()))>{label}</button></dd> }
    };
    let unlisted = ends.len().saturating_sub(MAX_ENDS);
    view! {
        <section class="inspector" aria-label="Inspector">
            <div class="inspector-head">
                <h2>{ty}</h2>
                <IconButton glyph=Icon::Close label="Close the inspector" on:click=move |_| studio.select(None) />
            </div>
            <dl tabindex="0">
                {attribute(("id".into(), id))}
                {attributes.into_iter().map(attribute).collect_view()}
                {ends.into_iter().take(MAX_ENDS).map(end).collect_view()}
                {(unlisted > 0).then(|| attribute(("more ends".into(), unlisted.to_string())))}
            </dl>
        </section>
    }
    .into_any()
}
