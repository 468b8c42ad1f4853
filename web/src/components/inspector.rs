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

fn sheet(studio: Studio, Details { id, ty, attributes, ends, level, part, has_contents, .. }: Details) -> AnyView {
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
            {actions(studio, id.clone(), has_contents)}
            <dl tabindex="0">
                {attribute(("id".into(), id))}
                {(level > 0).then(|| attribute(("level".into(), level.to_string())))}
                {part.map(|part| attribute(("part".into(), part)))}
                {attributes.into_iter().map(attribute).collect_view()}
                {ends.into_iter().take(MAX_ENDS).map(end).collect_view()}
                {(unlisted > 0).then(|| attribute(("more ends".into(), unlisted.to_string())))}
            </dl>
        </section>
    }
    .into_any()
}

/// The ways to look at the element.
fn actions(studio: Studio, id: String, has_contents: bool) -> AnyView {
    let id = StoredValue::new(id);
    let is_collapsed = studio.watch(move |session| session.sight().collapsed.contains(&*id.read_value()));
    let is_entered = studio.watch(move |session| session.sight().entered.as_ref() == Some(&*id.read_value()));
    let cannot_open = move || !has_contents || is_entered.get();
    view! {
        <div class="inspector-actions">
            <button class="button" title="Show only this and its neighbours" on:click=move |_| studio.look(|sight| sight.focus = Some(id.get_value()))>
                "Focus"
            </button>
            <button class="button" hidden=cannot_open on:click=move |_| studio.enter(Some(id.get_value()))>"Enter"</button>
            <button class="button" hidden=cannot_open on:click=move |_| studio.look(|sight| sight.toggle(&id.read_value()))>
                {move || if is_collapsed.get() { "Expand" } else { "Collapse" }}
            </button>
        </div>
    }
    .into_any()
}
