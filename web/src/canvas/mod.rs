//! The live diagram.

mod arranging;
mod aspects;
mod camera;
mod drawer;
mod drawing;
mod levels;
mod marks;
mod trail;

use leptos::{html::Div, prelude::*};
use omnigraph_engine::session::{Aspect, Session};

use crate::browser;
use crate::components::{Icon, IconButton, RunStatus, icon};
use crate::studio::Studio;
use arranging::{Arranger, TidyButton};
use aspects::AspectSwitch;
use camera::{Camera, ZOOM_STEP};
pub use drawer::Drawer;
use drawing::Drawing;
use levels::LevelControls;
use trail::Trail;

#[component]
pub fn Canvas(studio: Studio, drawer: Drawer) -> impl IntoView {
    let (surface, sheet) = (NodeRef::<Div>::new(), NodeRef::<Div>::new());
    let bounds = Memo::new(move |_| drawer.with_picture(|picture| picture.bounds));
    let camera = Camera::new(Memo::new(move |_| bounds.get().unwrap_or_default()));
    surface.on_load(move |surface| browser::observe_size(&surface, move |size| camera.canvas_size.set(size)));
    marks::paint(studio, drawer, sheet);
    let arranger = Arranger::new(studio, drawer, camera);

    let viewpoint = Memo::new(move |_| drawer.with_picture(|picture| picture.viewpoint.clone()));
    Effect::watch(move || viewpoint.get(), move |_, _, _| camera.fit(), false);
    let fit = move || match untrack(|| drawer.with_picture(|picture| picture.coarse_bounds)).flatten() {
        Some(part) => camera.show(part),
        None => camera.fit(),
    };

    let element = move || surface.get_untracked().expect("it has had an event");
    let id_under = move |event: &web_sys::MouseEvent, attribute: &str| {
        browser::closest(event, &format!("[{attribute}]")).and_then(|group| group.get_attribute(attribute))
    };
    let id_at =
        move |event: &web_sys::MouseEvent| id_under(event, "data-id").or_else(|| id_under(event, "data-outside"));
    let is_on_picture = move || {
        let shows_graph = studio.peek(|session| session.sight().aspect.shows_graph());
        shows_graph && !camera.was_dragged() && !arranger.was_dragged() && !drawer.is_behind.get_untracked()
    };
    let click = move |event: web_sys::MouseEvent| match (id_under(&event, "data-toggle"), id_at(&event)) {
        _ if !is_on_picture() => {}
        (Some(id), _) => studio.look(|sight| sight.toggle(&id)),
        (None, Some(id)) if event.shift_key() => studio.toggle_selected(id),
        (None, id) => studio.select(id),
    };
    let enter = move |event: web_sys::MouseEvent| {
        id_at(&event).filter(|_| is_on_picture()).iter().for_each(|id| studio.enter_if_nested(id))
    };
    let press = move |event: web_sys::PointerEvent| {
        if !arranger.press(&event) && event.button() <= 1 {
            camera.press(&element(), &event);
        }
    };
    let release = move |event: web_sys::PointerEvent| {
        arranger.release(&event);
        camera.release(&event);
    };
    let key = move |event: web_sys::KeyboardEvent| {
        if !sheet.get_untracked().is_some_and(|sheet| arranger.key(&sheet, &event)) {
            camera.key(&event, fit);
        }
    };
    let transform = move || {
        let (viewport, corner) = (camera.viewport.get(), bounds.get().unwrap_or_default());
        format!(
            "translate({}px, {}px) scale({}) translate({}px, {}px)",
            viewport.x, viewport.y, viewport.scale, corner.x, corner.y
        )
    };
    view! {
        <section class="canvas" aria-label="Canvas" aria-busy=move || drawer.is_busy.get().to_string()>
            <div
                class="surface"
                node_ref=surface
                role="application"
                aria-label="Diagram"
                aria-description="Arrow keys pan, plus and minus zoom, and 0 fits. Square brackets select the next or the last element, and Shift with an arrow moves it. The text pane says the same in words."
                tabindex="0"
                on:pointerdown=press
                on:pointermove=move |event| {
                    arranger.drag(&element(), &event);
                    camera.drag(&element(), &event);
                }
                on:pointerup=release
                on:pointercancel=release
                on:pointerleave=release
                on:wheel=move |event| camera.wheel(&element(), &event)
                on:keydown=key
                on:click=click
                on:dblclick=enter
            >
                <div class="sheet" node_ref=sheet style:transform=transform></div>
            </div>
            <WhyBlank studio drawer />
            <div class="overhead">
                <div class="bar">
                    <Trail studio />
                    <AspectSwitch studio />
                    <LevelControls studio camera />
                </div>
                <Badges studio drawer />
            </div>
            <RunStatus studio />
            <Show when=move || bounds.get().is_some()>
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
            Some(blank("No types yet", "Declare some in the text pane, such as: node Place { tokens : int; }".into()))
        }
        (Some(Drawing::Empty), false) => {
            Some(blank("Nothing to draw yet", "Type some elements in the text pane, or open an example.".into()))
        }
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
fn Badges(studio: Studio, drawer: Drawer) -> impl IntoView {
    let is_outdated = move || studio.is_broken.get() && drawer.with_picture(|_| ()).is_some();
    let has_hidden_news = studio.watch(Session::has_hidden_news);
    let show_error = move |_| {
        if let Some(problem) = studio.peek(|session| session.problems().first().cloned()) {
            studio.go_to(&problem.file, problem.range);
        }
    };
    view! {
        <div class="badges" role="status">
            <Show when=is_outdated>
                <p class="badge warning">{icon(Icon::Warning)} "The text has errors. This is the last good diagram."
                    <button class="link" on:click=show_error>"Go to the first"</button>
                </p>
            </Show>
            <Show when=move || has_hidden_news.get()>
                <p class="badge">{icon(Icon::Levels)} "This level hides what was just added."
                    <button class="link" on:click=move |_| studio.look(|sight| sight.level = 0)>"Show all"</button>
                </p>
            </Show>
            <Show when=move || drawer.is_busy.get()>
                <p class="badge late"><span class="spinner"></span> "Drawing…"</p>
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
