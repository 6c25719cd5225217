//! What a printer family supplies: how it reads commands, and what it answers.

use crate::machine::Machine;
use crate::values::link::Channel;
use crate::values::op::Recognised;
use std::time::Duration;

pub(crate) trait Firmware: Send {
    /// Names the command that `bytes` begin. It is asked again with each byte that arrives.
    fn recognise(&self, machine: &Machine, bytes: &[u8]) -> Recognised;

    /// Runs a `RealTime`, `Query`, `Control` or `Label` command.
    fn execute(&mut self, machine: &mut Machine, command: &[u8]);

    /// The state that automatic status reports; a change in it pushes a frame.
    fn watched_state(&self, _machine: &Machine) -> Vec<u8> {
        Vec::new()
    }

    fn change_report(&self, _machine: &Machine, _before: &[u8], after: &[u8]) -> Vec<u8> {
        after.to_vec()
    }

    /// Whether the start of a command is a command too, if the rest is late or lost.
    fn is_command_by_itself(&self, _bytes: &[u8]) -> bool {
        false
    }

    /// Whether a real-time command also works inside another command's parameters.
    fn runs_real_time_inside_commands(&self) -> bool {
        false
    }

    /// Whether a buffered command runs when its turn comes.
    fn obeys(&self, _machine: &Machine, _command: &[u8]) -> bool {
        true
    }

    /// Takes a byte ahead of the command parser, for a link with packets of its own.
    fn intercept(&mut self, _machine: &mut Machine, _byte: u8) -> bool {
        false
    }

    /// Called after every change while the firmware runs, and at its [`Firmware::deadline`].
    fn react(&mut self, _machine: &mut Machine) {}

    fn deadline(&self) -> Option<Duration> {
        None
    }

    /// A reset or a power-on is over.
    fn started(&mut self, _machine: &mut Machine, _by_command: bool) {}

    fn cover_closed(&mut self, _machine: &mut Machine) {}

    fn connected(&mut self, _machine: &mut Machine) {}

    /// The last byte of a broken-off image has arrived.
    fn image_ended(&mut self, _machine: &mut Machine) {}

    /// The parallel INIT line was released after being held for `_length`.
    fn init_pulse(&mut self, _machine: &mut Machine, _length: Duration) {}

    /// Takes a datagram or an interrupt transfer, and returns how many command bytes it held.
    fn side_channel(&mut self, _machine: &mut Machine, _channel: Channel, _bytes: &[u8]) -> usize {
        0
    }

    fn vendor_request(
        &mut self,
        _machine: &mut Machine,
        _request: u8,
        _value: u16,
    ) -> Option<Vec<u8>> {
        None
    }

    /// The level of the paper-end line while it carries an answer instead of the sensor's state.
    fn paper_end_answer(&self) -> Option<bool> {
        None
    }

    fn device_id(&self, _machine: &Machine) -> Option<Vec<u8>> {
        None
    }
}

/// Builds a status byte from its fixed bits and the masks whose condition holds.
pub(crate) fn bits<const N: usize>(fixed: u8, masks: [(u8, bool); N]) -> u8 {
    masks
        .iter()
        .filter(|(_, set)| *set)
        .fold(fixed, |byte, (mask, _)| byte | mask)
}
