use posdiag_codec::Severity;

use crate::talk::{Talk, ask};

fn sent(question: &str) -> Talk {
    ask("star", question)
}

fn status() -> Talk {
    sent("1B 06 01")
}

#[test]
fn examples() {
    status().reply("23 86 00 00 00 00 00 00 00 00 00", "");
    status().reply("23 06 28 00 00 00 00 00 00", "cover-open");
    status().reply("23 06 08 00 00 0C 00 00 00", "paper-out paper-low");
    status().reply("0F 02 08 08 00 00 00", "cutter-error");
}

#[test]
fn a_network_card_adds_a_trailer_that_the_header_does_not_count() {
    let ready = "23 86 00 00 00 00 00 04 00 00 00";
    sent("").pushed(ready, "").holds(ready);
    sent("").pushed("23 86 28 00 00 00 00 04 00 00 00", "cover-open");
    for length in ["00 08", "08 00"] {
        let frame = format!("23 86 00 00 00 00 00 00 00 {length} '01:B' 00 01 11 3B");
        sent("").pushed(&frame, "").holds(&frame);
    }
    status()
        .reply("23 86 00 13 00 00 00 00 00 00 00 11 00", "")
        .holds("23 86 00 00 00 00 00 00 00 00 00");
    // Trailer bytes are no status bits.
    status().reply("0F 82 00 00 00 00 00 00 02 28 28", "");
}

#[test]
fn each_length() {
    for (first, length) in [
        ("0F", 7),
        ("21", 8),
        ("23", 9),
        ("25", 10),
        ("27", 11),
        ("29", 12),
        ("2B", 13),
        ("2D", 14),
        ("2F", 15),
        ("63", 9),
    ] {
        status().reply(&format!("{first} 06{}", " 00".repeat(length - 2)), "");
    }
}

#[test]
fn each_bit() {
    status().replies(
        "23 06 XX 00 00 00 00 00 00",
        &[
            (0x02, ""),
            (0x04, "drawer-open"),
            (0x08, "offline"),
            (0x20, "cover-open"),
            (0x40, "offline"),
        ],
    );
    status().replies(
        "23 06 00 XX 00 00 00 00 00",
        &[
            (0x04, "mechanical-error"),
            (0x08, "cutter-error"),
            (0x20, "unrecoverable-error"),
            (0x40, "head-hot"),
        ],
    );
    status().replies(
        "23 06 00 00 XX 00 00 00 00",
        &[
            (0x02, "cover-open"),
            (0x04, "paper-jam"),
            (0x08, "black-mark-error"),
            (0x20, "command-error"),
            (0x40, "buffer-overflow"),
        ],
    );
    status().replies(
        "23 06 00 00 00 XX 00 00 00",
        &[
            (0x02, "paper-low"),
            (0x04, "paper-low"),
            (0x08, "paper-out"),
            (0x20, ""),
        ],
    );
    status().reply("23 06 00 00 00 00 6E 6E 0E", "");
    status()
        .reply("23 06 48 00 00 00 00 00 00", "offline")
        .summary("Switched off line");
    status()
        .reply("23 06 00 00 20 00 00 00 00", "command-error")
        .severity(Severity::Warning);
}

#[test]
fn each_bit_of_the_one_byte_replies() {
    sent("05").replies(
        "XX",
        &[
            (0x20, ""),
            (0x01, "line-error"),
            (0x02, "line-error"),
            (0x04, "cover-open"),
            (0x08, "paper-out"),
            (0x40, "line-error"),
            (0x80, "drawer-open"),
        ],
    );
    sent("04").replies(
        "XX",
        &[
            (0x10, ""),
            (0x12, "black-mark-error"),
            (0x14, "paper-low"),
            (0x18, "paper-out"),
            (0x30, "paper-low"),
            (0x50, "paper-jam"),
            (0x90, "drawer-open"),
        ],
    );
    sent("05").rejects(&["10"]);
    sent("04").rejects(&["00", "15"]);
}

#[test]
fn the_version_text_is_no_frame() {
    let version = "1B 23 2A 2C 'HSP7000 Ver. 1.0' 0A 00";
    sent("1B 23 2A 0A 00")
        .reply(version, "")
        .means("\"HSP7000 Ver. 1.0\"");
    status().stray(version);
    sent("1B 23 2A 0A 00").rejects(&[&format!("1B 23 2A 2C '{}' 0A 00", "p".repeat(90))]);
}

#[test]
fn malformed_frames_are_junk() {
    status().rejects(&[
        "22 06 00 00 00 00 00 00 00",
        "33 06 00 00 00 00 00 00 00",
        "A3 06 00 00 00 00 00 00 00",
        "23 07 00 00 00 00 00 00 00",
        "23 16 00 00 00 00 00 00 00",
        "23 06 01 00 00 00 00 00 00",
        "23 06 00 10 00 00 00 00 00",
        "23 06 00 00 00 00 00 00 80",
        "23 06 00 00 00 00 00 00",
        "0D 02 00 00 00 00",
        "23 86 00 00 00 00 00 00 00",
        "23 86 00 00 00 00 00 00 00 04 04",
        "1B 06 01",
    ]);
}

#[test]
fn an_unused_bit_is_shown_raw_but_a_real_idle_frame_has_none() {
    let status = ask("star", "1B 06 01");
    for frame in [
        "23 06 00 02 00 00 00 00 00",
        "23 06 00 00 00 40 00 00 00",
        "23 06 00 00 00 00 00 00 20",
    ] {
        status.reply(frame, "unknown-code").summary(frame);
    }
    // From an mC-Print3, with an empty trailer.
    status.reply("29 8A 04 00 00 00 00 00 00 00 00 06 00 00", "drawer-open");
}
