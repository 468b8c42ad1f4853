//! Finds the files that a model names among those that are open.

use crate::{File, Files, Model, resolve_path};

pub(crate) struct Shelf<'a> {
    files: &'a [File],
    missing: Vec<String>,
}

impl<'a> Shelf<'a> {
    /// The model of all these files, and the files and URLs that it names but that are not among them.
    pub fn load(files: &'a [File]) -> (Model, Vec<String>) {
        let mut shelf = Self { files, missing: Vec::new() };
        (Model::load(files.to_vec(), &mut shelf), shelf.missing)
    }

    pub fn of(files: &'a [File]) -> Self {
        Self { files, missing: Vec::new() }
    }
}

impl Files for Shelf<'_> {
    fn open(&mut self, from: &str, path: &str) -> Result<File, String> {
        let name = resolve_path(from, path);
        let named = |name: &str| self.files.iter().find(|file| file.name() == name).cloned();
        // A browser does not tell which folders the chosen files came from.
        let bare = if is_url(&name) { &name } else { name.rsplit('/').next().unwrap_or_default() };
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
