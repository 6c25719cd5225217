//! A printer's network card: what it answers beside the print port. Like a
//! [`Printer`](crate::Printer), it does no I/O.

mod answer;
mod replies;
mod snmp;

use std::net::{Ipv4Addr, SocketAddrV4};

/// A service that a card offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Service {
    /// Epson's ENPC.
    Enpc,
    /// Star's discovery.
    Star,
    /// Star's status port, the only one on TCP.
    StarStatus,
    /// Zebra's discovery. Its reply ends in a password.
    Zebra,
    /// Xprinter's discovery.
    Xprinter,
    /// The discovery of Rongta and Zywell.
    Rongta,
    /// An SNMP version 1 agent with the Host Resources objects and the table of connections.
    Snmp,
}

impl Service {
    /// The port on which a real card offers it.
    pub fn port(self) -> u16 {
        match self {
            Self::Enpc => 3289,
            Self::Star => 22222,
            Self::StarStatus => 9101,
            Self::Zebra => 4201,
            Self::Xprinter => 9000,
            Self::Rongta => 1460,
            Self::Snmp => 161,
        }
    }
}

/// What a card says about itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Card {
    /// The name on the printer's label.
    pub model: String,
    /// Its address, in a /24.
    pub address: Ipv4Addr,
    /// Its hardware address.
    pub mac: [u8; 6],
    /// Its SNMP community.
    pub community: String,
}

/// What a card knows of its printer at one moment.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sensors {
    pub cover_open: bool,
    pub paper_out: bool,
    pub paper_low: bool,
    pub faulted: bool,
    /// The client that is being served on the print port.
    pub client: Option<SocketAddrV4>,
}

impl Card {
    /// A card whose MAC ends in its address, with the community `public`.
    pub fn new(model: &str, address: Ipv4Addr) -> Self {
        let [a, b, c, d] = address.octets();
        Self {
            model: model.into(),
            address,
            mac: [0x02, 0x00, a, b, c, d],
            community: "public".into(),
        }
    }
}
