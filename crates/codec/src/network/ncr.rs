//! NCR's real-time status on UDP 3000: four bytes of sequence number, then the command.

use super::device::Device;
use super::protocol::Protocol;
use super::reading;

/// The sequence number is these three bytes, then the number of the status that is asked for.
pub const REPLY: &[u8] = b"pos";
pub const STATUSES: [u8; 4] = [1, 2, 3, 4];

fn command(status: u8) -> [u8; 3] {
    [0x1D, 0x04, status]
}

pub fn query(status: u8) -> Vec<u8> {
    [REPLY, &[status], &command(status)].concat()
}

/// The status that a reply answers, and what it says.
pub fn read(reply: &[u8]) -> Option<(u8, Device)> {
    let &[status @ 1..=4, answer] = reply.strip_prefix(REPLY)? else {
        return None;
    };
    let device = Device {
        maker: Some("NCR".into()),
        reading: Some(reading::of_ncr(&command(status), answer)?),
        ..Device::printer(Protocol::Ncr)
    };
    Some((status, device))
}
