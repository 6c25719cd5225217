//! Bytes as text that is safe to show.

use std::fmt::Write;
use std::ops::Range;

/// Upper-case pairs separated by spaces, as the manuals write them: `1D 04 01`.
pub fn hex(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len() * 3);
    for byte in bytes {
        let separator = if text.is_empty() { "" } else { " " };
        let _ = write!(text, "{separator}{byte:02X}");
    }
    text
}

/// Printable ASCII as it is, and every other byte as `\xNN`, so that none can steer a terminal.
pub fn printable(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for &byte in bytes {
        if is_text(byte) {
            text.push(char::from(byte));
        } else {
            let _ = write!(text, "\\x{byte:02X}");
        }
    }
    text
}

pub(crate) fn is_text(byte: u8) -> bool {
    (0x20..0x7F).contains(&byte)
}

/// Where `bytes` hold whole lines of text, as a serial server's banner is and no printer's status.
pub(crate) fn banner_in(bytes: &[u8]) -> Option<Range<usize>> {
    const SHORTEST: usize = 8;
    let is_line = |byte: &u8| is_text(*byte) || byte.is_ascii_whitespace();
    let start = bytes.iter().position(is_line)?;
    let text = bytes[start..].split(|byte| !is_line(byte)).next()?;
    let length = text.iter().rposition(|&byte| byte == b'\n')? + 1;
    (length > SHORTEST).then_some(start..start + length)
}

/// A text field without its padding; `None` when nothing else is in it.
pub(crate) fn field(bytes: &[u8]) -> Option<String> {
    let end = bytes
        .iter()
        .rposition(|&byte| byte != 0)
        .map_or(0, |at| at + 1);
    Some(printable(bytes[..end].trim_ascii())).filter(|text| !text.is_empty())
}

/// A number in decimal digits and nothing else.
pub(crate) fn decimal(digits: &[u8]) -> Option<u64> {
    if !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    std::str::from_utf8(digits).ok()?.parse().ok()
}
