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
mod runs;
mod studio;
mod worker;

use leptos::prelude::*;

fn main() {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        if let Some(notice) = web_sys::window().and_then(|_| document().get_element_by_id("crashed")) {
            _ = notice.remove_attribute("hidden");
        }
    }));
    // The workers run this same module, and have no window.
    if web_sys::window().is_some() {
        mount_to_body(components::App);
        if let Some(loading) = document().get_element_by_id("loading") {
            loading.remove();
        }
    }
}
