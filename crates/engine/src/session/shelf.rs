//! Finds the files that a model names among those that are open.

use crate::{File, Files, Model, resolve_path};

pub(super) struct Shelf<'a> {
    files: &'a [File],
    missing_urls: Vec<String>,
}

impl<'a> Shelf<'a> {
    /// The model of all these files, and the URLs that it names but that are not among them.
    pub fn load(files: &'a [File]) -> (Model, Vec<String>) {
        let mut shelf = Self { files, missing_urls: Vec::new() };
        (Model::load(files.to_vec(), &mut shelf), shelf.missing_urls)
    }

    pub fn of(files: &'a [File]) -> Self {
        Self { files, missing_urls: Vec::new() }
    }
}

impl Files for Shelf<'_> {
    fn open(&mut self, from: &str, path: &str) -> Result<File, String> {
        let name = resolve_path(from, path);
        let named = |name: &str| self.files.iter().find(|file| file.name() == name).cloned();
        if !name.starts_with("https://") && !name.starts_with("http://") {
            // A browser does not tell which folders the chosen files came from.
            return named(&name)
                .or_else(|| named(name.rsplit('/').next()?))
                .ok_or_else(|| "open it together with this file".into());
        }
        named(&name).ok_or_else(|| {
            if !self.missing_urls.contains(&name) {
                self.missing_urls.push(name);
            }
            "it has not been loaded".into()
        })
    }
}
