//! Any replies to the parser of each network protocol: no panic, nothing that steers a terminal,
//! and no question that could change a printer. The first byte of a reply picks its parser.
#![no_main]

use posdiag_codec::network::{Inquiry, Packet, Protocol, Purpose};

/// A valid start for each parser, which random bytes would seldom find.
fn start(protocol: Protocol) -> &'static [u8] {
    match protocol {
        Protocol::Enpc => b"EPSONq",
        Protocol::Star => b"STR_BCAST\0\0\0\0\0\0\0RS",
        Protocol::Zebra => b":,.",
        Protocol::Xprinter => b"XP0001FOUND",
        Protocol::Rongta => b"MP4200FOUND",
        Protocol::Ncr => b"pos",
        _ => b"",
    }
}

/// A response to an open SNMP question with any value, so that the objects are read too.
fn response(inquiry: &Inquiry, data: &[u8]) -> Option<Vec<u8>> {
    let wrap = |tag, content: &[u8]| [&[tag, 0x81, content.len() as u8], content].concat();
    let (&[choice, arcs, tag], rest) = data.split_first_chunk()?;
    let (arcs, value) = rest.split_at_checked(usize::from(arcs % 12))?;
    let mut questions = inquiry.questions();
    questions.retain(|question| question.protocol == Protocol::Snmp);
    let request = &questions.get(usize::from(choice % 24))?.bytes;
    let name = [&request[33..request.len() - 2], arcs].concat();
    let binding = wrap(0x30, &[wrap(6, &name), wrap(tag, value)].concat());
    let body = wrap(0xA2, &[&request[15..27], &wrap(0x30, &binding)].concat());
    Some(wrap(0x30, &[&request[2..13], &body].concat()))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let purposes = [
        Purpose::Find,
        Purpose::PrintPort(None),
        Purpose::Only(Protocol::Snmp),
    ];
    let purpose = purposes[data.len() % purposes.len()];
    let mut inquiry = Inquiry::new(purpose, [192, 0, 2, 10].into(), b"public");
    for piece in data.split(|&byte| byte == 0xFE) {
        let Some((&choice, rest)) = piece.split_first() else {
            continue;
        };
        let reply = match Protocol::ALL.get(usize::from(choice % 16)) {
            Some(&protocol) => Packet::new(protocol, &[start(protocol), rest].concat()),
            None => Packet::new(
                Protocol::Snmp,
                &response(&inquiry, rest).unwrap_or_default(),
            ),
        };
        inquiry.hear(&reply);
        inquiry.hear(&reply.without_secrets());
    }
    for device in inquiry.devices() {
        let _ = device.kind();
        let conditions = device
            .reading
            .iter()
            .flat_map(|reading| &reading.status.conditions);
        let texts = [
            device.title(),
            device.firmware.clone(),
            device.serial.clone(),
        ];
        let mut texts = texts
            .iter()
            .flatten()
            .chain(conditions.map(|found| &found.summary));
        assert!(texts.all(|text| !text.contains(char::is_control)));
    }
    for question in inquiry.questions() {
        match question.protocol {
            Protocol::Enpc => assert!(question.bytes.starts_with(b"EPSONQ")),
            Protocol::Snmp => {
                let mut after = question
                    .bytes
                    .windows(7)
                    .filter(|bytes| bytes.starts_with(b"public"));
                assert!(matches!(after.next(), Some([.., 0xA0 | 0xA1])));
            }
            _ => {}
        }
    }
});
