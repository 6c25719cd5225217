//! Windows and macOS, where only serial ports are of use to us and holders cannot be seen.

use std::path::Path;

use posdiag_codec::UsbIds;
use serialport::{SerialPortInfo, SerialPortType};

use super::{Port, PortKind, describe, natural_order, printable};

pub fn find() -> Vec<Port> {
    let mut found = serialport::available_ports().unwrap_or_default();
    // macOS lists each port twice, and /dev/tty.* is the one for incoming calls.
    found.retain(|info| !info.port_name.starts_with("/dev/tty."));
    found.sort_by_key(|info| natural_order(&info.port_name));
    found.into_iter().map(port).collect()
}

pub fn adapter_ids(device: &Path) -> Option<UsbIds> {
    let is_it = |port: &Port| Path::new(&port.target) == device;
    find().into_iter().find(is_it)?.usb_ids
}

fn port(info: SerialPortInfo) -> Port {
    let usb = match &info.port_type {
        SerialPortType::UsbPort(usb) => Some(usb),
        _ => None,
    };
    Port {
        kind: PortKind::Serial,
        target: info.port_name.clone(),
        device: Some(info.port_name.clone()),
        usb_ids: usb.map(|usb| UsbIds {
            vendor: usb.vid,
            product: usb.pid,
        }),
        description: usb
            .and_then(|usb| describe(usb.manufacturer.as_deref(), usb.product.as_deref()))
            .map(|text| printable(&text)),
        device_id: None,
        holders: Vec::new(),
    }
}
