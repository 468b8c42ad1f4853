//! The Omnigraph engine: load, check, rewrite, export and draw models. It does no I/O and has no global state.
//!
//! ```
//! use omnigraph_engine::{Model, RunOptions};
//!
//! let mut model = Model::parse(
//!     "node Counter { n : int; }
//!      clicks: Counter(n=1) // so far
//!      rule double { pattern { c: Counter; if { c.n < 100; } } modify { eval { c.n *= 2; } } }",
//! );
//! let outcome = model.run("double*", RunOptions::default())?;
//! assert_eq!((outcome.success, outcome.rewrites), (true, 7));
//! assert!(model.to_text().contains("clicks: Counter(n=128) // so far"));
//! # Ok::<(), omnigraph_engine::Error>(())
//! ```
#![warn(missing_docs)]

// The tests of the session share their dice with those of the laws.
#[cfg(test)]
extern crate self as omnigraph_engine;

mod error;
mod export;
mod job;
mod link;
mod model;
mod pictures;
mod positions;
mod rules;
#[doc(hidden)]
pub mod session;

pub use error::Error;
pub use export::Selection;
pub use job::Job;
pub use link::is_link;
pub use model::Model;
pub use omnigraph_diagram as diagram;
#[cfg(feature = "exchange")]
#[doc(hidden)]
pub use omnigraph_formats::read_own;
pub use omnigraph_formats::{Exported, Format, Imported, LinkError, import, read};
pub use omnigraph_graph as graph;
pub use omnigraph_lang::{Diagnostic, File, Files, RunnableKind, Severity, TokenClass, highlight, resolve_path};
pub use omnigraph_rewrite::{Fault, Limit, Outcome, RunOptions, Stop};
pub use rules::{MatchCount, Parameter, Runnable};
