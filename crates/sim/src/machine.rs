//! The state that every printer has, and the operations that firmware performs on it.

use crate::parts::buffer::ReceiveBuffer;
use crate::parts::network::Network;
use crate::parts::paper::Paper;
use crate::parts::wire::{Wire, garble};
use crate::values::condition::{Condition, Conditions, EndedBy};
use crate::values::effect::{Effect, EffectLog};
use crate::values::link::Interface;
use crate::values::model::Model;
use crate::values::settings::{Settings, Switch};
use std::time::Duration;

const SLOW_ANSWER: Duration = Duration::from_millis(40);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Power {
    Running,
    Starting { until: Duration, by_command: bool },
    Hung,
    Off,
}

pub(crate) struct Machine {
    pub model: &'static Model,
    pub interface: Interface,
    pub now: Duration,
    pub power: Power,
    pub settings: Settings,
    pub conditions: Conditions,
    /// The firmware has stopped printing, perhaps with no condition to show for it.
    pub halted: bool,
    /// A reset was accepted and has not begun.
    pub reset_pending: bool,
    /// Commands have put it in a mode that ignores print data.
    pub in_setup: bool,
    pub auto_status: bool,
    /// The till's receipts wait to be printed.
    pub job: bool,
    pub printing_until: Option<Duration>,
    /// The printer has tried to print since the present fault began.
    pub tried_to_print: bool,
    pub paper: Paper,
    /// The number of bytes that an unfinished image still needs.
    pub image_bytes: usize,
    pub buffer: ReceiveBuffer,
    pub wire: Wire,
    pub network: Network,
    pub effects: EffectLog,
}

impl Machine {
    pub fn new(model: &'static Model, interface: Interface) -> Self {
        Self {
            model,
            interface,
            now: Duration::ZERO,
            power: Power::Running,
            settings: Settings::default(),
            conditions: Conditions::default(),
            halted: false,
            reset_pending: false,
            in_setup: false,
            auto_status: false,
            job: false,
            printing_until: None,
            tried_to_print: false,
            paper: Paper::default(),
            image_bytes: 0,
            buffer: ReceiveBuffer::default(),
            wire: Wire::new(),
            network: Network::default(),
            effects: EffectLog::default(),
        }
    }

    pub fn has(&self, condition: Condition) -> bool {
        self.conditions.has(condition)
    }

    pub fn has_any(&self, conditions: &[Condition]) -> bool {
        conditions.iter().any(|&condition| self.has(condition))
    }

    pub fn cutter_failed(&self) -> bool {
        self.has_any(&[Condition::CutterError, Condition::CutterJammed])
    }

    pub fn is_on(&self, switch: Switch) -> bool {
        self.settings.is_on(switch)
    }

    pub fn running(&self) -> bool {
        self.power == Power::Running
    }

    /// Whether something prevents printing.
    pub fn faulted(&self) -> bool {
        self.halted || self.has_any(self.model.faults)
    }

    /// Whether a fault has stopped the receive buffer.
    pub fn stalled(&self) -> bool {
        self.stalled_apart_from(None)
    }

    pub fn stalled_apart_from(&self, ignored: Option<Condition>) -> bool {
        // An open cover or an empty roll may go unnoticed until the next print (A794 p. 112).
        let unnoticed = |fault| {
            matches!(fault, Condition::CoverOpen | Condition::PaperOut)
                && self.is_on(Switch::LazyBusy)
                && !self.tried_to_print
        };
        self.halted
            || self
                .model
                .faults
                .iter()
                .any(|&fault| self.has(fault) && !unnoticed(fault) && Some(fault) != ignored)
    }

    pub fn printing(&self) -> bool {
        self.printing_until.is_some()
    }

    pub fn has_print_data(&self) -> bool {
        self.job || self.printing() || self.buffer.has_print_data()
    }

    pub fn record(&mut self, effect: Effect) {
        self.effects.record(effect);
    }

    /// Whether the host and the printer disagree on speed or framing.
    pub fn line_mismatch(&self) -> bool {
        self.interface == Interface::Serial
            && self.wire.printer_end.conflicts_with(self.wire.host_end)
    }

    pub fn byte_time(&self) -> Duration {
        if self.is_on(Switch::Paced) {
            self.wire.printer_end.byte_time()
        } else {
            Duration::ZERO
        }
    }

    pub fn is_mute(&self) -> bool {
        self.is_on(Switch::Mute)
            || (self.is_on(Switch::SilentWhenOpen) && self.has(Condition::CoverOpen))
    }

    pub fn send(&mut self, bytes: &[u8]) {
        let delay = match self.is_on(Switch::SlowAnswers) && !bytes.is_empty() {
            true => self.output_ends_at() - self.now + SLOW_ANSWER,
            false => Duration::ZERO,
        };
        self.send_after(delay, bytes);
    }

    pub fn send_after(&mut self, delay: Duration, bytes: &[u8]) {
        if self.is_mute()
            || !self.wire.connected
            || self.wire.dropped
            || !self.network.reaches_host()
        {
            return;
        }
        let (start, byte_time) = (self.now + delay + self.network.one_way(), self.byte_time());
        if self.line_mismatch() {
            let junk: Vec<u8> = bytes.iter().copied().map(garble).collect();
            self.wire.output.push(start, byte_time, &junk);
        } else {
            self.wire.output.push(start, byte_time, bytes);
        }
    }

    pub fn send_datagram(&mut self, bytes: Vec<u8>) {
        self.wire
            .push_datagram(self.now + self.network.one_way(), bytes);
    }

    /// When the last byte of output will have left the printer.
    pub fn output_ends_at(&self) -> Duration {
        let one_way = self.network.one_way();
        self.wire.output.idle_at(self.now + one_way) - one_way
    }

    /// Drops the output that has not been sent. What is already crossing a network still arrives.
    pub fn cancel_output(&mut self) {
        match self.network.one_way() {
            Duration::ZERO => self.wire.output.clear(),
            one_way => self.wire.output.clear_after(self.now + one_way),
        }
    }

    pub fn print_line(&mut self) {
        if self.paper.line_has_text() {
            self.paper.feed();
            self.record(Effect::Printed);
        }
    }

    pub fn initialise(&mut self) {
        self.paper.clear_line();
        self.record(Effect::Initialised);
    }

    /// Empties the receive and line buffers.
    pub fn discard(&mut self) {
        if self.has_print_data() {
            self.record(Effect::JobLost);
        }
        self.job = false;
        self.printing_until = None;
        self.paper.clear_line();
        self.buffer = ReceiveBuffer::default();
    }

    /// Clears those of `errors` that are present, as a recovery command does.
    pub fn clear_errors(&mut self, errors: &[Condition]) {
        if self.has_any(errors) {
            self.record(Effect::ErrorCleared);
        }
        for &error in errors {
            self.conditions.remove(error);
        }
    }

    /// Obeys a reboot command, unless this printer ignores them.
    pub fn reboot(&mut self) {
        self.reboot_in(self.model.start_time);
    }

    pub fn reboot_in(&mut self, time: Duration) {
        self.reset_pending = false;
        if !self.is_on(Switch::IgnoreReboot) {
            self.shut_down(Power::Starting {
                until: self.now + time,
                by_command: true,
            });
            self.record(Effect::Reset);
        }
    }

    /// Clears all the state that does not survive a restart.
    pub fn shut_down(&mut self, power: Power) {
        self.discard();
        self.power = power;
        self.conditions.end_all(EndedBy::Reset);
        self.conditions.insert(Condition::PowerCycled);
        self.halted = false;
        self.reset_pending = false;
        self.in_setup = false;
        self.image_bytes = 0;
        self.settings.set(Switch::Deselected, false);
        self.auto_status = self.is_on(Switch::AutoStatus);
        self.wire.dropped = self.wire.connected && self.has_connections();
        self.wire.drop_noticed_at = self.now + self.network.one_way();
    }

    /// Whether the link is a connection that ends when the printer restarts.
    pub fn has_connections(&self) -> bool {
        matches!(self.interface, Interface::Network | Interface::IrComm)
    }
}
