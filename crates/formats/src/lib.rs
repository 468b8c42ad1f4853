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
#[cfg(feature = "exchange")]
mod dot;
#[cfg(feature = "exchange")]
mod draft;
#[cfg(feature = "exchange")]
mod ecore;
mod export;
#[cfg_attr(not(feature = "exchange"), allow(dead_code))]
mod findings;
mod format;
#[cfg(feature = "exchange")]
mod graphml;
#[cfg(feature = "exchange")]
mod grgen;
#[cfg(feature = "exchange")]
mod gxl;
mod gzip;
mod import;
mod json;
mod link;
#[cfg(feature = "exchange")]
mod mermaid;
mod mishaps;
#[cfg(feature = "exchange")]
mod plantuml;
#[cfg(feature = "exchange")]
mod uml;
#[cfg(feature = "exchange")]
mod xmi;
#[cfg(feature = "exchange")]
mod xml;

pub use export::Exported;
#[doc(hidden)]
pub use export::{Source, export};
pub use format::Format;
#[cfg(feature = "exchange")]
#[doc(hidden)]
pub use gxl::{described_types, schema_graph};
#[cfg(feature = "exchange")]
#[doc(hidden)]
pub use import::read_own;
pub use import::{Imported, import, read};
#[doc(hidden)]
pub use json::{value_from_json, write_json};
pub use link::LinkError;
#[doc(hidden)]
pub use link::{Link, LinkView};
