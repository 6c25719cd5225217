//! Parallel ports.

use std::path::Path;

use super::{Found, sysfs};
use crate::ports::{Port, PortKind, printable};

pub(super) fn find(root: &Path) -> Vec<Found> {
    // /proc lists a port even before the ppdev module has made a device file for it.
    let known = root.join("proc/sys/dev/parport");
    let mut names = sysfs::names_in(&known);
    if names.is_empty() {
        names = sysfs::names_in(&root.join("sys/class/ppdev"));
    }
    let found = |name: &String| {
        let number = name.strip_prefix("parport")?;
        let device = format!("/dev/{name}");
        Some(Found {
            nodes: vec![device.clone().into(), format!("/dev/lp{number}").into()],
            port: Port {
                kind: PortKind::Parallel,
                target: device.clone(),
                device: Some(device),
                usb_ids: None,
                description: None,
                device_id: probed_id(&known.join(name)),
                holders: Vec::new(),
            },
        })
    };
    names.iter().filter_map(found).collect()
}

/// The kernel keeps the id that it read at boot, one field to a line.
fn probed_id(port: &Path) -> Option<String> {
    let bytes = std::fs::read(port.join("autoprobe")).ok()?;
    let id: String = String::from_utf8_lossy(&bytes)
        .lines()
        .map(printable)
        .collect();
    (!id.is_empty()).then_some(id)
}
