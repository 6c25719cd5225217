//! Epson's ENPC, after the UB-E02 guide and owners' captures. Only queries, of kind `Q`, are
//! built here: kind `C` can reset the card or empty its buffer.

use super::device::Device;
use super::fields::{address, array, mac, number, text_at};
use super::protocol::Protocol;
use super::reading;

pub const REPLY: &[u8] = b"EPSONq";
const DATA: usize = 14;

pub const SECURE_PRINTING: &str = "Epson's Secure Printing is on, as it is in EU and UK units since \
    August 2025. The network status sheet then shows \"Security Mode: RED\". Switch it off in Web Config.";

/// The device type and number, then the function.
pub type Function = [u8; 4];

pub const CARD: Function = [0, 0, 0, 0];
pub const NETWORK: Function = [0, 0, 0, 0x10];
pub const MODEL: Function = [3, 0, 0, 0];
pub const CARD_AND_MODEL: Function = [3, 0, 0, 1];
pub const STATUS: Function = [3, 0, 0, 0x10];
pub const HOLDER: Function = [3, 0, 0, 0x17];

pub fn query(function: Function) -> Vec<u8> {
    [&b"EPSONQ"[..], &function, &[0; 4]].concat()
}

/// The function that a reply answers, and what it says. A refusal still shows an Epson card.
pub fn read(reply: &[u8]) -> Option<(Function, Device)> {
    let function = array(reply.strip_prefix(REPLY)?, 0)?;
    let (result, length) = (number(reply, 10)?, number(reply, 12)?);
    let reply = reply.get(..DATA + length)?;
    let mut device = Device::printer(Protocol::Enpc);
    device.maker = Some("Epson".into());
    match function {
        _ if result != 0 => {}
        CARD => device.mac = mac(reply, 54),
        NETWORK => (device.mac, device.mask) = (mac(reply, 15), address(reply, 27)),
        MODEL => device.model = text_at(reply, 19, 128),
        CARD_AND_MODEL => (device.mac, device.model) = (mac(reply, 14), text_at(reply, 56, 128)),
        STATUS => device.reading = array(reply, 15).and_then(reading::of_enpc),
        HOLDER if length == 4 => device.holders = Some(Vec::from_iter(address(reply, DATA))),
        _ => {}
    }
    Some((function, device))
}
