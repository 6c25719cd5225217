//! What Axiohm and NCR printers have in common.
//!
//! Pages are those of the APOS Premium user manual (APOS) and the 7197 Series II owner's manual (S2).

mod diagnostics;
pub mod relatives;

pub use diagnostics::Diagnostics;

use crate::dialect::ascii::{DLE, ESC, GS, US};
use crate::dialect::epson_style::{self, error_bits};
use crate::dialect::slip;
use crate::firmware::bits;
use crate::machine::Machine;
use crate::values::condition::Condition::*;
use crate::values::op::{Op, Recognised};
use crate::values::settings::Switch;

/// `real_time` is false on a link that does not carry real-time commands.
pub fn recognise(bytes: &[u8], real_time: bool) -> Recognised {
    let on_arrival = if real_time {
        Op::RealTime
    } else {
        Op::Harmless
    };
    Some(match *bytes {
        [DLE | US] | [GS, b'I'] | [GS, b'I', b'@'] => return None,
        [DLE, 0x04 | 0x05, ..] | [GS, 0x03 | 0x04, ..] => (3, on_arrival),
        [GS, 0x05, ..] => (2, on_arrival),
        // This is Clear Printer, and the next byte starts a command of its own (S2 p. 81). It
        // is not real-time (7193 manual), so it waits behind a fault or a job.
        [DLE, ..] => (1, Op::Control),
        [ESC, b'v', ..] | [US, b'V', ..] => (2, Op::Query),
        [GS, b'I', b'@', code, ..] => Diagnostics::recognise(code),
        [GS, b'I' | b'r', ..] => (3, Op::Query),
        [GS, 0xFF, ..] => (2, Op::Control),
        [0x14 | 0x15, ..] => (2, Op::Feed),
        [0x19, ..] => (1, Op::Cut),
        // This byte starts raster graphics, so a host must never send XON (S2 p. 68).
        [0x11, ..] => (73, Op::Print),
        [ESC, b'.', _, width, ..] => (6 + usize::from(width), Op::Print),
        [ESC, b'.', ..] => return None,
        [US, b't', ..] => (2, Op::Print),
        [ESC, b'[', ..] | [GS, b'@' | 0x10, ..] => (3, Op::Setting),
        [GS, 0x0E | 0x11, ..] | [US, 0x11, ..] => (2, Op::Setting),
        // Sleep, real-time commands on or off, and stored settings (A799II guide pp. 43, 94).
        [US, b'p', ..] => (2, Op::Setting),
        [US, b'z' | 0x03 | 0x08, ..] => (3, Op::Setting),
        [ESC, b'w', ..] => (3, Op::Control),
        [US, ..] => (2, Op::Unknown),
        _ => return epson_style::recognise(bytes),
    })
}

/// The real-time command that `bytes` start with, if it is whole.
pub fn leading_real_time(bytes: &[u8]) -> Option<&[u8]> {
    match bytes {
        [DLE, 0x04 | 0x05, ..] | [GS, 0x03 | 0x04, ..] => bytes.get(..3),
        [GS, 0x05, ..] => bytes.get(..2),
        _ => None,
    }
}

/// The status replies whose layout both printers share (APOS pp. 78, 88, 94-95; S2 pp. 128-146).
pub fn status(machine: &Machine, query: &[u8]) -> Option<u8> {
    let has = |condition| machine.has(condition);
    let (busy, drawer_closed) = (slip::is_busy(machine), !has(DrawerOpen));
    let is_error =
        busy && (!machine.is_on(Switch::NoCause) || machine.has_any(machine.model.faults));
    let (is_hybrid, has_slip) = (slip::is_fitted(machine), has(FormInserted));
    Some(match *query {
        [DLE | GS, 0x04, 2] => bits(
            0x12,
            [
                (0x04, has(CoverOpen)),
                (0x20, busy && has(PaperOut)),
                (0x40, is_error),
            ],
        ),
        [DLE | GS, 0x04, 3] => 0x12 | error_bits(machine),
        [DLE | GS, 0x04, n] => epson_style::real_time_status(machine, n)?,
        [GS, 0x05] => bits(
            0x80,
            [
                (0x03, has(PaperLow)),
                (0x04, has(CoverOpen)),
                (0x08, busy),
                (0x10, drawer_closed),
                (0x20, is_hybrid && !has_slip),
                (0x40, is_error),
            ],
        ),
        // The other bits are never set, because the faults that they report stop this query.
        [ESC, b'v'] => bits(
            0,
            [
                (0x01, has(PaperLow)),
                (0x02, has(CoverOpen)),
                (0x04, has(PaperOut)),
                (0x60, has_slip),
            ],
        ),
        // 7167 manual p. 172; A776 programming guide p. 88.
        [GS, b'r', 1 | b'1'] if is_hybrid => bits(
            0,
            [
                (0x03, has(PaperLow)),
                (0x0C, has(PaperOut)),
                (0x60, !has_slip),
            ],
        ),
        [GS, b'r', 1 | b'1'] => bits(0, [(0x05, has(PaperOut)), (0x02, has(CoverOpen))]),
        _ => return None,
    })
}
