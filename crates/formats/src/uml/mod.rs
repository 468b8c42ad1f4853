//! What the UML formats share. A reader fills [`Classes`], which is then made valid, given levels and printed; a writer
//! gets its [`Classes`] from the graph.

mod conform;
pub(crate) mod cursor;
mod extract;
mod levels;
pub(crate) mod links;
pub(crate) mod members;
pub(crate) mod model;
pub(crate) mod names;
mod print;
pub(crate) mod scopes;
pub(crate) mod sketch;
pub(crate) mod stubs;

use omnigraph_lang::Diagnostic;

use crate::import::Reading;
use model::{Classes, MAX_DEPTH};

/// The `.omni` text of what a reader found.
pub(crate) fn finish(mut classes: Classes, reading: &mut Reading) -> Result<String, Diagnostic> {
    if let Some(id) = classes.ids().find(|&id| classes.owners(id).count() > MAX_DEPTH) {
        return Err(reading.error(classes[id].at..classes[id].at, &too_deep()));
    }
    conform::conform(&mut classes, &mut reading.findings);
    print::settle_relations(&mut classes);
    levels::suggest(&mut classes);
    Ok(print::print(&classes))
}

fn too_deep() -> String {
    format!("packages and classes are nested deeper than the limit of {MAX_DEPTH}")
}
