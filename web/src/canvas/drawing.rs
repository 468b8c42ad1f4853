//! What the drawing worker is asked, and what it does. A reader's choices of what to see belong in [`Request`].

use omnigraph_engine::diagram::Theme;
use omnigraph_engine::{File, Model, Selection};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// Each file's name and text. The text is the document, so the worker finds the same graph, with the same ids.
    files: Vec<(String, String)>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Drawing {
    Done(Picture),
    /// The graph has no elements.
    Empty,
    /// Why there is no picture.
    Refused(String),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Picture {
    /// SVG to inline, coloured by `diagram.css`.
    pub inline: String,
    /// SVG to export.
    pub standalone: String,
    pub size: [f64; 2],
}

impl Request {
    pub fn new(files: &[File]) -> Self {
        Self { files: files.iter().map(|file| (file.name().into(), file.text().into())).collect() }
    }

    fn draw(self) -> Drawing {
        let files: Vec<File> = self.files.into_iter().map(|(name, text)| File::new(name, text)).collect();
        let model = Model::load(files.clone(), &mut &files[..]);
        if model.graph().is_empty() {
            return Drawing::Empty;
        }
        match model.diagram(&Selection::default()) {
            Ok(diagram) => Drawing::Done(Picture {
                inline: diagram.to_svg(Theme::Page),
                standalone: diagram.to_svg(Theme::Light),
                size: [diagram.width(), diagram.height()],
            }),
            Err(error) => Drawing::Refused(format!("This graph is {error}.")),
        }
    }
}

/// Called by `ts/worker.ts`.
#[wasm_bindgen]
pub fn draw(request: JsValue) -> Result<JsValue, JsValue> {
    let request: Request = serde_wasm_bindgen::from_value(request)?;
    Ok(serde_wasm_bindgen::to_value(&request.draw())?)
}
