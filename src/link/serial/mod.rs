//! Serial ports, and what looks like one: adapters, Bluetooth, infrared, ptys.
//!
//! Host flow control is always off. A faulted printer says "stop" by XOFF or CTS, and that is
//! just when a real-time command must get through.

#[cfg(windows)]
mod comm_state;
mod control;
#[cfg(unix)]
mod sharing;
#[cfg(unix)]
mod terminal;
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

use super::stream::WriteError;
use super::{LineSettings, Link, Undo, device, main_only};
use crate::ports;
use crate::support::background::close_within;
use crate::support::deadline::Deadline;
use crate::support::failure::{Failure, Kind};
#[cfg(unix)]
use unix::Port;
#[cfg(windows)]
use windows::Port;

/// This many bytes may still be queued when `send` returns, so a short command never waits.
pub(super) const SHORT_COMMAND: usize = 32;
/// A long write goes in pieces, so that the queue never holds much of ours, and another program's
/// output stands out.
const PIECE: usize = 2 * SHORT_COMMAND;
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
    has_sent: bool,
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
            has_sent: false,
        })
    }

    fn port(&mut self) -> &mut Port {
        self.port
            .as_mut()
            .expect("the port is open until the link is dropped")
    }

    /// Stops us as soon as another program is seen to use the port.
    fn check_alone(&mut self) -> Result<(), Failure> {
        match self.port().other_user() {
            Some(sign) => Err(in_use(&self.name, sign, self.has_sent)),
            None => Ok(()),
        }
    }

    /// Waits for a long write to leave, so that the time for its reply does not start early.
    fn write(&mut self, bytes: &[u8], deadline: Deadline) -> Result<(), Failure> {
        for piece in bytes.chunks(PIECE) {
            self.check_alone()?;
            (self.has_sent, self.answered) = (true, false);
            let written = self.port().write_all(piece, deadline);
            written.map_err(|error| match error {
                WriteError::Io(_) => device::went_away(&self.name),
                WriteError::Interrupted(failure) => failure,
                WriteError::TimedOut => stopped_taking_data(&self.name),
            })?;
            while self.port().unsent() > SHORT_COMMAND {
                self.check_alone()?;
                if deadline.has_passed() {
                    return Err(stopped_taking_data(&self.name));
                }
                deadline.pause(self.line.wire_time(SHORT_COMMAND / 4).min(ADAPTER_DELAY))?;
            }
        }
        let on_the_way = (self.port().unsent() + bytes.len()).min(PIECE);
        self.sent_by = Instant::now() + self.line.wire_time(on_the_way);
        Ok(())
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
        // What we gave up on must not reach the printer later.
        self.write(bytes, deadline)
            .inspect_err(|_| self.port().discard_own_output())
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        main_only(route)?;
        let bytes = self.port().read_some(Deadline::after(timeout));
        let bytes = bytes.map_err(|_| device::went_away(&self.name))?;
        if bytes.is_empty() {
            self.check_alone()?;
        }
        self.answered |= !bytes.is_empty();
        Ok(bytes)
    }

    fn lines(&mut self) -> Lines {
        self.port().lines()
    }

    fn keep_lines_up(&mut self) -> Option<Undo> {
        // An infrared link is closed in order to end its connection.
        (self.medium == Medium::Serial).then(|| self.port().keep_lines_up())?
    }

    fn set_line(&mut self, line: LineSettings) -> Result<(), Failure> {
        self.check_alone()?;
        self.port().discard_own_output();
        let set = self.port().set_line(line);
        set.map_err(|error| bad_settings(&self.name, line, error))?;
        self.port().discard_input();
        self.line = line;
        Ok(())
    }
}

impl Drop for SerialLink {
    /// The system's own close waits up to 30 s for queued bytes, so it must find none of ours.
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
                && port.other_user().is_none()
                && (port.unsent() > 0 || gone_by.is_some_and(|time| Instant::now() < time))
            {
                std::thread::sleep(step);
            }
            port.discard_own_output();
            drop(port);
        });
    }
}

fn in_use(port: &Path, sign: &str, has_sent: bool) -> Failure {
    let what_we_did = match has_sent {
        true => "It began after posdiag had sent something, and posdiag stopped at once.",
        false => "Nothing was sent.",
    };
    Failure::new(
        Kind::InUse,
        format!("{} is in use by another program: {sign}", port.display()),
        format!(
            "{what_we_did} If a job is waiting, look at the printer's lights and clear the fault. \
             `{}` names the program.",
            ports::command_to_find_holder(Some(port))
        ),
    )
}

fn stopped_taking_data(port: &Path) -> Failure {
    Failure::new(
        Kind::WriteTimeout,
        format!("{} stopped taking data", port.display()),
        "Check that the printer is on, and in range if it is wireless. \
         Unplug a USB adapter and plug it in again.",
    )
}

fn bad_settings(port: &Path, line: LineSettings, why: impl Display) -> Failure {
    Failure::new(
        Kind::OpenFailed,
        format!("cannot set {} to {line}: {why}", port.display()),
        "Check --baud and --framing against the printer's self-test page, and that this port \
         exists in hardware: `posdiag ports` lists those that do.",
    )
}
