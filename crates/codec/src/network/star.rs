//! Star's discovery, after captures of a TSP143IIILAN, and the question for its status port.

use super::device::Device;
use super::fields::{address, mac, number, text_at};
use super::protocol::Protocol;

pub const QUERY: &[u8] = b"STR_BCAST\0\0\0\0\0\0\0RQ1.0.0\0\0\x1C\x64\x31";
pub const REPLY: &[u8] = b"STR_BCAST\0\0\0\0\0\0\0RS";

/// From the IFBD-HE07/08 manual. Anything else makes the card close the connection.
pub const STATUS_QUERY: [u8; 51] = {
    let mut query = [0; 51];
    query[0] = 0x32;
    query
};

pub fn read(reply: &[u8]) -> Option<Device> {
    reply.starts_with(REPLY).then_some(())?;
    let card = section(reply, 0)?;
    let printer = section(reply, 2).unwrap_or_default();
    // The printer's name is followed by that of its emulation, in brackets.
    let model = text_at(printer, 66, 64).map(|name| match name.split_once(" (") {
        Some((model, _)) => model.into(),
        None => name,
    });
    Some(Device {
        maker: Some("Star".into()),
        model: model.or_else(|| text_at(card, 2, 16)),
        firmware: text_at(card, 18, 8),
        mac: mac(card, 44),
        mask: address(card, 74),
        languages: text_at(printer, 34, 32).unwrap_or_default(),
        ..Device::printer(Protocol::Star)
    })
}

/// The header lists where each section starts, and each starts with its own length.
fn section(reply: &[u8], index: usize) -> Option<&[u8]> {
    let rest = reply.get(number(reply, 26 + 2 * index)?..)?;
    rest.get(..number(rest, 0)?)
}
