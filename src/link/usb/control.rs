//! The device's control pipe. Vendor requests need no interface, so they disturb no driver.

use std::time::Duration;

use nusb::transfer::{ControlIn, ControlOut, ControlType, Recipient, TransferError};
use nusb::{Device, MaybeFuture};
use posdiag_codec::VendorRequest;

use super::{request_rejected, request_unanswered, transfer_failure};
use crate::support::background::Background;
use crate::support::deadline::Deadline;
use crate::support::failure::Failure;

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
            TransferError::Stall => request_rejected(name, request),
            TransferError::Cancelled => request_unanswered(name, request),
            other => transfer_failure(name, other),
        })
}
