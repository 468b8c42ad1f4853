//! What the drawing worker is asked, and what it does.

use std::cell::RefCell;

use omnigraph_engine::File;
use omnigraph_engine::diagram::Theme;
use omnigraph_engine::session::{Painter, Sight};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// Each file's name and text. The text is the document, so the worker finds the same graph, with the same ids.
    files: Vec<(String, String)>,
    sight: Sight,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Drawing {
    Done(Picture),
    /// The graph has no elements.
    Empty,
    /// It has some, but none is in sight.
    Hidden,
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
    pub fn new(files: &[File], sight: Sight) -> Self {
        Self { sight, files: files.iter().map(|file| (file.name().into(), file.text().into())).collect() }
    }

    fn draw(self, painter: &mut Painter) -> Drawing {
        let files: Vec<File> = self.files.into_iter().map(|(name, text)| File::new(name, text)).collect();
        let Some(painted) = painter.paint(files, &self.sight) else { return Drawing::Empty };
        match painted {
            Ok(diagram) if diagram.visible_bounds().is_none() => Drawing::Hidden,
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
    thread_local! {
        /// A worker draws for one page.
        static PAINTER: RefCell<Painter> = RefCell::default();
    }
    Ok(serde_wasm_bindgen::to_value(&PAINTER.with_borrow_mut(|painter| request.draw(painter)))?)
}
