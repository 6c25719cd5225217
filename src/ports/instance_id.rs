//! The name by which Windows knows a USB device.

use posdiag_codec::UsbIds;

#[derive(Debug, PartialEq, Eq)]
pub struct InstanceId {
    pub ids: UsbIds,
    pub serial: Option<String>,
    /// It is one interface of a composite device.
    pub is_part: bool,
}

impl InstanceId {
    /// Reads `USB\VID_04B8&PID_0E15\SERIAL`, in either case.
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.split('\\').skip(1);
        let (device, instance) = (parts.next()?.to_ascii_uppercase(), parts.next()?);
        let field = |name| device.split('&').find_map(|field| field.strip_prefix(name));
        let id = |name| u16::from_str_radix(field(name)?, 16).ok();
        Some(Self {
            ids: UsbIds {
                vendor: id("VID_")?,
                product: id("PID_")?,
            },
            // For a device without one, Windows makes up a name from the socket.
            serial: (!instance.is_empty() && !instance.contains('&')).then(|| instance.into()),
            is_part: field("MI_").is_some(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_made_up_instance_is_no_serial_number() {
        let read =
            |text| InstanceId::parse(text).map(|id| (id.ids.to_string(), id.serial, id.is_part));
        let ids = || "04b8:0e15".to_owned();
        assert_eq!(
            read(r"usb\vid_04b8&pid_0e15\S1"),
            Some((ids(), Some("S1".into()), false))
        );
        assert_eq!(
            read(r"USB\VID_04B8&PID_0E15&MI_01\6&2A&0&0001"),
            Some((ids(), None, true))
        );
        for other in [r"USB\ROOT_HUB30\4&1", r"USB\VID_04B8&PID_0E15", ""] {
            assert_eq!(read(other), None);
        }
    }
}
