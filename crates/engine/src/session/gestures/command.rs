//! All that can be done to a model without typing its text. Elements and types go by their ids in the picture.

use omnigraph_graph::{Direction, GraphError};

use crate::File;
use crate::session::{Input, Key, Point};

/// One gesture, and one step of the history. In the picture of the types, it changes the language.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Command {
    /// Places a node with this tool of the palette.
    Add {
        tool: String,
        site: Site,
    },
    Connect {
        link: Link,
        from: String,
        to: String,
    },
    /// Places a node, and connects to it.
    Branch {
        link: Link,
        from: String,
        tool: String,
        site: Site,
    },
    Reconnect {
        id: String,
        end: usize,
        to: String,
    },
    /// Gives an end another index.
    MoveEnd {
        id: String,
        end: usize,
        to: usize,
    },
    RemoveEnd {
        id: String,
        end: usize,
    },
    /// Swaps the two sides of an edge.
    Reverse(String),
    /// Moves elements into another owner, and by so many pixels.
    Nest {
        ids: Vec<String>,
        into: Site,
        by: Option<Point>,
    },
    /// Swaps an element with the sibling before it.
    MoveUp(String),
    /// Without an owner, the port is the model's own.
    AddPort {
        owner: Option<String>,
        direction: Direction,
    },
    Decompose(String),
    DecomposeIntoLinks(String),
    Flatten(String),
    /// Changes what [`Session::caption`](crate::session::Session::caption) gives.
    Rename {
        id: String,
        text: String,
    },
    Set {
        id: String,
        key: Key,
        input: Input,
    },
    /// Sets an attribute, the type, the level or the part of those of the elements that can have it.
    SetEach {
        ids: Vec<String>,
        key: Key,
        input: Input,
    },
    /// Takes an attribute of an element, or of one of its ends, out of the text.
    Unset {
        id: String,
        end: Option<usize>,
        name: String,
    },
    Delete(Vec<String>),
    Duplicate(Vec<String>),
    /// With text from [`Session::copy`](crate::session::Session::copy).
    Paste {
        text: String,
        site: Site,
    },
    /// Brings in a built-in language.
    Use(String),
    UseFile(File),
    /// Moves the model's language into a file of its own.
    SplitOffLanguage,
    /// Starts a rule whose pattern is like these elements.
    MakeRule(Vec<String>),
    DeleteRule(String),
}

/// Where something new goes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Site {
    /// `None` is the model.
    pub owner: Option<String>,
    /// The index of one of the owner's graphs.
    pub graph: usize,
    /// Its top left corner. Without one, it lands near its neighbours.
    pub at: Option<Point>,
}

/// A way to join two things.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Link {
    Edge {
        ty: String,
        is_reversed: bool,
    },
    Omniedge {
        ty: String,
        roles: [String; 2],
    },
    /// A further end of the first, or if reversed of the second.
    End {
        role: String,
        is_reversed: bool,
    },
    NewEdgeType,
    NewOmniedgeType,
    /// A further role or target of the first.
    NewMember,
    Extends,
    Contains,
}

/// A command, in words.
#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    /// What it does.
    pub label: String,
    /// What tells it from others like it.
    pub hint: String,
    /// The command.
    pub command: Command,
    /// Whether it joins the other way round than was drawn, and so is done only if it is chosen.
    pub is_reversed: bool,
}

/// What a command has left.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Done {
    /// The ids of what it made or changed.
    pub selection: Vec<String>,
    /// Whether the first of those is new, and has a name that nobody chose.
    pub wants_name: bool,
    /// The rule that it made.
    pub rule: Option<String>,
}

/// Why nothing was changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It cannot be done. Code stands between backticks.
    Because(String),
    /// It would have these effects, and is done only if [insisted on](crate::session::Session::insist).
    Unless(Vec<String>),
}

impl Offer {
    pub(in crate::session) fn new(label: impl Into<String>, command: Command) -> Self {
        Self { label: label.into(), hint: String::new(), command, is_reversed: false }
    }

    pub(in crate::session) fn hinted(self, hint: impl Into<String>) -> Self {
        Self { hint: hint.into(), ..self }
    }
}

impl From<String> for Refusal {
    fn from(why: String) -> Self {
        Self::Because(crate::session::report::sentence(&why))
    }
}

impl From<&str> for Refusal {
    fn from(why: &str) -> Self {
        why.to_owned().into()
    }
}

impl From<GraphError> for Refusal {
    fn from(error: GraphError) -> Self {
        error.to_string().into()
    }
}

impl Command {
    /// What undoing it takes back.
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Add { tool, .. } | Self::Branch { tool, .. } => return format!("adding {tool}"),
            Self::Use(language) => return format!("using {language}"),
            Self::UseFile(file) => return format!("using {}", file.name()),
            Self::Connect { .. } => "connecting",
            Self::Reconnect { .. } | Self::Reverse(_) => "reconnecting",
            Self::MoveEnd { .. } => "reordering ends",
            Self::RemoveEnd { .. } => "removing an end",
            Self::MoveUp(_) => "reordering",
            Self::Nest { .. } => "moving",
            Self::AddPort { .. } => "adding a port",
            Self::Decompose(_) | Self::DecomposeIntoLinks(_) => "decomposing",
            Self::Flatten(_) => "flattening",
            Self::Rename { .. } => "renaming",
            Self::Set { .. } | Self::SetEach { .. } | Self::Unset { .. } => "editing",
            Self::Delete(_) | Self::DeleteRule(_) => "deleting",
            Self::Duplicate(_) => "duplicating",
            Self::Paste { .. } => "pasting",
            Self::SplitOffLanguage => "moving the language",
            Self::MakeRule(_) => "making a rule",
        }
        .into()
    }
}
