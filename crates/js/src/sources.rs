//! Making a model from the files that JavaScript hands over.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_engine::{Diagnostic, File, Files, Model, import, resolve_path};
use wasm_bindgen::prelude::*;

use crate::Core;
use crate::failure::{Code, Outcome};

#[wasm_bindgen]
#[derive(Default)]
pub struct Sources {
    files: BTreeMap<String, Vec<u8>>,
    /// What the last model named in vain.
    missing: BTreeSet<String>,
    warnings: Vec<Diagnostic>,
}

#[wasm_bindgen]
impl Sources {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, name: &str, bytes: Vec<u8>) {
        self.files.insert(resolve_path("", name), bytes);
    }

    pub fn missing(&self) -> Vec<String> {
        self.missing.iter().cloned().collect()
    }

    /// `text` is `.omni`, whatever it looks like.
    pub fn parse(&mut self, name: &str, text: &str) -> Core {
        self.model_of(File::new(name, text))
    }

    pub fn load(&mut self, name: &str, bytes: &[u8]) -> Outcome<Core> {
        self.missing.clear();
        let main = self.import(name, bytes).map_err(|problems| Code::Unreadable.at(&problems))?;
        Ok(self.model_of(main))
    }
}

impl Sources {
    fn model_of(&mut self, main: File) -> Core {
        let model = Model::load(vec![main], self);
        Core::new(model, std::mem::take(&mut self.warnings))
    }

    fn find(&mut self, name: &str) -> Option<Vec<u8>> {
        let found = self.files.get(name).cloned();
        self.missing.extend(found.is_none().then(|| name.into()));
        found
    }

    fn import(&mut self, name: &str, bytes: &[u8]) -> Result<File, Vec<Diagnostic>> {
        let imported = import(name, bytes, &mut |path| self.find(&resolve_path(name, path)))?;
        self.warnings.extend(imported.warnings);
        Ok(imported.file)
    }
}

impl Files for Sources {
    fn open(&mut self, from: &str, path: &str) -> Result<File, String> {
        let name = resolve_path(from, path);
        let bytes = self.find(&name).ok_or("it is not among the model's files")?;
        let describe = |it: &Diagnostic| format!("line {}: {}", it.line, it.message);
        self.import(&name, &bytes).map_err(|problems| problems.first().map(describe).unwrap_or_default())
    }
}

#[wasm_bindgen]
impl Core {
    #[wasm_bindgen(js_name = fromLink)]
    pub fn from_link(link: &str) -> Outcome<Self> {
        Ok(Self::new(Model::from_link(link)?, Vec::new()))
    }

    /// With the same ids, and no history.
    pub fn copy(&self) -> Self {
        Self { state: self.state.clone(), history: Default::default(), running: None, import_warnings: Vec::new() }
    }
}
