//! Print commands and status bytes that ESC/POS shares with the command sets derived from it.

use crate::dialect::ascii::{ESC, FS, GS};
use crate::dialect::slip;
use crate::firmware::bits;
use crate::machine::Machine;
use crate::values::condition::Condition::*;
use crate::values::effect::Effect;
use crate::values::op::{Op, Recognised};
use crate::values::settings::Switch;

/// Reads what is left once a family has picked out its own commands.
pub fn recognise(bytes: &[u8]) -> Recognised {
    Some(match bytes {
        [] | [ESC | FS | GS] | [GS, b'V'] => return None,
        [b'\n' | 0x0C, ..] => (1, Op::Feed),
        [ESC, b'd' | b'J', ..] => (3, Op::Feed),
        [ESC, b'i' | b'm', ..] => (2, Op::Cut),
        [GS, b'V', mode, ..] => (if *mode >= 65 { 4 } else { 3 }, Op::Cut),
        [GS, b'v', b'0', ..] if bytes.len() >= 8 => {
            (8 + number(&bytes[4..]) * number(&bytes[6..]), Op::Print)
        }
        [GS, b'v'] | [GS, b'v', b'0', ..] => return None,
        [ESC, b'*', mode, _, _, ..] => (
            5 + number(&bytes[3..]) * if *mode < 32 { 1 } else { 3 },
            Op::Print,
        ),
        [ESC, b'*', ..] => return None,
        [ESC, b'p', ..] => (5, Op::Drawer),
        [ESC, b'@', ..] => (2, Op::Initialise),
        // The page area has eight parameters, so Toshiba's ESC W S swallows five more bytes.
        [ESC, b'W', ..] => (10, Op::Setting),
        [
            ESC,
            b'!' | b'-' | b'3' | b'E' | b'M' | b'R' | b'a' | b't',
            ..,
        ]
        | [GS, b'!' | b'B', ..] => (3, Op::Setting),
        // An unassigned pair or control byte is dropped (TM-T88II, Exception Processing).
        [ESC | FS | GS, ..] => (2, Op::Unknown),
        [..0x20, ..] => (1, Op::Unknown),
        _ => (1, Op::Text),
    })
}

/// The number in the first two bytes, the low one first.
pub fn number(bytes: &[u8]) -> usize {
    u16::from_le_bytes([bytes[0], bytes[1]]).into()
}

/// The reply to `DLE EOT n` (TM-U220 specification; iTherm 280 guide pp. 213-214).
pub fn real_time_status(machine: &Machine, n: u8) -> Option<u8> {
    let has = |condition| machine.has(condition);
    let errors = error_bits(machine);
    Some(match n {
        1 => bits(
            0x12,
            [(0x04, !has(DrawerOpen)), (0x08, slip::is_busy(machine))],
        ),
        2 => bits(
            0x12,
            [
                (0x04, has(CoverOpen)),
                (0x20, has(PaperOut)),
                (0x40, errors != 0),
            ],
        ),
        3 => 0x12 | errors,
        4 => bits(0x12, [(0x0C, has(PaperLow)), (0x60, has(PaperOut))]),
        5 => slip::status(machine)?,
        _ => return None,
    })
}

/// The causes of an error, as both `DLE EOT 3` and automatic status lay them out.
pub fn error_bits(machine: &Machine) -> u8 {
    bits(
        0,
        [
            (0x04, machine.has(MechanicalError)),
            (0x08, machine.cutter_failed()),
            (0x20, machine.has(Unrecoverable)),
            (0x40, machine.has_any(&[HeadHot, TemperatureOrVoltage])),
        ],
    )
}

/// `ESC = n`: bit 0 selects the printer.
pub fn select(machine: &mut Machine, n: u8) {
    let deselected = n & 1 == 0;
    if machine.is_on(Switch::Deselected) != deselected {
        machine.settings.set(Switch::Deselected, deselected);
        machine.record(Effect::SettingChanged);
    }
}

/// A deselected printer discards every buffered command but `ESC =`.
pub fn is_selected_for(machine: &Machine, command: &[u8]) -> bool {
    !machine.is_on(Switch::Deselected) || command.starts_with(&[ESC, b'='])
}

/// A text reply to `GS I` or `GS g`.
pub fn text_block(text: &[u8]) -> Vec<u8> {
    [b"\x5f", text, b"\0"].concat()
}
