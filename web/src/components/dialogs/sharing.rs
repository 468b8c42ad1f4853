//! The dialogs of a link: the sender's, and the question to whoever opens it.

use leptos::{prelude::*, task::spawn_local};
use omnigraph_engine::session::{LONG_LINK, Origin, counted};

use super::Modal;
use crate::browser::transfer;
use crate::components::{Icon, icon};
use crate::studio::Studio;
use crate::{files, rooms};

pub fn share(studio: Studio, link: Option<String>) -> AnyView {
    let warning = match link.as_ref().map(String::len) {
        None => Some("This model is too large for a link. Send the file instead.".into()),
        Some(..=LONG_LINK) => None,
        Some(length) => Some(format!(
            "This link has {}, which is too long for many chat and mail programs. Send the file instead.",
            counted(length as u64, "character", "characters")
        )),
    };
    let offer = |warning: String| {
        view! {
            <p class="remark warning">{icon(Icon::Warning)} <span>{warning}</span></p>
            <div class="modal-actions">
                <button class="button" on:click=move |_| files::save_to_disk(studio)>
                    {icon(Icon::Export)} "Download the file"
                </button>
            </div>
        }
    };
    let is_in_room = matches!(studio.saver.keeper.read_untracked().origin(), Origin::Room(_));
    let modal = Modal::default();
    let invite = move |_| {
        modal.close();
        rooms::show_dialog(studio);
    };
    let of_room = view! {
        <p class="note">"This is not the room's link. " <button class="link" on:click=invite>"Invite people to the room"</button></p>
    };
    let content = view! { {link.map(link_field)} {warning.map(offer)} {is_in_room.then_some(of_room)} };
    modal.around(studio, "Share a link", content.into_any())
}

fn link_field(link: String) -> AnyView {
    let (stored, is_copied) = (StoredValue::new(link.clone()), RwSignal::new(None));
    let copy = move || {
        let link = stored.get_value();
        spawn_local(async move { _ = is_copied.try_set(Some(transfer::copy(&link).await)) });
    };
    copy();
    let select = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlInputElement>(&event).select();
    let outcome = move || {
        let (class, glyph, words) = match is_copied.get()? {
            true => ("remark success", Icon::Check, "Link copied"),
            false => ("remark neutral", Icon::Info, "The browser did not allow copying. Copy the link from the field."),
        };
        Some(view! { <p class=class>{icon(glyph)} <span>{words}</span></p> })
    };
    view! {
        <p class="note">
            "The link holds the whole model and this view, and no server sees it. Whoever opens it gets a copy of their own."
        </p>
        <div class="link-field">
            <input aria-label="Link" readonly value=link on:focus=select />
            <button class="button primary" on:click=move |_| copy()>"Copy"</button>
        </div>
        <div role="status">{outcome}</div>
    }
    .into_any()
}

/// Another site learns of whoever loads from it, so that is the reader's choice.
pub fn load_urls(studio: Studio, urls: Vec<String>) -> AnyView {
    let modal = Modal::default();
    let rows = urls.iter().map(|url| view! { <li><code>{url.clone()}</code></li> }).collect_view();
    let load = move |_| {
        let urls = urls.clone();
        modal.close();
        spawn_local(async move {
            for url in urls {
                files::fetch(studio, &url).await;
            }
        });
    };
    let content = view! {
        <p class="note">"This model names files on other sites. A site that you load from learns of your visit."</p>
        <ul class="urls">{rows}</ul>
        <div class="modal-actions">
            <button class="button" on:click=move |_| modal.close()>"Not now"</button>
            <button class="button primary" on:click=load>"Load"</button>
        </div>
    };
    modal.around(studio, "Load from other sites?", content.into_any())
}
