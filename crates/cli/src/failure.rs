//! Problems on standard error, and the exit status.

use std::io::Write;

use omnigraph_engine::{Diagnostic, Error, Severity};

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Done = 0,
    BadInput = 1,
    WrongUsage = 2,
    False = 3,
    OutOfBudget = 4,
}

pub enum Failure {
    Problems(Vec<Diagnostic>),
    Message(String),
    Usage(String),
}

impl Failure {
    pub fn report(self) -> Status {
        match &self {
            Self::Problems(problems) => print_problems(problems),
            Self::Message(message) | Self::Usage(message) => say(&format!("error: {message}")),
        }
        if matches!(self, Self::Usage(_)) { Status::WrongUsage } else { Status::BadInput }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(problems) => Self::Problems(problems),
            other => Self::Message(other.to_string()),
        }
    }
}

pub fn print_problems(problems: &[Diagnostic]) {
    problems.iter().for_each(|problem| say(&(problem.render(true) + "\n")));
    let tally = |severity: Severity| {
        let count = problems.iter().filter(|problem| problem.severity == severity).count();
        (count > 0).then(|| counted(count, &severity.to_string()))
    };
    if problems.len() > 1 {
        let severities = [Severity::Error, Severity::Violation, Severity::Warning, Severity::Note];
        say(&severities.into_iter().filter_map(tally).collect::<Vec<_>>().join(", "));
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Colours are dropped unless standard error is a terminal that wants them.
pub fn say(line: &str) {
    // With standard error closed, there is nobody to tell.
    writeln!(anstream::stderr().lock(), "{line}").ok();
}
