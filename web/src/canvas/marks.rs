//! Puts the picture into the page, and marks what is matched, selected, created and changed.

use std::collections::HashSet;
use std::time::Duration;

use leptos::{html::Div, prelude::*};
use omnigraph_engine::session::Difference;
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::Drawer;
use crate::studio::Studio;

/// How long what a run did stays marked, once it is drawn.
const MOMENT: Duration = Duration::from_secs(4);
/// Marking more elements than this would tell nothing, and restyling them would stall the page.
const MAX_MARKED: usize = 1_000;

pub fn paint(studio: Studio, drawer: Drawer, sheet: NodeRef<Div>) {
    let svg = Memo::new(move |_| drawer.with_picture(|picture| picture.inline.clone()).unwrap_or_default());
    let painted = Trigger::new();
    Effect::new(move || {
        if let Some(sheet) = sheet.get() {
            // The only markup that is not Leptos's. The diagram's writer escapes all of the user's text.
            sheet.set_inner_html(&svg.read());
            painted.notify();
        }
    });

    let shows_graph = studio.watch(|session| session.sight().aspect.shows_graph());
    let mark = move |class: &'static str, ids: Memo<Vec<String>>| {
        Effect::new(move || {
            painted.track();
            if let Some(sheet) = sheet.get() {
                let ids = ids.read();
                set_class(&sheet, class, if drawer.is_behind.get() || !shows_graph.get() { &[] } else { &ids });
            }
        });
    };
    let difference = fresh_difference(studio, drawer);
    let matched = studio.watch(move |session| {
        let name = studio.previewed.get();
        let rule = session.rules().iter().find(|rule| Some(&rule.runnable.name) == name.as_ref());
        rule.map(|rule| rule.first_match.clone()).unwrap_or_default()
    });
    mark("is-matched", matched);
    mark("is-selected", Memo::new(move |_| studio.selection().into_iter().collect()));
    mark("is-created", Memo::new(move |_| difference.get().unwrap_or_default().created));
    mark("is-changed", Memo::new(move |_| difference.get().unwrap_or_default().changed));
}

/// What the last run did, for a moment.
fn fresh_difference(studio: Studio, drawer: Drawer) -> RwSignal<Option<Difference>> {
    let difference = studio.watch(|session| session.report().map(|report| report.difference.clone()));
    let fresh = RwSignal::new(None);
    Effect::new(move |earlier: Option<Option<TimeoutHandle>>| {
        earlier.flatten().inspect(|timer| timer.clear());
        let is_small = |difference: &Difference| difference.created.len() + difference.changed.len() <= MAX_MARKED;
        fresh.set(difference.get().filter(is_small).filter(|_| !drawer.is_behind.get()));
        set_timeout_with_handle(move || fresh.set(None), MOMENT).ok()
    });
    fresh
}

/// Gives a class to the elements with these ids, and takes it from all others.
fn set_class(sheet: &Element, class: &str, ids: &[String]) {
    let ids: HashSet<&str> = ids.iter().map(String::as_str).collect();
    let selector = if ids.is_empty() { format!(".{class}") } else { "[data-id]".into() };
    let Ok(groups) = sheet.query_selector_all(&selector) else { return };
    for group in (0..groups.length()).filter_map(|index| groups.item(index)) {
        let group: Element = group.unchecked_into();
        let is_wanted = group.get_attribute("data-id").is_some_and(|id| ids.contains(&*id));
        _ = group.class_list().toggle_with_force(class, is_wanted);
    }
}
