//! Axiohm APOS Premium. Pages are those of its user manual, FDE 3107312 issue A.

use crate::dialect::dle::{CAUSE, Dialect, ERROR, ESC_V, GS_ENQ, PAPER, PRINTER, SLIP, SLIP_WAIT};
use crate::dialect::gs::{self, OF_HYBRIDS, actions, bits};
use crate::values::condition::{Bit, Term};
use crate::values::model::{Detection, Model, support};
use crate::values::source::{Source, assumed, manual};
use crate::values::vocabulary::*;

pub const USB_IDS: (u16, Option<u16>) = (0x05D9, Some(0xA000));
pub const OTHER_USB_TARGET: &str =
    "On USB it does not answer through the printer device file: use the target usb:05d9:a000.";

const STATUS: Source = manual("APOS Premium manual pp. 94-95");
const RECOVERY: Source = manual("APOS Premium manual p. 93");
const BUFFERED: Source = manual("APOS Premium manual pp. 78, 88");
const A794: Source = assumed("Axiohm A794 owner's guide");

pub static APOS: Model = Model {
    id: "axiohm-apos",
    maker: "Axiohm",
    name: "Axiohm APOS Premium",
    forms: actions::FORMS,
    support: &[
        support("status", "1D 04 01 to 04", &[STATUS]),
        support(
            "probe",
            "1F 56, 1F 0A, GS I @",
            &[
                manual("APOS Premium manual pp. 82, 90"),
                assumed("counter codes of the A794"),
            ],
        ),
        support("recover", "1D 03 01, or 10 05 01", &[RECOVERY]),
        support("recover --clear", "1D 03 02, or 10 05 02", &[RECOVERY]),
        support("reset", "1D 03 02, 10 00, 1B 40", &[RECOVERY, A794]),
        support(
            "reset --hard",
            "1D FF",
            &[assumed("documented only as the way out of download mode")],
        ),
        gs::slip::SUPPORT,
    ],
    silence_causes: &[OTHER_USB_TARGET],
    detection: Detection {
        usb: &[USB_IDS],
        id_marks: &["AXIOHM"],
        ..Detection::NONE
    },
};

// Printing resumes only after a recovery command, whatever the fault was.
const COVER: Term = COVER_OPEN.remedy("Close the cover, then run recover.");
const NO_PAPER: Term =
    PAPER_OUT.remedy("Open the cover, load a new roll, close it, then run recover.");
const OUT_OF_RANGE: Term = TEMPERATURE_OR_VOLTAGE
    .remedy("Let the head cool, or check the power supply if it is not hot, then run recover.");
const HALTED: Term = RECOVERY_NEEDED
    .means("Stopped by a jam, or waiting to be told that a fault is over")
    .remedy("Open the cover, clear any jam, close it, then run recover.");

const BUSY: Term = OFFLINE
    .means("Busy, with no cause given")
    .remedy("If it is printing, ask again. Otherwise it waits to be told that a fault is over: open and close the cover, then run recover.");

pub const fn status(source: Source) -> [Bit; 10] {
    [
        Bit::clear(PRINTER, 0x04, DRAWER_OPEN, source),
        Bit::set(PRINTER, 0x08, BUSY, source),
        Bit::set(CAUSE, 0x04, COVER, source),
        Bit::set(CAUSE, 0x08, FEED_BUTTON, source),
        Bit::set(CAUSE, 0x20, NO_PAPER, source),
        Bit::set(CAUSE, 0x40, HALTED, source),
        Bit::set(ERROR, 0x08, CUTTER_ERROR, source),
        Bit::set(ERROR, 0x20, UNRECOVERABLE_ERROR, source),
        Bit::set(ERROR, 0x40, OUT_OF_RANGE, source),
        Bit::set(PAPER, 0x60, NO_PAPER, source),
    ]
}

/// The APOS has no paper-low sensor and no slip station. Its relatives went under its name first.
pub const OF_RELATIVES: &[Bit] = &[
    Bit::set(PAPER, 0x0C, PAPER_LOW, assumed("as on the A799II and A760")),
    Bit::set(ERROR, 0x04, bits::SLIP_JAM, OF_HYBRIDS),
    Bit::set(SLIP, 0x08, SLIP_WAIT, OF_HYBRIDS),
    Bit::clear(SLIP, 0x20, FORM_INSERTED, OF_HYBRIDS),
    Bit::clear(SLIP, 0x40, FORM_INSERTED, OF_HYBRIDS),
];

pub const DIALECT: Dialect = Dialect {
    status: &status(STATUS),
    of_relatives: OF_RELATIVES,
    resumes_by_itself: false,
    automatic: &[
        Bit::clear(1, 0x04, DRAWER_OPEN, OLDER_MODELS),
        Bit::set(1, 0x08, BUSY, OLDER_MODELS),
        Bit::set(1, 0x20, COVER, OLDER_MODELS),
        Bit::set(1, 0x40, FEED_BUTTON, OLDER_MODELS),
        Bit::set(2, 0x04, MECHANICAL_ERROR, OLDER_MODELS),
        Bit::set(2, 0x08, CUTTER_ERROR, OLDER_MODELS),
        Bit::set(2, 0x20, UNRECOVERABLE_ERROR, OLDER_MODELS),
        Bit::set(2, 0x40, HALTED, OLDER_MODELS),
        Bit::set(3, 0x04, NO_PAPER, OLDER_MODELS),
    ],
    buffered: &[
        Bit::set(ESC_V, 0x02, COVER, BUFFERED),
        Bit::set(ESC_V, 0x04, NO_PAPER, BUFFERED),
        Bit::set(ESC_V, 0x08, CUTTER_ERROR, BUFFERED),
        Bit::set(ESC_V, 0x60, OUT_OF_RANGE, BUFFERED),
        Bit::set(1, 0x05, NO_PAPER, BUFFERED),
        Bit::set(1, 0x02, COVER, BUFFERED),
        Bit::clear(4, 0x03, DRAWER_OPEN, BUFFERED),
        Bit::set(GS_ENQ, 0x04, COVER, A794),
        Bit::set(GS_ENQ, 0x08, BUSY, manual("APOS Premium manual pp. 91-92")),
        Bit::clear(GS_ENQ, 0x10, DRAWER_OPEN, A794),
        Bit::set(GS_ENQ, 0x40, HALTED, A794),
    ],
    ..gs::RECEIPT
};

pub const OLDER_MODELS: Source = assumed("automatic status of the 7158 and 7193");
