//! Text in Mermaid, where `#60;` stands for `<`, and `List~T~` for `List<T>`.

use crate::uml::cursor::{entity, is_word, unescaped};

pub(super) fn unescape(text: &str) -> String {
    unescaped(text, &['#', '&', '<'], |rest| {
        if let Some(tag) = ["<br>", "<br/>", "<br />"].into_iter().find(|tag| rest.starts_with(tag)) {
            return Some((Some('\n'), tag.len()));
        }
        let start = ["&#", "&", "#"].into_iter().find(|start| rest.starts_with(start))?.len();
        entity(&rest[start..]).map(|(meant, length)| (Some(meant), start + length))
    })
}

/// Escapes what Mermaid's grammar, its Markdown or HTML would act on, and the characters of `also`.
pub(super) fn escape(text: &str, also: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let (before, rest, after) = (&text[..at], &text[at..], &text[at + c.len_utf8()..]);
        let is_special = match c {
            '"' | '<' | '>' | '&' | ';' | '`' | '~' | '\\' | '$' => true,
            '%' => after.starts_with('%'),
            '_' => !before.ends_with(char::is_alphanumeric) || !after.starts_with(char::is_alphanumeric),
            '*' => !after.starts_with(']') || before.ends_with('['),
            '#' | '-' | '+' => at == 0,
            // These are acted on wherever they stand in a line.
            'd' if rest.starts_with("direction") => rest[9..].starts_with(char::is_whitespace),
            's' | 'c' if rest.starts_with("style") || rest.starts_with("classDef") => {
                text.len() > 200 || is_style_like(rest)
            }
            _ => c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'),
        };
        if is_special || also.contains(c) {
            escaped += &format!("#{};", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// After `style`, Mermaid takes `:#…;` for a colour and drops the semicolon.
fn is_style_like(rest: &str) -> bool {
    rest.split(':').skip(1).any(|after| !after.starts_with(' '))
}

/// `List<T>` for `List~T~`.
pub(super) fn angle_brackets(text: &str) -> String {
    let (mut left, mut depth) = (text.matches('~').count(), 0);
    let spelled = text.char_indices().map(|(at, c)| {
        if c != '~' {
            return c;
        }
        left -= 1;
        if left > depth && (depth == 0 || text[at + 1..].starts_with(|c| is_word(c) || c == '?')) {
            depth += 1;
            '<'
        } else if depth > 0 {
            depth -= 1;
            '>'
        } else {
            c
        }
    });
    spelled.collect()
}

/// A member's text. Only a single, simple type argument gets tildes, since Mermaid pairs others wrongly.
pub(super) fn escape_member(text: &str, also: &str) -> String {
    let generic = text.split_once('<').and_then(|(head, rest)| Some((head, rest.split_once('>')?)));
    match generic {
        Some((head, (argument, tail)))
            if head.ends_with(is_word)
                && !argument.is_empty()
                && argument.chars().all(char::is_alphanumeric)
                && !tail.contains('<') =>
        {
            format!("{}~{argument}~{}", escape(head, also), escape(tail, also))
        }
        _ => escape(text, also),
    }
}
