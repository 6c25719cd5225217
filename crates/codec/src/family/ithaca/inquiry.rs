//! `ENQ id` and the shape of its replies: ACK or NAK, the id, and for some a length and data
//! (pp. 83-88).

use super::bits::VERDICTS;
use crate::session::{Question, Scan};

pub const ACK: u8 = 0x06;
pub const NAK: u8 = 0x15;
pub const MARKER: u8 = 0x01;
/// Added to the length of a binary reply, to keep it clear of XON and XOFF.
const LENGTH_OFFSET: u8 = 40;

pub const PAPER_IS_LOW: Question = Question::new(&[0x05, 0x03], "is paper low");
pub const PAPER_IS_OUT: Question = Question::new(&[0x05, 0x04], "is paper out");
pub const COVER_IS_OPEN: Question = Question::new(&[0x05, 0x08], "is the cover open");
pub const STATE: Question = Question::new(&[0x05, 0x0F], "state");
pub const ALL_STATUS: Question = Question::new(&[0x05, 0x14], "all status");
pub const IDENTITY: Question = Question::new(&[0x05, 0x15], "identity");
pub const ERRORS: Question = Question::new(&[0x05, 0x16], "error status");

pub fn scan(question: &[u8], pending: &[u8]) -> Scan {
    let is_whole = match *pending {
        // A counter's reply repeats its request, and has four bytes more (280 guide p. 291).
        [b'~', ..] if matches!(question, [0x1B, b'~', b'T', _]) => {
            return match pending.len() {
                length if !question[1..].starts_with(&pending[..length.min(3)]) => {
                    Scan::FirstIsJunk
                }
                7 => Scan::Reply,
                _ => Scan::More,
            };
        }
        [ACK | NAK | MARKER] | [ACK, 0x0F | 0x14..=0x19 | 0x1C..=0x1E] | [NAK, 0x19] => false,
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
    matches!(
        pending,
        [MARKER] | [b'~', b'T', _, ..] | [_, 0x19 | 0x1C, _, ..]
    )
}

/// The flags in a whole reply to `ENQ 20` that decide what to ask or do next.
pub struct Flags {
    pub paper_is_out: bool,
    pub cover_is_open: bool,
    pub has_data_waiting: bool,
    pub was_reset: bool,
    /// It is in error, or waits for a form. A reset cancels both at once.
    pub is_halted: bool,
}

impl Flags {
    pub fn of(all: &[u8]) -> Self {
        let (r1, r2, r3) = (all[3], all[4], all[5]);
        Self {
            paper_is_out: r1 & 0x04 != 0,
            cover_is_open: r2 & 0x02 == 0,
            has_data_waiting: r2 & 0x04 == 0,
            was_reset: r2 & 0x08 != 0,
            is_halted: r2 & 0x10 != 0 || r3 & 0x08 != 0,
        }
    }
}
