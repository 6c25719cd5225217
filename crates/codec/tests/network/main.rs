//! The protocols of network cards, through the public `Inquiry`. Replies are captures from real
//! printers with their addresses replaced, or are written out by hand from the RFCs.

mod discovery;
mod hostile;
mod print_port;
mod snmp;

use posdiag_codec::network::{Device, Inquiry, Packet, Protocol, Purpose};

/// Words of hex, `"text"` with `~` for a space, and `z7` for seven zeros.
fn bytes(words: &str) -> Vec<u8> {
    let word = |word: &str| match (word.strip_prefix('"'), word.strip_prefix('z')) {
        (Some(text), _) => text.trim_end_matches('"').replace('~', " ").into_bytes(),
        (_, Some(count)) => vec![0; count.parse().unwrap()],
        _ => (0..word.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&word[at..at + 2], 16).unwrap())
            .collect(),
    };
    words.split_whitespace().flat_map(word).collect()
}

fn inquiry(purpose: Purpose) -> Inquiry {
    Inquiry::new(purpose, [192, 0, 2, 10].into(), b"public")
}

fn hear(inquiry: &mut Inquiry, port: u16, reply: &str) {
    inquiry.hear(&Packet::from_datagram(port, &bytes(reply)).expect(reply));
}

fn heard(port: u16, replies: &[&str]) -> Vec<Device> {
    let mut inquiry = inquiry(Purpose::Find);
    for reply in replies {
        hear(&mut inquiry, port, reply);
    }
    inquiry.devices()
}

fn asked(inquiry: &Inquiry, protocol: Protocol) -> Vec<Vec<u8>> {
    let questions = inquiry.questions().into_iter();
    let wanted = questions.filter(|question| question.protocol == protocol);
    wanted.map(|question| question.bytes).collect()
}

/// The state and the conditions that a device's reading proves.
fn verdict(device: &Device) -> String {
    let Some(status) = device
        .reading
        .as_ref()
        .and_then(|reading| reading.verdict())
    else {
        return "unknown".into();
    };
    let ids = status.conditions.iter().map(|found| found.id);
    Vec::from_iter([status.state.id()].into_iter().chain(ids)).join(" ")
}
