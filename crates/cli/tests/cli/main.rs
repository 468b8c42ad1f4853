//! The `omnigraph` command, run as a user would run it.

mod cases;
mod command;
mod docs;
mod files;
mod graph_formats;
mod limits;
mod links;
mod problems;
mod uml_formats;
