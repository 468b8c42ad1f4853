//! The calls that write a model, or a view of it.

use omnigraph_engine::diagram::Theme;
use omnigraph_engine::{File, Format, Selection};
use wasm_bindgen::prelude::*;

use crate::Core;
use crate::failure::{Code, Outcome};
use crate::wire::to_json;

#[wasm_bindgen]
impl Core {
    /// All of a model is written even if it has errors.
    pub fn text(&self, view: &str) -> Outcome<String> {
        let (selection, written) = (self.state.selection(view, true)?, self.state.written());
        Ok(if selection == Selection::default() { written.to_text() } else { written.select_text(&selection)? })
    }

    pub fn json(&self, view: &str) -> Outcome<String> {
        Ok(self.state.live().to_json(&self.state.selection(view, false)?)?)
    }

    pub fn svg(&self, view: &str, theme: &str) -> Outcome<String> {
        let theme = match theme {
            "light" => Theme::Light,
            "dark" => Theme::Dark,
            _ => return Err(Code::InvalidArgument.because("`theme` is `light` or `dark`")),
        };
        Ok(self.state.live().diagram(&self.state.selection(view, false)?)?.to_svg(theme))
    }

    /// The files, and the warnings.
    #[wasm_bindgen(js_name = exportAs)]
    pub fn export_as(&self, view: &str, format: &str) -> Outcome<String> {
        let known = || Vec::from_iter(Format::ALL.iter().map(|it| it.name())).join("`, `");
        let unknown = || Code::InvalidArgument.because(format!("`{format}` is none of the formats `{}`", known()));
        let format = Format::named(format).ok_or_else(unknown)?;
        // JSON has the ids that the API gives. The other formats number anonymous elements in their own ways.
        let model = if format == Format::Json { self.state.live() } else { self.state.written() };
        let exported = model.export(format, &self.state.selection(view, format != Format::Json)?)?;
        Ok(to_json(&(named_texts(&exported.files), exported.warnings)))
    }

    pub fn files(&self) -> String {
        to_json(&named_texts(&self.state.written().files()))
    }

    pub fn link(&self) -> Outcome<String> {
        Ok(self.state.written().to_link()?)
    }
}

fn named_texts(files: &[File]) -> Vec<(String, String)> {
    files.iter().map(|file| (file.name().into(), file.text().into())).collect()
}
