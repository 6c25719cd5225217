//! Fields at fixed places in a reply that may be cut short.

use std::net::Ipv4Addr;

use super::device::{LONGEST_TEXT, Mac};
use crate::values::printable::field;

pub fn array<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

pub fn number(bytes: &[u8], at: usize) -> Option<usize> {
    array(bytes, at).map(u16::from_be_bytes).map(usize::from)
}

/// `None` for 0.0.0.0 too.
pub fn address(bytes: &[u8], at: usize) -> Option<Ipv4Addr> {
    let address = Ipv4Addr::from(array::<4>(bytes, at)?);
    (!address.is_unspecified()).then_some(address)
}

/// `None` for zeros and for a group address, which no card has.
pub fn mac(bytes: &[u8], at: usize) -> Option<Mac> {
    array(bytes, at)
        .filter(|mac| *mac != [0; 6] && mac[0] & 1 == 0)
        .map(Mac)
}

/// The text up to the first zero, made safe to show.
pub fn text(bytes: &[u8]) -> Option<String> {
    let bytes = &bytes[..bytes.len().min(LONGEST_TEXT)];
    field(bytes.split(|&byte| byte == 0).next()?)
}

pub fn text_at(bytes: &[u8], at: usize, size: usize) -> Option<String> {
    let rest = bytes.get(at..)?;
    text(&rest[..rest.len().min(size)])
}
