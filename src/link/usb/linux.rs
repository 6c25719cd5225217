//! USB printers on Linux, by the least intrusive way that does the job.
//!
//! Data goes through the printer device file where there is one, and vendor requests go beside
//! it. Only the first command for an interrupt endpoint takes the interface from the kernel's
//! driver, which gets it back when the link is dropped.

use std::time::Duration;

use nusb::{Device, ErrorKind, MaybeFuture};
use posdiag_codec::{Lines, LinkInfo, Route, VendorRequest};

use super::claim::{Claim, GIVE_BACK_LIMIT};
use super::control;
use super::endpoints::Endpoints;
use super::file::PrinterFile;
use super::select::{Selected, select};
use crate::link::device::{self, Node, OpenError};
use crate::link::{Link, ieee1284, main_only};
use crate::ports::{OpenFiles, UsbDevice};
use crate::support::background::{Background, close_within};
use crate::support::deadline::{Deadline, open_limit};
use crate::support::failure::{Failure, Kind};
use crate::target::UsbSelector;

pub struct UsbLink {
    name: String,
    selected: Selected,
    info: LinkInfo,
    /// Opened on first need: the printer file may be ours to use when this is not.
    device: Option<Device>,
    pipe: Pipe,
    /// What the printer file had read when we left it.
    carried_over: Vec<u8>,
}

enum Pipe {
    File(Box<PrinterFile>),
    Direct(Box<Endpoints>),
    Closed,
}

fn ways_into(selected: &Selected) -> LinkInfo {
    selected.layout.ways_in(selected.device.ids)
}

fn open_device(found: &UsbDevice, deadline: Deadline) -> Result<Device, OpenError> {
    let node = Node::find(&found.node())?;
    let file = node.open(deadline)?;
    match Background::start(move || Device::from_fd(file.into()).wait())?.wait(deadline)? {
        Some(opened) => opened.map_err(|error| device::cannot_open(&node.name, error).into()),
        None => Err(device::cannot_open(&node.name, "it did not answer in time").into()),
    }
}

impl UsbLink {
    pub fn open(selector: &UsbSelector, timeout: Duration) -> Result<Self, Failure> {
        device::when_free(selector, || Self::attempt(selector, timeout))
    }

    /// The ways into the device, if it is plugged in.
    pub fn describe(selector: &UsbSelector) -> Option<LinkInfo> {
        select(selector).ok().as_ref().map(ways_into)
    }

    fn attempt(selector: &UsbSelector, timeout: Duration) -> Result<Self, OpenError> {
        let selected = select(selector)?;
        let mut info = ways_into(&selected);
        info.device_id = selected.interface.device_id();
        let file = selected
            .interface
            .printer_file()
            .filter(|file| selected.interface.is_behind(file));
        let mut link = Self {
            name: selector.to_string(),
            selected,
            info,
            device: None,
            pipe: Pipe::Closed,
            carried_over: Vec::new(),
        };
        match file {
            Some(file) => link.pipe = Pipe::File(Box::new(PrinterFile::open(&file, timeout)?)),
            None => link.go_direct(Deadline::after(open_limit(timeout)))?,
        }
        Ok(link)
    }

    fn device(&mut self, deadline: Deadline) -> Result<Device, OpenError> {
        let device = match self.device.take() {
            Some(device) => device,
            None => open_device(&self.selected.device, deadline)?,
        };
        Ok(self.device.insert(device).clone())
    }

    /// Detaching the driver kills its transfers. The printer file has one user at a time, so only
    /// holding it proves that they are not another program's.
    fn go_direct(&mut self, deadline: Deadline) -> Result<(), OpenError> {
        let has_driver = match (&mut self.pipe, self.selected.interface.driver().as_deref()) {
            (_, Some("usbfs")) => {
                let holders = OpenFiles::scan().holders(&self.selected.device.node());
                return Err(OpenError::Held(holders));
            }
            (Pipe::File(file), Some(_)) => {
                file.hold(deadline)?;
                self.carried_over
                    .extend(file.receive(Route::Main, Duration::ZERO)?);
                true
            }
            (_, Some(_)) => return Err(self.no_printer_file().into()),
            (_, None) => false,
        };
        let device = self.device(deadline)?;
        let (found, layout) = (&self.selected.device, &self.selected.layout);
        let claim =
            Claim::take(&device, *layout, has_driver).map_err(|error| match error.kind() {
                ErrorKind::Busy => OpenError::Held(OpenFiles::scan().holders(&found.node())),
                _ => device::cannot_open(&found.node(), error).into(),
            })?;
        let endpoints = Endpoints::open(claim, *layout, &self.name)
            .map_err(|error| device::cannot_open(&found.node(), error))?;
        self.info.device_id = self.info.device_id.take().or_else(|| endpoints.device_id());
        self.pipe = Pipe::Direct(Box::new(endpoints));
        Ok(())
    }

    fn no_printer_file(&self) -> Failure {
        let file = self.selected.interface.printer_file();
        let file = file.unwrap_or_else(|| "/dev/usb/lp0".into());
        let (name, file) = (&self.name, file.display());
        Failure::new(
            Kind::OpenFailed,
            format!("{name} belongs to the usblp driver, but its file {file} is not here"),
            format!(
                "Nothing was sent, since taking it from the driver could cut a receipt off. Give \
                 the container that file, with `--device {file}`, or run posdiag outside it."
            ),
        )
    }
}

impl Link for UsbLink {
    fn info(&self) -> LinkInfo {
        self.info.clone()
    }

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        let needs_endpoint = route == Route::Interrupt && self.info.has_interrupt_out;
        if needs_endpoint && matches!(self.pipe, Pipe::File(_)) {
            device::when_free(self.name.clone(), || {
                self.go_direct(Deadline::after(timeout))
            })?;
        }
        match &mut self.pipe {
            Pipe::File(file) => file.send(route, bytes, timeout),
            Pipe::Direct(endpoints) => endpoints.send(route, bytes, Deadline::after(timeout)),
            Pipe::Closed => Err(device::went_away(self.name.as_ref())),
        }
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        main_only(route)?;
        if !self.carried_over.is_empty() {
            return Ok(std::mem::take(&mut self.carried_over));
        }
        match &mut self.pipe {
            Pipe::File(file) => file.receive(route, timeout),
            Pipe::Direct(endpoints) => endpoints.receive(Deadline::after(timeout)),
            Pipe::Closed => Err(device::went_away(self.name.as_ref())),
        }
    }

    fn lines(&mut self) -> Lines {
        match &mut self.pipe {
            Pipe::File(file) => file.lines(),
            Pipe::Direct(endpoints) => ieee1284::usb_lines(endpoints.port_status()),
            Pipe::Closed => Lines::default(),
        }
    }

    fn vendor_request(
        &mut self,
        request: VendorRequest,
        timeout: Duration,
    ) -> Result<Vec<u8>, Failure> {
        let device =
            device::when_free(self.name.clone(), || self.device(Deadline::after(timeout)))?;
        control::vendor_request(&device, &self.name, request, timeout)
    }
}

impl Drop for UsbLink {
    fn drop(&mut self) {
        if let Pipe::Direct(endpoints) = std::mem::replace(&mut self.pipe, Pipe::Closed) {
            close_within(GIVE_BACK_LIMIT, move || drop(endpoints));
        }
    }
}
