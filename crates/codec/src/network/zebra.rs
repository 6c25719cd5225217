//! Zebra's discovery, after captures of a GX420t. No capture shows a fault, so it gives no state.

use super::device::Device;
use super::fields::{address, mac, text_at};
use super::protocol::Protocol;

pub const QUERY: &[u8] = &[0x2E, 0x2C, 0x3A, 0x01, 0x00, 0x00];
pub const REPLY: &[u8] = &[0x3A, 0x2C, 0x2E];
const KNOWN_VERSION: u8 = 3;
const NAME: usize = 84;

/// What follows the printer's name may be its passwords, and where the name's field ends is not
/// known, so the name is left out too. Of another version, only its number is known to be safe.
pub fn public_part(bytes: &[u8]) -> &[u8] {
    let length = match bytes.strip_prefix(REPLY) {
        Some([KNOWN_VERSION, ..]) => NAME,
        Some(_) => REPLY.len() + 1,
        None => QUERY.len(),
    };
    &bytes[..bytes.len().min(length)]
}

pub fn read(reply: &[u8]) -> Option<Device> {
    reply.strip_prefix(REPLY)?.first()?;
    let reply = public_part(reply);
    // The product's name is that of the print server, so it is not taken for the model.
    Some(Device {
        maker: Some("Zebra".into()),
        firmware: text_at(reply, 39, 10),
        mac: mac(reply, 54),
        serial: text_at(reply, 60, 10),
        mask: address(reply, 76),
        ..Device::printer(Protocol::Zebra)
    })
}
