//! `usb:VID:PID[:SERIAL]`.

use std::str::FromStr;

use posdiag_codec::UsbIds;

use crate::ports::UsbSelector;
use crate::support::failure::Failure;

impl UsbSelector {
    /// The key of the one attached device that fits, which is that of its printer file or port if any.
    pub(super) fn key(&self) -> String {
        #[cfg(target_os = "linux")]
        if let [device] = crate::ports::UsbDevice::matching(self).as_slice() {
            return super::device::key(&device.printer_file().unwrap_or_else(|| device.node()));
        }
        #[cfg(windows)]
        {
            let mut printers = crate::ports::windows::UsbPrinter::all();
            printers.retain(|printer| printer.fits(self));
            if let [printer] = &printers[..]
                && let Some(port) = &printer.port
            {
                return super::device::key(port.as_ref());
            }
        }
        self.to_string()
    }
}

impl FromStr for UsbSelector {
    type Err = Failure;

    /// Reads the text after `usb:`.
    fn from_str(text: &str) -> Result<Self, Failure> {
        let mut parts = text.splitn(3, ':');
        let mut next_id = || parts.next().and_then(parse_id);
        let (Some(vendor), Some(product)) = (next_id(), next_id()) else {
            return Err(Failure::usage(
                format!("\"usb:{text}\" does not hold a vendor and a product id"),
                "Give both in hex, as in usb:04b8:0202. `posdiag ports` lists them.",
            ));
        };
        Ok(Self {
            ids: UsbIds { vendor, product },
            serial: parts.next().filter(|s| !s.is_empty()).map(str::to_owned),
        })
    }
}

fn parse_id(text: &str) -> Option<u16> {
    let text = text.to_ascii_lowercase();
    let digits = text.strip_prefix("0x").unwrap_or(&text);
    u16::from_str_radix(digits, 16)
        .ok()
        .filter(|_| !digits.starts_with('+'))
}
