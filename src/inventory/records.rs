//! Cuts CSV text into cells, and remembers where each one is.
//!
//! The `csv` crate gives no place for a cell, which editing in place needs, and lets a quote
//! that is never closed swallow the rest of the file.

use std::borrow::Cow;
use std::ops::Range;

use crate::support::failure::Failure;
use crate::support::text_file::{is_padding, line_end, line_ends, on_line};

/// As many as a spreadsheet has.
const MOST_COLUMNS: usize = 16_384;

pub struct Cell<'a> {
    /// Without quotes or padding.
    pub value: Cow<'a, str>,
    /// Its place in the text, with its quotes and without its padding.
    pub span: Range<usize>,
    pub is_quoted: bool,
}

pub struct Record<'a> {
    pub cells: Vec<Cell<'a>>,
    /// The line on which it starts.
    pub line: usize,
    /// Where its line end is, or would be.
    pub end: usize,
}

/// The records that have something in them.
#[derive(Clone)]
pub struct Records<'a> {
    text: &'a str,
    pub separator: char,
    at: usize,
    line: usize,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, separator: char) -> Self {
        Self {
            text,
            separator,
            at: 0,
            line: 1,
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn ends_cell(&self, c: char) -> bool {
        c == self.separator || c == '\r' || c == '\n'
    }

    fn record(&mut self) -> Result<Record<'a>, Failure> {
        let line = self.line;
        let mut cells = vec![self.cell()?];
        while self.rest().starts_with(self.separator) {
            if cells.len() == MOST_COLUMNS {
                let message = format!("there are more than {MOST_COLUMNS} columns");
                let hint = "Put each printer on a line of its own.";
                return Err(on_line(line, Failure::usage(message, hint)));
            }
            self.at += self.separator.len_utf8();
            cells.push(self.cell()?);
        }
        let end = self.at;
        self.at += line_end(self.rest()).map_or(0, str::len);
        self.line += 1;
        Ok(Record { cells, line, end })
    }

    fn cell(&mut self) -> Result<Cell<'a>, Failure> {
        self.skip_padding();
        let start = self.at;
        if self.rest().starts_with('"') {
            let inside = quoted_part(&self.rest()[1..]).ok_or_else(|| self.unclosed_quote())?;
            self.at += inside.len() + 2;
            let span = start..self.at;
            self.skip_padding();
            let lines = line_ends(inside);
            if self.rest().chars().next().is_none_or(|c| self.ends_cell(c)) {
                self.line += lines;
                return Ok(Cell {
                    value: inside.trim_matches(is_padding).replace("\"\"", "\"").into(),
                    span,
                    is_quoted: true,
                });
            }
            if lines > 0 {
                // What seemed to close the quote opens a cell of a later row.
                return Err(self.unclosed_quote());
            }
        }
        let rest = self.rest();
        self.at += rest.find(|c| self.ends_cell(c)).unwrap_or(rest.len());
        let value = self.text[start..self.at].trim_end_matches(is_padding);
        Ok(Cell {
            value: value.into(),
            span: start..start + value.len(),
            is_quoted: false,
        })
    }

    fn skip_padding(&mut self) {
        let rest = self.rest();
        let unpadded = rest.trim_start_matches(|c| is_padding(c) && !self.ends_cell(c));
        self.at += rest.len() - unpadded.len();
    }

    fn unclosed_quote(&self) -> Failure {
        let hint = "Close the quote or remove it. Inside quotes, write a quote twice.";
        on_line(self.line, Failure::usage("a quote is never closed", hint))
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Result<Record<'a>, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.at < self.text.len() {
            match self.record() {
                Ok(record) if record.cells.iter().all(|cell| cell.value.is_empty()) => {}
                Ok(record) => return Some(Ok(record)),
                Err(failure) => {
                    self.at = self.text.len();
                    return Some(Err(failure));
                }
            }
        }
        None
    }
}

/// What comes before the first quote that is not doubled.
fn quoted_part(text: &str) -> Option<&str> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(&text[..at]);
        }
        at += 2;
    }
}
