//! What happens to a file on its way to us: a failed export, a Markdown fence, a word processor.

use omnigraph_lang::{Diagnostic, File, Severity};

use crate::Format;

/// So many bytes from a problem's place on are searched for its cause.
const NEARBY: usize = 60;

/// An empty `.omni` file is an empty model, but no other format has such files.
pub(crate) fn refuse_empty(file: File) -> Result<File, Diagnostic> {
    let extension =
        file.name().rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default();
    let is_foreign = Format::of_extension(&extension).is_some_and(|format| format != Format::Omni)
        || matches!(&*extension, "ecore" | "xmi" | "uml" | "xml");
    if is_foreign && file.text().trim().is_empty() {
        let hint = "the export or the download that made it may have failed";
        return Err(Diagnostic::new(Severity::Error, &file, 0..0, "the file is empty").with_hint(hint));
    }
    Ok(file)
}

/// What stands in a Markdown fence that is the whole file, on the same lines.
pub(crate) fn unfenced(file: &File) -> Option<File> {
    let text = file.text();
    let (label, rest) = text.trim().strip_prefix("```")?.split_once('\n')?;
    let inner =
        rest.strip_suffix("```").map(|inner| inner.trim_end_matches('`')).filter(|inner| !inner.contains("\n```"))?;
    let before = &text[..text.len() - text.trim_start().len()];
    let is_bare_plantuml = matches!(label.trim_matches('`').trim(), "plantuml" | "puml") && !inner.contains("@start");
    let (start, end) = if is_bare_plantuml { ("@startuml", "@enduml\n") } else { ("", "") };
    Some(File::new(file.name(), format!("{before}{start}\n{inner}{end}")))
}

/// Names a character that a word processor has put in, if one stands where a reader did not get on.
pub(crate) fn explained(problem: Diagnostic) -> Diagnostic {
    let is_stumble = problem.severity == Severity::Error || problem.message.contains("not understood");
    let rest = problem.file.text().get(problem.range.start..).filter(|_| is_stumble && problem.hint.is_none());
    let nearby = rest.and_then(|rest| rest[..rest.floor_char_boundary(NEARBY)].lines().next()).unwrap_or_default();
    let hint = nearby.chars().find_map(|c| match c {
        '“' | '”' | '„' | '‘' | '’' => Some(format!("`{c}` is a typographic quote; write a straight one")),
        '–' | '—' | '→' | '←' => {
            Some(format!("`{c}` is a word processor's sign; write plain ones, as in `--` and `-->`"))
        }
        '\u{a0}' | '\u{202f}' => Some("there is a no-break space here; write a plain one".into()),
        _ => None,
    });
    hint.into_iter().fold(problem, Diagnostic::with_hint)
}
