//! NCR 7197 Series II. Pages are those of its owner's manual, B005-0000-2068.

use crate::dialect::ascii::{DLE, GS, US};
use crate::dialect::axiohm_ncr::{self, Diagnostics, leading_real_time};
use crate::firmware::{Firmware, bits};
use crate::machine::Machine;
use crate::values::condition::Condition::{self, *};
use crate::values::effect::Effect;
use crate::values::link::{Channel, Interface};
use crate::values::op::{Op, Recognised};
use crate::values::settings::RealTimePort;

/// Boot, then flash (p. 136).
const VERSIONS: &[u8; 8] = b"1.234.56";

/// The ids of unsolicited updates (p. 151). Those below 0x13 are not known, and are made up here.
const UPDATES: &[(u8, &[Condition])] = &[
    (0x01, &[PaperLow]),
    (0x02, &[PaperOut]),
    (0x03, &[CoverOpen]),
    (0x04, &[DrawerOpen]),
    (0x13, &[CutterError, CutterJammed]),
    (0x14, &[Unrecoverable]),
    (0x15, &[HeadHot]),
    (0x16, &[TemperatureOrVoltage]),
    (0x17, &[HeadFailure]),
];
const RESET_UPDATE: u8 = 0x18;

pub(crate) struct Ncr {
    diagnostics: Diagnostics,
}

impl Default for Ncr {
    fn default() -> Self {
        Self {
            diagnostics: Diagnostics::new("7197-2001-9001", VERSIONS, 0xC3),
        }
    }
}

/// Runs a query or a recovery command from any channel, and returns its reply.
fn respond(machine: &mut Machine, command: &[u8]) -> Option<Vec<u8>> {
    Some(match *command {
        // Recovery is ignored unless the printer is stalled, and retries only the knife (p. 145).
        [GS, 0x03, n @ (1 | 2)] | [DLE, 0x05, n @ (1 | 2)] if machine.stalled() => {
            if n == 2 {
                machine.discard();
            }
            machine.clear_errors(&[CutterError]);
            return None;
        }
        [DLE | GS, 0x04, 6] => vec![0x12],
        [GS, b'r', 2 | b'2'] => vec![bits(0, [(0x03, !machine.has(DrawerOpen))])],
        [GS, b'r', 5 | b'5'] => vec![u8::from(machine.has(HeadFailure))],
        [GS, b'I', 1 | b'1'] => vec![0xA2],
        [GS, b'I', 2 | b'2'] => vec![0x02],
        [GS, b'I', 3 | 4 | b'3' | b'4'] | [GS, b'r', 4 | b'4'] => vec![0x00],
        [GS, b'a', _] => vec![0x1A, 0x9F, 0x1F],
        [US, b'V'] => VERSIONS.to_vec(),
        _ => vec![axiohm_ncr::status(machine, command)?],
    })
}

fn update(id: u8, state: u8) -> [u8; 3] {
    [0x90 | id >> 4, 0xA0 | id & 0x0F, 0xB0 | state]
}

impl Firmware for Ncr {
    fn recognise(&self, machine: &Machine, bytes: &[u8]) -> Recognised {
        let udp_only = machine.interface == Interface::Network
            && machine.settings.real_time_port == RealTimePort::Udp;
        match bytes {
            [GS, b'a', ..] => Some((3, Op::Query)),
            [GS, US, ..] => Some((3, Op::Control)),
            _ => axiohm_ncr::recognise(bytes, !udp_only),
        }
    }

    fn execute(&mut self, machine: &mut Machine, command: &[u8]) {
        match *command {
            [DLE] => machine.initialise(),
            [GS, 0xFF] => machine.reboot(),
            [GS, US, n] => {
                machine.auto_status = n != 0;
                machine.record(Effect::SettingChanged);
            }
            [GS, b'I', b'@', code, ref data @ ..] => self.diagnostics.execute(machine, code, data),
            _ => {
                let reply = respond(machine, command).unwrap_or_default();
                machine.send(&reply);
            }
        }
    }

    fn watched_state(&self, machine: &Machine) -> Vec<u8> {
        UPDATES
            .iter()
            .map(|(_, conditions)| u8::from(machine.has_any(conditions)))
            .collect()
    }

    fn change_report(&self, _machine: &Machine, before: &[u8], after: &[u8]) -> Vec<u8> {
        let changed = (0..UPDATES.len()).filter(|&index| before[index] != after[index]);
        changed
            .flat_map(|index| update(UPDATES[index].0, after[index]))
            .collect()
    }

    fn is_command_by_itself(&self, bytes: &[u8]) -> bool {
        bytes == [DLE]
    }

    fn started(&mut self, machine: &mut Machine, _by_command: bool) {
        if machine.auto_status {
            machine.send(&update(RESET_UPDATE, 1));
        }
    }

    /// UDP 3000: a four-byte sequence number, then one real-time command (pp. 142, 145).
    fn side_channel(&mut self, machine: &mut Machine, channel: Channel, bytes: &[u8]) -> usize {
        let listening =
            channel == Channel::Datagram && machine.settings.real_time_port != RealTimePort::Tcp;
        let Some((sequence, rest)) = bytes.split_at_checked(4).filter(|_| listening) else {
            return 0;
        };
        let reply = leading_real_time(rest).and_then(|command| respond(machine, command));
        if let Some(reply) = reply.filter(|_| !machine.is_mute()) {
            machine.send_datagram([sequence, &reply].concat());
        }
        rest.len()
    }

    /// Non-ION USB (pp. 142-146). The byte order and the reply's route are assumed.
    fn vendor_request(
        &mut self,
        machine: &mut Machine,
        request: u8,
        value: u16,
    ) -> Option<Vec<u8>> {
        let reply = match (request, value.to_be_bytes()) {
            (0x14, [0x01, n]) => respond(machine, &[GS, 0x04, n]),
            (0x15, [0x02, n]) => respond(machine, &[GS, 0x03, n]),
            (0x05, [0x05, 0x00]) => respond(machine, &[GS, 0x05]),
            _ => return None,
        };
        Some(reply.unwrap_or_default())
    }
}
