//! Text in PlantUML, where `<U+003C>` stands for `<`, and tags and doubled signs are formatting.

use crate::uml::cursor::{entity, unescaped};

const TAGS: &[&str] = &["b", "i", "u", "s", "w", "color", "font", "size", "back", "sub", "sup", "strike", "plain"];

/// The text without its formatting.
pub(super) fn unescape(text: &str) -> String {
    unescaped(without_emphasis(text), &['<', '&', '\\', '~'], |rest| match rest.as_bytes() {
        [b'\\', b'n' | b'l' | b'r', ..] => Some((Some('\n'), 2)),
        [b'\\', b'\\', ..] => Some((Some('\\'), 2)),
        [b'~', sign @ (b'*' | b'_' | b'/' | b'-' | b'"' | b'<' | b'[' | b'#'), ..] => {
            Some((Some(char::from(*sign)), 2))
        }
        [b'&', b'#', ..] => entity(&rest[2..]).map(|(meant, length)| (Some(meant), length + 2)),
        [b'<', ..] => {
            let length = rest.bytes().take(60).position(|byte| byte == b'>')?;
            if let Some(digits) = rest[..length].strip_prefix("<U+") {
                return Some((Some(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?), length + 1));
            }
            is_tag(&rest[1..length]).then_some((None, length + 1))
        }
        _ => None,
    })
}

fn is_tag(inside: &str) -> bool {
    inside.trim_start_matches('/').split([' ', ':']).next().is_some_and(|name| TAGS.contains(&name))
}

pub(super) fn has_formatting(text: &str) -> bool {
    text.split('<').skip(1).any(|after| after.split_once('>').is_some_and(|tag| is_tag(tag.0)))
}

/// `«get»` for `<<get>>`, as PlantUML shows it.
pub(super) fn guillemets(text: &str) -> String {
    let mut pieces = text.split("<<");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |shown, piece| match piece.split_once(">>") {
        Some((word, after)) => shown + "«" + word + "»" + after,
        None => shown + "<<" + piece,
    })
}

fn without_emphasis(text: &str) -> &str {
    ["**", "//"]
        .into_iter()
        .fold(text, |text, mark| text.strip_prefix(mark).and_then(|it| it.strip_suffix(mark)).unwrap_or(text))
}

/// Escapes what PlantUML's grammar, its preprocessor or its Creole would act on, and the characters of `also`.
pub(super) fn escape(text: &str, also: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let after = &text[at + c.len_utf8()..];
        let is_special = match c {
            '\n' => {
                escaped.push_str("\\n");
                continue;
            }
            '"' | '\\' | '%' | '$' | '~' | '&' | '«' | '»' => true,
            '<' => !is_type_argument(after),
            '>' => {
                at == 0
                    || after.is_empty() && !text.contains('<')
                    || after.starts_with('>')
                    || text[..at].ends_with(' ')
            }
            '/' if after.starts_with('\'') => true,
            '\'' if text[..at].ends_with('/') => true,
            // These start a list, a heading, a table, a comment or a directive.
            '*' | '#' | '=' | '|' | '\'' | '!' | '@' | '-' | '+' | '{' | '}'
                if at == 0 || text[..at].ends_with('\n') =>
            {
                true
            }
            '*' | '/' | '_' | '-' | '=' | '[' | '^' => after.starts_with(c),
            '.' => at == 0,
            '{' => {
                after.starts_with('{') || ["field}", "method}", "classifier}"].iter().any(|it| after.starts_with(it))
            }
            _ => c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'),
        };
        match is_special || also.contains(c) {
            // PlantUML fails on these two as `&#36;` and `&#92;`.
            true if after.is_empty() && c == '$' => escaped.push(c),
            true if after.is_empty() && c == '\\' => escaped.push_str("\\\\"),
            // A last `<U+003E>` would be taken for a type parameter, or run into the `>>` of a stereotype.
            true if after.is_empty() => escaped += &format!("&#{};", u32::from(c)),
            true => escaped += &format!("<U+{:04X}>", u32::from(c)),
            false => escaped.push(c),
        }
    }
    escaped
}

/// Whether what follows a `<` is a capitalized word that no version of PlantUML takes for a tag.
fn is_type_argument(after: &str) -> bool {
    let word = &after[..after.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(after.len())];
    let is_tag = |tag: &&str| {
        word.len() >= tag.len() && word[..tag.len()].eq_ignore_ascii_case(tag) && (tag.len() > 1 || word.len() == 1)
    };
    let more_tags =
        ["img", "math", "latex", "code", "qrcode", "text", "space", "del", "style", "left", "right", "center"];
    word.starts_with(|c: char| c.is_ascii_uppercase()) && !TAGS.iter().chain(&more_tags).any(is_tag)
}
