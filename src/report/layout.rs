//! Tables, wrapping and colour. A pipe gets whole lines and no colour.

use std::time::Duration;

use comfy_table::{ColumnConstraint, ContentArrangement, Table, presets};
use console::{Term, style};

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
    const LEAST_FOR_THE_LAST: u16 = 20;
    let mut table = Table::new();
    table.load_style(presets::NOTHING);
    for row in rows {
        table.add_row(row.into_iter().map(Into::into).collect::<Vec<String>>());
    }
    let widths = table.column_max_content_widths();
    let Some((_, leading)) = widths.split_last() else {
        return String::new();
    };
    let needed = leading.iter().fold(LEAST_FOR_THE_LAST, |sum, width| {
        sum.saturating_add(width.saturating_add(2))
    });
    if let Some(width) = width() {
        table
            .set_content_arrangement(ContentArrangement::Dynamic)
            .set_width(width);
        if needed <= width {
            table.set_constraints(leading.iter().map(|_| ColumnConstraint::ContentWidth));
        }
    }
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, if index < leading.len() { 2 } else { 0 }));
    }
    table.trim_fmt() + "\n"
}

pub fn wrap(text: &str) -> String {
    table([[text]])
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
