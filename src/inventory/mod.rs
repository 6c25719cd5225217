//! The list of printers: our own CSV file, or the one that a store already keeps.

mod cells;
mod clues;
mod columns;
mod content;
mod doubles;
mod edit;
mod editor;
mod facts;
mod header;
mod location;
pub mod model;
mod name;
mod plan;
mod records;
mod remarks;
mod row;
mod save;
mod settings;
mod table;
mod tags;
#[cfg(test)]
mod tests;
mod titles;
mod values;
mod workbook;

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::support::failure::Failure;
use crate::support::safe_text::{quoted, shown};
use crate::support::text_file::{self, Text, in_file, is_padding};
use header::Start;
use records::Record;
use table::{Meaning, Walk};

pub use name::{check_listed, check_name};
pub use row::{Connection, Line, NewRow, Row};
pub use save::{Saved, add_all, check_saveable, save};
pub use values::listed;

const MOST_BYTES: usize = 32 << 20;
const MOST_ROWS: usize = 100_000;
const SAVE_AS_CSV: &str = "Save the sheet as \"CSV UTF-8\".";

#[derive(Debug, Clone, Default)]
pub struct Inventory {
    rows: Vec<Row>,
    by_name: HashMap<String, Vec<usize>>,
    /// The rows that are not printers, each with its first cell in quotes.
    remarks: Vec<(Line, String)>,
    sheets_passed_over: Vec<String>,
    guessed_encoding: Option<String>,
}

impl Inventory {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        Self::parse(&read_bytes(path)?).map_err(|failure| in_file(path, failure))
    }

    /// A blank file is an inventory without rows. A bad row is no error here: it holds its own.
    pub fn parse(bytes: &[u8]) -> Result<Self, Failure> {
        if bytes.len() > MOST_BYTES {
            return Err(too_much("the file is larger than 32 MiB"));
        }
        let mut inventory = Self::default();
        if workbook::is_one(bytes) {
            inventory.add_sheets(&workbook::read(bytes)?)?;
        } else {
            let text = decode(bytes)?;
            inventory.guessed_encoding = text.guessed_encoding();
            if !text.content.chars().all(is_padding) {
                let start = Start::find(&text.content)?;
                inventory.add_table(Walk::new(&text.content, start, None)?)?;
            }
        }
        inventory.check_target_is_clear()?;
        doubles::refuse_merged_printers(&mut inventory.rows);
        inventory.by_name = doubles::index_names(&mut inventory.rows);
        Ok(inventory)
    }

    /// The printers, bad rows included.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Every row of this name, in any case. `TAG/NAME` keeps those with that tag or place.
    pub fn named(&self, name: &str) -> Vec<&Row> {
        let exactly = |name| {
            let found = self.by_name.get(&name::key(name)).into_iter().flatten();
            found.map(|&at| &self.rows[at]).collect::<Vec<_>>()
        };
        match (exactly(name), name.split_once('/')) {
            (found, Some((tag, name))) if found.is_empty() => {
                let has_it = |row: &&Row| row.tags.has_word(tag) || row.tags.has_place(tag);
                exactly(name).into_iter().filter(has_it).collect()
            }
            (found, _) => found,
        }
    }

    /// The row of this name, if there is one. A name that several share is an error.
    pub fn find(&self, name: &str) -> Result<Option<&Row>, Failure> {
        const MOST_SHOWN: usize = 6;
        let rows = self.named(name);
        if rows.len() < 2 {
            return Ok(rows.first().copied());
        }
        let shown = rows.iter().take(MOST_SHOWN);
        let choices: Vec<_> = shown.map(|row| format!("\"{}\"", row.label())).collect();
        let more = if rows.len() > MOST_SHOWN { ", ..." } else { "" };
        Err(Failure::usage(
            format!("{} printers have the name {}", rows.len(), quoted(name)),
            format!("Pick one by its full name: {}{more}.", choices.join(", ")),
        ))
    }

    /// A word in the tags column outranks a place, so a place never widens what a tag selects.
    pub fn tagged(&self, tag: &str) -> Vec<&Row> {
        let rows = || self.rows.iter();
        let by_word: Vec<_> = rows().filter(|row| row.tags.has_word(tag)).collect();
        if by_word.is_empty() {
            return rows().filter(|row| row.tags.has_place(tag)).collect();
        }
        by_word
    }

    /// The row that starts with this name and is not a printer.
    pub fn remark_named(&self, name: &str) -> Option<&Line> {
        let wanted = name::key(&quoted(name));
        let mut remarks = self.remarks.iter();
        Some(&remarks.find(|(_, text)| name::key(text) == wanted)?.0)
    }

    pub fn nearest_name(&self, name: &str) -> Option<&str> {
        values::nearest(name, self.rows.iter().filter_map(|row| row.name.as_deref()))
    }

    pub fn nearest_tag(&self, tag: &str) -> Option<&str> {
        let rows = self.rows.iter();
        let tags = rows.flat_map(|row| row.tags.words().chain(row.tags.places()));
        values::nearest(tag, tags.take(MOST_ROWS))
    }

    /// What to say whenever a row is used.
    pub fn encoding_note(&self) -> Option<String> {
        let encoding = self.guessed_encoding.as_ref()?;
        Some(format!(
            "The inventory was read as {encoding}. If its names look wrong, save it as \"CSV UTF-8\"."
        ))
    }

    /// What to say when the whole list is used, so that nothing in it vanishes unseen.
    pub fn passed_over(&self) -> Vec<String> {
        const MOST_SHOWN: usize = 8;
        let (count, first) = (self.remarks.len(), self.remarks.iter().take(MOST_SHOWN));
        let first: Vec<_> = first.map(|(line, text)| format!("{line} {text}")).collect();
        let more = if count > first.len() { ", ..." } else { "" };
        let rows = match count {
            1 => "1 row of the inventory is not a printer".into(),
            _ => format!("{count} rows of the inventory are not printers"),
        };
        let rows = (count > 0).then(|| format!("{rows}: {}{more}.", first.join(", ")));
        let sheets = Some(&self.sheets_passed_over).filter(|sheets| !sheets.is_empty());
        let sheets = sheets.map(|sheets| format!("Sheets passed over: {}.", sheets.join(", ")));
        rows.into_iter().chain(sheets).collect()
    }

    fn add_sheets(&mut self, sheets: &[workbook::Sheet]) -> Result<(), Failure> {
        let filled: Vec<_> = sheets.iter().filter(|sheet| !sheet.is_blank()).collect();
        let (mut tables, mut first_failure) = (0, None);
        for sheet in &filled {
            let name = (filled.len() > 1).then(|| Arc::from(&*sheet.name));
            let walk = |text| Walk::new(text, Start::find(text)?, name);
            let why = match sheet.text.as_deref().map(walk) {
                Some(Ok(walk)) => {
                    tables += 1;
                    self.add_table(walk)?;
                    continue;
                }
                Some(Err(failure)) => {
                    first_failure.get_or_insert(failure);
                    "no table of printers"
                }
                None => "hidden",
            };
            (self.sheets_passed_over).push(format!("{} ({why})", quoted(&sheet.name)));
        }
        first_failure.filter(|_| tables == 0).map_or(Ok(()), Err)
    }

    fn add_table(&mut self, mut walk: Walk) -> Result<(), Failure> {
        for record in &walk.above {
            self.add_remark(record, walk.line_of(record));
        }
        while let Some(next) = walk.next() {
            let (record, meaning) = next?;
            let line = walk.line_of(&record);
            match meaning {
                Meaning::Printer(row) => self.rows.push(*row),
                Meaning::Remark => self.add_remark(&record, line.clone()),
                Meaning::Decoration => {}
            }
            if self.rows.len().max(self.remarks.len()) > MOST_ROWS {
                return Err(line.locate(too_much("there are more than 100,000 rows")));
            }
        }
        Ok(())
    }

    fn add_remark(&mut self, record: &Record, line: Line) {
        let first = record.values().next().unwrap_or_default();
        self.remarks.push((line, quoted(first)));
    }

    /// Where two columns compete in every row, the header is at fault and not the rows.
    fn check_target_is_clear(&self) -> Result<(), Failure> {
        let unclear = |row: &Row| {
            let failure = row.connection.as_ref().err();
            failure
                .filter(|failure| failure.hint == facts::PICK_A_COLUMN)
                .cloned()
        };
        match self.rows.first().and_then(unclear) {
            Some(failure) if self.rows.iter().all(|row| unclear(row).is_some()) => Err(failure),
            _ => Ok(()),
        }
    }
}

/// `posdiag/inventory.csv` in the platform's config folder.
pub fn default_path() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from);
    let folder = if cfg!(windows) {
        variable("APPDATA")?
    } else if let Some(folder) = variable("XDG_CONFIG_HOME").filter(|path| path.is_absolute()) {
        folder
    } else if cfg!(target_os = "macos") {
        env::home_dir()?.join("Library/Application Support")
    } else {
        env::home_dir()?.join(".config")
    };
    Some(folder.join("posdiag").join("inventory.csv"))
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    text_file::read(path, MOST_BYTES).map_err(|error| {
        Failure::usage(
            format!("cannot read the inventory {}: {error:#}", shown(path)),
            "Name a CSV, xlsx or ods file with --inventory or POSDIAG_INVENTORY.",
        )
    })
}

fn decode(bytes: &[u8]) -> Result<Text<'_>, Failure> {
    if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        let message = "this is an old xls file, or a workbook with a password";
        let hint = "Save it as xlsx without a password, or as \"CSV UTF-8\".";
        return Err(Failure::usage(message, hint));
    }
    Text::decode(bytes, SAVE_AS_CSV)
}

fn too_much(message: &str) -> Failure {
    Failure::usage(message, "Split the inventory into several files.")
}
