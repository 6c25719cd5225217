//! The discovery of ESC/POS clones, after a capture of a Zywell. That an Xprinter's reply has
//! the same layout is second-hand.

use super::device::Device;
use super::fields::{address, mac, number, text_at};
use super::protocol::Protocol;

pub struct Dialect {
    protocol: Protocol,
    /// With `SAVE` in place of `FIND`, this would change the printer's address.
    pub query: &'static [u8],
    pub reply: &'static [u8],
}

pub const XPRINTER: Dialect = Dialect {
    protocol: Protocol::Xprinter,
    query: b"XP0001FIND",
    reply: b"XP0001FOUND",
};

pub const RONGTA: Dialect = Dialect {
    protocol: Protocol::Rongta,
    query: b"MP4200FIND",
    reply: b"MP4200FOUND",
};

impl Dialect {
    /// Many brands answer each query, so the reply names no maker.
    pub fn read(&self, reply: &[u8]) -> Option<Device> {
        reply.starts_with(self.reply).then_some(())?;
        // The last field that every reply has.
        number(reply, 31)?;
        Some(Device {
            mac: mac(reply, 11),
            mask: address(reply, 23),
            model: text_at(reply, 34, 30),
            ..Device::printer(self.protocol)
        })
    }
}
