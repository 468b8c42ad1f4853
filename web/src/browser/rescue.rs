//! The Rust side of `ts/rescue.ts`.

use omnigraph_engine::File;
use omnigraph_engine::session::Workspace;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::to_js;

#[wasm_bindgen(raw_module = "./rescue.js")]
extern "C" {
    pub fn watch();
    #[wasm_bindgen(js_name = showCrash)]
    pub fn show_crash();
    #[wasm_bindgen(js_name = hold)]
    fn hold_js(model: JsValue, is_unsaved: bool, has_others_unsaved: bool);
    #[wasm_bindgen(js_name = takeUnsaved)]
    fn take_unsaved_js() -> JsValue;
}

#[derive(Serialize, Deserialize)]
struct Held<Text> {
    files: Vec<HeldFile<Text>>,
    base: u32,
}

#[derive(Serialize, Deserialize)]
struct HeldFile<Text> {
    name: Text,
    text: Text,
}

/// `base` is the stored revision that it was edited from, else 0.
pub fn hold(workspace: &Workspace, base: u32, is_unsaved: bool, has_others_unsaved: bool) {
    let files = workspace.files().iter().map(|file| HeldFile { name: file.name(), text: file.text() }).collect();
    hold_js(to_js(&Held { files, base }), is_unsaved, has_others_unsaved);
}

/// What was held and unsaved when this tab was reloaded, with its base.
pub fn take_unsaved() -> Option<(Workspace, u32)> {
    let held: Held<String> = serde_wasm_bindgen::from_value(take_unsaved_js()).ok()?;
    let files: Vec<File> = held.files.into_iter().map(|file| File::new(file.name, file.text)).collect();
    Some((Workspace::in_order(&files), held.base))
}
