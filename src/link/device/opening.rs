//! A deadline for a driver's open, which cannot be cancelled.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::link::background::Background;
use crate::link::deadline::Deadline;
use crate::support::failure::Failure;

const RETRY_INTERVAL: Duration = Duration::from_millis(25);

/// Runs `open` on a thread, and gives `None` when the deadline came first. A device has one such
/// thread at a time, so that a watch does not leave one behind with every poll.
pub fn open_by<T: Send + 'static>(
    deadline: Deadline,
    device: &Path,
    open: impl FnOnce() -> T + Send + 'static,
) -> Result<Option<T>, Failure> {
    while !being_opened().insert(device.to_owned()) {
        if deadline.has_passed() {
            return Ok(None);
        }
        deadline.pause(RETRY_INTERVAL)?;
    }
    let entry = Entry(device.to_owned());
    let opened = Background::start(move || (open(), entry))?.wait(deadline)?;
    Ok(opened.map(|(result, _entry)| result))
}

fn being_opened() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static DEVICES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    DEVICES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lasts until the result of the open has been collected or dropped.
struct Entry(PathBuf);

impl Drop for Entry {
    fn drop(&mut self) {
        being_opened().remove(&self.0);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;
    use crate::link::testing::{BRIEF, PATIENT};

    #[test]
    fn a_stuck_open_is_not_repeated_and_holds_up_no_other_device() {
        let (release, stuck) = mpsc::channel::<()>();
        let open = |name, limit| open_by(Deadline::after(limit), Path::new(name), || 7);
        let first = move || stuck.recv_timeout(6 * PATIENT);
        let first = open_by(Deadline::after(BRIEF), Path::new("stuck"), first);
        assert_eq!(first, Ok(None));
        assert_eq!(open("stuck", BRIEF), Ok(None));
        assert_eq!(open("other", PATIENT), Ok(Some(7)));
        drop(release);
        assert_eq!(open("stuck", PATIENT), Ok(Some(7)));
    }
}
