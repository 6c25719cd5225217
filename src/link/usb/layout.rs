//! Which interface and endpoints to use. Their numbers differ between printers, so they come
//! from the descriptors.

use nusb::descriptors::{ConfigurationDescriptor, InterfaceDescriptor, TransferType};
use nusb::transfer::Direction;
use posdiag_codec::{LinkInfo, Medium, UsbIds};

const PRINTER_CLASS: u8 = 0x07;
const ONE_WAY_PROTOCOL: u8 = 1;
const TWO_WAY_PROTOCOL: u8 = 2;
/// "Not given" and "vendor specific". Any other class says that this is no printer.
const UNSPECIFIC_CLASSES: [u8; 2] = [0x00, 0xff];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Layout {
    pub interface: u8,
    pub alternate: u8,
    pub is_printer_class: bool,
    pub bulk_out: u8,
    pub bulk_in: Option<u8>,
    pub interrupt_out: Option<u8>,
}

impl Layout {
    pub fn choose(configuration: &[u8]) -> Option<Self> {
        ConfigurationDescriptor::new(configuration)?
            .interface_alt_settings()
            .filter_map(|setting| Some((rank(&setting)?, Self::of(&setting)?)))
            .min_by_key(|(rank, layout)| (*rank, layout.bulk_in.is_none()))
            .map(|(_, layout)| layout)
    }

    pub fn ways_in(&self, ids: UsbIds) -> LinkInfo {
        let mut info = LinkInfo::new(Medium::Usb);
        info.usb_ids = Some(ids);
        info.can_read = self.bulk_in.is_some();
        info.has_interrupt_out = self.interrupt_out.is_some();
        info.has_vendor_requests = true;
        info
    }

    fn of(setting: &InterfaceDescriptor) -> Option<Self> {
        let find = |kind, direction| {
            let mut usable = setting.endpoints().filter(|e| e.max_packet_size() > 0);
            usable
                .find(|e| e.transfer_type() == kind && e.direction() == direction)
                .map(|endpoint| endpoint.address())
        };
        let is_printer_class = setting.class() == PRINTER_CLASS;
        let is_one_way = is_printer_class && setting.protocol() == ONE_WAY_PROTOCOL;
        Some(Self {
            interface: setting.interface_number(),
            alternate: setting.alternate_setting(),
            is_printer_class,
            bulk_out: find(TransferType::Bulk, Direction::Out)?,
            bulk_in: find(TransferType::Bulk, Direction::In).filter(|_| !is_one_way),
            interrupt_out: find(TransferType::Interrupt, Direction::Out),
        })
    }
}

/// Lowest is best, in the order of the kernel's printer driver.
fn rank(setting: &InterfaceDescriptor) -> Option<u8> {
    match (setting.class(), setting.protocol()) {
        (PRINTER_CLASS, TWO_WAY_PROTOCOL) => Some(0),
        (PRINTER_CLASS, ONE_WAY_PROTOCOL) => Some(1),
        (PRINTER_CLASS, _) => Some(2),
        (class, _) => UNSPECIFIC_CLASSES.contains(&class).then_some(3),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BULK: u8 = 2;
    const INTERRUPT: u8 = 3;

    fn setting(number: u8, alternate: u8, class: u8, protocol: u8, ends: &[(u8, u8)]) -> Vec<u8> {
        let mut bytes = vec![
            9,
            4,
            number,
            alternate,
            ends.len() as u8,
            class,
            1,
            protocol,
            0,
        ];
        bytes.extend(
            ends.iter()
                .flat_map(|&(address, kind)| [7, 5, address, kind, 64, 0, 1]),
        );
        bytes
    }

    fn choose(settings: &[Vec<u8>]) -> Option<Layout> {
        let body = settings.concat();
        Layout::choose(
            &[
                &[9, 2, 9 + body.len() as u8, 0, 1, 1, 0, 0x80, 50],
                &body[..],
            ]
            .concat(),
        )
    }

    #[test]
    fn a_vendor_interface_gives_all_three_endpoints() {
        let ends = [
            (0x81, INTERRUPT),
            (0x02, BULK),
            (0x83, BULK),
            (0x04, INTERRUPT),
        ];
        let layout = choose(&[setting(0, 0, 0xff, 0, &ends)]).unwrap();
        assert_eq!(
            (layout.bulk_out, layout.bulk_in, layout.interrupt_out),
            (2, Some(0x83), Some(4))
        );
        assert!(!layout.is_printer_class);
    }

    #[test]
    fn the_two_way_printer_setting_wins() {
        let layout = choose(&[
            setting(0, 0, 0xff, 0, &[(0x01, BULK), (0x81, BULK)]),
            setting(1, 0, 7, 1, &[(0x05, BULK)]),
            setting(1, 1, 7, 2, &[(0x05, BULK), (0x86, BULK)]),
        ]);
        let layout = layout.unwrap();
        assert_eq!(
            (layout.interface, layout.alternate, layout.bulk_in),
            (1, 1, Some(0x86))
        );
    }

    #[test]
    fn protocol_one_is_never_read() {
        let layout = choose(&[setting(0, 0, 7, 1, &[(0x01, BULK), (0x82, BULK)])]);
        assert_eq!(layout.unwrap().bulk_in, None);
    }

    #[test]
    fn a_disk_and_broken_descriptors_give_nothing() {
        assert_eq!(
            choose(&[setting(0, 0, 8, 0x50, &[(0x01, BULK), (0x82, BULK)])]),
            None
        );
        assert_eq!(choose(&[vec![9, 4, 0]]), None);
        assert_eq!(Layout::choose(&[]), None);
    }
}
