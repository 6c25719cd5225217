//! Status codes. Forms A and C give two digits and form B a byte, in different numberings.
//!
//! The meanings are the manual's. The severities and remedies are inferred from them.

use crate::session::Meaning;
use crate::values::condition::{Condition, Role, Term};
use crate::values::source::{Source, assumed, manual};
use crate::values::vocabulary::*;

pub const EIS: Source = manual("B-EP interface specification pp. 3-45, 5-199");
pub const DRIVER: Source =
    assumed("open-source drivers for the B-EV4D (rastertotpcl) and the B-SA4T");

/// A status as it came.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Code {
    Digits([u8; 2]),
    Byte(u8),
}

pub struct Row {
    digits: Option<[u8; 2]>,
    byte: Option<u8>,
    /// A condition, or the words for a code that is none.
    says: Result<Term, &'static str>,
}

const fn row(digits: &[u8; 2], byte: u8, says: Result<Term, &'static str>) -> Row {
    Row {
        digits: Some(*digits),
        byte: Some(byte),
        says,
    }
}

const fn digits_only(digits: &[u8; 2], says: Result<Term, &'static str>) -> Row {
    Row {
        digits: Some(*digits),
        byte: None,
        says,
    }
}

const IDLE: Row = row(b"00", 0x00, Err("idle"));
const OPEN: Row = row(b"01", 0x01, Ok(COVER_OPEN));
pub const WORKING: Row = row(b"02", 0x0B, Ok(PRINTING));
const PAUSE: Row = row(b"04", 0x14, Ok(PAUSED.role(Role::Physical)));
const PEELED: Row = row(b"05", 0x0F, Ok(LABEL_WAITING));
const SYNTAX: Row = row(b"06", 0x02, Ok(COMMAND_ERROR));
const JAM: Row = row(
    b"11",
    0x03,
    Ok(PAPER_JAM.remedy("Clear and reload the paper. Check the sensor type and the label size.")),
);
const NO_PAPER: Row = row(b"13", 0x04, Ok(PAPER_OUT));
const OPEN_ERROR: Row = row(
    b"15",
    0x05,
    Ok(COVER_OPEN
        .means("The cover was opened during a job")
        .remedy("Close the cover. If the error stays, run reset.")),
);
pub const HOT: Row = row(b"18", 0x07, Ok(HEAD_HOT));
pub const FINISHED: Row = row(b"40", 0x10, Err("job finished, or ready after a reset"));
const FED: Row = digits_only(b"41", Err("feed finished"));
const WRITE_FAILED: Row = row(
    b"50",
    0x08,
    Ok(MEMORY_ERROR.means("Writing to storage failed")),
);
const ERASE_FAILED: Row = row(
    b"51",
    0x09,
    Ok(MEMORY_ERROR.means("Erasing storage failed")),
);
const FULL: Row = row(b"54", 0x0E, Ok(STORAGE_FULL));
pub const SAVING: Row = row(
    b"55",
    0x55,
    Ok(PRINTING
        .means("Saving commands or glyphs")
        .remedy("Let the sender finish. If it has gone, run reset.")),
);
const DEAD_DOTS: Term = HEAD_FAILURE
    .means("The print head has dead dots")
    .remedy("Have the head replaced.");
const RAN_OUT_AFTER: Term = PAPER_OUT.means("The job printed in full, and then the paper ran out");

/// The codes of every model. Each series adds those below.
const SHARED: &[Row] = &[
    IDLE,
    OPEN,
    WORKING,
    PAUSE,
    PEELED,
    SYNTAX,
    NO_PAPER,
    JAM,
    OPEN_ERROR,
    HOT,
    FINISHED,
    FED,
    WRITE_FAILED,
    ERASE_FAILED,
    FULL,
    SAVING,
];

pub const PORTABLE: &[Row] = &[
    Row {
        digits: None,
        byte: Some(0x0C),
        says: Ok(LINE_ERROR),
    },
    row(b"09", 0x0D, Ok(RAN_OUT_AFTER)),
    row(b"17", 0x06, Ok(DEAD_DOTS)),
    row(b"19", 0x19, Ok(AMBIENT_TEMPERATURE)),
    row(
        b"32",
        0x32,
        Ok(BATTERY_ERROR.means("The battery's temperature is abnormal")),
    ),
    row(
        b"33",
        0x33,
        Ok(BATTERY_ERROR
            .means("The battery is too hot")
            .remedy("Switch the printer off, and let the battery cool or replace it.")),
    ),
    row(b"36", 0x0A, Ok(BATTERY_LOW)),
    row(
        b"37",
        0x37,
        Ok(BATTERY_ERROR
            .means("Charging fault")
            .remedy("Check the adapter and the battery.")),
    ),
    row(b"38", 0x38, Err("Bluetooth setting stored")),
    row(b"39", 0x39, Ok(RADIO_ERROR)),
    row(
        b"45",
        0x45,
        Ok(PRINTING
            .means("Waiting for the battery to recover")
            .remedy("Wait, and charge it soon.")),
    ),
    row(
        b"46",
        0x46,
        Ok(PRINTING.means("Waiting for the head to cool")),
    ),
    row(
        b"47",
        0x47,
        Ok(PRINTING.means("Waiting for the motor to cool")),
    ),
];

/// What a B-EP's form A may mean until its B-SP compatibility is known to be off (p. 5-200).
pub const MERGED: &[Row] = &[
    digits_only(
        b"02",
        Ok(PRINTING
            .means("Working or, in B-SP compatibility, paused or holding a label")
            .remedy("Wait. If nothing prints, take the label or press PAUSE.")),
    ),
    digits_only(
        b"18",
        Ok(HEAD_HOT
            .means("The print head is too hot or, in B-SP compatibility, the battery or the air is too hot or cold")
            .remedy("Let it cool in a mild place. If the battery is hot, switch the printer off.")),
    ),
];

pub const DESKTOP: &[Row] = &[
    digits_only(
        b"03",
        Ok(PRINTING.means("Another host is using the printer")),
    ),
    digits_only(b"07", Ok(LINE_ERROR)),
    digits_only(
        b"12",
        Ok(CUTTER_ERROR
            .role(Role::Physical)
            .means("Paper jam at the cutter")
            .remedy("Open the cover, clear the cutter, close it and press RESTART.")),
    ),
    digits_only(b"16", Ok(MOTOR_HOT)),
    digits_only(b"17", Ok(DEAD_DOTS)),
    digits_only(b"21", Ok(RIBBON_OUT)),
    digits_only(b"22", OPEN_ERROR.says),
    digits_only(b"23", Ok(RAN_OUT_AFTER)),
    digits_only(
        b"55",
        Ok(PRINTING
            .means("Saving commands, preparing its card, or stopped by a memory (EEPROM) error")
            .remedy("Let the sender finish. If this stays, run reset, and then have it serviced.")),
    ),
];

impl Code {
    pub fn is(self, row: &Row) -> bool {
        match self {
            Self::Digits(digits) => row.digits == Some(digits),
            Self::Byte(byte) => row.byte == Some(byte),
        }
    }

    pub fn meaning(self, table: &[Row], source: Source) -> Meaning {
        let row = table.iter().chain(SHARED).find(|row| self.is(row));
        match (row.map(|row| row.says), self) {
            (Some(Ok(term)), _) => Meaning::of(vec![term.condition(source)]),
            (Some(Err(words)), _) => Meaning::words(words),
            (None, Self::Digits([tens, ones])) => Meaning::of(vec![UNKNOWN_CODE.with_code(
                format!("\"{}{}\"", char::from(tens), char::from(ones)),
                source,
            )]),
            (None, Self::Byte(byte)) => {
                Meaning::of(vec![UNKNOWN_CODE.with_code(format!("{byte:02X}"), source)])
            }
        }
    }
}

pub fn conditions(table: &[Row], source: Source) -> Vec<Condition> {
    let terms = SHARED
        .iter()
        .chain(table)
        .filter_map(|row| row.says.ok())
        .chain([UNKNOWN_CODE]);
    terms.map(|term| term.condition(source)).collect()
}
