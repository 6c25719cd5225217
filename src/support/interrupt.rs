//! The request to stop, raised by Ctrl-C and seen by every wait.

use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

static REQUESTED: Mutex<bool> = Mutex::new(false);
static CHANGED: Condvar = Condvar::new();

/// No blocking call may last longer than this without looking at [`requested`].
pub const SLICE: Duration = Duration::from_millis(100);

pub fn request() {
    *REQUESTED.lock().unwrap_or_else(PoisonError::into_inner) = true;
    CHANGED.notify_all();
}

pub fn requested() -> bool {
    *REQUESTED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sleeps, but wakes at once on a request to stop.
pub fn sleep(duration: Duration) {
    let requested = REQUESTED.lock().unwrap_or_else(PoisonError::into_inner);
    drop(CHANGED.wait_timeout_while(requested, duration, |requested| !*requested));
}
