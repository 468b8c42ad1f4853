//! PlantUML's class diagrams.

mod arrows;
mod declarations;
mod notes;
mod read;
mod settings;
mod text;
mod write;

use omnigraph_lang::Diagnostic;

use crate::import::Reading;
use crate::uml::cursor::Cursor;
pub(crate) use write::write;

/// `None` if the text is no PlantUML.
pub(crate) fn read(reading: &mut Reading) -> Option<Result<String, Diagnostic>> {
    let file = reading.file;
    let mut cursor = Cursor::new(file.text());
    // PlantUML passes over any text before a diagram. Here that must be a comment or Markdown, which `.omni` never is.
    let has_preface = ["'", "/'", "#", "```"].iter().any(|start| cursor.rest.starts_with(start));
    let is_diagram = has_preface || cursor.rest.starts_with("@start") || cursor.rest.trim_end().ends_with("\n@enduml");
    let start =
        std::iter::from_fn(|| cursor.line().filter(|_| is_diagram)).find(|line| line.rest.starts_with("@start"))?;
    let keyword = { start }.take_while(|c| c == '@' || c.is_ascii_alphabetic());
    if keyword != "@startuml" {
        let message =
            format!("`{}` starts no class diagram, and only those can be read", crate::findings::excerpt(keyword));
        // In `.omni` text, `@start` refers to an element.
        let end = keyword.replace("@start", "@end");
        let has_end = end != "@end" && cursor.rest.lines().any(|line| line.trim() == end);
        return has_end.then(|| Err(reading.error(start.span(), &message)));
    }
    Some(match read::parse(start, cursor, &mut reading.findings) {
        Ok(classes) => crate::uml::finish(classes, reading),
        Err((at, cause)) => Err(reading.error(at, &cause)),
    })
}
