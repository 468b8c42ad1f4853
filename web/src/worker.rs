//! A worker that runs another instance of this wasm; see `ts/worker.ts`.

use std::cell::Cell;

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

thread_local! {
    /// A drawing worker that was started before anyone asked for it.
    static SPARE: Cell<Option<web_sys::Worker>> = const { Cell::new(None) };
}

/// Lets the first drawing worker load while the page is being built.
pub fn start_early() {
    // Nobody would hear of it if it failed before it is asked for.
    let forget = Closure::once_into_js(|| drop(SPARE.take()));
    SPARE.set(start("draw").ok().inspect(|worker| worker.set_onerror(Some(forget.unchecked_ref()))));
}

fn start(trade: &str) -> Result<web_sys::Worker, JsValue> {
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    let worker = web_sys::Worker::new_with_options("worker.js", &options)?;

    // The compiled module is shared, so a new worker has no wasm to download or compile.
    let setup = js_sys::Object::new();
    js_sys::Reflect::set(&setup, &"glue".into(), &GLUE_URL.with(JsValue::clone))?;
    js_sys::Reflect::set(&setup, &"module".into(), &wasm_bindgen::module())?;
    js_sys::Reflect::set(&setup, &"trade".into(), &trade.into())?;
    worker.post_message(&setup)?;
    Ok(worker)
}

impl Worker {
    /// `trade` is `draw` or `run`.
    pub fn open(
        trade: &str,
        on_answer: impl Fn(JsValue) + 'static,
        on_error: impl Fn() + 'static,
    ) -> Result<Self, JsValue> {
        let worker = (trade == "draw").then(|| SPARE.take()).flatten().map_or_else(|| start(trade), Ok)?;
        let (on_message, on_error) =
            (Closure::new(move |event: MessageEvent| on_answer(event.data())), Closure::new(on_error));
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Ok(Self { worker, _on_message: on_message, _on_error: on_error })
    }

    pub fn send(&self, request: &JsValue) -> Result<(), JsValue> {
        self.worker.post_message(request)
    }

    /// They are copied once, out of the wasm's memory.
    pub fn send_bytes(&self, request: &[u8]) -> Result<(), JsValue> {
        let bytes = js_sys::Uint8Array::from(request);
        self.worker.post_message_with_transfer(&bytes, &js_sys::Array::of1(&bytes.buffer()))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
