//! Omnigraph Studio. What it does is decided in `omnigraph_engine::session`; this crate shows that, and does the I/O.

mod browser;
mod canvas;
mod components;
mod examples;
mod files;
mod keys;
mod studio;

use leptos::prelude::*;

fn main() {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        if let Some(notice) = web_sys::window().and_then(|_| document().get_element_by_id("crashed")) {
            _ = notice.remove_attribute("hidden");
        }
    }));
    // The drawing worker runs this same module, and has no window.
    if web_sys::window().is_some() {
        mount_to_body(components::App);
        if let Some(loading) = document().get_element_by_id("loading") {
            loading.remove();
        }
    }
}
