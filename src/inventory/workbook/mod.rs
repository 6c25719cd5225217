//! Reads the sheets of an xlsx or ods file, within limits.

mod csv;
mod ods_size;

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Ods, Reader, SheetVisible, Xlsx};
use zip::ZipArchive;

use self::csv::Csv;
use super::{MOST_BYTES, SAVE_AS_CSV, too_much};
use crate::support::failure::Failure;
use crate::support::safe_text::safe;

const MOST_UNPACKED: u64 = 64 << 20;
const MOST_SHEETS: usize = 2000;

pub struct Sheet {
    pub name: String,
    /// `None` if the sheet is hidden.
    pub text: Option<String>,
}

impl Sheet {
    pub fn is_blank(&self) -> bool {
        self.text.as_ref().is_some_and(String::is_empty)
    }
}

pub fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Failure> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The sizes that an archive declares need not be true.
    let mut room = MOST_UNPACKED;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = match part.size() {
            size if size > room => size,
            _ => io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?,
        };
        let too_large = || too_much("the workbook unpacks to more than 64 MiB");
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    let Ok(content) = archive.by_name("content.xml") else {
        return read_xlsx(bytes);
    };
    ods_size::check(content)?;
    let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    each_sheet(&mut book, |book, name, csv| {
        let range = book.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        range.used_cells().try_for_each(|(row, column, value)| {
            csv.add((top + row as u32, left + column as u32), value)
        })
    })
}

fn read_xlsx(bytes: &[u8]) -> Result<Vec<Sheet>, Failure> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    each_sheet(&mut book, |book, name, csv| {
        // A store's number is often written once, in a cell merged down its rows.
        let mut merged = book.merge_cells_by_sheet_name(name).unwrap_or_default();
        merged.retain(|area| area.end.0 > area.start.0);
        csv.merged = merged.iter().map(|area| (area.start, area.end.0)).collect();
        let mut cells = match book.worksheet_cells_reader(name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(()),
            cells => cells.map_err(damaged)?,
        };
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            if *cell.get_value() != DataRef::Empty {
                csv.add(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        Ok(())
    })
}

fn each_sheet<'a, Book: Reader<Cursor<&'a [u8]>>>(
    book: &mut Book,
    mut write: impl FnMut(&mut Book, &str, &mut Csv) -> Result<(), Failure>,
) -> Result<Vec<Sheet>, Failure> {
    let mut room = MOST_BYTES;
    let sheets = book.sheets_metadata().to_vec();
    if sheets.len() > MOST_SHEETS {
        return Err(too_much("the workbook has more than 2,000 sheets"));
    }
    let read = sheets.iter().map(|sheet| {
        let mut text = None;
        if sheet.visible == SheetVisible::Visible {
            let mut csv = Csv::new(room);
            write(book, &sheet.name, &mut csv)?;
            room -= text.insert(csv.finish()?).len();
        }
        let name = safe(&sheet.name).chars().take(100).collect();
        Ok(Sheet { name, text })
    });
    read.collect()
}

fn damaged(error: impl Display) -> Failure {
    let cause: String = safe(&error.to_string()).chars().take(200).collect();
    let message = format!("this is not an xlsx or ods workbook that can be read ({cause})");
    Failure::usage(message, SAVE_AS_CSV)
}
