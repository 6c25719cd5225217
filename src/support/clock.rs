//! The time since a printer's turn began.

use std::time::{Duration, Instant};

use crate::support::interrupt;

#[derive(Debug, Clone, Copy)]
pub struct Clock(Instant);

impl Clock {
    pub fn start() -> Self {
        Self(Instant::now())
    }

    pub fn now(self) -> Duration {
        self.0.elapsed()
    }

    /// Returns early on Ctrl-C.
    pub fn sleep_until(self, moment: Duration) {
        interrupt::sleep(moment.saturating_sub(self.now()));
    }
}
