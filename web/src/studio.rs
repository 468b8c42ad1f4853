//! The state that all components share, and the timers that drive the session.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::time::Duration;

use leptos::prelude::*;
use omnigraph_engine::File;
use omnigraph_engine::diagram::{Arrangement, Packed};
use omnigraph_engine::session::{
    Action, Aspect, Details, Inquiry, Order, Placing, Report, Session, Sight, Viewpoint, Workspace,
};

use crate::browser;
use crate::components::Dialog;
use crate::editing::Editing;
use crate::rooms::Together;
use crate::saving::Saver;
use crate::worker::Worker;
use crate::writing::TextState;

/// Checking waits for a pause in typing: this long, and longer for a text that was slow to check.
const CHECK_DELAY_MILLIS: f64 = 180.0;

/// A handle on the studio's state.
#[derive(Clone, Copy)]
pub struct Studio {
    session: RwSignal<Session>,
    /// The rewrites of the run under way. It changes too often to go through `session`.
    pub rewrites: RwSignal<u64>,
    pub runner: StoredValue<Option<Worker>, LocalStorage>,
    pub is_running: Memo<bool>,
    pub editing: Editing,
    pub is_broken: Memo<bool>,
    /// News that is not about a run, such as a file that would not open.
    pub notice: RwSignal<Option<Report>>,
    /// What is being done to open a large file.
    pub progress: RwSignal<Option<String>>,
    /// The name of the rule whose match is lit up.
    pub previewed: RwSignal<Option<String>>,
    /// The ids of what a variable of a match, or a step of a derivation, stands for while it is pointed at.
    pub lit: RwSignal<Vec<String>>,
    /// The id of the element in the inspector.
    pub selected: RwSignal<Option<String>>,
    /// The ids of the further elements that are selected with it.
    also_selected: RwSignal<BTreeSet<String>>,
    /// A place that the text pane is to show.
    pub revealed: RwSignal<Option<Place>>,
    /// Whether the latest change undid or redid typing, which the cursor follows.
    pub follows_change: StoredValue<bool>,
    pub shows_text: RwSignal<bool>,
    pub shows_rules: RwSignal<bool>,
    pub dialog: RwSignal<Option<Dialog>>,
    pub text: TextState,
    pub saver: Saver,
    pub together: Together,
    pending_check: StoredValue<Option<TimeoutHandle>>,
    check_millis: StoredValue<f64>,
}

/// Some bytes of the active file.
#[derive(Clone)]
pub struct Place {
    pub range: Range<usize>,
    pub takes_focus: bool,
}

impl Studio {
    pub fn new(workspace: Workspace) -> Self {
        let session = RwSignal::new(Session::new(workspace));
        Self {
            session,
            rewrites: RwSignal::new(0),
            runner: StoredValue::new_local(None),
            is_running: Memo::new(move |_| session.with(Session::is_running)),
            editing: Editing::new(),
            is_broken: Memo::new(move |_| session.with(Session::is_broken)),
            notice: RwSignal::new(None),
            progress: RwSignal::new(None),
            previewed: RwSignal::new(None),
            lit: RwSignal::default(),
            selected: RwSignal::new(None),
            also_selected: RwSignal::default(),
            revealed: RwSignal::new(None),
            follows_change: StoredValue::new(false),
            shows_text: RwSignal::new(!browser::is_narrow()),
            shows_rules: RwSignal::new(true),
            dialog: RwSignal::new(None),
            text: TextState::default(),
            saver: Saver::default(),
            together: Together::default(),
            pending_check: StoredValue::new(None),
            check_millis: StoredValue::new(0.0),
        }
    }

    /// Some part of the session, which notifies only when that part changes.
    pub fn watch<T: PartialEq + Send + Sync + 'static>(
        self,
        read: impl Fn(&Session) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.session.with(&read))
    }

    /// Reads the session without subscribing to it.
    pub fn peek<T>(self, read: impl FnOnce(&Session) -> T) -> T {
        read(&self.session.read_untracked())
    }

    pub fn update<T>(self, change: impl FnOnce(&mut Session) -> T) -> T {
        let (outcome, outgoing) = {
            let mut session = self.session.write();
            (change(&mut session), session.take_outgoing())
        };
        self.together.send(outgoing);
        outcome
    }

    pub fn type_text(self, text: &str) {
        self.edit(|session| session.type_text(text, browser::now()));
        if let Some(pending) = self.pending_check.get_value() {
            pending.clear();
        }
        let check = move || {
            let began = browser::now();
            self.update(Session::check);
            self.check_millis.set_value(browser::now() - began);
        };
        let delay = CHECK_DELAY_MILLIS + 3.0 * self.check_millis.get_value();
        self.pending_check.set_value(set_timeout_with_handle(check, Duration::from_millis(delay as u64)).ok());
    }

    pub fn open(self, workspace: Workspace) {
        self.edit(|session| session.open(workspace));
    }

    pub fn undo(self) {
        self.travel(Session::undo);
    }

    pub fn redo(self) {
        self.travel(Session::redo);
    }

    pub fn look(self, change: impl FnOnce(&mut Sight)) {
        self.update(|session| session.look(change));
    }

    /// Shows an element from within, or the whole model.
    pub fn enter(self, id: Option<String>) {
        self.update(|session| session.enter(id));
        self.select(None);
        browser::focus_diagram();
    }

    /// Enters an element that has contents, and renames any other.
    pub fn open_element(self, id: String) {
        let can_enter = |session: &Session| {
            session.inspect(&id).is_some_and(|details| details.has_contents)
                && session.sight().entered.as_ref() != Some(&id)
        };
        if self.peek(can_enter) { self.enter(Some(id)) } else { self.rename(id) }
    }

    /// Starts, changes or ends looking at a rule's matches.
    pub fn inquire(self, inquiry: Option<Inquiry>) {
        if inquiry.is_some() {
            self.look(|sight| {
                sight.aspect = if sight.aspect.shows_graph() { sight.aspect.clone() } else { Aspect::Model }
            });
            self.previewed.set(None);
            self.select(None);
        }
        self.update(|session| session.inquire(inquiry));
    }

    pub fn show(self, aspect: Aspect) {
        if self.peek(|session| session.sight().aspect.shows_graph()) != aspect.shows_graph()
            || matches!(aspect, Aspect::Rule(_))
        {
            self.select(None);
        }
        self.look(|sight| sight.aspect = aspect);
    }

    pub fn tidy(self) {
        self.edit(|session| session.despite_others(Session::tidy));
    }

    /// Nothing on the page depends on it, so nothing is told.
    pub fn remember(self, viewpoint: Viewpoint, arrangement: Packed<Arrangement>) {
        self.session.write_untracked().remember(viewpoint, arrangement);
    }

    /// Likewise nothing is told.
    pub fn accept_draft(self, order: &Order) -> bool {
        self.session.write_untracked().accept_draft(order)
    }

    /// Writes the outcome of a gesture into the text, and keeps the selection. Tells the ids that have changed, or
    /// `None` if it came too late.
    pub fn place(self, order: &Order, placing: &Placing) -> Option<BTreeMap<String, String>> {
        let renamed = self.change(|session| {
            session
                .despite_others(|session| session.place(order, placing))
                .inspect(|ids| session.note_placed(order, ids))
        })?;
        let follow = |id: String| renamed.get(&id).cloned().unwrap_or(id);
        self.selected.update(|id| *id = id.take().map(follow));
        self.also_selected.update(|ids| *ids = std::mem::take(ids).into_iter().map(follow).collect());
        Some(renamed)
    }

    pub fn suggest_levels(self) {
        self.edit(Session::suggest_levels);
        browser::focus_diagram();
    }

    pub fn add_file(self, file: &File) {
        self.edit(|session| session.add_file(file));
    }

    /// Shows the text pane, with these bytes selected.
    pub fn go_to(self, file: &File, range: Range<usize>) {
        self.show_pane(self.shows_text, true);
        self.reveal(file, Place { range, takes_focus: true });
    }

    /// Puts an element into the inspector, and selects its text.
    pub fn select(self, id: Option<String>) {
        let details = id.as_ref().and_then(|id| self.peek(|session| session.inspect(id)));
        if let Some(Details { source: Some((file, range)), .. }) = details {
            self.reveal(&file, Place { range, takes_focus: false });
        }
        self.select_on_canvas(id);
    }

    /// Like `select`, and the text stays as it is.
    pub fn select_on_canvas(self, id: Option<String>) {
        self.selected.set(id);
        self.also_selected.set(BTreeSet::new());
    }

    /// Follows the selected elements to their ids in a changed model.
    pub fn reselect(self, successor: impl Fn(&String) -> Option<String>) {
        let (one, others) = (self.selected.get_untracked(), self.also_selected.get_untracked());
        let now = (one.as_ref().and_then(&successor), others.iter().filter_map(successor).collect());
        if now != (one, others) {
            self.selected.set(now.0);
            self.also_selected.set(now.1);
        }
    }

    /// The first goes into the inspector.
    pub fn select_all(self, ids: Vec<String>) {
        self.select(ids.first().cloned());
        self.also_selected.set(ids.iter().skip(1).filter(|&id| *id != ids[0]).cloned().collect());
    }

    /// Adds an element to the selection, or takes it out.
    pub fn toggle_selected(self, id: String) {
        let mut all = untrack(|| self.selection());
        let shown = if all.remove(&id) { all.pop_last() } else { Some(id) };
        self.select(shown);
        self.also_selected.set(all);
    }

    /// The ids of all selected elements.
    pub fn selection(self) -> BTreeSet<String> {
        self.also_selected.get().into_iter().chain(self.selected.get()).collect()
    }

    /// Unfolds or folds a pane. A narrow screen has room for one only.
    pub fn show_pane(self, pane: RwSignal<bool>, is_shown: bool) {
        if is_shown && browser::is_narrow() {
            self.shows_text.set(false);
            self.shows_rules.set(false);
        }
        pane.set(is_shown);
    }

    fn reveal(self, file: &File, place: Place) {
        self.update(|session| session.activate(file.name()));
        // A place in an earlier text would point at something else by now.
        if self.peek(|session| session.workspace().active() == file) {
            self.revealed.set(Some(place));
        }
    }

    /// A change of the text. Generated ids shift with it, so the selection ends.
    pub fn edit<T>(self, change: impl FnOnce(&mut Session) -> T) -> T {
        self.select(None);
        self.editing.renaming.set(None);
        self.change(change)
    }

    /// A change of the text by whoever knows what becomes of the selection.
    pub fn change<T>(self, change: impl FnOnce(&mut Session) -> T) -> T {
        self.notice.set(None);
        self.follows_change.set_value(false);
        self.update(change)
    }

    /// What is selected by a name stays so.
    fn travel(self, step: fn(&mut Session) -> Option<Action>) {
        let selected = self.selected.get_untracked().filter(|id| !id.starts_with('_'));
        let action = self.edit(step);
        self.follows_change.set_value(action == Some(Action::Typing));
        if matches!(action, Some(Action::Gesture(_) | Action::Move)) {
            self.select(selected.filter(|id| self.peek(|session| session.inspect(id)).is_some()));
        }
    }
}
