//! The tables that the 7197 shares with its relatives of both makers. Each model gives its sources.

use crate::dialect::dle::{CAUSE, ERROR, ESC_V, GS_ENQ, PAPER, PRINTER, SLIP, SLIP_WAIT};
use crate::values::condition::{Bit, Role, Term};
use crate::values::source::Source;
use crate::values::vocabulary::*;

pub const EITHER_COVER: Term = COVER_OPEN
    .means("The receipt cover or the ribbon cover is open")
    .remedy("Close both covers until they latch.");

/// The error outlasts the jam, and recovery then tries the slip motor again.
pub const SLIP_JAM: Term = PAPER_JAM
    .means("A slip or the print carriage has jammed")
    .remedy("Open the ribbon cover, take the slip out, close it, then run recover.")
    .role(Role::Latched);

/// The replies to `EOT 1` to `4`, with a source for each.
pub const fn status(cover: Term, [printer, cause, error, paper]: [Source; 4]) -> [Bit; 11] {
    [
        Bit::clear(PRINTER, 0x04, DRAWER_OPEN, printer),
        Bit::set(PRINTER, 0x08, OFFLINE, printer),
        Bit::set(CAUSE, 0x04, cover, cause),
        Bit::set(CAUSE, 0x08, FEED_BUTTON, cause),
        Bit::set(CAUSE, 0x20, PAPER_OUT, cause),
        Bit::set(CAUSE, 0x40, UNSPECIFIED_ERROR, cause),
        Bit::set(ERROR, 0x08, CUTTER_ERROR, error),
        Bit::set(ERROR, 0x20, UNRECOVERABLE_ERROR, error),
        Bit::set(ERROR, 0x40, TEMPERATURE_OR_VOLTAGE, error),
        Bit::set(PAPER, 0x0C, PAPER_LOW, paper),
        Bit::set(PAPER, 0x60, PAPER_OUT, paper),
    ]
}

/// What a slip station adds to them.
pub const fn slip(jam: Source, wait: Source) -> [Bit; 4] {
    [
        Bit::set(ERROR, 0x04, SLIP_JAM, jam),
        Bit::set(SLIP, 0x08, SLIP_WAIT, wait),
        Bit::clear(SLIP, 0x20, FORM_INSERTED, wait),
        Bit::clear(SLIP, 0x40, FORM_INSERTED, wait),
    ]
}

/// A receipt model's replies to `ESC v` and `GS r`, and to `GS ENQ`.
pub const fn receipt_buffered(buffered: Source, enquiry: Source) -> [Bit; 13] {
    [
        Bit::set(ESC_V, 0x01, PAPER_LOW, buffered),
        Bit::set(ESC_V, 0x02, COVER_OPEN, buffered),
        Bit::set(ESC_V, 0x04, PAPER_OUT, buffered),
        Bit::set(ESC_V, 0x08, CUTTER_ERROR, buffered),
        Bit::set(ESC_V, 0x60, TEMPERATURE_OR_VOLTAGE, buffered),
        Bit::set(1, 0x05, PAPER_OUT, buffered),
        Bit::set(1, 0x02, COVER_OPEN, buffered),
        Bit::clear(2, 0x03, DRAWER_OPEN, buffered),
        Bit::set(GS_ENQ, 0x03, PAPER_LOW, enquiry),
        Bit::set(GS_ENQ, 0x04, COVER_OPEN, enquiry),
        Bit::set(GS_ENQ, 0x08, OFFLINE, enquiry),
        Bit::clear(GS_ENQ, 0x10, DRAWER_OPEN, enquiry),
        Bit::set(GS_ENQ, 0x40, UNSPECIFIED_ERROR, enquiry),
    ]
}

/// The same replies of a hybrid, in which several bits have other meanings.
pub const fn hybrid_buffered(buffered: Source, enquiry: Source) -> [Bit; 17] {
    [
        Bit::set(ESC_V, 0x01, PAPER_LOW, buffered),
        Bit::set(ESC_V, 0x02, EITHER_COVER, buffered),
        Bit::set(ESC_V, 0x04, PAPER_OUT, buffered),
        Bit::set(
            ESC_V,
            0x08,
            CUTTER_ERROR.means("A knife error, or on NCR's models a slip jam"),
            buffered,
        ),
        Bit::set(ESC_V, 0x60, FORM_INSERTED, buffered),
        Bit::set(ESC_V, 0x80, TEMPERATURE_OR_VOLTAGE, buffered),
        Bit::set(1, 0x03, PAPER_LOW, buffered),
        Bit::set(1, 0x0C, PAPER_OUT, buffered),
        Bit::clear(1, 0x20, FORM_INSERTED, buffered),
        Bit::clear(1, 0x40, FORM_INSERTED, buffered),
        Bit::clear(2, 0x03, DRAWER_OPEN, buffered),
        Bit::set(GS_ENQ, 0x03, PAPER_LOW, enquiry),
        Bit::set(GS_ENQ, 0x04, EITHER_COVER, enquiry),
        Bit::set(GS_ENQ, 0x08, OFFLINE, enquiry),
        Bit::clear(GS_ENQ, 0x10, DRAWER_OPEN, enquiry),
        Bit::clear(GS_ENQ, 0x20, FORM_INSERTED, enquiry),
        Bit::set(GS_ENQ, 0x40, UNSPECIFIED_ERROR, enquiry),
    ]
}

/// The bits of those replies that mean the same on both, for a printer that may be either.
pub const fn common_buffered(buffered: Source, enquiry: Source) -> [Bit; 11] {
    [
        Bit::set(ESC_V, 0x01, PAPER_LOW, buffered),
        Bit::set(ESC_V, 0x02, COVER_OPEN, buffered),
        Bit::set(ESC_V, 0x04, PAPER_OUT, buffered),
        Bit::set(ESC_V, 0x08, CUTTER_ERROR, buffered),
        Bit::set(1, 0x04, PAPER_OUT, buffered),
        Bit::clear(2, 0x03, DRAWER_OPEN, buffered),
        Bit::set(GS_ENQ, 0x03, PAPER_LOW, enquiry),
        Bit::set(GS_ENQ, 0x04, COVER_OPEN, enquiry),
        Bit::set(GS_ENQ, 0x08, OFFLINE, enquiry),
        Bit::clear(GS_ENQ, 0x10, DRAWER_OPEN, enquiry),
        Bit::set(GS_ENQ, 0x40, UNSPECIFIED_ERROR, enquiry),
    ]
}
