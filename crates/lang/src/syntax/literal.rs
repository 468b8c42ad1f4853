//! Strings and backticked names: reading and writing their escapes.

use alloc::{borrow::Cow, string::String};
use core::{fmt::Write, ops::Range};

/// The text of a string or a name. What is no escape stays as it is.
#[inline]
pub fn unquote(token: &str) -> Cow<'_, str> {
    match token.as_bytes().first() {
        Some(&quote @ (b'"' | b'`')) => unescape(token[1..].strip_suffix(char::from(quote)).unwrap_or(&token[1..])),
        _ => token.into(),
    }
}

fn unescape(mut rest: &str) -> Cow<'_, str> {
    if !rest.as_bytes().contains(&b'\\') {
        return rest.into();
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(at) = rest.find('\\') {
        let (escaped, length) = escape(&rest[at..]).unwrap_or(('\\', 1));
        text.push_str(&rest[..at]);
        text.push(escaped);
        rest = &rest[at + length..];
    }
    (text + rest).into()
}

/// The first backslash that starts no escape, with the character after it.
pub fn bad_escape(token: &str) -> Option<Range<usize>> {
    let mut from = 0;
    loop {
        let at = from + token.as_bytes()[from..].iter().position(|&byte| byte == b'\\')?;
        match escape(&token[at..]) {
            Some((_, length)) => from = at + length,
            None => return Some(at..token.ceil_char_boundary(at + 2)),
        }
    }
}

fn escape(text: &str) -> Option<(char, usize)> {
    let simple = match text.as_bytes().get(1)? {
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'u' => {
            let digits = text[2..].strip_prefix('{')?;
            let length = digits.bytes().take(7).position(|byte| byte == b'}')?;
            return Some((char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?, length + 4));
        }
        &same @ (b'\\' | b'"' | b'`' | b'\'') => same.into(),
        _ => return None,
    };
    Some((simple, 2))
}

pub fn write_quoted(out: &mut String, quote: char, text: &str) {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'`' | b'\\');
    let (plain, rest) = text.split_at(text.bytes().position(|byte| !is_plain(byte)).unwrap_or(text.len()));
    out.push(quote);
    out.push_str(plain);
    for c in rest.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}') => {
                write!(out, "\\u{{{:x}}}", u32::from(c)).unwrap_or_default();
            }
            _ => out.push(c),
        }
    }
    out.push(quote);
}

/// Writes a name, in backticks unless it is an identifier.
pub fn write_name(out: &mut String, name: &str) {
    if is_identifier(name) { out.push_str(name) } else { write_quoted(out, '`', name) }
}

pub fn is_identifier(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(starts_identifier) && chars.all(unicode_ident::is_xid_continue)
}

pub fn starts_identifier(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}
