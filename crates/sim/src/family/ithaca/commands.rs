//! The two command sets of an Ithaca.

use crate::dialect::ascii::{DLE, ESC, GS};
use crate::dialect::epson_style;
use crate::values::op::{Op, Recognised};

pub(super) const ENQ: u8 = 0x05;

/// 90PLUS guide Rev Q pp. 75-78, 105; 80PLUS guide p. 56. `inquiries` are the ids now answered.
pub(super) fn native(bytes: &[u8], inquiries: &[u8]) -> Recognised {
    Some(match *bytes {
        [] | [ENQ | ESC | 0x01] => return None,
        [ENQ, id, ..] if inquiries.contains(&id) => (2, Op::RealTime),
        [ENQ, ..] => (2, Op::Unknown),
        // Multidrop takes the next byte as an address (p. 78).
        [0x01, 0x00 | b'A'..=b'C' | b'Z', ..] => (2, Op::Harmless),
        [0x01, ..] => (2, Op::Swallowed),
        [b'\n' | b'\r' | 0x0C, ..] => (1, Op::Feed),
        [0x18, ..] => (1, Op::Control),
        [ESC, b'v', ..] => (2, Op::Cut),
        [ESC, b'K', _, _, ..] => (4 + epson_style::number(&bytes[2..]), Op::Print),
        [ESC, b'K', ..] => return None,
        [ESC, b'x', ..] => (3, Op::Drawer),
        [ESC, b'@', ..] => (2, Op::Initialise),
        [ESC, b'8' | b'9', ..] => (2, Op::Setting),
        [ESC, b'W' | b'~', ..] => (3, Op::Setting),
        [ESC, 0x19, ..] => (4, Op::Setting),
        [ESC, b'q', ..] => (3, Op::Query),
        [ESC, b'w' | b'y', ..] => (3, Op::Control),
        [ESC, ..] => (2, Op::Unknown),
        [..0x20, ..] => (1, Op::Unknown),
        _ => (1, Op::Text),
    })
}

/// The ESC/POS emulation (90PLUS guide Rev Q pp. 92-98).
pub(super) fn epos(bytes: &[u8]) -> Recognised {
    Some(match bytes {
        [DLE] => return None,
        [DLE, 0x04 | 0x05, ..] => (3, Op::RealTime),
        [ESC, b'v', ..] => (2, Op::Query),
        [GS, b'I' | b'r', ..] => (3, Op::Query),
        [ESC, b'y', ..] => (3, Op::Control),
        // Automatic status is a special order (p. i), and there is no second device to select.
        [GS, b'a', ..] | [ESC, b'=', ..] => (3, Op::Harmless),
        // With no page mode, the rest of Toshiba's ESC W S is text and a line feed.
        [ESC, b'W', ..] => (2, Op::Unknown),
        _ => return epson_style::recognise(bytes),
    })
}
