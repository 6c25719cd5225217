//! What a host on the network says about itself.

use std::fmt;
use std::net::Ipv4Addr;

use super::protocol::Protocol;
use crate::values::profile::Profile;
use crate::values::status::{State, Status};

/// No make, model or serial number needs more.
pub(super) const LONGEST_TEXT: usize = 64;

/// The hardware address of a network card.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mac(pub [u8; 6]);

impl fmt::Display for Mac {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::values::printable::hex(&self.0).replace(' ', ":"))
    }
}

/// A host's own claims. All text is safe to show.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Device {
    /// The protocols on which it answered.
    pub protocols: Vec<Protocol>,
    /// Whether anything shows that it is a printer. Switches and computers answer SNMP too.
    pub is_printer: bool,
    /// Its address, where another host answered for it, as an mDNS gateway does.
    pub elsewhere: Option<Ipv4Addr>,
    /// Its subnet mask.
    pub mask: Option<Ipv4Addr>,
    /// Its hardware address.
    pub mac: Option<Mac>,
    /// The maker's name.
    pub maker: Option<String>,
    /// The model's name.
    pub model: Option<String>,
    /// The firmware version.
    pub firmware: Option<String>,
    /// The serial number.
    pub serial: Option<String>,
    /// Its raw print port, if it names one.
    pub print_port: Option<u16>,
    /// The clients connected to port 9100. `None` if it does not say.
    pub holders: Option<Vec<Ipv4Addr>>,
    /// Its state, if it gives one.
    pub reading: Option<Reading>,
    /// The printer languages that it lists, in any notation.
    pub(super) languages: String,
}

/// A state that was read beside the print port.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// Where it came from.
    pub protocol: Protocol,
    /// What it shows. Use [`Reading::verdict`] to judge the printer.
    pub status: Status,
    /// Whether a reading of this kind is known to show a fault when there is one.
    pub(super) is_confirmed: bool,
}

impl Reading {
    /// The status, if it shows a fault.
    pub fn fault(&self) -> Option<&Status> {
        Some(&self.status).filter(|status| status.state == State::Fault)
    }

    /// As [`Reading::verdict`], in place of a print port that did not answer. Only a status port
    /// is made for that; an SNMP agent can look healthy on a card whose print port is dead.
    pub fn verdict_for_print_port(&self) -> Option<&Status> {
        match self.protocol {
            Protocol::StarStatus => self.verdict(),
            _ => self.fault(),
        }
    }

    /// The status, if it shows a fault or its lack of one can be believed.
    pub fn verdict(&self) -> Option<&Status> {
        (self.is_confirmed || self.status.state == State::Fault).then_some(&self.status)
    }

    fn weight(&self) -> (bool, bool) {
        (self.status.state == State::Fault, self.is_confirmed)
    }
}

impl Device {
    pub(super) fn printer(protocol: Protocol) -> Self {
        Self {
            protocols: vec![protocol],
            is_printer: true,
            ..Self::default()
        }
    }

    /// What an IEEE 1284 id says, whether it came by SNMP, USB or a parallel port.
    pub fn from_device_id(id: &[u8]) -> Self {
        let mut claimed = Profile::default();
        claimed.read_device_id(id);
        let short = |claim: Option<String>| Some(claim?.chars().take(LONGEST_TEXT).collect());
        let id = crate::values::printable::printable(id);
        let mut pairs = id.split(';').filter_map(|pair| pair.trim().split_once(':'));
        let languages = pairs.find(|pair| ["CMD", "COMMAND SET"].contains(&pair.0));
        Self {
            maker: short(claimed.maker),
            model: short(claimed.model),
            languages: languages.map(|pair| pair.1.into()).unwrap_or_default(),
            ..Self::default()
        }
    }

    /// Fills what is missing from another account of the same device. A fault in either counts.
    pub fn absorb(&mut self, other: Self) {
        self.protocols.extend(other.protocols);
        self.protocols.sort();
        self.protocols.dedup();
        self.is_printer |= other.is_printer;
        self.mask = self.mask.or(other.mask);
        self.mac = self.mac.or(other.mac);
        self.maker = self.maker.take().or(other.maker);
        self.model = self.model.take().or(other.model);
        self.firmware = self.firmware.take().or(other.firmware);
        self.serial = self.serial.take().or(other.serial);
        self.print_port = self.print_port.or(other.print_port);
        self.holders = match (self.holders.take(), other.holders) {
            (Some(none), Some(some)) if none.is_empty() => Some(some),
            (own, other) => own.or(other),
        };
        let weight = |reading: &Option<Reading>| reading.as_ref().map(Reading::weight);
        match (&mut self.reading, other.reading) {
            (Some(own), Some(more)) if own.protocol == more.protocol => {
                own.status.add(more.status.conditions);
            }
            (own, other) if weight(&other) > weight(own) => *own = other,
            _ => {}
        }
        if !self.languages.contains(&other.languages) {
            self.languages = format!("{} {}", self.languages, other.languages);
        }
    }

    /// The make and the model, with the make said once.
    pub fn title(&self) -> Option<String> {
        let (Some(maker), Some(model)) = (&self.maker, &self.model) else {
            return self.model.clone().or_else(|| self.maker.clone());
        };
        let make = maker.split(' ').next().unwrap_or(maker);
        let has_make = model.to_lowercase().starts_with(&make.to_lowercase());
        Some(if has_make {
            model.clone()
        } else {
            format!("{make} {model}")
        })
    }
}
