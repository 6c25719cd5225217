//! USB printers on Windows, through its own usbprint driver.
//!
//! The driver's soft reset is never used: some printers take no data after it.

mod overlapped;
mod queues;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::windows::fs::OpenOptionsExt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, Medium, Route, VendorRequest};
use windows_sys::Win32::Foundation::{
    ERROR_ACCESS_DENIED, ERROR_BUSY, ERROR_GEN_FAILURE, ERROR_INVALID_FUNCTION,
    ERROR_NOT_SUPPORTED, ERROR_SEM_TIMEOUT, ERROR_SHARING_VIOLATION,
};
use windows_sys::Win32::Storage::FileSystem::{
    FILE_FLAG_OVERLAPPED, FILE_SHARE_READ, FILE_SHARE_WRITE,
};

use super::{
    EMPTY_PACKET_PAUSE, FAILED_READ_PAUSE, STATUS_TIMEOUT, ambiguous, no_match, not_taken,
    request_rejected, request_unanswered,
};
use crate::link::device::{self, OpenError};
use crate::link::stream::RECEIVE_LIMIT;
use crate::link::{Link, ieee1284, lacks, main_only};
use crate::ports::windows::{UsbPrinter, WayIn};
use crate::support::background::close_within;
use crate::support::deadline::{Deadline, check_interrupt, open_limit};
use crate::support::failure::{Failure, Kind};
use crate::support::one_at_a_time::call_by;
use crate::target::UsbSelector;
use overlapped::Call;
use queues::Queues;

const GET_LPT_STATUS: u32 = 0x22_0030;
const GET_1284_ID: u32 = 0x22_0034;
const VENDOR_SET_COMMAND: u32 = 0x22_0038;
const VENDOR_GET_COMMAND: u32 = 0x22_003C;

/// The driver keeps no input: what the printer has waiting comes only while a read is pending.
const SHORTEST_READ: Duration = Duration::from_millis(5);

pub struct UsbLink {
    name: String,
    /// Taken only by `drop`.
    file: Option<Arc<File>>,
    info: LinkInfo,
    queues: Queues,
    answers_status: bool,
}

fn ways_in() -> LinkInfo {
    let mut info = LinkInfo::new(Medium::Usb);
    info.has_vendor_requests = true;
    info
}

impl UsbLink {
    pub fn open(selector: &UsbSelector, timeout: Duration) -> Result<Self, Failure> {
        Self::open_the(selector, |printer| printer.fits(selector), timeout)
    }

    /// `port` is as in `USB001`.
    pub fn open_port(port: &str, timeout: Duration) -> Result<Self, Failure> {
        Self::open_the(
            port,
            |printer| printer.port.as_deref() == Some(port),
            timeout,
        )
    }

    /// The driver offers every printer in the same way.
    pub fn describe(_selector: &UsbSelector) -> Option<LinkInfo> {
        Some(ways_in())
    }

    fn open_the(
        name: impl Display,
        is_it: impl Fn(&UsbPrinter) -> bool,
        timeout: Duration,
    ) -> Result<Self, Failure> {
        let (name, all) = (name.to_string(), UsbPrinter::all());
        let printer = match all.iter().filter(|own| is_it(own)).collect::<Vec<_>>()[..] {
            [] => return Err(no_match(&name)),
            [printer] => printer,
            ref several => {
                let names: Vec<_> = several.iter().map(|own| own.unique_name(&all)).collect();
                return Err(ambiguous(&name, several.len(), &names));
            }
        };
        let WayIn::Usbprint(path) = &printer.way_in else {
            let (what, instead) = printer.way_in.obstacle().unwrap_or_default();
            return Err(Failure::new(
                Kind::OpenFailed,
                format!("{name} {what}"),
                instead,
            ));
        };
        let queues = printer.port.as_deref().map(Queues::on).transpose()?;
        let file = device::when_free(&name, || open_shared(&name, path, timeout))?;
        let mut link = Self {
            name,
            file: Some(Arc::new(file)),
            info: ways_in(),
            queues: queues.unwrap_or_default(),
            answers_status: true,
        };
        if let Err(mut failure) = link.queues.wait_until_idle() {
            // The port status does not go through the data, so it can be read during a job.
            if link.lines().port.is_some_and(|port| port.paper_end) {
                failure.message += ", and the port says that the paper has run out";
            }
            return Err(failure);
        }
        let id = link.control(
            GET_1284_ID,
            &[],
            ieee1284::LONGEST_DEVICE_ID,
            STATUS_TIMEOUT,
        )?;
        link.info.device_id = id.ok().and_then(|reply| ieee1284::device_id(&reply));
        link.info.usb_ids = Some(printer.selector.ids);
        Ok(link)
    }

    fn file(&self) -> &Arc<File> {
        (self.file.as_ref()).expect("the file is open until the link is dropped")
    }

    /// On a thread, because a driver may do all of a control call before it returns.
    fn control(
        &self,
        code: u32,
        input: &[u8],
        room: u16,
        timeout: Duration,
    ) -> Result<io::Result<Vec<u8>>, Failure> {
        let (file, input, deadline) = (
            self.file().clone(),
            input.to_vec(),
            Deadline::after(timeout),
        );
        let call =
            move || overlapped::run(&file, Call::Control(code), &input, room.into(), deadline);
        Ok(match call_by(deadline, self.name.as_ref(), call)? {
            Some(Ok(ended)) if !ended.was_cancelled => Ok(ended.received),
            Some(Err(error)) => Err(error),
            _ => Err(ErrorKind::TimedOut.into()),
        })
    }

    fn gone(&self) -> Failure {
        device::went_away(self.name.as_ref())
    }
}

/// The spooler and makers' status monitors keep the printer open, so we cannot have it alone.
fn open_shared(name: &str, path: &str, timeout: Duration) -> Result<File, OpenError> {
    let (name, path) = (Path::new(name), path.to_owned());
    let open = move || {
        File::options()
            .read(true)
            .write(true)
            .share_mode(FILE_SHARE_READ | FILE_SHARE_WRITE)
            .custom_flags(FILE_FLAG_OVERLAPPED)
            .open(path)
    };
    call_by(Deadline::after(open_limit(timeout)), name, open)?
        .ok_or_else(|| device::cannot_open(name, "its driver did not answer in time"))?
        .map_err(|error| match (error.kind(), code(&error)) {
            (_, ERROR_SHARING_VIOLATION | ERROR_ACCESS_DENIED | ERROR_BUSY) => {
                OpenError::Held(Vec::new())
            }
            (ErrorKind::NotFound, _) => device::missing(name).into(),
            _ => device::open_failed(name, &error).into(),
        })
}

fn code(error: &io::Error) -> u32 {
    error.raw_os_error().unwrap_or_default() as u32
}

impl Link for UsbLink {
    fn info(&self) -> LinkInfo {
        self.info.clone()
    }

    fn send(&mut self, route: Route, mut bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        main_only(route)?;
        self.queues.wait_until_idle()?;
        let deadline = Deadline::after(timeout);
        loop {
            match overlapped::run(self.file(), Call::Write, bytes, 0, deadline) {
                Ok(ended) if ended.was_cancelled => break,
                Ok(ended) if ended.count >= bytes.len() => return Ok(()),
                Ok(_) if deadline.has_passed() => break,
                Ok(ended) => bytes = &bytes[ended.count..],
                Err(error) if error.kind() == ErrorKind::TimedOut => break,
                Err(_) => return Err(self.gone()),
            }
            deadline.pause(EMPTY_PACKET_PAUSE)?;
        }
        check_interrupt().and(Err(not_taken(&self.name)))
    }

    /// No read is left pending, where it would take an answer that is meant for the till.
    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        main_only(route)?;
        let deadline = Deadline::after(timeout.max(SHORTEST_READ));
        while !deadline.has_passed() {
            let pause = match overlapped::run(self.file(), Call::Read, &[], RECEIVE_LIMIT, deadline)
            {
                Ok(ended) if ended.count > 0 => return Ok(ended.received),
                // The answer may still be coming.
                Ok(_) => EMPTY_PACKET_PAUSE,
                Err(error) => match code(&error) {
                    // A printer that only takes data.
                    ERROR_INVALID_FUNCTION | ERROR_NOT_SUPPORTED => {
                        self.info.can_read = false;
                        Duration::MAX
                    }
                    // One transfer failed. If the printer is gone, a later one says so.
                    ERROR_GEN_FAILURE | ERROR_SEM_TIMEOUT => FAILED_READ_PAUSE,
                    _ => return Err(self.gone()),
                },
            };
            if deadline.pause(pause).is_err() {
                break;
            }
        }
        Ok(Vec::new())
    }

    fn lines(&mut self) -> Lines {
        let ask = || {
            self.control(GET_LPT_STATUS, &[], 4, STATUS_TIMEOUT)
                .ok()?
                .ok()
        };
        let status =
            (self.answers_status.then(ask).flatten()).and_then(|reply| reply.first().copied());
        self.answers_status = status.is_some();
        ieee1284::usb_lines(status)
    }

    fn vendor_request(
        &mut self,
        request: VendorRequest,
        timeout: Duration,
    ) -> Result<Vec<u8>, Failure> {
        if request.index != 0 {
            let hint = "Use the printer's serial or network port.";
            return Err(lacks("USB control requests with an index", hint));
        }
        let call = match request.reply_length {
            0 => VENDOR_SET_COMMAND,
            _ => VENDOR_GET_COMMAND,
        };
        let [high, low] = request.value.to_be_bytes();
        let input = [request.request, high, low];
        let reply = self.control(call, &input, request.reply_length, timeout)?;
        reply.map_err(|error| match error.kind() {
            ErrorKind::TimedOut => request_unanswered(&self.name, request.request),
            _ => request_rejected(&self.name, request.request),
        })
    }
}

impl Drop for UsbLink {
    fn drop(&mut self) {
        let file = self.file.take();
        close_within(STATUS_TIMEOUT, move || drop(file));
    }
}
