//! A printer device file of the kernel's usblp driver.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, Medium, Route};
use rustix::event::PollFlags;

use super::{EMPTY_PACKET_PAUSE, STATUS_TIMEOUT, not_taken};
use crate::failure::Failure;
use crate::link::background::Background;
use crate::link::deadline::Deadline;
use crate::link::device::{self, Node, Refusal};
use crate::link::stream::{self, RECEIVE_LIMIT, WriteError};
use crate::link::{Link, ieee1284, ioctl, main_only};
use crate::ports::{self, UsbDevice, UsbInterface};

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
    pub fn open(path: &Path, timeout: Duration) -> Result<Self, Refusal> {
        let node = Node::find(path)?;
        let file = node.open_alone(timeout)?;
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
            let reopen = || self.node.open(Deadline::after(STATUS_TIMEOUT));
            self.file = Some(Arc::new(device::when_free(
                self.node.name.display(),
                reopen,
            )?));
        }
        Ok(self.file.clone())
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
        let Some(file) = self.file(deadline)? else {
            return Err(not_taken(self.node.name.display()));
        };
        // A write only starts the transfer. The file is writable again once the printer has it.
        let sent =
            stream::write_all(&*file, bytes, deadline).and_then(|()| {
                match stream::is_ready(&*file, PollFlags::OUT, deadline.slice()) {
                    Ok(true) => Ok(()),
                    _ => stream::wait_until_writable(&*file, deadline),
                }
            });
        sent.map_err(|error| {
            // Only a close cancels the transfer, which must not reach the printer later.
            self.file = None;
            match error {
                WriteError::TimedOut => not_taken(self.node.name.display()),
                WriteError::Interrupted(failure) => failure,
                WriteError::Io(_) => device::went_away(&self.node.name),
            }
        })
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
                    Err(_) => return Err(gone()),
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
