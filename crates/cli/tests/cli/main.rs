//! The `omnigraph` command, run as a user would run it.

mod capped;
mod cases;
mod command;
mod docs;
mod files;
mod fuzzed;
mod graph_formats;
mod limits;
mod links;
mod markup;
mod mishaps;
mod problems;
mod released;
mod uml_formats;
