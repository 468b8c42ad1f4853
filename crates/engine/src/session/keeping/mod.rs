//! Saving as you go: what to write and when, and what to do if that fails. The host owns the store and the clock.

mod stored;

use serde::{Deserialize, Serialize};

use super::{Report, Tone, Workspace};
use crate::File;
pub use stored::{Entry, Version};

/// Knows where each model of a session is saved, those that opening another has put aside too.
#[derive(Debug, Default)]
pub struct Keeper {
    /// The one that is open is the last.
    models: Vec<Kept>,
    /// The save that is under way.
    writing: Option<(Workspace, Entry)>,
}

/// Where a model can be had again, as long as it is not edited.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// The example of this name.
    Example(String),
    /// The link with this fragment.
    Link(String),
    /// The room at this address, which keeps its edits too.
    Room(String),
    /// The store.
    Stored(Entry),
    /// Nowhere: it is empty, or was deleted, or is yet to be saved.
    None,
}

/// Whether the open model is safe.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It is not stored, and will be once it is edited.
    Unedited,
    /// It has changes that are about to be stored.
    Saving,
    /// The store has it as it stands.
    Saved,
}

/// One transaction. Nothing of it may be written unless the store's entry for `key` is exactly `expected`.
#[derive(Clone, Debug, Serialize)]
pub struct Save {
    /// The model's.
    pub key: String,
    /// `None` for a new model.
    pub expected: Option<String>,
    /// The new entry.
    pub entry: String,
    /// The new versions, by their revisions.
    pub contents: Vec<(u32, String)>,
    /// The revisions to delete.
    pub dropped: Vec<u32>,
}

/// How a [`Save`] ended.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Saved {
    /// It is written.
    Done,
    /// The store has another entry.
    Changed,
    /// The store has no entry any more.
    Deleted,
    /// There is no room.
    Full,
    /// With the browser's words.
    Failed(String),
}

#[derive(Debug)]
struct Kept {
    workspace: Workspace,
    origin: Origin,
    /// What its origin has; nothing if that is not even an empty file.
    base: Vec<File>,
    /// Whether the stored version is to stay when the next is saved.
    keeps_latest: bool,
    is_copy: bool,
    /// Why the last save failed, until one succeeds.
    failure: Option<String>,
    /// Whether that was a save of just these files, so that trying again by itself would go on for ever.
    is_stuck: bool,
}

impl Keeper {
    /// Says where a model comes from, before it is opened. Any other is saved at once, unless it is empty.
    pub fn adopt(&mut self, workspace: &Workspace, origin: Origin) {
        let workspace = workspace.without_room_parts();
        let is_empty = workspace.bytes() == 0;
        let base = if origin != Origin::None || is_empty { workspace.files().to_vec() } else { Vec::new() };
        self.models.push(Kept {
            workspace,
            origin,
            base,
            keeps_latest: true,
            is_copy: false,
            failure: None,
            is_stuck: false,
        });
    }

    /// Takes note of the open model as it now stands.
    pub fn follow(&mut self, workspace: &Workspace) {
        let workspace = &workspace.without_room_parts();
        match self.models.iter().position(|kept| kept.workspace.is_same_model(workspace)) {
            Some(at) => {
                let mut kept = self.models.remove(at);
                kept.is_stuck &= kept.workspace.files() == workspace.files();
                kept.workspace = workspace.clone();
                self.models.push(kept);
            }
            None => self.adopt(workspace, Origin::None),
        }
        self.models.retain(|kept| kept.is_unsaved() || !kept.workspace.is_last_of_its_model());
    }

    /// Where a reload would find the open model.
    pub fn origin(&self) -> &Origin {
        self.models.last().map_or(&Origin::None, |kept| &kept.origin)
    }

    /// Likewise for a model that may not have been [followed](Self::follow) yet.
    pub fn origin_of(&self, workspace: &Workspace) -> &Origin {
        let kept = self.models.iter().rfind(|kept| kept.workspace.is_same_model(workspace));
        kept.map_or(&Origin::None, |kept| &kept.origin)
    }

    /// Of the open model.
    pub fn standing(&self) -> Standing {
        match self.models.last() {
            Some(kept) if kept.is_unsaved() || self.is_writing(kept) => Standing::Saving,
            Some(Kept { origin: Origin::Stored(_), .. }) => Standing::Saved,
            _ => Standing::Unedited,
        }
    }

    /// The models that could not be saved, the open one first, each with the reason.
    pub fn failures(&self) -> impl Iterator<Item = (&Workspace, &str)> {
        let unsaved = self.models.iter().rev().filter(|kept| kept.is_unsaved());
        unsaved.filter_map(|kept| Some((&kept.workspace, kept.failure.as_deref()?)))
    }

    /// Whether closing the page would lose anything.
    pub fn has_unsaved(&self) -> bool {
        self.writing.is_some() || self.models.iter().any(Kept::is_unsaved)
    }

    /// Makes the next save of the open model a version of its own, however small the change.
    pub fn keep_latest(&mut self) {
        self.models.last_mut().into_iter().for_each(|kept| kept.keeps_latest = true);
    }

    /// Lets the failed saves be tried again.
    pub fn retry(&mut self) {
        self.models.iter_mut().for_each(|kept| kept.is_stuck = false);
    }

    /// The user has deleted this stored model. If it is open, it is saved again only once it is edited.
    pub fn forget(&mut self, key: &str) {
        for kept in &mut self.models {
            if matches!(&kept.origin, Origin::Stored(entry) if entry.key == key) {
                (kept.origin, kept.base) = (Origin::None, kept.workspace.files().to_vec());
            }
        }
    }

    /// The next thing to write, unless a save is under way. A new model gets `new_key`.
    pub fn begin_save(&mut self, now: f64, new_key: &str) -> Option<Save> {
        let kept = self.models.iter().rfind(|kept| kept.is_unsaved() && !kept.is_stuck && self.writing.is_none())?;
        let stored = if let Origin::Stored(entry) = &kept.origin { Some(entry) } else { None };
        let mut entry = stored.cloned().unwrap_or_else(|| Entry::new(new_key.into(), kept.is_copy));
        let mut contents = Vec::new();
        // What an example or a link was before the first edit is a version too.
        if matches!(kept.origin, Origin::Example(_) | Origin::Link(_)) {
            let original = Workspace::in_order(&kept.base);
            contents.push((entry.add(&original, now, true), original.to_stored()));
        }
        let keeps_latest = kept.keeps_latest || loses_much(&kept.base, kept.workspace.files());
        contents.push((entry.add(&kept.workspace, now, keeps_latest), kept.workspace.to_stored()));

        let earlier = stored.iter().flat_map(|entry| &entry.versions).map(|version| version.revision);
        let dropped = earlier.filter(|&revision| entry.versions.iter().all(|it| it.revision != revision)).collect();
        let expected = stored.map(|entry| entry.json.clone());
        let save = Save { key: entry.key.clone(), expected, entry: entry.json.clone(), contents, dropped };
        self.writing = Some((kept.workspace.clone(), entry));
        Some(save)
    }

    /// Takes the outcome of the save under way, and gives what the user must be told of it.
    pub fn finish_save(&mut self, outcome: Saved) -> Option<Report> {
        let (written, entry) = self.writing.take()?;
        let kept = self.models.iter_mut().find(|kept| kept.workspace.is_same_model(&written))?;
        let failure = match outcome {
            Saved::Done => {
                (kept.origin, kept.base) = (Origin::Stored(entry), written.files().to_vec());
                (kept.keeps_latest, kept.failure) = (false, None);
                return None;
            }
            Saved::Changed | Saved::Deleted => {
                (kept.origin, kept.base, kept.is_copy) = (Origin::None, Vec::new(), outcome == Saved::Changed);
                let (what, note) = match outcome {
                    Saved::Changed => ("changed", "This tab goes on with a copy. Both are under Recent models."),
                    _ => ("deleted", "This tab saves it again, without its earlier versions."),
                };
                let headline = format!("Another tab has {what} `{}`", written.name());
                return Some(Report::new(Tone::Warning, headline, vec![note.into()]));
            }
            Saved::Full => "The browser's storage for this site is full.".into(),
            Saved::Failed(why) => format!("The browser refused to store it: {why}"),
        };
        (kept.failure, kept.is_stuck) = (Some(failure), kept.workspace.files() == written.files());
        None
    }

    fn is_writing(&self, kept: &Kept) -> bool {
        self.writing.as_ref().is_some_and(|(workspace, _)| workspace.is_same_model(&kept.workspace))
    }
}

impl Kept {
    fn is_unsaved(&self) -> bool {
        !matches!(self.origin, Origin::Room(_)) && self.workspace.files() != self.base
    }
}

/// Whether a change replaces more than a third of some file, as selecting all and typing does.
fn loses_much(before: &[File], after: &[File]) -> bool {
    /// Bytes that are quickly typed again.
    const LITTLE: usize = 100;
    before.iter().any(|old| {
        let new = after.iter().find(|new| new.name() == old.name()).map_or("", File::text);
        let (old, new) = (old.text().as_bytes(), new.as_bytes());
        let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a == b).count();
        old.len() - head - tail > LITTLE.max(old.len() / 3)
    })
}
