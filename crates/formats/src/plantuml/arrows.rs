//! The spelling of a line such as `Order "1" *-down-> "*" Item : holds`.

use crate::uml::cursor::{Cursor, is_word};
use crate::uml::links::Head;

/// A link whose names have not been looked up yet.
pub(super) struct Spelled<'a> {
    pub sides: [SpelledSide<'a>; 2],
    pub is_dashed: bool,
    /// It only steers the layout.
    pub is_hidden: bool,
    pub has_style: bool,
    pub label: &'a str,
}

#[derive(Default)]
pub(super) struct SpelledSide<'a> {
    pub name: &'a str,
    /// The second name of `(A, B)`.
    pub partner: Option<&'a str>,
    pub label: String,
    pub head: Head,
}

pub(super) enum Attempt<'a> {
    Link(Spelled<'a>),
    /// An arrow that leads to nothing.
    Broken,
    NoLink,
}

/// A name in quotes, or a word that may have `.` and `::` inside.
pub(super) fn name<'a>(line: &mut Cursor<'a>) -> Option<&'a str> {
    if let Some(name) = line.between("\"", "\"") {
        return Some(name);
    }
    let (rest, is_letter) = (line.rest, |c| is_word(c) || c == '$');
    let goes_on = |at: usize| {
        let joint = [".", "::", "\\"].into_iter().find_map(|joint| rest[at..].strip_prefix(joint));
        joint.is_some_and(|after| after.starts_with(is_letter))
            || rest[at..].starts_with(':') && rest[..at].ends_with(':')
    };
    let length = rest.char_indices().find(|&(at, c)| !is_letter(c) && !goes_on(at)).map_or(rest.len(), |end| end.0);
    Some(line.take(length)).filter(|name| !name.is_empty())
}

pub(super) fn link(mut line: Cursor<'_>) -> Attempt<'_> {
    let (mut left, mut right) = (SpelledSide::default(), SpelledSide::default());
    if target(&mut line, &mut left).is_none() {
        return Attempt::NoLink;
    }
    labels(&mut line, &mut left);
    // Spaces are not passed from here on, since `-- o` leads to a class called `o`.
    let (head, rest) = take_head(line.rest, 0);
    let Some((shaft, rest)) = take_shaft(rest) else { return Attempt::NoLink };
    let (other_head, rest) = take_head(rest, 1);
    (left.head, right.head) = (head, other_head);
    line.take(line.rest.len() - rest.len());
    labels(&mut line, &mut right);
    if target(&mut line, &mut right).is_none() {
        return if line.rest.is_empty() || line.rest.starts_with(':') { Attempt::Broken } else { Attempt::NoLink };
    }
    let has_style = line.rest.starts_with('#');
    if has_style {
        // A style such as `#line:red;text:red` has colons of its own.
        line.take_while(|c| !c.is_whitespace());
    }
    let label = if line.eat(":") || line.rest.starts_with("<<") { line.rest_of_line() } else { "" };
    if !line.rest.is_empty() {
        return Attempt::NoLink;
    }
    let is_dashed =
        shaft.contains("dashed") || shaft.contains("dotted") || shaft.starts_with('.') || shaft.ends_with('.');
    Attempt::Link(Spelled {
        sides: [left, right],
        is_dashed,
        is_hidden: shaft.contains("hidden"),
        has_style: has_style || shaft.contains('['),
        label,
    })
}

fn target<'a>(line: &mut Cursor<'a>, side: &mut SpelledSide<'a>) -> Option<()> {
    let is_couple = line.eat("(");
    side.name = name(line)?;
    if is_couple {
        side.partner = Some(line.eat(",").then(|| name(line))??);
        line.eat(")").then_some(())?;
    }
    Some(())
}

/// Takes a qualifier, a multiplicity and a role, in any order.
fn labels(line: &mut Cursor, side: &mut SpelledSide) {
    loop {
        let mut ahead = *line;
        ahead.eat("/");
        let qualifier = ahead.between("[", "]").map(|qualifier| format!("[{qualifier}]"));
        let Some(label) = qualifier.or_else(|| ahead.between("\"", "\"").map(str::to_owned)) else { return };
        // The last text in quotes is the name at the right side.
        if side.name.is_empty() && (ahead.rest.is_empty() || ahead.rest.starts_with([':', '#', '<'])) {
            return;
        }
        side.label.extend([" ", &label]);
        *line = ahead;
    }
}

/// The left and the right spelling, longer ones first.
const HEADS: &[([&str; 2], Head)] = &[
    (["<||", "||>"], Head::Triangle),
    (["<|", "|>"], Head::Triangle),
    (["^", "^"], Head::Triangle),
    (["<<", ">>"], Head::Open),
    (["<", ">"], Head::Open),
    (["}o", "o{"], Head::Count("*")),
    (["}|", "|{"], Head::Count("1..*")),
    (["|o", "o|"], Head::Count("0..1")),
    (["||", "||"], Head::Count("1")),
    (["}", "{"], Head::Count("*")),
    (["*", "*"], Head::Composite),
    (["o", "o"], Head::Shared),
    (["+", "+"], Head::Nesting),
    (["()", "()"], Head::Lollipop),
    (["#", "#"], Head::Other),
    (["x", "x"], Head::Other),
    ([")", "( "], Head::Other),
    (["0", "0"], Head::Other),
];

fn take_head(text: &str, side: usize) -> (Head, &str) {
    let found = HEADS.iter().find_map(|&(spellings, head)| {
        let rest = text.strip_prefix(spellings[side])?;
        (!(spellings[side].ends_with(is_word) && rest.starts_with(is_word))).then_some((head, rest))
    });
    found.unwrap_or((Head::None, text))
}

/// The line between the heads, with a direction and a style in it, as in `-[#red]up-`.
fn take_shaft(text: &str) -> Option<(&str, &str)> {
    const STROKES: [char; 3] = ['-', '.', '='];
    let mut rest = text.strip_prefix(STROKES)?.trim_start_matches(STROKES);
    for _ in 0..3 {
        let word = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())];
        let is_direction =
            ["left", "right", "up", "down"].iter().any(|it| !word.is_empty() && it.starts_with(&word.to_lowercase()));
        rest = match rest.strip_prefix('[').and_then(|style| style.split_once(']')) {
            Some((_, after)) => after,
            None if is_direction && rest[word.len()..].starts_with(['-', '.', '=', '[', '>', '|']) => {
                &rest[word.len()..]
            }
            None => break,
        };
    }
    let rest = rest.trim_start_matches(STROKES);
    Some((&text[..text.len() - rest.len()], rest))
}
