//! Reads and writes the formats of other tools for the studio, which fetches this on first use; see `ts/exchange.ts`.

use js_sys::Uint8Array;
use omnigraph_engine::session::Exchanged;
use omnigraph_engine::{File, Format};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = importFiles)]
pub fn import_files(names: Vec<String>, contents: Vec<Uint8Array>) -> Result<JsValue, JsError> {
    let files: Vec<_> = names.into_iter().zip(contents.iter().map(Uint8Array::to_vec)).collect();
    Ok(serde_wasm_bindgen::to_value(&Exchanged::import(&files))?)
}

#[wasm_bindgen(js_name = exportModel)]
pub fn export_model(names: Vec<String>, texts: Vec<String>, format: &str) -> Result<JsValue, JsError> {
    let files: Vec<File> = names.into_iter().zip(texts).map(|(name, text)| File::new(name, text)).collect();
    let format = Format::named(format).ok_or_else(|| JsError::new("no such format"))?;
    Ok(serde_wasm_bindgen::to_value(&Exchanged::export(&files, format))?)
}

fn main() {
    console_error_panic_hook::set_once();
}
