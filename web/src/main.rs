//! Omnigraph Studio. What it does is decided in `omnigraph_engine::session`; this crate shows that, and does the I/O.

mod browser;
mod canvas;
mod clipboard;
mod commands;
mod components;
mod editing;
mod examples;
mod files;
mod keys;
mod rooms;
mod runs;
mod saving;
mod sharing;
mod studio;
mod worker;
mod writing;

use leptos::prelude::*;

use browser::rescue;
use components::App;

fn main() {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        if web_sys::window().is_some() {
            rescue::show_crash();
        }
    }));
    // The workers run this same module, and have no window.
    if web_sys::window().is_some() {
        rescue::watch();
        worker::start_early();
        wasm_bindgen_futures::spawn_local(async {
            let start = saving::Start::find().await;
            mount_to_body(move || view! { <App studio=start.into_studio() /> });
            if let Some(loading) = document().get_element_by_id("loading") {
                loading.remove();
            }
        });
    }
}
