//! Measured blocks of text.

use crate::font::Font;
use crate::geometry::{Size, even, size};

/// More characters than a brief paragraph ever shows; the rest of a long text is not even read.
pub(crate) const MAX_CHARS: usize = 400;
/// A longer paragraph would make a narrow box very high.
const SHORT_PARAGRAPH: usize = 240;
/// In spaces.
const MAX_INDENT: usize = 32;

/// The room that a paragraph may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit {
    width: f64,
    lines: usize,
}

impl Fit {
    /// For names, values and the labels of lines.
    pub const BRIEF: Self = Self { width: 230.0, lines: 4 };
    /// For a compartment, where a signature reads better unbroken.
    pub const WIDE: Self = Self { width: 380.0, lines: 200 };

    /// For what a box is there to say.
    pub fn whole(paragraph: &str) -> Self {
        let is_short = !paragraph.contains('\n') && paragraph.chars().nth(SHORT_PARAGRAPH).is_none();
        if is_short { Self { width: Self::BRIEF.width, ..Self::WIDE } } else { Self::WIDE }
    }
}

/// Lines of text, one under the other.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    lines: Vec<(Font, String)>,
    /// Layout asks for it again and again.
    size: Size,
}

impl Extend<(Font, String)> for Text {
    fn extend<I: IntoIterator<Item = (Font, String)>>(&mut self, lines: I) {
        lines.into_iter().for_each(|(font, line)| self.add_line(font, font.width(&line), line));
    }
}

impl Text {
    pub fn new(font: impl Into<Font>, paragraph: &str) -> Self {
        let mut text = Self::default();
        text.push(font, paragraph);
        text
    }

    /// Adds a paragraph, wrapped, and cut short with an ellipsis if it is too long. A blank one adds nothing.
    pub fn push(&mut self, font: impl Into<Font>, paragraph: &str) {
        self.push_within(Fit::BRIEF, font.into(), paragraph);
    }

    pub fn push_within(&mut self, fit: Fit, font: Font, paragraph: &str) {
        if paragraph.is_empty() {
            return;
        }
        // Most paragraphs are one short line, with nothing to wrap or to tidy.
        let width = (paragraph.len() < MAX_CHARS && is_tidy(paragraph)).then(|| font.width(paragraph));
        if let Some(width) = width.filter(|&width| width < fit.width - 1.0) {
            return self.add_line(font, width, paragraph.into());
        }
        // Many long paragraphs share the room.
        let most = fit.lines.saturating_sub(self.lines.len()).max(Fit::BRIEF.lines);
        let readable = MAX_CHARS * most / Fit::BRIEF.lines;
        let cut = paragraph.char_indices().nth(readable).map_or(paragraph.len(), |(index, _)| index);
        let mut lines = wrap_lines(fit.width, font, &paragraph[..cut]);
        if lines.len() > most || cut < paragraph.len() {
            lines.truncate(most);
            let mut last = lines.pop().unwrap_or_default();
            while font.width(&last) + font.advance('…') > fit.width {
                last.pop();
            }
            lines.push(last + "…");
        }
        self.extend(lines.into_iter().map(|line| (font, line)));
    }

    pub fn append(&mut self, mut other: Self) {
        self.size = size(self.size.width.max(other.size.width), self.size.height + other.size.height);
        self.lines.append(&mut other.lines);
    }

    /// The same lines in other fonts.
    pub fn dressed(self, dress: fn(Font) -> Font) -> Self {
        let mut text = Self::default();
        text.extend(self.lines.into_iter().map(|(font, line)| (dress(font), line)));
        text
    }

    pub fn lines(&self) -> &[(Font, String)] {
        &self.lines
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn size(&self) -> Size {
        self.size
    }

    fn add_line(&mut self, font: Font, width: f64, line: String) {
        self.size = size(self.size.width.max(even(width)), self.size.height + font.line_height());
        self.lines.push((font, line));
    }
}

/// Whether it is printable words with single spaces between them.
fn is_tidy(text: &str) -> bool {
    let step = |last: char, c: char| {
        (if c == ' ' { last != ' ' } else { printable(c) == c && !c.is_whitespace() }).then_some(c)
    };
    text.chars().try_fold(' ', step).is_some_and(|last| last != ' ')
}

/// A text of several lines keeps their indentation, and the blank ones between them.
fn wrap_lines(limit: f64, font: Font, text: &str) -> Vec<String> {
    let text = text.trim_end();
    let mut lines = Vec::new();
    for line in text.lines().skip_while(|line| line.trim().is_empty()) {
        let blanks = line.chars().take_while(|c| c.is_whitespace() && line.len() < text.len());
        // SVG drops plain spaces at the start of a text.
        let indent = "\u{A0}".repeat(blanks.map(|c| if c == '\t' { 4 } else { 1 }).sum::<usize>().min(MAX_INDENT));
        let wrapped = wrap(limit - font.width(&indent), font, line);
        lines.extend(wrapped.is_empty().then(String::new));
        lines.extend(wrapped.iter().map(|line| format!("{indent}{line}")));
    }
    lines
}

/// Breaks between words; within a word that no line can hold, between its parts; and within those if it must.
fn wrap(limit: f64, font: Font, text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut line, mut width) = (String::new(), 0.0);
    for word in text.split_whitespace() {
        let word: String = word.chars().map(printable).collect();
        let parts = if font.width(&word) <= limit { vec![&*word] } else { parts(&word) };
        for (index, part) in parts.into_iter().enumerate() {
            let (space, own) = (if index == 0 && !line.is_empty() { " " } else { "" }, font.width(part));
            width += font.width(space);
            if !line.is_empty() && width + if own <= limit { own } else { limit / 4.0 } > limit {
                lines.push(std::mem::take(&mut line));
                width = 0.0;
            } else {
                line.push_str(space);
            }
            for c in part.chars() {
                if width + font.advance(c) > limit {
                    lines.push(std::mem::take(&mut line));
                    width = 0.0;
                }
                line.push(c);
                width += font.advance(c);
            }
        }
    }
    lines.extend(Some(line).filter(|line| !line.is_empty()));
    lines
}

/// A word cut at the humps of camel case, and after the signs that join names.
fn parts(word: &str) -> Vec<&str> {
    let (chars, mut start, mut parts) = (Vec::from_iter(word.char_indices()), 0, Vec::new());
    for &[(_, last), (index, own), (_, next)] in chars.array_windows() {
        let is_hump = own.is_uppercase() && (last.is_lowercase() || (last.is_alphanumeric() && next.is_lowercase()));
        if is_hump || (own.is_alphabetic() && "_./-:,(<".contains(last)) {
            parts.push(&word[std::mem::replace(&mut start, index)..index]);
        }
    }
    parts.push(&word[start..]);
    parts
}

/// The character, or U+FFFD for one that has no picture or that XML forbids.
pub(crate) fn printable(c: char) -> char {
    if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') { char::REPLACEMENT_CHARACTER } else { c }
}
