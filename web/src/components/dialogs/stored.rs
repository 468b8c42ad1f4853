//! The lists of recent models and of a model's versions.

use leptos::{prelude::*, task::spawn_local};
use omnigraph_engine::session::{Entry, Version, counted};

use super::{Modal, refusal};
use crate::browser::{store, transfer};
use crate::components::{Icon, icon};
use crate::saving;
use crate::studio::Studio;

/// What the rows of a list share.
#[derive(Clone, Copy)]
struct List {
    studio: Studio,
    modal: Modal,
    why: RwSignal<Option<String>>,
}

impl List {
    fn new(studio: Studio) -> Self {
        Self { studio, modal: Modal::default(), why: RwSignal::new(None) }
    }

    /// The dialog may have been closed by the time that the store answers.
    fn refuse(self, why: String) {
        self.why.try_set(Some(why));
    }

    fn close_after(self, action: impl Future<Output = Result<(), String>> + 'static) {
        spawn_local(async move { action.await.map_or_else(|why| self.refuse(why), |()| self.modal.close()) });
    }

    fn show(self, title: &str, note: &'static str, rows: impl Fn() -> AnyView + Send + 'static) -> AnyView {
        let content = view! { <p class="note">{note}</p> {rows} {refusal(self.why)} };
        self.modal.around(self.studio, title, content.into_any())
    }
}

pub fn recent_models(studio: Studio) -> AnyView {
    let (list, entries) = (List::new(studio), RwSignal::new(None::<Vec<Entry>>));
    spawn_local(async move {
        saving::settle(studio).await;
        match store::entries().await {
            Ok((found, unreadable)) => {
                entries.try_set(Some(found));
                if unreadable > 0 {
                    let others = counted(unreadable as u64, "more is", "more are");
                    list.refuse(format!("{others} damaged, or saved by a newer version of the studio."));
                }
            }
            Err(why) => list.refuse(why),
        }
    });
    let rows = move || match entries.get() {
        None => ().into_any(),
        Some(all) if all.is_empty() => empty("Nothing is saved yet. A model appears here once you edit it."),
        Some(all) => {
            let rows = all.into_iter().map(|entry| model_row(list, entry, entries)).collect_view();
            view! { <ul class="stored">{rows}</ul> }.into_any()
        }
    };
    list.show("Recent models", "They are saved in this browser only. Save to disk what must last.", rows)
}

fn model_row(list: List, entry: Entry, entries: RwSignal<Option<Vec<Entry>>>) -> AnyView {
    let (studio, name, is_asking) = (list.studio, entry.name.clone(), RwSignal::new(false));
    let is_open = saving::current(studio).is_some_and(|open| open.key == entry.key);
    let tags = [(is_open, "Open now"), (entry.is_copy, "Copy from a second tab")];
    let key = StoredValue::new(entry.key.clone());
    let open = move |_| {
        let key = key.get_value();
        list.close_after(async move { saving::open_stored(studio, &key).await });
    };
    let delete = move |event: web_sys::MouseEvent| {
        // A double click is no answer to the question.
        if !is_asking.get_untracked() || event.detail() > 1 {
            return is_asking.set(true);
        }
        let key = key.get_value();
        spawn_local(async move {
            match saving::delete(studio, &key).await {
                Ok(()) => _ = entries.try_update(|all| all.iter_mut().for_each(|all| all.retain(|it| it.key != key))),
                Err(why) => list.refuse(why),
            }
            // The button that had the focus has gone.
            _ = list.modal.0.try_get_untracked().flatten().map(|dialog| dialog.focus());
        });
    };
    view! {
        <li>
            <button class="menu-item" on:click=open>
                <strong>{entry.name.clone()}</strong>
                " "
                <span>{transfer::describe_time(entry.latest().saved_at)} " · " {size(entry.latest())}</span>
            </button>
            {tags.into_iter().filter(|tag| tag.0).map(|tag| view! { <span class="tag">{tag.1}</span> }).collect_view()}
            <button
                class=move || if is_asking.get() { "button danger" } else { "button quiet square" }
                aria-label=move || format!("Delete {}{name}", if is_asking.get() { "for good: " } else { "" })
                title="Delete it and its versions"
                on:click=delete
                on:blur=move |_| _ = is_asking.try_set(false)
            >
                {icon(Icon::Bin)}
                {move || is_asking.get().then_some("Delete for good")}
            </button>
        </li>
    }
    .into_any()
}

pub fn versions(studio: Studio) -> AnyView {
    let (list, entry) = (List::new(studio), RwSignal::new(None::<Option<Entry>>));
    spawn_local(async move {
        saving::settle(studio).await;
        entry.try_set(Some(saving::current(studio)));
    });
    let rows = move || match entry.get() {
        None => ().into_any(),
        Some(None) => empty("This model has no saved versions yet."),
        Some(Some(entry)) => {
            let rows = entry.versions.iter().rev().map(|&version| version_row(list, &entry, version)).collect_view();
            view! { <ul class="stored">{rows}</ul> }.into_any()
        }
    };
    list.show("Earlier versions", "Restoring one keeps the present version, and can be undone.", rows)
}

fn version_row(list: List, entry: &Entry, version: Version) -> AnyView {
    let (time, key) = (transfer::describe_time(version.saved_at), entry.key.clone());
    let restore = move |_| {
        let key = key.clone();
        list.close_after(async move { saving::restore(list.studio, &key, version.revision).await });
    };
    let action = if version == entry.latest() {
        view! { <span class="tag">"Latest"</span> }.into_any()
    } else {
        let label = format!("Restore {time}, {}", size(version));
        view! { <button class="button" aria-label=label on:click=restore>"Restore"</button> }.into_any()
    };
    view! { <li><p class="version"><strong>{time}</strong> " " <span>{size(version)}</span></p> {action}</li> }
        .into_any()
}

fn size(version: Version) -> String {
    counted(version.lines as u64, "line", "lines")
}

fn empty(words: &'static str) -> AnyView {
    view! { <p class="nothing">{words}</p> }.into_any()
}
