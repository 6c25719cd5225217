//! Puts one row into the text of an inventory, and changes nothing else.

use std::ops::Range;

use super::header::{Column, Header};
use super::records::Record;
use super::{Row, name};
use crate::link::{Framing, Parity};
use crate::support::failure::Failure;
use crate::support::text_file::{is_padding, line_end};

const NEW_FILE: &str = "name,target,model,baud,framing,tags\n";

/// `old` is the row of that name that `text` already holds.
pub fn with_row(text: &str, row: &Row, old: Option<&Row>) -> Result<String, Failure> {
    let is_blank = text.chars().all(is_padding);
    let text = if is_blank { NEW_FILE } else { text };
    let header = Header::find(text)?;
    let mut editor = Editor {
        separator: header.body.separator,
        quotes_everything: header.record.cells.iter().all(|cell| cell.is_quoted),
        edits: Vec::new(),
    };

    let mut titles = Vec::new();
    let mut cells = Vec::new();
    for (column, value) in changes(row, old) {
        let position = header.position(column).unwrap_or_else(|| {
            let position = header.columns.len() + titles.len();
            titles.push((position, column.title().to_owned()));
            position
        });
        cells.push((position, value));
    }
    editor.set(&header.record, &titles);

    let mut last_end = header.record.end;
    for record in header.body.clone() {
        let record = record?;
        if name::key(header.value(&record, Column::Name)) == name::key(&row.name) {
            editor.set(&record, &cells);
            return Ok(editor.apply(text));
        }
        last_end = record.end;
    }
    let line_end = line_end(&text[header.record.end..]).unwrap_or("\n");
    let line = editor.join(0..header.columns.len() + titles.len(), &cells);
    editor.insert(last_end, format!("{line_end}{line}"));
    Ok(editor.apply(text))
}

/// The cells to write. One that already means the right thing keeps its spelling.
fn changes(row: &Row, old: Option<&Row>) -> impl Iterator<Item = (Column, String)> {
    Column::ALL.into_iter().filter_map(move |column| {
        let is_the_users = old.is_some() && matches!(column, Column::Name | Column::Tags);
        let before = old.and_then(|old| spell(old, column));
        let after = spell(row, column);
        (!is_the_users && before != after).then(|| (column, after.unwrap_or_default()))
    })
}

fn spell(row: &Row, column: Column) -> Option<String> {
    match column {
        Column::Name => Some(row.name.clone()),
        Column::Target => Some(row.target.to_string()),
        Column::Model => row.model.clone(),
        Column::Baud => row.baud.map(|baud| baud.to_string()),
        Column::Framing => row.framing.map(spell_framing),
        Column::Tags => (!row.tags.is_empty()).then(|| row.tags.join(" ")),
    }
}

/// A spreadsheet would turn 8E1 into the number 80.
fn spell_framing(framing: Framing) -> String {
    match framing.parity {
        Parity::Even => format!("{}-E-{}", framing.data_bits, framing.stop_bits),
        Parity::None | Parity::Odd => framing.to_string(),
    }
}

struct Editor {
    separator: char,
    quotes_everything: bool,
    edits: Vec<(Range<usize>, String)>,
}

impl Editor {
    /// Writes values at their positions, and lengthens a record that is too short for them.
    fn set(&mut self, record: &Record, values: &[(usize, String)]) {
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

    fn insert(&mut self, at: usize, text: String) {
        self.edits.push((at..at, text));
    }

    fn join(&self, positions: Range<usize>, values: &[(usize, String)]) -> String {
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

    fn apply(mut self, text: &str) -> String {
        self.edits.sort_by_key(|(span, _)| span.start);
        let mut text = text.to_owned();
        for (span, replacement) in self.edits.into_iter().rev() {
            text.replace_range(span, &replacement);
        }
        text
    }
}
