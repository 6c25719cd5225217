//! Each maker's discovery, and mDNS.

use posdiag_codec::network::{Device, Packet, Protocol, Purpose};

use crate::{asked, bytes, heard, inquiry};

pub const CARD: &str = r#""EPSONq" 00000000 0000 0036 "UB-E000001ENSN" z19 01FFFF1C000208 0026AB000001 00000001 00000001"#;
pub const NETWORK: &str =
    r#""EPSONq" 00000010 0000 0017 01 0026AB000001 0014 C000020A FFFFFF00 C0000201 801C"#;
pub const MODEL: &str = r#""EPSONq" 03000000 0000 0085 0005010201 "TM-m30" z122"#;
pub const STAR: &str = r#""STR_BCAST" z7 "RS1.0.1" 00 012E 0022 0074 008A 012C 0052 "TSP100LAN" z7
    "V2.2" z4 "V2.2" z4 20 z7 3100 001162000001 z4 C000020A "DHCP" z12 FFFFFF00 z4 0016 31 z13
    300031003000 00A2 "Star" z28 "STAR" z28 "TSP143IIILAN~(STR_T-001)" z40 "PRINTER" z25 0002"#;
pub const ZEBRA: &str = r#"3A2C2E03 "79071" z3 "ZebraNet~Wired~PS" z3 "3353A" z2 "V56.17.17Z" "ZBR"
    0061 00074D000001 "0000001" z3 0100 C000020A FFFFFC00 C0000201 "LABEL-00001" 00"#;
pub const ZYWELL: &str =
    r#""MP4200FOUND" 006035000001 3C00 C000020A FFFFFF00 C0000201 8C23 00 "ZY80-Q2" z23"#;
/// A PTR, an SRV, a TXT and an A record, with compressed names.
pub const MDNS: &str = r#"0000 8400 0000 0001 0000 0003
    0F "_pdl-datastream" 04 "_tcp" 05 "local" 00 000C 0001 0000000A 0007 04 "Till" C00C
    C032 0021 0001 0000000A 000D 0000 0000 238C 04 "till" C021
    C032 0010 0001 0000000A 0010 0F "ty=EPSON~TM-m30"
    C04B 0001 0001 0000000A 0004 C000020A"#;

fn line(device: &Device) -> String {
    let model = device.likely_model().map_or("-", |model| model.id);
    let mac = device.mac.map_or("-".into(), |mac| mac.to_string());
    let title = device.title().unwrap_or("-".into());
    format!("{title}, {mac}, {}, {model}", device.kind().id())
}

fn lines(port: u16, replies: &[&str]) -> Vec<String> {
    heard(port, replies).iter().map(line).collect()
}

#[test]
fn a_search_opens_with_each_makers_own_query() {
    let inquiry = inquiry(Purpose::Find);
    for (protocol, port, query) in [
        (Protocol::Enpc, 3289, r#""EPSONQ" 00000000 z4"#),
        (
            Protocol::Star,
            22222,
            r#""STR_BCAST" z7 "RQ1.0.0" 00 001C 6431"#,
        ),
        (Protocol::Zebra, 4201, "2E2C3A 01 0000"),
        (Protocol::Xprinter, 9000, r#""XP0001FIND""#),
        (Protocol::Rongta, 1460, r#""MP4200FIND""#),
        (
            Protocol::Mdns,
            5353,
            r#"z5 01 z6 0F "_pdl-datastream" 04 "_tcp" 05 "local" 00 000C 0001"#,
        ),
    ] {
        assert_eq!(protocol.port(), port);
        assert_eq!(asked(&inquiry, protocol)[0], bytes(query));
    }
    assert!(
        inquiry
            .questions()
            .iter()
            .all(|question| !question.protocol.is_stream())
    );
}

#[test]
fn captured_replies_give_the_make_model_and_mac() {
    let xprinter = ZYWELL
        .replace("MP4200", "XP0001")
        .replace(r#""ZY80-Q2" z23"#, "");
    for (port, replies, expected) in [
        (
            3289,
            &[CARD, NETWORK, MODEL][..],
            "Epson TM-m30, 00:26:AB:00:00:01, receipt, escpos",
        ),
        (
            22222,
            &[STAR],
            "Star TSP143IIILAN, 00:11:62:00:00:01, receipt, star",
        ),
        (4201, &[ZEBRA], "Zebra, 00:07:4D:00:00:01, receipt, zebra"),
        (
            1460,
            &[ZYWELL],
            "ZY80-Q2, 00:60:35:00:00:01, receipt, escpos",
        ),
        (9000, &[&xprinter], "-, 00:60:35:00:00:01, receipt, escpos"),
        (5353, &[MDNS], "EPSON TM-m30, -, receipt, escpos"),
    ] {
        assert_eq!(lines(port, replies), [expected]);
    }
    assert_eq!(
        heard(4201, &[ZEBRA])[0].mask,
        Some([255, 255, 252, 0].into())
    );
}

#[test]
fn an_office_printer_that_speaks_enpc_is_no_receipt_printer() {
    let office = MODEL.replace(r#""TM-m30" z122"#, r#""WF-C5790" z120"#);
    assert_eq!(lines(3289, &[&office]), ["Epson WF-C5790, -, office, -"]);
    assert_eq!(
        lines(3289, &[CARD]),
        ["Epson, 00:26:AB:00:00:01, unknown, -"]
    );
    let pages = MDNS.replace(r#""ty=EPSON~TM-m30""#, r#""pdl=image/urf,x""#);
    assert_eq!(lines(5353, &[&pages]), ["Till, -, office, -"]);
}

#[test]
fn two_printers_on_one_factory_address_stay_two() {
    let second = CARD.replace("0026AB000001", "0026AB000002");
    let devices = heard(3289, &[CARD, &second, CARD, MODEL]);
    assert_eq!(devices.len(), 2);
    assert!(devices.iter().all(|device| device.model.is_none()));
}

#[test]
fn nothing_after_a_zebras_addresses_is_kept() {
    let with_password = format!(r#"{ZEBRA} "secret""#);
    let kept = Packet::from_datagram(4201, &bytes(&with_password)).unwrap();
    assert_eq!(kept.bytes, bytes(ZEBRA)[..84]);

    let newer = with_password.replace("3A2C2E03", "3A2C2E04");
    assert_eq!(
        Packet::from_datagram(4201, &bytes(&newer)).unwrap().bytes,
        bytes("3A2C2E04")
    );
    assert_eq!(lines(4201, &[&newer]), ["Zebra, -, receipt, zebra"]);
}

#[test]
fn mdns_gives_only_a_raw_port_and_the_printers_own_address() {
    let device = &heard(5353, &[MDNS])[0];
    assert_eq!((device.print_port, device.elsewhere), (Some(9100), None));

    let relayed = MDNS.replace("C000020A", "C6336407");
    assert_eq!(
        heard(5353, &[&relayed])[0].elsewhere,
        Some([198, 51, 100, 7].into())
    );

    let ipp = r#"0000 8400 0000 0002 0000 0000
        04 "_ipp" 04 "_tcp" 05 "local" 00 000C 0001 0000000A 0007 04 "Till" C00C
        C027 0021 0001 0000000A 000D 0000 0000 0277 04 "till" C016"#;
    assert_eq!(heard(5353, &[ipp])[0].print_port, None);
}

#[test]
fn a_queue_that_a_computer_shares_is_no_printer() {
    let shared = MDNS.replace("ty=EPSON~TM-m30", "printer-type=0x");
    assert_eq!(heard(5353, &[&shared]), []);
}
