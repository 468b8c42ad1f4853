//! Finds the files that a model names among those that are open.

use std::sync::Arc;

use crate::{File, Files, Model, resolve_path};

pub(crate) struct Shelf<'a> {
    files: &'a [File],
    missing: Vec<String>,
    rooms: Vec<String>,
}

impl<'a> Shelf<'a> {
    /// The model of all these files, and the files and URLs that it names but that are not among them.
    pub fn load(files: &'a [File]) -> (Model, Vec<String>) {
        let (model, missing, _) = Self::load_for("", files);
        (model, missing)
    }

    /// Likewise for the person whose made-up names end in this tag, with the addresses of the rooms that it names.
    pub fn load_for(tag: &str, files: &'a [File]) -> (Model, Vec<String>, Vec<String>) {
        let mut shelf = Self::of(files);
        let mut model = Model::load(files.to_vec(), &mut shelf);
        if let Some(document) = Arc::get_mut(&mut model.document) {
            document.name_tag = tag.into();
        }
        (model, shelf.missing, shelf.rooms)
    }

    pub fn of(files: &'a [File]) -> Self {
        Self { files, missing: Vec::new(), rooms: Vec::new() }
    }

    /// A room's files are named after its address, less the key. Its first is the part.
    fn open_room(&mut self, address: &str) -> Result<File, String> {
        let room = room_of(address).ok_or("that is not a room's whole address. Copy it from Work together")?;
        if !self.rooms.iter().any(|known| known == address) {
            self.rooms.push(address.into());
        }
        let is_in_room = |file: &&File| file.name().strip_prefix(room).is_some_and(|rest| rest.starts_with('/'));
        self.files.iter().find(is_in_room).cloned().ok_or_else(|| "its room has not been reached".into())
    }
}

impl Files for Shelf<'_> {
    fn open(&mut self, from: &str, path: &str) -> Result<File, String> {
        if is_room(path) {
            return self.open_room(path);
        }
        let name = resolve_path(from, path);
        let named = |name: &str| self.files.iter().find(|file| file.name() == name).cloned();
        // A browser does not tell which folders the chosen files came from.
        let bare = if is_url(&name) || is_room(&name) { &name } else { name.rsplit('/').next().unwrap_or_default() };
        named(&name).or_else(|| named(bare)).ok_or_else(|| {
            if !self.missing.iter().any(|known| known == bare) {
                self.missing.push(bare.into());
            }
            if is_url(&name) { "it has not been loaded" } else { "open it too" }.into()
        })
    }
}

pub(crate) fn is_url(name: &str) -> bool {
    name.starts_with("https://") || name.starts_with("http://")
}

/// Whether this is the address of a room, or the name of a file in one.
pub(crate) fn is_room(name: &str) -> bool {
    name.starts_with("wss://") || name.starts_with("ws://")
}

/// `wss://host/ROOM` of `wss://host/ROOM.KEY`.
fn room_of(address: &str) -> Option<&str> {
    let is_secret = |text: &str| text.len() == 32 && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'));
    let (room, key) = address.rsplit_once('.')?;
    (is_secret(key) && is_secret(room.rsplit_once('/')?.1)).then_some(room)
}
