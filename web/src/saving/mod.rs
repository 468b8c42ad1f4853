//! Saving as you go. `session::Keeper` decides; this gives it the store, the clock and the page's address.

mod address;
mod models;
mod start;

use std::time::Duration;

use leptos::{ev, prelude::*, task::spawn_local};
use omnigraph_engine::session::{Keeper, Origin, Report, Standing, Tone};

use crate::browser::{self, rescue, store, transfer};
use crate::files;
use crate::studio::Studio;
pub use models::*;
pub use start::Start;

/// A save waits for a pause in the changes this long,
const PAUSE: Duration = Duration::from_millis(250);
/// but not for longer than this.
const PATIENCE_MILLIS: f64 = 2000.0;

#[derive(Clone, Copy, Default)]
pub struct Saver {
    pub keeper: RwSignal<Keeper>,
    /// What became of a save that met another tab's. The next key would dismiss a notice.
    pub news: RwSignal<Option<Report>>,
    /// The timer of the next save, and since when that has been put off.
    pending: StoredValue<Option<(TimeoutHandle, f64)>>,
}

/// Keeps the store, the address and the rescue copy in step with the session, for as long as the page lives.
fn keep(studio: Studio) {
    let keeper = studio.saver.keeper;
    let files = studio.watch(|session| session.workspace().files().to_vec());
    let viewpoint = studio.watch(|session| session.viewpoint());
    Effect::new(move || {
        // Another model may have the very same files.
        drop((files.read(), viewpoint.read()));
        follow(studio);
        save_soon(studio);
    });
    Effect::new(move || {
        let keeper = keeper.read();
        let base = if let Origin::Stored(entry) = keeper.origin() { entry.latest().revision } else { 0 };
        let is_unsaved = keeper.standing() == Standing::Saving;
        studio.peek(|session| rescue::hold(session.workspace(), base, is_unsaved, keeper.has_unsaved()));
    });
    address::keep(Memo::new(move |_| address::Address::of(keeper.read().origin())));

    window_event_listener(ev::beforeunload, move |_| save_now(studio));
    window_event_listener(ev::blur, move |_| save_now(studio));
    window_event_listener(ev::focus, move |_| spawn_local(catch_up(studio)));
    window_event_listener(ev::hashchange, move |_| spawn_local(start::navigate(studio)));
    transfer::on_arrival(move |chosen| spawn_local(files::open(studio, chosen)));
}

fn follow(studio: Studio) {
    studio.peek(|session| studio.saver.keeper.write().follow(session.workspace()));
}

fn save_soon(studio: Studio) {
    let (pending, now) = (studio.saver.pending, browser::now());
    let since = pending.get_value().map_or(now, |(_, since)| since);
    if now - since < PATIENCE_MILLIS {
        pending.get_value().into_iter().for_each(|(timer, _)| timer.clear());
        pending.set_value(set_timeout_with_handle(move || save_now(studio), PAUSE).ok().map(|timer| (timer, since)));
    }
}

fn save_now(studio: Studio) {
    studio.saver.pending.set_value(None);
    spawn_local(save(studio));
}

/// Writes all that is unsaved, unless a save is under way; that one then goes on to do so.
async fn save(studio: Studio) {
    let keeper = studio.saver.keeper;
    follow(studio);
    let next = || keeper.write().begin_save(js_sys::Date::now(), &store::new_key());
    while let Some(save) = next() {
        let outcome = store::save(&save).await;
        let news = keeper.write().finish_save(outcome);
        if news.is_some() {
            studio.saver.news.set(news);
        }
    }
}

/// Tries the failed saves again.
pub fn retry(studio: Studio) {
    studio.saver.keeper.write().retry();
    save_now(studio);
}

/// A tab that has nothing unsaved takes over what another has saved meanwhile, so that the two seldom part.
async fn catch_up(studio: Studio) {
    let at_rest = || {
        let keeper = studio.saver.keeper.read_untracked();
        let is_idle = !studio.is_running.get_untracked() && studio.dialog.read_untracked().is_none();
        match keeper.origin() {
            Origin::Stored(entry) if is_idle && keeper.standing() == Standing::Saved => Some(entry.clone()),
            _ => None,
        }
    };
    let Some(known) = at_rest() else { return };
    if store::entry(&known.key).await.is_ok_and(|entry| entry != known)
        && let Ok((workspace, entry)) = store::model(&known.key).await
        && at_rest() == Some(known)
    {
        let sight = studio.peek(|session| session.sight().clone());
        open(studio, workspace, Origin::Stored(entry));
        studio.look(|shown| *shown = sight);
        studio.notice.set(Some(Report::new(Tone::Neutral, "Brought up to date with another tab", Vec::new())));
    }
}
