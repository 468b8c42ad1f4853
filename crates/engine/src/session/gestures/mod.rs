//! Gestures: each changes the graph or the declarations, becomes a small edit of the text, and is one step of the history.

mod command;
mod connections;
mod copying;
mod declared;
mod draft;
mod elements;
mod ends;
mod language;
mod language_lines;
mod language_properties;
mod offers;
mod palette;
mod patterns;
mod properties;

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_graph::{ElementId, Graph, Labels, TypeId};
use omnigraph_lang::{Amendment, print_name};

use super::{Action, Aspect, Chart, Session};
use crate::{Diagnostic, File, Model, Severity};
pub use command::{Command, Done, Link, Offer, Refusal, Site};
pub use copying::is_copied;
pub(super) use declared::Declared;
pub(super) use draft::Draft;
pub use offers::Hit;
use palette::may_contain;
pub use palette::{Glyph, Tool};
pub(super) use palette::{concrete, is_container, roles_of};
pub(super) use properties::caption_attribute;

pub(super) type Outcome<T> = Result<T, Refusal>;

impl Session {
    /// Whether gestures work now: the picture is that of the text, and no run is under way.
    pub fn can_edit(&self) -> bool {
        self.running.is_none()
            && !self.is_view_only()
            && (!self.is_outdated() || self.is_broken_by_others())
            && self.previewed().is_none()
            && !matches!(self.sight.aspect, Aspect::Rule(_))
    }

    /// Does a command as one step of the history. With the `chart` of the picture in sight, what gets a position leaves
    /// all else where it is, also when the model is next opened.
    pub fn perform(&mut self, command: &Command, chart: Option<&Chart>) -> Result<Done, Refusal> {
        self.carry_out(command, chart, false)
    }

    /// Likewise, whatever it affects.
    pub fn insist(&mut self, command: &Command, chart: Option<&Chart>) -> Result<Done, Refusal> {
        self.carry_out(command, chart, true)
    }

    /// Making something and giving it its first name are one step.
    fn carry_out(&mut self, command: &Command, chart: Option<&Chart>, is_sure: bool) -> Outcome<Done> {
        let names_the_new = matches!(command, Command::Rename { id, .. } if self.unnamed.as_ref() == Some(id));
        let (before, done) =
            (self.workspace.clone(), self.despite_others(|session| session.change_by(command, chart, is_sure))?);
        if names_the_new && before.files() != self.workspace.files() {
            self.history.forget_last();
        }
        self.unnamed = done.selection.first().filter(|_| done.wants_name).cloned();
        self.note_chosen(done.selection.clone());
        Ok(done)
    }

    fn change_by(&mut self, command: &Command, chart: Option<&Chart>, is_sure: bool) -> Outcome<Done> {
        self.check();
        self.inquiry.iter_mut().for_each(|(inquiry, _)| inquiry.shows_preview = false);
        if self.running.is_some() {
            return Err("stop the run first".into());
        } else if self.is_view_only() {
            return Err(Refusal::Because(super::live::VIEW_ONLY.into()));
        } else if self.is_outdated() {
            return Err("fix the errors in the text first".into());
        }
        let (document, action) = (self.checked.document.clone(), Action::Gesture(command.describe()));
        let (files, done) = match command {
            Command::Use(language) => (self.amend(&Amendment::Use(print_name(language)))?, Done::default()),
            Command::DeleteRule(name) => (self.amend(&Amendment::RemoveRule(name.clone()))?, Done::default()),
            Command::MakeRule(ids) => {
                let (name, rule) = patterns::rule_like(&self.checked, ids)?;
                (self.amend(&Amendment::AddRule(rule))?, Done { rule: Some(name), ..Done::default() })
            }
            Command::UseFile(file) => return self.use_file(&self.checked.files(), file, action),
            Command::SplitOffLanguage => {
                let (rest, text) =
                    document.split_off_language().ok_or("the first file declares no types of its own")?;
                let name = fresh_name(&format!("{}-language", self.workspace.name()), |stem| {
                    self.has_file(&format!("{stem}.omni"))
                });
                return self.use_file(&rest, &File::new(format!("{name}.omni"), text), action);
            }
            _ if matches!(self.sight.aspect, Aspect::Rule(_)) => return Err("a rule is edited in the text".into()),
            _ if self.sight.aspect == Aspect::Schema => language::change(&self.checked, command, chart, is_sure)?,
            _ => {
                let (mut sight, draft) = (self.sight.clone(), self.draft(command, chart)?);
                let (files, done, renamed) = draft.finish()?;
                self.commit(&files, action);
                sight.rename(&renamed);
                self.look(|now| *now = sight);
                return Ok(done);
            }
        };
        self.commit(&files, action);
        Ok(done)
    }

    /// The graph after a command, before it is written.
    pub(super) fn draft<'a>(&'a self, command: &Command, chart: Option<&'a Chart>) -> Outcome<Draft<'a>> {
        let mut draft = Draft::new(&self.checked, &self.sight, chart)?;
        draft.apply(command)?;
        Ok(draft)
    }

    fn amend(&self, amendment: &Amendment) -> Outcome<Vec<File>> {
        let files = self.checked.document.amended(amendment)?;
        require_no_new_errors(&self.checked, &self.checked.with_files(&files))?;
        Ok(files)
    }

    /// Adds a file, and a `use` of it to the model of these `files`.
    fn use_file(&mut self, files: &[File], file: &File, action: Action) -> Outcome<Done> {
        if self.has_file(file.name()) {
            return Err(format!("the model has a file `{}` already", file.name()).into());
        }
        let path = omnigraph_lang::print_value(self.checked.graph().schema(), &file.name().into(), true);
        let files = self.checked.with_files(files).document.amended(&Amendment::Use(path))?;
        let workspace = self.workspace.with_files(&files).with_new_file(file);
        require_no_new_errors(&self.checked, &super::Shelf::load(workspace.files()).0)?;
        self.history.record(&self.workspace, action);
        self.replace(workspace);
        self.check();
        Ok(Done::default())
    }

    fn has_file(&self, name: &str) -> bool {
        self.workspace.files().iter().any(|file| file.name() == name)
    }
}

pub(super) fn errors(model: &Model) -> Vec<Diagnostic> {
    model.diagnostics().iter().filter(|problem| problem.severity == Severity::Error).cloned().collect()
}

/// Places shift with an edit, so errors are told apart by their words alone.
fn new_errors(before: &Model, after: &Model) -> Vec<Diagnostic> {
    let mut known: BTreeMap<String, usize> = BTreeMap::new();
    errors(before).into_iter().for_each(|error| *known.entry(error.message).or_default() += 1);
    let mut is_known =
        |error: &Diagnostic| known.get_mut(&error.message).filter(|left| **left > 0).map(|left| *left -= 1).is_some();
    errors(after).into_iter().filter(|error| !is_known(error)).collect()
}

fn require_no_new_errors(before: &Model, after: &Model) -> Outcome<()> {
    new_errors(before, after).first().map_or(Ok(()), |error| Err(Refusal::Because(super::report::describe(error))))
}

pub(super) fn find(graph: &Graph, id: &str) -> Outcome<ElementId> {
    Labels::new(graph).find(id).ok_or_else(|| format!("there is no element `{id}` any more").into())
}

/// The elements that have these ids, in their own order.
pub(super) fn find_all(graph: &Graph, ids: &[String]) -> Vec<ElementId> {
    let (labels, ids) = (Labels::new(graph), BTreeSet::from_iter(ids.iter().map(String::as_str)));
    graph.elements().filter(|&element| ids.contains(&*labels.id(element))).collect()
}

fn type_named(graph: &Graph, name: &str) -> Outcome<TypeId> {
    graph.schema().type_named(name).ok_or_else(|| format!("there is no type `{name}`").into())
}

/// Like [`fresh_name`], and with the model's tag if it has one, so that nobody else in a room comes up with it.
fn made_up_name(model: &Model, name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let tag = &*model.document.name_tag;
    let stem = name.strip_suffix(tag).filter(|stem| !stem.is_empty()).unwrap_or(name);
    fresh_name(stem, |name| is_taken(&format!("{name}{tag}"))) + tag
}

/// The name itself if it is free, else with the lowest number that is.
fn fresh_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let stem =
        Some(name.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|stem| !stem.is_empty()).unwrap_or(name);
    let mut candidates = [name.to_owned()].into_iter().chain((2_u64..).map(|number| format!("{stem}{number}")));
    candidates.find(|name| !is_taken(name)).unwrap_or_default()
}
