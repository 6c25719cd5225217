//! The moment at which a call gives up.

use std::time::{Duration, Instant};

use crate::failure::{Failure, Kind};
use crate::interrupt;

#[derive(Debug, Clone, Copy)]
pub struct Deadline(Instant);

impl Deadline {
    pub fn after(timeout: Duration) -> Self {
        // Far enough to mean never, and near enough not to overflow the clock.
        const LONGEST: Duration = Duration::from_secs(365 * 24 * 3600);
        Self(Instant::now() + timeout.min(LONGEST))
    }

    pub fn left(self) -> Duration {
        self.0.saturating_duration_since(Instant::now())
    }

    pub fn has_passed(self) -> bool {
        self.left().is_zero()
    }

    /// How long one wait may last before Ctrl-C must be looked at.
    pub fn slice(self) -> Duration {
        self.left().min(interrupt::SLICE)
    }

    /// Waits for something that gives no signal. Ctrl-C cuts it short.
    pub fn pause(self, duration: Duration) -> Result<(), Failure> {
        interrupt::sleep(duration.min(self.left()));
        check_interrupt()
    }
}

/// Called where a link is about to wait, so a short command that tidies up after Ctrl-C still
/// goes out.
pub fn check_interrupt() -> Result<(), Failure> {
    if interrupt::requested() {
        return Err(Failure::new(
            Kind::Interrupted,
            "interrupted",
            "Run the command again to finish it.",
        ));
    }
    Ok(())
}

/// How long opening a link may take, given the time-out for one reply. It allows for two lost
/// SYNs, for a name server's retry after 5 s, and for paging a Bluetooth printer.
pub fn open_limit(timeout: Duration) -> Duration {
    timeout.max(Duration::from_secs(6))
}

/// A time-out as the user would type it.
pub fn show(timeout: Duration) -> humantime::FormattedDuration {
    humantime::format_duration(timeout)
}
