//! Replies that are cut short, damaged or endless.

use posdiag_codec::network::{Packet, Protocol, Purpose};

use crate::discovery::{CARD, MDNS, MODEL, NETWORK, STAR, ZEBRA, ZYWELL};
use crate::{asked, bytes, heard, inquiry, snmp};

#[test]
fn damage_never_panics_and_text_stays_text() {
    let request = &asked(&inquiry(Purpose::Find), Protocol::Snmp)[0];
    let description = snmp::respond(&[("2B06010201 010100", r#"04 "Card""#)], request);
    let samples = [CARD, NETWORK, MODEL, STAR, ZEBRA, ZYWELL, MDNS].map(bytes);
    for sample in samples.iter().chain([&description]) {
        for at in 0..sample.len() {
            let changed = |byte| [&sample[..at], &[byte], &sample[at + 1..]].concat();
            for reply in [
                sample[..at].to_vec(),
                changed(0x1B),
                changed(0xC0),
                changed(0xFF),
            ] {
                let mut inquiry = inquiry(Purpose::Find);
                inquiry.hear(&Packet::from_datagram(5353, &reply).unwrap());
                for device in inquiry.devices() {
                    let texts = [device.title(), device.firmware, device.serial];
                    assert!(
                        !texts
                            .iter()
                            .flatten()
                            .any(|text| text.contains(char::is_control))
                    );
                }
            }
        }
    }
}

#[test]
fn a_name_that_points_to_itself_ends() {
    assert_eq!(
        heard(
            5353,
            &["0000 8400 0000 0001 0000 0000 C00C 000C 0001 z4 0002 C00C"]
        ),
        []
    );
}

#[test]
fn one_address_gives_a_bounded_number_of_printers() {
    let replies: Vec<_> = (0..1000)
        .map(|number| CARD.replace("0026AB000001", &format!("0026AB00{number:04X}")))
        .collect();
    assert_eq!(
        heard(3289, &Vec::from_iter(replies.iter().map(String::as_str))).len(),
        64
    );
}
