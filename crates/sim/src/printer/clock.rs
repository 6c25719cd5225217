//! The passing of time: each timed change happens at its own moment, in order.

use super::Printer;
use crate::machine::Power;
use std::time::Duration;

/// A DLE that is not followed within this time is Clear Printer (NCR 7197 Series II manual p. 81).
const LONE_BYTE_WAIT: Duration = Duration::from_millis(100);

impl Printer {
    pub(super) fn advance(&mut self, now: Duration) {
        let now = now.max(self.machine.now);
        while let Some(time) = self.next_change().filter(|&time| time <= now) {
            self.machine.now = self.machine.now.max(time);
            self.run_due();
        }
        self.machine.now = now;
    }

    pub(super) fn next_change(&self) -> Option<Duration> {
        let machine = &self.machine;
        let own_timers = match machine.power {
            Power::Running => [
                machine.printing_until,
                self.lone_byte_deadline(),
                self.firmware.deadline(),
            ],
            Power::Starting { until, .. } => [Some(until), None, None],
            Power::Hung | Power::Off => [None; 3],
        };
        let outside = [
            self.timed_words.front().map(|&(time, _)| time),
            machine.wire.input.next_due(),
            machine.network.next_due(),
            machine.network.greeting.due,
            self.next_till_write(),
        ];
        own_timers.into_iter().chain(outside).flatten().min()
    }

    pub(super) fn apply_due_words(&mut self) {
        while self
            .timed_words
            .front()
            .is_some_and(|&(time, _)| time <= self.machine.now)
        {
            if let Some((_, word)) = self.timed_words.pop_front() {
                self.apply_word(word);
            }
        }
    }

    fn lone_byte_deadline(&self) -> Option<Duration> {
        self.firmware
            .is_command_by_itself(&self.partial)
            .then(|| self.last_byte_at + LONE_BYTE_WAIT)
    }

    fn run_due(&mut self) {
        let now = self.machine.now;
        self.apply_due_words();
        if let Power::Starting { until, by_command } = self.machine.power
            && until <= now
        {
            self.machine.power = Power::Running;
            self.firmware.started(&mut self.machine, by_command);
        }
        if self.machine.running() && self.lone_byte_deadline().is_some_and(|time| time <= now) {
            self.run_lone_byte();
        }
        self.process();
        self.greet();
        loop {
            if let Some(byte) = self.machine.wire.input.pop_due(now) {
                self.take_byte(byte);
                self.process();
            } else if let Some(packet) = self.machine.network.pop_due(now) {
                self.arrive(packet);
            } else if self.next_till_write().is_some_and(|time| time <= now) {
                self.take_till_write();
                self.process();
            } else {
                break;
            }
        }
        if !self.partial.is_empty() && self.machine.wire.input.next_due().is_none() {
            self.machine.effects.suspect_swallowing();
        }
    }
}
