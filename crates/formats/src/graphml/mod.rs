//! GraphML, both ways, with yEd's labels and positions.
//!
//! What GraphML has no word for travels under keys whose names start with `omni.`. Only nodes can be pointed at there,
//! or have ports, so an omniedge that needs either is written as a node, with an edge for each of its ends.

mod keys;
mod read;
mod write;
mod yed;

pub(crate) use read::read;
pub(crate) use write::write;

/// Of what travels under `omni.`.
const VERSION: i64 = 1;
/// The ids of our keys start so if their values are written as in `.omni` text.
const SPELLED: &str = "spelled";
/// The ids of the keys for what is no attribute start so.
const NOTE: &str = "omni.";
