//! The stored form of a model: one entry, and one content for each of its versions, all JSON. See `docs/saving.md`.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::File;
use crate::session::Workspace;

const FORMAT: u32 = 1;
const MOST_VERSIONS: usize = 30;
/// Of all versions of one model. The latest two stay in any case.
const MOST_BYTES: usize = 32 << 20;
/// A version is kept if so long has passed since the one before it, or until the one after it.
const GAP_MILLIS: f64 = 120_000.0;

/// A model in the list of recent ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Entry {
    format: u32,
    /// What the store knows it by.
    pub key: String,
    /// The model's name.
    pub name: String,
    /// Whether it was split off a model that another tab had changed.
    pub is_copy: bool,
    /// The latest is the last, and there is one at least.
    pub versions: Vec<Version>,
    /// As it stands in the store.
    #[serde(skip)]
    pub(super) json: String,
}

/// One state of a model.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Version {
    /// Counts the model's saves.
    pub revision: u32,
    /// In milliseconds since 1970.
    pub saved_at: f64,
    /// Of all its files.
    pub bytes: usize,
    /// Of all its files.
    pub lines: usize,
}

#[derive(Serialize, Deserialize)]
struct Content {
    format: u32,
    files: Vec<StoredFile>,
    active: String,
}

#[derive(Serialize, Deserialize)]
struct StoredFile {
    name: String,
    text: String,
}

impl Entry {
    /// Or why it cannot be read.
    pub fn read(json: &str) -> Result<Self, String> {
        let entry: Self = parse(json)?;
        if entry.versions.is_empty() { Err(damaged()) } else { Ok(Self { json: json.into(), ..entry }) }
    }

    /// The version that the model now has.
    pub fn latest(&self) -> Version {
        self.versions[self.versions.len() - 1]
    }

    /// It has no version yet.
    pub(super) fn new(key: String, is_copy: bool) -> Self {
        Self { format: FORMAT, key, name: String::new(), is_copy, versions: Vec::new(), json: String::new() }
    }

    /// Adds a version and gives its revision. It replaces the latest unless that is worth keeping.
    pub(super) fn add(&mut self, workspace: &Workspace, now: f64, keeps_latest: bool) -> u32 {
        let revision = self.versions.last().map_or(1, |latest| latest.revision.wrapping_add(1));
        if let [.., earlier, latest] = self.versions[..]
            && !keeps_latest
            && (latest.saved_at - earlier.saved_at).max(now - latest.saved_at) < GAP_MILLIS
        {
            self.versions.pop();
        }
        let lines = workspace.files().iter().map(|file| file.text().lines().count()).sum();
        self.versions.push(Version { revision, saved_at: now, bytes: workspace.bytes(), lines });
        self.thin_out(now);
        self.name = workspace.name().into();
        self.json = to_json(self);
        revision
    }

    /// Drops the versions that leave the smallest gaps for their age, so that older ones lie further apart.
    fn thin_out(&mut self, now: f64) {
        let versions = &mut self.versions;
        let bytes = |versions: &[Version]| versions.iter().fold(0usize, |sum, it| sum.saturating_add(it.bytes));
        while versions.len() > MOST_VERSIONS || (versions.len() > 2 && bytes(versions) > MOST_BYTES) {
            let gap = |at: usize| {
                (versions[at + 1].saved_at - versions[at - 1].saved_at) / (now - versions[at - 1].saved_at).max(1.0)
            };
            let least = (1..versions.len() - 2).min_by(|&a, &b| gap(a).total_cmp(&gap(b)));
            versions.remove(least.unwrap_or(0));
        }
    }
}

impl Workspace {
    /// From the content of a stored version; else why that cannot be read.
    pub fn from_stored(json: &str) -> Result<Self, String> {
        let content: Content = parse(json)?;
        let files: Vec<File> = content.files.into_iter().map(|file| File::new(file.name, file.text)).collect();
        let mut workspace = Self::in_order(&files);
        workspace.activate(&content.active);
        Ok(workspace)
    }

    pub(super) fn to_stored(&self) -> String {
        let stored = |file: &File| StoredFile { name: file.name().into(), text: self.as_it_came(file, file.text()) };
        let files = self.files().iter().map(stored).collect();
        to_json(&Content { format: FORMAT, files, active: self.active().name().into() })
    }
}

fn parse<T: DeserializeOwned>(json: &str) -> Result<T, String> {
    #[derive(Deserialize)]
    struct Marked {
        format: u32,
    }
    match serde_json::from_str(json) {
        Ok(Marked { format: FORMAT }) => serde_json::from_str(json).map_err(|_| damaged()),
        Ok(_) => Err("It was saved by a newer version of the studio. Reload the page.".into()),
        Err(_) => Err(damaged()),
    }
}

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("plain records always convert")
}

fn damaged() -> String {
    "What the browser has stored of it is damaged.".into()
}
