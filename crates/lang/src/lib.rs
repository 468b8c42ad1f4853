//! The `.omni` language: text to a graph and its rules, and a changed graph back to text.
//!
//! ```
//! use omnigraph_lang::{Document, File};
//!
//! let text = "node City { name : string; }\nrome: City(name=\"Rome\") // eternal\n";
//! let document = Document::parse(File::new("cities.omni", text));
//! assert_eq!(document.diagnostics(), []);
//!
//! let mut graph = document.graph().clone();
//! graph.set(graph.named("rome").unwrap(), "name", "Roma".into()).unwrap();
//! let files = document.write_back(&graph);
//! assert_eq!(files[0].text(), text.replace("Rome", "Roma"));
//! ```
//!
//! Items hidden from this documentation connect the Omnigraph crates to each other and may change.
#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod amend;
mod assist;
mod check;
mod diagnostic;
mod document;
mod edit;
mod flatten;
mod lower;
mod print;
mod report;
mod sites;
mod source;
mod symbols;
mod syntax;

#[doc(hidden)]
pub use amend::{Amendment, Clause};
#[doc(hidden)]
pub use assist::{Completion, CompletionKind, Completions, Hover};
pub use diagnostic::{Diagnostic, Severity};
pub use document::Document;
#[doc(hidden)]
pub use document::Runnable;
pub use document::RunnableKind;
#[doc(hidden)]
pub use edit::SpotChanges;
#[doc(hidden)]
pub use flatten::Declarations;
#[doc(hidden)]
pub use lower::built_in_languages;
#[doc(hidden)]
pub use print::{give_names, give_tagged_names, print_graph, print_name, print_value, stated_places};
#[doc(hidden)]
pub use sites::Holder;
pub use source::{File, Files, resolve_path};
#[doc(hidden)]
pub use symbols::{Context, Index, Mention, Symbol};
pub use syntax::{TokenClass, highlight};
