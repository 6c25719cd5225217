//! A parallel port, through Linux's ppdev.

use std::ffi::c_int;
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, Medium, Route};

use super::background::Background;
use super::deadline::{Deadline, check_interrupt};
use super::device::{self, Node, Refusal};
use super::ioctl::ppdev;
use super::stream::should_retry;
use super::{Link, ieee1284, main_only};
use crate::failure::{Failure, Kind};
use crate::ports::OpenFiles;

// IEEE 1284 modes, from linux/parport.h.
const NIBBLE_MODE: c_int = 0;
const DEVICE_ID_MODE: c_int = 1 << 2;
const COMPATIBILITY_MODE: c_int = 1 << 8;
/// This control line is asserted while its bit is clear.
const NOT_INIT: u8 = 0x04;

/// The port signals neither "no longer busy" nor "reply waiting", so both are polled.
const POLL_INTERVAL: Duration = Duration::from_millis(2);
/// The driver may wait some 40 ms for each byte, and looks at no deadline of ours meanwhile.
const BYTES_PER_CALL: usize = 8;
/// A printer that is busy for longer after a byte has stopped, and is not just taking that byte.
const HANDSHAKE_LIMIT: Duration = Duration::from_millis(100);

pub struct ParallelLink {
    port: File,
    name: PathBuf,
    can_read: bool,
    device_id: Option<String>,
    /// Replies that were queued in the printer before we came.
    waiting: Vec<u8>,
}

impl ParallelLink {
    pub fn open(path: &Path, timeout: Duration) -> Result<Self, Failure> {
        let port = device::when_free(path.display(), || claim(path, timeout))?;
        let mut link = Self {
            port,
            name: path.to_owned(),
            can_read: false,
            device_id: None,
            waiting: Vec::new(),
        };
        // Replies first: asking for the id empties the queue of some printers.
        if let Some(waiting) = link.read_back(NIBBLE_MODE, Deadline::after(timeout)) {
            let id = link.read_back(DEVICE_ID_MODE, Deadline::after(timeout));
            link.device_id = id.as_deref().and_then(ieee1284::device_id);
            (link.can_read, link.waiting) = (true, waiting);
        }
        Ok(link)
    }

    /// `None` if the printer declines the mode. The port always goes back to its forward
    /// direction, because data sent while it is reversed is lost.
    fn read_back(&mut self, mode: c_int, deadline: Deadline) -> Option<Vec<u8>> {
        let bytes = ppdev::negotiate(&self.port, mode).ok().map(|()| {
            let (mut bytes, mut piece) = (Vec::new(), [0; BYTES_PER_CALL]);
            while let Ok(count @ 1..) = self.port.read(&mut piece) {
                bytes.extend(&piece[..count]);
                let is_full = bytes.len() >= ieee1284::LONGEST_DEVICE_ID.into();
                if is_full || deadline.has_passed() || check_interrupt().is_err() {
                    break;
                }
            }
            bytes
        });
        let _ = ppdev::negotiate(&self.port, COMPATIBILITY_MODE);
        bytes
    }

    /// The driver returns once it has strobed the last byte. Until the printer has taken that,
    /// BUSY would pass for a stall, and PE does not yet answer an inquiry.
    fn finish_handshake(&mut self) -> Result<(), Failure> {
        let deadline = Deadline::after(HANDSHAKE_LIMIT);
        while self.lines().port.is_some_and(|lines| lines.busy) && !deadline.has_passed() {
            deadline.pause(POLL_INTERVAL)?;
        }
        Ok(())
    }

    fn not_taken(&mut self) -> Failure {
        let why = match self.lines().port {
            Some(lines) if lines.paper_end => ": its lines say that it is out of paper",
            Some(lines) if lines.error => ": its error line is on",
            Some(lines) if lines.busy => ": it stays busy",
            _ => "",
        };
        Failure::new(
            Kind::WriteTimeout,
            format!("the printer on {} takes no data{why}", self.name.display()),
            "Check its power, cable, paper and cover, and that it is on line.",
        )
    }
}

impl Link for ParallelLink {
    fn info(&self) -> LinkInfo {
        let mut info = LinkInfo::new(Medium::Parallel);
        info.can_read = self.can_read;
        info.device_id = self.device_id.clone();
        info
    }

    fn send(&mut self, route: Route, mut bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        main_only(route)?;
        let deadline = Deadline::after(timeout);
        loop {
            let count = match self.port.write(&bytes[..bytes.len().min(BYTES_PER_CALL)]) {
                Ok(count) => count,
                Err(error) if should_retry(&error) => 0,
                Err(_) => return Err(device::went_away(&self.name)),
            };
            bytes = &bytes[count..];
            if bytes.is_empty() {
                return self.finish_handshake();
            }
            if deadline.has_passed() {
                return Err(self.not_taken());
            }
            match count {
                0 => deadline.pause(POLL_INTERVAL)?,
                _ => check_interrupt()?,
            }
        }
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        main_only(route)?;
        let deadline = Deadline::after(timeout);
        let mut bytes = std::mem::take(&mut self.waiting);
        while bytes.is_empty() {
            // A printer that is restarting declines for a while, which is only silence.
            if self.can_read {
                bytes = self.read_back(NIBBLE_MODE, deadline).unwrap_or_default();
            }
            if !bytes.is_empty() || deadline.has_passed() {
                break;
            }
            deadline.pause(if self.can_read {
                POLL_INTERVAL
            } else {
                timeout
            })?;
        }
        Ok(bytes)
    }

    fn lines(&mut self) -> Lines {
        ieee1284::parallel_lines(ppdev::status(&self.port).ok())
    }

    fn hold_init(&mut self, duration: Duration) -> Result<(), Failure> {
        check_interrupt()?;
        let _release = ReleaseInit(&self.port);
        ppdev::change_control(&self.port, NOT_INIT, 0)
            .map_err(|_| device::went_away(&self.name))?;
        Deadline::after(duration).pause(duration)
    }
}

/// A printer whose INIT stays asserted is dead to everyone, so every way out releases it.
struct ReleaseInit<'a>(&'a File);

impl Drop for ReleaseInit<'_> {
    fn drop(&mut self) {
        let _ = ppdev::change_control(self.0, NOT_INIT, NOT_INIT);
    }
}

fn claim(path: &Path, timeout: Duration) -> Result<File, Refusal> {
    let deadline = Deadline::after(timeout);
    let node = Node::find(path).map_err(|mut failure| {
        if failure.kind == Kind::NoSuchDevice {
            failure
                .hint
                .insert_str(0, "`sudo modprobe ppdev` may create it. ");
        }
        failure
    })?;
    // The lp driver lets go of the port between writes, so a claim alone could split a job.
    let line_printer = node.path.to_string_lossy().replace("parport", "lp");
    let holders = OpenFiles::scan().holders(Path::new(&line_printer));
    if !holders.is_empty() {
        return Err(Refusal::Held(holders));
    }
    let port = node.open_alone(deadline.left())?;
    match Background::start(move || ppdev::claim(&port).map(|()| port))?.wait(deadline)? {
        Some(claimed) => claimed.map_err(|error| device::cannot_open(path, error).into()),
        None => Err(Refusal::Held(Vec::new())),
    }
}
