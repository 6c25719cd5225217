//! Parallel ports.

use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::{Found, sysfs};
use crate::ports::{Port, PortKind, printable};

/// The lp driver has no more files than this.
const LINE_PRINTERS: u8 = 8;

/// What the kernel shows every user of a port and of who uses it.
pub struct ParallelPort {
    root: PathBuf,
    name: String,
}

impl ParallelPort {
    /// Goes by number, since a container may know the device file by another name.
    pub fn behind(node: &Metadata) -> Self {
        Self {
            root: "/".into(),
            name: format!("parport{}", rustix::fs::minor(node.rdev())),
        }
    }

    /// The lp files that print on this port, which are numbered apart from the ports. An old
    /// kernel does not show the pairing, so there each of them may be the one.
    pub fn line_printers(&self) -> Vec<PathBuf> {
        let all = sysfs::names_in(&self.bus());
        let shows_pairing = all.iter().any(|name| name.starts_with("lp."));
        let own = self.users();
        (0..LINE_PRINTERS)
            .filter(|number| !shows_pairing || own.contains(&format!("lp.{number}")))
            .map(|number| format!("/dev/lp{number}").into())
            .collect()
    }

    /// Whether a driver has the port at this moment. lp keeps it from a job's first write on.
    pub fn is_claimed(&self) -> bool {
        let port = self.root.join("proc/sys/dev/parport").join(&self.name);
        sysfs::text(&port, "devices/active").is_some_and(|driver| driver != "none")
    }

    /// How many open ppdev files have claimed the port, or are waiting to.
    pub fn ppdev_users(&self) -> usize {
        let users = self.users();
        users.iter().filter(|n| n.starts_with("ppdev")).count()
    }

    fn users(&self) -> Vec<String> {
        let mut names = sysfs::names_in(&self.bus().join(&self.name));
        // A user is named DRIVER.NUMBER.
        names.retain(|name| name.contains('.'));
        names
    }

    fn bus(&self) -> PathBuf {
        self.root.join("sys/bus/parport/devices")
    }
}

pub(super) fn find(root: &Path) -> Vec<Found> {
    // /proc lists a port even before the ppdev module has made a device file for it.
    let known = root.join("proc/sys/dev/parport");
    let mut names = sysfs::names_in(&known);
    if names.is_empty() {
        names = sysfs::names_in(&root.join("sys/class/ppdev"));
    }
    let found = |name: &String| {
        name.strip_prefix("parport")?;
        let device = format!("/dev/{name}");
        let port = ParallelPort {
            root: root.to_owned(),
            name: name.clone(),
        };
        Some(Found {
            nodes: [vec![device.clone().into()], port.line_printers()].concat(),
            port: Port {
                device: Some(device.clone()),
                device_id: probed_id(&known.join(name)),
                ..Port::new(PortKind::Parallel, device)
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
