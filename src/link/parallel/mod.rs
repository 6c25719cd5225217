//! A parallel port, through Linux's ppdev.

mod claim;
mod opens;

use std::ffi::c_int;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::thread;
use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, Medium, Route};

use super::device::{self, Node};
use super::ioctl::ppdev;
use super::stream::should_retry;
use super::{Link, ieee1284, main_only, signals};
use crate::ports::ParallelPort;
use crate::support::deadline::{Deadline, check_interrupt};
use crate::support::failure::{Failure, Kind};
use claim::Claim;
use opens::Opens;

// IEEE 1284 modes, from linux/parport.h.
const NIBBLE_MODE: c_int = 0;
const DEVICE_ID_MODE: c_int = 1 << 2;
const COMPATIBILITY_MODE: c_int = 1 << 8;
/// This control line is asserted while its bit is clear.
const NOT_INIT: u8 = 0x04;

/// The port signals neither "no longer busy" nor "reply waiting", so both are polled.
const POLL_INTERVAL: Duration = Duration::from_millis(2);
/// The driver may wait some 40 ms for each byte, and looks at no deadline of ours meanwhile.
const BYTES_PER_READ: usize = 8;
const SHORT_COMMAND: usize = 8;
/// A printer that is busy for longer after a byte has stopped, and is not just taking that byte.
const HANDSHAKE_LIMIT: Duration = Duration::from_millis(100);
/// The time that a program which has just opened the port is given to show its claim.
const TIME_TO_CLAIM: Duration = Duration::from_millis(50);

pub struct ParallelLink {
    node: Node,
    port: ParallelPort,
    /// `None` once another program has taken the port.
    claim: Option<Claim>,
    /// Keeps another posdiag out between two claims.
    _lock: File,
    /// Closing it takes milliseconds, so it is dropped after the claim and the lock.
    opens: Opens,
    can_read: bool,
    device_id: Option<String>,
    /// Replies that were queued in the printer before we came.
    waiting: Vec<u8>,
}

impl ParallelLink {
    pub fn open(path: &Path, timeout: Duration) -> Result<Self, Failure> {
        let node = Node::find(path).map_err(|mut failure| {
            if failure.kind == Kind::NoSuchDevice {
                let advice = "`sudo modprobe ppdev` may create it. ";
                failure.hint.insert_str(0, advice);
            }
            failure
        })?;
        let port = ParallelPort::behind(&node.metadata);
        let opens = Opens::of(&node.path);
        let (_lock, claim) = device::when_free(path.display(), || {
            Ok((
                node.open_alone(timeout)?,
                Claim::take(&node, &port, &opens)?,
            ))
        })?;
        let mut link = Self {
            node,
            port,
            opens,
            claim: Some(claim),
            _lock,
            can_read: false,
            device_id: None,
            waiting: Vec::new(),
        };
        // Replies first: asking for the id empties the queue of some printers.
        if let Some(waiting) = link.read_back(NIBBLE_MODE, Deadline::after(timeout))? {
            let id = link.read_back(DEVICE_ID_MODE, Deadline::after(timeout))?;
            link.device_id = id.as_deref().and_then(ieee1284::device_id);
            (link.can_read, link.waiting) = (true, waiting);
        }
        Ok(link)
    }

    /// Lets a program that waits for the port have it now, and not inside our next command.
    fn claim_again(&mut self) -> Result<(), Failure> {
        self.claim = None;
        let take = || Claim::take(&self.node, &self.port, &self.opens);
        let claim = device::when_free(self.node.name.display(), take);
        self.claim = Some(claim.map_err(|failure| match failure.kind {
            Kind::InUse => self.taken(failure.message),
            _ => failure,
        })?);
        Ok(())
    }

    fn taken(&self, message: String) -> Failure {
        let hint = "It asked for the port while we had it, so nothing more was sent. \
                    Let it finish, then try again.";
        Failure::new(Kind::InUse, message, hint)
    }

    /// The claimed port, for an ioctl. A ppdev program that waits for our claim holds the lock
    /// that each ioctl needs, and not even SIGKILL would end that wait, so it gets the port.
    fn file(&mut self) -> Result<&File, Failure> {
        if self.claim.is_some() && self.another_waits() {
            self.claim = None;
        }
        let name = self.node.name.display();
        let taken = || self.taken(format!("{name} is in use by another program"));
        self.claim.as_ref().map(Claim::file).ok_or_else(taken)
    }

    /// A claim shows only once it holds that lock, so after a new open it is waited for. The look
    /// at the opens comes last, to leave the least time before our ioctl.
    fn another_waits(&self) -> bool {
        let shows = || self.port.ppdev_users() > 1;
        let shows_soon = || {
            thread::sleep(TIME_TO_CLAIM);
            shows()
        };
        shows() || (self.opens.any_new() && shows_soon())
    }

    /// `None` if the printer declines the mode. The port always goes back to its forward
    /// direction, because data sent while it is reversed is lost. A signal would make the driver
    /// skip the printer's half of that handshake.
    fn read_back(&mut self, mode: c_int, deadline: Deadline) -> Result<Option<Vec<u8>>, Failure> {
        signals::undisturbed(|| {
            let port = self.file()?;
            let accepted = ppdev::negotiate(port, mode).ok();
            let bytes = accepted.map(|()| read_all(port, deadline));
            // If the port has been given up, the close has turned it back.
            let _ = ppdev::negotiate(self.file()?, COMPATIBILITY_MODE);
            Ok(bytes)
        })
    }

    /// Whether the printer took it. The driver waits for both BUSY and ERROR to clear.
    fn write_byte(&mut self, byte: u8) -> Result<bool, Failure> {
        if self.claim.as_ref().is_none_or(Claim::is_old) {
            self.claim_again()?;
        }
        let mut port = self.claim.as_ref().expect("just claimed").file();
        match port.write(&[byte]) {
            Ok(count) => Ok(count == 1),
            Err(error) if should_retry(&error) => Ok(false),
            Err(_) => Err(device::went_away(&self.node.name)),
        }
    }

    fn set_init(&mut self, is_held: bool) -> Result<(), Failure> {
        let level = if is_held { 0 } else { NOT_INIT };
        ppdev::change_control(self.file()?, NOT_INIT, level)
            .map_err(|_| device::went_away(&self.node.name))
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
        let name = self.node.name.display();
        Failure::new(
            Kind::WriteTimeout,
            format!("the printer on {name} takes no data{why}"),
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

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        main_only(route)?;
        self.claim_again()?;
        let deadline = Deadline::after(timeout);
        for (sent, &byte) in bytes.iter().enumerate() {
            // A short command goes out whole, since half of one would spoil the next job.
            if sent >= SHORT_COMMAND {
                check_interrupt()?;
                if deadline.has_passed() {
                    return Err(self.not_taken());
                }
            }
            while !self.write_byte(byte)? {
                if deadline.has_passed() {
                    return Err(self.not_taken());
                }
                deadline.pause(POLL_INTERVAL)?;
            }
        }
        self.finish_handshake()
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        main_only(route)?;
        let deadline = Deadline::after(timeout);
        let mut bytes = std::mem::take(&mut self.waiting);
        while bytes.is_empty() {
            // A printer that is restarting declines for a while, which is only silence.
            if self.can_read {
                bytes = self.read_back(NIBBLE_MODE, deadline)?.unwrap_or_default();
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
        ieee1284::parallel_lines(self.file().ok().and_then(|port| ppdev::status(port).ok()))
    }

    /// A printer whose INIT stays asserted is dead to everyone, so Ctrl-C releases it too. So
    /// does the claim of a program that takes the port meanwhile.
    fn hold_init(&mut self, duration: Duration) -> Result<(), Failure> {
        check_interrupt()?;
        self.claim_again()?;
        self.set_init(true)?;
        let held = Deadline::after(duration).pause(duration);
        self.set_init(false).and(held)
    }
}

fn read_all(mut port: &File, deadline: Deadline) -> Vec<u8> {
    let (mut bytes, mut piece) = (Vec::new(), [0; BYTES_PER_READ]);
    while let Ok(count @ 1..) = port.read(&mut piece) {
        bytes.extend(&piece[..count]);
        let is_full = bytes.len() >= ieee1284::LONGEST_DEVICE_ID.into();
        if is_full || deadline.has_passed() || check_interrupt().is_err() {
            break;
        }
    }
    bytes
}
