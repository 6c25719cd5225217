use posdiag_codec::Basis;

use crate::talk::{Talk, ask};

fn sent(question: &str) -> Talk {
    ask("ncr-7197", question)
}

#[test]
fn each_real_time_bit_in_both_forms() {
    for prefix in ["1D", "10"] {
        let status = |n| sent(&format!("{prefix} 04 {n}"));
        status("01").replies(
            "XX",
            &[
                (0x16, ""),
                (0x12, "drawer-open"),
                (0x1E, "offline"),
                (0x36, ""),
                (0x56, ""),
            ],
        );
        status("02").replies(
            "XX",
            &[
                (0x12, ""),
                (0x16, "cover-open"),
                (0x1A, "feed-button"),
                (0x32, "paper-out"),
                (0x52, "unspecified-error"),
                (0x56, "cover-open"),
                (0x72, "paper-out"),
            ],
        );
        status("03").replies(
            "XX",
            &[
                (0x12, ""),
                (0x1A, "cutter-error"),
                (0x32, "unrecoverable-error"),
                (0x52, "temperature-or-voltage"),
            ],
        );
        status("04").replies(
            "XX",
            &[
                (0x12, ""),
                (0x16, "paper-low"),
                (0x1A, "paper-low"),
                (0x1E, "paper-low"),
                (0x32, "paper-out"),
                (0x52, "paper-out"),
                (0x72, "paper-out"),
            ],
        );
        status("06").reply("1A", "").says("raw value 1A");
    }
    sent("1D 04 01").reply("13 1E", "offline").holds("1E");
}

#[test]
fn bits_from_the_first_series_are_assumed() {
    sent("1D 04 04")
        .reply("72", "paper-out")
        .basis(Basis::Assumed);
    sent("1D 05")
        .reply("94", "cover-open")
        .basis(Basis::Assumed);
    sent("1D 04 03")
        .reply("1A", "cutter-error")
        .basis(Basis::Manual);
}

#[test]
fn each_one_byte_status_bit() {
    sent("1D 05").replies(
        "XX",
        &[
            (0x90, ""),
            (0x91, "paper-low"),
            (0x92, "paper-low"),
            (0x94, "cover-open"),
            (0x98, "offline"),
            (0x80, "drawer-open"),
            (0xD0, "unspecified-error"),
            (0xDC, "cover-open"),
        ],
    );
    // A hybrid that goes under its name.
    sent("1D 05").reply("B0", "");
    sent("1D 05").stray("12");
}

#[test]
fn each_buffered_status_bit() {
    sent("1B 76").replies(
        "XX",
        &[
            (0x00, ""),
            (0x01, "paper-low"),
            (0x02, "cover-open"),
            (0x04, "paper-out"),
            (0x08, "cutter-error"),
            (0x20, "temperature-or-voltage"),
            (0x40, "temperature-or-voltage"),
        ],
    );
    sent("1D 72 01").replies(
        "XX",
        &[
            (0x00, ""),
            (0x01, "paper-out"),
            (0x02, "cover-open"),
            (0x04, "paper-out"),
            (0x68, ""),
        ],
    );
    sent("1D 72 02").replies("XX", &[(0x03, ""), (0x00, "drawer-open")]);
    sent("1D 72 05").replies("XX", &[(0x00, ""), (0x01, "head-failure")]);
    sent("1D 72 35").reply("01", "head-failure");
}

#[test]
fn identity_and_counters() {
    sent("1D 49 01").reply("A2", "").says("model id A2");
    sent("1D 49 31").reply("24", "").says("model id 24");
    sent("1F 56")
        .reply("31 2E 32 33 34 2E 35 36", "")
        .means("boot 1.23, flash 4.56");
    sent("1F 56").rejects(&["'1.234.5'"]);
    sent("1D 49 40 23")
        .reply("23 31 32 33 34 35 36 37 38 39 30 0D", "")
        .means("\"1234567890\"");
    sent("1D 49 40 83")
        .reply("83 30 30 30 31 30 30 30 30 0D", "")
        .means("10000");
    sent("1D 49 40 C3").reply("C3 30 30 32 0D", "").means("2");
    sent("1D 49 40 93")
        .reply("93 '00000042' 0D", "")
        .means("42");
    sent("1D 61 00").reply("1A 9F 1F", "").says("supported");
    assert!(
        !sent("1D 49 40 83")
            .kinds("87 '00010000' 0D")
            .contains("reply")
    );
}

#[test]
fn a_query_in_front_of_another_may_go_unanswered() {
    let fenced = sent("1D 49 40 87 1D 72 01");
    assert_eq!(fenced.kinds("87 '00000120' 0D 00"), "reply reply");
    assert_eq!(fenced.kinds("00 00"), "reply stray");
}

#[test]
fn each_unsolicited_update() {
    sent("").pushes(
        "91 XX B1",
        &[
            (0xA3, "cutter-error"),
            (0xA4, "unrecoverable-error"),
            (0xA5, "head-hot"),
            (0xA6, "temperature-or-voltage"),
            (0xA7, "head-failure"),
            (0xA8, "power-cycled"),
            (0xA9, "mechanical-error"),
            (0xAA, "paper-jam"),
            (0xAB, "cover-open"),
            (0xAC, "black-mark-error"),
            (0xAE, "cover-open"),
        ],
    );
    sent("")
        .pushed("91 A3 B1", "cutter-error")
        .basis(Basis::Assumed);
    sent("")
        .pushed("91 A3 B0", "")
        .says("cutter-error has ended");
    sent("")
        .pushed("90 A8 B1", "")
        .says("wait for a slip, state 1");
    sent("").pushed("90 A7 B2", "").says("receipt station");
    sent("").pushed("93 AF B1", "").says("unknown-code 3F");
    sent("").rejects(&["91 A3 C1", "91 A3"]);
}

#[test]
fn an_update_is_told_from_replies_that_start_alike() {
    assert_eq!(sent("1D 04 03").kinds("90 12"), "stray reply");
    assert_eq!(sent("1D 04 03").kinds("DC 12"), "stray reply");
    assert_eq!(
        sent("1D 49 40 93").kinds("93 A3 B1 93 '00000042' 0D"),
        "pushed reply"
    );
}
