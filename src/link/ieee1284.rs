//! The status byte and the device id, which USB printers took over from the parallel port.

use posdiag_codec::{Lines, PortStatus};

use crate::ports::printable;

const NO_ERROR: u8 = 0x08;
const SELECTED: u8 = 0x10;
const PAPER_END: u8 = 0x20;
const NOT_BUSY: u8 = 0x80;

/// The most that is asked for. Some printers mishandle a request for 1,024 bytes or more.
pub const LONGEST_DEVICE_ID: u16 = 1023;

pub fn parallel_lines(status: Option<u8>) -> Lines {
    let mut lines = Lines::default();
    lines.port = status.map(|status| PortStatus {
        paper_end: status & PAPER_END != 0,
        selected: status & SELECTED != 0,
        error: status & NO_ERROR == 0,
        busy: status & NOT_BUSY == 0,
    });
    lines
}

pub fn usb_lines(status: Option<u8>) -> Lines {
    parallel_lines(status.map(|status| status | NOT_BUSY))
}

/// The text after the two length bytes. Printers get that length wrong in several ways, so the
/// end of the reply counts instead.
pub fn device_id(reply: &[u8]) -> Option<String> {
    let text = reply.get(2..)?.split(|&byte| byte == 0).next()?;
    Some(printable(&String::from_utf8_lossy(text))).filter(|id| !id.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    const READY: PortStatus = PortStatus {
        paper_end: false,
        selected: true,
        error: false,
        busy: false,
    };

    #[test]
    fn status_bits_are_read_by_meaning() {
        assert_eq!(parallel_lines(Some(0xd8)).port, Some(READY));
        assert_eq!(usb_lines(Some(0x18)).port, Some(READY));
        let stopped = PortStatus {
            paper_end: true,
            selected: false,
            error: true,
            busy: true,
        };
        assert_eq!(parallel_lines(Some(0x60)).port, Some(stopped));
        assert_eq!(usb_lines(None), Lines::default());
    }

    #[test]
    fn a_device_id_survives_a_wrong_length_and_padding() {
        for reply in [
            &b"\0\x08MFG:A;"[..],
            b"\x08\0MFG:A;",
            b"\0\x06MFG:A; \0junk",
        ] {
            assert_eq!(device_id(reply).as_deref(), Some("MFG:A;"));
        }
        assert_eq!(device_id(b"\0\x02"), None);
        assert_eq!(device_id(b"\0"), None);
    }
}
