//! The facts about one model.

use super::condition::Condition;
use super::link::Interface;
use std::time::Duration;

#[derive(Debug)]
pub(crate) struct Model {
    pub name: &'static str,
    /// Conditions that stop printing.
    pub faults: &'static [Condition],
    /// Conditions that it reports and prints through.
    pub reported_only: &'static [Condition],
    /// The words that it takes beyond those of every model.
    pub words: &'static [&'static str],
    pub interface: Option<Interface>,
    /// Whether it has infrared and Bluetooth.
    pub portable: bool,
    /// The product is 0 where only the vendor is known.
    pub usb_ids: (u16, u16),
    /// The bytes that a stalled printer still takes.
    pub room: usize,
    pub real_time_takes_room: bool,
    pub start_time: Duration,
    /// Whether the host must send nothing while a reset runs.
    pub quiet_reset: bool,
}

impl Model {
    pub fn conditions(&self) -> impl Iterator<Item = Condition> {
        self.faults.iter().chain(self.reported_only).copied()
    }
}
