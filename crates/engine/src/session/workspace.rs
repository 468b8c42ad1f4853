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
    with_crlf: Arc<[String]>,
    /// Shared by all states of one model, so that undoing an opening leads back to where that model is saved.
    lineage: Arc<()>,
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
        let mut workspace = Self::in_order(files);
        if files.len() > 1 {
            let all = workspace.files.clone();
            let reach = |file: &File| Model::load(vec![file.clone()], &mut Shelf::of(&all)).files().len();
            workspace.files.sort_by_cached_key(|file| std::cmp::Reverse(reach(file)));
        }
        workspace
    }

    /// Like [`new`](Self::new), for files whose order is known.
    pub fn in_order(files: &[File]) -> Self {
        let with_crlf = files.iter().filter(|file| file.text().contains("\r\n")).map(omni_name).collect();
        let plain = |file: &File| File::new(omni_name(file), file.text().replace("\r\n", "\n").replace('\r', "\n"));
        let mut files: Vec<File> = files.iter().map(plain).collect();
        if files.is_empty() {
            files.push(File::new("untitled.omni", ""));
        }
        Self { files, active: 0, with_crlf, lineage: Arc::new(()) }
    }

    /// The model's name: that of its first file, without its folders and its extension.
    pub fn name(&self) -> &str {
        let name = last_step(self.files[0].name());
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

    /// Each file as it is, errors and all.
    pub fn downloads(&self) -> Vec<Download> {
        self.files.iter().map(|file| self.download(file, file.text())).collect()
    }

    pub(super) fn activate(&mut self, name: &str) {
        self.active = self.files.iter().position(|file| file.name() == name).unwrap_or(self.active);
    }

    /// The same, with one more file.
    pub(super) fn with_new_file(&self, file: &File) -> Self {
        let (mut all, new) = (self.clone(), Self::in_order(std::slice::from_ref(file)));
        all.files.extend(new.files);
        all.with_crlf = [&*self.with_crlf, &*new.with_crlf].concat().into();
        all
    }

    /// The same, with new text in some files.
    pub(super) fn with_files(&self, changed: &[File]) -> Self {
        let latest = |file: &File| changed.iter().find(|new| new.name() == file.name()).unwrap_or(file).clone();
        Self { files: self.files.iter().map(latest).collect(), ..self.clone() }
    }

    /// The same model with just these files, unless there are none.
    pub(super) fn with_all_files(&self, mut files: Vec<File>) -> Self {
        if files.is_empty() {
            return self.clone();
        }
        // A file that has not changed stays the very same, which makes it quick to compare.
        for file in &mut files {
            self.files.iter().find(|old| *old == file).inspect(|&old| *file = old.clone());
        }
        let mut all = Self { files, active: 0, ..self.clone() };
        all.activate(self.active().name());
        all
    }

    pub(super) fn with_file_renamed(&self, old: &str, new: &str) -> Self {
        let renamed = |name: &str| String::from(if name == old { new } else { name });
        Self {
            files: self.files.iter().map(|file| File::new(renamed(file.name()), file.text())).collect(),
            with_crlf: self.with_crlf.iter().map(|name| renamed(name)).collect(),
            ..self.clone()
        }
    }

    /// The first file stays in any case.
    pub(super) fn without_file(&self, name: &str) -> Self {
        let others = self.files[1..].iter().filter(|file| file.name() != name);
        let mut rest =
            Self { files: self.files[..1].iter().chain(others).cloned().collect(), active: 0, ..self.clone() };
        rest.activate(self.active().name());
        rest
    }

    /// The same model, with all the files of another state of it.
    pub(super) fn with_content_of(&self, other: &Self) -> Self {
        Self { lineage: self.lineage.clone(), ..other.clone() }
    }

    /// Whether one came from the other by edits, and not by opening.
    pub(super) fn is_same_model(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.lineage, &other.lineage)
    }

    /// Whether no other state of this model is left, not even in a history.
    pub(super) fn is_last_of_its_model(&self) -> bool {
        Arc::strong_count(&self.lineage) == 1
    }

    pub(super) fn bytes(&self) -> usize {
        self.files.iter().map(|file| file.text().len()).sum()
    }

    /// The text of one of its files, with the line ends that it came with.
    pub(super) fn as_it_came(&self, file: &File, text: &str) -> String {
        let had_crlf = self.with_crlf.iter().any(|name| name == file.name());
        if had_crlf { text.replace('\n', "\r\n") } else { text.into() }
    }

    pub(super) fn export(&self, model: &Model, format: Format) -> Result<Download, Error> {
        Ok(match format {
            Format::Json => {
                Download { name: format!("{}.json", self.name()), text: model.to_json(&Selection::default())? }
            }
            Format::Text if self.files.len() > 1 => {
                self.download(&self.files[0], &model.select_text(&Selection::default())?)
            }
            _ => self.download(self.active(), self.active().text()),
        })
    }

    fn download(&self, file: &File, text: &str) -> Download {
        Download { name: last_step(file.name()).into(), text: self.as_it_came(file, text) }
    }
}

/// A name without its folders.
pub(super) fn last_step(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or_default()
}

/// [`read`](crate::read) calls a converted file `NAME.json (as .omni)`. From here on it is a file in its own right.
fn omni_name(file: &File) -> String {
    match file.name().strip_suffix(" (as .omni)") {
        Some(source) => format!("{}.omni", source.rsplit_once('.').map_or(source, |(stem, _)| stem)),
        None => file.name().into(),
    }
}
