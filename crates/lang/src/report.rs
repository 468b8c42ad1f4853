//! Collects the problems of one pass.

use alloc::{format, string::String, vec::Vec};

use hashbrown::HashSet;

use crate::source::{Sources, Span};
use crate::{Diagnostic, Severity};

/// Past this many problems of one severity, the rest are only counted.
const MOST_PROBLEMS: usize = 1000;
/// Looking for a similar name reads all names, so only the first few unknown ones get a suggestion.
const MOST_SUGGESTIONS: usize = 50;

#[derive(Debug, Default)]
pub(crate) struct Report {
    problems: Vec<Problem>,
    counts: [usize; 4],
    suggestions: usize,
    /// Uses of lost names.
    silent_failures: usize,
    /// Names whose declarations were lost to an error. Their uses are not reported as well.
    pub lost_names: HashSet<String>,
    /// A file could not be read, and may well declare an unknown name that is like no known one.
    pub lacks_file: bool,
    /// Whether the file of a part could not be read.
    pub lacks_part: bool,
}

#[derive(Debug)]
pub(crate) struct Problem {
    severity: Severity,
    span: Span,
    message: String,
    hint: Option<String>,
}

/// The problem just reported, unless it was one too many.
pub(crate) struct Hintable<'a>(Option<&'a mut Problem>);

impl Hintable<'_> {
    pub fn hint(self, hint: impl Into<String>) {
        self.maybe_hint(Some(hint.into()));
    }

    pub fn maybe_hint(self, hint: Option<String>) {
        if let Some(problem) = self.0 {
            problem.hint = hint;
        }
    }
}

impl Report {
    pub fn add(&mut self, severity: Severity, span: Span, message: impl Into<String>) -> Hintable<'_> {
        let count = &mut self.counts[severity as usize];
        *count += 1;
        if *count > MOST_PROBLEMS {
            return Hintable(None);
        }
        self.problems.push(Problem { severity, span, message: message.into(), hint: None });
        Hintable(self.problems.last_mut())
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> Hintable<'_> {
        self.add(Severity::Error, span, message)
    }

    /// Reports an unknown name, with the most similar known one, else with `fallback` as its hint.
    pub fn unknown<'a>(
        &mut self,
        span: Span,
        message: String,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
        fallback: Option<String>,
    ) {
        let is_lost = self.lost_names.contains(name);
        let suggestion = if is_lost { None } else { self.suggest(name, known) };
        if is_lost || (self.lacks_file && suggestion.is_none()) {
            self.silent_failures += 1;
        } else {
            self.error(span, message).maybe_hint(suggestion.or(fallback));
        }
    }

    /// How many things have gone wrong so far, whether they were reported or not.
    pub fn failures(&self) -> usize {
        self.counts[Severity::Error as usize] + self.silent_failures
    }

    pub fn suggest<'a>(&mut self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
        self.suggestions += 1;
        let similar = (self.suggestions <= MOST_SUGGESTIONS).then(|| most_similar(name, known))??;
        Some(format!("did you mean `{similar}`?"))
    }

    /// The problems in the order of the text.
    pub fn finish(mut self, sources: &Sources) -> Vec<Diagnostic> {
        for severity in [Severity::Error, Severity::Violation, Severity::Warning, Severity::Note] {
            let hidden = self.counts[severity as usize].saturating_sub(MOST_PROBLEMS);
            let last =
                self.problems.iter().filter(|problem| problem.severity == severity).map(|problem| problem.span).max();
            if let (1.., Some(span)) = (hidden, last) {
                let message = format!("{hidden} more like these are not shown");
                self.problems.push(Problem { severity, span, message, hint: None });
            }
        }
        self.problems.sort_by_key(|problem| (problem.span.file, problem.span.start));
        self.problems.dedup_by(|a, b| a.span == b.span && a.message == b.message);
        let mut diagnostics: Vec<Diagnostic> = Vec::with_capacity(self.problems.len());
        let mut last_file = None;
        for Problem { severity, span, message, hint } in self.problems {
            let earlier = diagnostics.last().filter(|_| last_file == Some(span.file));
            let diagnostic =
                Diagnostic::after(earlier, severity, &sources.files[span.file as usize], span.range(), message);
            diagnostics.push(Diagnostic { hint, ..diagnostic });
            last_file = Some(span.file);
        }
        diagnostics
    }
}

/// The closest name within a third of the length, case aside. Ties go to the first in the alphabet.
pub(crate) fn most_similar<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |text: &str| text.chars().take(64).flat_map(char::to_lowercase).collect::<Vec<_>>();
    let wanted = fold(name);
    let most = (wanted.len() / 3).max(usize::from(wanted.len() > 1));
    let near = known.into_iter().filter(|other| *other != name && other.len().abs_diff(name.len()) <= 4 * most);
    let scored = near.map(|other| (edit_distance(&wanted, &fold(other)), other));
    scored.filter(|&(distance, _)| distance <= most).min().map(|(_, other)| other)
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut last: Vec<usize> = (0..=b.len()).collect();
    let (mut before_last, mut row) = (last.clone(), last.clone());
    for i in 0..a.len() {
        row[0] = i + 1;
        for j in 0..b.len() {
            row[j + 1] = (last[j] + usize::from(a[i] != b[j])).min(last[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                row[j + 1] = row[j + 1].min(before_last[j - 1] + 1);
            }
        }
        core::mem::swap(&mut before_last, &mut last);
        core::mem::swap(&mut last, &mut row);
    }
    last[b.len()]
}
