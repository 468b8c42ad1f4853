//! The spelling of an arrow such as `<|--` or `o..>`.

use crate::uml::cursor::Cursor;
use crate::uml::links::Head;

/// Its heads, and whether it is dashed. Takes nothing if there is none.
pub(super) fn arrow(cursor: &mut Cursor) -> Option<([Head; 2], bool)> {
    let head = |cursor: &mut Cursor, triangle, open| {
        let heads = [(triangle, Head::Triangle), (open, Head::Open), ("*", Head::Composite), ("()", Head::Lollipop)];
        let found = heads.into_iter().find(|head| cursor.eat(head.0)).map(|head| head.1);
        found.unwrap_or_else(|| {
            if cursor.rest.starts_with('o') && cursor.eat_word("o") { Head::Shared } else { Head::None }
        })
    };
    let mut ahead = *cursor;
    let left = head(&mut ahead, "<|", "<");
    let line = Some(ahead.take_while(|c| c == '-' || c == '.')).filter(|line| line.len() > 1)?;
    let right = head(&mut ahead, "|>", ">");
    *cursor = ahead;
    Some(([left, right], line.starts_with('.')))
}
