//! The text between STX and ETX. Nothing has a checksum, so every field's form is checked.

use super::tables::*;
use crate::session::{Meaning, Scan};
use crate::values::condition::{Bit, Condition, Severity, Term, all_of, read_bits};
use crate::values::printable::{decimal, is_text, printable};
use crate::values::vocabulary::UNKNOWN_CODE;

const STX: u8 = 0x02;
const ETX: u8 = 0x03;
const LONGEST: usize = 1024;

/// A frame that has passed every check.
pub enum Reply<'a> {
    First(Vec<&'a [u8]>),
    Second(Vec<&'a [u8]>),
    /// The third `~HS` string, which holds the password.
    Third,
    Flags {
        errors: u64,
        warnings: u64,
    },
    Text(&'a [u8]),
}

impl<'a> Reply<'a> {
    pub fn of(frame: &'a [u8]) -> Self {
        let text = frame.strip_prefix(&[STX]).unwrap_or(frame);
        let text = text.strip_suffix(&[ETX]).unwrap_or(text).trim_ascii();
        let fields: Vec<&[u8]> = text.split(|&byte| byte == b',').collect();
        if has_form(&fields, FIRST_WIDTHS, FIRST_STRING) {
            Self::First(fields)
        } else if has_form(&fields, SECOND_WIDTHS, SECOND_STRING) {
            Self::Second(fields)
        } else if matches!(fields[..], [_, b"0" | b"1"]) {
            Self::Third
        } else if let (Some(errors), Some(warnings)) =
            (flags(text, b"ERRORS:"), flags(text, b"WARNINGS:"))
        {
            Self::Flags { errors, warnings }
        } else {
            Self::Text(text)
        }
    }

    pub fn meaning(&self) -> Meaning {
        match self {
            Self::First(fields) => self.of_string(FIRST_STRING, fields, "formats waiting"),
            Self::Second(fields) => self.of_string(SECOND_STRING, fields, "labels left"),
            Self::Third => Meaning::words("password, hidden"),
            &Self::Flags { errors, warnings } => {
                let mut conditions = read_flags(ERRORS, errors, UNKNOWN_CODE);
                conditions.extend(read_flags(
                    WARNINGS,
                    warnings & !POSITION_SENSORS,
                    UNKNOWN_CODE.severity(Severity::Warning),
                ));
                Meaning::of(conditions)
            }
            Self::Text(text) => {
                let words: Vec<_> = text
                    .split(u8::is_ascii_whitespace)
                    .filter(|word| !word.is_empty())
                    .map(printable)
                    .collect();
                Meaning::words(format!("\"{}\"", words.join(" ")))
            }
        }
    }

    fn of_string(&self, table: &[Bit], fields: &[&[u8]], counted: &str) -> Meaning {
        let mut meaning = Meaning::of(read_fields(table, fields));
        if self.queued() > 0 {
            meaning = meaning.and(format!("{} {counted}", self.queued()));
        }
        match self.narrow_text() {
            Some(text) => meaning.and(format!("narrow fields in {text}")),
            None => meaning,
        }
    }

    /// The string in quotes, if a number in it has fewer digits than the manual gives it. That is
    /// another firmware's way, or a byte was lost.
    pub fn narrow_text(&self) -> Option<String> {
        let (fields, widths) = match self {
            Self::First(fields) => (fields, FIRST_WIDTHS),
            Self::Second(fields) => (fields, SECOND_WIDTHS),
            _ => return None,
        };
        let mut pairs = fields.iter().zip(widths);
        pairs
            .any(|(field, &width)| field.len() < width.min(3))
            .then(|| format!("\"{}\"", printable(&fields.join(&b','))))
    }

    /// Formats in the buffer, or labels left in the batch.
    pub fn queued(&self) -> u64 {
        match self {
            Self::First(fields) => decimal(fields[4]).unwrap_or_default(),
            Self::Second(fields) => decimal(fields[8]).unwrap_or_default(),
            _ => 0,
        }
    }
}

/// A number may have any width here; a flag is one 0 or 1.
fn has_form(fields: &[&[u8]], widths: &[usize], table: &[Bit]) -> bool {
    let fits = |(field, &width): (&&[u8], &usize)| {
        if width == 1 {
            field.len() == 1
        } else {
            decimal(field).is_some()
        }
    };
    let is_flag = |bit: &Bit| matches!(fields[usize::from(bit.place - 1)], b"0" | b"1");
    fields.len() == widths.len() && fields.iter().zip(widths).all(fits) && table.iter().all(is_flag)
}

fn read_fields(table: &[Bit], fields: &[&[u8]]) -> Vec<Condition> {
    (1..)
        .zip(fields)
        .flat_map(|(place, field)| read_bits(table, place, *field == b"1"))
        .collect()
}

/// `NAME: f hhhhhhhh llllllll`, where f says whether any flag is set.
fn flags(text: &[u8], name: &[u8]) -> Option<u64> {
    let mut words = text
        .split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty())
        .skip_while(|word| *word != name)
        .skip(1);
    let any = decimal(words.next()?)?;
    let mut group = || {
        let digits = words
            .next()
            .filter(|word| word.len() == 8 && word.iter().all(u8::is_ascii_hexdigit))?;
        u64::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
    };
    let flags = group()? << 32 | group()?;
    (any == u64::from(flags != 0)).then_some(flags)
}

fn read_flags(place: u8, flags: u64, unknown: Term) -> Vec<Condition> {
    let mut conditions = read_bits(FLAGS, place, flags as u32);
    let known = FLAGS
        .iter()
        .filter(|bit| bit.place == place)
        .fold(0, |known, bit| known | u64::from(bit.mask));
    if flags & !known != 0 {
        conditions.push(unknown.with_code(format!("{:08X}", flags & !known), GUIDE));
    }
    conditions
}

pub fn conditions() -> Vec<Condition> {
    let mut all = [FIRST_STRING, SECOND_STRING, FLAGS].map(all_of).concat();
    all.push(UNKNOWN_CODE.condition(GUIDE));
    all
}

pub fn scan(question: &[u8], pending: &[u8]) -> Scan {
    let asks = |command: &[u8]| {
        question
            .windows(command.len())
            .any(|window| window == command)
    };
    match *pending {
        [b'\r' | b'\n'] => Scan::Padding,
        [STX, .., ETX] => match Reply::of(pending) {
            Reply::First(_) | Reply::Second(_) | Reply::Third if asks(b"~HS") => Scan::ReplyPart,
            Reply::Flags { .. } if asks(b"~HQES") => Scan::ReplyPart,
            Reply::Text(text) if asks(b"~HI") && is_identity(text) => Scan::Reply,
            Reply::Text(text) if asks(b"~HQOD") && text.starts_with(b"PRINT METERS") => Scan::Reply,
            Reply::Text(text) if asks(b"~HQSN") && text.starts_with(b"SERIAL NUMBER") => {
                Scan::Reply
            }
            Reply::Text(text) if !is_identity(text) => Scan::FirstIsJunk,
            _ => Scan::Stray,
        },
        [STX, .., STX] => Scan::FirstIsJunk,
        [STX, ..] if pending.len() < LONGEST => Scan::More,
        [b'"', .., b'"'] if asks(b"getvar") => Scan::Reply,
        [b'"', ..] if asks(b"getvar") && pending.len() < 80 => Scan::More,
        // That the identity is framed like the others is not confirmed.
        [ref text @ .., b'\r'] if question == b"~HI" && is_identity(text) => Scan::Reply,
        [b'A'..=b'Z' | b'0'..=b'9', ..]
            if question == b"~HI" && pending.len() < 80 && pending.iter().copied().all(is_text) =>
        {
            Scan::More
        }
        _ => Scan::FirstIsJunk,
    }
}

/// `model,firmware,dots per mm,memory`, and perhaps options.
fn is_identity(text: &[u8]) -> bool {
    let fields: Vec<&[u8]> = text.split(|&byte| byte == b',').collect();
    matches!(fields[..], [_, _, dots, memory, ..] if decimal(dots).is_some() && memory.trim_ascii().ends_with(b"KB"))
}
