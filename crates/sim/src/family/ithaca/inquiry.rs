//! Replies to `ENQ id` (90PLUS guide Rev Q pp. 83-88; iTherm 280 guide pp. 154, 175-179).

use super::series::Slip;
use super::{ACK, Ithaca, NAK};
use crate::firmware::bits;
use crate::machine::Machine;
use crate::values::condition::Condition::*;

/// Added to the length of a binary reply, which keeps it clear of XON and XOFF.
const LENGTH_OFFSET: u8 = 40;

pub(super) fn in_error(machine: &Machine) -> bool {
    machine.has_any(&[MechanicalError, MicrError]) || machine.cutter_failed()
}

impl Ithaca {
    /// The answer to a yes-or-no inquiry; true is ACK.
    pub(super) fn verdict(&self, machine: &Machine, id: u8) -> Option<bool> {
        Some(match id {
            1 => !machine.has(DrawerOpen),
            2 | 12 => true,
            3 => !machine.has(PaperLow),
            4 => !machine.has(PaperOut),
            5 | 6 => !machine.has(FormInserted),
            7 => self.clamp_closed(machine),
            8 => !machine.has(CoverOpen),
            9 => buffer_empty(machine),
            11 => machine.has(PowerCycled),
            14 => !in_error(machine),
            _ => return None,
        })
    }

    pub(super) fn reply(&self, machine: &Machine, id: u8) -> Vec<u8> {
        let counted = |data: &[u8]| [&[ACK, id, data.len() as u8 + LENGTH_OFFSET], data].concat();
        match id {
            15 | 17 => counted(&self.state(machine)),
            20 => counted(&self.all_status(machine)),
            21 => {
                let mut text = self.id_text(machine);
                text.truncate(255);
                [vec![ACK, id, text.len() as u8], text].concat()
            }
            22 => counted(&[error_status(machine)]),
            23 => [&[ACK, id], &b"65536\r\n\0"[..]].concat(),
            24 => counted(&[0x00, 0x10, 0x40]),
            // The journal is off.
            25 => vec![NAK, id, 2 + LENGTH_OFFSET, 0, 0],
            _ => self
                .verdict(machine, id)
                .map_or(Vec::new(), |yes| vec![if yes { ACK } else { NAK }, id]),
        }
    }

    pub(super) fn id_text(&self, machine: &Machine) -> Vec<u8> {
        let [before, model, after] = self.series.id;
        [
            before.as_bytes(),
            machine.settings.name_or(model),
            after.as_bytes(),
        ]
        .concat()
    }

    fn clamp_closed(&self, machine: &Machine) -> bool {
        !machine.has(WaitingForForm) && !self.form_unclamped
    }

    fn cover_closed_bit(&self, machine: &Machine) -> bool {
        self.series.cover_switch && !machine.has(CoverOpen)
    }

    fn form_sensor_bits(&self, machine: &Machine) -> u8 {
        let form = machine.has(FormInserted);
        bits(
            0,
            [
                (0x08, form && self.series.slip != Slip::Validation),
                (0x20, form && self.series.slip != Slip::Transport),
            ],
        )
    }

    fn state(&self, machine: &Machine) -> [u8; 2] {
        let flags = bits(
            0x40 | self.form_sensor_bits(machine),
            [
                (0x01, self.clamp_closed(machine)),
                (0x02, self.cover_closed_bit(machine)),
                (0x04, machine.has(PaperOut)),
                (0x10, in_error(machine)),
            ],
        );
        let activity = match (
            machine.has(MicrError),
            machine.has(WaitingForForm),
            self.series.slip,
        ) {
            (true, ..) => 0x4F,
            (_, true, Slip::Front) => 0x42,
            (_, true, _) => 0x44,
            _ => 0x40,
        };
        [flags, activity]
    }

    fn all_status(&self, machine: &Machine) -> Vec<u8> {
        let has = |condition| machine.has(condition);
        let (waiting, front) = (has(WaitingForForm), self.series.slip == Slip::Front);
        // Only on later models is the paper error known to include low paper (280 guide p. 176).
        let paper_error = has(PaperOut) || (has(PaperLow) && self.series.inquiries.contains(&22));
        let sensors = bits(
            0x40 | self.form_sensor_bits(machine),
            [
                (0x01, has(DrawerOpen)),
                (0x04, has(PaperOut)),
                (0x10, paper_error && self.series.paper_error_bit),
            ],
        );
        let state = bits(
            0x40,
            [
                (0x01, self.clamp_closed(machine)),
                (0x02, self.cover_closed_bit(machine)),
                (0x04, buffer_empty(machine)),
                (0x08, has(PowerCycled)),
                (0x10, in_error(machine)),
                (0x20, waiting && front),
            ],
        );
        let station = bits(
            0x40,
            [
                (self.series.station, !waiting),
                (0x02, waiting && !front),
                (0x04, waiting && front),
                // No guide says that a jam sets the error bit too (Epic 3000 guide p. 175).
                (0x04, has(PaperJam)),
                (0x08, waiting),
                (0x20, has(CoverOpen) || has(PaperOut)),
            ],
        );
        [&[sensors, state, station], self.series.abilities].concat()
    }
}

fn buffer_empty(machine: &Machine) -> bool {
    !(machine.has_print_data() || machine.paper.line_has_text() || machine.has(WaitingForForm))
}

fn error_status(machine: &Machine) -> u8 {
    bits(
        0x40,
        [
            (0x01, machine.has(CoverOpen)),
            (0x02, machine.has(PaperLow)),
            (0x04, machine.has(PaperOut)),
            (0x10, machine.has(PaperJam)),
            (0x20, machine.cutter_failed()),
            (0x80, in_error(machine)),
        ],
    )
}
