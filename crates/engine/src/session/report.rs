//! How a run ended, in words.

use serde::{Deserialize, Serialize};

use super::Difference;
use crate::{Diagnostic, Error, Limit, Model, Outcome, Stop};

const TRY_THE_COMMAND_LINE: &str = "The command line, `omnigraph run`, goes much further.";

/// What to tell the user. Code in its text stands between backticks, as in diagnostics.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Report {
    /// Whether it is good news.
    pub tone: Tone,
    /// What happened, in a few words.
    pub headline: String,
    /// Why, and what to do about it.
    pub notes: Vec<String>,
    /// What became of the graph.
    pub difference: Difference,
}

/// The kind of news.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tone {
    /// It did what was asked.
    Success,
    /// Nothing went wrong, but little or nothing was done.
    Neutral,
    /// The result may not be what was meant.
    Warning,
    /// It could not be done.
    Failure,
}

impl Report {
    /// A report that is not about a change of the graph.
    pub fn new(tone: Tone, headline: impl Into<String>, notes: Vec<String>) -> Self {
        Self { tone, headline: headline.into(), notes, difference: Difference::default() }
    }

    /// A failure, with the first few of the problems behind it.
    pub fn of_problems(headline: impl Into<String>, problems: &[Diagnostic]) -> Self {
        Self::new(Tone::Failure, headline, problems.iter().take(3).map(describe).collect())
    }

    pub(super) fn of_broken_text(sequence: &str) -> Self {
        Self::new(Tone::Failure, format!("Cannot run `{sequence}`"), vec!["Fix the errors in the text first.".into()])
    }

    pub(super) fn of_refusal(sequence: &str, error: &Error) -> Self {
        let headline = format!("Cannot run `{sequence}`");
        match error {
            Error::Invalid(problems) => Self::of_problems(headline, problems),
            other => Self::new(Tone::Failure, headline, vec![other.to_string()]),
        }
    }

    pub(super) fn of_oversized_result(sequence: &str, limit: usize) -> Self {
        let why =
            format!("It would add more than the limit of {} MiB to the text, so nothing was changed.", limit >> 20);
        Self::new(
            Tone::Warning,
            format!("The result of `{sequence}` is too large"),
            vec![why, TRY_THE_COMMAND_LINE.into()],
        )
    }

    pub(super) fn of_pause(sequence: &str, rewrites: u64, last_rule: Option<&str>, difference: Difference) -> Self {
        let headline = match last_rule {
            Some(_) => format!("Paused `{sequence}` after {}", counted(rewrites, "rewrite", "rewrites")),
            None => format!("At the start of `{sequence}`"),
        };
        let notes = last_rule.map(|rule| format!("The last was by `{rule}`.")).into_iter().collect();
        Self { tone: Tone::Neutral, headline, notes, difference }
    }

    pub(super) fn of_run(model: &Model, sequence: &str, outcome: &Outcome, difference: Difference) -> Self {
        let rewrites = counted(outcome.rewrites, "rewrite", "rewrites");
        let (tone, headline) = match (&outcome.stop, outcome.success, outcome.rewrites) {
            (Stop::Finished, true, 0) => (Tone::Neutral, format!("`{sequence}` is true, and rewrote nothing")),
            (Stop::Finished, true, _) => (Tone::Success, format!("`{sequence}` made {rewrites}")),
            (Stop::Finished, false, 0) if is_one_call(model, sequence) => {
                (Tone::Neutral, format!("`{sequence}` found no match"))
            }
            (Stop::Finished, false, 0) => (Tone::Neutral, format!("`{sequence}` is false, and rewrote nothing")),
            (Stop::Finished, false, _) => (Tone::Neutral, format!("`{sequence}` was false after {rewrites}")),
            (Stop::Budget(_), ..) => (Tone::Warning, format!("`{sequence}` hit a limit after {rewrites}")),
            _ => (Tone::Failure, format!("`{sequence}` failed after {rewrites}")),
        };
        let mut notes: Vec<String> = model.explain(outcome).iter().map(describe).collect();
        let tone = if notes.is_empty() || tone == Tone::Failure { tone } else { Tone::Warning };
        if let Stop::Budget(limit) = &outcome.stop {
            notes.push(sentence(&limit.to_string()));
            if matches!(limit, Limit::Steps(_) | Limit::Elements(_)) {
                notes.push(TRY_THE_COMMAND_LINE.into());
            }
        }
        Self { tone, headline, notes, difference }
    }
}

/// A number with its noun, such as "1 match" or "12,000 matches".
pub fn counted(count: u64, one: &str, many: &str) -> String {
    let mut digits = count.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    format!("{digits} {}", if count == 1 { one } else { many })
}

/// Whether the sequence calls one rule and nothing else, so that being false can only mean that it has no match.
fn is_one_call(model: &Model, sequence: &str) -> bool {
    let call = sequence.trim_matches(['[', ']', '?', '+']);
    let name = call.strip_suffix(')').and_then(|call| call.rsplit_once('(')).map_or(call, |(name, _)| name);
    model.runnables().iter().any(|known| known.call == name && known.kind != crate::RunnableKind::Sequence)
}

pub(super) fn describe(problem: &Diagnostic) -> String {
    let sentences: Vec<_> = std::iter::once(&problem.message).chain(&problem.hint).map(|text| sentence(text)).collect();
    sentences.join(" ")
}

pub(super) fn sentence(text: &str) -> String {
    let mut rest = text.chars();
    let first = rest.next().into_iter().flat_map(char::to_uppercase);
    first.chain(rest).chain((!text.ends_with(['.', '?'])).then_some('.')).collect()
}
