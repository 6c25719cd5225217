//! A reply: a count that includes itself, the status bytes, and any data (User's Guide p. 184).
//!
//! With XON/XOFF, `11` and `13` are flow control and `10` begins an escape (p. 31). With DTR/DSR
//! all three are data. Sources disagree on the bit that tells the two apart, so each frame is
//! read both ways, and its form decides.

use crate::session::{Question, Scan};

pub const STATUS: Question = Question::new(&[0x10, 0x05, 0x34], "status");
pub const IDENTITY: Question = Question::new(&[0x1D, 0x49, 0x01], "status and identity");

pub const SHORT: usize = 8;
pub const NATIVE: usize = 16;
const LONGEST_WITH_ID: usize = 2 + NATIVE + 15;
const ESCAPE: u8 = 0x10;
const FLOW_CONTROL: [u8; 2] = [0x11, 0x13];

/// What a frame answers, in status byte 5.
const HAS_ID: u8 = 0x01;
const WAS_REQUESTED: u8 = 0x02;
const HAS_COUNTER: u8 = 0x08;
/// A cheque, a flash read or an image.
const HAS_OTHER_DATA: u8 = 0x94;

/// A whole frame, without its count and its escapes.
pub struct Frame {
    body: Vec<u8>,
}

enum Fit {
    No,
    Partial,
    Whole(Frame),
}

impl Frame {
    /// The frame that these bytes are, given that no more belong to it.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match (decide(bytes), fit(bytes)) {
            (Fit::Whole(frame), _) | (_, Fit::Whole(frame)) => Some(frame),
            _ => None,
        }
    }

    /// A status byte, counted from 1 as the manuals do.
    pub fn byte(&self, number: usize) -> u8 {
        self.body[number - 1]
    }

    /// The status bytes and the data; `None` for a length that no manual accounts for.
    pub fn parts(&self) -> Option<(&[u8], &[u8])> {
        let answers = self.byte(5);
        let data_lengths: &[usize] = match self.body.len() {
            // The answer to a status request has no data, so its length still tells its kind.
            _ if answers & HAS_OTHER_DATA != 0 && answers & WAS_REQUESTED == 0 => {
                return Some(self.body.split_at(SHORT));
            }
            _ if answers & HAS_ID != 0 => &[5, 15],
            _ if answers & HAS_COUNTER != 0 => &[2],
            // On request, compatibility mode appends the native bytes (Programming Guide p. 14).
            length if length == SHORT + NATIVE => return Some((&self.body[SHORT..], &[])),
            _ => &[0],
        };
        let fits = |status: &usize| {
            data_lengths
                .iter()
                .any(|data| status + data == self.body.len())
        };
        let length = [SHORT, NATIVE].into_iter().find(fits)?;
        Some(self.body.split_at(length))
    }

    pub fn status(&self) -> &[u8] {
        self.parts().map_or(self.short_status(), |parts| parts.0)
    }

    /// The eight bytes with which every frame begins.
    pub fn short_status(&self) -> &[u8] {
        &self.body[..SHORT]
    }

    pub fn data(&self) -> &[u8] {
        self.parts().map_or(&[], |parts| parts.1)
    }

    pub fn is_held(&self) -> bool {
        self.byte(2) & 0x10 != 0
    }

    pub fn has_empty_buffer(&self) -> bool {
        self.byte(2) & 0x40 != 0
    }

    pub fn has_id(&self) -> bool {
        self.byte(5) & HAS_ID != 0
    }

    pub fn answers(&self, question: &[u8]) -> bool {
        let answers = self.byte(5);
        match question {
            [0x10, 0x05, 0x34] | [0x1B, 0x00, 0x80, 0x00] => answers & WAS_REQUESTED != 0,
            [0x1D, 0x49, 0x01] => self.has_id(),
            [0x1B, 0x51, _] => answers & HAS_COUNTER != 0,
            [0x10, 0x05, 0x32] | [0x1B, 0x76, ..] | [0x1D, 0x4E, 0x05, 0x00] => true,
            _ => false,
        }
    }

    /// Flow control that was taken for data shifts the bytes after it, which shows in these bits.
    fn seems_unshifted(&self) -> bool {
        let mut known_bytes = self.status().iter().take(12).skip(SHORT);
        self.byte(5) & 0x20 != 0
            && self.byte(7) & 0x27 == 0x20
            && self.byte(8) & 0x1F == 0
            && known_bytes.all(|byte| !FLOW_CONTROL.contains(byte))
    }
}

fn fit(bytes: &[u8]) -> Fit {
    let has_fixed_bits = bytes
        .iter()
        .take(5)
        .enumerate()
        .all(|(at, &byte)| match at {
            0 => byte == 0,
            1 => usize::from(byte) >= 2 + SHORT,
            3 => byte & 0x08 != 0,
            _ => byte & 0x10 == 0,
        });
    let has_other_data = bytes.get(6).is_none_or(|byte| byte & HAS_OTHER_DATA != 0);
    match bytes.get(1).map(|&count| usize::from(count)) {
        _ if !has_fixed_bits => Fit::No,
        // The middle of a damaged frame can pass for a long one, which would swallow the next few.
        Some(count) if count > LONGEST_WITH_ID && !has_other_data => Fit::No,
        Some(count) if bytes.len() > count => Fit::No,
        Some(count) if bytes.len() == count => Fit::Whole(Frame {
            body: bytes[2..].to_vec(),
        }),
        _ => Fit::Partial,
    }
}

fn fit_escaped(bytes: &[u8]) -> Fit {
    let mut rest = bytes.iter().filter(|byte| !FLOW_CONTROL.contains(byte));
    let mut plain = Vec::new();
    while let Some(&byte) = rest.next() {
        match (byte == ESCAPE).then(|| rest.next()) {
            None => plain.push(byte),
            Some(Some(code @ 0x30..=0x32)) => plain.push(code ^ 0x21),
            Some(Some(_)) => return Fit::No,
            Some(None) => break,
        }
    }
    fit(&plain)
}

fn decide(bytes: &[u8]) -> Fit {
    match (fit(bytes), fit_escaped(bytes)) {
        (_, Fit::Whole(frame)) | (Fit::Whole(frame), Fit::No) => Fit::Whole(frame),
        (Fit::Whole(frame), _) if !bytes.contains(&ESCAPE) && frame.seems_unshifted() => {
            Fit::Whole(frame)
        }
        (Fit::No, Fit::No) => Fit::No,
        _ => Fit::Partial,
    }
}

pub fn scan(question: &[u8], pending: &[u8]) -> Scan {
    match decide(pending) {
        Fit::No => Scan::FirstIsJunk,
        Fit::Partial => Scan::More,
        Fit::Whole(frame) if frame.answers(question) => Scan::Reply,
        // A till can have it report every change, and shares its answers with us.
        Fit::Whole(_) => Scan::Pushed,
    }
}
