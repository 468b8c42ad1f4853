//! Asks the worker in `ts/exchange.ts` to convert.

use js_sys::Uint8Array;
use omnigraph_engine::session::Exchanged;
use omnigraph_engine::{File, Format};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./transfer.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = importFiles)]
    async fn import_files(names: Vec<String>, contents: Vec<Uint8Array>) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = exportModel)]
    async fn export_model(names: Vec<String>, texts: Vec<String>, format: &str) -> Result<JsValue, JsValue>;
}

pub async fn import(files: Vec<(String, Uint8Array)>) -> Exchanged {
    let (names, contents): (Vec<_>, _) = files.into_iter().unzip();
    let headline = format!("Cannot open `{}`", names.join("`, `"));
    outcome(&headline, import_files(names, contents).await)
}

pub async fn export(files: &[File], format: Format) -> Exchanged {
    let (names, texts) = files.iter().map(|file| (file.name().into(), file.text().into())).unzip();
    outcome("Cannot export", export_model(names, texts, format.name()).await)
}

fn outcome(headline: &str, answer: Result<JsValue, JsValue>) -> Exchanged {
    answer.and_then(|value| Ok(serde_wasm_bindgen::from_value(value)?)).unwrap_or_else(|error| {
        let why = "The converter could not be loaded, or ran out of memory. Check the connection and try again.";
        Exchanged::failure(headline, [why.to_owned()].into_iter().chain(error.as_string()).collect())
    })
}
