//! Changes cells of CSV text, and leaves every other byte as it was.

use std::ops::Range;

use super::header::NO_SEPARATOR;
use super::records::Record;
use super::table::Table;

pub struct Editor {
    separator: char,
    quotes_everything: bool,
    edits: Vec<(Range<usize>, String)>,
}

impl Editor {
    pub fn new(table: &Table) -> Self {
        let is_all_quoted = |header: &Record| header.cells.iter().all(|cell| cell.is_quoted);
        Self {
            separator: Some(table.separator)
                .filter(|&c| c != NO_SEPARATOR)
                .unwrap_or(','),
            quotes_everything: table.header.as_ref().is_some_and(is_all_quoted),
            edits: Vec::new(),
        }
    }

    pub fn plain() -> Self {
        Self {
            separator: ',',
            quotes_everything: false,
            edits: Vec::new(),
        }
    }

    /// Writes values at their positions, and lengthens a record that is too short for them.
    pub fn set(&mut self, record: &Record, values: &[(usize, String)]) {
        let mut width = record.cells.len();
        for (position, value) in values {
            width = width.max(position + 1);
            if let Some(cell) = record.cells.get(*position) {
                let written = self.cell(value, cell.is_quoted);
                self.edits.push((cell.span.clone(), written));
            }
        }
        if width > record.cells.len() {
            let added = self.join(record.cells.len()..width, values);
            self.insert(record.end, format!("{}{added}", self.separator));
        }
    }

    pub fn insert(&mut self, at: usize, text: String) {
        self.edits.push((at..at, text));
    }

    pub fn join(&self, positions: Range<usize>, values: &[(usize, String)]) -> String {
        let cells = positions.map(|position| {
            let value = values.iter().find(|(at, _)| *at == position);
            self.cell(value.map_or("", |(_, value)| value), self.quotes_everything)
        });
        cells.collect::<Vec<_>>().join(&self.separator.to_string())
    }

    fn cell(&self, value: &str, is_quoted: bool) -> String {
        if is_quoted || value.contains([self.separator, '"']) {
            format!("\"{}\"", value.replace('"', "\"\""))
        } else {
            value.to_owned()
        }
    }

    pub fn apply(mut self, text: &str) -> String {
        self.edits.sort_by_key(|(span, _)| span.start);
        let mut text = text.to_owned();
        for (span, replacement) in self.edits.into_iter().rev() {
            text.replace_range(span, &replacement);
        }
        text
    }
}
