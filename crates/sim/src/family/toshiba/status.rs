//! Status codes and reply frames (pp. 3-45, 3-48, 5-199, 11-7, 11-8).

use crate::machine::Machine;
use crate::values::condition::Condition::{self, *};
use crate::values::settings::{PrintMode, Switch};

/// The example id on p. 10-3.
pub(super) const PRINTER_ID: [u8; 2] = [0x03, 0x51];
/// One of five levels, whose values are not known.
pub(super) const BATTERY: u8 = 0x05;

pub(super) const REQUESTED: u8 = b'1';
pub(super) const AUTOMATIC: u8 = b'2';
const BUFFER: u8 = b'3';

/// One state in both numberings.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Code {
    /// The two ASCII digits, read as hex: "13" is 0x13.
    pub digits: u8,
    pub binary: u8,
}

const fn code(digits: u8, binary: u8) -> Code {
    Code { digits, binary }
}

const IDLE: Code = code(0x00, 0x00);
const COVER_OPEN: Code = code(0x01, 0x01);
const WORKING: Code = code(0x02, 0x0B);
const COVER_ERROR: Code = code(0x15, 0x05);
pub(super) const FINISHED: Code = code(0x40, 0x10);
pub(super) const SAVING: Code = code(0x55, 0x55);
const EVENTS: [Code; 3] = [FINISHED, code(0x38, 0x38), code(0x41, 0x41)];
const WAITS: [Code; 5] = [
    code(0x04, 0x14),
    code(0x05, 0x0F),
    code(0x45, 0x45),
    code(0x46, 0x46),
    code(0x47, 0x47),
];
const FLASH_AND_PAPER_END: [Code; 4] = [
    code(0x09, 0x0D),
    code(0x50, 0x08),
    code(0x51, 0x09),
    code(0x54, 0x0E),
];

/// Only one code is reported, so the first that applies wins.
const CAUSES: &[(Condition, Code)] = &[
    (CommandError, code(0x06, 0x02)),
    (PaperJam, code(0x11, 0x03)),
    (CutterError, code(0x12, 0x12)),
    (CutterJammed, code(0x12, 0x12)),
    (PaperOut, code(0x13, 0x04)),
    (RibbonOut, code(0x21, 0x21)),
    (HeadFailure, code(0x17, 0x06)),
    (HeadHot, code(0x18, 0x07)),
    (MotorHot, code(0x16, 0x16)),
    (TemperatureOrVoltage, code(0x19, 0x19)),
    (BatteryLow, code(0x36, 0x0A)),
    (Paused, WAITS[0]),
    (LabelWaiting, WAITS[1]),
];

impl Code {
    pub fn of(machine: &Machine) -> Self {
        if let Some(raw) = machine.settings.code {
            return Self::from_raw(machine.settings.mode, raw);
        }
        if machine.has(CoverOpen) {
            return if machine.has_print_data() {
                COVER_ERROR
            } else {
                COVER_OPEN
            };
        }
        let cause = CAUSES.iter().find(|(condition, _)| machine.has(*condition));
        cause.map_or(
            if machine.printing() { WORKING } else { IDLE },
            |&(_, code)| code,
        )
    }

    /// `raw` is in the numbering of the mode's own status frame.
    fn from_raw(mode: PrintMode, raw: u8) -> Self {
        let mut known = (CAUSES.iter().map(|&(_, code)| code))
            .chain([WORKING, COVER_ERROR, FINISHED])
            .chain(FLASH_AND_PAPER_END);
        let matches = |code: &Self| {
            raw == if mode == PrintMode::Tpcl {
                code.digits
            } else {
                code.binary
            }
        };
        known.find(matches).unwrap_or(code(raw, raw))
    }

    pub fn can_print(self) -> bool {
        self == IDLE || self == WORKING || EVENTS.contains(&self)
    }

    pub fn is_error(self) -> bool {
        !self.can_print() && self != COVER_OPEN && self != SAVING && !WAITS.contains(&self)
    }

    /// The status, the type and the labels left.
    pub fn ascii_fields(self, machine: &Machine, kind: u8) -> Vec<u8> {
        let labels = u8::from(machine.has_print_data() && self != SAVING);
        // B-SP compatibility leaves the reply to `ESC WB` as it is (pp. 5-200, 5-203).
        let is_merged = machine.is_on(Switch::BSpCompatible) && kind != BUFFER;
        let digits = match self.digits {
            0x04 | 0x05 | 0x45..=0x47 | 0x55 if is_merged => 0x02,
            0x19 | 0x32 | 0x33 if is_merged => 0x18,
            digits => digits,
        };
        format!("{digits:02X}{}{labels:04}", char::from(kind)).into_bytes()
    }

    pub fn frame(self, machine: &Machine, kind: u8) -> Vec<u8> {
        match machine.settings.mode {
            PrintMode::Tpcl => wrap(machine, &self.ascii_fields(machine, kind)),
            _ => wrap(
                machine,
                &[PRINTER_ID[0], PRINTER_ID[1], self.binary, BATTERY],
            ),
        }
    }
}

/// The fields of the reply to `ESC WB`, which states the `length` of its own frame.
pub(super) fn buffer_fields(machine: &Machine, length: usize) -> Vec<u8> {
    let size = machine.model.room / 1024;
    let free = size.saturating_sub(machine.buffer.used().div_ceil(1024) + usize::from(machine.job));
    let mut fields = Code::of(machine).ascii_fields(machine, BUFFER);
    fields.extend(format!("{length}{free:05}{size:05}").bytes());
    fields
}

pub(super) fn wrap(machine: &Machine, payload: &[u8]) -> Vec<u8> {
    match machine.settings.mode {
        PrintMode::Tpcl => [b"\x01\x02", payload, b"\x03\x04\r\n"].concat(),
        _ => [b"\x02", payload].concat(),
    }
}
