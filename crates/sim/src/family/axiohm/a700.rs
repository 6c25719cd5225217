//! The receipt printers A794 to A799, and the hybrids A760 and A776, after their programming guides.

use crate::dialect::ascii::{DLE, GS, US};
use crate::dialect::axiohm_ncr::relatives::{self, Identity};
use crate::dialect::axiohm_ncr::{self, Diagnostics};
use crate::dialect::epson_style::error_bits;
use crate::dialect::slip;
use crate::firmware::{Firmware, bits};
use crate::machine::Machine;
use crate::values::condition::Condition::*;
use crate::values::effect::Effect;
use crate::values::op::{Op, Recognised};

/// Boot, then flash.
const VERSIONS: &[u8; 8] = b"1.102.04";

pub(crate) struct A700 {
    identity: Identity,
    diagnostics: Diagnostics,
}

impl A700 {
    pub fn receipt(text: &'static str, model_id: u8) -> Box<dyn Firmware> {
        Self::boxed(Identity::receipt(text, model_id))
    }

    pub fn hybrid(text: &'static str, model_id: u8) -> Box<dyn Firmware> {
        Self::boxed(Identity::hybrid(text, model_id))
    }

    fn boxed(identity: Identity) -> Box<dyn Firmware> {
        Box::new(Self {
            identity,
            diagnostics: Diagnostics::new(identity.text, VERSIONS, 0xB3),
        })
    }
}

impl Firmware for A700 {
    fn recognise(&self, _machine: &Machine, bytes: &[u8]) -> Recognised {
        Some(match bytes {
            // The APOS has this query, and elsewhere its second byte may feed.
            [US, b'\n', ..] => (3, Op::Feed),
            [GS, b'a', ..] => (3, Op::Control),
            _ => return axiohm_ncr::recognise(bytes, true),
        })
    }

    fn execute(&mut self, machine: &mut Machine, command: &[u8]) {
        match *command {
            [DLE] => machine.initialise(),
            [GS, 0xFF] => machine.reboot(),
            [GS, b'a', n] => {
                machine.auto_status = n != 0;
                machine.record(Effect::SettingChanged);
            }
            [GS, b'I', b'@', code, ref data @ ..] => self.diagnostics.execute(machine, code, data),
            [US, b'V'] => machine.send(VERSIONS),
            _ => {
                let reply = relatives::respond(machine, self.identity, command);
                machine.send(reply.as_slice());
            }
        }
    }

    /// Byte 3 is from the A794 owner's guide of March 1999, p. 96; the others are as on the 7158.
    fn watched_state(&self, machine: &Machine) -> Vec<u8> {
        let has = |condition| machine.has(condition);
        let printer = [
            (0x04, !has(DrawerOpen)),
            (0x08, slip::is_busy(machine)),
            (0x20, has(CoverOpen)),
        ];
        vec![
            bits(0x10, printer),
            error_bits(machine),
            bits(0, [(0x03, has(PaperLow)), (0x0C, has(PaperOut))]),
            0,
        ]
    }

    fn is_command_by_itself(&self, bytes: &[u8]) -> bool {
        bytes == [DLE]
    }

    fn react(&mut self, machine: &mut Machine) {
        slip::react(machine);
    }
}
