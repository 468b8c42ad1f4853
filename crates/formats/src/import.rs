//! Tells a file's format from its content, and hands it to that format's reader.

use std::ops::Range;

use omnigraph_lang::{Diagnostic, File, Severity};

use crate::findings::Findings;
use crate::mishaps::{explained, refuse_empty, unfenced};
use crate::{decode, gzip, json};

/// A file that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// Its `.omni` text. A `.omni` file keeps its name. What is converted is named `NAME (as .omni)`, since its lines
    /// are not the file's.
    pub file: File,
    /// What had to be guessed or left out, each at its first place in the original.
    pub warnings: Vec<Diagnostic>,
}

/// A file as `.omni` text, as [`import`] gives it: without the warnings, and without the files beside it.
pub fn read(name: &str, bytes: &[u8]) -> Result<File, Vec<Diagnostic>> {
    Ok(import(name, bytes, &mut |_| None)?.file)
}

/// A file as `.omni` text. Its packing, its encoding and its format are told from its content.
///
/// A file may name others, as GXL names its schema. `beside` is asked for the bytes of each by a relative path with
/// `/`, which starts at this file's folder. It is never asked for a URL.
pub fn import(
    name: &str,
    bytes: &[u8],
    beside: &mut dyn FnMut(&str) -> Option<Vec<u8>>,
) -> Result<Imported, Vec<Diagnostic>> {
    let mut findings = Findings::default();
    let file = text_of(name, bytes, &mut findings).and_then(refuse_empty).map_err(|problem| vec![problem])?;
    let file = unfenced(&file).unwrap_or(file);
    let mut reading = Reading { file: &file, findings, beside };
    let converted =
        convert(&mut reading).map_err(all_explained)?.or_else(|| gzip::is_packed(bytes).then(|| file.text().into()));
    let warnings = all_explained(reading.findings.into_warnings(&file));
    Ok(Imported { file: converted.map_or(file, |text| as_omni(name, text)), warnings })
}

/// Like [`read`], for a program that leaves the readers of other tools' formats out. `None` if one may be needed.
#[cfg(feature = "exchange")]
pub fn read_own(name: &str, bytes: &[u8]) -> Option<Result<File, Vec<Diagnostic>>> {
    let file = decode::decode(name, bytes).and_then(refuse_empty).ok().filter(|_| !gzip::is_packed(bytes))?;
    let (text, code) = (file.text(), first_code(file.text()));
    if code.starts_with('<') || text.contains("@start") || crate::mermaid::may_be(text) {
        return None;
    }
    Some(if code.starts_with('{') {
        json::read_json(&file).map(|text| as_omni(name, text)).map_err(all_explained)
    } else {
        Ok(file)
    })
}

fn all_explained(problems: Vec<Diagnostic>) -> Vec<Diagnostic> {
    problems.into_iter().map(explained).collect()
}

fn as_omni(name: &str, text: String) -> File {
    File::new(format!("{name} (as .omni)"), text)
}

/// The first line that is neither empty nor a comment.
fn first_code(text: &str) -> &str {
    let mut lines = text.trim_start_matches('\u{feff}').lines().map(str::trim_start);
    lines.find(|line| !line.is_empty() && !line.starts_with("//")).unwrap_or_default()
}

/// What a reader works with. It gives `.omni` text, or the errors that stopped it.
#[cfg_attr(not(feature = "exchange"), allow(dead_code))]
pub(crate) struct Reading<'a> {
    pub file: &'a File,
    pub findings: Findings,
    beside: &'a mut dyn FnMut(&str) -> Option<Vec<u8>>,
}

impl Reading<'_> {
    pub fn error(&self, at: Range<usize>, message: &str) -> Diagnostic {
        Diagnostic::new(Severity::Error, self.file, at, message)
    }

    /// The text of a file that this one names. Of a URL or an absolute path, only the last step is looked for.
    #[cfg(feature = "exchange")]
    pub fn open_beside(&mut self, reference: &str) -> Option<File> {
        let path = reference.replace('\\', "/");
        let last_step = path.rsplit(['/', ':']).next().filter(|step| !step.is_empty())?;
        let relative = Some(&*path).filter(|path| !path.starts_with('/') && !path.contains(':') && *path != last_step);
        let bytes = relative.into_iter().chain([last_step]).find_map(&mut *self.beside)?;
        text_of(last_step, &bytes, &mut Findings::default()).ok()
    }
}

fn text_of(name: &str, bytes: &[u8], findings: &mut Findings) -> Result<File, Diagnostic> {
    let refuse = |why: String| Diagnostic::new(Severity::Error, &File::new(name, ""), 0..0, why);
    let unpacked = gzip::is_packed(bytes).then(|| gzip::unpack(bytes, File::MAX_SIZE)).transpose().map_err(refuse)?;
    let bytes = unpacked.as_deref().unwrap_or(bytes);
    #[cfg(feature = "exchange")]
    if let Some(decoded) = crate::xml::decode_code_page(name, bytes, findings) {
        return decoded;
    }
    let _ = findings;
    decode::decode(name, bytes)
}

/// `None` for `.omni` text.
fn convert(reading: &mut Reading) -> Result<Option<String>, Vec<Diagnostic>> {
    let file = reading.file;
    let content = file.text().trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    #[cfg(feature = "exchange")]
    if let Some(read) = crate::mermaid::read(reading).or_else(|| crate::plantuml::read(reading)) {
        return read.map(Some).map_err(|problem| vec![problem]);
    }
    // No `.omni` text starts with a brace, so one after comments is JSON too, and is refused as such.
    match first_code(content).as_bytes() {
        [b'{', ..] => json::read_json(file).map(Some),
        [b'<', ..] if content.starts_with('<') => convert_xml(reading).map(Some).map_err(|problem| vec![problem]),
        _ => Ok(None),
    }
}

#[cfg(feature = "exchange")]
fn convert_xml(reading: &mut Reading) -> Result<String, Diagnostic> {
    let tree = crate::xml::Tree::parse(reading.file, &mut reading.findings)?;
    let root = tree.root();
    match &*root.name().to_ascii_lowercase() {
        "gxl" => return crate::gxl::read(root, reading),
        "graphml" => return crate::graphml::read(root, reading),
        _ => {}
    }
    if let Some(read) = crate::ecore::read(root, reading).or_else(|| crate::xmi::read(root, reading)) {
        return read;
    }
    let message =
        format!("XML that starts with `<{}>` is no format that can be read", crate::findings::excerpt(root.name()));
    Err(reading.error(root.range(), &message).with_hint("the XML formats are GXL, GraphML, Ecore and UML's XMI"))
}

#[cfg(not(feature = "exchange"))]
fn convert_xml(reading: &mut Reading) -> Result<String, Diagnostic> {
    let start = reading.file.text().find('<').unwrap_or(0);
    Err(reading.error(start..start + 1, "this is XML, and this build reads only `.omni` text and Omnigraph JSON"))
}
