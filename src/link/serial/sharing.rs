//! Signs that another program is using a terminal. They show even when its open files do not.

use std::fs::File;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use rustix::event::PollFlags;
use rustix::io::Errno;

use crate::link::ioctl;
use crate::link::stream::is_ready;
use crate::support::background::Background;

/// What a terminal shows of its output, and of who is waiting on it. Reading it changes nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Activity {
    /// The size of the driver's output queue. A pty always says zero, and some drivers count in
    /// whole buffers.
    pub unsent: usize,
    /// A write would have to wait: the queue is full, a pty has been stopped by XOFF, or another
    /// program is in the middle of a write.
    is_blocked: bool,
    /// Another program is waiting in a read, and would get the printer's answers.
    has_reader: bool,
}

impl Activity {
    pub const NONE: Self = Self {
        unsent: 0,
        is_blocked: false,
        has_reader: false,
    };

    pub fn of(tty: &File) -> Self {
        Self {
            unsent: ioctl::unsent_bytes(tty).map_or(0, |count| count.try_into().unwrap_or(0)),
            is_blocked: matches!(is_ready(tty, PollFlags::OUT, Duration::ZERO), Ok(false)),
            // Linux lets one reader in at a time, and turns away a second that will not wait,
            // even if it asks for no bytes.
            has_reader: rustix::io::read(tty, &mut [0_u8; 0]) == Err(Errno::AGAIN),
        }
    }

    /// What another program must have done, given that we have not written since `earlier`.
    pub fn since(self, earlier: Self) -> Option<&'static str> {
        if self.unsent > earlier.unsent || (self.is_blocked && !earlier.is_blocked) {
            Some("its output is queued or held back")
        } else {
            self.has_reader.then_some("it is waiting to read")
        }
    }
}

/// Leaves the closing of a port with another program's output in its queue to a child process.
///
/// If that program has already closed the port, ours is the last close. It waits for the queue to
/// empty, and the system throws away what is left if we exit meanwhile. The child outlives us and
/// waits as the program itself would have. It reads an empty pipe, so it writes nothing.
pub fn close_in_child(tty: File) {
    let _ = tty.unlock();
    let child = Command::new("/bin/cat")
        .stdin(Stdio::piped())
        .stdout(tty)
        .stderr(Stdio::null())
        // Ctrl-C must not reach it.
        .process_group(0)
        .spawn();
    if let Ok(mut child) = child {
        drop(child.stdin.take());
        let _ = Background::start(move || child.wait());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_queue_is_ours_while_it_only_shrinks() {
        let queue = |unsent| Activity {
            unsent,
            is_blocked: unsent >= 256,
            ..Activity::NONE
        };
        for (earlier, now, is_ours) in [
            (0, 0, true),
            (0, 1, false),
            (64, 10, true),
            (10, 64, false),
            (1280, 1280, true),
        ] {
            assert_eq!(queue(now).since(queue(earlier)).is_none(), is_ours);
        }
    }
}
