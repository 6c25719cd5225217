//! Measures an ods file before it is read.

use std::io::{BufReader, Read};

use quick_xml::events::{BytesStart, Event};

use super::damaged;
use crate::inventory::{MOST_BYTES, SAVE_AS_CSV};
use crate::support::failure::Failure;

/// An ods file is held in memory whole, with its empty cells.
const MOST_CELLS: u64 = 1_000_000;

/// A few bytes of an ods file can repeat a cell a billion times, and calamine would copy each.
pub fn check(content: impl Read) -> Result<(), Failure> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    let (mut row, mut column, mut rows, mut columns) = (0_u64, 0_u64, 1, 1);
    let (mut height, mut width, mut earlier_cells, mut bytes) = (0, 0, 0_u64, 0_u64);
    loop {
        buffer.clear();
        let length = match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) => match tag.name().0 {
                "table:table" => {
                    earlier_cells += height * width;
                    (row, height, width) = (0, 0, 0);
                    0
                }
                "table:table-row" => {
                    rows = number(&tag, "table:number-rows-repeated");
                    (row, column) = (row + rows, 0);
                    0
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    columns = number(&tag, "table:number-columns-repeated");
                    column += columns;
                    let has_value = tag.contains("value") || tag.contains("formula");
                    if has_value {
                        (tag.len() as u64).saturating_sub(100).max(1)
                    } else {
                        0
                    }
                }
                "text:s" => number(&tag, "text:c"),
                _ => 0,
            },
            Event::Text(text) if !text.trim().is_empty() || columns.max(rows) == 1 => {
                text.len() as u64
            }
            Event::CData(text) => text.len() as u64,
            Event::GeneralRef(_) => 1,
            _ => 0,
        };
        if length > 0 {
            (height, width) = (row, width.max(column));
            bytes = bytes.saturating_add(length.saturating_mul(rows * columns));
        }
        if height.saturating_mul(width).saturating_add(earlier_cells) > MOST_CELLS
            || bytes > MOST_BYTES as u64
        {
            let message = "the workbook has more than a million cells, or 32 MiB of text";
            return Err(Failure::usage(message, SAVE_AS_CSV));
        }
    }
}

fn number(tag: &BytesStart, attribute: &str) -> u64 {
    let Ok(Some(found)) = tag.try_get_attribute(attribute) else {
        return 1;
    };
    found.value.parse().unwrap_or(u32::MAX).max(1).into()
}
