//! USB printers on macOS. Listing them sends nothing to any.

use nusb::{DeviceInfo, MaybeFuture};
use posdiag_codec::{Model, UsbIds};

use super::{Port, PortKind, UsbSelector, describe, printable};

const PRINTER_CLASS: u8 = 0x07;

pub fn usb_devices() -> Vec<(UsbSelector, DeviceInfo)> {
    let with_selector = |device: DeviceInfo| {
        let ids = UsbIds {
            vendor: device.vendor_id(),
            product: device.product_id(),
        };
        let serial = device.serial_number().map(printable);
        let serial = serial.filter(|serial| !serial.is_empty());
        (UsbSelector { ids, serial }, device)
    };
    let devices = nusb::list_devices().wait().into_iter().flatten();
    devices.map(with_selector).collect()
}

/// One of vendor class shows no interfaces until it is configured, so its ids count too.
pub(super) fn usb_ports() -> Vec<Port> {
    let port = |(selector, device): (UsbSelector, DeviceInfo)| {
        let may_print = (device.interfaces()).any(|interface| interface.class() == PRINTER_CLASS)
            || Model::suggested_by(Some(selector.ids), None).is_some();
        let description = describe(device.manufacturer_string(), device.product_string());
        may_print.then(|| Port {
            usb_ids: Some(selector.ids),
            description: description.map(|text| printable(&text)),
            ..Port::new(PortKind::Usb, selector.to_string())
        })
    };
    usb_devices().into_iter().filter_map(port).collect()
}
