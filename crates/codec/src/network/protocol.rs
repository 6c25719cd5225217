//! The ways to ask a network card.

/// A protocol that a printer's network card may speak. None of them uses a print port.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Protocol {
    /// Epson's ENPC, on UDP 3289.
    Enpc,
    /// Star's discovery, on UDP 22222.
    Star,
    /// Star's status port, TCP 9101. It takes one question for each connection.
    StarStatus,
    /// Zebra's discovery, on UDP 4201.
    Zebra,
    /// Xprinter's discovery, on UDP 9000.
    Xprinter,
    /// The discovery of Rongta and Zywell, on UDP 1460.
    Rongta,
    /// NCR's real-time status, on UDP 3000.
    Ncr,
    /// SNMP version 1, on UDP 161.
    Snmp,
    /// Multicast DNS, on UDP 5353.
    Mdns,
}

impl Protocol {
    /// Every protocol.
    pub const ALL: &[Self] = &[
        Self::Enpc,
        Self::Star,
        Self::StarStatus,
        Self::Zebra,
        Self::Xprinter,
        Self::Rongta,
        Self::Ncr,
        Self::Snmp,
        Self::Mdns,
    ];

    fn row(self) -> (&'static str, &'static str, u16) {
        match self {
            Self::Enpc => ("enpc", "Epson's ENPC", 3289),
            Self::Star => ("star", "Star's discovery", 22222),
            Self::StarStatus => ("star-status", "Star's status port", 9101),
            Self::Zebra => ("zebra", "Zebra's discovery", 4201),
            Self::Xprinter => ("xprinter", "Xprinter's discovery", 9000),
            Self::Rongta => ("rongta", "Rongta's discovery", 1460),
            Self::Ncr => ("ncr", "NCR's UDP port", 3000),
            Self::Snmp => ("snmp", "SNMP", 161),
            Self::Mdns => ("mdns", "mDNS", 5353),
        }
    }

    /// The name used in JSON and in traces.
    pub fn id(self) -> &'static str {
        self.row().0
    }

    /// The name used in a sentence.
    pub fn name(self) -> &'static str {
        self.row().1
    }

    /// The port that its questions go to.
    pub fn port(self) -> u16 {
        self.row().2
    }

    /// Whether it runs on TCP. The others run on UDP.
    pub fn is_stream(self) -> bool {
        self == Self::StarStatus
    }

    /// The address that reaches every host on a link.
    pub fn everyone(self) -> std::net::Ipv4Addr {
        match self {
            Self::Mdns => [224, 0, 0, 251].into(),
            // A printer on another subnet ignores the broadcast address of ours.
            _ => std::net::Ipv4Addr::BROADCAST,
        }
    }

    /// Whether replies may be sent to the protocol's own port, and not to the one that asked.
    /// Xprinter's own software listens there.
    pub fn may_reply_to_own_port(self) -> bool {
        self == Self::Xprinter
    }
}
