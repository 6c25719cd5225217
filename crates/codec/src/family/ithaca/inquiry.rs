//! `ENQ id` and its replies: ACK or NAK, the id, and for some a length and data (pp. 83-88).

use super::Series;
use crate::session::{Meaning, Question, Scan};
use crate::values::condition::{Bit, Condition, Role, Severity, Term, all_of, read_bits};
use crate::values::printable::printable;
use crate::values::source::{Source, assumed, manual};
use crate::values::vocabulary::*;

pub const ACK: u8 = 0x06;
pub const NAK: u8 = 0x15;
const MARKER: u8 = 0x01;
/// Added to the length of a binary reply, to keep it clear of XON and XOFF.
const LENGTH_OFFSET: u8 = 40;

pub const PAPER_IS_LOW: Question = Question::new(&[0x05, 0x03], "is paper low");
pub const PAPER_IS_OUT: Question = Question::new(&[0x05, 0x04], "is paper out");
pub const COVER_IS_OPEN: Question = Question::new(&[0x05, 0x08], "is the cover open");
pub const STATE: Question = Question::new(&[0x05, 0x0F], "state");
pub const ALL_STATUS: Question = Question::new(&[0x05, 0x14], "all status");
pub const IDENTITY: Question = Question::new(&[0x05, 0x15], "identity");
pub const ERRORS: Question = Question::new(&[0x05, 0x16], "error status");

const GUIDE: Source = manual("Series 90PLUS guide Rev Q pp. 83-88");
const LATER: Source = manual("iTherm 280 guide p. 178");

pub const IN_ERROR: Term = UNSPECIFIED_ERROR
    .remedy("Clear any jam or form, and press RESUME. If that fails, run recover --clear.");
pub const BLOCKED: Term = OFFLINE
    .means("Printing is blocked by the cover or the paper")
    .remedy("Check the cover and the paper.");
pub const CUTTER: Term =
    CUTTER_ERROR.remedy("Open the cover, clear the cutter, close it, then run recover --clear.");
pub const CARRIAGE: Term =
    MECHANICAL_ERROR.remedy("Clear any jam, close the cover, then run recover --clear.");

/// `ENQ 20`, r1 to r3.
const ALL_STATUS_BITS: &[Bit] = &[
    Bit::set(1, 0x03, DRAWER_OPEN, GUIDE),
    Bit::set(1, 0x04, PAPER_OUT, GUIDE),
    Bit::set(1, 0x28, FORM_INSERTED, GUIDE),
    Bit::set(
        1,
        0x10,
        PAPER_LOW,
        assumed("\"paper error\" is low or out on later models"),
    ),
    Bit::clear(2, 0x02, COVER_OPEN, GUIDE),
    Bit::set(2, 0x08, POWER_CYCLED, GUIDE),
    Bit::set(2, 0x10, IN_ERROR, GUIDE),
    Bit::set(2, 0x20, WAITING_FOR_FORM, GUIDE),
    Bit::set(3, 0x08, WAITING_FOR_FORM, GUIDE),
    Bit::set(3, 0x20, BLOCKED, GUIDE),
];

/// `ENQ 22`.
const ERROR_BITS: &[Bit] = &[
    Bit::set(1, 0x01, COVER_OPEN, LATER),
    Bit::set(1, 0x02, PAPER_LOW, LATER),
    Bit::set(1, 0x04, PAPER_OUT, LATER),
    Bit::set(1, 0x08, INK_LOW, LATER),
    Bit::set(1, 0x10, CARTRIDGE_MISSING, LATER),
    Bit::set(1, 0x20, CUTTER, LATER),
    Bit::set(1, 0x80, CARRIAGE, LATER),
];

/// The second byte of `ENQ 15`.
const ACTIVITIES: &[(u8, Term)] = &[
    (
        0x41,
        WAITING_FOR_FORM.means("Waiting for the slip path to be cleared"),
    ),
    (0x42, WAITING_FOR_FORM),
    (
        0x43,
        PRINTING.means("Slip mechanism error, which clears by itself"),
    ),
    (
        0x44,
        WAITING_FOR_FORM.means("Waiting for a form to validate, or for a clear path"),
    ),
    (0x45, PRINTING),
    (
        0x46,
        WAITING_FOR_FORM.means("Waiting for the slip to be taken out"),
    ),
    (0x48, PRINTING.means("The cheque reader is starting")),
    (0x49, WAITING_FOR_FORM.means("Waiting for a cheque")),
    (0x4A, PRINTING.means("Reading a cheque")),
    (0x4B, PRINTING.means("Reading a cheque")),
    (0x4F, MICR_ERROR),
];
const IDLE: u8 = 0x40;
const PASSING_STATE: Term = UNKNOWN_CODE
    .severity(Severity::Info)
    .role(Role::Working)
    .remedy("Wait: the manual says that unlisted states clear by themselves.");

/// The yes-or-no inquiries: the id, what ACK says, and the condition that NAK shows.
const VERDICTS: &[(u8, &str, Result<Term, &str>)] = &[
    (1, "drawer 1 closed", Ok(DRAWER_OPEN)),
    (2, "drawer 2 closed", Ok(DRAWER_OPEN)),
    (3, "paper not low", Ok(PAPER_LOW)),
    (4, "paper present", Ok(PAPER_OUT)),
    (5, "no form at the slip sensor", Ok(FORM_INSERTED)),
    (6, "no form at the position sensor", Ok(FORM_INSERTED)),
    (7, "form clamp closed", Err("form clamp open")),
    (8, "cover closed", Ok(COVER_OPEN)),
    (9, "buffer empty", Err("data waiting")),
    (10, "reset accepted, not yet done", Err("reset refused")),
    (
        11,
        "was switched on or reset; the flag is now clear",
        Err("not reset since last asked"),
    ),
    (12, "cheque read aborted", Err("NAK")),
    (14, "no mechanical error", Ok(CARRIAGE)),
];

pub fn scan(question: &[u8], pending: &[u8]) -> Scan {
    let is_whole = match *pending {
        [ACK | NAK | MARKER] | [ACK, 0x0F | 0x14..=0x19] | [NAK, 0x19] => false,
        [MARKER, _] => {
            return if question.starts_with(&[0x1B, 0x71]) {
                Scan::Reply
            } else {
                Scan::Stray
            };
        }
        [ACK | NAK, id] if VERDICTS.iter().any(|row| row.0 == id) => true,
        [ACK, 0x15, length, ref text @ ..] => text.len() == usize::from(length),
        [ACK, 0x17, ref text @ ..] => text.ends_with(&[0]),
        [_, id, length, ref data @ ..] if is_plausible(id, length, data) => {
            data.len() == usize::from(length - LENGTH_OFFSET)
        }
        _ => return Scan::FirstIsJunk,
    };
    match (is_whole, question) {
        (false, _) => Scan::More,
        (true, [.., 0x05, id]) if *id == pending[1] => Scan::Reply,
        // A printer can be set to send any of these by itself.
        (true, _) => Scan::Pushed,
    }
}

fn is_plausible(id: u8, length: u8, data: &[u8]) -> bool {
    let (least, with_fixed_bits) = match id {
        0x0F => (2, 1),
        0x14 => (4, 4),
        0x16 if data.first().is_some_and(|byte| byte & 0x40 == 0) => return false,
        _ => (1, 0),
    };
    let has_fixed_bits = data
        .iter()
        .take(with_fixed_bits)
        .all(|byte| byte & 0xC0 == 0x40);
    (LENGTH_OFFSET + least..LENGTH_OFFSET + 16).contains(&length) && has_fixed_bits
}

pub fn next_is_binary(pending: &[u8]) -> bool {
    matches!(pending, [MARKER] | [_, 0x19, _, ..])
}

/// Whether `ENQ 20` and `ENQ 15` say the same of the paper, the cover and the error state.
pub fn agree(series: &Series, all: &[u8], state: &[u8]) -> bool {
    let (r1, r2, flags) = (all[3], all[4], state[3]);
    (r1 ^ flags) & 0x04 == 0 && (r2 ^ flags) & series.defined[1] & 0x12 == 0
}

pub fn has_data_waiting(all: &[u8]) -> bool {
    all[4] & 0x04 == 0
}

pub fn meaning(series: &Series, frame: &[u8]) -> Meaning {
    match *frame {
        [MARKER, n] => Meaning::words(format!("marker {n:02X} reached")),
        [ACK, 0x14, _, r1, r2, r3, ..] => {
            // "Paper error" stands for low only while the paper is not out.
            let r1 = if r1 & 0x04 == 0 { r1 } else { r1 & !0x10 };
            let bits = (1..).zip([r1, r2, r3]).flat_map(|(place, byte)| {
                read_bits(
                    &bits_of(series),
                    place,
                    byte & series.defined[usize::from(place - 1)],
                )
            });
            let meaning = Meaning::of(bits.collect());
            if has_data_waiting(frame) {
                meaning.and("data waiting")
            } else {
                meaning
            }
        }
        [ACK, 0x0F, _, flags, code, ..] => Meaning::of(state(series, flags, code)),
        // A serious error is the carriage only when it is not the cutter.
        [ACK, 0x16, _, byte, ..] => Meaning::of(read_bits(
            ERROR_BITS,
            1,
            if byte & 0x20 == 0 { byte } else { byte & 0x7F },
        )),
        [ACK, 0x15, _, ref text @ ..] | [ACK, 0x17, ref text @ .., _] => {
            Meaning::words(format!("\"{}\"", printable(text)))
        }
        [answer, id] => match VERDICTS.iter().find(|row| row.0 == id) {
            Some((_, yes, _)) if answer == ACK => Meaning::words(*yes),
            Some((_, _, Ok(term))) => Meaning::of(vec![term.condition(source_of(id))]),
            Some((_, _, Err(no))) => Meaning::words(*no),
            None => Meaning::default(),
        },
        _ => Meaning::words("colour or journal data"),
    }
}

fn source_of(inquiry: u8) -> Source {
    match inquiry {
        1 | 2 => assumed("Series 150 guide p. 62"),
        14 => manual("POSjet 1500 guide p. 183"),
        _ => GUIDE,
    }
}

fn state(series: &Series, flags: u8, code: u8) -> Vec<Condition> {
    let shown = [
        (
            flags & 0x02 == 0 && series.defined[1] & 0x02 != 0,
            COVER_OPEN,
        ),
        (flags & 0x04 != 0, PAPER_OUT),
        (flags & 0x10 != 0, IN_ERROR),
    ];
    let mut conditions: Vec<_> = shown
        .iter()
        .filter(|row| row.0)
        .map(|row| row.1.condition(series.source))
        .collect();
    match ACTIVITIES.iter().find(|row| row.0 == code) {
        Some((_, term)) => conditions.push(term.condition(series.source)),
        None if code != IDLE => {
            conditions.push(PASSING_STATE.with_code(format!("{code:02X}"), series.source))
        }
        None => {}
    }
    conditions
}

fn bits_of(series: &Series) -> Vec<Bit> {
    let defined = ALL_STATUS_BITS
        .iter()
        .filter(|bit| bit.mask & u32::from(series.defined[usize::from(bit.place - 1)]) != 0);
    defined
        .map(|&bit| {
            if bit.source == GUIDE {
                Bit {
                    source: series.source,
                    ..bit
                }
            } else {
                bit
            }
        })
        .collect()
}

pub fn conditions(series: &Series) -> Vec<Condition> {
    let mut all = all_of(&bits_of(series));
    if series.knows(&ERRORS) {
        all.extend(all_of(ERROR_BITS));
    }
    let (has_forms, has_micr) = (series.defined[3] & 0x02 != 0, series.defined[3] & 0x20 != 0);
    let activities = ACTIVITIES
        .iter()
        .map(|row| row.1)
        .filter(|term| has_forms && (has_micr || term.id != MICR_ERROR.id));
    all.extend(
        activities
            .chain([PASSING_STATE])
            .map(|term| term.condition(series.source)),
    );
    all
}
