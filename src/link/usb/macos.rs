//! USB printers on macOS, which has no driver in the way: data goes straight to the endpoints.

use std::path::Path;
use std::time::Duration;

use nusb::{Device, DeviceInfo, ErrorKind, MaybeFuture};
use posdiag_codec::{Lines, LinkInfo, Route, VendorRequest};

use super::claim::{Claim, GIVE_BACK_LIMIT};
use super::endpoints::Endpoints;
use super::layout::Layout;
use super::{ambiguous, control, no_match};
use crate::link::device::{self, OpenError};
use crate::link::{Link, ieee1284, main_only};
use crate::ports;
use crate::support::background::close_within;
use crate::support::deadline::{Deadline, open_limit};
use crate::support::failure::Failure;
use crate::support::one_at_a_time::call_by;
use crate::target::UsbSelector;

pub struct UsbLink {
    name: String,
    info: LinkInfo,
    device: Device,
    /// Taken only by `drop`.
    endpoints: Option<Endpoints>,
}

impl UsbLink {
    pub fn open(selector: &UsbSelector, timeout: Duration) -> Result<Self, Failure> {
        let name = selector.to_string();
        device::when_free(selector, || {
            let (selector, deadline) = (selector.clone(), Deadline::after(open_limit(timeout)));
            let opened = call_by(deadline, name.as_ref(), move || Self::attempt(&selector))?;
            opened.ok_or_else(|| device::cannot_open(name.as_ref(), "it did not answer in time"))?
        })
    }

    /// The descriptors can be read only from an open device.
    pub fn describe(_selector: &UsbSelector) -> Option<LinkInfo> {
        None
    }

    fn attempt(selector: &UsbSelector) -> Result<Self, OpenError> {
        let name = selector.to_string();
        let path = Path::new(&name);
        let refusal = |error: nusb::Error| match error.kind() {
            // CUPS has the printer while it prints.
            ErrorKind::Busy => OpenError::Held(Vec::new()),
            _ => device::cannot_open(path, error).into(),
        };
        let device = only_match(selector)?.open().wait().map_err(refusal)?;
        if device.active_configuration().is_err() {
            device.set_configuration(1).wait().map_err(refusal)?;
        }
        let configuration = device.active_configuration().ok();
        let layout = configuration.and_then(|found| Layout::choose(found.as_bytes()));
        let layout = layout.ok_or_else(|| device::cannot_open(path, "it takes no print data"))?;
        let claim = Claim::take(&device, layout, false).map_err(refusal)?;
        let endpoints = Endpoints::open(claim, layout, &name).map_err(refusal)?;
        let mut info = layout.ways_in(selector.ids);
        info.device_id = endpoints.device_id();
        Ok(Self {
            name,
            info,
            device,
            endpoints: Some(endpoints),
        })
    }

    fn endpoints(&mut self) -> &mut Endpoints {
        (self.endpoints.as_mut()).expect("the endpoints are held until the link is dropped")
    }
}

fn only_match(selector: &UsbSelector) -> Result<DeviceInfo, Failure> {
    let mut devices = ports::usb_devices();
    devices.retain(|(own, _)| {
        own.ids == selector.ids && (selector.serial.is_none() || own == selector)
    });
    if devices.len() > 1 {
        let named = devices.iter().filter(|(own, _)| own != selector);
        let names: Vec<_> = named.map(|(own, _)| own.to_string()).collect();
        return Err(ambiguous(selector, devices.len(), &names));
    }
    Ok(devices.pop().ok_or_else(|| no_match(selector))?.1)
}

impl Link for UsbLink {
    fn info(&self) -> LinkInfo {
        self.info.clone()
    }

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        self.endpoints()
            .send(route, bytes, Deadline::after(timeout))
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        main_only(route)?;
        self.endpoints().receive(Deadline::after(timeout))
    }

    fn lines(&mut self) -> Lines {
        ieee1284::usb_lines(self.endpoints().port_status())
    }

    fn vendor_request(
        &mut self,
        request: VendorRequest,
        timeout: Duration,
    ) -> Result<Vec<u8>, Failure> {
        control::vendor_request(&self.device, &self.name, request, timeout)
    }
}

impl Drop for UsbLink {
    fn drop(&mut self) {
        let endpoints = self.endpoints.take();
        close_within(GIVE_BACK_LIMIT, move || drop(endpoints));
    }
}
