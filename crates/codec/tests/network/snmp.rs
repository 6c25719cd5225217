//! SNMP, against an agent that is a table of objects.

use std::collections::BTreeMap;

use posdiag_codec::network::{Device, Inquiry, Packet, Protocol, Purpose};

use crate::{asked, bytes, inquiry, verdict};

const SYS_DESCR: &str = "2B06010201 010100";
const STATUS: &str = "2B06010201 190302010501";
const ERRORS: &str = "2B06010201 190305010201";
const ZEBRA: &str = "2B06010401 D312 020A030700";

fn element(tag: u8, content: &[u8]) -> Vec<u8> {
    [&[tag, 0x82, 0, content.len() as u8], content].concat()
}

/// Each object is its encoded name, then the tag and the content of its value.
pub fn respond(objects: &[(&str, &str)], request: &[u8]) -> Vec<u8> {
    let table: BTreeMap<_, _> = objects
        .iter()
        .map(|row| (bytes(row.0), bytes(row.1)))
        .collect();
    let (id, name) = (&request[15..21], request[33..request.len() - 2].to_vec());
    let found = match request[13] {
        0xA0 => table.get_key_value(&name),
        0xA1 => table.iter().find(|row| *row.0 > name),
        other => panic!("a request of kind {other:02X}"),
    };
    let (error, name, value) = found.map_or((2, &name, &[5][..]), |row| (0, row.0, row.1));
    let binding = [element(6, name), element(value[0], &value[1..])].concat();
    let list = element(0x30, &element(0x30, &binding));
    let body = element(0xA2, &[id, &[2, 1, error, 2, 1, 0], &list].concat());
    element(0x30, &[&request[2..13], &body].concat())
}

fn converse(mut inquiry: Inquiry, objects: &[(&str, &str)]) -> Device {
    for _ in 0..40 {
        for request in asked(&inquiry, Protocol::Snmp) {
            inquiry.hear(&Packet::from_datagram(161, &respond(objects, &request)).unwrap());
        }
    }
    assert!(asked(&inquiry, Protocol::Snmp).is_empty());
    inquiry.devices().remove(0)
}

fn read(objects: &[(&str, &str)]) -> Device {
    converse(inquiry(Purpose::Only(Protocol::Snmp)), objects)
}

#[test]
fn a_search_opens_with_one_get_of_the_description() {
    let [request] = &asked(&inquiry(Purpose::Find), Protocol::Snmp)[..] else {
        panic!("not one request")
    };
    assert_eq!(
        request[..17],
        bytes(r#"3029 020100 0406 "public" A01C 0204"#)
    );
    assert_eq!(
        request[21..],
        bytes("020100 020100 300E 300C 0608 2B06010201010100 0500")
    );
}

#[test]
fn the_standard_objects_give_the_state() {
    for (status, errors, expected) in [
        ("02 02", "04 0000", "ready"),
        ("02 02", "04", "ready"),
        ("02 03", "04 80", "warning paper-low"),
        ("02 03", "04", "warning maintenance-due"),
        ("02 05", "04 4800", "fault cover-open paper-out"),
        ("02 02", "04 08", "fault cover-open"),
        ("02 01", "04 04", "fault paper-jam"),
        ("02 05", "04 0004", "fault paper-out"),
        ("02 05", "04 02", "fault offline"),
        ("02 02", "04 02", "unknown"),
        ("02 01", "04 0000", "unknown"),
        ("02 02", "02 00", "unknown"),
    ] {
        let device = read(&[(STATUS, status), (ERRORS, errors)]);
        assert_eq!(verdict(&device), expected, "{status}, {errors}");
    }
}

#[test]
fn a_zebras_own_state_outranks_a_standard_one_that_never_changes() {
    for (state, expected) in [
        ("0,0,00000000,00000000", "ready"),
        ("1,1,00000000,00010004", "fault cover-open paused"),
        ("1,1,00000000,00010001", "fault paper-out paused"),
        ("1,1,00000000,00010000", "fault paused"),
        ("1,1,00000000,00010008", "fault paused unknown-code"),
        ("0,1,00000001,00000000", "fault unknown-code"),
    ] {
        let device = read(&[(STATUS, "02 01"), (ZEBRA, &format!("04 \"{state}\""))]);
        assert_eq!(verdict(&device), expected);
        assert_eq!(device.likely_model().unwrap().id, "zebra");
    }
}

#[test]
fn covers_and_critical_alerts_are_faults() {
    let healthy = [(STATUS, "02 02"), (ERRORS, "04")];
    let (severity, code) = ("2B06010201 2B12010102 0107", "2B06010201 2B12010107 0107");
    for (rows, expected) in [
        (
            &[("2B06010201 2B06010103 0102", "02 03")][..],
            "fault cover-open",
        ),
        (&[("2B06010201 2B06010103 0101", "02 04")], "ready"),
        (&[(severity, "02 03"), (code, "02 0328")], "fault paper-out"),
        (&[(severity, "02 04"), (code, "02 0328")], "ready"),
        (
            &[(severity, "02 03"), (code, "02 1E")],
            "fault unknown-code",
        ),
    ] {
        assert_eq!(verdict(&read(&[&healthy, rows].concat())), expected);
    }
}

#[test]
fn a_lost_answer_about_the_state_leaves_it_unknown() {
    let objects = [(STATUS, "02 02"), (ERRORS, "04")];
    let mut inquiry = inquiry(Purpose::Only(Protocol::Snmp));
    for request in asked(&inquiry, Protocol::Snmp)
        .iter()
        .filter(|request| request[13] == 0xA0)
    {
        inquiry.hear(&Packet::new(Protocol::Snmp, &respond(&objects, request)));
    }
    assert_eq!(verdict(&inquiry.devices()[0]), "unknown");
}

#[test]
fn only_a_live_connection_to_port_9100_is_a_holder() {
    let row = |rest| format!("2B06010201 060D0101 8140 00 02 0A {rest}");
    let device = read(&[
        (&row("50 8140 00 02 1E 8800"), "02 05"),
        (&row("C70C 8140 00 02 13 8800"), "02 0B"),
        (&row("C70C 8140 00 02 14 8800"), "02 05"),
    ]);
    assert_eq!(device.holders, Some(vec![[192, 0, 2, 20].into()]));
}

#[test]
fn a_switch_and_a_computer_with_print_queues_are_no_printers() {
    let find = |objects| converse(inquiry(Purpose::Find), objects).is_printer;
    assert!(!find(&[(SYS_DESCR, r#"04 "Switch""#)]));
    assert!(!find(&[
        (SYS_DESCR, r#"04 "x86~-~Software:~Windows~6.3""#),
        (ERRORS, "04 00")
    ]));
    assert!(find(&[(SYS_DESCR, r#"04 "Card""#), (ERRORS, "04 00")]));
}

#[test]
fn the_community_is_left_out_of_what_may_be_shown() {
    let request = &inquiry(Purpose::Only(Protocol::Snmp)).questions()[0];
    let reply = Packet::from_datagram(161, &respond(&[], &request.bytes)).unwrap();
    for shown in [request.without_secrets(), reply] {
        assert_eq!(shown.bytes[2..11], bytes(r#"020100 0404 "****""#));
    }
    let damaged = Packet::new(Protocol::Snmp, &request.bytes[..20]);
    assert!(damaged.without_secrets().bytes.is_empty());
}
