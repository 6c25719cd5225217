//! One-shot mDNS (RFC 6762, section 5.1): a question from any port draws a unicast answer.

use std::net::Ipv4Addr;

use super::device::Device;
use super::fields::{address, number, text};
use super::protocol::Protocol;

const RAW_SERVICE: &str = "_pdl-datastream";
pub const SERVICES: [&str; 3] = [RAW_SERVICE, "_printer", "_ipp"];

const A: usize = 1;
const PTR: usize = 12;
const TXT: usize = 16;
const SRV: usize = 33;
const MOST_RECORDS: usize = 128;
/// Counts labels and jumps together, so that a loop of pointers ends.
const MOST_STEPS: usize = 32;

type Name<'a> = Vec<&'a [u8]>;

struct Record<'a> {
    name: Name<'a>,
    kind: usize,
    /// Where `data` starts in the message, for the names in it.
    at: usize,
    data: &'a [u8],
}

pub fn query(service: &str) -> Vec<u8> {
    let mut query = vec![0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0];
    for label in [service, "_tcp", "local", ""] {
        query.push(label.len() as u8);
        query.extend(label.as_bytes());
    }
    query.extend([0, PTR as u8, 0, 1]);
    query
}

/// Each printer that a response announces, with its service. `sender` is where it came from.
pub fn read(message: &[u8], sender: Option<Ipv4Addr>) -> Vec<(&'static str, Device)> {
    let records = records(message).unwrap_or_default();
    let pointers = records.iter().filter(|record| record.kind == PTR);
    let printers = pointers.filter_map(|pointer| {
        let label = pointer.name.first()?;
        let is_named = |service: &&str| label.eq_ignore_ascii_case(service.as_bytes());
        let service = SERVICES.into_iter().find(is_named)?;
        let (instance, _) = name(message, pointer.at)?;
        let mut device = describe(&instance, &records)?;
        if let Some(server) = named(&records, SRV, &instance).next() {
            // The ports of the other services do not take raw data.
            let port = number(server.data, 4).filter(|&port| service == RAW_SERVICE && port != 0);
            device.print_port = port.map(|port| port as u16);
            let (host, _) = name(message, server.at + 6)?;
            let addresses = named(&records, A, &host).filter_map(|record| address(record.data, 0));
            let addresses: Vec<_> = addresses.collect();
            if !sender.is_some_and(|sender| addresses.contains(&sender)) {
                device.elsewhere = addresses.first().copied();
            }
        }
        Some((service, device))
    });
    printers.collect()
}

/// `None` for a queue that a computer shares, which CUPS marks with `printer-type`.
fn describe(instance: &Name, records: &[Record]) -> Option<Device> {
    let pairs = named(records, TXT, instance).next();
    let value = |key| value(pairs?.data, key);
    if value("printer-type").is_some() {
        return None;
    }
    let product = || Some(text(value("product")?)?.trim_matches(['(', ')']).into());
    let model = ["usb_MDL", "ty"].iter().find_map(|key| text(value(key)?));
    let languages = ["pdl", "usb_CMD"]
        .map(|key| crate::values::printable::printable(value(key).unwrap_or_default()));
    Some(Device {
        maker: value("usb_MFG").and_then(text),
        model: model.or_else(product).or_else(|| text(instance.first()?)),
        languages: languages.join(" "),
        ..Device::printer(Protocol::Mdns)
    })
}

fn named<'a>(
    records: &'a [Record<'a>],
    kind: usize,
    name: &[&[u8]],
) -> impl Iterator<Item = &'a Record<'a>> {
    records.iter().filter(move |record| {
        let mut labels = record.name.iter().zip(name);
        record.kind == kind
            && record.name.len() == name.len()
            && labels.all(|(own, other)| own.eq_ignore_ascii_case(other))
    })
}

fn value<'a>(mut pairs: &'a [u8], key: &str) -> Option<&'a [u8]> {
    loop {
        let (&length, rest) = pairs.split_first()?;
        let (pair, rest) = rest.split_at_checked(length.into())?;
        if let Some((own, [b'=', value @ ..])) = pair.split_at_checked(key.len())
            && own.eq_ignore_ascii_case(key.as_bytes())
        {
            return Some(value);
        }
        pairs = rest;
    }
}

/// The records of a response, up to the first that is damaged.
fn records(message: &[u8]) -> Option<Vec<Record<'_>>> {
    (number(message, 2)? & 0x8000 != 0).then_some(())?;
    let count = number(message, 6)? + number(message, 8)? + number(message, 10)?;
    let mut next = 12;
    for _ in 0..number(message, 4)? {
        next = name(message, next)?.1 + 4;
    }
    let records = (0..count.min(MOST_RECORDS)).map_while(|_| {
        let (name, end) = name(message, next)?;
        let (kind, at) = (number(message, end)?, end + 10);
        next = at + number(message, end + 8)?;
        let data = message.get(at..next)?;
        Some(Record {
            name,
            kind,
            at,
            data,
        })
    });
    Some(records.collect())
}

/// The labels of the name at `at`, and where it ends.
fn name(message: &[u8], mut at: usize) -> Option<(Name<'_>, usize)> {
    let (mut labels, mut end) = (Vec::new(), None);
    for _ in 0..MOST_STEPS {
        match usize::from(*message.get(at)?) {
            0 => return Some((labels, end.unwrap_or(at + 1))),
            length @ 1..64 => {
                labels.push(message.get(at + 1..=at + length)?);
                at += 1 + length;
            }
            0xC0.. => {
                end.get_or_insert(at + 2);
                at = number(message, at)? & 0x3FFF;
            }
            _ => return None,
        }
    }
    None
}
