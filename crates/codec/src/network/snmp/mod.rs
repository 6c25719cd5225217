//! SNMP version 1, read-only.

mod answers;
mod message;
mod objects;
mod state;

use std::net::Ipv4Addr;

use super::device::Device;
use super::fields::{mac, text};
use super::protocol::Protocol;
use crate::values::printable::printable;
use answers::{Answers, Reader};
use message::{Response, Value};
use objects::*;

pub use message::{is_response, request_id, without_community};

const PRINT_PORT: u32 = 9100;
const ESTABLISHED: Value = Value::Integer(5);
/// Connections that have lately closed are listed too.
const MOST_CONNECTIONS: usize = 32;
const MOST_INTERFACES: usize = 6;

/// One host's agent, and what it has answered.
#[derive(Clone)]
pub struct Agent {
    host: Option<Ipv4Addr>,
    community: Vec<u8>,
    answers: Answers,
}

impl Agent {
    pub fn new(host: Option<Ipv4Addr>, community: &[u8]) -> Self {
        Self {
            host,
            community: community.into(),
            answers: Answers::default(),
        }
    }

    pub fn hear(&mut self, bytes: &[u8]) {
        if let Some(response) = Response::decode(bytes) {
            self.answers.add(response);
        }
    }

    /// Most hosts are not printers, so each step is asked only of those that passed the last.
    pub fn questions_of_a_search(&self) -> Vec<Vec<u8>> {
        self.questions(|agent| {
            agent.get(SYS_DESCR);
            if !self.answers.is_empty() && is_printer(agent) {
                state::read(agent);
                identity(agent);
            }
        })
    }

    /// The state is asked for at once, since a slow network may leave time for one round trip.
    pub fn questions_of_a_check(&self, is_brief: bool) -> Vec<Vec<u8>> {
        self.questions(|agent| {
            state::read(agent);
            self.holders(agent);
            if !self.answers.is_empty() {
                is_printer(agent);
                if is_brief {
                    names(agent);
                } else {
                    identity(agent);
                }
            }
        })
    }

    fn questions(&self, read: impl FnOnce(&mut Reader)) -> Vec<Vec<u8>> {
        let mut agent = self.answers.reader();
        read(&mut agent);
        let open = agent.open.iter();
        open.map(|request| request.encode(&self.community))
            .collect()
    }

    pub fn names_maker(&self, maker: &str) -> bool {
        let title = names(&mut self.answers.reader())
            .title()
            .unwrap_or_default();
        title
            .split(' ')
            .next()
            .is_some_and(|word| word.eq_ignore_ascii_case(maker))
    }

    pub fn device(&self) -> Option<Device> {
        let agent = &mut self.answers.reader();
        (!self.answers.is_empty()).then(|| Device {
            protocols: vec![Protocol::Snmp],
            reading: state::read(agent).filter(|_| !is_computer(agent)),
            is_printer: is_printer(agent),
            holders: self.holders(agent),
            ..identity(agent)
        })
    }

    /// A connection's index is the local address and port, then the remote ones. `None` without
    /// a holder, since many agents lack the table.
    fn holders(&self, agent: &mut Reader) -> Option<Vec<Ipv4Addr>> {
        let local = self.host?.octets().map(u32::from);
        let rows = agent.walk(
            &[TCP_CONN_STATE, &local, &[PRINT_PORT]].concat(),
            MOST_CONNECTIONS,
        );
        let live = rows.iter().filter(|row| *row.1 == ESTABLISHED);
        let remote = live.filter_map(|row| row.0.first_chunk::<4>());
        let mut holders: Vec<_> = remote
            .map(|arcs| arcs.map(|arc| arc as u8).into())
            .collect();
        holders.dedup();
        (!holders.is_empty()).then_some(holders)
    }
}

/// Windows lists its print queues as printer devices.
fn is_computer(agent: &mut Reader) -> bool {
    let description = agent.octets(SYS_DESCR).unwrap_or_default();
    printable(description).contains("Software: Windows")
}

fn is_printer(agent: &mut Reader) -> bool {
    let signs = [
        agent.get(DEVICE_TYPE) == Some(&Value::Oid(TYPE_PRINTER.into())),
        agent.octets(ERROR_STATE).is_some(),
        agent.octets(SERIAL).is_some(),
        agent.octets(ZEBRA_MODEL).is_some(),
        agent.octets(ZEBRA_STATE).is_some(),
        maker(agent).is_some(),
    ];
    !is_computer(agent) && signs.contains(&true)
}

fn maker(agent: &mut Reader) -> Option<String> {
    let Value::Oid(product) = agent.get(SYS_OBJECT_ID)? else {
        return None;
    };
    match product.strip_prefix(ENTERPRISES)?.first()? {
        1248 => Some("Epson".into()),
        10642 => Some("Zebra".into()),
        // Other makers fit this vendor's print servers too.
        683 if agent.octets(SYS_DESCR)?.starts_with(b"Zebra") => Some("Zebra".into()),
        _ => None,
    }
}

/// The first of these objects that holds text. All are asked for at once.
fn first_text(agent: &mut Reader, oids: &[&[u32]]) -> Option<String> {
    let texts: Vec<_> = oids.iter().map(|oid| text(agent.octets(oid)?)).collect();
    texts.into_iter().flatten().next()
}

fn names(agent: &mut Reader) -> Device {
    let is_zebra = agent.octets(ZEBRA_MODEL).is_some() || agent.octets(ZEBRA_STATE).is_some();
    Device {
        maker: maker(agent).or(is_zebra.then(|| "Zebra".into())),
        // The system's description comes last, since it often names only the network card.
        model: first_text(agent, &[ZEBRA_MODEL, DEVICE_DESCR, EPSON_MODEL, SYS_DESCR]),
        ..Device::default()
    }
}

fn identity(agent: &mut Reader) -> Device {
    let ids = [PWG_DEVICE_ID, HP_DEVICE_ID, ZEBRA_DEVICE_ID].map(|oid| agent.octets(oid));
    let id = ids
        .into_iter()
        .flatten()
        .find(|id| !id.is_empty())
        .unwrap_or_default();
    let claimed = Device::from_device_id(id);
    let cards = agent.walk(IF_PHYS_ADDRESS, MOST_INTERFACES);
    let names = names(agent);
    Device {
        maker: names.maker.or(claimed.maker),
        model: claimed.model.or(names.model),
        firmware: first_text(agent, &[ZEBRA_FIRMWARE]),
        serial: first_text(agent, &[SERIAL, ZEBRA_SERIAL, EPSON_SERIAL]),
        languages: claimed.languages,
        mac: cards.iter().find_map(|row| match row.1 {
            Value::Octets(bytes) if bytes.len() == 6 => mac(bytes, 0),
            _ => None,
        }),
        ..Device::default()
    }
}
