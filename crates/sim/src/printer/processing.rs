//! What follows from a change: the buffer drains, jobs print, and the host is told.

use super::Printer;
use crate::machine::Power;
use crate::values::effect::Effect;
use crate::values::op::Op;
use crate::values::settings::Switch;

const XON: u8 = 0x11;
const XOFF: u8 = 0x13;

impl Printer {
    pub(super) fn process(&mut self) {
        // Firmware reacts first so that it can latch a fault before the buffer runs past it.
        for step in [
            Self::react,
            Self::print_job,
            Self::drain_buffer,
            Self::react,
            Self::push_status,
        ] {
            if self.machine.running() {
                step(self);
            }
        }
        if !self.machine.running() {
            self.partial.clear();
            self.reported = None;
        }
        if !self.machine.stalled() {
            (self.bytes_this_stall, self.datagram_bytes_this_stall) = (0, 0);
        }
        self.signal_flow();
    }

    fn react(&mut self) {
        self.firmware.react(&mut self.machine);
    }

    fn print_job(&mut self) {
        let machine = &mut self.machine;
        machine
            .printing_until
            .take_if(|until| *until <= machine.now);
        if machine.faulted() {
            machine.job |= machine.printing_until.take().is_some();
            machine.tried_to_print |= machine.job;
        } else {
            machine.tried_to_print = false;
            if !machine.printing() && std::mem::take(&mut machine.job) {
                machine.record(Effect::Printed);
            }
        }
    }

    fn drain_buffer(&mut self) {
        while self.machine.running() && !self.machine.stalled() && !self.machine.printing() {
            if self.machine.faulted()
                && self.machine.buffer.next_op().is_some_and(Op::is_print_data)
            {
                self.machine.tried_to_print = true;
                return;
            }
            if self
                .machine
                .buffer
                .next_op()
                .is_some_and(|op| self.fails_before(op))
            {
                continue;
            }
            let Some((op, command)) = self.machine.buffer.pop() else {
                return;
            };
            if self.firmware.obeys(&self.machine, &command) {
                self.perform(op, &command);
            }
        }
    }

    fn perform(&mut self, op: Op, command: &[u8]) {
        let machine = &mut self.machine;
        match op {
            Op::RealTime | Op::Query | Op::Control => self.firmware.execute(machine, command),
            Op::Text => {
                if !machine.paper.line_has_text() {
                    machine.record(Effect::TextLeftInBuffer);
                }
                machine.paper.add_text(command);
            }
            Op::TillData => self.print_till_data(command),
            Op::Feed | Op::Cut => {
                if machine.paper.line_has_text() {
                    machine.record(Effect::Printed);
                }
                machine.paper.feed();
                machine.record(if op == Op::Cut {
                    Effect::Cut
                } else {
                    Effect::Fed
                });
            }
            Op::Print => {
                machine.paper.feed();
                machine.record(Effect::Printed);
            }
            Op::Label => {
                self.firmware.execute(machine, command);
                machine.paper.feed();
                machine.record(Effect::Printed);
            }
            Op::Drawer => machine.record(Effect::DrawerOpened),
            Op::Setting => machine.record(Effect::SettingChanged),
            Op::Initialise => machine.initialise(),
            Op::Swallowed => machine.record(Effect::InputSwallowed),
            Op::Harmless | Op::Unknown => {}
        }
    }

    fn push_status(&mut self) {
        let before = self.reported.take();
        self.reported = self
            .machine
            .auto_status
            .then(|| self.firmware.watched_state(&self.machine));
        if let (Some(before), Some(after)) = (&before, &self.reported)
            && before != after
        {
            let report = self.firmware.change_report(&self.machine, before, after);
            self.machine.send(&report);
        }
    }

    fn signal_flow(&mut self) {
        let ready = self.signals_ready();
        let changed = std::mem::replace(&mut self.signalled_ready, ready) != ready;
        if changed
            && self.machine.is_on(Switch::XonXoff)
            && !matches!(self.machine.power, Power::Off | Power::Hung)
        {
            self.machine.send(&[if ready { XON } else { XOFF }]);
        }
    }
}
