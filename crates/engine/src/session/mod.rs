//! One person's work on one model: its files, their problems, runs, and one history for all of it.
//!
//! This is the studio without the page. It has no clock and no timers: the host says when text was typed, when to
//! [`check`](Session::check) it, and it lends a [`Runner`] and a [`Painter`] their time. It is not a stable interface.

mod arranging;
mod assistant;
mod chart;
mod detour;
mod difference;
mod drafts;
mod excerpt;
#[cfg(feature = "exchange")]
mod exchanging;
mod filing;
mod forms;
mod gestures;
mod history;
mod inspect;
mod keeping;
mod live;
mod matching;
mod mismatch;
mod painter;
mod report;
mod rules;
mod runner;
mod running;
mod sharing;
pub(crate) mod shelf;
mod sight;
mod stage;
#[cfg(test)]
mod tests;
mod text;
mod troubles;
mod viewport;
mod workspace;

pub use arranging::{Gesture, Order, Placing, Viewpoint};
pub use assistant::{Assistant, Completion, CompletionKind, Completions, Hover, Symbol};
pub use chart::{Alignment, Chart, Point, Shape};
pub use difference::Difference;
#[cfg(feature = "exchange")]
pub use exchanging::Exchanged;
pub use forms::{Derivation, DerivationStep, Field, Form, Input, Key, Section, Writing};
pub use gestures::{Command, Done, Glyph, Hit, Link, Offer, Refusal, Site, Tool, is_copied};
pub use history::Action;
pub use inspect::Details;
pub use keeping::{Entry, Keeper, Origin, Save, Saved, Standing, Version};
pub use live::{Cause, Incoming, Outgoing, title};
pub use matching::{Finding, Inquiry, Preview};
pub use mismatch::Mismatch;
pub use painter::{Painter, Painting};
pub use report::{Report, Tone, counted};
pub use rules::{Repetition, Rule, call};
pub use runner::{Errand, Frame, Runner};
pub use running::Timeline;
pub use sharing::{LONG_LINK, read_link};
pub use sight::{Aspect, Crumb, Outline, Sight};
pub use stage::{Cue, FEW_GROUPS, NAME_SIZE, Scenery, Stage, signposts};
pub use text::{TextChange, Utf16Offsets, byte_offset, changes};
pub use troubles::Trouble;
pub use viewport::Viewport;
pub use workspace::{Download, Format, Workspace};

use std::sync::Arc;

use omnigraph_lang::Holder;

use crate::{Diagnostic, File, Model};
use arranging::Arrangements;
use history::History;
use live::Live;
use running::Playback;
use shelf::Shelf;

/// Steps of search for each `forbid` and each shape, so that checking keeps up with typing. A big model gets
/// enough to look at each element.
const CHECK_WORK: u64 = 500_000;

/// The state of the studio.
#[derive(Debug)]
pub struct Session {
    workspace: Workspace,
    history: History,
    /// What the text meant when it was last checked.
    checked: Model,
    is_checked: bool,
    last_good: Option<Model>,
    /// The latest text that has been drawn since the last check.
    draft: Option<Vec<File>>,
    problems: Vec<Diagnostic>,
    /// What each of the problems lies in.
    holders: Vec<Option<Holder>>,
    /// Where the derivations of misshapen elements got stuck.
    stuck: Vec<Trouble>,
    /// Whether the last change was typed.
    is_typed: bool,
    /// The id of what the last change made, if that is still to be given a name.
    unnamed: Option<String>,
    rules: Vec<Rule>,
    inquiry: Option<(Inquiry, Finding)>,
    /// The number of the errand that a runner is on.
    running: Option<u32>,
    errands: u32,
    playback: Option<Playback>,
    report: Option<Report>,
    sight: Sight,
    outline: Outline,
    /// The files and URLs that the model names, and that are not open.
    missing: Vec<String>,
    /// The addresses of the rooms that it names.
    rooms: Vec<String>,
    live: Option<Live>,
    arrangements: Arrangements,
    /// Whether the last change added something that the level hides.
    has_hidden_news: bool,
    /// The level to go back to on leaving the entered element.
    outer_level: Option<u32>,
}

impl Session {
    /// A session on these files, with nothing to undo.
    pub fn new(workspace: Workspace) -> Self {
        let mut session = Self {
            workspace,
            history: History::default(),
            checked: Model::parse(""),
            is_checked: false,
            last_good: None,
            draft: None,
            problems: Vec::new(),
            rules: Vec::new(),
            holders: Vec::new(),
            stuck: Vec::new(),
            is_typed: false,
            unnamed: None,
            inquiry: None,
            running: None,
            errands: 0,
            playback: None,
            report: None,
            sight: Sight::default(),
            outline: Outline::default(),
            missing: Vec::new(),
            rooms: Vec::new(),
            live: None,
            arrangements: Arrangements::default(),
            has_hidden_news: false,
            outer_level: None,
        };
        session.check();
        session.start_on_overview();
        session
    }

    /// The files as they now read.
    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    /// The model to draw: the latest without errors, or a later one in which only some things do not fit their types.
    pub fn last_good(&self) -> Option<&Model> {
        self.last_good.as_ref()
    }

    /// Whether the text had errors when it was last checked.
    pub fn is_broken(&self) -> bool {
        self.checked.has_errors()
    }

    /// Whether the picture is that of an earlier text, since this one cannot be drawn.
    pub fn is_outdated(&self) -> bool {
        self.last_good.as_ref().is_none_or(|good| !Arc::ptr_eq(&good.document, &self.checked.document))
    }

    /// Whether the text has been checked since it last changed. Until then, ranges refer to the earlier text.
    pub fn is_checked(&self) -> bool {
        self.is_checked
    }

    /// Errors, violations, warnings and notes, the gravest first.
    pub fn problems(&self) -> &[Diagnostic] {
        &self.problems
    }

    /// The rules and sequences of the last good model.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// How the last run ended, until the text changes.
    pub fn report(&self) -> Option<&Report> {
        self.report.as_ref()
    }

    /// Forgets the [`report`](Self::report).
    pub fn dismiss_report(&mut self) {
        self.report = None;
    }

    /// Makes the file of this name the active one, if there is one.
    pub fn activate(&mut self, name: &str) {
        self.workspace.activate(name);
    }

    /// Replaces the active file's text, without checking it. Ignored during a run, which would overwrite it.
    pub fn type_text(&mut self, text: &str, at_millis: f64) {
        let file = self.workspace.active();
        if self.running.is_none() && file.text() != text {
            let typed = self.workspace.with_files(&[File::new(file.name(), text)]);
            self.history.record_typing(&self.workspace, at_millis);
            self.replace(typed);
            self.is_typed = true;
        }
    }

    /// Replaces the model by another, as a step that can be undone. A run under way is dropped.
    pub fn open(&mut self, workspace: Workspace) {
        self.running = None;
        self.end_live();
        self.history.record(&self.workspace, Action::Open(workspace.name().into()));
        self.leave_model();
        self.replace(workspace);
        self.check();
        self.start_on_overview();
    }

    /// The URLs that the model names, and that have not been [added](Self::add_file).
    pub fn missing_urls(&self) -> Vec<String> {
        self.missing.iter().filter(|name| shelf::is_url(name)).cloned().collect()
    }

    /// Whether the model names a file of this name that is not open.
    pub fn lacks(&self, name: &str) -> bool {
        self.missing.iter().any(|missing| missing == name)
    }

    /// Adds a file that the model names, as a step that can be undone. Ignored during a run, or if it is not missing.
    pub fn add_file(&mut self, file: &File) {
        self.check();
        if self.running.is_none() && self.lacks(file.name()) {
            self.history.record(&self.workspace, Action::Load(file.name().into()));
            self.replace(self.workspace.with_new_file(file));
            self.check();
        }
    }

    /// What [`undo`](Self::undo) would take back.
    pub fn undoable(&self) -> Option<&Action> {
        self.history.undoable().filter(|_| self.running.is_none())
    }

    /// What [`redo`](Self::redo) would do again.
    pub fn redoable(&self) -> Option<&Action> {
        self.history.redoable().filter(|_| self.running.is_none())
    }

    /// Takes back the latest step, and says what it was.
    pub fn undo(&mut self) -> Option<Action> {
        self.travel(History::undo)
    }

    /// Does the step that was last undone again, and says what it was.
    pub fn redo(&mut self) -> Option<Action> {
        self.travel(History::redo)
    }

    /// The model as a file to download.
    pub fn export(&mut self, format: Format) -> Result<Download, crate::Error> {
        self.check();
        self.workspace.export(&self.checked, format)
    }

    /// Brings the problems, the rules and the last good model up to date with the text.
    pub fn check(&mut self) {
        if std::mem::replace(&mut self.is_checked, true) {
            return;
        }
        (self.checked, self.missing, self.rooms) = Shelf::load_for(self.name_tag(), self.workspace.files());
        self.problems = self.checked.diagnostics().to_vec();
        let draft = self.draft.take().filter(|_| self.is_typed);
        // A half-typed name is no reason to draw its element as one of no type.
        let shows_misfits = !self.is_typed || draft.is_none() && self.last_good.as_ref().is_some_and(Model::has_errors);
        if !self.checked.has_errors() || (shows_misfits && self.checked.document.is_editable()) {
            self.problems
                .extend(self.checked.violations_within(CHECK_WORK.max(20 * self.checked.graph().len() as u64)));
            self.stuck = troubles::stuck_derivations(&self.checked, &self.problems);
            self.adopt(self.checked.clone());
        } else if let Some(draft) = draft {
            // The picture does not go back to a text before the one that it shows.
            self.adopt(Shelf::load(&draft).0);
        } else if self.last_good.is_none() {
            self.rules.clear();
        }
        self.problems.sort_by_key(|problem| problem.severity);
        self.holders = self.checked.document.holders(&self.problems);
        self.answer_inquiry();
    }

    /// Makes it the last good model.
    fn adopt(&mut self, model: Model) {
        self.rules = rules::survey(&model);
        if let Some(earlier) = self.last_good.replace(model.clone()) {
            self.sight.follow(earlier.graph(), model.graph());
            self.has_hidden_news = self.sight.hides(model.graph()) > self.sight.hides(earlier.graph());
        }
        self.outline = Outline::of(model.graph());
        self.sight.fit_to(&model, &self.outline);
    }

    fn travel(&mut self, step: fn(&mut History, &Workspace) -> Option<(Workspace, Action)>) -> Option<Action> {
        if self.running.is_some() {
            return None;
        }
        let depth = self.history.depth();
        let (workspace, action) = step(&mut self.history, &self.workspace)?;
        if self.is_live() {
            self.ask_host_to_travel(depth);
            return Some(action);
        } else if let Action::Open(_) = action {
            self.leave_model();
        }
        self.replace(workspace);
        self.check();
        Some(action)
    }

    fn leave_model(&mut self) {
        (self.last_good, self.sight, self.outline) = (None, Sight::default(), Outline::default());
        (self.has_hidden_news, self.outer_level, self.inquiry) = (false, None, None);
        self.arrangements.leave_model();
    }

    fn replace(&mut self, workspace: Workspace) {
        self.workspace = workspace;
        (self.is_checked, self.is_typed) = (false, false);
        (self.report, self.playback, self.unnamed) = (None, None, None);
    }
}
