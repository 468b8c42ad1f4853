//! Breadcrumbs: which element the canvas shows from within, and which is in focus.

use leptos::prelude::*;
use omnigraph_engine::session::{Crumb, Session};

use crate::components::{Icon, IconButton};
use crate::studio::Studio;

#[component]
pub fn Trail(studio: Studio) -> impl IntoView {
    let (trail, focused) = (studio.watch(Session::trail), studio.watch(Session::focused));
    let shows_graph = studio.watch(|session| session.sight().aspect.shows_graph());
    let crumb = move |(id, label): (Option<String>, String)| {
        let is_here = id.as_ref() == trail.read().last().map(|last| &last.id);
        view! {
            <li>
                <button class="button quiet" aria-current=is_here.then_some("location") on:click=move |_| studio.enter(id.clone())>
                    <span>{label}</span>
                </button>
            </li>
        }
    };
    let crumbs = move || {
        let inner = trail.get().into_iter().map(|Crumb { id, label }| (Some(id), label));
        std::iter::once((None, "Whole model".into())).chain(inner).map(crumb).collect_view()
    };
    view! {
        <div class="whereabouts">
            <nav class="float trail" aria-label="Breadcrumbs" hidden=move || !shows_graph.get() || trail.read().is_empty()>
                <ol>{crumbs}</ol>
            </nav>
            <div class="float focus" hidden=move || !shows_graph.get() || focused.read().is_none()>
                <span>"Focus on " <strong>{move || focused.get().map(|crumb| crumb.label)}</strong></span>
                <IconButton glyph=Icon::Close label="Leave the focus" on:click=move |_| studio.look(|sight| sight.focus = None) />
            </div>
        </div>
    }
    .into_any()
}
