//! The page around the canvas.

mod controls;
mod derivation;
mod dialog;
mod dialogs;
mod file_bar;
mod header;
mod icons;
mod inputs;
mod inspector;
mod matches;
mod menu;
mod palette;
mod part_list;
mod picker;
mod problems;
mod rule_list;
mod run_status;
mod save_status;
mod splitter;
mod text_pane;

use leptos::prelude::*;

use crate::canvas::{Camera, Canvas, Drawer};
use crate::commands::Desk;
use crate::studio::Studio;
use crate::{clipboard, keys, rooms};
pub use controls::{IconButton, prose};
use dialog::{KeySheet, Question};
pub use dialogs::Dialog;
use header::Header;
pub use icons::{Icon, icon};
use inspector::Inspector;
use palette::Palette;
use part_list::PartList;
use picker::PickerDialog;
use rule_list::RuleList;
pub use run_status::RunStatus;
use splitter::Splitter;
use text_pane::TextPane;

#[component]
pub fn App(studio: Studio) -> impl IntoView {
    let drawer = Drawer::new(studio);
    let desk = Desk { studio, drawer, camera: Camera::new(drawer) };
    let text_share = RwSignal::new(splitter::INITIAL_SHARE);

    keys::listen(desk);
    clipboard::listen(desk);
    rooms::keep_in_step(studio);

    view! {
        <Header desk />
        <main style=("--text-share", move || format!("{}%", text_share.get()))>
            <section class="text-pane" aria-label="Text" hidden=move || !studio.shows_text.get()>
                <TextPane studio />
                <Splitter share=text_share />
            </section>
            <Palette desk />
            <Canvas desk />
            <div class="sidebar" hidden=move || !studio.shows_rules.get()>
                <div class="lists"><RuleList studio /><PartList studio /></div>
                <Show when=move || studio.shows_rules.get()>
                    <Inspector studio />
                </Show>
            </div>
            <Show when=move || !studio.shows_rules.get()>
                <div class="floating-inspector"><Inspector studio /></div>
            </Show>
        </main>
        <PickerDialog studio />
        <Question studio />
        <KeySheet studio />
    }
}
