//! Mermaid's class diagrams.

mod arrows;
mod read;
mod text;
mod write;

use omnigraph_lang::{Diagnostic, Document};

use crate::import::Reading;
use crate::uml::cursor::Cursor;
use crate::uml::model::Classes;
pub(crate) use write::write;

const OTHER_DIAGRAMS: &[&str] = &[
    "flowchart",
    "graph",
    "sequenceDiagram",
    "stateDiagram",
    "stateDiagram-v2",
    "erDiagram",
    "gantt",
    "pie",
    "journey",
    "mindmap",
    "timeline",
    "gitGraph",
    "requirementDiagram",
    "C4Context",
];

/// A guess that needs none of the reader's code, and errs towards yes.
pub(crate) fn may_be(text: &str) -> bool {
    let first_word = text.split_whitespace().next().unwrap_or_default();
    text.contains("classDiagram")
        || OTHER_DIAGRAMS.contains(&first_word)
        || first_word.starts_with(['`', '-', '%', '#'])
}

/// `None` if the text is no Mermaid.
pub(crate) fn read(reading: &mut Reading) -> Option<Result<String, Diagnostic>> {
    let file = reading.file;
    let (mut cursor, is_fenced) = fenced(file.text()).map_or((Cursor::new(file.text()), false), |it| (it, true));
    let preamble_start = cursor.at;
    let title = preamble(&mut cursor);
    let start = cursor;
    let keyword = cursor.take_while(|c| c.is_ascii_alphanumeric() || c == '-');
    // A name in `.omni` text goes on with a colon, an arrow or a bracket.
    if !cursor.is_at_line_end() && !cursor.rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '%' || c == ';') {
        return None;
    }
    if !matches!(keyword, "classDiagram" | "classDiagram-v2") {
        let rest = cursor.rest_of_line();
        // `graph NAME;` is `.omni` too. Mermaid's has a direction, and is followed by what we cannot parse.
        let is_ours = keyword == "graph"
            && (!["TB", "TD", "BT", "LR", "RL"].contains(&rest.split(';').next().unwrap_or_default().trim())
                || !Document::parse(file.clone()).has_errors());
        let is_other = OTHER_DIAGRAMS.contains(&keyword) && !rest.contains(['{', ':', '(']) && !is_ours;
        let message = format!("this is a Mermaid `{keyword}`, and only a `classDiagram` can be read");
        return is_other.then(|| Err(reading.error(start.span(), &message)));
    }
    if is_fenced {
        reading.findings.warn(start.span(), "this is Markdown, of which only this Mermaid class diagram is read");
    }
    if ["%%{", "config:"].iter().any(|setting| file.text()[preamble_start..start.at].contains(setting)) {
        reading.findings.count(preamble_start..preamble_start, read::SETTINGS, "config");
    }
    Some(match read::parse(cursor, &mut reading.findings) {
        Ok(classes) => crate::uml::finish(Classes { title, ..classes }, reading),
        Err((at, cause)) => Err(reading.error(at, &cause)),
    })
}

/// In Markdown, the first Mermaid block that is a class diagram.
fn fenced(text: &str) -> Option<Cursor<'_>> {
    let mut first = Cursor::new(text).rest;
    while let Some((_, rest)) = first.strip_prefix("<!--").and_then(|comment| comment.split_once("-->")) {
        first = rest.trim_start();
    }
    let tag = first.strip_prefix('<').and_then(|rest| rest.split([' ', '>', '/', '\r', '\n']).next());
    let is_html = tag.is_some_and(|tag| ["p", "div", "h1", "h2", "a", "img", "picture", "center", "br"].contains(&tag));
    // No `.omni` text starts so, and none of the XML formats.
    if !is_html && !["#", "```"].iter().any(|start| first.starts_with(start)) {
        return None;
    }
    text.match_indices("```mermaid").find_map(|(at, fence)| {
        let block = text[at + fence.len()..].split("```").next()?;
        let mut cursor = Cursor { rest: block, at: at + fence.len() };
        cursor.rest_of_line();
        block.contains("classDiagram").then_some(cursor)
    })
}

/// Passes the comments, directives and front matter, and gives the title.
fn preamble(cursor: &mut Cursor) -> String {
    let mut title = String::new();
    loop {
        cursor.skip_blank_lines();
        if cursor.rest.starts_with("---") {
            cursor.rest_of_line();
            let matter = std::iter::from_fn(|| cursor.line()).map(|line| line.rest).take_while(|&line| line != "---");
            let stated = matter.filter_map(|line| line.strip_prefix("title:")).last();
            title = stated.unwrap_or_default().trim().trim_matches(['"', '\'']).into();
        } else if !read::skip_comment(cursor) {
            return title;
        }
    }
}
