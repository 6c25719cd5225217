//! Opening a device that may be held. We wait for another posdiag, but for no other program.

use std::fmt::Display;
use std::time::Duration;

use crate::ports::Holder;
use crate::support::deadline::Deadline;
use crate::support::failure::{Failure, Kind};

const LONGEST_WAIT: Duration = Duration::from_secs(3);
const RETRY_INTERVAL: Duration = Duration::from_millis(25);

pub enum OpenError {
    /// These processes hold the device. The list is empty if the holder cannot be seen.
    Held(Vec<Holder>),
    Failed(Failure),
}

impl From<Failure> for OpenError {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

/// Repeats `attempt` while whoever holds the device is likely to be done in a moment.
pub fn when_free<T>(
    device: impl Display,
    mut attempt: impl FnMut() -> Result<T, OpenError>,
) -> Result<T, Failure> {
    let deadline = Deadline::after(LONGEST_WAIT);
    let mut seen_before = Vec::new();
    loop {
        let holders = match attempt() {
            Ok(opened) => return Ok(opened),
            Err(OpenError::Failed(failure)) => return Err(failure),
            Err(OpenError::Held(holders)) => holders,
        };
        // A holder that is seen only once may be a child between fork and exec, or a udev probe.
        let other_program_stays = holders
            .iter()
            .any(|h| !is_posdiag(h) && seen_before.contains(h));
        if other_program_stays || deadline.has_passed() {
            return Err(in_use(device, &holders));
        }
        seen_before = holders;
        deadline.pause(RETRY_INTERVAL)?;
    }
}

fn is_posdiag(holder: &Holder) -> bool {
    holder.name.starts_with("posdiag")
}

fn in_use(device: impl Display, holders: &[Holder]) -> Failure {
    let name = |holder: &Holder| format!("{} (pid {})", holder.name, holder.pid);
    let names = holders.iter().map(name).collect::<Vec<_>>().join(", ");
    let (who, advice) = match holders {
        [] if cfg!(target_os = "linux") => (
            "another program",
            "`sudo posdiag ports` names it. Stop it, then try again.",
        ),
        [] => (
            "another program",
            "Stop the till software, print spooler or terminal that has it, then try again.",
        ),
        _ if holders.iter().all(is_posdiag) => (&*names, "Wait for that run to end, or stop it."),
        _ => (
            &*names,
            "Stop that program, or let it finish, then try again.",
        ),
    };
    Failure::new(
        Kind::InUse,
        format!("{device} is in use by {who}"),
        format!("Nothing was sent. {advice}"),
    )
}
