//! From `usb:VID:PID[:SERIAL]` to one device that we may use.

use super::layout::Layout;
use super::{ambiguous, no_match};
use crate::ports::{self, UsbDevice, UsbInterface};
use crate::support::failure::{Failure, Kind};
use crate::target::UsbSelector;

pub struct Selected {
    pub device: UsbDevice,
    pub interface: UsbInterface,
    pub layout: Layout,
}

pub fn select(selector: &UsbSelector) -> Result<Selected, Failure> {
    let device = only_match(selector)?;
    let interfaces = device.interfaces();
    let layout = device.configuration().as_deref().and_then(Layout::choose);
    let interface = interfaces
        .iter()
        .find(|i| layout.is_some_and(|l| i.number() == Some(l.interface)));
    // No driver but the printer's is ever detached. "usbfs" is another program, seen later.
    let driver = interface.and_then(UsbInterface::driver);
    let is_ours = matches!(driver.as_deref(), None | Some("usblp" | "usbfs"));
    if let (Some(layout), Some(interface), true) = (layout, interface, is_ours) {
        return Ok(Selected {
            interface: interface.clone(),
            device,
            layout,
        });
    }
    let (problem, hint) = match (interfaces.iter().find_map(UsbInterface::tty), driver) {
        (Some(tty), _) => (
            format!("is the serial port {}", tty.display()),
            format!("Give {} as the target.", tty.display()),
        ),
        (None, Some(driver)) => (format!("belongs to the {driver} driver"), ports::summary()),
        (None, None) => (
            "has no interface that takes print data".into(),
            format!(
                "Check the ids, and the printer's USB mode. {}",
                ports::summary()
            ),
        ),
    };
    Err(Failure::new(
        Kind::OpenFailed,
        format!("{selector} {problem}"),
        hint,
    ))
}

fn only_match(selector: &UsbSelector) -> Result<UsbDevice, Failure> {
    match <[UsbDevice; 1]>::try_from(UsbDevice::matching(selector)) {
        Ok([device]) => Ok(device),
        Err(none) if none.is_empty() => Err(no_match(selector)),
        Err(several) => {
            let names = several.iter().filter_map(|own| own.unique_name(&several));
            Err(ambiguous(
                selector,
                several.len(),
                &names.collect::<Vec<_>>(),
            ))
        }
    }
}
