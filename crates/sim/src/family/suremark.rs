//! IBM and Toshiba SureMark 4610, after its User's Guide (UG, GA27-4151) and the Programming Guide
//! for the 1xR and 2xR (PG, GA27-5005).

use crate::dialect::ascii::{DLE, ESC, GS};
use crate::firmware::{Firmware, bits};
use crate::machine::Machine;
use crate::values::condition::Condition::*;
use crate::values::effect::Effect;
use crate::values::op::{Op, Recognised};
use crate::values::settings::Switch;
use std::time::Duration;

const ENQ: u8 = 0x05;
const XON: u8 = 0x11;
const XON_PERIOD: Duration = Duration::from_secs(3);
/// The line count starts at the value of XON, which is the hardest for a host to read.
const FIRST_LINE: u8 = XON;

/// What a frame answers, in status byte 5.
const UNASKED: u8 = 0x00;
const ID: u8 = 0x01;
const STATUS: u8 = 0x02;
const COUNTER: u8 = 0x08;

#[derive(Default)]
pub(crate) struct SureMark {
    has_rejected: bool,
    /// After power-on it sends XON until the host speaks (UG p. 31).
    next_xon: Option<Duration>,
}

fn is_short(machine: &Machine) -> bool {
    machine.is_on(Switch::ShortStatus)
}

/// UG pp. 184-185; PG pp. 90-93.
fn status(machine: &Machine, answers: u8, has_rejected: bool) -> Vec<u8> {
    let has = |condition| machine.has(condition);
    let short = is_short(machine);
    let undivided =
        machine.has_any(&[PaperOut, PaperJam, TemperatureOrVoltage]) || machine.cutter_failed();
    let has_data = machine.has_print_data() || machine.buffer.used() > 0;
    let is_held = machine.halted || (machine.stalled() && has_data);
    let lines = machine
        .paper
        .printed()
        .iter()
        .filter(|&&byte| byte == b'\n');
    let mut bytes = vec![
        bits(
            0,
            [
                (0x08, short),
                (0x40, has(CoverOpen) || (short && undivided)),
                (0x80, has_rejected),
            ],
        ),
        bits(
            0x08,
            [
                (0x07, !has(FormInserted)),
                (0x10, is_held),
                (0x40, !has_data),
            ],
        ),
        bits(
            0,
            [
                (0x02, has(MechanicalError)),
                (0x04, has(WaitingForForm)),
                (0x40, has(Unrecoverable)),
            ],
        ),
        if short { 0x44 } else { 0x19 },
        0x20 | answers,
        FIRST_LINE.wrapping_add(lines.count() as u8),
        bits(0x20, [(0x08, !has(DrawerOpen))]),
        bits(0, [(0x20, has(PaperOut) && !short), (0x80, has(HeadHot))]),
    ];
    if !short {
        bytes.extend([
            bits(0, [(0x40, has(Unrecoverable) || has(TemperatureOrVoltage))]),
            0,
            bits(
                0,
                [
                    (0x01, has(PaperJam)),
                    (0x20, machine.cutter_failed()),
                    (0x40, has(PaperLow)),
                    (0xC0, has(PaperOut)),
                ],
            ),
            bits(0, [(0x20, has(TemperatureOrVoltage))]),
        ]);
        bytes.extend([0; 4]);
    }
    bytes
}

/// The count leaves out the bytes that escaping adds (UG pp. 31, 184).
fn frame(machine: &Machine, status: &[u8], data: &[u8]) -> Vec<u8> {
    let count = (2 + status.len() + data.len()) as u16;
    let escape = |byte| match byte {
        0x10 | 0x11 | 0x13 if machine.is_on(Switch::XonXoff) => vec![DLE, byte ^ 0x21],
        byte => vec![byte],
    };
    [&count.to_be_bytes(), status, data]
        .concat()
        .into_iter()
        .flat_map(escape)
        .collect()
}

/// The short id is a real Tx6's. The model byte of the native one is not known (PG p. 15).
fn id(machine: &Machine) -> &'static [u8] {
    if is_short(machine) {
        &[0x30, 0x03, 0x08, 0x00, 0x44]
    } else {
        &[0x30, 0x0A, 0, 0x19, 0, 0x48, 0, 0, 0, 0, 0, 0, 0, 0, 0]
    }
}

impl SureMark {
    fn answer(&mut self, machine: &mut Machine, answers: u8, data: &[u8]) {
        let status = status(machine, answers, std::mem::take(&mut self.has_rejected));
        machine.send(&frame(machine, &status, data));
    }
}

fn release(machine: &mut Machine) {
    machine.clear_errors(&[CutterError, MechanicalError]);
    if std::mem::take(&mut machine.halted) && !machine.faulted() {
        machine.record(Effect::Resumed);
    }
}

impl Firmware for SureMark {
    fn recognise(&self, _machine: &Machine, bytes: &[u8]) -> Recognised {
        Some(match bytes {
            [] | [DLE | ESC | GS] => return None,
            [DLE, ENQ, ..] | [GS, b'I', ..] => (3, Op::RealTime),
            [ESC, b'v', ..] => (2, Op::Query),
            [ESC, b'Q', ..] => (3, Op::Query),
            [ESC, 0x00, ..] => (4, Op::Query),
            [ESC, b'7', ..] => (2, Op::Control),
            [ESC, b'@', ..] => (2, Op::Initialise),
            [ESC, b'W' | b'=' | b'M', ..] => (3, Op::Setting),
            [ESC, b'x', ..] => (2, Op::Print),
            [ESC, b'*', _, width, height, ..] => (
                5 + usize::from(*width) * usize::from(*height) * 8,
                Op::Print,
            ),
            [ESC, b'*', ..] => return None,
            [ESC, b'p', ..] => (5, Op::Drawer),
            [b'\n', ..] => (1, Op::Feed),
            [0x0C, ..] => (1, Op::Cut),
            // These only set the bit that says that a command was rejected.
            [DLE, 0x04, ..] | [ESC, 0x06, ..] => (2, Op::RealTime),
            [DLE | ESC | GS, ..] => (2, Op::Unknown),
            [..0x20, ..] => (1, Op::Unknown),
            _ => (1, Op::Text),
        })
    }

    fn execute(&mut self, machine: &mut Machine, command: &[u8]) {
        match *command {
            [DLE, ENQ, 0x34] | [ESC, 0x00, 0x80, 0x00] => self.answer(machine, STATUS, &[]),
            [ESC, b'v'] => self.answer(machine, UNASKED, &[]),
            [GS, b'I', 0x01] => self.answer(machine, ID, id(machine)),
            [ESC, b'Q', 0x81] => self.answer(machine, COUNTER, &[0x01, 0x11]),
            [ESC, b'Q', 0x85] => self.answer(machine, COUNTER, &[0x00, 0xFA]),
            [ESC, b'Q', 0x86] => self.answer(machine, COUNTER, &[0x00, 0x02]),
            [ESC, b'7'] => machine.halted = true,
            [DLE, ENQ, 0x31] => release(machine),
            [DLE, ENQ, 0x32] => {
                machine.discard();
                machine.clear_errors(&[WaitingForForm]);
                release(machine);
                self.answer(machine, UNASKED, &[]);
            }
            [DLE, ENQ, 0x40] if machine.is_on(Switch::InstantReset) => {
                machine.reboot_in(Duration::ZERO)
            }
            [DLE, ENQ, 0x40] => machine.reboot(),
            [DLE, ENQ, n @ 0x41..=0x43] => {
                machine.auto_status = n == 0x41 || (n == 0x43 && machine.auto_status);
                machine.record(Effect::SettingChanged);
            }
            _ => self.has_rejected = true,
        }
    }

    fn watched_state(&self, machine: &Machine) -> Vec<u8> {
        frame(machine, &status(machine, UNASKED, false), &[])
    }

    fn intercept(&mut self, _machine: &mut Machine, _byte: u8) -> bool {
        self.next_xon = None;
        false
    }

    fn react(&mut self, machine: &mut Machine) {
        // A setting makes it wait for the host after a fault (UG p. 140).
        machine.halted |= machine.is_on(Switch::WaitsForRelease) && machine.faulted();
        if self.next_xon.is_some_and(|time| time <= machine.now) {
            self.next_xon = Some(machine.now + XON_PERIOD);
            machine.send(&[XON]);
        }
    }

    fn deadline(&self) -> Option<Duration> {
        self.next_xon
    }

    fn started(&mut self, machine: &mut Machine, by_command: bool) {
        let announces = !by_command && machine.is_on(Switch::XonXoff);
        *self = Self {
            next_xon: announces.then_some(machine.now + XON_PERIOD),
            ..Self::default()
        };
    }
}
