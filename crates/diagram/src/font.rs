//! The bundled font, and how wide text is in it.

use serde::{Deserialize, Serialize};

/// The files of the font that diagrams are measured in, for a rasteriser to load: regular, semibold, and their italics.
pub const FONTS: &[&[u8]] = &[
    include_bytes!("../fonts/Inter-Regular.ttf"),
    include_bytes!("../fonts/Inter-SemiBold.ttf"),
    include_bytes!("../fonts/Inter-Italic.ttf"),
    include_bytes!("../fonts/Inter-SemiBoldItalic.ttf"),
];

/// The family name of [`FONTS`].
pub const FONT_FAMILY: &str = "Inter";

/// Each character of the font in order, with its regular and its semibold advance in thousandths of an em.
static ADVANCES: &[(char, u16, u16)] = include!(concat!(env!("OUT_DIR"), "/advances.rs"));

/// The part that a line of text plays, which decides its size, weight and colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Voice {
    /// The name of a box.
    Title,
    /// The generated id of a box without a name.
    Untitled,
    /// Attributes and labels.
    Plain,
    /// Types and roles.
    Muted,
    /// Counts and the names of parts.
    Badge,
}

/// How a line of text is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Font {
    pub voice: Voice,
    pub is_bold: bool,
    pub is_italic: bool,
    pub is_underlined: bool,
}

impl From<Voice> for Font {
    fn from(voice: Voice) -> Self {
        Self { voice, is_bold: matches!(voice, Voice::Title | Voice::Badge), is_italic: false, is_underlined: false }
    }
}

impl Font {
    pub fn size(self) -> f64 {
        match self.voice {
            Voice::Title if self.is_bold => 14.0,
            Voice::Title | Voice::Untitled => 13.0,
            Voice::Plain => 12.0,
            Voice::Muted => 11.0,
            Voice::Badge => 9.5,
        }
    }

    pub fn line_height(self) -> f64 {
        match self.voice {
            Voice::Title | Voice::Untitled => 18.0,
            Voice::Plain => 16.0,
            Voice::Muted | Voice::Badge => 14.0,
        }
    }

    /// From the top of a line to its baseline, such that capitals stand in the middle.
    pub fn baseline(self) -> f64 {
        ((self.line_height() + 0.727 * self.size()) / 2.0).round()
    }

    /// Kerning is left out: it mostly tightens text, and by less than the padding around it. Italics are about as
    /// wide as upright letters.
    pub fn width(self, text: &str) -> f64 {
        text.chars().map(|c| self.advance(c)).sum()
    }

    pub fn advance(self, c: char) -> f64 {
        // The table starts with the printable characters of ASCII.
        let guess = (c as usize).wrapping_sub(' ' as usize);
        let is_there = ADVANCES.get(guess).is_some_and(|entry| entry.0 == c);
        let thousandths = match if is_there { Ok(guess) } else { ADVANCES.binary_search_by_key(&c, |entry| entry.0) } {
            Ok(index) if self.is_bold => ADVANCES[index].2,
            Ok(index) => ADVANCES[index].1,
            Err(_) => estimated_advance(c),
        };
        f64::from(thousandths) * self.size() / 1000.0
    }
}

/// For characters that the host takes from some other font. Too wide is better than too narrow.
fn estimated_advance(c: char) -> u16 {
    match u32::from(c) {
        // Combining marks, joiners, direction marks and variation selectors.
        0x300..=0x36F | 0x591..=0x5BD | 0x64B..=0x65F | 0x200B..=0x200F | 0x20D0..=0x20FF | 0xFE00..=0xFE0F => 0,
        // Pictographs and emoji.
        0x2600..=0x27BF | 0x2B00..=0x2BFF | 0x1F000..=0x1FAFF => 1300,
        // Indic and South-East Asian scripts.
        0x900..=0x109F => 800,
        // Hangul, signs, CJK and all beyond.
        0x1100..=0x11FF | 0x2100.. => 1030,
        _ => 680,
    }
}
