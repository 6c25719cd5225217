//! What picks out one USB device: its ids, and its serial number where two share them.

use std::fmt;

use posdiag_codec::UsbIds;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UsbSelector {
    pub ids: UsbIds,
    pub serial: Option<String>,
}

impl fmt::Display for UsbSelector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "usb:{}", self.ids)?;
        self.serial.iter().try_for_each(|s| write!(f, ":{s}"))
    }
}
