//! The formats of other tools. Their code is large, so the studio calls this from a download of its own.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::report::{describe, sentence};
use super::shelf::Shelf;
use super::workspace::last_step;
use super::{Report, Tone};
use crate::{Diagnostic, Error, File, Format, Imported, Selection, import};

/// What came of reading or writing. No files come with a failure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Exchanged {
    /// Names and texts.
    pub files: Vec<(String, String)>,
    /// What was guessed or left out, or why nothing came of it.
    pub report: Option<Report>,
}

impl Exchanged {
    /// Nothing, for this reason.
    pub fn failure(headline: impl Into<String>, notes: Vec<String>) -> Self {
        Self { files: Vec::new(), report: Some(Report::new(Tone::Failure, headline, notes)) }
    }

    /// A file could not be read.
    pub fn unreadable(name: &str, problems: &[Diagnostic]) -> Self {
        Self::failure(format!("Cannot open `{name}`"), problems.iter().take(3).map(|it| locate(it, false)).collect())
    }

    /// The files as `.omni` text. One that another takes in, as GXL does its schema, is not read again by itself.
    pub fn import(files: &[(String, Vec<u8>)]) -> Self {
        let (mut taken_in, mut results) = (BTreeSet::new(), Vec::new());
        for (index, (name, bytes)) in files.iter().enumerate() {
            if taken_in.contains(&index) {
                continue;
            }
            // A browser does not tell which folders the chosen files came from.
            let mut beside = |path: &str| {
                let other = files.iter().position(|(name, _)| name == last_step(path)).filter(|&it| it != index)?;
                taken_in.insert(other);
                Some(files[other].1.clone())
            };
            results.push((index, import(name, bytes, &mut beside)));
        }
        let mut read: Vec<Imported> = Vec::new();
        for (index, result) in results.into_iter().filter(|(index, _)| !taken_in.contains(index)) {
            match result {
                Ok(imported) => read.push(imported),
                Err(problems) => return Self::unreadable(&files[index].0, &problems),
            }
        }
        let notes: Vec<String> =
            read.iter().flat_map(|it| &it.warnings).map(|it| locate(it, files.len() > 1)).collect();
        let report =
            (!notes.is_empty()).then(|| Report::new(Tone::Warning, "Opened, but not all came along as it was", notes));
        Self { files: read.iter().map(|it| name_and_text(&it.file)).collect(), report }
    }

    /// The model of these files in a format.
    pub fn export(files: &[File], format: Format) -> Self {
        match Shelf::load(files).0.export(format, &Selection::default()) {
            Ok(exported) => {
                let notes: Vec<String> = exported.warnings.iter().map(|it| sentence(it)).collect();
                let headline = "Exported, but the format cannot hold everything";
                let report = (!notes.is_empty()).then(|| Report::new(Tone::Warning, headline, notes));
                Self { files: exported.files.iter().map(name_and_text).collect(), report }
            }
            Err(Error::Invalid(_)) => Self::failure("Cannot export", vec!["Fix the errors in the text first.".into()]),
            Err(error) => Self::failure("Cannot export", error.to_string().lines().map(sentence).collect()),
        }
    }
}

fn name_and_text(file: &File) -> (String, String) {
    (file.name().into(), file.text().into())
}

/// The text pane never shows a foreign file, so the place is given in words.
fn locate(problem: &Diagnostic, names_file: bool) -> String {
    let Diagnostic { file, line, range, .. } = problem;
    match (names_file, *range == (0..0)) {
        (true, true) => format!("`{}`: {}", file.name(), describe(problem)),
        (true, false) => format!("`{}`, line {line}: {}", file.name(), describe(problem)),
        (false, true) => describe(problem),
        (false, false) => format!("Line {line}: {}", describe(problem)),
    }
}
