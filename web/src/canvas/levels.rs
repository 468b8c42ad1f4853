//! The level slider, and the switches that go with it.

use leptos::prelude::*;

use super::camera::Camera;
use crate::components::{Icon, icon};
use crate::studio::Studio;

#[component]
pub fn LevelControls(studio: Studio, camera: Camera) -> impl IntoView {
    let outline = studio.watch(|session| session.outline().clone());
    let top = Memo::new(move |_| outline.read().top_level);
    let level = studio.watch(|session| session.sight().level);
    let lifts = studio.watch(|session| !session.sight().drops_hidden_lines);
    let has_collapsed = studio.watch(|session| !session.sight().collapsed.is_empty());

    let follows_zoom = RwSignal::new(false);
    let zoom_level = studio.watch(move |session| {
        follows_zoom.get().then(|| (session.level_at_zoom(camera.enlargement.get()), session.sight().entered.clone()))
    });
    Effect::new(move || zoom_level.get().into_iter().for_each(|(level, _)| studio.look(|sight| sight.level = level)));
    let is_compact = studio.watch(|session| session.sight().is_compact);
    let shows_graph = studio.watch(|session| session.sight().aspect.shows_graph());
    // A compact picture is another at each level, so it cannot be zoomed into.
    let follow = move |_| {
        studio.look(|sight| sight.is_compact = false);
        follows_zoom.set(!follows_zoom.get_untracked());
    };
    let compact = move |_| {
        follows_zoom.set(false);
        studio.look(|sight| sight.is_compact ^= true);
    };
    let slide = move |event| {
        follows_zoom.set(false);
        studio.look(|sight| sight.level = event_target_value(&event).parse().unwrap_or(sight.level));
    };
    let in_words = move || match level.get() {
        0 => "0, all detail".into(),
        level if level == top.get() => format!("{level}, the overview"),
        level => level.to_string(),
    };
    let has_levels = move || top.get() > 0;
    view! {
        <div class="float levels" role="group" aria-label="Levels" hidden=move || !shows_graph.get() || !has_levels() && !has_collapsed.get()>
            <label class="slider" hidden=move || !has_levels()>
                "Level"
                <input type="range" min="0" max=top prop:value=level aria-label="Level" aria-valuetext=in_words on:input=slide />
                <span aria-hidden="true">{level}</span>
            </label>
            <button
                class="button quiet switch"
                role="switch"
                title="Zooming in shows more detail, as on a street map"
                hidden=move || !has_levels()
                aria-checked=move || follows_zoom.get().to_string()
                on:click=follow
            >
                "Follow zoom"
            </button>
            <button
                class="button quiet switch"
                role="switch"
                title="Lays out what the level shows by itself, without the room of what it hides"
                hidden=move || level.get() == 0 && !is_compact.get()
                aria-checked=move || is_compact.get().to_string()
                on:click=compact
            >
                "Compact"
            </button>
            <button
                class="button quiet switch"
                role="switch"
                title="Lines to hidden elements go to their nearest visible owner"
                aria-checked=move || lifts.get().to_string()
                on:click=move |_| studio.look(|sight| sight.drops_hidden_lines ^= true)
            >
                "Lift lines"
            </button>
        </div>
        <div class="float" hidden=move || !shows_graph.get() || !outline.read().wants_levels>
            <button
                class="button quiet"
                title="Give each element a level, so that the top view has about 20"
                on:click=move |_| studio.suggest_levels()
            >
                {icon(Icon::Levels)}
                "Suggest levels"
            </button>
        </div>
    }
    .into_any()
}
