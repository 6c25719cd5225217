//! Writes the cells of a sheet as CSV text, with a line for each row.

use std::collections::{BTreeMap, HashMap};

use calamine::Data;

use super::damaged;
use crate::inventory::too_much;
use crate::support::failure::Failure;

#[derive(Default)]
pub struct Csv {
    text: String,
    room: usize,
    row: u32,
    column: u32,
    /// The first cell and the last row of each area that is merged downwards.
    pub merged: HashMap<(u32, u32), u32>,
    /// For each column, the last row of such an area and its value.
    running: BTreeMap<u32, (u32, String)>,
    is_filled: bool,
}

impl Csv {
    /// The text may grow to `room` bytes.
    pub fn new(room: usize) -> Self {
        Self {
            room,
            ..Self::default()
        }
    }

    pub fn finish(mut self) -> Result<String, Failure> {
        self.fill_merged(u32::MAX)?;
        Ok(self.text)
    }

    pub fn add(&mut self, (row, column): (u32, u32), value: &Data) -> Result<(), Failure> {
        if row != self.row {
            self.fill_merged(u32::MAX)?;
            let rows = row
                .checked_sub(self.row)
                .ok_or_else(|| damaged("its rows are out of order"))?;
            self.push("\n", rows)?;
            (self.row, self.column, self.is_filled) = (row, 0, false);
            self.running.retain(|_, (last, _)| *last >= row);
        }
        self.fill_merged(column)?;
        let value = value.to_string().replace(['\r', '\n', '\0'], " ");
        self.put(column, &value)?;
        if let Some(&last) = self.merged.get(&(row, column)) {
            self.running.insert(column, (last, value));
        }
        Ok(())
    }

    /// Repeats the merged values that belong between the last cell and this column.
    fn fill_merged(&mut self, before: u32) -> Result<(), Failure> {
        let from = self.column + u32::from(self.is_filled);
        let due = self.running.range(from.min(before)..before);
        let due: Vec<_> = due.map(|(at, (_, value))| (*at, value.clone())).collect();
        due.iter().try_for_each(|(at, value)| self.put(*at, value))
    }

    fn put(&mut self, column: u32, value: &str) -> Result<(), Failure> {
        if column < self.column + u32::from(self.is_filled) {
            return Err(damaged("its cells are out of order"));
        }
        self.push(",", column - self.column)?;
        (self.column, self.is_filled) = (column, true);
        self.push(&format!("\"{}\"", value.replace('"', "\"\"")), 1)
    }

    fn push(&mut self, text: &str, times: u32) -> Result<(), Failure> {
        if text.len().saturating_mul(times as usize) > self.room - self.text.len() {
            return Err(too_much("the workbook holds more than 32 MiB of text"));
        }
        self.text.extend(std::iter::repeat_n(text, times as usize));
        Ok(())
    }
}
