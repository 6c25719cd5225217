//! The ports of this machine. None is opened: scales and payment terminals use them too.

#[cfg(unix)]
mod holders;
pub mod instance_id;
#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "macos")]
mod macos;
#[cfg(not(target_os = "linux"))]
mod portable;
mod usb_selector;
#[cfg(windows)]
pub(crate) mod windows;

use std::path::Path;

use posdiag_codec::{Model, UsbIds};

use crate::support::safe_text::shown;

#[cfg(unix)]
pub(crate) use holders::{OpenFiles, flock_holders};
#[cfg(target_os = "linux")]
pub(crate) use linux::{ParallelPort, UsbDevice, UsbInterface, char_device_folder};
#[cfg(target_os = "linux")]
use linux::{find, find_with_holders};
#[cfg(target_os = "macos")]
pub(crate) use macos::usb_devices;
#[cfg(not(target_os = "linux"))]
pub(crate) use portable::adapter_ids;
#[cfg(not(target_os = "linux"))]
use portable::{find, find_with_holders};
pub use usb_selector::UsbSelector;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PortKind {
    Serial,
    Usb,
    Parallel,
}

impl PortKind {
    pub fn id(self) -> &'static str {
        match self {
            Self::Serial => "serial",
            Self::Usb => "usb",
            Self::Parallel => "parallel",
        }
    }
}

/// One port. Its text holds no control characters, whatever the device calls itself.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Port {
    pub kind: PortKind,
    /// The name to paste: one that survives replugging, where there is one.
    pub target: String,
    /// The system's name for it, such as `/dev/usb/lp0` or `USB001`. A USB printer without a driver has none.
    pub device: Option<String>,
    pub usb_ids: Option<UsbIds>,
    /// The manufacturer and product text.
    pub description: Option<String>,
    /// The IEEE 1284 id that the kernel read when it found the printer.
    pub device_id: Option<String>,
    /// Who has it open. Only root sees the processes of other users.
    pub holders: Vec<Holder>,
    /// The Windows queues that print to it.
    pub queues: Vec<String>,
    /// Why posdiag cannot open it, and the way in, in whole sentences.
    pub obstacle: Option<String>,
}

impl Port {
    /// With nothing else known.
    pub fn new(kind: PortKind, target: String) -> Self {
        Self {
            kind,
            target,
            device: None,
            usb_ids: None,
            description: None,
            device_id: None,
            holders: Vec::new(),
            queues: Vec::new(),
            obstacle: None,
        }
    }

    /// The system's name for it, its ids and its queues, each as a phrase.
    pub fn other_names(&self) -> Vec<String> {
        let device = self.device.clone().filter(|device| *device != self.target);
        let ids = self.usb_ids.map(|ids| format!("USB {ids}"));
        let queues = self.queues.iter().map(|name| format!("queue \"{name}\""));
        device.into_iter().chain(ids).chain(queues).collect()
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Holder {
    pub pid: u32,
    pub name: String,
}

pub fn list() -> Vec<Port> {
    find_with_holders()
}

/// Quicker, where it does not matter who uses them.
pub fn list_without_holders() -> Vec<Port> {
    find()
}

/// For a printer that is known by these ids and cannot be used on USB: why, and what to do.
pub fn usb_obstacle(ids: UsbIds) -> Option<(&'static str, &'static str)> {
    Model::suggested_by(Some(ids), None)?.usb_obstacle()
}

/// A sentence for a hint, naming the ports that exist.
pub fn summary() -> String {
    summarise(&find())
}

/// The command that names whoever has this port open, whichever user that runs as.
pub fn command_to_find_holder(device: Option<&Path>) -> String {
    let device = device.and_then(|path| path.canonicalize().ok());
    match device {
        Some(path) if !cfg!(target_os = "linux") => format!("sudo lsof {}", shown(&path)),
        // `posdiag ports` does not list ptys.
        Some(path) if path.starts_with("/dev/pts") => format!("sudo fuser -v {}", shown(&path)),
        _ => "sudo posdiag ports".into(),
    }
}

/// Whether a program could have a port open without our seeing it.
pub fn holders_may_be_hidden() -> bool {
    #[cfg(unix)]
    return !OpenFiles::scan().is_complete();
    // Windows lets only one program at a time open a port.
    #[cfg(windows)]
    return false;
}

fn summarise(ports: &[Port]) -> String {
    const MOST: usize = 8;
    let names: Vec<_> = ports.iter().take(MOST).map(|p| p.target.as_str()).collect();
    let names = names.join(", ");
    match ports.len() {
        0 => "No serial, USB or parallel port was found on this machine.".into(),
        1..=MOST => format!("This machine has: {names}."),
        all => format!("This machine has: {names}. `posdiag ports` lists all {all}."),
    }
}

/// Makes text from a device or another process safe to show on a terminal.
pub(crate) fn printable(text: &str) -> String {
    crate::support::safe_text::safe(text.trim_matches(|c: char| c.is_whitespace() || c == '\0'))
}

fn describe(manufacturer: Option<&str>, product: Option<&str>) -> Option<String> {
    match (manufacturer, product) {
        (Some(maker), Some(product)) if !product.starts_with(maker) => {
            Some(format!("{maker} {product}"))
        }
        _ => product.or(manufacturer).map(str::to_owned),
    }
}

/// Sorts COM2 before COM10.
fn natural_order(name: &str) -> (String, usize, String) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.to_owned(), name.len(), name.to_owned())
}
