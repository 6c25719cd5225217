//! Text files that people have edited, mailed or saved from a spreadsheet.

mod guess;

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use anyhow::ensure;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::support::failure::Failure;
use crate::support::safe_text::shown;

/// Reads a regular file of at most `limit` bytes.
pub fn read(path: &Path, limit: usize) -> anyhow::Result<Vec<u8>> {
    // Look before opening: a FIFO would block, and opening a serial port moves its lines.
    let metadata = fs::metadata(path)?;
    require_regular(&metadata)?;
    let too_large = format!("it is larger than {} MiB", limit >> 20);
    ensure!(metadata.len() <= limit as u64, too_large);
    let mut bytes = Vec::new();
    File::open(path)?
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)?;
    ensure!(bytes.len() <= limit, too_large);
    Ok(bytes)
}

pub fn require_regular(metadata: &fs::Metadata) -> anyhow::Result<()> {
    ensure!(!metadata.is_dir(), "it is a folder");
    ensure!(metadata.is_file(), "it is a device or a pipe, not a file");
    Ok(())
}

/// Decoded text that can be turned back into the very same bytes.
pub struct Text<'a> {
    pub content: Cow<'a, str>,
    encoding: &'static Encoding,
    byte_order_mark: &'a [u8],
}

impl<'a> Text<'a> {
    /// `hint` tells the user how to get a usable file.
    pub fn decode(bytes: &'a [u8], hint: &str) -> Result<Self, Failure> {
        let (encoding, mark) =
            Encoding::for_bom(bytes).unwrap_or_else(|| (guess::encoding(bytes), 0));
        let (byte_order_mark, body) = bytes.split_at(mark);
        let (content, is_damaged) = encoding.decode_without_bom_handling(body);
        let damage = content.find(|c| c == '\0' || is_damaged && c == char::REPLACEMENT_CHARACTER);
        if let Some(at) = damage {
            let failure = Failure::usage(format!("this is not {} text", encoding.name()), hint);
            return Err(on_line(line_ends(&content[..at]) + 1, failure));
        }
        Ok(Self {
            content,
            encoding,
            byte_order_mark,
        })
    }

    pub fn encoding_name(&self) -> String {
        self.encoding
            .name()
            .replace("windows", "Windows")
            .replace('_', "-")
    }

    /// The encoding, if only the look of the words speaks for it.
    pub fn guessed_encoding(&self) -> Option<String> {
        let is_usual = [UTF_8, UTF_16LE, UTF_16BE, WINDOWS_1252].contains(&self.encoding);
        (!is_usual).then(|| self.encoding_name())
    }

    /// `content` in this file's encoding, or `None` if that lacks one of its characters.
    pub fn encode(&self, content: &str) -> Option<Vec<u8>> {
        let mut bytes = self.byte_order_mark.to_vec();
        // encoding_rs only reads UTF-16.
        if self.encoding == UTF_16LE {
            bytes.extend(content.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding == UTF_16BE {
            bytes.extend(content.encode_utf16().flat_map(u16::to_be_bytes));
        } else if let (body, _, false) = self.encoding.encode(content) {
            bytes.extend_from_slice(&body);
        } else {
            return None;
        }
        Some(bytes)
    }
}

/// The line end that `text` starts with, if any.
pub fn line_end(text: &str) -> Option<&'static str> {
    ["\r\n", "\n", "\r"]
        .into_iter()
        .find(|end| text.starts_with(end))
}

pub fn line_ends(text: &str) -> usize {
    text.matches(['\r', '\n']).count() - text.matches("\r\n").count()
}

/// Spaces, and the invisible marks that copying and old editors leave behind.
pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1a}' | '\u{200b}'..='\u{200f}' | '\u{feff}')
}

pub fn on_line(line: usize, mut failure: Failure) -> Failure {
    failure.message = format!("line {line}: {}", failure.message);
    failure
}

pub fn in_file(path: &Path, mut failure: Failure) -> Failure {
    failure.message = format!("{}: {}", shown(path), failure.message);
    failure
}
