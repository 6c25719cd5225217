//! Puts rows into the text of an inventory, in the columns that it has.

use std::rc::Rc;

use super::editor::Editor;
use super::header::Start;
use super::plan::Plan;
use super::records::Record;
use super::table::{Meaning, Table, Walk};
use super::{NewRow, Row};
use crate::support::failure::Failure;
use crate::support::safe_text::safe;
use crate::support::text_file::{is_padding, line_end};

const NEW_FILE: &str = "name,target,model,baud,framing,tags\n";

/// Adds `rows` below the last printer, or writes the one of them over `old`.
pub fn with_rows(text: &str, rows: &[NewRow], old: Option<&Row>) -> Result<String, Failure> {
    let text = or_new_file(text);
    let (table, record) = place(text, old)?;
    let mut editor = Editor::new(&table);
    let mut plan = Plan::new(&table.columns, record.as_ref());
    match (old, &record) {
        (Some(old), Some(record)) => {
            let cells = plan.changes(&rows[0].connection, old.connection.as_ref().ok(), record);
            editor.set(record, &cells);
        }
        _ => {
            let last = record.as_ref().or(table.header.as_ref());
            let end = last.map_or(text.len(), |last| last.end);
            let first_end = text.find(['\r', '\n']).unwrap_or(text.len());
            let line_end = line_end(&text[first_end..]).unwrap_or("\n");
            let all: Vec<_> = rows.iter().map(|row| plan.new_row(row)).collect();
            let lines = all.iter().map(|cells| editor.join(0..plan.width(), cells));
            let lines: String = lines.map(|line| format!("{line_end}{line}")).collect();
            // The titles come first, where the header is the last line.
            plan.add_titles(&table, &mut editor);
            editor.insert(end, lines);
        }
    }
    plan.add_titles(&table, &mut editor);
    Ok(editor.apply(text))
}

/// The header of the last table and `row` below it, for someone to copy.
pub fn lines_for(text: &str, row: &NewRow) -> Result<String, Failure> {
    let (table, record) = place(or_new_file(text), None)?;
    let mut plan = Plan::new(&table.columns, record.as_ref());
    let cells = plan.new_row(row);
    let header = table.header.iter().flat_map(|header| &header.cells);
    let mut titles: Vec<_> = header.map(|cell| safe(&cell.value)).enumerate().collect();
    titles.extend(plan.titles.iter().cloned());
    let editor = Editor::plain();
    let [titles, cells] = [titles, cells].map(|line| editor.join(0..plan.width(), &line));
    Ok(format!("{titles}\n{cells}"))
}

fn or_new_file(text: &str) -> &str {
    if text.chars().all(is_padding) {
        NEW_FILE
    } else {
        text
    }
}

/// The record of `old`, or else of the last printer, with its table.
fn place<'a>(
    text: &'a str,
    old: Option<&Row>,
) -> Result<(Rc<Table<'a>>, Option<Record<'a>>), Failure> {
    let mut walk = Walk::new(text, Start::find(text)?, None)?;
    let mut found = (walk.table.clone(), None);
    while let Some(next) = walk.next() {
        if let (record, Meaning::Printer(row)) = next? {
            found = (walk.table.clone(), Some(record));
            if old.is_some_and(|old| old.line == row.line) {
                break;
            }
        }
    }
    Ok(found)
}
