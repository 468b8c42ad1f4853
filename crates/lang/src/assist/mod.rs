//! What an editor asks about a place in the text. All of it works on broken text too.
#![allow(missing_docs)]

mod choices;
mod complete;
mod hover;
mod paths;
mod pointing;
mod position;
#[cfg(test)]
mod tests;

use alloc::{string::String, vec::Vec};
use core::ops::Range;

/// What may be typed at a place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// Where the word that they replace starts.
    pub start: usize,
    /// Not yet filtered by that word.
    pub options: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    /// With backticks, and with the `=` that must follow.
    pub insert: String,
    pub kind: CompletionKind,
    /// Such as its type.
    pub detail: String,
    /// Whether it fits the place better than the others.
    pub is_likely: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Keyword,
    Type,
    /// An element, a port or a variable.
    Element,
    /// An attribute, or a property of styles.
    Attribute,
    Value,
    /// A rule, a sequence or a function.
    Callable,
}

/// What a name stands for, for people to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    /// The name.
    pub range: Range<usize>,
    /// Its declaration, or the start of it.
    pub code: String,
    /// The comment at the declaration.
    pub comment: String,
    /// What it belongs to, with code between backticks.
    pub origin: String,
}
