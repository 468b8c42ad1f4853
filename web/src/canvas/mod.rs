//! The live diagram.

mod camera;
mod drawer;
mod drawing;
mod levels;
mod marks;
mod trail;

use leptos::{html::Div, prelude::*};

use crate::browser;
use crate::components::{Icon, IconButton, RunStatus, icon};
use crate::studio::Studio;
use camera::{Camera, ZOOM_STEP};
pub use drawer::Drawer;
use drawing::Drawing;
use levels::LevelControls;
use trail::Trail;

#[component]
pub fn Canvas(studio: Studio, drawer: Drawer) -> impl IntoView {
    let (surface, sheet) = (NodeRef::<Div>::new(), NodeRef::<Div>::new());
    let size = Memo::new(move |_| drawer.with_picture(|picture| picture.size));
    let camera = Camera::new(Memo::new(move |_| size.get().unwrap_or([1.0; 2])));
    surface.on_load(move |surface| browser::observe_size(&surface, move |size| camera.canvas_size.set(size)));
    marks::paint(studio, drawer, sheet);

    let subject = studio.watch(|session| (session.workspace().name().to_owned(), session.trail(), session.focused()));
    Effect::watch(move || subject.track(), move |_, _, _| camera.fit(), false);

    let element = move || surface.get_untracked().expect("it has had an event");
    let id_under = move |event: &web_sys::MouseEvent, attribute: &str| {
        browser::closest(event, &format!("[{attribute}]")).and_then(|group| group.get_attribute(attribute))
    };
    let is_on_picture = move || !camera.was_dragged() && !drawer.is_behind.get_untracked();
    let click = move |event: web_sys::MouseEvent| match id_under(&event, "data-toggle") {
        _ if !is_on_picture() => {}
        Some(id) => studio.look(|sight| sight.toggle(&id)),
        None => studio.select(id_under(&event, "data-id").or_else(|| id_under(&event, "data-outside"))),
    };
    let enter = move |event: web_sys::MouseEvent| {
        let details = id_under(&event, "data-id").and_then(|id| studio.peek(|session| session.inspect(&id)));
        if let Some(details) = details.filter(|details| details.has_contents && is_on_picture()) {
            studio.enter(Some(details.id));
        }
    };
    let transform = move || {
        let viewport = camera.viewport.get();
        format!("translate({}px, {}px) scale({})", viewport.x, viewport.y, viewport.scale)
    };
    view! {
        <section class="canvas" aria-label="Canvas" aria-busy=move || drawer.is_busy.get().to_string()>
            <div
                class="surface"
                node_ref=surface
                role="application"
                aria-label="Diagram"
                aria-description="Arrow keys pan, plus and minus zoom, and 0 fits. The text pane says the same in words."
                tabindex="0"
                on:pointerdown=move |event| {
                    if event.button() <= 1 {
                        camera.press(&element(), &event);
                    }
                }
                on:pointermove=move |event| camera.drag(&element(), &event)
                on:pointerup=move |event| camera.release(&event)
                on:pointercancel=move |event| camera.release(&event)
                on:pointerleave=move |event| camera.release(&event)
                on:wheel=move |event| camera.wheel(&element(), &event)
                on:keydown=move |event| camera.key(&event)
                on:click=click
                on:dblclick=enter
            >
                <div class="sheet" node_ref=sheet style:transform=transform></div>
            </div>
            <WhyBlank studio drawer />
            <div class="overhead">
                <div class="bar">
                    <Trail studio />
                    <LevelControls studio camera />
                </div>
                <Badges studio drawer />
            </div>
            <RunStatus studio />
            <Show when=move || size.get().is_some()>
                <ZoomControls camera />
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
    view! {
        <div class="badges" role="status">
            <Show when=is_outdated>
                <p class="badge warning">{icon(Icon::Warning)} "The text has errors. This is the last good diagram."</p>
            </Show>
            <Show when=move || drawer.is_busy.get()>
                <p class="badge late"><span class="spinner"></span> "Drawing…"</p>
            </Show>
        </div>
    }
    .into_any()
}

#[component]
fn ZoomControls(camera: Camera) -> impl IntoView {
    let percent = move || format!("{:.0}%", camera.viewport.get().scale * 100.0);
    view! {
        <div class="zoom" role="group" aria-label="Zoom">
            <IconButton glyph=Icon::Minus label="Zoom out" on:click=move |_| camera.zoom(1.0 / ZOOM_STEP) />
            <button class="button quiet percent" title="Zoom to 100%" on:click=move |_| camera.zoom_to_actual_size()>
                {percent}
            </button>
            <IconButton glyph=Icon::Plus label="Zoom in" on:click=move |_| camera.zoom(ZOOM_STEP) />
            <IconButton glyph=Icon::Fit label="Fit the diagram" on:click=move |_| camera.fit() />
        </div>
    }
    .into_any()
}
