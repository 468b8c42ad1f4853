//! Text in scripts that are read from the right.

use std::borrow::Cow;

// Embeddings are older than isolates, and more viewers know them.
const FROM_LEFT: char = '\u{202A}';
const FROM_RIGHT: char = '\u{202B}';
const END: char = '\u{202C}';

/// Whether its first letter is of a script that is read from the right.
pub(crate) fn is_right_to_left(text: &str) -> bool {
    text.chars().find(|c| c.is_alphabetic()).is_some_and(is_read_from_right)
}

/// A line of mixed directions, with the marks that make every viewer order it alike. Some ignore SVG's `direction`,
/// and all would turn the range `0..1` round.
pub(crate) fn with_marks(line: &str) -> Cow<'_, str> {
    if !line.contains(is_read_from_right) || line.chars().all(|c| c == ' ' || is_read_from_right(c)) {
        return line.into();
    }
    let is_in_range = |c: char| c.is_ascii_alphanumeric() || matches!(c, '.' | '*');
    let mut marked = String::new();
    for piece in line.split_inclusive(|c| !is_in_range(c)) {
        let (word, rest) = piece.split_at(piece.trim_end_matches(|c| !is_in_range(c)).len());
        let is_range = word.trim_matches('.').contains("..");
        marked += &if is_range { format!("{FROM_LEFT}{word}{END}{rest}") } else { piece.into() };
    }
    if is_right_to_left(line) { format!("{FROM_RIGHT}{marked}{END}") } else { marked }.into()
}

fn is_read_from_right(c: char) -> bool {
    matches!(u32::from(c), 0x590..=0x8FF | 0xFB1D..=0xFDFF | 0xFE70..=0xFEFF)
}
