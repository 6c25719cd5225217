//! Axiohm APOS Premium. Pages are those of its user manual, FDE 3107312 issue A.

use crate::dialect::ascii::{DLE, ESC, GS, US};
use crate::dialect::axiohm_ncr::{self, Diagnostics, leading_real_time};
use crate::dialect::epson_style::{self, text_block};
use crate::firmware::{Firmware, bits};
use crate::machine::Machine;
use crate::values::condition::Condition::*;
use crate::values::effect::Effect;
use crate::values::link::{Channel, Interface};
use crate::values::op::{Op, Recognised};

const MODEL: &str = "APOS PREMIUM";
/// Boot, then flash (p. 90).
const VERSIONS: &[u8; 8] = b"1.071.15";

pub(crate) struct Apos {
    diagnostics: Diagnostics,
    /// It takes opening and closing the cover as the sign that someone has helped (p. 93).
    waits_for_cover: bool,
}

impl Default for Apos {
    fn default() -> Self {
        Self {
            diagnostics: Diagnostics::new(MODEL, VERSIONS, 0xB3),
            waits_for_cover: false,
        }
    }
}

impl Apos {
    fn recover(&mut self, machine: &mut Machine, discard: bool) {
        if machine.halted && !self.waits_for_cover && !machine.has_any(machine.model.faults) {
            if discard {
                machine.discard();
            }
            machine.halted = false;
            machine.record(Effect::ErrorCleared);
        }
    }
}

fn answer(machine: &Machine, query: &[u8]) -> Option<Vec<u8>> {
    Some(match *query {
        [GS, b'r', 4 | b'4'] => vec![bits(0, [(0x03, !machine.has(DrawerOpen))])],
        // The ids are those of its closest relative (A630 manual p. 47).
        [GS, b'I', 1 | b'1'] => vec![0x36],
        [GS, b'I', b'B'] => text_block(b"AXIOHM"),
        [GS, b'I', b'C'] => text_block(machine.settings.name_or(MODEL)),
        [GS, b'I', b'D'] => text_block(b"1234567890"),
        [GS, b'x'] => b"0000000001".to_vec(),
        [US, b'V'] => VERSIONS.to_vec(),
        [US, 0x0A, 0x84] => b"\x8424.00\0".to_vec(),
        [US, 0x0A, 0x85] => b"\x8531.00\0".to_vec(),
        _ => vec![axiohm_ncr::status(machine, query)?],
    })
}

impl Firmware for Apos {
    fn recognise(&self, machine: &Machine, bytes: &[u8]) -> Recognised {
        Some(match bytes {
            [US, 0x0A | b'v', ..] => (3, Op::Query),
            [GS, b'x', ..] => (2, Op::Query),
            [GS, b'u', ..] => (12, Op::Setting),
            [GS, b'a', ..] | [ESC, b'=', ..] => (3, Op::Control),
            // On USB, real-time commands have an endpoint of their own (p. 30).
            _ => return axiohm_ncr::recognise(bytes, machine.interface != Interface::Usb),
        })
    }

    fn execute(&mut self, machine: &mut Machine, command: &[u8]) {
        match *command {
            [GS, 0x03, n @ (1 | 2)] | [DLE, 0x05, n @ (1 | 2)] => self.recover(machine, n == 2),
            [DLE] => machine.initialise(),
            [GS, 0xFF] => machine.reboot(),
            [ESC, b'=', n] => epson_style::select(machine, n),
            [GS, b'a', n] => {
                machine.auto_status = n != 0;
                machine.record(Effect::SettingChanged);
            }
            [GS, b'I', b'@', code, ref data @ ..] => self.diagnostics.execute(machine, code, data),
            _ => machine.send(&answer(machine, command).unwrap_or_default()),
        }
    }

    /// Unsolicited status (p. 87; bytes 1 to 3 as on the 7158 and 7193).
    fn watched_state(&self, machine: &Machine) -> Vec<u8> {
        let has = |condition| machine.has(condition);
        let recoverable = machine.has_any(&[CoverOpen, PaperOut, HeadHot, TemperatureOrVoltage]);
        vec![
            bits(
                0x10,
                [
                    (0x04, !has(DrawerOpen)),
                    (0x08, machine.stalled()),
                    (0x20, has(CoverOpen)),
                ],
            ),
            bits(
                0,
                [
                    (0x04, has(PaperJam)),
                    (0x08, machine.cutter_failed()),
                    (0x20, has(Unrecoverable)),
                    (0x40, recoverable),
                ],
            ),
            bits(0, [(0x04, has(PaperOut))]),
            0,
        ]
    }

    fn is_command_by_itself(&self, bytes: &[u8]) -> bool {
        bytes == [DLE]
    }

    fn runs_real_time_inside_commands(&self) -> bool {
        true
    }

    fn obeys(&self, machine: &Machine, command: &[u8]) -> bool {
        epson_style::is_selected_for(machine, command)
    }

    /// After any fault that stopped it, only a recovery command lets it print again (p. 93).
    fn react(&mut self, machine: &mut Machine) {
        if machine.stalled() {
            machine.halted = true;
            self.waits_for_cover |=
                machine.has_any(&[PaperOut, PaperJam]) || machine.cutter_failed();
        }
    }

    fn started(&mut self, _machine: &mut Machine, _by_command: bool) {
        self.waits_for_cover = false;
    }

    fn cover_closed(&mut self, machine: &mut Machine) {
        self.waits_for_cover = false;
        machine.conditions.remove(CutterError);
    }

    fn side_channel(&mut self, machine: &mut Machine, channel: Channel, bytes: &[u8]) -> usize {
        if channel != Channel::UsbInterrupt {
            return 0;
        }
        let mut rest = bytes;
        while !rest.is_empty() {
            let command = leading_real_time(rest);
            if let Some(command) = command {
                self.execute(machine, command);
            }
            rest = &rest[command.map_or(1, <[u8]>::len)..];
        }
        bytes.len()
    }
}
