//! Omnigraph models in other formats than `.omni`. The text is the document, so every reader gives `.omni` text.
//!
//! ```
//! let json = br#"{ "format": "omnigraph", "version": 1, "elements": [{ "id": "a", "kind": "node", "type": "Node" }] }"#;
//! assert_eq!(omnigraph_formats::read("a.json", json).unwrap().text(), "a: Node\n");
//! ```
//!
//! The formats of other tools need the feature `exchange`, which is on by default.
//!
//! Items hidden from this documentation connect the Omnigraph crates to each other and may change.
#![warn(missing_docs)]

mod decode;
mod export;
#[cfg_attr(not(feature = "exchange"), allow(dead_code))]
mod findings;
mod format;
mod gzip;
mod import;
mod json;
mod link;
#[cfg(feature = "exchange")]
#[allow(dead_code)]
mod xml;

pub use export::Exported;
#[doc(hidden)]
pub use export::{Source, export};
pub use format::Format;
pub use import::{Imported, import, read};
#[doc(hidden)]
pub use json::{value_from_json, write_json};
pub use link::LinkError;
#[doc(hidden)]
pub use link::{Link, LinkView};
