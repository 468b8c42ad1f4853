//! The area that the picture lies in. It hands each event to the hand, the camera or a command.

use leptos::{ev, html::Div, prelude::*};
use omnigraph_engine::session::Aspect;
use web_sys::{KeyboardEvent, MouseEvent, PointerEvent};

use super::hand::{Hand, distance};
use super::overlay::Overlay;
use super::{arranging, marks};
use crate::browser;
use crate::commands::Desk;
use crate::editing::Held;

#[component]
pub fn Surface(desk: Desk, fit: impl Fn() + Copy + 'static) -> impl IntoView {
    let (Desk { studio, drawer, camera }, hand) = (desk, Hand::new(desk));
    let (surface, sheet) = (NodeRef::<Div>::new(), NodeRef::<Div>::new());
    surface.on_load(move |surface| browser::observe_size(&surface, move |size| camera.canvas_size.set(size)));
    marks::paint(desk, hand, sheet);
    Effect::watch(move || studio.editing.held.with(|_| ()), move |_, _, _| _ = hand.cancel(), false);
    window_event_listener(ev::keyup, move |event| {
        hand.holds_space.maybe_update(|holds| event.key() == " " && std::mem::take(holds))
    });

    let element = move || surface.get_untracked().expect("it has had an event");
    let attribute = |event: &MouseEvent, name: &str| browser::closest(event, &format!("[{name}]"))?.get_attribute(name);
    let id_at = move |event: &MouseEvent| {
        let named =
            ["data-handle", "data-sign", "data-id", "data-outside"].into_iter().find_map(|name| attribute(event, name));
        named.or_else(|| hand.distant_id(camera.point(&element(), event)))
    };
    // In the picture of an earlier text, only a name still means the same.
    let means_model = move |id: &Option<String>| {
        let is_of_model =
            studio.peek(|session| !matches!(session.sight().aspect, Aspect::Rule(_)) && session.previewed().is_none());
        is_of_model && !(drawer.is_behind.get_untracked() && id.as_ref().is_some_and(|id| id.starts_with('_')))
    };
    let is_click = move || !camera.was_dragged() && !hand.has_acted();
    let click = move |event: MouseEvent| match (attribute(&event, "data-toggle"), id_at(&event)) {
        (_, id) if !is_click() || !means_model(&id) => {}
        (Some(id), _) => studio.look(|sight| sight.toggle(&id)),
        (None, Some(id)) if event.shift_key() => studio.toggle_selected(id),
        (None, id) => studio.select(id),
    };
    let double_click = move |event: MouseEvent| match id_at(&event) {
        id if !is_click() || !means_model(&id) || attribute(&event, "data-toggle").is_some() => drop(id),
        Some(id) if browser::closest(&event, ".og-entered").is_none() => {
            if !edit_words(desk, &id, &event, camera.point(&element(), &event)) {
                studio.open_element(id);
            }
        }
        _ => desk.add(Some(camera.point(&element(), &event)), Some(screen(&event))),
    };
    let menu = move |event: MouseEvent| {
        event.prevent_default();
        hand.cancel();
        // A key has no place of its own, so the menu opens at the selection.
        if event.button() < 0
            || event.button() == 0 && !event.ctrl_key() && studio.editing.pointer.get_value().is_none()
        {
            let middle = studio
                .selected
                .get_untracked()
                .and_then(|id| Some(studio.editing.chart.get_value()?.shape(&id)?.middle()));
            let ([x, y], frame) = (
                middle.map_or([32.0, 72.0], |point| camera.viewport.get_untracked().to_canvas(point)),
                element().get_bounding_client_rect(),
            );
            return desk.open_context_menu([frame.left() + x, frame.top() + y], None);
        }
        let id = id_at(&event).filter(|_| browser::closest(&event, ".og-entered").is_none());
        if means_model(&id) {
            if id.as_ref().is_none_or(|id| !studio.selected_ids().contains(id)) {
                studio.select(id);
            }
            desk.open_context_menu(screen(&event), Some(camera.point(&element(), &event)));
        }
    };
    let press = move |event: PointerEvent| {
        if !hand.press(&element(), &event) && event.button() <= 1 {
            camera.press(&element(), &event);
        }
    };
    let key = move |event: KeyboardEvent| match &*event.key() {
        "Escape" if hand.cancel() => event.prevent_default(),
        " " => {
            event.prevent_default();
            hand.holds_space.maybe_update(|holds| !std::mem::replace(holds, true));
        }
        _ if arranging::key(desk, &event) => {}
        _ => camera.key(&event, fit),
    };
    let corner = Memo::new(move |_| {
        drawer.with_picture(|picture| picture.poster.bounds()).map(|all| [all.x, all.y]).unwrap_or_default()
    });
    let transform = move || {
        let (viewport, [x, y]) = (camera.viewport.get(), corner.get());
        format!("translate({}px, {}px) scale({}) translate({x}px, {y}px)", viewport.x, viewport.y, viewport.scale)
    };
    view! {
        <div
            class="surface"
            class:pans=move || hand.holds_space.get() || *studio.editing.held.read() == Held::Pan
            class:draws=move || matches!(*studio.editing.held.read(), Held::Draw(_))
            class:wires=move || hand.targets.read().is_some()
            node_ref=surface
            role="application"
            aria-label="Diagram"
            aria-description="Square brackets select the next or the last element. N adds a node, C connects, F2 renames, and I goes to the inspector. The question mark lists all keys."
            tabindex="0"
            on:pointerdown=press
            on:pointermove=move |event| {
                hand.drag(&element(), &event);
                camera.drag(&element(), &event);
            }
            on:pointerup=move |event| {
                hand.release(&element(), &event);
                camera.release(&event);
            }
            on:pointercancel=move |event| {
                hand.cancel();
                camera.release(&event);
            }
            on:pointerleave=move |event| {
                hand.leave();
                camera.release(&event);
            }
            // After a tap comes a mouse's press, which would take the focus from the name of what the tap has placed.
            on:mousedown=move |event| {
                if hand.has_acted() {
                    event.prevent_default();
                }
            }
            on:wheel=move |event| camera.wheel(&element(), &event)
            on:keydown=key
            on:click=click
            on:dblclick=double_click
            on:contextmenu=menu
        >
            <div class="sheet" class:distant=camera.is_distant node_ref=sheet style:transform=transform></div>
            <Overlay desk hand />
        </div>
    }
    .into_any()
}

/// Words other than the title, such as a member or a multiplicity, are edited in the field that they come from.
fn edit_words(Desk { studio, .. }: Desk, id: &str, event: &MouseEvent, point: [f64; 2]) -> bool {
    let words = browser::closest(event, "text:not(.og-title)").and_then(|text| text.text_content()).unwrap_or_default();
    let chart = studio.editing.chart.get_value().unwrap_or_default();
    let tips = chart.shape(id).into_iter().flat_map(|shape| &shape.tips);
    let nearest = tips.min_by(|a, b| distance(a.1, point).total_cmp(&distance(b.1, point))).map_or(0, |tip| tip.0 + 1);
    let is_title =
        words.is_empty() || studio.peek(|session| session.caption(id)).is_some_and(|caption| caption.contains(&words));
    !is_title && browser::focus_field_showing(&words, &format!("End {nearest} "))
}

pub fn screen(event: &MouseEvent) -> [f64; 2] {
    [event.client_x(), event.client_y()].map(f64::from)
}
