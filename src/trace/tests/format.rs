use super::trace;
use crate::trace::{Entry, Header, Trace, write};

/// Never edit this file: it stands for the traces that users already have.
const VERSION_1: &str = include_str!("version-1.trace");

fn sample() -> String {
    // Git may have checked it out with CRLF.
    VERSION_1.replace("\r\n", "\n")
}

fn content(bytes: &[u8]) -> (Header, Vec<Entry>) {
    let trace = Trace::parse(bytes).unwrap();
    let entries = trace.entries().map(|(_, entry)| entry).collect();
    (trace.header, entries)
}

#[test]
fn every_event_of_version_1_is_read_and_written_alike() {
    let trace = Trace::parse(sample().as_bytes()).unwrap();
    assert_eq!(trace.header.target, r"\\.\COM3");
    let entries: String = trace
        .entries()
        .map(|(_, entry)| write::entry(&entry))
        .collect();
    assert_eq!(
        write::header(&trace.header) + &entries,
        sample().replace(
            "posdiag 0.1.0",
            concat!("posdiag ", env!("CARGO_PKG_VERSION"))
        )
    );
}

#[test]
fn mailing_editing_and_later_additions_change_nothing() {
    let clean = sample();
    let marked = format!("\u{feff}{clean}");
    let texts = [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', " \t\n\n"),
        clean.replace('\n', " # note\n# \"more\n"),
        clean.replace("  ", "\u{a0}"),
        clean.replace("\nmodel", "\nsite \"12\" 3\nmodel"),
        clean.replace("1D 04 03", "1d 04 03 retry=2"),
        format!("\n# From lane 3\n{clean}"),
    ];
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let encoded = [utf16, marked.into_bytes()];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(content(&bytes), content(clean.as_bytes()));
    }
}

#[test]
fn a_bad_trace_is_refused_with_its_line() {
    let error = |text: &str| Trace::parse(text.as_bytes()).unwrap_err().message;
    assert_eq!(error(""), "line 1: this is not a posdiag trace");
    assert_eq!(
        error("\nposdiag-trace 2\n\"anything"),
        "line 2: this trace has format 2, and this posdiag reads up to 1"
    );
    assert_eq!(
        error("posdiag-trace 1\n0 send main 10"),
        r#"line 2: no "open" comes before this event"#
    );
    for (line, problem) in [
        ("0 send main 1G", r#""1G" is not a byte in two hex digits"#),
        ("0 send main 1", r#""1" is not a byte in two hex digits"#),
        ("0 s\u{1b}nd", r#""s?nd" is not an event"#),
        ("send main 10", r#""send" is not a time in seconds"#),
        ("1e19 close", r#""1e19" is not a time in seconds"#),
        ("0 close now", r#""now" does not belong here"#),
        ("0 set-line 0 8N1", r#""0" is not a baud rate"#),
        ("0 lines dsr=1", r#"dsr cannot be "1""#),
        ("0 failed", "a kind of failure is missing"),
    ] {
        let text = format!("posdiag-trace 1\r\n0 open serial\r\n\r\n{line}");
        assert_eq!(error(&text), format!("line 4: {problem}"));
    }
}

#[test]
fn exchanges_pair_each_send_with_what_followed() {
    let trace = trace(
        "0 open network
         0 receive main 11
         0 send main 10 04 01
         0 receive main 12
         0 receive main 13
         0 send udp:3000 00 00 00 01 1D 05
         0 send udp:3000 00 00 00 02 1D 04 02
         0 receive udp:3000 00 00 00 01 90
         0 open network
         0 receive main 14",
    );
    assert_eq!(
        trace.exchanges().collect::<Vec<_>>(),
        [
            (vec![], vec![0x11]),
            (vec![0x10, 0x04, 0x01], vec![0x12, 0x13]),
            (vec![0x1D, 0x05], vec![0x90]),
            (vec![0x1D, 0x04, 0x02], vec![]),
            (vec![], vec![0x14]),
        ]
    );
}
