//! While somebody in a room types, the text has errors more often than not. The others go on drawing all the same: a
//! gesture is made on the last good text, and its edits are carried over to the text as it stands.

use super::{Report, Session, TextChange, Tone, byte_offset, changes};
use crate::File;

impl Session {
    /// Does a gesture, on the last good text if others have broken this one.
    pub fn despite_others<T>(&mut self, gesture: impl FnOnce(&mut Self) -> T) -> T {
        let Some(good) = self.last_good.clone().filter(|_| self.is_broken_by_others()) else { return gesture(self) };
        let (typed, depth) = (self.workspace.clone(), self.history.depth());
        let base = typed.with_files(&good.files());
        (self.workspace, self.checked) = (base.clone(), good.clone());
        let outcome = gesture(self);

        let carry = |(base, theirs): (&File, &File)| {
            let mine = self.workspace.files().iter().find(|mine| mine.name() == base.name()).unwrap_or(base);
            Some(File::new(base.name(), with_both(base.text(), mine.text(), theirs.text())?))
        };
        let carried: Option<Vec<File>> = base.files().iter().zip(typed.files()).map(carry).collect();
        self.replace(carried.as_ref().map_or(typed, |files| self.workspace.with_files(files)));
        if carried.is_none() {
            if depth < self.history.depth() {
                self.history.forget_last();
            }
            let why = "Somebody has changed that very place, and the text has errors there.".into();
            (self.last_good, self.report) =
                (Some(good), Some(Report::new(Tone::Warning, "Nothing was changed", vec![why])));
        }
        // What is half typed is no more to be drawn than it was before.
        self.is_typed = true;
        self.check();
        self.is_typed = false;
        outcome
    }
}

/// The text with the changes of both, unless they overlap.
fn with_both(base: &str, mine: &str, theirs: &str) -> Option<String> {
    let mut all: Vec<(bool, TextChange)> = changes(base, mine).into_iter().map(|change| (true, change)).collect();
    all.extend(changes(base, theirs).into_iter().map(|change| (false, change)));
    // New lines go before what is being typed at their place, unless that goes on with the last line.
    let lines_first = base.is_empty() || base.ends_with('\n');
    all.sort_by_key(|(is_mine, change)| (change.range.start, change.range.end, *is_mine != lines_first));
    let (mut text, mut rest, mut passed) = (String::new(), base, 0);
    for (_, TextChange { range, insert }) in all {
        let (kept, after) = rest.split_at(byte_offset(rest, range.start.checked_sub(passed)?));
        text.extend([kept, insert]);
        (rest, passed) = (&after[byte_offset(after, range.len())..], range.end);
    }
    Some(text + rest)
}
