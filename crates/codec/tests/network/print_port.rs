//! What is asked when port 9100 does not answer.

use posdiag_codec::Model;
use posdiag_codec::network::{Packet, Protocol, Purpose};

use crate::discovery::STAR;
use crate::{asked, bytes, hear, heard, inquiry, verdict};

#[test]
fn enpc_names_the_holder_or_says_that_there_is_none() {
    let holders = |reply| heard(3289, &[reply])[0].holders.clone();
    let held = holders(r#""EPSONq" 03000017 0000 0004 C0000214"#);
    assert_eq!(held, Some(vec![[192, 0, 2, 20].into()]));
    assert_eq!(
        holders(r#""EPSONq" 03000017 0000 0004 00000000"#),
        Some(vec![])
    );
    assert_eq!(holders(r#""EPSONq" 03000017 FFFF 0000"#), None);
}

#[test]
fn enpc_shows_a_fault_and_never_proves_ready() {
    for (frame, expected) in [
        ("1400000F", "unknown"),
        ("1400030F", "unknown"),
        ("3C00000F", "fault cover-open"),
        ("1C000C0F", "fault paper-out"),
        ("FFFFFFFF", "unknown"),
    ] {
        let reply = format!(r#""EPSONq" 03000010 0000 000D 0E {frame} FFFFFFFF 39414000"#);
        assert_eq!(verdict(&heard(3289, &[&reply])[0]), expected, "{frame}");
    }
}

#[test]
fn a_stars_status_port_gives_its_state() {
    for (stream, expected) in [
        ("2386 z9", Some("ready")),
        (
            "2386 28 z4 04 z3 2386 28 z4 04 z3",
            Some("fault cover-open"),
        ),
        ("2386 z9 2386 08 0000 08 00 04 z3", Some("fault paper-out")),
        ("2386 z4", None),
        (r#""HTTP/1.1~400""#, None),
        ("32 z50", None),
    ] {
        let mut inquiry = inquiry(Purpose::Only(Protocol::StarStatus));
        assert_eq!(asked(&inquiry, Protocol::StarStatus), [bytes("32 z50")]);
        inquiry.hear(&Packet::new(Protocol::StarStatus, &bytes(stream)));
        assert_eq!(
            inquiry.devices().first().map(verdict).as_deref(),
            expected,
            "{stream}"
        );
        assert_eq!(inquiry.questions().is_empty(), expected.is_some());
    }
}

#[test]
fn port_9101_is_asked_only_of_a_star() {
    let mut unknown = inquiry(Purpose::PrintPort(None));
    assert!(asked(&unknown, Protocol::StarStatus).is_empty());
    hear(&mut unknown, 22222, STAR);
    assert_eq!(asked(&unknown, Protocol::StarStatus).len(), 1);

    for model in Model::all() {
        let given = inquiry(Purpose::PrintPort(Model::find(model.id)));
        assert_eq!(
            asked(&given, Protocol::StarStatus).is_empty(),
            model.maker != "Star"
        );
        assert!(!asked(&given, Protocol::Snmp).is_empty());
    }
}

#[test]
fn ncrs_udp_shows_a_fault_and_never_proves_ready() {
    let inquiry = inquiry(Purpose::PrintPort(Model::find("ncr-7197")));
    assert_eq!(asked(&inquiry, Protocol::Ncr)[2], bytes("706F7303 1D0403"));
    assert!(asked(&inquiry, Protocol::Enpc).is_empty());

    let healthy = ["706F7301 16", "706F7302 12", "706F7303 12", "706F7304 12"];
    assert_eq!(verdict(&heard(3000, &healthy)[0]), "unknown");
    let jammed = ["706F7301 1E", "706F7302 52", "706F7303 1A", "706F7304 12"];
    assert_eq!(verdict(&heard(3000, &jammed)[0]), "fault cutter-error");
    assert_eq!(heard(3000, &["706F7301 1D0401", "706F7301 00"]), []);
}
