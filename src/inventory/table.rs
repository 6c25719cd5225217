//! Walks down a text, and says of each record what it is.

use std::rc::Rc;
use std::sync::Arc;

use super::columns::Columns;
use super::header::{self, Start};
use super::records::{Record, Records};
use super::row::{Line, Row};
use super::{cells, remarks};
use crate::support::failure::Failure;
use crate::support::safe_text::safe;

/// Each new header costs a look at the rows below it.
const MOST_HEADERS: usize = 1000;

/// A header and its columns.
pub struct Table<'a> {
    pub header: Option<Record<'a>>,
    pub columns: Columns,
    pub separator: char,
}

impl<'a> Table<'a> {
    fn new(header: Option<Record<'a>>, body: &Records<'a>) -> Result<Rc<Self>, Failure> {
        let columns = Columns::new(header.as_ref(), body.clone())?;
        if let Some(header) = header.as_ref().filter(|_| !columns.locate()) {
            return Err(header::no_target_column(header));
        }
        let separator = body.separator;
        Ok(Rc::new(Self {
            header,
            columns,
            separator,
        }))
    }

    fn is_headed_by(&self, record: &Record) -> bool {
        let mut header = self.header.iter();
        header.any(|header| {
            let mut pairs = header.cells.iter().zip(&record.cells);
            header.values().count() == record.values().count()
                && pairs.all(|(a, b)| a.value.eq_ignore_ascii_case(&b.value))
        })
    }
}

pub enum Meaning {
    Printer(Box<Row>),
    /// A spare, a heading, a total, a note or a repeated header.
    Remark,
    Decoration,
}

pub struct Walk<'a> {
    /// The table of the record that came last.
    pub table: Rc<Table<'a>>,
    /// The records above the header that hold a target, and so are no title.
    pub above: Vec<Record<'a>>,
    records: Records<'a>,
    sheet: Option<Arc<str>>,
    section: Option<Arc<str>>,
    last_line: usize,
    headers: usize,
}

impl<'a> Walk<'a> {
    pub fn new(text: &'a str, start: Start<'a>, sheet: Option<Arc<str>>) -> Result<Self, Failure> {
        let number = start.header.as_ref().map_or(0, |header| header.line);
        let all = Records::new(text, start.body.separator).map_while(Result::ok);
        let (mut above, mut section) = (Vec::new(), None);
        for record in all.take_while(|record| record.line < number) {
            section = remarks::heading(&record)
                .map(|text| safe(text).into())
                .or(section);
            if header::has_plain_target(&record) {
                above.push(record);
            }
        }
        let line = Line {
            number: number.max(1),
            sheet,
        };
        Ok(Self {
            table: Table::new(start.header, &start.body).map_err(|f| line.locate(f))?,
            above,
            records: start.body,
            sheet: line.sheet,
            section,
            last_line: number,
            headers: 0,
        })
    }

    pub fn line_of(&self, record: &Record) -> Line {
        Line {
            number: record.line,
            sheet: self.sheet.clone(),
        }
    }

    fn meaning(&mut self, record: &Record<'a>) -> Result<Meaning, Failure> {
        let follows_gap = record.line > std::mem::replace(&mut self.last_line, record.line) + 1;
        if remarks::is_decoration(record) {
            return Ok(Meaning::Decoration);
        }
        if self.table.is_headed_by(record)
            || remarks::is_comment(record) && self.starts_with_text(record)
        {
            return Ok(Meaning::Remark);
        }
        let line = self.line_of(record);
        let row = cells::read(record, &self.table.columns, line.clone(), follows_gap);
        let is_sure = row.as_ref().is_some_and(|row| {
            row.connection.is_ok() && record.values().any(|cell| cell.contains(['.', ':', '/']))
        });
        if !is_sure && header::is_header(record) {
            self.headers += 1;
            if self.headers > MOST_HEADERS {
                return Err(line.locate(super::too_much("there are more than 1,000 headers")));
            }
            let table = Table::new(Some(record.clone()), &self.records);
            // The rows of a table without targets, such as a legend, are judged as before.
            self.table = table.unwrap_or_else(|_| self.table.clone());
            return Ok(Meaning::Remark);
        }
        Ok(match row {
            Some(row) => Meaning::Printer(Box::new(Row {
                section: self.section.clone(),
                ..row
            })),
            None => {
                if let Some(heading) = remarks::heading(record) {
                    self.section = Some(safe(heading).into());
                }
                Meaning::Remark
            }
        })
    }

    /// Whether the first column is one in which `#` starts a comment, and not a ticket's number.
    fn starts_with_text(&self, record: &Record) -> bool {
        let columns = &self.table.columns;
        let is_first = |column: &super::columns::Column| column.position == 0;
        columns.name(record).is_some_and(is_first)
            || columns
                .all
                .iter()
                .any(|column| is_first(column) && column.role.locates())
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = Result<(Record<'a>, Meaning), Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        let record = self.records.next()?;
        Some(record.and_then(|record| self.meaning(&record).map(|meaning| (record, meaning))))
    }
}
