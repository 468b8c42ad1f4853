//! Rewrites omnigraphs: finds the matches of rules, applies them, and runs sequences of them within a budget.
//!
//! A [`Program`] and its [`Sequence`]s are compiled from `.omni` text by `omnigraph-lang`; most programs use all this
//! through `omnigraph-engine`. A [`Run`] advances in slices, so that a host can show progress and stop it.
//!
//! ```
//! # use omnigraph_lang::{Document, File};
//! # use omnigraph_rewrite::{Run, RunOptions};
//! let document = Document::parse(File::new("m.omni", "rule grow { pattern { } modify { :Node; } }"));
//! let mut graph = document.graph().clone();
//! let sequence = document.sequence(&File::new("sequence", "grow[3]"), &graph).unwrap();
//! let outcome = Run::new(&mut graph, document.program().clone(), sequence, RunOptions::default()).finish(&mut graph);
//! assert_eq!((outcome.rewrites, graph.len()), (3, 3));
//! ```
//!
//! Items hidden from this documentation connect the Omnigraph crates to each other and may change.
#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod apply;
mod eval;
mod fault;
#[doc(hidden)]
pub mod ir;
mod matcher;
mod probe;
mod query;
mod run;
mod scope;
#[doc(hidden)]
pub mod shapes;
mod subgraphs;

#[doc(hidden)]
pub use eval::{Subject, constant};
pub use fault::Fault;
pub use ir::{Program, Sequence};
#[doc(hidden)]
pub use probe::{Given, Probe};
#[doc(hidden)]
pub use query::{Match, Matches, find_matches};
pub use run::{Limit, Outcome, Run, RunOptions, Stop};
