//! One question or one reply.

use super::protocol::Protocol;
use super::{clones, enpc, ncr, snmp, star, zebra};

/// A datagram, or all that one side sent on a connection.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Packet {
    /// What it is written in.
    pub protocol: Protocol,
    /// The bytes.
    pub bytes: Vec<u8>,
}

impl Packet {
    /// No more of a reply than this is read. It is the most that mDNS allows.
    pub const LONGEST: usize = 9000;

    /// A packet whose protocol is known.
    pub fn new(protocol: Protocol, bytes: &[u8]) -> Self {
        let bytes = bytes[..bytes.len().min(Self::LONGEST)].to_vec();
        Self { protocol, bytes }
    }

    /// A datagram that came from this UDP port, if it looks like a reply. It holds no secrets.
    pub fn from_datagram(port: u16, bytes: &[u8]) -> Option<Self> {
        // Some cards answer from another port than the one asked, so the content decides.
        let marks = [
            (Protocol::Enpc, enpc::REPLY),
            (Protocol::Star, star::REPLY),
            (Protocol::Zebra, zebra::REPLY),
            (Protocol::Xprinter, clones::XPRINTER.reply),
            (Protocol::Rongta, clones::RONGTA.reply),
            (Protocol::Ncr, ncr::REPLY),
        ];
        let protocol = match marks.iter().find(|(_, mark)| bytes.starts_with(mark)) {
            Some(&(protocol, _)) => protocol,
            None if snmp::is_response(bytes) => Protocol::Snmp,
            None if port == Protocol::Mdns.port() => Protocol::Mdns,
            None => return None,
        };
        Some(Self::new(protocol, bytes).without_secrets())
    }

    /// The packet as it may be shown or stored: without the SNMP community, and without the
    /// end of a Zebra's reply, which can hold passwords.
    pub fn without_secrets(&self) -> Self {
        match self.protocol {
            Protocol::Snmp => Self::new(self.protocol, &snmp::without_community(&self.bytes)),
            Protocol::Zebra => Self::new(self.protocol, zebra::public_part(&self.bytes)),
            _ => self.clone(),
        }
    }
}
