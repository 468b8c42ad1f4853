//! The files of a model, as an editor holds them.

use std::sync::Arc;

use super::shelf::Shelf;
use crate::{Error, File, Model, Selection};

/// One or more files, one of them active. Cloning is cheap.
///
/// Lines end in `\n` here, as they do in the editor, so that both count the same offsets. A file that came with
/// `\r\n` is exported with it.
#[derive(Clone, Debug)]
pub struct Workspace {
    files: Vec<File>,
    active: usize,
    /// The files as they were opened or last exported.
    saved: Vec<File>,
    with_crlf: Arc<[String]>,
}

/// What to export.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The whole model as one `.omni` text. A model of one file may have errors.
    Text,
    /// The active file as it is.
    ActiveFile,
    /// The whole model as JSON.
    Json,
}

/// A file for the user to keep.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Download {
    /// A name without folders.
    pub name: String,
    /// Its content.
    pub text: String,
}

impl Workspace {
    /// These files, or an empty one if there are none. The one that names the most others comes first, and is active.
    pub fn new(files: &[File]) -> Self {
        let with_crlf = files.iter().filter(|file| file.text().contains("\r\n")).map(omni_name).collect();
        let plain = |file: &File| File::new(omni_name(file), file.text().replace("\r\n", "\n").replace('\r', "\n"));
        let mut files: Vec<File> = files.iter().map(plain).collect();
        if files.is_empty() {
            files.push(File::new("untitled.omni", ""));
        } else if files.len() > 1 {
            let all = files.clone();
            let reach = |file: &File| Model::load(vec![file.clone()], &mut Shelf::of(&all)).files().len();
            files.sort_by_cached_key(|file| std::cmp::Reverse(reach(file)));
        }
        Self { saved: files.clone(), files, active: 0, with_crlf }
    }

    /// The model's name: that of its first file, without the extension.
    pub fn name(&self) -> &str {
        let name = self.files[0].name();
        name.strip_suffix(".omni").unwrap_or(name)
    }

    /// All files; there is at least one.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The file in the editor.
    pub fn active(&self) -> &File {
        &self.files[self.active]
    }

    pub(super) fn activate(&mut self, name: &str) {
        self.active = self.files.iter().position(|file| file.name() == name).unwrap_or(self.active);
    }

    /// The same, with one more file, which counts as saved.
    pub(super) fn with_new_file(&self, file: &File) -> Self {
        let (mut all, new) = (self.clone(), Self::new(std::slice::from_ref(file)));
        all.files.extend(new.files);
        all.saved.retain(|saved| saved.name() != file.name());
        all.saved.extend(new.saved);
        all.with_crlf = [&*self.with_crlf, &*new.with_crlf].concat().into();
        all
    }

    /// The same, with new text in some files.
    pub(super) fn with_files(&self, changed: &[File]) -> Self {
        let latest = |file: &File| changed.iter().find(|new| new.name() == file.name()).unwrap_or(file).clone();
        Self { files: self.files.iter().map(latest).collect(), ..self.clone() }
    }

    pub(super) fn bytes(&self) -> usize {
        self.files.iter().map(|file| file.text().len()).sum()
    }

    pub(super) fn is_edited(&self) -> bool {
        self.files.iter().any(|file| !self.saved.contains(file))
    }

    /// Undoing an edit does not undo an export.
    pub(super) fn keep_saved_state_of(&mut self, later: &Self) {
        self.saved.clone_from(&later.saved);
    }

    pub(super) fn export(&mut self, model: &Model, format: Format) -> Result<Download, Error> {
        if format == Format::ActiveFile || (format == Format::Text && self.files.len() == 1) {
            let active = self.active().clone();
            self.saved.retain(|saved| saved.name() != active.name());
            self.saved.push(active);
            return Ok(self.download(self.active(), self.active().text()));
        }
        let download = match format {
            Format::Json => {
                Download { name: format!("{}.json", self.name()), text: model.to_json(&Selection::default())? }
            }
            _ => self.download(&self.files[0], &model.select_text(&Selection::default())?),
        };
        self.saved.clone_from(&self.files);
        Ok(download)
    }

    fn download(&self, file: &File, text: &str) -> Download {
        let had_crlf = self.with_crlf.iter().any(|name| name == file.name());
        let name = file.name().rsplit('/').next().unwrap_or_default().into();
        Download { name, text: if had_crlf { text.replace('\n', "\r\n") } else { text.into() } }
    }
}

/// [`read`](crate::read) calls a converted file `NAME.json (as .omni)`. From here on it is a file in its own right.
fn omni_name(file: &File) -> String {
    match file.name().strip_suffix(" (as .omni)") {
        Some(source) => format!("{}.omni", source.rsplit_once('.').map_or(source, |(stem, _)| stem)),
        None => file.name().into(),
    }
}
