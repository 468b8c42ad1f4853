//! The Rust side of `ts/transfer.ts`.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./transfer.js")]
extern "C" {
    #[wasm_bindgen(js_name = onArrival)]
    fn on_arrival_js(open: &JsValue);
    #[wasm_bindgen(js_name = copy)]
    async fn copy_js(text: &str) -> JsValue;
    #[wasm_bindgen(js_name = describeTime)]
    pub fn describe_time(millis: f64) -> String;
}

/// Hands over the files that are dropped on the page, and what is pasted outside a field.
pub fn on_arrival(open: impl Fn(Vec<web_sys::File>) + 'static) {
    let open = move |files: js_sys::Array| open(files.iter().map(JsCast::unchecked_into).collect());
    on_arrival_js(&Closure::<dyn Fn(js_sys::Array)>::new(open).into_js_value());
}

/// False if the browser does not allow it.
pub async fn copy(text: &str) -> bool {
    copy_js(text).await.is_truthy()
}
