//! Finds the header row, and with it the separator and the columns.

use super::records::{Record, Records};
use super::values::nearest;
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;
use crate::support::text_file::on_line;

/// How far down a title and notes may push the header.
const ROWS_SEARCHED: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Name,
    Target,
    Model,
    Baud,
    Framing,
    Tags,
}

impl Column {
    pub const ALL: [Self; 6] = [
        Self::Name,
        Self::Target,
        Self::Model,
        Self::Baud,
        Self::Framing,
        Self::Tags,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Name => "name",
            Self::Target => "target",
            Self::Model => "model",
            Self::Baud => "baud",
            Self::Framing => "framing",
            Self::Tags => "tags",
        }
    }

    fn titled(title: &str) -> Option<Self> {
        match title.to_lowercase().replace([' ', '_', '-'], "").as_str() {
            "baudrate" => Some(Self::Baud),
            title => Self::ALL.into_iter().find(|column| column.title() == title),
        }
    }
}

pub struct Header<'a> {
    pub record: Record<'a>,
    /// What each cell of the record names, if it is one of our columns.
    pub columns: Vec<Option<Column>>,
    /// The records below it.
    pub body: Records<'a>,
}

impl<'a> Header<'a> {
    pub fn find(text: &'a str) -> Result<Self, Failure> {
        // Excel's "sep=" line then passes as a title.
        let declared = text.trim_start_matches('"').strip_prefix("sep=");
        let declared = declared.and_then(|rest| rest.chars().next());
        let separators = declared.filter(char::is_ascii_punctuation);
        let mut closest: Option<Self> = None;
        let mut damage = None;
        for separator in separators.into_iter().chain([',', ';', '\t']) {
            let mut records = Records::new(text, separator);
            for _ in 0..ROWS_SEARCHED {
                let candidate = match records.next() {
                    Some(Ok(record)) => Self::new(record, records.clone()),
                    Some(Err(failure)) => {
                        damage.get_or_insert(failure);
                        break;
                    }
                    None => break,
                };
                if candidate.missing().is_none() {
                    return candidate.without_duplicates();
                }
                if candidate.known() > closest.as_ref().map_or(0, Self::known) {
                    closest = Some(candidate);
                }
            }
        }
        let incomplete = closest.and_then(|header| header.explain_missing());
        Err(incomplete.or(damage).unwrap_or_else(|| {
            Failure::usage(
                "there is no header row",
                "Start the file with a line such as: name,target,model,baud,framing,tags",
            )
        }))
    }

    fn new(record: Record<'a>, body: Records<'a>) -> Self {
        let titles = record.cells.iter();
        Self {
            columns: titles.map(|cell| Column::titled(&cell.value)).collect(),
            record,
            body,
        }
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&found| found == Some(column))
    }

    /// Empty where the file lacks the column or the row is short.
    pub fn value<'r>(&self, record: &'r Record, column: Column) -> &'r str {
        let cell = self.position(column).and_then(|at| record.cells.get(at));
        cell.map_or("", |cell| &cell.value)
    }

    fn known(&self) -> usize {
        self.columns.iter().flatten().count()
    }

    fn missing(&self) -> Option<Column> {
        [Column::Name, Column::Target]
            .into_iter()
            .find(|&column| self.position(column).is_none())
    }

    fn explain_missing(&self) -> Option<Failure> {
        let title = self.missing()?.title();
        let cells = self.record.cells.iter().zip(&self.columns);
        let others = cells.filter(|(_, column)| column.is_none());
        let hint = match nearest(title, others.map(|(cell, _)| &*cell.value)) {
            Some(other) => format!("If that is the column {}, rename it.", quoted(other)),
            None => "Add it. Only name and target are required.".into(),
        };
        let failure = Failure::usage(format!("the header has no \"{title}\" column"), hint);
        Some(on_line(self.record.line, failure))
    }

    fn without_duplicates(self) -> Result<Self, Failure> {
        for column in Column::ALL {
            let matching = self.columns.iter().filter(|&&found| found == Some(column));
            if matching.count() > 1 {
                let message = format!("the header has two \"{}\" columns", column.title());
                let failure = Failure::usage(message, "Rename or remove one of them.");
                return Err(on_line(self.record.line, failure));
            }
        }
        Ok(self)
    }
}
