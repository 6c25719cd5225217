//! What a run sent, and what it did to the printer.

use std::time::Duration;

use posdiag_codec::{Event, Exchange, hex};
use posdiag_sim::Effect;

use super::Rig;

impl Rig {
    /// Every write, in hex.
    pub fn sent(&self) -> Vec<String> {
        self.writes.iter().map(|write| hex(&write.2)).collect()
    }

    pub fn has_sent(&self, bytes: &str) -> bool {
        self.sent().iter().any(|write| write == bytes)
    }

    /// How many writes end in `bytes`.
    pub fn times_sent(&self, bytes: &str) -> usize {
        self.sent()
            .iter()
            .filter(|write| write.ends_with(bytes))
            .count()
    }

    /// When `bytes` were first written.
    pub fn time_of(&self, bytes: &str) -> Duration {
        self.writes
            .iter()
            .find(|write| hex(&write.2) == bytes)
            .expect(bytes)
            .0
    }

    /// False for a USB interface that is known and that posdiag refuses.
    pub fn has_usable_link(&self) -> bool {
        let model = posdiag_codec::Model::suggested_by(self.info.usb_ids, None);
        model.is_none_or(|model| model.usb_obstacle().is_none())
    }

    pub fn effects(&self) -> &[Effect] {
        self.printer.effects()
    }

    pub fn had(&self, effect: Effect) -> bool {
        self.effects().contains(&effect)
    }

    pub fn exchanges(&self) -> Vec<&Exchange> {
        let exchanges = self.events.iter().filter_map(|(_, event)| {
            if let Event::Exchange(exchange) = event {
                Some(exchange)
            } else {
                None
            }
        });
        exchanges.collect()
    }

    pub fn instructions(&self) -> Vec<&str> {
        self.events
            .iter()
            .filter_map(|(_, event)| {
                if let Event::Instruction(text) = event {
                    Some(text.as_str())
                } else {
                    None
                }
            })
            .collect()
    }
}
