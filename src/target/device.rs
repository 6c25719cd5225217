//! Targets that name a COM port or a device file.

use std::path::{Path, PathBuf};

use crate::support::failure::Failure;

/// Which transport a device file needs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DeviceClass {
    Serial,
    /// `/dev/usb/lpN`, or `USB001` on Windows.
    UsbPrinter,
    /// `/dev/parportN`.
    Parallel,
    /// `/dev/lpN`, which only prints: it shows neither replies nor the INIT line.
    LinePrinter,
}

impl DeviceClass {
    /// Goes by the name that the kernel gave the device, so symlinks are followed first.
    pub fn of(path: &Path) -> Self {
        let path = resolve(path);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let folder = path.parent().unwrap_or(&path);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        match (folder.to_str(), stem) {
            (Some("/dev/usb"), "lp") | (Some("/dev"), "usblp") => Self::UsbPrinter,
            (Some(""), "USB") if cfg!(windows) => Self::UsbPrinter,
            (Some("/dev"), "parport") => Self::Parallel,
            (Some("/dev"), "lp") => Self::LinePrinter,
            _ => Self::Serial,
        }
    }
}

/// The device that `text` names, if it is a path or a port of Windows.
pub(super) fn recognise(text: &str) -> Option<PathBuf> {
    let is_path = text.contains('/') || text.starts_with(r"\\.\");
    com_port(text)
        .or_else(|| usb_port(text))
        .or_else(|| is_path.then(|| text.into()))
}

pub(super) fn parse(text: &str) -> Result<PathBuf, Failure> {
    recognise(text).ok_or_else(|| {
        Failure::usage(
            format!("\"{text}\" is not a serial device"),
            "Name the infrared adapter's port, such as /dev/ttyUSB0 or COM3.",
        )
    })
}

pub(super) fn key(path: &Path) -> String {
    format!("device:{}", resolve(path).display())
}

fn com_port(text: &str) -> Option<PathBuf> {
    let name = text.strip_prefix(r"\\.\").unwrap_or(text);
    let name = name.strip_suffix(':').unwrap_or(name).to_ascii_uppercase();
    let digits = name.strip_prefix("COM")?;
    let is_number = !digits.is_empty() && digits.chars().all(|c| c.is_ascii_digit());
    is_number.then(|| name.into())
}

/// Elsewhere than on Windows, no port has such a name.
fn usb_port(text: &str) -> Option<PathBuf> {
    let name = text.strip_suffix(':').unwrap_or(text).to_ascii_uppercase();
    let digits = name.strip_prefix("USB")?;
    let is_number = digits.len() >= 3 && digits.chars().all(|c| c.is_ascii_digit());
    (cfg!(windows) && is_number).then(|| name.into())
}

fn resolve(path: &Path) -> PathBuf {
    // Windows resolves a name by opening it, and opening a COM port moves its lines.
    if cfg!(windows) {
        return path.to_owned();
    }
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
