//! Writes to stdout and stderr that Ctrl-C can end, even when no one empties the pipe.

use std::io::{self, ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use crate::support::interrupt;

#[derive(Clone, Copy)]
pub enum Stream {
    Stdout,
    Stderr,
}

/// Whether a write to each stream was left behind, so that any other would wait for it.
static IS_BLOCKED: [AtomicBool; 2] = [AtomicBool::new(false), AtomicBool::new(false)];

impl Stream {
    /// Fails with `Interrupted` if the text has not gone out a moment after Ctrl-C.
    pub fn write(self, text: &str) -> io::Result<()> {
        let is_blocked = &IS_BLOCKED[self as usize];
        if is_blocked.load(Ordering::Relaxed) {
            return Err(ErrorKind::Interrupted.into());
        }
        let ((sender, result), copy) = (mpsc::channel(), text.to_owned());
        let writer = thread::Builder::new().spawn(move || sender.send(self.write_here(&copy)));
        if writer.is_err() {
            return self.write_here(text);
        }
        let mut is_last_wait = false;
        loop {
            match result.recv_timeout(interrupt::SLICE) {
                Ok(written) => return written,
                Err(RecvTimeoutError::Timeout) if !is_last_wait => {
                    is_last_wait = interrupt::requested();
                }
                Err(_) => {
                    is_blocked.store(true, Ordering::Relaxed);
                    return Err(ErrorKind::Interrupted.into());
                }
            }
        }
    }

    fn write_here(self, text: &str) -> io::Result<()> {
        match self {
            Self::Stdout => {
                let mut stdout = io::stdout().lock();
                stdout.write_all(text.as_bytes())?;
                stdout.flush()
            }
            Self::Stderr => io::stderr().write_all(text.as_bytes()),
        }
    }
}
