//! Bytes to text: UTF-8 or UTF-16, with or without a byte-order mark.

use omnigraph_lang::{Diagnostic, File, Severity};

/// A code page cannot be told from another, so text in one is refused, not guessed at.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<File, Diagnostic> {
    let refuse = |so_far: &str, message: &str| {
        Diagnostic::new(Severity::Error, &File::new(name, so_far), so_far.len()..so_far.len(), message)
    };
    if bytes.len() > File::MAX_SIZE {
        return Err(refuse("", &format!("the file is larger than the limit of {} MiB", File::MAX_SIZE >> 20)));
    }
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err((String::new(), "the file is in UTF-32")),
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => {
            return Err(refuse("", "the file is compressed").with_hint("unpack it first"));
        }
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => return utf8(name, bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)),
    };
    text.map(|text| File::new(name, text))
        .map_err(|(so_far, message)| refuse(&so_far, message).with_hint("save it as UTF-8"))
}

fn utf8(name: &str, bytes: &[u8]) -> Result<File, Diagnostic> {
    // Classic Mac OS ends lines with a carriage return alone.
    let file = |text: &str| {
        if text.contains('\n') { File::new(name, text) } else { File::new(name, text.replace('\r', "\n")) }
    };
    str::from_utf8(bytes).map(file).map_err(|error| {
        let at = error.valid_up_to();
        let file = File::new(name, String::from_utf8_lossy(&bytes[..bytes.len().min(at + 200)]));
        let message = format!("the byte 0x{:02X} is not UTF-8", bytes[at]);
        let hint = "the file is in a legacy code page such as Windows-1252, or is no text; save it as UTF-8";
        Diagnostic::new(Severity::Error, &file, at..at + char::REPLACEMENT_CHARACTER.len_utf8(), message)
            .with_hint(hint)
    })
}

/// On failure, the text up to the fault and what that is.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, (String, &'static str)> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let Ok(c) = decoded else { return Err((text, "the file looks like UTF-16, but this is no UTF-16 character")) };
        text.push(c);
    }
    if odd.is_empty() {
        Ok(text)
    } else {
        Err((text, "the file looks like UTF-16, but ends in the middle of a character"))
    }
}
