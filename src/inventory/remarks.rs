//! Tells the rows that are not printers from the printers whose row is bad.

use super::columns::Columns;
use super::name::{compact, is_among};
use super::records::Record;
use super::titles::Role;
use super::values::{is_one_of, is_placeholder};

const TOTALS: &str = "total totals subtotal grand sum count summe gesamt итого всего 合计 合計";
const NOTES: &str = "note notes nb updated last exported generated printed created source see \
    please call contact questions page legend revised version hinweis";
const OUT_OF_USE: &str = "spare spares backup unused retired removed decommissioned stock reserve \
    vacant empty future planned ersatz запасной резерв 备用 予備";

fn words<'r>(record: &'r Record) -> impl Iterator<Item = String> + 'r {
    const MOST: usize = 50;
    let words = record.values().flat_map(str::split_whitespace);
    words.take(MOST).map(compact)
}

/// A code fence, or the rule below a header. Neither hides a printer.
pub fn is_decoration(record: &Record) -> bool {
    let first = record.values().next().unwrap_or_default();
    let is_rule = |cell: &str| cell.len() >= 3 && cell.chars().all(|c| "-=:+_ ".contains(c));
    first.starts_with("```") || first.starts_with("~~~") || record.values().all(is_rule)
}

/// A row that was put out of use with `#` or `//`. `#3` is a name.
pub fn is_comment(record: &Record) -> bool {
    let first = &record.cells[0].value;
    let is_hashed = |rest: &str| {
        let is_address = rest.matches('.').count() >= 3;
        let is_error = is_placeholder(first) || !first.contains(' ') && first.ends_with(['!', '?']);
        !is_error && (is_address || !rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    first.strip_prefix('#').is_some_and(is_hashed) || first.starts_with("//")
}

/// The text of a row that may head a section.
pub fn heading<'r>(record: &'r Record) -> Option<&'r str> {
    let mut values = record.values();
    let text = values.next()?.trim_matches(|c: char| !c.is_alphanumeric());
    let is_short = (1..=60).contains(&text.len());
    let is_alone = values.next().is_none();
    (is_alone && is_short && !is_out_of_use(record) && !is_labelled(record)).then_some(text)
}

fn is_out_of_use(record: &Record) -> bool {
    let is_it = |word: &str| is_among(word, OUT_OF_USE);
    words(record).any(|word| is_it(word.trim_end_matches(|c: char| c.is_ascii_digit())))
}

/// Whether it starts as a total or a note does.
pub fn is_labelled(record: &Record) -> bool {
    let first = record.values().next().unwrap_or_default();
    let word = words(record).next().unwrap_or_default();
    let is_total = words(record).take(3).any(|word| is_one_of(&word, TOTALS));
    is_total || is_one_of(&word, NOTES) || first.starts_with(['*', '※']) || first.ends_with(':')
}

/// Whether a row without a target describes a printer in use, whose address was left out.
pub fn lacks_its_target(record: &Record, columns: &Columns) -> bool {
    let is_address = |role| matches!(role, Role::Target | Role::Address | Role::Host);
    let describes = |role: Role| role.locates() || matches!(role, Role::Model(_) | Role::Baud);
    let mut all = columns.all.iter();
    let is_described = all.any(|column| describes(column.role) && column.value(record).is_some());
    // `N/A` in place of the address is no oversight.
    let is_meant = columns.all.iter().any(|column| {
        is_address(column.role) && !column.cell(record).is_empty() && column.value(record).is_none()
    });
    let is_wide = record.values().nth(1).is_some();
    is_described && is_wide && !is_meant && !is_out_of_use(record) && !is_labelled(record)
}

/// Whether a row whose target cannot be read is a heading, a total or a sentence with commas.
pub fn is_prose(record: &Record, columns: &Columns, follows_gap: bool) -> bool {
    let locating = columns.all.iter().filter(|column| column.role.locates());
    let cells: Vec<_> = locating.filter_map(|column| column.value(record)).collect();
    if cells.iter().any(|cell| is_attempt(cell)) {
        return false;
    }
    let count = |text: &str| text.split_whitespace().take(10).count();
    let first = record.values().next().unwrap_or_default();
    let is_alone = record.values().nth(1).is_none();
    // In a bare list, a lone word is more likely a mistyped target than a heading.
    let is_heading = is_alone && (columns.width > 1 || count(first) > 1 || !first.is_ascii());
    let has_sentence = cells.iter().any(|cell| count(cell) > 1);
    let is_sentence = count(first) > 3 || has_sentence && (follows_gap || count(first) > 2);
    let is_count = first.starts_with(char::is_numeric) && first.ends_with("printers");
    // Titles in a language that we do not know.
    let is_header = !columns.has_header
        && !is_alone
        && record
            .values()
            .all(|cell| cell.starts_with(char::is_alphabetic) && !cell.contains(char::is_numeric));
    is_heading
        || is_header
        || is_sentence
        || is_count
        || is_labelled(record)
        || is_out_of_use(record)
}

/// Whether someone meant this cell as an address or a port.
fn is_attempt(cell: &str) -> bool {
    let start = compact(cell);
    let mut parts = cell.split(['.', ',']);
    let is_octet = |part: &str| (1..=3).contains(&part.len()) && part.parse::<u16>().is_ok();
    let is_dotted = parts.by_ref().take(2).all(is_octet)
        && parts
            .next()
            .is_some_and(|third| third.len() != 4 || cell.matches('.').count() > 2);
    let is_com_port = start
        .strip_prefix("com")
        .is_some_and(|rest| rest.len() <= 2);
    let is_one_word = !cell.contains(' ');
    is_dotted
        || is_com_port
        || is_one_word && (cell.starts_with(['/', '\\']) || cell.contains("://"))
}
