//! Makes text from a file, a device or the command line safe to show.

use std::path::Path;

/// Whether `c` could steer a terminal or reorder the text round it.
pub fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn safe(text: &str) -> String {
    text.replace(is_unsafe, "?")
}

/// A piece of a file, made fit for an error message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("\"{}...\"", safe(&text[..cut])),
        None => format!("\"{}\"", safe(text)),
    }
}

pub fn shown(path: &Path) -> String {
    safe(&path.to_string_lossy())
}
