//! The bar at the top: the model's name, whether it is saved, files, history and the panes.

use leptos::{prelude::*, task::spawn_local};
use omnigraph_engine::session::{Action, Format, Session};

use super::dialogs::Dialogs;
use super::menu::{Menu, MenuItem};
use super::save_status::{SaveAlerts, SaveStatus};
use super::{Icon, icon};
use crate::commands::Desk;
use crate::examples::{EXAMPLES, Example};
use crate::files::PictureFormat::{Png, Svg};
use crate::studio::Studio;
use crate::{files, rooms, saving, sharing};

#[component]
pub fn Header(desk: Desk) -> impl IntoView {
    let studio = desk.studio;
    let name = studio.watch(|session| session.workspace().name().to_owned());
    Effect::new(move || document().set_title(&format!("{} · Omnigraph Studio", name.get())));
    view! {
        <header>
            <img class="logo" src="icon.svg" alt="Omnigraph Studio" />
            <h1><button title="Rename the model" on:click=move |_| saving::rename_model(studio)>{name}</button></h1>
            <SaveStatus studio />
            <nav aria-label="Model">
                <ExamplesMenu studio />
                <ModelsMenu studio />
                <OpenButton studio />
                <ExportMenu desk />
                <button class="button quiet" on:click=move |_| sharing::share(studio)>
                    {icon(Icon::Share)}
                    <span class="label">"Share"</span>
                </button>
                <button class="button quiet together" on:click=move |_| rooms::show_dialog(studio)>
                    {icon(Icon::People)}
                    <span class="label">"Work together"</span>
                </button>
            </nav>
            // `ts/rooms` fills this and the bars below, once it is loaded.
            <div id="room-status" hidden></div>
            <div class="tools">
                <HistoryButton studio glyph=Icon::Undo label="Undo" step=Session::undoable on:click=move |_| studio.undo() />
                <HistoryButton studio glyph=Icon::Redo label="Redo" step=Session::redoable on:click=move |_| studio.redo() />
            </div>
            <div class="tools panes">
                <PaneToggle studio glyph=Icon::LeftPane label="Text" pane=studio.shows_text />
                <PaneToggle studio glyph=Icon::RightPane label="Rules" pane=studio.shows_rules />
            </div>
        </header>
        <SaveAlerts studio />
        <div id="room-alerts" hidden></div>
        <Dialogs studio />
    }
    .into_any()
}

#[component]
fn ExamplesMenu(studio: Studio) -> impl IntoView {
    let item = move |example: &'static Example| {
        view! { <MenuItem title=example.title summary=example.summary on:click=move |_| saving::open_example(studio, example) /> }
    };
    view! {
        <Menu glyph=Icon::Examples label="Examples">
            {EXAMPLES.iter().map(item).collect_view()}
            <MenuItem title="Empty model" summary="Start from nothing" on:click=move |_| saving::new_model(studio) />
            <a class="menu-footer" href="licenses/index.html" target="_blank">"Licences"</a>
        </Menu>
    }
}

#[component]
fn ModelsMenu(studio: Studio) -> impl IntoView {
    let item =
        move |title, summary, action: fn(Studio)| view! { <MenuItem title summary on:click=move |_| action(studio) /> };
    view! {
        <Menu glyph=Icon::History label="Models">
            {item("Recent models…", "All that this browser has saved", saving::show_recent_models)}
            {item("Earlier versions…", "Go back to what this model was", saving::show_versions)}
            {item("Rename…", "Give this model another name", saving::rename_model)}
            {item("Save to disk", "Download each of its files as it is", files::save_to_disk)}
            {item("New model", "Start from nothing", saving::new_model)}
        </Menu>
    }
}

#[component]
fn OpenButton(studio: Studio) -> impl IntoView {
    let open = move |event| {
        let picker: web_sys::HtmlInputElement = event_target(&event);
        let chosen = picker.files().map(|list| (0..list.length()).filter_map(|index| list.get(index)).collect());
        // Otherwise choosing the same file again would not count as a change.
        picker.set_value("");
        spawn_local(files::open(studio, chosen.unwrap_or_default()));
    };
    view! {
        <button class="button quiet" on:click=move |_| files::choose(studio)>
            {icon(Icon::Open)}
            <span class="label">"Open"</span>
        </button>
        <input type="file" id=files::PICKER multiple hidden on:change=open />
    }
}

#[component]
fn ExportMenu(desk: Desk) -> impl IntoView {
    let studio = desk.studio;
    let has_several = studio.watch(|session| session.workspace().files().len() > 1);
    let export = move |format| move |_| files::export(studio, format);
    let picture = move |format, is_dark| move |_| desk.export_picture(format, is_dark);
    view! {
        <Menu glyph=Icon::Export label="Export">
            <MenuItem title="Text (.omni)" summary="The whole model, with its comments" on:click=export(Format::Text) />
            <Show when=move || has_several.get()>
                <MenuItem title="This file (.omni)" summary="Only the file in the text pane" on:click=export(Format::ActiveFile) />
            </Show>
            <MenuItem title="JSON" summary="For other programs to read" on:click=export(Format::Json) />
            <MenuItem title="SVG" summary="The diagram, sharp at any size" on:click=picture(Svg, false) />
            <MenuItem title="PNG" summary="The diagram, for slides and chats" on:click=picture(Png, false) />
            <MenuItem title="Dark SVG" summary="Light on dark" on:click=picture(Svg, true) />
            <MenuItem title="Dark PNG" summary="Light on dark" on:click=picture(Png, true) />
            {files::FOREIGN_FORMATS.map(|(format, title, summary)| {
                view! { <MenuItem title summary on:click=move |_| files::export_foreign(studio, format) /> }
            })}
        </Menu>
    }
}

#[component]
fn HistoryButton(
    studio: Studio,
    glyph: Icon,
    label: &'static str,
    step: fn(&Session) -> Option<&Action>,
) -> impl IntoView {
    let step = studio.watch(move |session| step(session).cloned());
    let title = move || match step.get() {
        Some(action) => format!("{label} {action}"),
        None => format!("Nothing to {}", label.to_lowercase()),
    };
    view! {
        <button class="button quiet square" aria-label=label title=title aria-disabled=move || step.read().is_none().to_string()>
            {icon(glyph)}
        </button>
    }
}

#[component]
fn PaneToggle(studio: Studio, glyph: Icon, label: &'static str, pane: RwSignal<bool>) -> impl IntoView {
    view! {
        <button
            class="button quiet"
            aria-pressed=move || pane.get().to_string()
            on:click=move |_| studio.show_pane(pane, !pane.get_untracked())
        >
            {icon(glyph)}
            {label}
        </button>
    }
}
