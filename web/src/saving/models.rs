//! What the user does with stored models and their versions.

use leptos::prelude::*;
use omnigraph_engine::session::{Entry, Origin, Workspace};

use crate::browser::store;
use crate::components::Dialog;
use crate::examples::Example;
use crate::studio::Studio;

pub fn show_recent_models(studio: Studio) {
    studio.dialog.set(Some(Dialog::RecentModels));
}

pub fn show_versions(studio: Studio) {
    studio.dialog.set(Some(Dialog::Versions));
}

pub fn rename_model(studio: Studio) {
    studio.dialog.set(Some(Dialog::RenameModel));
}

pub fn new_model(studio: Studio) {
    studio.open(Workspace::new(&[]));
    studio.show_pane(studio.shows_text, true);
}

pub fn open_example(studio: Studio, example: &Example) {
    open(studio, example.workspace(), Origin::Example(example.name.into()));
}

/// Opens a model that can be had again from `origin`, and so is not saved before it is edited.
pub fn open(studio: Studio, workspace: Workspace, origin: Origin) {
    super::follow(studio);
    studio.saver.keeper.write().adopt(&workspace, origin);
    studio.open(workspace);
}

/// The open model's entry, if it has one.
pub fn current(studio: Studio) -> Option<Entry> {
    if let Origin::Stored(entry) = studio.saver.keeper.read_untracked().origin() { Some(entry.clone()) } else { None }
}

/// So that the lists show what has just been typed.
pub async fn settle(studio: Studio) {
    super::save(studio).await;
}

pub async fn open_stored(studio: Studio, key: &str) -> Result<(), String> {
    let (workspace, entry) = store::model(key).await?;
    if current(studio).as_ref() != Some(&entry) {
        open(studio, workspace, Origin::Stored(entry));
    }
    Ok(())
}

pub async fn delete(studio: Studio, key: &str) -> Result<(), String> {
    store::remove(key).await?;
    studio.saver.keeper.write().forget(key);
    // That may have made room.
    super::retry(studio);
    Ok(())
}

/// What it replaces stays as a version.
pub async fn restore(studio: Studio, key: &str, revision: u32) -> Result<(), String> {
    let version = store::version(key, revision).await?;
    studio.saver.keeper.write().keep_latest();
    studio.edit(|session| session.restore(&version))
}
