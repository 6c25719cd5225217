//! Ports as sysfs and /proc show them. Each finder takes a root, so tests can make one up.

mod parallel;
mod serial;
mod sysfs;
#[cfg(test)]
mod tests;
mod usb;
mod usb_device;

use std::path::{Path, PathBuf};

use super::{OpenFiles, Port};

pub use parallel::ParallelPort;
pub use sysfs::char_device_folder;
pub use usb_device::{UsbDevice, UsbInterface};

/// A port, and every device file through which a process could be holding it.
struct Found {
    port: Port,
    nodes: Vec<PathBuf>,
}

pub fn find() -> Vec<Port> {
    find_under(Path::new("/")).map(|found| found.port).collect()
}

pub fn find_with_holders() -> Vec<Port> {
    list_under(Path::new("/"))
}

fn find_under(root: &Path) -> impl Iterator<Item = Found> + use<> {
    [serial::find(root), usb::find(root), parallel::find(root)]
        .into_iter()
        .flatten()
}

fn list_under(root: &Path) -> Vec<Port> {
    let open_files = OpenFiles::scan_under(root);
    let with_holders = |Found { mut port, nodes }| {
        port.holders = nodes.iter().flat_map(|n| open_files.holders(n)).collect();
        port.holders.sort_by_key(|holder| holder.pid);
        port.holders.dedup();
        port
    };
    find_under(root).map(with_holders).collect()
}
