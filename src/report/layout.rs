//! Tables, wrapping and colour. A pipe gets whole lines and no colour.

use std::time::Duration;

use comfy_table::{ContentArrangement, Table, presets};
use console::{Term, measure_text_width, style};
use textwrap::WordSplitter;

/// `COLUMNS`, or the terminal's width.
pub fn width() -> Option<u16> {
    let columns = std::env::var("COLUMNS")
        .ok()
        .and_then(|columns| columns.parse().ok());
    columns
        .or_else(|| Some(Term::stdout().size_checked()?.1))
        .map(|width: u16| width.max(40))
}

/// Columns two spaces apart. Only the last wraps, unless the others leave it no room.
pub fn table<Row: IntoIterator<Item: Into<String>>>(rows: impl IntoIterator<Item = Row>) -> String {
    const LEAST_FOR_THE_LAST: usize = 20;
    let cells = |row: Row| row.into_iter().map(Into::into).collect::<Vec<String>>();
    let mut rows: Vec<_> = rows.into_iter().map(cells).collect();
    let Some(last) = rows
        .iter()
        .map(Vec::len)
        .max()
        .and_then(|n| n.checked_sub(1))
    else {
        return String::new();
    };
    let mut table = Table::new();
    table.load_style(presets::NOTHING);
    if let Some(width) = width() {
        let widest = |column: usize| {
            let lines = rows
                .iter()
                .filter_map(|row| row.get(column))
                .flat_map(|cell| cell.lines());
            lines
                .map(measure_text_width)
                .max()
                .unwrap_or_default()
                .max(1)
        };
        let taken: usize = (0..last).map(|column| widest(column) + 2).sum();
        match usize::from(width).saturating_sub(taken) {
            room @ LEAST_FOR_THE_LAST.. => {
                let cells = rows.iter_mut().filter_map(|row| row.get_mut(last));
                cells.for_each(|cell| *cell = fill(cell, room));
            }
            _ => drop(
                table
                    .set_content_arrangement(ContentArrangement::Dynamic)
                    .set_width(width),
            ),
        }
    }
    table.add_rows(rows);
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, if index < last { 2 } else { 0 }));
    }
    table.trim_fmt() + "\n"
}

pub fn wrap(text: &str) -> String {
    width().map_or_else(|| text.to_owned(), |width| fill(text, width.into())) + "\n"
}

/// Breaks lines between words, but never inside backticks. A command of three words or more
/// gets a line of its own, however long, so that it can be pasted.
fn fill(text: &str, width: usize) -> String {
    /// Stands for a space at which no line may break.
    const JOINER: &str = "\u{e000}";
    let options = textwrap::Options::new(width).word_splitter(WordSplitter::NoHyphenation);
    let mut lines = Vec::new();
    let mut prose = String::new();
    let end_prose = |prose: &mut String, lines: &mut Vec<String>| {
        let filled = textwrap::fill(std::mem::take(prose).trim_end(), &options);
        lines.extend((!filled.is_empty()).then(|| filled.replace(JOINER, " ")));
    };
    let mut rest = text;
    while let Some((before, span, after)) = backticked(rest) {
        prose += before;
        rest = after;
        if span.split(' ').count() < 3 {
            prose += &format!("`{}`", span.replace(' ', JOINER));
        } else {
            end_prose(&mut prose, &mut lines);
            lines.push(format!("  {span}"));
            rest = after.trim_start_matches(['.', ',', ';', ':']).trim_start();
        }
    }
    prose += rest;
    end_prose(&mut prose, &mut lines);
    lines.join("\n")
}

/// The text before, inside and after the first pair of backticks.
fn backticked(text: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = text.split_once('`')?;
    let (span, after) = rest.split_once('`')?;
    Some((before, span, after))
}

/// Colours the first state that is written in capitals on each line.
pub fn colour_states(text: &str) -> String {
    if !console::colors_enabled()
        || std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
    {
        return text.into();
    }
    let colour = |line: &str| {
        let word = line
            .split([' ', ':', '\n'])
            .find(|word| ["READY", "BUSY", "WARNING", "FAULT", "UNKNOWN"].contains(word))?;
        let styled = match word {
            "READY" | "BUSY" => style(word).green(),
            "WARNING" => style(word).yellow(),
            _ => style(word).red(),
        };
        Some(line.replacen(word, &styled.bold().to_string(), 1))
    };
    text.split_inclusive('\n')
        .map(|line| colour(line).unwrap_or_else(|| line.into()))
        .collect()
}

pub fn duration(duration: Duration) -> String {
    match duration.as_secs_f64() {
        seconds if seconds < 0.001 => format!("{:.2} ms", seconds * 1e3),
        seconds if seconds < 0.01 => format!("{:.1} ms", seconds * 1e3),
        seconds if seconds < 1.0 => format!("{:.0} ms", seconds * 1e3),
        seconds if seconds < 60.0 => format!("{seconds:.1} s"),
        _ => humantime::format_duration(Duration::from_secs(duration.as_secs())).to_string(),
    }
}

/// To the microsecond.
pub fn millis(duration: Duration) -> f64 {
    duration.as_micros() as f64 / 1e3
}

pub fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .map(|first| first.to_uppercase().chain(letters).collect())
        .unwrap_or_default()
}

/// A sentence as the second half of a line. An abbreviation keeps its capitals.
pub fn uncapitalised(text: &str) -> String {
    let mut letters = text.chars();
    match (letters.next(), letters.clone().next()) {
        (Some(first), Some(second)) if !second.is_uppercase() => {
            first.to_lowercase().chain(letters).collect()
        }
        _ => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::fill;

    #[test]
    fn a_command_is_never_broken() {
        assert_eq!(
            fill(
                "Load it, then run `posdiag recover /dev/ttyUSB0 --baud 19200`. Or see `posdiag ports` for more.",
                20
            ),
            "Load it, then run\n  posdiag recover /dev/ttyUSB0 --baud 19200\nOr see\n`posdiag ports` for\nmore."
        );
    }
}
