//! The moment at which a call gives up.

use std::time::{Duration, Instant};

use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;

#[derive(Debug, Clone, Copy)]
pub struct Deadline(Instant);

impl Deadline {
    pub fn after(timeout: Duration) -> Self {
        // A longer time-out could overflow the clock, and a year is as good as no limit.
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

    /// Sleeps between two polls, but not past the deadline. Ctrl-C cuts it short.
    pub fn pause(self, duration: Duration) -> Result<(), Failure> {
        interrupt::sleep(duration.min(self.left()));
        check_interrupt()
    }
}

/// Fails after Ctrl-C. A link calls this only when it is about to wait, so that a short command
/// which leaves the printer usable still goes out.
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
