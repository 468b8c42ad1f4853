//! Small pieces that several components use.

use leptos::prelude::*;

use super::{Icon, icon};

#[component]
pub fn IconButton(glyph: Icon, label: &'static str) -> impl IntoView {
    view! { <button class="button quiet square" aria-label=label title=label>{icon(glyph)}</button> }
}

/// A message of the engine, with what stands between backticks set as code.
pub fn prose(message: &str) -> AnyView {
    let piece = |(index, text): (usize, &str)| match index % 2 {
        0 => text.to_owned().into_any(),
        _ => view! { <code>{text.to_owned()}</code> }.into_any(),
    };
    message.split('`').enumerate().map(piece).collect_view().into_any()
}
