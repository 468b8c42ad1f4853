//! Marks what is matched, selected, created, changed and deleted.

use std::collections::HashSet;
use std::time::Duration;

use leptos::{html::Div, prelude::*};
use omnigraph_engine::diagram::Poster;
use omnigraph_engine::session::{Aspect, Difference, Finding, Mismatch, Preview};
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::Drawer;
use super::hand::Hand;
use crate::commands::Desk;
use crate::studio::Studio;

/// How long what a run did stays marked, once it is drawn.
const MOMENT: Duration = Duration::from_secs(4);
/// Marking more elements than this would tell nothing, and restyling them would stall the page.
const MAX_MARKED: usize = 1_000;

/// From afar, so many of the elements with one mark are drawn in full, to show it.
const MAX_DISTANT: usize = 100;

/// The graph variables of a match take these colours in turn.
pub const HELD: [&str; 4] = ["is-held-0", "is-held-1", "is-held-2", "is-held-3"];

pub fn paint(desk: Desk, hand: Hand, sheet: NodeRef<Div>) {
    let (Desk { studio, drawer, .. }, painted, marks) = (desk, Trigger::new(), StoredValue::new(Vec::new()));
    let aspect = studio.watch(|session| session.sight().aspect.clone());
    let preview = Memo::new(move |_| drawer.with_picture(|picture| picture.preview.clone()).flatten());
    // The picture of a preview has ids of its own, and brings its marks along.
    let mark = move |class: &'static str, foreseen: fn(&Preview) -> &[String], ids: Memo<Vec<String>>| {
        let ids = Memo::new(move |_| {
            let (ids, preview) = (ids.read(), preview.read());
            preview.as_ref().map_or(if drawer.is_behind.get() { &[] } else { &ids[..] }, foreseen).to_vec()
        });
        Effect::new(move |was_any: Option<bool>| {
            painted.track();
            let ids = ids.read();
            sheet
                .get()
                .iter()
                .filter(|_| was_any == Some(true) || !ids.is_empty())
                .for_each(|it| set_class(it, class, &ids));
            !ids.is_empty()
        });
        marks.write_value().push(ids);
    };
    let of_graph = move |ids: Vec<String>| if aspect.read().shows_graph() { ids } else { Vec::new() };
    let difference = fresh_difference(studio, drawer);
    let matched = studio.watch(move |session| {
        let name = studio.previewed.get();
        let rule = session.rules().iter().find(|rule| Some(&rule.runnable.name) == name.as_ref());
        of_graph(match session.inquiry() {
            Some((_, Finding::Match { ids, .. } | Finding::Mismatch(Mismatch { ids, .. }))) => ids.clone(),
            _ => rule.map(|rule| rule.first_match.clone()).unwrap_or_default(),
        })
    });
    let selection = move |_: Option<&_>| {
        studio.selection().into_iter().filter(|_| !matches!(*aspect.read(), Aspect::Rule(_))).collect()
    };
    mark("is-matched", |preview| &preview.matched, matched);
    for (colour, class) in HELD.into_iter().enumerate() {
        let held = studio.watch(move |session| {
            let Some((_, Finding::Match { subgraphs, .. })) = session.inquiry() else { return Vec::new() };
            of_graph(subgraphs.iter().skip(colour).step_by(HELD.len()).flat_map(|it| it.1.clone()).collect())
        });
        mark(class, |_| &[], held);
    }
    mark("is-lit", |_| &[], Memo::new(move |_| of_graph(studio.lit.get())));
    mark("is-selected", |_| &[], Memo::new(selection));
    mark(
        "is-created",
        |preview| &preview.created,
        Memo::new(move |_| of_graph(difference.get().unwrap_or_default().created)),
    );
    mark(
        "is-changed",
        |preview| &preview.changed,
        Memo::new(move |_| of_graph(difference.get().unwrap_or_default().changed)),
    );
    mark("is-deleted", |preview| &preview.deleted, Memo::new(|_| Vec::new()));
    mark("is-allowed", |_| &[], Memo::new(move |_| hand.targets.get().unwrap_or_default()));
    mark(
        "is-target",
        |_| &[],
        Memo::new(move |_| hand.feedback.with(|it| it.source.iter().chain(&it.target).cloned().collect())),
    );
    let keys =
        |ids: &Memo<Vec<String>>| Vec::from_iter(ids.read().iter().take(MAX_DISTANT).map(|id| Poster::key_of(id)));
    super::sheet::keep(desk, sheet, Memo::new(move |_| marks.read_value().iter().flat_map(keys).collect()), painted);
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
