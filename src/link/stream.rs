//! Reads and writes with a deadline, on a socket or device that is in non-blocking mode.

use std::io::{self, ErrorKind, Read, Write};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fd::AsFd;
use rustix::io::Errno;

use crate::support::deadline::{Deadline, check_interrupt};
use crate::support::failure::Failure;

/// The most that one `receive` returns.
pub const RECEIVE_LIMIT: usize = 4096;

pub enum WriteError {
    TimedOut,
    Interrupted(Failure),
    Io(io::Error),
}

/// Whether `events`, or an error that the next call will report, came within `timeout`. A
/// signal may end the wait early.
pub fn is_ready(fd: &impl AsFd, events: PollFlags, timeout: Duration) -> io::Result<bool> {
    // Some systems count milliseconds in an int.
    let timeout = timeout.min(Duration::from_secs(3600));
    let timeout = Timespec::try_from(timeout).map_err(io::Error::other)?;
    match poll(&mut [PollFd::new(fd, events)], Some(&timeout)) {
        Ok(count) => Ok(count > 0),
        Err(Errno::INTR) => Ok(false),
        Err(error) => Err(error.into()),
    }
}

pub fn should_retry(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

/// The first bytes to arrive, or none by the deadline. The end of the stream is `UnexpectedEof`.
pub fn read_some(mut stream: impl Read + AsFd, deadline: Deadline) -> io::Result<Vec<u8>> {
    loop {
        if is_ready(&stream, PollFlags::IN, deadline.left())? {
            let mut buffer = [0; RECEIVE_LIMIT];
            match stream.read(&mut buffer) {
                Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
                Ok(count) => return Ok(buffer[..count].to_vec()),
                Err(error) if should_retry(&error) => {}
                Err(error) => return Err(error),
            }
        }
        if deadline.has_passed() {
            return Ok(Vec::new());
        }
    }
}

pub fn write_all(
    mut stream: impl Write + AsFd,
    mut bytes: &[u8],
    deadline: Deadline,
) -> Result<(), WriteError> {
    loop {
        match stream.write(bytes) {
            Ok(count) if count == bytes.len() => return Ok(()),
            Ok(count) => bytes = &bytes[count..],
            Err(error) if should_retry(&error) => {}
            Err(error) => return Err(WriteError::Io(error)),
        }
        wait_until_writable(&stream, deadline)?;
    }
}

pub fn wait_until_writable(fd: &impl AsFd, deadline: Deadline) -> Result<(), WriteError> {
    loop {
        check_interrupt().map_err(WriteError::Interrupted)?;
        if deadline.has_passed() {
            return Err(WriteError::TimedOut);
        }
        if is_ready(fd, PollFlags::OUT, deadline.slice()).map_err(WriteError::Io)? {
            return Ok(());
        }
    }
}
