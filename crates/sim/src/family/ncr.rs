//! NCR 7197 Series II and its relatives. Pages are those of its owner's manual, B005-0000-2068.
//!
//! The 7198 and 7199 are taken to be as the Series II, and the 7168 and 7169 as the 7167.

use crate::dialect::ascii::{DLE, GS, US};
use crate::dialect::axiohm_ncr::relatives::{self, Identity};
use crate::dialect::axiohm_ncr::{self, Diagnostics, leading_real_time};
use crate::dialect::slip;
use crate::firmware::Firmware;
use crate::machine::Machine;
use crate::values::condition::Condition::{self, *};
use crate::values::effect::Effect;
use crate::values::link::{Channel, Interface};
use crate::values::op::{Op, Recognised};
use crate::values::settings::RealTimePort;

/// Boot, then flash (p. 136).
const VERSIONS: &[u8; 8] = b"1.234.56";

/// The ids of unsolicited updates (pp. 150-151). 03 and 04 are made up here.
const UPDATES: &[(u8, &[Condition])] = &[
    (0x01, &[PaperOut]),
    (0x02, &[PaperLow]),
    (0x03, &[CoverOpen]),
    (0x04, &[DrawerOpen]),
    (0x05, &[FormInserted]),
    (0x06, &[FormInserted]),
    (0x13, &[CutterError, CutterJammed]),
    (0x14, &[Unrecoverable]),
    (0x15, &[HeadHot]),
    (0x16, &[TemperatureOrVoltage]),
    (0x17, &[HeadFailure]),
];
const RESET_UPDATE: u8 = 0x18;

pub(crate) struct Ncr {
    identity: Identity,
    diagnostics: Diagnostics,
}

impl Ncr {
    pub fn receipt(text: &'static str, model_id: u8) -> Box<dyn Firmware> {
        Self::boxed(Identity::receipt(text, model_id), 0xC3)
    }

    pub fn hybrid(text: &'static str, model_id: u8) -> Box<dyn Firmware> {
        Self::boxed(Identity::hybrid(text, model_id), 0xB3)
    }

    fn boxed(identity: Identity, last_code: u8) -> Box<dyn Firmware> {
        Box::new(Self {
            identity,
            diagnostics: Diagnostics::new(identity.text, VERSIONS, last_code),
        })
    }

    /// Runs a query or a recovery command from any channel, and returns its reply.
    fn respond(&self, machine: &mut Machine, command: &[u8]) -> Option<Vec<u8>> {
        let is_series_ii = !slip::is_fitted(machine);
        Some(match *command {
            [DLE | GS, 0x04, 6] if is_series_ii => vec![0x12],
            [GS, b'r', 5 | b'5'] if is_series_ii => vec![u8::from(machine.has(HeadFailure))],
            [GS, b'I', 4 | b'4'] | [GS, b'r', 4 | b'4'] => vec![0x00],
            [GS, b'a', _] => vec![0x1A, 0x9F, 0x1F],
            [US, b'V'] => VERSIONS.to_vec(),
            _ => vec![relatives::respond(machine, self.identity, command)?],
        })
    }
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
            // The APOS has this query, and elsewhere its second byte may feed.
            [US, b'\n', ..] if slip::is_fitted(machine) => Some((3, Op::Feed)),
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
                let reply = self.respond(machine, command).unwrap_or_default();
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

    fn react(&mut self, machine: &mut Machine) {
        slip::react(machine);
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
        let reply = leading_real_time(rest).and_then(|command| self.respond(machine, command));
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
            (0x14, [0x01, n]) => self.respond(machine, &[GS, 0x04, n]),
            (0x15, [0x02, n]) => self.respond(machine, &[GS, 0x03, n]),
            (0x05, [0x05, 0x00]) => self.respond(machine, &[GS, 0x05]),
            _ => return None,
        };
        Some(reply.unwrap_or_default())
    }
}
