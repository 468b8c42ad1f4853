//! Measured blocks of text.

use crate::font::Voice;
use crate::geometry::{Size, even, longest, size};

/// No line is wider than this.
const MAX_WIDTH: f64 = 230.0;
/// No paragraph has more lines than this.
const MAX_LINES: usize = 4;
/// More characters than a paragraph ever shows; the rest of a long text is not even read.
pub(crate) const MAX_CHARS: usize = 400;

/// Lines of text, one under the other.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub lines: Vec<(Voice, String)>,
}

impl Text {
    pub fn new(voice: Voice, paragraph: &str) -> Self {
        let mut text = Self::default();
        text.push(voice, paragraph);
        text
    }

    /// Adds a paragraph, wrapped, and cut short with an ellipsis if it is too long. A blank one adds nothing.
    pub fn push(&mut self, voice: Voice, paragraph: &str) {
        let cut = paragraph.char_indices().nth(MAX_CHARS).map_or(paragraph.len(), |(index, _)| index);
        let mut lines: Vec<String> = paragraph[..cut].lines().flat_map(|line| wrap(voice, line)).collect();
        if lines.len() > MAX_LINES || cut < paragraph.len() {
            lines.truncate(MAX_LINES);
            let mut last = lines.pop().unwrap_or_default();
            while voice.width(&last) + voice.advance('…') > MAX_WIDTH {
                last.pop();
            }
            lines.push(last + "…");
        }
        self.lines.extend(lines.into_iter().map(|line| (voice, line)));
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn size(&self) -> Size {
        let width = longest(self.lines.iter().map(|(voice, line)| voice.width(line)));
        size(even(width), self.lines.iter().map(|(voice, _)| voice.line_height()).sum())
    }
}

/// Breaks between words, and within a word that no line can hold.
fn wrap(voice: Voice, text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut line, mut width) = (String::new(), 0.0);
    for word in text.split_whitespace() {
        let word: String = word.chars().map(printable).collect();
        let word_width = voice.width(&word);
        if !line.is_empty() {
            width += voice.advance(' ');
            if width + if word_width <= MAX_WIDTH { word_width } else { MAX_WIDTH / 4.0 } > MAX_WIDTH {
                lines.push(std::mem::take(&mut line));
                width = 0.0;
            } else {
                line.push(' ');
            }
        }
        for c in word.chars() {
            if width + voice.advance(c) > MAX_WIDTH {
                lines.push(std::mem::take(&mut line));
                width = 0.0;
            }
            line.push(c);
            width += voice.advance(c);
        }
    }
    lines.extend(Some(line).filter(|line| !line.is_empty()));
    lines
}

/// The character, or U+FFFD for one that has no picture or that XML forbids.
pub(crate) fn printable(c: char) -> char {
    if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') { char::REPLACEMENT_CHARACTER } else { c }
}
