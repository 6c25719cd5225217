//! Toshiba TEC B-EP portables and desktop TPCL printers.
//!
//! Pages are those of the B-EP External Equipment Interface Specification.

mod commands;
mod identity;
mod status;
mod tec;

use crate::dialect::ascii::ESC;
use crate::firmware::Firmware;
use crate::machine::Machine;
use crate::values::condition::Condition;
use crate::values::effect::Effect;
use crate::values::link::Interface;
use crate::values::op::Recognised;
use crate::values::settings::{PrintMode, Switch};
use commands::Request;
use status::{AUTOMATIC, Code, FINISHED, REQUESTED, SAVING};
use std::time::Duration;
use tec::TecLink;

/// A request that follows a reply more closely may be lost (pp. 3-60, 5-200).
const REQUEST_GAP: Duration = Duration::from_millis(20);
const TIME_FOR_A_LABEL: Duration = Duration::from_millis(600);

#[derive(Default)]
pub(crate) struct Toshiba {
    desktop: bool,
    next_request_at: Duration,
    was_in_error: bool,
    tec: TecLink,
}

impl Toshiba {
    pub fn portable() -> Self {
        Self::default()
    }

    pub fn desktop() -> Self {
        Self {
            desktop: true,
            ..Self::default()
        }
    }

    /// Whether the end of a reset is announced on this link (p. 5-196).
    fn signals_ready(&self, machine: &Machine) -> bool {
        matches!(machine.interface, Interface::Serial | Interface::IrTec)
            && !self.desktop
            && !machine.is_on(Switch::NoReadySignal)
    }

    fn answer(&mut self, machine: &mut Machine, request: Request) {
        if machine.now < self.next_request_at {
            machine.record(Effect::QuietPeriodBroken);
            return;
        }
        let reply = match request {
            Request::Status => Code::of(machine).frame(machine, REQUESTED),
            Request::Buffer => [
                &b"\x01\x02"[..],
                &status::buffer_fields(machine, 23),
                b"\r\n",
            ]
            .concat(),
            _ => match identity::payload(machine, request, self.desktop) {
                Some(payload) => status::wrap(machine, &payload),
                None => return,
            },
        };
        machine.send(&reply);
        self.next_request_at = machine.output_ends_at() + REQUEST_GAP;
    }
}

/// Takes the text of a `PC` command, or the `XS` that prints the label (p. 5-163).
fn draw_or_issue(machine: &mut Machine, command: &[u8]) {
    match command {
        [_, b'P', b'C', fields @ .., _, _] => {
            let text = fields.splitn(2, |&byte| byte == b'=').nth(1);
            machine
                .paper
                .add_text(&[text.unwrap_or_default(), b"\n"].concat());
        }
        [_, b'X', b'S', .., status_response, _, _] => {
            machine.printing_until = Some(machine.now + TIME_FOR_A_LABEL);
            // The manual does not promise a pushed status on USB.
            machine.auto_status = *status_response == b'1' && machine.interface != Interface::Usb;
        }
        _ => {}
    }
}

impl Firmware for Toshiba {
    fn recognise(&self, machine: &Machine, bytes: &[u8]) -> Recognised {
        commands::recognise(machine, bytes, self.desktop)
    }

    fn execute(&mut self, machine: &mut Machine, command: &[u8]) {
        let Some(request) = Request::of(command, self.desktop) else {
            return draw_or_issue(machine, command);
        };
        // In save mode these are stored with the job instead of being run (p. 5-189).
        let storable =
            matches!(request, Request::Buffer | Request::Bluetooth) || command == [ESC, b'@'];
        if storable && Code::of(machine) == SAVING {
            machine.record(Effect::SettingChanged);
        } else if request == Request::Reset {
            machine.reset_pending = true;
        } else {
            self.answer(machine, request);
        }
    }

    fn watched_state(&self, machine: &Machine) -> Vec<u8> {
        vec![Code::of(machine).digits, u8::from(machine.printing())]
    }

    /// Faults and the end of a job are pushed; the start of a job is not (pp. 3-57, 5-199).
    fn change_report(&self, machine: &Machine, before: &[u8], _after: &[u8]) -> Vec<u8> {
        let (code, was_printing) = (Code::of(machine), before[1] == 1);
        if machine.printing() {
            Vec::new()
        } else if !(was_printing && code.can_print()) {
            code.frame(machine, AUTOMATIC)
        } else if matches!(machine.settings.mode, PrintMode::Tpcl | PrintMode::Label) {
            FINISHED.frame(machine, AUTOMATIC)
        } else {
            Vec::new()
        }
    }

    fn intercept(&mut self, machine: &mut Machine, byte: u8) -> bool {
        // The quiet period starts with the command, though the reset waits for the label.
        if machine.reset_pending {
            machine.effects.record_once(Effect::QuietPeriodBroken);
        } else if machine.interface == Interface::IrTec {
            self.tec.take_byte(machine, byte);
        } else {
            return false;
        }
        true
    }

    fn react(&mut self, machine: &mut Machine) {
        if self.tec.expires.is_some_and(|time| time <= machine.now) {
            self.tec.close(machine, false);
        }
        let code = Code::of(machine);
        machine.halted = machine.settings.code.is_some() && !code.can_print();
        self.was_in_error |= code.is_error();
        // These modes throw away what they had received once an error is cleared (pp. 6-3, 7-3).
        if !machine.faulted()
            && std::mem::take(&mut self.was_in_error)
            && matches!(machine.settings.mode, PrintMode::Label | PrintMode::Receipt)
        {
            machine.discard();
        }
        if machine.reset_pending && !machine.printing() {
            // The signal ends the quiet period early; the manual does not say by how much.
            let period = machine.model.start_time;
            machine.reboot_in(if self.signals_ready(machine) {
                period * 3 / 5
            } else {
                period
            });
        }
    }

    fn deadline(&self) -> Option<Duration> {
        self.tec.expires
    }

    fn started(&mut self, machine: &mut Machine, by_command: bool) {
        *self = Self {
            desktop: self.desktop,
            ..Self::default()
        };
        if by_command && self.signals_ready(machine) {
            match machine.interface {
                Interface::IrTec => machine.send(&[tec::ACK]),
                _ => machine.send(&FINISHED.frame(machine, AUTOMATIC)),
            }
        }
    }

    fn cover_closed(&mut self, machine: &mut Machine) {
        machine.conditions.remove(Condition::CutterError);
    }

    /// Page 4-19.
    fn image_ended(&mut self, machine: &mut Machine) {
        machine.conditions.insert(Condition::CommandError);
    }
}
