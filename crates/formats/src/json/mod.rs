//! The JSON form, as `docs/json.md` describes it.

mod build;
mod infer;
mod read;
mod shape;
mod values;
mod write;

pub(crate) use read::read_json;
pub use values::value_from_json;
pub use write::write_json;

const FORMAT: &str = "omnigraph";
const VERSION: u64 = 1;
