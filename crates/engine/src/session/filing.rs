//! Changes to whole files, each one step of the history. A refusal is a sentence for the user.

use omnigraph_lang::Symbol;

use super::live::VIEW_ONLY;
use super::report::sentence;
use super::shelf::{is_room, is_url};
use super::workspace::last_step;
use super::{Action, Aspect, Session, Workspace};
use crate::File;

const LONGEST_NAME: usize = 200;

impl Session {
    /// Gives a symbol another name in all files.
    pub fn rename_in_text(&mut self, symbol: &Symbol, name: &str) -> Result<(), String> {
        self.prepare()?;
        let files = self.checked.document.rename(symbol, name).map_err(|why| sentence(&why))?;
        match (symbol, &mut self.sight.aspect) {
            (Symbol::Callable(old), Aspect::Rule(rule)) if old == rule => *rule = name.into(),
            (Symbol::Element(old), _) => self.sight.rename(&[(old.clone(), name.into())].into()),
            _ => {}
        }
        self.refile(self.workspace.with_files(&files), format!("renaming {}", symbol.name()));
        Ok(())
    }

    /// Prints each statement of the active file's graph anew. False if that changes nothing.
    pub fn format_text(&mut self) -> Result<bool, String> {
        self.prepare()?;
        if self.is_broken() {
            return Err("Fix the errors in the text first.".into());
        }
        let mut files = self.checked.document.formatted();
        files.retain(|file| file.name() == self.workspace.active().name());
        Ok(self.refile(self.workspace.with_files(&files), "formatting".into()))
    }

    /// Adds an empty file and shows it. The first file uses it, unless the model names it already.
    pub fn create_file(&mut self, name: &str) -> Result<(), String> {
        self.prepare()?;
        let main = self.workspace.files()[0].name();
        let step = file_name(name)?;
        let name = self.free_name(if is_url(main) { "" } else { main }, &step)?;
        let using = if self.lacks(&step) { Vec::new() } else { self.checked.document.with_use_of(&step) };
        let mut workspace = self.workspace.with_files(&using).with_new_file(&File::new(&*name, ""));
        workspace.activate(&name);
        self.refile(workspace, format!("adding {step}"));
        Ok(())
    }

    /// Renames a file within its folder, and in the paths that lead to it. The first file's name is the model's.
    pub fn rename_file(&mut self, old: &str, name: &str) -> Result<(), String> {
        self.prepare()?;
        let step = file_name(name)?;
        if is_room(old) {
            return Err("This file is in another room. Open that room to rename it.".into());
        } else if is_url(old) {
            return Err("This file was loaded from a URL, which is its name.".into());
        } else if step != last_step(old) {
            let (new, files) = (self.free_name(old, &step)?, self.checked.document.with_paths_ending(old, &step));
            let workspace = self.workspace.with_files(&files).with_file_renamed(old, &new);
            self.refile(workspace, format!("renaming {}", last_step(old)));
        }
        Ok(())
    }

    /// Takes a file out of the model, and the `use` lines that name it.
    pub fn remove_file(&mut self, name: &str) -> Result<(), String> {
        self.prepare()?;
        if name == self.workspace.files()[0].name() {
            return Err("The first file is the model itself.".into());
        } else if is_room(name) {
            return Err("This file is in another room. Take out the line that names the room.".into());
        }
        let workspace = self.workspace.with_files(&self.checked.document.without_use_of(name)).without_file(name);
        self.refile(workspace, format!("removing {}", last_step(name)));
        Ok(())
    }

    /// Replaces all files by those of another version of this model.
    pub fn restore(&mut self, version: &Workspace) -> Result<(), String> {
        self.prepare()?;
        self.refile(self.workspace.with_content_of(version), "restoring".into());
        Ok(())
    }

    fn prepare(&mut self) -> Result<(), String> {
        self.check();
        match self.running {
            Some(_) => Err("Stop the run first.".into()),
            None if self.is_view_only() => Err(VIEW_ONLY.into()),
            None => Ok(()),
        }
    }

    /// The name of a file `step` in the folder of the file `beside`.
    fn free_name(&self, beside: &str, step: &str) -> Result<String, String> {
        let is_taken =
            self.workspace.files().iter().any(|file| last_step(file.name()) == step && !is_room(file.name()));
        let folder = &beside[..beside.len() - last_step(beside).len()];
        if is_taken { Err(format!("There is a file `{step}` already.")) } else { Ok(format!("{folder}{step}")) }
    }

    fn refile(&mut self, workspace: Workspace, words: String) -> bool {
        let is_change = workspace.files() != self.workspace.files();
        if is_change {
            self.history.record(&self.workspace, Action::Gesture(words));
            self.replace(workspace);
            self.check();
        }
        is_change
    }
}

/// What was typed, ending in `.omni`.
fn file_name(typed: &str) -> Result<String, String> {
    let stem = typed.trim().strip_suffix(".omni").unwrap_or(typed.trim());
    if stem.is_empty() {
        Err("A name cannot be empty.".into())
    } else if stem.contains(|c: char| matches!(c, '/' | '\\') || c.is_control()) {
        Err("A name cannot hold a slash or a control character.".into())
    } else if stem.chars().count() > LONGEST_NAME {
        Err(format!("A name has at most {LONGEST_NAME} characters."))
    } else {
        Ok(format!("{stem}.omni"))
    }
}
