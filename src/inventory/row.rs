//! One printer of the list.

use std::fmt;
use std::sync::Arc;

use posdiag_codec::Model;

use super::tags::Tags;
use crate::link::Framing;
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;
use crate::target::Target;

/// Where a printer is, and how to talk to it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Connection {
    pub target: Target,
    /// `None` means detect it.
    pub model: Option<&'static Model>,
    pub baud: Option<u32>,
    pub framing: Option<Framing>,
}

impl Connection {
    /// 8N1 is what an empty cell means.
    pub(super) fn framing_differs(&self, other: &Self) -> bool {
        self.framing.unwrap_or_default() != other.framing.unwrap_or_default()
    }
}

/// A printer to save.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NewRow {
    pub name: String,
    pub connection: Connection,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// A name that several rows share has the store in front, as in `12/Lane 1`.
    pub name: Option<String>,
    /// An error makes this a bad row.
    pub connection: Result<Connection, Failure>,
    pub tags: Tags,
    pub line: Line,
    /// Names the columns that say where or how to connect and were not used.
    pub note: Option<String>,
    /// What its model's name was taken for.
    pub model_note: Option<String>,
    /// An earlier row of the same name, if nothing tells the two apart.
    pub repeats: Option<Line>,
    /// The section heading above it.
    pub(super) section: Option<Arc<str>>,
    /// The ports and addresses in it that the target was not made from.
    pub(super) unused: String,
}

impl Row {
    /// Its name, or else its target or its line.
    pub fn label(&self) -> String {
        match (&self.name, &self.connection) {
            (Some(name), _) => name.clone(),
            (None, Ok(connection)) => connection.target.to_string(),
            (None, Err(_)) => self.line.to_string(),
        }
    }

    pub fn target(&self) -> Option<&Target> {
        Some(&self.connection.as_ref().ok()?.target)
    }
}

/// Where a row starts.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Line {
    pub number: usize,
    /// Only in a workbook of several sheets.
    pub sheet: Option<Arc<str>>,
}

impl Line {
    pub fn locate(&self, mut failure: Failure) -> Failure {
        failure.message = format!("{self}: {}", failure.message);
        failure
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.number)?;
        let mut sheet = self.sheet.iter();
        sheet.try_for_each(|sheet| write!(f, " of sheet {}", quoted(sheet)))
    }
}
