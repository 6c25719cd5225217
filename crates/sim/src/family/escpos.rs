//! Epson ESC/POS and its clones, after the ESC/POS programming guide, version 10.01.

use crate::dialect::ascii::{DLE, ESC, GS};
use crate::dialect::epson_style::{self, error_bits, real_time_status, text_block};
use crate::dialect::slip;
use crate::firmware::{Firmware, bits};
use crate::machine::{Machine, Power};
use crate::values::condition::Condition::{self, *};
use crate::values::effect::Effect;
use crate::values::op::{Op, Recognised};
use crate::values::settings::Switch;

const RECOVERABLE: &[Condition] = &[CutterError, MechanicalError];

/// Lines fed, head firings, cuts and hours: the resettable counter's number, its value, and the
/// lifetime value, whose number has bit 7 set.
const COUNTERS: [(u8, u32, u32); 4] = [
    (20, 4_000, 10_000),
    (21, 96_000, 240_000),
    (50, 48, 120),
    (70, 300, 750),
];

#[derive(Default)]
pub(crate) struct EscPos {
    wiped_counters: [bool; COUNTERS.len()],
    /// The reply that a lagging printer still owes.
    withheld: Vec<u8>,
}

impl EscPos {
    fn answer(&self, machine: &Machine, query: &[u8]) -> Option<Vec<u8>> {
        Some(match *query {
            [DLE, 0x04, n] => vec![real_time_status(machine, n)?],
            [DLE, 0x14, 7, 1] => self.watched_state(machine),
            [GS, b'I', n] => identity(machine, n)?,
            [GS, b'r', 1 | b'1'] | [ESC, b'v'] => vec![bits(0, [(0x03, machine.has(PaperLow))])],
            [GS, b'r', 2 | b'2'] => vec![u8::from(!machine.has(DrawerOpen))],
            [GS, b'g', b'2', 0, number, 0] => {
                let index = COUNTERS
                    .iter()
                    .position(|counter| counter.0 == number & 0x7F)?;
                let value = match (number & 0x80 != 0, self.wiped_counters[index]) {
                    (true, _) => COUNTERS[index].2,
                    (false, true) => 0,
                    (false, false) => COUNTERS[index].1,
                };
                text_block(value.to_string().as_bytes())
            }
            _ => return None,
        })
    }

    fn reply(&mut self, machine: &mut Machine, mut reply: Vec<u8>) {
        if machine.is_on(Switch::Lagging) {
            std::mem::swap(&mut reply, &mut self.withheld);
        }
        machine.send(&reply);
    }

    /// `GS ( E`: function 1 enters user setting mode, and 2 leaves it by a reset.
    fn user_setting(&mut self, machine: &mut Machine, function: &[u8]) {
        match function {
            b"\x01IN" => {
                machine.in_setup = true;
                self.reply(machine, vec![0x37, 0x20, 0x00]);
            }
            b"\x02OUT" if machine.in_setup => {
                machine.in_setup = false;
                machine.reboot();
            }
            [3 | 5 | 11, ..] if machine.in_setup => machine.record(Effect::SettingChanged),
            _ => {}
        }
    }
}

fn identity(machine: &Machine, n: u8) -> Option<Vec<u8>> {
    // The clone's texts are those that the owner of a Rongta RP326 reported.
    let (firmware, model, serial) = if machine.is_on(Switch::Clone) {
        ("7.03 ESC/POS", "TM-T88III", "")
    } else if machine.is_on(Switch::SlipOnly) {
        ("1.01", "TM-U295", "SIM0000001")
    } else if slip::is_fitted(machine) {
        ("1.01", "TM-H5000II", "SIM0000001")
    } else {
        ("1.01", "TM-T90", "SIM0000001")
    };
    Some(match n {
        1 | b'1' => vec![if machine.is_on(Switch::Clone) {
            0x20
        } else {
            0x2E
        }],
        2 | b'2' => vec![0x02],
        3 | b'3' => vec![0x01],
        65 => text_block(firmware.as_bytes()),
        66 => text_block(b"EPSON"),
        67 => text_block(machine.settings.name_or(model)),
        68 => text_block(serial.as_bytes()),
        69 => text_block(b""),
        _ => return None,
    })
}

impl Firmware for EscPos {
    fn recognise(&self, machine: &Machine, bytes: &[u8]) -> Recognised {
        // Neither a clone nor the TM-U295 has the later commands.
        let genuine = !machine.is_on(Switch::Clone) && !machine.is_on(Switch::SlipOnly);
        Some(match *bytes {
            [DLE] | [DLE, 0x04] => return None,
            [DLE, 0x04, 7 | 8 | 0x12, ..] => (4, Op::Harmless),
            [DLE, 0x04 | 0x05, ..] => (3, Op::RealTime),
            [DLE, 0x14] if genuine => return None,
            [DLE, 0x14, 1 | 2, ..] if genuine => (5, Op::RealTime),
            [DLE, 0x14, 7, ..] if genuine => (4, Op::RealTime),
            [DLE, 0x14, 8, ..] if genuine => (10, Op::RealTime),
            [ESC, b'v', ..] => (2, Op::Query),
            [ESC, b'@', ..] => (2, Op::Control),
            [GS, b'I' | b'r', ..] => (3, Op::Query),
            [ESC, b'=', ..] | [GS, b'a', ..] => (3, Op::Control),
            [GS, b'g', b'2', ..] if genuine => (6, Op::Query),
            [GS, b'g', ..] if genuine => (6, Op::Control),
            [GS, b'(', _, low, high, ..] if genuine => (
                5 + usize::from(u16::from_le_bytes([low, high])),
                Op::Control,
            ),
            [GS, b'(', ..] if genuine => return None,
            _ => return epson_style::recognise(bytes),
        })
    }

    fn execute(&mut self, machine: &mut Machine, command: &[u8]) {
        match *command {
            [DLE, 0x05, n @ (1 | 2)] if machine.has_any(RECOVERABLE) || machine.cutter_failed() => {
                if n == 2 {
                    machine.discard();
                }
                machine.clear_errors(RECOVERABLE);
            }
            [DLE, 0x05, 3] => slip::cancel_wait(machine),
            [DLE, 0x14, 8, 1, 3, 0x14, 1, 6, 2, 8] => {
                slip::cancel_wait(machine);
                machine.discard();
                machine.clear_errors(RECOVERABLE);
                self.reply(machine, vec![0x37, 0x25, 0x00]);
            }
            [DLE, 0x14, 1, _, _] => machine.record(Effect::DrawerOpened),
            [DLE, 0x14, 2, 1, 8] => {
                machine.send(&[0x3B, 0x30, 0x00]);
                machine.record(Effect::SettingChanged);
                machine.shut_down(Power::Off);
            }
            [ESC, b'@'] => {
                machine.initialise();
                machine.auto_status = machine.is_on(Switch::AutoStatus);
            }
            [ESC, b'=', n] => epson_style::select(machine, n),
            [GS, b'a', n] => {
                machine.auto_status = n != 0;
                machine.record(Effect::SettingChanged);
                if n != 0 {
                    machine.send(&self.watched_state(machine));
                }
            }
            [GS, b'g', b'0', 0, number, 0] => {
                if let Some(index) = COUNTERS.iter().position(|counter| counter.0 == number) {
                    self.wiped_counters[index] = true;
                    machine.record(Effect::CounterCleared);
                }
            }
            [GS, b'(', b'E', _, _, ref function @ ..] => self.user_setting(machine, function),
            _ => {
                if let Some(reply) = self.answer(machine, command) {
                    self.reply(machine, reply);
                }
            }
        }
    }

    fn watched_state(&self, machine: &Machine) -> Vec<u8> {
        let has = |condition| machine.has(condition);
        vec![
            bits(
                0x10,
                [
                    (0x04, !has(DrawerOpen)),
                    (0x08, slip::is_busy(machine)),
                    (0x20, has(CoverOpen)),
                ],
            ),
            error_bits(machine),
            bits(0, [(0x03, has(PaperLow)), (0x0C, has(PaperOut))]),
            // An RP326 sets these reserved bits.
            bits(0, [(0x0F, machine.is_on(Switch::Clone))]),
        ]
    }

    fn runs_real_time_inside_commands(&self) -> bool {
        true
    }

    fn obeys(&self, machine: &Machine, command: &[u8]) -> bool {
        let allowed_in_setup = matches!(command, [GS, b'(', b'E', ..] | [GS, b'I', ..]);
        epson_style::is_selected_for(machine, command) && (allowed_in_setup || !machine.in_setup)
    }

    fn react(&mut self, machine: &mut Machine) {
        slip::react(machine);
    }

    fn started(&mut self, _machine: &mut Machine, _by_command: bool) {
        self.withheld.clear();
    }
}
