//! What is drawn over the picture: handles, the signs of problems, and the gesture under way. All of it is in the
//! screen's pixels, so it keeps its size at any zoom.

use leptos::prelude::*;
use omnigraph_engine::diagram::{Rect, Trace};
use omnigraph_engine::session::{Chart, Point, Session, Shape, Trouble, Viewport};

use super::hand::{Feedback, Hand};
use crate::commands::Desk;
use crate::editing::Held;

/// Between a box and its handles.
const HANDLE_GAP: f64 = 13.0;
/// More signs than this would hide the diagram.
const MAX_SIGNS: usize = 200;

#[component]
pub fn Overlay(desk: Desk, hand: Hand) -> impl IntoView {
    let Desk { studio, drawer, camera } = desk;
    let (can_edit, troubles) = (studio.watch(Session::can_edit), studio.watch(Session::troubles));
    let chart = move || drawer.with_picture(|picture| picture.chart.clone()).filter(|_| !drawer.is_behind.get());
    let is_idle = Memo::new(move |_| {
        *hand.feedback.read() == Feedback::default()
            && *studio.editing.held.read() == Held::Select
            && studio.editing.renaming.read().is_none()
    });
    let handles = move || {
        let (chart, viewport) = (chart().filter(|_| can_edit.get() && is_idle.get())?, camera.viewport.get());
        let selected = studio.selected.get().filter(|_| studio.selection().len() == 1);
        let hovered = hand.hovered.get().filter(|id| Some(id) != selected.as_ref());
        let of = |id: Option<String>, is_selected| Some(handles(chart.shape(&id?)?, is_selected, viewport));
        Some((of(selected, true), of(hovered, false)))
    };
    let signs = move || chart().map(|chart| signs(&chart, &troubles.read(), camera.viewport.get()));
    view! {
        <svg class="overlay" aria-hidden="true">
            <g>{signs}</g>
            <g>{handles}</g>
            <g>{move || gesture(&hand.feedback.read(), camera.viewport.get())}</g>
        </svg>
    }
    .into_any()
}

fn handles(shape: &Shape, is_selected: bool, viewport: Viewport) -> AnyView {
    let ([x, y], Rect { width, height, .. }) = (viewport.to_canvas(shape.middle()), shape.bounds);
    let [across, down] = [width, height].map(|length| length * viewport.scale / 2.0 + HANDLE_GAP);
    let starts = match shape.trace {
        Trace::Figure => vec![[x + across, y], [x, y + down], [x - across, y], [x, y - down]],
        Trace::Port if width > 2.0 * height => vec![[x + across, y], [x - across, y]],
        Trace::Line => vec![[x, y]],
        Trace::Port | Trace::Frame => Vec::new(),
    };
    let start = |[x, y]: Point| {
        view! {
            <g class="handle start" data-handle=shape.id.clone() transform=format!("translate({x} {y})")>
                <circle class="reach" r="10" />
                <circle r="6" />
                <path d="M-3 0h6M0-3v6" />
            </g>
        }
    };
    let end = |&(index, tip): &(usize, Point)| {
        let [x, y] = viewport.to_canvas(tip);
        view! {
            <g class="handle end" data-handle=shape.id.clone() data-end=index transform=format!("translate({x} {y})")>
                <circle class="reach" r="10" />
                <circle r="4.5" />
            </g>
        }
    };
    (starts.into_iter().map(start).collect_view(), shape.tips.iter().filter(|_| is_selected).map(end).collect_view())
        .into_any()
}

fn signs(chart: &Chart, troubles: &[Trouble], viewport: Viewport) -> AnyView {
    let mut seen = std::collections::BTreeSet::new();
    let sign = |trouble: &Trouble| {
        let shape = chart.shape(&trouble.id)?;
        let corner = if shape.trace == Trace::Line {
            shape.middle()
        } else {
            [shape.bounds.x + shape.bounds.width, shape.bounds.y]
        };
        let ([x, y], lift) = (viewport.to_canvas(corner), if shape.trace == Trace::Line { 14.0 } else { 0.0 });
        let class = if trouble.is_error { "sign failure" } else { "sign warning" };
        let words = leptos::svg::title().child(trouble.message.replace('`', ""));
        Some(view! {
            <g class=class data-sign=trouble.id.clone() transform=format!("translate({} {})", x + lift, y - lift)>
                {words}
                <circle r="8" />
                <path d="M0-4v4.5M0 3.6v.1" />
            </g>
        })
    };
    troubles
        .iter()
        .filter(|trouble| seen.insert(&trouble.id))
        .take(MAX_SIGNS)
        .filter_map(sign)
        .collect_view()
        .into_any()
}

fn gesture(Feedback { frame, wire, guides, ghost, .. }: &Feedback, viewport: Viewport) -> AnyView {
    let line = |class: &'static str, points: &[Point; 2]| {
        let [[x1, y1], [x2, y2]] = points.map(|point| viewport.to_canvas(point));
        view! { <path class=class d=format!("M{x1} {y1}L{x2} {y2}") /> }
    };
    let rectangle = |class: &'static str, corners: [Point; 2]| {
        let [[x1, y1], [x2, y2]] = corners.map(|point| viewport.to_canvas(point));
        view! { <path class=class d=format!("M{x1} {y1}H{x2}V{y2}H{x1}Z") /> }
    };
    (
        frame.map(|corners| rectangle("frame", corners)),
        ghost.map(|Rect { x, y, width, height }| rectangle("ghost", [[x, y], [x + width, y + height]])),
        wire.as_ref().map(|points| line("wire", points)),
        guides.iter().map(|points| line("guide", points)).collect_view(),
    )
        .into_any()
}
