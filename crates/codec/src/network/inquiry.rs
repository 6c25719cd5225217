//! The conversation with one host: what to ask next, and what its replies add up to.

use std::net::{IpAddr, Ipv4Addr};

use super::device::Device;
use super::packet::Packet;
use super::protocol::Protocol;
use super::{clones, enpc, mdns, ncr, reading, snmp, star, zebra};
use crate::values::model::Model;

/// Different replies kept from one address. Several printers can share a factory address.
const MOST_REPLIES: usize = 64;

/// Why a host is asked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Is it a printer, and which? These questions are all datagrams, and may be broadcast.
    Find,
    /// Why does port 9100 not answer? With a model, only what its maker offers is asked.
    PrintPort(Option<&'static Model>),
    /// What does it say on this protocol alone?
    Only(Protocol),
}

impl Purpose {
    /// For a TCP port other than 9100 that gave no answer: the question for a status port, if it
    /// is one. A status port hangs up on any other question, and a print port does not.
    pub fn of_status_port(port: u16, model: Option<&Model>, hung_up: bool) -> Option<Self> {
        let may_be_star = model.map_or(hung_up, |model| model.maker == "Star");
        (port == Protocol::StarStatus.port() && may_be_star)
            .then_some(Self::Only(Protocol::StarStatus))
    }
}

/// What has been heard from one host. It does no I/O and keeps no time.
#[derive(Clone)]
pub struct Inquiry {
    purpose: Purpose,
    host: Option<Ipv4Addr>,
    agent: snmp::Agent,
    /// What each reply said, apart from SNMP's, with the question that it answers.
    replies: Vec<(Packet, Device)>,
}

impl Inquiry {
    /// `community` is for SNMP.
    pub fn new(purpose: Purpose, host: IpAddr, community: &[u8]) -> Self {
        let host = match host.to_canonical() {
            IpAddr::V4(host) => Some(host),
            IpAddr::V6(_) => None,
        };
        Self {
            purpose,
            host,
            agent: snmp::Agent::new(host, community),
            replies: Vec::new(),
        }
    }

    /// The questions that have no answer yet. They may be sent at once, and more than once.
    /// An answer can open new ones.
    pub fn questions(&self) -> Vec<Packet> {
        let protocols = Protocol::ALL
            .iter()
            .filter(|&&protocol| self.asks(protocol));
        let all = protocols.flat_map(|&protocol| {
            let questions = self.questions_of(protocol).into_iter();
            questions.map(move |bytes| Packet { protocol, bytes })
        });
        all.filter(|question| self.replies.iter().all(|(asked, _)| asked != question))
            .collect()
    }

    /// Takes a reply. One that is not valid changes nothing.
    pub fn hear(&mut self, reply: &Packet) {
        let (protocol, bytes) = (reply.protocol, &reply.bytes[..]);
        let answers = |query: &[u8], device: Option<Device>| {
            Vec::from_iter(device.map(|device| (query.to_vec(), device)))
        };
        let received = match protocol {
            Protocol::Snmp => return self.agent.hear(bytes),
            Protocol::Enpc => {
                Vec::from_iter(enpc::read(bytes).map(|(asked, said)| (enpc::query(asked), said)))
            }
            Protocol::Star => answers(star::QUERY, star::read(bytes)),
            Protocol::StarStatus => {
                let device = reading::of_star(bytes).map(|reading| Device {
                    maker: Some("Star".into()),
                    reading: Some(reading),
                    ..Device::printer(protocol)
                });
                answers(&star::STATUS_QUERY, device)
            }
            Protocol::Zebra => answers(zebra::QUERY, zebra::read(bytes)),
            Protocol::Xprinter => answers(clones::XPRINTER.query, clones::XPRINTER.read(bytes)),
            Protocol::Rongta => answers(clones::RONGTA.query, clones::RONGTA.read(bytes)),
            Protocol::Ncr => {
                Vec::from_iter(ncr::read(bytes).map(|(asked, said)| (ncr::query(asked), said)))
            }
            Protocol::Mdns => {
                let printers = mdns::read(bytes, self.host).into_iter();
                Vec::from_iter(printers.map(|(service, said)| (mdns::query(service), said)))
            }
        };
        for (bytes, device) in received {
            let reply = (Packet { protocol, bytes }, device);
            if self.replies.len() < MOST_REPLIES && !self.replies.contains(&reply) {
                self.replies.push(reply);
            }
        }
    }

    /// What answered: nothing, one device, or several that share the address and differ in MAC.
    pub fn devices(&self) -> Vec<Device> {
        let mut replies: Vec<_> = self.replies.iter().collect();
        // A maker's own protocol outranks the others, whichever answered first.
        replies.sort_by_key(|(asked, _)| asked.protocol);
        let (mut devices, mut unsigned) = (Vec::<Device>::new(), Vec::new());
        for (_, said) in replies {
            let is_same =
                |known: &&mut Device| (known.mac, known.elsewhere) == (said.mac, said.elsewhere);
            if said.mac.is_none() && said.elsewhere.is_none() {
                unsigned.push(said.clone());
            } else if let Some(known) = devices.iter_mut().find(is_same) {
                known.absorb(said.clone());
            } else {
                devices.push(said.clone());
            }
        }
        // SNMP's MAC may be that of another interface, so it does not tell devices apart. Its
        // model is the printer's own, where mDNS may give only a name that someone chose.
        let first_mdns = unsigned.partition_point(|said| said.protocols != [Protocol::Mdns]);
        unsigned.splice(first_mdns..first_mdns, self.agent.device());
        for said in unsigned {
            let mut here = devices.iter_mut().filter(|known| known.elsewhere.is_none());
            match (here.next(), here.next()) {
                (None, _) => devices.insert(0, said),
                (Some(only), None) => only.absorb(said),
                // There is no telling which of them said it.
                _ => {}
            }
        }
        devices
    }

    /// A setting of this maker's that stops port 9100 from working, as a whole sentence.
    pub fn setting_that_closes_the_port(&self) -> Option<&'static str> {
        let is_epson = match self.devices().first().and_then(Device::title) {
            Some(title) => title.to_uppercase().starts_with("EPSON") || title.starts_with("TM-"),
            None => {
                matches!(self.purpose, Purpose::PrintPort(Some(model)) if model.maker == "Epson")
            }
        };
        is_epson.then_some(enpc::SECURE_PRINTING)
    }

    fn has_heard(&self, protocol: Protocol) -> bool {
        self.replies
            .iter()
            .any(|(asked, _)| asked.protocol == protocol)
    }

    fn asks(&self, protocol: Protocol) -> bool {
        let model = match self.purpose {
            Purpose::Find => return !matches!(protocol, Protocol::StarStatus | Protocol::Ncr),
            Purpose::Only(only) => return protocol == only,
            Purpose::PrintPort(model) => model,
        };
        // Once one maker's protocol has answered, the others need not be waited for.
        let is_possible = self.replies.is_empty() || self.has_heard(protocol);
        let may_be = |maker| is_possible && model.is_none_or(|model| model.maker == maker);
        let is_star =
            model.is_some_and(|model| model.maker == "Star") || self.has_heard(Protocol::Star);
        match protocol {
            Protocol::Enpc => may_be("Epson"),
            Protocol::Ncr => may_be("NCR"),
            Protocol::Star => is_possible && model.is_none(),
            // On a print server with several ports, 9101 is the second printer.
            Protocol::StarStatus => is_star || self.agent.names_maker("star"),
            Protocol::Snmp => true,
            _ => false,
        }
    }

    fn questions_of(&self, protocol: Protocol) -> Vec<Vec<u8>> {
        use enpc::*;
        let is_search = self.purpose == Purpose::Find;
        match protocol {
            Protocol::Enpc => {
                let functions: &[Function] = match (is_search, self.has_heard(protocol)) {
                    (true, false) => &[CARD, MODEL],
                    (true, true) => &[CARD, NETWORK, MODEL, CARD_AND_MODEL, STATUS],
                    (false, _) => &[HOLDER, STATUS, MODEL],
                };
                functions.iter().copied().map(query).collect()
            }
            Protocol::Star => vec![star::QUERY.into()],
            Protocol::StarStatus => vec![star::STATUS_QUERY.into()],
            Protocol::Zebra => vec![zebra::QUERY.into()],
            Protocol::Xprinter => vec![clones::XPRINTER.query.into()],
            Protocol::Rongta => vec![clones::RONGTA.query.into()],
            Protocol::Ncr => ncr::STATUSES.map(ncr::query).into(),
            Protocol::Snmp if is_search => self.agent.questions_of_a_search(),
            Protocol::Snmp => self
                .agent
                .questions_of_a_check(self.purpose != Purpose::Only(protocol)),
            Protocol::Mdns => mdns::SERVICES.map(mdns::query).into(),
        }
    }
}
