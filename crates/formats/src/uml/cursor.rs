//! A place in the text of a diagram.

use std::ops::Range;

/// Where a file is broken, and why.
pub(crate) type Fault = (Range<usize>, String);

/// Each step also passes the spaces after it, but no line break.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub rest: &'a str,
    /// Of `rest`, in the file.
    pub at: usize,
}

pub(crate) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_break(c: char) -> bool {
    c == '\n' || c == '\r'
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut cursor = Self { rest: text, at: 0 };
        cursor.skip_blank_lines();
        cursor
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, after) = self.rest.split_at(length);
        let rest = after.trim_start_matches(|c: char| c.is_whitespace() && !is_break(c) || c == '\u{feff}');
        *self = Self { rest, at: self.at + self.rest.len() - rest.len() };
        taken
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !test(c)).unwrap_or(self.rest.len()))
    }

    pub fn skip_blank_lines(&mut self) {
        self.take_while(|c| c.is_whitespace() || c == '\u{feff}');
    }

    pub fn eat(&mut self, mark: &str) -> bool {
        self.rest.starts_with(mark) && self.take(mark.len()) == mark
    }

    /// Takes a whole word, in any case.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.rest.split_at_checked(word.len());
        found.is_some_and(|(it, after)| it.eq_ignore_ascii_case(word) && !after.starts_with(is_word))
            && !self.take(word.len()).is_empty()
    }

    /// Takes both marks and gives the text between them. Takes nothing unless both are there.
    pub fn between(&mut self, open: &str, close: &str) -> Option<&'a str> {
        let (inside, _) = self.rest.strip_prefix(open)?.split_once(close)?;
        self.take(open.len() + inside.len() + close.len());
        Some(inside)
    }

    pub fn is_at_line_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with(is_break)
    }

    pub fn rest_of_line(&mut self) -> &'a str {
        self.take_while(|c| !is_break(c)).trim_end()
    }

    /// Takes the next line that is not blank.
    pub fn line(&mut self) -> Option<Self> {
        self.skip_blank_lines();
        let at = self.at;
        Some(Self { rest: self.rest_of_line(), at }).filter(|line| !line.rest.is_empty())
    }

    /// From here to the end of the line.
    pub fn span(mut self) -> Range<usize> {
        let at = self.at;
        at..at + self.rest_of_line().len()
    }

    pub fn fault(self, cause: impl Into<String>) -> Fault {
        (self.span(), cause.into())
    }
}

/// Replaces each escape that starts with one of `starts`. `escape` gives its character and its length.
pub(crate) fn unescaped(
    mut text: &str,
    starts: &[char],
    escape: impl Fn(&str) -> Option<(Option<char>, usize)>,
) -> String {
    let mut plain = String::new();
    while let Some(start) = text.find(starts) {
        plain.push_str(&text[..start]);
        let (meant, length) = escape(&text[start..]).unwrap_or((text[start..].chars().next(), 1));
        plain.extend(meant);
        text = &text[start + length..];
    }
    plain + text
}

/// The character of an HTML entity such as `lt;` or `60;`, and its length.
pub(crate) fn entity(text: &str) -> Option<(char, usize)> {
    let length = text.bytes().take(9).position(|byte| byte == b';')?;
    let meant = match &text[..length] {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "quot" => '"',
        "apos" => '\'',
        "nbsp" => '\u{a0}',
        "laquo" => '«',
        "raquo" => '»',
        number => char::from_u32(number.parse().ok()?)?,
    };
    Some((meant, length + 1))
}
