//! Working together: connects the session to `ts/rooms`, which has the shared texts, the servers and the people.

use leptos::{prelude::*, task::spawn_local};
use omnigraph_engine::File;
use omnigraph_engine::session::{Aspect, Incoming, Origin, Outgoing, Report, Session, Tone, Workspace};

use crate::browser::rooms::{self as script, Host, Rooms, Texts, Wanted};
use crate::saving;
use crate::studio::Studio;

/// A room's link has this, its version, a dot and the room's address.
const MARK: &str = "#r=";

#[derive(Clone, Copy)]
pub struct Together {
    rooms: RwSignal<Option<Rooms>, LocalStorage>,
    is_loading: StoredValue<bool>,
    shows_dialog: RwSignal<bool>,
    withheld: RwSignal<Vec<String>>,
}

impl Default for Together {
    fn default() -> Self {
        Self {
            rooms: RwSignal::new_local(None),
            is_loading: StoredValue::new(false),
            shows_dialog: RwSignal::new(false),
            withheld: RwSignal::new(script::withheld()),
        }
    }
}

impl Together {
    pub fn send(self, outgoing: Option<Outgoing>) {
        if let Some(outgoing) = outgoing {
            self.rooms.get_untracked().inspect(|rooms| rooms.send(&outgoing));
        }
    }

    /// A server learns of whoever joins it, so for the parts that a link names, that is the reader's choice.
    pub fn withhold(self, addresses: &[String]) {
        if !addresses.is_empty() {
            self.change_withheld(|all| {
                all.retain(|address| !addresses.contains(address));
                all.extend_from_slice(addresses);
            });
        }
    }

    /// Whether it was withheld.
    pub fn allow(self, address: &str) -> bool {
        let was_withheld = self.withheld.read_untracked().iter().any(|known| known == address);
        if was_withheld {
            self.change_withheld(|all| all.retain(|known| known != address));
        }
        was_withheld
    }

    pub fn withheld_of(self, session: &Session) -> Vec<String> {
        let withheld = self.withheld.read();
        session.rooms().iter().filter(|address| withheld.contains(address)).cloned().collect()
    }

    fn change_withheld(self, change: impl FnOnce(&mut Vec<String>)) {
        self.withheld.update(change);
        script::withhold(self.withheld.get_untracked());
    }
}

/// What follows the mark of a room's link. The script checks it, and says what is wrong with it.
pub fn address_in(link: &str) -> Option<String> {
    let (page, rest) = link.trim().split_once(MARK)?;
    let is_link = (page.is_empty() || page.starts_with("http")) && !link.trim().contains(char::is_whitespace);
    is_link.then(|| rest.into())
}

pub fn fragment(address: &str) -> String {
    format!("{MARK}{address}")
}

/// What is open until a room's files have come.
pub fn empty_room() -> Workspace {
    Workspace::new(&[File::new("room.omni", "")])
}

pub fn show_dialog(studio: Studio) {
    studio.together.shows_dialog.set(true);
}

/// Opens a room. One that has just been made of the open model comes with its files.
pub fn enter(studio: Studio, address: String, files: &[File]) {
    let origin = Origin::Room(address);
    if *studio.saver.keeper.read_untracked().origin() == origin {
        return;
    } else if files.is_empty() {
        return saving::open(studio, empty_room(), origin);
    }
    let sight = studio.peek(|session| session.sight().clone());
    saving::open(studio, Workspace::in_order(files), origin);
    studio.look(|shown| *shown = sight);
}

/// Tells the script what the open model needs, and loads it once there is something to tell.
pub fn keep_in_step(studio: Studio) {
    let together = studio.together;
    let wanted = studio.watch(move |session| {
        let withheld = together.withheld.read();
        let keeper = studio.saver.keeper.read();
        Wanted {
            room: if let Origin::Room(address) = keeper.origin_of(session.workspace()) {
                Some(address.clone())
            } else {
                None
            },
            parts: session.rooms().iter().filter(|address| !withheld.contains(address)).cloned().collect(),
            is_live: session.is_live(),
            is_broken: session.is_broken(),
        }
    });
    Effect::new(move || {
        let (wanted, shows_dialog) = (wanted.get(), together.shows_dialog.get());
        let Some(rooms) = together.rooms.get() else {
            if wanted.room.is_some() && !wanted.is_live {
                studio.update(|session| session.go_live(true));
            }
            if shows_dialog || wanted.room.is_some() || !wanted.parts.is_empty() {
                spawn_local(load(studio));
            }
            return;
        };
        untrack(|| rooms.follow(&wanted));
        if std::mem::take(&mut *together.shows_dialog.write_untracked()) {
            untrack(|| rooms.show_dialog());
        }
    });
    let picture = studio.watch(|session| match &session.sight().aspect {
        Aspect::Model | Aspect::Incidence => "model".to_owned(),
        Aspect::Schema => "types".into(),
        Aspect::Rule(name) => format!("rule {name}"),
    });
    Effect::new(move || {
        together.rooms.get().inspect(|rooms| rooms.select(studio.selection().into_iter().collect(), &picture.read()));
    });
}

async fn load(studio: Studio) {
    let together = studio.together;
    if std::mem::replace(&mut *together.is_loading.write_value(), true) {
        return;
    }
    match Rooms::load(host(studio)).await {
        Some(rooms) => together.rooms.set(Some(rooms)),
        None => {
            *together.shows_dialog.write_untracked() = false;
            let note = "Its part of the studio could not be loaded. Check the connection, and reload the page.";
            studio.notice.set(Some(Report::new(Tone::Failure, "Cannot work together", vec![note.into()])));
        }
    }
    together.is_loading.set_value(false);
}

fn host(studio: Studio) -> Host {
    let texts = |files: &[File]| files.iter().map(|file| (file.name().into(), file.text().into())).collect();
    let own = move || studio.peek(|session| session.workspace().without_room_parts());
    let files = |texts: Texts| Vec::from_iter(texts.into_iter().map(|(name, text)| File::new(name, text)));
    Host {
        files: Box::new(move || texts(own().files())),
        go_live: Box::new(move |is_room| texts(&studio.update(|session| session.go_live(is_room)))),
        receive: Box::new(move |incoming| receive(studio, incoming)),
        enter: Box::new(move |address, texts| enter(studio, address, &files(texts))),
        leave: Box::new(move || studio.open(Workspace::in_order(own().files()))),
        // These hold ids, or a text, from before.
        is_busy: Box::new(move || {
            studio.peek(Session::is_running)
                || studio.editing.picker.read_untracked().is_some()
                || studio.editing.question.read_untracked().is_some()
        }),
        editor: Box::new(move || studio.text.editor.get_value().into()),
        tell: Box::new(move |headline, note| {
            studio.notice.set(Some(Report::new(Tone::Neutral, headline, vec![note])));
        }),
    }
}

/// What is selected, or being renamed, stays so.
fn receive(studio: Studio, incoming: Incoming) {
    let renaming = studio.editing.renaming.get_untracked();
    let ids: Vec<String> = renaming.iter().cloned().chain(studio.selected_ids()).collect();
    studio.follows_change.set_value(false);
    let successors = studio.update(|session| session.receive(incoming, &ids));
    let successors = std::collections::BTreeMap::from_iter(ids.into_iter().zip(successors));
    let successor = |id: &String| successors.get(id).cloned().flatten();
    studio.reselect(successor);
    if renaming.as_ref().and_then(successor) != renaming {
        studio.editing.renaming.set(renaming.as_ref().and_then(successor));
    }
}
