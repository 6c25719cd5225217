//! TransAct Ithaca PcOS. Pages are those of the Series 90PLUS programmer's guide, Rev Q.

mod commands;
mod inquiry;
mod series;

pub(crate) use series::{
    EPIC_630, EPIC_880, EPIC_3000, ITHACA_8000, ITHERM_280, SERIES_80, SERIES_90, SERIES_150,
    UNLISTED,
};

use crate::dialect::ascii::{DLE, ESC, GS};
use crate::dialect::epson_style;
use crate::firmware::{Firmware, bits};
use crate::machine::Machine;
use crate::values::condition::Condition::*;
use crate::values::effect::Effect;
use crate::values::link::Interface;
use crate::values::op::Recognised;
use crate::values::settings::Switch;
use commands::ENQ;
use series::Series;
use std::time::Duration;

const ACK: u8 = 0x06;
const NAK: u8 = 0x15;
const RESET: u8 = 10;
const SHORTEST_INIT: Duration = Duration::from_millis(100);

pub(crate) struct Ithaca {
    series: &'static Series,
    epos_at_power_on: bool,
    epos: bool,
    inquiries_off: bool,
    dynamic_mask: u8,
    form_unclamped: bool,
    paper_end_answer: Option<bool>,
}

impl Ithaca {
    pub fn new(series: &'static Series, epos: bool) -> Self {
        Self {
            series,
            epos_at_power_on: epos,
            epos,
            inquiries_off: false,
            dynamic_mask: 0xFF,
            form_unclamped: false,
            paper_end_answer: None,
        }
    }

    fn inquire(&mut self, machine: &mut Machine, id: u8) {
        if machine.interface == Interface::Parallel {
            if let Some(yes) = self.verdict(machine, id) {
                // The paper-end line shows the answer until the next ENQ 4 (150 guide p. 114).
                self.paper_end_answer = (id != 4).then_some(!yes);
            }
            if id == 9 {
                machine.cancel_output();
            }
        }
        machine.send(&self.reply(machine, id));
        if id == 11 && machine.conditions.remove(PowerCycled) {
            machine.record(Effect::FlagCleared);
        }
    }

    /// The reply goes out before the reset, and never while the parallel port is active (p. 85).
    fn request_reset(&mut self, machine: &mut Machine) {
        let parallel = machine.interface == Interface::Parallel;
        let refused = machine.is_on(Switch::RefuseReset);
        if machine.is_on(Switch::InhibitSilent) || (parallel && self.series.instant_reset) {
            return;
        }
        if !parallel && !self.epos && !machine.is_on(Switch::BothPorts) {
            machine.send(&[if refused { NAK } else { ACK }, RESET]);
        }
        if refused || machine.is_on(Switch::Inhibit) {
            return;
        }
        if self.series.instant_reset {
            machine.reboot_in(Duration::ZERO);
        } else {
            machine.reset_pending = true;
        }
    }

    /// `ESC y n` (p. 77).
    fn switch_feature(&mut self, machine: &mut Machine, n: u8) {
        match n {
            2 | 3 => {
                machine.print_line();
                self.epos = n == 3;
            }
            6 | 7 => self.inquiries_off = n == 6,
            _ => {}
        }
        machine.record(Effect::SettingChanged);
    }
}

/// Pages 92-97.
fn epos_reply(machine: &Machine, query: &[u8]) -> Option<u8> {
    Some(match *query {
        [DLE, 0x04, n] => epson_style::real_time_status(machine, n)?,
        [GS, b'I', _] => 0,
        [ESC, b'v'] | [GS, b'r', 1] => bits(
            0,
            [
                (0x03, machine.has(PaperLow)),
                (0x60, machine.has(FormInserted)),
            ],
        ),
        [GS, b'r', 2] => u8::from(!machine.has(DrawerOpen)),
        _ => return None,
    })
}

impl Firmware for Ithaca {
    fn recognise(&self, _machine: &Machine, bytes: &[u8]) -> Recognised {
        match (self.epos, self.inquiries_off) {
            (true, _) => commands::epos(bytes),
            (false, true) => commands::native(bytes, &[]),
            (false, false) => commands::native(bytes, self.series.inquiries),
        }
    }

    fn execute(&mut self, machine: &mut Machine, command: &[u8]) {
        match *command {
            [ENQ, RESET] | [DLE, 0x05, 2 | 3] => self.request_reset(machine),
            [ENQ, id] => self.inquire(machine, id),
            [0x18] => machine.paper.clear_line(),
            [ESC, b'q', marker] => {
                machine.print_line();
                machine.send(&[0x01, marker]);
            }
            [ESC, b'w', mask] => {
                self.dynamic_mask = mask;
                machine.auto_status = mask != 0;
                machine.record(Effect::SettingChanged);
            }
            [ESC, b'y', n] => self.switch_feature(machine, n),
            _ => machine.send(epos_reply(machine, command).as_slice()),
        }
    }

    fn watched_state(&self, machine: &Machine) -> Vec<u8> {
        let is_yes = |&id: &u8| u8::from(self.verdict(machine, id) == Some(true));
        self.series.dynamic_response.iter().map(is_yes).collect()
    }

    fn change_report(&self, machine: &Machine, before: &[u8], after: &[u8]) -> Vec<u8> {
        let changed =
            (0..8).filter(|&bit| self.dynamic_mask >> bit & 1 == 1 && before[bit] != after[bit]);
        changed
            .flat_map(|bit| self.reply(machine, self.series.dynamic_response[bit]))
            .collect()
    }

    /// A reset cancels an error or a wait, but otherwise lets the data print first (pp. 85, 145).
    fn react(&mut self, machine: &mut Machine) {
        self.form_unclamped &= machine.has(FormInserted);
        if !machine.reset_pending {
            return;
        }
        let has_data = machine.has_print_data();
        let waits_for_paper = machine.has(PaperOut) && machine.is_on(Switch::ResetWaitsForPaper);
        if (machine.has(CoverOpen) || waits_for_paper)
            && (has_data || machine.paper.line_has_text())
        {
            return;
        }
        if machine.faulted() {
            machine.reboot();
        } else if !has_data {
            machine.print_line();
            machine.reboot();
        }
    }

    fn started(&mut self, machine: &mut Machine, by_command: bool) {
        // Only a power-on restores the configured emulation (p. 77).
        let epos = if by_command {
            self.epos
        } else {
            self.epos_at_power_on
        };
        *self = Self {
            epos,
            form_unclamped: machine.has(FormInserted),
            ..Self::new(self.series, self.epos_at_power_on)
        };
    }

    fn init_pulse(&mut self, machine: &mut Machine, length: Duration) {
        machine.reset_pending |= length >= SHORTEST_INIT;
    }

    fn paper_end_answer(&self) -> Option<bool> {
        self.paper_end_answer
    }

    fn device_id(&self, machine: &Machine) -> Option<Vec<u8>> {
        Some(self.id_text(machine))
    }
}
