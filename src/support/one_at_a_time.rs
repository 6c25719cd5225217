//! A deadline for a call that cannot be cancelled, such as a driver's open or one to the spooler.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::background::Background;
use super::deadline::Deadline;
use crate::support::failure::Failure;

const RETRY_INTERVAL: Duration = Duration::from_millis(25);

/// Runs `call` on a thread, and gives `None` when the deadline came first. A device has one such
/// thread at a time, so that a watch does not leave one behind with every poll.
pub fn call_by<T: Send + 'static>(
    deadline: Deadline,
    device: &Path,
    call: impl FnOnce() -> T + Send + 'static,
) -> Result<Option<T>, Failure> {
    while !being_called().insert(device.to_owned()) {
        if deadline.has_passed() {
            return Ok(None);
        }
        deadline.pause(RETRY_INTERVAL)?;
    }
    let entry = Entry(device.to_owned());
    let ended = Background::start(move || (call(), entry))?.wait(deadline)?;
    Ok(ended.map(|(result, _entry)| result))
}

fn being_called() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static DEVICES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    DEVICES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lasts until the result of the call has been collected or dropped.
struct Entry(PathBuf);

impl Drop for Entry {
    fn drop(&mut self) {
        being_called().remove(&self.0);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    const BRIEF: Duration = Duration::from_millis(60);
    const PATIENT: Duration = Duration::from_secs(10);

    #[test]
    fn a_stuck_open_is_not_repeated_and_holds_up_no_other_device() {
        let (release, stuck) = mpsc::channel::<()>();
        let open = |name, limit| call_by(Deadline::after(limit), Path::new(name), || 7);
        let first = move || stuck.recv_timeout(6 * PATIENT);
        let first = call_by(Deadline::after(BRIEF), Path::new("stuck"), first);
        assert_eq!(first, Ok(None));
        assert_eq!(open("stuck", BRIEF), Ok(None));
        assert_eq!(open("other", PATIENT), Ok(Some(7)));
        drop(release);
        assert_eq!(open("stuck", PATIENT), Ok(Some(7)));
    }
}
