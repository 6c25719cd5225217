//! USB printers: a link for each system, and what they share.

#[cfg(unix)]
mod claim;
#[cfg(unix)]
mod control;
#[cfg(unix)]
mod endpoints;
#[cfg(target_os = "linux")]
mod file;
#[cfg(unix)]
mod layout;
#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "macos")]
mod macos;
#[cfg(target_os = "linux")]
mod select;
#[cfg(windows)]
mod windows;

use std::fmt::Display;
use std::time::Duration;

#[cfg(unix)]
use nusb::transfer::TransferError;

use crate::ports;
use crate::support::failure::{Failure, Kind};

#[cfg(target_os = "macos")]
pub use macos::UsbLink;
#[cfg(windows)]
pub use windows::UsbLink;
#[cfg(target_os = "linux")]
pub use {file::PrinterFile, linux::UsbLink};

/// For a control request that a working printer answers within a few frames.
const STATUS_TIMEOUT: Duration = Duration::from_millis(500);
/// Some printers answer every read at once with an empty packet, which would spin a core.
const EMPTY_PACKET_PAUSE: Duration = Duration::from_millis(1);
/// The driver logs each failed read, and a loose plug fails them all.
const FAILED_READ_PAUSE: Duration = Duration::from_millis(20);

fn no_match(name: impl Display) -> Failure {
    Failure::new(
        Kind::NoSuchDevice,
        format!("no USB device matches {name}"),
        format!(
            "Check the ids, the cable and the power. {}",
            ports::summary()
        ),
    )
}

/// `names` are the targets that pick out one of the `count` devices.
fn ambiguous(name: impl Display, count: usize, names: &[String]) -> Failure {
    let hint = match names.len() == count {
        true => format!("Name one of them: {}.", names.join(", ")),
        false => "They have no serial numbers to tell them apart. Unplug all but one.".into(),
    };
    Failure::new(
        Kind::OpenFailed,
        format!("{count} USB devices match {name}"),
        hint,
    )
}

fn request_rejected(name: &str, request: u8) -> Failure {
    Failure::new(
        Kind::Stalled,
        format!("{name} rejected USB vendor request {request:02X}"),
        "It does not take this request in its present USB mode, which the self-test page \
         shows. Change the mode, or use a serial or network link.",
    )
}

fn request_unanswered(name: &str, request: u8) -> Failure {
    Failure::new(
        Kind::Silent,
        format!("{name} did not answer USB vendor request {request:02X}"),
        "Switch the printer off and on, then try again.",
    )
}

fn not_taken(name: impl Display) -> Failure {
    Failure::new(
        Kind::WriteTimeout,
        format!("{name} takes no data"),
        "Its buffer is full or it is off line. Check paper and cover, or switch it off and on.",
    )
}

#[cfg(unix)]
fn transfer_failure(name: &str, error: TransferError) -> Failure {
    let hint = "Check the USB cable, switch the printer off and on, then try again.";
    match error {
        TransferError::Disconnected => super::device::went_away(name.as_ref()),
        TransferError::Stall => Failure::new(
            Kind::Stalled,
            format!("{name} rejected a USB transfer"),
            hint,
        ),
        other => Failure::new(
            Kind::Closed,
            format!("a USB transfer to {name} failed: {other}"),
            hint,
        ),
    }
}
