//! The CSV file that gives printers their names.

mod edit;
mod header;
mod name;
mod records;
mod save;
#[cfg(test)]
mod tests;
mod values;

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};

use crate::link::Framing;
use crate::support::failure::Failure;
use crate::support::safe_text::{quoted, shown};
use crate::support::text_file::{self, Text, in_file, is_padding, on_line};
use crate::target::Target;
use header::{Column, Header};
use records::Record;

pub use name::check_name;
pub use save::{Saved, check_saveable, save};

const MOST_BYTES: usize = 32 << 20;
const MOST_ROWS: usize = 100_000;
const SAVE_AS_CSV: &str = "Save the sheet as \"CSV UTF-8\".";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    pub name: String,
    pub target: Target,
    /// Spelled as in the list of models that the file was checked against.
    pub model: Option<String>,
    pub baud: Option<u32>,
    pub framing: Option<Framing>,
    pub tags: Vec<String>,
    /// The line of the file on which the row starts.
    pub line: usize,
}

impl Row {
    /// Ignores case.
    pub fn has_tag(&self, tag: &str) -> bool {
        let wanted = name::key(tag);
        self.tags.iter().any(|own| own.to_lowercase() == wanted)
    }

    fn read(record: &Record, header: &Header, models: &[&str]) -> Result<Self, Failure> {
        let mut surplus = record.cells.iter().skip(header.columns.len());
        if let Some(cell) = surplus.find(|cell| !cell.value.is_empty()) {
            return Err(Failure::usage(
                format!("{} is beyond the last column", quoted(&cell.value)),
                "Put quotes round a cell that holds the separator, or add a column to the header.",
            ));
        }
        let cell = |column| header.value(record, column);
        let filled = |column| Some(cell(column)).filter(|text| !text.is_empty());
        let name = cell(Column::Name).replace(['\u{a0}', '\u{202f}'], " ");
        check_name(&name)?;
        let model = filled(Column::Model).map(|text| values::model(text, models));
        Ok(Self {
            name,
            target: values::target(cell(Column::Target))?,
            model: model.transpose()?,
            baud: filled(Column::Baud).map(values::baud).transpose()?,
            framing: filled(Column::Framing).map(values::framing).transpose()?,
            tags: values::tags(cell(Column::Tags)),
            line: record.line,
        })
    }
}

#[derive(Debug, Clone, Default)]
pub struct Inventory {
    rows: Vec<Row>,
    by_name: HashMap<String, usize>,
}

impl Inventory {
    /// `models` lists the ids that the model column may hold.
    pub fn read(path: &Path, models: &[&str]) -> Result<Self, Failure> {
        Self::parse(&read_bytes(path)?, models).map_err(|failure| in_file(path, failure))
    }

    /// A blank file is an inventory without rows.
    pub fn parse(bytes: &[u8], models: &[&str]) -> Result<Self, Failure> {
        let text = decode(bytes)?;
        let mut inventory = Self::default();
        if text.content.chars().all(is_padding) {
            return Ok(inventory);
        }
        let header = Header::find(&text.content)?;
        for record in header.body.clone() {
            let record = record?;
            Row::read(&record, &header, models)
                .and_then(|row| inventory.add(row))
                .map_err(|failure| on_line(record.line, failure))?;
        }
        Ok(inventory)
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Ignores case.
    pub fn find(&self, name: &str) -> Option<&Row> {
        self.by_name.get(&name::key(name)).map(|&at| &self.rows[at])
    }

    pub fn nearest_name(&self, name: &str) -> Option<&str> {
        values::nearest(name, self.rows.iter().map(|row| row.name.as_str()))
    }

    pub fn nearest_tag(&self, tag: &str) -> Option<&str> {
        let tags = self.rows.iter().flat_map(|row| &row.tags);
        values::nearest(tag, tags.map(String::as_str))
    }

    fn add(&mut self, row: Row) -> Result<(), Failure> {
        if self.rows.len() == MOST_ROWS {
            return Err(too_much("there are more than 100,000 rows"));
        }
        if let Some(first) = self.by_name.insert(name::key(&row.name), self.rows.len()) {
            let (name, line) = (quoted(&row.name), self.rows[first].line);
            return Err(Failure::usage(
                format!("the name {name} is already used on line {line}"),
                "Give each printer a name of its own. Case does not count.",
            ));
        }
        self.rows.push(row);
        Ok(())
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
            format!("cannot read the inventory {}: {error}", shown(path)),
            "Name a CSV file with --inventory or POSDIAG_INVENTORY.",
        )
    })
}

fn decode(bytes: &[u8]) -> Result<Text<'_>, Failure> {
    if bytes.len() > MOST_BYTES {
        return Err(too_much("the file is larger than 32 MiB"));
    }
    // The signatures of a zip archive (xlsx, ods) and of an xls file.
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        let message = "this is a spreadsheet's own format (xlsx, xls or ods), not CSV";
        return Err(Failure::usage(message, SAVE_AS_CSV));
    }
    Text::decode(bytes, SAVE_AS_CSV)
}

fn too_much(message: &str) -> Failure {
    Failure::usage(message, "Split the inventory into several files.")
}
