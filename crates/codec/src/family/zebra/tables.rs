//! The fields of `~HS` and the flags of `~HQES`.

use crate::values::condition::{Bit, Role, Term};
use crate::values::source::{Source, manual};
use crate::values::vocabulary::*;

pub const GUIDE: Source = manual("Zebra programming guide, ~HS and ~HQ");
const KIOSK: Source = manual("Zebra programming guide, ~HQES on the KR403");

const HEAD_OPEN: Term = COVER_OPEN
    .means("The print head is open")
    .remedy("Close the print head until it latches.");
const NO_MEDIA: Term = PAPER_OUT.remedy("Load media and close the print head.");
const PAUSE: Term = PAUSED.remedy("Press PAUSE, or run recover. Queued labels then print.");
const CUTTER: Term = CUTTER_ERROR
    .role(Role::Physical)
    .remedy("Switch the printer off, clear the cutter, and switch it on.");

/// By field of the first `~HS` string, counted from 1.
pub const FIRST_STRING: &[Bit] = &[
    Bit::set(2, 1, NO_MEDIA, GUIDE),
    Bit::set(3, 1, PAUSE, GUIDE),
    Bit::set(6, 1, PRINTING.means("The receive buffer is full"), GUIDE),
    Bit::set(7, 1, DIAGNOSTIC_MODE, GUIDE),
    Bit::set(
        10,
        1,
        MEMORY_ERROR
            .role(Role::Physical)
            .means("RAM is corrupt, and the configuration is lost")
            .remedy("Set the printer up again. If it comes back, have it serviced."),
        GUIDE,
    ),
    Bit::set(
        11,
        1,
        AMBIENT_TEMPERATURE.means("The print head is too cold"),
        GUIDE,
    ),
    Bit::set(12, 1, HEAD_HOT, GUIDE),
];
pub const SECOND_STRING: &[Bit] = &[
    Bit::set(3, 1, HEAD_OPEN, GUIDE),
    Bit::set(4, 1, RIBBON_OUT, GUIDE),
    Bit::set(8, 1, LABEL_WAITING, GUIDE),
];
pub const FIRST_WIDTHS: &[usize] = &[3, 1, 1, 4, 3, 1, 1, 1, 3, 1, 1, 1];
pub const SECOND_WIDTHS: &[usize] = &[3, 1, 1, 1, 1, 1, 1, 1, 8, 1, 3];

pub const ERRORS: u8 = 1;
pub const WARNINGS: u8 = 2;
pub const FLAGS: &[Bit] = &[
    Bit::set(ERRORS, 0x1, NO_MEDIA, GUIDE),
    Bit::set(ERRORS, 0x2, RIBBON_OUT, GUIDE),
    Bit::set(ERRORS, 0x4, HEAD_OPEN, GUIDE),
    Bit::set(ERRORS, 0x8, CUTTER, GUIDE),
    Bit::set(ERRORS, 0x10, HEAD_HOT, GUIDE),
    Bit::set(ERRORS, 0x20, MOTOR_HOT, GUIDE),
    Bit::set(
        ERRORS,
        0x40,
        HEAD_FAILURE.means("The print head has a bad element"),
        GUIDE,
    ),
    Bit::set(
        ERRORS,
        0x80,
        HEAD_FAILURE.means("The print head is not detected"),
        GUIDE,
    ),
    Bit::set(
        ERRORS,
        0x100,
        UNRECOVERABLE_ERROR.means("The firmware configuration is invalid"),
        GUIDE,
    ),
    Bit::set(
        ERRORS,
        0x200,
        HEAD_FAILURE.means("The print head's thermistor is open"),
        GUIDE,
    ),
    Bit::set(
        ERRORS,
        0x1000 | 0x4000 | 0x8000 | 0x2_0000,
        PAPER_JAM,
        KIOSK,
    ),
    Bit::set(
        ERRORS,
        0x2000,
        MECHANICAL_ERROR
            .role(Role::Physical)
            .means("The presenter is not running")
            .remedy("Clear the presenter, and switch the printer off and on."),
        KIOSK,
    ),
    Bit::set(ERRORS, 0x1_0000, PAUSE, KIOSK),
    Bit::set(ERRORS, 0x4_0000 | 0x8_0000, BLACK_MARK_ERROR, KIOSK),
    Bit::set(
        WARNINGS,
        0x1,
        MAINTENANCE_DUE
            .means("The media needs calibrating")
            .remedy("Calibrate the media."),
        GUIDE,
    ),
    Bit::set(
        WARNINGS,
        0x4,
        MAINTENANCE_DUE
            .means("The print head is worn")
            .remedy("Have the head replaced."),
        GUIDE,
    ),
    Bit::set(
        WARNINGS,
        0x2,
        MAINTENANCE_DUE
            .means("The print head needs cleaning")
            .remedy("Clean the head."),
        GUIDE,
    ),
    Bit::set(WARNINGS, 0x8, PAPER_LOW, KIOSK),
];
/// The KR403 reports where its paper is as warnings.
pub const POSITION_SENSORS: u64 = 0xFF0;
