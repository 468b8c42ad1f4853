use std::fmt;

use omnigraph_diagram::DrawError;
use omnigraph_graph::GraphError;
use omnigraph_lang::Diagnostic;

/// Why the engine could not do what was asked. The model is then as it was.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The model's text, or a sequence, has these errors.
    Invalid(Vec<Diagnostic>),
    /// The model has no part of this name (first), only those others (second).
    UnknownPart(String, Vec<String>),
    /// No element has this id, or it has no such graph.
    UnknownGraph(String),
    /// The model has no rule of this name (first), only those others (second).
    UnknownRule(String, Vec<String>),
    /// The store refused a change.
    Graph(GraphError),
    /// The view cannot be drawn.
    Draw(DrawError),
    /// The model cannot be written in that format, for this reason.
    Export(String),
}

impl From<GraphError> for Error {
    fn from(error: GraphError) -> Self {
        Self::Graph(error)
    }
}

impl From<DrawError> for Error {
    fn from(error: DrawError) -> Self {
        Self::Draw(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(problems) => {
                f.write_str(&problems.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))
            }
            Self::UnknownPart(name, known) if known.is_empty() => {
                write!(f, "there is no part `{name}`; the model has no parts")
            }
            Self::UnknownPart(name, known) => {
                write!(f, "there is no part `{name}`; the model has `{}`", known.join("`, `"))
            }
            Self::UnknownGraph(path) => write!(f, "`{path}` is no element with contents, nor a graph of one"),
            Self::UnknownRule(name, known) if known.is_empty() => {
                write!(f, "there is no rule `{name}`; the model has no rules")
            }
            Self::UnknownRule(name, known) => {
                write!(f, "there is no rule `{name}`; the model has `{}`", known.join("`, `"))
            }
            Self::Graph(error) => error.fmt(f),
            Self::Draw(error) => error.fmt(f),
            Self::Export(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for Error {}
