//! XML in a code page. Its declaration is believed unless the bytes say otherwise.

use omnigraph_lang::{Diagnostic, File, Severity};

use crate::findings::{Findings, excerpt};

/// What Windows-1252 has from 0x80 to 0x9F. Elsewhere it is Latin-1, and files that declare that mean it.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// `None` for all that is no XML in single bytes, or is plain UTF-8.
pub(crate) fn decode_code_page(name: &str, bytes: &[u8], findings: &mut Findings) -> Option<Result<File, Diagnostic>> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    if !matches!(bytes.trim_ascii_start(), [b'<', 1..=255, ..]) || bytes.len() > File::MAX_SIZE || bytes.is_ascii() {
        return None;
    }
    let (start, label) = declared_encoding(bytes).unwrap_or((0, "UTF-8"));
    let at = start..start + label.len();
    let plain: String = label.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
    let is_unicode = plain.starts_with("utf") || plain.ends_with("ascii");
    let text = match str::from_utf8(bytes) {
        // Text in a code page is all but never valid UTF-8 by chance.
        Ok(_) => {
            if !is_unicode {
                findings.warn(
                    at,
                    &format!("the file says that it is in {}, but is read as the UTF-8 that it is", excerpt(label)),
                );
            }
            return None;
        }
        Err(error) if is_unicode => {
            let at = error.valid_up_to();
            findings.warn(at..at + 1, "bytes that are not UTF-8, such as this one, are read as Windows-1252");
            let chunks = bytes.utf8_chunks();
            chunks.flat_map(|it| it.valid().chars().chain(it.invalid().iter().copied().map(western))).collect()
        }
        Err(_) if matches!(&*plain, "iso88591" | "latin1" | "windows1252" | "cp1252") => {
            bytes.iter().copied().map(western).collect()
        }
        Err(error) => match decode_other(label, bytes) {
            Some(text) => text,
            None => {
                let file = File::new(name, String::from_utf8_lossy(&bytes[..error.valid_up_to()]));
                let message = format!("the file cannot be read as {}", excerpt(label));
                return Some(Err(Diagnostic::new(Severity::Error, &file, at, message).with_hint("save it as UTF-8")));
            }
        },
    };
    Some(Ok(File::new(name, text)))
}

/// With its offset.
fn declared_encoding(bytes: &[u8]) -> Option<(usize, &str)> {
    let head = bytes[..bytes.len().min(300)].utf8_chunks().next()?.valid();
    let declaration = head.split_once("?>").filter(|_| head.trim_ascii_start().starts_with("<?xml"))?.0;
    let value = declaration.split_once("encoding")?.1.trim_start_matches(['=', ' ', '"', '\'']);
    Some((declaration.len() - value.len(), value.split(['"', '\'']).next()?.trim_end()))
}

fn western(byte: u8) -> char {
    match byte {
        0x80..=0x9f => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ => char::from(byte),
    }
}

#[cfg(not(target_family = "wasm"))]
fn decode_other(label: &str, bytes: &[u8]) -> Option<String> {
    // Java, which wrote many such files, has names of its own for Windows' code pages.
    let label = if label.eq_ignore_ascii_case("MS949") { "windows-949" } else { label };
    let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?;
    Some(encoding.decode_without_bom_handling_and_without_replacement(bytes)?.into_owned())
}

#[cfg(target_family = "wasm")]
fn decode_other(_: &str, _: &[u8]) -> Option<String> {
    None
}
