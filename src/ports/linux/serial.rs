//! UARTs, USB serial adapters and Bluetooth ports.
//!
//! Other systems list them with the serialport crate. On Linux its list includes UARTs that do not
//! exist and has no stable names, and it panics where sysfs is not mounted.

use std::path::Path;

use super::{Found, UsbDevice, sysfs};
use crate::ports::{Port, PortKind, printable};

pub(super) fn find(root: &Path) -> Vec<Found> {
    let class = root.join("sys/class/tty");
    let found = |name: String| {
        let device = format!("/dev/{name}");
        let adapter = UsbDevice::above(&class.join(&name));
        Found {
            nodes: vec![device.clone().into()],
            port: Port {
                device: Some(device.clone()),
                usb_ids: adapter.as_ref().map(|usb| usb.ids),
                description: adapter.and_then(|usb| usb.description()),
                ..Port::new(PortKind::Serial, stable_name(root, &name).unwrap_or(device))
            },
        }
    };
    sysfs::names_in(&class)
        .into_iter()
        .filter(|name| name.starts_with("rfcomm") || is_hardware(&class.join(name)))
        .map(found)
        .collect()
}

/// The kernel makes ttyS0 to ttyS31 whether or not there are UARTs behind them.
fn is_hardware(tty: &Path) -> bool {
    let Ok(device) = tty.join("device").canonicalize() else {
        return false;
    };
    match sysfs::decimal(tty, "type") {
        Some(uart_type) => uart_type != 0,
        // Old kernels show the type only to root. Ports without a UART belong to serial8250.
        None => !device.iter().any(|part| part == "serial8250"),
    }
}

/// Identical adapters without serial numbers share one by-id name, so by-path is tried next.
fn stable_name(root: &Path, tty: &str) -> Option<String> {
    ["dev/serial/by-id", "dev/serial/by-path"]
        .iter()
        .find_map(|folder| {
            let links = root.join(folder);
            sysfs::names_in(&links)
                .into_iter()
                .find(|name| sysfs::link_name(&links.join(name)).as_deref() == Some(tty))
                .map(|name| printable(&format!("/{folder}/{name}")))
        })
}
