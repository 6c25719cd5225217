//! Reads single cells, as a spreadsheet may have rewritten them.

use crate::link::{Framing, LineSettings};
use crate::support::failure::Failure;
use crate::support::safe_text::{is_unsafe, quoted, safe};
use crate::support::text_file::is_padding;
use crate::target::Target;

const LONGEST_TARGET: usize = 1024;
const USUAL_SPEEDS: [&str; 8] = [
    "1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200",
];

pub fn target(text: &str) -> Result<Target, Failure> {
    let hint = "Give the printer's port or address, such as /dev/ttyUSB0, COM3 or 192.0.2.7.";
    if text.is_empty() {
        return Err(Failure::usage("the target is empty", hint));
    }
    if text.len() > LONGEST_TARGET || text.contains(is_unsafe) {
        let message = format!("{} is not a target", quoted(text));
        return Err(Failure::usage(message, hint));
    }
    text.parse()
}

pub fn model(text: &str, models: &[&str]) -> Result<String, Failure> {
    let id = text.replace(|c| is_padding(c) || c == '_', "-");
    if let Some(&model) = models.iter().find(|model| model.eq_ignore_ascii_case(&id)) {
        return Ok(model.into());
    }
    let guess = nearest(&id, models.iter().copied());
    let guess = guess.map(|model| format!("Did you mean {model}? "));
    Err(Failure::usage(
        format!("{} is not a model", quoted(text)),
        guess.unwrap_or_default() + "`posdiag models` lists them; an empty cell means detect it.",
    ))
}

pub fn baud(text: &str) -> Result<u32, Failure> {
    let baud = whole_number(text).filter(|baud| LineSettings::BAUD_RANGE.contains(baud));
    baud.or_else(|| with_exponent(text)).ok_or_else(|| {
        let hint = match nearest(text, USUAL_SPEEDS) {
            Some(speed) => format!("Did you mean {speed}?"),
            None => "Give a whole number, such as 9600 or 115200.".into(),
        };
        Failure::usage(format!("{} is not a baud rate", quoted(text)), hint)
    })
}

/// Takes `9600.0`, `9600,00`, `9,600` and `9.600` alike: no speed has a fraction.
fn whole_number(text: &str) -> Option<u32> {
    let whole = match text.rsplit_once(['.', ',']) {
        Some((whole, zeros)) if zeros.len() != 3 && zeros.bytes().all(|b| b == b'0') => whole,
        Some((whole, "000")) if whole.len() > 3 && whole.parse::<u32>().is_ok() => whole,
        _ => text,
    };
    let mut groups = whole.split(|c| is_padding(c) || ".,'’".contains(c));
    let mut digits = groups.next()?.to_owned();
    for group in groups {
        if group.len() != 3 {
            return None;
        }
        digits += group;
    }
    digits.parse().ok()
}

/// `9.60E+03`. Only usual speeds count, because this form rounds 115200 to `1.15E+05`.
fn with_exponent(text: &str) -> Option<u32> {
    let number = text.replace(',', ".").parse::<f64>().ok()?.to_string();
    let speed = USUAL_SPEEDS.iter().find(|&&speed| speed == number)?;
    speed.parse().ok()
}

pub fn framing(text: &str) -> Result<Framing, Failure> {
    text.parse().map_err(|advice| {
        let number = text.replace(',', ".").parse::<f64>();
        let meant = [
            (70.0, "7-E-1"),
            (80.0, "8-E-1"),
            (700.0, "7-E-2"),
            (800.0, "8-E-2"),
        ];
        let hint = match meant.iter().find(|(value, _)| number == Ok(*value)) {
            Some((_, framing)) => format!(
                "A spreadsheet takes {} for a number. Write {framing}, which it leaves alone.",
                framing.replace('-', "")
            ),
            None => format!("Leave it empty, or {advice}."),
        };
        Failure::usage(format!("{} is not a framing", quoted(text)), hint)
    })
}

pub fn tags(text: &str) -> Vec<String> {
    let tags = text.split(|c| is_padding(c) || matches!(c, ',' | ';' | '|'));
    tags.filter(|tag| !tag.is_empty()).map(safe).collect()
}

/// The first of the candidates that are most like `wanted`, if any is like it at all.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LEAST_LIKENESS: f64 = 0.7;
    // Comparing takes quadratic time, and a cell can be megabytes long.
    let start = |text: &str| text.chars().take(100).collect::<String>().to_lowercase();
    let wanted = start(wanted);
    let likeness = |candidate| strsim::jaro_winkler(&wanted, &start(candidate));
    let scored = candidates.into_iter().map(|text| (likeness(text), text));
    let best = scored.min_by(|a, b| b.0.total_cmp(&a.0))?;
    (best.0 >= LEAST_LIKENESS).then_some(best.1)
}
