use posdiag_codec::{Basis, Severity};

use crate::talk::{Talk, ask, bytes};

const STATUS: &str = "1B 57 53 0A 00";
const BUFFER: &str = "1B 57 42 0A 00";
const MODE: &str = "1B 57 58 0A 00";
const IDLE: &str = "01 02 30 30 31 30 30 30 30 03 04 0D 0A";
const ALL_FREE: &str = "01 02 30 30 33 30 30 30 30 32 33 30 30 35 31 32 30 30 35 31 32 0D 0A";

/// The digits of forms A and C, the byte of form B, and the condition.
const PORTABLE: &[(&str, &str, &str)] = &[
    ("00", "00", ""),
    ("01", "01", "cover-open"),
    ("02", "0B", "printing"),
    ("04", "14", "paused"),
    ("05", "0F", "label-waiting"),
    ("06", "02", "command-error"),
    ("09", "0D", "paper-out"),
    ("11", "03", "paper-jam"),
    ("13", "04", "paper-out"),
    ("15", "05", "cover-open"),
    ("17", "06", "head-failure"),
    ("18", "07", "head-hot"),
    ("19", "19", "ambient-temperature"),
    ("32", "32", "battery-error"),
    ("33", "33", "battery-error"),
    ("36", "0A", "battery-low"),
    ("37", "37", "battery-error"),
    ("38", "38", ""),
    ("39", "39", "radio-error"),
    ("40", "10", ""),
    ("45", "45", "printing"),
    ("46", "46", "printing"),
    ("47", "47", "printing"),
    ("50", "08", "memory-error"),
    ("51", "09", "memory-error"),
    ("54", "0E", "storage-full"),
    ("55", "55", "printing"),
];

fn sent(question: &str) -> Talk {
    ask("toshiba-bep", question)
}

fn form_a(digits: &str) -> String {
    format!("01 02 '{digits}10000' 03 04 0D 0A")
}

#[test]
fn each_portable_code_in_each_form() {
    for (digits, byte, condition) in PORTABLE {
        for model in ["toshiba-bep", "toshiba-bep-wlan"] {
            ask(model, STATUS).reply(&form_a(digits), condition);
            ask(model, STATUS).reply(&format!("02 03 51 {byte} 03"), condition);
        }
        ask("toshiba-bep-braces", "'{WS|}'").reply(&form_a(digits), condition);
        sent(BUFFER).reply(
            &format!("01 02 '{digits}30000230051200512' 0D 0A"),
            condition,
        );
    }
    sent(STATUS)
        .reply("02 03 51 0C 03", "line-error")
        .basis(Basis::Manual);
    sent("")
        .pushed("01 02 '4120000' 03 04 0D 0A", "")
        .says("feed finished");
}

#[test]
fn each_desktop_code() {
    let desktop = ask("toshiba-tpcl", STATUS);
    for (digits, condition) in [
        ("00", ""),
        ("01", "cover-open"),
        ("02", "printing"),
        ("03", "printing"),
        ("04", "paused"),
        ("05", "label-waiting"),
        ("06", "command-error"),
        ("07", "line-error"),
        ("11", "paper-jam"),
        ("12", "cutter-error"),
        ("13", "paper-out"),
        ("15", "cover-open"),
        ("16", "motor-hot"),
        ("17", "head-failure"),
        ("18", "head-hot"),
        ("21", "ribbon-out"),
        ("22", "cover-open"),
        ("23", "paper-out"),
        ("36", "unknown-code"),
        ("40", ""),
        ("41", ""),
        ("50", "memory-error"),
        ("51", "memory-error"),
        ("54", "storage-full"),
        ("55", "printing"),
    ] {
        desktop.reply(&form_a(digits), condition);
    }
    desktop.reply(&form_a("55"), "printing").summary("EEPROM");
    desktop
        .reply(&form_a("13"), "paper-out")
        .basis(Basis::Assumed);
}

#[test]
fn an_unknown_code_is_a_fault_and_is_shown_raw() {
    sent(STATUS)
        .reply(&form_a("21"), "unknown-code")
        .summary("\"21\"")
        .severity(Severity::Fault);
    sent(STATUS)
        .reply("02 03 51 41 03", "unknown-code")
        .summary("41")
        .severity(Severity::Fault);
}

#[test]
fn the_two_merged_codes_of_a_portable_name_their_other_meanings() {
    sent(STATUS)
        .reply(&form_a("02"), "printing")
        .summary("paused");
    sent(STATUS)
        .reply(&form_a("18"), "head-hot")
        .summary("battery");
    for exact in [
        ask("toshiba-tpcl", STATUS).reply(&form_a("18"), "head-hot"),
        sent(STATUS).reply("02 03 51 07 03", "head-hot"),
        sent(BUFFER).reply("01 02 '1830000230051200512' 0D 0A", "head-hot"),
    ] {
        assert_eq!(exact.0.conditions[0].summary, "The print head is too hot");
    }
    sent(MODE)
        .reply("01 02 'TPCL-LE1        ' 03 04 0D 0A", "")
        .says("TPCL-LE1");
}

#[test]
fn status_examples() {
    for request in [
        STATUS,
        "1B 46 4D 0A 00",
        "1B 76",
        "7B 57 53 7C 7D",
        "'{FM|}'",
    ] {
        sent(request).reply(IDLE, "").means("idle");
    }
    let status = sent(STATUS);
    status
        .pushed("01 02 31 33 32 30 30 31 32 03 04 0D 0A", "paper-out")
        .says("12 labels left");
    status
        .pushed("01 02 34 30 32 30 30 30 30 03 04 0D 0A", "")
        .says("ready after a reset");
    status
        .reply("02 03 51 00 FF", "")
        .means("idle, printer 849, battery byte FF");
    sent("1B 57 52 0A 00")
        .pushed("02 03 51 10 03", "")
        .says("job finished");
}

#[test]
fn form_b_keeps_bytes_that_look_like_flow_control() {
    let status = sent(STATUS);
    status
        .reply("02 11 13 0A 11", "battery-low")
        .holds("02 11 13 0A 11");
    status
        .reply("13 02 03 51 11 04 03 11", "paper-out")
        .holds("02 03 51 04 03");
}

#[test]
fn buffer_space() {
    sent(BUFFER).reply(ALL_FREE, "").says("512 of 512 KB free");
    sent(BUFFER)
        .reply("01 02 '0230007230001000512' 0D 0A", "printing")
        .says("10 of 512 KB");
    sent(STATUS).stray(ALL_FREE);
    sent(BUFFER).stray(IDLE);
    sent("").stray(IDLE);
}

#[test]
fn text_replies() {
    let mode = sent(MODE);
    mode.reply(
        "01 02 54 50 43 4C 31 20 20 20 20 20 20 20 20 20 20 20 03 04 0D 0A",
        "",
    )
    .means("\"TPCL1\"");
    mode.reply("02 4C 41 42 45 4C 28 53 29 20 20 20 20 20 20 20 20", "")
        .means("\"LABEL(S)\"");
    mode.reply("02 45 53 43 2F 50 4F 53 20 20 20 20 20 20 20 20 20", "")
        .means("\"ESC/POS\"");
    mode.pushed("02 03 51 04 03", "paper-out");
    sent("1B 57 56 0A 00")
        .reply("01 02 '04APR2008B-EP2DGV1.0A' 03 04 0D 0A", "")
        .says("04APR2008B-EP2DGV1.0A");
    sent("1B 49 54 0A 00")
        .reply("02 30 30 31 35 62 35 61 61 30 30 30 35", "")
        .says("0015b5aa0005");
}

#[test]
fn malformed_frames_are_junk() {
    // Only a model without form B, since there any five bytes from an 02 on are a frame.
    for (model, request) in [("toshiba-tpcl", STATUS), ("toshiba-bep-braces", "'{WS|}'")] {
        ask(model, request).rejects(&[
            "01 02 '001000' 03 04 0D 0A",
            "01 02 '00100000' 03 04 0D 0A",
            "01 02 '0A10000' 03 04 0D 0A",
            "01 02 '001000x' 03 04 0D 0A",
            "01 02 '0010000' 03 0D 0A",
            "01 02 '0010000' 0D 0A",
            "01 02 '0010000' 03 04 0D",
            "01 '0010000' 03 04 0D 0A",
            "02 03 51 00 03",
        ]);
    }
    ask("toshiba-tpcl", BUFFER).rejects(&[
        "01 02 '003000023005120051' 0D 0A",
        "01 02 '0010000230051200512' 0D 0A",
        "01 02 '003000023005x200512' 0D 0A",
    ]);
    ask("toshiba-tpcl", MODE).rejects(&["01 02 'TPCL' 03 04 0D 0A"]);
    sent(STATUS).rejects(&["02 03 51 00", "00"]);
    sent(MODE).rejects(&["02 'LABEL' 00"]);
}

#[test]
fn a_broken_frame_does_not_take_the_next_one_with_it() {
    let kinds = ask("toshiba-tpcl", STATUS).kinds(&format!("01 02 '00' {IDLE}"));
    assert_eq!(kinds, "junk junk junk junk reply");
    // Nor is it held until a line feed, which form B never brings.
    for broken in ["01 02 '0010000' 03 05", "01 02 '00' 01"] {
        assert!(
            !sent(STATUS).decoder().feed(&bytes(broken)).is_empty(),
            "{broken}"
        );
    }
}
