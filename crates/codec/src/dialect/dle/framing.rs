//! Tells the bytes of an ESC/POS-like printer apart. The question decides the answer's shape.

use super::{DLE, Dialect, GS};
use crate::session::Scan;
use crate::values::printable::is_text;

/// `GS r 1`. Sent behind a query that may go unanswered, its answer says that none is coming.
pub const FENCE: &[u8] = &[GS, 0x72, 0x01];

const LONGEST_BLOCK: usize = 82;
const NCR_MODEL_ID: u8 = 0xA2;
const UPDATES_SUPPORTED: &[u8] = &[0x1A, 0x9F, 0x1F];

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    RealTime,
    Enquiry,
    Byte,
    /// Axiohm leaves its top bit undefined.
    FlashStatus,
    Text(usize),
    Block {
        first: u8,
        last: u8,
    },
    Exactly(&'static [u8]),
    Nothing,
}

fn shape_of_answer(question: &[u8]) -> Shape {
    match *question {
        [.., GS, 0x49, 0x40, code] => Shape::Block {
            first: code,
            last: 0x0D,
        },
        [.., 0x1F, 0x0A, code] => Shape::Block {
            first: code,
            last: 0x00,
        },
        [.., GS, 0x49, 0x41..=0xFF] | [.., GS, 0x67, 0x32, 0x00, _, 0x00] => Shape::Block {
            first: 0x5F,
            last: 0x00,
        },
        [.., DLE | GS, 0x04, _] | [.., DLE, 0x04, 0x07 | 0x08 | 0x12, _] => Shape::RealTime,
        [.., GS, 0x72, 0x04 | 0x34] => Shape::FlashStatus,
        [.., GS, 0x05] => Shape::Enquiry,
        [.., GS, 0x49 | 0x72, _] | [.., 0x1B, 0x76] => Shape::Byte,
        [.., 0x1F, 0x56] => Shape::Text(8),
        [.., GS, 0x78] => Shape::Text(10),
        [.., GS, 0x61, _] => Shape::Exactly(UPDATES_SUPPORTED),
        [DLE, 0x14, 0x08, ..] => Shape::Exactly(&[0x37, 0x25, 0x00]),
        [GS, 0x28, 0x45, 0x03, 0x00, 0x01, ..] => Shape::Exactly(&[0x37, 0x20, 0x00]),
        _ => Shape::Nothing,
    }
}

pub fn starts_automatic_status(byte: u8) -> bool {
    byte & 0x93 == 0x10
}

impl Shape {
    /// `None` once `pending` cannot become this shape.
    fn fit(self, pending: &[u8]) -> Option<Scan> {
        let (fits, is_whole) = match (self, pending) {
            (Self::RealTime, &[byte]) => (byte & 0x93 == 0x12, true),
            (Self::Enquiry, &[byte]) => (byte & 0xA0 == 0x80, true),
            (Self::Byte, &[byte]) => (byte & 0x90 == 0 || byte == NCR_MODEL_ID, true),
            (Self::FlashStatus, &[byte]) => (byte & 0x10 == 0, true),
            (Self::Text(length), _) => (
                pending.iter().copied().all(is_text),
                pending.len() == length,
            ),
            // An update's second byte is no text.
            (Self::Block { .. }, [0x90..=0x9F, 0xA0..=0xAF, ..]) => (false, false),
            (Self::Block { first, last }, [head, rest @ ..]) => (
                *head == first && pending.len() <= LONGEST_BLOCK,
                rest.last() == Some(&last),
            ),
            (Self::Exactly(bytes), _) => (bytes.starts_with(pending), bytes == pending),
            _ => (false, false),
        };
        fits.then_some(if is_whole { Scan::Reply } else { Scan::More })
    }
}

pub fn scan(dialect: &Dialect, question: &[u8], pending: &[u8]) -> Scan {
    let fenced = question
        .strip_suffix(FENCE)
        .map_or(Shape::Nothing, shape_of_answer);
    match fenced.fit(pending) {
        Some(Scan::Reply) => Scan::ReplyPart,
        Some(scan) => scan,
        None => shape_of_answer(question)
            .fit(pending)
            .unwrap_or_else(|| unasked(dialect, pending)),
    }
}

fn unasked(dialect: &Dialect, pending: &[u8]) -> Scan {
    match *pending {
        [0x90..=0x9F, ref rest @ ..] if !dialect.updates.is_empty() => match rest {
            [] | [0xA0..=0xAF] => Scan::More,
            [0xA0..=0xAF, 0xB0..=0xBF] => Scan::Pushed,
            [_] => Scan::FirstIsStray,
            _ => Scan::FirstIsJunk,
        },
        [0x35 | 0x3B, .., 0x00] => Scan::Pushed,
        [0x37 | 0x3D | 0x5F, .., 0x00] => Scan::Stray,
        [0x35 | 0x37 | 0x3B | 0x3D | 0x5F, ..] if pending.len() < LONGEST_BLOCK => Scan::More,
        [first, ref rest @ ..]
            if starts_automatic_status(first) && rest.iter().all(|byte| byte & 0x90 == 0) =>
        {
            if rest.len() == 3 {
                Scan::Pushed
            } else {
                Scan::More
            }
        }
        [byte] if byte & 0x93 == 0x12 || byte & 0x90 == 0 => Scan::Stray,
        [byte] if dialect.prefix == GS && byte & 0xA0 == 0x80 => Scan::Stray,
        _ => Scan::FirstIsJunk,
    }
}
