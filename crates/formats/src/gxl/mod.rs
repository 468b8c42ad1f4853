//! GXL 1.0, read as it is found and written as the DTD wants it.
//!
//! What GXL has no word for travels in attributes of the kind `omnigraph`, which are called *notes* here. What our
//! attributes have no room for goes into the names of further ones: `a@b` is the attribute `b` of the attribute `a`, and
//! `a#kind`, `a#type` and `a#id` are its kind, type and id. `a#2` is a second attribute `a`.

mod attributes;
mod links;
mod read;
mod schema_graph;
mod types;
mod write;

use omnigraph_lang::File;

use crate::Source;
use crate::draft::{Draft, Extras, Language, to_text};
use crate::findings::Findings;
pub(crate) use read::read;
pub(crate) use write::write;

/// The `kind` of a note.
const NOTE: &str = "omnigraph";
/// Of the notes.
const VERSION: i64 = 1;
/// The `role` of the nested graph that holds an element's ports.
const PORTS: &str = "omni.ports";
const METASCHEMA: &str = "http://www.gupro.de/GXL/gxl-1.0.gxl";

fn metaschema() -> Language {
    Language { fixed: "use gxl;\n".into(), ..Language::default() }
}

/// A model's types as a model in the language `gxl`.
pub fn schema_graph(source: &Source) -> Result<String, String> {
    let draft = schema_graph::of(source.view.graph().schema(), source.name).draft;
    let extras = Extras { is_own: true, ..Extras::default() };
    to_text(&File::new(source.name, ""), draft, metaschema(), &extras, &mut Findings::default())
        .map_err(|it| it.message)
}

/// The types that a model in the language `gxl` describes.
pub fn described_types(source: &Source) -> Result<String, String> {
    let mut language = Language::default();
    if types::declare(&Draft::of(source), &mut language, &mut Findings::default()).is_empty() {
        return Err("this model describes no types: it has no `NodeClass`, `EdgeClass` or `RelationClass`".into());
    }
    Ok(language.text())
}
