//! Measured blocks of text.

use crate::font::Font;
use crate::geometry::{Size, even, longest, size};

/// No line is wider than this.
const MAX_WIDTH: f64 = 230.0;
/// Nor is any line in a compartment, where a signature reads better unbroken.
pub(crate) const MAX_ROW_WIDTH: f64 = 380.0;
/// No paragraph has more lines than this.
const MAX_LINES: usize = 4;
/// More characters than a paragraph ever shows; the rest of a long text is not even read.
pub(crate) const MAX_CHARS: usize = 400;

/// Lines of text, one under the other.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub lines: Vec<(Font, String)>,
}

impl Text {
    pub fn new(font: impl Into<Font>, paragraph: &str) -> Self {
        let mut text = Self::default();
        text.push(font, paragraph);
        text
    }

    /// Adds a paragraph, wrapped, and cut short with an ellipsis if it is too long. A blank one adds nothing.
    pub fn push(&mut self, font: impl Into<Font>, paragraph: &str) {
        self.push_within(MAX_WIDTH, font.into(), paragraph);
    }

    pub fn push_within(&mut self, limit: f64, font: Font, paragraph: &str) {
        let cut = paragraph.char_indices().nth(MAX_CHARS).map_or(paragraph.len(), |(index, _)| index);
        let mut lines: Vec<String> = paragraph[..cut].lines().flat_map(|line| wrap(limit, font, line)).collect();
        if lines.len() > MAX_LINES || cut < paragraph.len() {
            lines.truncate(MAX_LINES);
            let mut last = lines.pop().unwrap_or_default();
            while font.width(&last) + font.advance('…') > limit {
                last.pop();
            }
            lines.push(last + "…");
        }
        self.lines.extend(lines.into_iter().map(|line| (font, line)));
    }

    pub fn append(&mut self, mut other: Self) {
        self.lines.append(&mut other.lines);
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn size(&self) -> Size {
        let width = longest(self.lines.iter().map(|(font, line)| font.width(line)));
        size(even(width), self.lines.iter().map(|(font, _)| font.line_height()).sum())
    }
}

/// Breaks between words, and within a word that no line can hold.
fn wrap(limit: f64, font: Font, text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut line, mut width) = (String::new(), 0.0);
    for word in text.split_whitespace() {
        let word: String = word.chars().map(printable).collect();
        let word_width = font.width(&word);
        if !line.is_empty() {
            width += font.advance(' ');
            if width + if word_width <= limit { word_width } else { limit / 4.0 } > limit {
                lines.push(std::mem::take(&mut line));
                width = 0.0;
            } else {
                line.push(' ');
            }
        }
        for c in word.chars() {
            if width + font.advance(c) > limit {
                lines.push(std::mem::take(&mut line));
                width = 0.0;
            }
            line.push(c);
            width += font.advance(c);
        }
    }
    lines.extend(Some(line).filter(|line| !line.is_empty()));
    lines
}

/// Whether its first letter is of a script that is read from the right.
pub(crate) fn is_right_to_left(text: &str) -> bool {
    let first = text.chars().find(|c| c.is_alphabetic());
    first.is_some_and(|c| matches!(u32::from(c), 0x590..=0x8FF | 0xFB1D..=0xFDFF | 0xFE70..=0xFEFF))
}

/// The character, or U+FFFD for one that has no picture or that XML forbids.
pub(crate) fn printable(c: char) -> char {
    if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') { char::REPLACEMENT_CHARACTER } else { c }
}
