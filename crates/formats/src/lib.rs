//! Omnigraph models in other formats than `.omni`. The text is the document, so every reader gives `.omni` text.
//!
//! ```
//! let json = br#"{ "format": "omnigraph", "version": 1, "elements": [{ "id": "a", "kind": "node", "type": "Node" }] }"#;
//! assert_eq!(omnigraph_formats::read("a.json", json).unwrap().text(), "a: Node\n");
//! ```
//!
//! Items hidden from this documentation connect the Omnigraph crates to each other and may change.
#![warn(missing_docs)]

mod decode;
mod json;
mod link;

use omnigraph_lang::{Diagnostic, File, Severity};

#[doc(hidden)]
pub use json::write_json;
pub use link::LinkError;
#[doc(hidden)]
pub use link::{Link, LinkView};

/// A file as `.omni` text. Its encoding and its format are told from its content.
///
/// A `.omni` file keeps its name. What is converted is named `NAME (as .omni)`, since its lines are not the file's.
pub fn read(name: &str, bytes: &[u8]) -> Result<File, Vec<Diagnostic>> {
    let file = decode::decode(name, bytes).map_err(|problem| vec![problem])?;
    let content = file.text().trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let start = file.text().len() - content.len();
    // No `.omni` text starts with a brace, so one after comments is JSON too, and is refused as such.
    let code = content.lines().map(str::trim_start).find(|line| !line.is_empty() && !line.starts_with("//"));
    match code.unwrap_or_default().as_bytes() {
        [b'{', ..] => Ok(File::new(format!("{name} (as .omni)"), json::read_json(&file)?)),
        [b'<', ..] if content.starts_with('<') => {
            let problem =
                Diagnostic::new(Severity::Error, &file, start..start + 1, "this is XML, which cannot be read yet");
            Err(vec![problem.with_hint("this version reads `.omni` text and Omnigraph JSON")])
        }
        _ => Ok(file),
    }
}
