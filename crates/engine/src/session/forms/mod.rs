//! What the inspector shows. Elements and types are both spelled out as a form, so one inspector edits both.

mod derivation;
mod element;
mod sample;
mod types;
mod values;

use super::{Aspect, Offer, Session};
pub use derivation::{Derivation, DerivationStep};
pub(super) use types::attribute_rows;
pub(super) use values::read_value;

/// All that there is to read and to set about one thing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Form {
    /// Its id in the picture.
    pub id: String,
    /// What kind of thing it is.
    pub title: String,
    /// What is wrong with it. Code stands between backticks.
    pub problems: Vec<String>,
    /// Why some of it cannot be changed.
    pub note: Option<String>,
    /// Its fields, in groups.
    pub sections: Vec<Section>,
    /// One for each shape that its type demands of each of its graphs.
    pub derivations: Vec<Derivation>,
}

/// A group of fields.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Section {
    /// Empty for the first.
    pub title: String,
    /// Whether it starts out folded.
    pub is_folded: bool,
    /// SVG that shows what they amount to.
    pub sample: Option<String>,
    /// Its fields.
    pub fields: Vec<Field>,
    /// What can be done to the group as a whole.
    pub buttons: Vec<Offer>,
}

/// One property. It is changed by [`Command::Set`](super::Command::Set), with its key and a changed copy of its input.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// Its name.
    pub label: String,
    /// Which property it is.
    pub key: Key,
    /// Its value.
    pub input: Input,
    /// What takes it away.
    pub removal: Option<Offer>,
}

/// A property of an element or of a type. A number is the index of an end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Key {
    Name,
    Type(Option<usize>),
    Attribute(Option<usize>, String),
    NewAttribute(Option<usize>),
    Target(usize),
    Direction(usize),
    Level,
    Part,
    Owner,
    Modifier(&'static str),
    Undirected,
    Supers,
    Redefines,
    Sources,
    Members,
    Contains,
    Shape,
    Ports,
    Attributes,
    Literals,
    Style(String),
}

/// A value, in the form that suits its type.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Input {
    Flag(bool),
    Line {
        text: String,
        writing: Writing,
        hint: String,
        suggestions: Vec<String>,
    },
    /// An empty choice is shown as the hint.
    Choice {
        chosen: String,
        among: Vec<String>,
        hint: String,
    },
    /// A choice of hues, or `#rrggbb`.
    Colour {
        chosen: String,
        among: Vec<String>,
    },
    /// Typing in the blank adds it as an item.
    List {
        items: Vec<Input>,
        blank: Box<Input>,
        is_ordered: bool,
    },
    Row(Vec<(String, Input)>),
    /// Another element, if it has an id. See [`Session::choices`].
    Element {
        id: Option<String>,
        label: String,
        can_change: bool,
    },
    /// Only to be read.
    Fixed(String),
}

/// What is typed into a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Writing {
    Prose,
    Whole,
    Number,
    Address,
    Code,
}

impl Session {
    /// The form of what has this id in the picture in sight. O(elements).
    pub fn form(&self, id: &str) -> Option<Form> {
        let model = self.last_good()?;
        let mut form = match self.sight.aspect {
            Aspect::Schema => types::form(model, id)?,
            Aspect::Rule(_) => return None,
            _ => element::form(model, id)?,
        };
        form.problems =
            self.troubles().into_iter().filter(|trouble| trouble.id == id).map(|trouble| trouble.message).collect();
        Some(form)
    }
}

impl Input {
    /// What is typed or chosen.
    pub fn text(&self) -> &str {
        match self {
            Self::Line { text, .. } | Self::Fixed(text) => text,
            Self::Choice { chosen, .. } | Self::Colour { chosen, .. } => chosen,
            _ => "",
        }
    }

    /// The same with other text typed or chosen.
    #[must_use]
    pub fn with_text(&self, new: &str) -> Self {
        let mut input = self.clone();
        if let Self::Line { text, .. } | Self::Choice { chosen: text, .. } | Self::Colour { chosen: text, .. } =
            &mut input
        {
            *text = new.into();
        }
        input
    }

    /// The texts in each item of a list.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let cells = |item: &Self| match item {
            Self::Row(cells) => cells.iter().map(|cell| cell.1.text().trim().into()).collect(),
            other => vec![other.text().trim().into()],
        };
        if let Self::List { items, .. } = self { items.iter().map(cells).collect() } else { Vec::new() }
    }

    fn line(text: impl Into<String>, writing: Writing, hint: &str) -> Self {
        Self::Line { text: text.into(), writing, hint: hint.into(), suggestions: Vec::new() }
    }

    /// What is chosen is among the choices, even if it could not be chosen again.
    fn choice<S: Into<String>>(chosen: &str, among: impl IntoIterator<Item = S>, hint: &str) -> Self {
        let mut among: Vec<String> = among.into_iter().map(Into::into).collect();
        if !among.iter().any(|choice| choice == chosen) {
            among.insert(0, chosen.into());
        }
        Self::Choice { chosen: chosen.into(), among, hint: hint.into() }
    }
}

impl Field {
    fn new(label: impl Into<String>, key: Key, input: Input) -> Self {
        Self { label: label.into(), key, input, removal: None }
    }
}

impl Section {
    fn new(title: impl Into<String>, fields: Vec<Field>) -> Self {
        Self { title: title.into(), fields, ..Self::default() }
    }
}
