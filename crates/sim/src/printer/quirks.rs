//! Real-time status questions that some printers drop.

use super::Printer;
use crate::dialect::ascii::{DLE, GS};
use crate::values::settings::Switch;

impl Printer {
    pub(super) fn drops(&mut self, command: &[u8]) -> bool {
        let n = match *command {
            [DLE | GS, 0x04, n] => Some(n),
            [GS, 0x05] => None,
            _ => return false,
        };
        let machine = &self.machine;
        let is_first = !std::mem::replace(&mut self.was_asked, true);
        let is_answering = machine.wire.output.next_due().is_some();
        (n.is_some() && n == machine.settings.lacks)
            || (n == Some(4) && machine.is_on(Switch::SlipOnly))
            || (is_first && machine.is_on(Switch::IgnoresFirst))
            || (is_answering && machine.is_on(Switch::OneAtATime))
    }
}
