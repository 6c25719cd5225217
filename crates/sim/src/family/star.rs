//! Star Line Mode, after the STAR Line Mode Command Specifications (Rev. 1.12, and for the HSP7000).

use crate::dialect::ascii::{DLE, ESC, FS, GS};
use crate::dialect::epson_style::{self, number};
use crate::firmware::{Firmware, bits};
use crate::machine::Machine;
use crate::values::condition::Condition::*;
use crate::values::effect::Effect;
use crate::values::link::Interface;
use crate::values::op::{Op, Recognised};

const EOT: u8 = 0x04;
const ENQ: u8 = 0x05;
const ACK: u8 = 0x06;
const ETB: u8 = 0x17;
const CAN: u8 = 0x18;
const RS: u8 = 0x1E;

#[derive(Default)]
pub(crate) struct Star {
    /// The ETB counter, once a command has set it.
    etb_count: Option<u8>,
    in_raster_mode: bool,
}

impl Star {
    /// On a network it starts at 2, as in the frames that an owner captured there.
    fn etb_count(&self, machine: &Machine) -> u8 {
        self.etb_count
            .unwrap_or(if machine.interface == Interface::Network {
                2
            } else {
                0
            })
    }

    /// A nine-byte frame of version 3, or 5 for StarPRNT (appendix 2). The network card adds `trailer` and its length.
    fn frame(&self, machine: &Machine, trailer: &[u8]) -> Vec<u8> {
        let has = |condition| machine.has(condition);
        let count = self.etb_count(machine);
        let mut frame = vec![
            0x23,
            if is_starprnt(machine) { 0x0A } else { 0x06 },
            bits(
                0,
                [
                    (0x04, has(DrawerOpen)),
                    (0x08, machine.stalled()),
                    (0x20, has(CoverOpen)),
                    (0x40, has(Offline)),
                ],
            ),
            epson_style::error_bits(machine),
            0,
            bits(0, [(0x04, has(PaperLow)), (0x0C, has(PaperOut))]),
            0,
            (count & 0x07) << 1 | (count & 0x18) << 2,
            0,
        ];
        if machine.interface == Interface::Network {
            frame[1] |= 0x80;
            frame.extend((trailer.len() as u16).to_be_bytes());
            frame.extend(trailer);
        }
        frame
    }

    fn one_byte_reply(&self, machine: &Machine, request: u8) -> Vec<u8> {
        let has = |condition| machine.has(condition);
        let shared = bits(0, [(0x08, has(PaperOut)), (0x80, has(DrawerOpen))]);
        let (kind, status) = match request {
            ENQ => (
                b'1',
                bits(
                    shared,
                    [
                        (0x04, has(CoverOpen) || has(Unrecoverable)),
                        (0x20, !machine.has_print_data()),
                    ],
                ),
            ),
            _ => (
                b'2',
                bits(shared | 0x10, [(0x04, has(PaperLow) || has(PaperOut))]),
            ),
        };
        match machine.interface {
            Interface::Network => {
                self.frame(machine, &[b'0', kind, b':', b'B', 0, 1, status, b';'])
            }
            _ => vec![status],
        }
    }
}

fn is_starprnt(machine: &Machine) -> bool {
    machine.settings.name_or("").starts_with(b"mC-")
}

impl Firmware for Star {
    fn recognise(&self, machine: &Machine, bytes: &[u8]) -> Recognised {
        let (length, op) = match bytes {
            [] | [ESC | GS | DLE] | [ESC, b'#' | b'W' | b'*' | GS] | [ESC, b'*', b'r'] => {
                return None;
            }
            [ESC, b'*', b'r', b'A' | b'B'] => return Some((4, Op::RealTime)),
            [ESC, b'*', b'r', .., 0] => return Some((bytes.len(), Op::Harmless)),
            [ESC, b'*', b'r', ..] if bytes.len() < 16 => return None,
            [b'b', _, _, ..] if self.in_raster_mode => {
                return Some((3 + number(&bytes[1..]), Op::Print));
            }
            [b'b', ..] if self.in_raster_mode => return None,
            [ESC, b'k', _, _, ..] if !is_starprnt(machine) => {
                (4 + number(&bytes[2..]) * 24, Op::Print)
            }
            [ESC, b'k', ..] if !is_starprnt(machine) => return None,
            [ESC, GS, b'S', ..] if is_starprnt(machine) && bytes.len() < 9 => return None,
            [ESC, GS, b'S', ..] if is_starprnt(machine) => {
                (9 + number(&bytes[4..]) * number(&bytes[6..]), Op::Print)
            }
            [ENQ | EOT | CAN, ..] => (1, Op::RealTime),
            [ESC, ACK, ..] => (3, Op::RealTime),
            [ETB, ..] => (1, Op::Control),
            [ESC, b'@', ..] => (2, Op::Control),
            [ESC, RS | b'?', ..] => (4, Op::Control),
            [ESC, b'#', b'*', ..] => (5, Op::Query),
            [ESC, b'#', ..] => (5, Op::Setting),
            [ESC, b'W', 0..=5 | b'0'..=b'5', ..] => (3, Op::Setting),
            // A parameter out of range cancels the command (Exception Processing).
            [ESC, b'W', ..] => (3, Op::Unknown),
            [ESC, b'd', ..] => (3, Op::Cut),
            [b'\n' | 0x0C, ..] => (1, Op::Feed),
            [0x07 | FS | 0x19 | 0x1A, ..] => (1, Op::Drawer),
            [0x0E | 0x14, ..] => (1, Op::Setting),
            [ESC | GS | DLE, ..] => (2, Op::Unknown),
            [..0x20, ..] => (1, Op::Unknown),
            _ => (1, Op::Text),
        };
        // A TSP100 prints nothing outside raster mode.
        let is_ignored = op.is_print_data() && machine.settings.name_or("").starts_with(b"TSP1");
        Some((length, if is_ignored { Op::Harmless } else { op }))
    }

    fn execute(&mut self, machine: &mut Machine, command: &[u8]) {
        match *command {
            [ESC, ACK, 0x01] => machine.send(&self.frame(machine, &[])),
            [request @ (ENQ | EOT)] => machine.send(&self.one_byte_reply(machine, request)),
            [ESC, b'*', b'r', b'A'] => self.in_raster_mode = true,
            [ESC, b'*', b'r', b'B'] => {
                self.in_raster_mode = false;
                machine.buffer.push(Op::Cut, command);
            }
            [ETB] => self.etb_count = Some((self.etb_count(machine) + 1) % 32),
            [CAN] => {
                machine.discard();
                machine.initialise();
                self.etb_count = Some(0);
            }
            [ESC, b'@'] => {
                machine.print_line();
                machine.initialise();
            }
            [ESC, ACK, CAN] => machine.reboot(),
            // This reset ends with a self-test printout.
            [ESC, b'?', b'\n', 0] => {
                machine.reboot();
                machine.record(Effect::Printed);
            }
            [ESC, RS, b'a', n] => {
                machine.auto_status = n & 1 == 1;
                machine.record(Effect::SettingChanged);
            }
            [ESC, b'#', b'*', b'\n', 0] => {
                machine.send(
                    &[
                        b"\x1b#*,",
                        machine.settings.name_or("HSP7000"),
                        b" Ver. 1.0\n\0",
                    ]
                    .concat(),
                );
            }
            _ => {}
        }
    }

    fn watched_state(&self, machine: &Machine) -> Vec<u8> {
        self.frame(machine, &[])
    }

    fn started(&mut self, _machine: &mut Machine, _by_command: bool) {
        (self.etb_count, self.in_raster_mode) = (Some(0), false);
    }

    fn device_id(&self, machine: &Machine) -> Option<Vec<u8>> {
        let name = machine.settings.name.as_deref()?;
        Some([b"MFG:Star;CMD:STAR;MDL:", name, b";"].concat())
    }

    fn connected(&mut self, machine: &mut Machine) {
        if machine.interface == Interface::Network {
            machine.send(&self.frame(machine, &[]));
        }
    }
}
