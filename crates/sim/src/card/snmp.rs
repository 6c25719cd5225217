//! A small SNMP version 1 agent, after RFC 1157 and RFC 2790. It takes Get and GetNext of one
//! object, and says nothing to a wrong community.

use std::collections::BTreeMap;

use super::{Card, Sensors};

const MIB_2: [u32; 5] = [43, 6, 1, 2, 1];

/// The contents of the elements that lie side by side in `bytes`, each with its tag.
fn elements(mut bytes: &[u8]) -> Option<Vec<(u8, &[u8])>> {
    let mut found = Vec::new();
    while !bytes.is_empty() {
        let (tag, length, rest) = match *bytes {
            [tag, 0x81, length, ref rest @ ..] | [tag, length @ ..=0x7F, ref rest @ ..] => {
                (tag, length, rest)
            }
            _ => return None,
        };
        found.push((tag, rest.get(..length.into())?));
        bytes = &rest[length.into()..];
    }
    Some(found)
}

/// Always in the long form, as many real agents write it.
fn element(tag: u8, content: &[u8]) -> Vec<u8> {
    [&[tag, 0x82], &(content.len() as u16).to_be_bytes(), content].concat()
}

fn name(arcs: &[u32]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for &arc in arcs.iter().rev() {
        bytes.push(arc as u8 & 0x7F);
        let higher = std::iter::successors(Some(arc >> 7), |rest| Some(rest >> 7));
        bytes.extend(
            higher
                .take_while(|&rest| rest > 0)
                .map(|rest| rest as u8 | 0x80),
        );
    }
    bytes.reverse();
    element(6, &bytes)
}

fn arcs(name: &[u8]) -> Vec<u32> {
    let arc = |digits: &[u8]| {
        digits
            .iter()
            .fold(0, |sum, &digit| sum << 7 | u32::from(digit & 0x7F))
    };
    name.split_inclusive(|byte| byte & 0x80 == 0)
        .map(arc)
        .collect()
}

fn objects(card: &Card, sensors: Sensors) -> BTreeMap<Vec<u32>, Vec<u8>> {
    let errors = u8::from(sensors.paper_low) << 7
        | u8::from(sensors.paper_out) << 6
        | u8::from(sensors.cover_open) << 3;
    let status = match (sensors.faulted, sensors.paper_low) {
        (true, _) => 5,
        (false, true) => 3,
        (false, false) => 2,
    };
    let mut rows = vec![
        (vec![1, 1, 0], element(4, b"Print server")),
        (vec![2, 2, 1, 6, 1], element(4, b"")),
        (vec![2, 2, 1, 6, 2], element(4, &card.mac)),
        (
            vec![25, 3, 2, 1, 2, 1],
            name(&[&MIB_2[..], &[25, 3, 1, 5]].concat()),
        ),
        (vec![25, 3, 2, 1, 3, 1], element(4, card.model.as_bytes())),
        (vec![25, 3, 2, 1, 5, 1], vec![2, 1, status]),
        (vec![25, 3, 5, 1, 2, 1], element(4, &[errors])),
    ];
    if let Some(client) = sensors.client {
        let [own, other] = [card.address, *client.ip()].map(|ip| ip.octets().map(u32::from));
        let index = [
            &[6, 13, 1, 1],
            &own[..],
            &[9100],
            &other,
            &[client.port().into()],
        ];
        rows.push((index.concat(), vec![2, 1, 5]));
    }
    let in_mib_2 = |(arcs, value): (Vec<u32>, _)| ([&MIB_2[..], &arcs].concat(), value);
    rows.into_iter().map(in_mib_2).collect()
}

pub fn answer(card: &Card, request: &[u8], sensors: Sensors) -> Option<Vec<u8>> {
    let inside = |bytes| elements(elements(bytes)?.first()?.1);
    let [(2, [0]), (4, community), (kind, body)] = inside(request)?[..] else {
        return None;
    };
    (community == card.community.as_bytes()).then_some(())?;
    let [(2, id), _, _, (0x30, list)] = elements(body)?[..] else {
        return None;
    };
    let asked = arcs(inside(list)?.first()?.1);
    let objects = objects(card, sensors);
    let found = match kind {
        0xA0 => objects.get_key_value(&asked),
        0xA1 => objects.iter().find(|row| *row.0 > asked),
        _ => return None,
    };
    let (outcome, list) = match found {
        Some((arcs, value)) => (
            [2, 1, 0, 2, 1, 0],
            element(0x30, &[&name(arcs)[..], value].concat()),
        ),
        None => ([2, 1, 2, 2, 1, 1], list.to_vec()),
    };
    let body = [&element(2, id)[..], &outcome, &element(0x30, &list)].concat();
    let message = [vec![2, 1, 0], element(4, community), element(0xA2, &body)];
    Some(element(0x30, &message.concat()))
}
