use posdiag_codec::Basis;

use crate::talk::{Talk, ask};

fn sent(question: &str) -> Talk {
    ask("axiohm-apos", question)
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
                (0x52, "recovery-needed"),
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
        // It has no near-end sensor, so only a relative that goes under its name sets those bits.
        status("04").replies(
            "XX",
            &[
                (0x12, ""),
                (0x1E, "paper-low"),
                (0x32, "paper-out"),
                (0x52, "paper-out"),
                (0x72, "paper-out"),
            ],
        );
    }
    sent("1D 03 01 1D 04 03")
        .reply("1A", "cutter-error")
        .basis(Basis::Manual);
}

#[test]
fn each_one_byte_status_bit() {
    sent("1D 05").replies(
        "XX",
        &[
            (0x90, ""),
            (0x93, ""),
            (0x94, "cover-open"),
            (0x98, "offline"),
            (0x80, "drawer-open"),
            (0xD0, "recovery-needed"),
        ],
    );
    sent("1D 05")
        .reply("94", "cover-open")
        .basis(Basis::Assumed);
    sent("1D 04 01").stray("90");
}

#[test]
fn each_buffered_status_bit() {
    sent("1B 76").replies(
        "XX",
        &[
            (0x00, ""),
            (0x01, ""),
            (0x02, "cover-open"),
            (0x04, "paper-out"),
            (0x06, "cover-open paper-out"),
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
    sent("1D 72 02").reply("00", "");
    sent("1D 72 04").replies("XX", &[(0x03, ""), (0x83, ""), (0x00, "drawer-open")]);
}

#[test]
fn identity_counters_and_readings() {
    sent("1F 56")
        .reply("31 2E 30 37 31 2E 31 35", "")
        .means("boot 1.07, flash 1.15");
    sent("1D 49 40 23")
        .reply("23 31 32 33 34 35 36 37 38 39 30 0D", "")
        .says("1234567890");
    sent("1D 49 40 83")
        .reply("83 30 30 30 31 30 30 30 30 0D", "")
        .means("10000");
    sent("1F 0A 84")
        .reply("84 32 34 2E 30 30 00", "")
        .says("24.00");
    sent("1D 49 42")
        .reply("5F 41 58 49 4F 48 4D 00", "")
        .says("AXIOHM");
    sent("1D 78").reply("'REV 2.06 A'", "").says("REV 2.06 A");
}

#[test]
fn each_unsolicited_status_bit() {
    let idle = sent("");
    idle.pushed("34 40 00 00", "cover-open")
        .basis(Basis::Assumed);
    idle.pushes(
        "XX 00 00 00",
        &[
            (0x14, ""),
            (0x10, "drawer-open"),
            (0x1C, "offline"),
            (0x34, "cover-open"),
            (0x54, "feed-button"),
        ],
    );
    idle.pushes(
        "14 XX 00 00",
        &[
            (0x03, ""),
            (0x04, "mechanical-error"),
            (0x08, "cutter-error"),
            (0x20, "unrecoverable-error"),
            (0x40, "recovery-needed"),
        ],
    );
    idle.pushes("14 00 XX 00", &[(0x04, "paper-out"), (0x6B, "")]);
    idle.rejects(&["34 40 00", "34 C0 00 00"]);
}
