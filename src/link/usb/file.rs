//! A printer device file of the kernel's usblp driver.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use nusb::transfer::TransferError;
use posdiag_codec::{Lines, LinkInfo, Medium, Route};
use rustix::event::PollFlags;
use rustix::fs::{OFlags, fcntl_setfl};

use super::{EMPTY_PACKET_PAUSE, FAILED_READ_PAUSE, STATUS_TIMEOUT, not_taken, transfer_failure};
use crate::link::device::{self, Node, OpenError};
use crate::link::stream::{self, RECEIVE_LIMIT};
use crate::link::{Link, ieee1284, ioctl, main_only, signals};
use crate::ports::{self, OpenFiles, UsbDevice, UsbInterface};
use crate::support::background::Background;
use crate::support::deadline::{Deadline, check_interrupt, open_limit};
use crate::support::failure::Failure;

/// A pulled plug fails a transfer before the hub has reported it.
const TIME_TO_NOTICE_UNPLUGGING: Duration = Duration::from_millis(300);

pub struct PrinterFile {
    /// `None` after a write was abandoned, until the next call opens the file again.
    file: Option<Arc<File>>,
    node: Node,
    info: LinkInfo,
    /// A status request that the printer has left unanswered. The driver serves no other call
    /// until it gives up on that one, seconds later.
    stuck_request: Option<Background<Option<u8>>>,
    answers_status: bool,
}

impl PrinterFile {
    pub fn open(path: &Path, timeout: Duration) -> Result<Self, OpenError> {
        let node = Node::find(path)?;
        let file = open(&node, timeout)?;
        let mut info = LinkInfo::new(Medium::Usb);
        if let Some(folder) = ports::char_device_folder(&node.path) {
            info.usb_ids = UsbDevice::above(&folder).map(|device| device.ids);
            if let Some(interface) = UsbInterface::above(&folder) {
                info.device_id = interface.device_id();
                info.can_read = !interface.is_one_way();
            }
        }
        Ok(Self {
            file: Some(Arc::new(file)),
            node,
            info,
            stuck_request: None,
            answers_status: true,
        })
    }

    /// The open file, or `None` if the driver is still stuck at the deadline.
    fn file(&mut self, deadline: Deadline) -> Result<Option<Arc<File>>, Failure> {
        if let Some(request) = &self.stuck_request {
            if request.wait(deadline)?.is_none() {
                return Ok(None);
            }
            self.stuck_request = None;
        }
        if self.file.is_none() {
            let reopen = || open(&self.node, STATUS_TIMEOUT);
            self.file = Some(Arc::new(device::when_free(
                self.node.name.display(),
                reopen,
            )?));
        }
        Ok(self.file.clone())
    }

    /// Makes sure that the file is open, and so that no other program has it.
    pub fn hold(&mut self, deadline: Deadline) -> Result<Arc<File>, Failure> {
        let file = self.file(deadline)?;
        file.ok_or_else(|| not_taken(self.node.name.display()))
    }

    fn port_status(&mut self) -> Option<u8> {
        let deadline = Deadline::after(STATUS_TIMEOUT);
        let file = self.file(deadline).ok()??;
        let request = Background::start(move || ioctl::usb_port_status(&file).ok()).ok()?;
        request.wait(deadline).ok().flatten().unwrap_or_else(|| {
            self.stuck_request = Some(request);
            self.answers_status = false;
            None
        })
    }
}

impl Link for PrinterFile {
    fn info(&self) -> LinkInfo {
        self.info.clone()
    }

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        main_only(route)?;
        let deadline = Deadline::after(timeout);
        let file = self.hold(deadline)?;
        let (writer, bytes) = (Arc::clone(&file), bytes.to_vec());
        let written = signals::call_until(deadline, move || write(&writer, &bytes))?;
        if let Some(Ok(())) = written {
            return Ok(());
        }
        // Only a close cancels the transfer, which must not reach the printer later.
        self.file = None;
        let name = self.node.name.display();
        match written {
            Some(Err(error)) if error.kind() != ErrorKind::Interrupted => {
                let hung_up = stream::is_ready(&*file, PollFlags::HUP, TIME_TO_NOTICE_UNPLUGGING);
                Err(match hung_up {
                    Ok(false) => transfer_failure(&name.to_string(), TransferError::Stall),
                    _ => device::went_away(&self.node.name),
                })
            }
            _ => check_interrupt().and(Err(not_taken(name))),
        }
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        main_only(route)?;
        let deadline = Deadline::after(timeout);
        if !self.info.can_read {
            return deadline.pause(timeout).map(|()| Vec::new());
        }
        let Some(file) = self.file(deadline)? else {
            return Ok(Vec::new());
        };
        let gone = || device::went_away(&self.node.name);
        let mut buffer = [0; RECEIVE_LIMIT];
        loop {
            if stream::is_ready(&*file, PollFlags::IN, deadline.left()).map_err(|_| gone())? {
                match (&*file).read(&mut buffer) {
                    // An empty packet, and not the end of the file.
                    Ok(0) => deadline.pause(EMPTY_PACKET_PAUSE)?,
                    Ok(count) => return Ok(buffer[..count].to_vec()),
                    Err(error) if stream::should_retry(&error) => {}
                    // The driver's word for a one-way printer, where sysfs did not tell us.
                    Err(error) if error.kind() == ErrorKind::InvalidInput => {
                        self.info.can_read = false;
                        return Ok(Vec::new());
                    }
                    Err(error) if error.raw_os_error() == Some(libc::ENODEV) => return Err(gone()),
                    // One transfer failed, and the driver has started the next.
                    Err(_) => deadline.pause(FAILED_READ_PAUSE)?,
                }
            }
            if deadline.has_passed() {
                return Ok(Vec::new());
            }
        }
    }

    fn lines(&mut self) -> Lines {
        ieee1284::usb_lines(self.answers_status.then(|| self.port_status()).flatten())
    }
}

/// The driver lets one program in at a time, so holders are sought only to name them. The file
/// is made to block, because no call would ever report the failure of a write that did not.
fn open(node: &Node, timeout: Duration) -> Result<File, OpenError> {
    match node.open(Deadline::after(open_limit(timeout))) {
        Ok(file) => match fcntl_setfl(&file, OFlags::empty()) {
            Ok(()) => Ok(file),
            Err(error) => Err(device::cannot_open(&node.name, error).into()),
        },
        Err(OpenError::Held(_)) => Err(OpenError::Held(OpenFiles::scan().holders(&node.path))),
        Err(refusal) => Err(refusal),
    }
}

/// Unlike `write_all`, this never tries again: an interrupted transfer is still under way.
fn write(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    if file.write(bytes)? < bytes.len() {
        return Err(ErrorKind::Interrupted.into());
    }
    Ok(())
}
