//! Making and opening model links.

use leptos::prelude::*;
use omnigraph_engine::session::{Origin, Report, Session, Sight, Tone, read_link};

use crate::components::Dialog;
use crate::studio::Studio;
use crate::{browser, saving};

/// Browsers open no longer address.
const LONGEST_URL: usize = 2_000_000;

/// Copies a link to the model, and shows it.
pub fn share(studio: Studio) {
    let location = window().location();
    let page = [location.origin(), location.pathname()].map(Result::unwrap_or_default).concat();
    let link = studio.peek(Session::share).ok().map(|fragment| page + &fragment);
    studio.dialog.set(Some(Dialog::Share(link.filter(|link| link.len() <= LONGEST_URL))));
}

/// Opens a link's model as a copy. Else it says why not, and leaves the model as it is.
pub fn open(studio: Studio, link: &str) {
    match read_link(link) {
        Ok((workspace, sight)) => {
            let fragment = link.find('#').map_or("", |at| &link[at..]).split_whitespace().collect();
            saving::open(studio, workspace, Origin::Link(fragment));
            welcome(studio, sight);
        }
        Err(report) => studio.notice.set(Some(*report)),
    }
}

/// Shows what the sender saw, and asks about files on other sites.
pub fn welcome(studio: Studio, sight: Sight) {
    studio.look(|shown| *shown = sight);
    if browser::is_narrow() {
        studio.shows_text.set(false);
        studio.shows_rules.set(false);
    } else {
        let note = "Your edits are saved in this browser, and change nothing for the sender.";
        studio.notice.set(Some(Report::new(Tone::Neutral, "Opened a copy from a link", vec![note.into()])));
    }
    let rooms = studio.peek(|session| session.rooms().to_vec());
    studio.together.withhold(&rooms);
    let urls = [studio.peek(Session::missing_urls), rooms].concat();
    studio.dialog.set((!urls.is_empty()).then_some(Dialog::LoadUrls(urls)));
}
