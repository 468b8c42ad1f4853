//! Undo and transactions. Going back is starting from a kept state and doing the later edits again, so an edit costs
//! no copy of the graph, and the graph needs no journal between calls.

use std::collections::VecDeque;

use crate::edit::Edit;
use crate::state::State;

/// The oldest steps are forgotten once the kept states have more elements than this.
const MAX_KEPT_ELEMENTS: usize = 2_000_000;

pub enum Change {
    /// With the highest number before them, so that their elements get the same ids again.
    Edits(Vec<Edit>, u64),
    /// What a run or a change of the text has left.
    Became(Box<State>),
}

pub struct History {
    limit: usize,
    /// The state before the first step of `past`, or of `pending`.
    base: Option<State>,
    past: VecDeque<Vec<Change>>,
    future: Vec<Vec<Change>>,
    /// The changes of the open transactions, and where each of those began.
    pending: Vec<Change>,
    marks: Vec<usize>,
    kept_elements: usize,
}

impl Default for History {
    fn default() -> Self {
        let (past, future, pending, marks) = Default::default();
        Self { limit: 100, base: None, past, future, pending, marks, kept_elements: 0 }
    }
}

impl Change {
    fn redo(&self, state: &mut State) {
        match self {
            Self::Edits(edits, highest) => {
                state.skip_numbers(*highest);
                // They have succeeded on this very state before.
                state.apply(edits).ok();
            }
            Self::Became(after) => *state = (**after).clone(),
        }
    }
}

fn kept_in(step: &[Change]) -> usize {
    step.iter().map(|change| if let Change::Became(state) = change { state.graph().len() } else { 0 }).sum()
}

impl History {
    pub fn limit(&self) -> usize {
        self.limit
    }

    pub fn set_limit(&mut self, limit: usize) {
        if limit < self.limit {
            self.future.clear();
        }
        self.limit = limit;
        self.trim();
    }

    pub fn is_in_transaction(&self) -> bool {
        !self.marks.is_empty()
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    fn is_on(&self) -> bool {
        self.limit > 0 || self.is_in_transaction()
    }

    /// To be called before each change.
    pub fn prepare(&mut self, state: &State) {
        if self.base.is_none() && self.is_on() {
            self.base = Some(state.clone());
        }
    }

    pub fn record(&mut self, change: impl FnOnce() -> Change) {
        if self.is_on() {
            self.pending.push(change());
            self.close_step();
        }
    }

    pub fn begin(&mut self) {
        self.marks.push(self.pending.len());
    }

    /// Whether that has made a step.
    pub fn commit(&mut self) -> bool {
        self.marks.pop();
        self.close_step()
    }

    pub fn roll_back(&mut self, state: &mut State) {
        if let Some(mark) = self.marks.pop().filter(|&mark| mark < self.pending.len()) {
            self.pending.truncate(mark);
            self.restore(state);
        }
        self.trim();
    }

    pub fn undo(&mut self, state: &mut State) -> bool {
        let Some(step) = self.past.pop_back() else { return false };
        self.kept_elements -= kept_in(&step);
        self.future.push(step);
        self.restore(state);
        true
    }

    pub fn redo(&mut self, state: &mut State) -> bool {
        let Some(step) = self.future.pop() else { return false };
        self.kept_elements += kept_in(&step);
        self.past.push_back(step);
        self.restore(state);
        true
    }

    fn close_step(&mut self) -> bool {
        let is_step = !self.is_in_transaction() && !self.pending.is_empty();
        if is_step {
            self.kept_elements += kept_in(&self.pending);
            self.future.clear();
            self.past.push_back(std::mem::take(&mut self.pending));
            self.trim();
        }
        is_step
    }

    fn trim(&mut self) {
        while self.past.len() > self.limit || (self.kept_elements > MAX_KEPT_ELEMENTS && self.past.len() > 1) {
            let (Some(step), Some(base)) = (self.past.pop_front(), &mut self.base) else { break };
            self.kept_elements -= kept_in(&step);
            for change in step {
                match change {
                    Change::Became(after) => *base = *after,
                    edits => edits.redo(base),
                }
            }
        }
        if !self.is_on() {
            self.base = None;
        }
    }

    fn restore(&self, state: &mut State) {
        let changes: Vec<&Change> = self.past.iter().flatten().chain(&self.pending).collect();
        let (highest, last_kept) =
            (state.highest_number(), changes.iter().rposition(|it| matches!(it, Change::Became(_))));
        if let Some(base) = self.base.as_ref().filter(|_| last_kept.is_none()) {
            *state = base.clone();
        }
        changes[last_kept.unwrap_or(0)..].iter().for_each(|change| change.redo(state));
        // The id of an element that has been undone stays stale.
        state.skip_numbers(highest);
    }
}
