//! Serial ports, and what looks like one: adapters, Bluetooth, infrared, ptys.
//!
//! Host flow control is always off. A faulted printer says "stop" by XOFF or CTS, and that is
//! just when a real-time command must get through.

#[cfg(all(test, target_os = "linux"))]
mod tests;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use posdiag_codec::{Lines, LinkInfo, Medium, Route, UsbIds};

use super::background::close_within;
use super::deadline::Deadline;
use super::stream::WriteError;
use super::{LineSettings, Link, device, main_only};
use crate::failure::{Failure, Kind};
#[cfg(unix)]
use unix::Port;
#[cfg(windows)]
use windows::Port;

/// So much may still be queued when `send` returns, which spares short commands any wait.
pub(super) const SHORT_COMMAND: usize = 32;
/// How long bytes may stay in an adapter after the driver's queue is empty.
const ADAPTER_DELAY: Duration = Duration::from_millis(20);
/// The longest that a close waits for the last command to leave.
const LINGER: Duration = Duration::from_millis(500);

pub struct SerialLink {
    /// Taken only by `drop`.
    port: Option<Port>,
    name: PathBuf,
    medium: Medium,
    line: LineSettings,
    usb_ids: Option<UsbIds>,
    /// When the last byte written should have left at the line speed.
    sent_by: Instant,
    /// Whether anything has come back since then, which shows that the adapter has passed it on.
    answered: bool,
}

impl SerialLink {
    pub fn open(
        path: &Path,
        medium: Medium,
        line: LineSettings,
        timeout: Duration,
    ) -> Result<Self, Failure> {
        let port = device::when_free(path.display(), || Port::open(path, line, timeout))?;
        Ok(Self {
            usb_ids: port.usb_ids(),
            port: Some(port),
            name: path.to_owned(),
            medium,
            line,
            sent_by: Instant::now(),
            answered: true,
        })
    }

    fn port(&mut self) -> &mut Port {
        self.port
            .as_mut()
            .expect("the port is open until the link is dropped")
    }

    /// Waits for a long write to leave, so that the time for its reply does not start early.
    fn write(&mut self, bytes: &[u8], deadline: Deadline) -> Result<(), WriteError> {
        self.port().write_all(bytes, deadline)?;
        loop {
            let unsent = self.port().unsent();
            if unsent <= SHORT_COMMAND {
                self.sent_by = Instant::now()
                    + self
                        .line
                        .wire_time((unsent + bytes.len()).min(2 * SHORT_COMMAND));
                self.answered = false;
                return Ok(());
            }
            if deadline.has_passed() {
                return Err(WriteError::TimedOut);
            }
            let wait = self.line.wire_time(unsent - SHORT_COMMAND / 2);
            deadline.pause(wait).map_err(WriteError::Interrupted)?;
        }
    }
}

impl Link for SerialLink {
    fn info(&self) -> LinkInfo {
        let mut info = LinkInfo::new(self.medium);
        info.byte_time = self.line.byte_time();
        info.usb_ids = self.usb_ids;
        info
    }

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        main_only(route)?;
        let deadline = Deadline::after(timeout.saturating_add(self.line.wire_time(bytes.len())));
        self.write(bytes, deadline).map_err(|error| {
            // What we gave up on must not reach the printer later.
            self.port().discard_output();
            match error {
                WriteError::Io(_) => device::went_away(&self.name),
                WriteError::Interrupted(failure) => failure,
                WriteError::TimedOut => Failure::new(
                    Kind::WriteTimeout,
                    format!("{} stopped taking data", self.name.display()),
                    "Check that the printer is on, and in range if it is wireless. \
                     Unplug a USB adapter and plug it in again.",
                ),
            }
        })
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        main_only(route)?;
        let bytes = self.port().read_some(Deadline::after(timeout));
        let bytes = bytes.map_err(|_| device::went_away(&self.name))?;
        self.answered |= !bytes.is_empty();
        Ok(bytes)
    }

    fn lines(&mut self) -> Lines {
        self.port().lines()
    }

    fn set_line(&mut self, line: LineSettings) -> Result<(), Failure> {
        self.port().discard_output();
        let set = self.port().set_line(line);
        set.map_err(|error| bad_settings(&self.name, line, error))?;
        self.port().discard_input();
        self.line = line;
        Ok(())
    }
}

impl Drop for SerialLink {
    /// The system's own close waits up to 30 s for queued bytes, so it must find none.
    fn drop(&mut self) {
        let Some(mut port) = self.port.take() else {
            return;
        };
        let gone_by = (!self.answered).then(|| self.sent_by + ADAPTER_DELAY);
        let step = self
            .line
            .byte_time()
            .clamp(Duration::from_millis(1), ADAPTER_DELAY);
        close_within(2 * LINGER, move || {
            let deadline = Deadline::after(LINGER);
            while !deadline.has_passed()
                && (port.unsent() > 0 || gone_by.is_some_and(|time| Instant::now() < time))
            {
                std::thread::sleep(step);
            }
            if port.unsent() > 0 {
                port.discard_output();
            }
            drop(port);
        });
    }
}

fn bad_settings(port: &Path, line: LineSettings, why: impl Display) -> Failure {
    Failure::new(
        Kind::OpenFailed,
        format!("cannot set {} to {line}: {why}", port.display()),
        "Check --baud and --framing against the printer's self-test page, and that this port \
         exists in hardware: `posdiag ports` lists those that do.",
    )
}
