//! USB devices that are, or may be, printers.

use std::path::Path;

use super::{Found, UsbDevice, UsbInterface};
use crate::ports::{Port, PortKind, usb_obstacle};

const PRINTER_CLASS: u16 = 0x07;
const VENDOR_CLASS: u16 = 0xff;

pub(super) fn find(root: &Path) -> Vec<Found> {
    let devices = UsbDevice::all_under(root);
    let found = |device: &UsbDevice| {
        // A printer that cannot be used is listed too, so that no one searches for it.
        let obstacle = usb_obstacle(device.ids);
        let is_known = obstacle.is_some();
        let interface = (device.interfaces().into_iter()).find(|one| is_known || may_print(one))?;
        let file = device.printer_file();
        let target = device.unique_name(&devices);
        let target = target.unwrap_or_else(|| device.selector().to_string());
        Some(Found {
            port: Port {
                device: file.as_ref().map(|file| file.display().to_string()),
                usb_ids: Some(device.ids),
                description: device.description(),
                device_id: interface.device_id(),
                obstacle: obstacle
                    .map(|(what, instead)| format!("It cannot be used: {what}. {instead}")),
                ..Port::new(PortKind::Usb, target)
            },
            nodes: file.into_iter().chain([device.node()]).collect(),
        })
    };
    devices.iter().filter_map(found).collect()
}

/// Many receipt printers are of vendor class, so one that no kernel driver wants counts too.
fn may_print(interface: &UsbInterface) -> bool {
    match (interface.class(), interface.driver().as_deref()) {
        (Some(PRINTER_CLASS), _) | (_, Some("usblp")) => true,
        (Some(VENDOR_CLASS), None | Some("usbfs")) => interface.has_bulk("out"),
        _ => false,
    }
}
