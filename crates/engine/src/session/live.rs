//! Working together. The host keeps the files in shared texts and merges them; the session tells it what this person
//! has changed, and takes what all have made of the files.

use std::collections::BTreeMap;
use std::ops::Range;

use omnigraph_graph::{Item, Labels};
use serde::{Deserialize, Serialize};

use super::history::History;
use super::shelf::is_room;
use super::{Action, Gesture, Order, Report, Session, Tone, Utf16Offsets, Workspace, byte_offset, changes};
use crate::{File, Model};

/// Following an element without a name costs a pass over the model, so only this many are followed.
const MOST_FOLLOWED: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Live {
    /// Ends every name that is made up here, and is nobody else's.
    tag: String,
    /// The files as the host has them,
    agreed: Vec<File>,
    /// and the step of the history that they are the outcome of.
    step: usize,
    /// The names of the files that this person may only read.
    locked: Vec<String>,
    /// Whether the room's files are yet to come.
    is_waiting: bool,
    /// Whether the picture stopped following the text at a change that was not typed here.
    is_broken_by_others: bool,
    /// The boxes that the last gesture was about. It may have written the positions of others too.
    chosen: Vec<String>,
    /// An undo or a redo that the host is yet to hear of.
    journey: Option<Outgoing>,
}

/// What the host is to do to the shared texts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Outgoing {
    /// Makes them these files.
    Change {
        /// The step of the history that it is a part of. It swallows any later ones.
        step: usize,
        /// What made it.
        cause: Cause,
        /// Each file's name, and its text if that is new.
        files: Vec<(String, Option<String>)>,
        /// The names of the boxes whose positions were chosen, and not merely kept.
        chosen: Vec<String>,
    },
    /// Takes back this person's changes from this step on.
    Undo(usize),
    /// Makes them again, up to this step.
    Redo(usize),
}

/// What has made a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs)]
pub enum Cause {
    Typing,
    Gesture,
    Run,
}

/// The shared texts as they now read.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Incoming {
    /// Each file's name and text, the model's own first. There are none until a room has been reached.
    pub files: Vec<(String, String)>,
    /// The names of those that this person may only read.
    pub locked: Vec<String>,
    /// What this person's made-up names are to end in.
    pub tag: String,
    /// Whether the change was typed, and so may be half done.
    pub is_typed: bool,
}

impl Session {
    /// From now on the host has the files, and undoes changes. Gives the model's own. Those of a room come later, and
    /// until then nothing can be changed.
    pub fn go_live(&mut self, is_room: bool) -> Vec<File> {
        self.history = History::default();
        self.live = Some(Live { agreed: self.workspace.files().to_vec(), is_waiting: is_room, ..Live::default() });
        self.workspace.without_room_parts().files().to_vec()
    }

    /// Whether the host has the files. That ends when another model is opened.
    pub fn is_live(&self) -> bool {
        self.live.is_some()
    }

    /// The addresses of the rooms that the model names as parts, whether they have been reached or not.
    pub fn rooms(&self) -> &[String] {
        &self.rooms
    }

    /// Whether the file of this name can only be read.
    pub fn is_locked(&self, name: &str) -> bool {
        self.live.as_ref().is_some_and(|live| live.is_waiting || live.locked.iter().any(|locked| locked == name))
    }

    /// Whether that holds for all files.
    pub fn is_view_only(&self) -> bool {
        self.workspace.files().iter().all(|file| self.is_locked(file.name()))
    }

    /// What has been done here since the host last asked. A change of what is locked is taken back, and reported.
    pub fn take_outgoing(&mut self) -> Option<Outgoing> {
        let live = self.live.as_mut()?;
        if live.journey.is_some() || live.agreed == self.workspace.files() {
            live.step = self.history.depth();
            return live.journey.take();
        }
        let (agreed, files) = (live.agreed.clone(), self.workspace.files());
        let is_changed = |file: &&File| !(agreed.contains(file) && files.contains(file));
        let refused = agreed.iter().chain(files).filter(is_changed).find(|file| self.is_locked(file.name()));
        if let Some(file) = refused.cloned() {
            self.refuse_change(&file, agreed);
            return None;
        }
        let cause = match self.history.undoable() {
            _ if self.is_typed => Cause::Typing,
            Some(Action::Run(_)) => Cause::Run,
            _ => Cause::Gesture,
        };
        let news = |file: &File| (file.name().into(), (!agreed.contains(file)).then(|| file.text().into()));
        let live = self.live.as_mut()?;
        live.is_broken_by_others &= cause != Cause::Typing;
        (live.agreed, live.step) = (files.to_vec(), self.history.depth());
        let (files, chosen) = (files.iter().map(news).collect(), std::mem::take(&mut live.chosen));
        Some(Outgoing::Change { step: live.step, cause, files, chosen })
    }

    /// Takes the shared texts, as no step of the history. Tells what has become of the elements with these ids.
    pub fn receive(&mut self, incoming: Incoming, ids: &[String]) -> Vec<Option<String>> {
        let (earlier, Incoming { files, locked, tag, is_typed }) = (self.last_good.clone(), incoming);
        let was_drawn = self.is_checked && !self.is_outdated();
        let Some(live) = self.live.as_mut().filter(|_| !files.is_empty()) else {
            return ids.iter().cloned().map(Some).collect();
        };
        let files: Vec<File> = files.into_iter().map(|(name, text)| File::new(name, text)).collect();
        let (is_first, is_retagged) = (std::mem::take(&mut live.is_waiting), live.tag != tag);
        let workspace = self.workspace.with_all_files(files);
        (live.agreed, live.locked, live.tag) = (workspace.files().to_vec(), locked, tag);
        live.is_broken_by_others |= was_drawn;
        self.is_checked &= !is_retagged;
        if workspace.files() != self.workspace.files() {
            let is_new_model = is_first && self.workspace.bytes() == 0;
            if is_new_model {
                self.leave_model();
            }
            // A run that is under way would write over it. Hosts wait for its end, unless a part has come or gone.
            self.running = None;
            let (unnamed, report) = (self.unnamed.take(), self.report.take());
            self.replace(workspace);
            (self.unnamed, self.is_typed) = (unnamed, is_typed);
            self.report = report.map(|report| Report::new(report.tone, report.headline, report.notes));
            self.check();
            if is_new_model {
                self.start_on_overview();
            }
        }
        self.check();
        let mut followed = 0;
        let mut successor = |id: &String| {
            let (old, new) = (earlier.as_ref()?, self.last_good.as_ref()?);
            let is_named = !self.sight.aspect.shows_graph() || !id.starts_with('_') || old.graph().named(id).is_some();
            if is_named && (new.graph().named(id).is_some() || self.inspect(id).is_some()) {
                return Some(id.clone());
            }
            followed += 1;
            (followed <= MOST_FOLLOWED && self.sight.aspect.shows_graph()).then(|| in_place_of(old, new, id))?
        };
        ids.iter().map(&mut successor).collect()
    }

    /// Notes the boxes that a [placing](Self::place) was about, under the ids that it has left them.
    pub fn note_placed(&mut self, order: &Order, renamed: &BTreeMap<String, String>) {
        if let Some(Gesture::Move(ids, _) | Gesture::Tidy(ids)) = &order.gesture {
            self.note_chosen(ids.iter().map(|id| renamed.get(id).unwrap_or(id).clone()).collect());
        }
    }

    pub(super) fn note_chosen(&mut self, ids: Vec<String>) {
        if let Some(live) = &mut self.live {
            live.chosen = ids;
        }
    }

    pub(super) fn is_broken_by_others(&self) -> bool {
        let is_by_others = self.live.as_ref().is_some_and(|live| live.is_broken_by_others);
        is_by_others && self.is_checked && self.is_outdated() && self.last_good.is_some()
    }

    pub(super) fn name_tag(&self) -> &str {
        self.live.as_ref().map_or("", |live| &live.tag)
    }

    /// Leaves an undo or a redo to the host, which knows this person's changes from those of others.
    pub(super) fn ask_host_to_travel(&mut self, from: usize) {
        let to = self.history.depth();
        if let Some(live) = &mut self.live {
            live.journey = Some(if to < from { Outgoing::Undo(from) } else { Outgoing::Redo(to) });
        }
        (self.report, self.playback, self.unnamed) = (None, None, None);
    }

    /// Going live has emptied the history, so all of it is about the shared texts, which another model has not.
    pub(super) fn end_live(&mut self) {
        if self.live.take().is_some() {
            self.history = History::default();
        }
    }

    fn refuse_change(&mut self, file: &File, agreed: Vec<File>) {
        if self.live.as_ref().is_some_and(|live| live.step < self.history.depth()) {
            self.history.forget_last();
        }
        self.replace(self.workspace.with_all_files(agreed));
        self.check();
        let why = match is_room(file.name()) {
            true => format!("That would change `{}`, which is in a room that you may only view.", title(file.name())),
            false => VIEW_ONLY.into(),
        };
        self.report = Some(Report::new(Tone::Warning, "Nothing was changed", vec![why]));
    }
}

pub(super) const VIEW_ONLY: &str = "You may only view this room. Ask for its edit link, or leave it with a copy.";

impl Workspace {
    /// Without the files that other rooms have lent it.
    pub fn without_room_parts(&self) -> Self {
        self.with_all_files(self.files().iter().filter(|file| !is_room(file.name())).cloned().collect())
    }
}

/// A file's name for people to read. That of a file in another room is mostly the room's id.
pub fn title(name: &str) -> String {
    match name.split_once("://").filter(|_| is_room(name)) {
        Some((_, rest)) => {
            format!("{} at {}", super::workspace::last_step(rest), rest.split('/').next().unwrap_or_default())
        }
        None => name.into(),
    }
}

/// The element that is declared where the one with this id was.
fn in_place_of(old: &Model, new: &Model, id: &str) -> Option<String> {
    let (file, range) = old.document.locate(Labels::new(old.graph()).find(id)?.into())?;
    let now = new.document.files().find(|now| now.name() == file.name())?;
    // A name comes before the rest of a declaration, so its end stays what it was.
    let Range { start, end } = Utf16Offsets::new(file.text()).range(range);
    let mut shifted = end;
    for change in changes(file.text(), now.text()).iter().take_while(|change| change.range.start < end) {
        let is_clear = change.range.end <= start || (start <= change.range.start && change.range.end < end);
        shifted = is_clear.then(|| shifted + change.insert.encode_utf16().count() - change.range.len())?;
    }
    match new.document.declared_up_to(now.name(), byte_offset(now.text(), shifted))? {
        Item::Element(element) if new.graph().is_alive(element) => Some(Labels::new(new.graph()).id(element).into()),
        _ => None,
    }
}
