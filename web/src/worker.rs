//! A worker that runs another instance of this wasm; see `ts/worker.ts`.

use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, WorkerOptions, WorkerType};

#[wasm_bindgen]
extern "C" {
    /// The address of the JavaScript that wasm-bindgen generates. Trunk puts a hash in its name.
    #[wasm_bindgen(thread_local_v2, js_namespace = ["import", "meta"], js_name = url)]
    static GLUE_URL: JsValue;
}

/// It ends when this is dropped.
pub struct Worker {
    worker: web_sys::Worker,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_error: Closure<dyn Fn()>,
}

impl Worker {
    /// `trade` is `draw` or `run`.
    pub fn open(
        trade: &str,
        on_answer: impl Fn(JsValue) + 'static,
        on_error: impl Fn() + 'static,
    ) -> Result<Self, JsValue> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = web_sys::Worker::new_with_options("worker.js", &options)?;

        // The compiled module is shared, so a new worker has no wasm to download or compile.
        let setup = js_sys::Object::new();
        js_sys::Reflect::set(&setup, &"glue".into(), &GLUE_URL.with(JsValue::clone))?;
        js_sys::Reflect::set(&setup, &"module".into(), &wasm_bindgen::module())?;
        js_sys::Reflect::set(&setup, &"trade".into(), &trade.into())?;
        worker.post_message(&setup)?;

        let (on_message, on_error) =
            (Closure::new(move |event: MessageEvent| on_answer(event.data())), Closure::new(on_error));
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Ok(Self { worker, _on_message: on_message, _on_error: on_error })
    }

    pub fn send(&self, request: &JsValue) -> Result<(), JsValue> {
        self.worker.post_message(request)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
