//! The live diagram.

mod arranging;
mod aspects;
mod camera;
mod drawer;
mod drawing;
mod hand;
mod levels;
mod marks;
mod minimap;
mod overlay;
mod rename;
mod sheet;
mod surface;
mod trail;
mod wire;

use leptos::prelude::*;
use omnigraph_engine::session::{Aspect, Session};

use crate::commands::Desk;
use crate::components::{Icon, IconButton, RunStatus, icon};
use crate::studio::Studio;
use arranging::TidyButton;
use aspects::AspectSwitch;
pub use camera::Camera;
use camera::ZOOM_STEP;
pub use drawer::Drawer;
pub use drawing::CurrentChart;
use drawing::{Drawing, Picture};
use levels::LevelControls;
pub use marks::HELD;
use minimap::Minimap;
use rename::RenameField;
use surface::Surface;
use trail::Trail;

#[component]
pub fn Canvas(desk: Desk) -> impl IntoView {
    let Desk { studio, drawer, camera } = desk;
    let viewpoint = studio.watch(Session::viewpoint);
    Effect::watch(move || viewpoint.get(), move |_, _, _| camera.fit(), false);
    Effect::new(move || {
        if !drawer.is_busy.get()
            && let Some(id) = studio.editing.sought.get()
        {
            *studio.editing.sought.write_untracked() = None;
            let find = |picture: &Picture| (picture.chart.get().shape(&id).map(|it| it.bounds), picture.is_excerpt);
            match untrack(|| drawer.with_picture(find)) {
                Some((Some(bounds), _)) => camera.reveal(bounds),
                Some((None, true)) => studio.look(|sight| sight.focus = Some(id)),
                _ => {}
            }
        }
    });
    let fit = move || match untrack(|| drawer.with_picture(Picture::coarse_bounds)).flatten() {
        Some(part) => camera.show(part),
        None => camera.fit(),
    };
    let shows_palette = studio.editing.shows_palette;
    view! {
        <section class="canvas" aria-label="Canvas" aria-busy=move || drawer.is_busy.get().to_string()>
            <Surface desk fit />
            <WhyBlank studio drawer />
            <RenameField desk />
            <div class="overhead">
                <div class="bar">
                    <div class="float" hidden=shows_palette>
                        <IconButton glyph=Icon::Pencil label="Show the palette" on:click=move |_| shows_palette.set(true) />
                    </div>
                    <Trail studio />
                    <AspectSwitch studio />
                    <LevelControls studio camera />
                </div>
                <Badges desk />
            </div>
            <Minimap drawer camera />
            <RunStatus studio />
            <Show when=move || drawer.with_picture(|_| ()).is_some()>
                <ZoomControls studio drawer camera fit />
            </Show>
        </section>
    }
    .into_any()
}

#[component]
fn WhyBlank(studio: Studio, drawer: Drawer) -> impl IntoView {
    let blank = |title: &'static str, advice: String| {
        view! { <div class="blank"><h2>{title}</h2><p>{advice}</p></div> }.into_any()
    };
    move || match (&*drawer.drawing.read(), studio.is_broken.get()) {
        (Some(Drawing::Done(_)), _) => None,
        (None | Some(Drawing::Empty), true) => {
            Some(blank("The text has errors", "Fix them, and the diagram appears here.".into()))
        }
        (None, false) => None,
        (Some(Drawing::Empty), false) if studio.peek(|session| session.sight().aspect == Aspect::Schema) => {
            Some(blank(
                "No types yet",
                "Place a node type from the palette, or type one: node Place { tokens : int; }".into(),
            ))
        }
        (Some(Drawing::Empty), false) => Some(blank(
            "Nothing to draw yet",
            "Take a tool from the palette, double-click here, type in the text pane, or open an example.".into(),
        )),
        (Some(Drawing::Hidden), _) => {
            Some(blank("Everything here is hidden", "Choose a lower level, or show a part.".into()))
        }
        (Some(Drawing::Refused(why)), _) => Some(blank(
            "No diagram",
            format!("{why} A higher level may show an overview. You can still edit it, run its rules and export it."),
        )),
    }
}

/// Says why the diagram is not that of the text.
#[component]
fn Badges(desk: Desk) -> impl IntoView {
    let Desk { studio, drawer, .. } = desk;
    let is_excerpt = Memo::new(move |_| drawer.with_picture(|picture| picture.is_excerpt) == Some(true));
    let is_outdated = studio.watch(Session::is_outdated);
    let has_errors = move || studio.is_broken.get() && drawer.with_picture(|_| ()).is_some();
    let words = move || {
        if is_outdated.get() {
            "The text has errors. This is the last good diagram."
        } else {
            "Some things do not fit their types."
        }
    };
    let has_hidden_news = studio.watch(Session::has_hidden_news);
    let show_error = move |_| {
        if let Some(problem) = studio.peek(|session| session.problems().first().cloned()) {
            studio.go_to(&problem.file, problem.range);
        }
    };
    view! {
        <div class="badges" role="status">
            <Show when=has_errors>
                <p class="badge warning">{icon(Icon::Warning)} {words}
                    <button class="link" on:click=show_error>"Go to the first"</button>
                </p>
            </Show>
            <Show when=move || has_hidden_news.get()>
                <p class="badge">{icon(Icon::Levels)} "This level hides what was just added."
                    <button class="link" on:click=move |_| studio.look(|sight| sight.level = 0)>"Show all"</button>
                </p>
            </Show>
            <Show when=move || is_excerpt.get()>
                <p class="badge">{icon(Icon::Levels)} "Too much to draw at once. This is its busiest part."
                    <button class="link" on:click=move |_| desk.search()>"Find an element"</button>
                </p>
            </Show>
            <Show when=move || drawer.is_working.get() || studio.progress.read().is_some()>
                <p class="badge" class:late=move || studio.progress.read().is_none()>
                    <span class="spinner"></span> {move || studio.progress.get().unwrap_or_else(|| "Drawing…".into())}
                </p>
            </Show>
        </div>
    }
    .into_any()
}

#[component]
fn ZoomControls(studio: Studio, drawer: Drawer, camera: Camera, fit: impl Fn() + 'static) -> impl IntoView {
    let percent = move || format!("{:.0}%", camera.viewport.get().scale * 100.0);
    view! {
        <div class="zoom" role="group" aria-label="Zoom and layout">
            <TidyButton studio drawer />
            <IconButton glyph=Icon::Minus label="Zoom out" on:click=move |_| camera.zoom(1.0 / ZOOM_STEP) />
            <button class="button quiet percent" title="Zoom to 100%" on:click=move |_| camera.zoom_to_actual_size()>
                {percent}
            </button>
            <IconButton glyph=Icon::Plus label="Zoom in" on:click=move |_| camera.zoom(ZOOM_STEP) />
            <IconButton glyph=Icon::Fit label="Fit the diagram" on:click=move |_| fit() />
        </div>
    }
    .into_any()
}
