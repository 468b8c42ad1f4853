//! What a style can set, on which kinds of type, and to what.
#![allow(missing_docs)]

use omnigraph_graph::Kind;

use crate::words::words;
use crate::{Colour, Course, Dash, Flow, Head, Hue, Outline, Word};

words!(Property {
    Outline "outline",
    Width "width",
    Height "height",
    Fill "fill",
    Stroke "stroke",
    Ink "ink",
    Line "line",
    Thickness "thickness",
    Divider "divider",
    Header "header",
    Label "label",
    Note "note",
    Outside "outside",
    Compartments "compartments",
    Bold "bold",
    Italic "italic",
    Underline "underline",
    BoldMark "boldMark",
    ItalicMark "italicMark",
    UnderlineMark "underlineMark",
    Head "head",
    Tail "tail",
    HeadLabel "headLabel",
    HeadNote "headNote",
    TailLabel "tailLabel",
    TailNote "tailNote",
    Middle "middle",
    Qualifier "qualifier",
    Trunk "trunk",
    Flow "flow",
    Route "route",
});

/// The values that a property takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    OneOf(&'static [&'static str]),
    Colour,
    Number,
    Flag,
    /// Any value, written out; a collection gives a line for each item.
    Text,
}

impl Property {
    pub fn takes(self) -> Takes {
        match self {
            Self::Outline => Takes::OneOf(Outline::WORDS),
            Self::Line | Self::Divider => Takes::OneOf(Dash::WORDS),
            Self::Head | Self::Tail => Takes::OneOf(Head::WORDS),
            Self::Flow => Takes::OneOf(Flow::WORDS),
            Self::Route => Takes::OneOf(Course::WORDS),
            Self::Fill | Self::Stroke | Self::Ink => Takes::Colour,
            Self::Width | Self::Height | Self::Thickness => Takes::Number,
            Self::Bold | Self::Italic | Self::Underline => Takes::Flag,
            _ => Takes::Text,
        }
    }

    pub fn applies_to(self, kind: Kind) -> bool {
        let is_element = matches!(kind, Kind::Node | Kind::Omniedge | Kind::Edge);
        match self {
            Self::Label | Self::Stroke | Self::Ink => true,
            Self::Fill => kind != Kind::Role,
            Self::Note | Self::Line | Self::Thickness => is_element || kind == Kind::Role,
            Self::Head | Self::Tail | Self::Trunk => kind.has_ends() || kind == Kind::Role,
            Self::Middle | Self::Qualifier => kind == Kind::Role,
            Self::HeadLabel | Self::HeadNote | Self::TailLabel | Self::TailNote | Self::Flow | Self::Route => {
                kind.has_ends()
            }
            _ => is_element,
        }
    }
}

impl Takes {
    /// The words that stand for themselves in such a value.
    pub fn words(self) -> &'static [&'static str] {
        match self {
            Self::OneOf(words) => words,
            Self::Colour => Hue::WORDS,
            _ => &[],
        }
    }

    pub fn accepts(self, text: &str) -> bool {
        match self {
            Self::OneOf(words) => words.contains(&text),
            Self::Colour => Colour::parse(text).is_some(),
            _ => true,
        }
    }
}
