//! The record of what the host's bytes did to a printer.

/// Something that happened to the printer, other than sending a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effect {
    /// Text, or a job that the till had queued, was printed.
    Printed,
    /// Paper moved.
    Fed,
    /// The knife ran.
    Cut,
    /// A cash drawer was fired.
    DrawerOpened,
    /// A print mode or a stored setting changed.
    SettingChanged,
    /// Print data was discarded.
    JobLost,
    /// A flag that the till relies on was cleared.
    FlagCleared,
    /// A wear counter was wiped.
    CounterCleared,
    /// Text entered the line buffer, and will appear on the next receipt.
    TextLeftInBuffer,
    /// A command is left waiting for parameters, or took later bytes for them.
    ///
    /// It is withdrawn if the rest of a harmless command follows, so a split write is no effect.
    InputSwallowed,
    /// Bytes came during a quiet period, or a Toshiba request within 20 ms of the last reply.
    QuietPeriodBroken,
    /// Bytes came while the receive buffer was full.
    BufferOverrun,
    /// A command cleared an error.
    ErrorCleared,
    /// A command ran a full reset or a reboot.
    Reset,
    /// `ESC @`, Clear Printer, Star's `CAN` or Zebra's `~JA` ran.
    Initialised,
    /// Zebra's `~PS` ended a pause.
    Resumed,
    /// A cheque was read, or the last one read was sent again.
    ChequeRead,
}

/// Past this length only new kinds of effect are added, which bounds memory.
const REPEAT_LIMIT: usize = 1024;

#[derive(Default)]
pub(crate) struct EffectLog {
    entries: Vec<Effect>,
    /// The index of an `InputSwallowed` that may yet be withdrawn.
    suspected: Option<usize>,
}

impl EffectLog {
    pub fn entries(&self) -> &[Effect] {
        &self.entries
    }

    pub fn record(&mut self, effect: Effect) {
        if self.entries.len() < REPEAT_LIMIT || !self.entries.contains(&effect) {
            self.entries.push(effect);
        }
    }

    /// Records an effect that each byte of a burst would otherwise repeat.
    pub fn record_once(&mut self, effect: Effect) {
        if self.entries.last() != Some(&effect) {
            self.record(effect);
        }
    }

    /// Notes that a write ended inside a command.
    pub fn suspect_swallowing(&mut self) {
        if self.suspected.is_none() {
            let index = self.entries.len();
            self.record(Effect::InputSwallowed);
            self.suspected = (self.entries.len() > index).then_some(index);
        }
    }

    /// Withdraws that `InputSwallowed` if the command, now complete, turned out to be harmless.
    pub fn resolve_swallowing(&mut self, harmless: bool) {
        if let Some(index) = self.suspected.take().filter(|_| harmless) {
            self.entries.remove(index);
        }
    }
}
