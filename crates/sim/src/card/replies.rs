//! The makers' own protocols, laid out as in captures from real printers.

use super::{Card, Sensors};

const MASK: &[u8] = &[255, 255, 255, 0];

/// Zeros, with each piece written at its offset.
fn layout(length: usize, pieces: &[(usize, &[u8])]) -> Vec<u8> {
    let mut bytes = vec![0; length];
    for &(at, piece) in pieces {
        let size = piece.len().min(length - at);
        bytes[at..at + size].copy_from_slice(&piece[..size]);
    }
    bytes
}

fn flag(is_set: bool, mask: u8) -> u8 {
    if is_set { mask } else { 0 }
}

/// No capture shows the status during a fault. This card repeats the printer's automatic status
/// for the cover and the paper, and misses every other fault.
pub fn enpc(card: &Card, request: &[u8], sensors: Sensors) -> Option<Vec<u8>> {
    let function = request.strip_prefix(b"EPSONQ")?.strip_suffix(&[0; 4])?;
    let (address, model) = (card.address.octets(), card.model.as_bytes());
    let status = [
        0x14 | flag(sensors.cover_open, 0x28) | flag(sensors.paper_out, 0x08),
        0,
        flag(sensors.paper_low, 0x03) | flag(sensors.paper_out, 0x0C),
        0x0F,
    ];
    let data = match function {
        [0, 0, 0, 0] => layout(54, &[(0, b"UB-E000001ENSN"), (40, &card.mac)]),
        [0, 0, 0, 0x10] => layout(23, &[(0, &[1]), (1, &card.mac), (9, &address), (13, MASK)]),
        [3, 0, 0, 0] => layout(133, &[(0, &[0, 5, 1, 2, 1]), (5, model)]),
        [3, 0, 0, 1] => layout(170, &[(0, &card.mac), (6, b"UB-E000001ENSN"), (42, model)]),
        [3, 0, 0, 0x10] => layout(13, &[(0, &[0x0E]), (1, &status), (5, &[0xFF; 4])]),
        [3, 0, 0, 0x17] => sensors
            .client
            .map_or([0; 4], |client| client.ip().octets())
            .into(),
        _ => return Some([b"EPSONq", function, &[0xFF, 0xFF, 0, 0]].concat()),
    };
    Some([b"EPSONq", function, &[0, 0, 0, data.len() as u8], &data].concat())
}

pub fn star(card: &Card, request: &[u8]) -> Option<Vec<u8>> {
    (request == b"STR_BCAST\0\0\0\0\0\0\0RQ1.0.0\0\0\x1Cd1").then_some(())?;
    let name = format!("{} (STR_T-001)", card.model);
    let pieces: &[(usize, &[u8])] = &[
        (0, b"STR_BCAST"),
        (16, b"RS1.0.1"),
        (24, &[1, 0x2E, 0, 0x22, 0, 0x74, 0, 0x8A, 1, 0x2C, 0, 0x52]),
        (36, b"TSP100LAN"),
        (52, b"V2.2"),
        (78, &card.mac),
        (88, &card.address.octets()),
        (92, b"DHCP"),
        (108, MASK),
        (116, &[0, 0x16]),
        (138, b"\0\xA2Star"),
        (172, b"STAR"),
        (204, name.as_bytes()),
        (268, b"PRINTER"),
        (300, &[0, 2]),
    ];
    Some(layout(302, pieces))
}

/// A real card sends the frame twice.
pub fn star_status(request: &[u8], sensors: Sensors) -> Option<Vec<u8>> {
    (request == layout(51, &[(0, b"2")])).then_some(())?;
    let printer = flag(sensors.faulted, 0x08) | flag(sensors.cover_open, 0x20);
    let paper = flag(sensors.paper_low, 0x04) | flag(sensors.paper_out, 0x08);
    Some([0x23, 0x86, printer, 0, 0, paper, 0, 4, 0, 0, 0].repeat(2))
}

pub fn zebra(card: &Card, request: &[u8]) -> Option<Vec<u8>> {
    (request == b".,:\x01\0\0").then_some(())?;
    let pieces: &[(usize, &[u8])] = &[
        (0, b":,.\x0379071"),
        (12, b"ZebraNet Wired PS"),
        (39, b"V56.17.17Z"),
        (54, &card.mac),
        (60, b"0000001"),
        (72, &card.address.octets()),
        (76, MASK),
        (84, b"LABEL-00001"),
        (212, b"zebra-password"),
    ];
    Some(layout(256, pieces))
}

pub fn clone(card: &Card, request: &[u8], tag: &[u8]) -> Option<Vec<u8>> {
    (request.strip_prefix(tag)? == b"FIND").then_some(())?;
    let pieces: &[(usize, &[u8])] = &[
        (0, tag),
        (6, b"FOUND"),
        (11, &card.mac),
        (19, &card.address.octets()),
        (23, MASK),
        (31, &9100_u16.to_le_bytes()),
        (34, card.model.as_bytes()),
    ];
    Some(layout(64, pieces))
}
