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
/// The note that lists the attributes whose values are written as in `.omni` text. The ids of their keys start so.
const SPELLED: &str = "spelled";
/// The ids and the names of the keys for what is no attribute start so.
const NOTE: &str = "omni.";
/// Edges have ids of their own in GraphML. This comes before the name of one whose id is also a node's.
const EDGE: &str = "edge:";
