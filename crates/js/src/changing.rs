//! The calls that change a model, runs aside.

use omnigraph_engine::File;
use omnigraph_engine::graph::Kind;
use omnigraph_lang::Symbol;
use wasm_bindgen::prelude::*;

use crate::Core;
use crate::edit::Edit;
use crate::failure::{Code, Outcome};
use crate::history::Change;
use crate::state::State;
use crate::wire::{from_json, to_json};

#[wasm_bindgen]
impl Core {
    pub fn edit(&mut self, edits: &str) -> Outcome<String> {
        let (edits, highest) = (from_json::<Vec<Edit>>(edits)?, self.state.highest_number());
        self.prepare_change()?;
        let made = self.state.apply(&edits)?;
        if !edits.is_empty() {
            self.history.record(|| Change::Edits(edits, highest));
        }
        Ok(to_json(&made))
    }

    /// Gives the new id.
    pub fn rename(&mut self, id: &str, name: &str) -> Outcome<String> {
        self.prepare_change()?;
        let (element, graph) = (self.state.find(id)?, self.state.graph());
        if name.trim().is_empty() {
            return Err(Code::InvalidArgument.because("a name cannot be empty"));
        }
        self.state.require_own_port(element)?;
        if graph.kind(element) != Kind::Port {
            self.state.require_free(name)?;
        }
        let mut renamed = self.state.clone();
        renamed.graph_mut().set_name(element, name)?;
        let new_id = renamed.id(element);
        // Positions and sequences mention it too.
        if let Some(old) = graph.name(element).filter(|_| graph.kind(element) != Kind::Port) {
            let files = self.state.written().document().rename(&Symbol::Element(old.into()), name);
            renamed = self.state.with_files(&files.map_err(|why| Code::Refused.because(why))?)?;
        }
        self.move_on_to(renamed);
        Ok(new_id)
    }

    pub fn declare(&mut self, text: &str) -> Outcome<()> {
        self.prepare_change()?;
        let mut files = self.state.written().files();
        if let Some(main) = files.first_mut() {
            let gap = if main.text().is_empty() || main.text().ends_with('\n') { "" } else { "\n" };
            *main = File::new(main.name(), format!("{}{gap}{}\n", main.text(), text.trim_end()));
        }
        self.move_on_to(self.state.with_files(&files)?);
        Ok(())
    }

    pub fn begin(&mut self) -> Outcome<()> {
        self.require_no_run()?;
        self.history.begin();
        Ok(())
    }

    /// Whether the outermost transaction has ended, and has changed something.
    pub fn commit(&mut self) -> bool {
        self.history.commit()
    }

    #[wasm_bindgen(js_name = rollBack)]
    pub fn roll_back(&mut self) {
        self.history.roll_back(&mut self.state);
    }

    pub fn undo(&mut self) -> Outcome<bool> {
        self.require_rest()?;
        Ok(self.history.undo(&mut self.state))
    }

    pub fn redo(&mut self) -> Outcome<bool> {
        self.require_rest()?;
        Ok(self.history.redo(&mut self.state))
    }

    #[wasm_bindgen(js_name = canUndo)]
    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    #[wasm_bindgen(js_name = canRedo)]
    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    #[wasm_bindgen(js_name = undoLimit)]
    pub fn undo_limit(&self) -> usize {
        self.history.limit()
    }

    #[wasm_bindgen(js_name = setUndoLimit)]
    pub fn set_undo_limit(&mut self, limit: &str) -> Outcome<()> {
        self.require_rest()?;
        self.history.set_limit(from_json(limit)?);
        Ok(())
    }
}

impl Core {
    pub(crate) fn prepare_change(&mut self) -> Outcome<()> {
        self.require_no_run()?;
        self.state.live().require_valid()?;
        self.history.prepare(&self.state);
        Ok(())
    }

    pub(crate) fn move_on_to(&mut self, state: State) {
        self.state = state;
        self.history.record(|| Change::Became(self.state.clone().into()));
    }

    fn require_no_run(&self) -> Outcome<()> {
        self.running.as_ref().map_or(Ok(()), |_| Err(Code::Busy.because("a run is under way; await it or abort it")))
    }

    pub(crate) fn require_rest(&self) -> Outcome<()> {
        if self.history.is_in_transaction() {
            return Err(Code::Busy.because("that cannot be done within a transaction"));
        }
        self.require_no_run()
    }
}
