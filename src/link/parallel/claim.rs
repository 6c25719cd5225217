//! Having the port for one command.
//!
//! The kernel shares a parallel port among its drivers, and a claim keeps no one out for long:
//! once it is 200 ms old, a write hands the port to whoever waits, in the middle of a command.

use std::fs::File;
use std::io::ErrorKind;
use std::time::{Duration, Instant};

use super::opens::Opens;
use crate::link::device::{self, Node, OpenError};
use crate::link::ioctl::ppdev;
use crate::link::signals;
use crate::ports::{OpenFiles, ParallelPort};
use crate::support::deadline::{Deadline, open_limit};

/// Short of the kernel's 200 ms by the time that one byte can take.
const LONGEST_TURN: Duration = Duration::from_millis(150);
/// While a claim waits, every ppdev call on the machine waits too.
const LONGEST_WAIT: Duration = Duration::from_millis(100);

/// Dropping it releases the port. That is a close, which no other program can hold up.
pub struct Claim {
    file: File,
    since: Instant,
}

impl Claim {
    pub fn take(node: &Node, port: &ParallelPort, opens: &Opens) -> Result<Self, OpenError> {
        // The lp driver can be without the port between writes, so a claim alone could split a job.
        let open_files = OpenFiles::scan();
        let files = port.line_printers();
        let holders: Vec<_> = files.iter().flat_map(|f| open_files.holders(f)).collect();
        if !holders.is_empty() {
            return Err(OpenError::Held(holders));
        }
        let file = node.open(Deadline::after(open_limit(LONGEST_WAIT)))?;
        // That open is ours, and must not pass for a till's.
        opens.any_new();
        // This look comes last, since even a claim that fails makes lp let go in mid-job.
        if port.is_claimed() || port.ppdev_users() > 0 {
            return Err(OpenError::Held(open_files.holders(&node.path)));
        }
        let claim = move || {
            ppdev::claim(&file).map(|()| Self {
                file,
                since: Instant::now(),
            })
        };
        match signals::call_until(Deadline::after(LONGEST_WAIT), claim)? {
            Some(Ok(claim)) => Ok(claim),
            Some(Err(error)) if error.kind() != ErrorKind::Interrupted => {
                Err(device::open_failed(&node.name, &error).into())
            }
            _ => Err(OpenError::Held(Vec::new())),
        }
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Whether a write could now give the port away.
    pub fn is_old(&self) -> bool {
        self.since.elapsed() >= LONGEST_TURN
    }
}
