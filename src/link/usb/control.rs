//! The device's control pipe. Vendor requests need no interface, so they disturb no driver.

use std::time::Duration;

use nusb::transfer::{ControlIn, ControlOut, ControlType, Recipient, TransferError};
use nusb::{Device, MaybeFuture};
use posdiag_codec::VendorRequest;

use super::transfer_failure;
use crate::link::background::Background;
use crate::link::deadline::Deadline;
use crate::link::device::{self, Node, OpenError};
use crate::ports::UsbDevice;
use crate::support::failure::{Failure, Kind};

pub fn open(found: &UsbDevice, deadline: Deadline) -> Result<Device, OpenError> {
    let node = Node::find(&found.node())?;
    let file = node.open(deadline)?;
    match Background::start(move || Device::from_fd(file.into()).wait())?.wait(deadline)? {
        Some(opened) => opened.map_err(|error| device::cannot_open(&node.name, error).into()),
        None => Err(device::cannot_open(&node.name, "it did not answer in time").into()),
    }
}

/// Always of vendor type: the same numbers as standard requests would readdress or reconfigure
/// the device.
pub fn vendor_request(
    device: &Device,
    name: &str,
    vendor: VendorRequest,
    timeout: Duration,
) -> Result<Vec<u8>, Failure> {
    let VendorRequest {
        request,
        value,
        index,
        reply_length: length,
    } = vendor;
    let (control_type, recipient) = (ControlType::Vendor, Recipient::Device);
    let device = device.clone();
    let transfer = Background::start(move || {
        if length == 0 {
            let setup = ControlOut {
                control_type,
                recipient,
                request,
                value,
                index,
                data: &[],
            };
            device
                .control_out(setup, timeout)
                .wait()
                .map(|()| Vec::new())
        } else {
            let setup = ControlIn {
                control_type,
                recipient,
                request,
                value,
                index,
                length,
            };
            device.control_in(setup, timeout).wait()
        }
    })?;
    let result = transfer.wait(Deadline::after(timeout))?;
    result
        .unwrap_or(Err(TransferError::Cancelled))
        .map_err(|error| match error {
            TransferError::Stall => Failure::new(
                Kind::Stalled,
                format!("{name} rejected USB vendor request {request:02X}"),
                "It does not take this request in its present USB mode, which the self-test page \
             shows. Change the mode, or use a serial or network link.",
            ),
            TransferError::Cancelled => Failure::new(
                Kind::Silent,
                format!("{name} did not answer USB vendor request {request:02X}"),
                "Switch the printer off and on, then try again.",
            ),
            other => transfer_failure(name, other),
        })
}
