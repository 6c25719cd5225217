//! Tells the bytes of an ESC/POS-like printer apart. The question decides the answer's shape.

use super::{DLE, Dialect, Fitted, GS, PAPER, PRINTER, SLIP};
use crate::session::Scan;
use crate::values::printable::is_text;

/// `GS r 1`. Sent behind a query that may go unanswered, its answer says that none is coming.
pub const FENCE: &[u8] = &[GS, 0x72, 0x01];

const LONGEST_BLOCK: usize = 82;
/// The one reply to `1F 0B 08` that the A799II guide spells out (p. 136).
pub const DHCP_IS_ON: &[u8] = &[0x01, 0x08, 0x01, 0x00, 0x01];
const UPDATES_SUPPORTED: &[u8] = &[0x1A, 0x9F, 0x1F];

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    RealTime,
    Enquiry,
    Byte,
    /// Its top bit may be set.
    WideByte,
    /// Any byte that starts nothing else, since the ids of some models are not known.
    ModelId,
    Text(usize),
    Block {
        first: u8,
        last: u8,
    },
    Exactly(&'static [u8]),
    Nothing,
}

fn shape_of_answer(dialect: &Dialect, question: &[u8]) -> Shape {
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
        [.., GS, 0x72, 0x04 | 0x34] => Shape::WideByte,
        [.., 0x1B, 0x76] if dialect.prefix == GS && dialect.slip == Fitted::Yes => Shape::WideByte,
        [.., GS, 0x49, 0x01 | 0x31] if dialect.prefix == GS => Shape::ModelId,
        [.., 0x1F, 0x0B, 0x08] => Shape::Exactly(DHCP_IS_ON),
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
            (Self::Enquiry, &[byte]) => (byte & 0x80 != 0, true),
            (Self::Byte, &[byte]) => (byte & 0x90 == 0, true),
            (Self::ModelId, &[byte]) => {
                (!starts_automatic_status(byte) && byte & 0xF0 != 0x90, true)
            }
            (Self::WideByte, &[byte]) => (byte & 0x10 == 0, true),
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

/// The real-time questions that `sent` is made of; `None` stands for anything else.
fn real_time_questions(mut sent: &[u8]) -> impl Iterator<Item = Option<&[u8]>> {
    std::iter::from_fn(move || {
        let length = match sent {
            [] => return None,
            [DLE | GS, 0x04, _, ..] => 3,
            [GS, 0x05, ..] => 2,
            _ => return Some(sent.split_off(..sent.len()).and(None)),
        };
        Some(sent.split_off(..length))
    })
}

/// Whether these are real-time questions of which some may go unanswered, so that the place of
/// an answer does not show its question. Such a question is doubled, or goes with `GS ENQ`.
fn is_uncertain(sent: &[u8]) -> bool {
    let is_doubled = matches!(sent, [_, _, n @ (PAPER | SLIP), _, _, again, _, ..] if n == again);
    let has_enquiry = || real_time_questions(sent).any(|one| one == Some(&[GS, 0x05]));
    sent.len() > 3
        && real_time_questions(sent).all(|one| one.is_some())
        && (is_doubled || has_enquiry())
}

pub fn first_question(sent: &[u8]) -> &[u8] {
    let is_status =
        |bytes: &[u8]| matches!(bytes, [DLE | GS, 0x04, PRINTER..=SLIP] | [GS, 0x72, _]);
    match sent.windows(3).position(is_status) {
        Some(at) if !is_uncertain(sent) => &sent[..at + 3],
        _ => sent,
    }
}

/// Of several uncertain questions, the only one that `frame` can answer, or else none.
pub fn answered_part<'a>(question: &'a [u8], frame: &[u8]) -> &'a [u8] {
    if !is_uncertain(question) {
        return question;
    }
    let length = if frame[0] & 0x80 == 0 { 3 } else { 2 };
    let mut fitting = (real_time_questions(question).flatten()).filter(|one| one.len() == length);
    let first = fitting.next().unwrap_or_default();
    if fitting.all(|other| other == first) {
        first
    } else {
        &[]
    }
}

pub fn scan(dialect: &Dialect, question: &[u8], pending: &[u8]) -> Scan {
    let fit = |question| shape_of_answer(dialect, question).fit(pending);
    let part = match is_uncertain(question) {
        true => real_time_questions(question).flatten().find_map(fit),
        false => question.strip_suffix(FENCE).and_then(fit),
    };
    match part {
        Some(Scan::Reply) => Scan::ReplyPart,
        Some(scan) => scan,
        None => fit(question).unwrap_or_else(|| unasked(dialect, pending)),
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
