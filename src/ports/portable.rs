//! Windows and macOS, where holders cannot be seen.

use std::path::Path;

use posdiag_codec::UsbIds;
use serialport::{SerialPortInfo, SerialPortType};

#[cfg(target_os = "macos")]
use super::macos::usb_ports;
#[cfg(windows)]
use super::windows::usb_ports;
use super::{Port, PortKind, describe, natural_order, printable};

pub fn find() -> Vec<Port> {
    [serial_ports(), usb_ports()].concat()
}

/// The nearest thing to a holder that Windows shows is a queue.
pub fn find_with_holders() -> Vec<Port> {
    #[cfg(windows)]
    return super::windows::with_queues(find());
    #[cfg(not(windows))]
    return find();
}

fn serial_ports() -> Vec<Port> {
    let mut found = serialport::available_ports().unwrap_or_default();
    // macOS lists each port twice, and /dev/tty.* is the one for incoming calls.
    found.retain(|info| !info.port_name.starts_with("/dev/tty."));
    found.sort_by_key(|info| natural_order(&info.port_name));
    found.into_iter().map(port).collect()
}

pub fn adapter_ids(device: &Path) -> Option<UsbIds> {
    let is_it = |port: &Port| Path::new(&port.target) == device;
    serial_ports().into_iter().find(is_it)?.usb_ids
}

fn port(info: SerialPortInfo) -> Port {
    let usb = match &info.port_type {
        SerialPortType::UsbPort(usb) => Some(usb),
        _ => None,
    };
    Port {
        device: Some(info.port_name.clone()),
        usb_ids: usb.map(|usb| UsbIds {
            vendor: usb.vid,
            product: usb.pid,
        }),
        description: usb
            .and_then(|usb| describe(usb.manufacturer.as_deref(), usb.product.as_deref()))
            .map(|text| printable(&text)),
        ..Port::new(PortKind::Serial, info.port_name.clone())
    }
}
