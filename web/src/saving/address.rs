//! The page's address and its history entry say where the open model is, so that a reload comes back to it.

use leptos::prelude::*;
use omnigraph_engine::is_link;
use omnigraph_engine::session::Origin;

use crate::{browser, rooms};

#[derive(Clone, PartialEq)]
pub enum Address {
    Example(String),
    /// The fragment.
    Link(String),
    /// The room's address.
    Room(String),
    /// The key. It is no part of the URL, since it means nothing in another browser.
    Stored(String),
    Empty,
}

impl Address {
    pub fn of(origin: &Origin) -> Self {
        match origin {
            Origin::Example(name) => Self::Example(name.clone()),
            Origin::Link(fragment) => Self::Link(fragment.clone()),
            Origin::Room(address) => Self::Room(address.clone()),
            Origin::Stored(entry) => Self::Stored(entry.key.clone()),
            Origin::None => Self::Empty,
        }
    }

    /// What the URL asks for.
    pub fn requested() -> Option<Self> {
        link()
            .map(Self::Link)
            .or_else(|| room().map(Self::Room))
            .or_else(|| browser::query_parameter("example").map(Self::Example))
    }

    /// What this tab had before it was reloaded.
    pub fn remembered() -> Option<Self> {
        match window().history().ok()?.state().ok()?.as_string()?.split_once(':')? {
            ("example", name) => Some(Self::Example(name.into())),
            ("stored", key) => Some(Self::Stored(key.into())),
            ("empty", _) => Some(Self::Empty),
            _ => None,
        }
    }

    /// Without adding to the browser's history.
    pub fn write(&self, with_url: bool) {
        let (state, suffix) = match self {
            Self::Example(name) => (format!("example:{name}"), format!("?example={name}")),
            Self::Link(fragment) => (String::new(), fragment.clone()),
            Self::Room(address) => (String::new(), rooms::fragment(address)),
            Self::Stored(key) => (format!("stored:{key}"), String::new()),
            Self::Empty => ("empty:".into(), String::new()),
        };
        if let (Ok(history), Ok(path)) = (window().history(), window().location().pathname()) {
            _ = history.replace_state_with_url(&state.into(), "", with_url.then(|| path + &suffix).as_deref());
        }
    }
}

/// The URL stays as it came until the model is somewhere else.
pub fn keep(address: Memo<Address>) {
    address.get_untracked().write(false);
    Effect::watch(move || address.get(), |address, _, _| address.write(true), false);
}

/// The fragment, if it is a model link.
pub fn link() -> Option<String> {
    window().location().hash().ok().filter(|fragment| is_link(fragment))
}

/// What the fragment says, if it is a room's link.
pub fn room() -> Option<String> {
    rooms::address_in(&window().location().hash().ok()?)
}
