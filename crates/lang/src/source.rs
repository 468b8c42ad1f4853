//! The files of a model, and places in them.

use alloc::{borrow::Cow, string::String, sync::Arc, vec::Vec};
use core::ops::Range;

use hashbrown::HashMap;

use crate::syntax::{Name, literal};

/// One file of a model. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    name: Arc<str>,
    text: Arc<str>,
}

impl File {
    /// The most bytes in a file.
    pub const MAX_SIZE: usize = if cfg!(target_family = "wasm") { 64 << 20 } else { 256 << 20 };

    /// A file. Its name appears in messages, and two files of one name are the same file.
    pub fn new(name: impl Into<Arc<str>>, text: impl Into<Arc<str>>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The host's files. The language itself does no I/O.
pub trait Files {
    /// The file that `path` names in the file called `from`; else why there is none, such as "no such file".
    fn open(&mut self, from: &str, path: &str) -> Result<File, String>;
}

/// Files in memory, found by their names as paths with `/`.
impl Files for &[File] {
    fn open(&mut self, from: &str, path: &str) -> Result<File, String> {
        let name = resolve_path(from, path);
        self.iter().find(|file| file.name() == name).cloned().ok_or_else(|| "there is no such file".into())
    }
}

/// The name of the file that `path` names in the file called `from`, both being URLs or paths with `/`.
pub fn resolve_path(from: &str, path: &str) -> String {
    if path.contains("://") {
        return path.into();
    }
    let host_end = from.find("://").map(|scheme| from[scheme + 3..].find('/').map_or(from.len(), |at| scheme + 3 + at));
    let (origin, from) = from.split_at(host_end.unwrap_or(0));
    let mut steps: Vec<&str> = if path.starts_with('/') || !origin.is_empty() { alloc::vec![""] } else { Vec::new() };
    if !path.starts_with('/') && !from.is_empty() {
        steps = from.split('/').collect();
        steps.pop();
    }
    for step in path.split('/') {
        match (step, steps.last()) {
            ("" | ".", _) | ("..", Some(&"")) => {}
            ("..", Some(&last)) if last != ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    String::from(origin) + &steps.join("/")
}

/// A range of bytes in one of the model's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    /// The empty span at the start.
    pub fn before(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty span at the end.
    pub fn after(self) -> Self {
        Self { start: self.end, ..self }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The files that spans point into.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    pub files: Vec<File>,
    /// The names that mean something else in built-in languages, since the model declares them too.
    pub shadowed: HashMap<String, String>,
    /// By file.
    pub is_built_in: Vec<bool>,
}

impl Sources {
    #[inline]
    pub fn text(&self, span: Span) -> &str {
        &self.files[span.file as usize].text[span.range()]
    }

    /// A name without its backticks, or a string without its quotes.
    #[inline]
    pub fn name(&self, name: Name) -> Cow<'_, str> {
        let text = self.text(name.0);
        if !self.shadowed.is_empty()
            && self.is_built_in[name.0.file as usize]
            && let Some(qualified) = self.shadowed.get(text)
        {
            return qualified.into();
        }
        literal::unquote(text)
    }
}
