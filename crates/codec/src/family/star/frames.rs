//! The status frame, and the two one-byte replies (Line Mode specification, appendix 2).

use crate::session::{Meaning, Scan};
use crate::values::condition::{Bit, Role, Severity, Term, read_bits, read_bytes};
use crate::values::printable::{hex, printable};
use crate::values::source::{Source, manual};
use crate::values::vocabulary::*;

pub const LINE: Source = manual("STAR Line Mode command specifications, appendix 2");
const HSP: Source = manual("STAR Line Mode command specifications for the HSP7000");

const ENQ: u8 = 0x05;
const EOT: u8 = 0x04;
const SHORTEST: usize = 7;
const LONGEST_TRAILER: usize = 0x200;

const CUTTER: Term =
    CUTTER_ERROR.remedy("Open the cover, clear the cutter, close it, then run reset --hard.");
const MECHANISM: Term =
    MECHANICAL_ERROR.remedy("Clear any jam, close the cover, then run reset --hard.");
const PRESENTER_JAM: Term = PAPER_JAM.means("Paper jam in the presenter");
const DRAWER: Term =
    DRAWER_OPEN.means("The drawer switch is closed, which most drawers do when open");

/// By byte of the frame, counted from 1.
pub const BITS: &[Bit] = &[
    Bit::set(3, 0x04, DRAWER, LINE),
    Bit::set(
        3,
        0x40,
        OFFLINE
            .means("Switched off line")
            .remedy("Press the ON LINE switch."),
        LINE,
    ),
    Bit::set(3, 0x08, OFFLINE, LINE),
    Bit::set(3, 0x20, COVER_OPEN, LINE),
    Bit::set(4, 0x04, MECHANISM, LINE),
    Bit::set(4, 0x08, CUTTER, LINE),
    Bit::set(4, 0x20, UNRECOVERABLE_ERROR, LINE),
    Bit::set(4, 0x40, HEAD_HOT, LINE),
    Bit::set(5, 0x02, COVER_OPEN.means("The print head is up"), HSP),
    Bit::set(5, 0x04, PRESENTER_JAM, HSP),
    Bit::set(5, 0x08, BLACK_MARK_ERROR, HSP),
    Bit::set(
        5,
        0x20,
        COMMAND_ERROR
            .severity(Severity::Warning)
            .role(Role::Physical)
            .remedy("Check that the job suits page mode."),
        HSP,
    ),
    Bit::set(5, 0x40, BUFFER_OVERFLOW, HSP),
    Bit::set(6, 0x06, PAPER_LOW, HSP),
    Bit::set(6, 0x08, PAPER_OUT, HSP),
];

/// The bits that no model is known to use, by byte. Bytes after the ninth are skipped: an idle
/// mC-Print3 sets bits there.
const UNUSED: [(usize, u8); 3] = [(4, 0x02), (6, 0x40), (9, 0x60)];

/// By request. These are never sent, since their replies pass for other makers'.
const ONE_BYTE: &[Bit] = &[
    Bit::set(ENQ, 0x43, LINE_ERROR, LINE),
    Bit::set(
        ENQ,
        0x04,
        COVER_OPEN.means("The cover is open, or there is an unrecoverable error"),
        LINE,
    ),
    Bit::set(ENQ, 0x08, PAPER_OUT, LINE),
    Bit::set(ENQ, 0x80, DRAWER, LINE),
    Bit::set(EOT, 0x02, BLACK_MARK_ERROR, LINE),
    Bit::set(EOT, 0x24, PAPER_LOW, LINE),
    Bit::set(EOT, 0x08, PAPER_OUT, LINE),
    Bit::set(EOT, 0x40, PRESENTER_JAM, LINE),
    Bit::set(EOT, 0x80, DRAWER, LINE),
];

/// Numbers are spread over bits 1 to 3, 5 and 6.
fn number(byte: u8) -> u8 {
    (byte >> 1 & 0x07) | (byte >> 2 & 0x18)
}

fn length(first: u8) -> usize {
    usize::from(number(first) & 0x0F)
}

pub fn version(frame: &[u8]) -> u8 {
    number(frame[1])
}

/// `None` in the oldest, seven-byte format.
pub fn etb_count(frame: &[u8]) -> Option<u8> {
    frame[..length(frame[0])].get(7).copied().map(number)
}

pub fn scan(question: &[u8], pending: &[u8]) -> Scan {
    match (question, pending) {
        // A network card answers with a whole frame, whose first byte would read as line errors.
        ([ENQ], [byte]) if byte & 0x10 == 0 && is_whole(pending).is_none() => Scan::Reply,
        ([EOT], [byte]) if byte & 0x11 == 0x10 => Scan::Reply,
        // The version text holds a `#`, which would pass for the start of a frame.
        ([0x1B, b'#', ..], [0x1B, b'#', .., b'\n', 0]) => Scan::Reply,
        (_, [0x1B, b'#', .., b'\n', 0]) => Scan::Stray,
        (_, [0x1B] | [0x1B, b'#', ..]) if pending.len() < 80 => Scan::More,
        _ => match is_whole(pending) {
            None => Scan::FirstIsJunk,
            Some(false) => Scan::More,
            Some(true) if question.starts_with(&[0x1B, 0x06, 0x01]) => Scan::Reply,
            Some(true) => Scan::Pushed,
        },
    }
}

/// `None` if this is not the start of a frame.
fn is_whole(pending: &[u8]) -> Option<bool> {
    let length = length(pending[0]);
    let (frame, trailer) = pending.split_at(length.min(pending.len()));
    let has_fixed_bits = frame.iter().enumerate().all(|(at, byte)| match at {
        0 => byte & 0x91 == 0x01,
        1 => byte & 0x11 == 0,
        _ => byte & 0x91 == 0,
    });
    if length < SHORTEST || !has_fixed_bits {
        return None;
    }
    match *trailer {
        _ if frame.len() < length => Some(false),
        [] | [_] => Some(frame[1] & 0x80 == 0),
        // A network card adds this, uncounted. Its byte order is not documented.
        [first, second, ref rest @ ..] => {
            let size = usize::from(
                u16::from_be_bytes([first, second]).min(u16::from_le_bytes([first, second])),
            );
            (size <= LONGEST_TRAILER).then_some(rest.len() == size)
        }
    }
}

pub fn is_in_trailer(pending: &[u8]) -> bool {
    matches!(*pending, [first, second, ..] if first != 0x1B && second & 0x80 != 0 && pending.len() >= length(first) + 2)
}

pub fn meaning(question: &[u8], frame: &[u8]) -> Meaning {
    match *frame {
        [byte] => Meaning::of(read_bits(
            ONE_BYTE,
            question.first().copied().unwrap_or_default(),
            byte,
        )),
        [0x1B, _, _, _, ref text @ .., _, _] => Meaning::words(format!("\"{}\"", printable(text))),
        [0x1B, ..] | [] => Meaning::default(),
        [first, ..] => status(&frame[..length(first)]),
    }
}

fn status(frame: &[u8]) -> Meaning {
    let mut conditions = read_bytes(BITS, 1, frame);
    let is_set =
        |&(place, mask): &(usize, u8)| frame.get(place - 1).is_some_and(|byte| byte & mask != 0);
    if UNUSED.iter().any(is_set) {
        let unknown = UNKNOWN_CODE.means("Unknown status bits are set in");
        conditions.push(unknown.with_code(hex(frame), LINE));
    }
    Meaning::of(conditions)
}
