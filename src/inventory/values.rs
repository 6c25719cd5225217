//! Reads single cells, as a spreadsheet may have rewritten them.

use crate::link::{Framing, LineSettings};
use crate::support::failure::Failure;
use crate::support::safe_text::{is_unsafe, quoted};
use crate::target::{Target, is_domain, typed};

pub const LONGEST_TARGET: usize = 1024;
pub const GIVE_A_TARGET: &str =
    "Give the printer's port or address, such as /dev/ttyUSB0, COM3 or 192.0.2.7.";

/// Whether the cell is a dash or `N/A`, which no one means as a name or a tag.
pub fn is_placeholder(cell: &str) -> bool {
    let is_dash = |c| matches!(c, '-' | '–' | '—' | '－');
    cell.chars().all(is_dash) || cell.len() <= 4 && is_one_of(cell, "n/a #n/a n.a. n.a")
}

/// Whether the cell says in any way that there is no address, model or setting.
pub fn is_no_value(cell: &str) -> bool {
    const WORDS: &str = "na none null nan (none) tbd tba unknown ? k.a. нет 无 なし";
    let may_be = cell.len() <= 7 && !cell.ends_with(|c: char| c.is_ascii_digit());
    is_placeholder(cell) || may_be && is_one_of(cell, WORDS)
}

/// `words` has spaces between them.
pub fn is_one_of(text: &str, words: &str) -> bool {
    words.split(' ').any(|word| word.eq_ignore_ascii_case(text))
}

pub fn target(text: &str) -> Result<Target, Failure> {
    let not_one = || Failure::usage(format!("{} is not a target", quoted(text)), GIVE_A_TARGET);
    if text.len() > LONGEST_TARGET || text.contains(is_unsafe) {
        return Err(not_one());
    }
    // A bare list may have a comment after each target.
    let commented = text
        .split_once(" # ")
        .filter(|_| !text.starts_with("replay:"));
    let text = commented.map_or(text, |(target, _)| target);
    // `192.0.2.x` would pass for a host's name.
    let mut labels = text.split('.');
    let starts_as_address = labels
        .by_ref()
        .take(3)
        .all(|label| label.parse::<u8>().is_ok());
    match Target::read(text)? {
        Target::Tcp(at)
            if starts_as_address
                && labels.count() == 1
                && at.host.contains(char::is_alphabetic) =>
        {
            Err(not_one())
        }
        target => Ok(target),
    }
}

/// A target that can be nothing else. Any text with a slash or a dot passes for a file or a host.
pub fn plain_target(text: &str) -> Option<Target> {
    let may_be = text.len() > 3 && text.contains(|c: char| c.is_numeric() || c == ':' || c == '/');
    let target = (may_be || text == "localhost").then(|| target(text).ok())??;
    let is_plain = match &target {
        Target::Device(path) => {
            let path = path.to_string_lossy();
            let is_port =
                (path.starts_with("COM") || path.starts_with("USB")) && !path.contains('/');
            (is_port || path.starts_with('/')) && !path.contains([',', ';', '|', ' '])
        }
        Target::Tcp(address) => {
            let is_ip = address.host.parse::<std::net::IpAddr>().is_ok();
            let is_name =
                address.host == "localhost" || !address.port_was_implied && address.port > 1023;
            is_ip || is_name || text.contains("://")
        }
        Target::Sim(spec) => spec.parse::<posdiag_sim::Spec>().is_ok(),
        _ => !text.contains([',', ';', '|']),
    };
    is_plain.then_some(target)
}

/// A plain target, or a host's full name.
pub fn is_place_to_connect(text: &str) -> bool {
    plain_target(text).is_some() || text.len() <= LONGEST_TARGET && is_domain(text)
}

pub fn is_usual_speed(text: &str) -> bool {
    let speed = || typed::speed(text).or_else(|| Some(typed::speed_and_framing(text)?.0));
    let may_be = text.len() <= 40 && text.starts_with(char::is_numeric);
    may_be && speed().is_some_and(|speed| typed::USUAL_SPEEDS.contains(&speed))
}

/// The cell may hold the framing too, as in `9600,N,8,1`.
pub fn baud(text: &str) -> Result<(u32, Option<Framing>), Failure> {
    let short = Some(text).filter(|text| text.len() <= LONGEST_TARGET);
    let alone = short.and_then(typed::speed).map(|baud| (baud, None));
    let read = alone.or_else(|| {
        let (baud, framing) = typed::speed_and_framing(short?)?;
        Some((baud, framing.parse().ok()))
    });
    let read = read.filter(|(baud, _)| LineSettings::BAUD_RANGE.contains(baud));
    read.ok_or_else(|| {
        let speeds = typed::USUAL_SPEEDS.map(|speed| speed.to_string());
        let hint = match nearest(text, speeds.iter().map(String::as_str)) {
            Some(speed) => format!("Did you mean {speed}?"),
            None => "Give a whole number, such as 9600 or 115200.".into(),
        };
        Failure::usage(format!("{} is not a baud rate", quoted(text)), hint)
    })
}

pub fn framing(text: &str) -> Result<Framing, Failure> {
    let ordered = typed::framing(text);
    ordered
        .as_deref()
        .unwrap_or(text)
        .parse()
        .map_err(|advice| {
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

/// `a`, `a and b`, or `a, b and c`.
pub fn listed(items: &[String]) -> String {
    match items {
        [start @ .., last] if !start.is_empty() => format!("{} and {last}", start.join(", ")),
        _ => items.concat(),
    }
}
