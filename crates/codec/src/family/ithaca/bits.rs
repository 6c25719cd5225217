//! What the bits and codes of the replies mean.

use crate::values::condition::{Bit, Role, Severity, Term};
use crate::values::source::{Source, assumed, manual};
use crate::values::vocabulary::*;

/// A row with this source is cited from the guide of the series that it is read for.
pub const GUIDE: Source = manual("each series' own guide");
const EPIC_880: Source = manual("Epic 880 guide p. 171");

pub const IN_ERROR: Term = UNSPECIFIED_ERROR
    .remedy("Clear any jam or form, and press RESUME. If that fails, run recover --clear.");
pub const BLOCKED: Term = OFFLINE
    .means("Printing is blocked by the cover or the paper")
    .remedy("Check the cover and the paper.");
pub const CUTTER: Term =
    CUTTER_ERROR.remedy("Open the cover, clear the cutter, close it, then run recover --clear.");
pub const CARRIAGE: Term =
    MECHANICAL_ERROR.remedy("Clear any jam, close the cover, then run recover --clear.");
const JAMMED: Term = PAPER_JAM.remedy(
    "Open the cover, clear the paper path and close it. If the fault stays, run recover --clear.",
);
const TICKET: Term = FORM_INSERTED
    .means("A ticket is in the transport")
    .remedy("Take it, unless it is being printed.");
pub const UNKNOWN_BITS: Term = UNKNOWN_CODE.means("Unknown status bits are set in");
/// The guide gives these bits no meaning, so a healthy printer may set them.
pub const UNDEFINED_BITS: Term = UNKNOWN_CODE
    .means("Status bits that its manual leaves undefined are set in")
    .severity(Severity::Warning)
    .remedy("Check the printer's lights, and that it prints.");
pub const UNKNOWN_LENGTH: Term =
    UNKNOWN_CODE.means("No known Ithaca sends a status of this length:");

/// `ENQ 20`, r1 to r3.
pub const ALL_STATUS_BITS: &[Bit] = &[
    Bit::set(1, 0x03, DRAWER_OPEN, GUIDE),
    Bit::set(1, 0x04, PAPER_OUT, GUIDE),
    Bit::set(1, 0x28, FORM_INSERTED, GUIDE),
    Bit::set(
        1,
        0x10,
        PAPER_LOW,
        assumed("\"paper error\" is low or out on later models"),
    ),
    Bit::clear(2, 0x02, COVER_OPEN, GUIDE),
    Bit::set(2, 0x08, POWER_CYCLED, GUIDE),
    Bit::set(2, 0x10, IN_ERROR, GUIDE),
    Bit::set(2, 0x20, WAITING_FOR_FORM, GUIDE),
    Bit::set(3, 0x08, WAITING_FOR_FORM, GUIDE),
    Bit::set(3, 0x20, BLOCKED, GUIDE),
];
pub const JAM: &[Bit] = &[Bit::set(3, 0x04, JAMMED, GUIDE)];
pub const JAM_AND_TICKET: &[Bit] = &[JAM[0], Bit::set(1, 0x08, TICKET, GUIDE)];

/// `ENQ 22`, but for bits 3 and 4.
pub const ERROR_BITS: &[Bit] = &[
    Bit::set(1, 0x01, COVER_OPEN, GUIDE),
    Bit::set(1, 0x02, PAPER_LOW, GUIDE),
    Bit::set(1, 0x04, PAPER_OUT, GUIDE),
    Bit::set(1, 0x20, CUTTER, GUIDE),
    Bit::set(1, 0x80, CARRIAGE, GUIDE),
];
pub const CARTRIDGES: &[Bit] = &[
    Bit::set(1, 0x08, INK_LOW, GUIDE),
    Bit::set(1, 0x10, CARTRIDGE_MISSING, GUIDE),
];
pub const EPIC_JAM: &[Bit] = &[Bit::set(1, 0x10, JAMMED, GUIDE)];
pub const RELATIVE_ERRORS: &[Bit] = &[
    CARTRIDGES[0],
    Bit::set(
        1,
        0x10,
        JAMMED.means("A paper jam, or on an inkjet a missing cartridge"),
        GUIDE,
    ),
];

/// `ENQ 29` of the Epic 880.
pub const JAM_PLACES: &[Bit] = &[
    Bit::set(
        1,
        0x01,
        JAMMED.means("Paper jam before the cutter"),
        EPIC_880,
    ),
    Bit::set(
        1,
        0x02,
        JAMMED.means("Paper jam after the cutter"),
        EPIC_880,
    ),
    Bit::set(1, 0x08, TICKET, EPIC_880),
    Bit::set(1, 0x10, JAMMED.means("Paper at the jam sensor"), EPIC_880),
];

/// The second byte of `ENQ 15`.
pub const ACTIVITIES: &[(u8, Term)] = &[
    (
        0x41,
        WAITING_FOR_FORM.means("Waiting for the slip path to be cleared"),
    ),
    (0x42, WAITING_FOR_FORM),
    (
        0x43,
        PRINTING.means("Slip mechanism error, which clears by itself"),
    ),
    (
        0x44,
        WAITING_FOR_FORM.means("Waiting for a form to validate, or for a clear path"),
    ),
    (0x45, PRINTING),
    (
        0x46,
        WAITING_FOR_FORM.means("Waiting for the slip to be taken out"),
    ),
    (0x48, PRINTING.means("The cheque reader is starting")),
    (0x49, WAITING_FOR_FORM.means("Waiting for a cheque")),
    (0x4A, PRINTING.means("Reading a cheque")),
    (0x4B, PRINTING.means("Reading a cheque")),
    (0x4F, MICR_ERROR),
];
pub const IDLE: u8 = 0x40;
pub const PASSING_STATE: Term = UNKNOWN_CODE
    .severity(Severity::Info)
    .role(Role::Working)
    .remedy("Wait: the manual says that unlisted states clear by themselves.");

/// The yes-or-no inquiries: the id, what ACK says, and the condition that NAK shows.
pub const VERDICTS: &[(u8, &str, Result<Term, &str>)] = &[
    (1, "drawer 1 closed", Ok(DRAWER_OPEN)),
    (2, "drawer 2 closed", Ok(DRAWER_OPEN)),
    (3, "paper not low", Ok(PAPER_LOW)),
    (4, "paper present", Ok(PAPER_OUT)),
    (5, "no form at the slip sensor", Ok(FORM_INSERTED)),
    (6, "no form at the position sensor", Ok(FORM_INSERTED)),
    (7, "form clamp closed", Err("form clamp open")),
    (8, "cover closed", Ok(COVER_OPEN)),
    (9, "buffer empty", Err("data waiting")),
    (10, "reset accepted, not yet done", Err("reset refused")),
    (
        11,
        "was switched on or reset; the flag is now clear",
        Err("not reset since last asked"),
    ),
    (12, "cheque read aborted", Err("NAK")),
    (14, "no mechanical error", Ok(CARRIAGE)),
];
