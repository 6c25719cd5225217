//! Reading sysfs, where anything may be missing.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use crate::ports::{natural_order, printable};

/// The sysfs folder of the character device at `node`. A pty has none.
pub fn char_device_folder(node: &Path) -> Option<PathBuf> {
    let number = fs::metadata(node).ok()?.rdev();
    let (major, minor) = (rustix::fs::major(number), rustix::fs::minor(number));
    fs::canonicalize(format!("/sys/dev/char/{major}:{minor}")).ok()
}

pub fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    names.sort_by_key(|name| natural_order(name));
    names
}

pub fn text(folder: &Path, attribute: &str) -> Option<String> {
    let bytes = fs::read(folder.join(attribute)).ok()?;
    Some(printable(&String::from_utf8_lossy(&bytes))).filter(|text| !text.is_empty())
}

pub fn hex(folder: &Path, attribute: &str) -> Option<u16> {
    u16::from_str_radix(&text(folder, attribute)?, 16).ok()
}

pub fn decimal(folder: &Path, attribute: &str) -> Option<u16> {
    text(folder, attribute)?.parse().ok()
}

/// The last part of where a symlink leads.
pub fn link_name(link: &Path) -> Option<String> {
    Some(fs::read_link(link).ok()?.file_name()?.to_str()?.to_owned())
}
