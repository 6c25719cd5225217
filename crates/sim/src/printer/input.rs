//! Bytes on arrival: they are cut into commands, which run at once or join the buffer.

use super::Printer;
use crate::machine::Power;
use crate::values::effect::Effect;
use crate::values::link::Interface;
use crate::values::op::Op;

/// Any printer that is not stalled can buffer at least this many bytes.
const WORKING_ROOM: usize = 4096;

impl Printer {
    pub(super) fn take_byte(&mut self, byte: u8) {
        let machine = &mut self.machine;
        if matches!(
            machine.power,
            Power::Starting {
                by_command: true,
                ..
            }
        ) && machine.model.quiet_reset
        {
            machine.effects.record_once(Effect::QuietPeriodBroken);
        }
        if !machine.running() || machine.wire.dropped {
            return;
        }
        // BUSY stops a parallel port, real-time commands included (90PLUS guide Rev M p. 83).
        if machine.interface == Interface::Parallel && !self.signals_ready() {
            return;
        }
        if self.machine.stalled() {
            self.count_stalled_bytes(1);
        }
        self.last_byte_at = self.machine.now;
        let machine = &mut self.machine;
        if machine.image_bytes > 0 {
            machine.image_bytes -= 1;
            if machine.image_bytes == 0 {
                self.firmware.image_ended(machine);
            }
        } else if machine.line_mismatch() {
            machine.send(&[byte]);
            self.parse(b'?');
        } else if !self.firmware.intercept(machine, byte) {
            self.parse(byte);
        }
    }

    pub(super) fn count_stalled_bytes(&mut self, count: usize) {
        self.bytes_this_stall += count;
        self.most_bytes_in_a_stall = self.most_bytes_in_a_stall.max(self.bytes_this_stall);
    }

    pub(super) fn run_lone_byte(&mut self) {
        let command = std::mem::take(&mut self.partial);
        self.dispatch(Op::Control, &command);
    }

    fn parse(&mut self, byte: u8) {
        self.partial.push(byte);
        let Some((length, op)) = self.firmware.recognise(&self.machine, &self.partial) else {
            return;
        };
        if op != Op::RealTime && self.firmware.runs_real_time_inside_commands() {
            self.run_embedded_command();
        }
        if length <= self.partial.len() {
            let bytes = std::mem::take(&mut self.partial);
            let (command, rest) = bytes.split_at(length);
            self.dispatch(op, command);
            rest.iter().for_each(|&byte| self.parse(byte));
        }
    }

    fn run_embedded_command(&mut self) {
        if let [_, .., first, second, third] = self.partial[..] {
            let tail = [first, second, third];
            if self.firmware.recognise(&self.machine, &tail) == Some((3, Op::RealTime)) {
                self.firmware.execute(&mut self.machine, &tail);
            }
        }
    }

    fn dispatch(&mut self, op: Op, command: &[u8]) {
        let is_harmless = matches!(
            op,
            Op::RealTime | Op::Query | Op::Control | Op::Initialise | Op::Harmless
        );
        self.machine.effects.resolve_swallowing(is_harmless);
        let waits = !matches!(
            op,
            Op::RealTime | Op::Harmless | Op::Unknown | Op::Swallowed
        );
        let takes_room =
            waits || (self.machine.model.real_time_takes_room && self.machine.stalled());
        if takes_room && self.fits(command) {
            if waits {
                self.machine.buffer.push(op, command);
            } else {
                self.machine.buffer.occupy(command.len());
            }
        }
        match op {
            Op::RealTime if self.drops(command) => {}
            Op::RealTime => self.firmware.execute(&mut self.machine, command),
            Op::Swallowed => self.machine.effects.record_once(Effect::InputSwallowed),
            _ => {}
        }
    }

    /// If the command does not fit, its start is stranded in the buffer (APOS manual p. 92).
    fn fits(&mut self, command: &[u8]) -> bool {
        let machine = &mut self.machine;
        let size = machine
            .model
            .room
            .max(if machine.stalled() { 0 } else { WORKING_ROOM });
        let free = size.saturating_sub(machine.buffer.used());
        if command.len() <= free {
            return true;
        }
        machine.effects.record_once(Effect::BufferOverrun);
        let stranded = &command[..free];
        if self.firmware.is_command_by_itself(stranded) {
            machine.buffer.push(Op::Control, stranded);
        } else if !stranded.is_empty() {
            machine.buffer.push(Op::Swallowed, stranded);
        }
        false
    }
}
