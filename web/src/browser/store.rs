//! The Rust side of `ts/store.ts`. A failure is a sentence for the user.

use omnigraph_engine::session::{Entry, Save, Saved, Workspace};
use wasm_bindgen::prelude::*;

use super::to_js;

mod js {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen(raw_module = "./store.js")]
    extern "C" {
        pub async fn save(save: JsValue) -> JsValue;
        #[wasm_bindgen(catch)]
        pub async fn entries() -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch)]
        pub async fn entry(key: &str) -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch)]
        pub async fn content(key: &str, revision: u32) -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch)]
        pub async fn remove(key: &str) -> Result<JsValue, JsValue>;
        #[wasm_bindgen(js_name = newKey)]
        pub fn new_key() -> String;
    }
}
pub use js::new_key;

pub async fn save(save: &Save) -> Saved {
    serde_wasm_bindgen::from_value(js::save(to_js(save)).await).unwrap_or_else(|why| Saved::Failed(why.to_string()))
}

/// The models that can be read, the latest first, and how many cannot.
pub async fn entries() -> Result<(Vec<Entry>, usize), String> {
    let all = js_sys::Array::from(&js::entries().await.map_err(unavailable)?);
    let mut entries: Vec<Entry> = all.iter().filter_map(|json| Entry::read(&json.as_string()?).ok()).collect();
    entries.sort_by(|a, b| b.latest().saved_at.total_cmp(&a.latest().saved_at));
    let unreadable = all.length() as usize - entries.len();
    Ok((entries, unreadable))
}

pub async fn entry(key: &str) -> Result<Entry, String> {
    Entry::read(&js::entry(key).await.map_err(unavailable)?.as_string().ok_or("It has been deleted.")?)
}

pub async fn version(key: &str, revision: u32) -> Result<Workspace, String> {
    let json = js::content(key, revision).await.map_err(unavailable)?.as_string();
    Workspace::from_stored(&json.ok_or("Another tab has just replaced or deleted it.")?)
}

/// A model as it now is.
pub async fn model(key: &str) -> Result<(Workspace, Entry), String> {
    let read = async || {
        let entry = entry(key).await?;
        Ok((version(key, entry.latest().revision).await?, entry))
    };
    // Another tab may save between the two steps.
    if let Ok(found) = read().await { Ok(found) } else { read().await }
}

pub async fn remove(key: &str) -> Result<(), String> {
    js::remove(key).await.map(drop).map_err(unavailable)
}

fn unavailable(_: JsValue) -> String {
    "The browser does not let this site use its storage.".into()
}
