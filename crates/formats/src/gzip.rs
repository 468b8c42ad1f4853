//! Unpacks gzip (RFC 1952), up to a limit.

use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZFlush, MZStatus};

const DAMAGED: &str = "the file is packed with gzip, but is damaged or cut short";

pub(crate) fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

/// Packed files that were joined unpack to their joined contents.
pub(crate) fn unpack(mut bytes: &[u8], limit: usize) -> Result<Vec<u8>, String> {
    let (mut out, mut chunk) = (Vec::new(), vec![0; 1 << 16]);
    let mut state = InflateState::new_boxed(DataFormat::Raw);
    while is_packed(bytes) {
        bytes = after_header(bytes).ok_or(DAMAGED)?;
        state.reset(DataFormat::Raw);
        let start = out.len();
        loop {
            let step = inflate(&mut state, bytes, &mut chunk, MZFlush::None);
            bytes = &bytes[step.bytes_consumed..];
            if out.len() + step.bytes_written > limit {
                return Err(format!("unpacked, the file is larger than the limit of {} MiB", limit >> 20));
            }
            out.extend_from_slice(&chunk[..step.bytes_written]);
            match step.status {
                Ok(MZStatus::StreamEnd) => break,
                Ok(_) if step.bytes_consumed + step.bytes_written > 0 => {}
                _ => return Err(DAMAGED.into()),
            }
        }
        let trailer = [checksum(&out[start..]), (out.len() - start) as u32].map(u32::to_le_bytes);
        bytes = bytes.strip_prefix(trailer.as_flattened()).ok_or(DAMAGED)?;
    }
    // Tapes and some archivers pad with zeros.
    if bytes.iter().all(|&byte| byte == 0) { Ok(out) } else { Err(DAMAGED.into()) }
}

fn after_header(bytes: &[u8]) -> Option<&[u8]> {
    const HEADER_SUM: u8 = 2;
    const EXTRA: u8 = 4;
    const NAME: u8 = 8;
    const COMMENT: u8 = 16;
    let (&[_, _, 8, flags, ..], mut rest) = bytes.split_first_chunk::<10>()? else { return None };
    if flags & EXTRA != 0 {
        let (length, after) = rest.split_first_chunk()?;
        rest = after.get(usize::from(u16::from_le_bytes(*length))..)?;
    }
    for _ in 0..(flags & (NAME | COMMENT)).count_ones() {
        rest = &rest[rest.iter().position(|&byte| byte == 0)? + 1..];
    }
    rest.get(if flags & HEADER_SUM != 0 { 2 } else { 0 }..)
}

/// CRC-32.
fn checksum(bytes: &[u8]) -> u32 {
    let shift = |sum: u32, _| (sum >> 1) ^ if sum & 1 == 1 { 0xedb8_8320 } else { 0 };
    // Making the table costs as much as summing this many bytes without it.
    if bytes.len() < 256 {
        return !bytes.iter().fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), shift));
    }
    let table: [u32; 256] = std::array::from_fn(|byte| (0..8).fold(byte as u32, shift));
    !bytes.iter().fold(!0, |sum, &byte| table[usize::from(sum as u8 ^ byte)] ^ (sum >> 8))
}
