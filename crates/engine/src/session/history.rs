//! One history for typing, runs and opening. The text is the document, so a step is just the files before it.

use std::collections::VecDeque;
use std::fmt;

use super::Workspace;

/// Typing that pauses for this long starts a new step.
const PAUSE_MILLIS: f64 = 800.0;
/// So does typing that goes on for this long.
const BURST_MILLIS: f64 = 8_000.0;
/// The oldest steps are forgotten once all of them hold more text than this.
const MAX_BYTES: usize = 256 << 20;

/// What a step did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// A burst of typing in one file.
    Typing,
    /// A run of this sequence.
    Run(String),
    /// Opening the model of this name.
    Open(String),
    /// Adding the file of this name, or at this URL.
    Load(String),
    /// Suggesting levels.
    SuggestLevels,
    /// Moving boxes.
    Move,
    /// Laying out boxes again.
    Tidy,
    /// Any other gesture, in words such as "connecting".
    Gesture(String),
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Typing => f.write_str("typing"),
            Self::Run(sequence) => write!(f, "running {sequence}"),
            Self::Open(name) => write!(f, "opening {name}"),
            Self::Load(url) => write!(f, "loading {url}"),
            Self::SuggestLevels => f.write_str("suggesting levels"),
            Self::Move => f.write_str("moving"),
            Self::Tidy => f.write_str("tidying"),
            Self::Gesture(words) => f.write_str(words),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct History {
    past: VecDeque<(Workspace, Action)>,
    /// How many steps before those were forgotten.
    forgotten: usize,
    future: Vec<(Workspace, Action)>,
    burst: Option<Burst>,
}

/// Typing that the next key may still join.
#[derive(Debug)]
struct Burst {
    file: String,
    began: f64,
    latest: f64,
}

impl History {
    pub fn record(&mut self, before: &Workspace, action: Action) {
        self.burst = None;
        self.future.clear();
        self.past.push_back((before.clone(), action));
        let mut bytes: usize = self.past.iter().map(|(workspace, _)| workspace.bytes()).sum();
        while bytes > MAX_BYTES && self.past.len() > 1 {
            bytes -= self.past.pop_front().map_or(0, |(oldest, _)| oldest.bytes());
            self.forgotten += 1;
        }
    }

    /// The number of the latest step, counting from 1.
    pub fn depth(&self) -> usize {
        self.forgotten + self.past.len()
    }

    /// For a step that has come to change nothing.
    pub fn forget_last(&mut self) {
        self.past.pop_back();
        self.burst = None;
    }

    pub fn record_typing(&mut self, before: &Workspace, now: f64) {
        let file = before.active().name();
        match &mut self.burst {
            Some(burst)
                if burst.file == file && now - burst.latest < PAUSE_MILLIS && now - burst.began < BURST_MILLIS =>
            {
                burst.latest = now;
            }
            _ => {
                self.record(before, Action::Typing);
                self.burst = Some(Burst { file: file.into(), began: now, latest: now });
            }
        }
    }

    pub fn undoable(&self) -> Option<&Action> {
        self.past.back().map(|(_, action)| action)
    }

    pub fn redoable(&self) -> Option<&Action> {
        self.future.last().map(|(_, action)| action)
    }

    pub fn undo(&mut self, current: &Workspace) -> Option<(Workspace, Action)> {
        let (before, action) = self.past.pop_back()?;
        self.burst = None;
        let mut after = current.clone();
        if action == Action::Typing {
            // Redo must show the file that it changes.
            after.activate(before.active().name());
        }
        self.future.push((after, action.clone()));
        Some((before, action))
    }

    pub fn redo(&mut self, current: &Workspace) -> Option<(Workspace, Action)> {
        let (after, action) = self.future.pop()?;
        let mut before = current.clone();
        if action == Action::Typing {
            before.activate(after.active().name());
        }
        self.past.push_back((before, action.clone()));
        Some((after, action))
    }
}
