//! All of the diagram in small, with the part that is in view. It shows only while much of the diagram is not.

use leptos::prelude::*;
use omnigraph_engine::diagram::Rect;
use web_sys::{Element, PointerEvent};

use super::{Camera, Drawer};

/// The length of its longer side.
const SIZE: f64 = 132.0;
/// With a greater share of the diagram in view, it would cover more than it tells.
const MOST_IN_VIEW: f64 = 0.6;

#[component]
pub fn Minimap(drawer: Drawer, camera: Camera) -> impl IntoView {
    let bounds = Memo::new(move |_| drawer.with_picture(|picture| picture.poster.bounds()).unwrap_or_default());
    let boxes = Memo::new(move |_| drawer.with_picture(|it| it.poster.minimap().to_owned()).unwrap_or_default());
    let in_view = Memo::new(move |_| {
        let viewport = camera.viewport.get();
        let ([x, y], [width, height]) =
            (viewport.to_diagram([0.0; 2]), camera.canvas_size.get().map(|length| length / viewport.scale));
        Rect { x, y, width, height }
    });
    let is_needless = move || {
        let (all, seen) = (bounds.get(), in_view.get());
        let shared = |(low, length): (f64, f64), (from, seen): (f64, f64)| {
            ((low + length).min(from + seen) - low.max(from)).max(0.0) / length
        };
        let share =
            shared((all.x, all.width), (seen.x, seen.width)) * shared((all.y, all.height), (seen.y, seen.height));
        boxes.read().is_empty() || share > MOST_IN_VIEW
    };
    let scale = move || SIZE / bounds.get().width.max(bounds.get().height).max(1.0);
    let steer = move |event: PointerEvent| {
        let map: Element = event_target(&event);
        if event.buttons() == 1 {
            _ = map.set_pointer_capture(event.pointer_id());
            let (frame, all, scale) = (map.get_bounding_client_rect(), bounds.get_untracked(), untrack(scale));
            camera.centre_on([
                all.x + (f64::from(event.client_x()) - frame.left()) / scale,
                all.y + (f64::from(event.client_y()) - frame.top()) / scale,
            ]);
        }
    };
    // The keyboard pans and searches, which reaches all that this does.
    view! {
        <div class="minimap" aria-hidden="true" hidden=is_needless>
            <svg
                width=move || bounds.get().width * scale()
                height=move || bounds.get().height * scale()
                viewBox=move || bounds.with(|all| format!("{} {} {} {}", all.x, all.y, all.width, all.height))
                on:pointerdown=steer
                on:pointermove=steer
            >
                <path class="boxes" d=boxes />
                <path class="in-view" d=move || outline(in_view.get()) />
            </svg>
        </div>
    }
    .into_any()
}

fn outline(Rect { x, y, width, height }: Rect) -> String {
    format!("M{x:.0} {y:.0}h{width:.0}v{height:.0}H{x:.0}z")
}
