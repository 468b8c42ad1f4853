//! The wasm of the npm package. Its API is the TypeScript in `ts/`; nothing here is promised to anyone.
//!
//! Whatever has a structure crosses the border as one JSON text, so a bulk call crosses once. Rust never calls
//! JavaScript, so no call can re-enter a model.

mod changing;
mod edit;
mod failure;
mod finding;
mod history;
mod reading;
mod running;
mod schema;
mod sources;
mod state;
mod wire;
mod writing;

use omnigraph_engine::{Diagnostic, Model};
use wasm_bindgen::prelude::*;

use history::History;
use running::Running;
use state::State;

/// One model of the JavaScript API.
#[wasm_bindgen]
pub struct Core {
    state: State,
    history: History,
    running: Option<Running>,
    /// What reading another format had to say.
    import_warnings: Vec<Diagnostic>,
}

impl Core {
    fn new(model: Model, import_warnings: Vec<Diagnostic>) -> Self {
        Self { state: State::new(model), history: History::default(), running: None, import_warnings }
    }
}
