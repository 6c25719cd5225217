//! What NCR and Axiohm share beyond ESC/POS: real-time commands that start with `GS`, and
//! remote diagnostics. S2 is the NCR 7197 Series II manual, and APOS the APOS Premium manual.

pub mod actions;
pub mod diagnostics;
pub mod slip;

use super::dle::GS;
use crate::session::Question;

/// Answered only when the buffer drains, and without a side effect.
pub const SENTINEL: Question = Question::new(
    &[0x1B, 0x76],
    "a query that is answered when the fault ends",
);

/// A `DLE` that is cut off from its follower runs as Clear Printer, so `GS` is the safer prefix.
pub const PREFIX: u8 = GS;
