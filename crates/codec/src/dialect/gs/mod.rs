//! What NCR and Axiohm share beyond ESC/POS: real-time commands that start with `GS`, and
//! remote diagnostics. S2 is the NCR 7197 Series II manual, and APOS the APOS Premium manual.

pub mod actions;
pub mod bits;
pub mod diagnostics;
pub mod slip;

use super::dle::{self, Dialect, Fitted, GS};
use crate::values::model::{Support, support};
use crate::values::source::{Source, assumed};

/// A receipt printer with no tables of its own yet.
pub const RECEIPT: Dialect = Dialect {
    // A `DLE` that is cut off from its follower runs as Clear Printer, so `GS` is the safer prefix.
    prefix: GS,
    of_relatives: &bits::slip(OF_HYBRIDS, OF_HYBRIDS),
    slip: Fitted::Maybe,
    fills_when_stalled: true,
    sentinel: &[0x1B, 0x76],
    ..dle::PLAIN
};

pub const HYBRID: Dialect = Dialect {
    of_relatives: &[],
    slip: Fitted::Yes,
    ..RECEIPT
};

pub const OF_HYBRIDS: Source = assumed("as on the hybrids 7158, 7167, A760 and A776");

/// How each ability of a relative of the 7197 and the APOS is known.
pub const fn abilities(
    slip: Fitted,
    status: &'static [Source],
    probe: &'static [Source],
    recovery: &'static [Source],
    reset: &'static [Source],
) -> [Support; 7] {
    const REBOOT: &[Source] = &[assumed("documented only as the end of a firmware download")];
    const TEST: &[Source] = &[assumed("as on the 7197 Series II and the A794")];
    let (questions, clear) = match slip {
        Fitted::No => ("1D 04 01 to 04", "1D 03 02, or 10 05 02"),
        _ => ("1D 04 01 to 05", "1D 03 02; 1D 03 03 for a slip"),
    };
    [
        support("status", questions, status),
        support("probe", "1F 56, GS I @", probe),
        support("recover", "1D 03 01, or 10 05 01", recovery),
        support("recover --clear", clear, recovery),
        support("reset", "1D 03 02, 10 00, 1B 40", reset),
        support("reset --hard", "1D FF", REBOOT),
        support("test", slip::SUPPORT.method, TEST),
    ]
}
