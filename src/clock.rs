//! The time, real or made up.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::interrupt;

/// Counts from its creation. Clones share their time.
#[derive(Debug, Clone)]
pub enum Clock {
    Real(Instant),
    /// In nanoseconds. A sleep moves it on at once, so tests of long waits take no time.
    Virtual(Arc<AtomicU64>),
}

impl Clock {
    pub fn real() -> Self {
        Self::Real(Instant::now())
    }

    pub fn made_up() -> Self {
        Self::Virtual(Arc::default())
    }

    pub fn now(&self) -> Duration {
        match self {
            Self::Real(start) => start.elapsed(),
            Self::Virtual(nanos) => Duration::from_nanos(nanos.load(Ordering::Relaxed)),
        }
    }

    /// Returns early on Ctrl-C.
    pub fn sleep_until(&self, moment: Duration) {
        match self {
            Self::Real(start) => interrupt::sleep(moment.saturating_sub(start.elapsed())),
            Self::Virtual(nanos) => {
                nanos.fetch_max(
                    moment.as_nanos().try_into().unwrap_or(u64::MAX),
                    Ordering::Relaxed,
                );
            }
        }
    }
}
