//! The lines of a trace, without what a ticket or a mail put around them.

use std::ops::Range;

use crate::support::text_file::is_padding;

/// The lines that say something, each with its offset in the text.
pub fn within(text: &str, range: Range<usize>) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = text[range.clone()].split_inclusive(['\n', '\r']);
    lines
        .scan(range.start, |next, line| {
            let offset = *next;
            *next += line.len();
            Some((offset, unquoted(line)))
        })
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// No line of a trace starts with a quotation's `>` or ends in a code fence.
fn unquoted(line: &str) -> &str {
    line.trim_start_matches(|c| is_padding(c) || c == '>' || c == '`')
        .trim_end_matches(|c| is_padding(c) || c == '`')
}

pub fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_padding).filter(|word| !word.is_empty())
}
