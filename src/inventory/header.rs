//! Finds the separator, and the header row if there is one.

use super::records::{Record, Records};
use super::titles::{self, Role};
use super::values::{is_place_to_connect, nearest, plain_target};
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;
use crate::support::text_file::on_line;

/// How far down a title and notes may push the header.
const ROWS_SEARCHED: usize = 100;
/// A header with more cells has its titles among the first.
const TITLES_SEARCHED: usize = 200;
/// Stands for a list with one value on each line. No text holds it.
pub const NO_SEPARATOR: char = '\0';

/// Whether the header is ours, how many printers are below it, and how many titles are known.
type Score = (bool, usize, usize);

/// Where the first table of a text begins.
pub struct Start<'a> {
    pub header: Option<Record<'a>>,
    /// The records below the header, or all of them.
    pub body: Records<'a>,
}

impl<'a> Start<'a> {
    pub fn find(text: &'a str) -> Result<Self, Failure> {
        // Excel's "sep=" line then passes as a title.
        let declared = text.trim_start_matches('"').strip_prefix("sep=");
        let declared = declared.and_then(|rest| rest.chars().next());
        let declared = declared.filter(char::is_ascii_punctuation);
        let usual = [NO_SEPARATOR, ',', ';', '\t', '|', '，'];
        let mut best = None;
        let mut damage = None;
        for separator in declared.into_iter().chain(usual) {
            match Self::under(Records::new(text, separator)) {
                Ok(Some((score, start))) if best.as_ref().is_none_or(|(top, _)| score > *top) => {
                    best = Some((score, start));
                }
                Ok(_) => {}
                Err(failure) => damage = Some(failure),
            }
        }
        let start = best.map(|(_, start)| start);
        start.ok_or_else(|| damage.unwrap_or_else(|| explain(text)))
    }

    /// The higher the score, the likelier that this separator is the file's.
    fn under(all: Records<'a>) -> Result<Option<(Score, Self)>, Failure> {
        let mut records = all.clone();
        let mut best: Option<(usize, Self)> = None;
        let mut printers = 0;
        for _ in 0..ROWS_SEARCHED {
            let record = match records.next() {
                Some(Ok(record)) => record,
                Some(Err(failure)) if best.is_none() => return Err(failure),
                _ => break,
            };
            let is_ours = has(&record, Role::Name(0)) && has(&record, Role::Target);
            let is_printer = record.values().any(is_place_to_connect);
            let known = if printers == 0 || is_ours {
                known_titles(&record)
            } else {
                0
            };
            let is_best = known > 0 && best.as_ref().is_none_or(|(top, _)| known >= *top);
            if is_ours || is_best && !has_plain_target(&record) {
                let (header, body) = (Some(record), records.clone());
                if is_ours
                    && best
                        .as_ref()
                        .is_none_or(|(top, _)| printers == 0 || *top < 2)
                {
                    return Ok(Some(((true, 0, 0), Self { header, body })));
                }
                if printers == 0 {
                    best = Some((known, Self { header, body }));
                }
            } else if is_printer
                && (best.is_some() || has_plain_target(&record) || all.separator == NO_SEPARATOR)
            {
                printers += 1;
            }
        }
        let locates = |header: &Record| roles(header).any(Role::locates);
        let best = best.filter(|(known, start)| {
            // One known word above a wider table is its title.
            let is_titles =
                |header: &Record| *known > 1 || locates(header) || header.values().count() > 1;
            start
                .header
                .as_ref()
                .is_some_and(|header| is_titles(header) && (printers > 0 || locates(header)))
        });
        let bare = || Self {
            header: None,
            body: all,
        };
        Ok(match best {
            Some((known, start)) => Some(((false, printers, known), start)),
            None => (printers > 0).then(|| ((false, printers, 0), bare())),
        })
    }
}

/// Whether a record below the first header is another.
pub fn is_header(record: &Record) -> bool {
    let is_wide = record.values().nth(1).is_some();
    let locates = || roles(record).any(|role| role.locates() || role == Role::Vague);
    let is_mostly_known = || {
        let known = known_titles(record);
        known >= 2 && known * 2 > record.values().take(6).count()
    };
    let has_numbers = record
        .values()
        .any(|cell| cell.starts_with(char::is_numeric) || cell.ends_with(char::is_numeric));
    is_wide && !has_plain_target(record) && !has_numbers && locates() && is_mostly_known()
}

pub fn has_plain_target(record: &Record) -> bool {
    record.values().any(|cell| plain_target(cell).is_some())
}

fn has(record: &Record, role: Role) -> bool {
    record
        .values()
        .any(|title| titles::ours(title) == Some(role))
}

fn roles<'r>(record: &'r Record) -> impl Iterator<Item = Role> + 'r {
    record.values().take(TITLES_SEARCHED).map(titles::role)
}

fn known_titles(record: &Record) -> usize {
    roles(record).filter(|&role| role != Role::Unknown).count()
}

fn explain(text: &str) -> Failure {
    let records = [',', ';', '\t'].into_iter().flat_map(|separator| {
        let records = Records::new(text, separator).take(ROWS_SEARCHED);
        records.map_while(Result::ok)
    });
    let is_named = |record: &Record| roles(record).any(|role| matches!(role, Role::Name(_)));
    match records.into_iter().find(is_named) {
        Some(header) => on_line(header.line, no_target_column(&header)),
        None => Failure::usage(
            "there is no header row, and no line has a printer's address or port",
            "Separate the cells with commas, semicolons or tabs, below a line such as: name,target,model",
        ),
    }
}

pub fn no_target_column(header: &Record) -> Failure {
    let is_free = |title: &&str| !matches!(titles::role(title), Role::Name(_) | Role::Tags);
    let others = || header.values().take(TITLES_SEARCHED).filter(is_free);
    let hint = match nearest("target", others()) {
        Some(other) => format!("If that is the column {}, rename it.", quoted(other)),
        None => {
            "Give that title, or \"IP Address\", to the column that says where each printer is."
                .into()
        }
    };
    Failure::usage("the header has no \"target\" column", hint)
}
