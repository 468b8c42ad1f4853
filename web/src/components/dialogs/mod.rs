//! The dialogs about models, files and names. One is open at a time.

mod naming;
mod sharing;
mod stored;

use leptos::{html, prelude::*};
use omnigraph_engine::session::Symbol;

use super::controls::prose;
use super::{Icon, IconButton, icon};
use crate::studio::Studio;

#[derive(Clone, PartialEq)]
pub enum Dialog {
    /// With the number of its mentions.
    RenameSymbol(Symbol, usize),
    RenameModel,
    RenameFile(String),
    AddFile,
    RecentModels,
    Versions,
    /// With the link, unless the model is too large for one.
    Share(Option<String>),
    /// Asks before these are fetched.
    LoadUrls(Vec<String>),
}

#[component]
pub fn Dialogs(studio: Studio) -> impl IntoView {
    move || {
        studio.dialog.get().map(|dialog| match dialog {
            Dialog::RenameSymbol(symbol, mentions) => naming::symbol(studio, symbol, mentions),
            Dialog::RenameModel => naming::model(studio),
            Dialog::RenameFile(name) => naming::file(studio, name),
            Dialog::AddFile => naming::new_file(studio),
            Dialog::RecentModels => stored::recent_models(studio),
            Dialog::Versions => stored::versions(studio),
            Dialog::Share(link) => sharing::share(studio, link),
            Dialog::LoadUrls(urls) => sharing::load_urls(studio, urls),
        })
    }
}

/// Closing it as the browser does, and not by taking it out of the page, gives the focus back.
#[derive(Clone, Copy, Default)]
struct Modal(NodeRef<html::Dialog>);

impl Modal {
    fn close(self) {
        if let Some(dialog) = self.0.try_get_untracked().flatten() {
            dialog.close();
        }
    }

    /// The title may have code between backticks.
    fn around(self, studio: Studio, title: &str, content: AnyView) -> AnyView {
        // A menu that has opened it first takes the focus back.
        self.0.on_load(|dialog| request_animation_frame(move || _ = dialog.show_modal()));
        let close_if_outside = move |event: web_sys::PointerEvent| {
            if event.target() == event.current_target() {
                self.close();
            }
        };
        view! {
            <dialog
                class="modal"
                node_ref=self.0
                aria-labelledby="modal-title"
                on:close=move |_: web_sys::Event| studio.dialog.set(None)
                on:pointerdown=close_if_outside
                // The page's own keys are not for it.
                on:keydown=|event| event.stop_propagation()
            >
                <div class="modal-body">
                    <h2 id="modal-title">{prose(title)}</h2>
                    {content}
                    <IconButton glyph=Icon::Close label="Close" on:click=move |_| self.close() />
                </div>
            </dialog>
        }
        .into_any()
    }
}

/// Why what was asked cannot be done.
fn refusal(why: RwSignal<Option<String>>) -> AnyView {
    let line = |why: String| view! { {icon(Icon::Error)} <span>{prose(&why)}</span> };
    view! { <p class="remark failure" id="modal-refusal" role="alert">{move || why.get().map(line)}</p> }.into_any()
}
