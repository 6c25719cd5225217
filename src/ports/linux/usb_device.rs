//! What the kernel already knows of a USB device. Reading it sends nothing to the device.

use std::path::{Path, PathBuf};

use posdiag_codec::UsbIds;

use super::sysfs;
use crate::ports::UsbSelector;
use crate::ports::describe;

#[derive(Debug, Clone)]
pub struct UsbDevice {
    folder: PathBuf,
    pub ids: UsbIds,
}

#[derive(Debug, Clone)]
pub struct UsbInterface {
    folder: PathBuf,
}

impl UsbDevice {
    pub fn matching(selector: &UsbSelector) -> Vec<Self> {
        let mut devices = Self::all_under(Path::new("/"));
        devices.retain(|device| device.fits(selector));
        devices
    }

    pub(super) fn all_under(root: &Path) -> Vec<Self> {
        let bus = root.join("sys/bus/usb/devices");
        let names = sysfs::names_in(&bus);
        names
            .iter()
            .filter_map(|n| Self::at(&bus.join(n)))
            .collect()
    }

    /// The device that a tty's or a printer file's sysfs folder belongs to.
    pub fn above(folder: &Path) -> Option<Self> {
        folder.canonicalize().ok()?.ancestors().find_map(Self::at)
    }

    fn at(folder: &Path) -> Option<Self> {
        let ids = UsbIds {
            vendor: sysfs::hex(folder, "idVendor")?,
            product: sysfs::hex(folder, "idProduct")?,
        };
        Some(Self {
            folder: folder.to_owned(),
            ids,
        })
    }

    pub fn selector(&self) -> UsbSelector {
        UsbSelector {
            ids: self.ids,
            serial: sysfs::text(&self.folder, "serial"),
        }
    }

    /// A target that names this device and none of the others in `all`.
    pub fn unique_name(&self, all: &[Self]) -> Option<String> {
        let selector = self.selector();
        if all.iter().filter(|device| device.fits(&selector)).count() == 1 {
            return Some(selector.to_string());
        }
        self.printer_file().map(|file| file.display().to_string())
    }

    fn fits(&self, selector: &UsbSelector) -> bool {
        self.ids == selector.ids && (selector.serial.is_none() || self.selector() == *selector)
    }

    pub(super) fn description(&self) -> Option<String> {
        let text = |attribute| sysfs::text(&self.folder, attribute);
        describe(text("manufacturer").as_deref(), text("product").as_deref())
    }

    /// The file that gives direct access to the endpoints.
    pub fn node(&self) -> PathBuf {
        let number = |attribute| sysfs::decimal(&self.folder, attribute).unwrap_or(0);
        format!(
            "/dev/bus/usb/{:03}/{:03}",
            number("busnum"),
            number("devnum")
        )
        .into()
    }

    pub fn printer_file(&self) -> Option<PathBuf> {
        self.interfaces()
            .iter()
            .find_map(UsbInterface::printer_file)
    }

    pub fn interfaces(&self) -> Vec<UsbInterface> {
        sysfs::names_in(&self.folder)
            .iter()
            .map(|name| UsbInterface {
                folder: self.folder.join(name),
            })
            .filter(|interface| interface.number().is_some())
            .collect()
    }

    /// The descriptors of the active configuration, followed by those of any later ones.
    pub fn configuration(&self) -> Option<Vec<u8>> {
        const DEVICE_DESCRIPTOR_LENGTH: usize = 18;
        let active = sysfs::decimal(&self.folder, "bConfigurationValue")?;
        let all = std::fs::read(self.folder.join("descriptors")).ok()?;
        let mut rest = all.get(DEVICE_DESCRIPTOR_LENGTH..)?;
        while let [_, _, low, high, _, value, ..] = *rest {
            if u16::from(value) == active {
                return Some(rest.to_vec());
            }
            rest = rest.get(usize::from(u16::from_le_bytes([low, high])).max(1)..)?;
        }
        None
    }
}

impl UsbInterface {
    /// The interface that a printer file's sysfs folder belongs to.
    pub fn above(folder: &Path) -> Option<Self> {
        let folder = folder.join("device").canonicalize().ok()?;
        Some(Self { folder })
    }

    pub fn number(&self) -> Option<u8> {
        sysfs::hex(&self.folder, "bInterfaceNumber")?
            .try_into()
            .ok()
    }

    pub(super) fn class(&self) -> Option<u16> {
        sysfs::hex(&self.folder, "bInterfaceClass")
    }

    /// Printer protocol 1 never answers, even where the device has an endpoint for it.
    pub fn is_one_way(&self) -> bool {
        let protocol = sysfs::hex(&self.folder, "bInterfaceProtocol");
        (self.class(), protocol) == (Some(7), Some(1)) || !self.has_bulk("in")
    }

    pub(super) fn has_bulk(&self, direction: &str) -> bool {
        let names = sysfs::names_in(&self.folder);
        names.iter().filter(|n| n.starts_with("ep_")).any(|name| {
            let text = |attribute| sysfs::text(&self.folder.join(name), attribute);
            text("type").as_deref() == Some("Bulk")
                && text("direction").as_deref() == Some(direction)
        })
    }

    pub fn driver(&self) -> Option<String> {
        sysfs::link_name(&self.folder.join("driver"))
    }

    pub fn device_id(&self) -> Option<String> {
        sysfs::text(&self.folder, "ieee1284_id")
    }

    pub fn printer_file(&self) -> Option<PathBuf> {
        let names = sysfs::names_in(&self.folder.join("usbmisc"));
        let name = names.iter().find(|name| name.starts_with("lp"))?;
        Some(Path::new("/dev/usb").join(name))
    }

    /// Whether `file` leads to this interface. In a container it may lead to another printer.
    pub fn is_behind(&self, file: &Path) -> bool {
        let behind = sysfs::char_device_folder(file).and_then(|folder| Self::above(&folder));
        behind.is_some_and(|behind| self.folder.canonicalize().ok() == Some(behind.folder))
    }

    /// The serial port that a driver has made of this interface.
    pub fn tty(&self) -> Option<PathBuf> {
        // cdc_acm puts it under tty/, the usb-serial drivers directly here.
        [self.folder.join("tty"), self.folder.clone()]
            .iter()
            .flat_map(|folder| sysfs::names_in(folder))
            .find(|name| name.starts_with("tty") && name != "tty")
            .map(|name| Path::new("/dev").join(name))
    }
}
