//! What is drawn over the picture: handles, the signs of problems, and the gesture under way. All of it is in the
//! screen's pixels, so it keeps its size at any zoom.

use leptos::prelude::*;
use omnigraph_engine::diagram::{Poster, Rect, Trace};
use omnigraph_engine::session::{Chart, NAME_SIZE, Point, Session, Shape, Trouble, Viewport, signposts};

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
    let chart = move || drawer.with_picture(|picture| picture.chart.get().clone()).filter(|_| !drawer.is_behind.get());
    let is_idle = Memo::new(move |_| {
        *hand.feedback.read() == Feedback::default()
            && *studio.editing.held.read() == Held::Select
            && studio.editing.renaming.read().is_none()
    });
    let handles = move || {
        (can_edit.get() && is_idle.get() && !camera.is_distant.get()).then_some(())?;
        let selected = studio.selected.get().filter(|_| studio.selection().len() == 1);
        let hovered = hand.hovered.get().filter(|id| Some(id) != selected.as_ref());
        selected.as_ref().or(hovered.as_ref())?;
        let (chart, viewport) = (chart()?, camera.viewport.get());
        let of = |id: Option<String>, is_selected| Some(handles(chart.shape(&id?)?, is_selected, viewport));
        Some((of(selected, true), of(hovered, false)))
    };
    let placed = Memo::new(move |_| {
        (!troubles.read().is_empty()).then(|| Some(place_signs(&*chart()?, &troubles.read()))).flatten()
    });
    let signs = move || placed.read().as_ref().map(|placed| signs(placed, camera.viewport.get()));
    let names = move || {
        let write = |poster: &Poster| names(poster, camera.viewport.get(), camera.canvas_size.get());
        camera.is_distant.get().then(|| drawer.with_picture(|picture| write(&picture.poster)))
    };
    view! {
        <svg class="overlay" aria-hidden="true">
            <g class="landmarks" font-size=NAME_SIZE>{names}</g>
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

fn names(poster: &Poster, viewport: Viewport, canvas: [f64; 2]) -> AnyView {
    let posts = signposts(poster, viewport, canvas).into_iter();
    let name = |([x, y], name, class): (Point, String, &'static str)| view! { <text class=class x=x.round() y=y.round()>{name}</text> };
    posts
        .map(|(at, it)| name((at, it.name.clone(), if it.is_container { "container" } else { "" })))
        .collect_view()
        .into_any()
}

/// One trouble of each element, with its place in the diagram and how far its sign stands off that.
fn place_signs(chart: &Chart, troubles: &[Trouble]) -> Vec<(Trouble, Point, f64)> {
    let mut seen = std::collections::BTreeSet::new();
    let place = |trouble: &Trouble| {
        let shape = chart.shape(&trouble.id)?;
        Some(match shape.trace {
            Trace::Line => (trouble.clone(), shape.middle(), 14.0),
            _ => (trouble.clone(), [shape.bounds.x + shape.bounds.width, shape.bounds.y], 0.0),
        })
    };
    troubles.iter().filter(|trouble| seen.insert(&trouble.id)).take(MAX_SIGNS).filter_map(place).collect()
}

fn signs(placed: &[(Trouble, Point, f64)], viewport: Viewport) -> AnyView {
    let sign = |(trouble, corner, lift): &(Trouble, Point, f64)| {
        let [x, y] = viewport.to_canvas(*corner);
        let class = if trouble.is_error { "sign failure" } else { "sign warning" };
        let words = leptos::svg::title().child(trouble.message.replace('`', ""));
        view! {
            <g class=class data-sign=trouble.id.clone() transform=format!("translate({} {})", x + lift, y - lift)>
                {words}
                <circle r="8" />
                <path d="M0-4v4.5M0 3.6v.1" />
            </g>
        }
    };
    placed.iter().map(sign).collect_view().into_any()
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
