//! The words that styles choose from.
#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

/// One of a fixed set of words.
pub trait Word: Copy + 'static {
    const ALL: &'static [Self];
    /// The spellings of `ALL`.
    const WORDS: &'static [&'static str];

    fn parse(text: &str) -> Option<Self> {
        Self::WORDS.iter().position(|&word| word == text).map(|index| Self::ALL[index])
    }
}

macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($(#[$note:meta])* $variant:ident $word:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name { $($(#[$note])* $variant),* }

        impl $crate::Word for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),*];
            const WORDS: &'static [&'static str] = &[$($word),*];
        }
    };
}
pub(crate) use words;

words!(Outline {
    Box "box",
    Rounded "rounded",
    Pill "pill",
    Ellipse "ellipse",
    Circle "circle",
    Diamond "diamond",
    Hexagon "hexagon",
    Parallelogram "parallelogram",
    Note "note",
    Folder "folder",
    Cylinder "cylinder",
    /// Two rules, above and below the text.
    Rails "rails",
    None "none",
    Bar "bar",
    Dot "dot",
    Bullseye "bullseye",
    Cross "cross",
    /// A line of text in the owner's box.
    Row "row",
    /// Lines that spread from the first end, with an arc across them.
    Fan "fan",
});

words!(
    /// What a line ends in.
    Head {
        None "none",
        Arrow "arrow",
        Open "open",
        Triangle "triangle",
        Diamond "diamond",
        FilledDiamond "filledDiamond",
        Circle "circle",
        Dot "dot",
        Cross "cross",
        One "one",
        ZeroOrOne "zeroOrOne",
        Many "many",
        OneOrMany "oneOrMany",
        ZeroOrMany "zeroOrMany",
    }
);

words!(
    #[derive(Serialize, Deserialize)]
    Dash { Solid "solid", Dashed "dashed", Dotted "dotted" }
);

words!(
    /// Which way lines should run.
    Flow { Down "down", Up "up", Right "right", Left "left", Free "free" }
);

words!(Course { Orthogonal "orthogonal", Straight "straight" });

words!(Method { Auto "auto", Layered "layered", Stress "stress" });

words!(
    /// A colour that follows the theme.
    #[derive(Serialize, Deserialize)]
    Hue {
        Red "red",
        Orange "orange",
        Yellow "yellow",
        Green "green",
        Teal "teal",
        Blue "blue",
        Violet "violet",
        Pink "pink",
        Grey "grey",
        Ink "ink",
        Paper "paper",
        None "none",
    }
);

/// Only these forms exist, so no user's text reaches a picture as a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Colour {
    Named(Hue),
    Exact([u8; 3]),
}

impl Colour {
    /// A hue's word, `#rgb` or `#rrggbb`.
    pub fn parse(text: &str) -> Option<Self> {
        let Some(digits) = text.strip_prefix('#') else { return Hue::parse(text).map(Self::Named) };
        let number = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        match digits.len() {
            3 => Some(Self::Exact([8, 4, 0].map(|shift| (number >> shift & 15) as u8 * 17))),
            6 => Some(Self::Exact([16, 8, 0].map(|shift| (number >> shift) as u8))),
            _ => None,
        }
    }
}
