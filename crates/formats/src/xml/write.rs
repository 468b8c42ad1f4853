//! Writes indented XML, in which any text stays text.

use crate::findings::Findings;

/// Deeper tags are not indented further, so the size of a file does not grow with the square of its depth.
const DEEPEST_INDENT: usize = 24;

pub(crate) struct Writer {
    out: String,
    open: Vec<&'static str>,
    /// The start tag lacks its `>`, and takes attributes.
    is_in_tag: bool,
    /// How many tags were open when the writer was told to stay on its line.
    inline_from: Option<usize>,
    replaced: usize,
}

impl Writer {
    /// `prolog` is what follows the XML declaration, as it is.
    pub fn new(prolog: &str) -> Self {
        let out = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>{prolog}");
        Self { out, open: Vec::new(), is_in_tag: false, inline_from: None, replaced: 0 }
    }

    pub fn start(&mut self, tag: &'static str) -> &mut Self {
        self.leave_tag();
        self.new_line();
        self.out.extend(["<", tag]);
        self.open.push(tag);
        self.is_in_tag = true;
        self
    }

    pub fn attribute(&mut self, name: &'static str, value: &str) -> &mut Self {
        debug_assert!(self.is_in_tag);
        self.out.extend([" ", name, "=\""]);
        self.escape(value, true);
        self.out.push('"');
        self
    }

    /// Keeps the rest of the open element on this line.
    pub fn inline(&mut self) -> &mut Self {
        self.inline_from.get_or_insert(self.open.len());
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.inline().leave_tag();
        self.escape(text, false);
        self
    }

    pub fn end(&mut self) -> &mut Self {
        let tag = self.open.pop().unwrap_or_default();
        if std::mem::take(&mut self.is_in_tag) {
            self.out.push_str("/>");
        } else {
            self.new_line();
            self.out.extend(["</", tag, ">"]);
        }
        self.inline_from.take_if(|&mut depth| depth > self.open.len());
        self
    }

    /// Ends what is still open.
    pub fn finish(mut self, findings: &mut Findings) -> String {
        while !self.open.is_empty() {
            self.end();
        }
        (0..self.replaced)
            .for_each(|_| findings.lose("control characters that XML cannot hold, written as U+FFFD", ""));
        self.out + "\n"
    }

    fn leave_tag(&mut self) {
        if std::mem::take(&mut self.is_in_tag) {
            self.out.push('>');
        }
    }

    fn new_line(&mut self) {
        if self.inline_from.is_none() {
            self.out.push('\n');
            (0..self.open.len().min(DEEPEST_INDENT)).for_each(|_| self.out.push_str("  "));
        }
    }

    fn escape(&mut self, text: &str, is_attribute: bool) {
        for c in text.chars() {
            match c {
                '&' => self.out.push_str("&amp;"),
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '\r' => self.out.push_str("&#13;"),
                '"' if is_attribute => self.out.push_str("&quot;"),
                '\n' if is_attribute => self.out.push_str("&#10;"),
                '\t' if is_attribute => self.out.push_str("&#9;"),
                _ if is_allowed(c) => self.out.push(c),
                _ => {
                    self.replaced += 1;
                    self.out.push(char::REPLACEMENT_CHARACTER);
                }
            }
        }
    }
}

/// Whether XML can hold every character of a text.
pub(crate) fn is_writable(text: &str) -> bool {
    text.chars().all(is_allowed)
}

fn is_allowed(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}
