//! A deadline for calls that take none, such as name resolution or a driver's open.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::deadline::{Deadline, check_interrupt};
use crate::support::failure::{Failure, Kind};

/// A call on a thread of its own. If nobody waits for it, its result is dropped when it ends.
pub struct Background<T>(Receiver<T>);

impl<T: Send + 'static> Background<T> {
    pub fn start(call: impl FnOnce() -> T + Send + 'static) -> Result<Self, Failure> {
        let (sender, receiver) = mpsc::channel();
        let thread = thread::Builder::new().spawn(move || drop(sender.send(call())));
        thread.map(|_| Self(receiver)).map_err(no_thread)
    }

    /// `None` when the deadline came first.
    pub fn wait(&self, deadline: Deadline) -> Result<Option<T>, Failure> {
        loop {
            match self.0.recv_timeout(deadline.slice()) {
                Ok(result) => return Ok(Some(result)),
                Err(RecvTimeoutError::Timeout) if !deadline.has_passed() => check_interrupt()?,
                Err(_) => return Ok(None),
            }
        }
    }
}

pub fn no_thread(error: std::io::Error) -> Failure {
    Failure::shortage(Kind::OpenFailed, format!("cannot start a thread: {error}"))
}

/// Runs a close and waits at most `limit` for it, Ctrl-C or not.
pub fn close_within(limit: Duration, close: impl FnOnce() + Send + 'static) {
    if let Ok(closing) = Background::start(close) {
        let _ = closing.0.recv_timeout(limit);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BRIEF: Duration = Duration::from_millis(60);
    const PATIENT: Duration = Duration::from_secs(10);

    #[test]
    fn a_stuck_call_is_left_behind_and_can_be_collected_later() {
        let (release, stuck) = mpsc::channel();
        let call = Background::start(move || stuck.recv_timeout(PATIENT)).unwrap();
        let started = std::time::Instant::now();
        assert_eq!(call.wait(Deadline::after(BRIEF)), Ok(None));
        assert!(started.elapsed() >= BRIEF);
        release.send(7).unwrap();
        assert_eq!(call.wait(Deadline::after(PATIENT)), Ok(Some(Ok(7))));
    }
}
