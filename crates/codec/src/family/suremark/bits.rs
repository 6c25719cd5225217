//! What the status bytes mean. They are counted from 1.

use super::frames::{Frame, NATIVE};
use crate::session::Meaning;
use crate::values::condition::Severity::Warning;
use crate::values::condition::{Bit, Condition, Role, Term, all_of, read_bytes};
use crate::values::printable::hex;
use crate::values::source::{Source, manual};
use crate::values::vocabulary::*;

pub const USERS_GUIDE: Source = manual("SureMark User's Guide pp. 184-185");
pub const PROGRAMMING_GUIDE: Source = manual("SureMark 1xR and 2xR Programming Guide pp. 90-93");
const UG: Source = USERS_GUIDE;
const PG: Source = PROGRAMMING_GUIDE;

/// A till holds the buffer on purpose too, so this alone is no fault (User's Guide p. 177).
const HELD: Term = RECOVERY_NEEDED
    .severity(Warning)
    .means("Printing is on hold, after a fault or because the till asked for that")
    .remedy("If receipts do not come, run recover.");
const RECEIPT_FAULT: Term = UNSPECIFIED_ERROR
    .role(Role::Physical)
    .means("The cover is open, or the paper is out or jammed")
    .remedy("Check the paper and close the cover, then run recover.");
const NO_SLIP: Term = WAITING_FOR_FORM
    .role(Role::Latched)
    .means("A slip was not inserted in time");
const SLIP_JAM: Term = PAPER_JAM
    .means("The slip did not feed")
    .remedy("Take the slip out and insert it again, then run recover.");
const OFF_LINE: Term = OFFLINE
    .means("Off line, or an unrecoverable error")
    .remedy("Check the cover and the paper. If that fails, switch the printer off and on.");
const STORAGE_ERROR: Term = MEMORY_ERROR.severity(Warning).role(Role::Physical);
const NO_STORAGE: Term = STORAGE_FULL.severity(Warning);
const UNKNOWN_BITS: Term = UNKNOWN_CODE.means("Unknown status bits are set in");
const UNKNOWN_LENGTH: Term = UNKNOWN_CODE.means("No known SureMark sends a status of this length:");

/// In every frame. Bytes 9 to 12 are only in a native one.
const BITS: &[Bit] = &[
    Bit::set(1, 0x20, COVER_OPEN.means("The ribbon cover is open"), UG),
    Bit::clear(2, 0x02, FORM_INSERTED, UG),
    Bit::clear(2, 0x04, FORM_INSERTED, UG),
    Bit::set(2, 0x10, HELD, UG),
    Bit::set(2, 0x80, PRINTING.means("The buffer is nearly full"), UG),
    Bit::set(3, 0x21, NO_STORAGE, UG),
    Bit::set(
        3,
        0x02,
        MECHANICAL_ERROR.means("The print head did not find its home position"),
        UG,
    ),
    Bit::set(3, 0x04, NO_SLIP, UG),
    Bit::set(
        3,
        0x08,
        STORAGE_ERROR.means("Loading the flash memory or the settings failed"),
        UG,
    ),
    Bit::set(
        3,
        0x40,
        UNRECOVERABLE_ERROR.means("The firmware is damaged"),
        UG,
    ),
    Bit::set(7, 0x10, FEED_BUTTON, UG),
    Bit::set(7, 0x80, SLIP_JAM, UG),
    Bit::set(8, 0x20, PAPER_OUT, PG),
    Bit::set(
        8,
        0x80,
        HEAD_HOT.means("The print head or the motor is too hot"),
        PG,
    ),
    Bit::set(
        9,
        0x01,
        STORAGE_ERROR.means("The electronic journal has an error"),
        PG,
    ),
    Bit::set(9, 0x40, OFF_LINE, PG),
    Bit::set(11, 0x01, PAPER_JAM.means("The paper does not move"), PG),
    Bit::set(11, 0x20, CUTTER_ERROR.means("The cutter is jammed"), PG),
    Bit::set(
        11,
        0x04,
        CUTTER_ERROR
            .severity(Warning)
            .remedy("Check the cutter for scraps."),
        PG,
    ),
    Bit::set(11, 0x08, COVER_OPEN, PG),
    Bit::set(11, 0xC0, PAPER_LOW, PG),
    Bit::set(
        12,
        0x02,
        SLIP_JAM
            .severity(Warning)
            .means("The slip has slipped")
            .remedy("Check what was printed on it."),
        PG,
    ),
    Bit::set(
        12,
        0x08,
        COVER_OPEN.means("The slip station's cover is open"),
        PG,
    ),
    Bit::set(
        12,
        0x20,
        TEMPERATURE_OR_VOLTAGE
            .means("The supply voltage is too high")
            .remedy("Check the power supply."),
        PG,
    ),
];
const ONLY_SHORT: &[Bit] = &[Bit::set(1, 0x40, RECEIPT_FAULT, PG)];
const ONLY_NATIVE: &[Bit] = &[Bit::set(1, 0x40, COVER_OPEN, PG)];

/// The bits that the manuals give no meaning, by byte.
const UNKNOWN: [(usize, u8); 6] = [
    (7, 0x07),
    (8, 0x1F),
    (9, 0xBC),
    (10, 0xF9),
    (11, 0x12),
    (12, 0xD5),
];

/// No description of these bytes was found, and a healthy 1NR seems to set three bits in them.
/// So any other is only a warning.
const UNDESCRIBED: [(usize, u8); 4] = [(13, 0xFF), (14, 0xFF), (15, 0x7F), (16, 0x7E)];

/// Other makers' questions may leave this set, so it is no condition.
const COMMAND_REJECTED: u8 = 0x80;

pub fn meaning(frame: &Frame, bytes: &[u8]) -> Meaning {
    let status = frame.status();
    let own = if status.len() == NATIVE {
        ONLY_NATIVE
    } else {
        ONLY_SHORT
    };
    let mut conditions = [own, BITS]
        .map(|table| read_bytes(table, 1, status))
        .concat();
    let is_set =
        |&(place, mask): &(usize, u8)| status.get(place - 1).is_some_and(|byte| byte & mask != 0);
    if frame.parts().is_none() {
        conditions.push(UNKNOWN_LENGTH.with_code(hex(bytes), PG));
    } else if UNKNOWN.iter().any(is_set) {
        conditions.push(UNKNOWN_BITS.with_code(hex(bytes), PG));
    } else if UNDESCRIBED.iter().any(is_set) {
        conditions.push(UNKNOWN_BITS.severity(Warning).with_code(hex(bytes), PG));
    }
    // The native bytes tell more, but must not hide what the bytes before them show.
    if conditions.is_empty() {
        let short = frame.short_status();
        conditions = [ONLY_SHORT, BITS]
            .map(|table| read_bytes(table, 1, short))
            .concat();
    }
    let remarks = [
        (!frame.has_empty_buffer()).then(|| "data waiting".into()),
        (frame.byte(1) & COMMAND_REJECTED != 0).then(|| "a command was rejected".into()),
        (!frame.data().is_empty()).then(|| format!("data {}", hex(frame.data()))),
    ];
    remarks
        .into_iter()
        .flatten()
        .fold(Meaning::of(conditions), |meaning, words: String| {
            meaning.and(words)
        })
}

pub fn conditions() -> Vec<Condition> {
    let mut all = [ONLY_NATIVE, ONLY_SHORT, BITS].map(all_of).concat();
    all.push(UNKNOWN_CODE.condition(PG));
    all
}
