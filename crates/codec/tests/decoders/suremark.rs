use posdiag_codec::{Model, Severity, UsbIds};

use crate::talk::{Talk, ask, bytes};

const SHORT: &str = "00 0A 08 4F 00 44 22 00 28 00";
const NATIVE: &str = "00 12 00 4F 00 19 22 00 28 00 00 00 00 00 00 00 00 00";

fn status() -> Talk {
    ask("suremark-4610", "10 05 34")
}

/// The frame with the bits of `mask` turned over in one status byte, counted from 1.
fn with(frame: &str, place: usize, mask: u8) -> String {
    let mut frame = bytes(frame);
    frame[place + 1] ^= mask;
    posdiag_codec::hex(&frame)
}

#[test]
fn the_examples() {
    ask("suremark-4610", "1D 49 01")
        .reply("00 0F 08 4F 00 44 21 00 28 00 30 03 08 00 44", "")
        .means("data 30 03 08 00 44");
    status().reply(SHORT, "").means("nothing to report");
    status()
        .reply("00 0A 48 1F 00 44 22 10 30 28 00", "unspecified-error")
        .summary("cover is open, or the paper is out or jammed")
        .says("data waiting");
    status().reply(
        "00 12 00 4F 00 19 22 00 28 20 00 00 C0 00 00 00 00 00",
        "paper-out paper-low",
    );
    // The status in a real 1NR's USB report, from offset 5, behind the count that serial would add.
    status().pushed("00 12 01 0F 00 19 20 06 28 00 00 00 00 00 00 00 80 81", "");
}

#[test]
fn each_bit_of_the_first_eight_bytes() {
    use Severity::{Fault, Info, Warning};
    for (place, mask, condition, severity) in [
        (1, 0x20, "cover-open", Fault),
        (2, 0x02, "form-inserted", Info),
        (2, 0x04, "form-inserted", Info),
        (2, 0x10, "recovery-needed", Warning),
        (2, 0x80, "printing", Info),
        (3, 0x01, "storage-full", Warning),
        (3, 0x02, "mechanical-error", Fault),
        (3, 0x04, "waiting-for-form", Fault),
        (3, 0x08, "memory-error", Warning),
        (3, 0x20, "storage-full", Warning),
        (3, 0x40, "unrecoverable-error", Fault),
        (7, 0x10, "feed-button", Info),
        (7, 0x80, "paper-jam", Fault),
        (7, 0x01, "unknown-code", Fault),
        (8, 0x20, "paper-out", Fault),
        (8, 0x80, "head-hot", Fault),
        (8, 0x04, "unknown-code", Fault),
    ] {
        for frame in [SHORT, NATIVE] {
            status()
                .reply(&with(frame, place, mask), condition)
                .severity(severity);
        }
    }
    for (place, mask) in [
        (1, 0x8F),
        (2, 0x61),
        (3, 0x80),
        (4, 0xFF),
        (6, 0xFF),
        (7, 0x48),
        (8, 0x40),
    ] {
        status().reply(&with(SHORT, place, mask), "");
    }
}

#[test]
fn each_bit_of_a_native_frame() {
    use Severity::{Fault, Warning};
    for (place, mask, condition, severity) in [
        (1, 0x40, "cover-open", Fault),
        (9, 0x01, "memory-error", Warning),
        (9, 0x40, "offline", Fault),
        (11, 0x01, "paper-jam", Fault),
        (11, 0x04, "cutter-error", Warning),
        (11, 0x08, "cover-open", Fault),
        (11, 0x20, "cutter-error", Fault),
        (11, 0x40, "paper-low", Warning),
        (11, 0x80, "paper-low", Warning),
        (12, 0x02, "paper-jam", Warning),
        (12, 0x08, "cover-open", Fault),
        (12, 0x20, "temperature-or-voltage", Fault),
    ] {
        status()
            .reply(&with(NATIVE, place, mask), condition)
            .severity(severity);
    }
    for (place, mask) in [(9, 0x02), (10, 0x06)] {
        status().reply(&with(NATIVE, place, mask), "");
    }
    for (place, mask) in [(9, 0x04), (10, 0x01), (11, 0x02), (12, 0x80)] {
        let frame = with(NATIVE, place, mask);
        status().reply(&frame, "unknown-code").summary(&frame);
    }
    for (place, mask) in [(13, 0x01), (14, 0x80), (15, 0x40), (16, 0x02)] {
        status()
            .reply(&with(NATIVE, place, mask), "unknown-code")
            .severity(Warning);
    }
}

#[test]
fn every_line_count_and_level_is_read_in_both_handshake_modes() {
    for value in 0..=0xFF_u8 {
        let plain = format!("{value:02X}");
        let escaped = match value {
            0x10 => "10 31",
            0x11 => "10 30",
            0x13 => "10 32",
            _ => &plain,
        };
        for byte in [&plain, escaped] {
            for drawer in ["20", "28"] {
                status().reply(&format!("00 0A 08 4F 00 {byte} 22 {byte} {drawer} 00"), "");
                status().reply(
                    &format!("00 0A 08 4F 00 44 22 {byte} {drawer} 80"),
                    "head-hot",
                );
            }
        }
    }
}

#[test]
fn flow_control_inside_a_frame_changes_nothing() {
    let paper_out = "00 12 00 4F 00 19 22 10 30 28 20 00 00 00 00 00 00 00 00";
    for (frame, conditions) in [(SHORT, ""), (paper_out, "paper-out")] {
        let pairs: Vec<_> = frame.split(' ').collect();
        for at in 0..=pairs.len() {
            for flow in ["11", "13", "13 11"] {
                let mixed = [&pairs[..at], &[flow], &pairs[at..]].concat().join(" ");
                status().reply(&mixed, conditions);
            }
        }
    }
}

#[test]
fn a_frame_says_what_it_answers() {
    status().pushed("00 0A 48 1F 00 44 20 00 28 00", "unspecified-error");
    ask("suremark-4610", "1D 49 01").pushed(SHORT, "");
    ask("suremark-4610", "1B 00 80 00").reply(SHORT, "");
    ask("suremark-4610", "1B 51 81")
        .reply("00 0C 08 4F 00 44 28 00 28 00 01 11", "")
        .says("data 01 11");
    let appended = "00 1A 48 4F 00 19 20 00 28 00 00 4F 00 19 20 00 28 20 00 00 00 00 00 00 00 00";
    ask("suremark-4610", "1D 4E 05 00").reply(appended, "paper-out");
    let at_odds = "00 1A 48 4F 00 19 22 00 28 00 00 4F 00 19 22 00 28 00 00 00 00 00 00 00 00 00";
    status().reply(at_odds, "unspecified-error");
    let twice = ask("suremark-4610", "10 05 34 10 05 34");
    assert_eq!(twice.kinds(&[SHORT; 3].join(" ")), "reply reply pushed");
}

#[test]
fn an_unknown_length_is_shown_raw_and_a_malformed_frame_is_junk() {
    let longer = "00 0B 08 4F 00 44 22 00 28 00 00";
    status().reply(longer, "unknown-code").summary(longer);
    status().rejects(&[
        &with(SHORT, 1, 0x10),
        &with(SHORT, 2, 0x08),
        &with(SHORT, 3, 0x10),
        "00 09 08 4F 00 44 22 00 28",
        "01 0A 08 4F 00 44 22 00 28 00",
        "00 0A 08 4F 00 44 22 00 28",
        "00",
        "10 05 34",
    ]);
}

#[test]
fn a_status_that_also_claims_other_data_is_read_whole() {
    let jammed = with(NATIVE, 11, 0x20);
    for mask in [0x04, 0x10, 0x80] {
        status().reply(&with(&jammed, 5, mask), "cutter-error");
        status().reply(
            &with("00 0B 08 4F 00 44 22 00 28 00 00", 5, mask),
            "unknown-code",
        );
    }
}

#[test]
fn its_usb_ids_are_known_and_cannot_be_used() {
    let suggested = |product| {
        Model::suggested_by(
            Some(UsbIds {
                vendor: 0x04B3,
                product,
            }),
            None,
        )
    };
    assert!(
        suggested(0x4535)
            .unwrap()
            .usb_obstacle()
            .unwrap()
            .0
            .contains("HID")
    );
    assert_eq!(suggested(0x3025), None);
}

#[test]
fn a_frame_that_lost_its_start_does_not_swallow_the_next() {
    let kinds = status().kinds(&format!("12 00 4F 00 19 22 00 28 {NATIVE}"));
    assert!(kinds.ends_with("junk reply"), "{kinds}");
}
