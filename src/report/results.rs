//! Gathers the findings of many printers, and writes their lines while others are still asked.

use std::collections::BTreeMap;
use std::io;

use super::finding::Finding;
use super::{csv, json};
use crate::cli::Format;
use crate::support::stdio::Stream;

pub struct Results {
    /// The format in which lines go to stdout as they come; `None` if they do not.
    streamed_as: Option<Format>,
    keeps_order: bool,
    /// Those that wait for an earlier printer, by their printer's index.
    early: BTreeMap<usize, Vec<Finding>>,
    next: usize,
    pub findings: Vec<Finding>,
    /// After a write has failed, no other is tried.
    pub written: io::Result<()>,
}

impl Results {
    /// Only JSON and CSV have a line for each printer that stands by itself.
    pub fn can_stream(format: Format) -> bool {
        matches!(format, Format::Json | Format::Csv)
    }

    pub fn new(streamed_as: Option<Format>, keeps_order: bool, printers: usize) -> Self {
        Self {
            streamed_as,
            keeps_order,
            early: BTreeMap::new(),
            next: 0,
            findings: Vec::with_capacity(printers),
            written: Ok(()),
        }
    }

    /// Takes each printer's index and findings, and gives the text that is now due on stdout.
    pub fn add(&mut self, batch: impl IntoIterator<Item = (usize, Vec<Finding>)>) -> String {
        let first = self.findings.len();
        self.early.extend(batch);
        while let Some(entry) = self
            .early
            .first_entry()
            .filter(|entry| !self.keeps_order || *entry.key() == self.next)
        {
            self.findings.extend(entry.remove());
            self.next += 1;
        }
        let mut text = String::new();
        for (place, finding) in self.findings.iter_mut().enumerate().skip(first) {
            match self.streamed_as {
                Some(Format::Csv) if place == 0 => text += &(csv::header() + &csv::row(finding)),
                Some(Format::Csv) => text += &csv::row(finding),
                Some(_) => text += &json::line(&json::Object::of(finding)),
                None => break,
            }
            // An action's report is kept whole, for stderr if stdout should fail.
            if finding.outcome().is_none() {
                finding.exchanges = Vec::new();
            }
        }
        text
    }

    pub fn write(&mut self, text: &str) {
        if self.written.is_ok() {
            self.written = Stream::Stdout.write(text);
        }
    }
}
