//! A printer that was found, and how several sightings become one.

use std::net::Ipv4Addr;

use ipnet::Ipv4Net;
use posdiag_codec::network::{Device, Kind};
use posdiag_codec::{Model, Status};

use super::interface::Interface;
use crate::ports::{self, Port, PortKind};
use crate::target::{RAW_TCP_PORT, Target};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Place {
    /// On a subnet of this machine, or behind a router.
    Network(Ipv4Addr),
    /// On this interface's cable, but on none of its subnets.
    OtherSubnet(Ipv4Addr, Interface),
    /// On a cable, and still waiting for DHCP.
    NoAddress,
    /// On a port of this machine, given as a target.
    Local(String, PortKind),
}

#[derive(Debug, Clone)]
pub struct Found {
    pub place: Place,
    pub device: Device,
    pub kind: Kind,
    pub model: Option<&'static Model>,
    /// Whether it took a connection on port 9100. Only a sweep tries.
    pub port_is_open: bool,
    /// The port of this machine that it is plugged into.
    pub local_port: Option<Box<Port>>,
}

impl Found {
    /// `interface` is the one on which it answered a broadcast.
    pub(super) fn on_network(
        sender: Ipv4Addr,
        interface: Option<&Interface>,
        device: Device,
    ) -> Self {
        let place = match (device.elsewhere, interface) {
            (Some(address), _) => Place::Network(address),
            _ if sender.is_unspecified() => Place::NoAddress,
            (_, Some(interface)) if !interface.reaches(sender) => {
                Place::OtherSubnet(sender, interface.clone())
            }
            _ => Place::Network(sender),
        };
        Self::new(place, device, None)
    }

    /// `suggested` is the model that its USB ids point to.
    pub fn on_port(
        target: String,
        kind: PortKind,
        device_id: &str,
        description: Option<String>,
        suggested: Option<&'static Model>,
    ) -> Self {
        let mut device = Device::from_device_id(device_id.as_bytes());
        device.model = device.model.or(description);
        Self::new(Place::Local(target, kind), device, suggested)
    }

    fn new(place: Place, device: Device, suggested: Option<&'static Model>) -> Self {
        let model = suggested.or(device.likely_model());
        let kind = match device.kind() {
            Kind::Unknown if model.is_some() => Kind::Receipt,
            kind => kind,
        };
        Self {
            place,
            model: model.filter(|_| kind == Kind::Receipt),
            kind,
            device,
            port_is_open: false,
            local_port: None,
        }
    }

    pub fn address(&self) -> Option<Ipv4Addr> {
        match self.place {
            Place::Network(address) | Place::OtherSubnet(address, _) => Some(address),
            Place::NoAddress | Place::Local(..) => None,
        }
    }

    pub fn title(&self) -> Option<String> {
        let likely = self.model.map(|model| model.name.into());
        self.device.title().or(likely)
    }

    /// What to type to reach it.
    pub fn target(&self) -> Option<String> {
        match (&self.place, self.device.print_port) {
            (Place::Local(target, _), _) => Some(target.clone()),
            (_, None | Some(RAW_TCP_PORT)) => Some(self.address()?.to_string()),
            (_, Some(port)) => Some(format!("{}:{port}", self.address()?)),
        }
    }

    pub fn parsed_target(&self) -> Option<Target> {
        self.target()?.parse().ok()
    }

    pub fn status(&self) -> Option<&Status> {
        self.device.reading.as_ref()?.verdict()
    }

    /// The id of each way in which it was found.
    pub fn ways(&self) -> Vec<&'static str> {
        let protocols = self.device.protocols.iter().map(|protocol| protocol.id());
        match self.place {
            Place::Local(_, kind) => vec![kind.id()],
            _ => protocols
                .chain(self.port_is_open.then_some("9100"))
                .collect(),
        }
    }

    /// For a printer on another subnet: the commands that put this machine there too, at the
    /// nearest address that is not taken.
    pub fn commands_to_reach(&self, is_taken: impl Fn(Ipv4Addr) -> bool) -> Vec<String> {
        let Place::OtherSubnet(address, interface) = &self.place else {
            return Vec::new();
        };
        // The mask is the printer's own claim, and a wide one would cut this machine off from much else.
        let claimed = self
            .device
            .mask
            .and_then(|mask| ipnet::ipv4_mask_to_prefix(mask).ok());
        let length = claimed
            .filter(|length| (24..=30).contains(length))
            .unwrap_or(24);
        let free = Ipv4Net::new_assert(*address, length).hosts();
        let free = free.filter(|&free| !is_taken(free));
        let own = free
            .rev()
            .min_by_key(|free| free.to_bits().abs_diff(address.to_bits()));
        own.map_or_else(Vec::new, |own| {
            interface.commands_to_add(Ipv4Net::new_assert(own, length))
        })
    }

    /// Sorts what can be reached first.
    fn order(&self) -> (u8, Option<Ipv4Addr>) {
        let group = match self.place {
            Place::Network(_) => 0,
            Place::OtherSubnet(..) => 1,
            Place::NoAddress => 2,
            Place::Local(..) => 3,
        };
        (group, self.address())
    }

    fn is_same(&self, other: &Self) -> bool {
        match (self.device.mac, other.device.mac) {
            (Some(own), Some(other)) => own == other,
            _ => self.address().is_some() && self.address() == other.address(),
        }
    }
}

/// Each printer once, at the best of its addresses.
pub fn merge(mut sightings: Vec<Found>) -> Vec<Found> {
    sightings.sort_by_key(|found| (found.order(), found.device.mac.is_none()));
    let mut merged: Vec<Found> = Vec::new();
    for found in sightings {
        let Some(known) = merged.iter_mut().find(|known| known.is_same(&found)) else {
            merged.push(found);
            continue;
        };
        known.device.absorb(found.device);
        *known = Found {
            port_is_open: known.port_is_open || found.port_is_open,
            ..Found::new(known.place.clone(), known.device.clone(), None)
        };
    }
    merged
}

/// The ports of this machine that show signs of a printer. None is opened.
pub fn on_local_ports() -> Vec<Found> {
    let printers = ports::list().into_iter().filter_map(|port| {
        let suggested = Model::suggested_by(port.usb_ids, port.device_id.as_deref());
        let is_printer =
            port.kind == PortKind::Usb || port.device_id.is_some() || suggested.is_some();
        let local_port = Some(Box::new(port.clone()));
        let id = port.device_id.unwrap_or_default();
        is_printer.then(|| Found {
            local_port,
            ..Found::on_port(port.target, port.kind, &id, port.description, suggested)
        })
    });
    printers.collect()
}

#[cfg(test)]
mod tests {
    use posdiag_codec::network::Mac;

    use super::*;

    fn sighting(host: u8, mac: Option<u8>) -> Found {
        let mut device = Device::default();
        device.mac = mac.map(|last| Mac([2, 0, 0, 0, 0, last]));
        Found::on_network([192, 0, 2, host].into(), None, device)
    }

    #[test]
    fn sightings_merge_by_mac_and_without_one_by_address() {
        let seen = [
            (9, Some(1)),
            (7, Some(1)),
            (8, None),
            (8, Some(2)),
            (8, Some(3)),
            (5, None),
        ];
        let merged = merge(seen.map(|(host, mac)| sighting(host, mac)).into());
        let hosts: Vec<_> = merged
            .iter()
            .map(|found| found.address().unwrap().octets()[3])
            .collect();
        assert_eq!(hosts, [5, 7, 8, 8]);
    }
}
