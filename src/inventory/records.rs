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

#[derive(Clone)]
pub struct Cell<'a> {
    /// Without quotes or padding.
    pub value: Cow<'a, str>,
    /// Its place in the text, with its quotes and without its padding.
    pub span: Range<usize>,
    pub is_quoted: bool,
}

#[derive(Clone)]
pub struct Record<'a> {
    pub cells: Vec<Cell<'a>>,
    /// The line on which it starts.
    pub line: usize,
    /// Where its line end is, or would be.
    pub end: usize,
    /// Such a quote is taken as a letter, so that the lines below it are still read.
    pub has_open_quote: bool,
}

impl Record<'_> {
    /// The cells that are not empty.
    pub fn values(&self) -> impl Iterator<Item = &str> {
        let values = self.cells.iter().map(|cell| &*cell.value);
        values.filter(|value| !value.is_empty())
    }
}

/// The records that have something in them.
#[derive(Clone)]
pub struct Records<'a> {
    text: &'a str,
    pub separator: char,
    at: usize,
    line: usize,
    has_open_quote: bool,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, separator: char) -> Self {
        Self {
            text,
            separator,
            at: 0,
            line: 1,
            has_open_quote: false,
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
        let mut cells = vec![self.cell()];
        while self.rest().starts_with(self.separator) {
            if cells.len() == MOST_COLUMNS {
                let message = format!("there are more than {MOST_COLUMNS} columns");
                let hint = "Put each printer on a line of its own.";
                return Err(on_line(line, Failure::usage(message, hint)));
            }
            self.at += self.separator.len_utf8();
            cells.push(self.cell());
        }
        let end = self.at;
        self.at += line_end(self.rest()).map_or(0, str::len);
        self.line += 1;
        Ok(Record {
            cells,
            line,
            end,
            has_open_quote: std::mem::take(&mut self.has_open_quote),
        })
    }

    fn cell(&mut self) -> Cell<'a> {
        self.skip_padding();
        let start = self.at;
        if let Some(rest) = self.rest().strip_prefix('"') {
            let inside = quoted_part(rest);
            if let Some(cell) = inside.and_then(|inside| self.quoted_cell(inside)) {
                return cell;
            }
            // What seemed to close the quote may open a cell of a later row.
            if inside.is_none_or(|inside| inside.contains(['\r', '\n'])) {
                (self.at, self.has_open_quote) = (start, true);
            }
        }
        let rest = self.rest();
        self.at += rest.find(|c| self.ends_cell(c)).unwrap_or(rest.len());
        let value = self.text[start..self.at].trim_end_matches(is_padding);
        Cell {
            value: value.into(),
            span: start..start + value.len(),
            is_quoted: false,
        }
    }

    /// Steps over the quotes. `None` if the cell goes on after them.
    fn quoted_cell(&mut self, inside: &'a str) -> Option<Cell<'a>> {
        let span = self.at..self.at + inside.len() + 2;
        self.at = span.end;
        self.skip_padding();
        if self.rest().starts_with(|c| !self.ends_cell(c)) {
            return None;
        }
        self.line += line_ends(inside);
        let value = match inside.trim_matches(is_padding) {
            value if value.contains('"') => value.replace("\"\"", "\"").into(),
            value => value.into(),
        };
        Some(Cell {
            value,
            span,
            is_quoted: true,
        })
    }

    fn skip_padding(&mut self) {
        let rest = self.rest();
        let unpadded = rest.trim_start_matches(|c| is_padding(c) && !self.ends_cell(c));
        self.at += rest.len() - unpadded.len();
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
