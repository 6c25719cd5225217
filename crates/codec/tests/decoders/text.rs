//! What is shown or stored: hex, text that is safe for a terminal, and no password.

use posdiag_codec::{Redactor, hex, printable};

const BEFORE: &str =
    "\x02030,1,1,1225,000,0,0,0,000,0,0,0\x03\r\n\x02001,0,0,1,1,2,6,0,00000000,1,000\x03\r\n";

fn redacted(stream: &str, piece: usize) -> String {
    let (mut bytes, mut redactor) = (stream.as_bytes().to_vec(), Redactor::default());
    for chunk in bytes.chunks_mut(piece) {
        redactor.apply(chunk);
    }
    String::from_utf8(bytes).unwrap()
}

#[test]
fn hex_is_upper_case_pairs() {
    assert_eq!(hex(&[]), "");
    assert_eq!(hex(&[0x1D, 0x04, 0xFF]), "1D 04 FF");
}

#[test]
fn no_control_byte_is_printable() {
    assert_eq!(
        printable(b" A~\x1B[2J\x1F\x7F\x9B\0"),
        r" A~\x1B[2J\x1F\x7F\x9B\x00"
    );
}

#[test]
fn the_password_is_masked_however_the_reply_is_cut() {
    for (third, masked) in [
        ("\x021234,0\x03\r\n", "\x02****,0\x03\r\n"),
        ("\x11\x0212\x1334,1\x03", "\x11\x02**\x13**,1\x03"),
    ] {
        let stream = format!("{BEFORE}{third}");
        for piece in 1..=stream.len() {
            assert_eq!(redacted(&stream, piece), format!("{BEFORE}{masked}"));
        }
    }
}

#[test]
fn a_third_string_alone_is_known_by_its_shape() {
    assert_eq!(redacted("\r\n\x021234,1\x03", 99), "\r\n\x02****,1\x03");
}

#[test]
fn other_replies_are_left_alone() {
    for stream in [
        "\x02ZT230-200dpi,V72.20.01Z,8,4096KB\x03\r\n\x02SERIAL NUMBER\x03",
        "\x01\x020010000\x03\x04\r\n",
        &format!("{BEFORE}\x02\r\nPRINTER STATUS\x03"),
    ] {
        assert_eq!(redacted(stream, 1), stream);
        assert_eq!(redacted(stream, 999), stream);
    }
}
